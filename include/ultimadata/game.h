/**
 * @file
 * An installed game of either kind: its files, art, palettes and the types of its objects.
 */
#ifndef ULTIMADATA_GAME_H
#define ULTIMADATA_GAME_H

#include "font.h"

UD_BEGIN_DECLS

/** An install, with its patch folder if it has one. Files are read when first needed. */
typedef struct ud_game ud_game;

/** The games. */
enum {
    UD_GAME_BLACK_GATE = 1,   /**< Ultima VII, with or without Forge of Virtue. */
    UD_GAME_SERPENT_ISLE = 2, /**< Ultima VII Part Two, with or without The Silver Seed. */
    UD_GAME_EXULT = 3,        /**< Any other game in Ultima VII's formats. */
    UD_GAME_PAGAN = 4         /**< Ultima VIII. */
};

/** How to open a game. */
typedef struct ud_game_options {
    uint32_t struct_size; /**< `sizeof` this struct. */
    /** Ultima VIII: 'E', 'F', 'G', 'S' or 'J' for its language. 0: English, or what there is. */
    uint32_t language;
    /**
     * An Exult patch folder, or a mod's folder or .cfg file. NULL: the folder `patch` beside
     * `static`, if there is one. "": none.
     */
    const char *patch;
} ud_game_options;

/** What a game is. */
typedef struct ud_game_info {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t kind;        /**< A `UD_GAME_` value. */
    const char *title;    /**< Such as "Ultima VII: The Black Gate, with Forge of Virtue". */
    const char *path;     /**< The folder that holds `static`. */
    const char *patch;    /**< The patch folder in use, or "". */
    const char *identity; /**< Ultima VII: the name that the game's saves carry. Or "". */
    uint32_t language;    /**< Ultima VIII: the letter of its language. Or 0. */
    uint32_t reserved;    /**< 0. */
} ud_game_info;

/**
 * Finds and opens an install. `path` is its folder, or one level above or below that; letter case
 * never matters. `options` may be NULL.
 * @return ::UD_ERROR_NOT_FOUND if there is no game, more than one, or no such patch or language;
 * ::UD_ERROR_UNSUPPORTED for Crusader.
 */
UD_API ud_status ud_game_open(const ud_context *context, const char *path,
                              const ud_game_options *options, ud_game **game);

/** Frees a game. */
UD_API void ud_game_free(ud_game *game);

/** Tells what a game is. */
UD_API ud_status ud_game_get_info(const ud_game *game, ud_game_info *info);

/**
 * Opens a data file by a name such as "tfa.dat" or "map01/u7map", from the patch if it is there.
 * @return ::UD_ERROR_NOT_FOUND.
 */
UD_API ud_status ud_game_open_file(const ud_game *game, const char *name, ud_file **file);

/** What a game's shape sets are for. */
enum {
    UD_ART_WORLD = 0,      /**< Ground, objects and people. */
    UD_ART_GUMPS = 1,      /**< Windows and buttons. */
    UD_ART_FONTS = 2,      /**< One shape per font. */
    UD_ART_POINTERS = 3,   /**< One shape, with a frame per mouse pointer. */
    UD_ART_FACES = 4,      /**< Ultima VII: portraits. */
    UD_ART_SPRITES = 5,    /**< Ultima VII: effects. */
    UD_ART_PAPERDOLLS = 6, /**< Ultima VII: worn equipment. */
    UD_ART_MENU = 7        /**< Ultima VII: the main menu. */
};

/**
 * Opens the shapes of a `UD_ART_` role, with the patch's records laid over them.
 * @return ::UD_ERROR_NOT_FOUND if the game has none; the failures of ud_shape_set_open().
 */
UD_API ud_status ud_game_open_shapes(const ud_game *game, uint32_t role, ud_shape_set **set);

/**
 * A few words for a picture of the retail games, such as "backpack", or "". `kind` is a `UD_GAME_`
 * value. For pointers `number` is the frame, and otherwise the shape. The string is static.
 */
UD_API const char *ud_art_name(uint32_t kind, uint32_t role, uint32_t number);

/**
 * Opens a palette. Slot 0 is daylight; Ultima VII has more, such as 1 for dusk and 2 for night.
 * @return The failures of ud_palette_open().
 */
UD_API ud_status ud_game_open_palette(const ud_game *game, uint32_t slot, ud_palette **palette);

/**
 * Opens the game's translucency, or works it out from palette 0 if the game has no tables.
 * @return The failures of ud_translucency_open() and ud_palette_open().
 */
