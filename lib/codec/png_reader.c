#include "codec/png_reader.h"

#include "codec/checksum.h"
#include "codec/inflate.h"
#include "codec/png_rows.h"
#include "core/array.h"
#include "core/bytes.h"

#include <string.h>

enum {
    HEADER_SIZE = 13,
    OFFSET_SIZE = 9,
    UNIT_PIXELS = 0,
    COLOUR_TYPE_INDEXED = 3,
    ANCILLARY = 0x20, /* In a chunk's first letter. */

    ZLIB_HEAD_SIZE = 2,
    MOST_INFLATION = 1032 /* Deflate's best: 258 bytes from 2 bits. */
};

typedef struct chunk {
    char type[5];
    const uint8_t *data; /* NULL for a chunk that has not been seen. */
    uint32_t size;
} chunk;

/* The chunks that matter. They are gathered first, so a writer may have them out of order. */
typedef struct chunks {
    chunk header;
    chunk palette;
    chunk transparency;
    chunk offset;
    ud_writer stream; /* All IDAT chunks, end to end. */
} chunks;

static bool is_type(const chunk *own, const char *type)
{
    return memcmp(own->type, type, 4) == 0;
}

static ud_status read_chunk(const ud_context *context, ud_reader *reader, chunk *next)
{
    const size_t at = reader->at;
    const uint32_t size = ud_read_u32_be(reader);
    const uint8_t *body = ud_read_bytes(reader, 4 + (uint64_t)size);
    const uint32_t crc = ud_read_u32_be(reader);
    if (!body || reader->failed) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the file is cut short in the chunk at byte 0x%zx", at);
    }
    *next = (chunk){.data = body + 4, .size = size};
    memcpy(next->type, body, 4);
    if (crc != ud_crc32_with(context->options.kernels, 0, body, 4 + (size_t)size)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the %s chunk at byte 0x%zx fails its CRC", next->type,
                       at);
    }
    return UD_OK;
}

static ud_status keep_chunk(chunks *found, const chunk *next)
{
    if (is_type(next, "IDAT")) {
        ud_write_bytes(&found->stream, next->data, next->size);
        return found->stream.status;
    }
    chunk *const singles[] = {&found->header, &found->palette, &found->transparency,
                              &found->offset};
    for (size_t i = 0; i < UD_COUNT(singles); i++) {
        if (is_type(next, singles[i]->type)) {
            if (singles[i]->data) {
                return UD_FAIL(UD_ERROR_DAMAGED, "there is a second %s chunk", next->type);
            }
            *singles[i] = *next;
            return UD_OK;
        }
    }
    return next->type[0] & ANCILLARY
               ? UD_OK
               : UD_FAIL(UD_ERROR_UNSUPPORTED, "the critical chunk %s is unknown", next->type);
}

static ud_status gather_chunks(const ud_context *context, ud_reader reader, chunks *found)
{
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    const uint8_t *start = ud_read_bytes(&reader, sizeof signature);
    if (!start || memcmp(start, signature, sizeof signature) != 0) {
        return UD_FAIL(UD_ERROR_FORMAT, "not a PNG file: it lacks the signature");
    }
    for (;;) {
        chunk next;
        UD_TRY(read_chunk(context, &reader, &next));
        if (is_type(&next, "IEND")) {
            return UD_OK;
        }
        UD_TRY(keep_chunk(found, &next));
    }
}

static ud_status wrong_size(const chunk *own)
{
    return own->data ? UD_FAIL(UD_ERROR_DAMAGED, "the %s chunk cannot have %u bytes", own->type,
                               own->size)
                     : UD_FAIL(UD_ERROR_DAMAGED, "there is no %s chunk", own->type);
}

static ud_status parse_size(const ud_context *context, const uint8_t *header,
                            ud_png_picture *picture)
{
    const uint32_t width = ud_get_u32_be(header);
    const uint32_t height = ud_get_u32_be(header + 4);
    if (width < 1 || height < 1 || width > INT32_MAX || height > INT32_MAX) {
        return UD_FAIL(UD_ERROR_DAMAGED, "a picture cannot be %u x %u pixels", width, height);
    }
    if ((uint64_t)width * height > context->options.max_frame_area) {
        return UD_FAIL(UD_ERROR_LIMIT, "a picture of %u x %u passes the limit of %u pixels", width,
                       height, context->options.max_frame_area);
    }
    picture->width = (int32_t)width;
    picture->height = (int32_t)height;
    return UD_OK;
}

static ud_status parse_layout(const uint8_t *header, ud_png_layout *layout)
{
    static const struct {
        uint8_t channels;
        uint8_t depths; /* Those allowed, added up. */
    } colour_types[] = {
        [0] = {1, 1 | 2 | 4 | 8 | 16},
        [2] = {3, 8 | 16},
        [COLOUR_TYPE_INDEXED] = {1, 1 | 2 | 4 | 8},
        [4] = {2, 8 | 16},
        [6] = {4, 8 | 16},
    };
    const uint32_t depth = header[8];
    const uint32_t type = header[9];
    if (type >= UD_COUNT(colour_types) || !(colour_types[type].depths & depth) ||
        (depth & (depth - 1))) {
        return UD_FAIL(UD_ERROR_DAMAGED, "there is no colour type %u of depth %u", type, depth);
    }
    if (header[10] != 0 || header[11] != 0 || header[12] > 1) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED,
                       "unknown methods: compression %d, filtering %d, interlacing %d", header[10],
                       header[11], header[12]);
    }
    *layout = (ud_png_layout){
        .depth = depth, .channels = colour_types[type].channels, .is_interlaced = header[12]};
    return UD_OK;
}

