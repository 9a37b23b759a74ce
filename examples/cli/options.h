/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "report.h"

typedef enum option {
    OPTION_OUTPUT,
    OPTION_INTO,
    OPTION_FORMAT,
    OPTION_JSON,
    OPTION_PATCH,
    OPTION_SAVE,
    OPTION_LANGUAGE,
    OPTION_MAP,
    OPTION_GLOB,
    OPTION_CARRIED,
    OPTION_RECT,
    OPTION_AROUND_AVATAR,
    OPTION_BELOW,
    OPTION_NO_NPCS,
    OPTION_HIDDEN,
    OPTION_TIME,
    OPTION_DURATION,
    OPTION_SHAPE,
    OPTION_FRAMES,
    OPTION_ACTION,
    OPTION_DIRECTION,
    OPTION_DELAY,
    OPTION_MAX_SIZE,
    OPTION_PADDING,
    OPTION_LABELS,
    OPTION_SCALE,
    OPTION_ASPECT,
    OPTION_PALETTE,
    OPTION_PALETTE_SLOT,
    OPTION_RGBA,
    OPTION_REFLECTED,
    OPTION_EFFECTS,
    OPTION_THREADS,
    OPTION_KERNELS,
    OPTION_COUNT
} option;

/* A set of options. */
#define WITH(name) (UINT64_C(1) << OPTION_##name)

/* Those of every verb that takes GAME, and of those that also draw a map. */
#define GAME_OPTIONS (WITH(PATCH) | WITH(SAVE) | WITH(LANGUAGE))
#define VIEW_OPTIONS                                                                               \
    (GAME_OPTIONS | WITH(MAP) | WITH(GLOB) | WITH(AROUND_AVATAR) | WITH(RECT) | WITH(BELOW) |      \
     WITH(NO_NPCS) | WITH(HIDDEN) | WITH(PALETTE) | WITH(PALETTE_SLOT))

typedef struct request request;

typedef struct verb {
    const char *name;
    const char *operands;
    const char *summary;
    const char *details;
    uint64_t options; /* OPTION_OUTPUT is required where it is allowed, but for OPTION_INTO. */
    void (*run)(const request *asked);
} verb;

struct request {
    const verb *verb;
    const char *path;
    const char *values[OPTION_COUNT]; /* NULL if not given; "" for one that takes no value. */
    ud_context *context;
};

/* Ends the program on bad usage, or after printing help. */
request parse_request(const verb *chosen, int argc, char **argv);

static inline bool has_option(const request *asked, option which)
{
    return asked->values[which] != NULL;
}

bool has_any_option(const request *asked, uint64_t set);
/* Ends the program if one of a set was given. `reason` follows its name in the message. */
void refuse_options(const request *asked, uint64_t set, const char *reason);

/* These end the program if the value is not what they say. */
int64_t number_option(const request *asked, option which, int64_t least, int64_t most,
                      int64_t otherwise);
/* `count` numbers with commas between them. False if the option was not given. */
bool numbers_option(const request *asked, option which, int32_t *numbers, size_t count);
unsigned thread_count(const request *asked);

#endif
