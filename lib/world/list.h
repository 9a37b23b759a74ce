/*
 * The objects of one file, kept small: what drawing needs, and where the rest is in the stored
 * bytes. A container comes just before its contents.
 */
#ifndef UD_WORLD_LIST_H
#define UD_WORLD_LIST_H

#include "world/game.h"

enum {
    UD_NO_SLOT = 255
};

typedef struct ud_thing {
    uint16_t x;
    uint16_t y;
    uint16_t shape;
    uint16_t frame;
    uint8_t depth;
    uint8_t map; /* For an NPC: one list holds those of all maps. */
    uint8_t z;
    uint8_t flags;  /* UD_OBJECT_ values. */
    uint8_t source; /* A UD_SOURCE_ value. */
    uint8_t slot;
    uint8_t entry_size;
    uint8_t entry_form; /* The game's own. */
    uint32_t entry;     /* Offsets into the list's bytes. */
    uint32_t attached;
    uint32_t attached_size;
    uint32_t parent; /* Its holder's place in the list, plus 1. For an NPC, its number. */
} ud_thing;

typedef struct ud_list {
    ud_handle handle;
    const ud_file *bytes; /* In memory. May be NULL. */
    UD_ARRAY(ud_thing) things;
    uint8_t highest; /* The greatest z on the map. */

    /* The things on the map, by cell: cell c has those from cell_starts[c] to the next's. */
    uint32_t *cell_starts;
    uint32_t *by_cell;
} ud_list;

/* NULL if memory runs out. */
ud_list *ud_list_create(const ud_context *context, const ud_file *bytes);

/*
 * Adds a thing inside the one at `holder` − 1, or with 0 on the map. Keeps to the limits on objects
 * and nesting, and leaves only the cause in a message.
 */
ud_status ud_list_add(ud_list *list, ud_thing thing, size_t holder);

/* `cell_of` gives a number below `cell_count`, or UD_NONE to leave a thing out. */
ud_status ud_list_index(ud_list *list, uint32_t cell_count,
                        uint32_t (*cell_of)(const ud_thing *thing));

/* Where the contents of a thing end. */
size_t ud_list_skip_contents(const ud_list *list, size_t index);

#endif
