#include "options.h"

#include "platform.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_THREADS = 256
};

static const struct {
    const char *name;
    const char *value; /* NULL if it takes none. */
    const char *help;
} known[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"--output", "PATH", "where to write; also -o"},
    [OPTION_INTO] = {"--into", "FILE", "change just these parts of FILE; in place without -o"},
    [OPTION_FORMAT] = {"--format", "NAME", "the format, by a name given above"},
    [OPTION_JSON] = {"--json", NULL, "print JSON"},
    [OPTION_PATCH] = {"--patch", "DIR", "an Exult patch, a mod's folder or .cfg, or \"\" for none"},
    [OPTION_SAVE] = {"--save", "PATH", "a save or a GAMEDAT folder (default: a new game)"},
    [OPTION_LANGUAGE] = {"--language", "NAME", "Ultima VIII: english, french, german, ..."},
    [OPTION_GLOB] = {"--glob", "N", "Ultima VIII: one glob on its own, and no map"},
    [OPTION_CARRIED] = {"--carried", NULL, "list what the NPCs wear and carry"},
    [OPTION_AROUND_AVATAR] = {"--around-avatar", NULL,
                              "640 x 400 around the Avatar; --rect then counts from there"},
    [OPTION_ASPECT] = {"--aspect", NULL, "stretch 1.2 times in height, as a 4:3 screen did"},
    [OPTION_MAP] = {"--map", "N", "which map (default: the Avatar's)"},
    [OPTION_RECT] = {"--rect", "X,Y,W,H", "just this part, in the game's screen pixels"},
    [OPTION_BELOW] = {"--below", "Z", "leave out what stands at height Z or above"},
    [OPTION_NO_NPCS] = {"--no-npcs", NULL, "leave out the people"},
    [OPTION_HIDDEN] = {"--hidden", NULL, "show eggs, editor items and what is invisible"},
    [OPTION_TIME] = {"--time", "MS", "show animations and cycling colours at this moment"},
    [OPTION_DURATION] = {"--duration", "MS", "how long a map's animation lasts (default 2400)"},
    [OPTION_SHAPE] = {"--shape", "N", "which shape"},
    [OPTION_FRAMES] = {"--frames", "FROM,TO", "just these frames of it"},
    [OPTION_ACTION] = {"--action", "N", "Ultima VIII: 0 walks, 1 runs, 2 stands, ..."},
    [OPTION_DIRECTION] = {"--direction", "N", "0 to 7, clockwise from north (default: all)"},
    [OPTION_DELAY] = {"--delay", "MS", "the time for each frame (default: the game's, or 100)"},
    [OPTION_MAX_SIZE] = {"--max-size", "N", "the greatest side of a sheet (default 2048)"},
    [OPTION_PADDING] = {"--padding", "N", "pixels between frames (default 1; 4 with labels)"},
    [OPTION_LABELS] = {"--labels", NULL, "a contact sheet: every frame in order, numbered"},
    [OPTION_SCALE] = {"--scale", "N", "shrink N times, for an overview"},
    [OPTION_PALETTE] = {"--palette", "FILE", "palettes.flx, u8pal.pal, 768 raw bytes or a .gpl"},
    [OPTION_PALETTE_SLOT] = {"--palette-slot", "N", "which palette of several (default 0)"},
    [OPTION_RGBA] = {"--rgba", NULL, "true colour, not indices"},
    [OPTION_REFLECTED] = {"--reflected", NULL, "also Ultima VII's transposed frames, 32 and up"},
    [OPTION_EFFECTS] = {"--effects", NULL, "match colours to cycling and translucent indices too"},
    [OPTION_THREADS] = {"--threads", "N", "how many threads (default: one per core)"},
    [OPTION_KERNELS] = {"--kernels", "NAME", "draw with c, avx2, avx512 or neon (default: best)"},
};

static bool allows(const verb *chosen, size_t which)
{
    return (chosen->options | WITH(THREADS) | WITH(KERNELS)) >> which & 1;
}

static _Noreturn void print_help(const verb *chosen)
{
    printf("Usage: ultimadata %s %s [OPTION]...\n\n%s.\n%s\n\nOptions:\n", chosen->name,
           chosen->operands, chosen->summary, chosen->details);
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (allows(chosen, i)) {
            printf("  %s %-*s %s\n", known[i].name, 20 - (int)strlen(known[i].name),
                   known[i].value ? known[i].value : "", known[i].help);
        }
    }
    exit(EXIT_DONE);
}

