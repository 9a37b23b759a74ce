/**
 * @file
 * Reading PNG files, and turning their pixels into a game's indices.
 */
#ifndef ULTIMADATA_IMAGE_H
#define ULTIMADATA_IMAGE_H

#include "palette.h"

UD_BEGIN_DECLS

/** A decoded PNG file of any colour type and depth. */
typedef struct ud_image ud_image;

/** What a picture is. */
typedef struct ud_image_info {
    uint32_t struct_size;   /**< `sizeof` this struct. */
    uint32_t has_hot_spot;  /**< 1 if it has an oFFs chunk in pixels. */
    const uint8_t *colours; /**< If indexed, ::UD_PALETTE_BYTES bytes in its own order; or NULL. */
    int32_t width;          /**< At least 1. */
    int32_t height;         /**< At least 1. */
    int32_t hot_x;          /**< From the top-left pixel. Without oFFs, the bottom-right pixel. */
    int32_t hot_y;          /**< See `hot_x`. */
} ud_image_info;

/**
 * Reads a PNG file.
 * @return ::UD_ERROR_FORMAT if it is none; ::UD_ERROR_DAMAGED; ::UD_ERROR_UNSUPPORTED.
 */
UD_API ud_status ud_image_open(const ud_file *file, ud_image **image);

/** Frees a picture. */
UD_API void ud_image_free(ud_image *image);

/** Tells what a picture is. */
UD_API ud_status ud_image_get_info(const ud_image *image, ud_image_info *info);

/** Flags of ud_image_decode(): which indices a colour is not to be matched to. */
enum {
    UD_IMAGE_AVOID_U7_EFFECTS = 1 << 0, /**< 224 to 254, which cycle or blend in Ultima VII. */
    UD_IMAGE_AVOID_U8_EFFECTS = 1 << 1  /**< 8 to 14, which can blend in Ultima VIII. */
};

/**
 * Gives a picture in a game's indices, in buffers as for ud_frame_decode().
 *
 * An indexed picture in `palette` keeps its indices, duplicate colours included; so does one whose
 * palette Exult's ipack has rotated by one. Any other goes to the nearest colours, which are never
 * index 255. Pixels that are more than half transparent are not painted. With a NULL `palette`, an
 * indexed picture is taken to be in the game's.
 * @return ::UD_ERROR_FORMAT if the picture is not indexed and there is no palette.
 */
UD_API ud_status ud_image_decode(const ud_image *image, const ud_palette *palette, uint32_t flags,
                                 uint8_t *indices, uint8_t *coverage, size_t size);

UD_END_DECLS

#endif
