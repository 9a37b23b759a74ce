/**
 * @file
 * What only Ultima VII has: its tables, its ground, and its special objects.
 *
 * Given a handle of Ultima VIII, these return ::UD_ERROR_ARGUMENT. Where a struct has `stored`,
 * that is the whole record, bytes of no known use included. One-bit fields are 0 or 1.
 */
#ifndef ULTIMADATA_U7_H
#define ULTIMADATA_U7_H

#include "map.h"

UD_BEGIN_DECLS

/** Classes: the `family` of a type or an object. */
enum {
    UD_U7_SCENERY = 0,       /**< Stores nothing. */
    UD_U7_QUALITY = 2,       /**< Stores a quality. */
    UD_U7_QUANTITY = 3,      /**< Stores a count. */
    UD_U7_HIT_POINTS = 4,    /**< Stores hit points. */
    UD_U7_FLAGS = 5,         /**< Stores flags. */
    UD_U7_CONTAINER = 6,     /**< Bodies too. */
    UD_U7_EGG = 7,           /**< See ::ud_u7_egg. */
    UD_U7_SPELLBOOK = 8,     /**< See ::ud_u7_spellbook. */
    UD_U7_BARGE = 9,         /**< See ::ud_u7_barge. */
    UD_U7_VIRTUE_STONE = 11, /**< See ::ud_u7_virtue_stone. */
    UD_U7_MONSTER = 12,      /**< An NPC's shape. */
    UD_U7_HUMAN = 13,        /**< An NPC's shape. */
    UD_U7_BUILDING = 14      /**< Walls and roofs. */
};

/** A shape's entries in tfa.dat, shpdims.dat, wgtvol.dat, occlude.dat and container.dat. */
typedef struct ud_u7_type {
    uint32_t struct_size;     /**< `sizeof` this struct. */
    int32_t has_sound;        /**< Makes a sound. */
    int32_t special_movement; /**< Moved by code of its own. */
    int32_t animated;         /**< `animation` counts only if this is set. */
    int32_t solid;            /**< Blocks movement. */
    int32_t water;            /**< Is water. */
    int32_t height;           /**< In lifts, 0 to 7. */
    int32_t family;           /**< Its class. */
    int32_t acts_on_contact;  /**< Fields and swamp. */
    int32_t door;             /**< Is a door. */
    int32_t barge_part;       /**< Moves with a ship or cart. */
    int32_t unpickable;       /**< The mouse passes through it. */
    int32_t size_x;           /**< In tiles, 1 to 8. */
    int32_t size_y;           /**< In tiles, 1 to 8. */
    int32_t light;            /**< Gives light. */
    int32_t translucent;      /**< Indices 238 to 254 blend. */
    int32_t animation;        /**< The kind, 0 to 15. */
    int32_t reach_x;          /**< How far the picture goes left of the hot spot, in 4 pixels. */
    int32_t reach_y;          /**< How far it goes above. */
    int32_t weight;           /**< In tenths of a stone. */
    int32_t volume;           /**< The room that it takes, or has. */
    int32_t occludes;         /**< Hides what is under it. */
    int32_t gump;             /**< Exult: the window that it opens, or −1. */
} ud_u7_type;

/**
 * Describes a shape.
 * @return ::UD_ERROR_DAMAGED if container.dat is cut short.
 */
UD_API ud_status ud_u7_get_type(const ud_game *game, uint32_t shape, ud_u7_type *type);

/**
 * Gives where a figure holds its weapon in a frame, from wihh.dat.
 * @return ::UD_ERROR_NOT_FOUND if no weapon is drawn there.
 */
UD_API ud_status ud_u7_get_weapon_place(const ud_game *game, uint32_t shape, uint32_t frame,
                                        int32_t *x, int32_t *y);

/** Sections of the game's text. */
enum {
    UD_U7_TEXT_SHAPES = 0,   /**< Names of shapes, as stored: "a/glass bead//s". */
    UD_U7_TEXT_MESSAGES = 1, /**< Messages. */
    UD_U7_TEXT_FRAMES = 2    /**< Names of frames and other things. */
};

/**
 * Gives a line of text.flx or textmsg.txt.
 * @return ::UD_ERROR_NOT_FOUND if there is none; ::UD_ERROR_DAMAGED if the file is.
 */
UD_API ud_status ud_u7_get_text(const ud_game *game, uint32_t section, uint32_t number,
                                const char **text);

