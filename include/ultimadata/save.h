/**
 * @file
 * Saves of both games, and the people in them.
 */
#ifndef ULTIMADATA_SAVE_H
#define ULTIMADATA_SAVE_H

#include "archive.h"
#include "map.h"

UD_BEGIN_DECLS

/** Opens the saves of an install or a folder, one by one. One thread at a time. */
typedef struct ud_save_iter ud_save_iter;

/** Walks the NPCs that exist, in the order of their numbers. One thread at a time. */
typedef struct ud_npc_iter ud_npc_iter;

/** Kinds of save. Each may be one file or an unpacked folder. */
enum {
    UD_SAVE_INITGAME = 1, /**< Ultima VII's new game, in the DOS form. */
    UD_SAVE_DOS = 2,      /**< GAMEnn.U7. */
    UD_SAVE_EXULT = 3,    /**< exultNNbg.sav and the like, and the initgame.dat of most mods. */
    UD_SAVE_U8 = 4        /**< U8SAVE.nnn. */
};

/**
 * Opens a save, or an unpacked one such as a GAMEDAT folder.
 *
 * A NULL `context` means the game's. `game` may be NULL too. The save then serves for no map, and
 * lacks what only the game's files say: the families of shapes, Ultima VIII's names, and what
 * people carry in a ::UD_SAVE_DOS.
 * @return ::UD_ERROR_FORMAT if it is no save, or one of another game; ::UD_ERROR_UNSUPPORTED for
 * a save of ScummVM or Pentagram; ::UD_ERROR_NOT_FOUND; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_save_open(const ud_context *context, const ud_game *game, const char *path,
                              ud_save **save);

/** As ud_save_open(), from a file that is already open. Ultima VIII's title is then unknown. */
UD_API ud_status ud_save_open_file(const ud_game *game, const ud_file *file, ud_save **save);

/**
 * Opens the state of a new game: initgame.dat or U8SAVE.000. Without that file it is empty.
 * @return ::UD_ERROR_FORMAT or ::UD_ERROR_DAMAGED if the file is not what it should be.
 */
UD_API ud_status ud_save_open_start(const ud_game *game, ud_save **save);

/** Frees a save. */
UD_API void ud_save_free(ud_save *save);

/** Flags of ::ud_save_info: which of its fields the save has values for. */
enum {
    UD_SAVE_HAS_CLOCK = 1 << 0, /**< `day`, `hour` and `minute`. */
    UD_SAVE_HAS_PLACE = 1 << 1  /**< `map`, `x`, `y` and `z`. */
};

/** A summary of a save. Strings that it lacks are "". */
typedef struct ud_save_info {
    uint32_t struct_size;        /**< `sizeof` this struct. */
    uint32_t format;             /**< A `UD_SAVE_` kind. */
    const char *path;            /**< Where it was opened from. */
    const char *title;           /**< What the player called it. */
    const char *avatar;          /**< The Avatar's name. */
    const char *saved_at;        /**< Exult: the real time, as "2024-05-31 21:07:00". */
    const uint32_t *party;       /**< NPC numbers, the Avatar first. DOS saves omit the fallen. */
    const uint8_t *global_flags; /**< The game's flags, one byte each: 0 or not. */
    uint32_t party_count;        /**< Elements in `party`. */
    uint32_t global_flag_count;  /**< Elements in `global_flags`. */
    uint32_t kind;               /**< Its game: a `UD_GAME_` value. */
    uint32_t flags;              /**< `UD_SAVE_HAS_` values. */
    uint32_t day;                /**< The game's clock. Days count from 0. */
    uint32_t hour;               /**< See `day`. */
    uint32_t minute;             /**< See `day`. */
    uint32_t map;                /**< Where the Avatar is. */
    int32_t x;                   /**< See `map`. */
    int32_t y;                   /**< See `map`. */
    int32_t z;                   /**< See `map`. */
    uint32_t reserved;           /**< 0. */
} ud_save_info;

/**
 * Sums a save up.
 * @return ::UD_ERROR_DAMAGED if a member that this needs is.
 */
UD_API ud_status ud_save_get_info(const ud_save *save, ud_save_info *info);

/**
 * Opens the small picture of the screen that Exult keeps, in the indices of the game's palette.
 * @return ::UD_ERROR_NOT_FOUND if there is none; ::UD_ERROR_FORMAT; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_save_open_screenshot(const ud_save *save, ud_frame **frame);

/**
 * Opens a save's raw members as an archive of ::UD_ARCHIVE_MEMBERS. It is the same however the
 * save is packed: those of further maps are called like "map01/u7ireg4e".
 */
UD_API ud_status ud_save_open_members(const ud_save *save, ud_archive **members);

