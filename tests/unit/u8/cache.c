/* ITEMCACH.DAT: the current map, and the cache as it is stored. */
#include "saves.h"
#include "u8_install.h"
#include "views.h"

/* Both files have something else on map 3, and on map 4. */
static disk *disk_with(blob cache)
{
    disk *own = u8_disk();
    const blob none = {0};
    const blob fixed = u8_items("70 70 0 4;");
    const blob loose = u8_items("80 80 0 7;");
    disk_put(own, U8_STATIC "fixed.dat", FLX(none, none, none, fixed, fixed));
    disk_put(own, U8_START,
             U8_SAVE(named("NONFIXED.DAT", FLX(none, none, none, loose, loose)),
                     named("ITEMCACH.DAT", cache)));
    u8_put_record(own, U8_STATIC "glob.flx", 1, blob_of("w:1 02 02 00 w:3 00"));
    return own;
}

static const char *listed(disk *own, uint32_t number, uint32_t sources)
{
    ud_map *map = u8_open_map(own, number);
    const char *text = objects_text(map, (ud_object_filter){.sources = sources});
    ud_map_free(map);
    REQUIRE(own->held == 0);
    return text;
}

static ud_save *start_of(disk *own)
{
    ud_game *game = u8_open_game(own);
    ud_save *save = NULL;
    OK(ud_save_open_start(game, &save));
    ud_game_free(game);
    return save;
}

START_TEST(takes_the_current_map_from_the_cache_and_others_from_the_files)
{
    /* Slot 301 is free and slot 302 is in no list. */
    disk *own = disk_with(u8_cache(3,
                                   "256 1 2 3 4 0 0 0 0 0 9215; 9215 4 5 6 7 0 0 300; "
                                   "300 32767 32767 0 6 0 0 12; 301 9 9 254 4; 302 9 9 0 4;",
                                   "0 0 256 77; 63 63 300 0;"));
    SAME_TEXT(listed(own, 3, UD_SOURCE_FIXED), "4.0 at 1,2,3; ");
    SAME_TEXT(listed(own, UD_NONE, UD_SOURCE_DYNAMIC),
              "7.0 at 4,5,6 quality 300; 6.0 at 32767,32767,0 quantity 12; ");
    SAME_TEXT(listed(own, 4, 0), "4.0 at 70,70,0; 7.0 at 80,80,0; ");
    SAME_TEXT(listed(disk_with(u8_cache(-1, "256 1 2 3 4;", "0 0 256;")), UD_NONE, 0),
              "4.0 at 70,70,0; 7.0 at 80,80,0; ");

    ud_game *game = u8_open_game(disk_with(u8_cache(200, "", "")));
    SAME_TEXT(maps_text(game, NULL), "3 4 200 ");
    ud_game_free(game);
}
END_TEST

START_TEST(follows_containers_by_their_slots)
{
    disk *own = disk_with(u8_cache(3,
                                   "256 10 20 0 5 0 0 400 0 0 257; 257 30 40 0 5; "
                                   "400 256 0x0201 0 5 0 8 500 0 0 401; 401 256 0 0 7 0 8 257; "
                                   "500 400 0 0 6 0 8 3;",
                                   "0 0 256;"));
    SAME_TEXT(listed(own, 3, 0), "5.0 at 10,20,0; >5.0 at 1,2,0; >>6.0 at 0,0,0 quantity 3; "
                                 ">7.0 at 0,0,0 quality 257; 5.0 at 30,40,0; ");
}
END_TEST

START_TEST(gives_nothing_twice)
{
    /* An NPC, an egg, its glob's item, and two items that have just one of that item's bits. */
    disk *own = disk_with(u8_cache(3,
                                   "1 50 50 0 1 0 0 400 1 3 256; 400 1 0 0 7 0 8; "
                                   "256 0 0 0 2 0 0 1 0 0 257; 257 5 5 0 3 0 0x2083 0 0 0 258; "
                                   "258 6 6 0 7 0 0x02 0 0 0 259; 259 7 7 0 7 0 0x80;",
                                   "0 0 1;"));
    SAME_TEXT(listed(own, 3, 2 * UD_SOURCE_NPC - 1),
              "1.0 at 50,50,0 npc 1 in party; >7.0 at 0,0,0; 2.0 at 0,0,0 quality 1; "
              "7.0 at 6,6,0 temporary; 7.0 at 7,7,0; 3.0 at 5,5,0 temporary; ");
}
END_TEST

START_TEST(puts_each_npc_on_the_map_that_it_names)
{
    disk *own = disk_with(u8_cache(3, "2 1 1 0 1 0 0 0 2 4; 3 2 2 0 1 0 0 0 3 3; 4 3 3 0 1;", ""));
    SAME_TEXT(listed(own, 3, UD_SOURCE_NPC), "1.0 at 2,2,0 npc 3; ");
    SAME_TEXT(listed(own, 4, UD_SOURCE_NPC), "1.0 at 1,1,0 npc 2; ");
    /* Map 0 means nowhere, also if fixed.dat has such a map. */
    u8_put_record(own, U8_STATIC "fixed.dat", 0, u8_items("1 1 0 4;"));
    SAME_TEXT(listed(own, 0, UD_SOURCE_NPC), "");
}
END_TEST