/** A record of weapons.dat. */
typedef struct ud_u7_weapon {
    uint32_t struct_size;     /**< `sizeof` this struct. */
    int32_t ammunition;       /**< The family that it fires: a shape, or −1 to −3. */
    int32_t projectile;       /**< The shape that flies, or a negative value. */
    int32_t damage;           /**< Points. */
    int32_t lucky;            /**< Is lucky. */
    int32_t explodes;         /**< Explodes on hitting. */
    int32_t passes_obstacles; /**< Nothing blocks it. */
    int32_t used_up;          /**< Is gone after use. */
    int32_t damage_type;      /**< 0 to 15. */
    int32_t always_hits;      /**< Never misses. */
    int32_t use;              /**< 0 melee, 1 poor throw, 2 good throw, 3 ranged. */
    int32_t range;            /**< In tiles. */
    int32_t returns;          /**< Comes back when thrown. */
    int32_t needs_target;     /**< Cannot be used on nothing. */
    int32_t missile_speed;    /**< 0 to 3. */
    int32_t spin;             /**< 0 to 15. */
    int32_t attack_frames;    /**< 0 to 15. */
    int32_t speed;            /**< 0 to 7. */
    /** From bit 0: sleep, charm, curse, poison, paralyse, drain mana, drain health, no damage. */
    int32_t powers;
    int32_t usecode;    /**< The function that it runs. */
    int32_t sound;      /**< On use. */
    int32_t hit_sound;  /**< On a hit. */
    uint8_t stored[24]; /**< 21 bytes. */
} ud_u7_weapon;

/** A record of armor.dat. */
typedef struct ud_u7_armour {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t protection;   /**< Points. */
    int32_t immunities;   /**< One bit per damage type. */
    uint8_t stored[12];   /**< 10 bytes. */
} ud_u7_armour;

/** A record of ammo.dat. */
typedef struct ud_u7_ammunition {
    uint32_t struct_size;     /**< `sizeof` this struct. */
    int32_t family;           /**< The shape by which weapons ask for it. */
    int32_t projectile;       /**< The shape that flies, or a negative value. */
    int32_t damage;           /**< Points. */
    int32_t lucky;            /**< Is lucky. */
    int32_t always_hits;      /**< Never misses. */
    int32_t returns;          /**< Comes back. */
    int32_t passes_obstacles; /**< Nothing blocks it. */
    int32_t drop_rule;        /**< 0 to 3. */
    int32_t explodes;         /**< Explodes on hitting. */
    int32_t damage_type;      /**< 0 to 15. */
    int32_t powers;           /**< As in ::ud_u7_weapon. */
    uint8_t stored[16];       /**< 13 bytes. */
} ud_u7_ammunition;

/** A record of monsters.dat. */
typedef struct ud_u7_monster {
    uint32_t struct_size;    /**< `sizeof` this struct. */
    int32_t strength;        /**< 0 to 63. */
    int32_t dexterity;       /**< 0 to 63. */
    int32_t intelligence;    /**< 0 to 63. */
    int32_t combat;          /**< 0 to 63. */
    int32_t alignment;       /**< 0 neutral, 1 good, 2 evil, 3 chaotic. */
    int32_t splits;          /**< Divides when hit. */
    int32_t cannot_die;      /**< Is immortal. */
    int32_t armour;          /**< 0 to 15. */
    int32_t reach;           /**< 0 to 15. */
    int32_t damage;          /**< 0 to 15. */
    int32_t flies;           /**< Can fly. */
    int32_t swims;           /**< Can swim. */
    int32_t walks;           /**< Can walk. */
    int32_t ethereal;        /**< Passes through things. */
    int32_t no_body;         /**< Leaves no body. */
    int32_t vulnerabilities; /**< One bit per damage type. */
    int32_t immunities;      /**< One bit per damage type. */
    int32_t flags;           /**< Byte 12. */
    int32_t attack_style;    /**< 0 to 7. */
    int32_t equipment;       /**< For ud_u7_get_equipment(); 0 for none. */
    int32_t sound;           /**< Its sound. */
    uint8_t stored[28];      /**< 25 bytes. Bits 0 and 1 of bytes 2 to 4 are more immunities. */
} ud_u7_monster;

/** A record of ready.dat. */
typedef struct ud_u7_ready {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t is_spell;     /**< Is a spell. */
    int32_t slot;         /**< Where it is worn, in the game's own numbering. */
    uint8_t stored[12];   /**< 9 bytes. */
} ud_u7_ready;

/** A record of equip.dat: what a monster may carry. */
typedef struct ud_u7_equipment {
    uint32_t struct_size;   /**< `sizeof` this struct. */
    uint16_t shapes[10];    /**< 0 for no item. */
    uint8_t chances[10];    /**< In percent. */
    uint8_t quantities[10]; /**< How many. */
    uint8_t stored[60];     /**< 60 bytes. */
} ud_u7_equipment;

/**
 * Gives a shape's record of weapons.dat, after the patch has replaced or deleted records.
 * @return ::UD_ERROR_NOT_FOUND if it has none; ::UD_ERROR_DAMAGED if the file is cut short.
 */
