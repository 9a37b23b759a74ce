/*
 * Throughput of the checksums, deflate, inflate and the PNG writer.
 *
 *     bench-codec [FILE]
 *
 * Without a file it works on rows like those of a whole Ultima VII map.
 */
#include "codec/checksum.h"
#include "codec/deflate.h"
#include "codec/inflate.h"
#include "core/file.h"

#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    MAP_WIDTH = 24576,
    MAP_ROWS = 512,
    FRAME_WIDTH = 25,
    FRAME_HEIGHT = 24,
    FRAME_SIZE = FRAME_WIDTH * FRAME_HEIGHT,
    ROUNDS = 7
};

typedef struct work {
    ud_writer plain;
    ud_writer packed;
    ud_writer unpacked;
    uint32_t kernels;
    uint32_t sum;
} work;

static uint32_t scramble(uint32_t a, uint32_t b)
{
    uint32_t mixed = a * 0x9E3779B1 + b;
    mixed = (mixed ^ mixed >> 15) * 0x85EBCA6B;
    mixed = (mixed ^ mixed >> 13) * 0xC2B2AE35;
    return mixed ^ mixed >> 16;
}

/* Dithered 8 × 8 tiles, of one kind of ground for each chunk, with a small object here and there.
 */
static uint8_t map_pixel(uint32_t x, uint32_t y)
{
    const uint32_t object = scramble(x / 13, y / 20) % 1000;
    if (object < 200) {
        return (uint8_t)(object + scramble(object, y % 20 * 13 + x % 13) % 3);
    }
    const uint32_t kind = scramble(x / 128, y / 128) % 12;
    const uint32_t tile = kind * 32 + scramble(x / 8, y / 8) % 32;
    return (uint8_t)(kind * 20 + scramble(tile, y % 8 * 8 + x % 8) % 3);
}

static ud_status fill(ud_writer *plain, const char *path)
{
    ud_file *file = NULL;
    if (path) {
        UD_TRY(ud_file_open(NULL, path, &file));
    }
    uint8_t *bytes = ud_write_space(plain, file ? ud_file_size(file) : MAP_WIDTH * MAP_ROWS);
    const ud_status status =
        bytes && file ? ud_file_read(file, 0, bytes, plain->size) : plain->status;
    for (uint32_t at = 0; bytes && !path && at < plain->size; at++) {
        bytes[at] = map_pixel(at % MAP_WIDTH, at / MAP_WIDTH);
    }
    ud_file_free(file);
    return status;
}

static ud_status run_crc32(work *on)
{
    on->sum = ud_crc32_with(on->kernels, on->sum, on->plain.data, on->plain.size);
    return UD_OK;
}

static ud_status run_adler32(work *on)
{
    on->sum = ud_adler32_with(on->kernels, UD_ADLER32_EMPTY, on->plain.data, on->plain.size);
    return UD_OK;
}

static ud_status run_deflate(work *on)
{
    on->packed.size = 0;
    return ud_deflate_all(&on->packed, on->plain.data, on->plain.size);
}

static ud_status run_inflate(work *on)
{
    return ud_inflate(on->packed.data, on->packed.size, on->unpacked.data, on->unpacked.size, NULL);
}

static ud_status write_png(const uint8_t *pixels, int32_t width, int32_t height)
{
    static const uint8_t colours[UD_PALETTE_BYTES];
    const ud_png_options options = {
        .struct_size = sizeof options,
        .colours = colours,
        .width = width,
        .height = height,
        .flags = UD_PNG_TRANSPARENT | UD_PNG_HOT_SPOT,
    };
    ud_output *output = NULL;
    ud_png_writer *writer = NULL;
    UD_TRY(ud_output_create_memory(NULL, NULL, &output));
    ud_status status = ud_png_writer_create(output, &options, &writer);
    status = status == UD_OK ? ud_png_writer_add_rows(writer, pixels, 0, height) : status;
    ud_png_writer_free(writer);
    ud_output_free(output);
    return status;
}

static ud_status run_large_png(work *on)
{
    return write_png(on->plain.data, MAP_WIDTH, (int32_t)(on->plain.size / MAP_WIDTH));
}

static ud_status run_small_pngs(work *on)
{
    for (size_t at = 0; on->plain.size - at >= FRAME_SIZE; at += FRAME_SIZE) {
        UD_TRY(write_png(on->plain.data + at, FRAME_WIDTH, FRAME_HEIGHT));
    }
    return UD_OK;
}

/* Prints the best of several rounds, and leaves the line open. */
static ud_status measure(const char *name, ud_status (*run)(work *), work *on, double *seconds)
{
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t start = clock();
        UD_TRY(run(on));
        const double taken = (double)(clock() - start) / CLOCKS_PER_SEC;
        *seconds = round == 0 || taken < *seconds ? taken : *seconds;
    }
    printf("%-20s %7.0f MB/s", name, (double)on->plain.size / *seconds / 1e6);
    return UD_OK;
}

static ud_status measure_checksum(const char *name, ud_status (*run)(work *), work *on)
{
    double plain = 0;
    double best = 0;
    on->kernels = UD_KERNELS_C;
    UD_TRY(measure(name, run, on, &plain));
    puts("  in plain C");
    on->kernels = UD_KERNELS_BEST;
    UD_TRY(measure(name, run, on, &best));
    printf("  %.1f times that with %s\n", plain / best,
           ud_kernels_name(ud_kernels_resolve(UD_KERNELS_BEST)));
    return UD_OK;
}

static ud_status measure_all(work *on, const char *path)
{
    UD_TRY(fill(&on->plain, path));
    const size_t size = on->plain.size;
    if (size < MAP_WIDTH) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "the file must have %d bytes at least", MAP_WIDTH);
    }
    if (!ud_write_space(&on->unpacked, size)) {
        return on->unpacked.status;
    }
    UD_TRY(measure_checksum("CRC-32", run_crc32, on));
    UD_TRY(measure_checksum("Adler-32", run_adler32, on));
    double deflating = 0;
    double seconds = 0;
    UD_TRY(measure("deflate", run_deflate, on, &deflating));
    printf("  to %.1f%% of the size\n", 100 * (double)on->packed.size / (double)size);
    UD_TRY(measure("inflate", run_inflate, on, &seconds));
    printf("  %.2f times deflate\n", deflating / seconds);
    if (memcmp(on->plain.data, on->unpacked.data, size) != 0) {
        return UD_FAIL(UD_ERROR_DAMAGED, "inflate did not give back what deflate took");
    }
    UD_TRY(measure("one large PNG", run_large_png, on, &seconds));
    printf("  %.2f times deflate\n", deflating / seconds);
    UD_TRY(measure("PNGs of 600 pixels", run_small_pngs, on, &seconds));
    printf("  %.1f microseconds each\n", seconds * 1e6 * FRAME_SIZE / (double)size);
    return UD_OK;
}

int main(int argc, char **argv)
{
    const ud_writer empty = {.context = ud_context_or_default(NULL)};
    work on = {.plain = empty, .packed = empty, .unpacked = empty};
    const ud_status status = measure_all(&on, argc > 1 ? argv[1] : NULL);
    if (status != UD_OK) {
        fprintf(stderr, "bench-codec: %s\n", ud_error_message());
    }
    ud_writer_clear(&on.plain);
    ud_writer_clear(&on.packed);
    ud_writer_clear(&on.unpacked);
    return status == UD_OK ? 0 : 1;
}
