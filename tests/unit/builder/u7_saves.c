/* Ultima VII's NPCs, and how its saves are packed. */
#include "building.h"

#define IDENTITY                                                                                   \
    {                                                                                              \
        "identity", blob_of("'ULTIMA7' 0D 0A")                                                     \
    }

static editor edit_save(blob save, uint32_t flags)
{
    disk *files = u7_disk();
    disk_put(files, "save", save);
    return edit(u7_open_game(files), "save", flags);
}

static blob repeated(blob part, size_t count)
{
    blob all = {0};
    while (count--) {
        put_blob(&all, part);
    }
    return all;
}

static const ud_npc ada = {.struct_size = sizeof ada,
                           .id = 1,
                           .name = "Ad\xC3\xA9",
                           .flags = UD_NPC_FEMALE,
                           .shape = U7_AVATAR,
                           .frame = 16,
                           .x = 0x212,
                           .y = 0x134,
                           .z = 5,
                           .facing = 4,
                           .strength = 17,
                           .dexterity = 18,
                           .intelligence = 19,
                           .hit_points = -2,
                           .mana = 6,
                           .magic = 7,
                           .combat = 20,
                           .experience = 70000,
                           .training = 3,
                           .food = 24,
                           .alignment = 2,
                           .activity = 11};

START_TEST(a_new_npc_file_has_either_form)
{
    const blob nobody[] = {blob_of("00*117"), blob_of("@04 w:2 @75 FF 02")};
    const blob records[] = {
        JOINED(npc_record(
                   "12 34 w:0x42D1 w:8 0E 00 01 54 FE @0E w:72 w:0x14 11 12 13 14 0B 00 w:0x42D1 00"
                   " 07 06 @20 d:70000 03 @33 w:0x20 @5D 18",
                   "'Ad' 03"),
               blob_of("0C 00 00 w:161 w:1 00*3 06 00 00 06 00 00 w:162 06 05 01 06 00 00 w:164 06 "
                       "00 00")),
        JOINED(
            npc_record("12 34 w:0x42D1 w:3 0E 00 00 50 FE @0E w:1 w:0x10 11 12 13 14 0B 00 00 87 06"
                       " @20 d:70000 03 @33 w:0x220 @40 w:721 @5D 18",
                       "'Ad' 03"),
            blob_of("0C 00 00 w:161 w:1 00*6 0A 00 00 w:162 00 05 00*4 01 02 w:3 0A 00 00 w:164 "
                    "00*6 01 FF 02")),
    };
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        const editor own = edit_u7(u7_disk(), flags);
        ud_object carried = {.source = UD_SOURCE_NPC, .npc = 1, .shape = U7_CHEST};
        REFUSES(own.builder, try_add(own.builder, 0, carried), UD_ERROR_NOT_FOUND, "NPC 1");
        OK(ud_game_builder_set_npc(own.builder, &ada));
        const uint64_t chest = add(own.builder, 0, carried);
        add(own.builder, 0,
            (ud_object){.source = UD_SOURCE_NPC,
                        .npc = 1,
                        .shape = U7_COIN,
                        .quantity = 5,
                        .parent = chest});
        carried = (ud_object){.source = UD_SOURCE_NPC,
                              .npc = 1,
                              .shape = U7_SWORD,
                              .flags = UD_OBJECT_EQUIPPED,
                              .slot = 18};
        CANNOT_HOLD(own.builder, try_add(own.builder, 0, carried), "the slot is 18");
        carried.slot = UD_U7_SLOT_WEAPON_HAND;
        add(own.builder, 0, carried);
        ud_npc again = ada;
        again.name = NULL;
        OK(ud_game_builder_set_npc(own.builder, &again));
        SAME_BYTES(built_member(own.builder, "npc.dat"),
                   JOINED(blob_of("w:256 w:100"), nobody[flags], records[flags],
                          repeated(nobody[flags], 354)));
        finish(own);
    }
}
END_TEST

START_TEST(a_carried_body_is_not_that_of_its_carrier)
{
    const editor own = edit_u7(u7_disk(), UD_BUILD_EXTENDED);
    OK(ud_game_builder_set_npc(own.builder, WITH(ud_npc, .id = 400, .shape = 2000, .map = 3)));
    add(own.builder, 0,
        with_stored(
            (ud_object){.source = UD_SOURCE_NPC, .npc = 400, .shape = U7_BODY, .quality = 1},
            "00*8 w:9 00*3"));
    SAME_BYTES(built_member(own.builder, "npc.dat"),
               JOINED(blob_of("w:256 w:145"), repeated(blob_of("@04 w:2 @75 FF 02"), 400),
                      npc_record("00 00 w:976 w:3 00 03 @0E w:1 @19 80 @33 w:0x20 @40 w:2000", ""),
                      blob_of("0D 00 00 w:414 w:0 00 01 w:9 00*3 01 FF 02")));
    finish(own);
}
END_TEST

