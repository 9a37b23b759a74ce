#include "codec/deflate.h"

#include "codec/alphabet.h"
#include "codec/inflate.h"
#include "support.h"

#include <stdlib.h>

static ud_writer new_writer(void)
{
    return (ud_writer){.context = ud_context_or_default(NULL)};
}

/* Stretches of noise in `colours` values, and copies of earlier bytes from near and far. */
static uint8_t *sample(size_t size, uint32_t colours, bool has_copies, uint32_t seed)
{
    uint8_t *bytes = malloc(size ? size : 1);
    REQUIRE(bytes);
    for (size_t at = 0; at < size;) {
        const uint32_t longest = random_next(&seed) % 8 ? 12 : 600;
        const size_t length = 1 + random_next(&seed) % longest;
        const uint32_t reach = 1U << random_between(&seed, 0, 16);
        const size_t distance = 1 + random_next(&seed) % reach;
        const bool copies = has_copies && distance <= at && random_next(&seed) % 2;
        for (const size_t end = UD_MIN(at + length, size); at < end; at++) {
            bytes[at] = (uint8_t)(copies ? bytes[at - distance] : random_next(&seed) % colours);
        }
    }
    return bytes;
}

static void expect_stream(const ud_writer *stream, const uint8_t *bytes, size_t size)
{
    uint8_t *back = malloc(size ? size : 1);
    size_t used = 0;
    REQUIRE(back);
    OK(ud_inflate(stream->data, stream->size, back, size, &used));
    REQUIRE(used == stream->size && memcmp(back, bytes, size) == 0);
    free(back);
}

/* Gives the compressed size. `first_type` may be NULL. */
static size_t round_trip(const uint8_t *bytes, size_t size, uint32_t *first_type)
{
    ud_writer out = new_writer();
    OK(ud_deflate_all(&out, bytes, size));
    expect_stream(&out, bytes, size);
    if (first_type) {
        *first_type = ud_bits(out.data[0], 1, 2);
    }
    const size_t compressed = out.size;
    ud_writer_clear(&out);
    return compressed;
}

static void expect_bytes(const char *text, const char *wanted, size_t wanted_size)
{
    ud_writer out = new_writer();
    OK(ud_deflate_all(&out, (const uint8_t *)text, strlen(text)));
    ck_assert_uint_eq(out.size, wanted_size);
    ck_assert_mem_eq(out.data, wanted, wanted_size);
    ud_writer_clear(&out);
}

START_TEST(small_streams_are_as_worked_out_by_hand)
{
    expect_bytes("", "\x03\x00", 2);
    expect_bytes("a", "\x4B\x04\x00", 3);
    /* "a", and then 9 more from 1 back. */
    expect_bytes("aaaaaaaaaa", "\x4B\x84\x03\x00", 4);
}
END_TEST

START_TEST(each_block_takes_its_smallest_form)
{
    uint32_t type = 0;
    uint8_t *noise = sample(300000, 256, false, 1);
    ck_assert_uint_eq(round_trip(noise, 1000, &type), 1005);
    ck_assert_uint_eq(type, UD_BLOCK_STORED);
    ck_assert_uint_eq(round_trip(noise, 65535, NULL), 65540);
    ck_assert_uint_eq(round_trip(noise, 65536, NULL), 65546);
    ck_assert_uint_le(round_trip(noise, 300000, NULL), 300050);
    free(noise);
    uint8_t *dim = sample(1000, 16, false, 1);
    ck_assert_uint_le(round_trip(dim, 8, &type), 10);
    ck_assert_uint_eq(type, UD_BLOCK_FIXED);
    ck_assert_uint_lt(round_trip(dim, 1000, &type), 560);
    ck_assert_uint_eq(type, UD_BLOCK_DYNAMIC);
    free(dim);
}
END_TEST

START_TEST(runs_of_every_length_come_back)
{
    static const uint8_t zeros[1000000];
    for (size_t size = 0; size < 600; size++) {
        REQUIRE(round_trip(zeros, size, NULL) < 14);
    }
    ck_assert_uint_lt(round_trip(zeros, sizeof zeros, NULL), 1400);
}
END_TEST

