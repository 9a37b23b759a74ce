/* Ultima VII's shapes and ground tiles. A frame begins with right, left, above and below. */
#include "containers.h"
#include "pictures.h"

#include "graphics/shape.h"

#define ROW_OF_4 "w:3 w:0 w:0 w:0 "
#define TWO_ROWS "w:1 w:1 w:1 w:0  w:4 w:0 w:-1 0A 0B  w:7 w:-1 w:0 05 0C 02 0D  w:0"
#define TWO_ROWS_TEXT "3x2 at 1,1: .. 0A 0B / 0C 0C 0D"

static void check_frame(blob bytes, uint32_t number, const char *text)
{
    ud_shape *shape = shape_from_blob(bytes, UD_SHAPE_DETECT);
    SAME_TEXT(frame_text(shape, number), text);
    ud_shape_free(shape);
}

static blob shape_of(const char *frame)
{
    return U7_SHAPE(blob_of(frame));
}

START_TEST(decodes_frames_and_their_oddities)
{
    static const char *const cases[][2] = {
        {TWO_ROWS, TWO_ROWS_TEXT},
        /* Negative extents. */
        {"w:3 w:-2 w:5 w:-5  w:2 w:3 w:-5 01  w:0", "2x1 at -2,5: .. 01"},
        /* Empty frames. */
        {"00*8 w:0", "1x1 at 0,0: .."},
        {"w:8 w:-8 w:-8 w:8 w:0", "1x1 at -8,-8: .."},
        {"w:-5 w:0 w:0 w:0 w:0", "0x1 at 0,0:"},
        /* Just the extents. */
        {"w:1 w:0 w:0 w:0", "2x1 at 0,0: .. .."},
        /* Spans outside the box. */
        {ROW_OF_4 "w:2 w:0 w:-1 09  w:6 w:2 w:0 01 02 03  w:0",
         "4x1 at 0,0: .. .. 01 02 and 2 outside"},
        /* Runs of no pixels, a span of none, and a run that passes the span's count. */
        {ROW_OF_4 "w:5 w:0 w:0 00 01 EE 04 01 02  w:0", "4x1 at 0,0: 01 02 .. .."},
        {ROW_OF_4 "w:1 w:0 w:0  w:2 w:1 w:0 01  w:0", "4x1 at 0,0: .. 01 .. .."},
        {ROW_OF_4 "w:5 w:0 w:0 07 01  w:2 w:3 w:0 02  w:0", "4x1 at 0,0: 01 01 01 02"},
        /* Indices 255 and 0 are colours. */
        {ROW_OF_4 "w:2 w:0 w:0 FF  w:5 w:2 w:0 03 FF 03 00  w:0", "4x1 at 0,0: FF .. FF 00"},
        /* Of spans that overlap, the later wins. */
        {ROW_OF_4 "w:7 w:1 w:0 07 01  w:4 w:0 w:0 02 FF  w:0", "4x1 at 0,0: 02 FF 01 01"},
        /* The far corner of the coordinates. */
        {"w:32767 w:-32767 w:-32767 w:32767  w:2 w:32767 w:32767 01  w:0",
         "1x1 at -32767,-32767: 01"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_frame(shape_of(cases[i][0]), 0, cases[i][1]);
    }
}
END_TEST

START_TEST(finds_frames_through_the_table_alone)
{
    /* Unused bytes after a frame, and a frame of just its extents before another. */
    const blob gaps = U7_SHAPE(blob_of("00*10 'junk'"), blob_of("00*8"), blob_of(TWO_ROWS));
    check_frame(gaps, 1, "1x1 at 0,0: ..");
    check_frame(gaps, 2, TWO_ROWS_TEXT);
    /* An odd length, and the same with a pad byte that the size leaves out. */
    check_frame(blob_of("d:25 d:8 00*8 w:2 w:0 w:0 07 w:0"), 0, "1x1 at 0,0: 07");
    check_frame(blob_of("d:25 d:8 00*8 w:2 w:0 w:0 07 w:0 00"), 0, "1x1 at 0,0: 07");
    /* Frames out of order, and one stored for two. */
    const blob shared = blob_of("d:54 d:16 d:44 d:16 " TWO_ROWS " 00*10");
    check_frame(shared, 1, "1x1 at 0,0: ..");
    check_frame(shared, 2, TWO_ROWS_TEXT);
}
END_TEST

START_TEST(keeps_damage_to_its_own_frame)
{
    static const char *const cases[][2] = {
        {"w:1 w:1 w:1", "header at byte 0x28 passes the end of the record"},
        {ROW_OF_4 "00", "span at byte 0x30 passes the end of the record"},
        {ROW_OF_4 "w:8 w:0 w:0 01 02 03", "span at byte 0x30 passes the end of the record"},
        {ROW_OF_4 "w:2 w:0 w:0 01", "span at byte 0x37 passes the end of the record"},
        {ROW_OF_4 "w:9 w:0 w:0 03 01 06 02", "run at byte 0x38 passes the end of the record"},
        {ROW_OF_4 "w:9 w:0 w:0 09", "run at byte 0x36 passes the end of the record"},
        {ROW_OF_4 "w:4 w:32767 w:0 01 02 w:0", "span at byte 0x30 runs past x = 32767"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob bytes = FLEX(U7_SHAPE(blob_of(TWO_ROWS), blob_of(cases[i][0])));
        check_frame(bytes, 0, TWO_ROWS_TEXT);
        check_frame(
            bytes, 1,
            put_text(&(blob){0}, "damaged data: a.shp: record 0, frame 1: %s", cases[i][1]));
    }
    check_frame(blob_of("d:22 d:12 d:-1 00*10"), 1,
                "damaged data: a.shp: frame 1: header at byte 0xffffffff passes the end of the "
                "record");
}
END_TEST

START_TEST(keeps_to_the_limits)
{
    check_frame(shape_of("w:4096 w:0 w:0 w:4095 w:0"), 0,
                "over a limit: a.shp: frame 0: 4097 x 4096 pixels pass the frame area limit of "
                "16777216");
    check_frame(shape_of("00*8 w:2 w:-32768 w:-32768 01 w:2 w:32767 w:32767 01 w:0"), 0,
                "over a limit: a.shp: frame 0: 65536 x 65536 pixels pass the frame area limit of "
                "16777216");
    /* One large, empty frame that stands for many. */
    ud_shape *shape = shape_from_blob(blob_of("d:46 d:36*8 w:4095 w:0 w:0 w:4095 w:0"), 0);
    ud_frame *frame = NULL;
    for (uint32_t i = 0; i < 3; i++) {
        OK(ud_frame_open(shape, i, &frame));
        ud_frame_free(frame);
    }
    FAILS(ud_frame_open(shape, 3, &frame), UD_ERROR_LIMIT, "frame 3: the file's frames decode to");
    ud_shape_free(shape);

    ud_shape_set *set = set_from_blob("a", blob_of("d:262162 d:262152*65537 00*10"), 0);
    FAILS(ud_shape_open(set, 0, &shape), UD_ERROR_LIMIT, "a: its 65537 frames pass the limit");
    ud_shape_set_free(set);
}
END_TEST

START_TEST(reflects_by_exchanging_x_and_y)
{
    const blob two = U7_SHAPE(blob_of(TWO_ROWS), blob_of(ROW_OF_4 "w:6 w:2 w:0 FF 00 03 w:0"));
    check_frame(two, 32, "2x3 at 1,1: .. 0C / 0A 0C / 0B 0D");
    check_frame(two, 33, "1x4 at 0,0: .. / .. / FF / 00 and 1 outside");
    check_frame(shape_of("w:2 w:-1 w:3 w:-3 w:0"), 32, "1x2 at 3,-1: .. / ..");
    const uint32_t missing[] = {2, 31, 34, 64, UD_NONE};
    for (size_t i = 0; i < COUNT(missing); i++) {
        check_frame(
            two, missing[i],
            put_text(&(blob){0}, "not found: a.shp: frame %u: the shape has 2 frames", missing[i]));
    }
}
END_TEST

START_TEST(lets_a_stored_frame_win_over_a_reflection)
{
    blob frames[70];
    for (size_t i = 0; i < COUNT(frames); i++) {
        frames[i] = blob_of(put_text(&(blob){0}, "w:1 00*6 w:2 w:1 w:0 %02X w:0", (unsigned)i));
    }
    check_frame(u7_shape_of(frames, 34), 33, "2x1 at 0,0: .. 21");
    check_frame(u7_shape_of(frames, 34), 34, "1x2 at 0,0: .. / 02");
    check_frame(u7_shape_of(frames, 34), 63, "1x2 at 0,0: .. / 1F");
    check_frame(u7_shape_of(frames, 70), 69, "2x1 at 0,0: .. 45");
    check_frame(u7_shape_of(frames, 70), 70, "not found: a.shp: frame 70: the shape has 70 frames");
}
END_TEST

START_TEST(reads_ground_tiles)
{
    const blob tiles = blob_of("07*64  00 FF 01*61 02");
    const char *second = (const char *)blob_of("'8x8 at 7,7: 00 FF' ' 01'*6 "
                                               "' / 01 01 01 01 01 01 01 01'*6 ' /' ' 01'*7 ' 02'")
                             .data;
    check_frame(tiles, 1, second);
    check_frame(FLEX(tiles), 33, second);
    check_frame(tiles, 2, "not found: a.shp: frame 2: the shape has 2 frames");
}
END_TEST

START_TEST(passes_over_records_that_are_no_shapes)
{
    const blob bytes = FLEX(
        shape_of(TWO_ROWS), blob_of(""), blob_of("'Some text'"), blob_of("01*64"),
        /* A FLIC animation also begins with its own length. */
        blob_of("d:70 11 AF 01 00 @46"),
        /* endshape.flx, record 19: a short size, and junk at the top of the offset. */
        blob_of("d:18 08 00 00 C1 00*10 'FORM' 00*3 04 'PAL ' 00*9"),
        /* The SHAP chunk of endgame.dat: an offset that leads to a whole shape. */
        blob_of("d:30 08 00 00 FF  d:22 0C 00 00 C1 0C 00 00 C1 00*10"),
        U7_SHAPE(blob_of("00*10"), blob_of("00*9")), shape_of("00*10"), blob_of("'cut short'"));
    ud_shape_set *set = set_from_blob("a", cut(bytes, bytes.size - 1), UD_SHAPE_DETECT);
    ud_shape_set_info info = {.struct_size = sizeof info};
    OK(ud_shape_set_get_info(set, &info));
    REQUIRE(info.format == UD_SHAPE_U7 && info.record_count == 10 && !info.is_lone);
    ud_shape *shape = NULL;
    FAILS(ud_shape_open(set, 1, &shape), UD_ERROR_NOT_FOUND, "a: has no shape 1");
    FAILS(ud_shape_open(set, 10, &shape), UD_ERROR_NOT_FOUND, "a: has no shape 10");
    FAILS(ud_shape_open(set, 5, &shape), UD_ERROR_FORMAT, "a: record 5: not a shape: it has 39");
    FAILS(ud_shape_open(set, 6, &shape), UD_ERROR_FORMAT, "a: record 6: not a shape");

    ud_frame_iter *iter = NULL;
    OK(ud_frame_iter_create(set, &iter));
    ud_shape_set_free(set);
    blob walk = {0};
    ud_frame_entry entry = {.struct_size = sizeof entry};
    ud_frame *frame = NULL;
    for (ud_status status; (status = ud_frame_iter_next(iter, &entry, &frame)) != UD_END;) {
        REQUIRE((status == UD_OK) == (frame != NULL));
        put_text(&walk, "%u.%d%s ", entry.record, (int32_t)entry.frame, frame ? "" : "!");
        ud_frame_free(frame);
    }
    SAME_TEXT((const char *)walk.data, "0.0 3.0 7.0 7.1! 8.0 9.-1! ");
    REQUIRE(ud_frame_iter_next(iter, &entry, &frame) == UD_END);
    ud_frame_iter_free(iter);
}
END_TEST

START_TEST(stays_in_bounds_on_a_shape_where_a_frame_should_be)
{
    check_frame(U7_SHAPE(U7_SHAPE(blob_of(TWO_ROWS), blob_of(TWO_ROWS))), 0,
                "damaged data: a.shp: frame 0: run at byte 0x4c passes the end of the record");
}
END_TEST

START_TEST(opens_shapes_among_named_members_and_alone)
{
    ud_shape_set *set = set_from_blob(
        "a", FLEX(named("identity", blob_of("01*64")), named("scrnshot.shp", shape_of(TWO_ROWS))),
        UD_SHAPE_DETECT);
    ud_shape *shape = NULL;
    FAILS(ud_shape_open(set, 0, &shape), UD_ERROR_FORMAT, "a: identity: not a shape");
    OK(ud_shape_open(set, 1, &shape));
    SAME_TEXT(frame_text(shape, 0), TWO_ROWS_TEXT);
    ud_shape_free(shape);
    ud_shape_set_free(set);

    /* Its pixels spell the label of a FLX. */
    set = set_from_blob("a", shape_of("w:199 00*6 w:400 w:0 w:0 1A*200 w:0"), UD_SHAPE_DETECT);
    ud_shape_set_info info = {.struct_size = sizeof info};
    OK(ud_shape_set_get_info(set, &info));
    REQUIRE(info.format == UD_SHAPE_U7 && info.record_count == 1 && info.is_lone);
    FAILS(ud_shape_open(set, 1, &shape), UD_ERROR_NOT_FOUND, "a: has no shape 1");
    ud_shape_set_free(set);

    const blob strangers[] = {blob_of(""), blob_of("01*64"), cut(shape_of(TWO_ROWS), 30)};
    for (size_t i = 0; i < COUNT(strangers); i++) {
        ud_file *file = file_from_blob("a", strangers[i]);
        FAILS(ud_shape_set_open(file, UD_SHAPE_DETECT, &set), UD_ERROR_FORMAT,
              "a: neither an archive nor a whole shape");
        ud_file_free(file);
    }
}
END_TEST

START_TEST(lays_a_patch_over_a_set)
{
    const blob empty = shape_of("00*10");
    ud_file *base = file_from_blob("base", FLEX(empty, empty));
    ud_file *patch = file_from_blob(
        "patch", FLEX(blob_of(""), shape_of(TWO_ROWS), blob_of(""), shape_of(TWO_ROWS)));
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    OK(ud_shape_set_open_patched(base, patch, &set));
    FAILS(ud_shape_open(set, 2, &shape), UD_ERROR_NOT_FOUND, "base: has no shape 2");
    const uint32_t records[] = {0, 1, 3};
    for (size_t i = 0; i < COUNT(records); i++) {
        OK(ud_shape_open(set, records[i], &shape));
        SAME_TEXT(frame_text(shape, 0), i ? TWO_ROWS_TEXT : "1x1 at 0,0: ..");
        ud_shape_free(shape);
    }
    ud_shape_set_free(set);
    ud_file_free(patch);
    ud_file_free(base);
}
END_TEST

RUN_TESTS(decodes_frames_and_their_oddities, finds_frames_through_the_table_alone,
          keeps_damage_to_its_own_frame, keeps_to_the_limits, reflects_by_exchanging_x_and_y,
          lets_a_stored_frame_win_over_a_reflection, reads_ground_tiles,
          passes_over_records_that_are_no_shapes,
          stays_in_bounds_on_a_shape_where_a_frame_should_be,
          opens_shapes_among_named_members_and_alone, lays_a_patch_over_a_set)
