#include "rle/runs.h"

#include <string.h>

#define FILL_8(i) i, i, i, i, i, i, i, i
#define FILL(i) FILL_8(i), FILL_8(i), FILL_8(i), FILL_8(i)
#define FILLS_4(i) FILL(i), FILL((i) + 1), FILL((i) + 2), FILL((i) + 3)
#define FILLS_16(i) FILLS_4(i), FILLS_4((i) + 4), FILLS_4((i) + 8), FILLS_4((i) + 12)
#define FILLS_64(i) FILLS_16(i), FILLS_16((i) + 16), FILLS_16((i) + 32), FILLS_16((i) + 48)

_Alignas(64) const uint8_t ud_fills[256 * UD_RUN_MAX] = {FILLS_64(0), FILLS_64(64), FILLS_64(128),
                                                         FILLS_64(192)};

ud_run_sink ud_run_sink_begin(ud_run *items, size_t capacity, const uint8_t *data, size_t size)
{
    return (ud_run_sink){
        .runs = {.items = items, .data = data, .bounds = UD_NO_RECT},
        .capacity = capacity,
        .data_size = UD_MIN(size, UD_RUN_DATA_MAX),
        .cursor = INT64_MIN,
    };
}

void ud_run_sink_end(ud_run_sink *sink, size_t reached)
{
    ud_runs *runs = &sink->runs;
    runs->bounds = runs->count ? ud_rect_moved(runs->bounds, runs->origin_x, runs->origin_y)
                               : (ud_rect){0, 0, 0, 0};
    runs->loose_count = reached + UD_RUN_MAX <= sink->data_size ? runs->count : 0;
    for (; runs->loose_count < runs->count; runs->loose_count++) {
        const uint32_t source = runs->items[runs->loose_count].source;
        if ((source >> UD_RUN_OFFSET_SHIFT) + UD_RUN_MAX > sink->data_size &&
            !(source & UD_RUN_FILL)) {
            break;
        }
    }
    for (size_t i = 0; sink->has_byte_255 && i < runs->count && !runs->paints_255; i++) {
        const ud_run run = runs->items[i];
        runs->paints_255 = memchr(ud_run_pixels(run, runs->data), 255, ud_run_length(run)) != NULL;
    }
}

/* The first run that starts at or after (x, y), in the runs' own coordinates. */
static size_t find(const ud_runs *runs, int64_t x, int64_t y)
{
    size_t low = 0;
    for (size_t high = runs->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const ud_run run = runs->items[middle];
        if (run.y < y || (run.y == y && run.x < x)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t ud_runs_find_row(const ud_runs *runs, int32_t y)
{
    if (y <= runs->bounds.top) {
        return 0;
    }
    return y >= runs->bounds.bottom ? runs->count : find(runs, INT16_MIN, y - runs->origin_y);
}

int32_t ud_runs_pixel(const ud_runs *runs, int32_t x, int32_t y)
{
    const int64_t column = (int64_t)x - runs->origin_x;
    const int64_t row = (int64_t)y - runs->origin_y;
    const size_t after = find(runs, column + 1, row);
    if (after == 0) {
        return -1;
    }
    const ud_run run = runs->items[after - 1];
    const bool hit = run.y == row && column - run.x < ud_run_length(run);
    return hit ? ud_run_pixels(run, runs->data)[column - run.x] : -1;
}

void ud_runs_copy(const ud_runs *runs, size_t first, size_t end, ud_rect window, uint8_t *target,
                  ptrdiff_t pitch, bool as_mask)
{
    window = ud_rect_moved(window, -runs->origin_x, -runs->origin_y);
    for (size_t i = first; i < end; i++) {
        const ud_run run = runs->items[i];
        const int32_t left = UD_MAX(run.x, window.left);
        const int32_t right = UD_MIN(run.x + (int32_t)ud_run_length(run), window.right);
        if (left < right && run.y >= window.top && run.y < window.bottom) {
            const uint8_t *pixels =
                as_mask ? &ud_fills[255 * UD_RUN_MAX] : ud_run_pixels(run, runs->data);
            memcpy(target + ((run.y - window.top) * pitch + (left - window.left)),
                   pixels + (left - run.x), (size_t)(right - left));
        }
    }
}
