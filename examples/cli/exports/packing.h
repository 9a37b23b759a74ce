/* Finds places for boxes on square sheets. */
#ifndef CLI_PACKING_H
#define CLI_PACKING_H

#include "../report.h"

typedef struct box {
    int32_t width; /* From 1 to the side of a sheet, and so is the height. */
    int32_t height;
    uint32_t sheet; /* This and the rest are the result. */
    int32_t x;
    int32_t y;
} box;

/* Both leave `padding` pixels between any two boxes, and return how many sheets they used. */
uint32_t pack_tightly(box *boxes, size_t count, int32_t side, int32_t padding);
/* In the order given, as words are on a page. */
uint32_t pack_in_rows(box *boxes, size_t count, int32_t side, int32_t padding);

#endif
