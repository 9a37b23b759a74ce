/*
 * A map is numbered parts, each a list of things. For drawing it is also a grid of cells, each
 * with the things whose hot spots are near one another on screen.
 */
#ifndef UD_WORLD_MAP_H
#define UD_WORLD_MAP_H

#include "rle/draw.h"
#include "world/list.h"

enum {
    UD_CELL_SIDE = 128,
    UD_CELLS_PER_SQUARE = 16,
    UD_MAX_LISTS = 2 * 144, /* Ultima VII has two for each region. */
    UD_NPC_PART = 0         /* The same in both games. Each game's own parts follow. */
};

typedef struct ud_part {
    const ud_list *list; /* Borrowed from the map. NULL for none. */
    int32_t x;           /* Added to the place of what is on the map. */
    int32_t y;
    size_t first; /* The things that belong to the part. */
    size_t end;
    uint32_t unwanted; /* How many parts after this one the selection wants nothing from. */
} ud_part;

/* What an object iterator wants. */
typedef struct ud_selection {
    uint32_t sources;
    bool has_area;
    int32_t x;
    int32_t y;
    int32_t width;
    int32_t height;
    int32_t period; /* The map's size if it wraps, or 0. */
} ud_selection;

/* Whether any of a square in world units is in the selection's area. */
bool ud_selection_touches(const ud_selection *selection, int32_t x, int32_t y, int32_t side);

/* Flags of an item, beside UD_DRAW_MIRRORED and UD_DRAW_INVISIBLE. */
enum {
    UD_ITEM_TRANSLUCENT = 1 << 2,
    UD_ITEM_ANIMATED = 1 << 3,
    UD_ITEM_UNORDERED = 1 << 4, /* Drawn in the order of its key, whatever it overlaps. */
    UD_ITEM_TRIMMED = 1 << 5,   /* Its picture goes further than the game's reach. */
    UD_ITEM_ADDED = 1 << 6      /* The caller's; `id` is its place among those. */
};

/* An object placed on screen. */
typedef struct ud_item {
    ud_rect box;   /* Its stored frame's, which is what the ordering rules compare. */
    ud_rect reach; /* All that it can paint, in any frame. Nothing, until it has been checked. */
    uint64_t key;  /* Items are visited in this order. No two that are near have the same. */
    uint64_t id;
    const ud_frame *picture;
    const ud_type_entry *type;
    int32_t x; /* The hot spot. */
    int32_t y;
    int32_t low[3]; /* Its box in the world, in whatever terms the game's rule uses. */
    int32_t high[3];
    uint32_t sequence; /* When the game would have loaded it. */
    uint16_t shape;
    uint16_t frame;
    uint16_t flags;
} ud_item;

/* A thing on its way to being an item. */
typedef struct ud_placing {
    const ud_thing *thing;
    int32_t x; /* In world units, not wrapped. */
    int32_t y;
    uint64_t id;
    uint32_t index; /* Among the things of its source nearby. */
    bool is_added;
} ud_placing;

typedef struct ud_scene ud_scene;

struct ud_map_ops {
    int32_t size;   /* In world units. */
    int32_t period; /* In pixels, if the map wraps; or 0. */
    uint32_t part_count;
    ud_rect reach;      /* From a hot spot. What a picture has beyond this is not drawn. */
    ud_rect cells;      /* Those that exist, if the map does not wrap. */
    int32_t rise_per_z; /* Pixels up and left of its cell, for each unit of a thing's height. */

    ud_status (*exists)(const ud_game *game, const ud_save *save, uint32_t number, bool *exists);
    ud_status (*open)(const ud_game *game, const ud_save *save, uint32_t number, ud_map **map);
    /* May leave `part` empty, without reading it, if the selection wants nothing from it. */
    ud_status (*get_part)(const ud_map *map, uint32_t index, const ud_selection *selection,
                          ud_part *part);

    /* The greatest z in a cell's square of UD_CELLS_PER_SQUARE. NULL if `rise_per_z` is 0. */
    ud_status (*highest_near)(const ud_scene *scene, int32_t column, int32_t row, int32_t *z);
    /* Calls ud_scene_place() for each thing in a cell, and ud_scene_lose() for each fault. */
    ud_status (*load_cell)(ud_scene *scene, int32_t column, int32_t row);
    /* Sets an item's key, sequence, box in the world, and any flags of the game's own. */
    void (*shape_item)(const ud_placing *placing, const ud_shape *shape, ud_item *item);
    /* Above 0 if `a` must be drawn after `b`, below if before. Their boxes touch. */
    int (*compare)(const ud_item *a, const ud_item *b);
    bool draws_the_dead;
    bool draws_invisible_things; /* Faintly. Invisible NPCs are drawn only if in the party. */

    /* Both NULL if the game has no ground. The canvas is indexed, with its origin at (x, y). */
    ud_status (*paint_ground)(const ud_map *map, const ud_canvas *canvas, int32_t x, int32_t y);
    ud_status (*ground_at)(const ud_map *map, int32_t column, int32_t row, uint32_t *shape,
                           uint32_t *frame);
};

/* Each game's struct begins with this. */
struct ud_map {
    ud_handle handle;
    const ud_map_ops *ops;
    const ud_game *game;
    const ud_save *save;
    const ud_types *types;
    uint32_t number;
    atomic_size_t loaded_things;
    atomic_bool is_counted[UD_MAX_LISTS];
};

/* `destroy` must end by calling ud_map_destroy(). */
ud_status ud_map_create(const ud_game *game, const ud_save *save, uint32_t number, size_t size,
                        void (*destroy)(void *handle), ud_map **map);
void ud_map_destroy(void *handle);

/* Fails once the map's lists have passed its limit on objects. */
ud_status ud_map_check_room(const ud_map *map);

/*
 * Counts a list against that limit, and passes on the `status` of making it. `key` is below
 * UD_MAX_LISTS, and tells the map's lists apart. `list` may be NULL.
 */
ud_status ud_map_admit(const ud_map *map, uint32_t key, const ud_list *list, ud_status status);

static inline ud_part ud_whole_list(const ud_list *list)
{
    return (ud_part){.list = list, .end = list ? list->things.count : 0};
}

static inline bool ud_is_on_map(const ud_map *map, const ud_thing *thing)
{
    return thing->source != UD_SOURCE_NPC || thing->map == map->number;
}

static inline uint64_t ud_object_id(uint32_t part, size_t index)
{
    return (uint64_t)(part + 1) << 32 | index;
}

static inline int32_t ud_floor_divide(int32_t value, int32_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

static inline int32_t ud_wrap(int64_t value, int32_t period)
{
    const int32_t rest = (int32_t)(value % period);
    return rest < 0 ? rest + period : rest;
}

#endif
