#include "rle/decode.h"

#include <string.h>

static void look_for_255(ud_run_sink *sink, size_t from, size_t to)
{
    sink->has_byte_255 =
        sink->has_byte_255 || memchr(sink->runs.data + from, 255, to - from) != NULL;
}

/* Gives in `x` where the span ends, which a last run that is too long can put past `right`. */
static ud_fault decode_u7_runs(ud_run_sink *sink, ud_reader *reader, int32_t *x, int32_t right,
                               int32_t y)
{
    while (*x < right) {
        const size_t at = reader->at;
        const uint32_t header = ud_read_u8(reader);
        const bool fill = header & 1;
        if (!ud_read_bytes(reader, fill ? 1 : header / 2)) {
            return ud_fault_past_end("run", at);
        }
        ud_sink_run(sink, *x, y, header / 2, at + 1, fill);
        *x += (int32_t)(header / 2);
    }
    return UD_NO_FAULT;
}

static ud_fault decode_u7_spans(ud_run_sink *sink, ud_reader *reader)
{
    for (;;) {
        const size_t at = reader->at;
        const uint32_t header = ud_read_u16(reader);
        if (header == 0 && !reader->failed) {
            return UD_NO_FAULT;
        }
        const int32_t left = ud_read_s16(reader);
        const int32_t y = ud_read_s16(reader);
        const size_t start = reader->at;
        const bool coded = header & 1;
        if (!ud_read_bytes(reader, coded ? 0 : header / 2)) {
            return ud_fault_past_end("span", at);
        }
        int32_t right = left + (int32_t)(header / 2);
        if (coded) {
            int32_t x = left;
            const ud_fault fault = decode_u7_runs(sink, reader, &x, right, y);
            if (fault.part) {
                return fault;
            }
            right = x;
        } else {
            ud_sink_run(sink, left, y, header / 2, start, false);
        }
        if (right > INT16_MAX + 1) {
            return (ud_fault){"span", "runs past x = 32767", at};
        }
        ud_sink_span(sink, left, right, y);
        look_for_255(sink, start, reader->at);
    }
}

ud_rect ud_read_u7_box(ud_reader *reader)
{
    const int32_t right = ud_read_s16(reader);
    const int32_t left = ud_read_s16(reader);
    const int32_t above = ud_read_s16(reader);
    const int32_t below = ud_read_s16(reader);
    return (ud_rect){-left, -above, UD_MAX(right + 1, -left), UD_MAX(below + 1, -above)};
}

ud_fault ud_decode_u7(ud_run_sink *sink, size_t offset, bool bare, size_t *end)
{
    ud_reader reader = ud_reader_at(sink->runs.data, sink->data_size, offset);
    sink->runs.box = ud_read_u7_box(&reader);
    if (reader.failed) {
        return ud_fault_past_end("header", offset);
    }
    const ud_fault fault = bare ? UD_NO_FAULT : decode_u7_spans(sink, &reader);
    sink->work = reader.at - offset;
    *end = reader.at;
    return fault;
}

ud_fault ud_read_u8_fields(ud_reader *reader, bool *has_fills, ud_rect *box)
{
    const size_t at = reader->at;
    *has_fills = ud_read_u16(reader) & 1;
    const int32_t width = ud_read_s16(reader);
    const int32_t height = ud_read_s16(reader);
    const int32_t hot_x = ud_read_s16(reader);
    const int32_t hot_y = ud_read_s16(reader);
    *box = (ud_rect){-hot_x, -hot_y, width - hot_x, height - hot_y};
    if (reader->failed) {
        return ud_fault_past_end("header", at);
    }
    return width < 0 || height < 0 ? (ud_fault){"header", "gives a negative size", at}
                                   : UD_NO_FAULT;
}

static ud_fault fault_too_wide(const char *part, size_t at)
{
    return (ud_fault){part, "passes the width of the frame", at};
}

static ud_fault decode_u8_row(ud_run_sink *sink, ud_reader *reader, bool has_fills, int32_t width,
                              int32_t y)
{
    for (int32_t x = 0; x < width;) {
        x += ud_read_u8(reader);
        const size_t at = reader->at;
        if (x >= width) {
            return x == width ? UD_NO_FAULT : fault_too_wide("skip", at - 1);
        }
        const uint32_t header = ud_read_u8(reader);
        const bool fill = has_fills && (header & 1);
        const uint32_t length = has_fills ? header / 2 : header;
        if (!ud_read_bytes(reader, fill ? 1 : length)) {
            return ud_fault_past_end("run", at);
        }
        if ((int32_t)length > width - x) {
            return fault_too_wide("run", at);
        }
        ud_sink_run(sink, x, y, length, at + 1, fill);
        ud_sink_span(sink, x, x + (int32_t)length, y);
        x += (int32_t)length;
    }
    return UD_NO_FAULT;
}

ud_fault ud_decode_u8(ud_run_sink *sink, size_t offset, size_t work_limit, size_t *end)
{
    ud_runs *runs = &sink->runs;
    ud_reader table = ud_reader_at(runs->data, sink->data_size, offset);
    ud_read_bytes(&table, UD_U8_FRAME_PREFIX);
    bool has_fills = false;
    ud_fault fault = ud_read_u8_fields(&table, &has_fills, &runs->box);
    runs->origin_x = runs->box.left;
    runs->origin_y = runs->box.top;
    const int32_t width = ud_rect_width(runs->box);
    const int32_t height = width ? ud_rect_height(runs->box) : 0;
    /* A frame of no width has no rows to read, but its table is still a part of it. */
    *end = UD_MIN(table.at + 2 * (size_t)UD_MAX(ud_rect_height(runs->box), 0), sink->data_size);
    for (int32_t y = 0; y < height && !fault.part && sink->work <= work_limit; y++) {
        const size_t at = table.at;
        const size_t start = at + ud_read_u16(&table);
        if (table.failed || start >= sink->data_size) {
            return ud_fault_past_end("row offset", at);
        }
        ud_reader row = ud_reader_at(runs->data, sink->data_size, start);
        fault = decode_u8_row(sink, &row, has_fills, width, y);
        look_for_255(sink, start, row.at);
        sink->work += row.at - start + 2;
        *end = UD_MAX(*end, row.at);
    }
    return fault;
}

void ud_decode_bitmap(ud_run_sink *sink, ud_rect box, const uint8_t *mask)
{
    /* Runs count from the middle, so that a box as large as 65535 fits their 16 bits. */
    const int32_t width = ud_rect_width(box);
    const int32_t height = ud_rect_height(box);
    sink->runs.box = box;
    sink->runs.origin_x = box.left + width / 2;
    sink->runs.origin_y = box.top + height / 2;
    const uint8_t *marks = mask ? mask : sink->runs.data;
    const uint8_t unpainted = mask ? 0 : UD_UNPAINTED;
    for (int32_t y = 0; y < height; y++) {
        const size_t row = (size_t)y * (size_t)width;
        for (int32_t x = 0; x < width; x++) {
            const int32_t left = x;
            while (x < width && marks[row + (size_t)x] != unpainted) {
                x++;
            }
            if (x > left) {
                const size_t start = row + (size_t)left;
                ud_sink_run(sink, left - width / 2, y - height / 2, (uint32_t)(x - left), start,
                            false);
                ud_sink_span(sink, left - width / 2, x - width / 2, y - height / 2);
                look_for_255(sink, start, row + (size_t)x);
            }
        }
    }
}
