/* u7iregNN in both forms, and objects that move between Ultima VII's files. */
#include "building.h"

/* A region's file, with entries in its first chunk. `flags` is that of the builder. */
static blob region(uint32_t flags, const char *entries)
{
    return JOINED(blob_of(entries), blob_of(flags ? "00*512" : "00*256"));
}

#define SCRIPT "\xFF\x01\x02\x00hi"
#define SCRIPTED .attached = (const uint8_t *)SCRIPT, .attached_size = 6
#define BODY "00 00 w:414 w:0 00 01 w:-1 00 00 00"
#define LONG_EGG "00 00 w:275 w:0x321 64 w:5 00 w:6 "

/* All are at 2, 3 in region 0D. A form that cannot hold one has "!" and words of the message. */
static const struct {
    ud_object object;
    const char *stored;
    const char *forms[2];
} entries[] = {
    {{.shape = U7_KEY, .frame = 33, .z = 15, .quality = 255},
     NULL,
     {"06 02 03 w:0x84A3 F0 FF", "0A 02 03 w:0x84A3 F0 FF 00*4"}},
    {{.shape = U7_COIN, .quantity = 100, .flags = UD_OBJECT_TAKEABLE},
     NULL,
     {"06 02 03 w:162 00 E4", "0A 02 03 w:162 00 E4 00*4"}},
    {{.shape = U7_SWORD, .hit_points = 9, .flags = UD_OBJECT_TEMPORARY},
     NULL,
     {"06 02 03 w:164 08 09", "0A 02 03 w:164 00 09 01 00*3"}},
    {{.shape = U7_POTION, .flags = UD_OBJECT_INVISIBLE | UD_OBJECT_TAKEABLE},
     "00 00 w:0 02 F0",
     {"06 02 03 w:165 02 F9", "06 02 03 w:165 02 F9"}},
    {{.shape = U7_KEY, .flags = UD_OBJECT_TEMPORARY},
     "00 00 w:0 06 00",
     {"06 02 03 w:163 08 00", "0A 02 03 w:163 00 00 01 00*3"}},
    {{.shape = U7_RUG, .source = UD_SOURCE_DYNAMIC},
     NULL,
     {"06 02 03 w:150 00 00", "0A 02 03 w:150 00*6"}},
    {{.shape = U7_CHEST, .z = 1, .quality = 7, .hit_points = 8, .flags = UD_OBJECT_TAKEABLE},
     NULL,
     {"0C 02 03 w:161 w:0 0D 07 00 10 08 08", "0C 02 03 w:161 w:0 00 07 00 10 08 08"}},
    {{.shape = U7_BOOK, .z = 2},
     NULL,
     {"12 02 03 w:166 00*5 20 00*7 FF", "12 02 03 w:166 00*5 20 00*7 FF"}},
    {{.shape = U7_STONE},
     "00 00 w:0 01 02 03 04 00 00 05 00",
     {"0C 02 03 w:330 01 02 03 04 00 00 05 00", "0C 02 03 w:330 01 02 03 04 00 00 05 00"}},
    {{.shape = U7_BARGE},
     "00 00 w:0 08 10 00 02 00*4",
     {"0C 02 03 w:961 08 10 0D 02 00*4", "0C 02 03 w:961 08 10 00 02 00*4 01"}},
    {{.shape = U7_EGG, .z = 3},
     LONG_EGG "w:0",
     {"0C 02 03 w:275 w:0x321 64 w:5 30 w:6", "0E 02 03 w:275 w:0x321 64 w:5 30 w:6 w:0"}},
    {{.shape = U7_EGG}, LONG_EGG "w:7", {"!data3", "0E 02 03 w:275 w:0x321 64 w:5 00 w:6 w:7"}},
    {{.shape = U7_BODY, .z = 4, .quality = 1, .npc = 300},
     BODY,
     {"!body", "0D 02 03 w:414 w:0 00 01 w:300 40 00 00"}},
    {{.shape = U7_BODY, .quality = 1, .npc = 133},
     "00*8 05 00*3",
     {"0C 02 03 w:414 w:0 0D 01 05 00*3", "0C 02 03 w:414 w:0 00 01 05 00*3"}},
    {{.shape = U7_KEY, .z = 0x12}, NULL, {"!z is 18", "FD 0A 02 03 w:163 21 00*5"}},
    {{.shape = U7_CHEST, .frame = 64, .z = 1},
     NULL,
     {"!the frame is 64", "FE 0D 02 03 w:161 40 00*5 10 00 00"}},
    {{.shape = 1024, .source = UD_SOURCE_DYNAMIC, .z = 255, .flags = UD_OBJECT_TEMPORARY},
     NULL,
     {"!the shape is 1024, and the file holds 0 to 1023", "FE 0B 02 03 w:1024 00 FF 00 01 00*3"}},
    {{.shape = U7_KEY, SCRIPTED}, NULL, {"!scripts", "0A 02 03 w:163 00*6 FF 01 w:2 'hi'"}},
    {{.shape = U7_RAT}, NULL, {"!only as NPCs", "0C 02 03 w:167 00*8"}},

    {{.shape = U7_KEY, .z = 256}, NULL, {"!z is 256", "!z is 256"}},
    {{.shape = U7_KEY, .frame = 256}, NULL, {"!the frame is 256", "!the frame is 256"}},
    {{.shape = 65536, .source = UD_SOURCE_DYNAMIC},
     NULL,
     {"!the shape is 65536", "!the shape is 65536"}},
    {{.shape = U7_KEY, .attached = (const uint8_t *)SCRIPT, .attached_size = 5},
     NULL,
     {"!scripts", "!not whole entries"}},
    {{.shape = U7_CHEST, .z = 16, .flags = UD_OBJECT_TEMPORARY},
     NULL,
     {"!z is 16", "!as temporary"}},
    {{.shape = U7_BODY, .quality = 1, .npc = 32768}, BODY, {"!body", "!the NPC is 32768"}},
};

