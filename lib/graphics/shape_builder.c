/* Collects stored frames, and puts a table in front of them. */
#include "graphics/shape.h"

#include "core/output.h"
#include "core/sized.h"
#include "graphics/encode.h"

enum {
    U8_WORLD_SHAPE_MAX = (1 << 24) - 1
};

struct ud_shape_builder {
    ud_handle handle;
    uint32_t format;
    const ud_file *unchanged; /* The source's record, until something is changed. */
    UD_ARRAY(ud_writer) frames;
};

static void destroy_builder(void *handle)
{
    ud_shape_builder *builder = handle;
    for (size_t i = 0; i < builder->frames.count; i++) {
        ud_writer_clear(&builder->frames.items[i]);
    }
    ud_deallocate(builder->handle.context, builder->frames.items);
    ud_release(builder->unchanged);
}

static void mark_changed(ud_shape_builder *builder)
{
    ud_release(builder->unchanged);
    builder->unchanged = NULL;
}

ud_status ud_shape_builder_create(const ud_context *context, uint32_t format,
                                  ud_shape_builder **builder)
{
    UD_REQUIRE_RESULT(builder);
    UD_REQUIRE(format >= UD_SHAPE_U7 && format <= UD_SHAPE_U8_FONT);
    *builder = ud_handle_create(context, sizeof **builder, destroy_builder);
    if (!*builder) {
        return UD_ERROR_MEMORY;
    }
    (*builder)->format = format;
    return UD_OK;
}

void ud_shape_builder_free(ud_shape_builder *builder)
{
    ud_release(builder);
}

static ud_status encode(uint32_t format, const ud_bitmap *bitmap, ud_writer *out)
{
    if (format == UD_SHAPE_U7) {
        return ud_encode_u7(out, bitmap);
    }
    return format == UD_SHAPE_U7_TILES ? ud_encode_tile(out, bitmap) : ud_encode_u8(out, bitmap);
}

/* Takes over `frame` if `status` is UD_OK and there is room, and otherwise clears it. */
static ud_status append(ud_shape_builder *builder, ud_writer *frame, ud_status status)
{
    status = status == UD_OK ? UD_PUSH(builder->handle.context, &builder->frames, *frame) : status;
    if (status != UD_OK) {
        ud_writer_clear(frame);
    }
    return status;
}

static ud_status append_empty(ud_shape_builder *builder)
{
    /* One unpainted pixel, since the game cannot blend a frame of no height. Tiles are index 0. */
    static const uint8_t zeros[UD_TILE_BYTES];
    const bool is_tile = builder->format == UD_SHAPE_U7_TILES;
    const ud_bitmap blank = {.width = is_tile ? UD_TILE_SIDE : 1,
                             .height = is_tile ? UD_TILE_SIDE : 1,
                             .translucent = 1,
                             .indices = zeros,
                             .coverage = is_tile ? NULL : zeros};
    ud_writer frame = {.context = builder->handle.context};
    return append(builder, &frame, encode(builder->format, &blank, &frame));
}

static ud_status resize(ud_shape_builder *builder, uint64_t count)
{
    if (count > UINT16_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "a shape has at most 65,535 frames");
    }
    if (count != builder->frames.count) {
        mark_changed(builder);
    }
    while (builder->frames.count > count) {
        ud_writer_clear(&builder->frames.items[--builder->frames.count]);
    }
    while (builder->frames.count < count) {
        UD_TRY(append_empty(builder));
    }
    return UD_OK;
}

ud_status ud_shape_builder_set_frame_count(ud_shape_builder *builder, uint32_t count)
{
    UD_REQUIRE(builder);
    return resize(builder, count);
}

ud_status ud_shape_builder_set_frame(ud_shape_builder *builder, uint32_t number,
                                     const ud_bitmap *bitmap)
{
    UD_REQUIRE(builder);
    ud_bitmap own;
    UD_TRY(UD_TAKE(&own, bitmap));
    UD_REQUIRE(own.width >= 0 && own.height >= 0 && (own.indices || !own.width || !own.height));
    ud_writer frame = {.context = builder->handle.context};
    ud_status status = encode(builder->format, &own, &frame);
    if (status == UD_OK && number >= builder->frames.count) {
        status = resize(builder, (uint64_t)number + 1);
    }
    if (status != UD_OK) {
        ud_writer_clear(&frame);
        return UD_FAIL_AT(status, "frame %u", number);
    }
    mark_changed(builder);
    ud_writer_clear(&builder->frames.items[number]);
    builder->frames.items[number] = frame;
    return UD_OK;
}

static ud_status copy_frame(const ud_shape *shape, const ud_frame *frame, ud_writer *out)
{
    if (shape->format == UD_SHAPE_U8_COMPRESSED) {
        const ud_rect box = frame->runs.box;
        ud_bitmap bitmap = {
            0,   ud_rect_width(box), ud_rect_height(box), -box.left, -box.top, 1, frame->bitmap,
            NULL};
        /* Which shapes are blended is not known here, so keep to what can be where possible. */
        const ud_status status = ud_encode_u8(out, &bitmap);
        if (status != UD_ERROR_RANGE) {
            return status;
        }
        ud_writer_clear(out);
        bitmap.translucent = 0;
        return ud_encode_u8(out, &bitmap);
    }
    ud_write_bytes(out, shape->record->data + (frame->stored_size ? frame->stored_at : 0),
                   frame->stored_size);
    if (shape->format == UD_SHAPE_U7 && frame->stored_size == UD_U7_FRAME_HEADER) {
        ud_write_u16(out, 0);
    }
    return out->status;
}

