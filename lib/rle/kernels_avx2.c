/* AVX2 has no store under a byte mask, so these read the target, merge, and write it back. */
#include "rle/kernels.h"

#if UD_CPU_X86
#include <immintrin.h>

#define HELPER UD_TARGET_AVX2 UD_ALWAYS_INLINE

HELPER __m256i load(const void *at)
{
    return _mm256_loadu_si256(at);
}

HELPER void store(void *at, __m256i pixels)
{
    _mm256_storeu_si256(at, pixels);
}

UD_TARGET_AVX2 static void copy_runs(const ud_run_copy *job)
{
    UD_COPY_RUNS_LOOSELY(job, __m256i, load, store);
}

/* The 32 indices that go to target pixels x and up. */
HELPER __m256i load_source(const uint8_t *row, ptrdiff_t x, bool mirrored)
{
    if (!mirrored) {
        return load(row + x);
    }
    const __m256i backwards = _mm256_broadcastsi128_si256(
        _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
    return _mm256_permute4x64_epi64(_mm256_shuffle_epi8(load(row - x - 31), backwards), 0x4E);
}

/* All ones in the bytes from `count` on. */
HELPER __m256i lanes_from(int32_t count)
{
    const __m256i lanes = _mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                             0x1716151413121110, 0x1F1E1D1C1B1A1918);
    return _mm256_cmpgt_epi8(lanes, _mm256_set1_epi8((char)(UD_MIN(count, 32) - 1)));
}

HELPER __m256i lanes_that_blend(__m256i indices, const ud_blending *blending)
{
    const __m256i above = _mm256_sub_epi8(indices, _mm256_set1_epi8((char)blending->first));
    return _mm256_cmpeq_epi8(_mm256_min_epu8(above, _mm256_set1_epi8((char)blending->span)), above);
}

/* Indices in a strip of up to 32 columns from x, of which the first `done` are left alone. */
HELPER void blit_strip(const ud_blit *job, const ud_blending *blending, bool mirrored, int32_t x,
                       int32_t done)
{
    const __m256i key = _mm256_set1_epi8((char)job->key);
    const __m256i outside = _mm256_or_si256(lanes_from(job->width - x),
                                            _mm256_xor_si256(lanes_from(done), lanes_from(0)));
    const ptrdiff_t stride = job->stride;
    const ptrdiff_t pitch = job->pitch;
    const uint8_t *const source = job->source;
    uint8_t *const target = job->target + x;
    const ptrdiff_t height = job->height;
    for (ptrdiff_t y = 0; y < height; y++) {
        uint8_t *row = target + y * pitch;
        const __m256i indices = load_source(source + y * stride, x, mirrored);
        __m256i kept = _mm256_or_si256(_mm256_cmpeq_epi8(indices, key), outside);
        uint32_t blended = 0;
        if (blending) {
            const __m256i lanes = _mm256_andnot_si256(kept, lanes_that_blend(indices, blending));
            blended = (uint32_t)_mm256_movemask_epi8(lanes);
            kept = _mm256_or_si256(kept, lanes);
        }
        store(row, _mm256_blendv_epi8(indices, load(row), kept));
        for (; blended; blended &= blended - 1) {
            const ptrdiff_t lane = __builtin_ctz(blended);
            const uint8_t index = source[y * stride + (mirrored ? -x - lane : x + lane)];
            ud_ink_pixel(&(ud_ink){.blending = blending}, row, lane, index);
        }
    }
}

HELPER void blit_strips(const ud_blit *job, const ud_ink *ink, const ud_blending *blending)
{
    if (job->room < 32) {
        ud_blit_c(job, ink);
        return;
    }
    for (int32_t x = 0; x < job->width; x += 32) {
        /* At the clip's edge, the last strip steps back over pixels that are already done. */
        const int32_t start = UD_MIN(x, job->room - 32);
        if (ink->mirrored) {
            blit_strip(job, blending, true, start, x - start);
        } else {
            blit_strip(job, blending, false, start, x - start);
        }
    }
}

UD_TARGET_AVX2 static void blit(const ud_blit *job, const ud_ink *ink)
{
    blit_strips(job, ink, NULL);
}

UD_TARGET_AVX2 static void blit_blended(const ud_blit *job, const ud_ink *ink)
{
    blit_strips(job, ink, ink->blending);
}

/* Eight look-ups. Scalar loads beat vpgatherdd on AMD, and on Intel since its gather microcode. */
HELPER __m256i look_up(const ud_colours *colours, const uint8_t *indices, ptrdiff_t step)
{
#define PIXEL(i) _mm256_broadcastd_epi32(_mm_loadu_si32(colours->pixels[indices[(i)*step]]))
#define PAIR(i) _mm256_blend_epi32(PIXEL(i), PIXEL((i) + 1), 0xAA)
#define QUAD(i) _mm256_blend_epi32(PAIR(i), PAIR((i) + 2), 0xCC)
    return _mm256_blend_epi32(QUAD(0), QUAD(4), 0xF0);
}

