/* Exult's saves, however they are packed. */
#include "heap.h"
#include "saves.h"
#include "u7_install.h"
#include "views.h"

enum {
    FLEX_LEVEL,
    ZIP_LEVEL,
    BUNDLE_LEVEL,
    FOLDER,
    PACKINGS
};

static blob save_info(void)
{
    return blob_of("07 15 1F 05 w:2024 05 09 w:258 w:3 02 00 09 @40");
}

static blob people(void)
{
    const blob end = blob_of("FF 02");
    return JOINED(blob_of("d:3"), npc_record("10 20 w:721 w:2 00 0A @0E w:1", "'Avatar'"), end,
                  npc_record("01 02 w:721 w:2 @0E w:1 w:0x0800", "'Iolo'"), end,
                  npc_record("03 04 w:721 w:2 00 0A @0E w:1", "'Spark'"), end);
}

/* One game, in the file or folder "save". The Avatar is on map 10. */
static disk *disk_with(int packing)
{
    const member identity = {"identity", blob_of("'ULTIMA7' 0D 0A")};
    const member info = {"saveinfo.dat", save_info()};
    const member picture = {"scrnshot.shp",
                            U7_SHAPE(blob_of("w:1 w:0 w:0 w:0 w:4 w:0 w:0 05 06 w:0"))};
    const member npcs = {"npc.dat", people()};
    const member party = {"usecode.dat", blob_of("w:1 w:2 w:1 @14")};
    const member flags = {"flaginit", blob_of("01 00 01")};
    const member empty = {"monsnpcs.dat", {0}};
    const member home = {"u7ireg00", blob_of("0A 01 02 w:163 00 07 00*4 00 00")};
    const member away = {"u7ireg0d", blob_of("0A 03 04 w:162 10 08 00*4 00 00")};
    const member *loose = MEMBERS(picture, info, identity, npcs, party, flags, empty, home,
                                  {"map0a/u7ireg0d", away.content});
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "map0a/u7map", blob_of("@12000"));
    if (packing == FLEX_LEVEL) {
        disk_put(own, "save",
                 flex_save("Away", MEMBERS(picture, info, identity, npcs, party, flags, empty, home,
                                           {"map0a", flex_save("", MEMBERS(away))})));
    } else if (packing == ZIP_LEVEL) {
        disk_put(own, "save", zip_save("Away", loose));
    } else if (packing == BUNDLE_LEVEL) {
        const member gamedat = {"GAMEDAT", bundle_of(MEMBERS(npcs, party, flags, empty, home))};
        disk_put(own, "save",
                 zip_save("Away", MEMBERS(picture, info, identity, gamedat,
                                          {"map0a", bundle_of(MEMBERS(away))})));
    } else {
        put_folder(own, "save", loose);
        put_folder(own, "save",
                   MEMBERS({"U7IREG00.$$$", away.content}, {"other/u7ireg01", away.content},
                           {"map0a/u7ireg0d.$$$", home.content}));
    }
    return own;
}

static const char *map_text(const ud_game *game, const ud_save *save, uint32_t number)
{
    ud_map *map = NULL;
    OK(ud_map_open(game, save, number, &map));
    const char *text =
        objects_text(map, (ud_object_filter){.sources = UD_SOURCE_DYNAMIC | UD_SOURCE_NPC});
    ud_map_free(map);
    return text;
}

static void expect_members(const ud_save *save)
{
    ud_archive *members = NULL;
    ud_archive_info info = {.struct_size = sizeof info};
    OK(ud_save_open_members(save, &members));
    OK(ud_archive_get_info(members, &info));
    REQUIRE(info.format == UD_ARCHIVE_MEMBERS && info.entry_count == 9);
    static const char *const wanted[][2] = {{"MAP0A/U7IREG0D", "0A 03 04 w:162 10 08 00*6"},
                                            {"monsnpcs.dat", ""},
                                            {"flaginit", "01 00 01"}};
    for (size_t i = 0; i < COUNT(wanted); i++) {
        uint32_t index = 0;
        ud_file *file = NULL;
        OK(ud_archive_find(members, wanted[i][0], &index));
        OK(ud_archive_open_entry(members, index, &file));
        SAME_BYTES(blob_from_file(file), blob_of(wanted[i][1]));
        ud_file_free(file);
    }
    ud_archive_free(members);
}

