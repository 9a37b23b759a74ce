/* Finds the folders of an install. */
#ifndef UD_GAME_INSTALL_H
#define UD_GAME_INSTALL_H

#include "world/game.h"

typedef enum ud_engine {
    UD_ENGINE_NONE,
    UD_ENGINE_U7,
    UD_ENGINE_U8,
    UD_ENGINE_CRUSADER
} ud_engine;

/* Fills in `root` and `data`. The caller releases them, also on failure. */
ud_status ud_find_install(const ud_context *context, const char *path, uint32_t language,
                          ud_install *install, ud_engine *engine);

/* The patch folder that a path names: that folder itself, or the one of the mod that it is. */
ud_status ud_find_patch(const ud_context *context, const char *path, ud_folder **patch);

#endif
