/* What callers do with a frame, against pixels worked out by hand. */
#include "pictures.h"

/* .. 01 02 / 03 FF .., with the hot spot on the 03. Its first row is two spans. */
static ud_frame *open_sample(void)
{
    const blob stored = blob_of("w:2 w:0 w:1 w:0  w:2 w:1 w:-1 01  w:2 w:2 w:-1 02 "
                                "w:4 w:0 w:0 03 FF  w:0");
    ud_shape *shape = shape_from_blob(u7_shape_of(&stored, 1), UD_SHAPE_DETECT);
    ud_frame *frame = NULL;
    OK(ud_frame_open(shape, 0, &frame));
    ud_shape_free(shape);
    return frame;
}

static ud_palette *make_palette(void)
{
    ud_palette *palette = NULL;
    OK(ud_palette_create(NULL, blob_of("@03 11 12 13 21 22 23 31 32 33 @2FD F1 F2 F3").data,
                         &palette));
    return palette;
}

static ud_surface surface_over(blob pixels, uint32_t format, int32_t width, int32_t height)
{
    return (ud_surface){.struct_size = sizeof(ud_surface),
                        .format = format,
                        .pixels = pixels.data,
                        .width = width,
                        .height = height};
}

START_TEST(joins_spans_that_touch)
{
    ud_frame *frame = open_sample();
    ud_span_iter *iter = NULL;
    OK(ud_span_iter_create(frame, &iter));
    ud_frame_free(frame);
    ud_span span = {0};
    FAILS(ud_span_iter_next(iter, &span), UD_ERROR_ARGUMENT, "struct_size");
    span.struct_size = sizeof span;
    OK(ud_span_iter_next(iter, &span));
    REQUIRE(span.x == 1 && span.y == -1 && span.length == 2 && !memcmp(span.pixels, "\1\2", 2));
    OK(ud_span_iter_next(iter, &span));
    REQUIRE(span.x == 0 && span.y == 0 && span.length == 2 && !memcmp(span.pixels, "\3\xFF", 2));
    REQUIRE(ud_span_iter_next(iter, &span) == UD_END);
    ud_span_iter_free(iter);
}
END_TEST

START_TEST(tests_hits_and_decodes)
{
    ud_frame *frame = open_sample();
    REQUIRE(ud_frame_pixel(frame, 2, -1) == 2 && ud_frame_pixel(frame, 1, 0) == 255);
    const int32_t misses[][2] = {{0, -1},    {2, 0},     {3, -1},        {0, 1},
                                 {65536, 0}, {0, 65536}, {INT32_MAX, 0}, {INT32_MIN, INT32_MIN}};
    for (size_t i = 0; i < COUNT(misses); i++) {
        REQUIRE(ud_frame_pixel(frame, misses[i][0], misses[i][1]) == -1);
    }
    const blob pixels = blob_of("EE*7");
    FAILS(ud_frame_decode(frame, pixels.data, NULL, 5), UD_ERROR_ARGUMENT, "size >= area");
    OK(ud_frame_decode(frame, pixels.data, NULL, 7));
    SAME_BYTES(pixels, blob_of("FF 01 02 03 FF FF EE"));
    OK(ud_frame_decode(frame, NULL, pixels.data, 6));
    SAME_BYTES(pixels, blob_of("00 FF FF FF FF 00 EE"));
    ud_frame_free(frame);
}
END_TEST

START_TEST(draws_at_the_hot_spot)
{
    static const struct {
        int32_t x;
        int32_t y;
        uint32_t flags;
        const char *pixels;
    } cases[] = {
        {1, 1, 0, "00 00 01 02  00 03 FF 00"},
        {2, 1, UD_DRAW_MIRRORED, "02 01 00 00  00 FF 03 00"},
        {-1, 0, 0, "FF 00*7"},
        {2, 2, 0, "00*7 01"},
        {INT32_MAX, 1, 0, "00*8"},
        {INT32_MIN, INT32_MIN, UD_DRAW_MIRRORED, "00*8"},
    };
    ud_frame *frame = open_sample();
    ud_sprite *sprite = NULL;
    OK(ud_sprite_create(frame, &sprite));
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        const size_t n = i / 2;
        const blob pixels = blob_of("00*8");
        const ud_surface surface = surface_over(pixels, UD_PIXELS_INDEXED, 4, 2);
        /* As an older caller would pass them. */
        const ud_draw_options options = {8, cases[n].flags, NULL, NULL, pixels.data};
        OK(i % 2 ? ud_sprite_draw(sprite, &surface, cases[n].x, cases[n].y, &options)
                 : ud_frame_draw(frame, &surface, cases[n].x, cases[n].y, &options));
        SAME_BYTES(pixels, blob_of(cases[n].pixels));
    }
    ud_sprite_free(sprite);
    ud_frame_free(frame);
}
END_TEST

