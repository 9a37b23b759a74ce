/* npc.dat in both forms, and monsnpcs.dat. */
#include "saves.h"
#include "u7_install.h"
#include "views.h"

#define DOS_NPC "01 02 w:721 @0E w:0x38 "
#define EXULT_NPC "01 02 w:721 w:2 @0E w:1 "

static ud_save *opened(const char *identity, blob npcs, blob monsters)
{
    disk *own = u7_disk();
    u7_put_member(own, "identity", blob_of(identity));
    u7_put_member(own, "npc.dat", npcs);
    if (monsters.size) {
        u7_put_member(own, "monsnpcs.dat", monsters);
    }
    ud_game *game = u7_open_game(own);
    ud_save *save = NULL;
    OK(ud_save_open_start(game, &save));
    ud_game_free(game);
    return save;
}

static ud_save *black_gate(blob npcs)
{
    return opened("'ULTIMA7'", npcs, (blob){0});
}

/* One of Exult's, with no scripts. */
static blob exult_record(const char *start, const char *name)
{
    return JOINED(npc_record(start, name), blob_of("FF 02"));
}

START_TEST(reads_the_dos_form_with_its_oddities)
{
    ud_save *save = black_gate(JOINED(
        blob_of("w:4 w:1"),
        /* Junk where Exult has the map, off the loaded regions, and junk after the name. */
        npc_record("10 20 w:0xC2D1 w:0x60 0D 77 00 34 00 @0E w:0x38 w:0x1F 1E 14 0F 0A 0B "
                   "@1B 09 08 @33 w:0x200 @40 w:999 @44 FF",
                   "'Avatar' 00 'junk'"),
        blob_of("0C 00 00 w:161 w:1 00*3 06 00 00 06 00 00 w:162 06 05 01 06 00 00 w:163 07 09 00"),
        /* Unused: it repeats the start of the one before, and has an old name. */
        npc_record("10 20 w:0xC2D1 w:0x60 0D 77 00 34 00 @12 1E", "'Ghost'"),
        /* No shape, so no inventory. */
        npc_record("00 00 w:0 w:0x70 @0E w:0x48", ""),
        npc_record(DOS_NPC, "'Fran' 07 'ois the 3rd'"),
        npc_record("03 04 w:167 w:0 00 00 00 04 FF @0E w:0x58 @33 w:0x200", "")));
    SAME_TEXT(summary_text(save), "new game, kind 1; avatar Avatar; day 0, 6:00; at 0:272,288,3; ");
    SAME_TEXT(npcs_text(save), "0 Avatar; 2 ; 3 François the 3rd; 4 ; ");
    SAME_TEXT(npc_text(save, 0),
              "0 Avatar: 721.48 at 0:272,288,3 facing 7 strength 30 dexterity 20 "
              "intelligence 15 mana 8 magic 9 combat 10 alignment 3 activity 11");
    SAME_TEXT(npc_text(save, 4), "4 : 167.0 at 0:3,4,0 hit_points -1");
    SAME_TEXT(carried_text(save, 0), "161; >162 quantity 5; 163 quality 9 worn; ");
    ud_npc npc = {.struct_size = sizeof npc};
    FAILS(ud_save_get_npc(save, 1, &npc), UD_ERROR_NOT_FOUND, "has no NPC 1");
    FAILS(ud_save_get_npc(save, 5, &npc), UD_ERROR_NOT_FOUND, "has no NPC 5");
    OK(ud_save_get_npc(save, 3, &npc));
    REQUIRE(npc.stored_size == 117 && memcmp(npc.stored + 101, "Fran", 4) == 0);
    ud_save_free(save);
}
END_TEST

