/* The shape builder, against bytes worked out by hand. */
#include "containers.h"
#include "pictures.h"

typedef struct drawing {
    uint32_t format;
    int32_t width;
    int32_t height;
    int32_t hot_x;
    int32_t hot_y;
    uint32_t translucent;
    const char *indices;
    const char *coverage;
    const char *wanted; /* The stored frame, or the words of the refusal. */
} drawing;

static ud_status set_frame(ud_shape_builder *builder, uint32_t number, const drawing *from)
{
    const ud_bitmap bitmap = {sizeof bitmap,
                              from->width,
                              from->height,
                              from->hot_x,
                              from->hot_y,
                              from->translucent,
                              blob_of(from->indices).data,
                              from->coverage ? blob_of(from->coverage).data : NULL};
    return ud_shape_builder_set_frame(builder, number, &bitmap);
}

static ud_shape_builder *begin(uint32_t format)
{
    ud_shape_builder *builder = NULL;
    OK(ud_shape_builder_create(NULL, format, &builder));
    return builder;
}

static ud_shape_builder *begin_from(blob bytes)
{
    ud_shape *shape = shape_from_blob(bytes, UD_SHAPE_DETECT);
    ud_shape_builder *builder = NULL;
    OK(ud_shape_builder_create_from(shape, &builder));
    ud_shape_free(shape);
    return builder;
}

/* These two free the builder. */
static blob written(ud_shape_builder *builder)
{
    ud_output *output = memory_output();
    OK(ud_shape_builder_write(builder, output));
    ud_shape_builder_free(builder);
    return blob_from_output(output);
}

static void check_unwritable(ud_shape_builder *builder, const char *words)
{
    ud_output *output = memory_output();
    FAILS(ud_shape_builder_write(builder, output), UD_ERROR_RANGE, words);
    ud_output_free(output);
    ud_shape_builder_free(builder);
}

