#include "codec/png_rows.h"

#include "core/bytes.h"

#include <stdlib.h>
#include <string.h>

enum {
    FILTER_NONE,
    FILTER_SUB,
    FILTER_UP,
    FILTER_AVERAGE,
    FILTER_PAETH
};

enum {
    ADAM7_PASSES = 7
};

/* A grid of pixels that is stored as a small picture of its own. */
typedef struct pass {
    uint32_t left;
    uint32_t top;
    uint32_t step_x;
    uint32_t step_y;
    uint32_t columns;
    uint32_t rows; /* 0 also if it has no columns. */
    uint64_t row_size;
} pass;

static size_t pass_count(const ud_png_layout *layout)
{
    return layout->is_interlaced ? ADAM7_PASSES : 1;
}

static pass pass_of(const ud_png_layout *layout, const ud_png_picture *picture, size_t number)
{
    static const uint8_t whole[4] = {0, 0, 1, 1};
    static const uint8_t adam7[ADAM7_PASSES][4] = {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8},
                                                   {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2},
                                                   {0, 1, 1, 2}};
    const uint8_t *grid = layout->is_interlaced ? adam7[number] : whole;
    pass own = {.left = grid[0], .top = grid[1], .step_x = grid[2], .step_y = grid[3]};
    own.columns = ((uint32_t)picture->width + own.step_x - 1 - own.left) / own.step_x;
    if (own.columns) {
        own.rows = ((uint32_t)picture->height + own.step_y - 1 - own.top) / own.step_y;
    }
    own.row_size = ((uint64_t)own.columns * layout->channels * layout->depth + 7) / 8;
    return own;
}

uint64_t ud_png_rows_size(const ud_png_layout *layout, const ud_png_picture *picture)
{
    uint64_t size = 0;
    for (size_t number = 0; number < pass_count(layout); number++) {
        const pass grid = pass_of(layout, picture, number);
        size += (1 + grid.row_size) * grid.rows;
    }
    return size;
}

static int paeth(int left, int above, int corner)
{
    const int from_left = abs(above - corner);
    const int from_above = abs(left - corner);
    const int from_corner = abs(left + above - 2 * corner);
    const int upper = from_above <= from_corner ? above : corner;
    return from_left <= UD_MIN(from_above, from_corner) ? left : upper;
}

/* `above` is NULL for a pass's first row, and `step` is the bytes in a pixel, rounded up. */
static ud_status unfilter(uint32_t filter, uint8_t *row, const uint8_t *above, size_t size,
                          size_t step)
{
    if (filter > FILTER_PAETH) {
        return UD_FAIL(UD_ERROR_DAMAGED, "a row has the unknown filter %u", filter);
    }
    if (filter == FILTER_SUB || (filter == FILTER_PAETH && !above)) {
        for (size_t i = step; i < size; i++) {
            row[i] = (uint8_t)(row[i] + row[i - step]);
        }
    } else if (filter == FILTER_UP && above) {
        for (size_t i = 0; i < size; i++) {
            row[i] = (uint8_t)(row[i] + above[i]);
        }
    } else if (filter == FILTER_AVERAGE) {
        for (size_t i = 0; i < size; i++) {
            const int left = i < step ? 0 : row[i - step];
            row[i] = (uint8_t)(row[i] + (left + (above ? above[i] : 0)) / 2);
        }
    } else if (filter == FILTER_PAETH) {
        for (size_t i = 0; i < size; i++) {
            const int guess = i < step ? above[i] : paeth(row[i - step], above[i], above[i - step]);
            row[i] = (uint8_t)(row[i] + guess);
        }
    }
    return UD_OK;
}

static inline uint32_t sample_at(const uint8_t *row, size_t place, uint32_t depth)
{
    if (depth == 8) {
        return row[place];
    }
    if (depth == 16) {
        return (uint32_t)row[2 * place] << 8 | row[2 * place + 1];
    }
    const uint64_t bit = (uint64_t)place * depth;
    return ud_bits(row[bit / 8], 8 - depth - (unsigned)(bit % 8), depth);
}

static void unpack_indices(const uint8_t *row, uint32_t depth, pass grid, uint8_t *to,
                           bool *is_used)
{
    for (size_t column = 0; column < grid.columns; column++) {
        const uint32_t entry = sample_at(row, column, depth);
        to[column * grid.step_x] = (uint8_t)entry;
        is_used[entry] = true;
    }
}

static void unpack_colours(const uint8_t *row, ud_png_layout layout, pass grid, uint8_t *to)
{
    /* Narrow samples are stretched to fill a byte, and wide ones give their top byte. */
    const uint32_t scale = layout.depth < 8 ? 255 / ((1U << layout.depth) - 1) : 1;
    const uint32_t shift = layout.depth == 16 ? 8 : 0;
    const size_t colour_step = layout.channels >= 3; /* Grey is one sample, read three times. */
    const bool has_alpha = layout.channels % 2 == 0;
    for (size_t column = 0; column < grid.columns; column++) {
        const size_t first = column * layout.channels;
        uint8_t *pixel = to + 4 * column * grid.step_x;
        bool is_key = layout.has_key;
        for (size_t c = 0; c < 3; c++) {
            const uint32_t sample = sample_at(row, first + c * colour_step, layout.depth);
            is_key = is_key && sample == layout.key[c * colour_step];
            pixel[c] = (uint8_t)(sample * scale >> shift);
        }
        if (has_alpha) {
            pixel[3] =
                (uint8_t)(sample_at(row, first + layout.channels - 1, layout.depth) >> shift);
        } else {
            pixel[3] = is_key ? 0 : 255;
        }
    }
}

static ud_status check_entries(const ud_png_palette *palette)
{
    for (uint32_t entry = palette->count; entry < UD_PNG_MOST_ENTRIES; entry++) {
        if (palette->is_used[entry]) {
            return UD_FAIL(UD_ERROR_DAMAGED, "a pixel has index %u, and the palette ends at %u",
                           entry, palette->count - 1);
        }
    }
    return UD_OK;
}

ud_status ud_png_unpack_rows(const ud_png_layout *layout, uint8_t *rows, ud_png_picture *picture)
{
    const size_t step = (layout->channels * layout->depth + 7) / 8;
    for (size_t number = 0; number < pass_count(layout); number++) {
        const pass grid = pass_of(layout, picture, number);
        const uint8_t *above = NULL;
        for (size_t y = 0; y < grid.rows; y++) {
            const size_t first = (grid.top + y * grid.step_y) * (size_t)picture->width + grid.left;
            uint8_t *row = rows + 1;
            UD_TRY(unfilter(rows[0], row, above, (size_t)grid.row_size, step));
            if (picture->palette.count) {
                unpack_indices(row, layout->depth, grid, picture->pixels + first,
                               picture->palette.is_used);
            } else {
                unpack_colours(row, *layout, grid, picture->pixels + 4 * first);
            }
            above = row;
            rows = row + grid.row_size;
        }
    }
    return check_entries(&picture->palette);
}
