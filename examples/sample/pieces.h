/*
 * Both games order objects by their boxes, which have a largest size. So a model is cut into pieces
 * whose boxes do not overlap, and each piece is a shape.
 */
#ifndef SAMPLE_PIECES_H
#define SAMPLE_PIECES_H

#include "kinds.h"

/* Neither game gives a special meaning to shapes 599 to 606, or 608 to 759. */
enum {
    GLOB_EGG_SHAPE = 599,
    SHADOW_SHAPE = 600,
    FIRST_SHAPE = 608,
    MOST_PIECES = 152
};

typedef struct piece {
    kind_name kind;
    const char *name;
    role role;
    box box; /* In tiles and lifts, within the model. */
} piece;

typedef struct catalogue {
    model *frames[KIND_COUNT];
    int first_piece[KIND_COUNT + 1];
    piece pieces[MOST_PIECES];
    int count;
} catalogue;

/* Smoke, shadows and eggs can be walked through. */
static inline bool is_solid(const piece *part, int flags)
{
    return part->role != TRIGGER && !(part->role == SCENERY && flags & TRANSLUCENT);
}

/* Serves as its weight and its volume. */
static inline int bulk_of(const piece *part)
{
    return part->role >= MOVABLE ? part->box.width * part->box.depth * part->box.height : 0;
}

void catalogue_fill(catalogue *all);
void catalogue_release(catalogue *all);

#endif
