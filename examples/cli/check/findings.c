#include "findings.h"

#include "../paths.h"
#include "../table.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEPT = 1 << 16, /* Of each severity. Further ones are only counted. */
    BUCKETS = 1 << 16
};

static const char digits[] = "0123456789";

typedef struct finding {
    severity weight;
    char *file;
    char *place;
    char *cause;
    char *pattern; /* The cause without its numbers. Repeats have the same. */
    size_t order;
    size_t earlier; /* In its bucket, counted from 1. */
} finding;

static struct {
    finding *items;
    size_t count;
    size_t totals[REMARK + 1];
    size_t buckets[BUCKETS];
    name_list paths;
    int64_t tallies[TALLY_COUNT];
    bool is_muted;
    bool is_excused;
} found;

/* Where the digits that end a text begin. */
static const char *final_number(const char *text)
{
    const char *at = text + strlen(text);
    while (at > text && strchr(digits, at[-1])) {
        at--;
    }
    return at;
}

static bool is_numbered(const char *place)
{
    const char *number = final_number(place);
    return *number && number > place && number[-1] == ' ';
}

static char *without_numbers(const char *cause)
{
    char *pattern = allocate(strlen(cause) + 1, 1);
    for (char *out = pattern; *cause; out++) {
        const bool is_number = strchr(digits, *cause) != NULL;
        *out = (char)(is_number ? '#' : *cause);
        cause += is_number ? strspn(cause, "0123456789abcdefx") : 1;
    }
    return pattern;
}

static uint32_t hash_text(uint32_t hash, const char *text)
{
    return ud_crc32(hash, text, strlen(text));
}

static void set_cause(finding *item, severity weight, const char *cause)
{
    free(item->cause);
    free(item->pattern);
    item->weight = weight;
    item->cause = format_text("%s", cause);
    item->pattern = without_numbers(cause);
    found.totals[weight]++;
}

/* Damage is often met twice: in its file, and again by the map or save that needs it. */
void add_finding(severity weight, const char *file, const char *place, const char *cause)
{
    weight = found.is_excused ? REMARK : weight;
    const bool by_place = is_numbered(place);
    const uint32_t hash = hash_text(hash_text(hash_text(0, file), place), by_place ? "" : cause);
    size_t *bucket = &found.buckets[hash % BUCKETS];
    for (size_t at = *bucket; at; at = found.items[at - 1].earlier) {
        finding *known = &found.items[at - 1];
        if (strcmp(known->place, place) == 0 && strcmp(known->file, file) == 0 &&
            (by_place || strcmp(known->cause, cause) == 0)) {
            if (weight == FAULT && known->weight == REMARK) {
                found.totals[REMARK]--;
                set_cause(known, FAULT, cause);
            }
            return;
        }
    }
    if (found.totals[weight] >= MOST_KEPT) {
        found.totals[weight]++;
        return;
    }
    finding item = {.file = format_text("%s", file),
                    .place = format_text("%s", place),
                    .order = found.count,
                    .earlier = *bucket};
    set_cause(&item, weight, cause);
    APPEND(found.items, found.count, item);
    *bucket = found.count;
}

void know_path(const char *path)
{
    APPEND(found.paths.names, found.paths.count, format_text("%s", path));
}

static char *end_of_file_name(char *message)
{
    size_t known = 0;
    for (size_t i = 0; i < found.paths.count; i++) {
        const size_t length = strlen(found.paths.names[i]);
        known = strncmp(message, found.paths.names[i], length) == 0 ? MAX(known, length) : known;
    }
    return strstr(message + known, ": ");
}

/* A place is made of names such as "npc.dat" and pairs such as "record 3"; a cause is prose. */
static char *end_of_place(char *start)
{
    char *end = start;
    for (char *at = start;; at += 2) {
        at += strcspn(at, " ,:");
        at += at[0] == ' ' && strspn(at + 1, digits) ? 1 + strspn(at + 1, digits) : 0;
        if ((at[0] != ':' && at[0] != ',') || at[1] != ' ') {
            return end;
        }
        end = at[0] == ':' ? at : end;
    }
}

void find(severity weight, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = format_values(format, values);
    va_end(values);
    char *file_end = end_of_file_name(message);
    char *place = file_end ? file_end + 2 : message;
    char *place_end = file_end ? end_of_place(place) : place;
    if (file_end) {
        *file_end = '\0';
    }
    if (place_end > place) {
        *place_end = '\0';
        add_finding(weight, message, place, place_end + 2);
    } else {
        add_finding(weight, file_end ? message : "", "", place);
    }
    free(message);
}

bool passes(ud_status status)
{
    if (status < 0) {
        find(FAULT, "%s", ud_error_message());
    }
    return status == UD_OK;
}

