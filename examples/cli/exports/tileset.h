/* The pictures that a Tiled map uses: their files, and their <tileset> elements. */
#ifndef CLI_TILESET_H
#define CLI_TILESET_H

#include "../world.h"
#include "text_file.h"

enum {
    GROUND_SIDE = 8
};

typedef struct tile {
    ud_display_item look; /* Some item that shows it. */
    screen_rect extent;   /* From the hot spot. Set when its file is written. */
} tile;

/* Begin with zeros. Add every item, and sort, before anything else. */
typedef struct tileset {
    tile *tiles;
    size_t count;
    size_t sorted;
} tileset;

void add_tile(tileset *set, const ud_display_item *item);
void sort_tiles(tileset *set);
/* NULL if no such item was added. */
const tile *find_tile(const tileset *set, const ud_display_item *item);

/* Ground tiles share one picture, and each object has its own. Both complain of a failure. */
bool write_ground_picture(const request *asked, const world *opened, const tileset *ground,
                          const char *name);
bool write_object_pictures(const request *asked, const world *opened, tileset *objects);

/* Tiled counts the unused end of the ground picture as tiles too. */
size_t ground_slots(const tileset *ground);
void print_ground_tileset(text_file *tmx, const tileset *ground, size_t first_id, const char *name);
void print_object_tileset(text_file *tmx, const tileset *objects, size_t first_id);

/* <property> elements, `indent` spaces in. */
void print_number_property(text_file *tmx, int indent, const char *name, int64_t value);
void print_text_property(text_file *tmx, int indent, const char *name, const char *value);

#endif
