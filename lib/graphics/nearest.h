/* Finds the nearest colour in a palette, exactly, without trying them all for every pixel. */
#ifndef UD_GRAPHICS_NEAREST_H
#define UD_GRAPHICS_NEAREST_H

#include "graphics/palette.h"

typedef struct ud_nearest ud_nearest;

/*
 * For up to `most_searches` searches among the indices, below 255, that `flags` (UD_IMAGE_AVOID_
 * values) allow. Free it with ud_deallocate(). NULL with the message set if memory runs out.
 */
ud_nearest *ud_nearest_create(const ud_context *context, const ud_palette *palette, uint32_t flags,
                              size_t most_searches);

/* Colours that are the same in 6 bits come first; then distance decides, then the lower index. */
uint8_t ud_nearest_find(ud_nearest *nearest, const uint8_t *colour);

/* Tools widen the games' 6 bits in different ways, and all of those agree in the top 6. */
static inline bool ud_is_same_colour(const uint8_t *a, const uint8_t *b)
{
    return ((a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2])) < 4;
}

#endif
