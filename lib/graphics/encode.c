#include "graphics/encode.h"

#include "rle/decode.h"

#include <string.h>

enum {
    CODED_RUN_MAX = 127,
    PLAIN_RUN_MAX = 255,
    SKIP_MAX = 255,
    U7_SPAN_MAX = 32767,
    U7_CODED_SPAN_MAX = 320, /* The DOS game unpacks a clipped span into a buffer of this size. */
    ROW_BUCKETS = 512
};

static const uint8_t *row_of(const ud_bitmap *bitmap, int32_t y)
{
    return bitmap->indices + (size_t)y * (size_t)bitmap->width;
}

/* How many pixels from (x, y) on are all `painted`, or all not. */
static int32_t stretch(const ud_bitmap *bitmap, int32_t x, int32_t y, bool painted)
{
    const size_t row = (size_t)y * (size_t)bitmap->width;
    const uint8_t *marks = (bitmap->coverage ? bitmap->coverage : bitmap->indices) + row;
    const uint8_t unpainted = bitmap->coverage ? 0 : UD_UNPAINTED;
    int32_t end = x;
    while (end < bitmap->width && (marks[end] != unpainted) == painted) {
        end++;
    }
    return end - x;
}

static int32_t repeats(const uint8_t *pixels, int32_t count)
{
    int32_t length = 0;
    while (length < count && length < CODED_RUN_MAX && pixels[length] == pixels[0]) {
        length++;
    }
    return length;
}

/*
 * Writes the next run of `count` pixels in the coding that both games use, and returns how many it
 * took. `overhead` is the bytes that each run costs besides its pixels.
 */
static int32_t write_coded_run(ud_writer *out, const uint8_t *pixels, int32_t count,
                               int32_t overhead)
{
    int32_t literal = 0;
    while (literal < count && literal < CODED_RUN_MAX) {
        const int32_t alike = repeats(pixels + literal, count - literal);
        const int32_t rest = count - literal - alike;
        /* Staying literal is free only where it joins literal neighbours. */
        const int32_t neighbours =
            (literal > 0) + (rest > 0 && repeats(pixels + literal + alike, rest) <= overhead + 1);
        if (alike > 1 && alike >= 1 + overhead * neighbours) {
            if (literal > 0) {
                break;
            }
            ud_write_u8(out, (uint32_t)alike * 2 + 1);
            ud_write_u8(out, pixels[0]);
            return alike;
        }
        literal = UD_MIN(literal + alike, CODED_RUN_MAX);
    }
    ud_write_u8(out, (uint32_t)literal * 2);
    ud_write_bytes(out, pixels, (size_t)literal);
    return literal;
}

static bool fits_16_bits(int64_t value)
{
    return value >= INT16_MIN && value <= INT16_MAX;
}

static ud_status fail_too_far(const ud_bitmap *bitmap)
{
    return UD_FAIL(UD_ERROR_RANGE,
                   "%d x %d pixels with the hot spot at %d, %d do not fit 16-bit coordinates",
                   bitmap->width, bitmap->height, bitmap->hot_x, bitmap->hot_y);
}

static void write_u7_span_header(ud_writer *out, int32_t count, bool coded, int32_t x, int32_t y)
{
    ud_write_u16(out, (uint32_t)count * 2 + coded);
    ud_write_u16(out, (uint32_t)x);
    ud_write_u16(out, (uint32_t)y);
}

/* Coded if that is shorter. */
static void write_u7_span(ud_writer *out, const uint8_t *pixels, int32_t count, int32_t x,
                          int32_t y)
{
    const size_t start = out->size;
    for (int32_t done = 0; done < count;) {
        const int32_t end = UD_MIN(done + U7_CODED_SPAN_MAX, count);
        write_u7_span_header(out, end - done, true, x + done, y);
        while (done < end) {
            done += write_coded_run(out, pixels + done, end - done, 1);
        }
    }
    if (out->size - start >= 6 + (size_t)count) {
        out->size = start;
        write_u7_span_header(out, count, false, x, y);
        ud_write_bytes(out, pixels, (size_t)count);
    }
}

ud_status ud_encode_u7(ud_writer *out, const ud_bitmap *bitmap)
{
    const int64_t extents[4] = {(int64_t)bitmap->width - 1 - bitmap->hot_x, bitmap->hot_x,
                                bitmap->hot_y, (int64_t)bitmap->height - 1 - bitmap->hot_y};
    for (size_t i = 0; i < UD_COUNT(extents); i++) {
        if (!fits_16_bits(extents[i])) {
            return fail_too_far(bitmap);
        }
        ud_write_u16(out, (uint32_t)extents[i]);
    }
    for (int32_t y = 0; y < bitmap->height && bitmap->width; y++) {
        for (int32_t x = stretch(bitmap, 0, y, false); x < bitmap->width;) {
            const int32_t painted = stretch(bitmap, x, y, true);
            const int32_t count = UD_MIN(painted, U7_SPAN_MAX);
            write_u7_span(out, row_of(bitmap, y) + x, count, x - bitmap->hot_x, y - bitmap->hot_y);
            x += count + stretch(bitmap, x + count, y, false);
        }
    }
    ud_write_u16(out, 0);
    return out->status;
}

