/* An install of Ultima VII. */
#ifndef UD_U7_GAME_H
#define UD_U7_GAME_H

#include "world/game.h"

#include <ultimadata/u7.h>

typedef enum ud_u7_table {
    UD_U7_WEAPONS,
    UD_U7_ARMOUR,
    UD_U7_AMMUNITION,
    UD_U7_MONSTERS,
    UD_U7_READY,
    UD_U7_EQUIPMENT,
    UD_U7_GUMPS,
    UD_U7_TABLE_COUNT
} ud_u7_table;

typedef struct ud_u7_game {
    ud_game game;
    ud_lazy tables[UD_U7_TABLE_COUNT];
    ud_lazy weapon_places;
    ud_lazy chunks;
} ud_u7_game;

extern const ud_game_ops ud_u7_game_ops;

static inline bool ud_is_u7(const ud_game *game)
{
    return game && game->ops == &ud_u7_game_ops;
}

static inline const ud_u7_game *ud_as_u7(const ud_game *game)
{
    return (const ud_u7_game *)game;
}

ud_status ud_u7_game_open(const ud_install *install, ud_game **game);

/* What the member `identity` says: its text, and a UD_GAME_ value and title. */
typedef struct ud_u7_identity {
    char text[64];
    uint32_t kind;
    const char *title;
} ud_u7_identity;

/* A missing member is the identity "". */
ud_status ud_u7_read_identity(const ud_archive *members, ud_u7_identity *identity);

ud_status ud_u7_load_types(const ud_game *game, ud_types **types);
/* What is known of the retail games' shapes without a tfa.dat: enough to parse a save. */
ud_status ud_u7_guess_types(const ud_context *context, uint32_t kind, ud_types **types);

ud_status ud_u7_load_texts(const ud_game *game, ud_texts *texts);
/* Appends game text as UTF-8. */
void ud_u7_write_text(ud_writer *out, const uint8_t *text, size_t size);

/* A shape's record in a table, or NULL. */
ud_status ud_u7_find_record(const ud_game *game, ud_u7_table table, uint32_t key,
                            const uint8_t **record);

uint32_t ud_u7_animate(const ud_game *game, const ud_type_entry *type, uint32_t frame,
                       uint32_t count, uint64_t time_ms, uint32_t seed);

const char *ud_u7_art_name(uint32_t kind, uint32_t role, uint32_t number);

#endif
