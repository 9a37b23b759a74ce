#include "u8/cache.h"

#include "core/sized.h"
#include "u8/save.h"

static const uint8_t field_starts[] = {UD_U8_X,     UD_U8_Y,     UD_U8_Z,          UD_U8_SHAPE,
                                       UD_U8_FRAME, UD_U8_FLAGS, UD_U8_QUALITY_AT, UD_U8_NPC,
                                       UD_U8_MAP,   UD_U8_NEXT,  UD_U8_ITEM_SIZE};

static size_t field_size(size_t field)
{
    return (size_t)(field_starts[field + 1] - field_starts[field]);
}

static size_t place_of(size_t field, uint32_t slot)
{
    return (size_t)field_starts[field] * UD_U8_CACHE_SLOTS + slot * field_size(field);
}

void ud_u8_load_slot(const uint8_t *slots, uint32_t slot, uint8_t *item)
{
    for (size_t field = 0; field + 1 < UD_COUNT(field_starts); field++) {
        memcpy(item + field_starts[field], slots + place_of(field, slot), field_size(field));
    }
}

void ud_u8_store_slot(uint8_t *slots, uint32_t slot, const uint8_t *item)
{
    for (size_t field = 0; field + 1 < UD_COUNT(field_starts); field++) {
        memcpy(slots + place_of(field, slot), item + field_starts[field], field_size(field));
    }
}

static void destroy_cache(void *handle)
{
    ud_u8_item_cache *cache = handle;
    ud_release(cache->slots);
    ud_release(cache->lists);
    ud_release(cache->archive);
}

static ud_status fill_cache(ud_u8_item_cache *cache, const ud_file *loaded)
{
    UD_TRY(ud_archive_open(loaded, UD_ARCHIVE_FLX, &cache->archive));
    UD_TRY(ud_optional(ud_archive_load_entry(cache->archive, 0, &cache->slots)));
    UD_TRY(ud_optional(ud_archive_load_entry(cache->archive, 1, &cache->lists)));
    if (ud_file_size(cache->slots) < UD_U8_SLOTS_SIZE ||
        ud_file_size(cache->lists) < UD_U8_LISTS_SIZE) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: its records have %zu and %zu bytes, not %d and %d",
                       loaded->name, ud_file_size(cache->slots), ud_file_size(cache->lists),
                       UD_U8_SLOTS_SIZE, UD_U8_LISTS_SIZE);
    }
    return UD_OK;
}

static ud_status load_cache(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_save *save = owner;
    ud_file *loaded = NULL;
    UD_TRY(ud_save_load(save, "itemcach.dat", &loaded));
    if (!loaded) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no ITEMCACH.DAT", ud_save_name(save));
    }
    ud_u8_item_cache *cache = ud_handle_create(save->handle.context, sizeof *cache, destroy_cache);
    const ud_status status = cache ? fill_cache(cache, loaded) : UD_ERROR_MEMORY;
    ud_release(loaded);
    *handle = ud_keep_if_ok(status, cache);
    return status;
}

static ud_status require_cache(const ud_save *save, const ud_u8_item_cache **cache)
{
    UD_REQUIRE(save && save->ops == &ud_u8_save_ops);
    return UD_LAZY_GET(save, &save->own, load_cache, 0, cache);
}

ud_status ud_u8_cache_of(const ud_save *save, const ud_u8_item_cache **cache)
{
    return ud_optional(require_cache(save, cache));
}

/* Reads a slot that a list leads to. */
static ud_status visit(ud_u8_walk *walk, uint32_t slot, uint8_t *item)
{
    const char *fault = "is past the last one";
    if (slot < UD_U8_CACHE_SLOTS) {
        ud_u8_load_slot(walk->cache->slots->data, slot, item);
        const bool is_seen = ud_bits(walk->seen[slot / 8], slot % 8, 1);
        walk->seen[slot / 8] |= (uint8_t)(1U << slot % 8);
        fault = is_seen                         ? "comes twice, so the lists loop"
                : item[UD_U8_Z] == UD_U8_FREE_Z ? "is free"
                                                : NULL;
    }
    return fault ? UD_FAIL(UD_ERROR_DAMAGED, "%s: a list leads to slot %u, which %s",
                           walk->cache->archive->file->name, slot, fault)
                 : UD_OK;
}