/**
 * Begins a walk over the saves in `folder`, or with NULL in the places where `game` keeps them.
 * One of the two may be NULL.
 * @return ::UD_ERROR_NOT_FOUND if there is no such folder.
 */
UD_API ud_status ud_save_iter_create(const ud_context *context, const ud_game *game,
                                     const char *folder, ud_save_iter **iter);

/** Opens the next save as ud_save_open() does, or returns ::UD_END. */
UD_API ud_status ud_save_iter_next(ud_save_iter *iter, ud_save **save);

/** Frees an iterator. */
UD_API void ud_save_iter_free(ud_save_iter *iter);

/** Flags of ::ud_npc. */
enum {
    UD_NPC_IN_PARTY = 1 << 0,   /**< In Ultima VII's new game nobody is, not even the Avatar. */
    UD_NPC_DEAD = 1 << 1,       /**< Is dead. */
    UD_NPC_INVISIBLE = 1 << 2,  /**< Is invisible. */
    UD_NPC_POISONED = 1 << 3,   /**< Is poisoned. */
    UD_NPC_PARALYSED = 1 << 4,  /**< Or, in Ultima VIII, stunned. */
    UD_NPC_ASLEEP = 1 << 5,     /**< Ultima VII. */
    UD_NPC_CHARMED = 1 << 6,    /**< Ultima VII. */
    UD_NPC_CURSED = 1 << 7,     /**< Ultima VII. */
    UD_NPC_PROTECTED = 1 << 8,  /**< Ultima VII. */
    UD_NPC_FEMALE = 1 << 9,     /**< Ultima VII. */
    UD_NPC_SPAWNED = 1 << 10,   /**< Exult: a monster from monsnpcs.dat, numbered after the NPCs. */
    UD_NPC_IN_COMBAT = 1 << 11, /**< Ultima VIII. */
    UD_NPC_IMMORTAL = 1 << 12   /**< Ultima VIII. */
};

/** A person or monster. What a game does not have is 0. */
typedef struct ud_npc {
    uint32_t struct_size;  /**< `sizeof` this struct. */
    uint32_t id;           /**< Its number. The Avatar is 0 in Ultima VII and 1 in Ultima VIII. */
    const char *name;      /**< May be "". */
    const uint8_t *stored; /**< Its record of npc.dat, in that form also for DOS, or npcdata.dat. */
    uint32_t stored_size;  /**< Bytes in `stored`. */
    uint32_t flags;        /**< `UD_NPC_` values. */
    uint32_t shape;        /**< Its picture. */
    uint32_t frame;        /**< In full: with the reflection bit, or the high byte. */
    uint32_t map;          /**< In Ultima VIII, 0 is nowhere. */
    int32_t x;             /**< In world units. */
    int32_t y;             /**< See `x`. */
    int32_t z;             /**< See `x`. */
    int32_t facing;        /**< 0 to 7, clockwise from north. */
    int32_t strength;      /**< A statistic. */
    int32_t dexterity;     /**< A statistic. */
    int32_t intelligence;  /**< A statistic. */
    int32_t hit_points;    /**< A statistic. */
    int32_t mana;          /**< A statistic. */
    int32_t magic;         /**< Ultima VII: the most mana. */
    int32_t combat;        /**< Ultima VII. */
    int32_t experience;    /**< Ultima VII. */
    int32_t training;      /**< Ultima VII: points to spend. */
    int32_t food;          /**< Ultima VII. */
    int32_t alignment;     /**< In Ultima VII: 0 neutral, 1 good, 2 evil, 3 chaotic. */
    int32_t activity;      /**< Ultima VII's schedule, or Ultima VIII's last action. */
    uint32_t reserved;     /**< 0. */
} ud_npc;

/**
 * Describes an NPC.
 * @return ::UD_ERROR_NOT_FOUND if none has that number; ::UD_ERROR_DAMAGED if the save's NPCs are.
 */
UD_API ud_status ud_save_get_npc(const ud_save *save, uint32_t id, ud_npc *npc);

/**
 * Begins a walk over what an NPC wears and carries, to any depth.
 * @return The failures of ud_save_get_npc(); ::UD_ERROR_UNSUPPORTED if that needs the game.
 */
UD_API ud_status ud_object_iter_create_carried(const ud_save *save, uint32_t id,
                                               ud_object_iter **iter);

/**
 * Begins a walk over a save's NPCs.
 * @return ::UD_ERROR_DAMAGED if they cannot be read.
 */
UD_API ud_status ud_npc_iter_create(const ud_save *save, ud_npc_iter **iter);

/** Gives the next NPC, or returns ::UD_END. */
UD_API ud_status ud_npc_iter_next(ud_npc_iter *iter, ud_npc *npc);

/** Frees an iterator. */
UD_API void ud_npc_iter_free(ud_npc_iter *iter);

UD_END_DECLS

#endif
