#include "codec/checksum.h"
#include "codec/deflate.h"
#include "core/bytes.h"
#include "core/output.h"
#include "core/sized.h"

#include <ultimadata/palette.h>
#include <ultimadata/png.h>

#include <string.h>

enum {
    CHUNK_HEAD_SIZE = 8,
    CHUNK_TAIL_SIZE = 4,
    /* Compressed bytes are sent once there are this many, and pixels taken this many at a time. */
    BATCH_SIZE = 1 << 16,
    MOST_CHUNK_SIZE = 1 << 30,

    COLOUR_TYPE_INDEXED = 3,
    COLOUR_TYPE_RGBA = 6,
    TRANSPARENT_INDEX = 255
};

/* A part of the zlib stream that needs nothing from the parts before it. */
typedef struct piece {
    ud_writer bytes;
    ud_deflater *deflater;
    uint32_t adler;
} piece;

struct ud_png_writer {
    ud_handle handle;
    /* These never change, and are all that the making of a band reads. */
    ud_output *output;
    size_t row_size;
    int32_t height;

    int32_t rows_left;
    piece stream; /* What has yet to be sent, and the sum of all rows so far. */
};

struct ud_png_band {
    ud_handle handle;
    const ud_png_writer *writer;
    int32_t row_count;
    piece rows;
};

typedef struct rows {
    const uint8_t *first;
    ptrdiff_t pitch;
    size_t size;
    int32_t count;
} rows;

static ud_status write_chunk(ud_output *output, const char *type, const uint8_t *data, size_t size)
{
    const uint32_t kernels = output->handle.context->options.kernels;
    uint8_t head[CHUNK_HEAD_SIZE];
    uint8_t tail[CHUNK_TAIL_SIZE];
    ud_put_u32_be(head, (uint32_t)size);
    memcpy(head + 4, type, 4);
    ud_put_u32_be(tail, ud_crc32_with(kernels, ud_crc32_with(kernels, 0, type, 4), data, size));
    UD_TRY(ud_output_write(output, head, sizeof head));
    UD_TRY(ud_output_write(output, data, size));
    return ud_output_write(output, tail, sizeof tail);
}

static ud_status write_colours(ud_output *output, const ud_png_options *options)
{
    UD_TRY(write_chunk(output, "PLTE", options->colours, UD_PALETTE_BYTES));
    if (!(options->flags & UD_PNG_TRANSPARENT)) {
        return UD_OK;
    }
    uint8_t alphas[TRANSPARENT_INDEX + 1];
    memset(alphas, 255, sizeof alphas);
    alphas[TRANSPARENT_INDEX] = 0;
    return write_chunk(output, "tRNS", alphas, sizeof alphas);
}

/* Exult's convention: minus the extents to the right of the hot spot and below it, in pixels. */
static ud_status write_hot_spot(ud_output *output, const ud_png_options *options)
{
    const int64_t x = (int64_t)options->hot_x - (options->width - 1);
    const int64_t y = (int64_t)options->hot_y - (options->height - 1);
    if (x < -INT32_MAX || y < -INT32_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "%s: the hot spot is too far away for a PNG", output->name);
    }
    uint8_t offset[9] = {0};
    ud_put_u32_be(offset, (uint32_t)x);
    ud_put_u32_be(offset + 4, (uint32_t)y);
    return write_chunk(output, "oFFs", offset, sizeof offset);
}

static ud_status write_head(ud_output *output, const ud_png_options *options)
{
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    const bool is_indexed = options->format == UD_PIXELS_INDEXED;
    uint8_t header[13] = {0};
    ud_put_u32_be(header, (uint32_t)options->width);
    ud_put_u32_be(header + 4, (uint32_t)options->height);
    header[8] = 8; /* Bits in a sample. */
    header[9] = is_indexed ? COLOUR_TYPE_INDEXED : COLOUR_TYPE_RGBA;
    UD_TRY(ud_output_write(output, signature, sizeof signature));
    UD_TRY(write_chunk(output, "IHDR", header, sizeof header));
    if (is_indexed) {
        UD_TRY(write_colours(output, options));
    }
    return options->flags & UD_PNG_HOT_SPOT ? write_hot_spot(output, options) : UD_OK;
}

static ud_status write_image_data(ud_output *output, const ud_writer *bytes)
{
    if (bytes->status != UD_OK) {
        return UD_FAIL_AT(bytes->status, "%s", output->name);
    }
    for (size_t at = 0; at < bytes->size;) {
        const size_t size = UD_MIN(bytes->size - at, MOST_CHUNK_SIZE);
        UD_TRY(write_chunk(output, "IDAT", bytes->data + at, size));
        at += size;
    }
    return UD_OK;
}

static ud_status send(piece *from, ud_output *output)
{
    const ud_status status = write_image_data(output, &from->bytes);
    from->bytes.size = 0;
    return status;
}

/* Each row has a byte before it that names its filter. */
static uint64_t filtered_size(size_t row_size, int32_t row_count)
{
    return ((uint64_t)row_size + 1) * (uint32_t)row_count;
}