/* Without the game's types, a container is known by the content that points back at it. */
static bool is_container(const ud_u8_walk *walk, uint32_t slot, const uint8_t *item)
{
    const ud_types *types = walk->save->types;
    const uint32_t first = ud_get_u16(item + UD_U8_QUALITY_AT);
    if (types->count) {
        return ud_type_of(types, ud_get_u16(item + UD_U8_SHAPE))->family == UD_U8_CONTAINER;
    }
    uint8_t content[UD_U8_ITEM_SIZE];
    ud_u8_load_slot(walk->cache->slots->data, first % UD_U8_CACHE_SLOTS, content);
    return (ud_get_u16(content + UD_U8_FLAGS) & UD_U8_CONTAINED) &&
           ud_get_u16(content + UD_U8_X) == slot && content[UD_U8_Z] != UD_U8_FREE_Z;
}

/* Appends an item that has been visited, and gives the slot of its first content. */
static uint32_t append(ud_u8_walk *walk, uint32_t slot, uint8_t *item, uint32_t depth)
{
    const uint32_t first = is_container(walk, slot, item) ? ud_get_u16(item + UD_U8_QUALITY_AT) : 0;
    const uint32_t flags = ud_get_u16(item + UD_U8_FLAGS) & ~(uint32_t)UD_U8_CONTAINED;
    ud_put_u16(item + UD_U8_FLAGS, depth ? flags | UD_U8_CONTAINED : flags);
    if (depth) {
        ud_put_u16(item + UD_U8_X, depth);
    }
    if (first) {
        ud_put_u16(item + UD_U8_QUALITY_AT, 0);
    }
    /* The link means nothing in a map file, so the item's slot takes its place. */
    ud_write_bytes(&walk->items, item, UD_U8_NEXT);
    ud_write_u16(&walk->items, slot);
    return first;
}

static ud_status append_with_contents(ud_u8_walk *walk, uint32_t slot, uint8_t *item)
{
    /* The next slot at each depth. */
    uint32_t pending[UINT8_MAX + 2] = {0, append(walk, slot, item, 0)};
    for (uint32_t depth = 1; depth > 0;) {
        const uint32_t content = pending[depth];
        if (content == 0) {
            depth--;
            continue;
        }
        if (depth > UINT8_MAX) {
            return UD_FAIL(UD_ERROR_LIMIT, "%s: containers nest deeper than 255",
                           walk->cache->archive->file->name);
        }
        uint8_t inner[UD_U8_ITEM_SIZE];
        UD_TRY(visit(walk, content, inner));
        pending[depth] = ud_get_u16(inner + UD_U8_NEXT);
        pending[depth + 1] = append(walk, content, inner, depth);
        depth++;
    }
    return walk->items.status;
}

ud_status ud_u8_walk_slot(ud_u8_walk *walk, uint32_t slot)
{
    uint8_t item[UD_U8_ITEM_SIZE];
    UD_TRY(visit(walk, slot, item));
    return append_with_contents(walk, slot, item);
}

ud_status ud_u8_walk_map(ud_u8_walk *walk)
{
    for (size_t region = 0; region < UD_U8_REGION_COUNT; region++) {
        uint32_t slot = ud_get_u16(walk->cache->lists->data + UD_U8_HEADS_AT + 2 * region);
        while (slot) {
            uint8_t item[UD_U8_ITEM_SIZE];
            UD_TRY(visit(walk, slot, item));
            /* Globs are expanded from their eggs, so those near the camera would come twice. */
            const bool is_from_glob =
                (ud_get_u16(item + UD_U8_FLAGS) & UD_U8_FROM_GLOB) == UD_U8_FROM_GLOB;
            if (slot >= UD_U8_FIRST_ITEM_SLOT && !is_from_glob) {
                UD_TRY(append_with_contents(walk, slot, item));
            }
            slot = ud_get_u16(item + UD_U8_NEXT);
        }
    }
    return UD_OK;
}

