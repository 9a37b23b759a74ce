/* ITEMCACH.DAT: the current map and all NPCs, as linked lists over ten parallel arrays. */
#ifndef UD_U8_CACHE_H
#define UD_U8_CACHE_H

#include "u8/items.h"

enum {
    UD_U8_FIRST_ITEM_SLOT = 256,
    UD_U8_FREE_Z = 254,
    UD_U8_SLOTS_SIZE = UD_U8_CACHE_SLOTS * UD_U8_ITEM_SIZE,

    /* Record 1. */
    UD_U8_REGION_COUNT = UD_U8_CACHE_REGIONS * UD_U8_CACHE_REGIONS,
    UD_U8_HEADS_AT = 10,
    UD_U8_LENGTHS_AT = UD_U8_HEADS_AT + 2 * UD_U8_REGION_COUNT,
    UD_U8_FREE_LISTS_AT = UD_U8_LENGTHS_AT + 2 * UD_U8_REGION_COUNT,
    UD_U8_LISTS_SIZE = UD_U8_FREE_LISTS_AT + 16
};

typedef struct ud_u8_item_cache {
    ud_handle handle;
    ud_archive *archive;
    ud_file *slots; /* Both records, in memory and long enough. */
    ud_file *lists;
} ud_u8_item_cache;

/* Borrowed. NULL with UD_OK if the save has none. */
ud_status ud_u8_cache_of(const ud_save *save, const ud_u8_item_cache **cache);

/* The arrays are in the order of an item's fields, so a slot is an item taken apart. */
void ud_u8_load_slot(const uint8_t *slots, uint32_t slot, uint8_t *item);
void ud_u8_store_slot(uint8_t *slots, uint32_t slot, const uint8_t *item);

/* Follows the lists, and refuses to visit a slot twice. */
typedef struct ud_u8_walk {
    const ud_save *save;
    const ud_u8_item_cache *cache;
    ud_writer items; /* As in a map file. */
    uint8_t seen[UD_U8_CACHE_SLOTS / 8];
} ud_u8_walk;

/* Appends a slot's item and all that it holds. */
ud_status ud_u8_walk_slot(ud_u8_walk *walk, uint32_t slot);
/* Appends the current map's items, without NPCs and glob items. */
ud_status ud_u8_walk_map(ud_u8_walk *walk);
/* Makes a list over what was appended, if `status` is UD_OK. Clears `items` either way. */
ud_status ud_u8_end_walk(ud_u8_walk *walk, ud_status status, ud_list **list);

#endif
