/* A folder on disk for one test, which is removed when the test's program exits. */
#ifndef UD_TEST_SCRATCH_H
#define UD_TEST_SCRATCH_H

#include "blob.h"

/* Makes a new, empty folder. The functions below take names within the latest one. */
const char *scratch_begin(void);
const char *scratch_path(const char *name);
const char *scratch_folder(const char *name);
const char *scratch_write(const char *name, blob bytes);
blob scratch_read(const char *name);

/* How many names the folder itself holds, hidden ones included. */
size_t scratch_count(void);

#endif
