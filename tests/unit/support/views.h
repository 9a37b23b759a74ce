/* Maps and views of either game, shown as pixels and as text. */
#ifndef UD_TEST_VIEWS_H
#define UD_TEST_VIEWS_H

#include "blob.h"

/* A rectangle of the screen. */
typedef struct area {
    int32_t x;
    int32_t y;
    int32_t width;
    int32_t height;
} area;

/* These take options and filters without their `struct_size`. */
ud_view *view_of(const ud_map *map, ud_view_options options);
void view_set(ud_view *view, ud_view_options options);
void view_add(ud_view *view, ud_object object);

/* A surface of zeros with no gaps, which lasts until the test ends; and the bytes of one. */
ud_surface blank_surface(uint32_t format, area size);
blob surface_bytes(const ud_surface *surface);

blob view_pixels(ud_view *view, uint32_t format, area where);
uint8_t view_index(ud_view *view, int32_t x, int32_t y);

/* The indices that an engine gets by drawing the display list. */
blob view_pixels_from_list(ud_view *view, area where);

/* The display list without the ground, as "shape.frame at x,y; ". */
const char *view_list_text(ud_view *view, area where);

/*
 * What a walk gives, as "shape.frame at x,y,z; ", with a ">" in front for each level of depth, and
 * any other fields that are set before the semicolon. A failure is "!message; ".
 */
const char *objects_text(const ud_map *map, ud_object_filter filter);

/* The object that a walk over all but the NPCs gives after `skipped` others. */
ud_object object_after(const ud_map *map, size_t skipped);

#endif
