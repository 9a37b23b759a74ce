/* GAMEnn.U7 of both games. */
#include "heap.h"
#include "saves.h"
#include "u7_install.h"
#include "views.h"

enum {
    RECORD_SIZE = 105,
    WORN_AT = 37384
};

typedef struct dos_state {
    const char *identity;
    blob records;
    blob cells;
    blob party;
} dos_state;

/*
 * The Avatar (handle 0x38) has a chest with coins and a spellbook in it, a sword and an egg.
 * NPC 3 (0x48) has nothing. NPC 2 has been removed, and the cell at 0x58 is free.
 */
static dos_state black_gate(void)
{
    blob records = blob_of("w:0 w:0x38 w:0x080A 1E 14 C8 44 05 @0F 21 22 @14 d:70000 03 "
                           "@27 w:0x200 @51 18 @59 'Avatar' @69 "
                           "w:0 w:0 w:0x0800 @C2 'Gone' @D2 @13B "
                           "w:0 w:0x48 w:0x0800 0C @194 'Spark' @B368");
    /* The sword is listed for both hands. */
    records = patched(records, WORN_AT, "w:0x60 w:0x70 w:0x70");
    return (dos_state){"'FORGE' 0D 0A", records,
                       blob_of("@38 w:0 10 20 w:0x0AD1 w:0x40    w:0x60 0D 00 00 34 1C 00 "
                               "@48 w:0 01 02 w:721 w:0x50       w:0 8F 00 03 04 FF 00 "
                               "@58 w:0x58 w:0x38 w:163 06 63 "
                               "@60 w:0x70 w:0x38 w:161 w:0x68   w:0x78 00 07 00 07 00 00 "
                               "@70 w:0x98 w:0x38 w:164 07 09 "
                               "@78 w:0x80 w:0x60 w:162 06 99 "
                               "@80 w:0 w:0x60 w:166 w:0x88      01 02 03 04 05 06 w:0x90 "
                               "@90 07 08 09 0A 00 00 00 2A "
                               "@98 w:0 w:0x38 w:275 w:0xA0      w:0x0058 64 00 00 06 00 00 @D060"),
                       blob_of("w:0x38 w:0x48 w:0x58 @10 02 @BF")};
}

static blob packed(dos_state state, member more)
{
    return flex_save("In Trinsic",
                     MEMBERS({"U7NBUF.DAT", state.records}, {"U7IBUF.DAT", state.cells},
                             {"PARTY", state.party}, {"IDENTITY", blob_of(state.identity)}, more));
}

static ud_save *opened(dos_state state, member more)
{
    disk *own = u7_disk();
    u7_put_member(own, "identity", blob_of(state.identity));
    ud_game *game = u7_open_game(own);
    ud_save *save = save_from_blob(own, game, packed(state, more));
    ud_game_free(game);
    return save;
}

static const member nothing_more;

START_TEST(reads_the_people_of_the_black_gate)
{
    ud_save *save = opened(black_gate(), (member){"FLAGINIT", blob_of("00 01 00 01 00")});
    SAME_TEXT(summary_text(save), "DOS save, kind 1; title In Trinsic; avatar Avatar; "
                                  "at 0:272,288,3; party 0 3; flags 1 3 of 5; ");
    SAME_TEXT(npcs_text(save), "0 Avatar; 3 Spark; ");
    SAME_TEXT(npc_text(save, 0), "0 Avatar: 721.2 at 0:272,288,3 facing 2 strength 30 dexterity 20 "
                                 "intelligence 200 hit_points 28 mana 34 magic 33 combat 68 "
                                 "experience 70000 training 3 food 24 alignment 1 activity 5, "
                                 "in party");
    SAME_TEXT(npc_text(save, 3),
              "3 Spark: 721.0 at 0:2817,2818,0 strength 12 hit_points -1, in party, female");
    SAME_TEXT(carried_text(save, 0),
              "161 quality 7 slot 1 worn; >162 quantity 25; >166; 164 slot 3 worn; 275; ");
    SAME_TEXT(carried_text(save, 3), "");

    ud_object_iter *iter = NULL;
    ud_object objects[3];
    size_t count = 0;
    ud_u7_spellbook book = {.struct_size = sizeof book};
    OK(ud_object_iter_create_carried(save, 0, &iter));
    OK(ud_object_iter_read(iter, objects, sizeof *objects, COUNT(objects), &count));
    OK(ud_u7_get_spellbook(&objects[2], &book));
    SAME_BYTES(((blob){book.circles, 9, 0}), blob_of("01 02 03 04 05 07 08 09 0A"));
    REQUIRE(book.bookmark == 42 && objects[2].parent == objects[0].id);
    ud_object_iter_free(iter);
    FAILS(ud_object_iter_create_carried(save, 1, &iter), UD_ERROR_NOT_FOUND, "has no NPC 1");
    ud_save_free(save);
}
END_TEST

