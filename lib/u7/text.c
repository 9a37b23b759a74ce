/* text.flx and textmsg.txt. */
#include "u7/game.h"

#include "core/text.h"
#include "graphics/charset.h"

enum {
    SECTION_COUNT = UD_U7_TEXT_FRAMES + 1,
    MESSAGES_AT = 0x400,
    FRAME_NAMES_AT = 0x500,
    /* A stored byte can be three in UTF-8, and is kept in up to three forms, with room to grow. */
    MEMORY_PER_BYTE = 32,

    /* Besides the three, a line can be in no section, or in one that is not ours. */
    NO_SECTION = SECTION_COUNT,
    OTHER_SECTION
};

/* Windows-1252 is Latin-1 with 32 more letters. */
static uint32_t windows_letter(uint8_t byte)
{
    static const uint_least16_t from_80[] = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    _Static_assert(UD_COUNT(from_80) == 32 + 1, "each byte has a letter");
    return byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte;
}

/* Returns whether a byte had to be guessed at: as Windows-1252 if typed, else code page 437. */
static bool write_text(ud_writer *out, const uint8_t *text, size_t size, bool was_typed)
{
    const bool is_utf8 = size == 0 || ud_utf8_is_valid(text, size);
    bool guessed = false;
    for (size_t i = 0; i < size && text[i]; i++) {
        const uint8_t byte = text[i];
        const bool is_plain = byte == '\t' || byte == '\n' || byte == '\r' ||
                              (byte >= ' ' && (byte < 0x80 || is_utf8));
        const uint32_t accented = is_plain ? 0 : ud_u7_accented_letter(byte);
        if (is_plain) {
            ud_write_u8(out, byte);
        } else if (accented) {
            ud_write_utf8(out, accented);
        } else {
            ud_write_utf8(out, was_typed ? windows_letter(byte) : ud_cp437_to_letter(byte));
            guessed = true;
        }
    }
    return guessed;
}

void ud_u7_write_text(ud_writer *out, const uint8_t *text, size_t size)
{
    write_text(out, text, ud_field_length(text, size), false);
}

typedef struct text_reader {
    ud_texts *texts;
    const char *file_name;
    bool was_typed;
    bool guessed;
} text_reader;

static ud_status add_joined(text_reader *reader, uint32_t section, uint32_t number,
                            const uint8_t *first, const uint8_t *first_end, const uint8_t *second,
                            const uint8_t *second_end)
{
    ud_writer *letters = &reader->texts->letters;
    const size_t start = letters->size;
    reader->guessed |= write_text(letters, first, (size_t)(first_end - first), reader->was_typed);
    write_text(letters, second, (size_t)(second_end - second), reader->was_typed);
    return ud_texts_end_line(reader->texts, section, number, start);
}

/* With exactly three slashes, a name is article/stem/singular ending/plural ending. */
static ud_status add_name(text_reader *reader, uint32_t shape, const uint8_t *text,
                          const uint8_t *end)
{
    const uint8_t *slashes[4] = {NULL};
    size_t count = 0;
    for (const uint8_t *at = text; at < end && count < UD_COUNT(slashes); at++) {
        if (*at == '/') {
            slashes[count++] = at;
        }
    }
    if (count != 3) {
        UD_TRY(add_joined(reader, UD_TEXT_ARTICLE, shape, end, end, end, end));
        UD_TRY(add_joined(reader, UD_TEXT_PLURAL, shape, end, end, end, end));
        return add_joined(reader, UD_TEXT_NAME, shape, text, end, end, end);
    }
    const uint8_t *stem = slashes[0] + 1;
    UD_TRY(add_joined(reader, UD_TEXT_ARTICLE, shape, text, slashes[0], end, end));
    UD_TRY(add_joined(reader, UD_TEXT_PLURAL, shape, stem, slashes[1], slashes[2] + 1, end));
    return add_joined(reader, UD_TEXT_NAME, shape, stem, slashes[1], slashes[1] + 1, slashes[2]);
}

static ud_status add_line(text_reader *reader, uint32_t section, uint32_t number,
                          const uint8_t *text, size_t size)
{
    if (section == NO_SECTION) {
        const uint32_t starts[SECTION_COUNT] = {0, MESSAGES_AT, FRAME_NAMES_AT};
        section = (uint32_t)(number >= MESSAGES_AT) + (number >= FRAME_NAMES_AT);
        number -= starts[section];
    }
    if (section >= SECTION_COUNT || number >= UD_MAX_SHAPES) {
        return UD_OK;
    }
    const uint8_t *end = text + ud_field_length(text, size);
    UD_TRY(add_joined(reader, UD_TEXT_OWN + section, number, text, end, end, end));
    return section == UD_U7_TEXT_SHAPES ? add_name(reader, number, text, end) : UD_OK;
}

