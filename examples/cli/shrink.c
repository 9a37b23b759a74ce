#include "shrink.h"

#include <stdlib.h>

enum {
    LEVEL_BITS = 5,
    LEVELS = 1 << LEVEL_BITS
};

struct shrinker {
    const uint8_t *colours;
    uint32_t format;
    int32_t scale;
    uint8_t nearest[LEVELS][LEVELS][LEVELS];
};

static uint8_t find_nearest(const uint8_t *colours, const int *wanted)
{
    int best = 0;
    int least = 1 << 30;
    for (int index = 0; index < 255; index++) {
        int distance = 0;
        for (int c = 0; c < 3; c++) {
            distance += (colours[3 * index + c] - wanted[c]) * (colours[3 * index + c] - wanted[c]);
        }
        best = distance < least ? index : best;
        least = MIN(distance, least);
    }
    return (uint8_t)best;
}

shrinker *shrinker_create(const ud_palette *palette, uint32_t format, int32_t scale)
{
    shrinker *tool = allocate(1, sizeof *tool);
    tool->colours = ud_palette_colours(palette);
    tool->format = format;
    tool->scale = scale;
    for (int i = 0; i < LEVELS * LEVELS * LEVELS && format == UD_PIXELS_INDEXED; i++) {
        const int levels[3] = {i / LEVELS / LEVELS, i / LEVELS % LEVELS, i % LEVELS};
        const int wanted[3] = {levels[0] * 8 + 4, levels[1] * 8 + 4, levels[2] * 8 + 4};
        tool->nearest[levels[0]][levels[1]][levels[2]] = find_nearest(tool->colours, wanted);
    }
    return tool;
}

void shrinker_free(shrinker *tool)
{
    free(tool);
}

static uint8_t *shrink_square(const shrinker *tool, const uint8_t *corner, int32_t pitch,
                              int32_t width, int32_t height, uint8_t *out)
{
    uint32_t sums[3] = {0};
    bool is_flat = true;
    for (ptrdiff_t y = 0; y < height; y++) {
        for (ptrdiff_t x = 0; x < width; x++) {
            const uint8_t index = corner[y * pitch + x];
            sums[0] += tool->colours[3 * index];
            sums[1] += tool->colours[3 * index + 1];
            sums[2] += tool->colours[3 * index + 2];
            is_flat &= index == corner[0];
        }
    }
    const uint32_t count = (uint32_t)MAX(width * height, 1);
    for (size_t c = 0; c < 3; c++) {
        sums[c] = (sums[c] + count / 2) / count;
    }
    if (tool->format == UD_PIXELS_INDEXED) {
        *out = is_flat ? corner[0] : tool->nearest[sums[0] / 8][sums[1] / 8][sums[2] / 8];
        return out + 1;
    }
    for (size_t c = 0; c < 4; c++) {
        *out++ = (uint8_t)(c < 3 ? sums[c] : 255);
    }
    return out;
}

void shrink(const shrinker *tool, const ud_surface *source, uint8_t *result)
{
    for (int32_t y = 0; y < source->height; y += tool->scale) {
        const uint8_t *row = (const uint8_t *)source->pixels + (ptrdiff_t)y * source->pitch;
        for (int32_t x = 0; x < source->width; x += tool->scale) {
            result =
                shrink_square(tool, row + x, source->pitch, MIN(tool->scale, source->width - x),
                              MIN(tool->scale, source->height - y), result);
        }
    }
}
