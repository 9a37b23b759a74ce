/* A tiny Ultima VII install, put together without the library. */
#ifndef UD_TEST_U7_INSTALL_H
#define UD_TEST_U7_INSTALL_H

#include "containers.h"
#include "disk.h"
#include "pictures.h"

#define U7_STATIC "u7/static/"
#define U7_PATCH "u7/patch/"

/*
 * Its shapes. An object's picture is the box that its size gives it on screen, filled with index
 * 100 + shape mod 100 + frame. It has one frame, and is 1 × 1 × 1, unless it says otherwise here.
 */
enum {
    U7_GRASS = 0,    /* Tiles of indices 10 to 13. */
    U7_SAND = 1,     /* Tiles of indices 20 to 23. */
    U7_RUG = 150,    /* Scenery, 2 × 2 × 0, 4 frames. */
    U7_WALL = 160,   /* Building, 1 × 1 × 5. */
    U7_CHEST = 161,  /* Container. */
    U7_COIN = 162,   /* Quantity. */
    U7_KEY = 163,    /* Quality. */
    U7_SWORD = 164,  /* Hit points. */
    U7_POTION = 165, /* Flags. */
    U7_BOOK = 166,   /* Spellbook. */
    U7_RAT = 167,    /* Monster. */
    U7_BENCH = 168,  /* Scenery, 3 × 1 × 1. */
    U7_FLAME = 170,  /* Scenery, 4 frames in a loop. */
    U7_EGG = 275,    /* Egg. */
    U7_STONE = 330,  /* Virtue stone. */
    U7_BODY = 414,   /* Container. */
    U7_AVATAR = 721, /* Human, 1 × 1 × 4, 32 frames. */
    U7_BARGE = 961   /* Barge. */
};

/*
 * A Black Gate in the folder "u7": grass everywhere, no objects and no NPCs. It has shapes.vga,
 * tfa.dat, text.flx, u7map, u7chunks, and an initgame.dat with just the identity. In palettes.flx,
 * colour i is (i mod 64, i div 4, 7). In xform.tbl, record r turns index d into d + r + 1.
 */
disk *u7_disk(void);

/* A frame filled with one index, with its hot spot in the bottom right corner. */
blob u7_box(int32_t width, int32_t height, int32_t index);

/* A Flex with one record replaced, and with more slots if it needs them. */
blob flex_with(blob flex, size_t slot, blob record);

/* Sets a record of a Flex on the disk, which need not exist yet. */
void u7_put_record(disk *own, const char *path, size_t slot, blob record);

/* Sets a shape's pictures, and its three bytes of tfa.dat. */
void u7_put_shape(disk *own, uint32_t shape, const char *type, blob pictures);

/* Adds or replaces a member of initgame.dat. */
void u7_put_member(disk *own, const char *name, blob content);

/* Appends an object to the u7ifix file of its place, in version 2. */
void u7_add_fixed(disk *own, uint32_t x, uint32_t y, uint32_t z, uint32_t shape, uint32_t frame);

/* These open what must open: the game in "u7", and its map 0. */
ud_game *u7_open_game(disk *own);
ud_map *u7_open_map(disk *own);

#endif
