/* u7ireg in all its forms. Region 0D starts at tile 256, 256. */
#include "u7_install.h"
#include "views.h"

static ud_map *map_with(disk *own, blob stream)
{
    u7_put_member(own, "u7ireg0d", stream);
    return u7_open_map(own);
}

/* Each case is a stream and its objects. */
#define EXPECT_STREAMS(...) expect_streams((const char *const[]){__VA_ARGS__, NULL})

static void expect_streams(const char *const *cases)
{
    for (disk *own = u7_disk(); *cases; cases += 2) {
        ud_map *map = map_with(own, blob_of(cases[0]));
        SAME_TEXT(objects_text(map, (ud_object_filter){0}), cases[1]);
        SAME_TEXT(disk_take_warnings(own), "");
        ud_map_free(map);
    }
}

#define KEY "06 01 02 w:163 00 00 "
#define KEY_TEXT "163.0 at 257,258,0; "
#define HELD_KEY_TEXT ">163.0 at 1,2,0; "
#define FULL_CHEST "0C 03 04 w:161 w:1 0D 00 00 00 00 00 "
#define CHEST_TEXT "161.0 at 259,260,0; "

/* NOLINTBEGIN(bugprone-suspicious-missing-comma) */
START_TEST(gives_the_value_the_meaning_of_its_class)
{
    /* clang-format off */
    EXPECT_STREAMS(
        "06 FF 00 w:0x8CA3 F3 C8", "163.35 at 511,256,15 quality 200; ",
        "06 01 02 w:162 00 64", "162.0 at 257,258,0 quantity 100; ",
        "06 01 02 w:162 00 85", "162.0 at 257,258,0 quantity 5 takeable; ",
        "06 01 02 w:164 00 09", "164.0 at 257,258,0 hit points 9; ",
        "06 01 02 w:165 00 01", "165.0 at 257,258,0 invisible; ",
        "06 01 02 w:165 00 08", "165.0 at 257,258,0 takeable; ",
        "06 01 02 w:163 18 00", "163.0 at 257,258,1 temporary; ",
        "0A 01 02 w:163 20 07 01 00 00 00", "163.0 at 257,258,2 quality 7 temporary; ",
        "0C 01 02 w:161 w:0 0D 05 06 30 07 09",
        "161.0 at 257,258,3 quality 5 hit points 7 invisible takeable; ");
    /* clang-format on */
}
END_TEST

START_TEST(reads_high_lifts_and_wide_shapes)
{
    /* clang-format off */
    EXPECT_STREAMS(
        "FD 06 01 02 w:163 8F 07", "163.0 at 257,258,248 quality 7; ",
        "FE 07 01 02 w:2000 C8 21 00", "2000.200 at 257,258,18; ",
        "FE 0B 01 02 w:163 01 10 07 01 00 00 00", "163.1 at 257,258,1 quality 7 temporary; ",
        /* 13 bytes here are a container, and 14 a body. */
        "FE 0D 03 04 w:161 02 w:1 0D 05 00 21 00 00 " KEY "01",
        "161.2 at 259,260,18 quality 5; " HELD_KEY_TEXT,
        "FE 0E 03 04 w:414 02 w:0 00 01 w:300 21 00 00", "414.2 at 259,260,18 quality 1 npc 300; ",
        "FE 0F 03 04 w:275 02 w:1 64 w:0 21 w:0 w:0", "275.2 at 259,260,18; ",
        "FE 13 03 04 w:166 02 FF*5 21 FF*8", "166.2 at 259,260,18; ");
    /* clang-format on */
}
END_TEST

