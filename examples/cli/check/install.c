#include "install.h"

#include "../paths.h"
#include "../platform.h"
#include "files.h"
#include "states.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define SAVE_NAMES "game##.u7 u8save.### ultima8.### *.sav gamedat"

/* What is looked for in a folder. */
enum {
    DATA_FILES = 1 << 0,
    MAP_FOLDERS = 1 << 1,
    SAVE_FILES = 1 << 2,
    SAVE_FOLDER = 1 << 3,
    GAME_FOLDERS = 1 << 4
};

typedef struct survey {
    const request *asked;
    uint32_t kind;
    references known;
    /* These are checked by themselves, and not when a walk meets them. Each may be NULL. */
    const char *data;
    const char *patch;
    const char *save;
} survey;

/* For a name in a folder's listing: whether it is a link that dangles or loops. */
static bool leads_nowhere(const char *path)
{
    return !is_same_file(path, path);
}

static void check_path(const survey *install, const char *path, origin source)
{
    ud_file *file = NULL;
    const ud_status status = ud_file_open(install->asked->context, path, &file);
    if (status == UD_ERROR_NOT_FOUND && is_link(path) && !is_folder(path)) {
        find(FAULT, "%s: is a symbolic link that leads nowhere", path);
    } else if (passes(status)) {
        check_file((subject){install->asked->context, file, base_name(path), source, install->kind,
                             0, NULL});
    }
    ud_file_free(file);
}

/* The library leaves out a member that is a folder or a broken link, as if it had been deleted. */
static void check_unpacked(const survey *install, const char *folder, const ud_save *save)
{
    name_list names = names_in(folder);
    for (size_t i = 0; i < names.count; i++) {
        char *path = format_text("%s/%s", folder, names.names[i]);
        if (is_known_name(names.names[i]) && leads_nowhere(path)) {
            check_path(install, path, FROM_ARCHIVE);
        } else if (is_known_name(names.names[i]) && is_folder(path)) {
            find(FAULT, "%s: is a folder", path);
        }
        free(path);
    }
    free_names(&names);
    ud_file *whole = NULL;
    uint64_t room = UINT64_C(1) << 28;
    const ud_context *context = install->asked->context;
    if (passes(ud_file_open_memory(context, folder, "", 0, NULL, NULL, &whole))) {
        check_members(&(subject){context, whole, "", FROM_GAME, install->kind, 0, &room}, save);
    }
    ud_file_free(whole);
}

static void check_open_save(survey *install, const char *path, const ud_save *save)
{
    if (is_folder(path)) {
        check_unpacked(install, path, save);
    } else {
        check_path(install, path, FROM_GAME);
    }
    check_state(&install->known, save, base_name(path)[0] ? base_name(path) : path);
}

static bool opens_by_itself(const survey *install, const char *path)
{
    ud_save *save = NULL;
    const bool opens = ud_save_open(install->asked->context, NULL, path, &save) == UD_OK;
    ud_save_free(save);
    return opens;
}

/* A save that was only found may be another game's or engine's, or no save at all. */
static void check_save(survey *install, const char *path, bool was_asked_for)
{
    ud_save *save = NULL;
    const ud_status status =
        ud_save_open(install->asked->context, install->known.game, path, &save);
    if (status == UD_OK) {
        check_open_save(install, path, save);
        ud_save_free(save);
        return;
    }
    char *reason = format_text("%s", ud_error_message());
    const bool is_ours = is_known_name(base_name(path));
    const bool is_foreign =
        status == UD_ERROR_UNSUPPORTED ||
        (status == UD_ERROR_FORMAT && (!is_ours || opens_by_itself(install, path)));
    const bool is_file = status != UD_ERROR_NOT_FOUND && !is_folder(path);
    if (!is_foreign && (is_file || is_ours)) {
        check_path(install, path, FROM_GAME);
    }
    if (is_foreign || is_file || !is_ours) {
        find(is_foreign && !was_asked_for ? REMARK : FAULT, "%s", reason);
    }
    free(reason);
}

