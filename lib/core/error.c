#include "core/error.h"

#include "core/text.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_PATH = 4096,
    KEPT_HEAD = 256
};

static _Thread_local char message[UD_MESSAGE_SIZE];

/* The cause comes last, so a message that is too long loses its middle. */
static void shorten(char *line, const char *text)
{
    const size_t size = strlen(text) + 1;
    if (size <= UD_MESSAGE_SIZE) {
        memcpy(line, text, size);
        return;
    }
    const size_t head = (size_t)snprintf(line, UD_MESSAGE_SIZE, "%.*s...", KEPT_HEAD, text);
    const size_t tail = UD_MESSAGE_SIZE - head;
    memcpy(line + head, text + size - tail, tail);
}

void ud_format_message(char *line, const char *format, va_list values)
{
    char text[LONGEST_PATH + UD_MESSAGE_SIZE];
    shorten(line, vsnprintf(text, sizeof text, format, values) < 0 ? "" : text);
    /* Names come from files, and messages end up on terminals. */
    const char *end = line + strlen(line);
    for (char *at = line; at < end;) {
        const char *next = at;
        const uint32_t letter = ud_utf8_next(&next, end);
        const size_t length = (size_t)(next - at);
        if (letter == UD_NONE || letter < 0x20 || (letter >= 0x7F && letter < 0xA0)) {
            memset(at, '?', length);
        }
        at += length;
    }
}

void ud_error_set(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    ud_format_message(message, format, values);
    va_end(values);
}

void ud_error_prepend(const char *format, ...)
{
    char place[UD_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    ud_format_message(place, format, values);
    va_end(values);
    ud_error_set("%s: %s", place, message);
}

void ud_error_name_file(const char *name)
{
    if (strncmp(message, name, strlen(name)) != 0 || message[strlen(name)] != ':') {
        ud_error_prepend("%s", name);
    }
}

const char *ud_error_message(void)
{
    return message;
}

const char *ud_status_name(ud_status status)
{
    static const char *const names[] = {
        "end of the sequence",
        "success",
        "bad argument",
        "out of memory",
        "input/output error",
        "not found",
        "wrong format",
        "damaged data",
        "not supported",
        "over a limit",
        "does not fit the format",
    };
    return status <= UD_END && status >= UD_ERROR_RANGE ? names[UD_END - status] : "unknown status";
}

const char *ud_version(void)
{
    return UD_VERSION;
}
