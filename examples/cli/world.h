/* Opens the game, map and view that the options ask for. Each complains of a failure. */
#ifndef CLI_WORLD_H
#define CLI_WORLD_H

#include "options.h"

typedef struct screen_rect {
    int32_t x;
    int32_t y;
    int32_t width;
    int32_t height;
} screen_rect;

/* Begin with zeros, and close it whatever happens. */
typedef struct world {
    ud_game *game;
    ud_game_info info;
    ud_save *save;
    ud_map *map;

    /* For drawing. */
    ud_palette *palette;
    ud_view_options view;
    screen_rect rect;
} world;

/* Each of these does what those above it do, and more. */
bool open_game(const request *asked, world *opened);
bool open_state(const request *asked, world *opened);
bool open_map(const request *asked, world *opened);
bool open_for_drawing(const request *asked, world *opened);

/* These need open_game(). `option_name` is what was given that only Ultima VIII takes. */
bool open_world_palette(const request *asked, world *opened);
bool require_pagan(const request *asked, const world *opened, const char *option_name);

void close_world(world *opened);

/* Whether a view gave a usable picture. A damaged region is complained of once, and is a gap. */
bool is_usable(ud_status drawn);
bool draw_view(ud_view *view, const ud_surface *surface, int32_t x, int32_t y);

const char *source_name(uint32_t source);

/* The shape's name, or "" after complaining once. */
const char *shape_name(const ud_game *game, uint32_t shape);

#endif
