/* u7chunks, u7map and u7ifixNN. */
#include "building.h"

#define V2_MARK "FF*4 'exlt' 00 00 "

/* A chunk of zeros, but for its second cell and its last. */
static ud_status set_chunk(ud_game_builder *builder, uint32_t number, ud_u7_ground second,
                           ud_u7_ground last)
{
    const ud_u7_ground cells[256] = {[1] = second, [255] = last};
    return ud_u7_set_chunk(builder, number, cells, sizeof cells[0]);
}

static const ud_u7_ground marked_sand = {.shape = U7_SAND, .frame = 3, .marked = 1};
static const ud_u7_ground reflected_rug = {.shape = U7_RUG, .frame = 33};

START_TEST(chunks_are_shape_words_until_one_does_not_fit)
{
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        const editor own = edit_u7(u7_disk(), flags);
        OK(set_chunk(own.builder, 2, marked_sand, reflected_rug));
        SAME_BYTES(built_file(own.builder, "u7chunks"), blob_of("@402 w:0x8C01 @5FE w:0x8496"));
        if (flags) {
            OK(set_chunk(own.builder, 1, (ud_u7_ground){.shape = 1024},
                         (ud_u7_ground){.shape = 200, .frame = 255}));
            SAME_BYTES(
                built_file(own.builder, "u7chunks"),
                blob_of(V2_MARK
                        "00*768 00*3 w:1024 00 00*759 w:200 FF 00*3 w:1 03 00*759 w:150 21"));
        }
        finish(own);
    }
}
END_TEST

START_TEST(chunks_in_exults_form_allow_the_rest_of_it)
{
    disk *files = u7_disk();
    disk_put(files, U7_STATIC "u7chunks", blob_of(V2_MARK "00*768 01*768"));
    const editor own = edit_u7(files, 0);
    OK(set_chunk(own.builder, 0, marked_sand, reflected_rug));
    SAME_BYTES(built_file(own.builder, "u7chunks"),
               blob_of(V2_MARK "00*3 w:1 03 00*759 w:150 21 01*768"));
    OK(ud_u7_place_chunk(own.builder, 0x1A, 0, 0, 65535));
    SAME_BYTES(built_file(own.builder, "map1a/u7map"), blob_of("w:65535 @12000"));
    CANNOT_HOLD(own.builder, ud_u7_place_chunk(own.builder, 0, 0, 0, 65536), "the chunk is 65536");
    CANNOT_HOLD(own.builder, ud_u7_place_chunk(own.builder, 256, 0, 0, 0), "the map is 256");
    CANNOT_HOLD(own.builder, set_chunk(own.builder, 0, marked_sand, (ud_u7_ground){.shape = 65536}),
                "the shape is 65536");
    finish(own);
}
END_TEST

START_TEST(the_map_goes_region_by_region)
{
    const editor own = edit_u7(u7_disk(), 0);
    OK(ud_u7_place_chunk(own.builder, 0, 5, 5, 0));
    SAME_TEXT(take_names(built_files(own.builder)), "");
    OK(ud_u7_place_chunk(own.builder, 0, 1, 2, 3));
    OK(ud_u7_place_chunk(own.builder, 0, 16, 0, 4));
    OK(ud_u7_place_chunk(own.builder, 0, 0, 17, 5));
    OK(ud_u7_place_chunk(own.builder, 0, 191, 191, 3071));
    SAME_BYTES(built_file(own.builder, "u7map"),
               blob_of("@42 w:3 @200 w:4 @1820 w:5 @11FFE w:3071"));
    finish(own);
}
END_TEST