static dos_state serpent_isle(void)
{
    dos_state state = black_gate();
    state.identity = "'SILVER SEED' 1A";
    state.records = patched(state.records, WORN_AT, "00*6");
    put(&state.records, "@C418");
    return state;
}

START_TEST(unpacks_the_statistics_of_serpent_isle)
{
    dos_state state = serpent_isle();
    for (size_t npc = 0; npc <= 3; npc += 3) {
        state.records = patched(state.records, npc * RECORD_SIZE + 6, "F1 E2 F3 E4 00*5 F5 E7");
    }
    ud_save *save = opened(state, nothing_more);
    SAME_TEXT(npc_text(save, 0),
              "0 Avatar: 721.2 at 0:272,288,3 facing 2 strength 17 dexterity 226 "
              "intelligence 19 hit_points 28 mana 7 magic 21 combat 36 "
              "experience 70000 training 3 food 24 alignment 1, in party");
    /* For all but the Avatar, the byte of mana is flags. */
    SAME_TEXT(npc_text(save, 3),
              "3 Spark: 721.0 at 0:2817,2818,0 strength 17 dexterity 226 "
              "intelligence 19 hit_points -1 magic 21 combat 36, in party, female");
    ud_save_free(save);
}
END_TEST

/* NPC 3 gets a key for each of the game's slots, with the slot's number plus 1 as its quality. */
static void expect_slots(dos_state state, const uint32_t *slots, uint32_t count)
{
    blob wanted = {0};
    state.cells = patched(state.cells, 0x50, "w:0x100");
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t handle = 0x100 + 8 * i;
        state.cells = patched(
            state.cells, handle,
            put_text(&(blob){0}, "w:%u w:0x48 w:163 07 %x", i + 1 < count ? handle + 8 : 0, i + 1));
        state.records = patched(state.records, WORN_AT + 2 * (3 * (size_t)count + i),
                                put_text(&(blob){0}, "w:%u", handle));
        put_text(&wanted, "163 quality %u slot %u worn; ", i + 1, slots[i]);
    }
    ud_save *save = opened(state, nothing_more);
    SAME_TEXT(carried_text(save, 3), (const char *)wanted.data);
    ud_save_free(save);
}

START_TEST(numbers_the_slots_of_both_games_as_exult_does)
{
    expect_slots(black_gate(), (const uint32_t[]){1, 3, 8, 2, 10, 9, 4, 7, 11, 0, 5, 6}, 12);
    expect_slots(serpent_isle(),
                 (const uint32_t[]){8, 3, 15, 10, 0, 16, 17, 4, 7, 14, 11, 2, 9, 6, 5, 1, 13, 12},
                 18);
}
END_TEST

