/* The 16-byte items of fixed.dat and nonfixed.dat. The item cache is turned into these too. */
#ifndef UD_U8_ITEMS_H
#define UD_U8_ITEMS_H

#include "u8/game.h"
#include "world/list.h"

/* Offsets. */
enum {
    UD_U8_X = 0, /* For a contained item, its depth. */
    UD_U8_Y = 2,
    UD_U8_Z = 4,
    UD_U8_SHAPE = 5,
    UD_U8_FRAME = 7,
    UD_U8_FLAGS = 8,
    UD_U8_QUALITY_AT = 10,
    UD_U8_NPC = 12,
    UD_U8_MAP = 13,
    UD_U8_NEXT = 14,
    UD_U8_ITEM_SIZE = 16
};

/* Flags. */
enum {
    UD_U8_DISPOSABLE = 0x0002,
    UD_U8_CONTAINED = 0x0008,
    UD_U8_INVISIBLE = 0x0010,
    UD_U8_FLIPPED = 0x0020,
    UD_U8_NEAR_CAMERA_ONLY = 0x0080,
    UD_U8_EQUIPPED = 0x0200,
    UD_U8_FROM_GLOB = UD_U8_DISPOSABLE | UD_U8_NEAR_CAMERA_ONLY
};

enum {
    UD_U8_MAP_SIDE = 32768,
    UD_U8_HIGHEST = 250,
    UD_U8_GLOB_SIDE = 512,
    UD_U8_GLOB_ITEM_SIZE = 6
};

/* The item at `offset` of a list's bytes. */
ud_thing ud_u8_thing_at(const ud_list *list, size_t offset);

/*
 * Adds the list's bytes as items of `source`, or with 0 of the one that each shape's fixed bit
 * says. Leaves only the cause in a message.
 */
ud_status ud_u8_parse_items(ud_list *list, const ud_types *types, uint32_t source);

/* Adds the contained items that follow the one at `offset`, which is the list's last thing. */
ud_status ud_u8_parse_contents(ud_list *list, size_t *offset);

/* Adds a glob's items, as an egg at that place gives them; with no list, only checks it. */
ud_status ud_u8_expand_glob(ud_list *list, const ud_archive *globs, uint32_t number, uint32_t x,
                            uint32_t y, uint32_t z);

void ud_u8_describe(const ud_save *save, const uint8_t *entry, const ud_thing *thing,
                    ud_object *object);

#endif