static bool is_checked_apart(const survey *install, const char *path)
{
    const char *const others[] = {install->data, install->patch, install->save};
    bool is_apart = false;
    for (size_t i = 0; i < COUNT(others); i++) {
        is_apart = is_apart || (others[i] && is_same_file(path, others[i]));
    }
    return is_apart;
}

/* What to look for in a folder that lies in another, or 0 if it is none of the game's. */
static unsigned sought_within(const char *name, unsigned sought)
{
    if (sought & MAP_FOLDERS && matches(name, "map??")) {
        return DATA_FILES;
    }
    if (sought & SAVE_FOLDER && matches(name, "savegame")) {
        return SAVE_FILES;
    }
    if (sought & GAME_FOLDERS && matches(name, "cloud_saves")) {
        return SAVE_FILES | SAVE_FOLDER;
    }
    return sought & GAME_FOLDERS && matches(name, "usecode sound") ? DATA_FILES : 0;
}

static void ignore_name(void *state, const char *name)
{
    (void)state;
    (void)name;
}

/* Of names that differ only in case, the library reads the one that sorts last. */
static bool is_outranked(const name_list *names, size_t place)
{
    for (size_t i = place + 1; i < names->count; i++) {
        if (compare_names(names->names[i], names->names[place]) == 0) {
            return true;
        }
    }
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): less is sought at each level, so there are three at most. */
static void walk_folder(survey *install, const char *folder, unsigned sought, origin source)
{
    if (!list_folder(folder, ignore_name, NULL)) {
        find(FAULT, "%s: cannot list it: %s", folder, strerror(errno));
    }
    name_list names = names_in(folder);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.names[i];
        char *path = format_text("%s%s%s", folder, base_name(folder)[0] ? "/" : "", name);
        const unsigned within = sought_within(name, sought);
        const bool is_data = (sought & DATA_FILES && is_likely_name(name)) ||
                             (sought & SAVE_FILES && matches(name, "sgheader.dat"));
        if (is_checked_apart(install, path)) {
            /* Its turn comes. */
        } else if (within && (is_folder(path) || leads_nowhere(path))) {
            walk_folder(install, path, within, source);
        } else if (sought & SAVE_FILES && matches(name, SAVE_NAMES)) {
            check_save(install, path, false);
        } else if (is_data && is_outranked(&names, i)) {
            add_finding(REMARK, folder, name, "is hidden by the same name in another letter case");
        } else if (is_data) {
            excuse_faults(install->known.game && !is_known_name(name));
            check_path(install, path, source);
            excuse_faults(false);
        } else {
            add_finding(REMARK, folder, name, "is not interpreted");
        }
        free(path);
    }
    free_names(&names);
}

static bool has_file(const ud_game *game, const char *name)
{
    ud_file *file = NULL;
    const ud_status status = ud_game_open_file(game, name, &file);
    ud_file_free(file);
    return status != UD_ERROR_NOT_FOUND;
}

static void look_for_missing_files(const survey *install)
{
    static const struct {
        bool is_u8;
        severity weight;
        const char *name;
        const char *effect;
    } needed[] = {
        {false, REMARK, "shapes.vga", "the world has no art"},
        {false, FAULT, "palettes.flx", "the art has no colours"},
        {false, FAULT, "u7chunks", "the maps have no ground"},
        {false, REMARK, "u7map", "all the ground is chunk 0"},
        {false, REMARK, "tfa.dat", "the classes of shapes are guessed"},
        {false, REMARK, "initgame.dat", "a new game has no people and no movable objects"},
        {true, FAULT, "u8pal.pal", "the art has no colours"},
        {true, FAULT, "typeflag.dat", "shapes have no sizes or families"},
        {true, FAULT, "fixed.dat", "the maps have no scenery"},
        {true, FAULT, "glob.flx", "the maps have no ground"},
        {true, REMARK, "savegame/u8save.000", "a new game has no people and no movable objects"},
    };
    const references *known = &install->known;
    for (size_t i = 0; i < COUNT(needed); i++) {
        if (needed[i].is_u8 == known->is_u8 && !has_file(known->game, needed[i].name)) {
            find(needed[i].weight, "%s: has no %s, so %s", install->data, needed[i].name,
                 needed[i].effect);
        }
    }
    if (known->is_u8 && !known->art_name) {
        find(REMARK, "%s: has no u8shapes.flx, so the world has no art", install->data);
    }
    if (has_file(known->game, "u8shapes.flx") && has_file(known->game, "u8shapes.cmp")) {
        find(REMARK, "%s: has both u8shapes.flx and u8shapes.cmp, so the DOS game will not start",
             install->data);
    }
}

