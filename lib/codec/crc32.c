#include "codec/checksum.h"

#include "core/bytes.h"
#include "rle/cpu.h"

/* A CRC is linear, so a table of 256 bytes is every XOR of the entries of the 8 single bits. */
#define SPAN4(x, a, b) (x), (x) ^ (a), (x) ^ (b), (x) ^ (a) ^ (b)
#define SPAN16(x, a, b, c, d)                                                                      \
    SPAN4(x, a, b), SPAN4((x) ^ (c), a, b), SPAN4((x) ^ (d), a, b), SPAN4((x) ^ (c) ^ (d), a, b)
#define SPAN64(x, e, f, ...)                                                                       \
    SPAN16(x, __VA_ARGS__), SPAN16((x) ^ (e), __VA_ARGS__), SPAN16((x) ^ (f), __VA_ARGS__),        \
        SPAN16((x) ^ (e) ^ (f), __VA_ARGS__)
#define SPAN256(a, b, c, d, e, f, g, h)                                                            \
    SPAN64(0U, e, f, a, b, c, d), SPAN64(g, e, f, a, b, c, d), SPAN64(h, e, f, a, b, c, d),        \
        SPAN64((g) ^ (h), e, f, a, b, c, d)

/* remainders[n][byte] is what is left of that byte followed by n zero bytes. */
static const uint32_t remainders[8][256] = {
    {SPAN256(0x77073096, 0xEE0E612C, 0x076DC419, 0x0EDB8832, 0x1DB71064, 0x3B6E20C8, 0x76DC4190,
             0xEDB88320)},
    {SPAN256(0x191B3141, 0x32366282, 0x646CC504, 0xC8D98A08, 0x4AC21251, 0x958424A2, 0xF0794F05,
             0x3B83984B)},
    {SPAN256(0x01C26A37, 0x0384D46E, 0x0709A8DC, 0x0E1351B8, 0x1C26A370, 0x384D46E0, 0x709A8DC0,
             0xE1351B80)},
    {SPAN256(0xB8BC6765, 0xAA09C88B, 0x8F629757, 0xC5B428EF, 0x5019579F, 0xA032AF3E, 0x9B14583D,
             0xED59B63B)},
    {SPAN256(0x3D6029B0, 0x7AC05360, 0xF580A6C0, 0x30704BC1, 0x60E09782, 0xC1C12F04, 0x58F35849,
             0xB1E6B092)},
    {SPAN256(0xCB5CD3A5, 0x4DC8A10B, 0x9B914216, 0xEC53826D, 0x03D6029B, 0x07AC0536, 0x0F580A6C,
             0x1EB014D8)},
    {SPAN256(0xA6770BB4, 0x979F1129, 0xF44F2413, 0x33EF4E67, 0x67DE9CCE, 0xCFBD399C, 0x440B7579,
             0x8816EAF2)},
    {SPAN256(0xCCAA009E, 0x4225077D, 0x844A0EFA, 0xD3E51BB5, 0x7CBB312B, 0xF9766256, 0x299DC2ED,
             0x533B85DA)},
};

static inline uint32_t remainder_of_word(uint32_t word, unsigned zeros_after)
{
    return remainders[zeros_after + 3][word & 0xFF] ^
           remainders[zeros_after + 2][word >> 8 & 0xFF] ^
           remainders[zeros_after + 1][word >> 16 & 0xFF] ^ remainders[zeros_after][word >> 24];
}

static uint32_t divide_by_table(uint32_t remainder, const uint8_t *data, size_t size)
{
    for (; size >= 8; data += 8, size -= 8) {
        remainder = remainder_of_word(remainder ^ ud_get_u32(data), 4) ^
                    remainder_of_word(ud_get_u32(data + 4), 0);
    }
    for (size_t i = 0; i < size; i++) {
        remainder = remainder >> 8 ^ remainders[0][(remainder ^ data[i]) & 0xFF];
    }
    return remainder;
}

#if UD_CPU_X86
#include <immintrin.h>

UD_TARGET_AVX2 UD_ALWAYS_INLINE __m128i load(const void *data)
{
    return _mm_loadu_si128(data);
}

/* Carries 16 bytes forward by the distance that `powers` stands for, onto those that lie there. */
UD_TARGET_AVX2 UD_ALWAYS_INLINE __m128i fold(__m128i bytes, __m128i powers, __m128i onto)
{
    return _mm_clmulepi64_si128(bytes, powers, 0x00) ^ _mm_clmulepi64_si128(bytes, powers, 0x11) ^
           onto;
}

/* Folds 64 bytes or more into 16 with the same remainder, and leaves those to the table. */
UD_TARGET_AVX2 static uint32_t divide_by_folding(uint32_t remainder, const uint8_t *data,
                                                 size_t size)
{
    /* x to the power of (distance in bits ± 32) modulo the polynomial, with the bits reversed. */
    const __m128i by_64_bytes = _mm_set_epi64x(0x1C6E41596, 0x154442BD4);
    const __m128i by_16_bytes = _mm_set_epi64x(0x0CCAA009E, 0x1751997D0);
    __m128i a = load(data) ^ _mm_cvtsi32_si128((int)remainder);
    __m128i b = load(data + 16);
    __m128i c = load(data + 32);
    __m128i d = load(data + 48);
    size_t at = 64;
    for (; size - at >= 64; at += 64) {
        a = fold(a, by_64_bytes, load(data + at));
        b = fold(b, by_64_bytes, load(data + at + 16));
        c = fold(c, by_64_bytes, load(data + at + 32));
        d = fold(d, by_64_bytes, load(data + at + 48));
    }
    a = fold(fold(fold(a, by_16_bytes, b), by_16_bytes, c), by_16_bytes, d);
    for (; size - at >= 16; at += 16) {
        a = fold(a, by_16_bytes, load(data + at));
    }
    uint8_t folded[16];
    _mm_storeu_si128((void *)folded, a);
    return divide_by_table(divide_by_table(0, folded, sizeof folded), data + at, size - at);
}
#endif

uint32_t ud_crc32_with(uint32_t kernels, uint32_t crc, const void *data, size_t size)
{
    if (!data) {
        return crc;
    }
#if UD_CPU_X86
    if (size >= 64 && ud_kernels_resolve(kernels) != UD_KERNELS_C) {
        return ~divide_by_folding(~crc, data, size);
    }
#endif
    (void)kernels;
    return ~divide_by_table(~crc, data, size);
}

uint32_t ud_crc32(uint32_t crc, const void *data, size_t size)
{
    return ud_crc32_with(UD_KERNELS_BEST, crc, data, size);
}
