/* AVX-512 loads and stores under byte masks, and looks up 64 bytes of a table at once. */
#include "rle/kernels.h"

#if UD_CPU_X86
#include <immintrin.h>

#define HELPER UD_TARGET_AVX512 UD_ALWAYS_INLINE

HELPER __mmask64 first_lanes(ptrdiff_t count)
{
    return count >= 64 ? ~0ULL : (1ULL << count) - 1;
}

UD_TARGET_AVX512 static void copy_runs(const ud_run_copy *job)
{
    const ud_run_copy own = *job;
    for (size_t i = 0; i < own.count; i++) {
        const ud_run run = own.runs[i];
        const __mmask32 lanes = _bzhi_u32(~0U, ud_run_length(run));
        _mm256_mask_storeu_epi8(own.target + (own.offset + run.y * own.pitch + run.x), lanes,
                                _mm256_maskz_loadu_epi8(lanes, ud_run_pixels(run, own.data)));
    }
}

HELPER __m512i lane_numbers(void)
{
    return _mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928,
                            0x2726252423222120, 0x1F1E1D1C1B1A1918, 0x1716151413121110,
                            0x0F0E0D0C0B0A0908, 0x0706050403020100);
}

/* The 64 indices that go to target pixels x and up. */
HELPER __m512i load_source(const uint8_t *row, ptrdiff_t x, bool mirrored)
{
    return mirrored ? _mm512_permutexvar_epi8(_mm512_sub_epi8(_mm512_set1_epi8(63), lane_numbers()),
                                              _mm512_loadu_si512(row - x - 63))
                    : _mm512_loadu_si512(row + x);
}

typedef struct byte_table {
    __m512i quarters[4];
} byte_table;

HELPER byte_table load_table(const uint8_t *bytes)
{
    return (byte_table){{_mm512_loadu_si512(bytes), _mm512_loadu_si512(bytes + 64),
                         _mm512_loadu_si512(bytes + 128), _mm512_loadu_si512(bytes + 192)}};
}

HELPER __m512i look_up(const byte_table *table, __m512i indices)
{
    return _mm512_mask_blend_epi8(
        _mm512_movepi8_mask(indices),
        _mm512_permutex2var_epi8(table->quarters[0], indices, table->quarters[1]),
        _mm512_permutex2var_epi8(table->quarters[2], indices, table->quarters[3]));
}

HELPER __mmask64 lanes_that_blend(__mmask64 lanes, __m512i indices, const ud_blending *blending)
{
    return _mm512_mask_cmple_epu8_mask(
        lanes, _mm512_sub_epi8(indices, _mm512_set1_epi8((char)blending->first)),
        _mm512_set1_epi8((char)blending->span));
}

/* Takes from `lanes` all that hold the same index as the first of them. */
HELPER __mmask64 take_alike(__mmask64 *lanes, __m512i indices, uint8_t *index)
{
    const __m512i first =
        _mm512_permutexvar_epi8(_mm512_set1_epi8((char)__builtin_ctzll(*lanes)), indices);
    const __mmask64 alike = _mm512_mask_cmpeq_epi8_mask(*lanes, indices, first);
    *index = (uint8_t)_mm_cvtsi128_si32(_mm512_castsi512_si128(first));
    *lanes &= ~alike;
    return alike;
}

HELPER void blit_rows(ud_blit job, const ud_blending *blending, bool mirrored)
{
    const __m512i key = _mm512_set1_epi8((char)job.key);
    for (ptrdiff_t x = 0; x < job.width; x += 64) {
        const __mmask64 inside = first_lanes(job.width - x);
        for (ptrdiff_t y = 0; y < job.height; y++) {
            uint8_t *target = job.target + y * job.pitch + x;
            const __m512i indices = load_source(job.source + y * job.stride, x, mirrored);
            const __mmask64 painted = _mm512_mask_cmpneq_epi8_mask(inside, indices, key);
            __m512i result = indices;
            __mmask64 blended = blending ? lanes_that_blend(painted, indices, blending) : 0;
            while (blended) {
                uint8_t index = 0;
                const __mmask64 alike = take_alike(&blended, indices, &index);
                if (blending->tables[index]) {
                    const byte_table table = load_table(blending->tables[index]);
                    result = _mm512_mask_mov_epi8(
                        result, alike, look_up(&table, _mm512_maskz_loadu_epi8(alike, target)));
                }
            }
            _mm512_mask_storeu_epi8(target, painted, result);
        }
    }
}

