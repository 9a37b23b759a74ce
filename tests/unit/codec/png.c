#include "codec/checksum.h"
#include "codec/inflate.h"
#include "core/array.h"
#include "core/bytes.h"
#include "support.h"

#include <stdlib.h>

enum {
    WIDTH = 701,
    HEIGHT = 400
};

static const uint8_t colours[UD_PALETTE_BYTES] = {1, 2, 3, [765] = 7, 8, 9};
static uint8_t pixels[HEIGHT][WIDTH];

static void paint(void)
{
    uint32_t seed = 1;
    for (size_t y = 0; y < HEIGHT; y++) {
        for (size_t x = 0; x < WIDTH; x++) {
            pixels[y][x] = x < 8 || x % 64 < 40 ? (uint8_t)random_next(&seed) : pixels[y][x - 8];
        }
    }
}

static ud_png_options indexed(int32_t width, int32_t height)
{
    return (ud_png_options){.struct_size = sizeof(ud_png_options),
                            .colours = colours,
                            .width = width,
                            .height = height};
}

typedef struct png {
    ud_output *output;
    ud_png_writer *writer;
} png;

static png begin(const ud_context *context, ud_png_options options)
{
    png made;
    OK(ud_output_create_memory(context, "a.png", &made.output));
    OK(ud_png_writer_create(made.output, &options, &made.writer));
    return made;
}

static void discard(png file)
{
    ud_output_free(file.output);
    ud_png_writer_free(file.writer);
}

static void discard_spoilt(png file)
{
    FAILS(ud_output_commit(file.output), UD_ERROR_ARGUMENT, "a.png: an earlier write failed");
    discard(file);
}

static ud_reader bytes_of(png file)
{
    ud_reader reader = {0};
    OK(ud_output_get_bytes(file.output, &reader.data, &reader.size));
    return reader;
}

/* The data of every chunk of a type, end to end. Checks all CRCs on the way. */
static ud_writer chunks_of(png file, const char *type)
{
    ud_writer found = {.context = ud_context_or_default(NULL)};
    ud_reader reader = bytes_of(file);
    for (ud_read_bytes(&reader, 8); ud_reader_left(&reader);) {
        const size_t size = ud_read_u32_be(&reader);
        const uint8_t *chunk = ud_read_bytes(&reader, 4 + size);
        REQUIRE(chunk && ud_read_u32_be(&reader) == ud_crc32(0, chunk, 4 + size));
        if (memcmp(chunk, type, 4) == 0) {
            ud_write_bytes(&found, chunk + 4, size);
        }
    }
    return found;
}

static void expect_chunk(png file, const char *type, const void *wanted, size_t size)
{
    ud_writer found = chunks_of(file, type);
    REQUIRE(found.size == size && (size == 0 || memcmp(found.data, wanted, size) == 0));
    ud_writer_clear(&found);
}

static void expect_rows(png file, const uint8_t *first, ptrdiff_t pitch, size_t row_size,
                        int32_t count)
{
    OK(ud_output_commit(file.output));
    ud_writer stream = chunks_of(file, "IDAT");
    const size_t size = (row_size + 1) * (size_t)count;
    uint8_t *rows = malloc(size);
    size_t used = 0;
    REQUIRE(rows && stream.size > 6);
    OK(ud_inflate(stream.data + 2, stream.size - 2, rows, size, &used));
    REQUIRE(used + 6 == stream.size);
    REQUIRE(ud_get_u32_be(stream.data + 2 + used) == ud_adler32_with(UD_KERNELS_C, 1, rows, size));
    for (int32_t y = 0; y < count; y++) {
        const uint8_t *row = rows + (size_t)y * (row_size + 1);
        REQUIRE(row[0] == 0 && memcmp(row + 1, first + y * pitch, row_size) == 0);
    }
    free(rows);
    ud_writer_clear(&stream);
}

static ud_status add_as_band(ud_png_writer *writer, const uint8_t *first, int32_t count)
{
    ud_png_band *band = NULL;
    ud_status status = ud_png_band_create(writer, first, 0, count, &band);
    status = status == UD_OK ? ud_png_writer_add_band(writer, band) : status;
    ud_png_band_free(band);
    return status;
}

START_TEST(one_pixel_byte_for_byte)
{
    /* The stream and the CRCs are from zlib. */
    static const char wanted[] =
        "\x89PNG\r\n\x1A\n"
        "\0\0\0\x0DIHDR\0\0\0\1\0\0\0\1\x08\6\0\0\0\x1F\x15\xC4\x89"
        "\0\0\0\x0DIDAT\x78\x01\x63\x60\x64\x62\x66\x01\x00\x00\x19\x00\x0B\x15\x2A\xC5\x56"
        "\0\0\0\0IEND\xAE\x42\x60\x82";
    ud_png_options options = indexed(1, 1);
    options.format = UD_PIXELS_RGBA;
    options.flags = UD_PNG_TRANSPARENT;
    const png file = begin(NULL, options);
    OK(ud_png_writer_add_rows(file.writer, "\1\2\3\4", 0, 1));
    const ud_reader got = bytes_of(file);
    ck_assert_uint_eq(got.size, sizeof wanted - 1);
    ck_assert_mem_eq(got.data, wanted, got.size);
    discard(file);
}
END_TEST

