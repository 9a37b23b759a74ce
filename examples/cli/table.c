#include "table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
static size_t character_at(const unsigned char *text, uint32_t *letter)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const size_t more = (size_t)(text[0] >= 0xC0) + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    *letter = more ? text[0] & (0x3FU >> more) : text[0];
    for (size_t i = 1; i <= more; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        *letter = *letter << 6 | (text[i] & 0x3FU);
    }
    const bool is_valid = (more || text[0] < 0x80) && text[0] < 0xF8 && *letter >= least[more] &&
                          *letter <= 0x10FFFF && (*letter < 0xD800 || *letter > 0xDFFF) &&
                          *letter != 0xFFFE && *letter != 0xFFFF;
    return is_valid ? more + 1 : 0;
}

enum {
    LONGEST_ESCAPE = 8
};

/* Returns how much it wrote: nothing if the letter can stand as it is. */
static int escape_letter(uint32_t letter, text_style style, char *out)
{
    const bool is_control = letter < 0x20 || (letter >= 0x7F && letter < 0xA0);
    const bool is_blank = letter == '\t' || letter == '\n' || letter == '\r';
    if (style == AS_XML) {
        /* XML has no way to write the other control characters. */
        if (is_control && !is_blank) {
            return snprintf(out, LONGEST_ESCAPE, "\xEF\xBF\xBD");
        }
        const bool is_markup = letter < 0x80 && strchr("<>&\"'", (int)letter);
        return is_blank || is_markup ? snprintf(out, LONGEST_ESCAPE, "&#%u;", letter) : 0;
    }
    if (style != AS_MESSAGE &&
        (is_blank || letter == '\\' || (style == AS_JSON && letter == '"'))) {
        const char *from = "\t\n\r\\\"";
        return snprintf(out, LONGEST_ESCAPE, "\\%c", "tnr\\\""[strchr(from, (int)letter) - from]);
    }
    if (!is_control) {
        return 0;
    }
    return style == AS_JSON ? snprintf(out, LONGEST_ESCAPE, "\\u%04x", letter)
                            : snprintf(out, LONGEST_ESCAPE, "\\x%02x", letter);
}

char *escape_text(const char *text, text_style style)
{
    char *escaped = allocate(strlen(text) + 1, LONGEST_ESCAPE);
    char *out = escaped;
    while (*text) {
        uint32_t letter = 0;
        const size_t length = character_at((const unsigned char *)text, &letter);
        const int written = length ? escape_letter(letter, style, out)
                                   : snprintf(out, LONGEST_ESCAPE, "\xEF\xBF\xBD");
        if (!written) {
            memcpy(out, text, length);
        }
        out += written ? (size_t)written : length;
        text += length ? length : 1;
    }
    return escaped;
}

void put_text(FILE *stream, const char *text, text_style style)
{
    char *escaped = escape_text(text, style);
    fputs(escaped, stream);
    free(escaped);
}

static struct {
    bool json;
    const char *columns;
    const char *column; /* The name of the next cell's. */
    bool is_first;
    const char *list_key; /* Of the list of facts that is open. */
} shown;

static void put_value(const char *text)
{
    fputs(shown.json ? "\"" : "", stdout);
    put_text(stdout, text, shown.json ? AS_JSON : AS_CELL);
    fputs(shown.json ? "\"" : "", stdout);
}

void table_begin(const char *columns, bool json)
{
    shown.json = json;
    shown.columns = shown.column = columns;
    shown.is_first = true;
    for (const char *at = columns; *at && !json; at++) {
        putchar(*at == ' ' ? '\t' : *at);
    }
    putchar(json ? '[' : '\n');
}

static void begin_cell(void)
{
    if (shown.json) {
        if (shown.column == shown.columns) {
            fputs(shown.is_first ? "\n{" : ",\n{", stdout);
        }
        printf("\"%.*s\": ", (int)strcspn(shown.column, " "), shown.column);
    }
    shown.is_first = false;
}

static void end_cell(void)
{
    const char *space = strchr(shown.column, ' ');
    shown.column = space ? space + 1 : shown.columns;
    if (shown.json) {
        fputs(space ? ", " : "}", stdout);
    } else {
        putchar(space ? '\t' : '\n');
    }
}

void cell_number(int64_t number)
{
    /* By hand: printf would take most of the time of a large table. */
    char digits[24];
    char *first = digits + sizeof digits;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do {
        *--first = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (number < 0) {
        *--first = '-';
    }
    begin_cell();
    fwrite(first, 1, (size_t)(digits + sizeof digits - first), stdout);
    end_cell();
}

void cell_text(const char *text)
{
    begin_cell();
    if (text[0] || shown.json) {
        put_value(text);
    }
    end_cell();
}

void cell_crc(uint32_t crc)
{
    char digits[9];
    snprintf(digits, sizeof digits, "%08" PRIx32, crc);
    cell_text(digits);
}

void table_end(void)
{
    fputs(shown.json ? "\n]\n" : "", stdout);
}

void facts_begin(bool json)
{
    shown.json = json;
    shown.is_first = true;
    shown.list_key = NULL;
    fputs(json ? "{" : "", stdout);
}

static void end_fact(void)
{
    fputs(shown.json && shown.list_key ? "\n  ]" : "", stdout);
    shown.list_key = NULL;
}

static void begin_fact(const char *key, bool is_list)
{
    end_fact();
    if (shown.json) {
        printf("%s\n  \"%s\": %s", shown.is_first ? "" : ",", key, is_list ? "[" : "");
    } else {
        printf("%s%s:%*s", shown.is_first ? "" : "\n", key,
               is_list ? 0 : MAX(14 - (int)strlen(key), 1), "");
    }
    shown.is_first = false;
    shown.list_key = is_list ? key : NULL;
}

PRINTF(1, 0) static void put_formatted(const char *format, va_list values)
{
    char *text = format_values(format, values);
    put_value(text);
    free(text);
}

void fact_text(const char *key, const char *format, ...)
{
    begin_fact(key, false);
    va_list values;
    va_start(values, format);
    put_formatted(format, values);
    va_end(values);
}

void fact_number(const char *key, int64_t number)
{
    begin_fact(key, false);
    printf("%" PRId64, number);
}

void fact_item(const char *key, const char *format, ...)
{
    if (!shown.list_key || strcmp(shown.list_key, key) != 0) {
        begin_fact(key, true);
    } else if (shown.json) {
        putchar(',');
    }
    fputs(shown.json ? "\n    " : "\n  ", stdout);
    va_list values;
    va_start(values, format);
    put_formatted(format, values);
    va_end(values);
}

void fact_table_begin(const char *key, const char *columns)
{
    if (shown.json) {
        begin_fact(key, false);
    } else {
        fputs("\n\n", stdout);
    }
    table_begin(columns, shown.json);
}

void fact_table_end(void)
{
    fputs(shown.json ? "\n  ]" : "", stdout);
    shown.is_first = false;
}

void facts_end(void)
{
    end_fact();
    fputs(shown.json ? "\n}\n" : "\n", stdout);
}