UD_API ud_status ud_u7_get_weapon(const ud_game *game, uint32_t shape, ud_u7_weapon *weapon);

/** As ud_u7_get_weapon(), for armor.dat. */
UD_API ud_status ud_u7_get_armour(const ud_game *game, uint32_t shape, ud_u7_armour *armour);

/** As ud_u7_get_weapon(), for ammo.dat. */
UD_API ud_status ud_u7_get_ammunition(const ud_game *game, uint32_t shape,
                                      ud_u7_ammunition *ammunition);

/** As ud_u7_get_weapon(), for monsters.dat. */
UD_API ud_status ud_u7_get_monster(const ud_game *game, uint32_t shape, ud_u7_monster *monster);

/** As ud_u7_get_weapon(), for ready.dat. */
UD_API ud_status ud_u7_get_ready(const ud_game *game, uint32_t shape, ud_u7_ready *ready);

/** As ud_u7_get_weapon(), for equip.dat, whose records are numbered from 1. */
UD_API ud_status ud_u7_get_equipment(const ud_game *game, uint32_t number,
                                     ud_u7_equipment *equipment);

/** One cell of the terrain. */
typedef struct ud_u7_ground {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t chunk;       /**< The entry of u7chunks that it belongs to. */
    uint32_t shape;       /**< What the cell holds. */
    uint32_t frame;       /**< See `shape`. */
    uint32_t is_object;   /**< 1 if that is an object and no ground tile. */
    uint32_t tile_shape;  /**< The tile drawn there, a neighbour's under an object; or ::UD_NONE. */
    uint32_t tile_frame;  /**< See `tile_shape`. */
    uint32_t marked;      /**< Bit 15 of a tile's cell: an editor's mark, which has no effect. */
} ud_u7_ground;

/**
 * Fills an array, row by row, with the terrain of a rectangle of tiles, which wraps. Elements have
 * `element_size` bytes. Where a chunk does not exist, both shapes are ::UD_NONE.
 * @return ::UD_ERROR_DAMAGED if u7map ends before the place.
 */
UD_API ud_status ud_u7_read_ground(const ud_map *map, int32_t x, int32_t y, int32_t width,
                                   int32_t height, ud_u7_ground *cells, size_t element_size);

/** Kinds of egg. */
enum {
    UD_U7_EGG_MONSTER = 1,  /**< `shape`, `frame`, `count`, `alignment`, `activity`. */
    UD_U7_EGG_MUSIC = 2,    /**< `number` is the track; `repeats`. */
    UD_U7_EGG_SOUND = 3,    /**< `number`; `repeats`. */
    UD_U7_EGG_SPEECH = 4,   /**< `number`. */
    UD_U7_EGG_USECODE = 5,  /**< `number` is the function; `quality`. */
    UD_U7_EGG_MISSILE = 6,  /**< `shape`, `direction`; `duration` is the delay. */
    UD_U7_EGG_TELEPORT = 7, /**< `x`, `y`, `z`; or, unless it is 255, a path egg's `quality`. */
    UD_U7_EGG_WEATHER = 8,  /**< `number` is the kind; `duration` is in minutes. */
    UD_U7_EGG_PATH = 9,     /**< `quality`. */
    UD_U7_EGG_BUTTON = 10,  /**< `number` is how far it reaches. */
    UD_U7_EGG_INTERMAP = 11 /**< Exult: `x`, `y`, `z`; `number` is the map. */
};

/** An egg: when it hatches, and what it does. Fields that its kind does not list are 0. */
typedef struct ud_u7_egg {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t kind;         /**< A `UD_U7_EGG_` value, or 0. */
    /**
     * 0 on loading, 1 party near, 2 Avatar near, 3 Avatar far, 4 Avatar on it, 5 party on it,
     * 6 anything on it, 7 from outside.
     */
    int32_t criterion;
    int32_t night_only; /**< Hatches only at night. */
    int32_t once;       /**< Hatches only once. */
    int32_t hatched;    /**< Has hatched. */
    int32_t distance;   /**< In tiles. */
    int32_t resets;     /**< Resets itself. */
    int32_t chance;     /**< In percent. */
    int32_t data1;      /**< As stored. */
    int32_t data2;      /**< As stored. */
    int32_t data3;      /**< As stored; Exult only. */
    int32_t number;     /**< By kind. */
    int32_t quality;    /**< By kind. */
    int32_t repeats;    /**< By kind. */
    int32_t shape;      /**< By kind. */
    int32_t frame;      /**< By kind. */
    int32_t count;      /**< By kind. */
    int32_t alignment;  /**< By kind. */
    int32_t activity;   /**< By kind. */
    int32_t direction;  /**< By kind. */
    int32_t duration;   /**< By kind. */
    int32_t x;          /**< By kind. */
    int32_t y;          /**< By kind. */
    int32_t z;          /**< By kind. */
} ud_u7_egg;

