#include "label.h"

#include "../outputs.h"

#include <stdio.h>
#include <string.h>

enum {
    ADVANCE = 5,
    LONGEST = 24
};

/* The characters from '0' to ':', with the plate around them. */
static const char glyphs[LABEL_HEIGHT][11 * ADVANCE + 1] = {
    "                                                       ",
    "  ##    #   ##  ###     # ####  ##  ####  ##   ##      ",
    " #  #  ##  #  #    # #  # #    #       # #  # #  #     ",
    " #  #   #     #    # #  # ###  #       # #  # #  #  ## ",
    " #  #   #    #   ##  #  #    # ###    #   ##   ###     ",
    " #  #   #   #      # ####    # #  #   #  #  #    #     ",
    " #  #   #  #       #    # #  # #  #  #   #  #    #  ## ",
    "  ##   ### #### ###     #  ##   ##   #    ##   ##      ",
    "                                                       ",
};

static int brightness(const uint8_t *colours, size_t index)
{
    return 3 * colours[3 * index] + 6 * colours[3 * index + 1] + colours[3 * index + 2];
}

static void set_ink(uint8_t *ink, const uint8_t *colours, size_t index, uint32_t format)
{
    memcpy(ink, colours + 3 * index, 3);
    ink[0] = format == UD_PIXELS_INDEXED ? (uint8_t)index : ink[0];
    ink[3] = 255;
}

label_inks choose_inks(const ud_palette *palette, uint32_t format)
{
    const uint8_t *colours = ud_palette_colours(palette);
    size_t darkest = 0;
    size_t lightest = 0;
    /* Index 255 would be transparent. */
    for (size_t i = 1; i < 255; i++) {
        darkest = brightness(colours, i) < brightness(colours, darkest) ? i : darkest;
        lightest = brightness(colours, i) > brightness(colours, lightest) ? i : lightest;
    }
    label_inks inks;
    set_ink(inks.plate, colours, darkest, format);
    set_ink(inks.digits, colours, lightest, format);
    return inks;
}

/* Returns the plate's width. A last blank column is the first of the '0' that pads the text. */
static int32_t spell(char *text, uint32_t record, uint32_t frame)
{
    return ADVANCE * (snprintf(text, LONGEST, "%u:%u0", record, frame) - 1) + 1;
}

int32_t label_width(uint32_t record, uint32_t frame)
{
    char text[LONGEST];
    return spell(text, record, frame);
}

void draw_label(const ud_surface *surface, const label_inks *inks, int32_t x, int32_t y,
                uint32_t record, uint32_t frame)
{
    char text[LONGEST];
    const int32_t width = spell(text, record, frame);
    const size_t size = pixel_size(surface->format);
    for (int32_t row = 0; row < LABEL_HEIGHT; row++) {
        uint8_t *pixel = surface->pixels;
        pixel += ((size_t)(y + row) * (size_t)surface->width + (size_t)x) * size;
        for (int32_t column = 0; column < width; column++, pixel += size) {
            const int32_t at = (text[column / ADVANCE] - '0') * ADVANCE + column % ADVANCE;
            memcpy(pixel, glyphs[row][at] == '#' ? inks->digits : inks->plate, size);
        }
    }
}
