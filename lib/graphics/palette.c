#include "graphics/palette.h"

#include "archive/archive.h"
#include "core/output.h"

enum {
    U8_HEADER_SIZE = 4,
    INTERLEAVED_SIZE = 2 * UD_PALETTE_BYTES
};

static const uint8_t u8_header[U8_HEADER_SIZE] = {0, 0, 0, 1};

void ud_pack_colours(const uint8_t *colours, uint32_t pixel_format, ud_colours *packed)
{
    for (size_t index = 0; index < 256; index++) {
        for (size_t c = 0; c < 3; c++) {
            const uint8_t value = colours[3 * index + (ud_byte_order(pixel_format) ? 2 - c : c)];
            packed->pixels[index][c] = value;
            packed->planes[c][index] = value;
        }
        packed->pixels[index][3] = 255;
    }
}

void ud_cycle_colours(const uint8_t *colours, uint64_t time_ms, uint8_t *cycled)
{
    static const size_t range_starts[] = {UD_FIRST_CYCLING_INDEX, 232, 240, 244, 248, 252, 255};
    const size_t step = (size_t)(time_ms / UD_CYCLE_STEP_MS % UD_CYCLE_STEPS);
    memcpy(cycled, colours, UD_PALETTE_BYTES);
    for (size_t range = 0; range + 1 < UD_COUNT(range_starts); range++) {
        const size_t first = range_starts[range];
        const size_t length = range_starts[range + 1] - first;
        for (size_t i = 0; i < length; i++) {
            memcpy(cycled + 3 * (first + (i + step) % length), colours + 3 * (first + i), 3);
        }
    }
}

ud_status ud_palette_create(const ud_context *context, const uint8_t *colours, ud_palette **palette)
{
    UD_REQUIRE_RESULT(palette);
    UD_REQUIRE(colours);
    ud_palette *made = ud_handle_create(context, sizeof *made, NULL);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    for (size_t i = 0; i < UD_PALETTE_BYTES; i++) {
        made->colours[i] = colours[i];
        made->stored[i] = colours[i] >> 2;
    }
    ud_pack_colours(colours, UD_PIXELS_RGBA, &made->packed[0]);
    ud_pack_colours(colours, UD_PIXELS_BGRA, &made->packed[1]);
    *palette = made;
    return UD_OK;
}

ud_status ud_palette_create_cycled(const ud_palette *palette, uint64_t time_ms, ud_palette **cycled)
{
    UD_REQUIRE_RESULT(cycled);
    UD_REQUIRE(palette);
    uint8_t colours[UD_PALETTE_BYTES];
    ud_cycle_colours(palette->colours, time_ms, colours);
    return ud_palette_create(palette->handle.context, colours, cycled);
}

/* Retail files have junk in the last colour, so that one says nothing. */
static bool has_six_bits(const uint8_t *data, size_t stride)
{
    for (size_t i = 0; i < UD_PALETTE_BYTES - 3; i++) {
        if (data[i * stride] > 63) {
            return false;
        }
    }
    return true;
}

static ud_status from_six_bits(const ud_context *context, const uint8_t *data, size_t stride,
                               ud_palette **palette)
{
    uint8_t colours[UD_PALETTE_BYTES];
    for (size_t i = 0; i < UD_PALETTE_BYTES; i++) {
        colours[i] = ud_widen_channel(data[i * stride]);
    }
    UD_TRY(ud_palette_create(context, colours, palette));
    for (size_t i = 0; i < UD_PALETTE_BYTES; i++) {
        (*palette)->stored[i] = data[i * stride];
        (*palette)->fade_from[i] = stride > 1 ? data[i * stride + 1] : 0;
    }
    return UD_OK;
}

static ud_status parse(const ud_file *file, ud_palette **palette)
{
    const ud_context *context = file->handle.context;
    uint8_t colours[UD_PALETTE_BYTES];
    const ud_status as_text = ud_parse_gimp_palette(file, colours);
    if (as_text != UD_ERROR_FORMAT) {
        return as_text == UD_OK ? ud_palette_create(context, colours, palette) : as_text;
    }
    if (file->size == UD_PALETTE_BYTES || file->size == U8_HEADER_SIZE + UD_PALETTE_BYTES) {
        const uint8_t *data = file->data + (file->size - UD_PALETTE_BYTES);
        return has_six_bits(data, 1) ? from_six_bits(context, data, 1, palette)
                                     : ud_palette_create(context, data, palette);
    }
    /* Ultima VIII's form with 16-bit values reads the same way. */
    if (file->size >= INTERLEAVED_SIZE && has_six_bits(file->data, 2)) {
        return from_six_bits(context, file->data, 2, palette);
    }
    return UD_FAIL(UD_ERROR_FORMAT,
                   "not a palette: it has %zu bytes, and a palette has 768, 772, or 1536 of 6 bits",
                   file->size);
}

ud_status ud_palette_parse(const ud_file *loaded, ud_palette **palette)
{
    *palette = NULL;
    return ud_error_within(parse(loaded, palette), loaded->name);
}

static ud_status load_record(const ud_file *file, uint32_t index, ud_file **loaded)
{
    uint8_t head[UD_ARCHIVE_HEAD];
    UD_TRY(ud_file_peek(file, head, sizeof head));
    /* Grey ramps pass the loose test for a FLX, so lone sizes go first. */
    const bool has_lone_size = file->size == UD_PALETTE_BYTES || file->size == INTERLEAVED_SIZE ||
                               file->size == U8_HEADER_SIZE + UD_PALETTE_BYTES;
    if (!ud_is_flex(head) && (has_lone_size || !ud_is_flx(head))) {
        return index == 0 ? ud_file_load(file, loaded)
                          : UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no palette %u", file->name, index);
    }
    ud_archive *archive = NULL;
    UD_TRY(ud_archive_open(file, UD_ARCHIVE_DETECT, &archive));
    const ud_status status = ud_archive_load_entry(archive, index, loaded);
    ud_release(archive);
    return status;
}

ud_status ud_palette_open(const ud_file *file, uint32_t index, ud_palette **palette)
{
    UD_REQUIRE_RESULT(palette);
    UD_REQUIRE(file);
    ud_file *loaded = NULL;
    UD_TRY(load_record(file, index, &loaded));
    const ud_status status = ud_palette_parse(loaded, palette);
    ud_release(loaded);
    return status;
}

void ud_palette_free(ud_palette *palette)
{
    ud_release(palette);
}

const uint8_t *ud_palette_colours(const ud_palette *palette)
{
    return palette ? palette->colours : NULL;
}

ud_status ud_palette_write(const ud_palette *palette, uint32_t format, ud_output *output)
{
    UD_REQUIRE(palette && output && format >= UD_PALETTE_RAW && format <= UD_PALETTE_GIMP);
    ud_writer out = {.context = palette->handle.context};
    if (format == UD_PALETTE_GIMP) {
        ud_write_gimp_palette(&out, palette->colours);
    } else if (format == UD_PALETTE_INTERLEAVED) {
        for (size_t i = 0; i < UD_PALETTE_BYTES; i++) {
            ud_write_u8(&out, palette->stored[i]);
            ud_write_u8(&out, palette->fade_from[i]);
        }
    } else {
        ud_write_bytes(&out, u8_header, format == UD_PALETTE_U8 ? sizeof u8_header : 0);
        ud_write_bytes(&out, palette->stored, UD_PALETTE_BYTES);
    }
    return ud_output_flush_writer(output, &out, UD_OK);
}