static void check_new_game(survey *install)
{
    ud_palette *palette = NULL;
    ud_save *start = NULL;
    if (has_file(install->known.game, "palettes.flx")) {
        passes(ud_game_open_palette(install->known.game, 0, &palette));
    }
    /* Ultima VIII's is one of its saves, and is met among them. */
    if ((!install->known.is_u8 || !has_file(install->known.game, "savegame/u8save.000")) &&
        passes(ud_save_open_start(install->known.game, &start))) {
        check_state(&install->known, start, "a new game");
    }
    ud_save_free(start);
    ud_palette_free(palette);
}

/* GOG keeps the saves of Ultima VIII beside its language trees. */
static void check_cloud_saves(survey *install, const char *root)
{
    char *above = matches(base_name(root), ". ..") ? format_text("%s/..", root) : folder_of(root);
    char *saves = find_in(above, "cloud_saves");
    if (saves && is_folder(saves)) {
        walk_folder(install, saves, SAVE_FILES | SAVE_FOLDER, FROM_GAME);
    }
    free(saves);
    free(above);
}

void check_install(const request *asked, const world *opened)
{
    const char *root = opened->info.path;
    char *inner = find_in(root, "static");
    const bool has_inner = inner && is_folder(inner);
    survey install = {asked,
                      opened->info.kind,
                      open_references(opened->game),
                      has_inner ? inner : root,
                      opened->info.patch[0] ? opened->info.patch : NULL,
                      asked->values[OPTION_SAVE]};
    look_for_missing_files(&install);
    const unsigned in_root = SAVE_FILES | SAVE_FOLDER | GAME_FOLDERS;
    walk_folder(&install, install.data, DATA_FILES | MAP_FOLDERS | (has_inner ? 0 : in_root),
                FROM_GAME);
    if (install.patch) {
        walk_folder(&install, install.patch, DATA_FILES | MAP_FOLDERS, FROM_PATCH);
    }
    check_new_game(&install);
    if (has_inner) {
        walk_folder(&install, root, in_root, FROM_GAME);
    }
    if (install.known.is_u8) {
        check_cloud_saves(&install, root);
    }
    if (install.save) {
        check_save(&install, install.save, true);
    }
    close_references(&install.known);
    free(inner);
}

void check_lone_save(const request *asked, const ud_game *game, const ud_save *save)
{
    ud_save_info info = SIZED(ud_save_info);
    passes(ud_save_get_info(save, &info));
    survey install = {.asked = asked, .kind = info.kind, .known = open_references(game)};
    memset(install.known.has_scenery, true, sizeof install.known.has_scenery);
    if (!game) {
        find(REMARK, "%s: lies in no game, so its maps are not put together; try GAME --save PATH",
             asked->path);
    }
    check_open_save(&install, asked->path, save);
    close_references(&install.known);
}

bool has_game_files(const char *folder)
{
    name_list names = names_in(folder);
    bool has_any = false;
    for (size_t i = 0; i < names.count; i++) {
        has_any = has_any || is_likely_name(names.names[i]);
    }
    free_names(&names);
    return has_any;
}

void check_loose_files(const request *asked)
{
    survey install = {.asked = asked};
    walk_folder(&install, asked->path, DATA_FILES | MAP_FOLDERS | SAVE_FILES, FROM_PATCH);
}
