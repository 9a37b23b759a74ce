/*
 * The run index: where each run of a frame lands, and where its pixels are in the stored bytes.
 *
 * A decoder checks a frame once and leaves this index. Drawing then copies straight from the stored
 * bytes with no checks, and with no branch that depends on them, whichever game they came from.
 */
#ifndef UD_RLE_RUNS_H
#define UD_RLE_RUNS_H

#include "rle/rect.h"

enum {
    UD_RUN_MAX = 32,           /* Longer runs are split, so that each is one vector move. */
    UD_RUN_FILL = 32,          /* In `source`: the offset is into ud_fills. */
    UD_RUN_OFFSET_SHIFT = 6,   /* In `source`. The low 5 bits are the length − 1. */
    UD_RUN_DATA_MAX = 1 << 26, /* So many stored bytes can be reached. */
    UD_UNPAINTED = 255
};

typedef struct ud_run {
    int16_t x;
    int16_t y;
    uint32_t source;
} ud_run;

/* UD_RUN_MAX copies of each index in turn, which makes a fill one more copy. */
extern const uint8_t ud_fills[256 * UD_RUN_MAX];

static inline uint32_t ud_run_length(ud_run run)
{
    return (run.source & (UD_RUN_MAX - 1)) + 1;
}

static inline const uint8_t *ud_run_pixels(ud_run run, const uint8_t *data)
{
    const uint8_t *const bases[2] = {data, ud_fills};
    return bases[run.source / UD_RUN_FILL & 1] + (run.source >> UD_RUN_OFFSET_SHIFT);
}

typedef struct ud_runs {
    ud_run *items;
    size_t count;
    const uint8_t *data;
    size_t loose_count; /* So many of the first runs have UD_RUN_MAX bytes that can be read. */
    int32_t origin_x;   /* Added to a run's place, these give it from the hot spot. */
    int32_t origin_y;
    ud_rect box;    /* What the frame says it covers, from the hot spot. */
    ud_rect bounds; /* What the runs cover. */
    size_t painted;
    bool paints_255;
} ud_runs;

/* Collects runs. Past `capacity` it only counts, so that the caller can make room and go again. */
typedef struct ud_run_sink {
    ud_runs runs;
    size_t capacity;
    size_t data_size;
    size_t work;       /* Stored bytes walked. */
    int64_t cursor;    /* Where the last span ended, counting along the rows. */
    bool has_byte_255; /* Among the runs' pixels or their headers. */
    bool tangled;      /* Spans overlap or are out of order. Drawing needs them not to. */
} ud_run_sink;

/* `data` has `size` bytes. Any past UD_RUN_DATA_MAX are left out of `data_size`. */
ud_run_sink ud_run_sink_begin(ud_run *items, size_t capacity, const uint8_t *data, size_t size);

/* Settles the rest of `runs`. All must have fitted; none has bytes from `reached` on. */
void ud_run_sink_end(ud_run_sink *sink, size_t reached);

/* Adds `length` pixels: a copy of those at `offset`, or with `fill` the one there repeated. */
static inline void ud_sink_run(ud_run_sink *sink, int32_t x, int32_t y, uint32_t length,
                               size_t offset, bool fill)
{
    uint32_t source =
        fill ? (uint32_t)sink->runs.data[offset] * UD_RUN_MAX << UD_RUN_OFFSET_SHIFT | UD_RUN_FILL
             : (uint32_t)offset << UD_RUN_OFFSET_SHIFT;
    for (; length; x += UD_RUN_MAX) {
        const uint32_t piece = UD_MIN(length, UD_RUN_MAX);
        if (sink->runs.count < sink->capacity) {
            sink->runs.items[sink->runs.count] =
                (ud_run){(int16_t)x, (int16_t)y, source | (piece - 1)};
        }
        sink->runs.count++;
        source += fill ? 0 : UD_RUN_MAX << UD_RUN_OFFSET_SHIFT;
        length -= piece;
    }
}

/* Notes that the runs just added painted row y from `left` up to `right`. */
static inline void ud_sink_span(ud_run_sink *sink, int32_t left, int32_t right, int32_t y)
{
    if (left < right) {
        const int64_t row = (int64_t)y * (1 << 20);
        sink->tangled |= row + left < sink->cursor;
        sink->cursor = row + right;
        sink->runs.bounds = ud_rect_join(sink->runs.bounds, (ud_rect){left, y, right, y + 1});
        sink->runs.painted += (size_t)(right - left);
    }
}

/* The first run at or below row y, measured from the hot spot. */
size_t ud_runs_find_row(const ud_runs *runs, int32_t y);

/* The index painted at a pixel, or −1. */
int32_t ud_runs_pixel(const ud_runs *runs, int32_t x, int32_t y);

/*
 * Copies what lies in `window` to `target`, which is the window's top-left pixel; with `as_mask`,
 * 255 in place of each pixel. The slow, sure way: it takes tangled runs too.
 */
void ud_runs_copy(const ud_runs *runs, size_t first, size_t end, ud_rect window, uint8_t *target,
                  ptrdiff_t pitch, bool as_mask);

#endif
