/* GIMP's .gpl palettes: a heading, and then "red green blue name" for each colour. */
#include "graphics/palette.h"

#include "core/text.h"

#include <stdio.h>

static const char heading[] = "GIMP Palette";

/* Editors and web pages leave no-break spaces behind, as C2 A0 or a bare A0. */
static const char *skip_blanks(const char *at, const char *end)
{
    while (at < end && strchr(" \t\xC2\xA0", *at) && *at) {
        at++;
    }
    return at;
}

static bool parse_colour(const char *at, const char *end, uint8_t *colour)
{
    for (int c = 0; c < 3; c++) {
        const char *digits = at = skip_blanks(at, end);
        uint32_t value = 0;
        for (; at < end && *at >= '0' && *at <= '9' && value <= 255; at++) {
            value = value * 10 + (uint32_t)(*at - '0');
        }
        if (at == digits || value > 255 || (at < end && skip_blanks(at, end) == at)) {
            return false;
        }
        colour[c] = (uint8_t)value;
    }
    return true;
}

/* Such as "Name: Day" or "Columns: 16". */
static bool is_setting(const char *at, const char *end)
{
    return ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z') && memchr(at, ':', (size_t)(end - at));
}

static ud_status parse_lines(const char *text, const char *end, uint8_t *colours)
{
    bool has_heading = false;
    size_t count = 0;
    const char *line = NULL;
    size_t length = 0;
    memset(colours, 0, UD_PALETTE_BYTES);
    for (size_t number = 1; ud_next_line(&text, end, &line, &length); number++) {
        const char *line_end = line + length;
        line = skip_blanks(line, line_end);
        if (line == line_end || *line == '\x1A') {
            continue;
        }
        if (!has_heading) {
            has_heading = (size_t)(line_end - line) >= sizeof heading - 1 &&
                          memcmp(line, heading, sizeof heading - 1) == 0;
            if (!has_heading) {
                break;
            }
        } else if (*line != '#' && !is_setting(line, line_end)) {
            if (count == 256) {
                return UD_FAIL(UD_ERROR_UNSUPPORTED, "line %zu: a palette has 256 colours at most",
                               number);
            }
            if (!parse_colour(line, line_end, colours + 3 * count++)) {
                return UD_FAIL(UD_ERROR_DAMAGED,
                               "line %zu: \"%.*s\" is not three numbers from 0 to 255", number,
                               (int)UD_MIN(line_end - line, 40), line);
            }
        }
    }
    if (!has_heading) {
        return UD_ERROR_FORMAT;
    }
    return count ? UD_OK : UD_FAIL(UD_ERROR_DAMAGED, "the GIMP palette has no colours");
}

ud_status ud_parse_gimp_palette(const ud_file *loaded, uint8_t *colours)
{
    ud_writer text = {.context = loaded->handle.context};
    ud_write_text_file(&text, loaded->data, loaded->size);
    const char *start = (const char *)text.data;
    const ud_status status =
        text.status == UD_OK ? parse_lines(start, start + text.size, colours) : text.status;
    ud_writer_clear(&text);
    return status;
}

void ud_write_gimp_palette(ud_writer *out, const uint8_t *colours)
{
    static const char settings[] = "\nName: Ultima\nColumns: 16\n#\n";
    ud_write_bytes(out, heading, sizeof heading - 1);
    ud_write_bytes(out, settings, sizeof settings - 1);
    for (int index = 0; index < 256; index++, colours += 3) {
        char line[32];
        const int length = snprintf(line, sizeof line, "%3d %3d %3d\tIndex %d\n", colours[0],
                                    colours[1], colours[2], index);
        ud_write_bytes(out, line, (size_t)length);
    }
}
