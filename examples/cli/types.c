#include "table.h"
#include "verbs.h"
#include "world.h"

#include <string.h>

static void cell_flags(uint32_t flags)
{
    static const char *const names[] = {
        "solid",     "water", "animated", "translucent", "occludes", "hidden", "unpickable",
        "container", "egg",   "quantity", "door",        "light",    "roof",   "fixed",
    };
    char text[160] = "";
    for (size_t bit = 0; bit < COUNT(names); bit++) {
        const size_t length = strlen(text);
        if (flags >> bit & 1) {
            snprintf(text + length, sizeof text - length, "%s%s", length ? "," : "", names[bit]);
        }
    }
    cell_text(text);
}

static void print_types(const request *asked, const ud_game *game, uint32_t count)
{
    table_begin("shape name size_x size_y size_z flags family weight volume plural",
                has_option(asked, OPTION_JSON));
    ud_type type = SIZED(ud_type);
    for (uint32_t shape = 0; shape < count && ok(ud_game_get_type(game, shape, &type)); shape++) {
        cell_number(shape);
        cell_text(type.name);
        cell_number(type.size_x);
        cell_number(type.size_y);
        cell_number(type.size_z);
        cell_flags(type.flags);
        cell_number(type.family);
        cell_number(type.weight);
        cell_number(type.volume);
        cell_text(type.plural);
    }
    table_end();
}

static void types(const request *asked)
{
    world opened = {0};
    uint32_t count = 0;
    if (open_game(asked, &opened) && ok(ud_game_count_types(opened.game, &count))) {
        print_types(asked, opened.game, count);
    }
    close_world(&opened);
}

const verb types_verb = {
    "types",
    "GAME",
    "List each shape's name, size and flags",
    "Columns: shape name size_x size_y size_z flags family weight volume plural.\n"
    "Sizes are in world units; family is Ultima VII's class.",
    GAME_OPTIONS | WITH(JSON),
    types,
};
