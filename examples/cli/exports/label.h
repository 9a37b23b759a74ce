/* Small plates that say "shape:frame", for contact sheets. */
#ifndef CLI_LABEL_H
#define CLI_LABEL_H

#include "../report.h"

enum {
    LABEL_HEIGHT = 9
};

/* The palette's darkest and lightest indices, as pixels of a surface. */
typedef struct label_inks {
    uint8_t plate[4];
    uint8_t digits[4];
} label_inks;

label_inks choose_inks(const ud_palette *palette, uint32_t format);
int32_t label_width(uint32_t record, uint32_t frame);

/* (x, y) is the top-left corner. The surface must have room, and no gaps between its rows. */
void draw_label(const ud_surface *surface, const label_inks *inks, int32_t x, int32_t y,
                uint32_t record, uint32_t frame);

#endif
