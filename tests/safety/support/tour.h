/*
 * A tour reads all that a file or a game has, through the public interface, and sums up what it
 * saw. It goes on after failures, as a careless engine would. Many threads may tour the same sites.
 */
#ifndef UD_SAFETY_TOUR_H
#define UD_SAFETY_TOUR_H

#include "support.h"

/* Where the legs that write put their work. */
#define TOUR_OUTPUT "out"

enum {
    /* The path is a file. */
    ENTRIES = 1 << 0,
    FRAMES = 1 << 1,
    PICTURE = 1 << 2,
    COLOURS = 1 << 3,
    WRITE_ARCHIVE = 1 << 4,
    WRITE_SHAPE = 1 << 5,
    WRITE_PICTURE = 1 << 6,
    FILE_LEGS = (1 << 7) - 1,
    /* The path is an install. */
    ART = 1 << 7,
    TABLES = 1 << 8,
    PEOPLE = 1 << 9,
    MAPS = 1 << 10,
    OBJECTS = 1 << 11,
    VIEW = 1 << 12,
    WRITE_SAVE = 1 << 13,
    WRITE_TABLE = 1 << 14,
    WHOLE_GAME = ART | TABLES | PEOPLE | MAPS | OBJECTS | VIEW
};

typedef struct route {
    uint32_t legs;
    const char *path;
    const char *save;  /* NULL for the new game. */
    const char *patch; /* May be NULL. */
} route;

/* The handles that a route's legs start from. One that is not needed or did not open is NULL. */
typedef struct sites {
    ud_file *file;
    ud_archive *archive;
    ud_shape_set *shapes;
    ud_game *game;
    ud_save *save;
    ud_map *map;
} sites;

/* Begin with zeros and a context. What is merely not found is no failure. */
typedef struct tour {
    const ud_context *context;
    uint64_t digest;
    size_t sights;      /* Calls that succeeded. */
    uint32_t statuses;  /* A STATUS_BIT for each kind of failure. */
    ud_status failure;  /* The first. */
    char message[1024]; /* The first failure's. */
} tour;

#define STATUS_BIT(status) (1U << -(status))

sites tour_open(tour *trip, route way);
void tour_walk(tour *trip, route way, const sites *open);
void tour_close(const sites *open);
/* All three. */
tour tour_of(const ud_context *context, route way);

/* Fails the test unless the first failure is this one. With UD_OK, unless there was none. */
void expect_outcome(const tour *trip, ud_status status, const char *words, const char *about);

/* The rest is for the legs. */

#define EMPTY(type) ((type){.struct_size = sizeof(type)})

/* Notes a status, and tells whether it is UD_OK. */
bool went(tour *trip, ud_status status);
/* For the `_next` of an iterator: notes a status, and tells whether it is not UD_END. */
bool goes_on(tour *trip, ud_status status);
void see(tour *trip, uint64_t value);
void see_bytes(tour *trip, const void *data, size_t size);
void see_text(tour *trip, const char *text);
/* Makes a call that fills in `result`, which has no pointers, and notes both. */
#define SEE_RESULT(trip, call, result)                                                             \
    (went(trip, call) ? see_bytes(trip, &(result), sizeof(result)) : (void)0)

/* Commits even after a failure, which must then not take effect; and frees. */
void finish_output(tour *trip, ud_status written, ud_output *output);

void tour_entries(tour *trip, const ud_archive *archive);
void tour_frame(tour *trip, const ud_frame *frame);
void tour_frames(tour *trip, const ud_shape_set *shapes);
void tour_file(tour *trip, uint32_t legs, const sites *open);
void tour_game(tour *trip, uint32_t legs, const sites *open);

#endif
