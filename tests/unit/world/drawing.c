/* What a view shows, pixel by pixel, on maps of Ultima VII. Grass is index 0A. */
#include "u7_install.h"
#include "views.h"

enum {
    GLASS = 500,
    MAP_PIXELS = 24576
};

static const area corner = {0, 0, 200, 200};

static ud_view *view_on(disk *own, ud_view_options options)
{
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, options);
    ud_map_free(map);
    return view;
}

static blob row_of(ud_view *view, uint32_t format, int32_t x, int32_t y, int32_t width)
{
    return view_pixels(view, format, (area){x, y, width, 1});
}

#define EXPECT_ROW(view, x, y, notation)                                                           \
    SAME_BYTES(row_of(view, UD_PIXELS_INDEXED, x, y, (int32_t)blob_of(notation).size),             \
               blob_of(notation))

START_TEST(converts_between_world_and_screen)
{
    static const int32_t cases[][5] = {
        {0, 0, 0, 7, 7}, {10, 20, 0, 87, 167}, {10, 20, 3, 75, 155}, {-1, 0, 255, -1021, -1013}};
    ud_game *game = u7_open_game(u7_disk());
    int32_t x = 0;
    int32_t y = 0;
    for (size_t i = 0; i < COUNT(cases); i++) {
        const int32_t *place = cases[i];
        OK(ud_game_world_to_screen(game, place[0], place[1], place[2], &x, &y));
        REQUIRE(x == place[3] && y == place[4]);
        OK(ud_game_screen_to_world(game, place[3] - 7, place[4], place[2], &x, &y));
        REQUIRE(x == place[0] && y == place[1]);
        OK(ud_game_screen_to_world(game, place[3] - 8, place[4] + 1, place[2], &x, &y));
        REQUIRE(x == place[0] - 1 && y == place[1] + 1);
    }
    FAILS(ud_game_world_to_screen(game, INT32_MAX, 0, 0, &x, &y), UD_ERROR_ARGUMENT, "");
    ud_game_free(game);
}
END_TEST

START_TEST(puts_tiles_and_hot_spots_in_their_places)
{
    disk *own = u7_disk();
    blob tile = {0};
    for (int index = 0; index < 64; index++) {
        put_u8(&tile, 0x40 + index);
    }
    u7_put_record(own, U7_STATIC "shapes.vga", 2, tile);
    disk_put(own, U7_STATIC "u7chunks", blob_of("@22 w:2 @200"));
    u7_add_fixed(own, 10, 20, 3, U7_KEY, 0);
    u7_add_fixed(own, 20, 10, 0, U7_BENCH, UD_FRAME_REFLECTED);
    ud_view *view = view_on(own, (ud_view_options){0});
    EXPECT_ROW(view, 7, 8, "0A 40 41 42 43 44 45 46 47 0A");
    SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, (area){142, 14, 3, 3}),
               blob_of("76 77 0A  7E 7F 0A  0A 0A 0A"));
    EXPECT_ROW(view, 63, 155, "0A A3*12 0A");
    EXPECT_ROW(view, 75, 156, "0A");
    EXPECT_ROW(view, 155, 60, "0A A8*12 0A");
    EXPECT_ROW(view, 167, 59, "0A");
    SAME_TEXT(view_list_text(view, (area){70, 150, 1, 1}), "163.0 at 5,5; ");
    ud_view_free(view);
}
END_TEST

START_TEST(leaves_out_what_is_hidden_cut_off_or_in_a_hidden_layer)
{
#define RUG "150.0 at 7,7; "
#define WALL "160.0 at 39,39; "
#define ROOF "160.0 at 59,59; "
#define KEY "163.0 at 103,103; "
    static const struct {
        ud_view_options options;
        const char *list;
    } cases[] = {
        {{.cut_z = 1}, RUG KEY ROOF WALL},
        {{.flags = UD_VIEW_SHOW_HIDDEN}, RUG "961.0 at 7,87; 275.0 at 87,7; " KEY ROOF WALL},
        {{.flags = UD_VIEW_CUT, .cut_z = 6}, RUG KEY ROOF WALL},
        {{.flags = UD_VIEW_CUT, .cut_z = 5}, RUG KEY WALL},
        {{.flags = UD_VIEW_CUT, .cut_z = 0}, ""},
        {{.hidden_sources = UD_SOURCE_CHUNK}, KEY ROOF WALL},
        {{.hidden_sources = UD_SOURCE_FIXED}, RUG KEY},
        {{.hidden_sources = UD_SOURCE_DYNAMIC}, RUG ROOF WALL},
    };
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 @12000"));
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200 w:150 @400"));
    u7_put_shape(own, U7_WALL, "A8 0E 00", U7_SHAPE(u7_box(8, 8, 160)));
    u7_add_fixed(own, 4, 4, 0, U7_WALL, 0);
    u7_add_fixed(own, 9, 9, 5, U7_WALL, 0);
    u7_put_member(own, "u7ireg00",
                  blob_of("0C 0C 0C w:163 w:1 00*6  06 05 05 w:162 00 01  01 "
                          "0C 0A 00 w:275 00*8  0C 00 0A w:961 00*8"));
    ud_view *view = view_on(own, (ud_view_options){0});
    for (size_t i = 0; i < COUNT(cases); i++) {
        view_set(view, cases[i].options);
        SAME_TEXT(view_list_text(view, corner), cases[i].list);
    }
    ud_view_free(view);
}
END_TEST