START_TEST(an_entry_has_the_length_of_its_class_and_form)
{
    disk *files = u7_disk();
    for (size_t i = 0; i < 2 * COUNT(entries); i++) {
        const uint32_t flags = i % 2;
        const char *wanted = entries[i / 2].forms[flags];
        const editor own = edit_u7(files, flags);
        ud_object object = with_stored(entries[i / 2].object, entries[i / 2].stored);
        object.x = 258;
        object.y = 259;
        if (wanted[0] == '!') {
            CANNOT_HOLD(own.builder, try_add(own.builder, 0, object), wanted + 1);
        } else {
            add(own.builder, 0, object);
            SAME_BYTES(built_member(own.builder, "u7ireg0d"), region(flags, wanted));
        }
        finish(own);
    }
}
END_TEST

START_TEST(no_value_is_dropped)
{
    static const struct {
        ud_object object;
        const char *words;
    } cases[] = {
        {{.shape = U7_KEY, .x = 3072}, "map 0: shape 163 at 3072, 0, 0: x is 3072"},
        {{.shape = U7_KEY, .y = -1}, "y is -1"},
        {{.shape = U7_KEY, .z = -1}, "z is -1"},
        {{.shape = U7_KEY, .quality = 256}, "the quality is 256"},
        {{.shape = U7_KEY, .quantity = 1}, "the quantity is 1"},
        {{.shape = U7_KEY, .hit_points = 1}, "hit_points is 1"},
        {{.shape = U7_KEY, .flags = UD_OBJECT_INVISIBLE}, "as invisible"},
        {{.shape = U7_KEY, .flags = UD_OBJECT_TAKEABLE}, "as takeable"},
        {{.shape = U7_KEY, .flags = UD_OBJECT_FLIPPED}, "does not flip"},
        {{.shape = U7_COIN, .quantity = 128}, "the quantity is 128"},
        {{.shape = U7_COIN, .quality = 1}, "the quality is 1"},
        {{.shape = U7_SWORD, .hit_points = -1}, "hit_points is -1"},
        {{.shape = U7_BODY, .npc = 5}, "body of NPC 5"},
        {{.shape = U7_WALL, .x = -1}, "x is -1"},
        {{.shape = U7_WALL, .y = 3072}, "y is 3072"},
        {{.shape = U7_WALL, .z = 256}, "z is 256"},
        {{.shape = U7_WALL, .frame = 256}, "the frame is 256"},
        {{.shape = 65536}, "the shape is 65536"},
        {{.shape = U7_WALL, .quality = 1}, "only a picture and a place"},
        {{.shape = U7_WALL, SCRIPTED}, "only a picture and a place"},
        {{.shape = U7_WALL, .flags = UD_OBJECT_TEMPORARY}, "as temporary"},
    };
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        const editor own = edit_u7(u7_disk(), flags);
        for (size_t i = 0; i < COUNT(cases); i++) {
            CANNOT_HOLD(own.builder, try_add(own.builder, 0, cases[i].object), cases[i].words);
        }
        if (!flags) {
            CANNOT_HOLD(own.builder, try_add(own.builder, 0, (ud_object){.shape = 1024}),
                        "the shape is 1024");
            CANNOT_HOLD(own.builder,
                        try_add(own.builder, 0, (ud_object){.shape = U7_WALL, .z = 16}), "z is 16");
            CANNOT_HOLD(own.builder, try_add(own.builder, 1, (ud_object){.shape = U7_KEY}),
                        "the map is 1");
        }
        finish(own);
    }
}
END_TEST

