/* Gullhaven: what stands where. Nothing here depends on the game. */
#ifndef SAMPLE_ISLAND_H
#define SAMPLE_ISLAND_H

#include "ground.h"
#include "pieces.h"

enum {
    MOST_THINGS = 1024,
    MOST_NESTING = 3
};

typedef struct thing {
    kind_name kind;
    int x, y, z; /* Of its north-west corner, in tiles and lifts. */
    int frame;
    const char *name; /* Of a person. */
    int depth;        /* If not 0, it is inside the last thing that is less deep. */
    int quantity;
} thing;

typedef struct island {
    catalogue catalogue;
    ground ground;
    thing things[MOST_THINGS];
    int count;
    uint32_t filled[ROWS][COLUMNS]; /* A bit for each lift. */
} island;

island *island_create(void);
void island_free(island *place);

#endif
