/* Makes an indexed picture smaller by averaging squares of its pixels. */
#ifndef CLI_SHRINK_H
#define CLI_SHRINK_H

#include "report.h"

typedef struct shrinker shrinker;

/* `format` is that of the result: indices of the nearest colours, or RGBA. */
shrinker *shrinker_create(const ud_palette *palette, uint32_t format, int32_t scale);
void shrinker_free(shrinker *tool);

/* The result has no gaps between rows. Squares at the right and bottom edges may be partial. */
void shrink(const shrinker *tool, const ud_surface *source, uint8_t *result);

#endif