static void compress(piece *to, const uint8_t *data, size_t size)
{
    to->adler = ud_adler32_with(to->bytes.context->options.kernels, to->adler, data, size);
    ud_deflater_write(to->deflater, data, size);
}

/* Filters would only hide the repeats in art made of tiles. `drain` may be NULL. */
static ud_status compress_rows(piece *to, const rows *from, ud_output *drain)
{
    static const uint8_t no_filter = 0;
    for (int32_t y = 0; y < from->count; y++) {
        const uint8_t *row = from->first + y * from->pitch;
        compress(to, &no_filter, 1);
        for (size_t at = 0; at < from->size;) {
            const size_t size = UD_MIN(from->size - at, BATCH_SIZE);
            compress(to, row + at, size);
            at += size;
            if (drain && to->bytes.size >= BATCH_SIZE) {
                UD_TRY(send(to, drain));
            }
        }
    }
    return UD_OK;
}

/* A failure shows in the status of the bytes. */
static void end_piece(piece *open, bool is_last)
{
    if (open->deflater) {
        ud_deflater_finish(open->deflater, is_last);
        ud_deflater_free(open->deflater);
        open->deflater = NULL;
    } else if (is_last) {
        ud_deflate_close(&open->bytes);
    }
}

static void clear_piece(piece *old)
{
    ud_deflater_free(old->deflater);
    ud_writer_clear(&old->bytes);
}

static ud_status check_row_count(const ud_png_writer *writer, int32_t count, int32_t most)
{
    if (count < 0 || count > most) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: %ld rows given, with room for %ld",
                       writer->output->name, (long)count, (long)most);
    }
    return UD_OK;
}

static ud_status describe_rows(const ud_png_writer *writer, const void *pixels, int32_t pitch,
                               int32_t count, int32_t most, rows *described)
{
    const char *name = writer->output->name;
    UD_TRY(check_row_count(writer, count, most));
    if (count && !pixels) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: rows given without pixels", name);
    }
    const int64_t step = pitch ? pitch : (int64_t)writer->row_size;
    if ((step < 0 ? -step : step) < (int64_t)writer->row_size) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: a pitch of %ld is less than a row of %zu bytes",
                       name, (long)pitch, writer->row_size);
    }
    *described = (rows){pixels, (ptrdiff_t)step, writer->row_size, count};
    return UD_OK;
}

/* After a failure the picture is not what the caller meant, so it must not replace a good file. */
static ud_status spoil_on_failure(ud_output *output, ud_status status)
{
    if (output->failure == UD_OK && !output->committed) {
        output->failure = status;
    }
    return status;
}

/* Fails if the output has failed or been committed. */
static ud_status check_output(ud_output *output)
{
    return ud_output_write(output, NULL, 0);
}

static void destroy_writer(void *handle)
{
    ud_png_writer *writer = handle;
    clear_piece(&writer->stream);
    ud_release(writer->output);
}

static ud_status create_writer(ud_output *output, const ud_png_options *options,
                               ud_png_writer **writer)
{
    /* Deflate with a 32 KiB window, at its fastest. */
    static const uint8_t zlib_header[] = {0x78, 0x01};
    UD_TRY(write_head(output, options));
    ud_png_writer *made = ud_handle_create(output->handle.context, sizeof *made, destroy_writer);
    if (!made) {
        return UD_FAIL_AT(UD_ERROR_MEMORY, "%s", output->name);
    }
    made->output = ud_retain(output);
    made->row_size = (size_t)options->width * (options->format == UD_PIXELS_RGBA ? 4 : 1);
    made->height = made->rows_left = options->height;
    made->stream = (piece){.bytes.context = made->handle.context, .adler = UD_ADLER32_EMPTY};
    ud_write_bytes(&made->stream.bytes, zlib_header, sizeof zlib_header);
    const ud_status status = made->stream.bytes.status;
    *writer = ud_keep_if_ok(status, made);
    if (status != UD_OK) {
        return UD_FAIL_AT(status, "%s", output->name);
    }
    output->unfinished++;
    return UD_OK;
}

static ud_status take_options(const ud_output *output, const ud_png_options *theirs,
                              ud_png_options *own)
{
    UD_TRY(ud_sized_take(own, sizeof *own, theirs, "ud_png_writer_create"));
    const bool is_indexed = own->format == UD_PIXELS_INDEXED;
    const char *fault = NULL;
    if (!is_indexed && own->format != UD_PIXELS_RGBA) {
        fault = "a PNG's format must be indexed or RGBA";
    } else if (is_indexed && !own->colours) {
        fault = "an indexed PNG needs colours";
    } else if (own->width < 1 || own->height < 1) {
        fault = "a PNG's width and height must be at least 1";
    } else if (!is_indexed && own->width > INT32_MAX / 4) {
        fault = "a row must be under 2 GiB";
    } else if (own->flags > (UD_PNG_TRANSPARENT | UD_PNG_HOT_SPOT) || own->reserved) {
        fault = "the options have unknown flags";
    } else if (output->unfinished) {
        fault = "the picture before lacks its last rows";
    }
    return fault ? UD_FAIL(UD_ERROR_ARGUMENT, "%s: %s", output->name, fault) : UD_OK;
}

