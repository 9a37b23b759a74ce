/**
 * @file
 * Saves of both games.
 */
#ifndef ULTIMADATA_SAVE_H
#define ULTIMADATA_SAVE_H

#include "archive.h"
#include "map.h"

UD_BEGIN_DECLS

/** Kinds of save. Each may be one file or an unpacked folder. */
enum {
    UD_SAVE_INITGAME = 1, /**< Ultima VII's new game, in the DOS form. */
    UD_SAVE_DOS = 2,      /**< GAMEnn.U7. */
    UD_SAVE_EXULT = 3,    /**< exultNNbg.sav and the like, and the initgame.dat of most mods. */
    UD_SAVE_U8 = 4        /**< U8SAVE.nnn. */
};

UD_END_DECLS

#endif
