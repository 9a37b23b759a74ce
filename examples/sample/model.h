/* Models: simple solids, poured into a grid of voxels. x runs east, y south and z up. */
#ifndef SAMPLE_MODEL_H
#define SAMPLE_MODEL_H

#include "colours.h"

typedef struct box {
    int x, y, z;
    int width, depth, height;
} box;

/* Each fills as much of its box as it can. _X and _Y name the axis that it lies along. */
/* clang-format off */
typedef enum form {
    NO_FORM, BOX, BALL, DOME, DRUM, TOWER, CONE, LOG_X, LOG_Y, RIDGE_X, RIDGE_Y, HULL, SAIL
} form;

typedef enum material {
    AIR, /* Carves. */
    SMOKE, SHADOW, GLASS, FIRE, EMBER,
    PLASTER, ROCK, STONEWORK, BRICKWORK, BANDED, IRON, GOLD,
    TIMBER, PLANKS, BOARDS, RED_BOARDS, BLUE_BOARDS,
    TILES, SLATES, THATCH, WHEAT,
    OAK_LEAVES, AUTUMN_LEAVES, BLOSSOM, NEEDLES, GREENS,
    LINEN, CANVAS, AWNING, RED_CLOTH, BLUE_CLOTH, GREEN_CLOTH, PINK_CLOTH, LEATHER, FLESH, WOOL,
    MATERIAL_COUNT
} material;
/* clang-format on */

typedef struct solid {
    form form;
    material material;
    box box; /* In voxels. */
} solid;

typedef struct model {
    int width, depth, height; /* In voxels. */
    uint8_t *voxels;          /* Which solid each belongs to, or 0. */
    solid solids[256];
    int last_solid;
} model;

/* The size is in tiles and lifts. */
void model_begin(model *made, int width, int depth, int height);

/* A later solid replaces earlier ones where they meet. What is outside the model is dropped. */
void add(model *made, form shape, material stuff, box place);

/* Gives NULL for air, and outside the model. */
static inline const solid *solid_at(const model *in, int x, int y, int z)
{
    if (x < 0 || y < 0 || z < 0 || x >= in->width || y >= in->depth || z >= in->height) {
        return NULL;
    }
    const uint8_t number = in->voxels[(z * in->depth + y) * in->width + x];
    return number ? &in->solids[number] : NULL;
}

/* Where a voxel lies between two sides of a box: from -ONE to ONE. */
static inline int across(int at, int start, int size)
{
    return (2 * (at - start) + 1 - size) * ONE / size;
}

#endif
