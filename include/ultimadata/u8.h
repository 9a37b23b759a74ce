/**
 * @file
 * What only Ultima VIII has: its type flags, actors' actions, globs, eggs and item cache.
 *
 * Given a handle of Ultima VII, these return ::UD_ERROR_ARGUMENT. One-bit fields are 0 or 1.
 */
#ifndef ULTIMADATA_U8_H
#define ULTIMADATA_U8_H

#include "map.h"

UD_BEGIN_DECLS

/** Families: the `family` of a type or an object. It says what the quality holds. */
enum {
    UD_U8_GENERIC = 0,      /**< Nothing. */
    UD_U8_QUALITY = 1,      /**< A quality. */
    UD_U8_QUANTITY = 2,     /**< A count. */
    UD_U8_GLOB_EGG = 3,     /**< The number of a glob. */
    UD_U8_USECODE_EGG = 4,  /**< See ::ud_u8_egg. */
    UD_U8_BREAKABLE = 5,    /**< Not used by the game. */
    UD_U8_CONTAINER = 6,    /**< NPCs too. */
    UD_U8_MONSTER_EGG = 7,  /**< See ::ud_u8_egg. */
    UD_U8_TELEPORT_EGG = 8, /**< See ::ud_u8_egg. */
    UD_U8_REAGENT = 9       /**< A count. */
};

/** A record of typeflag.dat. Every bit has a field. */
typedef struct ud_u8_type {
    uint32_t struct_size;    /**< `sizeof` this struct. */
    int32_t fixed;           /**< Belongs in fixed.dat. */
    int32_t solid;           /**< Blocks movement. */
    int32_t sea;             /**< Is water. */
    int32_t land;            /**< Can be walked on. */
    int32_t occludes;        /**< Hides what is under it. */
    int32_t bag;             /**< Is a bag. */
    int32_t damaging;        /**< Hurts. */
    int32_t noisy;           /**< Gets a usecode event when its map is loaded. */
    int32_t draw;            /**< Is shown even above the roof cut. */
    int32_t unpickable;      /**< The mouse passes through it. */
    int32_t roof;            /**< Is a roof. */
    int32_t translucent;     /**< Indices 8 to 14 blend. */
    int32_t family;          /**< A `UD_U8_` family. */
    int32_t equipment;       /**< 0 none, 1 shield, 2 arms, 3 head, 4 body, 5 legs, 6 weapon. */
    int32_t size_x;          /**< In 32 world units. */
    int32_t size_y;          /**< In 32 world units. */
    int32_t height;          /**< In 8 world units. */
    int32_t animation;       /**< The type, 0 to 15. */
    int32_t animation_data;  /**< From 2 up, the size of a group of frames. */
    int32_t animation_speed; /**< Ticks per step, at 30 a second. */
    int32_t editor_only;     /**< Is hidden in play. */
    int32_t explodes;        /**< Explodes. */
    int32_t wins_ties;       /**< Is drawn later where nothing else decides. */
    int32_t blocks_saving;   /**< Destroying one blocks saving. */
    int32_t weight;          /**< 0 if it cannot be lifted. */
    int32_t volume;          /**< Or a container's capacity, where 0 means 32. */
} ud_u8_type;

/** Describes a shape. */
UD_API ud_status ud_u8_get_type(const ud_game *game, uint32_t shape, ud_u8_type *type);

/**
 * Gives the name of a usecode class. That of an item is its shape, and of an NPC 1024 + its number.
 * @return ::UD_ERROR_NOT_FOUND if it has none; ::UD_ERROR_DAMAGED if the usecode archive is.
 */
UD_API ud_status ud_u8_get_class_name(const ud_game *game, uint32_t number, const char **name);

/**
 * Gives the part of a gump in which items lie, from gumpage.dat.
 * @return ::UD_ERROR_NOT_FOUND if it has none.
 */
UD_API ud_status ud_u8_get_item_area(const ud_game *game, uint32_t gump, int32_t *left,
                                     int32_t *top, int32_t *right, int32_t *bottom);

/** One of an actor's actions in anim.dat. */
typedef struct ud_u8_action {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t step_count;  /**< In each of the 8 directions. */
    uint32_t repeats;     /**< How many more ticks each step is shown for. */
    uint32_t flags;       /**< Bytes 1 to 3 of its header, as stored. */
} ud_u8_action;

/** One step of an action. */
typedef struct ud_u8_step {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t frame;        /**< Of the actor's shape. */
    int32_t flipped;      /**< The frame is mirrored. */
    int32_t rise;         /**< In world units. */
    int32_t advance;      /**< In 4 world units. */
    int32_t sound;        /**< Played on this step, or 0. */
    int32_t flags;        /**< The last byte, as stored. */
    int32_t frame_flags;  /**< The 5 bits above the frame. */
} ud_u8_step;