START_TEST(what_a_record_cannot_hold_is_refused_by_name)
{
    /* The words for the DOS form and for Exult's; NULL if that one can hold it. */
    static const struct {
        ud_npc npc;
        const char *words[2];
    } cases[] = {
        {{.shape = 0}, {"NPC 0: the shape is 0", "the shape is 0"}},
        {{.shape = 1024}, {"the shape is 1024"}},
        {{.shape = 1, .id = 356}, {"its number is 356"}},
        {{.shape = 1, .id = 2048}, {"its number is 2048", "its number is 2048"}},
        {{.shape = 1, .frame = 64}, {"the frame is 64", "the frame is 64"}},
        {{.shape = 1, .map = 1}, {"the map is 1"}},
        {{.shape = 1, .map = 256}, {"the map is 256", "the map is 256"}},
        {{.shape = 1, .x = 3072}, {"x is 3072", "x is 3072"}},
        {{.shape = 1, .y = -1}, {"y is -1", "y is -1"}},
        {{.shape = 1, .z = 16}, {"z is 16", "z is 16"}},
        {{.shape = 1, .facing = 8}, {"facing is 8", "facing is 8"}},
        {{.shape = 1, .facing = 3}, {NULL, "takes it from the frame"}},
        {{.shape = 1, .strength = 64}, {NULL, "strength is 64"}},
        {{.shape = 1, .hit_points = 128}, {"hit_points is 128", "hit_points is 128"}},
        {{.shape = 1, .name = "sixteen letters!"}, {NULL}},
        {{.shape = 1, .name = "seventeen letters"}, {"at most 16", "at most 16"}},
        {{.shape = 1, .name = "\xE2\x82\xAC"}, {"own letters", "own letters"}},
    };
    disk *files = u7_disk();
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        const editor own = edit_u7(files, i % 2);
        const char *words = cases[i / 2].words[i % 2];
        ud_npc npc = cases[i / 2].npc;
        npc.struct_size = sizeof npc;
        if (words) {
            CANNOT_HOLD(own.builder, ud_game_builder_set_npc(own.builder, &npc), words);
        } else {
            OK(ud_game_builder_set_npc(own.builder, &npc));
        }
        finish(own);
    }
}
END_TEST

static blob npc_file(const char *start, const char *name)
{
    return JOINED(blob_of("w:2 w:0"),
                  npc_record("01 02 w:721 w:8 00 EE 00 04 @0E w:64", "'Avatar' 00 'junk'"),
                  blob_of("06 00 00 w:163 06 01 00"), npc_record(start, name));
}

START_TEST(a_change_to_a_new_game_touches_only_its_fields)
{
    disk *files = u7_disk();
    u7_put_member(
        files, "npc.dat",
        npc_file("01 02 w:721 w:0 00 EE 01 34 09 EE*3 w:72 w:0xFFE7 05 EE*82", "'Old' 00 'junk'"));
    const editor own = edit_u7(files, 0);
    ud_npc avatar = original_npc(own, 0);
    ud_npc npc = original_npc(own, 1);
    OK(ud_game_builder_set_npc(own.builder, &avatar));
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_save(own.builder), disk_get(files, U7_STATIC "initgame.dat"));

    npc.x = 3071;
    npc.z = 6;
    npc.frame = 1;
    npc.facing = 2;
    npc.alignment = 1;
    npc.strength = 200;
    npc.name = "New";
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_member(own.builder, "npc.dat"),
               npc_file("FF 02 w:0x6D1 w:0 0B EE 01 64 09 EE*3 w:72 w:0xFFEA C8 EE*5 w:0x6D1 EE*75",
                        "'New'"));
    /* The game would take the Avatar's inventory for the next record. */
    avatar.shape = 0;
    CANNOT_HOLD(own.builder, ud_game_builder_set_npc(own.builder, &avatar), "the shape is 0");
    npc.id = 2;
    REFUSES(own.builder, ud_game_builder_set_npc(own.builder, &npc), UD_ERROR_NOT_FOUND,
            "no such NPC");
    REFUSES(
        own.builder,
        try_add(own.builder, 0, (ud_object){.source = UD_SOURCE_NPC, .npc = 1, .shape = U7_KEY}),
        UD_ERROR_NOT_FOUND, "not made by this builder");
    finish(own);
}
END_TEST

