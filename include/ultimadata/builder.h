/**
 * @file
 * Making a game's tables, maps and people, or changing those of an install and a save.
 *
 * A builder gives two things: the files of the static folder that it has changed, and a save. What
 * was not changed comes back byte for byte. A value that a file cannot hold is refused with
 * ::UD_ERROR_RANGE, and is never cut down. For art and palettes, see shape.h and palette.h.
 */
#ifndef ULTIMADATA_BUILDER_H
#define ULTIMADATA_BUILDER_H

#include "save.h"
#include "u7.h"
#include "u8.h"

UD_BEGIN_DECLS

/** A game being made or changed. One thread at a time. */
typedef struct ud_game_builder ud_game_builder;

/** Flags for making a ::ud_game_builder. */
enum {
    /**
     * Allow what only the remakes load: Exult's forms of the files, with their further maps, shapes
     * and lifts; Ultima VIII maps of over 8,960 items. Otherwise all is as the DOS games need it.
     * A save or u7chunks that is in Exult's form already implies this. A ::UD_SAVE_DOS keeps its
     * own forms regardless.
     */
    UD_BUILD_EXTENDED = 1
};

/** Begins an empty game of a `UD_GAME_` kind. It has every table, all zeros. */
UD_API ud_status ud_game_builder_create(const ud_context *context, uint32_t kind, uint32_t flags,
                                        ud_game_builder **builder);

/**
 * Begins changes to a game, and to a save of it or with NULL to its new game.
 * @return The failures of ud_save_open_start().
 */
UD_API ud_status ud_game_builder_create_from(const ud_game *game, const ud_save *save,
                                             uint32_t flags, ud_game_builder **builder);

/** Frees a builder. */
UD_API void ud_game_builder_free(ud_game_builder *builder);

/**
 * Adds an object: to a map, or into the object `parent`. Set its shape's type first.
 *
 * A `source` of 0 chooses between ::UD_SOURCE_FIXED and ::UD_SOURCE_DYNAMIC by that type. With
 * ::UD_SOURCE_NPC it is given to the NPC `npc`, who must have been made by this builder. Bits that
 * have no field are taken from `stored`; set `stored_size` to 0 for none. `id`, which may be NULL,
 * gets a number for the object that holds within this builder.
 *
 * ::UD_OBJECT_EQUIPPED and `slot` count for what an NPC is given, and not in Ultima VII's DOS form,
 * where the game goes by ready.dat. An Ultima VIII stack has at least 1.
 * @return ::UD_ERROR_NOT_FOUND if there is no such holder; ::UD_ERROR_RANGE; ::UD_ERROR_DAMAGED if
 * the region is; ::UD_ERROR_UNSUPPORTED for what is not kept in the map's files: terrain, glob
 * items, and the four regions that an Ultima VII DOS save has in memory.
 */
UD_API ud_status ud_game_builder_add_object(ud_game_builder *builder, uint32_t map,
                                            const ud_object *object, uint64_t *id);

/** Replaces the object that has this one's `id`. Its contents move with it. Fails likewise. */
UD_API ud_status ud_game_builder_set_object(ud_game_builder *builder, uint32_t map,
                                            const ud_object *object);

/** Removes an object and its contents. Fails likewise. */
UD_API ud_status ud_game_builder_remove_object(ud_game_builder *builder, uint32_t map, uint64_t id);

/** Removes a map's fixed and dynamic objects. Fails likewise. */
UD_API ud_status ud_game_builder_clear_map(ud_game_builder *builder, uint32_t map);

/**
 * Sets an NPC's picture, place and statistics, and in Ultima VII its name unless that is NULL; not
 * its flags. In a save that has no NPCs, this makes one, and ::UD_NPC_FEMALE counts. Ultima VIII's
 * current map is then the Avatar's.
 * @return ::UD_ERROR_NOT_FOUND; ::UD_ERROR_RANGE; ::UD_ERROR_UNSUPPORTED for moving the Avatar out
 * of the part of the world that a DOS save of either game has in memory.
 */
UD_API ud_status ud_game_builder_set_npc(ud_game_builder *builder, const ud_npc *npc);

/**
 * Puts any other member into the save, such as "identity" or "AVATAR.DAT". A name that the save
 * cannot hold makes ud_game_builder_write_save() fail.
 */
