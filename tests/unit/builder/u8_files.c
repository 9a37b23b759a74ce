/* typeflag.dat, glob.flx, fixed.dat and nonfixed.dat. The shapes are those of u8_disk(). */
#include "building.h"

enum {
    BLOCK = 4,
    CHEST,
    COIN,
    KEY,
    EGG
};

static editor edit_u8(disk *files, uint32_t flags)
{
    return edit(u8_open_game(files), NULL, flags);
}

START_TEST(an_empty_game_has_the_counts_of_records_that_the_game_needs)
{
    ud_game_builder *builder = empty_builder(UD_GAME_PAGAN, 0);
    const blob no_maps = blob_of("1A*82 w:0 d:256 d:1 d:0x880 @880");
    SAME_BYTES(built_file(builder, "typeflag.dat"), blob_of("@4000"));
    SAME_BYTES(built_file(builder, "glob.flx"), blob_of("1A*82 w:0 d:3072 d:1 d:0x6080 @6080"));
    SAME_BYTES(built_file(builder, "fixed.dat"), no_maps);
    SAME_TEXT(take_names(opened(built_save(builder))),
              "NONFIXED.DAT AVATAR.DAT ITEMCACH.DAT NPCDATA.DAT ");
    SAME_BYTES(built_member(builder, "NONFIXED.DAT"), no_maps);
    SAME_BYTES(built_member(builder, "AVATAR.DAT"), blob_of("00*77"));
    SAME_BYTES(record_in(built_member(builder, "NPCDATA.DAT"), 0), blob_of("00*12621"));
    SAME_BYTES(cut(record_in(built_member(builder, "ITEMCACH.DAT"), 1), 2), blob_of("w:-1"));
    OK(ud_game_builder_set_member(builder, "flag.dat", "\x01", 1));
    OK(ud_game_builder_set_member(builder, "avatar.dat", "\x02", 1));
    SAME_TEXT(take_names(opened(built_save(builder))),
              "NONFIXED.DAT AVATAR.DAT ITEMCACH.DAT NPCDATA.DAT FLAG.DAT ");
    SAME_BYTES(built_member(builder, "AVATAR.DAT"), blob_of("02"));
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(a_type_is_eight_bytes)
{
    disk *files = u8_disk();
    const editor own = edit_u8(files, 0);
    ud_game_builder *to = own.builder;
    OK(ud_u8_set_type(to, 2046,
                      WITH(ud_u8_type, .fixed = 1, .sea = 1, .occludes = 1, .damaging = 1,
                           .draw = 1, .roof = 1, .family = 9, .equipment = 6, .size_x = 1,
                           .size_y = 2, .height = 3, .animation = 4, .animation_data = 5,
                           .animation_speed = 7, .editor_only = 1, .wins_ties = 1, .weight = 200,
                           .volume = 8)));
    OK(ud_u8_set_type(to, 2047,
                      WITH(ud_u8_type, .solid = 1, .land = 1, .bag = 1, .noisy = 1, .unpickable = 1,
                           .translucent = 1, .explodes = 1, .blocks_saving = 1)));
    SAME_BYTES(built_file(to, "typeflag.dat"),
               patched(disk_get(files, U8_STATIC "typeflag.dat"), 0x3FF0,
                       "55 95 16 32 54 57 C8 08  AA 0A 00 00 00 A0 00 00"));
    CANNOT_HOLD(to, ud_u8_set_type(to, 2048, WITH(ud_u8_type, .solid = 1)),
                "typeflag.dat: shape 2048");
    CANNOT_HOLD(to, ud_u8_set_type(to, 1, WITH(ud_u8_type, .height = 16)), "height is 16");
    finish(own);
}
END_TEST

START_TEST(a_glob_has_halved_places)
{
    static const struct {
        ud_object item;
        const char *words;
    } refused[] = {
        {{.shape = 0, .x = 1, .y = 1}, "glob.flx: record 1: the shape is 0"},
        {{.shape = 3, .x = 2, .y = 1}, "odd"},
        {{.shape = 3, .x = 1, .y = 513}, "y is 513"},
        {{.shape = 3, .x = 1, .y = 1, .z = 256}, "z is 256"},
        {{.shape = 3, .x = 1, .y = 1, .frame = 256}, "the frame is 256"},
        {{.shape = 3, .x = 1, .y = 1, .quality = 1}, "only a picture"},
        {{.shape = 3, .x = 1, .y = 1, .flags = UD_OBJECT_FLIPPED}, "as flipped"},
    };
    const ud_object items[] = {{.shape = 2047, .frame = 255, .x = 1, .y = 511, .z = 255},
                               {.shape = 3, .x = 127, .y = 3, .flags = UD_OBJECT_TEMPORARY}};
    disk *files = u8_disk();
    u8_put_record(files, U8_STATIC "glob.flx", 3071, blob_of("'kept'"));
    const editor own = edit_u8(files, 0);
    ud_game_builder *to = own.builder;
    OK(ud_u8_set_glob(to, 1, items, sizeof items[0], 2));
    OK(ud_u8_set_glob(to, 2, NULL, 0, 0));
    const blob globs = built_file(to, "glob.flx");
    SAME_BYTES(record_in(globs, 1), blob_of("w:2 00 FF FF w:2047 FF 3F 01 00 w:3 00"));
    SAME_BYTES(record_in(globs, 2), blob_of("w:0"));
    SAME_BYTES(record_in(globs, 3071), blob_of("'kept'"));
    for (size_t i = 0; i < COUNT(refused); i++) {
        CANNOT_HOLD(to, ud_u8_set_glob(to, 1, &refused[i].item, sizeof(ud_object), 1),
                    refused[i].words);
    }
    CANNOT_HOLD(to, ud_u8_set_glob(to, 0, NULL, 0, 0), "the glob is 0");
    CANNOT_HOLD(to, ud_u8_set_glob(to, 3072, NULL, 0, 0), "the glob is 3072");
    finish(own);
}
END_TEST

static void expect_map(ud_game_builder *builder, uint32_t map, const char *fixed,
                       const char *others)
{
    SAME_BYTES(record_in(built_file(builder, "fixed.dat"), map), u8_items(fixed));
    SAME_BYTES(record_in(built_member(builder, "NONFIXED.DAT"), map), u8_items(others));
}

START_TEST(items_are_filed_by_their_fixed_bit)
{
    const editor own = edit_u8(u8_disk(), 0);
    ud_game_builder *to = own.builder;
    const uint64_t outer = add(to, 255, (ud_object){.shape = CHEST, .x = 100, .y = 200, .z = 8});
    add(to, 255,
        (ud_object){.shape = BLOCK,
                    .frame = 255,
                    .x = 32767,
                    .y = 1,
                    .z = 250,
                    .flags = UD_OBJECT_FLIPPED});
    const uint64_t inner =
        add(to, 255, (ud_object){.shape = CHEST, .x = 0x12, .y = 0x34, .parent = outer});
    add(to, 255,
        with_stored((ud_object){.shape = EGG,
                                .quality = 65535,
                                .flags = UD_OBJECT_INVISIBLE | UD_OBJECT_TEMPORARY},
                    "00*8 w:0x2028 w:0 21 09 w:7"));
    add(to, 255, (ud_object){.shape = BLOCK, .parent = outer});
    add(to, 255, (ud_object){.shape = COIN, .parent = inner});
    SAME_BYTES(record_in(built_file(to, "fixed.dat"), 255),
               blob_of("w:32767 w:1 FA w:4 FF w:0x20 w:0 00 00 w:0"));
    expect_map(to, 255, "32767 1 250 4 255 0x20;",
               "100 200 8 5; 1 0x3412 0 5 0 8; 2 0 0 6 0 8 1; 1 0 0 4 0 8; 0 0 0 8 0 0x2012 65535 "
               "0x21 9 7;");
    finish(own);
}
END_TEST

#define LITTERED "1 2 3 4 5 0x2401 6 7 8 9;"

START_TEST(items_move_and_the_others_keep_every_bit)
{
    disk *files = u8_disk();
    u8_put_record(files, U8_STATIC "fixed.dat", 5, blob_of("'not read'"));
    u8_put_record(files, U8_STATIC "fixed.dat", 4, u8_items(LITTERED "10 20 0 4;"));
    const blob others = flx_with(
        (blob){0}, 4, u8_items("30 40 0 5 0 0 77; 1 0x0605 0 6 0 0x408 9; 50 60 0 7 0 0 3;"));
    const blob old = U8_SAVE(named("KERNEL.DAT", blob_of("'kept'")), named("NONFIXED.DAT", others));
    disk_put(files, U8_START, old);
    const editor own = edit_u8(files, 0);
    ud_object block = original(own, 4, 1);
    ud_object chest = original(own, 4, 2);
    ud_object coin = original(own, 4, 3);
    block.z = 16;
    OK(ud_game_builder_set_object(own.builder, 4, &block));
    SAME_BYTES(built_save(own.builder), old);
    SAME_BYTES(record_in(built_file(own.builder, "fixed.dat"), 4),
               u8_items(LITTERED "10 20 16 4;"));

    chest.source = UD_SOURCE_FIXED;
    OK(ud_game_builder_set_object(own.builder, 4, &chest));
    expect_map(own.builder, 4, LITTERED "10 20 16 4; 30 40 0 5; 1 0x0605 0 6 0 0x408 9;",
               "50 60 0 7 0 0 3;");
    coin.parent = 0;
    block.parent = chest.id;
    block.z = 0;
    OK(ud_game_builder_set_object(own.builder, 4, &coin));
    OK(ud_game_builder_set_object(own.builder, 4, &block));
    expect_map(own.builder, 4, LITTERED "30 40 0 5; 1 0x140A 0 4 0 8;",
               "50 60 0 7 0 0 3; 5 6 0 6 0 0x400 9;");
    OK(ud_game_builder_remove_object(own.builder, 4, chest.id));
    expect_map(own.builder, 4, LITTERED, "50 60 0 7 0 0 3; 5 6 0 6 0 0x400 9;");
    OK(ud_game_builder_clear_map(own.builder, 4));
    expect_map(own.builder, 4, "", "");
    SAME_BYTES(record_in(built_file(own.builder, "fixed.dat"), 5), blob_of("'not read'"));
    SAME_BYTES(built_member(own.builder, "KERNEL.DAT"), blob_of("'kept'"));
    finish(own);
}
END_TEST

START_TEST(no_value_is_dropped)
{
    const editor own = edit_u8(u8_disk(), UD_BUILD_EXTENDED);
    ud_game_builder *to = own.builder;
    const uint64_t chest = add(to, 1, (ud_object){.shape = CHEST});
    const uint64_t key = add(to, 1, (ud_object){.shape = KEY});
    const struct {
        ud_object object;
        const char *words;
    } cases[] = {
        {{.shape = 0}, "the shape is 0"},
        {{.shape = 2048}, "the shape is 2048"},
        {{.shape = KEY, .frame = 256}, "the frame is 256"},
        {{.shape = KEY, .x = 32768}, "x is 32768"},
        {{.shape = KEY, .y = -1}, "y is -1"},
        {{.shape = KEY, .z = 251}, "z is 251"},
        {{.shape = KEY, .quality = 65536}, "the quality is 65536"},
        {{.shape = KEY, .quantity = 1}, "the quantity is 1"},
        {{.shape = KEY, .hit_points = 1}, "hit_points is 1"},
        {{.shape = KEY, .flags = UD_OBJECT_TAKEABLE}, "as takeable"},
        {{.shape = KEY, .attached = (const uint8_t *)"x", .attached_size = 1},
         "attached_size is 1"},
        {{.shape = KEY, .stored_size = 16, .stored = {[12] = 255}}, "byte 12 is 255"},
        {{.shape = COIN, .quantity = 65536}, "the quantity is 65536"},
        {{.shape = COIN, .quality = 1}, "the quality is 1"},
        {{.shape = CHEST, .quality = 1}, "the quality is 1"},
        {{.shape = KEY, .parent = chest, .y = 256}, "y is 256"},
        {{.shape = KEY, .parent = chest, .z = 8}, "z is 8"},
        {{.shape = KEY, .parent = chest, .flags = UD_OBJECT_EQUIPPED, .slot = 254},
         "the slot is 254"},
        {{.shape = KEY, .parent = key}, "shape 7 cannot hold"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        CANNOT_HOLD(to, try_add(to, 1, cases[i].object), cases[i].words);
    }
    CANNOT_HOLD(to, try_add(to, 0, (ud_object){.shape = KEY}), "the map is 0");
    CANNOT_HOLD(to, ud_game_builder_clear_map(to, 0), "the map is 0");
    finish(own);
}
END_TEST

START_TEST(only_the_remakes_load_more_than_8960_items)
{
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        const editor own = edit_u8(u8_disk(), flags);
        for (int i = 0; i < 8960; i++) {
            add(own.builder, 1, (ud_object){.shape = i % 2 ? BLOCK : KEY});
        }
        REQUIRE(record_in(built_file(own.builder, "fixed.dat"), 1).size == 4480 * 16);
        add(own.builder, 1, (ud_object){.shape = KEY});
        if (flags) {
            REQUIRE(record_in(built_member(own.builder, "NONFIXED.DAT"), 1).size == 4481 * 16);
        } else {
            ud_archive *files = NULL;
            FAILS(try_write(own.builder), UD_ERROR_RANGE, "record 1: the count of items is 8961");
            FAILS(ud_game_builder_open_files(own.builder, &files), UD_ERROR_RANGE, "fixed.dat");
        }
        finish(own);
    }
}
END_TEST

RUN_TESTS(an_empty_game_has_the_counts_of_records_that_the_game_needs, a_type_is_eight_bytes,
          a_glob_has_halved_places, items_are_filed_by_their_fixed_bit,
          items_move_and_the_others_keep_every_bit, no_value_is_dropped,
          only_the_remakes_load_more_than_8960_items)