START_TEST(takes_the_party_from_its_list_with_the_avatar_first)
{
    static const char *const cases[][2] = {
        {"w:0x48 w:0x38 @10 02 @BF", "party 0 3; "},
        /* Those who are down keep their bit. */
        {"w:0x38 w:0x48 @10 01 @9E w:0x48 @BE 01", "party 0; "},
        {"w:0x48 @10 01 @9E w:0x38 @BE 01", "party 3; "},
        {"", "party 0 3; "},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        dos_state state = black_gate();
        state.party = blob_of(cases[i][0]);
        ud_save *save = opened(state, nothing_more);
        SAME_TEXT(strstr(summary_text(save), "party"), cases[i][1]);
        ud_save_free(save);
    }
}
END_TEST

START_TEST(finds_the_clock_among_its_like)
{
    static const char *const cases[][4] = {
        {"w:64500 w:0 w:1", "w:13649 w:258 w:1", "w:64500 w:0 w:1", "day 258, 9:05; at"},
        {"w:25 w:1 w:1", "w:35999 w:0 w:1", "w:25 w:1 w:1", "day 0, 23:59; at"},
        {"w:1500 w:7 w:1", "w:36000 w:0 w:1", "w:64500 w:0 w:1", "day 7, 1:00; at"},
        {"w:64500 w:0 w:1", "w:0", "", "avatar Avatar; at"},
    };
    const dos_state state = black_gate();
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob bytes =
            flex_save("", MEMBERS({"U7NBUF.DAT", state.records}, {"U7IBUF.DAT", state.cells},
                                  {"IDENTITY", {0}}, {"GAMETIMA.DAT", blob_of(cases[i][0])},
                                  {"GAMETIMM.DAT", blob_of(cases[i][1])},
                                  {"GAMETIMN.DAT", blob_of(cases[i][2])}));
        ud_save *save = save_from_blob(disk_create(), NULL, bytes);
        ck_assert_msg(strstr(summary_text(save), cases[i][3]), "%s", summary_text(save));
        ud_save_free(save);
    }
}
END_TEST

static void expect_fault(dos_state state, ud_status status, const char *words)
{
    ud_save *save = opened(state, nothing_more);
    ud_npc_iter *iter = NULL;
    ud_save_info info = {.struct_size = sizeof info};
    FAILS(ud_npc_iter_create(save, &iter), status, words);
    FAILS(ud_save_get_info(save, &info), status, words);
    ud_save_free(save);
}

START_TEST(reports_handles_that_loop_or_dangle)
{
    static const struct {
        size_t at;
        const char *handle;
        const char *words;
    } cases[] = {
        {0x98, "w:0x60", "NPC 0: handle 0x60 comes twice"},
        {0x80, "w:0x80", "NPC 0: handle 0x80 comes twice"},
        {0x68, "w:0x38", "NPC 0: handle 0x38 comes twice"},
        {0x50, "w:0x70", "NPC 3: handle 0x70 comes twice"},
        {0x70, "w:0x99", "NPC 0: handle 0x99 leads to no cell"},
        {0x70, "w:0x30", "NPC 0: handle 0x30 leads to no cell"},
        {0x70, "w:0xD060", "NPC 0: handle 0xd060 leads to no cell"},
        {0x66, "w:0", "NPC 0: handle 0x0 leads to no cell"},
        {0x8E, "w:0xFFF8", "NPC 0: handle 0xfff8 leads to no cell"},
        {0x4E, "w:1", "NPC 3: handle 0x1 leads to no cell"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        dos_state state = black_gate();
        state.cells = patched(state.cells, cases[i].at, cases[i].handle);
        expect_fault(state, UD_ERROR_DAMAGED, cases[i].words);
    }
    dos_state state = black_gate();
    state.party = patched(state.party, 0x10, "03");
    expect_fault(state, UD_ERROR_DAMAGED, "PARTY: handle 0x58 leads to no NPC");
    state.records = cut(state.records, 356 * RECORD_SIZE - 1);
    expect_fault(state, UD_ERROR_DAMAGED, "too few for 356 NPCs");

    state = black_gate();
    blob chests = cut(patched(state.cells, 0x50, "w:0x100"), 0x100);
    for (int handle = 0x100; handle < 0x2000; handle += 16) {
        put(&chests, put_text(&(blob){0}, "d:0 w:161 w:%d w:%d 00*6", handle + 8, handle + 16));
    }
    state.cells = chests;
    expect_fault(state, UD_ERROR_LIMIT, "NPC 3: containers nest deeper");
}
END_TEST

START_TEST(shows_the_saved_world_with_nothing_twice)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 5, 6, 0, U7_WALL, 0);
    u7_put_member(own, "u7ireg01", blob_of("06 01 01 w:163 00 00 00*256"));
    ud_game *game = u7_open_game(own);
    const member region = {"U7IREG00", blob_of("06 05 06 w:160 00 00 06 07 08 w:162 10 03 00*256")};
    ud_save *save = save_from_blob(own, game, packed(black_gate(), region));
    ud_map *map = NULL;
    OK(ud_map_open(game, save, UD_NONE, &map));
    SAME_TEXT(objects_text(map, (ud_object_filter){0}),
              "160.0 at 5,6,0; 162.0 at 7,8,1 quantity 3; ");
    ud_view *view = view_of(map, (ud_view_options){0});
    SAME_TEXT(view_list_text(view, (area){2100, 2200, 100, 100}), "721.2 at 71,99; ");
    ud_view_free(view);
    ud_map_free(map);
    ud_save_free(save);
    ud_game_free(game);
}
END_TEST

