/* A save of either game, or the state of a new game. */
#ifndef UD_WORLD_SAVE_H
#define UD_WORLD_SAVE_H

#include "world/list.h"

#include <ultimadata/save.h>

/* A save's NPCs, of all maps. */
typedef struct ud_people {
    ud_handle handle;
    ud_list *list; /* Each NPC and then what it carries, indexed by the map's cells. */
} ud_people;

struct ud_save_ops {
    /* The state of a new game. An install that lacks one gives a save with no members. */
    ud_status (*open_start)(const ud_game *game, ud_save **save);
    ud_status (*current_map)(const ud_save *save, uint32_t *number);
    ud_status (*load_people)(const ud_save *save, ud_people *people); /* May be NULL. */
    /* Fills in what only an object's stored entry says. */
    void (*describe)(const ud_save *save, const uint8_t *entry, const ud_thing *thing,
                     ud_object *object);
};

struct ud_save {
    ud_handle handle;
    const ud_save_ops *ops;
    const ud_game *game;
    const ud_types *types;
    const ud_archive *members;
    uint32_t format; /* A UD_SAVE_ value. */
    uint32_t kind;   /* A UD_GAME_ value. */
    ud_lazy people;
};

/* NULL if memory runs out. The caller sets `types` and `members`, which the save then owns. */
ud_save *ud_save_create(const ud_context *context, const ud_save_ops *ops, const ud_game *game);

/* A reference to `save`, or with NULL to the state of a new game. */
ud_status ud_save_or_start(const ud_game *game, const ud_save *save, ud_save **state);

/* Borrowed. */
ud_status ud_save_people(const ud_save *save, const ud_people **people);

static inline ud_status ud_save_current_map(const ud_save *save, uint32_t *number)
{
    return save->ops->current_map(save, number);
}

#endif