START_TEST(encodes_ultima_7_frames)
{
    static const drawing cases[] = {
        /* A new span after each gap, and raw where coding saves nothing. */
        {UD_SHAPE_U7, 3, 2, 1, 1, 0, "FF 0A 0B 0C FF 0D", NULL,
         "w:1 w:1 w:1 w:0  w:4 w:0 w:-1 0A 0B  w:2 w:-1 w:0 0C  w:2 w:1 w:0 0D  w:0"},
        {UD_SHAPE_U7, 9, 1, -2, 5, 0, "01 02 07*6 03", NULL,
         "w:10 w:-2 w:5 w:-5  w:19 w:2 w:-5 04 01 02 0D 07 02 03  w:0"},
        {UD_SHAPE_U7, 2, 1, 0, 0, 0, "FF 01", "01 00", "w:1 00*6  w:2 w:0 w:0 FF  w:0"},
        /* Runs stop at 127 pixels, and coded spans at the 320 that the DOS game can unpack. */
        {UD_SHAPE_U7, 330, 1, 0, 0, 0, "07*330", NULL,
         "w:329 00*6  w:641 w:0 w:0 FF 07 FF 07 85 07  w:21 w:320 w:0 15 07  w:0"},
        /* Raw spans stop at 32767. */
        {UD_SHAPE_U7, 32768, 1, 0, 0, 0, "w:0x201*16384", NULL,
         "w:32767 00*6  w:65534 w:0 w:0 w:0x201*16383 01  w:2 w:32767 w:0 02  w:0"},
        {UD_SHAPE_U7, 0, 0, 0, 0, 0, "", NULL, "w:-1 w:0 w:0 w:-1  w:0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_shape_builder *builder = begin(cases[i].format);
        OK(set_frame(builder, 0, &cases[i]));
        SAME_BYTES(written(builder), U7_SHAPE(blob_of(cases[i].wanted)));
    }
}
END_TEST

START_TEST(encodes_ultima_8_frames)
{
    static const drawing cases[] = {
        {UD_SHAPE_U8, 5, 2, 2, 1, 0, "FF 0A 0A 0A FF 0B 0C FF FF FF", NULL,
         "00*8 w:1 w:5 w:2 w:2 w:1  w:4 w:6  01 07 0A 01  00 04 0B 0C 03"},
        /* Equal rows are shared, and no skip follows a run that reaches the edge. */
        {UD_SHAPE_U8, 2, 3, -1, 9, 0, "FF 01 FF FF FF 01", NULL,
         "00*8 w:1 w:2 w:3 w:-1 w:9  w:6 w:7 w:2  01 02 01  02"},
        {UD_SHAPE_U8, 2, 1, 0, 0, 0, "FF 01", "01 00", "00*8 w:1 w:2 w:1 d:0  w:2  00 02 FF 01"},
        /* A run goes on after a skip of 0, and a skip after a run of 0. */
        {UD_SHAPE_U8, 430, 1, 0, 0, 0, "FF*300 07*130", NULL,
         "00*8 w:1 w:430 w:1 d:0  w:2  FF 00 2D FF 07 00 07 07"},
        /* Method 0 where it is shorter, unless the game will blend the frame. */
        {UD_SHAPE_U8, 256, 1, 0, 0, 0, "w:0x201*128", NULL,
         "00*8 w:0 w:256 w:1 d:0  w:2  00 FF w:0x201*127 01  00 01 02"},
        {UD_SHAPE_U8, 128, 1, 0, 0, 1, "w:0x201*64", NULL,
         "00*8 w:1 w:128 w:1 d:0  w:2  00 FE w:0x201*63 01  00 02 02"},
        {UD_SHAPE_U8, 256, 1, 0, 0, 1, "FF*255 01", NULL, "00*8 w:1 w:256 w:1 d:0  w:2  FF 02 01"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_shape_builder *builder = begin(cases[i].format);
        OK(set_frame(builder, 0, &cases[i]));
        const char *largest = put_text(&(blob){0}, "w:%d w:%d", cases[i].width, cases[i].height);
        SAME_BYTES(written(builder), patched(U8_SHAPE(blob_of(cases[i].wanted)), 0, largest));
    }
}
END_TEST

#define U8_BLANK "00*8 w:1 w:1 w:1 d:0 w:2 01 "

START_TEST(pads_with_empty_frames_in_the_layout_of_each_file)
{
    static const char *const wanted[] = {
        [UD_SHAPE_U7] = "d:32 d:12 d:22 00*20",
        [UD_SHAPE_U7_TILES] = "00*128",
        [UD_SHAPE_U8] = "w:1 w:1 w:2 d:0x80000012 w:21 d:0x80000027 w:21 " U8_BLANK U8_BLANK,
        [UD_SHAPE_U8_GUMP] = "w:1 w:1 w:2 d:0x12 w:13 d:0x27 w:13 " U8_BLANK U8_BLANK,
        [UD_SHAPE_U8_FONT] = "w:1 w:1 w:2 d:0x12 w:21 d:0x27 w:21 " U8_BLANK U8_BLANK,
    };
    for (uint32_t format = UD_SHAPE_U7; format < COUNT(wanted); format++) {
        ud_shape_builder *builder = begin(format);
        OK(ud_shape_builder_set_frame_count(builder, 5));
        OK(ud_shape_builder_set_frame_count(builder, 2));
        SAME_BYTES(written(builder), blob_of(wanted[format]));
    }
}
END_TEST

START_TEST(gives_a_frame_of_no_size_a_header)
{
    ud_shape_builder *builder = begin(UD_SHAPE_U8);
    OK(set_frame(builder, 0, &(drawing){.indices = ""}));
    OK(set_frame(builder, 2, &(drawing){.indices = ""}));
    SAME_BYTES(written(builder),
               blob_of("w:1 w:1 w:3 d:0x80000018 w:0 d:0x8000002A w:21 d:0x8000003F w:0 "
                       "00*18 " U8_BLANK "00*18"));
}
END_TEST

START_TEST(knows_a_shape_again_whichever_frames_have_no_size)
{
    const drawing none = {.indices = ""};
    const drawing line = {.height = 7, .indices = ""};
    for (uint32_t format = UD_SHAPE_U8; format <= UD_SHAPE_U8_FONT; format++) {
        for (uint32_t lines = 0; lines < 8; lines++) {
            ud_shape_builder *builder = begin(format);
            for (uint32_t number = 0; number < 3; number++) {
                OK(set_frame(builder, number, lines >> number & 1 ? &line : &none));
            }
            ud_shape *shape = shape_from_blob(written(builder), UD_SHAPE_DETECT);
            ud_shape_info info = {.struct_size = sizeof info};
            OK(ud_shape_get_info(shape, &info));
            REQUIRE(info.frame_count == 3 && info.format == (lines ? format : UD_SHAPE_U8));
            ud_shape_free(shape);
        }
    }
}
END_TEST

START_TEST(refuses_frames_that_the_format_cannot_hold)
{
    static const drawing cases[] = {
        {UD_SHAPE_U7, 1, 1, 32768, 0, 0, "01", NULL, "do not fit 16-bit coordinates"},
        {UD_SHAPE_U7, 1, 2, 0, -32767, 0, "01 01", NULL, "do not fit 16-bit coordinates"},
        {UD_SHAPE_U7, 1, 1, INT32_MIN, 0, 0, "01", NULL, "do not fit 16-bit coordinates"},
        {UD_SHAPE_U7_TILES, 8, 7, 0, 0, 0, "00*56", NULL, "frame 2: a ground tile is 8 x 8"},
        {UD_SHAPE_U7_TILES, 8, 8, 0, 0, 0, "00*64", "01*63 00", "cannot have transparent pixels"},
        {UD_SHAPE_U8, 32768, 1, 0, 0, 0, "00*32768", NULL, "do not fit 16-bit coordinates"},
        {UD_SHAPE_U8, 1, 32767, 0, 0, 0, "00*32767", NULL, "more than the 65,535 bytes"},
        {UD_SHAPE_U8, 257, 1, 0, 0, 1, "FF*256 01", NULL, "cannot blend a row with a gap"},
        {UD_SHAPE_U8, 4, 0, 0, 0, 1, "", NULL, "cannot blend a frame of 4 x 0 pixels"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_shape_builder *builder = begin(cases[i].format);
        OK(ud_shape_builder_set_frame_count(builder, 1));
        FAILS(set_frame(builder, 2, &cases[i]), UD_ERROR_RANGE, cases[i].wanted);
        ud_shape_builder *untouched = begin(cases[i].format);
        OK(ud_shape_builder_set_frame_count(untouched, 1));
        SAME_BYTES(written(builder), written(untouched));
    }
}
END_TEST

START_TEST(refuses_shapes_that_the_format_cannot_hold)
{
    check_unwritable(begin(UD_SHAPE_U7), "out: an Ultima VII shape needs at least one frame");
    check_unwritable(begin(UD_SHAPE_U7_TILES), "ground tiles needs at least one");

    ud_shape_builder *builder = begin(UD_SHAPE_U7_TILES);
    OK(set_frame(builder, 0, &(drawing){.width = 8, .height = 8, .indices = "d:64 FF*60"}));
    check_unwritable(builder, "spell the record's length");

    builder = begin(UD_SHAPE_U8_GUMP);
    FAILS(ud_shape_builder_set_frame_count(builder, 65536), UD_ERROR_RANGE, "65,535 frames");
    FAILS(set_frame(builder, 0, &(drawing){.width = -1, .indices = ""}), UD_ERROR_ARGUMENT,
          "width");
    /* Each empty frame takes 27 bytes with its entry. */
    OK(ud_shape_builder_set_frame_count(builder, 2428));
    check_unwritable(builder, "takes 65562 bytes, and the game needs it under 64 KiB");

    FAILS(ud_shape_builder_create(NULL, UD_SHAPE_U8_COMPRESSED, &builder), UD_ERROR_ARGUMENT,
          "format");
}
END_TEST

START_TEST(keeps_the_bytes_of_frames_that_are_not_changed)
{
    const drawing dot = {.width = 1, .height = 1, .indices = "09"};
    const blob wasteful = blob_of("00*8 w:3 w:0 w:0 00 03 07 w:0");
    const blob untidy = U7_SHAPE(wasteful, blob_of("00*10 'junk'"), blob_of("w:1 00*6"));
    SAME_BYTES(written(begin_from(untidy)), untidy);
    ud_shape_builder *builder = begin_from(untidy);
    OK(set_frame(builder, 1, &dot));
    SAME_BYTES(written(builder),
               U7_SHAPE(wasteful, blob_of("00*8 w:2 d:0 09 w:0"), blob_of("w:1 00*8")));

    const blob marked = blob_of("w:5 w:0 d:0 w:0 w:1 w:1 d:0 w:3 EE 00 00 01");
    const blob no_width = blob_of("00*8 w:1 w:0 w:1 d:0 w:2");
    builder = begin_from(U8_SHAPE(marked, blob_of(""), no_width));
    OK(ud_shape_builder_set_frame_count(builder, 4));
    const blob headed = U8_SHAPE(marked, blob_of("00*18"), no_width, blob_of(U8_BLANK));
    SAME_BYTES(written(builder), patched(headed, 16, "w:0"));

    builder = begin_from(FLX(blob_of("E0*5 d:0 w:1 d:12 w:0  w:0 w:1 w:1 d:0 00 01 07")));
    SAME_BYTES(written(builder), U8_SHAPE(blob_of("00*8 w:1 w:1 w:1 d:0 w:2 00 02 07")));

    ud_shape *damaged = shape_from_blob(U7_SHAPE(blob_of("00*9")), UD_SHAPE_DETECT);
    FAILS(ud_shape_builder_create_from(damaged, &builder), UD_ERROR_DAMAGED, "frame 0: span");
    ud_shape_free(damaged);
}
END_TEST

/* Stretches of one value and stretches of noise. */
static blob random_pixels(uint32_t *seed, size_t size, int32_t longest, uint32_t values)
{
    const blob pixels = random_blob(seed, size);
    for (size_t at = 0; at < size;) {
        const size_t end = at + (size_t)random_between(seed, 1, longest);
        const bool is_flat = values == 2 || random_next(seed) % 2;
        for (const uint8_t first = pixels.data[at]; at < end && at < size; at++) {
            pixels.data[at] = (uint8_t)((is_flat ? first : pixels.data[at]) % values);
        }
    }
    return pixels;
}

START_TEST(decodes_what_it_encodes)
{
    static const uint32_t formats[] = {UD_SHAPE_U7, UD_SHAPE_U8, UD_SHAPE_U7, UD_SHAPE_U8_GUMP,
                                       UD_SHAPE_U8_FONT};
    uint32_t seed = 7;
    for (size_t round = 0; round < 300; round++) {
        ud_bitmap bitmap = {.struct_size = sizeof bitmap};
        bitmap.width = random_between(&seed, 1, round % 3 ? 40 : 900);
        bitmap.height = random_between(&seed, 1, 12);
        bitmap.hot_x = random_between(&seed, -300, 300);
        bitmap.hot_y = random_between(&seed, -300, 300);
        const size_t area = (size_t)bitmap.width * (size_t)bitmap.height;
        bitmap.indices = random_pixels(&seed, area, 1 << round % 10, round % 4 ? 256 : 3).data;
        bitmap.coverage = random_pixels(&seed, area, 1 << round % 11, 2).data;
        ud_shape_builder *builder = begin(formats[round % COUNT(formats)]);
        OK(ud_shape_builder_set_frame(builder, 1, &bitmap));
        ud_shape *shape = shape_from_blob(written(builder), UD_SHAPE_DETECT);
        ud_shape_info info = {.struct_size = sizeof info};
        OK(ud_shape_get_info(shape, &info));
        REQUIRE(info.format == formats[round % COUNT(formats)] && info.frame_count == 2);
        ud_frame *frame = NULL;
        OK(ud_frame_open(shape, 1, &frame));
        for (int32_t at = 0; at < (int32_t)area; at++) {
            REQUIRE(ud_frame_pixel(frame, at % bitmap.width - bitmap.hot_x,
                                   at / bitmap.width - bitmap.hot_y) ==
                    (bitmap.coverage[at] ? bitmap.indices[at] : -1));
        }
        ud_frame_free(frame);
        ud_shape_free(shape);
    }
}
END_TEST

RUN_TESTS(encodes_ultima_7_frames, encodes_ultima_8_frames,
          pads_with_empty_frames_in_the_layout_of_each_file, gives_a_frame_of_no_size_a_header,
          knows_a_shape_again_whichever_frames_have_no_size,
          refuses_frames_that_the_format_cannot_hold, refuses_shapes_that_the_format_cannot_hold,
          keeps_the_bytes_of_frames_that_are_not_changed, decodes_what_it_encodes)
