/* An install of Ultima VIII. */
#ifndef UD_U8_GAME_H
#define UD_U8_GAME_H

#include "core/fields.h"
#include "world/game.h"

#include <ultimadata/u8.h>

enum {
    UD_U8_SHAPES = 2048,
    UD_U8_TYPE_SIZE = 8,
    UD_U8_FIRST_NPC_CLASS = 1024
};

/* The files that are read whole, once. */
typedef enum ud_u8_file {
    UD_U8_ANIM,
    UD_U8_GUMPAGE,
    UD_U8_FIXED,
    UD_U8_GLOBS,
    UD_U8_FILE_COUNT
} ud_u8_file;

typedef struct ud_u8_game {
    ud_game game;
    ud_lazy files[UD_U8_FILE_COUNT];
} ud_u8_game;

extern const ud_game_ops ud_u8_game_ops;
extern const ud_field ud_u8_type_fields[];

static inline bool ud_is_u8(const ud_game *game)
{
    return game && game->ops == &ud_u8_game_ops;
}

/* `language` is 0 or a letter that the install must have. */
ud_status ud_u8_game_open(const ud_install *install, uint32_t language, ud_game **game);

/* Borrowed. These give NULL with UD_OK if the install lacks the file. */
ud_status ud_u8_plain_file(const ud_game *game, ud_u8_file which, const ud_file **loaded);
ud_status ud_u8_archive_file(const ud_game *game, ud_u8_file which, const ud_archive **archive);

/* Sets the game's language. */
ud_status ud_u8_choose_language(ud_game *game, uint32_t wanted);
ud_status ud_u8_load_texts(const ud_game *game, ud_texts *texts);

ud_status ud_u8_load_types(const ud_game *game, ud_types **types);
uint32_t ud_u8_animate(const ud_game *game, const ud_type_entry *type, uint32_t frame,
                       uint32_t count, uint64_t time_ms, uint32_t seed);

const char *ud_u8_art_name(uint32_t role, uint32_t number);

/* Rounds down, as the game's shifts do. */
static inline void ud_u8_to_screen(int32_t x, int32_t y, int32_t z, int32_t *screen_x,
                                   int32_t *screen_y)
{
    *screen_x = (x >> 2) - (y >> 2);
    *screen_y = (x >> 3) + (y >> 3) - z;
}

#endif