bool is_present(ud_status status)
{
    return status != UD_ERROR_NOT_FOUND && passes(status);
}

void remark_on_warning(void *user, const char *message)
{
    (void)user;
    if (!found.is_muted) {
        find(REMARK, "%s", message);
    }
}

void mute_warnings(bool is_muted)
{
    found.is_muted = is_muted;
}

void excuse_faults(bool is_excused)
{
    found.is_excused = is_excused;
}

void count_one(tally which)
{
    found.tallies[which]++;
}

static int compare_groups(const finding *a, const finding *b)
{
    const int by_file = strcmp(a->file, b->file);
    return a->weight != b->weight ? (int)a->weight - (int)b->weight
           : by_file              ? by_file
                                  : strcmp(a->pattern, b->pattern);
}

/* Places that differ only in their last number come in the order of that number. */
static int compare_places(const char *a, const char *b)
{
    const size_t stem = (size_t)(final_number(a) - a);
    const size_t other_stem = (size_t)(final_number(b) - b);
    for (size_t i = 0; i < MIN(stem, other_stem); i++) {
        if (a[i] != b[i]) {
            return (unsigned char)a[i] - (unsigned char)b[i];
        }
    }
    if (stem != other_stem) {
        return stem < other_stem ? -1 : 1;
    }
    return strlen(a) == strlen(b) ? strcmp(a, b) : strlen(a) < strlen(b) ? -1 : 1;
}

static int compare_findings(const void *first, const void *second)
{
    const finding *a = first;
    const finding *b = second;
    int order = compare_groups(a, b);
    order = order ? order : compare_places(a->place, b->place);
    return order ? order : (a->order > b->order) - (a->order < b->order);
}

static bool follows(const char *place, const char *before)
{
    const size_t stem = (size_t)(final_number(before) - before);
    return is_numbered(before) && strncmp(place, before, stem) == 0 &&
           final_number(place) == place + stem &&
           strtoull(place + stem, NULL, 10) == strtoull(before + stem, NULL, 10) + 1;
}

/* Such as "record 4-9; record 12". Where the place says nothing new, the cause stands for it. */
static char *list_repeats(const finding *group, size_t count)
{
    size_t room = 1;
    for (size_t i = 1; i < count; i++) {
        room += strlen(group[i].place) + strlen(group[i].cause) + 2;
    }
    char *list = allocate(room, 1);
    size_t length = 0;
    for (size_t first = 1, last = 1; first < count; first = ++last) {
        while (last + 1 < count && follows(group[last + 1].place, group[last].place)) {
            last++;
        }
        const bool is_new = strcmp(group[first].place, group[first - 1].place) != 0;
        length += (size_t)snprintf(list + length, room - length, "%s%s%s%s", length ? "; " : "",
                                   is_new ? group[first].place : group[first].cause,
                                   last > first ? "-" : "",
                                   last > first ? final_number(group[last].place) : "");
    }
    return list;
}

static void show_group(const finding *group, size_t count)
{
    char *repeats = list_repeats(group, count);
    cell_text(group->weight == FAULT ? "fault" : "remark");
    cell_text(group->file);
    cell_text(group->place);
    cell_text(group->cause);
    cell_number((int64_t)count);
    cell_text(repeats);
    free(repeats);
}

static void forget_findings(void)
{
    for (size_t i = 0; i < found.count; i++) {
        free(found.items[i].file);
        free(found.items[i].place);
        free(found.items[i].cause);
        free(found.items[i].pattern);
    }
    free(found.items);
    free_names(&found.paths);
    memset(&found, 0, sizeof found);
}

size_t show_findings(void)
{
    static const char *const names[TALLY_COUNT] = {"files", "entries", "frames", "saves",
                                                   "npcs",  "maps",    "objects"};
    if (found.count) {
        qsort(found.items, found.count, sizeof *found.items, compare_findings);
    }
    fact_table_begin("findings", "kind file place message count also");
    for (size_t first = 0, end = 0; first < found.count; first = end) {
        while (end < found.count && compare_groups(&found.items[first], &found.items[end]) == 0) {
            end++;
        }
        show_group(&found.items[first], end - first);
    }
    fact_table_end();
    for (size_t i = 0; i < TALLY_COUNT; i++) {
        fact_number(names[i], found.tallies[i]);
    }
    const size_t faults = found.totals[FAULT];
    if (faults + found.totals[REMARK] > found.count) {
        fact_number("not_shown", (int64_t)(faults + found.totals[REMARK] - found.count));
    }
    fact_number("remarks", (int64_t)found.totals[REMARK]);
    fact_number("faults", (int64_t)faults);
    forget_findings();
    return faults;
}
