/*
 * The tables, art and colours of both games. The first byte is odd for Ultima VIII, the next two
 * are a shape to ask about, and then come the files.
 */
#include "stage.h"
#include "tour.h"

static void read_u7_shape(const ud_game *game, uint32_t shape, uint32_t choice)
{
    int32_t x = 0;
    int32_t y = 0;
    WORKS(ud_u7_get_type(game, shape, &BLANK(ud_u7_type)));
    WORKS(ud_u7_get_weapon_place(game, shape, choice % 64, &x, &y));
    WORKS(ud_u7_get_weapon(game, shape, &BLANK(ud_u7_weapon)));
    WORKS(ud_u7_get_armour(game, shape, &BLANK(ud_u7_armour)));
    WORKS(ud_u7_get_ammunition(game, shape, &BLANK(ud_u7_ammunition)));
    WORKS(ud_u7_get_monster(game, shape, &BLANK(ud_u7_monster)));
    WORKS(ud_u7_get_ready(game, shape, &BLANK(ud_u7_ready)));
    WORKS(ud_u7_get_equipment(game, shape, &BLANK(ud_u7_equipment)));
}

static void read_u8_shape(const ud_game *game, uint32_t shape, uint32_t choice)
{
    int32_t area[4];
    ud_u8_action action = BLANK(ud_u8_action);
    WORKS(ud_u8_get_type(game, shape, &BLANK(ud_u8_type)));
    WORKS(ud_u8_get_item_area(game, shape, &area[0], &area[1], &area[2], &area[3]));
    if (WORKS(ud_u8_get_action(game, shape, choice % 64, &action)) && action.step_count) {
        WORKS(
            ud_u8_get_step(game, shape, choice % 64, 7, action.step_count - 1, &BLANK(ud_u8_step)));
    }
}

static void read_art(const ud_game *game, uint32_t choice)
{
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    if (WORKS(ud_game_open_shapes(game, choice % (UD_ART_MENU + 1), &set))) {
        WORKS(ud_shape_open(set, choice / 8, &shape));
    }
    ud_shape_free(shape);
    ud_shape_set_free(set);

    ud_font *font = NULL;
    WORKS(ud_game_open_font(game, choice / 8, choice % 4, &font));
    ud_font_free(font);
    ud_palette *palette = NULL;
    WORKS(ud_game_open_palette(game, choice % 4, &palette));
    ud_palette_free(palette);
    ud_translucency *translucency = NULL;
    if (choice % 8 == 7) {
        WORKS(ud_game_open_translucency(game, &translucency));
    }
    ud_translucency_free(translucency);
}

bool fuzz_tables(slice input)
{
    const uint32_t first = take_byte(&input);
    const uint32_t choice = first / 2;
    uint32_t shapes[] = {take_byte(&input), 0, 1, 170};
    shapes[0] |= (uint32_t)take_byte(&input) << 8;
    stage *own = stage_create(input);
    ud_game *game = stage_game(own, UD_KERNELS_BEST, first % 2 ? "u8" : "u7", NULL);
    const bool parsed = game && WORKS(ud_game_count_types(game, &shapes[1]));
    shapes[1]--;
    for (size_t i = 0; game && i < LENGTH(shapes); i++) {
        uint32_t shown = 0;
        WORKS(ud_game_get_type(game, shapes[i], &BLANK(ud_type)));
        WORKS(ud_game_animate(game, shapes[i], choice % 8, UINT64_C(1) << choice % 64, choice,
                              &shown));
        (is_pagan(game) ? read_u8_shape : read_u7_shape)(game, shapes[i], choice);
    }
    if (game) {
        read_art(game, choice);
    }
    ud_game_free(game);
    stage_free(own);
    return parsed;
}
