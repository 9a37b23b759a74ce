/* The inner loops. Each set gives the same pixels as the plain C one. */
#ifndef UD_RLE_KERNELS_H
#define UD_RLE_KERNELS_H

#include "rle/cpu.h"
#include "rle/decode.h"

#include <string.h>

/* A palette in one byte order, both as whole pixels and as planes for byte shuffles. */
typedef struct ud_colours {
    uint8_t pixels[256][4];
    uint8_t planes[3][256];
} ud_colours;

/* Translucency in one byte order. A channel c under index i becomes (tint + c × keep) / scale. */
typedef struct ud_blending {
    const uint8_t *tables[256]; /* NULL for an opaque index. */
    uint16_t tints[256][4];
    uint8_t keep[256];
    uint8_t first; /* Every index that blends is from `first` to `first` + `span`. */
    uint8_t span;
    uint16_t reciprocal; /* Dividing by the scale is multiplying by this and shifting. */
    uint16_t shift;
} ud_blending;

/* What is done with each painted pixel. Any of the pointers may be NULL. */
typedef struct ud_ink {
    const ud_colours *colours; /* Set for 32-bit targets. */
    const ud_blending *blending;
    const uint8_t *remap;
    bool mirrored;
} ud_ink;

enum {
    /* A blit's source can be read this far before its first pixel and after its last. */
    UD_SOURCE_SLACK = 64
};

/* Rows of indices to put down, leaving out those equal to `key`. */
typedef struct ud_blit {
    uint8_t *target;
    ptrdiff_t pitch;
    const uint8_t *source; /* What goes to the first target pixel. Mirrored, the rest precede it. */
    ptrdiff_t stride;
    int32_t width;
    int32_t height;
    int32_t room; /* Pixels in each target row that may be touched: at least `width`. */
    uint8_t key;
} ud_blit;

/* Runs to copy whole. Run (x, y) starts at target[offset + y × pitch + x]. */
typedef struct ud_run_copy {
    const ud_run *runs;
    size_t count;
    size_t loose_count; /* For so many, UD_RUN_MAX more bytes may be touched on both sides. */
    const uint8_t *data;
    uint8_t *target;
    ptrdiff_t offset;
    ptrdiff_t pitch;
} ud_run_copy;

typedef struct ud_kernels {
    void (*copy_runs)(const ud_run_copy *job);
    /* None of these three remaps. The first two are for indexed targets. */
    void (*blit)(const ud_blit *job, const ud_ink *ink);
    void (*blit_blended)(const ud_blit *job, const ud_ink *ink);
    void (*blit_colours)(const ud_blit *job, const ud_ink *ink);
    /* Every index to its colour. A target that `is_far` will not stay in the caches anyway. */
    void (*expand)(const ud_blit *job, const ud_colours *colours, bool is_far);
    /* Ground tiles side by side. */
    void (*copy_tiles)(uint8_t *target, ptrdiff_t pitch, const uint8_t *const *tiles, size_t count);
} ud_kernels;

/* The set for a UD_KERNELS_ value. */
const ud_kernels *ud_kernels_get(uint32_t kernels);

extern const ud_kernels ud_kernels_avx2;
extern const ud_kernels ud_kernels_avx512;
extern const ud_kernels ud_kernels_neon;

/* The reference, which the other sets call for what they do not improve on. */
void ud_copy_runs_c(const ud_run_copy *job);
void ud_blit_c(const ud_blit *job, const ud_ink *ink);
void ud_expand_row_c(uint8_t *target, const uint8_t *source, size_t count,
                     const ud_colours *colours);
void ud_copy_tiles_c(uint8_t *target, ptrdiff_t pitch, const uint8_t *const *tiles, size_t count);

/* AVX-512 gains nothing on this one. */
void ud_copy_tiles_avx2(uint8_t *target, ptrdiff_t pitch, const uint8_t *const *tiles,
                        size_t count);

/* How many of `count` pixels lie before a cache line begins; all, if none begins between pixels. */
static inline size_t ud_pixels_before_line(const uint8_t *target, size_t count)
{
    const size_t bytes = (0 - (uintptr_t)target) % 64;
    return bytes % 4 ? count : UD_MIN(bytes / 4, count);
}

/* Does the columns of a job from `first` on. */
void ud_blit_rest_c(const ud_blit *job, const ud_ink *ink, int32_t first);

/* Puts down one painted pixel in a 32-bit target. */
UD_ALWAYS_INLINE void ud_ink_colour(const ud_ink *ink, uint8_t *pixel, uint8_t index)
{
    const ud_blending *blending = ink->blending;
    if (!blending || !blending->tables[index]) {
        memcpy(pixel, ink->colours->pixels[ink->remap ? ink->remap[index] : index], 4);
        return;
    }
    for (ptrdiff_t c = 0; c < 4; c++) {
        const uint32_t sum = blending->tints[index][c] + (uint32_t)pixel[c] * blending->keep[index];
        pixel[c] = (uint8_t)(sum * blending->reciprocal >> blending->shift);
    }
}

/* The same in any target. */
UD_ALWAYS_INLINE void ud_ink_pixel(const ud_ink *ink, uint8_t *row, ptrdiff_t x, uint8_t index)
{
    if (ink->colours) {
        ud_ink_colour(ink, row + 4 * x, index);
    } else if (ink->blending && ink->blending->tables[index]) {
        row[x] = ink->blending->tables[index][row[x]];
    } else {
        row[x] = ink->remap ? ink->remap[index] : index;
    }
}

/*
 * Copies runs on processors that cannot store part of a vector. Each run is stored as a whole
 * vector, and then what that overwrote is put back. Those pixels are fetched a batch ahead, because
 * a load that overlaps a recent store stalls.
 */
#define UD_COPY_RUNS_LOOSELY(job, vector, load, store)                                             \
    do {                                                                                           \
        enum {                                                                                     \
            BATCH = 32                                                                             \
        };                                                                                         \
        ud_run_copy rest = *(job);                                                                 \
        while (rest.loose_count) {                                                                 \
            const size_t batch = UD_MIN(rest.loose_count, BATCH);                                  \
            uint8_t *starts[BATCH];                                                                \
            vector beyond[BATCH];                                                                  \
            for (size_t i = 0; i < batch; i++) {                                                   \
                const ud_run run = rest.runs[i];                                                   \
                starts[i] = rest.target + (rest.offset + run.y * rest.pitch + run.x);              \
                beyond[i] = load(starts[i] + ud_run_length(run));                                  \
            }                                                                                      \
            for (size_t i = 0; i < batch; i++) {                                                   \
                const ud_run run = rest.runs[i];                                                   \
                store(starts[i], load(ud_run_pixels(run, rest.data)));                             \
                store(starts[i] + ud_run_length(run), beyond[i]);                                  \
            }                                                                                      \
            rest.runs += batch;                                                                    \
            rest.count -= batch;                                                                   \
            rest.loose_count -= batch;                                                             \
        }                                                                                          \
        ud_copy_runs_c(&rest);                                                                     \
    } while (0)

#endif
