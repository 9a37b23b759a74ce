/* A view: its scene, the order of the last area that it showed, and what painting needs. */
#ifndef UD_WORLD_VIEW_H
#define UD_WORLD_VIEW_H

#include "world/order.h"
#include "world/sprite_cache.h"

struct ud_view {
    ud_handle handle;
    const ud_map *map;
    const ud_kernels *kernels;
    ud_view_options options;
    ud_scene scene;
    ud_order order;
    ud_rect ordered; /* What `order` lists. */

    ud_sprite_cache sprites;
    ud_listing in_strip;
    uint8_t *tile; /* Indices on their way to a 32-bit surface. */
    ud_colours cycled;
};

/* Moves a screen position to where the scene keeps it: the first repeat of a map that wraps. */
int32_t ud_view_home(const ud_view *view, int64_t position);

/* Makes `order.listed` hold at least the items that reach into `area`. */
ud_status ud_view_order(ud_view *view, ud_rect area);

/* What an item shows at the view's time. `picture` is NULL if that frame cannot be read. */
ud_status ud_view_picture(const ud_view *view, const ud_item *item, uint32_t *frame,
                          const ud_frame **picture);

#endif
