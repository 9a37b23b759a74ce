/* One palette serves both games: it keeps clear of the indices that either treats specially. */
#ifndef SAMPLE_COLOURS_H
#define SAMPLE_COLOURS_H

#include "support.h"

/* clang-format off */
/* Each runs from dark and cool to light and warm. */
typedef enum ramp {
    GRASS, LEAF, PINE, AMBER, PINK, SAND, EARTH, WOOD, GREY, WHITE, RED, BLUE, SEA, LAGOON, SKIN,
    STRAW, FLAME, RAMP_COUNT
} ramp;
/* clang-format on */

enum {
    SHADES = 12, /* In a ramp. */
    SHADE = 16,  /* Tones from one shade to the next. */

    WINDOW_INDEX = 1, /* Dark by day and lit at night. */
    SMOKE_INDEX = 8,  /* These two blend. Ultima VII needs them moved to the palette's end. */
    SHADOW_INDEX = 9,
    RAMPS_INDEX = 16,
    GLINT_INDEX = 224, /* Two ranges that Ultima VII turns round. */
    SURF_INDEX = 232,
    CYCLE = 8, /* Colours in each. */
    CLEAR = 255
};

typedef enum hour {
    DAY,
    DUSK,
    NIGHT,
    HOUR_COUNT
} hour;

/* Red, green, blue and how much of it, each 0 to 255. */
extern const uint8_t smoke_blend[4];
extern const uint8_t shadow_blend[4];

uint8_t colour_of(ramp hue, int tone);

ud_palette *make_palette(hour time);

/* Works out what each of the 256 indices becomes under a blend. */
void make_blend_table(const uint8_t *blend, uint8_t *table);

#endif