/* Half-width vectors cross half as many cache lines. */
HELPER void blit_narrow_rows(ud_blit job)
{
    const __m256i key = _mm256_set1_epi8((char)job.key);
    const __mmask32 inside = _bzhi_u32(~0U, (uint32_t)job.width);
    for (ptrdiff_t y = 0; y < job.height; y++) {
        const __m256i indices = _mm256_loadu_si256((const void *)(job.source + y * job.stride));
        _mm256_mask_storeu_epi8(job.target + y * job.pitch,
                                _mm256_mask_cmpneq_epi8_mask(inside, indices, key), indices);
    }
}

UD_TARGET_AVX512 static void blit(const ud_blit *job, const ud_ink *ink)
{
    if (ink->mirrored) {
        blit_rows(*job, NULL, true);
    } else if (job->width <= 32) {
        blit_narrow_rows(*job);
    } else {
        blit_rows(*job, NULL, false);
    }
}

UD_TARGET_AVX512 static void blit_blended(const ud_blit *job, const ud_ink *ink)
{
    blit_rows(*job, ink->blending, ink->mirrored);
}

typedef struct colour_tables {
    byte_table planes[3];
} colour_tables;

typedef struct colour_groups {
    __m512i pixels[4];
} colour_groups;

HELPER colour_tables load_colours(const ud_colours *colours)
{
    return (colour_tables){{load_table(colours->planes[0]), load_table(colours->planes[1]),
                            load_table(colours->planes[2])}};
}

/* 64 indices to four vectors of 16 pixels. */
HELPER colour_groups to_colours(const colour_tables *tables, __m512i indices)
{
    /* Unpacking works within 128-bit lanes; this transpose undoes that beforehand. */
    indices = _mm512_permutexvar_epi32(
        _mm512_set_epi32(15, 11, 7, 3, 14, 10, 6, 2, 13, 9, 5, 1, 12, 8, 4, 0), indices);
    const __m512i a = look_up(&tables->planes[0], indices);
    const __m512i b = look_up(&tables->planes[1], indices);
    const __m512i c = look_up(&tables->planes[2], indices);
    const __m512i opaque = _mm512_set1_epi8(-1);
    const __m512i low[2] = {_mm512_unpacklo_epi8(a, b), _mm512_unpacklo_epi8(c, opaque)};
    const __m512i high[2] = {_mm512_unpackhi_epi8(a, b), _mm512_unpackhi_epi8(c, opaque)};
    return (colour_groups){
        {_mm512_unpacklo_epi16(low[0], low[1]), _mm512_unpackhi_epi16(low[0], low[1]),
         _mm512_unpacklo_epi16(high[0], high[1]), _mm512_unpackhi_epi16(high[0], high[1])}};
}

HELPER __m512i blend_channels(__m512i channels, const ud_blending *blending, uint8_t index)
{
    const __m512i tint =
        _mm512_broadcastq_epi64(_mm_loadl_epi64((const void *)blending->tints[index]));
    const __m512i sum = _mm512_add_epi16(
        tint, _mm512_mullo_epi16(channels, _mm512_set1_epi16(blending->keep[index])));
    return _mm512_srl_epi16(_mm512_mulhi_epu16(sum, _mm512_set1_epi16((short)blending->reciprocal)),
                            _mm_cvtsi32_si128(blending->shift - 16));
}

/* Blends `lanes`, 16 to a row, and returns those of them that turn out to be opaque. */
UD_TARGET_AVX512 static __mmask64 blend_colours(uint8_t *target, ptrdiff_t pitch, __mmask64 lanes,
                                                const uint8_t *stored, const ud_blending *blending)
{
    const __m512i indices = _mm512_loadu_si512(stored);
    const __m512i zero = _mm512_setzero_si512();
    __mmask64 opaque = 0;
    while (lanes) {
        uint8_t index = 0;
        __mmask64 alike = take_alike(&lanes, indices, &index);
        if (!blending->tables[index]) {
            opaque |= alike;
            continue;
        }
        for (ptrdiff_t y = 0; alike; y++, alike >>= 16) {
            const __m512i under = _mm512_maskz_loadu_epi32((__mmask16)alike, target + y * pitch);
            _mm512_mask_storeu_epi32(
                target + y * pitch, (__mmask16)alike,
                _mm512_packus_epi16(
                    blend_channels(_mm512_unpacklo_epi8(under, zero), blending, index),
                    blend_channels(_mm512_unpackhi_epi8(under, zero), blending, index)));
        }
    }
    return opaque;
}

HELPER __m128i load_16(const uint8_t *at)
{
    return _mm_loadu_si128((const void *)at);
}

