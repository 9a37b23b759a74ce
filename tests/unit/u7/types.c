/* tfa.dat and the other files that have an entry for each shape. */
#include "u7_install.h"

static ud_u7_type type_on(disk *own, uint32_t shape)
{
    ud_game *game = u7_open_game(own);
    ud_u7_type type = {.struct_size = sizeof type};
    OK(ud_u7_get_type(game, shape, &type));
    ud_game_free(game);
    return type;
}

static ud_type common_type_on(disk *own, uint32_t shape)
{
    ud_game *game = u7_open_game(own);
    ud_type type = {.struct_size = sizeof type};
    OK(ud_game_get_type(game, shape, &type));
    ud_game_free(game);
    return type;
}

static uint32_t count_on(disk *own)
{
    ud_game *game = u7_open_game(own);
    uint32_t count = 0;
    OK(ud_game_count_types(game, &count));
    ud_game_free(game);
    return count;
}

START_TEST(reads_each_field_of_tfa_dat)
{
    static const struct {
        const char *stored;
        ud_u7_type type; /* With sizes less 1. */
        uint32_t flags;
    } cases[] = {
        {"01 02 00", {.family = 2, .has_sound = 1}, 0},
        {"02 02 00", {.family = 2, .special_movement = 1}, 0},
        {"04 02 00", {.family = 2, .animated = 1}, UD_TYPE_ANIMATED},
        {"08 02 00", {.family = 2, .solid = 1}, UD_TYPE_SOLID},
        {"10 02 00", {.family = 2, .water = 1}, UD_TYPE_WATER},
        {"C0 02 00", {.family = 2, .height = 6}, 0},
        {"00 12 00", {.family = 2, .acts_on_contact = 1}, 0},
        {"00 22 00", {.family = 2, .door = 1}, UD_TYPE_DOOR},
        {"00 42 00", {.family = 2, .barge_part = 1}, 0},
        {"00 82 00", {.family = 2, .unpickable = 1}, UD_TYPE_UNPICKABLE},
        {"00 02 2F", {.family = 2, .size_x = 7, .size_y = 5}, 0},
        {"00 02 40", {.family = 2, .light = 1}, UD_TYPE_LIGHT},
        {"00 02 80", {.family = 2, .translucent = 1}, UD_TYPE_TRANSLUCENT},
        {"00 00 00", {.family = UD_U7_SCENERY}, UD_TYPE_FIXED},
        {"00 03 00", {.family = UD_U7_QUANTITY}, UD_TYPE_QUANTITY},
        {"00 06 00", {.family = UD_U7_CONTAINER}, UD_TYPE_CONTAINER},
        {"00 07 00", {.family = UD_U7_EGG}, UD_TYPE_EGG | UD_TYPE_HIDDEN},
        {"04 07 00", {.family = UD_U7_EGG, .animated = 1}, UD_TYPE_EGG | UD_TYPE_ANIMATED},
        {"00 09 00", {.family = UD_U7_BARGE}, UD_TYPE_HIDDEN},
        {"00 0C 00", {.family = UD_U7_MONSTER}, UD_TYPE_CONTAINER},
        {"00 0D 00", {.family = UD_U7_HUMAN}, UD_TYPE_CONTAINER},
        {"00 0E 00", {.family = UD_U7_BUILDING}, UD_TYPE_FIXED},
    };
    disk *own = u7_disk();
    for (size_t i = 0; i < COUNT(cases); i++) {
        u7_put_shape(own, 500, cases[i].stored, (blob){0});
        ud_u7_type wanted = cases[i].type;
        wanted.struct_size = sizeof wanted;
        wanted.size_x++;
        wanted.size_y++;
        wanted.gump = -1;
        const ud_u7_type got = type_on(own, 500);
        const ud_type common = common_type_on(own, 500);
        ck_assert_mem_eq(&got, &wanted, sizeof got);
        REQUIRE(common.flags == cases[i].flags && common.family == (uint32_t)wanted.family);
        REQUIRE(common.size_x == wanted.size_x && common.size_y == wanted.size_y &&
                common.size_z == wanted.height);
    }
}
END_TEST

START_TEST(hides_the_markers_of_the_retail_games)
{
    disk *own = u7_disk();
    u7_put_shape(own, 200, "04 07 00", (blob){0});
    REQUIRE(common_type_on(own, 200).flags & common_type_on(own, 607).flags & UD_TYPE_HIDDEN);
    u7_put_member(own, "identity", blob_of("'demo'"));
    REQUIRE(!(common_type_on(own, 200).flags & UD_TYPE_HIDDEN));
    REQUIRE(common_type_on(own, 607).flags & UD_TYPE_HIDDEN);
}
END_TEST