START_TEST(chunks_of_an_indexed_picture)
{
    uint8_t alphas[256] = {0};
    memset(alphas, 255, 255);
    ud_png_options options = indexed(300, 5);
    options.hot_x = 297;
    options.hot_y = 7;
    for (options.flags = 0; options.flags < 4; options.flags++) {
        const png file = begin(NULL, options);
        OK(ud_png_writer_add_rows(file.writer, pixels, 0, 5));
        expect_chunk(file, "IHDR", "\0\0\1\x2C\0\0\0\5\x08\3\0\0\0", 13);
        expect_chunk(file, "PLTE", colours, sizeof colours);
        expect_chunk(file, "tRNS", alphas, options.flags & UD_PNG_TRANSPARENT ? 256 : 0);
        expect_chunk(file, "oFFs", "\xFF\xFF\xFF\xFE\0\0\0\3\0",
                     options.flags & UD_PNG_HOT_SPOT ? 9 : 0);
        discard(file);
    }
}
END_TEST

START_TEST(pitches)
{
    paint();
    for (int32_t pitch = -WIDTH; pitch <= WIDTH; pitch += WIDTH) {
        const png file = begin(NULL, indexed(30, 20));
        OK(ud_png_writer_add_rows(file.writer, pixels[50], pitch, 20));
        expect_rows(file, pixels[50], pitch ? pitch : 30, 30, 20);
        discard(file);
    }
}
END_TEST

START_TEST(rows_and_bands_mix_in_any_order)
{
    const int32_t counts[] = {1, 0, 249, 150};
    paint();
    for (uint32_t as_band = 0; as_band < 1U << COUNT(counts); as_band++) {
        const png file = begin(NULL, indexed(WIDTH, HEIGHT));
        int32_t y = 0;
        for (size_t i = 0; i < COUNT(counts); y += counts[i++]) {
            FAILS(ud_output_commit(file.output), UD_ERROR_ARGUMENT, "lacks its last rows");
            OK(as_band >> i & 1 ? add_as_band(file.writer, pixels[y], counts[i])
                                : ud_png_writer_add_rows(file.writer, pixels[y], 0, counts[i]));
        }
        OK(ud_png_writer_add_rows(file.writer, NULL, 0, 0));
        expect_rows(file, pixels[0], WIDTH, WIDTH, HEIGHT);
        discard(file);
    }
}
END_TEST

START_TEST(the_file_does_not_depend_on_the_calls_or_the_kernels)
{
    const ud_context_options plain = {.struct_size = sizeof plain, .kernels = UD_KERNELS_C};
    ud_context *context = NULL;
    OK(ud_context_create(&plain, &context));
    paint();
    const png at_once = begin(NULL, indexed(WIDTH, HEIGHT));
    const png by_rows = begin(context, indexed(WIDTH, HEIGHT));
    ud_context_free(context);
    OK(ud_png_writer_add_rows(at_once.writer, pixels, 0, HEIGHT));
    for (int32_t y = 0; y < HEIGHT; y++) {
        /* Most of the file has gone out before the last row. */
        REQUIRE(y < HEIGHT - 1 || bytes_of(by_rows).size > bytes_of(at_once).size / 2);
        OK(ud_png_writer_add_rows(by_rows.writer, pixels[y], 0, 1));
    }
    const ud_reader a = bytes_of(at_once);
    const ud_reader b = bytes_of(by_rows);
    REQUIRE(a.size == b.size && memcmp(a.data, b.data, a.size) == 0);
    discard(at_once);
    discard(by_rows);
}
END_TEST

static void expect_refusal(ud_png_options options, ud_status status, const char *words)
{
    png file;
    OK(ud_output_create_memory(NULL, "a.png", &file.output));
    FAILS(ud_png_writer_create(file.output, &options, &file.writer), status, words);
    REQUIRE(!file.writer);
    FAILS(ud_output_commit(file.output), status, "an earlier write failed");
    discard(file);
}

START_TEST(bad_options)
{
    expect_refusal(indexed(0, 1), UD_ERROR_ARGUMENT, "at least 1");
    expect_refusal(indexed(1, -1), UD_ERROR_ARGUMENT, "at least 1");
    ud_png_options options = indexed(1 << 29, 1);
    options.format = UD_PIXELS_BGRA;
    expect_refusal(options, UD_ERROR_ARGUMENT, "indexed or RGBA");
    options.format = UD_PIXELS_RGBA;
    expect_refusal(options, UD_ERROR_ARGUMENT, "under 2 GiB");
    options = indexed(2, 2);
    options.flags = 4;
    expect_refusal(options, UD_ERROR_ARGUMENT, "unknown flags");
    options.flags = UD_PNG_HOT_SPOT;
    options.hot_y = -INT32_MAX;
    expect_refusal(options, UD_ERROR_RANGE, "a.png: the hot spot");
    options.colours = NULL;
    expect_refusal(options, UD_ERROR_ARGUMENT, "needs colours");
    options.struct_size = 0;
    expect_refusal(options, UD_ERROR_ARGUMENT, "struct_size");
}
END_TEST