ud_status ud_encode_tile(ud_writer *out, const ud_bitmap *bitmap)
{
    if (bitmap->width != UD_TILE_SIDE || bitmap->height != UD_TILE_SIDE) {
        return UD_FAIL(UD_ERROR_RANGE, "a ground tile is 8 x 8 pixels, not %d x %d", bitmap->width,
                       bitmap->height);
    }
    if (bitmap->coverage && memchr(bitmap->coverage, 0, UD_TILE_BYTES)) {
        return UD_FAIL(UD_ERROR_RANGE, "a ground tile cannot have transparent pixels");
    }
    ud_write_bytes(out, bitmap->indices, UD_TILE_BYTES);
    return out->status;
}

/* False if it had to write a run of no pixels, which the game cannot blend. */
static bool write_u8_row(ud_writer *out, const ud_bitmap *bitmap, int32_t y, bool coded)
{
    bool can_blend = true;
    for (int32_t x = 0; x < bitmap->width;) {
        const int32_t gap = stretch(bitmap, x, y, false);
        x += UD_MIN(gap, SKIP_MAX);
        ud_write_u8(out, (uint32_t)UD_MIN(gap, SKIP_MAX));
        if (gap > SKIP_MAX) {
            ud_write_u8(out, 0);
            can_blend = false;
        }
        const int32_t end = x + stretch(bitmap, x, y, true);
        while (x < end) {
            if (coded) {
                x += write_coded_run(out, row_of(bitmap, y) + x, end - x, 2);
            } else {
                const int32_t count = UD_MIN(end - x, PLAIN_RUN_MAX);
                ud_write_u8(out, (uint32_t)count);
                ud_write_bytes(out, row_of(bitmap, y) + x, (size_t)count);
                x += count;
            }
            ud_write_fill(out, 0, x < end);
        }
    }
    return can_blend;
}

/* Gives up, with the frame unfinished, once it is too large. */
static bool write_u8_frame(ud_writer *out, const ud_bitmap *bitmap, bool coded)
{
    const int32_t fields[] = {coded, bitmap->width, bitmap->height, bitmap->hot_x, bitmap->hot_y};
    ud_write_fill(out, 0, UD_U8_FRAME_PREFIX);
    for (size_t i = 0; i < UD_COUNT(fields); i++) {
        ud_write_u16(out, (uint32_t)fields[i]);
    }
    ud_write_fill(out, 0, 2 * (size_t)bitmap->height);
    bool can_blend = true;
    uint16_t earlier_rows[ROW_BUCKETS] = {0};
    for (int32_t y = 0; y < bitmap->height && out->size <= UINT16_MAX; y++) {
        size_t start = out->size;
        can_blend &= write_u8_row(out, bitmap, y, coded);
        if (out->status != UD_OK) {
            break;
        }
        const size_t size = out->size - start;
        uint16_t *earlier = &earlier_rows[ud_crc32(0, out->data + start, size) % ROW_BUCKETS];
        if (*earlier && memcmp(out->data + *earlier, out->data + start, size) == 0) {
            out->size = start;
            start = *earlier;
        }
        *earlier = (uint16_t)start;
        const size_t word = UD_U8_FRAME_HEADER + 2 * (size_t)y;
        ud_put_u16(out->data + word, (uint32_t)(start - word));
    }
    return can_blend;
}

ud_status ud_encode_u8(ud_writer *out, const ud_bitmap *bitmap)
{
    if (!fits_16_bits(bitmap->width) || !fits_16_bits(bitmap->height) ||
        !fits_16_bits(bitmap->hot_x) || !fits_16_bits(bitmap->hot_y)) {
        return fail_too_far(bitmap);
    }
    if (!bitmap->width && !bitmap->height && !bitmap->hot_x && !bitmap->hot_y) {
        return UD_OK;
    }
    if (bitmap->translucent && (!bitmap->width || !bitmap->height)) {
        return UD_FAIL(UD_ERROR_RANGE, "the game cannot blend a frame of %d x %d pixels",
                       bitmap->width, bitmap->height);
    }
    const bool can_blend = write_u8_frame(out, bitmap, true);
    if (bitmap->translucent && !can_blend) {
        return UD_FAIL(UD_ERROR_RANGE, "the game cannot blend a row with a gap of over 255 pixels");
    }
    if (!bitmap->translucent && out->status == UD_OK) {
        ud_writer plain = {.context = out->context};
        write_u8_frame(&plain, bitmap, false);
        if (plain.status != UD_OK || plain.size < out->size) {
            ud_writer_clear(out);
            *out = plain;
        } else {
            ud_writer_clear(&plain);
        }
    }
    UD_TRY(out->status);
    return out->size <= UINT16_MAX
               ? UD_OK
               : UD_FAIL(UD_ERROR_RANGE,
                         "its %d x %d pixels take more than the 65,535 bytes that "
                         "an Ultima VIII frame can have",
                         bitmap->width, bitmap->height);
}
