/* A tiny Ultima VIII install, put together without the library. */
#ifndef UD_TEST_U8_INSTALL_H
#define UD_TEST_U8_INSTALL_H

#include "containers.h"
#include "disk.h"
#include "pictures.h"

#define U8_STATIC "u8/static/"
#define U8_USECODE "u8/usecode/eusecode.flx"
#define U8_START "u8/savegame/u8save.000"

/*
 * An English game in the folder "u8", with no maps and no saves. Colour i is (i mod 64, i div 4,
 * 7). In xformpal.dat the invisible Avatar adds 50 to the background, and indices 8 to 14 add 1
 * to 7.
 *
 * Each shape has one frame: the rectangle around its box on screen, in index 100 + shape.
 *
 *     1 person, 2 × 2 × 5          5 chest, 1 × 1 × 1      8 usecode egg
 *     2 glob egg, fixed            6 coin, a quantity      9 monster egg
 *     3 floor, 4 × 4 × 0, fixed    7 key, a quality       10 teleport egg
 *     4 block, 1 × 1 × 1, fixed
 */
disk *u8_disk(void);

/* A frame filled with one index, at most 255 wide. */
blob u8_box(int32_t width, int32_t height, int32_t hot_x, int32_t hot_y, int32_t index);

/* A FLX with one record replaced, and with more slots if it needs them. Empty `flx` has none. */
blob flx_with(blob flx, size_t slot, blob record);

/* Sets a record of a FLX on the disk, which need not exist yet. */
void u8_put_record(disk *own, const char *path, size_t slot, blob record);

/* Sets the leading bytes of a shape's record of typeflag.dat, and clears the others. */
void u8_put_type(disk *own, uint32_t shape, const char *type);
/* The same, and its pictures. With empty `pictures` it gets one as described above. */
void u8_put_shape(disk *own, uint32_t shape, const char *type, blob pictures);

/*
 * A map's record, from rows that end in ";". A row has an item's fields in their order, and may
 * stop early: "x y z shape frame flags quality npc map next;".
 */
blob u8_items(const char *rows);

/*
 * ITEMCACH.DAT. Rows of `slots` are items with a slot's number in front, and other slots are free.
 * Rows of `regions` are "x y first count;".
 */
blob u8_cache(int32_t map, const char *slots, const char *regions);

/* NPCDATA.DAT, with the leading bytes of one NPC's record. */
blob u8_npc_data(uint32_t id, const char *record);

/* These open what must open: the game in "u8", and a map of its new game. */
ud_game *u8_open_game(disk *own);
ud_map *u8_open_map(disk *own, uint32_t number);

#endif
