/**
 * @file
 * The caller's pixels, and how things are drawn into them.
 */
#ifndef ULTIMADATA_SURFACE_H
#define ULTIMADATA_SURFACE_H

#include "palette.h"

UD_BEGIN_DECLS

/** Layouts of a pixel. */
enum {
    UD_PIXELS_INDEXED = 0, /**< One byte: a palette index. */
    UD_PIXELS_RGBA = 1,    /**< Four bytes in memory order: red, green, blue, alpha. */
    UD_PIXELS_BGRA = 2     /**< Four bytes in memory order: blue, green, red, alpha. */
};

/**
 * Pixels that the caller owns. They need no alignment.
 *
 * Nothing outside the clip is read or written. Inside it, an unpainted pixel may be written back
 * with the value that it has, so threads that share a surface need clips that do not overlap.
 */
typedef struct ud_surface {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t format;      /**< A `UD_PIXELS_` value. */
    void *pixels;         /**< The top-left pixel. */
    int32_t width;        /**< In pixels. */
    int32_t height;       /**< In pixels. */
    int32_t pitch;        /**< Bytes from one row to the next; may be negative. 0: no gap. */
    uint32_t clipped;     /**< If not 0, drawing is confined to the rectangle below. */
    int32_t clip_x;       /**< The clip's left edge. */
    int32_t clip_y;       /**< The clip's top edge. */
    int32_t clip_width;   /**< The clip's width. */
    int32_t clip_height;  /**< The clip's height. */
} ud_surface;

/** Flags of ::ud_draw_options. */
enum {
    UD_DRAW_MIRRORED = 1, /**< Swap left and right; the hot spot's column stays put. */
    UD_DRAW_INVISIBLE = 2 /**< Blend every pixel as an invisible figure. Needs `translucency`. */
};

/** How to draw. Where a function takes NULL for these, it copies indices as they are. */
typedef struct ud_draw_options {
    uint32_t struct_size;                /**< `sizeof` this struct. */
    uint32_t flags;                      /**< `UD_DRAW_` values. */
    const ud_palette *palette;           /**< Needed for RGBA and BGRA surfaces. */
    const ud_translucency *translucency; /**< If set, its indices blend with the background. */
    const uint8_t *remap;                /**< If set, 256 bytes that replace each opaque index. */
} ud_draw_options;

/**
 * Turns an indexed surface into colours, in an RGBA or BGRA surface. Their top-left pixels
 * coincide, and both clips apply.
 */
UD_API ud_status ud_surface_expand(const ud_surface *indexed, const ud_palette *palette,
                                   const ud_surface *target);

UD_END_DECLS

#endif
