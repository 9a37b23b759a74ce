/* Stored frames made at random, each with the pixels that it should give. */
#ifndef UD_TEST_RANDOM_FRAMES_H
#define UD_TEST_RANDOM_FRAMES_H

#include "pictures.h"

enum {
    NO_PIXEL = -1,
    MAX_AREA = 40000
};

typedef struct model {
    blob shape;
    uint32_t format;
    int32_t width;
    int32_t height;
    int32_t hot_x;
    int32_t hot_y;
    int16_t pixels[MAX_AREA];
    bool uses_255;
    int32_t longest; /* Of its runs and gaps. */
    uint32_t *seed;
} model;

/* Often one of those that a game blends. */
static uint8_t random_index(const model *frame)
{
    const int32_t kind = random_between(frame->seed, 0, 7);
    if (kind == 0) {
        return (uint8_t)random_between(frame->seed, 236, frame->uses_255 ? 255 : 254);
    }
    if (kind == 1 && frame->uses_255) {
        return random_next(frame->seed) % 2 ? 255 : 0;
    }
    return (uint8_t)random_between(frame->seed, 0, kind == 2 ? 16 : 254);
}

static int32_t random_length(const model *frame, int32_t least, int32_t most)
{
    return random_between(frame->seed, least, most < frame->longest ? most : frame->longest);
}

static void put_pixels(model *frame, blob *to, int32_t x, int32_t y, int32_t count, bool fill)
{
    uint8_t index = 0;
    for (int32_t i = 0; i < count; i++) {
        if (!fill || i == 0) {
            index = random_index(frame);
            put_u8(to, index);
        }
        frame->pixels[y * frame->width + x + i] = index;
    }
}

/* In the coding that both games use. Gives its length. */
static int32_t put_coded_run(model *frame, blob *to, int32_t x, int32_t y, int32_t most)
{
    const int32_t count = random_length(frame, 1, most < 127 ? most : 127);
    const bool fill = random_next(frame->seed) % 2;
    put_u8(to, 2 * count + fill);
    put_pixels(frame, to, x, y, count, fill);
    return count;
}

static int32_t put_u7_span(model *frame, blob *to, int32_t x, int32_t y)
{
    const int32_t count = random_length(frame, 1, frame->width - x);
    const bool coded = random_next(frame->seed) % 2;
    put_u16(to, 2 * count + coded);
    put_u16(to, x - frame->hot_x);
    put_u16(to, y - frame->hot_y);
    put_pixels(frame, to, x, y, coded ? 0 : count, false);
    for (int32_t done = 0; coded && done < count;) {
        done += put_coded_run(frame, to, x + done, y, count - done);
    }
    return count;
}

/* A tangled frame has spans in any order, over each other, and outside its box. */
static void make_u7(model *frame, bool tangled)
{
    blob stored = {0};
    put_u16(&stored, frame->width / (tangled ? 2 : 1) - 1 - frame->hot_x);
    put_u16(&stored, frame->hot_x);
    put_u16(&stored, frame->hot_y);
    put_u16(&stored, frame->height - 1 - frame->hot_y);
    for (int32_t y = 0; y < frame->height; y++) {
        for (int32_t x = random_length(frame, 0, frame->width); x < frame->width;) {
            const int32_t row = tangled ? random_between(frame->seed, 0, frame->height - 1) : y;
            x += put_u7_span(frame, &stored, x, row);
            x += random_length(frame, 0, 40);
        }
    }
    put_u16(&stored, 0);
    frame->shape = u7_shape_of(&stored, 1);
    frame->format = UD_SHAPE_U7;
}

static void put_u8_row(model *frame, blob *to, int32_t y, bool coded)
{
    for (int32_t x = 0; x < frame->width;) {
        const int32_t gap = random_length(frame, 0, frame->width - x < 40 ? frame->width - x : 40);
        put_u8(to, gap);
        x += gap;
        const int32_t left = frame->width - x;
        if (left && coded) {
            x += put_coded_run(frame, to, x, y, left);
        } else if (left) {
            const int32_t count = random_length(frame, 0, left < 255 ? left : 255);
            put_u8(to, count);
            put_pixels(frame, to, x, y, count, false);
            x += count;
        }
    }
}

static void make_u8(model *frame, bool coded)
{
    const int32_t fields[] = {coded, frame->width, frame->height, frame->hot_x, frame->hot_y};
    blob stored = blob_of("00*8");
    for (size_t i = 0; i < COUNT(fields); i++) {
        put_u16(&stored, fields[i]);
    }
    blob rows = {0};
    for (int32_t y = 0; y < frame->height; y++) {
        put_u16(&stored, 2 * (frame->height - y) + (int64_t)rows.size);
        put_u8_row(frame, &rows, y, coded);
    }
    put_blob(&stored, rows);
    REQUIRE(stored.size <= UINT16_MAX);
    frame->shape = u8_shape_of(&stored, 1);
    frame->format = UD_SHAPE_U8;
}

static void make_tile(model *frame)
{
    frame->width = frame->height = 8;
    frame->hot_x = frame->hot_y = 7;
    frame->shape = (blob){0};
    put_pixels(frame, &frame->shape, 0, 0, 64, false);
    frame->format = UD_SHAPE_U7_TILES;
}

static void make_frame(model *frame, uint32_t *seed)
{
    /* The least and most width, and the most height. */
    static const int32_t sizes[][3] = {{1, 8, 12},    {8, 40, 40},      {28, 70, 30},
                                       {60, 200, 90}, {1000, 1100, 12}, {2040, 2300, 6}};
    static const int32_t longest[] = {3, 20, 70, 400};
    const int32_t *size = sizes[random_next(seed) % COUNT(sizes)];
    frame->seed = seed;
    frame->width = random_between(seed, size[0], size[1]);
    frame->height = random_between(seed, 1, size[2]);
    frame->hot_x = random_between(seed, -20, frame->width + 20);
    frame->hot_y = random_between(seed, -20, frame->height + 20);
    frame->uses_255 = random_next(seed) % 3 == 0;
    frame->longest = longest[random_next(seed) % COUNT(longest)];
    memset(frame->pixels, NO_PIXEL, sizeof frame->pixels);
    const int32_t kind = random_between(seed, 0, 12);
    if (kind < 6) {
        make_u7(frame, kind < 2);
    } else if (kind < 12) {
        make_u8(frame, kind % 2);
    } else {
        make_tile(frame);
    }
}

#endif
