#include "describe.h"

#include "frame_walk.h"
#include "table.h"
#include "world.h"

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

static void describe_maps(const ud_game *game)
{
    char numbers[256 * 5] = "";
    ud_map_iter *maps = NULL;
    if (ok(ud_map_iter_create(game, NULL, &maps))) {
        for (uint32_t number = 0; ok(ud_map_iter_next(maps, &number));) {
            const size_t length = strlen(numbers);
            snprintf(numbers + length, sizeof numbers - length, "%s%u", length ? ", " : "", number);
        }
        fact_text("maps", "%s", numbers);
    }
    ud_map_iter_free(maps);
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
        describe_maps(opened.game);
        describe_art(opened.game);
        facts_end();
    }
    close_world(&opened);
}
