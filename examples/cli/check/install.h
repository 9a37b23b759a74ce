/* Finds the files and saves of an install, and has each checked. */
#ifndef CLI_CHECK_INSTALL_H
#define CLI_CHECK_INSTALL_H

#include "../world.h"

void check_install(const request *asked, const world *opened);

/* One file or an unpacked folder, which has opened as `save`. `game` may be NULL. */
void check_lone_save(const request *asked, const ud_game *game, const ud_save *save);

/* Whether a folder has files that check_loose_files() would read. */
bool has_game_files(const char *folder);
/* For a folder that is no whole game, such as a patch. */
void check_loose_files(const request *asked);

#endif
