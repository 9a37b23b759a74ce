/* Tells which game a save or an unpacked folder is of, and finds an install's saves. */
#include "core/text.h"
#include "u7/save.h"
#include "u8/save.h"

typedef enum save_family {
    NO_SAVE,
    U7_SAVE,
    U8_SAVE
} save_family;

static bool matches_any(const char *name, const char *const *patterns)
{
    while (*patterns && !(name && ud_name_matches(name, *patterns))) {
        patterns++;
    }
    return *patterns != NULL;
}

#define MATCHES_ANY(name, ...) matches_any(name, (const char *const[]){__VA_ARGS__, NULL})

static save_family family_of_member(const char *name)
{
    if (MATCHES_ANY(name, "itemcach.dat", "nonfixed.dat", "npcdata.dat")) {
        return U8_SAVE;
    }
    return MATCHES_ANY(name, "identity", "npc.dat", "u7nbuf.dat", "u7ireg??", "saveinfo.dat",
                       "gamedat")
               ? U7_SAVE
               : NO_SAVE;
}

static ud_status open_as(save_family family, const ud_archive *container, const ud_game *game,
                         ud_save **save)
{
    if (game && (family == U8_SAVE) != ud_is_u8(game)) {
        return UD_FAIL(UD_ERROR_FORMAT, "%s: a save of another game: Ultima %s, not %s",
                       container->file->name, family == U8_SAVE ? "VIII" : "VII", game->title);
    }
    return family == U8_SAVE ? ud_u8_save_open(container, game, save)
                             : ud_u7_save_open(container, game, save);
}

static ud_status open_archive(const ud_archive *container, const ud_game *game, ud_save **save)
{
    save_family family = container->format == UD_ARCHIVE_U8_SAVE ? U8_SAVE : NO_SAVE;
    size_t pentagram_members = 0;
    for (size_t i = 0; i < container->slots.count && family == NO_SAVE; i++) {
        const char *name = container->slots.items[i].name;
        family = family_of_member(name);
        pentagram_members += MATCHES_ANY(name, "version", "game", "kernel", "objects", "maps");
    }
    if (family != NO_SAVE) {
        return open_as(family, container, game, save);
    }
    return pentagram_members >= 2
               ? UD_FAIL(UD_ERROR_UNSUPPORTED,
                         "%s: a Pentagram save, which shares nothing with the game's own saves",
                         container->file->name)
               : UD_FAIL(UD_ERROR_FORMAT, "%s: not a save: it is %s without a save's members",
                         container->file->name, container->kind->name);
}

ud_status ud_save_open_file(const ud_game *game, const ud_file *file, ud_save **save)
{
    UD_REQUIRE_RESULT(save);
    UD_REQUIRE(file);
    /* Whole, so that the game or a builder can replace the file while this is open. */
    ud_file *loaded = NULL;
    ud_archive *container = NULL;
    ud_status status = ud_file_load(file, &loaded);
    status = status == UD_OK ? ud_archive_open(loaded, UD_ARCHIVE_DETECT, &container) : status;
    status = status == UD_OK ? open_archive(container, game, save) : status;
    ud_release(container);
    ud_release(loaded);
    return status;
}

/* Whether an engine puts files of this name in its saves. */
static bool is_member_name(const char *name)
{
    static const char *const endings[] = {".dat", ".flg", ".cfg", ".shp", ".var", ".ver", ".xml"};
    bool is_member =
        family_of_member(name) != NO_SAVE || MATCHES_ANY(name, "party", "flaginit", "map??");
    for (size_t i = 0; i < UD_COUNT(endings); i++) {
        is_member = is_member || ud_name_ends_with(name, endings[i]);
    }
    return is_member;
}

static ud_status add_file(ud_archive *files, const ud_folder *folder, const char *name,
                          const char *prefix, uint64_t *room)
{
    const ud_context *context = files->handle.context;
    ud_file *file = NULL;
    ud_file *loaded = NULL;
    char *member = ud_format(context, "%s%s%s", prefix, prefix[0] ? "/" : "", name);
    ud_status status =
        member ? ud_optional(ud_folder_open_file(folder, name, &file)) : UD_ERROR_MEMORY;
    if (status == UD_ERROR_IO && !is_member_name(name)) {
        /* A stray pipe or a link that loops must not cost the whole save. */
        ud_warn(context, "%s; it is left out", ud_error_message());
        status = UD_OK;
    } else if (file && file->size > *room) {
        status = UD_FAIL(UD_ERROR_LIMIT, "%s: takes the folder past the limit on inflated size",
                         file->name);
    } else if (file) {
        *room -= file->size;
        status = ud_file_load(file, &loaded);
    }
    status = loaded ? ud_members_add_file(files, member, loaded) : status;
    ud_release(loaded);
    ud_release(file);
    ud_deallocate(context, member);
    return status;
}

