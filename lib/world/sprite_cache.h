/* Prepared sprites in one block of bounded size. When that is full, they all go. */
#ifndef UD_WORLD_SPRITE_CACHE_H
#define UD_WORLD_SPRITE_CACHE_H

#include "graphics/frame.h"

typedef struct ud_cached_sprite {
    const ud_frame *frame;
    ud_layers layers;
} ud_cached_sprite;

/* Begin with zeros and a `limit`. */
typedef struct ud_sprite_cache {
    size_t limit;
    ud_cached_sprite *slots; /* A hash table, at the start of the block. */
    size_t slot_count;
    size_t sprite_count;
    size_t size;
    size_t used;
    size_t work; /* Grows by what preparing a sprite costs, in pixels. Its user sets it to 0. */
} ud_sprite_cache;

/* The frame's sprite, which lasts until the next call; or NULL if it is too large to keep. */
ud_status ud_sprite_cache_get(const ud_context *context, ud_sprite_cache *cache,
                              const ud_frame *frame, const ud_layers **layers);

/* Frees the block, and keeps the limit. */
void ud_sprite_cache_clear(const ud_context *context, ud_sprite_cache *cache);

#endif
