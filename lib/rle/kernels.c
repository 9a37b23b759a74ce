/* The plain C kernels, and the choice between sets. */
#include "rle/kernels.h"

#include <ultimadata/context.h>

void ud_copy_runs_c(const ud_run_copy *job)
{
    for (size_t i = 0; i < job->count; i++) {
        const ud_run run = job->runs[i];
        uint8_t *to = job->target + (job->offset + run.y * job->pitch + run.x);
        const uint8_t *from = ud_run_pixels(run, job->data);
        /* Two moves of a fixed size, which may overlap, cost far less than a call to memcpy. */
        const size_t length = ud_run_length(run);
        if (length >= 16) {
            memcpy(to, from, 16);
            memcpy(to + length - 16, from + length - 16, 16);
        } else if (length >= 4) {
            const size_t quarter = length / 8 * 4;
            memcpy(to, from, 4);
            memcpy(to + quarter, from + quarter, 4);
            memcpy(to + length - 4 - quarter, from + length - 4 - quarter, 4);
            memcpy(to + length - 4, from + length - 4, 4);
        } else {
            to[0] = from[0];
            to[length / 2] = from[length / 2];
            to[length - 1] = from[length - 1];
        }
    }
}

UD_ALWAYS_INLINE void blit_columns(ud_blit job, ud_ink ink, int32_t first)
{
    const ptrdiff_t step = ink.mirrored ? -1 : 1;
    for (ptrdiff_t y = 0; y < job.height; y++) {
        const uint8_t *source = job.source + y * job.stride;
        uint8_t *target = job.target + y * job.pitch;
        for (ptrdiff_t x = first; x < job.width; x++) {
            if (source[x * step] != job.key) {
                ud_ink_pixel(&ink, target, x, source[x * step]);
            }
        }
    }
}

void ud_blit_rest_c(const ud_blit *job, const ud_ink *ink, int32_t first)
{
    if (first >= job->width) {
        return;
    }
    /* The same loop three times, so that the common cases lose their tests. */
    if (ink->blending || ink->remap) {
        blit_columns(*job, *ink, first);
    } else if (ink->colours) {
        blit_columns(*job, (ud_ink){.colours = ink->colours, .mirrored = ink->mirrored}, first);
    } else {
        blit_columns(*job, (ud_ink){.mirrored = ink->mirrored}, first);
    }
}

void ud_blit_c(const ud_blit *job, const ud_ink *ink)
{
    ud_blit_rest_c(job, ink, 0);
}

void ud_expand_row_c(uint8_t *target, const uint8_t *source, size_t count,
                     const ud_colours *colours)
{
    for (size_t i = 0; i < count; i++) {
        memcpy(target + 4 * i, colours->pixels[source[i]], 4);
    }
}

static void expand(const ud_blit *job, const ud_colours *colours, bool is_far)
{
    (void)is_far;
    for (ptrdiff_t y = 0; y < job->height; y++) {
        ud_expand_row_c(job->target + y * job->pitch, job->source + y * job->stride,
                        (size_t)job->width, colours);
    }
}

void ud_copy_tiles_c(uint8_t *target, ptrdiff_t pitch, const uint8_t *const *tiles, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t *tile = tiles[i];
        for (ptrdiff_t y = 0; y < UD_TILE_SIDE; y++) {
            memcpy(target + y * pitch + i * UD_TILE_SIDE, tile + y * UD_TILE_SIDE, UD_TILE_SIDE);
        }
    }
}

const ud_kernels *ud_kernels_get(uint32_t kernels)
{
    static const ud_kernels plain = {ud_copy_runs_c, ud_blit_c, ud_blit_c,
                                     ud_blit_c,      expand,    ud_copy_tiles_c};
    switch (ud_kernels_resolve(kernels)) {
#if UD_CPU_X86
    case UD_KERNELS_AVX2:
        return &ud_kernels_avx2;
    case UD_KERNELS_AVX512:
        return &ud_kernels_avx512;
#endif
#if UD_CPU_NEON
    case UD_KERNELS_NEON:
        return &ud_kernels_neon;
#endif
    default:
        return &plain;
    }
}