static ud_status add_files(ud_archive *files, const ud_folder *folder, const char *prefix,
                           uint64_t *room)
{
    for (size_t i = 0; i < folder->entries.count; i++) {
        const ud_folder_entry *entry = &folder->entries.items[i];
        /* The DOS game's .$$$ files are what has happened since the save. */
        if (!entry->is_folder && !ud_name_ends_with(entry->name, ".$$$")) {
            UD_TRY(add_file(files, folder, entry->name, prefix, room));
        }
    }
    return UD_OK;
}

static ud_status gather_folder(const ud_folder *folder, ud_archive **files)
{
    const ud_context *context = folder->handle.context;
    uint64_t room = context->options.max_inflated_size;
    UD_TRY(ud_members_create(context, folder->path, NULL, files));
    UD_TRY(add_files(*files, folder, "", &room));
    for (size_t i = 0; i < folder->entries.count; i++) {
        const ud_folder_entry *entry = &folder->entries.items[i];
        ud_folder *inner = NULL;
        if (entry->is_folder && ud_name_matches(entry->name, "map??")) {
            UD_TRY(ud_folder_open_child(folder, entry->name, &inner));
            const ud_status status = add_files(*files, inner, entry->name, &room);
            ud_release(inner);
            UD_TRY(status);
        }
    }
    return UD_OK;
}

static ud_status open_folder(const ud_folder *folder, const ud_game *game, ud_save **save)
{
    save_family family = NO_SAVE;
    for (size_t i = 0; i < folder->entries.count && family == NO_SAVE; i++) {
        const ud_folder_entry *entry = &folder->entries.items[i];
        family = entry->is_folder ? NO_SAVE : family_of_member(entry->name);
    }
    if (family == NO_SAVE) {
        return UD_FAIL(UD_ERROR_FORMAT,
                       "%s: not a save: looked for IDENTITY, NPC.DAT, U7NBUF.DAT and ITEMCACH.DAT",
                       folder->path);
    }
    ud_archive *files = NULL;
    ud_status status = ud_error_within(gather_folder(folder, &files), folder->path);
    status = status == UD_OK ? open_as(family, files, game, save) : status;
    ud_release(files);
    return status;
}

static ud_status find_title(const ud_context *context, const char *path, ud_save *save)
{
    const int length = (int)(ud_path_name(path) - path);
    char *above = length ? ud_format(context, "%.*s", length, path) : ud_format(context, ".");
    ud_folder *folder = NULL;
    ud_status status = above ? ud_folder_open(context, above, &folder) : UD_ERROR_MEMORY;
    status = folder ? ud_u8_read_title(save, folder) : status == UD_ERROR_MEMORY ? status : UD_OK;
    ud_release(folder);
    ud_deallocate(context, above);
    return status;
}

ud_status ud_save_open(const ud_context *context, const ud_game *game, const char *path,
                       ud_save **save)
{
    UD_REQUIRE_RESULT(save);
    UD_REQUIRE(path);
    context = !context && game ? game->handle.context : ud_context_or_default(context);
    ud_file *file = NULL;
    ud_folder *folder = NULL;
    ud_save *made = NULL;
    ud_status status = ud_file_open(context, path, &file);
    if (status == UD_ERROR_NOT_FOUND) {
        status = ud_folder_open(context, path, &folder);
        status = status == UD_ERROR_NOT_FOUND || status == UD_ERROR_UNSUPPORTED
                     ? UD_FAIL(UD_ERROR_NOT_FOUND, "%s: there is no such file or folder", path)
                     : status;
    }
    if (status == UD_OK) {
        status = folder ? open_folder(folder, game, &made) : ud_save_open_file(game, file, &made);
    }
    if (made && file && made->format == UD_SAVE_U8) {
        status = find_title(context, path, made);
    }
    ud_release(folder);
    ud_release(file);
    *save = ud_keep_if_ok(status, made);
    return status;
}

