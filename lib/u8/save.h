/* U8SAVE.nnn, or GAMEDAT. */
#ifndef UD_U8_SAVE_H
#define UD_U8_SAVE_H

#include "u8/game.h"
#include "world/save.h"

enum {
    UD_U8_AVATAR = 1,
    UD_U8_NPC_SIZE = 49,
    UD_U8_FRAME_HIGH_AT = 7
};

extern const ud_save_ops ud_u8_save_ops;
/* An NPC's statistics in its record of NPCDATA.DAT. */
extern const ud_field ud_u8_npc_fields[];

/* `container` is the save's archive, or its folder's files. `game` may be NULL. */
ud_status ud_u8_save_open(const ud_archive *container, const ud_game *game, ud_save **save);

/* Takes the title from the SGHEADER.DAT in `folder`, by the number in the save's name. */
ud_status ud_u8_read_title(ud_save *save, const ud_folder *folder);

/* A member that is a FLX. NULL with UD_OK if there is none. */
ud_status ud_u8_open_member(const ud_save *save, const char *name, ud_archive **archive);

#endif
