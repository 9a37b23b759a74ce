/* The second half of reading a PNG: filtered, packed and interlaced rows become pixels. */
#ifndef UD_CODEC_PNG_ROWS_H
#define UD_CODEC_PNG_ROWS_H

#include "codec/png_reader.h"

/* How pixels are stored. */
typedef struct ud_png_layout {
    uint32_t depth;    /* Bits in a sample. */
    uint32_t channels; /* 1: an index or grey; 2: grey and alpha; 3: RGB; 4: RGBA. */
    bool is_interlaced;
    bool has_key;
    uint32_t key[3]; /* The samples of the one colour that is transparent. */
} ud_png_layout;

/* The size of all rows, with their filter bytes. The picture has under 2^32 pixels. */
uint64_t ud_png_rows_size(const ud_png_layout *layout, const ud_png_picture *picture);

/* Fills the picture's pixels, and spoils `rows`. */
ud_status ud_png_unpack_rows(const ud_png_layout *layout, uint8_t *rows, ud_png_picture *picture);

#endif
