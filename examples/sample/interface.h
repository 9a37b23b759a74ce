/* The art that is not in the world. Each gives a shape in a `UD_SHAPE_` format. */
#ifndef SAMPLE_INTERFACE_H
#define SAMPLE_INTERFACE_H

#include "support.h"

enum {
    GUMP_COUNT = 2, /* The inside of a chest, and a page. */
    GUMP_WIDTH = 128,
    GUMP_HEIGHT = 80,
    GUMP_BORDER = 8
};

ud_output *draw_font(uint32_t format);
ud_output *draw_pointer(uint32_t format);
ud_output *draw_gump(uint32_t format, int number);

#endif
