/* Decodes a PNG file of any colour type and depth. */
#ifndef UD_CODEC_PNG_READER_H
#define UD_CODEC_PNG_READER_H

#include "core/context.h"

enum {
    UD_PNG_MOST_ENTRIES = 256
};

typedef struct ud_png_palette {
    uint32_t count; /* 0 unless the picture is indexed. */
    uint8_t colours[3 * UD_PNG_MOST_ENTRIES];
    uint8_t alphas[UD_PNG_MOST_ENTRIES];
    bool is_used[UD_PNG_MOST_ENTRIES]; /* By some pixel. Never so past `count`. */
} ud_png_palette;

typedef struct ud_png_picture {
    int32_t width;
    int32_t height;
    bool has_hot_spot;
    int32_t hot_x;
    int32_t hot_y;
    ud_png_palette palette;
    uint8_t *pixels; /* One byte each if indexed; otherwise red, green, blue and alpha. */
} ud_png_picture;

static inline size_t ud_png_area(const ud_png_picture *picture)
{
    return (size_t)picture->width * (size_t)picture->height;
}

/*
 * `picture` is zero at first, and the caller deallocates its pixels, also on failure. A message
 * gives only the cause: the caller adds the file.
 */
ud_status ud_png_read(const ud_context *context, const uint8_t *data, size_t size,
                      ud_png_picture *picture);

#endif