START_TEST(follows_contents_by_length_and_class)
{
    /* clang-format off */
    EXPECT_STREAMS(
        FULL_CHEST KEY FULL_CHEST KEY "01 " KEY "01 " KEY,
        CHEST_TEXT HELD_KEY_TEXT ">161.0 at 3,4,0; >" HELD_KEY_TEXT HELD_KEY_TEXT KEY_TEXT,
        FULL_CHEST KEY "00 " KEY, CHEST_TEXT HELD_KEY_TEXT KEY_TEXT,
        FULL_CHEST "01 " KEY, CHEST_TEXT KEY_TEXT,
        /* An empty one has no list. */
        "0C 03 04 w:161 w:0 00*6 " KEY, CHEST_TEXT KEY_TEXT,
        /* The length decides before the class does. */
        "0C 03 04 w:163 w:9 00*6 " KEY "01", "163.0 at 259,260,0; " HELD_KEY_TEXT,
        "0C 03 04 w:275 w:9 00*5 01 " KEY, "275.0 at 259,260,0; " KEY_TEXT,
        "0C 03 04 w:330 w:9 00*6 " KEY, "330.0 at 259,260,0; " KEY_TEXT,
        /* Exult ends the parts of a barge with a 1, and the DOS games do not. */
        "0C 03 04 w:961 w:9 00*6 " KEY "01 " KEY, "961.0 at 259,260,0; " KEY_TEXT KEY_TEXT,
        FULL_CHEST "06 01 02 w:163 57 00 02 w:11 " KEY "02 w:255 " KEY "01",
        CHEST_TEXT ">163.0 at 1,2,5 equipped; >163.0 at 1,2,0 slot 11 equipped; " HELD_KEY_TEXT);
    /* clang-format on */
}
END_TEST

START_TEST(passes_over_what_is_no_object)
{
    /* clang-format off */
    EXPECT_STREAMS(
        "", "",
        "00*256", "",
        "00*511 " KEY "00", KEY_TEXT,
        "01 03 06 06 06 FD 00 FE 00 FE 06 0C*6 " KEY, KEY_TEXT,
        "FF 01 w:2 06 06 FF 02 " KEY "00 FF 01 w:1 06", KEY_TEXT,
        KEY "FF 01 w:2 06 06 FF 03 w:4 'a' 00 w:1 FF 02 " KEY,
        "163.0 at 257,258,0 attached 14; " KEY_TEXT,
        FULL_CHEST KEY "FF 01 w:1 06 01 FF 01 w:2 06 06 FF 02",
        "161.0 at 259,260,0 attached 6; >163.0 at 1,2,0 attached 5; ");
    /* clang-format on */
}
END_TEST

START_TEST(knows_whose_body_it_is)
{
    /* clang-format off */
    EXPECT_STREAMS(
        "0C 03 04 w:414 w:0 0D 02 85 00 00 00", "414.0 at 259,260,0 quality 2 npc 261; ",
        "0C 03 04 w:414 w:0 0D 04 05 00 00 00", "414.0 at 259,260,0 quality 4; ",
        "0C 03 04 w:402 w:0 0D 00 05 00 00 00", "402.0 at 259,260,0; ",
        "0D 03 04 w:414 w:1 00 01 w:300 20 03 08 " KEY "01",
        "414.0 at 259,260,2 quality 1 hit points 3 npc 300 takeable; " HELD_KEY_TEXT,
        "0D 03 04 w:414 w:0 00 01 w:-1 00 00 00", "414.0 at 259,260,0 quality 1; ",
        "0D 03 04 w:414 w:0 00 00 w:7 00 00 00", "414.0 at 259,260,0; ");
    /* clang-format on */
    disk *own = u7_disk();
    u7_put_member(own, "identity", blob_of("'SILVER SEED'"));
    ud_map *map = map_with(own, blob_of("0C 03 04 w:402 w:0 0D 00 05 00 00 00"));
    REQUIRE(object_after(map, 0).npc == 5);
    ud_map_free(map);
}
END_TEST
/* NOLINTEND(bugprone-suspicious-missing-comma) */

START_TEST(knows_the_retail_eggs_without_tfa_dat)
{
    disk *own = u7_disk();
    disk_remove(own, U7_STATIC "tfa.dat");
    ud_map *map = map_with(own, blob_of("0C 03 04 w:776 w:9 00*6 " FULL_CHEST KEY "01"));
    SAME_TEXT(objects_text(map, (ud_object_filter){0}),
              "776.0 at 259,260,0; " CHEST_TEXT HELD_KEY_TEXT);
    ud_map_free(map);
}
END_TEST