HELPER void blit_colour_rows(ud_blit job, const ud_ink *ink, bool mirrored, int32_t width)
{
    const __m256i key = _mm256_set1_epi8((char)job.key);
    const __m256i bit_of_lane = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    const ptrdiff_t step = mirrored ? -1 : 1;
    const ud_colours *colours = ink->colours;
    for (ptrdiff_t y = 0; y < job.height; y++) {
        const uint8_t *source = job.source + y * job.stride;
        uint8_t *row = job.target + y * job.pitch;
        for (int32_t x = 0; x < width; x += 32) {
            const __m256i indices = load_source(source, x, mirrored);
            uint32_t opaque =
                _bzhi_u32(~(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(indices, key)),
                          (uint32_t)UD_MIN(width - x, 32));
            uint32_t blended = ink->blending
                                   ? opaque & (uint32_t)_mm256_movemask_epi8(
                                                  lanes_that_blend(indices, ink->blending))
                                   : 0;
            opaque &= ~blended;
            for (ptrdiff_t at = x; opaque; at += 8, opaque >>= 8) {
                const __m256i bits = _mm256_and_si256(_mm256_set1_epi32((int)opaque), bit_of_lane);
                store(row + 4 * at, _mm256_blendv_epi8(load(row + 4 * at),
                                                       look_up(colours, source + at * step, step),
                                                       _mm256_cmpeq_epi32(bits, bit_of_lane)));
            }
            for (; blended; blended &= blended - 1) {
                const ptrdiff_t at = x + __builtin_ctz(blended);
                ud_ink_colour(ink, row + 4 * at, source[at * step]);
            }
        }
    }
}

UD_TARGET_AVX2 static void blit_colours(const ud_blit *job, const ud_ink *ink)
{
    const int32_t width = UD_MIN(job->width, job->room / 8 * 8);
    if (ink->mirrored) {
        blit_colour_rows(*job, ink, true, width);
    } else {
        blit_colour_rows(*job, ink, false, width);
    }
    ud_blit_rest_c(job, ink, width);
}

HELPER void expand_row(uint8_t *target, const uint8_t *source, size_t count,
                       const ud_colours *colours, bool is_far)
{
    size_t at = is_far ? ud_pixels_before_line(target, count) : 0;
    ud_expand_row_c(target, source, at, colours);
    for (const size_t end = count - (count - at) % 16; at < end; at += 8) {
        if (is_far) {
            _mm256_stream_si256((void *)(target + 4 * at), look_up(colours, source + at, 1));
        } else {
            store(target + 4 * at, look_up(colours, source + at, 1));
        }
    }
    ud_expand_row_c(target + 4 * at, source + at, count - at, colours);
}

UD_TARGET_AVX2 static void expand(const ud_blit *job, const ud_colours *colours, bool is_far)
{
    for (ptrdiff_t y = 0; y < job->height; y++) {
        expand_row(job->target + y * job->pitch, job->source + y * job->stride, (size_t)job->width,
                   colours, is_far);
    }
    _mm_sfence();
}

/* Four tiles at a time: half a tile is four rows, and a 4 × 4 transpose lays them side by side. */
UD_TARGET_AVX2 void ud_copy_tiles_avx2(uint8_t *target, ptrdiff_t pitch,
                                       const uint8_t *const *tiles, size_t count)
{
    for (; count >= 4; count -= 4, tiles += 4, target += 4 * UD_TILE_SIDE) {
        for (ptrdiff_t y = 0; y < UD_TILE_SIDE; y += 4) {
            const __m256i a = load(tiles[0] + y * UD_TILE_SIDE);
            const __m256i b = load(tiles[1] + y * UD_TILE_SIDE);
            const __m256i c = load(tiles[2] + y * UD_TILE_SIDE);
            const __m256i d = load(tiles[3] + y * UD_TILE_SIDE);
            const __m256i even[2] = {_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d)};
            const __m256i odd[2] = {_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d)};
            store(target + (y + 0) * pitch, _mm256_permute2x128_si256(even[0], even[1], 0x20));
            store(target + (y + 1) * pitch, _mm256_permute2x128_si256(odd[0], odd[1], 0x20));
            store(target + (y + 2) * pitch, _mm256_permute2x128_si256(even[0], even[1], 0x31));
            store(target + (y + 3) * pitch, _mm256_permute2x128_si256(odd[0], odd[1], 0x31));
        }
    }
    ud_copy_tiles_c(target, pitch, tiles, count);
}

const ud_kernels ud_kernels_avx2 = {copy_runs,    blit,   blit_blended,
                                    blit_colours, expand, ud_copy_tiles_avx2};
#endif