static ud_status copy_frames(ud_shape_builder *builder, const ud_shape *shape)
{
    /* Frames can share their bytes, and their copies do not. */
    uint64_t left = shape->record->size + builder->handle.context->options.max_inflated_size;
    for (uint32_t i = 0; i < shape->frame_count; i++) {
        const ud_frame *frame = NULL;
        UD_TRY(ud_shape_peek(shape, i, &frame));
        if (frame->stored_size > left) {
            return UD_FAIL(UD_ERROR_LIMIT,
                           "%s: copies of its frames pass the limit on inflated size",
                           shape->record->name);
        }
        left -= frame->stored_size;
        ud_writer copy = {.context = builder->handle.context};
        UD_TRY(ud_error_within(append(builder, &copy, copy_frame(shape, frame, &copy)),
                               shape->record->name));
    }
    return UD_OK;
}

ud_status ud_shape_builder_create_from(const ud_shape *shape, ud_shape_builder **builder)
{
    UD_REQUIRE_RESULT(builder);
    UD_REQUIRE(shape);
    const bool is_compressed = shape->format == UD_SHAPE_U8_COMPRESSED;
    ud_shape_builder *made = NULL;
    UD_TRY(ud_shape_builder_create(shape->handle.context,
                                   is_compressed ? UD_SHAPE_U8 : shape->format, &made));
    made->unchanged = is_compressed ? NULL : ud_retain(shape->record);
    const ud_status status = copy_frames(made, shape);
    *builder = ud_keep_if_ok(status, made);
    return status;
}

static void write_frames(const ud_shape_builder *builder, ud_writer *out)
{
    for (size_t i = 0; i < builder->frames.count; i++) {
        const ud_writer *frame = &builder->frames.items[i];
        ud_write_bytes(out, frame->data, frame->size);
        /* Only Ultima VIII has such frames. */
        ud_write_fill(out, 0, frame->size ? 0 : UD_U8_BLANK_HEADER);
    }
}

static ud_status write_u7(const ud_shape_builder *builder, ud_writer *out)
{
    if (builder->frames.count == 0) {
        return UD_FAIL(UD_ERROR_RANGE, "an Ultima VII shape needs at least one frame");
    }
    ud_write_u32(out, 0);
    size_t offset = 4 + 4 * builder->frames.count;
    for (size_t i = 0; i < builder->frames.count; i++) {
        ud_write_u32(out, (uint32_t)offset);
        offset += builder->frames.items[i].size;
    }
    if (offset > UD_RUN_DATA_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "a shape may have at most 64 MiB");
    }
    write_frames(builder, out);
    UD_TRY(out->status);
    ud_put_u32(out->data, (uint32_t)out->size);
    return UD_OK;
}

static ud_status write_tiles(const ud_shape_builder *builder, ud_writer *out)
{
    write_frames(builder, out);
    UD_TRY(out->status);
    if (out->size == 0) {
        return UD_FAIL(UD_ERROR_RANGE, "a record of ground tiles needs at least one");
    }
    if (ud_get_u32(out->data) == out->size || ud_get_u32(out->data) == out->size - 1) {
        return UD_FAIL(UD_ERROR_RANGE, "the first four pixels of tile 0 spell the record's length, "
                                       "so readers would take it for a coded shape");
    }
    return UD_OK;
}

static ud_status write_u8(const ud_shape_builder *builder, ud_writer *out)
{
    const bool is_world = builder->format == UD_SHAPE_U8;
    const size_t left_out = builder->format == UD_SHAPE_U8_GUMP ? UD_U8_FRAME_PREFIX : 0;
    size_t offset = UD_U8_SHAPE_HEADER + UD_U8_FRAME_ENTRY * builder->frames.count;
    uint32_t widest = 0;
    uint32_t tallest = 0;
    ud_write_u32(out, 0);
    ud_write_u16(out, (uint32_t)builder->frames.count);
    for (size_t i = 0; i < builder->frames.count; i++) {
        const ud_writer *frame = &builder->frames.items[i];
        if (frame->size > UINT16_MAX) {
            return UD_FAIL(UD_ERROR_RANGE, "frame %zu has more than 65,535 bytes", i);
        }
        ud_write_u32(out, (uint32_t)offset | (is_world ? (uint32_t)UD_U8_WORLD_MARK << 24 : 0));
        ud_write_u16(out, frame->size ? (uint32_t)(frame->size - left_out) : 0);
        offset += frame->size ? frame->size : UD_U8_BLANK_HEADER;
        if (frame->size) {
            widest = UD_MAX(widest, ud_get_u16(frame->data + UD_U8_FRAME_PREFIX + 2));
            tallest = UD_MAX(tallest, ud_get_u16(frame->data + UD_U8_FRAME_PREFIX + 4));
        }
    }
    if (offset > (is_world ? U8_WORLD_SHAPE_MAX : UINT16_MAX)) {
        return UD_FAIL(UD_ERROR_RANGE, "the shape takes %zu bytes, and the game needs it under %s",
                       offset, is_world ? "16 MiB" : "64 KiB");
    }
    write_frames(builder, out);
    UD_TRY(out->status);
    ud_put_u16(out->data, widest);
    ud_put_u16(out->data + 2, tallest);
    return UD_OK;
}

ud_status ud_shape_builder_write(const ud_shape_builder *builder, ud_output *output)
{
    UD_REQUIRE(builder && output);
    if (builder->unchanged) {
        return ud_output_write(output, builder->unchanged->data, builder->unchanged->size);
    }
    ud_writer out = {.context = builder->handle.context};
    ud_status status = UD_OK;
    if (builder->format == UD_SHAPE_U7) {
        status = write_u7(builder, &out);
    } else if (builder->format == UD_SHAPE_U7_TILES) {
        status = write_tiles(builder, &out);
    } else {
        status = write_u8(builder, &out);
    }
    return ud_output_flush_writer(output, &out, status);
}
