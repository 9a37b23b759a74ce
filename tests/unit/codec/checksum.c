#include "codec/checksum.h"

#include "support.h"

#include <stdlib.h>

static const uint32_t kernel_sets[] = {UD_KERNELS_C, UD_KERNELS_BEST};

static uint8_t *random_bytes(size_t size, uint32_t seed)
{
    uint8_t *bytes = malloc(size ? size : 1);
    REQUIRE(bytes);
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)random_next(&seed);
    }
    return bytes;
}

static uint32_t crc_by_definition(uint32_t crc, const uint8_t *bytes, size_t size)
{
    crc = ~crc;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
        }
    }
    return ~crc;
}

static uint32_t adler_by_definition(uint32_t adler, const uint8_t *bytes, size_t size)
{
    uint32_t low = adler & 0xFFFF;
    uint32_t high = adler >> 16;
    for (size_t i = 0; i < size; i++) {
        low = (low + bytes[i]) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

START_TEST(known_values)
{
    ck_assert_uint_eq(ud_crc32(0, "123456789", 9), 0xCBF43926);
    ck_assert_uint_eq(ud_crc32(ud_crc32(0, "1234", 4), "56789", 5), 0xCBF43926);
    ck_assert_uint_eq(ud_crc32(0, "IEND", 4), 0xAE426082);
    ck_assert_uint_eq(ud_crc32(77, NULL, 0), 77);
    ck_assert_uint_eq(ud_adler32_with(UD_KERNELS_BEST, 1, "Wikipedia", 9), 0x11E60398);
    ck_assert_uint_eq(ud_adler32_with(UD_KERNELS_BEST, 1, NULL, 0), 1);
}
END_TEST

START_TEST(every_kernel_set_follows_the_definitions)
{
    for (uint32_t size = 0; size < 20000; size += size < 300 ? 1 : 997) {
        const uint32_t offset = size % 7;
        uint8_t *bytes = random_bytes(offset + size, size + 1);
        const uint8_t *from = bytes + offset;
        for (size_t i = 0; i < COUNT(kernel_sets); i++) {
            REQUIRE(ud_crc32_with(kernel_sets[i], size, from, size) ==
                    crc_by_definition(size, from, size));
            REQUIRE(ud_adler32_with(kernel_sets[i], size, from, size) ==
                    adler_by_definition(size, from, size));
        }
        free(bytes);
    }
}
END_TEST

START_TEST(adler_does_not_overflow_at_its_worst)
{
    static uint8_t bytes[100000];
    memset(bytes, 0xFF, sizeof bytes);
    for (size_t i = 0; i < COUNT(kernel_sets); i++) {
        ck_assert_uint_eq(ud_adler32_with(kernel_sets[i], 0xFFF0FFF0, bytes, sizeof bytes),
                          adler_by_definition(0xFFF0FFF0, bytes, sizeof bytes));
    }
}
END_TEST

START_TEST(adler_sums_combine)
{
    const size_t size = 140000;
    const size_t cuts[] = {0, 1, 5000, size - 65522, size - 65521, size - 1, size};
    uint8_t *bytes = random_bytes(size, 3);
    for (size_t i = 0; i < COUNT(cuts); i++) {
        const uint32_t first = adler_by_definition(1, bytes, cuts[i]);
        const uint32_t second = adler_by_definition(1, bytes + cuts[i], size - cuts[i]);
        REQUIRE(ud_adler32_combine(first, second, size - cuts[i]) ==
                adler_by_definition(1, bytes, size));
    }
    free(bytes);
    /* Zeros add the low sum to the high one each time, and 2^32 is 225 modulo 65521. */
    ck_assert_uint_eq(ud_adler32_combine(2, 225 << 16 | 1, UINT64_C(1) << 32), 450 << 16 | 2);
}
END_TEST

RUN_TESTS(known_values, every_kernel_set_follows_the_definitions,
          adler_does_not_overflow_at_its_worst, adler_sums_combine)