START_TEST(reads_the_form_of_exult_with_its_oddities)
{
    ud_save *save = black_gate(JOINED(
        blob_of("w:2 w:1"),
        /* A script's name moves the rest up by 4. The full shape is past 1023. */
        blob_of("10 20 w:0x8004 w:0x1B 0D 02 w:0xF401 FB 00 @0E w:1 w:0x10 FE 14 EF C5 0B "
                "@19 9E 11 FF FF @20 d:1234 07 @40 w:1028 @4E 03 'Fun' @61 19 @69 'Avatar' @79"),
        blob_of("02 w:17 0C 00 00 w:161 w:1 00*6 FE 0B 00 00 w:162 00 00 05 00*4 01 "
                "02 w:255 0A 00 00 w:163 00 09 00*4 01"),
        blob_of("FF 01 w:2 AA BB FF 02"),
        /* Unused, yet with an inventory to pass over. */
        npc_record("01 02 w:721 w:3", "'Ghost'"), blob_of("06 00 00 w:163 00 00 01 FF 02"),
        /* From an old version: no scripts, and magic packed as in Serpent Isle. */
        npc_record("01 02 w:0x42D1 w:0 @0E w:1 @1B E9 E7", "'Old'")));
    SAME_TEXT(summary_text(save), "Exult save, kind 1; avatar Avatar; at 2:272,288,15; party 0; ");
    SAME_TEXT(npcs_text(save), "0 Avatar; 2 Old; ");
    SAME_TEXT(npc_text(save, 0),
              "0 Avatar: 1028.32 at 2:272,288,15 facing 6 strength 62 dexterity 20 "
              "intelligence 15 hit_points -5 mana 17 magic 30 combat 69 "
              "experience 1234 training 7 food 25 alignment 2 activity 11, in party");
    SAME_TEXT(npc_text(save, 2), "2 Old: 721.16 at 0:1,2,0 facing 4 magic 9");
    SAME_TEXT(carried_text(save, 0), "161 slot 17 worn; >162 quantity 5; 163 quality 9; ");
    SAME_TEXT(carried_text(save, 2), "");
    ud_npc npc = {.struct_size = sizeof npc};
    OK(ud_save_get_npc(save, 0, &npc));
    REQUIRE(npc.stored_size == 121 && memcmp(npc.stored + 79, "Fun", 3) == 0);
    ud_save_free(save);

    save =
        opened("'SERPENT ISLE'",
               JOINED(blob_of("d:1"), exult_record(EXULT_NPC "@12 FE @1B E9 E7", "")), (blob){0});
    SAME_TEXT(npc_text(save, 0), "0 : 721.0 at 0:1,2,0 strength 30 mana 7 magic 9, in party");
    ud_save_free(save);
}
END_TEST

START_TEST(finds_each_flag_in_both_forms)
{
    static const struct {
        size_t dos_at;
        const char *dos;
        size_t exult_at;
        const char *exult;
        const char *flag;
    } cases[] = {
        {16, "80", 16, "80", ", asleep"},   {17, "01", 17, "01", ", charmed"},
        {17, "02", 17, "02", ", cursed"},   {17, "08", 17, "08", ", in party"},
        {17, "08", 68, "40", ", in party"}, {17, "10", 17, "10", ", paralysed"},
        {17, "20", 17, "20", ", poisoned"}, {17, "40", 17, "40", ", protected"},
        {17, "80", 68, "10", ", dead"},     {11, "01", 68, "01", ", invisible"},
        {52, "00", 52, "02", ", female"},   {68, "51", 16, "47", ""},
    };
    const blob dos = npc_record(DOS_NPC "@34 02", "");
    const blob exult = exult_record(EXULT_NPC, "");
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob files[] = {
            JOINED(blob_of("d:2"), dos, patched(dos, cases[i].dos_at, cases[i].dos)),
            JOINED(blob_of("d:2"), exult, patched(exult, cases[i].exult_at, cases[i].exult))};
        for (size_t form = 0; form < COUNT(files); form++) {
            ud_save *save = black_gate(files[form]);
            SAME_TEXT(npc_text(save, 1),
                      put_text(&(blob){0}, "1 : 721.0 at 0:1,2,0%s", cases[i].flag));
            ud_save_free(save);
        }
    }
}
END_TEST

START_TEST(tells_the_form_although_the_first_slot_is_unused)
{
    ud_save *save = black_gate(
        JOINED(blob_of("d:2"), exult_record("@04 w:2", ""), exult_record(EXULT_NPC, "'Iolo'")));
    SAME_TEXT(summary_text(save), "Exult save, kind 1; ");
    SAME_TEXT(npcs_text(save), "1 Iolo; ");
    ud_save_free(save);
    save = black_gate(
        JOINED(blob_of("d:2"), npc_record("@04 w:0x48", ""), npc_record(DOS_NPC, "'Iolo'")));
    SAME_TEXT(summary_text(save), "new game, kind 1; day 0, 6:00; ");
    SAME_TEXT(npcs_text(save), "1 Iolo; ");
    ud_save_free(save);
}
END_TEST

