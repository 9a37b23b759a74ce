/* fixed.dat, nonfixed.dat, globs and eggs. */
#include "saves.h"
#include "u8_install.h"
#include "views.h"

static disk *disk_with(const char *fixed)
{
    disk *own = u8_disk();
    u8_put_record(own, U8_STATIC "fixed.dat", 1, u8_items(fixed));
    return own;
}

static void put_nonfixed(disk *own, uint32_t number, const char *items)
{
    const blob npcs = FLX(u8_items("9 9 0 1 0 0 0 1 3;"));
    disk_put(own, U8_START,
             U8_SAVE(named("NONFIXED.DAT", flx_with(npcs, number, u8_items(items)))));
}

static void put_glob(disk *own, uint32_t number, const char *bytes)
{
    u8_put_record(own, U8_STATIC "glob.flx", number, blob_of(bytes));
}

static const char *listed(disk *own, uint32_t sources)
{
    ud_map *map = u8_open_map(own, 1);
    const char *text = objects_text(map, (ud_object_filter){.sources = sources});
    ud_map_free(map);
    REQUIRE(own->held == 0);
    return text;
}

START_TEST(reads_every_field_of_an_item)
{
    disk *own = u8_disk();
    const blob item = blob_of("w:32767 w:258 FA w:7 FF w:0x0032 w:0xABCD 11 22 w:0x4433");
    u8_put_record(own, U8_STATIC "fixed.dat", 1, item);
    SAME_TEXT(listed(own, 0), "7.255 at 32767,258,250 quality 43981 invisible flipped temporary; ");
    ud_map *map = u8_open_map(own, 1);
    ud_object object = object_after(map, 0);
    REQUIRE(object.source == UD_SOURCE_FIXED && object.family == UD_U8_QUALITY);
    SAME_BYTES(((blob){object.stored, object.stored_size, 0}), item);
    ud_map_info info = {.struct_size = sizeof info};
    OK(ud_map_get_info(map, &info));
    REQUIRE(info.number == 1 && info.size == 32768 && !info.wraps);
    ud_map_free(map);
}
END_TEST

START_TEST(has_the_maps_of_either_file_but_not_the_list_of_npcs)
{
    disk *own = disk_with("1 1 0 4;");
    u8_put_record(own, U8_STATIC "fixed.dat", 255, u8_items("2 2 0 4;"));
    put_nonfixed(own, 55, "3 3 0 5;");
    ud_game *game = u8_open_game(own);
    ud_map *map = NULL;
    SAME_TEXT(maps_text(game, NULL), "1 55 255 ");
    FAILS(ud_map_open(game, NULL, 0, &map), UD_ERROR_NOT_FOUND, "has no map 0");
    FAILS(ud_map_open(game, NULL, 256, &map), UD_ERROR_NOT_FOUND, "has no map 256");
    OK(ud_map_open(game, NULL, 55, &map));
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), "5.0 at 3,3,0; ");
    ud_map_free(map);
    /* With no cache to say where the Avatar is, the first serves. */
    OK(ud_map_open(game, NULL, UD_NONE, &map));
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), "4.0 at 1,1,0; ");
    ud_map_free(map);
    ud_game_free(game);

    game = u8_open_game(u8_disk());
    SAME_TEXT(maps_text(game, NULL), "");
    FAILS(ud_map_open(game, NULL, UD_NONE, &map), UD_ERROR_NOT_FOUND, "u8: has no maps");
    ud_game_free(game);
}
END_TEST

START_TEST(nests_containers_in_both_files)
{
    const char *items = "10 20 8 5; 1 0x0403 0 5 0 8; 2 0 0 5 0 8; 3 0 0 6 0 8 25; "
                        "1 0 6 7 0 0x208 9; 30 40 0 7;";
    const char *wanted = "5.0 at 10,20,8; >5.0 at 3,4,0; >>5.0 at 0,0,0; "
                         ">>>6.0 at 0,0,0 quantity 25; >7.0 at 0,0,0 quality 9 slot 6 equipped; "
                         "7.0 at 30,40,0; ";
    disk *own = disk_with(items);
    put_nonfixed(own, 1, items);
    SAME_TEXT(listed(own, UD_SOURCE_FIXED), wanted);
    SAME_TEXT(listed(own, UD_SOURCE_DYNAMIC), wanted);
    ud_map *map = u8_open_map(own, 1);
    REQUIRE(object_after(map, 3).parent == object_after(map, 2).id);
    REQUIRE(object_after(map, 4).parent == object_after(map, 0).id);
    REQUIRE(object_after(map, 10).parent == object_after(map, 6).id);
    ud_map_free(map);
}
END_TEST

