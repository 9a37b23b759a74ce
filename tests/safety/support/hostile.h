/* Inputs that are made to exhaust a reader, and what must come of each. */
#ifndef UD_SAFETY_HOSTILE_H
#define UD_SAFETY_HOSTILE_H

#include "disk.h"
#include "tour.h"

typedef struct hostile {
    const char *name;
    disk *(*make)(void);
    route way;
    ud_status status; /* Of the first failure; UD_OK for what is handled and not refused. */
    const char *words;
} hostile;

#define NAMED(make) #make, make

/* Both end with one that has no name. */
extern const hostile hostile_files[];
extern const hostile hostile_games[];

#endif
