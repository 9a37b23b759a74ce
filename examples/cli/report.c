#include "report.h"

#include "platform.h"
#include "table.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WARNINGS = 200
};

/* The checksums of the first so many different messages. */
typedef struct mark_list {
    uint32_t marks[MAX_WARNINGS];
    size_t count;
} mark_list;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int status = EXIT_DONE;
static int progress_width;
static mark_list warned;
static mark_list complained;
static bool is_holding;
static char *held[MAX_WARNINGS];
static size_t held_count;

static bool has_mark(const mark_list *list, const char *message)
{
    const uint32_t mark = ud_crc32(0, message, strlen(message));
    size_t place = 0;
    while (place < list->count && list->marks[place] != mark) {
        place++;
    }
    return place < list->count;
}

/* False if it is there already, or there is no room. */
static bool add_mark(mark_list *list, const char *message)
{
    const bool is_new = list->count < MAX_WARNINGS && !has_mark(list, message);
    if (is_new) {
        list->marks[list->count++] = ud_crc32(0, message, strlen(message));
    }
    return is_new;
}

static void wipe_progress(void)
{
    if (progress_width) {
        fprintf(stderr, "\r%*s\r", progress_width, "");
        progress_width = 0;
    }
}

PRINTF(2, 0) static void say(int new_status, const char *format, va_list values)
{
    char *text = format_values(format, values);
    pthread_mutex_lock(&lock);
    wipe_progress();
    fputs("ultimadata: ", stderr);
    put_text(stderr, text, AS_MESSAGE);
    fputc('\n', stderr);
    status = MAX(status, new_status);
    if (new_status != EXIT_DONE) {
        add_mark(&complained, text);
    }
    pthread_mutex_unlock(&lock);
    free(text);
}

void note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say(EXIT_DONE, format, values);
    va_end(values);
}

void complain(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say(EXIT_BAD_DATA, format, values);
    va_end(values);
}

void refuse_usage(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say(EXIT_BAD_USAGE, format, values);
    va_end(values);
    exit(EXIT_BAD_USAGE);
}

void note_warning(void *user, const char *message)
{
    (void)user;
    pthread_mutex_lock(&lock);
    const bool is_new = add_mark(&warned, message);
    const char *shown = warned.count < MAX_WARNINGS ? message : "further warnings are left out";
    const bool is_due = is_new && !is_holding;
    if (is_new && is_holding) {
        held[held_count++] = format_text("%s", shown);
    }
    pthread_mutex_unlock(&lock);
    if (is_due) {
        note("warning: %s", shown);
    }
}

void hold_warnings(void)
{
    is_holding = true;
}

void release_warnings(void)
{
    for (size_t i = 0; i < held_count; i++) {
        if (!has_mark(&complained, held[i])) {
            note("warning: %s", held[i]);
        }
        free(held[i]);
    }
    held_count = 0;
    is_holding = false;
}

void warn(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = format_values(format, values);
    va_end(values);
    note_warning(NULL, message);
    free(message);
}

int exit_status(void)
{
    return status;
}

void show_progress(const char *activity, size_t done, size_t total)
{
    static size_t shown_percent = SIZE_MAX;
    const size_t percent = done >= total ? 100 : (size_t)(100.0 * (double)done / (double)total);
    pthread_mutex_lock(&lock);
    if (percent == 100) {
        wipe_progress();
    } else if (percent != shown_percent && errors_go_to_terminal()) {
        progress_width = fprintf(stderr, "\r%s: %2zu%%", activity, percent);
    }
    shown_percent = percent;
    pthread_mutex_unlock(&lock);
}

static void *insist_on(void *memory)
{
    if (!memory) {
        fputs("ultimadata: out of memory\n", stderr);
        exit(EXIT_BAD_DATA);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return insist_on(calloc(count ? count : 1, size ? size : 1));
}

void *resize(void *memory, size_t count, size_t size)
{
    return insist_on(count < SIZE_MAX / size ? realloc(memory, count * size + 1) : NULL);
}

char *format_values(const char *format, va_list values)
{
    va_list again;
    va_copy(again, values);
    /* Without the test, gcc takes its own sanitizer's check to mean that `format` can be NULL. */
    const int length = format ? vsnprintf(NULL, 0, format, again) : 0;
    va_end(again);
    const size_t size = (size_t)MAX(length, 0) + 1;
    char *text = allocate(size, 1);
    if (length > 0) {
        vsnprintf(text, size, format, values);
    }
    return text;
}

char *format_text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = format_values(format, values);
    va_end(values);
    return text;
}
