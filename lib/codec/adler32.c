#include "codec/checksum.h"

#include "core/bytes.h"
#include "rle/cpu.h"

enum {
    MODULUS = 65521,
    /* The sums of this many bytes fit in 32 bits. A multiple of the vector's size. */
    STRETCH = 5536
};

typedef struct sums {
    uint32_t bytes;   /* Of the bytes. */
    uint32_t running; /* Of `bytes` as it stood after each one. */
} sums;

static sums add_plainly(sums sum, const uint8_t *data, size_t size)
{
    size_t at = 0;
    for (; size - at >= 4; at += 4) {
        const uint8_t *four = data + at;
        sum.running += 4 * (sum.bytes + four[0]) + 3U * four[1] + 2U * four[2] + four[3];
        sum.bytes += (uint32_t)four[0] + four[1] + four[2] + four[3];
    }
    for (; at < size; at++) {
        sum.bytes += data[at];
        sum.running += sum.bytes;
    }
    return sum;
}

#if UD_CPU_X86
#include <immintrin.h>

UD_TARGET_AVX2 UD_ALWAYS_INLINE uint32_t total_of_lanes(__m256i lanes)
{
    __m128i half = _mm_add_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    half = _mm_hadd_epi32(half, half);
    return (uint32_t)_mm_cvtsi128_si32(_mm_hadd_epi32(half, half));
}

UD_TARGET_AVX2 static sums add_by_vectors(sums sum, const uint8_t *data, size_t size)
{
    const __m256i weights =
        _mm256_set_epi8(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                        22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32);
    const __m256i zero = _mm256_setzero_si256();
    __m256i bytes = zero;
    __m256i earlier = zero; /* `bytes` as it stood before each vector. */
    __m256i weighted = zero;
    size_t at = 0;
    for (; size - at >= 32; at += 32) {
        const __m256i next = _mm256_loadu_si256((const void *)(data + at));
        const __m256i pairs = _mm256_maddubs_epi16(next, weights);
        earlier = _mm256_add_epi32(earlier, bytes);
        bytes = _mm256_add_epi32(bytes, _mm256_sad_epu8(next, zero));
        weighted = _mm256_add_epi32(weighted, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
    }
    sum.running +=
        sum.bytes * (uint32_t)at + 32 * total_of_lanes(earlier) + total_of_lanes(weighted);
    sum.bytes += total_of_lanes(bytes);
    return add_plainly(sum, data + at, size - at);
}
#endif

static sums add_stretch(uint32_t kernels, sums sum, const uint8_t *data, size_t size)
{
#if UD_CPU_X86
    if (ud_kernels_resolve(kernels) != UD_KERNELS_C) {
        return add_by_vectors(sum, data, size);
    }
#endif
    (void)kernels;
    return add_plainly(sum, data, size);
}

static sums unpack(uint32_t adler)
{
    return (sums){adler & 0xFFFF, adler >> 16};
}

static uint32_t pack(sums sum)
{
    return (sum.running % MODULUS) << 16 | sum.bytes % MODULUS;
}

uint32_t ud_adler32_with(uint32_t kernels, uint32_t adler, const void *data, size_t size)
{
    const uint8_t *bytes = data;
    while (size) {
        const size_t stretch = UD_MIN(size, STRETCH);
        adler = pack(add_stretch(kernels, unpack(adler), bytes, stretch));
        bytes += stretch;
        size -= stretch;
    }
    return adler;
}

uint32_t ud_adler32_combine(uint32_t first, uint32_t second, uint64_t second_size)
{
    const sums a = unpack(first);
    const sums b = unpack(second);
    /* The second piece began from 1, and should have begun from where the first ended. */
    const uint32_t head_start = (a.bytes + MODULUS - 1) % MODULUS;
    const uint32_t repeated = head_start * (uint32_t)(second_size % MODULUS) % MODULUS;
    return pack((sums){b.bytes + head_start, a.running + b.running + repeated});
}
