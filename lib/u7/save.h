/* The saves of Ultima VII: the DOS games', Exult's, and initgame.dat. */
#ifndef UD_U7_SAVE_H
#define UD_U7_SAVE_H

#include "u7/game.h"
#include "world/save.h"

enum {
    UD_U7_BUNDLE_NAME_SIZE = 12
};

extern const ud_save_ops ud_u7_save_ops;

/* `container` is the save's archive, or its folder's files. `game` may be NULL. */
ud_status ud_u7_save_open(const ud_archive *container, const ud_game *game, ud_save **save);

/* Whether a member holds other members: GAMEDAT, or mapNN. */
bool ud_u7_is_bundle(const char *name);

/* A container's members, with those of its bundles among them. */
ud_status ud_u7_gather_members(const ud_archive *container, ud_archive **members);

#endif