START_TEST(gives_one_world_however_it_is_packed)
{
    for (int packing = 0; packing < PACKINGS; packing++) {
        disk *own = disk_with(packing);
        ud_game *game = u7_open_game(own);
        ud_save *save = NULL;
        ud_frame *screenshot = NULL;
        OK(try_save(own, game, "save", &save));
        /* The list of the party counts, and not Iolo's bit. */
        SAME_TEXT(summary_text(save),
                  put_text(&(blob){0},
                           "Exult save, kind 1; %savatar Avatar; saved 2024-05-31 21:07:09; "
                           "day 258, 9:05; at 10:16,32,0; party 0 2; flags 0 2 of 3; ",
                           packing == FOLDER ? "" : "title Away; "));
        SAME_TEXT(maps_text(game, save), "0 10 ");
        SAME_TEXT(map_text(game, save, 0), "721.0 at 1,2,0 npc 1; 163.0 at 1,2,0 quality 7; ");
        SAME_TEXT(map_text(game, save, UD_NONE),
                  "721.0 at 16,32,0 npc 0 in party; "
                  "721.0 at 3,4,0 npc 2 in party; 162.0 at 259,260,1 quantity 8; ");
        expect_members(save);
        OK(ud_save_open_screenshot(save, &screenshot));
        ud_save_free(save);
        ud_game_free(game);
        REQUIRE(ud_frame_pixel(screenshot, 0, 0) == 5 && ud_frame_pixel(screenshot, 1, 0) == 6);
        ud_frame_free(screenshot);
        REQUIRE(own->held == 0);
    }
}
END_TEST

static const char *summary_of(const member *members)
{
    ud_save *save = save_from_blob(disk_create(), NULL, zip_save("", members));
    const char *text = summary_text(save);
    ud_save_free(save);
    return text;
}

START_TEST(does_without_any_member)
{
    const member identity = {"identity", blob_of("'SILVER SEED' 1A")};
    const member info = {"saveinfo.dat", save_info()};
    SAME_TEXT(summary_of(MEMBERS(identity)), "Exult save, kind 2; ");
    SAME_TEXT(summary_of(MEMBERS(identity, {"keyring.dat", blob_of("00")})),
              "Exult save, kind 2; ");
    SAME_TEXT(summary_of(MEMBERS({"npc.dat", people()})),
              "Exult save, kind 3; avatar Avatar; at 10:16,32,0; party 0 1; ");
    SAME_TEXT(summary_of(MEMBERS(info)),
              "Exult save, kind 3; saved 2024-05-31 21:07:09; day 258, 9:05; ");
    SAME_TEXT(summary_of(MEMBERS({"saveinfo.dat", cut(info.content, 63)})), "Exult save, kind 3; ");
    SAME_TEXT(summary_of(MEMBERS({"saveinfo.dat", blob_of("@40")})),
              "Exult save, kind 3; day 0, 0:00; ");
    SAME_TEXT(
        summary_of(MEMBERS(identity, {"gamewin.dat", blob_of("w:1 w:2 w:300 w:23 w:59 @19")})),
        "Exult save, kind 2; day 300, 23:59; ");

    ud_save *save =
        save_from_blob(disk_create(), NULL, zip_save("", MEMBERS(identity, {"npc.dat", {0}})));
    ud_frame *screenshot = NULL;
    SAME_TEXT(npcs_text(save), "");
    FAILS(ud_save_open_screenshot(save, &screenshot), UD_ERROR_NOT_FOUND, "scrnshot.shp");
    ud_save_free(save);
}
END_TEST

