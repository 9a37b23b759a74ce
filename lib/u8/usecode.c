/* The usecode archive tells an install's language, and holds the names of its classes. */
#include "u8/game.h"

#include "core/text.h"
#include "world/save.h"

#include <stdio.h>

enum {
    NAMES_RECORD = 1,
    CLASS_ENTRY_SIZE = 13,
    CLASS_NAME_AT = 4,
    TABLEWARE_RECORD = 183,
    LANGUAGE_AT = 54 /* In AVATAR.DAT. */
};

static const char letters[] = "EFGJ";

/* The Spanish release keeps the English letter. */
static ud_status open_usecode(const ud_game *game, uint32_t language, ud_file **file)
{
    char name[32];
    snprintf(name, sizeof name, "usecode/%cusecode.flx", language == 'S' ? 'E' : (int)language);
    return ud_game_open_file(game, name, file);
}

/* Gives NULL if there is no such file or record. */
static ud_status load_record(const ud_game *game, uint32_t record, ud_file **loaded)
{
    ud_file *file = NULL;
    ud_archive *archive = NULL;
    *loaded = NULL;
    ud_status status = open_usecode(game, game->language, &file);
    status = status == UD_OK ? ud_archive_open(file, UD_ARCHIVE_FLX, &archive) : status;
    status = status == UD_OK ? ud_archive_load_entry(archive, record, loaded) : status;
    ud_release(archive);
    ud_release(file);
    return ud_optional(status);
}

static ud_status notice_spanish(ud_game *game)
{
    static const char word[] = "vajilla";
    ud_file *record = NULL;
    const ud_status status = load_record(game, TABLEWARE_RECORD, &record);
    for (size_t at = 0; record && ud_fits(at, sizeof word - 1, record->size); at++) {
        if (memcmp(record->data + at, word, sizeof word - 1) == 0) {
            game->language = 'S';
        }
    }
    ud_release(record);
    return ud_is_transient(status) ? status : UD_OK;
}

/* Of several languages in one folder, the game takes the one that its new game names. */
static ud_status language_of_start(const ud_game *game, uint32_t *language)
{
    ud_save *start = NULL;
    ud_file *avatar = NULL;
    ud_status status = ud_save_open_start(game, &start);
    status = status == UD_OK ? ud_save_load(start, "avatar.dat", &avatar) : status;
    if (avatar && avatar->size > LANGUAGE_AT && avatar->data[LANGUAGE_AT] < 3) {
        *language = (uint32_t)letters[avatar->data[LANGUAGE_AT]];
    }
    ud_release(avatar);
    ud_release(start);
    return ud_is_transient(status) ? status : UD_OK;
}

ud_status ud_u8_choose_language(ud_game *game, uint32_t wanted)
{
    char present[sizeof letters] = "";
    for (const char *letter = letters; *letter; letter++) {
        ud_file *file = NULL;
        UD_TRY(ud_optional(open_usecode(game, (uint32_t)*letter, &file)));
        present[strlen(present)] = (char)(file ? *letter : '\0');
        ud_release(file);
    }
    uint32_t choice = wanted == 'S' ? 'E' : wanted;
    UD_TRY(!wanted && strlen(present) > 1 ? language_of_start(game, &choice) : UD_OK);
    if (!present[0]) {
        game->language = wanted ? wanted : 'E';
        return UD_OK;
    }
    game->language = choice && strchr(present, (int)choice) ? choice : (uint32_t)present[0];
    UD_TRY(game->language == 'E' ? notice_spanish(game) : UD_OK);
    if (wanted && game->language != wanted) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has the game in language %c, and not in %c",
                       game->install.root->path, (int)game->language, (int)wanted);
    }
    return UD_OK;
}

static ud_status add_name(ud_texts *texts, uint32_t section, uint32_t number, const uint8_t *field)
{
    const size_t start = texts->letters.size;
    for (size_t i = 0; i < ud_field_length(field, CLASS_ENTRY_SIZE - CLASS_NAME_AT); i++) {
        ud_write_utf8(&texts->letters, ud_cp437_to_letter(field[i]));
    }
    return ud_texts_end_line(texts, section, number, start);
}

ud_status ud_u8_load_texts(const ud_game *game, ud_texts *texts)
{
    ud_file *names = NULL;
    ud_status status = load_record(game, NAMES_RECORD, &names);
    const size_t count = UD_MIN(ud_file_size(names) / CLASS_ENTRY_SIZE, UD_MAX_SHAPES);
    for (uint32_t number = 0; names && number < count && status == UD_OK; number++) {
        const uint8_t *field = names->data + (size_t)number * CLASS_ENTRY_SIZE + CLASS_NAME_AT;
        status = add_name(texts, UD_TEXT_OWN, number, field);
        if (status == UD_OK && number < UD_U8_FIRST_NPC_CLASS) {
            status = add_name(texts, UD_TEXT_NAME, number, field);
        }
    }
    ud_release(names);
    return status;
}

ud_status ud_u8_get_class_name(const ud_game *game, uint32_t number, const char **name)
{
    UD_REQUIRE_RESULT(name);
    UD_REQUIRE(ud_is_u8(game));
    const ud_texts *texts = NULL;
    UD_TRY(ud_game_texts(game, &texts));
    *name = ud_texts_get(texts, UD_TEXT_OWN, number);
    return *name ? UD_OK : UD_FAIL(UD_ERROR_NOT_FOUND, "usecode class %u has no name", number);
}