START_TEST(numbers_monsters_after_the_npcs)
{
    const blob npcs = JOINED(blob_of("w:1 w:1"), exult_record(EXULT_NPC, "'Avatar'"),
                             exult_record("@04 w:2", ""));
    const blob rat = npc_record("05 06 w:167 w:3 @0E w:1", "'rat'");
    const blob rest = blob_of("06 00 00 w:162 00 02 FF 01 w:1 AA 01 FF 02");
    ud_save *save = opened("'ULTIMA7'", npcs, JOINED(blob_of("w:2"), rat, rest, rat, rest));
    SAME_TEXT(npcs_text(save), "0 Avatar; 2 rat; 3 rat; ");
    SAME_TEXT(npc_text(save, 3), "3 rat: 167.0 at 0:5,6,0, spawned");
    SAME_TEXT(carried_text(save, 3), "162 quantity 2; ");
    ud_object_iter *carried = NULL;
    ud_object coins = {.struct_size = sizeof coins};
    OK(ud_object_iter_create_carried(save, 3, &carried));
    OK(ud_object_iter_next(carried, &coins));
    REQUIRE(coins.attached_size == 5 && memcmp(coins.attached, "\xFF\x01\x01\x00\xAA", 5) == 0);
    ud_object_iter_free(carried);
    ud_save_free(save);

    ud_npc_iter *iter = NULL;
    save = opened("'ULTIMA7'", npcs, JOINED(blob_of("w:2"), rat, rest));
    FAILS(ud_npc_iter_create(save, &iter), UD_ERROR_DAMAGED,
          "monsnpcs.dat: NPC 3: its record at byte 0x86 passes the end");
    ud_save_free(save);
}
END_TEST

START_TEST(reports_a_file_that_is_cut_short_anywhere)
{
    const blob whole = JOINED(blob_of("d:1 01 02 w:721 w:0x0B @12 w:1 @52 02 'ab' @7C"),
                              blob_of("02 w:1 0C 00 00 w:161 w:1 00*6 06 00 00 w:163 00 00 01 01 "
                                      "FF 01 w:1 AA FF 02"));
    for (size_t size = 1; size <= whole.size; size++) {
        const blob bytes = flex_save("", MEMBERS({"npc.dat", cut(whole, size)}));
        ud_save *save = save_from_blob(disk_create(), NULL, bytes);
        ud_npc_iter *iter = NULL;
        if (size < whole.size) {
            FAILS(ud_npc_iter_create(save, &iter), UD_ERROR_DAMAGED, "npc.dat: NPC 0");
        } else {
            SAME_TEXT(carried_text(save, 0), "161 slot 1 worn; >163; ");
        }
        ud_save_free(save);
    }
}
END_TEST

START_TEST(draws_neither_the_dead_nor_invisible_strangers)
{
    disk *own = u7_disk();
    u7_put_member(own, "npc.dat",
                  JOINED(blob_of("d:5"), npc_record("05 05 w:721 @0E w:0x38", ""),
                         npc_record("06 06 w:721 @0E w:0x48 w:0x8000", ""),
                         npc_record("07 07 w:721 @0B 01 @0E w:0x58", ""),
                         npc_record("08 08 w:721 @0B 01 @0E w:0x68 w:0x0800", ""),
                         npc_record("09 09 w:721 w:0 FF @0E w:0x78", "")));
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, (ud_view_options){0});
    SAME_TEXT(view_list_text(view, (area){0, 0, 48, 48}), "721.0 at 47,47; ");
    SAME_TEXT(view_list_text(view, (area){48, 48, 48, 48}), "721.0 at 23,23; ");
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), "");
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

RUN_TESTS(reads_the_dos_form_with_its_oddities, reads_the_form_of_exult_with_its_oddities,
          finds_each_flag_in_both_forms, tells_the_form_although_the_first_slot_is_unused,
          numbers_monsters_after_the_npcs, reports_a_file_that_is_cut_short_anywhere,
          draws_neither_the_dead_nor_invisible_strangers)
