/* What `info` says of a game and of a save. */
#ifndef CLI_DESCRIBE_H
#define CLI_DESCRIBE_H

#include "options.h"

void describe_game(const request *asked);

/*
 * Opens the path as a save, with the game around it if there is one; `game` is NULL otherwise.
 * Does not complain.
 */
ud_status open_lone_save(const request *asked, ud_game **game, ud_save **save);

/* Adds facts to a list that has begun. `game` may be NULL. */
void describe_save(const ud_game *game, const ud_save *save);

#endif
