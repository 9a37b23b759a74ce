/* Messages and progress on standard error, the exit status, and memory that cannot run out. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <ultimadata/ultimadata.h>

#include <stdarg.h>
#include <stdbool.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF(format_at, values_at) __attribute__((format(gnu_printf, format_at, values_at)))
#else
#define PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))
#endif

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* A zeroed library struct with its size set. */
#define SIZED(type) ((type){.struct_size = sizeof(type)})

enum {
    EXIT_DONE = 0,
    EXIT_BAD_DATA = 1,
    EXIT_BAD_USAGE = 2
};

/* Any thread may call these. */
PRINTF(1, 2) void note(const char *format, ...);
/* Each different one is shown once, and only so many. */
PRINTF(1, 2) void warn(const char *format, ...);
/* A message that also makes the exit status EXIT_BAD_DATA. */
PRINTF(1, 2) void complain(const char *format, ...);
PRINTF(1, 2) _Noreturn void refuse_usage(const char *format, ...);

/* Whether a call gave UD_OK. Complains of a failure. */
static inline bool ok(ud_status status)
{
    if (status < 0) {
        complain("%s", ud_error_message());
    }
    return status == UD_OK;
}

/* For the context: notes each different warning once. */
void note_warning(void *user, const char *message);

/* Warnings wait from one call to the other, and those that were also complaints are dropped. */
void hold_warnings(void);
void release_warnings(void);

int exit_status(void);

/* Shown on a terminal only. It is wiped once `done` reaches `total`. */
void show_progress(const char *activity, size_t done, size_t total);

/* These end the program if memory runs out. New memory is zeroed, except by resize(). */
void *allocate(size_t count, size_t size);
void *resize(void *memory, size_t count, size_t size);
PRINTF(1, 2) char *format_text(const char *format, ...);
PRINTF(1, 0) char *format_values(const char *format, va_list values);

/* Adds an element to a heap array, which doubles at each power of two. */
#define APPEND(array, count, item)                                                                 \
    do {                                                                                           \
        if (((count) & ((count)-1)) == 0) {                                                        \
            /* NOLINTNEXTLINE(bugprone-sizeof-expression) */                                       \
            (array) = resize(array, (count) ? 2 * (size_t)(count) : 1, sizeof *(array));           \
        }                                                                                          \
        (array)[count] = (item);                                                                   \
        (count)++;                                                                                 \
    } while (0)

#endif