START_TEST(draws_over_index_0_or_the_surface_without_the_ground)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 1, 1, 0, U7_KEY, 0);
    ud_view *view = view_on(own, (ud_view_options){.flags = UD_VIEW_NO_GROUND});
    EXPECT_ROW(view, 15, 15, "A3 00");
    SAME_BYTES(view_pixels_from_list(view, (area){15, 15, 2, 1}), blob_of("A3 00"));
    SAME_BYTES(row_of(view, UD_PIXELS_RGBA, 16, 15, 1), blob_of("00 00 1C FF"));
    view_set(view, (ud_view_options){.flags = UD_VIEW_NO_GROUND | UD_VIEW_NO_CLEAR});
    EXPECT_ROW(view, 15, 15, "A3 DD");
    SAME_BYTES(row_of(view, UD_PIXELS_BGRA, 15, 15, 2), blob_of("1C A1 8D FF DD*4"));
    ud_view_free(view);
}
END_TEST

START_TEST(keeps_to_the_clip_and_pitch)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 1, 1, 0, U7_KEY, 0);
    ud_view *view = view_on(own, (ud_view_options){0});
    const blob bytes = blob_of("DD*15");
    const ud_surface upside_down = {
        sizeof(ud_surface), UD_PIXELS_INDEXED, bytes.data + 10, 4, 3, -5, 1, 1, 1, 2, 9};
    OK(ud_view_draw(view, &upside_down, 14, 14));
    SAME_BYTES(bytes, blob_of("DD 0A 0A DD DD  DD A3 0A DD DD  DD*5"));
    ud_view_free(view);
}
END_TEST

/* One row of indices 237, 238, 254 and 255, which ends on pixel 15, 15. */
static disk *disk_with_glass(const char *type)
{
    disk *own = u7_disk();
    u7_put_shape(own, GLASS, type,
                 U7_SHAPE(blob_of("w:0 w:3 w:0 w:0 w:8 w:-3 w:0 ED EE FE FF w:0")));
    u7_add_fixed(own, 1, 1, 0, GLASS, 0);
    return own;
}

START_TEST(blends_and_does_not_cycle_the_indices_of_a_translucent_shape)
{
    ud_view *view = view_on(disk_with_glass("20 00 80"), (ud_view_options){0});
    EXPECT_ROW(view, 12, 15, "ED 1B 0B FF");
    view_set(view, (ud_view_options){.flags = UD_VIEW_ANIMATE, .time_ms = 100});
    /* The colours of 236, 27 and 11. */
    SAME_BYTES(row_of(view, UD_PIXELS_RGBA, 12, 15, 3),
               blob_of("B2 EE 1C FF  6D 18 1C FF  2C 08 1C FF"));
    ud_view_free(view);
}
END_TEST

START_TEST(cycles_the_same_indices_in_any_other_shape)
{
    ud_view *view = view_on(disk_with_glass("20 00 00"), (ud_view_options){.time_ms = 100});
    SAME_BYTES(row_of(view, UD_PIXELS_RGBA, 14, 15, 1), blob_of("FA FF 1C FF"));
    view_set(view, (ud_view_options){.flags = UD_VIEW_ANIMATE, .time_ms = 100});
    EXPECT_ROW(view, 12, 15, "ED EE FE FF");
    SAME_BYTES(row_of(view, UD_PIXELS_RGBA, 14, 15, 1), blob_of("F6 FF 1C FF"));
    ud_view_free(view);
}
END_TEST

START_TEST(blends_true_colours_with_any_palette_when_asked)
{
    disk *own = disk_with_glass("20 00 80");
    disk_remove(own, U7_STATIC "xform.tbl");
    disk_put(own, U7_STATIC "blends.dat", blob_of("01 FF 00 00 80"));
    ud_palette *white = NULL;
    OK(ud_palette_create(NULL, blob_of("FF*768").data, &white));
    ud_view *view = view_on(own, (ud_view_options){.flags = UD_VIEW_TRUE_BLEND, .palette = white});
    ud_palette_free(white);
    SAME_BYTES(row_of(view, UD_PIXELS_RGBA, 13, 15, 2), blob_of("FF FF FF FF  FF 7F 7F FF"));
    ud_view_free(view);
}
END_TEST

