/* ITEMCACH.DAT and NPCDATA.DAT. The shapes are those of u8_disk(). */
#include "building.h"

enum {
    PERSON = 1,
    BLOCK = 4,
    CHEST,
    COIN,
    KEY
};

enum {
    SLOTS = 9216,
    FIRST_ITEM = 256,
    Z_AT = 36864,
    NEXT_AT = 129024,
    FREE_LISTS_AT = 16394
};

/* Checks that a list of free slots has each of them once, and then blanks what is stale in them. */
static void settle_free_slots(blob slots, blob lists, size_t first, size_t end, size_t fields)
{
    static const size_t starts[] = {0, 18432, 46080, 64512, 73728, 92160, 110592, 119808, NEXT_AT};
    static const size_t sizes[] = {2, 2, 2, 1, 2, 2, 1, 1, 2};
    size_t count = 0;
    size_t last = 0;
    for (size_t slot = number_at(lists, fields + 4, 2); slot;
         slot = number_at(slots, NEXT_AT + 2 * slot, 2)) {
        REQUIRE(slot >= first && slot < end && slots.data[Z_AT + slot] == 254 && ++count < SLOTS);
        last = slot;
    }
    REQUIRE(count == number_at(lists, fields, 2) && last == number_at(lists, fields + 8, 2));
    for (size_t slot = first; slot < end; slot++) {
        const bool is_free = slots.data[Z_AT + slot] == 254;
        count -= is_free;
        for (size_t i = 0; is_free && i < COUNT(starts); i++) {
            memset(slots.data + starts[i] + slot * sizes[i], 0, sizes[i]);
        }
    }
    REQUIRE(count == 0);
}

/* Rows are as for u8_cache(). */
static void expect_cache(ud_game_builder *builder, const char *slot_rows, const char *regions)
{
    const blob cache = built_member(builder, "ITEMCACH.DAT");
    const blob wanted = u8_cache(3, slot_rows, regions);
    const blob slots = record_in(cache, 0);
    const blob lists = record_in(cache, 1);
    REQUIRE(lists.size == 16410);
    settle_free_slots(slots, lists, FIRST_ITEM, SLOTS, FREE_LISTS_AT);
    settle_free_slots(slots, lists, 1, FIRST_ITEM, FREE_LISTS_AT + 2);
    /* Slot 0 stands for none, so what it holds does not matter. */
    slots.data[Z_AT] = 254;
    SAME_BYTES(slots, record_in(wanted, 0));
    SAME_BYTES(cut(lists, FREE_LISTS_AT), cut(record_in(wanted, 1), FREE_LISTS_AT));
}

static void put_link(blob bytes, size_t at, size_t slot)
{
    bytes.data[at] = (uint8_t)slot;
    bytes.data[at + 1] = (uint8_t)(slot >> 8);
}

static void link_free_slots(blob slots, blob lists, size_t first, size_t end, size_t fields)
{
    size_t count = 0;
    for (size_t slot = first; slot < end; slot++) {
        if (slots.data[Z_AT + slot] == 254) {
            put_link(slots, NEXT_AT + 2 * slot, number_at(lists, fields + 4, 2));
            put_link(lists, fields + 4, slot);
            put_link(lists, fields, ++count);
            put_link(lists, fields + 8, count == 1 ? slot : number_at(lists, fields + 8, 2));
        }
    }
}

/* The Avatar carries a key. NPC 2 is on map 4. Slot 500 is an item of a glob near the camera. */
#define AVATAR(next) "1 10 10 0 1 0 0 600 1 3 " next "; 600 1 0 0 7 0 8 9;"
#define STRANGER "2 20 20 0 1 0 0x40 0 2 4;"
#define GLOB_ITEM "500 31 31 0 3 0 0x82;"
#define FULL_CHEST(next)                                                                           \
    "400 600 10 0 5 0 0x2000 402 0 0 " next                                                        \
    "; 402 400 0x0201 0 6 0 8 5 0 0 401; 401 400 0 0 7 0 8 6;"

static blob old_save(void)
{
    const blob cache =
        u8_cache(3, AVATAR("500") STRANGER GLOB_ITEM FULL_CHEST("0") "300 5 5 0 4 0 0 0 0 0 1;",
                 "0 0 300 3; 1 0 400 1;");
    const blob slots = record_in(cache, 0);
    const blob lists = record_in(cache, 1);
    link_free_slots(slots, lists, FIRST_ITEM, SLOTS, FREE_LISTS_AT);
    link_free_slots(slots, lists, 1, FIRST_ITEM, FREE_LISTS_AT + 2);
    return U8_SAVE(named("ITEMCACH.DAT", FLX(slots, lists)),
                   named("NPCDATA.DAT", u8_npc_data(2, "01 02 03 04 05 w:6 00 EE*41")));
}