UD_API ud_status ud_game_open_translucency(const ud_game *game, ud_translucency **translucency);

/** Flags of ud_game_open_font(). */
enum {
    /** Ultima VII: space the letters as the DOS game does, and not as Exult does. */
    UD_FONT_DOS_SPACING = 1 << 0,
    UD_FONT_MARKUP = 1 << 1 /**< Ultima VIII: use ::UD_CHARSET_U8_MARKUP. */
};

/**
 * Opens a font with the spacing and character set that the game gives it.
 * @return The failures of ud_game_open_shapes() and ud_shape_open().
 */
UD_API ud_status ud_game_open_font(const ud_game *game, uint32_t number, uint32_t flags,
                                   ud_font **font);

/** Flags of ::ud_type. */
enum {
    UD_TYPE_SOLID = 1 << 0,       /**< Blocks movement. */
    UD_TYPE_WATER = 1 << 1,       /**< Water or sea. */
    UD_TYPE_ANIMATED = 1 << 2,    /**< Its frame changes by itself; see ud_game_animate(). */
    UD_TYPE_TRANSLUCENT = 1 << 3, /**< Drawn with the game's translucency. */
    UD_TYPE_OCCLUDES = 1 << 4,    /**< Hides what is under it. */
    UD_TYPE_HIDDEN = 1 << 5,      /**< Not shown in play: eggs, markers, editor items. */
    UD_TYPE_UNPICKABLE = 1 << 6,  /**< The mouse passes through it. */
    UD_TYPE_CONTAINER = 1 << 7,   /**< Can hold other objects; people can too. */
    UD_TYPE_EGG = 1 << 8,         /**< A trigger. */
    UD_TYPE_QUANTITY = 1 << 9,    /**< Comes in stacks. */
    UD_TYPE_DOOR = 1 << 10,       /**< Ultima VII: a door. */
    UD_TYPE_LIGHT = 1 << 11,      /**< Ultima VII: gives light. */
    UD_TYPE_ROOF = 1 << 12,       /**< Ultima VIII: a roof. */
    UD_TYPE_FIXED = 1 << 13       /**< Scenery, which play never moves. */
};

/** What both games say of a shape. For the rest, see ::ud_u7_type and ::ud_u8_type. */
typedef struct ud_type {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t flags;       /**< `UD_TYPE_` values. */
    const char *name;     /**< Singular, without an article; or "". */
    const char *plural;   /**< The same as `name` where the game has no other. */
    const char *article;  /**< Such as "a"; or "". */
    uint32_t family;      /**< Ultima VII's class or Ultima VIII's family, 0 to 15. */
    int32_t size_x;       /**< The box that it fills, in world units. */
    int32_t size_y;       /**< See `size_x`. */
    int32_t size_z;       /**< See `size_x`. */
    uint32_t weight;      /**< In the game's own units. */
    uint32_t volume;      /**< In the game's own units. */
} ud_type;

/** Gives how many shapes the game has art or data for. */
UD_API ud_status ud_game_count_types(const ud_game *game, uint32_t *count);

/**
 * Describes a shape of the world. One that the game's tables do not reach has zeros in them.
 * @return ::UD_ERROR_DAMAGED if the file of names is.
 */
UD_API ud_status ud_game_get_type(const ud_game *game, uint32_t shape, ud_type *type);

/**
 * Gives the frame that an object shows `time_ms` after it stood on `frame`. Where the game rolls
 * dice, the result is a function of `seed`, so it repeats exactly.
 */
UD_API ud_status ud_game_animate(const ud_game *game, uint32_t shape, uint32_t frame,
                                 uint64_t time_ms, uint32_t seed, uint32_t *shown);

/**
 * Gives the screen pixel on which an object at a place has its hot spot.
 *
 * World units are tiles and lifts in Ultima VII, and the game's own fine units in Ultima VIII.
 * Screen pixels are the game's own, with the world's origin at 0, 0. Values must be within ±2²⁴.
 */
UD_API ud_status ud_game_world_to_screen(const ud_game *game, int32_t x, int32_t y, int32_t z,
                                         int32_t *screen_x, int32_t *screen_y);

/**
 * Gives the place at height `z` that a screen pixel shows. It does not wrap. In Ultima VIII some
 * pixels are no place's hot spot, and get the place of the pixel above.
 */
UD_API ud_status ud_game_screen_to_world(const ud_game *game, int32_t screen_x, int32_t screen_y,
                                         int32_t z, int32_t *x, int32_t *y);

UD_END_DECLS

#endif