START_TEST(draws_what_is_invisible_through_the_first_table)
{
    disk *own = u7_disk();
    u7_put_member(own, "u7ireg00", blob_of("06 01 01 w:165 00 01"));
    ud_view *view = view_on(own, (ud_view_options){0});
    EXPECT_ROW(view, 15, 15, "0B 0A");
    ud_object person = {.x = 9, .y = 9, .shape = U7_AVATAR, .source = UD_SOURCE_NPC};
    const uint32_t flags[] = {0, UD_OBJECT_INVISIBLE, UD_OBJECT_INVISIBLE | UD_OBJECT_IN_PARTY,
                              UD_OBJECT_DEAD};
    for (size_t i = 0; i < COUNT(flags); i++) {
        person.flags = flags[i];
        ud_view_clear_objects(view);
        view_add(view, person);
        REQUIRE(view_index(view, 79, 79) == blob_of("79 0A 0B 0A").data[i]);
    }
    ud_view_free(view);
}
END_TEST

START_TEST(shows_the_frame_of_the_moment)
{
    disk *own = u7_disk();
    /* The third frame is the largest, and the fourth is damaged. */
    u7_put_shape(own, U7_FLAME, "24 00 00",
                 U7_SHAPE(u7_box(1, 1, 1), u7_box(1, 1, 2), u7_box(150, 1, 3), blob_of("00*8 09")));
    u7_add_fixed(own, 20, 1, 0, U7_FLAME, 1);
    ud_view *view = view_on(own, (ud_view_options){.time_ms = 100});
    EXPECT_ROW(view, 166, 15, "0A 02");
    static const char *const rows[] = {"0A 02", "03 03", "0A 0A", "0A 01"};
    for (uint64_t tick = 0; tick < 8; tick++) {
        view_set(view, (ud_view_options){.flags = UD_VIEW_ANIMATE, .time_ms = 100 * tick + 99});
        EXPECT_ROW(view, 166, 15, rows[tick % 4]);
        EXPECT_ROW(view, 18, 15, tick % 4 == 1 ? "03" : "0A");
    }
    view_set(view, (ud_view_options){.flags = UD_VIEW_ANIMATE, .time_ms = 100});
    SAME_TEXT(view_list_text(view, corner), "170.2 at 167,15; ");
    ud_view_free(view);
}
END_TEST

START_TEST(wraps_at_the_edges)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 0, 0, 0, U7_WALL, 0);
    u7_add_fixed(own, 3071, 3071, 0, U7_BENCH, 0);
    ud_view *view = view_on(own, (ud_view_options){0});
    const int32_t far = INT32_MAX / MAP_PIXELS * MAP_PIXELS;
    const int32_t origins[] = {0, MAP_PIXELS, -MAP_PIXELS, far, -far};
    for (size_t i = 0; i < COUNT(origins) * COUNT(origins); i++) {
        EXPECT_ROW(view, origins[i % 5] - 29, origins[i / 5] - 1, "0A A8*8 A0*28 0A");
    }
    EXPECT_ROW(view, INT32_MAX, INT32_MIN, "0A 0A");
    ud_view_free(view);
}
END_TEST

START_TEST(sees_high_objects_from_other_regions)
{
    static const uint32_t lifts[] = {1, 15, 16, 100, 255};
    for (size_t i = 0; i < 2 * COUNT(lifts); i++) {
        /* Each picture is the widest that is drawn whole, and stands just inside its region. */
        disk *own = u7_disk();
        const int32_t tile = i % 2 ? 256 : 0;
        const int32_t z = (int32_t)lifts[i / 2];
        u7_put_shape(own, GLASS, "20 00 00", U7_SHAPE(u7_box(385, 385, 1)));
        u7_add_fixed(own, (uint32_t)tile, (uint32_t)tile, (uint32_t)z, GLASS, 0);
        ud_view *view = view_on(own, (ud_view_options){0});
        const int32_t first = 8 * tile + 7 - 4 * z - 384;
        EXPECT_ROW(view, first - 1, first, "0A 01");
        EXPECT_ROW(view, first + 384, first + 384, "01 0A");
        ud_view_free(view);
    }
}
END_TEST

static uint32_t shape_at(ud_view *view, int32_t x, int32_t y)
{
    ud_object object = {.struct_size = sizeof object};
    const ud_status status = ud_view_pick(view, x, y, &object);
    REQUIRE(status == UD_OK || status == UD_ERROR_NOT_FOUND);
    return status == UD_OK ? object.shape : UD_NONE;
}