START_TEST(serpent_isle_keeps_flags_beside_the_statistics)
{
    disk *files = u7_disk();
    u7_put_member(files, "identity", blob_of("'SERPENT ISLE' 0D 0A"));
    u7_put_member(files, "npc.dat", npc_file("00 00 w:721 @0E w:72 w:0 E1 01 E1 C1 @1B E1 E7", ""));
    const editor own = edit_u7(files, 0);
    ud_npc npc = original_npc(own, 1);
    npc.strength = npc.intelligence = npc.combat = npc.magic = 30;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_member(own.builder, "npc.dat"),
               npc_file("00 00 w:721 @0E w:72 w:0 FE 01 FE DE @1B FE E7", ""));
    npc.mana = 1;
    CANNOT_HOLD(own.builder, ud_game_builder_set_npc(own.builder, &npc), "mana is 1");
    npc.strength = 32;
    CANNOT_HOLD(own.builder, ud_game_builder_set_npc(own.builder, &npc), "strength is 32");
    finish(own);
}
END_TEST

/* The Avatar has the name of a script in the middle of its record. */
static blob exult_save(const char *avatar, const char *food, const char *monster)
{
    const blob people =
        JOINED(blob_of("w:1 w:0"), blob_of(avatar), blob_of("04 'Main' 00*15"), blob_of(food),
               blob_of("00*7 'Avatar' 00*10 06 00 00 w:163 00 01 01 FF 01 w:1 55 FF 02"));
    const blob rat = npc_record("00 00 w:167 @0E w:1 @19 80", "");
    return flex_save(
        "Title", MEMBERS(IDENTITY, {"npc.dat", people},
                         {"monsnpcs.dat", JOINED(blob_of("w:2"), rat, npc_record(monster, ""))}));
}

START_TEST(exults_records_are_changed_around_what_it_inserts)
{
    const editor own = edit_save(exult_save("00 00 w:721 w:11 00 00 w:0x0123 @0E w:1 @19 80 @4E",
                                            "05", "00 00 w:167 @0E w:1 w:0 C0 @19 80"),
                                 0);
    ud_npc avatar = original_npc(own, 0);
    ud_npc monster = original_npc(own, 2);
    avatar.shape = 1030;
    avatar.map = 2;
    avatar.z = 7;
    avatar.food = 30;
    monster.y = 300;
    monster.strength = 63;
    OK(ud_game_builder_set_npc(own.builder, &avatar));
    OK(ud_game_builder_set_npc(own.builder, &monster));
    SAME_BYTES(built_save(own.builder),
               exult_save("00 00 w:6 w:11 00 02 w:0x7123 @0E w:1 @19 80 @40 w:1030 @4E", "1E",
                          "00 2C w:167 w:0 0C @0E w:1 w:0 FF @19 80"));
    finish(own);
}
END_TEST

/*
 * Regions 0, 1, 12 and 13 are in memory. The Avatar has the cells at 56 and 64, NPC 1 those at 72
 * and 80, and a key that at 88.
 */
static const member *dos_members(member *members, const char *cells, const char *heads,
                                 const char *strength)
{
    members[0] = (member){"U7NBUF.DAT", JOINED(blob_of("w:0 w:56 @69 w:0 w:72 w:0"),
                                               blob_of(strength), blob_of("00*45816"))};
    members[1] = (member){"U7IBUF.DAT", JOINED(blob_of("00*56"), blob_of(cells))};
    members[2] = (member){"ITEMNODE.DAT",
                          JOINED(patched(blob_of("@806"), 6, heads), blob_of("00 01 0C 0D 00"))};
    members[3] = (member){"U7IREG02", blob_of("00*256")};
    members[4] = (member){0};
    return members;
}

static blob dos_save(const char *cells, const char *heads, const char *strength)
{
    member members[5];
    return flex_save("Title", dos_members(members, cells, heads, strength));
}

#define AVATAR_CELLS "01 01 w:721 w:64  00*8 "
#define KEY_CELL "w:0 03 03 w:163 00 00"
#define DOS_CELLS "w:72 " AVATAR_CELLS "w:88 02 02 w:721 w:80  w:0 00 00 01 00 09 00 " KEY_CELL