/* Returns how many further arguments it took. */
static int parse_option(request *asked, const char *word, const char *next)
{
    const char *name = strcmp(word, "-o") == 0 ? known[OPTION_OUTPUT].name : word;
    const size_t length = strcspn(name, "=");
    size_t which = 0;
    while (which < OPTION_COUNT &&
           !(allows(asked->verb, which) && strlen(known[which].name) == length &&
             memcmp(known[which].name, name, length) == 0)) {
        which++;
    }
    if (which == OPTION_COUNT) {
        refuse_usage("%s has no option %s; see ultimadata %s --help", asked->verb->name, word,
                     asked->verb->name);
    }
    const char *attached = name[length] ? name + length + 1 : NULL;
    if (!known[which].value) {
        if (attached) {
            refuse_usage("%s takes no value", known[which].name);
        }
        asked->values[which] = "";
        return 0;
    }
    asked->values[which] = attached ? attached : next;
    if (!asked->values[which] || (!asked->values[which][0] && which != OPTION_PATCH)) {
        refuse_usage("%s needs a value: %s", known[which].name, known[which].value);
    }
    return !attached;
}

request parse_request(const verb *chosen, int argc, char **argv)
{
    request asked = {.verb = chosen};
    bool options_ended = false;
    for (int i = 0; i < argc; i++) {
        const char *word = argv[i];
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            if (asked.path) {
                refuse_usage("%s takes one path, and got both %s and %s", chosen->name, asked.path,
                             word);
            }
            asked.path = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help(chosen);
        } else {
            i += parse_option(&asked, word, i + 1 < argc ? argv[i + 1] : NULL);
        }
    }
    const bool has_output = has_option(&asked, OPTION_OUTPUT) || has_option(&asked, OPTION_INTO);
    if (!asked.path || ((chosen->options & WITH(OUTPUT)) && !has_output)) {
        refuse_usage("usage: ultimadata %s %s", chosen->name, chosen->operands);
    }
    thread_count(&asked);
    return asked;
}

/* The first of a set that was given, or OPTION_COUNT. */
static size_t first_given(const request *asked, uint64_t set)
{
    size_t which = 0;
    while (which < OPTION_COUNT && !((set >> which & 1) && asked->values[which])) {
        which++;
    }
    return which;
}

bool has_any_option(const request *asked, uint64_t set)
{
    return first_given(asked, set) < OPTION_COUNT;
}

void refuse_options(const request *asked, uint64_t set, const char *reason)
{
    const size_t which = first_given(asked, set);
    if (which < OPTION_COUNT) {
        refuse_usage("%s %s", known[which].name, reason);
    }
}

/* Gives where the number ends, or NULL if there is none in range. */
static const char *parse_number(const char *text, int64_t least, int64_t most, int64_t *number)
{
    char *end = NULL;
    errno = 0;
    *number = strtoll(text, &end, 10);
    return end == text || errno || *number < least || *number > most ? NULL : end;
}

int64_t number_option(const request *asked, option which, int64_t least, int64_t most,
                      int64_t otherwise)
{
    int64_t number = otherwise;
    const char *text = asked->values[which];
    const char *end = text ? parse_number(text, least, most, &number) : "";
    if (!end || *end) {
        refuse_usage("%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                     known[which].name, least, most, text);
    }
    return number;
}

bool numbers_option(const request *asked, option which, int32_t *numbers, size_t count)
{
    const char *text = asked->values[which];
    for (size_t i = 0; i < count && has_option(asked, which); i++) {
        int64_t number = 0;
        text = parse_number(text + (i > 0), -(1 << 24), 1 << 24, &number);
        if (!text || *text != (i + 1 < count ? ',' : '\0')) {
            refuse_usage("%s takes %s, not \"%s\"", known[which].name, known[which].value,
                         asked->values[which]);
        }
        numbers[i] = (int32_t)number;
    }
    return has_option(asked, which);
}

unsigned thread_count(const request *asked)
{
    return (unsigned)number_option(asked, OPTION_THREADS, 1, MAX_THREADS,
                                   MIN(core_count(), MAX_THREADS));
}
