/**
 * @file
 * Maps and the objects on them, for both games.
 */
#ifndef ULTIMADATA_MAP_H
#define ULTIMADATA_MAP_H

#include "game.h"

UD_BEGIN_DECLS

/** The state of a game in play; see save.h. */
typedef struct ud_save ud_save;

/** One map, as a save or a new game has it. A region is read when first asked for. */
typedef struct ud_map ud_map;

/** Walks the numbers of the maps that exist. One thread at a time. */
typedef struct ud_map_iter ud_map_iter;

/** Walks objects, each container just before its contents. One thread at a time. */
typedef struct ud_object_iter ud_object_iter;

/** Where an object comes from. They are bits, so that they can be combined. */
enum {
    UD_SOURCE_CHUNK = 1 << 0,   /**< Ultima VII: the terrain. */
    UD_SOURCE_FIXED = 1 << 1,   /**< u7ifix or fixed.dat. */
    UD_SOURCE_GLOB = 1 << 2,    /**< Ultima VIII: part of a group that an egg stands for. */
    UD_SOURCE_DYNAMIC = 1 << 3, /**< u7ireg or nonfixed.dat: what play can change. */
    UD_SOURCE_NPC = 1 << 4      /**< A person or monster, or what one carries. */
};

/** Flags of ::ud_object. */
enum {
    /** Drawn faintly if in the party, or in Ultima VII if no NPC; and otherwise not at all. */
    UD_OBJECT_INVISIBLE = 1 << 0,
    UD_OBJECT_FLIPPED = 1 << 1,   /**< Ultima VIII: mirrored. Ultima VII uses frame + 32. */
    UD_OBJECT_TEMPORARY = 1 << 2, /**< The game may discard it. */
    UD_OBJECT_TAKEABLE = 1 << 3,  /**< Ultima VII: taking it is no theft. */
    UD_OBJECT_EQUIPPED = 1 << 4,  /**< Worn or held; see `slot`. */
    UD_OBJECT_IN_PARTY = 1 << 5,  /**< The Avatar or a companion. */
    UD_OBJECT_DEAD = 1 << 6       /**< An NPC who is dead. Ultima VII does not draw those. */
};

/** Sizes. */
enum {
    UD_OBJECT_STORED_MAX = 20 /**< The room for an object's stored entry. */
};

/** Something on a map, or inside something that is. */
typedef struct ud_object {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t source;      /**< A `UD_SOURCE_` value. */
    uint64_t id;          /**< Never 0, and the same whenever this map is opened with this save. */
    uint64_t parent;      /**< The `id` of what holds it, or 0. */
    /** Ultima VII: Exult's scripts and attributes for it, as stored. They last as the map does. */
    const uint8_t *attached;
    size_t attached_size; /**< Bytes in `attached`. */
    uint32_t depth;       /**< 0 on the map, 1 directly inside something, and so on. */
    int32_t x;            /**< In world units. Below depth 0, the place in its holder's window. */
    int32_t y;            /**< See `x`. */
    int32_t z;            /**< Its height. */
    uint32_t shape;       /**< Its type and picture. */
    uint32_t frame;       /**< With ::UD_FRAME_REFLECTED in Ultima VII. */
    uint32_t family;      /**< That of its ::ud_type. */
    uint32_t flags;       /**< `UD_OBJECT_` values. */
    uint32_t quality;     /**< What this means depends on the shape. */
    uint32_t quantity;    /**< The size of a stack; 0 for what does not stack. */
    int32_t hit_points;   /**< Ultima VII, for the classes that have them. */
    uint32_t npc;         /**< The NPC that this is, or is the body of; or ::UD_NONE. */
    uint32_t slot;        /**< Where it is worn, if the file says; or ::UD_NONE. */
    uint32_t stored_size; /**< Bytes in `stored`. 0 for terrain and glob items. */
    /**
     * The entry with every bit that the file had. Ultima VII: a u7ifix entry, or a u7ireg entry in
     * its short form, without the length. Ultima VIII: 16 bytes as in a map file; for an item from
     * the cache, the last two are its slot.
     */
    uint8_t stored[UD_OBJECT_STORED_MAX];
    uint32_t reserved; /**< 0. */
} ud_object;

