/* Arithmetic that gives the same result on every machine, and giving up. */
#ifndef SAMPLE_SUPPORT_H
#define SAMPLE_SUPPORT_H

#include <ultimadata/ultimadata.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MAX(low, MIN(value, high))

enum {
    TILE = 8,   /* Voxels along a tile, and up a lift. */
    CHUNK = 16, /* Tiles along an Ultima VII chunk, and along an Ultima VIII glob. */
    ONE = 256,  /* Fractions count in this. */
    NOISE_PERIOD = CHUNK * TILE
};

_Noreturn void fail(const char *what, const char *why);

/* Ends the program with the library's message unless all went well. */
void must(ud_status status);

/* Zeroed memory. */
void *allocate(int count, size_t size);

/* A number from 0 to `sides` - 1 that depends on the other arguments alone. */
int dice(int a, int b, int c, int sides);

/* Smooth hills from -128 to 127, `size` apart. They repeat with every chunk. */
int noise(int x, int y, int size);

int square_root(int value);

/* Of an angle in sixteenths of a turn, times ONE. */
int sine(int angle);
int cosine(int angle);

#endif