START_TEST(what_the_terrain_cannot_hold_is_refused_by_name)
{
    static const struct {
        ud_u7_ground cell;
        const char *words;
    } cases[] = {
        {{.shape = 1024}, "u7chunks: chunk 1: the shape is 1024"},
        {{.shape = U7_RUG, .frame = 64}, "the frame is 64"},
        {{.shape = U7_SAND, .frame = 32}, "the frame is 32, and the file holds 0 to 31"},
        {{.shape = U7_RUG, .marked = 1}, "cannot be marked"},
    };
    const editor own = edit_u7(u7_disk(), 0);
    ud_game_builder *to = own.builder;
    for (size_t i = 0; i < COUNT(cases); i++) {
        CANNOT_HOLD(to, set_chunk(to, 1, marked_sand, cases[i].cell), cases[i].words);
    }
    CANNOT_HOLD(to, set_chunk(to, 3072, marked_sand, marked_sand), "the chunk is 3072");
    CANNOT_HOLD(to, ud_u7_place_chunk(to, 0, 0, 0, 3072), "u7map: the chunk is 3072");
    CANNOT_HOLD(to, ud_u7_place_chunk(to, 1, 0, 0, 0), "the map is 1");
    REFUSES(to, ud_u7_place_chunk(to, 0, 192, 0, 0), UD_ERROR_ARGUMENT, "column");
    finish(own);
}
END_TEST

static blob fixed_file(const char *version, size_t chunk, const char *entries)
{
    return lone_record(patched(flex_of(NULL, 0), 0x58, version), 256, chunk, blob_of(entries));
}

START_TEST(fixed_objects_go_by_region_and_chunk)
{
    const blob wanted[] = {fixed_file("d:0xCC", 0x31, "24 0F w:0x84A0 F0 00 w:150"),
                           fixed_file("d:0xCC01", 0x31, "24 0F w:160 21 F0 00 w:150 00")};
    for (uint32_t flags = 0; flags <= UD_BUILD_EXTENDED; flags++) {
        const editor own = edit_u7(u7_disk(), flags);
        add(own.builder, 0,
            (ud_object){.shape = U7_WALL, .frame = 33, .x = 0x212, .y = 0x134, .z = 15});
        add(own.builder, 0, (ud_object){.shape = U7_RUG, .x = 0x21F, .y = 0x130});
        SAME_TEXT(take_names(built_files(own.builder)), "u7ifix0e ");
        SAME_BYTES(built_file(own.builder, "u7ifix0e"), wanted[flags]);
        finish(own);
    }
}
END_TEST

START_TEST(a_fixed_file_keeps_its_version_while_it_can)
{
    disk *files = u7_disk();
    disk_put(files, U7_STATIC "u7ifix00",
             patched(fixed_file("d:0xCC", 1, "12 A3 w:160 34 05 w:150"), 0, "'title'"));
    const editor own = edit_u7(files, UD_BUILD_EXTENDED);
    ud_object rug = original(own, 0, 1);
    OK(ud_game_builder_set_object(own.builder, 0, &rug));
    SAME_TEXT(take_names(built_files(own.builder)), "");
    rug.z = 15;
    OK(ud_game_builder_set_object(own.builder, 0, &rug));
    SAME_BYTES(built_file(own.builder, "u7ifix00"),
               patched(fixed_file("d:0xCC", 1, "12 A3 w:160 34 0F w:150"), 0, "'title'"));
    rug.z = 16;
    OK(ud_game_builder_set_object(own.builder, 0, &rug));
    SAME_BYTES(built_file(own.builder, "u7ifix00"),
               fixed_file("d:0xCC01", 1, "12 03 w:160 00 34 10 w:150 00"));
    finish(own);
}
END_TEST

START_TEST(clearing_mends_a_damaged_region)
{
    disk *files = u7_disk();
    disk_put(files, U7_STATIC "u7ifix00", blob_of("'no Flex'"));
    const editor own = edit_u7(files, 0);
    const ud_object wall = {.shape = U7_WALL};
    REFUSES(own.builder, try_add(own.builder, 0, wall), UD_ERROR_DAMAGED, "u7ifix00");
    OK(ud_game_builder_clear_map(own.builder, 0));
    add(own.builder, 0, wall);
    SAME_TEXT(take_names(built_files(own.builder)), "u7ifix00 ");
    SAME_BYTES(built_file(own.builder, "u7ifix00"), fixed_file("d:0xCC", 0, "00 00 w:160"));
    finish(own);
}
END_TEST

RUN_TESTS(chunks_are_shape_words_until_one_does_not_fit, chunks_in_exults_form_allow_the_rest_of_it,
          the_map_goes_region_by_region, what_the_terrain_cannot_hold_is_refused_by_name,
          fixed_objects_go_by_region_and_chunk, a_fixed_file_keeps_its_version_while_it_can,
          clearing_mends_a_damaged_region)
