/*
 * Both of the tests' tiny installs in memory, with the files of a fuzz input laid over them.
 *
 * Each file of the input is a path, a line feed and the content. A path with "-" in front removes a
 * file. STAGE_ESCAPE and a 16-bit count repeat the byte before, so that large sparse files are
 * short and mutations land where they matter. Two counts are special.
 */
#ifndef UD_FUZZ_STAGE_H
#define UD_FUZZ_STAGE_H

#include "fuzz.h"

enum {
    STAGE_ESCAPE = 0xD7,
    STAGE_LITERAL = 0,        /* The count for the escape byte itself. */
    STAGE_NEXT_FILE = 0xFFFF, /* The count that ends a file. */
    STAGE_MOST_FILES = 64
};

typedef struct staged_file {
    char path[64];
    slice content;
    uint8_t *owned;
} staged_file;

/* Of two files with one path, the later counts. */
typedef struct stage {
    staged_file files[STAGE_MOST_FILES];
    size_t count;
    size_t open_count;
} stage;

stage *stage_create(slice input);
/* Every handle must have been freed. */
void stage_free(stage *own);

/* Adds a copy of a file, in place of those that have its path in any letter case. */
void stage_put(stage *own, const char *path, const ud_file *file);
/* The same for each of a builder's changed files, in `folder` with `ending` after it. */
void stage_put_all(stage *own, const char *folder, const char *ending, const ud_archive *files);

ud_context *stage_context(stage *own, uint32_t kernels);
/* `path` is "u7" or "u8". NULL if the game does not open. `patch` may be NULL. */
ud_game *stage_game(stage *own, uint32_t kernels, const char *path, const char *patch);

#endif