START_TEST(a_move_in_a_dos_save_changes_the_lists_of_chunks)
{
    const blob old = dos_save(DOS_CELLS, "w:56", "05");
    const editor own = edit_save(old, 0);
    ud_npc npc = original_npc(own, 1);
    npc.x = 0x112;
    npc.z = 3;
    npc.strength = 6;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_save(own.builder),
               dos_save("w:88 " AVATAR_CELLS
                        "w:0 12 02 w:721 w:80  w:0 01 00 01 31 09 00 " KEY_CELL,
                        "w:56 @202 w:72", "06"));
    npc.x = 5;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_save(own.builder),
               dos_save("w:88 " AVATAR_CELLS
                        "w:56 05 02 w:721 w:80  w:0 00 00 01 30 09 00 " KEY_CELL,
                        "w:72", "06"));
    npc.x = 0x212;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_save(own.builder),
               dos_save("w:88 " AVATAR_CELLS
                        "w:0 12 02 w:721 w:80  w:0 02 00 01 34 09 00 " KEY_CELL,
                        "w:56", "06"));
    npc = original_npc(own, 1);
    OK(ud_game_builder_set_npc(own.builder, &npc));
    SAME_BYTES(built_save(own.builder), old);
    finish(own);
}
END_TEST

START_TEST(a_dos_save_stays_one_that_the_dos_games_load)
{
    const editor own = edit_save(dos_save(DOS_CELLS, "w:56", "05"), UD_BUILD_EXTENDED);
    ud_game_builder *to = own.builder;
    ud_npc avatar = original_npc(own, 0);
    avatar.x = 512;
    REFUSES(to, ud_game_builder_set_npc(to, &avatar), UD_ERROR_UNSUPPORTED, "must stay");
    REFUSES(to, try_add(to, 0, (ud_object){.shape = U7_KEY, .y = 256}), UD_ERROR_UNSUPPORTED,
            "region 0c");
    REFUSES(to, ud_game_builder_clear_map(to, 0), UD_ERROR_UNSUPPORTED, "region 00");
    CANNOT_HOLD(to, try_add(to, 0, (ud_object){.shape = U7_KEY, .x = 512, .z = 16}), "z is 16");
    CANNOT_HOLD(to, try_add(to, 1, (ud_object){.shape = U7_KEY, .x = 512}), "the map is 1");
    add(to, 0, (ud_object){.shape = U7_KEY, .x = 768});
    SAME_BYTES(record_in(built_save(to), 4),
               named("U7IREG03", blob_of("06 00 00 w:163 00 00 00*256")));
    finish(own);
}
END_TEST

START_TEST(lists_that_loop_are_damage)
{
    const editor own =
        edit_save(dos_save("w:56 " AVATAR_CELLS "w:0 02 02 w:721 w:80 00*8", "w:56", "05"), 0);
    ud_npc npc = original_npc(own, 1);
    npc.x++;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    FAILS(try_write(own.builder), UD_ERROR_DAMAGED, "ITEMNODE.DAT: the lists loop");
    finish(own);
}
END_TEST

#define KEY "0A 00 00 w:163 00*6 00*512"
#define OTHER "'not read'"

/* Puts a key on maps 0, 1 and 2, of which the last is new, and adds two members. Frees the editor.
 */
static blob with_keys(editor own)
{
    for (uint32_t map = 0; map < 3; map++) {
        add(own.builder, map, (ud_object){.shape = U7_KEY});
    }
    OK(ud_game_builder_set_member(own.builder, "saveinfo.dat", "i", 1));
    OK(ud_game_builder_set_member(own.builder, "keyring.dat", "k", 1));
    const blob save = built_save(own.builder);
    finish(own);
    return save;
}

START_TEST(an_uncompressed_save_has_a_flex_for_each_further_map)
{
    const member other = {"u7ireg05", blob_of(OTHER)};
    const member key = {"u7ireg00", blob_of(KEY)};
    const member window = {"gamewin.dat", blob_of("01")};
    const blob old =
        flex_save("Title", MEMBERS(IDENTITY, window, {"map01", flex_save("", MEMBERS(other))}));
    SAME_BYTES(with_keys(edit_save(old, 0)),
               flex_save("Title",
                         MEMBERS(IDENTITY, window, {"map01", flex_save("", MEMBERS(other, key))},
                                 {"saveinfo.dat", blob_of("'i'")}, {"keyring.dat", blob_of("'k'")},
                                 key, {"map02", flex_save("", MEMBERS(key))})));
}
END_TEST

