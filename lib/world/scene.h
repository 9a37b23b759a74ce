/* The items of a map that a view has placed on screen so far, by cell, and the caller's own. */
#ifndef UD_WORLD_SCENE_H
#define UD_WORLD_SCENE_H

#include "world/map.h"

#include <ultimadata/view.h>

typedef UD_ARRAY(uint32_t) ud_indices;

typedef struct ud_cell {
    int32_t column;
    int32_t row;
    uint32_t first; /* Into the scene's items. */
    uint32_t count;
    ud_rect boxes; /* Of them all. */
    ud_rect reach;
    bool is_loaded;
    bool is_checked;
    bool has_lost;
} ud_cell;

/* What decides which things are shown. */
typedef struct ud_sight {
    uint32_t hidden_sources;
    int32_t cut_z;
    bool shows_hidden;
} ud_sight;

struct ud_scene {
    const ud_map *map;
    ud_sight sight;
    UD_ARRAY(ud_item) items; /* Those of the cells, and after them the added ones. */
    size_t cell_item_count;
    ud_cell *cells; /* A hash table. */
    size_t cell_count;
    size_t cell_capacity;
    UD_ARRAY(ud_object) added;
    bool has_lost; /* In any cell. The two below are of the cell loaded last. */
    ud_status loss;
    char loss_message[UD_MESSAGE_SIZE];
};

void ud_scene_destroy(ud_scene *scene);

/* Forgets the cells, and keeps the memory. */
void ud_scene_reset(ud_scene *scene);

/* Lets the scene forget if it has grown large. Indices of items last until the next call. */
void ud_scene_begin(ud_scene *scene);

/*
 * Joins the boxes of the items that can paint in `area`. Only here are frames read and checked:
 * most items near a small view are needed just for their boxes, to put the others in order.
 */
ud_status ud_scene_see(ud_scene *scene, ud_rect area, ud_rect *boxes);
/* Gives the items from `first` up to `end` their pictures and reach. */
ud_status ud_scene_check(ud_scene *scene, size_t first, size_t end);

/* The items whose boxes touch `area`; and those boxes, joined. */
ud_status ud_scene_gather(ud_scene *scene, ud_rect area, ud_indices *found);
ud_status ud_scene_measure(ud_scene *scene, ud_rect area, ud_rect *boxes);

/* The failure of a region that lies in `area`, which has been gathered; or UD_OK. */
ud_status ud_scene_loss(ud_scene *scene, ud_rect area);

/* For a game's load_cell. The NPCs are NULL if the view leaves them out. */
ud_status ud_scene_people(const ud_scene *scene, const ud_list **list);
ud_status ud_scene_place(ud_scene *scene, const ud_placing *placing);
ud_status ud_scene_place_cell(ud_scene *scene, const ud_list *list, uint32_t part, uint32_t cell,
                              int32_t x, int32_t y);
/* Notes a fault in the data and returns UD_OK; returns any other failure. */
ud_status ud_scene_lose(ud_scene *scene, ud_status status);

#endif
