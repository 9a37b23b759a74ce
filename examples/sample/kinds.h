/* Every kind of thing on the island, and how it is modelled. */
#ifndef SAMPLE_KINDS_H
#define SAMPLE_KINDS_H

#include "model.h"

/* clang-format off */
typedef enum kind_name {
    AVATAR, KEEPER, MILLER, FISHER, TRADER, SHEEP,
    CHEST, BARREL, BAG, COIN, KEY, LOAF, EGG,
    BED, TABLE, STOOL, SHELVES, HEARTH,
    INN, STONE_HOUSE, COTTAGE, BOATHOUSE, LIGHTHOUSE, WINDMILL, MILL_SAILS,
    BRIDGE, PIER, SLOOP, DINGHY, WELL, STALL, LAMP, FENCE_X, FENCE_Y, HAYSTACK, CAMPFIRE, PLUME,
    OAK, MAPLE, CHERRY, FIR, BUSH, FLOWERS, CORN, CABBAGE, BOULDER, MENHIR,
    KIND_COUNT
} kind_name;
/* clang-format on */

/* The first two are fixed in place, and those from MOVABLE on have a weight. */
typedef enum role {
    SCENERY,
    ROOF,
    DOOR,
    MOVABLE,
    CONTAINER,
    STACK,
    TRIGGER,
    PERSON
} role;

enum {
    ANIMATED = 1 << 0, /* Otherwise its frames are variations. */
    TRANSLUCENT = 1 << 1,
    GIVES_LIGHT = 1 << 2,

    STOREY = 5, /* Lifts to the eaves. */
    DOOR_TILES = 3,
    POSES = 3, /* Standing and two strides. A person's frame is facing * POSES + pose. */
    FACINGS = 8
};

typedef struct house_plan {
    material walls, roof, paint;
    form ridge;
    int door; /* Tiles along the south wall. */
} house_plan;

typedef struct kind kind;
struct kind {
    const char *name;
    int width, depth, height; /* In tiles and lifts. */
    role role;
    int frames;
    int flags;
    const solid *solids; /* What all frames have, ended by NO_FORM; or NULL. */
    void (*build)(model *made, const kind *what, int frame); /* Adds the rest; or NULL. */
    material materials[3];                                   /* For `build`. */
    int waist;               /* A lift at which it is cut, so that things fit under its top. */
    const house_plan *house; /* Or NULL. */
};

extern const kind kinds[KIND_COUNT];

void build_house(model *made, const kind *what, int frame);
void build_mill_sails(model *made, const kind *what, int frame);
void build_person(model *made, const kind *what, int frame);
void build_tree(model *made, const kind *what, int frame);
void build_fir(model *made, const kind *what, int frame);
void build_heap(model *made, const kind *what, int frame);
void build_stalks(model *made, const kind *what, int frame);
void build_flames(model *made, const kind *what, int frame);
void build_plume(model *made, const kind *what, int frame);

#endif