START_TEST(puts_colours_in_memory_order)
{
    ud_frame *frame = open_sample();
    ud_palette *palette = make_palette();
    const ud_draw_options options = {.struct_size = sizeof options, .palette = palette};
    const blob pixels = blob_of("00*12");
    const ud_surface rgba = surface_over(pixels, UD_PIXELS_RGBA, 3, 1);
    const ud_surface bgra = surface_over(pixels, UD_PIXELS_BGRA, 3, 1);
    OK(ud_frame_draw(frame, &rgba, 0, 0, &options));
    SAME_BYTES(pixels, blob_of("31 32 33 FF  F1 F2 F3 FF  00*4"));
    OK(ud_frame_draw(frame, &bgra, 0, 1, &options));
    SAME_BYTES(pixels, blob_of("31 32 33 FF  13 12 11 FF  23 22 21 FF"));

    const ud_surface indexed = surface_over(blob_of("FF 00"), UD_PIXELS_INDEXED, 2, 1);
    OK(ud_surface_expand(&indexed, palette, &bgra));
    SAME_BYTES(pixels, blob_of("F3 F2 F1 FF  00 00 00 FF  23 22 21 FF"));
    FAILS(ud_surface_expand(&rgba, palette, &bgra), UD_ERROR_ARGUMENT, "ud_surface_expand");
    FAILS(ud_surface_expand(&indexed, palette, &indexed), UD_ERROR_ARGUMENT, "ud_surface_expand");
    FAILS(ud_surface_expand(&indexed, NULL, &bgra), UD_ERROR_ARGUMENT, "expected palette");
    ud_palette_free(palette);
    ud_frame_free(frame);
}
END_TEST

START_TEST(checks_surfaces_and_options)
{
    ud_frame *frame = open_sample();
    const blob pixels = blob_of("00*16");
    const ud_surface bad[] = {
        {.format = 3, .pixels = pixels.data, .width = 1, .height = 1},
        {.width = 1, .height = 1},
        {.pixels = pixels.data, .width = -1, .height = 1},
        {.pixels = pixels.data, .width = 1, .height = -1},
        {.pixels = pixels.data, .width = 4, .height = 2, .pitch = 3},
        {.format = UD_PIXELS_RGBA, .pixels = pixels.data, .width = 2, .height = 2, .pitch = -7},
    };
    for (size_t i = 0; i < COUNT(bad); i++) {
        ud_surface surface = bad[i];
        surface.struct_size = sizeof surface;
        FAILS(ud_frame_draw(frame, &surface, 0, 0, NULL), UD_ERROR_ARGUMENT, "a surface needs");
    }
    FAILS(ud_frame_draw(frame, NULL, 0, 0, NULL), UD_ERROR_ARGUMENT, "a struct is NULL");
    OK(ud_frame_draw(frame, &(ud_surface){.struct_size = sizeof(ud_surface)}, 0, 0, NULL));

    ud_surface surface = surface_over(pixels, UD_PIXELS_RGBA, 2, 2);
    FAILS(ud_frame_draw(frame, &surface, 0, 0, NULL), UD_ERROR_ARGUMENT, "a palette for a 32-bit");
    surface.format = UD_PIXELS_INDEXED;
    for (uint32_t flags = UD_DRAW_INVISIBLE; flags <= 4; flags++) {
        const ud_draw_options options = {.struct_size = sizeof options, .flags = flags};
        FAILS(ud_frame_draw(frame, &surface, 0, 0, &options), UD_ERROR_ARGUMENT, "draw options");
    }
    surface.clipped = 1;
    surface.clip_x = surface.clip_width = INT32_MAX;
    surface.clip_y = surface.clip_height = INT32_MIN;
    OK(ud_frame_draw(frame, &surface, 0, 0, NULL));
    SAME_BYTES(pixels, blob_of("00*16"));
    ud_frame_free(frame);
}
END_TEST

RUN_TESTS(joins_spans_that_touch, tests_hits_and_decodes, draws_at_the_hot_spot,
          puts_colours_in_memory_order, checks_surfaces_and_options)
