#include "tour.h"

enum {
    MOST_MAPS = 3,
    MOST_OBJECTS = 300,
    WIDTH = 48,
    HEIGHT = 24
};

bool is_pagan(const ud_game *game)
{
    ud_game_info info = BLANK(ud_game_info);
    MUST(ud_game_get_info(game, &info));
    return info.kind == UD_GAME_PAGAN;
}

void inspect_object(const ud_object *object, bool is_u8)
{
    EXPECT(object->id && object->stored_size <= UD_OBJECT_STORED_MAX);
    touch(object->attached, object->attached_size);
    if (is_u8) {
        WORKS(ud_u8_get_egg(object, &BLANK(ud_u8_egg)));
    } else if (object->family == UD_U7_EGG) {
        WORKS(ud_u7_get_egg(object, &BLANK(ud_u7_egg)));
    } else if (object->family == UD_U7_BARGE) {
        WORKS(ud_u7_get_barge(object, &BLANK(ud_u7_barge)));
    } else if (object->family == UD_U7_SPELLBOOK) {
        WORKS(ud_u7_get_spellbook(object, &BLANK(ud_u7_spellbook)));
    } else if (object->family == UD_U7_VIRTUE_STONE) {
        WORKS(ud_u7_get_virtue_stone(object, &BLANK(ud_u7_virtue_stone)));
    }
}

/* Gives the chosen object, or else the last one that stands on the map. */
static ud_object walk(tour *trip, const ud_map *map)
{
    const bool is_u8 = is_pagan(trip->game);
    /* All of Ultima VII's world takes long even when it is empty. */
    const bool is_whole = is_u8 || trip->choice == 255;
    const ud_object_filter filter = {.struct_size = sizeof filter,
                                     .flags = is_whole ? 0 : UD_FILTER_AREA,
                                     .sources = ALL_SOURCES,
                                     .x = -8,
                                     .y = -8,
                                     .width = 300,
                                     .height = 48};
    ud_object_iter *iter = NULL;
    ud_object object = BLANK(ud_object);
    ud_object chosen = object;
    ud_status status = WORKS(ud_object_iter_create(map, &filter, &iter)) ? UD_OK : UD_END;
    for (uint32_t i = 0; i < MOST_OBJECTS && status != UD_END; i++) {
        status = ud_object_iter_next(iter, &object);
        if (WORKS(status)) {
            inspect_object(&object, is_u8);
            EXPECT((object.depth == 0) == (object.parent == 0));
            chosen = object.depth == 0 && i <= trip->choice % 32U ? object : chosen;
            trip->objects++;
        }
    }
    ud_object_iter_free(iter);
    if (chosen.id) {
        MUST(ud_map_get_object(map, chosen.id, &object));
        EXPECT(object.shape == chosen.shape && object.x == chosen.x && object.z == chosen.z);
        WORKS(ud_map_get_object(map, chosen.id ^ (uint64_t)1 << trip->choice % 64, &object));
    }
    return chosen;
}

/* A part drawn by itself must show the same as in the whole. */
static void draw(tour *trip, ud_view *view, int32_t x, int32_t y)
{
    const uint32_t format = (trip->flags >> 6) % 3U;
    const size_t depth = format == UD_PIXELS_INDEXED ? 1 : 4;
    const size_t row = WIDTH * depth;
    uint8_t *whole = zeros(row * HEIGHT);
    uint8_t *part = zeros(row / 2);
    ud_surface surface = {.struct_size = sizeof surface,
                          .format = format,
                          .pixels = whole,
                          .width = WIDTH,
                          .height = HEIGHT};
    if (WORKS(ud_view_draw(view, &surface, x - WIDTH / 2, y - HEIGHT / 2))) {
        surface.pixels = part;
        surface.width = WIDTH / 2;
        surface.height = 1;
        MUST(ud_view_draw(view, &surface, x - WIDTH / 2, y - 2));
        EXPECT(memcmp(part, whole + (HEIGHT / 2 - 2) * row, row / 2) == 0);
    }
    trip->sum = ud_crc32(trip->sum, whole, row * HEIGHT);
    free(part);
    free(whole);
}

static void list_pictures(ud_view *view, int32_t x, int32_t y)
{
    ud_display_iter *iter = NULL;
    if (WORKS(ud_display_iter_create(view, x - 4, y - 4, 8, 8, &iter))) {
        ud_display_item item = BLANK(ud_display_item);
        for (ud_status status; (status = ud_display_iter_next(iter, &item)) != UD_END;) {
            if (WORKS(status)) {
                MUST(ud_frame_get_info(item.picture, &BLANK(ud_frame_info)));
            }
        }
    }
    ud_display_iter_free(iter);
}

void tour_map(tour *trip, const ud_map *map)
{
    const ud_object chosen = walk(trip, map);
    int32_t box[4];
    if (trip->choice % 16 == 5) { /* Seldom, since it visits every cell. */
        WORKS(ud_map_get_bounds(map, &box[0], &box[1], &box[2], &box[3]));
    }
    if (!is_pagan(trip->game)) {
        ud_u7_ground cells[4];
        WORKS(ud_u7_read_ground(map, chosen.x - 1, chosen.y - 1, 2, 2, cells, sizeof *cells));
    }
    const ud_view_options options = {.struct_size = sizeof options,
                                     .flags = trip->flags % 64U,
                                     .time_ms = trip->choice * UINT64_C(70),
                                     .cache_size = trip->choice & 64 ? 2048 : 1 << 16,
                                     .cut_z = chosen.z + 1};
    ud_view *view = NULL;
    if (WORKS(ud_view_create(map, &options, &view))) {
        int32_t x = 0;
        int32_t y = 0;
        MUST(ud_game_world_to_screen(trip->game, chosen.x, chosen.y, chosen.z, &x, &y));
        draw(trip, view, x, y);
        WORKS(ud_view_pick(view, x - 1, y - 1, &BLANK(ud_object)));
        list_pictures(view, x, y);
    }
    ud_view_free(view);
}

void tour_maps(tour *trip, const ud_save *save)
{
    ud_map_iter *iter = NULL;
    uint32_t number = UD_NONE;
    const bool has_list = WORKS(ud_map_iter_create(trip->game, save, &iter));
    for (int i = 0; i < MOST_MAPS; i++) {
        ud_map *map = NULL;
        if (WORKS(ud_map_open(trip->game, save, number, &map))) {
            tour_map(trip, map);
        }
        ud_map_info info = {.struct_size = sizeof info, .number = UD_NONE};
        if (map) {
            MUST(ud_map_get_info(map, &info));
        }
        ud_map_free(map);
        /* The Avatar's map came first, and is not toured twice in a row. */
        if (!has_list || !WORKS(ud_map_iter_next(iter, &number)) ||
            (number == info.number && !WORKS(ud_map_iter_next(iter, &number)))) {
            break;
        }
    }
    ud_map_iter_free(iter);
}
