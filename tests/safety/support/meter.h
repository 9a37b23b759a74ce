/* A context that counts bytes as well as calls. There is one meter for the whole program. */
#ifndef UD_SAFETY_METER_H
#define UD_SAFETY_METER_H

#include "disk.h"

typedef struct meter {
    size_t held; /* Bytes allocated and not yet given back. */
    size_t peak;
    uint64_t allocated;
    uint64_t read;
    bool spoils; /* Overwrite what is given back, so that a later use shows without ASan. */
} meter;

extern meter metered;

/* As disk_context(). It sets the meter to zero. */
ud_context *metered_context(disk *own);

#endif