START_TEST(reports_lists_that_loop_or_dangle)
{
    static const char *const cases[][3] = {
        {"256 1 1 0 4 0 0 0 0 0 256;", "0 0 256;", "slot 256, which comes twice"},
        {"256 1 1 0 4 0 0 0 0 0 1; 1 1 1 0 1 0 0 0 0 0 256;", "0 0 1;",
         "slot 1, which comes twice"},
        {"256 1 1 0 4;", "0 0 256; 5 5 256;", "slot 256, which comes twice"},
        {"256 1 1 0 5 0 0 256;", "0 0 256;", "slot 256, which comes twice"},
        {"256 1 1 0 5 0 0 257; 257 256 0 0 7 0 8 0 0 0 257;", "0 0 256;", "257, which comes twice"},
        {"256 1 1 0 4 0 0 0 0 0 257;", "0 0 256;", "slot 257, which is free"},
        {"256 1 1 0 5 0 0 257;", "0 0 256;", "slot 257, which is free"},
        {"256 1 1 0 5 0 0 65535;", "0 0 256;", "slot 65535, which is past the last"},
        {"", "0 0 9216;", "slot 9216, which is past the last"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk *own = disk_with(u8_cache(3, cases[i][0], cases[i][1]));
        const char *text = listed(own, 3, 0);
        ck_assert_msg(text[0] == '!' && strstr(text, "ITEMCACH.DAT") && strstr(text, cases[i][2]),
                      "%s", text);
        SAME_TEXT(strchr(text, ';'), "; ");
        SAME_TEXT(listed(own, 4, 0), "4.0 at 70,70,0; 7.0 at 80,80,0; ");
    }
    blob rows = {0};
    for (int slot = 256; slot < 600; slot++) {
        put_text(&rows, "%d %d 0 0 5 0 8 %d;", slot, slot - 1, slot + 1);
    }
    REQUIRE(strstr(listed(disk_with(u8_cache(3, (const char *)rows.data, "0 0 256;")), 3, 0),
                   "nest deeper"));
}
END_TEST

START_TEST(gives_every_slot_and_field_as_stored)
{
    blob cache = u8_cache(3,
                          "0 1 2 3 4 5 6 7 8 9 10; 9215 65535 258 254 2047 255 0x8001 772 200 "
                          "100 9214;",
                          "1 2 300 7; 63 63 9215 65535;");
    const size_t lists = cache.size - 16410;
    cache = patched(cache, lists, "w:-1 w:20 w:24 w:-3 w:2");
    cache = patched(cache, lists + 16394, "w:11 w:12 w:13 w:14 w:15 w:16 w:17 w:40000");
    ud_save *save = start_of(disk_with(cache));

    const ud_u8_cache whole = {sizeof whole, -1, 20, 24, -3, 2, 11, 12, 13, 14, 15, 16, 17, 40000};
    ud_u8_cache got = {.struct_size = sizeof got};
    OK(ud_u8_get_cache(save, &got));
    REQUIRE(memcmp(&got, &whole, sizeof got) == 0);

    static ud_u8_slot slots[UD_U8_CACHE_SLOTS];
    const ud_u8_slot first = {sizeof first, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    const ud_u8_slot unused = {.struct_size = sizeof unused, .z = 254};
    const ud_u8_slot last = {sizeof last, 65535, 258, 254, 2047, 255, 0x8001, 772, 200, 100, 9214};
    OK(ud_u8_read_slots(save, 0, UD_U8_CACHE_SLOTS, slots, sizeof *slots));
    for (size_t i = 0; i < COUNT(slots); i++) {
        REQUIRE(memcmp(&slots[i], i == 0 ? &first : i == 9215 ? &last : &unused, sizeof last) == 0);
    }
    OK(ud_u8_read_slots(save, 9215, 1, slots, sizeof *slots));
    REQUIRE(memcmp(slots, &last, sizeof last) == 0);
    FAILS(ud_u8_read_slots(save, 9215, 2, slots, sizeof *slots), UD_ERROR_ARGUMENT, "");
    FAILS(ud_u8_read_slots(save, UD_NONE, 2, slots, sizeof *slots), UD_ERROR_ARGUMENT, "");

    static const uint32_t regions[][4] = {{1, 2, 300, 7}, {2, 1, 0, 0}, {63, 63, 9215, 65535}};
    uint32_t head = 0;
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT(regions); i++) {
        OK(ud_u8_get_region(save, regions[i][0], regions[i][1], &head, &count));
        REQUIRE(head == regions[i][2] && count == regions[i][3]);
    }
    FAILS(ud_u8_get_region(save, 0, 64, &head, &count), UD_ERROR_ARGUMENT, "");
    ud_save_free(save);
}
END_TEST

START_TEST(says_if_the_cache_is_missing_or_short)
{
    ud_u8_cache cache = {.struct_size = sizeof cache};
    ud_save *save = start_of(u8_disk());
    FAILS(ud_u8_get_cache(save, &cache), UD_ERROR_NOT_FOUND, "has no ITEMCACH.DAT");
    ud_save_free(save);
    const blob whole = u8_cache(3, "", "");
    const blob cases[] = {flx_with(whole, 0, blob_of("@23FFF")),
                          flx_with(whole, 1, blob_of("@4019")), flx_with(whole, 1, (blob){0}),
                          cut(whole, whole.size - 1)};
    for (size_t i = 0; i < COUNT(cases); i++) {
        save = start_of(disk_with(cases[i]));
        FAILS(ud_u8_get_cache(save, &cache), UD_ERROR_DAMAGED, "ITEMCACH.DAT");
        ud_save_free(save);
    }
}
END_TEST

RUN_TESTS(takes_the_current_map_from_the_cache_and_others_from_the_files,
          follows_containers_by_their_slots, gives_nothing_twice,
          puts_each_npc_on_the_map_that_it_names, reports_lists_that_loop_or_dangle,
          gives_every_slot_and_field_as_stored, says_if_the_cache_is_missing_or_short)