START_TEST(a_zip_has_folders_or_at_level_2_runs)
{
    const member other = {"u7ireg05", blob_of(OTHER)};
    const member key = {"u7ireg00", blob_of(KEY)};
    blob save = with_keys(
        edit_save(zip_save("Title", MEMBERS(IDENTITY, {"map01/u7ireg05", other.content})), 0));
    SAME_BYTES(cut(save, 0x54), blob_of("'Title' @50 'PK' 03 04"));
    SAME_TEXT(
        take_names(opened(save)),
        "identity map01/u7ireg05 saveinfo.dat keyring.dat u7ireg00 map01/u7ireg00 map02/u7ireg00 ");
    SAME_BYTES(take_entry(opened(save), "map02/u7ireg00"), key.content);

    const blob bundle = bundle_of(MEMBERS(other));
    save = with_keys(
        edit_save(zip_save("Title", MEMBERS(IDENTITY, {"GAMEDAT", bundle}, {"map01", bundle})), 0));
    SAME_TEXT(take_names(opened(save)), "identity GAMEDAT map01 saveinfo.dat map02 ");
    SAME_BYTES(take_entry(opened(save), "GAMEDAT"),
               bundle_of(MEMBERS(other, {"keyring.dat", blob_of("'k'")}, key)));
    SAME_BYTES(take_entry(opened(save), "map01"), bundle_of(MEMBERS(other, key)));
    SAME_BYTES(take_entry(opened(save), "map02"), blob_of("'u7ireg00' @0C d:523 " KEY " 00*12"));
}
END_TEST

START_TEST(a_folder_is_packed_for_the_engine_that_wrote_it)
{
    disk *files = u7_disk();
    put_folder(
        files, "exult",
        MEMBERS({"GAMEWIN.DAT", blob_of("01")}, IDENTITY, {"map01/u7ireg05", blob_of(OTHER)}));
    blob save = with_keys(edit(u7_open_game(files), "exult", 0));
    SAME_BYTES(cut(save, 4), blob_of("'PK' 03 04"));
    SAME_TEXT(take_names(opened(save)), "gamewin.dat identity map01/u7ireg05 saveinfo.dat "
                                        "keyring.dat u7ireg00 map01/u7ireg00 map02/u7ireg00 ");
    SAME_BYTES(take_entry(opened(save), "map01/u7ireg05"), blob_of(OTHER));

    member members[5];
    put_folder(files, "dos", dos_members(members, DOS_CELLS, "w:56", "05"));
    disk_put(files, "dos/party", blob_of("00"));
    const editor own = edit(u7_open_game(files), "dos", 0);
    save = built_save(own.builder);
    SAME_BYTES(slice(save, 0x50, 16), blob_of("00 1A FF FF d:300 d:0xCC d:300"));
    SAME_TEXT(take_names(opened(save)), "ITEMNODE.DAT PARTY U7IBUF.DAT U7IREG02 U7NBUF.DAT ");
    finish(own);
}
END_TEST

START_TEST(a_new_game_has_what_the_engines_need_to_start)
{
    ud_game_builder *builder = empty_builder(UD_GAME_SERPENT_ISLE, 0);
    const blob save = built_save(builder);
    SAME_BYTES(record_in(save, 0), named("identity", blob_of("'SERPENT ISLE' 0D 0A")));
    SAME_BYTES(record_in(save, 1), named("flaginit", blob_of("00*1024")));
    SAME_BYTES(take_entry(opened(save), "npc.dat"), blob_of("w:256 w:100 00*41652"));
    SAME_BYTES(take_entry(opened(save), "u7ireg8f"), blob_of("00*256"));
    OK(ud_game_builder_set_member(builder, "thirteen.long", NULL, 0));
    FAILS(try_write(builder), UD_ERROR_RANGE, "thirteen.long");
    ud_game_builder_free(builder);
}
END_TEST

RUN_TESTS(a_new_npc_file_has_either_form, a_carried_body_is_not_that_of_its_carrier,
          what_a_record_cannot_hold_is_refused_by_name,
          a_change_to_a_new_game_touches_only_its_fields,
          serpent_isle_keeps_flags_beside_the_statistics,
          exults_records_are_changed_around_what_it_inserts,
          a_move_in_a_dos_save_changes_the_lists_of_chunks,
          a_dos_save_stays_one_that_the_dos_games_load, lists_that_loop_are_damage,
          an_uncompressed_save_has_a_flex_for_each_further_map,
          a_zip_has_folders_or_at_level_2_runs, a_folder_is_packed_for_the_engine_that_wrote_it,
          a_new_game_has_what_the_engines_need_to_start)