START_TEST(gives_all_but_belongings_without_the_game)
{
    const dos_state states[] = {black_gate(), serpent_isle()};
    for (uint32_t i = 0; i < COUNT(states); i++) {
        /* With no identity, the size of U7NBUF.DAT tells the game. */
        dos_state state = states[i];
        state.identity = "";
        ud_save *save = save_from_blob(disk_create(), NULL, packed(state, nothing_more));
        ud_object_iter *iter = NULL;
        SAME_TEXT(summary_text(save),
                  put_text(&(blob){0},
                           "DOS save, kind %u; title In Trinsic; avatar Avatar; "
                           "at 0:272,288,3; party 0 3; ",
                           i + 1));
        FAILS(ud_object_iter_create_carried(save, 0, &iter), UD_ERROR_UNSUPPORTED,
              "without its game");
        ud_save_free(save);
    }
    ud_save *save = save_from_blob(disk_create(), NULL,
                                   flex_save("", MEMBERS({"U7NBUF.DAT", states[0].records},
                                                         {"IDENTITY", blob_of("'FORGE'")})));
    ud_npc_iter *iter = NULL;
    FAILS(ud_npc_iter_create(save, &iter), UD_ERROR_DAMAGED, "without U7IBUF.DAT");
    ud_save_free(save);
}
END_TEST

static ud_status sum_up(const ud_context *context)
{
    ud_game *game = NULL;
    ud_save *save = NULL;
    ud_save_info info = {.struct_size = sizeof info};
    ud_status status = ud_game_open(context, "u7", NULL, &game);
    STEP(status, ud_save_open(NULL, game, "GAME01.U7", &save));
    STEP(status, ud_save_get_info(save, &info));
    REQUIRE(status != UD_OK || (info.party_count == 2 && info.minute == 2));
    ud_save_free(save);
    ud_game_free(game);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = u7_disk();
    disk_put(own, "GAME01.U7", packed(black_gate(), (member){"GAMETIMM.DAT", blob_of("d:50 w:1")}));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, sum_up);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, sum_up);
}
END_TEST

RUN_TESTS(reads_the_people_of_the_black_gate, unpacks_the_statistics_of_serpent_isle,
          numbers_the_slots_of_both_games_as_exult_does,
          takes_the_party_from_its_list_with_the_avatar_first, finds_the_clock_among_its_like,
          reports_handles_that_loop_or_dangle, shows_the_saved_world_with_nothing_twice,
          gives_all_but_belongings_without_the_game, passes_on_failures_of_memory_and_disk)