ud_status ud_png_writer_create(ud_output *output, const ud_png_options *options,
                               ud_png_writer **writer)
{
    UD_REQUIRE_RESULT(writer);
    UD_REQUIRE(output);
    ud_png_options own;
    const ud_status status = take_options(output, options, &own);
    return spoil_on_failure(output, status == UD_OK ? create_writer(output, &own, writer) : status);
}

void ud_png_writer_free(ud_png_writer *writer)
{
    ud_release(writer);
}

static ud_status count_rows(ud_png_writer *writer, int32_t row_count)
{
    writer->rows_left -= row_count;
    if (writer->rows_left > 0) {
        return UD_OK;
    }
    end_piece(&writer->stream, true);
    ud_write_u32_be(&writer->stream.bytes, writer->stream.adler);
    UD_TRY(send(&writer->stream, writer->output));
    UD_TRY(write_chunk(writer->output, "IEND", NULL, 0));
    writer->output->unfinished--;
    return UD_OK;
}

static ud_status add_rows(ud_png_writer *writer, const void *pixels, int32_t pitch,
                          int32_t row_count)
{
    rows given;
    UD_TRY(check_output(writer->output));
    UD_TRY(describe_rows(writer, pixels, pitch, row_count, writer->rows_left, &given));
    if (row_count == 0) {
        return UD_OK;
    }
    piece *stream = &writer->stream;
    if (!stream->deflater) {
        ud_deflater_create(&stream->bytes, filtered_size(writer->row_size, writer->rows_left),
                           &stream->deflater);
    }
    if (stream->deflater) {
        UD_TRY(compress_rows(stream, &given, writer->output));
    }
    if (stream->bytes.status != UD_OK) {
        return UD_FAIL_AT(stream->bytes.status, "%s", writer->output->name);
    }
    return count_rows(writer, row_count);
}

ud_status ud_png_writer_add_rows(ud_png_writer *writer, const void *pixels, int32_t pitch,
                                 int32_t row_count)
{
    UD_REQUIRE(writer);
    return spoil_on_failure(writer->output, add_rows(writer, pixels, pitch, row_count));
}

static void destroy_band(void *handle)
{
    ud_png_band *band = handle;
    clear_piece(&band->rows);
    ud_release(band->writer);
}

static ud_status fill_band(ud_png_band *band, const ud_png_writer *writer, const rows *given)
{
    band->writer = ud_retain(writer);
    band->row_count = given->count;
    band->rows = (piece){.bytes.context = band->handle.context, .adler = UD_ADLER32_EMPTY};
    UD_TRY(ud_deflater_create(&band->rows.bytes, filtered_size(given->size, given->count),
                              &band->rows.deflater));
    UD_TRY(compress_rows(&band->rows, given, NULL));
    end_piece(&band->rows, false);
    return band->rows.bytes.status;
}

/* This leaves the output alone even on failure, because another thread may be writing to it. */
ud_status ud_png_band_create(const ud_png_writer *writer, const void *pixels, int32_t pitch,
                             int32_t row_count, ud_png_band **band)
{
    UD_REQUIRE_RESULT(band);
    UD_REQUIRE(writer);
    rows given;
    UD_TRY(describe_rows(writer, pixels, pitch, row_count, writer->height, &given));
    ud_png_band *made = ud_handle_create(writer->handle.context, sizeof *made, destroy_band);
    const ud_status status = made ? fill_band(made, writer, &given) : UD_ERROR_MEMORY;
    *band = ud_keep_if_ok(status, made);
    return status == UD_OK ? UD_OK : UD_FAIL_AT(status, "%s", writer->output->name);
}

void ud_png_band_free(ud_png_band *band)
{
    ud_release(band);
}

static ud_status add_band(ud_png_writer *writer, const ud_png_band *band)
{
    UD_TRY(check_output(writer->output));
    if (!band || band->writer != writer) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: the band was not made for this writer",
                       writer->output->name);
    }
    UD_TRY(check_row_count(writer, band->row_count, writer->rows_left));
    if (band->row_count == 0) {
        return UD_OK;
    }
    piece *stream = &writer->stream;
    end_piece(stream, false);
    UD_TRY(send(stream, writer->output));
    UD_TRY(write_image_data(writer->output, &band->rows.bytes));
    stream->adler = ud_adler32_combine(stream->adler, band->rows.adler,
                                       filtered_size(writer->row_size, band->row_count));
    return count_rows(writer, band->row_count);
}

ud_status ud_png_writer_add_band(ud_png_writer *writer, const ud_png_band *band)
{
    UD_REQUIRE(writer);
    return spoil_on_failure(writer->output, add_band(writer, band));
}
