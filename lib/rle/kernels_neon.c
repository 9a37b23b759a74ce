/* NEON has no store under a mask, so these read the target, merge, and write it back. */
#include "rle/kernels.h"

#if UD_CPU_NEON
#include <arm_neon.h>

static void copy_runs(const ud_run_copy *job)
{
    UD_COPY_RUNS_LOOSELY(job, uint8x16x2_t, vld1q_u8_x2, vst1q_u8_x2);
}

/* The 16 indices that go to target pixels x and up. */
UD_ALWAYS_INLINE uint8x16_t load_source(const uint8_t *row, ptrdiff_t x, bool mirrored)
{
    if (!mirrored) {
        return vld1q_u8(row + x);
    }
    const uint8x16_t halves = vrev64q_u8(vld1q_u8(row - x - 15));
    return vextq_u8(halves, halves, 8);
}

UD_ALWAYS_INLINE uint8x16_t look_up(const uint8_t *table, uint8x16_t indices)
{
    uint8x16_t found = vqtbl4q_u8(vld1q_u8_x4(table), indices);
    for (int first = 64; first < 256; first += 64) {
        found = vqtbx4q_u8(found, vld1q_u8_x4(table + first),
                           vsubq_u8(indices, vdupq_n_u8((uint8_t)first)));
    }
    return found;
}

UD_ALWAYS_INLINE uint8x16x4_t to_colours(const ud_colours *colours, uint8x16_t indices)
{
    return (uint8x16x4_t){{look_up(colours->planes[0], indices),
                           look_up(colours->planes[1], indices),
                           look_up(colours->planes[2], indices), vdupq_n_u8(255)}};
}

UD_ALWAYS_INLINE void put_opaque(const ud_ink *ink, uint8_t *row, ptrdiff_t x, uint8x16_t indices,
                                 uint8x16_t lanes)
{
    if (!ink->colours) {
        vst1q_u8(row + x, vbslq_u8(lanes, indices, vld1q_u8(row + x)));
    } else if (vmaxvq_u8(lanes)) {
        const uint8x16x4_t over = to_colours(ink->colours, indices);
        uint8x16x4_t pixels = vld4q_u8(row + 4 * x);
        for (int c = 0; c < 4; c++) {
            pixels.val[c] = vbslq_u8(lanes, over.val[c], pixels.val[c]);
        }
        vst4q_u8(row + 4 * x, pixels);
    }
}

UD_ALWAYS_INLINE void blit_rows(ud_blit job, ud_ink ink)
{
    static const uint8_t lane_numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const int32_t width = UD_MIN(job.width, job.room / 16 * 16);
    for (ptrdiff_t y = 0; y < job.height; y++) {
        const uint8_t *source = job.source + y * job.stride;
        uint8_t *row = job.target + y * job.pitch;
        for (ptrdiff_t x = 0; x < width; x += 16) {
            const uint8x16_t indices = load_source(source, x, ink.mirrored);
            const uint8x16_t inside =
                vcltq_u8(vld1q_u8(lane_numbers), vdupq_n_u8((uint8_t)UD_MIN(width - x, 16)));
            const uint8x16_t painted = vbicq_u8(inside, vceqq_u8(indices, vdupq_n_u8(job.key)));
            uint8x16_t blended = vdupq_n_u8(0);
            if (ink.blending) {
                const uint8x16_t above = vsubq_u8(indices, vdupq_n_u8(ink.blending->first));
                blended = vandq_u8(painted, vcleq_u8(above, vdupq_n_u8(ink.blending->span)));
            }
            put_opaque(&ink, row, x, indices, vbicq_u8(painted, blended));
            /* Narrowing leaves 4 bits per lane. */
            const uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(blended), 4);
            uint64_t bits = vget_lane_u64(vreinterpret_u64_u8(nibbles), 0) & 0x1111111111111111U;
            for (; bits; bits &= bits - 1) {
                const ptrdiff_t at = x + __builtin_ctzll(bits) / 4;
                ud_ink_pixel(&ink, row, at, source[ink.mirrored ? -at : at]);
            }
        }
    }
    ud_blit_rest_c(&job, &ink, width);
}

static void blit(const ud_blit *job, const ud_ink *ink)
{
    blit_rows(*job, (ud_ink){.mirrored = ink->mirrored});
}

static void blit_with_any_ink(const ud_blit *job, const ud_ink *ink)
{
    blit_rows(*job, *ink);
}

static void expand_row(uint8_t *target, const uint8_t *source, size_t count,
                       const ud_colours *colours)
{
    size_t at = 0;
    for (; at + 16 <= count; at += 16) {
        vst4q_u8(target + 4 * at, to_colours(colours, vld1q_u8(source + at)));
    }
    ud_expand_row_c(target + 4 * at, source + at, count - at, colours);
}

static void expand(const ud_blit *job, const ud_colours *colours, bool is_far)
{
    (void)is_far;
    for (ptrdiff_t y = 0; y < job->height; y++) {
        expand_row(job->target + y * job->pitch, job->source + y * job->stride, (size_t)job->width,
                   colours);
    }
}

const ud_kernels ud_kernels_neon = {copy_runs,         blit,   blit_with_any_ink,
                                    blit_with_any_ink, expand, ud_copy_tiles_c};
#endif
