/* Ultima VIII's shapes, plain and compressed. A frame has a method, a size and a hot spot. */
#include "containers.h"
#include "heap.h"
#include "pictures.h"

#define EXAMPLE_FRAME "00*8 01 00 05 00 02 00 02 00 01 00  04 00 06 00  01 07 0A 01  00 04 0B 0C 03"
#define EXAMPLE "05 00 02 00 01 00  0C 00 00 80 1F 00 " EXAMPLE_FRAME
#define EXAMPLE_TEXT "5x2 at 2,1: .. 0A 0A 0A .. / 0B 0C .. .. .."
#define ROW_OF_4(method) "00*8 w:" #method " w:4 w:1 w:0 w:0 w:2 "

static void check_frame(blob bytes, uint32_t format, uint32_t number, const char *text)
{
    ud_shape *shape = shape_from_blob(bytes, UD_SHAPE_DETECT);
    ud_shape_info info = {.struct_size = sizeof info};
    OK(ud_shape_get_info(shape, &info));
    SAME_TEXT(frame_text(shape, number), text);
    REQUIRE(info.format == format);
    ud_shape_free(shape);
}

START_TEST(reads_one_shape_as_each_file_stores_it)
{
    const blob example = blob_of(EXAMPLE);
    REQUIRE(example.size == 43);
    check_frame(example, UD_SHAPE_U8, 0, EXAMPLE_TEXT);
    check_frame(FLX(example), UD_SHAPE_U8, 0, EXAMPLE_TEXT);
    check_frame(patched(example, 9, "00 w:31"), UD_SHAPE_U8_FONT, 0, EXAMPLE_TEXT);
    check_frame(patched(example, 9, "00 w:23"), UD_SHAPE_U8_GUMP, 0, EXAMPLE_TEXT);
    /* Neither the size field nor the prefix counts. */
    check_frame(patched(example, 10, "w:1 FF*8"), UD_SHAPE_U8, 0, EXAMPLE_TEXT);
    check_frame(example, UD_SHAPE_U8, 32, "not found: a.shp: frame 32: the shape has 1 frames");
    check_frame(blob_of("00*6"), UD_SHAPE_U8, 0,
                "not found: a.shp: frame 0: the shape has 0 frames");
}
END_TEST

START_TEST(decodes_frames_and_their_oddities)
{
    static const char *const cases[][2] = {
        {ROW_OF_4(0) "01 03 01 02 03", "4x1 at 0,0: .. 01 02 03"},
        {ROW_OF_4(1) "00 05 07 00 04 FF 00", "4x1 at 0,0: 07 07 FF 00"},
        /* The game tests only bit 0 of the method. */
        {ROW_OF_4(3) "00 09 07", "4x1 at 0,0: 07 07 07 07"},
        /* A run of no pixels joins two skips. */
        {ROW_OF_4(0) "01 00 02 01 09", "4x1 at 0,0: .. .. .. 09"},
        {ROW_OF_4(1) "01 01 EE 02 02 09", "4x1 at 0,0: .. .. .. 09"},
        /* Rows that are shared and out of order, and a hot spot outside the frame. */
        {"00*8 w:0 w:1 w:3 w:-4 w:9  w:9 w:4 w:5  00 01 0A  00 01 0B", "1x3 at -4,9: 0B / 0A / 0B"},
        /* The four kinds of empty frame. */
        {"", "0x0 at 0,0:"},
        {"00*8 w:0 w:0 w:7 w:1 w:2", "0x7 at 1,2:"},
        {"00*8 w:0 w:7 w:0 w:1 w:2", "7x0 at 1,2:"},
        {ROW_OF_4(0) "04", "4x1 at 0,0: .. .. .. .."},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_frame(U8_SHAPE(blob_of(EXAMPLE_FRAME), blob_of(cases[i][0])), UD_SHAPE_U8, 1,
                    cases[i][1]);
    }
}
END_TEST