static editor edit_start(blob save)
{
    disk *files = u8_disk();
    if (save.size) {
        disk_put(files, U8_START, save);
    }
    return edit(u8_open_game(files), NULL, 0);
}

START_TEST(a_new_cache_has_the_avatars_map_and_every_npc)
{
    const editor own = edit_start((blob){0});
    ud_game_builder *to = own.builder;
    OK(ud_game_builder_set_npc(to, WITH(ud_npc, .id = 1, .shape = PERSON, .frame = 697, .map = 3,
                                        .x = 600, .y = 1100, .z = 8, .strength = 1, .dexterity = 2,
                                        .intelligence = 3, .hit_points = 4, .facing = 5,
                                        .activity = 0x106, .alignment = 0x21, .mana = -2)));
    OK(ud_game_builder_set_npc(to, WITH(ud_npc, .id = 255, .shape = PERSON, .map = 4)));
    const uint64_t chest = add(to, 3, (ud_object){.shape = CHEST, .x = 32767, .y = 32767});
    add(to, 3, (ud_object){.shape = COIN, .quantity = 7, .x = 1, .y = 2, .parent = chest});
    add(to, 3, (ud_object){.shape = KEY, .parent = chest});
    add(to, 3, (ud_object){.shape = BLOCK, .x = 512, .y = 1024});
    add(to, 4, (ud_object){.shape = BLOCK});
    const uint64_t pack = add(to, 3,
                              (ud_object){.source = UD_SOURCE_NPC,
                                          .npc = 1,
                                          .shape = CHEST,
                                          .flags = UD_OBJECT_EQUIPPED,
                                          .slot = 7});
    add(to, 3, (ud_object){.shape = KEY, .parent = pack});
    expect_cache(
        to,
        "1 600 1100 8 1 185 0 260 1 3; 255 0 0 0 1 0 0x40 0 255 4; 256 512 1024 0 4 0 0 0 0 0 1;"
        "257 32767 32767 0 5 0 0 258; 258 257 0x0201 0 6 0 8 7 0 0 259; 259 257 0 0 7 0 8;"
        "260 1 0 7 5 0 0x208 261; 261 260 0 0 7 0 8;",
        "1 2 256 2; 63 63 257 1;");
    SAME_BYTES(record_in(built_member(to, "NPCDATA.DAT"), 0),
               blob_of("@31 01 02 03 04 05 w:0x106 02 00*3 21 @5A w:260 @5E w:-2 @314D"));
    finish(own);
}
END_TEST

START_TEST(what_does_not_touch_the_cache_leaves_it_alone)
{
    const editor own = edit_start(old_save());
    const ud_npc stranger = original_npc(own, 2);
    OK(ud_game_builder_set_npc(own.builder, &stranger));
    SAME_BYTES(built_save(own.builder), old_save());
    add(own.builder, 4, (ud_object){.shape = KEY});
    SAME_BYTES(built_member(own.builder, "ITEMCACH.DAT"),
               take_entry(opened(old_save()), "ITEMCACH.DAT"));
    finish(own);
}
END_TEST

START_TEST(items_keep_their_slots)
{
    const editor own = edit_start(old_save());
    ud_game_builder *to = own.builder;
    ud_object block = original(own, 3, 0);
    ud_object coin = original(own, 3, 2);
    block.x = 700;
    block.stored_size = 0;
    OK(ud_game_builder_set_object(to, 3, &block));
    expect_cache(to,
                 AVATAR("500") STRANGER GLOB_ITEM FULL_CHEST("0") "300 700 5 0 4 0 0 0 0 0 400;",
                 "0 0 1 2; 1 0 300 2;");
    /* The map's own file follows, for when the Avatar comes back. */
    SAME_BYTES(record_in(built_file(to, "fixed.dat"), 3), u8_items("700 5 0 4;"));

    coin.parent = 0;
    coin.y = 512;
    OK(ud_game_builder_set_object(to, 3, &coin));
    OK(ud_game_builder_remove_object(to, 3, block.id));
    add(to, 3, (ud_object){.shape = KEY, .parent = original(own, 3, 1).id});
    expect_cache(to,
                 AVATAR("500") STRANGER GLOB_ITEM
                 "400 600 10 0 5 0 0x2000 401; 401 400 0 0 7 0 8 6 0 0 256;"
                 "256 400 0 0 7 0 8; 402 1 512 0 6 0 0 5;",
                 "0 0 1 2; 0 1 402 1; 1 0 400 1;");
    OK(ud_game_builder_clear_map(to, 3));
    expect_cache(to, AVATAR("500") STRANGER GLOB_ITEM, "0 0 1 2;");
    finish(own);
}
END_TEST

