/**
 * @file
 * Frames: single pictures, to measure, decode and draw. Sprites: frames made faster to draw.
 */
#ifndef ULTIMADATA_FRAME_H
#define ULTIMADATA_FRAME_H

#include "surface.h"

UD_BEGIN_DECLS

/** One picture of a shape, already checked: nothing that uses it can find damage. */
typedef struct ud_frame ud_frame;

/** Walks the painted stretches of a frame. One thread at a time. */
typedef struct ud_span_iter ud_span_iter;

/** A frame decoded once, for drawing many times. It takes a byte per pixel of its box. */
typedef struct ud_sprite ud_sprite;

/** A frame's box. */
typedef struct ud_frame_info {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t width;        /**< May be 0. */
    int32_t height;       /**< May be 0. */
    int32_t hot_x;        /**< The hot spot, from the top-left pixel. It may lie outside the box. */
    int32_t hot_y;        /**< See `hot_x`. */
    uint32_t painted;     /**< Pixels in the box that are painted. */
    uint32_t overhang;    /**< Pixels painted outside the box: drawn, but not decoded. Rare. */
} ud_frame_info;

/** Painted pixels side by side in one row. */
typedef struct ud_span {
    uint32_t struct_size;  /**< `sizeof` this struct. */
    int32_t x;             /**< The first pixel, from the hot spot. */
    int32_t y;             /**< The row, from the hot spot. */
    uint32_t length;       /**< At least 1. */
    const uint8_t *pixels; /**< The indices. They last until the iterator's next call. */
} ud_span;

/** Frees a frame. */
UD_API void ud_frame_free(ud_frame *frame);

/** Gives a frame's box. */
UD_API ud_status ud_frame_get_info(const ud_frame *frame, ud_frame_info *info);

/** The index painted at a pixel, measured from the hot spot, or -1 if none is. */
UD_API int32_t ud_frame_pixel(const ud_frame *frame, int32_t x, int32_t y);

/**
 * Decodes the box, row by row with no gaps.
 *
 * `indices` gets 255 where nothing is painted. Since 255 can also be a colour, `coverage` gets 255
 * where something is and 0 elsewhere. Either may be NULL. `size` is the room in each: at least
 * width × height.
 */
UD_API ud_status ud_frame_decode(const ud_frame *frame, uint8_t *indices, uint8_t *coverage,
                                 size_t size);

/** Draws a frame with its hot spot on pixel (x, y). Never allocates. `options` may be NULL. */
UD_API ud_status ud_frame_draw(const ud_frame *frame, const ud_surface *surface, int32_t x,
                               int32_t y, const ud_draw_options *options);

/** Begins a walk over a frame's spans, top to bottom and left to right. No two touch. */
UD_API ud_status ud_span_iter_create(const ud_frame *frame, ud_span_iter **iter);

/** Gives the next span, or returns ::UD_END. */
UD_API ud_status ud_span_iter_next(ud_span_iter *iter, ud_span *span);

/** Frees an iterator. */
UD_API void ud_span_iter_free(ud_span_iter *iter);

/** Prepares a frame. */
UD_API ud_status ud_sprite_create(const ud_frame *frame, ud_sprite **sprite);

/** Frees a sprite. */
UD_API void ud_sprite_free(ud_sprite *sprite);

/** Gives the same pixels as ud_frame_draw(). */
UD_API ud_status ud_sprite_draw(const ud_sprite *sprite, const ud_surface *surface, int32_t x,
                                int32_t y, const ud_draw_options *options);

UD_END_DECLS

#endif