static ud_status parse_palette(const chunk *colours, const chunk *alphas, ud_png_palette *palette)
{
    if (colours->size == 0 || colours->size % 3 || colours->size > sizeof palette->colours) {
        return wrong_size(colours);
    }
    palette->count = colours->size / 3;
    memcpy(palette->colours, colours->data, colours->size);
    memset(palette->alphas, 255, sizeof palette->alphas);
    if (alphas->data) {
        /* A tool that trims the colours may leave the alphas as they were. */
        memcpy(palette->alphas, alphas->data, UD_MIN(alphas->size, palette->count));
    }
    return UD_OK;
}

static ud_status parse_key(const chunk *key, ud_png_layout *layout)
{
    const bool has_alpha = layout->channels % 2 == 0;
    if (!key->data || has_alpha) {
        return UD_OK;
    }
    if (key->size != 2 * layout->channels) {
        return wrong_size(key);
    }
    layout->has_key = true;
    for (size_t c = 0; c < layout->channels; c++) {
        const uint32_t sample = (uint32_t)key->data[2 * c] << 8 | key->data[2 * c + 1];
        layout->key[c] = ud_bits(sample, 0, layout->depth);
    }
    return UD_OK;
}

static int64_t get_s32_be(const uint8_t *at)
{
    return (int64_t)(ud_get_u32_be(at) ^ 0x80000000U) - 0x80000000;
}

/* Exult's convention: minus the extents to the right of the hot spot and below it, in pixels. */
static ud_status parse_hot_spot(const chunk *offset, ud_png_picture *picture)
{
    int64_t x = picture->width - 1;
    int64_t y = picture->height - 1;
    if (offset->data && offset->size != OFFSET_SIZE) {
        return wrong_size(offset);
    }
    if (offset->data && offset->data[8] == UNIT_PIXELS) {
        picture->has_hot_spot = true;
        x += get_s32_be(offset->data);
        y += get_s32_be(offset->data + 4);
    }
    if (x > INT32_MAX || y > INT32_MAX) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the oFFs chunk puts the hot spot too far away");
    }
    picture->hot_x = (int32_t)x;
    picture->hot_y = (int32_t)y;
    return UD_OK;
}

/* `stream` is longer than its head. */
static ud_status inflate_zlib(const ud_writer *stream, uint8_t *out, size_t size)
{
    const uint8_t *head = stream->data;
    const bool is_deflate = ud_bits(head[0], 0, 4) == 8 && ud_bits(head[0], 4, 4) <= 7;
    const bool needs_dictionary = ud_bits(head[1], 5, 1);
    if (!is_deflate || needs_dictionary || (head[0] << 8 | head[1]) % 31) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the pixels have a bad zlib header");
    }
    size_t used = 0;
    UD_TRY(ud_inflate(head + ZLIB_HEAD_SIZE, stream->size - ZLIB_HEAD_SIZE, out, size, &used));
    ud_reader tail = ud_reader_at(stream->data, stream->size, ZLIB_HEAD_SIZE + used);
    const uint32_t adler = ud_read_u32_be(&tail);
    const uint32_t kernels = stream->context->options.kernels;
    if (tail.failed || adler != ud_adler32_with(kernels, UD_ADLER32_EMPTY, out, size)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the pixels fail their Adler-32 checksum");
    }
    return UD_OK;
}

static ud_status read_pixels(const ud_writer *stream, const ud_png_layout *layout,
                             ud_png_picture *picture)
{
    const ud_context *context = stream->context;
    const uint64_t size = ud_png_rows_size(layout, picture);
    if (stream->size <= ZLIB_HEAD_SIZE || size / MOST_INFLATION > stream->size) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%zu bytes of IDAT cannot hold %ld x %ld pixels",
                       stream->size, (long)picture->width, (long)picture->height);
    }
    /* No allocator grants SIZE_MAX, which stands for more than a 32-bit machine can count. */
    uint8_t *rows = ud_allocate(context, (size_t)UD_MIN(size, SIZE_MAX), 1);
    ud_status status = rows ? inflate_zlib(stream, rows, (size_t)size) : UD_ERROR_MEMORY;
    if (status == UD_OK) {
        picture->pixels =
            ud_allocate(context, ud_png_area(picture), picture->palette.count ? 1 : 4);
        status = picture->pixels ? ud_png_unpack_rows(layout, rows, picture) : UD_ERROR_MEMORY;
    }
    ud_deallocate(context, rows);
    return status;
}

static ud_status parse_chunks(const ud_context *context, const chunks *found,
                              ud_png_picture *picture)
{
    if (found->header.size != HEADER_SIZE) {
        return wrong_size(&found->header);
    }
    const uint8_t *header = found->header.data;
    ud_png_layout layout;
    UD_TRY(parse_size(context, header, picture));
    UD_TRY(parse_layout(header, &layout));
    UD_TRY(header[9] == COLOUR_TYPE_INDEXED
               ? parse_palette(&found->palette, &found->transparency, &picture->palette)
               : parse_key(&found->transparency, &layout));
    UD_TRY(parse_hot_spot(&found->offset, picture));
    return read_pixels(&found->stream, &layout, picture);
}

ud_status ud_png_read(const ud_context *context, const uint8_t *data, size_t size,
                      ud_png_picture *picture)
{
    chunks found = {.header.type = "IHDR",
                    .palette.type = "PLTE",
                    .transparency.type = "tRNS",
                    .offset.type = "oFFs",
                    .stream.context = context};
    ud_status status = gather_chunks(context, ud_reader_at(data, size, 0), &found);
    if (status == UD_OK) {
        status = parse_chunks(context, &found, picture);
    }
    ud_writer_clear(&found.stream);
    return status;
}
