/* U8SAVE.nnn, and the GAMEDAT folder of Ultima VIII. */
#include "saves.h"
#include "u8_install.h"
#include "views.h"

/* The Avatar has a chest with coins, and a key in hand. Slot 3 is free, and NPC 255 is nowhere. */
static blob cache(void)
{
    return u8_cache(3,
                    "1 14527 5887 8 1 185 0 256 1 3 400; 2 10 20 0 1 4 0x10 0 2 40; 3 1 1 254 1; "
                    "255 5 5 0 1; 256 1 0 7 5 0 0x208 300 0 0 257; 257 1 0 6 7 0 0x208 400; "
                    "300 256 0 0 6 0 8 25; 400 14500 5800 0 7;",
                    "28 11 1;");
}

static const char avatar_record[] = "0F 10 11 C8 06 w:258 02 @0B 21 @2D w:-3";

static blob player_save(void)
{
    return U8_SAVE(named("KERNEL.DAT", blob_of("'anything'")),
                   named("AVATAR.DAT", blob_of("@06 'Ren' 82 'e' 00 'junk' @4D")),
                   named("FLAG.DAT", blob_of("01 82 @3FF 80")), named("ITEMCACH.DAT", cache()),
                   named("NPCDATA.DAT", u8_npc_data(1, avatar_record)));
}

static ud_game *game_in(disk *own)
{
    u8_put_record(own, U8_USECODE, 1, patched(blob_of("@3427"), 13 * 1026 + 4, "'DEVON'"));
    return u8_open_game(own);
}

static void expect_player(const ud_save *save)
{
    SAME_TEXT(
        summary_text(save),
        "U8 save, kind 4; avatar Renée; at 3:14527,5887,8; party 1; flags 0 9 15 8191 of 8192; ");
    SAME_TEXT(npc_text(save, 1),
              "1 Renée: 1.697 at 3:14527,5887,8 facing 6 strength 15 dexterity 16 "
              "intelligence 17 hit_points 200 mana -3 alignment 33 activity 258, in party");
}

START_TEST(reads_a_save_and_its_folder_alike)
{
    disk *own = u8_disk();
    disk_put(own, "save", player_save());
    put_folder(own, "GAMEDAT",
               MEMBERS({"AVATAR.DAT", blob_of("@06 'Ren' 82 'e' @4D")},
                       {"flag.dat", blob_of("01 82 @3FF 80")}, {"ItemCach.dat", cache()},
                       {"NPCDATA.DAT", u8_npc_data(1, avatar_record)}));
    ud_game *game = game_in(own);
    for (int is_folder = 0; is_folder <= 1; is_folder++) {
        ud_save *save = NULL;
        ud_map *map = NULL;
        OK(try_save(own, game, is_folder ? "GAMEDAT" : "save", &save));
        expect_player(save);
        SAME_TEXT(npcs_text(save), "1 Renée; 2 DEVON; 255 ; ");
        SAME_TEXT(npc_text(save, 2), "2 DEVON: 1.4 at 40:10,20,0, invisible");
        SAME_TEXT(carried_text(save, 1),
                  "5 slot 7 worn; >6 quantity 25; 7 quality 400 slot 6 worn; ");
        OK(ud_map_open(game, save, UD_NONE, &map));
        SAME_TEXT(objects_text(map, (ud_object_filter){0}), "7.0 at 14500,5800,0; ");
        ud_map_free(map);
        ud_save_free(save);
    }
    ud_game_free(game);
    REQUIRE(own->held == 0);
}
END_TEST

START_TEST(lacks_only_names_and_families_without_the_game)
{
    disk *own = u8_disk();
    ud_save *save = save_from_blob(own, NULL, player_save());
    expect_player(save);
    SAME_TEXT(npcs_text(save), "1 Renée; 2 ; 255 ; ");
    SAME_TEXT(carried_text(save, 1), "5 slot 7 worn; >6 quality 25; 7 quality 400 slot 6 worn; ");

    ud_archive *members = NULL;
    OK(ud_save_open_members(save, &members));
    REQUIRE(strstr(archive_text(members), "0 KERNEL.DAT=anything; 1 AVATAR.DAT="));
    ud_archive_free(members);
    ud_game *game = u8_open_game(own);
    ud_map *map = NULL;
    FAILS(ud_map_open(game, save, 3, &map), UD_ERROR_ARGUMENT, "not opened with this game");
    ud_game_free(game);
    ud_save_free(save);
}
END_TEST

