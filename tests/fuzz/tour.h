/* Uses a map as an engine would: walks its objects, draws them, and picks them. */
#ifndef UD_FUZZ_TOUR_H
#define UD_FUZZ_TOUR_H

#include "fuzz.h"

enum {
    ALL_SOURCES = 2 * UD_SOURCE_NPC - 1
};

typedef struct tour {
    const ud_game *game;
    uint8_t flags;    /* UD_VIEW_ values, and in the top two bits the pixel format. */
    uint8_t choice;   /* Which object to look at, and when. */
    uint32_t objects; /* How many were read. */
    uint32_t sum;     /* Of all that was drawn. */
} tour;

bool is_pagan(const ud_game *game);

/* Checks and decodes an object of either game. */
void inspect_object(const ud_object *object, bool is_u8);

void tour_map(tour *trip, const ud_map *map);
/* The first few maps. `save` may be NULL. */
void tour_maps(tour *trip, const ud_save *save);

#endif
