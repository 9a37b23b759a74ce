/* Tells what a path is, has it checked, and frames the report. */
#include "../describe.h"
#include "../paths.h"
#include "../platform.h"
#include "../table.h"
#include "../verbs.h"
#include "files.h"
#include "install.h"

#include <stdlib.h>

/* Should the check itself go wrong, a bug report still has the head. */
static void tell_found(const request *asked, const char *description)
{
    facts_begin(has_option(asked, OPTION_JSON));
    fact_text("ultimadata", "%s", ud_version());
    fact_text("path", "%s", asked->path);
    fact_text("found", "%s", description);
    fflush(stdout);
}

static void tell_game(const ud_game *game)
{
    ud_game_info info = SIZED(ud_game_info);
    passes(ud_game_get_info(game, &info));
    know_path(info.path);
    know_path(info.patch);
    fact_text("game", "%s", info.title);
    fact_text("folder", "%s", info.path);
    if (info.patch[0]) {
        fact_text("patch", "%s", info.patch);
    }
    if (info.language) {
        fact_text("language", "%c", (int)info.language);
    }
}

static bool lies_in_no_game(const request *asked)
{
    ud_game *game = NULL;
    const ud_status status = ud_game_open(NULL, asked->path, NULL, &game);
    ud_game_free(game);
    return status == UD_ERROR_NOT_FOUND;
}

static void check_folder(const request *asked)
{
    if (!has_option(asked, OPTION_SAVE) && !has_option(asked, OPTION_PATCH) &&
        has_game_files(asked->path) && lies_in_no_game(asked)) {
        tell_found(asked, "loose files");
        check_loose_files(asked);
        return;
    }
    /* A save that does not open is one more fault, and must not stop the rest. */
    request without_save = *asked;
    without_save.values[OPTION_SAVE] = NULL;
    world opened = {0};
    if (open_game(&without_save, &opened)) {
        tell_found(asked, "an install");
        tell_game(opened.game);
        if (has_option(asked, OPTION_SAVE)) {
            fact_text("save", "%s", asked->values[OPTION_SAVE]);
        }
        check_install(asked, &opened);
    } else {
        find(FAULT, "%s", ud_error_message());
        tell_found(asked, "no game that opens");
    }
    close_world(&opened);
}

/* What a table must hold depends on its game, if it lies in a game's own static folder. */
static uint32_t kind_of_game_around(const char *path)
{
    char *folder = folder_of(path);
    ud_game *game = NULL;
    ud_game_info info = SIZED(ud_game_info);
    const bool is_near =
        ud_game_open(NULL, folder, NULL, &game) == UD_OK && passes(ud_game_get_info(game, &info));
    char *data = is_near ? find_in(info.path, "static") : NULL;
    const uint32_t kind = data && is_same_file(data, folder) ? info.kind : 0;
    free(data);
    ud_game_free(game);
    free(folder);
    return kind;
}

static void check_lone_file(const request *asked)
{
    ud_file *file = NULL;
    if (!passes(ud_file_open(asked->context, asked->path, &file))) {
        tell_found(asked, "no file that opens");
        return;
    }
    const subject checked = {.context = asked->context,
                             .file = file,
                             .name = base_name(asked->path),
                             .source = FROM_USER,
                             .kind = kind_of_game_around(asked->path)};
    tell_found(asked, role_of(&checked)->description);
    fact_number("bytes", (int64_t)ud_file_size(file));
    check_file(checked);
    ud_file_free(file);
}

static void check_whatever(const request *asked)
{
    char *data = find_in(asked->path, "static");
    const bool is_install = data || has_option(asked, OPTION_SAVE);
    free(data);
    ud_game *game = NULL;
    ud_save *save = NULL;
    /* The game around a file is not what is being checked. */
    mute_warnings(true);
    const ud_status as_save = is_install ? UD_ERROR_FORMAT : open_lone_save(asked, &game, &save);
    mute_warnings(false);
    if (as_save == UD_OK) {
        tell_found(asked, "a save");
        if (game) {
            tell_game(game);
        }
        check_lone_save(asked, game, save);
    } else if (!is_folder(asked->path)) {
        check_lone_file(asked);
    } else if (as_save == UD_ERROR_FORMAT) {
        check_folder(asked);
    } else {
        passes(as_save);
        tell_found(asked, "a folder that does not open");
    }
    ud_save_free(save);
    ud_game_free(game);
}

static void check(const request *given)
{
    if (has_option(given, OPTION_SAVE) && !is_folder(given->path)) {
        refuse_usage("--save goes with a game's folder, and %s is no folder", given->path);
    }
    const ud_context_options options = {.struct_size = sizeof options, .warn = remark_on_warning};
    request asked = *given;
    if (!ok(ud_context_create(&options, &asked.context))) {
        return;
    }
    know_path(asked.path);
    know_path(has_option(&asked, OPTION_SAVE) ? asked.values[OPTION_SAVE] : "");
    check_whatever(&asked);
    const size_t faults = show_findings();
    facts_end();
    fflush(stdout);
    if (faults) {
        complain("%s: %zu fault%s", asked.path, faults, faults == 1 ? "" : "s");
    }
    ud_context_free(asked.context);
}

const verb check_verb = {
    "check",
    "PATH",
    "Read all of a file, save or game, and report each fault",
    "Columns: kind file place message count also. A row stands for `count` findings\n"
    "that are alike; `also` has the places of the others. Exits with 1 if there is a\n"
    "fault. What retail files have too, references to missing art, and files in a game\n"
    "that are not interpreted are remarks. Please send the output with a bug report.",
    WITH(JSON) | GAME_OPTIONS,
    check,
};