/* Works on 16 columns of 4 rows at a time, so that narrow frames fill the vectors too. */
HELPER void blit_colour_blocks(ud_blit job, const ud_ink *ink, bool mirrored)
{
    const colour_tables tables = load_colours(ink->colours);
    const ud_blending *blending = ink->blending;
    const __m512i key = _mm512_set1_epi8((char)job.key);
    const __m512i backwards = _mm512_andnot_si512(lane_numbers(), _mm512_set1_epi8(15));
    for (ptrdiff_t y = 0; y < job.height; y += 4) {
        /* Rows past the last repeat it, under an empty mask. */
        const ptrdiff_t last = UD_MIN(job.height - y, 4) - 1;
        const ptrdiff_t rows[4] = {0, UD_MIN(last, 1), UD_MIN(last, 2), last};
        const __mmask64 live_rows = ~0ULL >> (48 - 16 * last);
        for (ptrdiff_t x = 0; x < job.width; x += 16) {
            const uint8_t *source = job.source + y * job.stride + (mirrored ? -x - 15 : x);
            __m512i indices = _mm512_castsi128_si512(load_16(source));
            indices = _mm512_inserti32x4(indices, load_16(source + rows[1] * job.stride), 1);
            indices = _mm512_inserti32x4(indices, load_16(source + rows[2] * job.stride), 2);
            indices = _mm512_inserti32x4(indices, load_16(source + rows[3] * job.stride), 3);
            indices = mirrored ? _mm512_shuffle_epi8(indices, backwards) : indices;
            const __mmask64 columns =
                _bzhi_u32(~0U, (uint32_t)UD_MIN(job.width - x, 16)) * 0x0001000100010001ULL;
            __mmask64 opaque = _mm512_mask_cmpneq_epi8_mask(columns & live_rows, indices, key);
            uint8_t *target = job.target + y * job.pitch + 4 * x;
            const __mmask64 blended = blending ? lanes_that_blend(opaque, indices, blending) : 0;
            if (blended) {
                uint8_t stored[64];
                _mm512_storeu_si512(stored, indices);
                opaque ^= blended ^ blend_colours(target, job.pitch, blended, stored, blending);
            }
            const colour_groups groups = to_colours(&tables, indices);
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++) {
                _mm512_mask_storeu_epi32(target + rows[i] * job.pitch,
                                         (__mmask16)(opaque >> (16 * i)), groups.pixels[i]);
            }
        }
    }
}

UD_TARGET_AVX512 static void blit_colours(const ud_blit *job, const ud_ink *ink)
{
    if (ink->mirrored) {
        blit_colour_blocks(*job, ink, true);
    } else {
        blit_colour_blocks(*job, ink, false);
    }
}

/* Fewer than 64 pixels. */
HELPER void expand_few(uint8_t *target, const uint8_t *source, size_t count,
                       const colour_tables *tables)
{
    const __mmask64 lanes = first_lanes((ptrdiff_t)count);
    const colour_groups groups = to_colours(tables, _mm512_maskz_loadu_epi8(lanes, source));
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        if (16 * i < count) {
            _mm512_mask_storeu_epi32(target + 64 * i, (__mmask16)(lanes >> (16 * i)),
                                     groups.pixels[i]);
        }
    }
}

HELPER void expand_row(uint8_t *target, const uint8_t *source, size_t count,
                       const colour_tables *tables, bool is_far)
{
    const bool is_aligned = (uintptr_t)target % 4 == 0;
    size_t at = is_aligned ? ud_pixels_before_line(target, count) : 0;
    expand_few(target, source, at, tables);
    for (; at + 64 <= count; at += 64) {
        const colour_groups groups = to_colours(tables, _mm512_loadu_si512(source + at));
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            if (is_far && is_aligned) {
                _mm512_stream_si512((void *)(target + 4 * at + 64 * i), groups.pixels[i]);
            } else {
                _mm512_storeu_si512(target + 4 * at + 64 * i, groups.pixels[i]);
            }
        }
    }
    expand_few(target + 4 * at, source + at, count - at, tables);
}

UD_TARGET_AVX512 static void expand(const ud_blit *job, const ud_colours *colours, bool is_far)
{
    const colour_tables tables = load_colours(colours);
    for (ptrdiff_t y = 0; y < job->height; y++) {
        expand_row(job->target + y * job->pitch, job->source + y * job->stride, (size_t)job->width,
                   &tables, is_far);
    }
    _mm_sfence();
}

const ud_kernels ud_kernels_avx512 = {copy_runs,    blit,   blit_blended,
                                      blit_colours, expand, ud_copy_tiles_avx2};
#endif