ud_status ud_u8_end_walk(ud_u8_walk *walk, ud_status status, ud_list **list)
{
    return ud_list_over_writer(walk->cache->archive->file, &walk->items, status, list);
}

#define FIELD(member, byte, bits) UD_FIELD(ud_u8_cache, member, byte, 0, bits)

ud_status ud_u8_get_cache(const ud_save *save, ud_u8_cache *cache)
{
    static const ud_field leading[] = {
        FIELD(map, 0, -16),
        FIELD(near_sum_low, 2, -16),
        FIELD(near_sum_high, 4, -16),
        FIELD(near_across_low, 6, -16),
        FIELD(near_across_high, 8, -16),
        UD_FIELDS_END,
    };
    static const ud_field trailing[] = {
        FIELD(free_items, 0, 16),      FIELD(free_npcs, 2, 16),       FIELD(first_free_item, 4, 16),
        FIELD(first_free_npc, 6, 16),  FIELD(last_free_item, 8, 16),  FIELD(last_free_npc, 10, 16),
        FIELD(first_ethereal, 12, 16), FIELD(ethereal_count, 14, 16), UD_FIELDS_END,
    };
    const ud_u8_item_cache *stored = NULL;
    UD_TRY(require_cache(save, &stored));
    ud_u8_cache own = {0};
    ud_fields_unpack(leading, stored->lists->data, &own);
    ud_fields_unpack(trailing, stored->lists->data + UD_U8_FREE_LISTS_AT, &own);
    return UD_GIVE(cache, &own);
}

ud_status ud_u8_read_slots(const ud_save *save, uint32_t first, uint32_t count, ud_u8_slot *slots,
                           size_t element_size)
{
    UD_REQUIRE(slots && ud_sized_is_sane(element_size) && ud_fits(first, count, UD_U8_CACHE_SLOTS));
    const ud_u8_item_cache *cache = NULL;
    UD_TRY(require_cache(save, &cache));
    for (uint32_t i = 0; i < count; i++) {
        uint8_t item[UD_U8_ITEM_SIZE];
        ud_u8_load_slot(cache->slots->data, first + i, item);
        const ud_u8_slot own = {.x = ud_get_u16(item + UD_U8_X),
                                .y = ud_get_u16(item + UD_U8_Y),
                                .z = item[UD_U8_Z],
                                .shape = ud_get_u16(item + UD_U8_SHAPE),
                                .frame = item[UD_U8_FRAME],
                                .flags = ud_get_u16(item + UD_U8_FLAGS),
                                .quality = ud_get_u16(item + UD_U8_QUALITY_AT),
                                .npc = item[UD_U8_NPC],
                                .map = item[UD_U8_MAP],
                                .next = ud_get_u16(item + UD_U8_NEXT)};
        ud_sized_store((uint8_t *)slots + i * element_size, element_size, &own, sizeof own);
    }
    return UD_OK;
}

ud_status ud_u8_get_region(const ud_save *save, uint32_t x, uint32_t y, uint32_t *first,
                           uint32_t *count)
{
    UD_REQUIRE(x < UD_U8_CACHE_REGIONS && y < UD_U8_CACHE_REGIONS && first && count);
    const ud_u8_item_cache *cache = NULL;
    UD_TRY(require_cache(save, &cache));
    const size_t at = 2 * (size_t)(x * UD_U8_CACHE_REGIONS + y);
    *first = ud_get_u16(cache->lists->data + UD_U8_HEADS_AT + at);
    *count = ud_get_u16(cache->lists->data + UD_U8_LENGTHS_AT + at);
    return UD_OK;
}
