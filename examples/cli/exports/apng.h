/* Writes animated PNG files that loop for ever. */
#ifndef CLI_APNG_H
#define CLI_APNG_H

#include "../options.h"

/* `count` out of `per_second` of a second. */
typedef struct delay {
    uint16_t count;
    uint16_t per_second;
} delay;

typedef struct film {
    int32_t width;
    int32_t height;
    const ud_palette *palette;
    bool is_sprite; /* It is transparent, and has a hot spot. */
    int32_t hot_x;
    int32_t hot_y;
    size_t frame_count;
    delay frame_time;
    void *state;
    /* Sets every pixel of a frame. Runs on any thread; `worker` is below MOST_FILM_THREADS. */
    bool (*paint)(void *state, unsigned worker, size_t frame, const ud_surface *surface);
} film;

enum {
    MOST_FILM_THREADS = 6
};

/* Writes to -o, in true colour with --rgba. Complains of a failure. */
bool write_film(const request *asked, const film *shown);

#endif