START_TEST(contents_follow_their_container_in_its_chunks_list)
{
    static const char *const wanted[] = {
        "00*18 0C 20 10 w:161 w:1 00*6  0C 05 06 w:161 w:1 00*3 06 00 00  06 00 00 w:162 06 02 01"
        "      06 00 00 w:150 06 00 01 00*237 06 FF FF w:163 00 00 00",
        "00*36 0C 20 10 w:161 w:1 00*6  0C 05 06 w:161 w:1 00*6  0A 00 00 w:162 00 02 00*4 01"
        "      0A 00 00 w:150 00*6 01 00*474 0A FF FF w:163 00*6 00 00",
    };
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        const editor own = edit_u7(u7_disk(), flags);
        const uint64_t key = add(own.builder, 0, (ud_object){.shape = U7_KEY, .x = 255, .y = 255});
        const uint64_t outer =
            add(own.builder, 0, (ud_object){.shape = U7_CHEST, .x = 32, .y = 16});
        const uint64_t inner =
            add(own.builder, 0, (ud_object){.shape = U7_CHEST, .x = 5, .y = 6, .parent = outer});
        add(own.builder, 0, (ud_object){.shape = U7_RUG, .parent = outer});
        add(own.builder, 0, (ud_object){.shape = U7_COIN, .quantity = 2, .parent = inner});
        SAME_BYTES(built_member(own.builder, "u7ireg00"), blob_of(wanted[flags]));
        CANNOT_HOLD(own.builder,
                    try_add(own.builder, 0, (ud_object){.shape = U7_KEY, .parent = key}),
                    "shape 163 cannot hold");
        CANNOT_HOLD(
            own.builder,
            try_add(own.builder, 0, (ud_object){.shape = U7_KEY, .x = 256, .parent = outer}),
            "x is 256");
        finish(own);
    }
}
END_TEST

START_TEST(the_others_in_a_region_keep_every_bit)
{
    static const char *const others[] = {
        "06 01 01 w:163 3A 07  0C 01 02 w:161 w:0x1238 00 01 02 43 04 F6  06 48 12 w:162 56 85 01"
        " 0C 01 03 w:275 01 02 03 04 05 62 07 08  12 01 04 w:166 11*5 01 22*8 ",
        "06 01 01 w:163 3A 07  0A 01 01 w:163 30 07 01 AA BB CC  FD 0A 01 02 w:163 21 07 00*4"
        " 0D 01 03 w:414 w:9 00 01 w:7 20 03 08  FE 0B 04 05 w:2000 41 00 09 00*4 01 FF 03 w:1 55"
        " 0E 01 04 w:275 01 02 03 04 05 60 07 08 09 0A FF 04 w:2 'f' 00 FF 01 w:0"
        " 0C 01 05 w:961 08 08 00 02 00*4 01 FF 01 w:1 66 ",
    };
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        disk *files = u7_disk();
        const blob old = JOINED(blob_of("06 00 00 w:163 00 00"), region(flags, others[flags]));
        u7_put_member(files, "u7ireg00", old);
        const editor own = edit_u7(files, flags);
        ud_object key = original(own, 0, 0);
        key.quality = 9;
        OK(ud_game_builder_set_object(own.builder, 0, &key));
        u7_put_member(files, "u7ireg00", patched(old, 6, "09"));
        SAME_BYTES(built_save(own.builder), disk_get(files, U7_STATIC "initgame.dat"));
        finish(own);
    }
}
END_TEST

