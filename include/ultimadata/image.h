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
 * Reads a PNG file, and checks all of it. Gamma and colour profiles are ignored, and 16-bit samples
 * are cut to 8. The context's `max_frame_area` limits the size.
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
 * Pixels that are more than half transparent are not painted.
 *
 * An indexed picture is in `palette` if half or more of its opaque entries are, in their top 6
 * bits. It then keeps its indices whatever `flags` say, duplicate colours included. Its palette may
 * be cut short, or have the transparent entry moved to the front, as GIMP and Exult's ipack do.
 * If no entry is transparent, entry 255 is index 255 and is painted, whatever its colour; but in a
 * palette that ipack has rotated, entry 0 still means no pixel.
 *
 * Entries that were changed or added, and all other pictures, go to the nearest colour that `flags`
 * allow, which is never index 255. One that is the same in 6 bits comes first, and the lowest index
 * wins a tie.
 *
 * With a NULL `palette`, an indexed picture is taken to be in the game's, by ipack's rule: if just
 * one entry is transparent, the indices above it are lowered by one.
 * @return ::UD_ERROR_FORMAT if the picture is not indexed and there is no palette.
 */
UD_API ud_status ud_image_decode(const ud_image *image, const ud_palette *palette, uint32_t flags,
                                 uint8_t *indices, uint8_t *coverage, size_t size);

UD_END_DECLS

#endif
