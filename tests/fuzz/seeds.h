/* Sound inputs for the targets to start from, made by the builders and the tests' own packers. */
#ifndef UD_FUZZ_SEEDS_H
#define UD_FUZZ_SEEDS_H

#include "blob.h"
#include "fuzz.h"

/* Whoever wants seeds defines this. The input is `lead`, in the notation of blobs, and `content`.
 */
void add_seed(const char *target, const char *lead, blob content);

void add_file_seeds(void);
void add_game_seeds(void);

#endif