START_TEST(npcs_come_and_go)
{
    editor own = edit_start(old_save());
    ud_npc npc = original_npc(own, 2);
    npc.map = 3;
    npc.x = 800;
    npc.frame = 0x304;
    npc.strength = 25;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    expect_cache(own.builder,
                 AVATAR("500") "2 800 20 0 1 4 0 0 2 3;" GLOB_ITEM FULL_CHEST(
                     "2") "300 5 5 0 4 0 0 0 0 0 1;",
                 "0 0 300 3; 1 0 400 2;");
    SAME_BYTES(record_in(built_member(own.builder, "NPCDATA.DAT"), 0),
               record_in(u8_npc_data(2, "19 02 03 04 05 w:6 03 EE*41"), 0));
    const blob arrived = built_save(own.builder);
    finish(own);

    own = edit_start(arrived);
    npc = original_npc(own, 2);
    npc.map = 9;
    OK(ud_game_builder_set_npc(own.builder, &npc));
    expect_cache(own.builder,
                 AVATAR("500") "2 800 20 0 1 4 0x40 0 2 9;" GLOB_ITEM FULL_CHEST(
                     "0") "300 5 5 0 4 0 0 0 0 0 1;",
                 "0 0 300 3; 1 0 400 1;");
    finish(own);
}
END_TEST

START_TEST(what_an_npc_cannot_have_is_refused_by_name)
{
    static const struct {
        ud_npc npc;
        const char *words;
    } cases[] = {
        {{.id = 0}, "its number is 0"},
        {{.id = 256}, "its number is 256"},
        {{.id = 2, .shape = 2048}, "NPC 2: the shape is 2048"},
        {{.id = 2, .frame = 65536}, "the frame is 65536"},
        {{.id = 2, .map = 256}, "the map is 256"},
        {{.id = 2, .x = 32768}, "x is 32768"},
        {{.id = 2, .y = -1}, "y is -1"},
        {{.id = 2, .z = 254}, "z is 254"},
        {{.id = 2, .strength = 256}, "strength is 256"},
        {{.id = 2, .food = 1}, "food"},
    };
    editor own = edit_start((blob){0});
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_npc npc = cases[i].npc;
        npc.struct_size = sizeof npc;
        CANNOT_HOLD(own.builder, ud_game_builder_set_npc(own.builder, &npc), cases[i].words);
    }
    finish(own);

    own = edit_start(old_save());
    ud_npc avatar = original_npc(own, 1);
    avatar.map = 4;
    REFUSES(own.builder, ud_game_builder_set_npc(own.builder, &avatar), UD_ERROR_UNSUPPORTED,
            "must stay");
    REFUSES(own.builder, ud_game_builder_set_npc(own.builder, WITH(ud_npc, .id = 3)),
            UD_ERROR_NOT_FOUND, "no such NPC");
    avatar.map = 3;
    avatar.shape = KEY;
    OK(ud_game_builder_set_npc(own.builder, &avatar));
    FAILS(try_write(own.builder), UD_ERROR_RANGE,
          "NPC 1 has belongings, and shape 7 is no container");
    finish(own);
}
END_TEST

START_TEST(the_map_shares_8960_slots_with_belongings_and_globs)
{
    const editor own = edit_start(old_save());
    for (int i = 0; i < 8960 - 6; i++) {
        add(own.builder, 3, (ud_object){.shape = KEY});
    }
    const blob cache = built_member(own.builder, "ITEMCACH.DAT");
    settle_free_slots(record_in(cache, 0), record_in(cache, 1), FIRST_ITEM, SLOTS, FREE_LISTS_AT);
    REQUIRE(number_at(record_in(cache, 1), FREE_LISTS_AT, 2) == 0);
    const uint64_t extra = add(own.builder, 3, (ud_object){.shape = KEY});
    FAILS(try_write(own.builder), UD_ERROR_RANGE, "need more than its 8960 slots");
    OK(ud_game_builder_remove_object(own.builder, 3, extra));
    SAME_BYTES(built_member(own.builder, "ITEMCACH.DAT"), cache);
    finish(own);
}
END_TEST

RUN_TESTS(a_new_cache_has_the_avatars_map_and_every_npc,
          what_does_not_touch_the_cache_leaves_it_alone, items_keep_their_slots, npcs_come_and_go,
          what_an_npc_cannot_have_is_refused_by_name,
          the_map_shares_8960_slots_with_belongings_and_globs)