START_TEST(keeps_the_stored_bytes)
{
    ud_map *map = map_with(u7_disk(), blob_of("FE 07 01 02 w:163 03 21 EE FF 04 w:2 'f' 00 FF 02"));
    ud_object object = object_after(map, 0);
    SAME_BYTES(((blob){object.stored, object.stored_size, 0}), blob_of("01 02 w:0x0CA3 21 EE"));
    REQUIRE(object.attached_size == 6);
    ck_assert_mem_eq(object.attached, blob_of("FF 04 w:2 'f' 00").data, 6);
    REQUIRE(object.source == UD_SOURCE_DYNAMIC && object.family == UD_U7_QUALITY);
    ud_map_free(map);
}
END_TEST

static ud_object object_from(const char *stream)
{
    ud_map *map = map_with(u7_disk(), blob_of(stream));
    const ud_object object = object_after(map, 0);
    ud_map_free(map);
    return object;
}

START_TEST(decodes_each_kind_of_egg)
{
    static const struct {
        int32_t trigger;
        int32_t data[3];
        ud_u7_egg egg;
    } cases[] = {
        {0x0000, {1, 2}, {.kind = 0}},
        {0x01D0, {0}, {.criterion = 5, .night_only = 1, .once = 1}},
        {0x4E80, {0}, {.night_only = 1, .hatched = 1, .distance = 19}},
        {0x8000, {0}, {.resets = 1}},
        {1,
         {0x0C8E, 0x8E10},
         {.kind = 1, .alignment = 2, .count = 35, .activity = 12, .shape = 528, .frame = 35}},
        {1, {0, 3, 1500}, {.kind = 1, .shape = 1500, .frame = 3}},
        {2, {0x0121}, {.kind = 2, .number = 33, .repeats = 1}},
        {3, {0x0290}, {.kind = 3, .number = 144}},
        {4, {0x0107}, {.kind = 4, .number = 7}},
        {5, {0x0109, 0x0645}, {.kind = 5, .quality = 9, .number = 0x645}},
        {6, {856, 0x0506}, {.kind = 6, .shape = 856, .direction = 6, .duration = 5}},
        {7, {0x19FF, 0x0403, 2}, {.kind = 7, .quality = 255, .x = 259, .y = 516, .z = 2}},
        {8, {0x0F02}, {.kind = 8, .number = 2, .duration = 15}},
        {9, {0x0104}, {.kind = 9, .quality = 4}},
        {10, {0x0106}, {.kind = 10, .number = 6}},
        {11, {0x8F02, 0xFFFE, 9}, {.kind = 11, .number = 2, .x = 3070, .y = 3071, .z = 9}},
        {15, {1, 2}, {.kind = 15}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_u7_egg wanted = cases[i].egg;
        wanted.struct_size = sizeof wanted;
        wanted.chance = 100;
        wanted.data1 = cases[i].data[0];
        wanted.data2 = cases[i].data[1];
        wanted.data3 = cases[i].data[2];
        /* In the short form, the last word is two ends of chunks. */
        const ud_object object = object_from(put_text(
            &(blob){0}, "%s 03 04 w:275 w:%d 64 w:%d 30 w:%d w:%d", wanted.data3 ? "0E" : "0C",
            cases[i].trigger, wanted.data1, wanted.data2, wanted.data3));
        ud_u7_egg got = {.struct_size = sizeof got};
        OK(ud_u7_get_egg(&object, &got));
        ck_assert_mem_eq(&got, &wanted, sizeof got);
        REQUIRE(object.z == 3 && object.flags == 0 && object.quality == 0);
    }
}
END_TEST

START_TEST(decodes_barges_spellbooks_and_stones)
{
    ud_u7_barge barge = {.struct_size = sizeof barge};
    ud_u7_spellbook book = {.struct_size = sizeof book};
    ud_u7_virtue_stone stone = {.struct_size = sizeof stone};
    ud_object object = object_from("0C 03 04 w:961 08 14 0D 0E 00 10 00 00");
    OK(ud_u7_get_barge(&object, &barge));
    REQUIRE(barge.size_x == 8 && barge.size_y == 20 && barge.facing == 6 && barge.moving == 1);
    FAILS(ud_u7_get_virtue_stone(&object, &stone), UD_ERROR_FORMAT, "shape 961");

    object = object_from("12 03 04 w:166 01 02 03 04 05 20 06 07 08 09 EE EE EE 2A");
    OK(ud_u7_get_spellbook(&object, &book));
    ck_assert_mem_eq(book.circles, blob_of("01 02 03 04 05 06 07 08 09 00 00 00").data, 12);
    REQUIRE(book.bookmark == 42 && object.z == 2);

    object = object_from("0C 03 04 w:330 05 06 19 07 00 10 02 00");
    OK(ud_u7_get_virtue_stone(&object, &stone));
    REQUIRE(stone.x == 261 && stone.y == 518 && stone.z == 7 && stone.map == 2 && object.z == 1);

    object = object_from("06 03 04 w:166 00 00");
    FAILS(ud_u7_get_spellbook(&object, &book), UD_ERROR_FORMAT, "is no Ultima VII spellbook");
}
END_TEST

START_TEST(fails_a_region_wherever_an_entry_or_container_is_cut)
{
    const blob whole =
        blob_of(FULL_CHEST "02 w:1 FE 07 01 02 w:163 00 00 00 FF 01 w:2 06 06 FF 02 01");
    disk *own = u7_disk();
    u7_put_member(own, "u7ireg0e", blob_of(KEY));
    for (size_t size = 1; size < whole.size; size++) {
        ud_map *map = map_with(own, cut(whole, size));
        const char *text = objects_text(map, (ud_object_filter){0});
        REQUIRE(strstr(text, "!u7/static/initgame.dat") == text && strstr(text, "u7ireg0d: "));
        SAME_TEXT(strchr(text, ';'), "; 163.0 at 513,258,0; ");
        ud_map_free(map);
    }
}
END_TEST

START_TEST(keeps_to_the_limit_on_nesting)
{
    blob stream = {0};
    for (int depth = 0; depth <= 65; depth++) {
        put(&stream, FULL_CHEST);
    }
    put(&stream, "01*66");
    ud_map *map = map_with(u7_disk(), stream);
    REQUIRE(strstr(objects_text(map, (ud_object_filter){0}),
                   "u7ireg0d: containers nest deeper than the limit of 64; "));
    ud_map_free(map);
}
END_TEST

START_TEST(takes_a_zip_for_initgame_dat)
{
    /* One stored member. Its CRC-32 is zlib's. */
    static const char entry[] = "w:10 w:0 w:0 d:0 d:0x10FEDC6A d:7 d:7 w:8 w:0";
    blob zip = blob_of("'PK' 03 04");
    put(&zip, entry);
    put(&zip, "'u7ireg0d' " KEY "'PK' 01 02 w:10");
    put(&zip, entry);
    put(&zip, "w:0 w:0 w:0 d:0 d:0 'u7ireg0d' 'PK' 05 06 w:0 w:0 w:1 w:1 d:54 d:45 w:0");
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "initgame.dat", zip);
    ud_map *map = u7_open_map(own);
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), KEY_TEXT);
    ud_map_free(map);
}
END_TEST

RUN_TESTS(gives_the_value_the_meaning_of_its_class, reads_high_lifts_and_wide_shapes,
          follows_contents_by_length_and_class, passes_over_what_is_no_object,
          knows_whose_body_it_is, knows_the_retail_eggs_without_tfa_dat, keeps_the_stored_bytes,
          decodes_each_kind_of_egg, decodes_barges_spellbooks_and_stones,
          fails_a_region_wherever_an_entry_or_container_is_cut, keeps_to_the_limit_on_nesting,
          takes_a_zip_for_initgame_dat)