START_TEST(bad_rows_spoil_the_output)
{
    const struct {
        const void *pixels;
        int32_t pitch;
        int32_t count;
        const char *words;
    } cases[] = {
        {pixels, 0, 3, "a.png: 3 rows given, with room for 2"},
        {pixels, 0, -1, "-1 rows"},
        {pixels, 3, 2, "pitch of 3"},
        {pixels, -3, 2, "pitch of -3"},
        {NULL, 0, 1, "without pixels"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const png file = begin(NULL, indexed(4, 2));
        ud_png_band *band = NULL;
        FAILS(
            ud_png_band_create(file.writer, cases[i].pixels, cases[i].pitch, cases[i].count, &band),
            UD_ERROR_ARGUMENT, cases[i].words);
        FAILS(ud_png_writer_add_rows(file.writer, cases[i].pixels, cases[i].pitch, cases[i].count),
              UD_ERROR_ARGUMENT, cases[i].words);
        FAILS(ud_png_writer_add_rows(file.writer, pixels, 0, 2), UD_ERROR_ARGUMENT, "earlier");
        discard_spoilt(file);
    }
}
END_TEST

START_TEST(bad_bands_spoil_the_output)
{
    const png own = begin(NULL, indexed(4, 3));
    const png other = begin(NULL, indexed(4, 3));
    ud_png_band *band = NULL;
    OK(ud_png_band_create(own.writer, pixels, 0, 2, &band));
    FAILS(ud_png_writer_add_band(other.writer, band), UD_ERROR_ARGUMENT, "not made for this");
    OK(ud_png_writer_add_band(own.writer, band));
    FAILS(ud_png_writer_add_band(own.writer, band), UD_ERROR_ARGUMENT, "room for 1");
    discard_spoilt(own);
    discard_spoilt(other);
    ud_png_band_free(band);
}
END_TEST

START_TEST(an_abandoned_picture_cannot_be_committed)
{
    const ud_png_options options = indexed(4, 2);
    png file = begin(NULL, options);
    OK(ud_png_writer_add_rows(file.writer, pixels, 0, 1));
    ud_png_writer_free(file.writer);
    FAILS(ud_output_commit(file.output), UD_ERROR_ARGUMENT, "lacks its last rows");
    FAILS(ud_png_writer_create(file.output, &options, &file.writer), UD_ERROR_ARGUMENT,
          "the picture before");
    discard_spoilt(file);
}
END_TEST

typedef struct heap {
    int until_refusal;
    int live;
} heap;

static void *allocate(void *user, size_t size)
{
    heap *own = user;
    if (own->until_refusal-- == 0) {
        return NULL;
    }
    own->live++;
    return malloc(size);
}

static void deallocate(void *user, void *memory)
{
    ((heap *)user)->live--;
    free(memory);
}

START_TEST(any_allocation_may_fail)
{
    const ud_png_options options = indexed(WIDTH, HEIGHT);
    paint();
    for (int allowed = 0;; allowed++) {
        heap own = {-1, 0};
        const ud_context_options counted = {.struct_size = sizeof counted,
                                            .user = &own,
                                            .allocate = allocate,
                                            .deallocate = deallocate};
        ud_context *context = NULL;
        png file;
        OK(ud_context_create(&counted, &context));
        OK(ud_output_create_memory(context, "a.png", &file.output));
        ud_context_free(context);
        own.until_refusal = allowed;
        ud_status status = ud_png_writer_create(file.output, &options, &file.writer);
        status = status ? status : ud_png_writer_add_rows(file.writer, pixels[0], 0, 250);
        status = status ? status : add_as_band(file.writer, pixels[250], 100);
        status = status ? status : ud_png_writer_add_rows(file.writer, pixels[350], 0, 50);
        const bool was_refused = own.until_refusal < 0;
        if (was_refused) {
            FAILS(status, UD_ERROR_MEMORY, "a.png: out of memory");
            REQUIRE(ud_output_commit(file.output) != UD_OK);
        } else {
            expect_rows(file, pixels[0], WIDTH, WIDTH, HEIGHT);
        }
        discard(file);
        REQUIRE(own.live == 0);
        if (!was_refused) {
            ck_assert_int_gt(allowed, 8);
            return;
        }
    }
}
END_TEST

RUN_TESTS(one_pixel_byte_for_byte, chunks_of_an_indexed_picture, pitches,
          rows_and_bands_mix_in_any_order, the_file_does_not_depend_on_the_calls_or_the_kernels,
          bad_options, bad_rows_spoil_the_output, bad_bands_spoil_the_output,
          an_abandoned_picture_cannot_be_committed, any_allocation_may_fail)
