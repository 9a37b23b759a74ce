/* Reads the people and maps of a new game or a save, and follows what they refer to. */
#ifndef CLI_CHECK_STATES_H
#define CLI_CHECK_STATES_H

#include "findings.h"

enum {
    MOST_MAPS = 256
};

/* What objects can refer to. Whatever the game lacks, or cannot open, is NULL. */
typedef struct references {
    const ud_game *game;
    bool is_u8;
    ud_shape_set *art;
    ud_archive *globs;
    uint64_t *met; /* Pictures that have been looked for, by their hash. Most come many times. */
    char *art_name;
    char *chunks_name;
    char *globs_name;
    bool has_scenery[MOST_MAPS]; /* Ultima VII's is the same in every save, and is read once. */
} references;

/* `game` may be NULL, and then no map is read. */
references open_references(const ud_game *game);
void close_references(references *known);

/* `name` is for messages. */
void check_state(references *known, const ud_save *save, const char *name);

#endif
