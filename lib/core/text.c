#include "core/text.h"

#include "core/bytes.h"

#include <string.h>

static const uint16_t cp437_upper_half[128] = {
    0x00C7, 0x00FC, 0x00E9, 0x00E2, 0x00E4, 0x00E0, 0x00E5, 0x00E7, 0x00EA, 0x00EB, 0x00E8, 0x00EF,
    0x00EE, 0x00EC, 0x00C4, 0x00C5, 0x00C9, 0x00E6, 0x00C6, 0x00F4, 0x00F6, 0x00F2, 0x00FB, 0x00F9,
    0x00FF, 0x00D6, 0x00DC, 0x00A2, 0x00A3, 0x00A5, 0x20A7, 0x0192, 0x00E1, 0x00ED, 0x00F3, 0x00FA,
    0x00F1, 0x00D1, 0x00AA, 0x00BA, 0x00BF, 0x2310, 0x00AC, 0x00BD, 0x00BC, 0x00A1, 0x00AB, 0x00BB,
    0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x2561, 0x2562, 0x2556, 0x2555, 0x2563, 0x2551, 0x2557,
    0x255D, 0x255C, 0x255B, 0x2510, 0x2514, 0x2534, 0x252C, 0x251C, 0x2500, 0x253C, 0x255E, 0x255F,
    0x255A, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256C, 0x2567, 0x2568, 0x2564, 0x2565, 0x2559,
    0x2558, 0x2552, 0x2553, 0x256B, 0x256A, 0x2518, 0x250C, 0x2588, 0x2584, 0x258C, 0x2590, 0x2580,
    0x03B1, 0x00DF, 0x0393, 0x03C0, 0x03A3, 0x03C3, 0x00B5, 0x03C4, 0x03A6, 0x0398, 0x03A9, 0x03B4,
    0x221E, 0x03C6, 0x03B5, 0x2229, 0x2261, 0x00B1, 0x2265, 0x2264, 0x2320, 0x2321, 0x00F7, 0x2248,
    0x00B0, 0x2219, 0x00B7, 0x221A, 0x207F, 0x00B2, 0x25A0, 0x00A0,
};

static bool is_surrogate(uint32_t letter)
{
    return letter >= 0xD800 && letter < 0xE000;
}

uint32_t ud_utf8_next(const char **text, const char *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    const int more = (bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (more == 0 || bytes[0] > 0xF4 || end - *text < more) {
        return UD_NONE;
    }
    uint32_t letter = bytes[0] & (0x3FU >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return UD_NONE;
        }
        letter = letter << 6 | (bytes[i] & 0x3FU);
    }
    if (letter < least[more] || letter > 0x10FFFF || is_surrogate(letter)) {
        return UD_NONE;
    }
    *text += more;
    return letter;
}

bool ud_utf8_is_valid(const uint8_t *text, size_t size)
{
    const char *at = (const char *)text;
    const char *end = at + size;
    while (at < end) {
        if (ud_utf8_next(&at, end) == UD_NONE) {
            return false;
        }
    }
    return true;
}

void ud_write_utf8(ud_writer *writer, uint32_t letter)
{
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000);
    ud_write_u8(writer, lead[more] | letter >> (6 * more));
    for (int i = more - 1; i >= 0; i--) {
        ud_write_u8(writer, 0x80 | (letter >> (6 * i) & 0x3F));
    }
}

uint32_t ud_cp437_to_letter(uint8_t byte)
{
    return byte < 0x80 ? byte : cp437_upper_half[byte - 0x80];
}

uint32_t ud_cp437_from_letter(uint32_t letter)
{
    if (letter < 0x80) {
        return letter;
    }
    for (uint32_t i = 0; i < UD_COUNT(cp437_upper_half); i++) {
        if (cp437_upper_half[i] == letter) {
            return 0x80 + i;
        }
    }
    return UD_NONE;
}

size_t ud_field_length(const uint8_t *field, size_t size)
{
    const uint8_t *end = size ? memchr(field, 0, size) : NULL;
    return end ? (size_t)(end - field) : size;
}

char *ud_text_from_field(const ud_context *context, const uint8_t *field, size_t size)
{
    const size_t length = ud_field_length(field, size);
    ud_writer text = {.context = context};
    if (length == 0 || ud_utf8_is_valid(field, length)) {
        ud_write_bytes(&text, field, length);
    } else {
        for (size_t i = 0; i < length; i++) {
            ud_write_utf8(&text, ud_cp437_to_letter(field[i]));
        }
    }
    ud_write_u8(&text, 0);
    if (text.status != UD_OK) {
        ud_writer_clear(&text);
    }
    return (char *)text.data;
}

static void write_utf16(ud_writer *writer, const uint8_t *data, size_t size, bool big_endian)
{
    uint32_t high = 0;
    for (size_t at = 0; at + 1 < size; at += 2) {
        const uint32_t unit = (uint32_t)(data[at + big_endian] | data[at + !big_endian] << 8);
        if (high && unit >= 0xDC00 && unit < 0xE000) {
            ud_write_utf8(writer, 0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00));
        } else if (!is_surrogate(unit) && (at || unit != 0xFEFF)) {
            ud_write_utf8(writer, unit);
        }
        high = unit >= 0xD800 && unit < 0xDC00 ? unit : 0;
    }
}

bool ud_write_text_file(ud_writer *writer, const uint8_t *data, size_t size)
{
    ud_write_space(writer, 0);
    if (size >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0) {
        ud_write_bytes(writer, data + 3, size - 3);
        return true;
    }
    const uint32_t mark = size >= 2 ? ud_get_u16(data) : 0;
    const bool little = mark == 0xFEFF || (size >= 4 && data[0] && !data[1] && !data[3]);
    const bool big = mark == 0xFFFE || (size >= 4 && !data[0] && data[1] && !data[2]);
    if (little || big) {
        write_utf16(writer, data, size, big);
    } else {
        ud_write_bytes(writer, data, size);
    }
    return little || big;
}

bool ud_next_line(const char **text, const char *end, const char **line, size_t *length)
{
    const char *at = *text;
    if (at == end) {
        return false;
    }
    *line = at;
    while (at < end && *at != '\r' && *at != '\n') {
        at++;
    }
    *length = (size_t)(at - *line);
    at += at < end && *at == '\r';
    at += at < end && *at == '\n';
    *text = at;
    return true;
}

static int fold(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

int ud_name_compare(const char *a, const char *b)
{
    for (; *a && fold(*a) == fold(*b); a++) {
        b++;
    }
    return fold(*a) - fold(*b);
}

bool ud_name_matches(const char *name, const char *pattern)
{
    for (; *name && (*pattern == '?' ? (uint8_t)*name < 0x80 : fold(*name) == fold(*pattern));
         name++) {
        pattern++;
    }
    return !*name && !*pattern;
}

bool ud_name_ends_with(const char *name, const char *ending)
{
    const size_t length = strlen(name);
    return length >= strlen(ending) && ud_name_matches(name + length - strlen(ending), ending);
}
