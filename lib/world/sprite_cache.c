#include "world/sprite_cache.h"

enum {
    FIRST_SIZE = 256 * 1024,
    GROWTH = 4,
    BYTES_PER_SLOT = 512,
    WORK_PER_RUN = 8,
    LARGEST_SHARE = 4, /* One sprite may take this part of the limit. */
    LEAST_LIMIT = 4 * BYTES_PER_SLOT
};

void ud_sprite_cache_clear(const ud_context *context, ud_sprite_cache *cache)
{
    ud_deallocate(context, cache->slots);
    *cache = (ud_sprite_cache){.limit = cache->limit};
}

static ud_cached_sprite *slot_for(const ud_sprite_cache *cache, const ud_frame *frame)
{
    size_t at = (size_t)((uint64_t)(uintptr_t)frame * UINT64_C(0x9E3779B97F4A7C15) >> 36);
    for (;; at++) {
        ud_cached_sprite *slot = &cache->slots[at & (cache->slot_count - 1)];
        if (!slot->frame || slot->frame == frame) {
            return slot;
        }
    }
}

/* Empties the cache, and lets it grow towards its limit. */
static ud_status start_afresh(const ud_context *context, ud_sprite_cache *cache, size_t needed)
{
    const size_t wanted = UD_MAX(UD_MAX(cache->size, needed), FIRST_SIZE / GROWTH);
    const size_t size = wanted < cache->limit / GROWTH ? wanted * GROWTH : cache->limit;
    if (!cache->slots || size != cache->size) {
        ud_sprite_cache_clear(context, cache);
        cache->slots = ud_allocate(context, 1, size);
        if (!cache->slots) {
            return UD_ERROR_MEMORY;
        }
        cache->size = size;
        cache->slot_count = 1;
        while (cache->slot_count <= size / BYTES_PER_SLOT / 2) {
            cache->slot_count *= 2;
        }
    }
    cache->used = cache->slot_count * sizeof *cache->slots;
    cache->sprite_count = 0;
    memset(cache->slots, 0, cache->used);
    return UD_OK;
}

ud_status ud_sprite_cache_get(const ud_context *context, ud_sprite_cache *cache,
                              const ud_frame *frame, const ud_layers **layers)
{
    ud_cached_sprite *slot = cache->slots ? slot_for(cache, frame) : NULL;
    *layers = slot && slot->frame ? &slot->layers : NULL;
    if (*layers) {
        return UD_OK;
    }
    const size_t needed = ud_layers_size(&frame->runs);
    if (needed > cache->limit / LARGEST_SHARE || cache->limit < LEAST_LIMIT) {
        return UD_OK;
    }
    if (!slot || needed > cache->size - cache->used ||
        4 * cache->sprite_count >= 3 * cache->slot_count) {
        UD_TRY(start_afresh(context, cache, needed));
        slot = slot_for(cache, frame);
    }
    slot->frame = frame;
    slot->layers =
        ud_layers_prepare(frame->kernels, &frame->runs, (uint8_t *)cache->slots + cache->used);
    cache->used += needed;
    cache->work += needed + frame->runs.count * WORK_PER_RUN;
    cache->sprite_count++;
    *layers = &slot->layers;
    return UD_OK;
}
