#include "words.h"

#include <stdlib.h>
#include <string.h>

static char *put_utf8(char *at, uint32_t letter)
{
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000);
    *at++ = (char)(leads[more] | letter >> (6 * more));
    while (more--) {
        *at++ = (char)(0x80 | (letter >> (6 * more) & 0x3F));
    }
    return at;
}

static char *put_utf16(char *at, const uint8_t *data, size_t size, bool is_big_endian)
{
    uint32_t before = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        const uint32_t unit = (uint32_t)(data[i + is_big_endian] | data[i + !is_big_endian] << 8);
        if (unit >> 10 == 0xDC00 >> 10 && before >> 10 == 0xD800 >> 10) {
            at = put_utf8(at, 0x10000 + ((before & 0x3FF) << 10 | (unit & 0x3FF)));
        } else if (unit >> 10 != 0xD800 >> 10) {
            at = put_utf8(at, unit);
        }
        before = unit;
    }
    return at;
}

bool begin_words(word_reader *reader, const uint8_t *data, size_t size)
{
    *reader = (word_reader){0};
    if (size > SIZE_MAX / 4) {
        return false;
    }
    const size_t room = size + size / 2 + 1;
    reader->text = reader->at = reader->end = calloc(room, 1);
    reader->word = calloc(room, 1);
    if (!reader->text || !reader->word) {
        return false;
    }
    /* Without a mark, UTF-16 shows by the zeros in its first letter, which is ASCII. */
    const bool is_big_endian = size >= 2 && (data[0] == 0xFE || data[0] == 0);
    if (is_big_endian || (size >= 2 && (data[0] == 0xFF || data[1] == 0))) {
        reader->end = put_utf16(reader->text, data, size, is_big_endian);
    } else if (size) {
        memcpy(reader->text, data, size);
        reader->end += size;
    }
    return true;
}

void end_words(word_reader *reader)
{
    free(reader->text);
    free(reader->word);
}

static bool ends_line(const word_reader *reader)
{
    return reader->at == reader->end || *reader->at == '\r' || *reader->at == '\n';
}

bool next_line(word_reader *reader)
{
    if (reader->line++) {
        while (!ends_line(reader)) {
            reader->at++;
        }
        reader->at += *reader->at == '\r';
        reader->at += *reader->at == '\n';
    }
    return reader->at < reader->end;
}

static size_t blank_size(const char *at)
{
    /* Also the end mark of DOS, a no-break space and a byte-order mark. */
    static const char *const blanks[] = {" ", "\t", "\x1A", "\xC2\xA0", "\xEF\xBB\xBF"};
    for (size_t i = 0; i < COUNT(blanks); i++) {
        if (*at == blanks[i][0] && strncmp(at, blanks[i], strlen(blanks[i])) == 0) {
            return strlen(blanks[i]);
        }
    }
    return 0;
}

bool has_word(word_reader *reader)
{
    while (blank_size(reader->at)) {
        reader->at += blank_size(reader->at);
    }
    return !reader->fault && !ends_line(reader) && *reader->at != '#';
}

int hex_digit(char letter)
{
    if (letter >= '0' && letter <= '9') {
        return letter - '0';
    }
    return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'f' ? (letter | 0x20) - 'a' + 10 : -1;
}

static char read_escape(word_reader *reader)
{
    const char *at = reader->at;
    if (*at == '\\' || *at == '"') {
        return *reader->at++;
    }
    if (*at == 'x' && hex_digit(at[1]) >= 0 && hex_digit(at[2]) >= 0) {
        reader->at += 3;
        return (char)(hex_digit(at[1]) * 16 + hex_digit(at[2]));
    }
    reader->fault = "between quotes, \\ begins one of \\\\, \\\" and \\xNN";
    return '\\';
}

bool next_word(word_reader *reader)
{
    if (!has_word(reader)) {
        return false;
    }
    reader->is_quoted = *reader->at == '"';
    reader->at += reader->is_quoted;
    reader->word_size = 0;
    while (!ends_line(reader) &&
           (reader->is_quoted ? *reader->at != '"' : !blank_size(reader->at))) {
        char letter = *reader->at++;
        if (reader->is_quoted && letter == '\\') {
            letter = read_escape(reader);
        } else if (letter == '\0') {
            reader->fault = "this is not text: it has a zero byte";
        }
        reader->word[reader->word_size++] = letter;
    }
    reader->word[reader->word_size] = '\0';
    if (reader->is_quoted && ends_line(reader)) {
        reader->fault = "the closing quote is missing";
    } else {
        reader->at += reader->is_quoted;
    }
    return !reader->fault;
}

bool is_utf8(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        const uint8_t lead = *at++;
        if (lead >= 0x80 && (lead < 0xC2 || lead > 0xF4)) {
            return false;
        }
        for (int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0); more; more--) {
            if ((*at++ & 0xC0) != 0x80) {
                return false;
            }
        }
    }
    return true;
}