struct ud_save_iter {
    ud_handle handle;
    const ud_game *game;
    UD_ARRAY(char *) paths;
    size_t next;
};

static void destroy_iter(void *handle)
{
    ud_save_iter *iter = handle;
    for (size_t i = 0; i < iter->paths.count; i++) {
        ud_deallocate(iter->handle.context, iter->paths.items[i]);
    }
    ud_deallocate(iter->handle.context, iter->paths.items);
    ud_release(iter->game);
}

static bool is_named_as_save(const ud_folder_entry *entry)
{
    const char *name = entry->name;
    if (entry->is_folder) {
        return ud_name_matches(name, "gamedat");
    }
    /* ScummVM numbers its saves; ULTIMA8.BAT and the like are none. */
    return MATCHES_ANY(name, "game??.u7", "u8save.???") || ud_name_ends_with(name, ".sav") ||
           (ud_name_matches(name, "ultima8.???") && strspn(name + 8, "0123456789") == 3);
}

static ud_status add_saves(ud_save_iter *iter, const ud_folder *folder)
{
    for (size_t i = 0; folder && i < folder->entries.count; i++) {
        const ud_folder_entry *entry = &folder->entries.items[i];
        ud_folder *inner = NULL;
        if (!is_named_as_save(entry)) {
            continue;
        }
        /* An installer can leave GAMEDAT empty. */
        UD_TRY(entry->is_folder ? ud_folder_open_child(folder, entry->name, &inner) : UD_OK);
        const bool is_empty = inner && inner->entries.count == 0;
        ud_release(inner);
        if (!is_empty) {
            UD_TRY(
                UD_PUSH(iter->handle.context, &iter->paths, ud_folder_join(folder, entry->name)));
            UD_TRY(iter->paths.items[iter->paths.count - 1] ? UD_OK : UD_ERROR_MEMORY);
        }
    }
    return UD_OK;
}

/* Adds the saves of `folder`, or with a `name` those of that folder in it, and of its SAVEGAME. */
static ud_status add_place(ud_save_iter *iter, const ud_folder *folder, const char *name)
{
    ud_folder *inner = NULL;
    ud_folder *saves = NULL;
    UD_TRY(name ? ud_optional(ud_folder_open_child(folder, name, &inner)) : UD_OK);
    folder = name ? inner : folder;
    ud_status status = add_saves(iter, folder);
    status =
        status == UD_OK ? ud_optional(ud_folder_open_child(folder, "savegame", &saves)) : status;
    status = status == UD_OK ? add_saves(iter, saves) : status;
    ud_release(saves);
    ud_release(inner);
    return status;
}

static ud_status find_saves(ud_save_iter *iter, const char *path)
{
    ud_folder *folder = NULL;
    ud_status status = UD_OK;
    if (path) {
        status = ud_folder_open(iter->handle.context, path, &folder);
        status = folder ? add_place(iter, folder, NULL) : status;
    } else {
        /* GOG keeps players' saves apart, in the install or beside its language trees. */
        const ud_folder *root = iter->game->install.root;
        UD_TRY(add_place(iter, root, NULL));
        UD_TRY(add_place(iter, root, "cloud_saves"));
        status = ud_is_u8(iter->game) ? ud_folder_open_parent(root, &folder) : UD_OK;
        status = folder                      ? add_place(iter, folder, "cloud_saves")
                 : status == UD_ERROR_MEMORY ? status
                                             : UD_OK;
    }
    ud_release(folder);
    return status;
}

ud_status ud_save_iter_create(const ud_context *context, const ud_game *game, const char *folder,
                              ud_save_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(game || folder);
    ud_save_iter *made = ud_handle_create(!context && game ? game->handle.context : context,
                                          sizeof *made, destroy_iter);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->game = ud_retain(game);
    const ud_status status = find_saves(made, folder);
    *iter = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_save_iter_next(ud_save_iter *iter, ud_save **save)
{
    UD_REQUIRE_RESULT(save);
    UD_REQUIRE(iter);
    return iter->next < iter->paths.count ? ud_save_open(iter->handle.context, iter->game,
                                                         iter->paths.items[iter->next++], save)
                                          : UD_END;
}

void ud_save_iter_free(ud_save_iter *iter)
{
    ud_release(iter);
}
