/* Draws models and the ground in either game's projection, by following each pixel's ray. */
#ifndef SAMPLE_CAMERA_H
#define SAMPLE_CAMERA_H

#include "model.h"

enum {
    FINE = 24,        /* A ray's steps are measured in this many parts of a voxel. */
    MOST_PIXELS = 192 /* Along either side of a picture. */
};

/* Where a pixel's ray meets the ground, in FINE parts from the hot spot: the south-east corner. */
typedef struct camera {
    struct {
        int per_column, per_row, offset;
    } x, y;
    int steepness; /* A ray drops this far for each step that it takes north and west. */
    uint8_t smoke_index;
    uint8_t shadow_index;
} camera;

typedef struct picture {
    ud_bitmap bitmap;
    uint8_t pixels[MOST_PIXELS * MOST_PIXELS];
} picture;

/* Draws what a model has in a box of tiles and lifts. The picture lasts until the next is drawn. */
picture *draw_model(const camera *view, const model *subject, box tiles);

/* Likewise for a square of tiles from a flat layer, which has `pitch` indices to a row. */
picture *draw_layer(const camera *view, const uint8_t *corner, int pitch, int tiles);

#endif
