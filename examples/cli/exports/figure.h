/* Frames shown one after another, with their hot spots on one pixel. */
#ifndef CLI_FIGURE_H
#define CLI_FIGURE_H

#include "../world.h"
#include "apng.h"

typedef struct pose {
    ud_frame *frame;
    bool is_mirrored;
} pose;

/* Begin with zeros. */
typedef struct figure {
    pose *poses;
    size_t count;
} figure;

/* Complains of a failure. */
bool add_pose(figure *moving, const ud_shape *shape, uint32_t frame, bool is_mirrored);
void free_figure(figure *moving);

/* On a transparent canvas that just holds them all. */
void write_figure(const request *asked, const figure *moving, const ud_palette *palette,
                  delay frame_time);

/* A frame's box and all that it paints outside, from its hot spot. Complains of a failure. */
bool measure_frame(const ud_frame *frame, screen_rect *extent);

#endif
