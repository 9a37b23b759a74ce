#include "pictures.h"

#include <stdlib.h>

static size_t total_size(const blob *frames, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += frames[i].size;
    }
    return size;
}

static blob with_frames(blob table, const blob *frames, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        put_blob(&table, frames[i]);
    }
    return table;
}

blob u7_shape_of(const blob *frames, size_t count)
{
    blob table = {0};
    put_u32(&table, (int64_t)(4 + 4 * count + total_size(frames, count)));
    for (size_t i = 0; i < count; i++) {
        put_u32(&table, (int64_t)(4 + 4 * count + total_size(frames, i)));
    }
    return with_frames(table, frames, count);
}

blob u8_shape_of(const blob *frames, size_t count)
{
    blob table = blob_of("w:1 w:1");
    put_u16(&table, (int64_t)count);
    for (size_t i = 0; i < count; i++) {
        put_u32(&table, 0x80000000 + (int64_t)(6 + 6 * count + total_size(frames, i)));
        put_u16(&table, (int64_t)frames[i].size);
    }
    return with_frames(table, frames, count);
}

ud_shape_set *set_from_blob(const char *name, blob bytes, uint32_t format)
{
    ud_file *file = file_from_blob(name, bytes);
    ud_shape_set *set = NULL;
    OK(ud_shape_set_open(file, format, &set));
    ud_file_free(file);
    return set;
}

ud_shape *shape_from_blob(blob bytes, uint32_t format)
{
    ud_shape_set *set = set_from_blob("a.shp", bytes, format);
    ud_shape *shape = NULL;
    OK(ud_shape_open(set, 0, &shape));
    ud_shape_set_free(set);
    return shape;
}

static uint32_t count_span_pixels(const ud_frame *frame)
{
    uint32_t count = 0;
    ud_span_iter *iter = NULL;
    OK(ud_span_iter_create(frame, &iter));
    ud_span span = {.struct_size = sizeof span};
    for (ud_span last = {.y = INT32_MIN}; ud_span_iter_next(iter, &span) == UD_OK; last = span) {
        REQUIRE(span.length > 0);
        REQUIRE(span.y > last.y || (span.y == last.y && span.x > last.x + (int32_t)last.length));
        for (uint32_t i = 0; i < span.length; i++) {
            REQUIRE(ud_frame_pixel(frame, span.x + (int32_t)i, span.y) == span.pixels[i]);
        }
        count += span.length;
    }
    ud_span_iter_free(iter);
    return count;
}

static void put_rows(blob *text, const ud_frame *frame, const ud_frame_info *info)
{
    const size_t area = (size_t)info->width * (size_t)info->height;
    uint8_t *indices = malloc(area ? area : 1);
    uint8_t *coverage = malloc(area ? area : 1);
    REQUIRE(indices && coverage);
    OK(ud_frame_decode(frame, indices, coverage, area));
    uint32_t painted = 0;
    for (size_t at = 0; at < area; at++) {
        const int32_t x = (int32_t)at % info->width;
        const int32_t y = (int32_t)at / info->width;
        REQUIRE(coverage[at] == 255 || (coverage[at] == 0 && indices[at] == 255));
        REQUIRE(ud_frame_pixel(frame, x - info->hot_x, y - info->hot_y) ==
                (coverage[at] ? indices[at] : -1));
        put_text(text, "%s", x == 0 && y > 0 ? " /" : "");
        coverage[at] ? put_text(text, " %02X", indices[at]) : put_text(text, " ..");
        painted += coverage[at] != 0;
    }
    REQUIRE(painted == info->painted);
    free(indices);
    free(coverage);
}

const char *frame_text(const ud_shape *shape, uint32_t number)
{
    blob text = {0};
    ud_frame *frame = NULL;
    const ud_status status = ud_frame_open(shape, number, &frame);
    if (status != UD_OK) {
        return put_text(&text, "%s: %s", ud_status_name(status), ud_error_message());
    }
    ud_frame_info info = {.struct_size = sizeof info};
    OK(ud_frame_get_info(frame, &info));
    put_text(&text, "%dx%d at %d,%d:", info.width, info.height, info.hot_x, info.hot_y);
    put_rows(&text, frame, &info);
    REQUIRE(count_span_pixels(frame) == info.painted + info.overhang);
    if (info.overhang) {
        put_text(&text, " and %u outside", info.overhang);
    }
    ud_frame_free(frame);
    return (const char *)text.data;
}