/* A wall; then a chest that holds a coin, and a key. */
static editor edit_room(void)
{
    disk *files = u7_disk();
    u7_add_fixed(files, 1, 1, 0, U7_WALL, 0);
    u7_put_member(
        files, "u7ireg00",
        region(0, "0C 02 03 w:161 w:8 00*6 06 04 05 w:162 06 09 01 06 06 07 w:163 00 01"));
    return edit_u7(files, 0);
}

START_TEST(objects_move_between_regions_containers_and_files)
{
    const editor own = edit_room();
    ud_object wall = original(own, 0, 0);
    ud_object chest = original(own, 0, 1);
    ud_object coin = original(own, 0, 2);
    ud_object key = original(own, 0, 3);
    chest.x += 512;
    OK(ud_game_builder_set_object(own.builder, 0, &chest));
    SAME_BYTES(built_member(own.builder, "u7ireg00"), region(0, "06 06 07 w:163 00 01"));
    SAME_BYTES(built_member(own.builder, "u7ireg02"),
               region(0, "0C 02 03 w:161 w:8 02 00*5 06 04 05 w:162 06 09 01"));

    coin.parent = 0;
    OK(ud_game_builder_set_object(own.builder, 0, &coin));
    SAME_BYTES(built_member(own.builder, "u7ireg02"), region(0, "0C 02 03 w:161 w:0 02 00*5"));
    key.parent = wall.parent = chest.id;
    OK(ud_game_builder_set_object(own.builder, 0, &key));
    OK(ud_game_builder_set_object(own.builder, 0, &wall));
    SAME_BYTES(built_member(own.builder, "u7ireg00"), region(0, "06 04 05 w:162 00 09"));
    SAME_BYTES(
        built_member(own.builder, "u7ireg02"),
        region(0, "0C 02 03 w:161 w:8 02 00*5 06 06 07 w:163 06 01 06 01 01 w:160 06 00 01"));
    SAME_BYTES(record_in(built_file(own.builder, "u7ifix00"), 0), blob_of(""));

    OK(ud_game_builder_remove_object(own.builder, 0, chest.id));
    SAME_BYTES(built_member(own.builder, "u7ireg02"), region(0, ""));
    REFUSES(own.builder, ud_game_builder_set_object(own.builder, 0, &key), UD_ERROR_NOT_FOUND,
            "no object");
    finish(own);
}
END_TEST

START_TEST(a_new_shape_brings_its_own_entry)
{
    const editor own = edit_room();
    ud_object chest = original(own, 0, 1);
    ud_object key = original(own, 0, 3);
    chest.shape = U7_KEY;
    CANNOT_HOLD(own.builder, ud_game_builder_set_object(own.builder, 0, &chest),
                "hold its contents");
    key.shape = U7_CHEST;
    OK(ud_game_builder_set_object(own.builder, 0, &key));
    OK(ud_game_builder_remove_object(own.builder, 0, chest.id));
    add(own.builder, 0, (ud_object){.shape = U7_SWORD, .parent = key.id});
    SAME_BYTES(built_member(own.builder, "u7ireg00"),
               region(0, "0C 06 07 w:161 w:1 00 01 00*4 06 00 00 w:164 06 00 01"));
    finish(own);
}
END_TEST

START_TEST(clearing_empties_every_region)
{
    const editor own = edit_room();
    const uint64_t added = add(own.builder, 0, (ud_object){.shape = U7_KEY, .x = 3071, .y = 3071});
    OK(ud_game_builder_clear_map(own.builder, 0));
    SAME_BYTES(built_member(own.builder, "u7ireg00"), region(0, ""));
    SAME_BYTES(built_member(own.builder, "u7ireg8f"), region(0, ""));
    SAME_TEXT(take_names(built_files(own.builder)), "u7ifix00 ");
    SAME_BYTES(record_in(built_file(own.builder, "u7ifix00"), 0), blob_of(""));
    FAILS(ud_game_builder_remove_object(own.builder, 0, added), UD_ERROR_NOT_FOUND, "no object");
    FAILS(ud_game_builder_remove_object(own.builder, 0, original(own, 0, 1).id), UD_ERROR_NOT_FOUND,
          "no object");
    finish(own);
}
END_TEST

RUN_TESTS(an_entry_has_the_length_of_its_class_and_form, no_value_is_dropped,
          contents_follow_their_container_in_its_chunks_list, the_others_in_a_region_keep_every_bit,
          objects_move_between_regions_containers_and_files, a_new_shape_brings_its_own_entry,
          clearing_empties_every_region)
