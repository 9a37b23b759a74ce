/* Checks of single files, and of the entries of archives. None needs the rest of the game. */
#ifndef CLI_CHECK_FILES_H
#define CLI_CHECK_FILES_H

#include "../inputs.h"
#include "findings.h"

typedef enum origin {
    FROM_USER,   /* Named on the command line. */
    FROM_GAME,   /* Found in an install. */
    FROM_PATCH,  /* Found in a patch folder. */
    FROM_ARCHIVE /* An entry, or a member of a save. */
} origin;

typedef struct subject {
    const ud_context *context;
    const ud_file *file;
    const char *name; /* Its own, without folders or archives; "" for a numbered record. */
    origin source;
    uint32_t kind;  /* The game's UD_GAME_ value, or 0 if that is not known. */
    uint32_t depth; /* Of archives around it. */
    uint64_t *room; /* Bytes that may yet be read from the outermost file's entries. */
} subject;

typedef void file_check(const subject *checked);

/* What a file is for. */
typedef struct role {
    const char *names; /* Patterns for matches(). */
    const char *description;
    file_check *check;
} role;

/* roles.c */

/* Patterns have spaces between them. ? is any letter, # a digit, and a leading * any start. */
bool matches(const char *name, const char *patterns);
/* Whether the games have files of this name that the library reads, or at least can list. */
bool is_known_name(const char *name);
/* The same, or it ends as their archives and shapes do. */
bool is_likely_name(const char *name);
/* By its name where that decides, and otherwise by its content. */
const role *role_of(const subject *checked);
/* Sets `room`, for a file that lies in no archive. */
void check_file(subject checked);

/* Whether a file begins as only an archive does. */
bool has_archive_mark(const ud_file *file);
/* The file's start, with zeros past its end. */
void peek(const ud_file *file, uint8_t *head, size_t size);

static inline const char *label(const subject *checked)
{
    return ud_file_name(checked->file);
}

/* Another engine's file is a fault only if the user asked for that very file. */
static inline severity weight_of_foreign(const subject *checked)
{
    return checked->source == FROM_USER ? FAULT : REMARK;
}

static inline uint32_t u16_at(const uint8_t *data)
{
    return data[0] | (uint32_t)data[1] << 8;
}

static inline uint32_t u32_at(const uint8_t *data)
{
    return u16_at(data) | u16_at(data + 2) << 16;
}

/* archives.c */

/* Takes from `room`. False, after one fault, once that is used up. */
bool spend(const subject *checked, uint64_t cost);

typedef void record_check(const subject *record, const ud_archive_info *archive, uint32_t index);

/*
 * Checks the directory, with `overlap` for entries that share some of their bytes, and hands each
 * entry to `visit`, which may be NULL. False if the archive does not open.
 */
bool walk_archive(const subject *checked, uint32_t format, severity overlap, record_check *visit);
record_check check_nested;
/* Each by its name. */
void check_members(const subject *checked, const ud_save *save);
file_check check_any_archive, check_sounds, check_plain_flex, check_plain_flx, check_save_file;

/* art.c */

file_check check_u7_ground_and_objects, check_u7_art, check_u7_mixed_art, check_u8_art,
    check_u8_compressed_art, check_lone_shape, check_palettes, check_lone_palette,
    check_translucency, check_png;
/* For an archive that may hold anything. */
void look_for_shapes(const subject *checked);

/* tables.c */

file_check check_size, check_chunks, check_fixed_objects, check_movable_objects,
    check_weapon_places, check_blends, check_u8_items, check_globs;

/* lone_game.c */

file_check check_records, check_schedules, check_typed_text, check_actions, check_people;

#endif
