/* The frames of a file, and which of them look the same. No pixels are kept. */
#ifndef CLI_SPRITE_LIST_H
#define CLI_SPRITE_LIST_H

#include "../options.h"

typedef struct sprite {
    uint32_t record;
    uint32_t number;
    ud_frame_info info;
    uint32_t crc;
    size_t original; /* The first in the list with the same pixels, which may be this one. */
} sprite;

typedef struct sprite_list {
    sprite *items;
    size_t count;
} sprite_list;

/* In the file's order, each as its own original. Complains of damage and goes on. */
bool list_sprites(const request *asked, const ud_shape_set *set, sprite_list *list);
bool find_originals(const ud_shape_set *set, sprite_list *list);

/* NULL after a complaint. */
ud_frame *open_frame(const ud_shape_set *set, uint32_t record, uint32_t number);

#endif