/**
 * Describes an action, 0 to 63: 0 walks, 1 runs and 2 stands.
 * @return ::UD_ERROR_NOT_FOUND if the shape does not have it; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_u8_get_action(const ud_game *game, uint32_t shape, uint32_t number,
                                  ud_u8_action *action);

/** Gives one step of an action. `direction` is 0 to 7, clockwise from north. Fails likewise. */
UD_API ud_status ud_u8_get_step(const ud_game *game, uint32_t shape, uint32_t action,
                                uint32_t direction, uint32_t number, ud_u8_step *step);

/**
 * Opens a map that holds nothing but one glob's items, as an egg at 0, 0, 0 would place them.
 * @return ::UD_ERROR_NOT_FOUND if glob.flx has no such slot.
 */
UD_API ud_status ud_u8_open_glob(const ud_game *game, uint32_t number, ud_map **map);

/** An egg. Fields that its family does not have are 0. */
typedef struct ud_u8_egg {
    uint32_t struct_size;  /**< `sizeof` this struct. */
    int32_t glob;          /**< Glob egg: which. */
    int32_t usecode_class; /**< Usecode egg: what it runs. */
    int32_t id;            /**< Usecode, monster and teleport eggs: what others know it by. */
    int32_t range_x;       /**< Usecode and teleport eggs: in 32 world units, to either side. */
    int32_t range_y;       /**< See `range_x`. */
    int32_t receives;      /**< Teleport egg: it is where others lead. */
    int32_t fades;         /**< Teleport egg: the screen fades. */
    int32_t map;           /**< Teleport egg: where it leads. */
    int32_t shape;         /**< Monster egg: what it hatches. */
    int32_t chance;        /**< Monster egg: in percent. */
    int32_t count;         /**< Monster egg: how many. */
    int32_t activity;      /**< Monster egg: what they do. */
} ud_u8_egg;

/**
 * Decodes an egg of any of the four families.
 * @return ::UD_ERROR_FORMAT if the object is none.
 */
UD_API ud_status ud_u8_get_egg(const ud_object *object, ud_u8_egg *egg);

/**
 * Gives a copy of an object with the settings of an egg of its `family`, as ud_u7_make_egg() does.
 * A monster egg's chance is 5, 10, 20, 35, 50, 65, 80 or 100.
 * @return ::UD_ERROR_FORMAT if the family is no egg's; ::UD_ERROR_RANGE.
 */
UD_API ud_status ud_u8_make_egg(const ud_object *object, const ud_u8_egg *egg, ud_object *made);

/** Sizes of the item cache. */
enum {
    UD_U8_CACHE_SLOTS = 9216, /**< Slot 0 means none, 1 to 255 are the NPCs, the rest items. */
    UD_U8_CACHE_REGIONS = 64  /**< Along x and along y, of 512 world units each. */
};

/** What itemcach.dat says of the cache as a whole. */
typedef struct ud_u8_cache {
    uint32_t struct_size;     /**< `sizeof` this struct. */
    int32_t map;              /**< The current one, or −1. */
    int32_t near_sum_low;     /**< The regions near the camera: the least x + y. */
    int32_t near_sum_high;    /**< The greatest x + y. */
    int32_t near_across_low;  /**< The least x − y. */
    int32_t near_across_high; /**< The greatest x − y. */
    int32_t free_items;       /**< How many. */
    int32_t free_npcs;        /**< How many. */
    int32_t first_free_item;  /**< A slot. */
    int32_t first_free_npc;   /**< A slot. */
    int32_t last_free_item;   /**< A slot. */
    int32_t last_free_npc;    /**< A slot. */
    int32_t first_ethereal;   /**< A slot. */
    int32_t ethereal_count;   /**< How many. */
} ud_u8_cache;

/** A slot of the item cache, as stored. It is free if `z` is 254. */
typedef struct ud_u8_slot {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t x;           /**< Or, for a contained item, its container's slot. */
    uint32_t y;           /**< Or its place in the container's window. */
    uint32_t z;           /**< Its height. */
    uint32_t shape;       /**< Its shape. */
    uint32_t frame;       /**< The low byte. */
    uint32_t flags;       /**< The game's own. */
    uint32_t quality;     /**< Or, for a container, the slot of its first content. */
    uint32_t npc;         /**< Its NPC number, or an egg's parameter. */
    uint32_t map;         /**< An NPC's map, or an egg's parameter. */
    uint32_t next;        /**< The next slot of its list, or 0. */
} ud_u8_slot;

/**
 * Describes a save's item cache.
 * @return ::UD_ERROR_NOT_FOUND if the save has none; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_u8_get_cache(const ud_save *save, ud_u8_cache *cache);

/** Fills an array with `count` slots from `first` on, of `element_size` bytes. Fails likewise. */
UD_API ud_status ud_u8_read_slots(const ud_save *save, uint32_t first, uint32_t count,
                                  ud_u8_slot *slots, size_t element_size);

/** Gives the first slot of a region's list, and the length stored for it. Fails likewise. */
UD_API ud_status ud_u8_get_region(const ud_save *save, uint32_t x, uint32_t y, uint32_t *first,
                                  uint32_t *count);

UD_END_DECLS

#endif
