/* An Ultima VIII map. It is small enough to be read whole. */
#ifndef UD_U8_MAP_H
#define UD_U8_MAP_H

#include "u8/items.h"
#include "world/map.h"

/* After the NPCs. The current map is all in the first. */
enum {
    UD_U8_FIXED_PART = UD_NPC_PART + 1,
    UD_U8_DYNAMIC_PART,
    UD_U8_GLOB_PART,
    UD_U8_GLOB_FAULT_PART, /* Has no things. It fails if a glob could not be read. */
    UD_U8_PART_COUNT
};

extern const ud_map_ops ud_u8_map_ops;

/* Indexes a list by where its hot spots are on screen. */
ud_status ud_u8_index_list(ud_list *list);

/* Whether a map's items come from the save's item cache. */
ud_status ud_u8_is_current(const ud_save *save, uint32_t number, bool *is_current);

/* The ordering rule. */
void ud_u8_shape_item(const ud_placing *placing, const ud_shape *shape, ud_item *item);
int ud_u8_compare(const ud_item *a, const ud_item *b);

#endif
