/* The projection, and what a view of an Ultima VIII map shows. */
#include "u8_install.h"
#include "views.h"

/* Around the hot spot of what stands at 400, 400, 0. */
static const area scene = {-50, 0, 100, 150};

static ud_view *view_with(disk *own, const char *items, ud_view_options options)
{
    u8_put_record(own, U8_STATIC "fixed.dat", 1, u8_items(items));
    ud_map *map = u8_open_map(own, 1);
    ud_view *view = view_of(map, options);
    ud_map_free(map);
    return view;
}

static blob row_of(ud_view *view, int32_t x, int32_t y, int32_t width)
{
    const area where = {x, y, width, 1};
    const blob drawn = view_pixels(view, UD_PIXELS_INDEXED, where);
    SAME_BYTES(view_pixels_from_list(view, where), drawn);
    return drawn;
}

/* One row of three pixels, with the hot spot on the first. */
static blob stroke(const char *pixels)
{
    return U8_SHAPE(blob_of(put_text(&(blob){0}, "@08 w:0 w:3 w:1 w:0 w:0 w:2 00 03 %s", pixels)));
}

START_TEST(shifts_each_coordinate_before_adding)
{
    static const int32_t cases[][5] = {
        {0, 0, 0, 0, 0},
        {7, 7, 0, 0, 0},
        {4, 3, 0, 1, 0},
        {14527, 5887, 8, 2160, 2542},
        {32767, 0, 0, 8191, 4095},
        {0, 32767, 0, -8191, 4095},
        {32767, 32767, 0, 0, 8190},
        {0, 0, 255, 0, -255},
        {-1, 0, 0, -1, -1},
    };
    ud_game *game = u8_open_game(u8_disk());
    for (size_t i = 0; i < COUNT(cases); i++) {
        int32_t x = 0;
        int32_t y = 0;
        OK(ud_game_world_to_screen(game, cases[i][0], cases[i][1], cases[i][2], &x, &y));
        ck_assert_int_eq(x, cases[i][3]);
        ck_assert_int_eq(y, cases[i][4]);
    }
    ud_game_free(game);
}
END_TEST

START_TEST(finds_the_place_that_a_pixel_shows)
{
    ud_game *game = u8_open_game(u8_disk());
    int32_t place[2];
    int32_t again[2];
    for (int32_t z = 0; z < 256; z += 85) {
        for (int32_t y = -20; y <= 20; y++) {
            for (int32_t x = -20; x <= 20; x++) {
                /* In even columns, every other row is the hot spot of no place. */
                const bool is_skipped = x % 2 == 0 && (x / 2 + y + z) % 2 != 0;
                OK(ud_game_screen_to_world(game, x, y, z, &place[0], &place[1]));
                OK(ud_game_world_to_screen(game, place[0], place[1], z, &again[0], &again[1]));
                REQUIRE(again[0] == x && again[1] == y - is_skipped);

                OK(ud_game_world_to_screen(game, 8 * x, 8 * y, z, &again[0], &again[1]));
                OK(ud_game_screen_to_world(game, again[0], again[1], z, &place[0], &place[1]));
                REQUIRE(place[0] == 8 * x && place[1] == 8 * y);
            }
        }
    }
    OK(ud_game_screen_to_world(game, 1 << 24, 1 << 24, 1 << 24, &place[0], &place[1]));
    REQUIRE(place[0] == 10 << 24 && place[1] == 6 << 24);
    ud_game_free(game);
}
END_TEST

static uint32_t picked(ud_view *view, int32_t x, int32_t y)
{
    ud_object object = {.struct_size = sizeof object};
    const ud_status status = ud_view_pick(view, x, y, &object);
    OK(status == UD_ERROR_NOT_FOUND ? UD_OK : status);
    return object.shape;
}

START_TEST(flips_about_the_hot_spot)
{
    disk *own = u8_disk();
    u8_put_shape(own, 20, "01", stroke("01 02 03"));
    ud_view *view = view_with(own, "407 400 0 20; 407 400 1 20 0 0x20;", (ud_view_options){0});
    SAME_BYTES(row_of(view, -2, 100, 7), blob_of("00 00 00 01 02 03 00"));
    SAME_BYTES(row_of(view, -2, 99, 7), blob_of("00 03 02 01 00 00 00"));
    SAME_BYTES(row_of(view, -1, 99, 1), blob_of("03"));
    REQUIRE(picked(view, -1, 99) == 20 && picked(view, 2, 99) == 0);
    ud_view_free(view);
}
END_TEST