static ud_status read_flex(text_reader *reader, const ud_file *loaded)
{
    /* Records can share their bytes. */
    uint64_t left =
        loaded->size + loaded->handle.context->options.max_inflated_size / MEMORY_PER_BYTE;
    ud_archive *archive = NULL;
    ud_status status = ud_archive_open(loaded, UD_ARCHIVE_FLEX, &archive);
    for (uint32_t i = 0; status == UD_OK && i < archive->slots.count; i++) {
        ud_entry entry = {.struct_size = sizeof entry};
        if (!ud_archive_has(archive, i)) {
            continue;
        }
        if (ud_archive_get_entry(archive, i, &entry) != UD_OK) {
            ud_warn(loaded->handle.context, "%s", ud_error_message());
        } else if (entry.size > left) {
            status = UD_FAIL(UD_ERROR_LIMIT, "%s: its lines pass the limit on inflated size",
                             loaded->name);
        } else {
            left -= entry.size;
            status = add_line(reader, NO_SECTION, i, loaded->data + entry.offset, entry.size);
        }
    }
    ud_release(archive);
    return status;
}

static const char *skip_blanks(const char *at, const char *end)
{
    while (at < end && (*at == ' ' || *at == '\t')) {
        at++;
    }
    return at;
}

/* Takes `word` from the front of a line, if it is there. */
static bool take_word(const char **at, const char *end, const char *word)
{
    const size_t length = strlen(word);
    if ((size_t)(end - *at) < length || memcmp(*at, word, length) != 0) {
        return false;
    }
    *at = skip_blanks(*at + length, end);
    return true;
}

static uint32_t parse_section(const char *at, const char *end)
{
    static const char *const names[SECTION_COUNT] = {"shapes", "msgs", "miscnames"};
    for (uint32_t section = 0; section < SECTION_COUNT; section++) {
        const char *rest = at;
        if (take_word(&rest, end, names[section]) && rest == end) {
            return section;
        }
    }
    return OTHER_SECTION;
}

/* As in C: hexadecimal after 0x, and octal after 0. False if no colon follows. */
static bool take_number(const char **at, const char *end, uint32_t *number)
{
    const bool is_hex = take_word(at, end, "0x") || take_word(at, end, "0X");
    const uint32_t base = is_hex ? 16 : *at < end && **at == '0' ? 8 : 10;
    static const char digits[] = "0123456789abcdef";
    const char *first = *at;
    *number = 0;
    for (const char *digit; *at < end && **at >= '0' && (digit = memchr(digits, **at | 0x20, base));
         ++*at) {
        *number = UD_MIN(*number * base + (uint32_t)(digit - digits), 1U << 24);
    }
    const bool has_digits = *at > first;
    *at = skip_blanks(*at, end);
    return has_digits && *at < end && **at == ':';
}

static ud_status read_lines(text_reader *reader, const char *text, const char *text_end)
{
    uint32_t section = NO_SECTION;
    uint32_t counter = 0;
    size_t first_bad_line = 0;
    const char *at = NULL;
    size_t length = 0;
    for (size_t line = 1; ud_next_line(&text, text_end, &at, &length); line++) {
        const char *end = at + length;
        uint32_t number = 0;
        at = skip_blanks(at, end);
        if (take_word(&at, end, "%%section")) {
            section = parse_section(at, end);
        } else if (take_word(&at, end, "%%endsection")) {
            section = NO_SECTION;
        } else if (at == end || *at == '#' || *at == '\x1A') {
            continue;
        } else if (*at == ':' || take_number(&at, end, &number)) {
            const bool is_bare = at == skip_blanks(end - length, end);
            UD_TRY(add_line(reader, section, is_bare ? counter++ : number, (const uint8_t *)at + 1,
                            (size_t)(end - at - 1)));
        } else if (!first_bad_line) {
            first_bad_line = line;
        }
    }
    if (first_bad_line) {
        ud_warn(reader->texts->handle.context,
                "%s: line %zu is not \"number:text\"; such lines are left out", reader->file_name,
                first_bad_line);
    }
    return UD_OK;
}

static ud_status read_typed(text_reader *reader, const ud_file *loaded)
{
    ud_writer text = {.context = loaded->handle.context};
    ud_write_text_file(&text, loaded->data, loaded->size);
    const char *start = (const char *)text.data;
    const ud_status status =
        text.status == UD_OK ? read_lines(reader, start, start + text.size) : text.status;
    ud_writer_clear(&text);
    if (reader->guessed) {
        ud_warn(loaded->handle.context,
                "%s: not UTF-8, so it is taken as Windows-1252; save it as UTF-8", loaded->name);
    }
    return status;
}

ud_status ud_u7_load_texts(const ud_game *game, ud_texts *texts)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_game_load_optional(game, "textmsg.txt", &loaded));
    const bool was_typed = loaded != NULL;
    UD_TRY(loaded ? UD_OK : ud_game_load_optional(game, "text.flx", &loaded));
    if (!loaded) {
        return UD_OK;
    }
    text_reader reader = {texts, loaded->name, was_typed, false};
    const ud_status status = was_typed ? read_typed(&reader, loaded) : read_flex(&reader, loaded);
    ud_release(loaded);
    return status;
}

ud_status ud_u7_get_text(const ud_game *game, uint32_t section, uint32_t number, const char **text)
{
    UD_REQUIRE_RESULT(text);
    UD_REQUIRE(ud_is_u7(game) && section <= UD_U7_TEXT_FRAMES);
    const ud_texts *texts = NULL;
    UD_TRY(ud_game_texts(game, &texts));
    *text = ud_texts_get(texts, UD_TEXT_OWN + section, number);
    return *text ? UD_OK
                 : UD_FAIL(UD_ERROR_NOT_FOUND, "section %u has no text %u", section, number);
}
