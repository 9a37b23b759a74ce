/* What the benchmarks share. */
#ifndef UD_BENCH_H
#define UD_BENCH_H

#include <ultimadata/ultimadata.h>

#include <stdbool.h>

/* Ends the program unless the status is UD_OK. */
void must(ud_status status);

/* Zeroed. Ends the program if memory runs out. */
void *must_allocate(size_t count, size_t size);

/* Seconds that the fastest of several calls took. The others had more of the machine's noise. */
double fastest_time(void (*work)(void *state), void *state);

/* The time to copy so many bytes, in blocks of the size that the work being compared writes. */
double copying_time(size_t total, size_t block);

/* NULL if this machine does not run that kernel set. */
ud_context *context_with_kernels(uint32_t kernels);

/*
 * The baseline: frames decoded from their stored bytes one pixel at a time, with a test of the clip
 * for each. It trusts its input, so it is given only frames that the library has checked.
 */
typedef struct plain_art {
    bool is_u8;
    uint32_t count;
    uint8_t **records; /* NULL where empty. */
    uint32_t colours[256];
} plain_art;

/* False if the game's shapes are compressed or patched, which the baseline does not read. */
bool plain_art_load(const ud_game *game, plain_art *art);
void plain_art_free(plain_art *art);
void plain_draw(const plain_art *art, uint32_t shape, uint32_t frame, bool is_tile,
                const ud_surface *surface, int32_t x, int32_t y);

void bench_frames(const char *game_path);
void bench_world(const char *game_path, uint32_t map_number);
void bench_growth(const char *game_path, uint32_t map_number);
void bench_ordering(const char *game_path, uint32_t map_number);

#endif
