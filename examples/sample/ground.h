/* The island's ground, painted from above with one pixel to a voxel. */
#ifndef SAMPLE_GROUND_H
#define SAMPLE_GROUND_H

#include "model.h"

enum {
    COLUMNS =
        8 * CHUNK, /* In tiles. The north-west chunk is open sea, and repeats without a seam. */
    ROWS = 7 * CHUNK,
    GROUND_PITCH = COLUMNS * TILE
};

typedef enum surface {
    WATER,
    SHALLOWS,
    BEACH,
    MEADOW,
    WORKED
} surface;

typedef struct ground {
    uint8_t pixels[ROWS * TILE * GROUND_PITCH];
    uint8_t shadows[ROWS * TILE * GROUND_PITCH]; /* SHADOW_INDEX or CLEAR. */
    uint8_t surfaces[ROWS][COLUMNS];             /* At the middle of each tile. */
} ground;

/* The first pixel of a tile, in either layer. */
static inline const uint8_t *layer_at(const uint8_t *layer, int column, int row)
{
    return &layer[(row * GROUND_PITCH + column) * TILE];
}

void paint_ground(ground *land);
void paint_floor(ground *land, box tiles);
void paint_furrows(ground *land, box tiles);
void cast_shadow(ground *land, const model *caster, int column, int row, int lift);

/* The distinct squares of the ground, in the order that they were met. */
typedef struct swatches {
    int side; /* In tiles. */
    int count;
    const uint8_t *corners[COLUMNS * ROWS];
    int slots[2 * COLUMNS * ROWS]; /* A hash table of 1 + their numbers. */
} swatches;

/* Gives the number of the square at a tile, adding it if it is new. */
int find_swatch(swatches *known, const ground *land, int column, int row);

#endif
