/* The colour of a voxel: its material's pattern, in the light of one sun. */
#ifndef SAMPLE_SHADING_H
#define SAMPLE_SHADING_H

#include "model.h"

typedef struct vector {
    int x, y, z;
} vector;

/* The sides that both games show. */
typedef enum face {
    TOP,
    SOUTH,
    EAST
} face;

/* The voxel that is `rise` higher than another, on the way to the sun. */
static inline vector towards_sun(vector from, int rise)
{
    return (vector){from.x - rise * 3 / 5, from.y + rise * 2 / 5, from.z + rise};
}

/* The tone to add for courses of blocks, each a little different, with joints between them. */
int masonry(int along, int up, int length, int height);

uint8_t shade_voxel(const model *in, vector at, face side);

#endif
