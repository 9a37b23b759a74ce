/**
 * @file
 * Writing PNG files, row by row, so that a picture need not fit in memory.
 */
#ifndef ULTIMADATA_PNG_H
#define ULTIMADATA_PNG_H

#include "surface.h"

UD_BEGIN_DECLS

/** A PNG file being written. One thread at a time, but see ud_png_band_create(). */
typedef struct ud_png_writer ud_png_writer;

/** Rows compressed ahead of their turn. */
typedef struct ud_png_band ud_png_band;

/** Flags of ::ud_png_options. */
enum {
    UD_PNG_TRANSPARENT = 1, /**< In an indexed picture, index 255 is transparent. */
    UD_PNG_HOT_SPOT = 2     /**< Keep the hot spot in an oFFs chunk, as Exult's ipack does. */
};

/** What a PNG file is to be. */
typedef struct ud_png_options {
    uint32_t struct_size;   /**< `sizeof` this struct. */
    uint32_t format;        /**< ::UD_PIXELS_INDEXED or ::UD_PIXELS_RGBA. */
    const uint8_t *colours; /**< For an indexed picture, ::UD_PALETTE_BYTES bytes. */
    int32_t width;          /**< At least 1. */
    int32_t height;         /**< At least 1. */
    int32_t hot_x;          /**< The hot spot, from the top-left pixel. */
    int32_t hot_y;          /**< See `hot_x`. */
    uint32_t flags;         /**< `UD_PNG_` values. */
    uint32_t reserved;      /**< 0. */
} ud_png_options;

/** Begins a PNG file in an output. It is complete once its last row has been added. */
UD_API ud_status ud_png_writer_create(ud_output *output, const ud_png_options *options,
                                      ud_png_writer **writer);

/** Frees a writer. If rows are missing, its output can no longer be committed. */
UD_API void ud_png_writer_free(ud_png_writer *writer);

/** Adds the next rows. `pitch` is the bytes from one to the next; 0 means no gap. */
UD_API ud_status ud_png_writer_add_rows(ud_png_writer *writer, const void *pixels, int32_t pitch,
                                        int32_t row_count);

/**
 * Compresses rows for a writer without adding them yet. Any number of threads may do this at once,
 * also while another adds to the writer.
 */
UD_API ud_status ud_png_band_create(const ud_png_writer *writer, const void *pixels, int32_t pitch,
                                    int32_t row_count, ud_png_band **band);

/** Frees a band. */
UD_API void ud_png_band_free(ud_png_band *band);

/** Adds a band that was made for this writer as the next rows. */
UD_API ud_status ud_png_writer_add_band(ud_png_writer *writer, const ud_png_band *band);

UD_END_DECLS

#endif
