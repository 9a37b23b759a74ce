/* Clips a frame once, and hands what is left to a kernel. */
#ifndef UD_RLE_DRAW_H
#define UD_RLE_DRAW_H

#include "rle/kernels.h"

/* A surface that has been checked. The clip lies within it. */
typedef struct ud_canvas {
    uint8_t *pixels;
    ptrdiff_t pitch;
    ud_rect clip;
    uint32_t format;
} ud_canvas;

/*
 * A frame decoded over its bounds, with UD_UNPAINTED in the gaps. A frame that paints that index
 * has a second layer after the first, holding just those pixels among zeros.
 */
typedef struct ud_layers {
    const uint8_t *pixels;
    ud_rect bounds;
    uint32_t count;
} ud_layers;

/* The bytes that ud_layers_prepare() needs. */
size_t ud_layers_size(const ud_runs *runs);
ud_layers ud_layers_prepare(const ud_kernels *kernels, const ud_runs *runs, uint8_t *memory);

/* Decodes the part of a frame in `window`, row after row with no gaps, over what is there. */
void ud_runs_decode(const ud_kernels *kernels, const ud_runs *runs, ud_rect window,
                    uint8_t *target);

/*
 * Turns the pixels of `area` in an indexed canvas into colours in another. `pixels_in_all` is the
 * size of the picture that this is a part of.
 */
void ud_expand_canvas(const ud_kernels *kernels, const ud_canvas *from, const ud_canvas *to,
                      ud_rect area, const ud_colours *colours, size_t pixels_in_all);

/* The hot spot goes on (x, y), both of which pass ud_is_coordinate(). */
void ud_draw_runs(const ud_kernels *kernels, const ud_canvas *canvas, const ud_ink *ink,
                  const ud_runs *runs, int32_t x, int32_t y);
void ud_draw_layers(const ud_kernels *kernels, const ud_canvas *canvas, const ud_ink *ink,
                    const ud_layers *layers, int32_t x, int32_t y);

#endif
