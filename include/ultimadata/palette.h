/**
 * @file
 * Palettes, colour cycling and translucency.
 *
 * The games store 6 bits per channel. The library widens a value v to v × 255 / 63, rounded down,
 * and narrows one by dropping its low 2 bits.
 */
#ifndef ULTIMADATA_PALETTE_H
#define ULTIMADATA_PALETTE_H

#include "file.h"

UD_BEGIN_DECLS

/** 256 colours. */
typedef struct ud_palette ud_palette;

/** Which indices blend with the background, and how. */
typedef struct ud_translucency ud_translucency;

/** Sizes. */
enum {
    UD_PALETTE_BYTES = 768 /**< 256 × (red, green, blue). */
};

/** Ways to store a palette. */
enum {
    UD_PALETTE_RAW = 1,         /**< 768 bytes, as in a record of palettes.flx. */
    UD_PALETTE_INTERLEAVED = 2, /**< 1536 bytes, alternating with the palette a fade starts from. */
    UD_PALETTE_U8 = 3,          /**< u8pal.pal. */
    UD_PALETTE_GIMP = 4         /**< GIMP's .gpl text. */
};

/**
 * Opens a palette in any `UD_PALETTE_` format, or record `index` of an archive of them. A lone
 * palette is record 0. Raw bytes are taken as 8-bit if any but the last colour passes 63.
 * @return ::UD_ERROR_NOT_FOUND for an empty slot; ::UD_ERROR_FORMAT if it is no palette;
 * ::UD_ERROR_DAMAGED; ::UD_ERROR_UNSUPPORTED for more than 256 colours.
 */
UD_API ud_status ud_palette_open(const ud_file *file, uint32_t index, ud_palette **palette);

/** Makes a palette from ::UD_PALETTE_BYTES bytes, each 0 to 255. */
UD_API ud_status ud_palette_create(const ud_context *context, const uint8_t *colours,
                                   ud_palette **palette);

/**
 * Makes the palette that Ultima VII shows at a time. Its six ranges of indices, 224 to 254, turn by
 * one place every 100 ms and come round together after 2400 ms.
 */
UD_API ud_status ud_palette_create_cycled(const ud_palette *palette, uint64_t time_ms,
                                          ud_palette **cycled);

/** Frees a palette. */
UD_API void ud_palette_free(ud_palette *palette);

/** The ::UD_PALETTE_BYTES bytes of a palette, each 0 to 255. */
UD_API const uint8_t *ud_palette_colours(const ud_palette *palette);

/** Appends a palette to an output. One that was read from a game keeps its stored bytes. */
UD_API ud_status ud_palette_write(const ud_palette *palette, uint32_t format, ud_output *output);

/** How one index blends. */
typedef struct ud_blend {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint8_t red;          /**< The colour laid over the background, 0 to 255. */
    uint8_t green;        /**< See `red`. */
    uint8_t blue;         /**< See `red`. */
    uint8_t alpha;        /**< How much of it, 0 to 255. */
    const uint8_t *table; /**< 256 bytes: the index that each background index becomes. */
} ud_blend;

/**
 * Opens xform.tbl, blends.dat or xformpal.dat. blends.dat holds no index tables, so it needs a
 * `palette` to work them out from; for the others that may be NULL.
 * @return ::UD_ERROR_FORMAT if the file is none of the three; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_translucency_open(const ud_file *file, const ud_palette *palette,
                                      ud_translucency **translucency);

/** Frees translucency tables. */
UD_API void ud_translucency_free(ud_translucency *translucency);

/**
 * Tells how an index blends, or with ::UD_NONE how an invisible figure does.
 * @return ::UD_ERROR_NOT_FOUND for an opaque index.
 */
UD_API ud_status ud_translucency_get_blend(const ud_translucency *translucency, uint32_t index,
                                           ud_blend *blend);

UD_END_DECLS

#endif
