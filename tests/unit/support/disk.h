/* A file system in memory, behind a context's callbacks. Any number of threads may read it. */
#ifndef UD_TEST_DISK_H
#define UD_TEST_DISK_H

#include "blob.h"

#include <stdatomic.h>

/* Counts the calls of one callback. */
typedef struct tally {
    atomic_size_t count;
    size_t failing; /* The call that fails, counting from 1; or 0. */
} tally;

/* Paths are exact, in letter case too. A folder exists while something is in it; "." is the top. */
typedef struct disk {
    struct disk_file *files;
    tally allocations;
    tally listings;
    tally reads;
    tally writes;
    atomic_size_t held; /* Blocks of memory and open files that have not been given back. */
    blob opened;        /* "path; " for each file opened for reading. */
    blob warnings;      /* A line for each. */
    atomic_flag lock;
} disk;

/* Like a blob, it lasts until the test ends. */
disk *disk_create(void);

/* A context that uses the disk for files, memory and warnings; or its options, to add to. */
ud_context *disk_context(disk *own);
ud_context_options disk_options(disk *own);

/* Adds or replaces a file. Whoever has it open keeps the old bytes. */
void disk_put(disk *own, const char *path, blob bytes);
bool disk_has(const disk *own, const char *path);
blob disk_get(const disk *own, const char *path);

/* These take a file, or a folder with all that is in it. */
void disk_remove(disk *own, const char *path);
void disk_move(disk *own, const char *from, const char *to);

/* These give what has been noted since they were last called. */
const char *disk_take_opened(disk *own);
const char *disk_take_warnings(disk *own);

/*
 * Runs `work` again and again, failing the first call that `calls` counts, then the second, and so
 * on until it gets through. Each failure must come back as `wanted`, with nothing left held.
 */
void disk_fail_each(disk *own, tally *calls, ud_status wanted,
                    ud_status (*work)(const ud_context *context));

#endif