START_TEST(reports_impossible_nesting_and_keeps_the_other_file)
{
    static const char *const cases[][2] = {
        {"1 0 0 7 0 8;", "item 0 claims to lie in a container"},
        {"5 5 0 5; 0 0 0 7 0 8;", "item 1 claims to lie 0 deep"},
        {"5 5 0 5; 2 0 0 7 0 8;", "item 1 claims to lie 2 deep, after one that lies 0 deep"},
        {"5 5 0 5; 1 0 0 5 0 8; 6 6 0 5; 2 0 0 7 0 8;", "item 3 claims to lie 2 deep"},
        {"5 5 0 5; 1 0 0 5 0 8; 65535 0 0 7 0 8;", "item 2 claims to lie 65535 deep"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk *own = disk_with(cases[i][0]);
        put_nonfixed(own, 1, "3 3 0 5;");
        const char *text = listed(own, 0);
        ck_assert_msg(strstr(text, "!u8/static/fixed.dat") == text && strstr(text, cases[i][1]),
                      "%s", text);
        SAME_TEXT(strchr(text, ';'), "; 5.0 at 3,3,0; ");
    }
    blob rows = blob_of("'5 5 0 5;'");
    for (int depth = 1; depth <= 300; depth++) {
        put_text(&rows, "%d 0 0 5 0 8;", depth);
    }
    disk *own = disk_with((const char *)rows.data);
    REQUIRE(strstr(listed(own, 0), "containers nest deeper than the limit of 64"));
    u8_put_record(own, U8_STATIC "fixed.dat", 1, cut(u8_items("1 1 0 4; 2 2 0 4;"), 31));
    REQUIRE(strstr(listed(own, 0), "31 bytes are not whole items"));
}
END_TEST

START_TEST(skips_what_the_game_skips)
{
    disk *own = disk_with("1 1 0 0; 1 0 0 7 0 8; 2 2 0 5; 1 0 0 0 0 8; 2 0 0 7 0 8; 1 0 0 6 0 8;");
    SAME_TEXT(listed(own, 0), "5.0 at 2,2,0; >6.0 at 0,0,0; ");
    SAME_TEXT(disk_take_warnings(own), "");

    own = disk_with("32768 1 0 4; 1 32768 0 4; 1 1 251 5; 1 0 0 7 0 8; 1 1 0 2048; "
                    "1 1 0 4 0 0 0 255; 32767 32767 250 2047 0 0 0 254;");
    SAME_TEXT(listed(own, 0), "2047.0 at 32767,32767,250; ");
    REQUIRE(strstr(disk_take_warnings(own), "for impossible values: 5"));
}
END_TEST

START_TEST(expands_globs_if_asked)
{
    /* The second egg is in a chest, and one of the glob's items is itself an egg. */
    disk *own = disk_with("1535 600 10 2 0 0x30 1; 9 9 0 5; 1 0 0 2 0 8 1;");
    put_nonfixed(own, 1, "32767 0 0 2 0 0 2;");
    put_glob(own, 1, "w:2 00 FF 05 w:4 03 10 20 00 w:2 00");
    put_glob(own, 2, "w:1 FF 00 00 w:3 00");
    SAME_TEXT(listed(own, UD_SOURCE_GLOB), "4.3 at 1025,1023,15 temporary; "
                                           "2.0 at 1057,577,10 temporary; "
                                           "3.0 at 32767,1,0 temporary; ");
    const char *unexpanded = listed(own, UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC);
    SAME_TEXT(unexpanded, "2.0 at 1535,600,10 quality 1 invisible flipped; 5.0 at 9,9,0; "
                          ">2.0 at 0,0,0 quality 1; 2.0 at 32767,0,0 quality 2; ");
    SAME_TEXT(listed(own, 0),
              put_text(&(blob){0}, "%s%s", unexpanded, listed(own, UD_SOURCE_GLOB)));
}
END_TEST

START_TEST(loses_only_the_glob_that_is_damaged)
{
    disk *own = disk_with("0 0 0 2 0 0 1; 0 0 0 2 0 0 2;");
    put_glob(own, 1, "w:2 00 00 00 w:4 00");
    put_glob(own, 2, "w:1 00 00 00 w:3 00");
    SAME_TEXT(listed(own, UD_SOURCE_GLOB),
              "3.0 at 1,1,0 temporary; "
              "!u8/static/glob.flx: record 1: its 2 items pass the end of the record; ");
    disk_put(own, U8_STATIC "glob.flx", blob_of("'no archive'"));
    REQUIRE(strstr(listed(own, 0), "2.0 at 0,0,0 quality 2; !u8/static/glob.flx"));
}
END_TEST

START_TEST(opens_a_glob_alone)
{
    disk *own = disk_with("9 9 0 4;");
    disk_put(own, U8_START, U8_SAVE(named("ITEMCACH.DAT", u8_cache(1, "1 5 5 0 1;", ""))));
    put_glob(own, 2, "w:1 10 20 30 w:3 01");
    ud_game *game = u8_open_game(own);
    ud_map *map = NULL;
    const ud_object_filter all = {.sources = 2 * UD_SOURCE_NPC - 1};
    OK(ud_u8_open_glob(game, 2, &map));
    SAME_TEXT(objects_text(map, all), "3.1 at 33,65,48 temporary; ");
    ud_map_free(map);
    OK(ud_u8_open_glob(game, 1, &map));
    SAME_TEXT(objects_text(map, all), "");
    ud_map_free(map);
    FAILS(ud_u8_open_glob(game, 3, &map), UD_ERROR_NOT_FOUND, "has no glob 3");
    ud_game_free(game);
}
END_TEST

START_TEST(takes_the_oddities_of_retail_maps_as_they_are)
{
    /* Glob 0, one with no record, one past the last slot, one with no items, one that passes 255.
     */
    disk *own = disk_with("0 0 0 2 0 0 0; 0 0 0 2 0 0 1; 0 0 0 2 0 0 3070; 0 0 0 2 0 0 2; "
                          "0 0 248 2 0 0 3;");
    put_glob(own, 0, "w:1 00 00 00 w:4 00");
    put_glob(own, 2, "w:0");
    put_glob(own, 3, "w:1 01 01 08 w:4 00");
    SAME_TEXT(listed(own, UD_SOURCE_GLOB), "4.0 at 3,3,0 temporary; ");
    SAME_TEXT(disk_take_warnings(own), "");

    /* A tile too low, a shape that is not fixed, and the flags and links that saving left. */
    own = disk_with("8191 8191 0 71; 5 5 0 7 0 0x2401 0 0 0 0x1234;");
    SAME_TEXT(listed(own, UD_SOURCE_FIXED), "71.0 at 8191,8191,0; 7.0 at 5,5,0; ");
    SAME_TEXT(disk_take_warnings(own), "");
}
END_TEST

START_TEST(decodes_each_kind_of_egg)
{
    static const struct {
        const char *item;
        ud_u8_egg egg;
    } cases[] = {
        {"1 1 0 2 0 0 2605 0x12 9;", {.glob = 2605}},
        {"1 1 0 8 0 0 3 0xF2 200;",
         {.usecode_class = 0x482, .id = 200, .range_x = 15, .range_y = 2}},
        {"1 1 0 10 0 0 0x0125 0x3F 40;",
         {.id = 0x25, .range_x = 3, .range_y = 15, .fades = 1, .map = 40}},
        {"1 1 0 10 1 0 0x00FF;", {.id = 255, .receives = 1}},
        {"1 1 0 10 2;", {.receives = 0}},
        {"1 1 0 9 0 0 0xDFFF 0xFD 0xAE;",
         {.id = 21, .shape = 2047, .chance = 35, .count = 5, .activity = 6}},
        {"1 1 0 9 0 0 0x0001;", {.shape = 1, .chance = 5}},
        {"1 1 0 9 0 0 0x0800;", {.chance = 10}},
        {"1 1 0 9 0 0 0x1000;", {.chance = 20}},
        {"1 1 0 9 0 0 0x2000;", {.chance = 50}},
        {"1 1 0 9 0 0 0x2800;", {.chance = 65}},
        {"1 1 0 9 0 0 0x3000;", {.chance = 80}},
        {"1 1 0 9 0 0 0x3800;", {.chance = 100}},
    };
    ud_u8_egg got = {.struct_size = sizeof got};
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_map *map = u8_open_map(disk_with(cases[i].item), 1);
        const ud_object object = object_after(map, 0);
        ud_u8_egg wanted = cases[i].egg;
        wanted.struct_size = sizeof wanted;
        OK(ud_u8_get_egg(&object, &got));
        ck_assert_msg(memcmp(&got, &wanted, sizeof got) == 0, "%s", cases[i].item);
        ud_map_free(map);
    }
    ud_map *map = u8_open_map(disk_with("1 1 0 5;"), 1);
    const ud_object chest = object_after(map, 0);
    FAILS(ud_u8_get_egg(&chest, &got), UD_ERROR_FORMAT, "shape 5 is no Ultima VIII egg");
    ud_map_free(map);
}
END_TEST

RUN_TESTS(reads_every_field_of_an_item, has_the_maps_of_either_file_but_not_the_list_of_npcs,
          nests_containers_in_both_files, reports_impossible_nesting_and_keeps_the_other_file,
          skips_what_the_game_skips, expands_globs_if_asked, loses_only_the_glob_that_is_damaged,
          opens_a_glob_alone, takes_the_oddities_of_retail_maps_as_they_are,
          decodes_each_kind_of_egg)
