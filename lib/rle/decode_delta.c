/* u8shapes.cmp, as the game's own unpacker reads it. */
#include "rle/decode.h"

#include <string.h>

enum {
    ESCAPE_COUNT = 5,
    SHORTEST_COPY = 2,
    LONG_COPY = 0xFF
};

typedef struct delta_row {
    const ud_delta_frame *frame;
    const uint8_t *copy_lengths; /* By stored byte; 0 for a colour. */
    uint8_t *pixels;
    int32_t width;
    int32_t x;
    int32_t y; /* From the hot spot. */
} delta_row;

static void copy_from_previous(const delta_row *row, int32_t length)
{
    const ud_rect from = row->frame->previous_box;
    const int32_t x = row->frame->box.left + row->x;
    const ud_rect part = ud_rect_meet(from, (ud_rect){x, row->y, x + length, row->y + 1});
    if (!ud_rect_is_empty(part)) {
        const size_t above = (size_t)(part.top - from.top) * (size_t)ud_rect_width(from);
        memcpy(row->pixels + row->x + (part.left - x),
               row->frame->previous + above + (part.left - from.left), (size_t)ud_rect_width(part));
    }
}

/* `stored` counts bytes, not pixels. False if the run is too wide. */
static bool decode_literal(delta_row *row, ud_reader *reader, int32_t stored)
{
    for (; stored > 0 && !reader->failed; stored--) {
        const uint8_t byte = ud_read_u8(reader);
        const bool is_copy = row->frame->previous && (byte == LONG_COPY || row->copy_lengths[byte]);
        int32_t length = is_copy ? row->copy_lengths[byte] : 1;
        if (is_copy && byte == LONG_COPY) {
            length = ud_read_u8(reader);
            stored--;
        }
        if (length > row->width - row->x) {
            return false;
        }
        if (is_copy) {
            copy_from_previous(row, length);
        } else {
            row->pixels[row->x] = byte;
        }
        row->x += length;
    }
    return true;
}

static bool decode_fill(delta_row *row, ud_reader *reader, int32_t length)
{
    if (length > row->width - row->x) {
        return false;
    }
    memset(row->pixels + row->x, ud_read_u8(reader), (size_t)length);
    row->x += length;
    return true;
}

static ud_fault decode_row(delta_row *row, ud_reader *reader)
{
    while (row->x < row->width) {
        row->x += ud_read_u8(reader);
        if (row->x >= row->width) {
            break;
        }
        const size_t at = reader->at;
        const int32_t header = ud_read_u8(reader);
        const int32_t length = row->frame->has_fills ? header / 2 : header;
        const bool fitted = row->frame->has_fills && (header & 1)
                                ? decode_fill(row, reader, length)
                                : decode_literal(row, reader, length);
        if (reader->failed) {
            return ud_fault_past_end("run", at);
        }
        if (!fitted) {
            return (ud_fault){"run", "passes the width of the frame", at};
        }
    }
    return UD_NO_FAULT;
}

ud_fault ud_decode_delta(ud_reader *reader, const ud_delta_frame *frame, uint8_t *pixels)
{
    uint8_t copy_lengths[256] = {0};
    for (int i = 0; i < ESCAPE_COUNT; i++) {
        copy_lengths[frame->escapes[i]] = (uint8_t)(SHORTEST_COPY + i);
    }
    const int32_t width = ud_rect_width(frame->box);
    ud_fault fault = UD_NO_FAULT;
    for (int32_t y = frame->box.top; width && y < frame->box.bottom && !fault.part; y++) {
        delta_row row = {frame, copy_lengths, pixels, width, 0, y};
        fault = decode_row(&row, reader);
        pixels += width;
    }
    return fault;
}