START_TEST(blends_only_translucent_shapes)
{
    disk *own = u8_disk();
    u8_put_shape(own, 20, "00 08 10 01", stroke("08 0E 0F"));
    u8_put_shape(own, 21, "00 00 10 01", stroke("08 0E 0F"));
    ud_view *view =
        view_with(own, "400 400 1 20; 400 400 2 21; 420 420 0 3;", (ud_view_options){0});
    SAME_BYTES(row_of(view, 0, 99, 4), blob_of("68 6E 0F 67"));
    SAME_BYTES(row_of(view, 0, 98, 4), blob_of("08 0E 0F 67"));
    /* Index 104 is 40, 26, 7 in six bits. */
    SAME_BYTES(view_pixels(view, UD_PIXELS_RGBA, (area){0, 99, 1, 1}), blob_of("A1 69 1C FF"));
    ud_view_free(view);
}
END_TEST

static void put_npcs(disk *own, const char *slots, blob records)
{
    disk_put(
        own, U8_START,
        U8_SAVE(named("ITEMCACH.DAT", u8_cache(-1, slots, "")), named("NPCDATA.DAT", records)));
}

START_TEST(shows_the_invisible_avatar_faintly_and_nobody_else)
{
    disk *own = u8_disk();
    u8_put_shape(own, 1, "02 60 20 52", stroke("01 02 03"));
    put_npcs(own, "1 400 400 1 1 0 0x10 0 1 1; 2 400 400 2 1 0 0x10 0 2 1;", u8_npc_data(1, ""));
    ud_view *view = view_with(own, "420 420 0 3;", (ud_view_options){0});
    SAME_BYTES(row_of(view, 0, 99, 4), blob_of("99 99 99 67"));
    SAME_BYTES(row_of(view, 0, 98, 4), blob_of("67 67 67 67"));
    view_set(view, (ud_view_options){.flags = UD_VIEW_SHOW_HIDDEN});
    SAME_BYTES(row_of(view, 0, 98, 4), blob_of("01 02 03 67"));
    ud_view_free(view);
}
END_TEST

START_TEST(draws_npcs_in_their_full_frames_dead_or_alive)
{
    disk *own = u8_disk();
    blob frames[700];
    for (int32_t i = 0; i < 700; i++) {
        frames[i] = u8_box(1, 1, 0, 0, i / 4);
    }
    u8_put_shape(own, 1, "02 60 20 52", u8_shape_of(frames, COUNT(frames)));
    put_npcs(own, "2 400 400 0 1 185 0 0 2 1; 3 408 400 0 1 0 0 0 3 2; 4 416 400 0 1;",
             u8_npc_data(2, "@07 02 @2F w:0x10"));
    ud_view *view = view_with(own, "9000 9000 0 4;", (ud_view_options){0});
    SAME_TEXT(view_list_text(view, scene), "1.697 at 50,100; ");
    REQUIRE(view_index(view, 0, 100) == 697 / 4);
    view_set(view, (ud_view_options){.hidden_sources = UD_SOURCE_NPC});
    SAME_TEXT(view_list_text(view, scene), "");
    ud_view_free(view);
}
END_TEST

START_TEST(hides_editor_items_and_the_invisible_and_contents)
{
    disk *own = u8_disk();
    u8_put_record(own, U8_STATIC "glob.flx", 1, blob_of("w:2 C8 C8 10 w:4 00 C8 C8 20 w:8 00"));
    ud_view *view = view_with(own, "400 400 0 2 0 0 1; 400 400 48 5 0 0x10; 1 0 0 7 0 8;",
                              (ud_view_options){0});
    SAME_TEXT(view_list_text(view, scene), "4.0 at 50,84; ");
    view_set(view, (ud_view_options){.flags = UD_VIEW_SHOW_HIDDEN});
    SAME_TEXT(view_list_text(view, (area){-50, -50, 100, 200}),
              "2.0 at 50,150; 4.0 at 50,134; 8.0 at 50,118; 5.0 at 50,102; ");
    view_set(view, (ud_view_options){.hidden_sources = UD_SOURCE_GLOB});
    SAME_TEXT(view_list_text(view, scene), "");
    ud_view_free(view);
}
END_TEST

