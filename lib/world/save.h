/* A save of either game, or the state of a new game. */
#ifndef UD_WORLD_SAVE_H
#define UD_WORLD_SAVE_H

#include "world/list.h"

#include <ultimadata/save.h>

enum {
    UD_NAME_SIZE = 100 /* Room for the longest stored name as UTF-8. */
};

typedef struct ud_person {
    ud_npc npc; /* Without `name`, which is below. */
    char name[UD_NAME_SIZE];
    size_t thing; /* Its place in the list. */
} ud_person;

/* A save's NPCs, of all maps. */
typedef struct ud_people {
    ud_handle handle;
    ud_list *list; /* Each NPC and then what it carries, indexed by the map's cells. May be NULL. */
    UD_ARRAY(ud_person) persons; /* By rising number. */
    UD_ARRAY(uint32_t) party;
    const ud_file *records; /* Holds the `stored` bytes, if the list's bytes do not. */
    bool lacks_belongings;  /* They cannot be read without the game. */
} ud_people;

/* Adds a person, and its thing to the list. `thing` has what only the game knows. */
ud_status ud_people_add(ud_people *people, const ud_person *person, ud_thing thing);
/* NULL if there is none. */
ud_person *ud_people_find(const ud_people *people, uint32_t id);
/* Does nothing for one who does not exist or has joined already. */
ud_status ud_people_join_party(ud_people *people, uint32_t id);

/*
 * A list over the bytes that a writer has put together from `origin`, if `status` is UD_OK. Leaves
 * the writer empty either way.
 */
ud_status ud_list_over_writer(const ud_file *origin, ud_writer *writer, ud_status status,
                              ud_list **list);

/* What ud_save_info says, apart from what the people do. */
typedef struct ud_facts {
    ud_handle handle;
    ud_save_info info;
    char saved_at[32];
    ud_writer global_flags;
} ud_facts;

struct ud_save_ops {
    uint32_t avatar;
    /* The state of a new game. An install that lacks one gives a save with no members. */
    ud_status (*open_start)(const ud_game *game, ud_save **save);
    ud_status (*current_map)(const ud_save *save, uint32_t *number);
    ud_status (*load_people)(const ud_save *save, ud_people *people);
    ud_status (*load_facts)(const ud_save *save, ud_facts *facts);
    /* Fills in what only an object's stored entry says. */
    void (*describe)(const ud_save *save, const uint8_t *entry, const ud_thing *thing,
                     ud_object *object);
};

struct ud_save {
    ud_handle handle;
    const ud_save_ops *ops;
    const ud_game *game; /* May be NULL. */
    const ud_types *types;
    const ud_archive *container; /* As it is stored; UD_ARCHIVE_MEMBERS for a folder. */
    const ud_archive *members;
    uint32_t format; /* A UD_SAVE_ value. */
    uint32_t kind;   /* A UD_GAME_ value. */
    char *title;     /* NULL for the container's. */
    ud_lazy people;
    ud_lazy facts;
    ud_lazy own;  /* For the game's use. */
    ud_lazy maps; /* Likewise, for a member that all maps share. */
};

/* Sets `types` if there is a game. The caller sets `members`, and releases the save on failure. */
ud_status ud_save_create(const ud_save_ops *ops, const ud_archive *container, const ud_game *game,
                         ud_save **save);

/* The archive of a new game, from its file in memory; or with NULL an empty one. */
ud_status ud_open_start_container(const ud_game *game, const ud_file *loaded, uint32_t format,
                                  ud_archive **container);

/* A reference to `save`, or with NULL to the state of a new game. */
ud_status ud_save_or_start(const ud_game *game, const ud_save *save, ud_save **state);

static inline const char *ud_save_name(const ud_save *save)
{
    return save->container->file->name;
}

/* A member, in memory. NULL and UD_OK if there is none. */
static inline ud_status ud_save_load(const ud_save *save, const char *name, ud_file **loaded)
{
    return ud_archive_load_optional(save->members, name, loaded);
}

/* Borrowed. */
ud_status ud_save_people(const ud_save *save, const ud_people **people);

static inline ud_status ud_save_current_map(const ud_save *save, uint32_t *number)
{
    return save->ops->current_map(save, number);
}

#endif