START_TEST(picks_the_frontmost_painted_pixel)
{
    disk *own = u7_disk();
    u7_put_shape(own, GLASS, "20 80 00", U7_SHAPE(u7_box(40, 40, 1)));
    /* Two pixels, with a gap between them. */
    u7_put_shape(own, GLASS + 1, "20 00 00",
                 U7_SHAPE(blob_of("w:0 w:2 w:0 w:0 w:2 w:-2 w:0 FF w:2 w:0 w:0 00 w:0")));
    u7_add_fixed(own, 3, 3, 0, U7_RUG, 0);
    u7_add_fixed(own, 3, 3, 1, GLASS + 1, 0);
    u7_add_fixed(own, 4, 4, 2, GLASS, 0);
    u7_put_member(own, "u7ireg00", blob_of("0C 03 03 w:275 00*8  06 03 03 w:163 00 2A"));
    ud_view *view = view_on(own, (ud_view_options){0});
    REQUIRE(view_index(view, 27, 27) == 1);
    REQUIRE(shape_at(view, 27, 27) == GLASS + 1 && shape_at(view, 25, 27) == GLASS + 1);
    REQUIRE(shape_at(view, 19, 27) == U7_RUG && shape_at(view, 15, 27) == UD_NONE);
    ud_object key = {.struct_size = sizeof key};
    OK(ud_view_pick(view, 26 - MAP_PIXELS, 27 + MAP_PIXELS, &key));
    REQUIRE(key.shape == U7_KEY && key.quality == 42 && key.x == 3);
    ud_view_free(view);
}
END_TEST

START_TEST(orders_the_callers_objects_among_those_of_the_map)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 9, 9, 0, U7_WALL, 0);
    ud_view *view = view_on(own, (ud_view_options){0});
    EXPECT_ROW(view, 47, 79, "0A*5 A0*28 0A");
    view_add(view, (ud_object){.id = 77, .x = 10 + 3072, .y = 9 - 3072, .shape = U7_KEY});
    view_add(view, (ud_object){.id = 78, .x = 8, .y = 9, .shape = U7_AVATAR, .frame = 2});
    EXPECT_ROW(view, 47, 79, "0A 7B*4 A0*24 A3*12 0A");
    EXPECT_ROW(view, 87 + MAP_PIXELS, 79, "A3 0A");
    ud_object picked = {.struct_size = sizeof picked};
    OK(ud_view_pick(view, 48, 79, &picked));
    REQUIRE(picked.id == 78 && picked.frame == 2);

    ud_display_iter *iter = NULL;
    ud_display_item items[4];
    size_t count = 0;
    OK(ud_display_iter_create(view, 79, 79, 1, 1, &iter));
    ud_view_clear_objects(view);
    EXPECT_ROW(view, 47, 79, "0A*5 A0*28 0A");
    picked.z = 256;
    FAILS(ud_view_add_object(view, &picked), UD_ERROR_RANGE, "at 8, 9, 256");
    ud_view_free(view);
    OK(ud_display_iter_read(iter, items, sizeof *items, COUNT(items), &count));
    REQUIRE(count == 3 && items[0].id == 0 && items[1].shape == U7_WALL && items[2].id == 77);
    ud_display_iter_free(iter);
}
END_TEST

START_TEST(gives_up_on_a_pile_without_hanging)
{
    disk *own = u7_disk();
    blob pile = {0};
    for (int i = 0; i < 20000; i++) {
        put(&pile, "06 09 09 w:160 00 00");
    }
    u7_put_member(own, "u7ireg00", pile);
    ud_view *view = view_on(own, (ud_view_options){0});
    const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, corner);
    FAILS(ud_view_draw(view, &surface, 0, 0), UD_ERROR_LIMIT, "u7: map 0: too many objects");
    EXPECT_ROW(view, 2000, 0, "0A");
    ud_view_free(view);
}
END_TEST

RUN_TESTS(converts_between_world_and_screen, puts_tiles_and_hot_spots_in_their_places,
          leaves_out_what_is_hidden_cut_off_or_in_a_hidden_layer,
          draws_over_index_0_or_the_surface_without_the_ground, keeps_to_the_clip_and_pitch,
          blends_and_does_not_cycle_the_indices_of_a_translucent_shape,
          cycles_the_same_indices_in_any_other_shape,
          blends_true_colours_with_any_palette_when_asked,
          draws_what_is_invisible_through_the_first_table, shows_the_frame_of_the_moment,
          wraps_at_the_edges, sees_high_objects_from_other_regions,
          picks_the_frontmost_painted_pixel, orders_the_callers_objects_among_those_of_the_map,
          gives_up_on_a_pile_without_hanging)