START_TEST(cuts_roofs_off_but_for_the_draw_bit)
{
    disk *own = u8_disk();
    u8_put_shape(own, 20, "01 01 10 11", (blob){0});
    ud_view *view = view_with(own, "400 400 39 4; 400 400 40 3; 400 400 60 20;",
                              (ud_view_options){.flags = UD_VIEW_CUT, .cut_z = 40});
    SAME_TEXT(view_list_text(view, scene), "4.0 at 50,61; 20.0 at 50,40; ");
    view_set(view, (ud_view_options){.cut_z = 40});
    SAME_TEXT(view_list_text(view, scene), "3.0 at 50,60; 4.0 at 50,61; 20.0 at 50,40; ");
    ud_view_free(view);
}
END_TEST

START_TEST(picks_the_frontmost_that_the_mouse_does_not_pass_through)
{
    disk *own = u8_disk();
    u8_put_shape(own, 20, "01 02 10 11", (blob){0});
    ud_view *view = view_with(own, "400 400 8 20; 400 400 0 4; 420 420 0 3;", (ud_view_options){0});
    REQUIRE(view_index(view, 0, 90) == 120 && picked(view, 0, 90) == 4);
    REQUIRE(picked(view, 7, 99) == 4 && picked(view, 8, 99) == 3 && picked(view, 32, 99) == 0);
    ud_view_free(view);
}
END_TEST

START_TEST(bounds_what_is_shown_out_to_the_corners_of_the_map)
{
    static const struct {
        const char *items;
        area bounds;
    } cases[] = {
        {"400 400 0 4; 9000 9000 0 8; 9 9 0 4 0 0x10;", {-8, 84, 16, 16}},
        {"400 400 0 20;", {0, 100, 3, 1}},
        {"400 400 0 20 0 0x20;", {-2, 100, 3, 1}},
        {"0 0 250 4; 32767 0 0 4; 0 32767 0 4; 32767 32767 0 4;", {-8199, -266, 16398, 8456}},
        {"400 400 0 8;", {0, 0, 0, 0}},
    };
    disk *own = u8_disk();
    u8_put_shape(own, 20, "01", stroke("01 02 03"));
    for (size_t i = 0; i < COUNT(cases); i++) {
        area got;
        u8_put_record(own, U8_STATIC "fixed.dat", 1, u8_items(cases[i].items));
        ud_map *map = u8_open_map(own, 1);
        OK(ud_map_get_bounds(map, &got.x, &got.y, &got.width, &got.height));
        ck_assert_msg(memcmp(&got, &cases[i].bounds, sizeof got) == 0, "%s", cases[i].items);
        ud_map_free(map);
    }
}
END_TEST

START_TEST(draws_the_rest_if_a_glob_or_a_picture_is_bad)
{
    disk *own = u8_disk();
    u8_put_record(own, U8_STATIC "glob.flx", 1, blob_of("w:9"));
    ud_view *view = view_with(own, "400 400 0 4; 400 400 8 4 1; 400 400 8 99; 0 0 0 2 0 0 1;",
                              (ud_view_options){0});
    const ud_surface pixel = blank_surface(UD_PIXELS_INDEXED, (area){0, 0, 1, 1});
    FAILS(ud_view_draw(view, &pixel, 0, 90), UD_ERROR_DAMAGED, "glob.flx: record 1");
    SAME_BYTES(surface_bytes(&pixel), blob_of("68"));
    REQUIRE(strstr(disk_take_warnings(own), "99"));
    ud_view_free(view);
}
END_TEST

RUN_TESTS(shifts_each_coordinate_before_adding, finds_the_place_that_a_pixel_shows,
          flips_about_the_hot_spot, blends_only_translucent_shapes,
          shows_the_invisible_avatar_faintly_and_nobody_else,
          draws_npcs_in_their_full_frames_dead_or_alive,
          hides_editor_items_and_the_invisible_and_contents, cuts_roofs_off_but_for_the_draw_bit,
          picks_the_frontmost_that_the_mouse_does_not_pass_through,
          bounds_what_is_shown_out_to_the_corners_of_the_map,
          draws_the_rest_if_a_glob_or_a_picture_is_bad)