UD_API ud_status ud_game_builder_set_member(ud_game_builder *builder, const char *name,
                                            const void *data, size_t size);

/**
 * Gives the changed files, which belong in the static or patch folder, as an archive of
 * ::UD_ARCHIVE_MEMBERS. ud_file_save() puts one on the disk.
 * @return ::UD_ERROR_RANGE.
 */
UD_API ud_status ud_game_builder_open_files(ud_game_builder *builder, ud_archive **files);

/**
 * Appends the save to an output, packed as it was; or the new game's initgame.dat or U8SAVE.000.
 * @return ::UD_ERROR_RANGE; ::UD_ERROR_DAMAGED if a member is.
 */
UD_API ud_status ud_game_builder_write_save(ud_game_builder *builder, ud_output *output);

/**
 * Sets a shape's entries in tfa.dat, shpdims.dat, wgtvol.dat and occlude.dat; not its `gump`.
 * A `size_x` or `size_y` of 0 means 1. A tfa.dat that grows past 1024 shapes has no animation
 * kinds. It then belongs in the patch folder, since Exult takes those from the static one.
 */
UD_API ud_status ud_u7_set_type(ud_game_builder *builder, uint32_t shape, const ud_u7_type *type);

/** Sets where a figure holds its weapon in a frame: 0 to 63, or −1 for nowhere. */
UD_API ud_status ud_u7_set_weapon_place(ud_game_builder *builder, uint32_t shape, uint32_t frame,
                                        int32_t x, int32_t y);

/**
 * Sets a shape's record of weapons.dat, or with NULL removes it. Its fields are laid over its
 * `stored` bytes. If the game has a patch folder, it is the patch's file that is changed.
 */
UD_API ud_status ud_u7_set_weapon(ud_game_builder *builder, uint32_t shape,
                                  const ud_u7_weapon *weapon);

/** As ud_u7_set_weapon(), for armor.dat. */
UD_API ud_status ud_u7_set_armour(ud_game_builder *builder, uint32_t shape,
                                  const ud_u7_armour *armour);

/** As ud_u7_set_weapon(), for ammo.dat. */
UD_API ud_status ud_u7_set_ammunition(ud_game_builder *builder, uint32_t shape,
                                      const ud_u7_ammunition *ammunition);

/** As ud_u7_set_weapon(), for monsters.dat. */
UD_API ud_status ud_u7_set_monster(ud_game_builder *builder, uint32_t shape,
                                   const ud_u7_monster *monster);

/** As ud_u7_set_weapon(), for ready.dat. A patch cannot remove a record of the game's. */
UD_API ud_status ud_u7_set_ready(ud_game_builder *builder, uint32_t shape,
                                 const ud_u7_ready *ready);

/** Sets a record of equip.dat, numbered from 1, adding empty ones as needed. NULL empties it. */
UD_API ud_status ud_u7_set_equipment(ud_game_builder *builder, uint32_t number,
                                     const ud_u7_equipment *equipment);

/**
 * Sets an entry of u7chunks from 16 × 16 cells of `element_size` bytes, row by row. Their `shape`,
 * `frame` and `marked` count. Exult's form of the file, which a shape above 1023 or a frame above
 * 63 turns it into, has no marks.
 */
UD_API ud_status ud_u7_set_chunk(ud_game_builder *builder, uint32_t number,
                                 const ud_u7_ground *cells, size_t element_size);

/** Lays a chunk on a map, at a column and row from 0 to 191. */
UD_API ud_status ud_u7_place_chunk(ud_game_builder *builder, uint32_t map, uint32_t column,
                                   uint32_t row, uint32_t number);

/** Sets a shape's record of typeflag.dat. */
UD_API ud_status ud_u8_set_type(ud_game_builder *builder, uint32_t shape, const ud_u8_type *type);

/**
 * Sets a glob, from 1 to 3071, to `count` objects of `element_size` bytes. Their `x` and `y` are
 * odd numbers below 512, as ud_u8_open_glob() gives them; their `z`, `shape` and `frame` count too.
 */
UD_API ud_status ud_u8_set_glob(ud_game_builder *builder, uint32_t number, const ud_object *objects,
                                size_t element_size, size_t count);

UD_END_DECLS

#endif