START_TEST(keeps_damage_to_its_own_frame)
{
    static const char *const cases[][2] = {
        {"00*17", "header at byte 0x39 passes the end of the record"},
        {"00*8 w:0 w:-1 w:1 d:0", "header at byte 0x39 gives a negative size"},
        {"00*8 w:0 w:1 w:1 d:0 00", "row offset at byte 0x43 passes the end of the record"},
        {ROW_OF_4(0), "row offset at byte 0x43 passes the end of the record"},
        {ROW_OF_4(0) "05", "skip at byte 0x45 passes the width of the frame"},
        {ROW_OF_4(1) "01 09 07", "run at byte 0x46 passes the width of the frame"},
        {ROW_OF_4(0) "00 04 01 02 03", "run at byte 0x46 passes the end of the record"},
        {ROW_OF_4(0) "00 01 01", "run at byte 0x48 passes the end of the record"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob bytes = U8_SHAPE(blob_of(EXAMPLE_FRAME), blob_of(cases[i][0]));
        check_frame(bytes, UD_SHAPE_U8, 0, EXAMPLE_TEXT);
        check_frame(bytes, UD_SHAPE_U8, 1,
                    put_text(&(blob){0}, "damaged data: a.shp: frame 1: %s", cases[i][1]));
    }
}
END_TEST

START_TEST(tells_other_data_from_damage_by_the_name_or_format)
{
    const blob bytes = FLX(blob_of(EXAMPLE), blob_of("'Some text'"));
    ud_shape_set *sets[] = {set_from_blob("a.flx", bytes, UD_SHAPE_DETECT),
                            set_from_blob("STATIC/U8SHAPES.FLX", bytes, UD_SHAPE_DETECT),
                            set_from_blob("a.flx", bytes, UD_SHAPE_U8_GUMP)};
    for (size_t i = 0; i < COUNT(sets); i++) {
        ud_shape *shape = NULL;
        FAILS(ud_shape_open(sets[i], 1, &shape), i ? UD_ERROR_DAMAGED : UD_ERROR_FORMAT,
              i ? "record 1: the table of 29728 frames passes the end" : "record 1: not a shape");
        ud_shape_set_free(sets[i]);
    }
}
END_TEST

START_TEST(refuses_crusader)
{
    const blob shape = blob_of("w:1 w:1 w:1 d:14 d:27  d:0 d:1 d:1 d:0 d:0 d:4 00 01 07");
    const blob files[] = {shape, FLX(blob_of(""), shape, shape)};
    for (size_t i = 0; i < COUNT(files); i++) {
        ud_file *file = file_from_blob("a", files[i]);
        ud_shape_set *set = NULL;
        FAILS(ud_shape_set_open(file, UD_SHAPE_DETECT, &set), UD_ERROR_UNSUPPORTED,
              "a: these are Crusader's shapes");
        ud_file_free(file);
    }
}
END_TEST

#define ESCAPES "E0 E1 E2 E3 E4"
#define ROW_OF_8(method) "w:" #method " w:8 w:1 w:0 w:0 "

/* Frame 0 is 01 02 .. 04 05 06 E0 .., and bit 31 is set in the offset of frame 1. */
static blob compressed(const char *escapes, const char *frame_1)
{
    blob record = blob_of(escapes);
    put(&record, "w:1 w:1 w:2  d:18 w:0  d:0x80000027 w:0 " ROW_OF_8(0));
    put(&record, "00 02 01 02  01 05 04 05 06 E0 FF");
    put(&record, frame_1);
    return FLX(record);
}

START_TEST(unpacks_as_the_game_does)
{
    static const char *const cases[][3] = {
        /* The escapes stand for 2 to 6 pixels, and a run's length counts stored bytes. */
        {ESCAPES, ROW_OF_8(0) "00 02 E0 09 05", "8x1 at 0,0: 01 02 09 .. .. .. .. .."},
        {ESCAPES, ROW_OF_8(0) "03 01 E1 02", "8x1 at 0,0: .. .. .. 04 05 06 .. .."},
        {ESCAPES, ROW_OF_8(1) "00 04 09 E2 03", "8x1 at 0,0: 09 02 .. 04 05 .. .. .."},
        {ESCAPES, ROW_OF_8(0) "01 01 E3 02", "8x1 at 0,0: .. 02 .. 04 05 06 .. .."},
        {ESCAPES, ROW_OF_8(0) "00 01 E4 02", "8x1 at 0,0: 01 02 .. 04 05 06 .. .."},
        /* 0xFF and a count are two stored bytes, also if 0xFF is among the escapes. */
        {ESCAPES, ROW_OF_8(0) "00 03 FF 07 09", "8x1 at 0,0: 01 02 .. 04 05 06 E0 09"},
        {"FF E1 E2 E3 E4", ROW_OF_8(0) "00 02 FF 04 04", "8x1 at 0,0: 01 02 .. 04 .. .. .. .."},
        /* The colour of a repeat is never an escape, and 255 there is transparent. */
        {ESCAPES, ROW_OF_8(1) "00 05 E0 00 05 FF 04", "8x1 at 0,0: E0 E0 .. .. .. .. .. .."},
        /* A skip that passes the width is consumed. */
        {ESCAPES, "w:0 w:2 w:2 w:0 w:0  09  00 02 0A 0B", "2x2 at 0,0: .. .. / 0A 0B"},
        /* Run bytes 0 and 1 are ordinary runs. */
        {ESCAPES, "w:1 w:4 w:1 w:0 w:0  01 00 01 01 EE 01 02 09", "4x1 at 0,0: .. .. .. 09"},
        /* Frames align on their hot spots, and what lies outside the last one is transparent. */
        {ESCAPES, "w:0 w:4 w:2 w:2 w:1  00 01 E2  00 01 E2",
         "4x2 at 2,1: .. .. .. .. / .. .. 01 02"},
        {ESCAPES, "w:0 w:5 w:1 w:-5 w:0  00 01 E3", "5x1 at -5,0: 06 E0 .. .. .."},

        {ESCAPES, ROW_OF_8(0) "03 01 E4",
         "damaged data: a.shp: record 0, frame 1: run at byte 0x37 passes the width of the frame"},
        {ESCAPES, ROW_OF_8(1) "00 13 01",
         "damaged data: a.shp: record 0, frame 1: run at byte 0x37 passes the width of the frame"},
        {ESCAPES, ROW_OF_8(0) "00 02 FF",
         "damaged data: a.shp: record 0, frame 1: run at byte 0x37 passes the end of the record"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob bytes = compressed(cases[i][0], cases[i][1]);
        check_frame(bytes, UD_SHAPE_U8_COMPRESSED, 0, "8x1 at 0,0: 01 02 .. 04 05 06 E0 ..");
        check_frame(bytes, UD_SHAPE_U8_COMPRESSED, 1, cases[i][2]);
    }
    check_frame(patched(compressed(ESCAPES, ROW_OF_8(0) "08"), 0x88 + 34, "09"),
                UD_SHAPE_U8_COMPRESSED, 1,
                "damaged data: a.shp: record 0, frame 1: it is built on the frame before, which "
                "cannot be read");
}
END_TEST

START_TEST(follows_a_long_chain_of_frames)
{
    /* 20,000 entries, of which all but the first lead to a frame that copies the one before. */
    blob record = blob_of(ESCAPES " w:1 w:1 w:20000 d:120006 w:0");
    for (int i = 1; i < 20000; i++) {
        put(&record, "d:120020 w:0");
    }
    put(&record, "w:0 w:2 w:1 d:0 00 02 0A 0B  w:0 w:2 w:1 d:0 00 01 E0");
    check_frame(FLX(record), UD_SHAPE_U8_COMPRESSED, 19999, "2x1 at 0,0: 0A 0B");
}
END_TEST

static blob current;

static ud_status convert_current(const ud_context *context)
{
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    ud_sprite *sprite = NULL;
    ud_span_iter *spans = NULL;
    ud_shape_builder *builder = NULL;
    ud_output *output = NULL;
    const ud_bitmap dot = {sizeof dot, 1, 1, 0, 0, 0, (const uint8_t *)"x", NULL};
    ud_status status =
        ud_file_open_memory(context, "a", current.data, current.size, NULL, NULL, &file);
    STEP(status, ud_shape_set_open(file, UD_SHAPE_DETECT, &set));
    STEP(status, ud_shape_open(set, 0, &shape));
    STEP(status, ud_frame_open(shape, 1, &frame));
    STEP(status, ud_sprite_create(frame, &sprite));
    STEP(status, ud_span_iter_create(frame, &spans));
    STEP(status, ud_shape_builder_create_from(shape, &builder));
    STEP(status, ud_shape_builder_set_frame(builder, 3, &dot));
    STEP(status, ud_output_create_memory(context, "out", &output));
    STEP(status, ud_shape_builder_write(builder, output));
    ud_file_free(file);
    ud_shape_set_free(set);
    ud_shape_free(shape);
    ud_frame_free(frame);
    ud_sprite_free(sprite);
    ud_span_iter_free(spans);
    ud_shape_builder_free(builder);
    ud_output_free(output);
    return status;
}

START_TEST(survives_running_out_of_memory)
{
    const blob tangled = blob_of("00*8 w:2 w:1 w:0 01 w:2 w:0 w:0 02 w:0");
    const blob files[] = {compressed(ESCAPES, ROW_OF_8(0) "00 01 E4 02"),
                          U8_SHAPE(blob_of(""), blob_of(EXAMPLE_FRAME)),
                          FLEX(U7_SHAPE(tangled, tangled))};
    for (size_t i = 0; i < COUNT(files); i++) {
        current = files[i];
        refuse_each_allocation(convert_current);
    }
}
END_TEST

RUN_TESTS(reads_one_shape_as_each_file_stores_it, decodes_frames_and_their_oddities,
          keeps_damage_to_its_own_frame, tells_other_data_from_damage_by_the_name_or_format,
          refuses_crusader, unpacks_as_the_game_does, follows_a_long_chain_of_frames,
          survives_running_out_of_memory)
