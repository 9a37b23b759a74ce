#include "describe.h"

#include "frame_walk.h"
#include "paths.h"
#include "table.h"
#include "world.h"

#include <stdlib.h>
#include <string.h>

static void describe_art(const ud_game *game)
{
    static const char *const roles[] = {"world", "gumps",   "fonts",      "pointers",
                                        "faces", "sprites", "paperdolls", "menu"};
    for (uint32_t role = 0; role < COUNT(roles); role++) {
        ud_shape_set *set = NULL;
        const ud_status status = ud_game_open_shapes(game, role, &set);
        if (status != UD_ERROR_NOT_FOUND && ok(status)) {
            const uint32_t count = set_info(set).record_count;
            fact_item("art", "%s: %u record%s", roles[role], count, count == 1 ? "" : "s");
        }
        ud_shape_set_free(set);
    }
}

static void describe_maps(const ud_game *game, const ud_save *save)
{
    char numbers[256 * 5] = "";
    ud_map_iter *maps = NULL;
    if (ok(ud_map_iter_create(game, save, &maps))) {
        for (uint32_t number = 0; ok(ud_map_iter_next(maps, &number));) {
            const size_t length = strlen(numbers);
            snprintf(numbers + length, sizeof numbers - length, "%s%u", length ? ", " : "", number);
        }
        fact_text("maps", "%s", numbers);
    }
    ud_map_iter_free(maps);
}

static void list_saves(const ud_game *game)
{
    ud_save_iter *saves = NULL;
    ud_save *save = NULL;
    ok(ud_save_iter_create(NULL, game, NULL, &saves));
    for (ud_status status; saves && (status = ud_save_iter_next(saves, &save)) != UD_END;) {
        ud_save_info info = SIZED(ud_save_info);
        if (status == UD_OK && ud_save_get_info(save, &info) == UD_OK) {
            fact_item("saves", "%s%s%s", base_name(info.path), info.title[0] ? ": " : "",
                      info.title);
        } else {
            fact_item("saves", "%s", ud_error_message());
        }
        ud_save_free(save);
    }
    ud_save_iter_free(saves);
}

ud_status open_lone_save(const request *asked, ud_game **game, ud_save **save)
{
    const ud_game_options options = {.struct_size = sizeof options,
                                     .patch = asked->values[OPTION_PATCH]};
    char *folder = folder_of(asked->path);
    ud_game_open(asked->context, folder, &options, game);
    free(folder);
    const ud_status status = ud_save_open(asked->context, *game, asked->path, save);
    if (status != UD_ERROR_FORMAT || !*game) {
        return status;
    }
    /* It may merely lie near a game that is not its own. */
    ud_game_free(*game);
    *game = NULL;
    return ud_save_open(asked->context, NULL, asked->path, save);
}

static void describe_party(const ud_save *save, const ud_save_info *info)
{
    for (uint32_t i = 0; i < info->party_count; i++) {
        ud_npc npc = SIZED(ud_npc);
        if (ok(ud_save_get_npc(save, info->party[i], &npc))) {
            fact_item("party", "%s: %d hit points, strength %d, dexterity %d, intelligence %d%s%s",
                      npc.name[0] ? npc.name : "(no name)", npc.hit_points, npc.strength,
                      npc.dexterity, npc.intelligence,
                      npc.flags & UD_NPC_POISONED ? ", poisoned" : "",
                      npc.flags & UD_NPC_DEAD ? ", dead" : "");
        }
    }
}

static void describe_contents(const ud_save *save, const ud_save_info *info)
{
    ud_npc_iter *npcs = NULL;
    ud_npc npc = SIZED(ud_npc);
    int64_t count = 0;
    if (ok(ud_npc_iter_create(save, &npcs))) {
        while (ok(ud_npc_iter_next(npcs, &npc))) {
            count++;
        }
        fact_number("npcs", count);
    }
    ud_npc_iter_free(npcs);
    uint32_t set = 0;
    for (uint32_t i = 0; i < info->global_flag_count; i++) {
        set += info->global_flags[i] != 0;
    }
    fact_text("flags_set", "%u of %u", set, info->global_flag_count);
    ud_frame *screenshot = NULL;
    ud_frame_info size = SIZED(ud_frame_info);
    if (ud_save_open_screenshot(save, &screenshot) == UD_OK &&
        ok(ud_frame_get_info(screenshot, &size))) {
        fact_text("screenshot", "%d x %d", size.width, size.height);
    }
    ud_frame_free(screenshot);
    ud_archive *members = NULL;
    ud_archive_info about = SIZED(ud_archive_info);
    if (ok(ud_save_open_members(save, &members)) && ok(ud_archive_get_info(members, &about))) {
        fact_number("members", about.entry_count);
    }
    ud_archive_free(members);
}

void describe_save(const ud_game *game, const ud_save *save)
{
    static const char *const games[] = {NULL, "Ultima VII: The Black Gate",
                                        "Ultima VII Part Two: Serpent Isle", "an Exult game",
                                        "Ultima VIII: Pagan"};
    static const char *const formats[] = {NULL, "new game", "DOS save", "Exult save", "DOS save"};
    ud_save_info info = SIZED(ud_save_info);
    if (!ok(ud_save_get_info(save, &info))) {
        return;
    }
    fact_text("save", "%s of %s", formats[info.format], games[info.kind]);
    const char *const texts[][2] = {
        {"title", info.title}, {"saved_at", info.saved_at}, {"avatar", info.avatar}};
    for (size_t i = 0; i < COUNT(texts); i++) {
        if (texts[i][1][0]) {
            fact_text(texts[i][0], "%s", texts[i][1]);
        }
    }
    if (info.flags & UD_SAVE_HAS_CLOCK) {
        fact_text("time", "day %u, %u:%02u", info.day, info.hour, info.minute);
    }
    if (info.flags & UD_SAVE_HAS_PLACE) {
        fact_text("place", "map %u at %d, %d, %d", info.map, info.x, info.y, info.z);
    }
    describe_party(save, &info);
    describe_contents(save, &info);
    if (game) {
        describe_maps(game, save);
    }
}

void describe_game(const request *asked)
{
    world opened = {0};
    if (open_game(asked, &opened)) {
        facts_begin(has_option(asked, OPTION_JSON));
        fact_text("path", "%s", opened.info.path);
        fact_text("game", "%s", opened.info.title);
        if (opened.info.identity[0]) {
            fact_text("identity", "%s", opened.info.identity);
        }
        if (opened.info.patch[0]) {
            fact_text("patch", "%s", opened.info.patch);
        }
        if (opened.info.language) {
            fact_text("language", "%c", (int)opened.info.language);
        }
        describe_maps(opened.game, opened.save);
        describe_art(opened.game);
        if (opened.save) {
            describe_save(NULL, opened.save);
        } else {
            list_saves(opened.game);
        }
        facts_end();
    }
    close_world(&opened);
}