/** A barge: the rectangle that moves as one ship or cart. */
typedef struct ud_u7_barge {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t size_x;       /**< In tiles. */
    int32_t size_y;       /**< In tiles. */
    int32_t facing;       /**< 0 north, 2 east, 4 south, 6 west. */
    int32_t moving;       /**< Exult: it is under way. */
} ud_u7_barge;

/** A spellbook. */
typedef struct ud_u7_spellbook {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t bookmark;     /**< A spell, or 255. */
    uint8_t circles[12];  /**< Nine are used. Spell n is bit n mod 8 of circle n / 8. */
} ud_u7_spellbook;

/** The place that a virtue stone is marked with. */
typedef struct ud_u7_virtue_stone {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t x;            /**< In tiles. */
    int32_t y;            /**< In tiles. */
    int32_t z;            /**< In lifts. */
    int32_t map;          /**< Exult only. */
} ud_u7_virtue_stone;

/**
 * Decodes an egg.
 * @return ::UD_ERROR_FORMAT if the object is of another class, or has no such entry.
 */
UD_API ud_status ud_u7_get_egg(const ud_object *object, ud_u7_egg *egg);

/**
 * Gives a copy of an object as an egg with these settings, for ud_game_builder_add_object(). The
 * fields that its kind lists are laid over `data1` to `data3`. `made` may be `object`.
 * @return ::UD_ERROR_RANGE.
 */
UD_API ud_status ud_u7_make_egg(const ud_object *object, const ud_u7_egg *egg, ud_object *made);

/** As ud_u7_get_egg(), for a barge. */
UD_API ud_status ud_u7_get_barge(const ud_object *object, ud_u7_barge *barge);

/** As ud_u7_get_egg(), for a spellbook. */
UD_API ud_status ud_u7_get_spellbook(const ud_object *object, ud_u7_spellbook *spellbook);

/** As ud_u7_get_egg(), for a virtue stone. */
UD_API ud_status ud_u7_get_virtue_stone(const ud_object *object, ud_u7_virtue_stone *stone);

/** Where an object is worn: its `slot`, whichever game and engine the save is from. */
enum {
    UD_U7_SLOT_HEAD = 0,            /**< Helmets. */
    UD_U7_SLOT_BACKPACK = 1,        /**< The back. */
    UD_U7_SLOT_BELT = 2,            /**< The belt. */
    UD_U7_SLOT_WEAPON_HAND = 3,     /**< One hand. */
    UD_U7_SLOT_RING = 4,            /**< One finger. */
    UD_U7_SLOT_LEGS = 5,            /**< Leggings. */
    UD_U7_SLOT_FEET = 6,            /**< Boots. */
    UD_U7_SLOT_OTHER_RING = 7,      /**< Another finger. */
    UD_U7_SLOT_OTHER_HAND = 8,      /**< The other hand. */
    UD_U7_SLOT_TORSO = 9,           /**< Armour. */
    UD_U7_SLOT_AMULET = 10,         /**< The neck. */
    UD_U7_SLOT_QUIVER = 11,         /**< Ammunition. */
    UD_U7_SLOT_WEAPON_ON_BACK = 12, /**< Serpent Isle. */
    UD_U7_SLOT_SHIELD_ON_BACK = 13, /**< Serpent Isle. */
    UD_U7_SLOT_EARRINGS = 14,       /**< Serpent Isle. */
    UD_U7_SLOT_CLOAK = 15,          /**< Serpent Isle. */
    UD_U7_SLOT_GLOVES = 16,         /**< Serpent Isle. */
    UD_U7_SLOT_USECODE = 17         /**< Serpent Isle: a container that scripts use. */
};

/** What an NPC does from a time of day on. */
typedef struct ud_u7_appointment {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t hour;         /**< When it begins: 0, 3, and so on to 21. */
    int32_t activity;     /**< What it is. */
    int32_t x;            /**< Where, in tiles. */
    int32_t y;            /**< See `x`. */
    int32_t z;            /**< See `x`. */
    int32_t weekdays;     /**< One bit for each. */
} ud_u7_appointment;

/**
 * Gives an NPC's schedule, in the order stored: the save's, or else the game's. Fills up to
 * `capacity` elements of `element_size` bytes; `count` is how many there are, as a rule 8 at most.
 * @return ::UD_ERROR_DAMAGED if schedule.dat is.
 */
UD_API ud_status ud_u7_read_schedule(const ud_save *save, uint32_t npc,
                                     ud_u7_appointment *appointments, size_t element_size,
                                     size_t capacity, size_t *count);

UD_END_DECLS

#endif