START_TEST(finds_each_status_flag)
{
    static const char *const cases[][2] = {
        {"w:0x0008", ", in combat"}, {"w:0x0010", ", dead"},     {"w:0x0400", ", immortal"},
        {"w:0x2000", ", paralysed"}, {"w:0x4000", ", poisoned"}, {"w:0x9BE7", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob records = u8_npc_data(255, put_text(&(blob){0}, "@2F %s", cases[i][0]));
        ud_save *save =
            save_from_blob(disk_create(), NULL,
                           U8_SAVE(named("ITEMCACH.DAT", cache()), named("NPCDATA.DAT", records)));
        ud_npc npc = {.struct_size = sizeof npc};
        SAME_TEXT(npc_text(save, 255), put_text(&(blob){0}, "255 : 1.0 at 0:5,5,0%s", cases[i][1]));
        OK(ud_save_get_npc(save, 255, &npc));
        REQUIRE(npc.stored_size == 49 &&
                memcmp(npc.stored, records.data + records.size - 49, 49) == 0);
        ud_save_free(save);
    }
}
END_TEST

START_TEST(does_without_any_member)
{
    disk *own = disk_create();
    ud_save *save = save_from_blob(own, NULL, u8_save_of(NULL, 0));
    SAME_TEXT(summary_text(save), "U8 save, kind 4; ");
    SAME_TEXT(npcs_text(save), "");
    ud_save_free(save);
    save = save_from_blob(own, NULL, U8_SAVE(named("ITEMCACH.DAT", cache())));
    SAME_TEXT(npc_text(save, 1), "1 : 1.185 at 3:14527,5887,8, in party");
    ud_save_free(save);
}
END_TEST

START_TEST(reports_damage)
{
    const struct {
        blob save;
        const char *words;
    } cases[] = {
        {U8_SAVE(named("ITEMCACH.DAT", cache()), named("NPCDATA.DAT", FLX(blob_of("@30FF")))),
         "NPCDATA.DAT: its 12543 bytes are too few"},
        {U8_SAVE(named("ITEMCACH.DAT",
                       u8_cache(3, "1 1 1 0 1 0 0 256; 256 1 0 0 7 0 8 0 0 0 256;", ""))),
         "slot 256, which comes twice"},
        {U8_SAVE(named("ITEMCACH.DAT", u8_cache(3, "1 1 1 0 1 0 0 256;", ""))),
         "slot 256, which is free"},
    };
    disk *own = u8_disk();
    ud_game *game = u8_open_game(own);
    ud_save *save = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_npc_iter *iter = NULL;
        save = save_from_blob(own, game, cases[i].save);
        FAILS(ud_npc_iter_create(save, &iter), UD_ERROR_DAMAGED, cases[i].words);
        ud_save_free(save);
    }
    disk_put(own, "save", cut(player_save(), 1000));
    FAILS(try_save(own, game, "save", &save), UD_ERROR_DAMAGED, "passes the end of the file");
    ud_game_free(game);
    REQUIRE(own->held == 0);
}
END_TEST

static const char *title_at(disk *own, const char *path)
{
    ud_save *save = NULL;
    ud_save_info info = {.struct_size = sizeof info};
    disk_put(own, path, u8_save_of(NULL, 0));
    OK(try_save(own, NULL, path, &save));
    OK(ud_save_get_info(save, &info));
    SAME_TEXT(info.path, path);
    const char *title = put_text(&(blob){0}, "%s", info.title);
    ud_save_free(save);
    return title;
}

START_TEST(takes_the_title_from_the_header_beside_it)
{
    static const char *const cases[][2] = {
        {"saves/U8SAVE.001", "Outside the café"},
        {"saves/u8save.002", "xxxxxxxxxxxxxxxxxxxxxxxxxx end"},
        {"saves/U8SAVE.003", ""},
        {"saves/U8SAVE.011", "Last"},
        {"saves/U8SAVE.999", ""},
        {"saves/U8SAVE.BAK", ""},
        {"saves/copy.001", ""},
        {"elsewhere/U8SAVE.001", ""},
    };
    disk *own = disk_create();
    const blob header = blob_of("'First' @68 'Outside ' 00 'junk' @82 'the' @9C 'caf' 82 "
                                "@D0 'x'*26 @11E 'end' @478 'Last' @4E0");
    disk_put(own, "saves/SGHEADER.DAT", header);
    for (size_t i = 0; i < COUNT(cases); i++) {
        SAME_TEXT(title_at(own, cases[i][0]), cases[i][1]);
    }
    disk_put(own, "sgheader.dat", header);
    SAME_TEXT(title_at(own, "U8SAVE.011"), "Last");
    disk_put(own, "sgheader.dat", (blob){0});
    SAME_TEXT(title_at(own, "U8SAVE.011"), "");
}
END_TEST

RUN_TESTS(reads_a_save_and_its_folder_alike, lacks_only_names_and_families_without_the_game,
          finds_each_status_flag, does_without_any_member, reports_damage,
          takes_the_title_from_the_header_beside_it)