START_TEST(tells_animation_kinds_from_further_shapes_by_the_length)
{
    /* Shapes 0 and 1 have kinds 1 and 2; or else shape 1024 has height 1 and class 3. */
    static const char retail[] = "@C00 21 03 @E00";
    static const char longer[] = "@C00 21 03 @D47";
    static const char shorter[] = "@BF1";
    static const struct {
        const char *identity;
        const char *base;
        const char *patch;
        uint32_t count;
        bool has_kinds;
    } cases[] = {
        {"'FORGE'", retail, NULL, 1024, true},    {"'SERPENT ISLE'", longer, NULL, 1024, true},
        {"'demo'", retail, NULL, 1024, true},     {"'demo'", longer, NULL, 1133, false},
        {"'demo'", shorter, NULL, 1019, false},   {"'FORGE'", retail, longer, 1133, true},
        {"'FORGE'", retail, shorter, 1019, true}, {"'FORGE'", retail, "@E00", 1024, true},
        {"'demo'", shorter, retail, 1024, true},  {"'demo'", longer, longer, 1133, false},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk *own = u7_disk();
        u7_put_member(own, "identity", blob_of(cases[i].identity));
        disk_put(own, U7_STATIC "tfa.dat", blob_of(cases[i].base));
        if (cases[i].patch) {
            disk_put(own, U7_PATCH "tfa.dat", blob_of(cases[i].patch));
        }
        ck_assert_uint_eq(count_on(own), cases[i].count);
        REQUIRE(type_on(own, 0).animation == (cases[i].has_kinds ? 1 : 0));
        REQUIRE(type_on(own, 1).animation == (cases[i].has_kinds ? 2 : 0));
        REQUIRE(type_on(own, 1024).family == (cases[i].count > 1024 ? 3 : 0));
    }
}
END_TEST

START_TEST(counts_shapes_that_have_only_art)
{
    disk *own = u7_disk();
    u7_put_record(own, U7_PATCH "shapes.vga", 1035, U7_SHAPE(u7_box(1, 1, 1)));
    REQUIRE(count_on(own) == 1036);
    REQUIRE(type_on(own, 1035).height == 0 && type_on(own, UD_NONE).size_x == 1);
}
END_TEST

START_TEST(reads_reach_weight_and_occlusion_as_far_as_each_file_goes)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "shpdims.dat", blob_of("03 04 05 06 07"));
    disk_put(own, U7_STATIC "wgtvol.dat", blob_of("01 02 @12E C8 FA 09"));
    disk_put(own, U7_STATIC "occlude.dat", blob_of("01 @12 80"));
    REQUIRE(type_on(own, 149).reach_x == 0 && type_on(own, 150).reach_x == 3);
    REQUIRE(type_on(own, 0).weight == 1 && type_on(own, 0).occludes);
    const ud_u7_type last = type_on(own, 151);
    const ud_u7_type beyond = type_on(own, 152);
    const ud_type common = common_type_on(own, 151);
    REQUIRE(last.reach_x == 5 && last.reach_y == 6 && last.weight == 200 && last.volume == 250);
    REQUIRE(last.occludes && !type_on(own, 150).occludes);
    REQUIRE(common.weight == 200 && common.volume == 250 && (common.flags & UD_TYPE_OCCLUDES));
    REQUIRE(!beyond.reach_x && !beyond.weight && !beyond.occludes);

    /* A patch's file replaces the whole, however short it is. */
    disk_put(own, U7_PATCH "shpdims.dat", blob_of("09 09"));
    disk_put(own, U7_PATCH "wgtvol.dat", blob_of("08 08"));
    disk_put(own, U7_PATCH "occlude.dat", blob_of("02"));
    disk_put(own, U7_PATCH "tfa.dat", blob_of("40 00 00"));
    const ud_u7_type gone = type_on(own, 151);
    REQUIRE(!gone.reach_x && !gone.weight && !gone.occludes && !type_on(own, U7_WALL).height);
    REQUIRE(type_on(own, 0).weight == 8 && type_on(own, 0).height == 2);
}
END_TEST