START_TEST(keeps_the_order_of_the_party_and_passes_over_strangers)
{
    const member party = {"usecode.dat", blob_of("w:500 w:2 w:77 w:1 w:2 w:0 @12")};
    SAME_TEXT(strstr(summary_of(MEMBERS({"npc.dat", people()}, party)), "party"), "party 0 2 1; ");
}
END_TEST

START_TEST(takes_a_zip_where_a_flex_is_expected)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "initgame.dat",
             zip_save("", MEMBERS({"identity", blob_of("'FORGE'")}, {"npc.dat", people()},
                                  {"u7ireg00", blob_of("06 01 02 w:163 00 07")})));
    ud_game *game = u7_open_game(own);
    SAME_TEXT(map_text(game, NULL, 0), "721.0 at 1,2,0 npc 1 in party; 163.0 at 1,2,0 quality 7; ");
    ud_game_free(game);
}
END_TEST

START_TEST(reports_a_damaged_bundle_or_screenshot)
{
    disk *own = disk_create();
    ud_save *save = NULL;
    const blob bundle = bundle_of(MEMBERS({"flaginit", blob_of("01")}, {"npc.dat", people()}));
    static const size_t sizes[] = {20, 31, 40};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        disk_put(own, "save", zip_save("", MEMBERS({"GAMEDAT", cut(bundle, sizes[i])})));
        FAILS(try_save(own, NULL, "save", &save), UD_ERROR_DAMAGED,
              "member at byte 0x11 passes the end");
    }
    ud_frame *screenshot = NULL;
    save = save_from_blob(
        own, NULL, zip_save("", MEMBERS({"identity", {0}}, {"scrnshot.shp", blob_of("'text'")})));
    FAILS(ud_save_open_screenshot(save, &screenshot), UD_ERROR_FORMAT, "scrnshot.shp");
    ud_save_free(save);
    REQUIRE(own->held == 0);
}
END_TEST

START_TEST(stops_at_the_limit_on_inflated_size)
{
    disk *own = disk_create();
    ud_context_options options = disk_options(own);
    ud_context *context = NULL;
    options.max_inflated_size = 1000;
    OK(ud_context_create(&options, &context));
    const member big = {"npc.dat", blob_of("@3E9")};
    disk_put(own, "level1", zip_save("", MEMBERS(big)));
    disk_put(own, "level2", zip_save("", MEMBERS({"GAMEDAT", bundle_of(MEMBERS(big))})));
    put_folder(own, "folder", MEMBERS(big));
    static const char *const paths[] = {"level1", "level2", "folder"};
    for (size_t i = 0; i < COUNT(paths); i++) {
        ud_save *save = NULL;
        ud_save_info info = {.struct_size = sizeof info};
        ud_status status = ud_save_open(context, NULL, paths[i], &save);
        STEP(status, ud_save_get_info(save, &info));
        FAILS(status, UD_ERROR_LIMIT, "limit on inflated size");
        ud_save_free(save);
    }
    ud_context_free(context);
}
END_TEST

static ud_status sum_up(const ud_context *context)
{
    ud_save *save = NULL;
    ud_frame *screenshot = NULL;
    ud_save_info info = {.struct_size = sizeof info};
    ud_status status = ud_save_open(context, NULL, "save", &save);
    STEP(status, ud_save_get_info(save, &info));
    STEP(status, ud_save_open_screenshot(save, &screenshot));
    REQUIRE(status != UD_OK || (info.party_count == 2 && info.kind == UD_GAME_BLACK_GATE));
    ud_frame_free(screenshot);
    ud_save_free(save);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    for (int packing = 0; packing < PACKINGS; packing++) {
        disk *own = disk_with(packing);
        disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, sum_up);
        disk_fail_each(own, &own->reads, UD_ERROR_IO, sum_up);
    }
}
END_TEST

RUN_TESTS(gives_one_world_however_it_is_packed, does_without_any_member,
          keeps_the_order_of_the_party_and_passes_over_strangers,
          takes_a_zip_where_a_flex_is_expected, reports_a_damaged_bundle_or_screenshot,
          stops_at_the_limit_on_inflated_size, passes_on_failures_of_memory_and_disk)