START_TEST(matches_reach_the_whole_window_and_no_further)
{
    const size_t size = 300000;
    for (size_t period = UD_WINDOW_SIZE; period <= UD_WINDOW_SIZE + 1; period++) {
        uint8_t *bytes = sample(size, 256, false, 2);
        for (size_t at = period; at < size; at++) {
            bytes[at] = bytes[at - period];
        }
        const size_t compressed = round_trip(bytes, size, NULL);
        free(bytes);
        REQUIRE(period == UD_WINDOW_SIZE ? compressed < size / 4 : compressed > size * 9 / 10);
    }
}
END_TEST

START_TEST(seeded_samples_come_back)
{
    const size_t edges[] = {32768, 65536, 98304, 163840};
    for (uint32_t round = 1; round < 700; round++) {
        const size_t size =
            round < 660 ? round * (round % 5 + 1) / 2 : edges[round % 4] + round / 4 % 10 - 4;
        uint8_t *bytes = sample(size, 2U << round % 8, true, round);
        REQUIRE(round_trip(bytes, size, NULL) <= size + 20);
        free(bytes);
    }
}
END_TEST

START_TEST(the_stream_does_not_depend_on_the_calls_or_the_machine)
{
    const size_t size = 250000;
    uint8_t *bytes = sample(size, 40, true, 7);
    ud_writer whole = new_writer();
    ud_writer parts = new_writer();
    OK(ud_deflate_all(&whole, bytes, size));
    ud_deflater *deflater = NULL;
    OK(ud_deflater_create(&parts, size, &deflater));
    for (size_t at = 0; at < size; at += 777) {
        ud_deflater_write(deflater, bytes + at, UD_MIN(777, size - at));
    }
    OK(ud_deflater_finish(deflater, true));
    ud_deflater_free(deflater);
    REQUIRE(parts.size == whole.size && memcmp(parts.data, whole.data, whole.size) == 0);
    /* What x86-64 gives. A change to the search or the codes changes it. */
    ck_assert_uint_eq(ud_crc32(0, whole.data, whole.size), 0x28E02676);
    ud_writer_clear(&whole);
    ud_writer_clear(&parts);
    free(bytes);
}
END_TEST

START_TEST(pieces_join_into_one_stream)
{
    const size_t size = 60 * 61 / 2 * 9;
    uint8_t *bytes = sample(size, 200, true, 4);
    ud_writer out = new_writer();
    for (size_t at = 0, part = 0; at < size; at += part, part += 9) {
        ud_deflater *deflater = NULL;
        OK(ud_deflater_create(&out, part, &deflater));
        ud_deflater_write(deflater, bytes + at, part);
        OK(ud_deflater_finish(deflater, false));
        ud_deflater_free(deflater);
    }
    ud_deflate_close(&out);
    expect_stream(&out, bytes, size);
    ud_writer_clear(&out);
    free(bytes);
}
END_TEST

START_TEST(more_than_was_announced_is_refused)
{
    ud_writer out = new_writer();
    ud_deflater *deflater = NULL;
    OK(ud_deflater_create(&out, 5, &deflater));
    ud_deflater_write(deflater, (const uint8_t *)"abc", 3);
    ud_deflater_write(deflater, (const uint8_t *)"def", 3);
    FAILS(ud_deflater_finish(deflater, true), UD_ERROR_ARGUMENT, "than announced");
    ud_deflater_free(deflater);
    ud_writer_clear(&out);
}
END_TEST

RUN_TESTS(small_streams_are_as_worked_out_by_hand, each_block_takes_its_smallest_form,
          runs_of_every_length_come_back, matches_reach_the_whole_window_and_no_further,
          seeded_samples_come_back, the_stream_does_not_depend_on_the_calls_or_the_machine,
          pieces_join_into_one_stream, more_than_was_announced_is_refused)
