/* Recognises a game's palette in a PNG's, after whatever an editor has done to it. */
#ifndef UD_GRAPHICS_RECOGNISE_H
#define UD_GRAPHICS_RECOGNISE_H

#include "codec/png_reader.h"
#include "graphics/palette.h"

/* What an entry of a PNG's palette stands for, when that is not an index. */
enum {
    UD_ENTRY_CLEAR = 256,  /* No pixel. */
    UD_ENTRY_FOREIGN = 257 /* A colour that is not in its place in the game's palette. */
};

static inline bool ud_is_clear(uint8_t alpha)
{
    return alpha < 128;
}

/* Gives the meaning of each of the PNG's entries. With no `palette`, none is foreign. */
void ud_recognise_entries(const ud_png_palette *own, const ud_palette *palette, uint16_t *meanings);

#endif