START_TEST(reads_each_file_beyond_the_end_of_the_others)
{
    disk *own = u7_disk();
    disk_put(own, U7_PATCH "tfa.dat", blob_of("00 00 00"));
    disk_put(own, U7_STATIC "shpdims.dat", blob_of("03 04"));
    disk_put(own, U7_STATIC "occlude.dat", blob_of("@40 02 @100"));
    disk_put(own, U7_STATIC "wihh.dat", blob_of("@5A2 w:0x800 @800 05 06 @840"));
    REQUIRE(type_on(own, 150).reach_y == 4 && type_on(own, 513).occludes);
    REQUIRE(count_on(own) == U7_BARGE + 1);
    ud_game *game = u7_open_game(own);
    int32_t x = 0;
    int32_t y = 0;
    OK(ud_u7_get_weapon_place(game, U7_AVATAR, 0, &x, &y));
    REQUIRE(x == 5 && y == 6);
    ud_game_free(game);
}
END_TEST

START_TEST(reads_the_windows_of_containers)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "container.dat", blob_of("01 02 w:161 w:22 w:414 w:53"));
    disk_put(own, U7_PATCH "container.dat", blob_of("02 02 w:414 w:7 w:2 w:500 w:300 w:-1"));
    REQUIRE(type_on(own, 161).gump == 22 && type_on(own, 414).gump == 7);
    REQUIRE(type_on(own, 500).gump == 300 && type_on(own, 162).gump == -1);
}
END_TEST

static const char *place_text(disk *own, uint32_t shape, uint32_t frame)
{
    ud_game *game = u7_open_game(own);
    int32_t x = 0;
    int32_t y = 0;
    const ud_status status = ud_u7_get_weapon_place(game, shape, frame, &x, &y);
    ud_game_free(game);
    REQUIRE(status == UD_OK || status == UD_ERROR_NOT_FOUND);
    return status == UD_OK ? put_text(&(blob){0}, "%d,%d", x, y) : "none";
}

START_TEST(reads_where_weapons_are_held)
{
    disk *own = u7_disk();
    SAME_TEXT(place_text(own, 1, 0), "none");
    disk_put(own, U7_STATIC "wihh.dat",
             blob_of("w:0 w:0x800 @800 05 3F 40 01 01 FF 00 00 @83E 07 08"));
    SAME_TEXT(place_text(own, 1, 0), "5,63");
    SAME_TEXT(place_text(own, 1, 1), "none");
    SAME_TEXT(place_text(own, 1, 2), "none");
    SAME_TEXT(place_text(own, 1, 3), "0,0");
    SAME_TEXT(place_text(own, 1, 31), "7,8");
    SAME_TEXT(place_text(own, 1, 32 + 31), "8,7");
    SAME_TEXT(place_text(own, 0, 0), "none");
    SAME_TEXT(place_text(own, UD_NONE, 0), "none");
    disk_put(own, U7_PATCH "wihh.dat", blob_of("w:0x800 @800 02 03 @840"));
    SAME_TEXT(place_text(own, 0, 0), "2,3");
    SAME_TEXT(place_text(own, 1, 0), "none");
}
END_TEST

START_TEST(takes_weapon_places_inside_the_table_or_past_the_end_for_none)
{
    disk *own = u7_disk();
    u7_put_member(own, "identity", blob_of("'SERPENT ISLE'"));
    /* The first place looks like an offset, for shape 1024, which only the patch has. */
    disk_put(own, U7_PATCH "tfa.dat", blob_of("@D47"));
    disk_put(own, U7_STATIC "wihh.dat",
             blob_of("w:0x7FF w:0x801 w:0xFFFF w:0x800 @800 00 08 @840"));
    SAME_TEXT(place_text(own, 0, 0), "none");
    SAME_TEXT(place_text(own, 1, 0), "none");
    SAME_TEXT(place_text(own, 2, 0), "none");
    SAME_TEXT(place_text(own, 3, 0), "0,8");
    SAME_TEXT(place_text(own, 1024, 0), "none");
}
END_TEST

RUN_TESTS(reads_each_field_of_tfa_dat, hides_the_markers_of_the_retail_games,
          tells_animation_kinds_from_further_shapes_by_the_length, counts_shapes_that_have_only_art,
          reads_reach_weight_and_occlusion_as_far_as_each_file_goes,
          reads_each_file_beyond_the_end_of_the_others, reads_the_windows_of_containers,
          reads_where_weapons_are_held,
          takes_weapon_places_inside_the_table_or_past_the_end_for_none)
