/* Names for the pictures in a game's fonts, gumps, pointers and sprites. */
#ifndef CLI_ART_NAMES_H
#define CLI_ART_NAMES_H

#include "options.h"

typedef struct known_art {
    uint32_t kind; /* A UD_GAME_ value, or 0 for a file that is none of those. */
    uint32_t role;
} known_art;

/* By the file's name, and by the game that it lies in. */
known_art identify_art(const request *asked);

const char *art_name(known_art art, uint32_t record, uint32_t frame);

#endif
