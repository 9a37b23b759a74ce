/*
 * Runs the codec on files, for the Python tests beside it.
 *
 *     codec-driver deflate IN OUT
 *     codec-driver inflate IN OUT SIZE
 *     codec-driver sums IN
 *     codec-driver png IN OUT WIDTH HEIGHT FORMAT FLAGS BANDS
 *
 * For png, IN is a palette and then the pixels. Each band gets a thread; 0 means plain rows.
 */
#include "codec/checksum.h"
#include "codec/deflate.h"
#include "codec/inflate.h"
#include "core/file.h"

#include <ultimadata/ultimadata.h>

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BANDS = 16
};

typedef struct job {
    pthread_t thread;
    const ud_png_writer *writer;
    const uint8_t *pixels;
    int32_t row_count;
    ud_png_band *band;
} job;

static int32_t number(const char *text)
{
    return (int32_t)strtol(text, NULL, 10);
}

static void *make_band(void *argument)
{
    job *own = argument;
    ud_png_band_create(own->writer, own->pixels, 0, own->row_count, &own->band);
    return NULL;
}

/* Adds each band while the later ones are still being made. */
static ud_status add_bands(ud_png_writer *writer, const uint8_t *pixels, size_t row_size,
                           int32_t height, int32_t band_count)
{
    UD_REQUIRE(band_count <= MOST_BANDS);
    job jobs[MOST_BANDS];
    for (int32_t i = 0; i < band_count; i++) {
        const int32_t top = height * i / band_count;
        jobs[i] = (job){.writer = writer,
                        .pixels = pixels + (size_t)top * row_size,
                        .row_count = height * (i + 1) / band_count - top};
        if (pthread_create(&jobs[i].thread, NULL, make_band, &jobs[i]) != 0) {
            abort();
        }
    }
    ud_status status = UD_OK;
    for (int32_t i = 0; i < band_count; i++) {
        pthread_join(jobs[i].thread, NULL);
        status = status == UD_OK ? ud_png_writer_add_band(writer, jobs[i].band) : status;
        ud_png_band_free(jobs[i].band);
    }
    return status;
}

static ud_status write_png(const ud_file *in, ud_output *out, char **numbers)
{
    const ud_png_options options = {
        .struct_size = sizeof options,
        .colours = in->data,
        .width = number(numbers[0]),
        .height = number(numbers[1]),
        .format = (uint32_t)number(numbers[2]),
        .flags = (uint32_t)number(numbers[3]),
    };
    const int32_t band_count = number(numbers[4]);
    const size_t row_size = (size_t)options.width * (options.format == UD_PIXELS_RGBA ? 4 : 1);
    UD_REQUIRE(in->size == UD_PALETTE_BYTES + row_size * (size_t)options.height);
    const uint8_t *pixels = in->data + UD_PALETTE_BYTES;
    ud_png_writer *writer = NULL;
    UD_TRY(ud_png_writer_create(out, &options, &writer));
    const ud_status status = band_count > 0
                                 ? add_bands(writer, pixels, row_size, options.height, band_count)
                                 : ud_png_writer_add_rows(writer, pixels, 0, options.height);
    ud_png_writer_free(writer);
    return status;
}

static ud_status convert(const char *verb, const ud_file *in, ud_output *out, int count,
                         char **numbers)
{
    if (strcmp(verb, "png") == 0 && count == 5) {
        return write_png(in, out, numbers);
    }
    ud_writer bytes = {.context = ud_context_or_default(NULL)};
    ud_status status = UD_OK;
    if (strcmp(verb, "inflate") == 0 && count == 1) {
        uint8_t *space = ud_write_space(&bytes, (size_t)number(numbers[0]));
        status = space ? ud_inflate(in->data, in->size, space, bytes.size, NULL) : bytes.status;
    } else {
        UD_REQUIRE(strcmp(verb, "deflate") == 0 && count == 0);
        status = ud_deflate_all(&bytes, in->data, in->size);
    }
    status = status == UD_OK ? ud_output_write(out, bytes.data, bytes.size) : status;
    ud_writer_clear(&bytes);
    return status;
}

static ud_status run(const ud_file *in, int argc, char **argv)
{
    if (strcmp(argv[1], "sums") == 0) {
        printf(
            "%lu %lu\n", (unsigned long)ud_crc32(0, in->data, in->size),
            (unsigned long)ud_adler32_with(UD_KERNELS_BEST, UD_ADLER32_EMPTY, in->data, in->size));
        return UD_OK;
    }
    ud_output *out = NULL;
    UD_TRY(ud_output_create(NULL, argv[3], UD_OUTPUT_NO_SYNC, &out));
    ud_status status = convert(argv[1], in, out, argc - 4, argv + 4);
    status = status == UD_OK ? ud_output_commit(out) : status;
    ud_output_free(out);
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: codec-driver VERB IN [OUT [NUMBER...]]\n", stderr);
        return 2;
    }
    ud_file *file = NULL;
    ud_file *in = NULL;
    ud_status status = ud_file_open(NULL, argv[2], &file);
    status = status == UD_OK ? ud_file_load(file, &in) : status;
    status = status == UD_OK ? run(in, argc, argv) : status;
    if (status != UD_OK) {
        fprintf(stderr, "codec-driver: %s\n", ud_error_message());
    }
    ud_file_free(in);
    ud_file_free(file);
    return status == UD_OK ? 0 : 1;
}