/** What a map is. */
typedef struct ud_map_info {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t number;      /**< Its number. */
    int32_t size;         /**< Along x and along y, in world units. */
    uint32_t wraps;       /**< 1 if its edges join. */
} ud_map_info;

/**
 * Opens a map as `save` has it, or with NULL as a new game does. A `number` of ::UD_NONE means the
 * one that the Avatar is on.
 * @return ::UD_ERROR_NOT_FOUND if there is no such map; the failures of ud_save_open().
 */
UD_API ud_status ud_map_open(const ud_game *game, const ud_save *save, uint32_t number,
                             ud_map **map);

/** Frees a map. */
UD_API void ud_map_free(ud_map *map);

/** Tells what a map is. */
UD_API ud_status ud_map_get_info(const ud_map *map, ud_map_info *info);

/**
 * Gives the screen rectangle that holds all of a map that a view shows by default. It is empty if
 * there is nothing to show.
 * @return ::UD_ERROR_DAMAGED if the map's objects are needed for this and cannot be read.
 */
UD_API ud_status ud_map_get_bounds(const ud_map *map, int32_t *x, int32_t *y, int32_t *width,
                                   int32_t *height);

/**
 * Finds an object by its `id`.
 * @return ::UD_ERROR_NOT_FOUND; ::UD_ERROR_DAMAGED if its region is.
 */
UD_API ud_status ud_map_get_object(const ud_map *map, uint64_t id, ud_object *object);

/** Begins a walk over a game's maps. `save` may be NULL, as for ud_map_open(). */
UD_API ud_status ud_map_iter_create(const ud_game *game, const ud_save *save, ud_map_iter **iter);

/** Gives the next map's number, or returns ::UD_END. */
UD_API ud_status ud_map_iter_next(ud_map_iter *iter, uint32_t *number);

/** Frees an iterator. */
UD_API void ud_map_iter_free(ud_map_iter *iter);

/** Flags of ::ud_object_filter. */
enum {
    UD_FILTER_AREA = 1 << 0,     /**< Only what stands in the rectangle, and what that holds. */
    UD_FILTER_SHAPE = 1 << 1,    /**< Only objects of `shape`, at any depth. */
    UD_FILTER_FAMILY = 1 << 2,   /**< Only objects of `family`, at any depth. */
    UD_FILTER_TOP_LEVEL = 1 << 3 /**< Leave out contents. */
};

/** Which objects to walk. */
typedef struct ud_object_filter {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t flags;       /**< `UD_FILTER_` values. */
    uint32_t sources;     /**< `UD_SOURCE_` values. 0: all but ::UD_SOURCE_NPC. */
    uint32_t shape;       /**< For ::UD_FILTER_SHAPE. */
    uint32_t family;      /**< For ::UD_FILTER_FAMILY. */
    int32_t x;            /**< For ::UD_FILTER_AREA, in world units. It wraps if the map does. */
    int32_t y;            /**< See `x`. */
    int32_t width;        /**< See `x`. */
    int32_t height;       /**< See `x`. */
} ud_object_filter;

/** Begins a walk over a map's objects. `filter` may be NULL. */
UD_API ud_status ud_object_iter_create(const ud_map *map, const ud_object_filter *filter,
                                       ud_object_iter **iter);

/**
 * Gives the next object, or returns ::UD_END.
 * @return ::UD_ERROR_DAMAGED once for each region that cannot be read.
 */
UD_API ud_status ud_object_iter_next(ud_object_iter *iter, ud_object *object);

/**
 * Fills an array with up to `capacity` objects of `element_size` bytes each, setting their
 * `struct_size`. `count` is how many it gave, whatever it returns: ::UD_OK if any and nothing
 * failed, ::UD_END if none were left, or the failure that stopped it.
 */
UD_API ud_status ud_object_iter_read(ud_object_iter *iter, ud_object *objects, size_t element_size,
                                     size_t capacity, size_t *count);

/** Frees an iterator. */
UD_API void ud_object_iter_free(ud_object_iter *iter);

UD_END_DECLS

#endif
