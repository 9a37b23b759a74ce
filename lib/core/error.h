/* Failures: the per-thread message, and the macros that return statuses. */
#ifndef UD_CORE_ERROR_H
#define UD_CORE_ERROR_H

#include <ultimadata/status.h>

#include <stdarg.h>
#include <stdbool.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define UD_PRINTF(format_at, values_at) __attribute__((format(gnu_printf, format_at, values_at)))
#else
#define UD_PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))
#endif

enum {
    UD_MESSAGE_SIZE = 1024
};

/* Formats one line of printable UTF-8, whatever bytes the values hold. One may be `line`. */
UD_PRINTF(2, 0) void ud_format_message(char *line, const char *format, va_list values);
UD_PRINTF(1, 2) void ud_error_set(const char *format, ...);
UD_PRINTF(1, 2) void ud_error_prepend(const char *format, ...);

/* Makes the message begin with a file's name, unless it does already. */
void ud_error_name_file(const char *name);

/* Passes on any status, naming the file if it is a failure. */
static inline ud_status ud_error_within(ud_status status, const char *name)
{
    if (status < 0) {
        ud_error_name_file(name);
    }
    return status;
}

/* Sets the message, and is `status`. A macro, so that analysers see which status that is. */
#define UD_FAIL(status, ...) (ud_error_set(__VA_ARGS__), (ud_status)(status))

/* Puts "place: " before the message of a failure passed up from below, and is `status`. */
#define UD_FAIL_AT(status, ...) (ud_error_prepend(__VA_ARGS__), (ud_status)(status))

#define UD_TRY(call)                                                                               \
    do {                                                                                           \
        const ud_status tried_status = (call);                                                     \
        if (tried_status != UD_OK) {                                                               \
            return tried_status;                                                                   \
        }                                                                                          \
    } while (0)

/* Checks what a public function was passed. */
#define UD_REQUIRE(condition)                                                                      \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            return UD_FAIL(UD_ERROR_ARGUMENT, "%s: expected %s", __func__, #condition);            \
        }                                                                                          \
    } while (0)

/* Comes first in a function that gives a handle, so that every failure leaves it NULL. */
#define UD_REQUIRE_RESULT(result)                                                                  \
    do {                                                                                           \
        UD_REQUIRE(result);                                                                        \
        *(result) = NULL;                                                                          \
    } while (0)

/* Whether a failure lies with the machine and not the data, so that a retry could succeed. */
static inline bool ud_is_transient(ud_status status)
{
    return status == UD_ERROR_MEMORY || status == UD_ERROR_IO;
}

/* For what may be missing: ::UD_OK in place of ::UD_ERROR_NOT_FOUND. */
static inline ud_status ud_optional(ud_status status)
{
    return status == UD_ERROR_NOT_FOUND ? UD_OK : status;
}

#endif
