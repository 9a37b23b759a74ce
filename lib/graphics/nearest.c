/*
 * Colour space is cut into cubes. The first search in a cube lists the few indices that can be
 * nearest anywhere in it, so a small picture pays only for the cubes that it touches.
 */
#include "graphics/nearest.h"

#include <ultimadata/image.h>

enum {
    CUBE_SIDE = 16,
    CUBES_ACROSS = 256 / CUBE_SIDE,
    CUBES = CUBES_ACROSS * CUBES_ACROSS * CUBES_ACROSS,

    FIRST_U8_EFFECT = 8,
    LAST_U8_EFFECT = 14,
    LIST_END = 255, /* The index that is never chosen. */
    LIST_SIZE = 256,
    INEXACT = 1 << 18 /* More than any squared distance. */
};

struct ud_nearest {
    const uint8_t *colours;
    uint8_t allowed[LIST_SIZE];
    uint32_t list_at[CUBES]; /* In `lists`, or 0 until the cube is first searched. */
    uint32_t lists_end;
    uint8_t lists[];
};

static bool is_avoided(uint32_t index, uint32_t flags)
{
    return (flags & UD_IMAGE_AVOID_U7_EFFECTS && index >= UD_FIRST_CYCLING_INDEX) ||
           (flags & UD_IMAGE_AVOID_U8_EFFECTS && index >= FIRST_U8_EFFECT &&
            index <= LAST_U8_EFFECT);
}

ud_nearest *ud_nearest_create(const ud_context *context, const ud_palette *palette, uint32_t flags,
                              size_t most_searches)
{
    const size_t lists_size = 1 + UD_MIN(most_searches, CUBES) * LIST_SIZE;
    ud_nearest *nearest = ud_allocate(context, 1, sizeof *nearest + lists_size);
    if (!nearest) {
        return NULL;
    }
    memset(nearest, 0, sizeof *nearest);
    nearest->colours = palette->colours;
    nearest->lists_end = 1;
    uint8_t *next = nearest->allowed;
    for (uint32_t index = 0; index < LIST_END; index++) {
        if (!is_avoided(index, flags)) {
            *next++ = (uint8_t)index;
        }
    }
    *next = LIST_END;
    return nearest;
}

static const uint8_t *colour_of(const ud_nearest *nearest, size_t index)
{
    return nearest->colours + 3 * index;
}

static inline uint32_t squared_distance(const uint8_t *a, const uint8_t *b)
{
    const int red = a[0] - b[0];
    const int green = a[1] - b[1];
    const int blue = a[2] - b[2];
    return (uint32_t)(red * red + green * green + blue * blue);
}

static uint8_t best_of(const ud_nearest *nearest, const uint8_t *list, const uint8_t *colour)
{
    uint32_t best = UINT32_MAX; /* The cost, above the index in the low byte. */
    for (; *list != LIST_END; list++) {
        const uint8_t *own = colour_of(nearest, *list);
        const uint32_t cost =
            squared_distance(own, colour) + (ud_is_same_colour(own, colour) ? 0 : INEXACT);
        best = UD_MIN(best, cost << 8 | *list);
    }
    return (uint8_t)best;
}

/* Whether `rival` is nearer all over a cube. If it is at the corner that favours `own`, it is. */
static bool is_outdone(const uint8_t *own, const uint8_t *rival, const uint8_t *origin)
{
    uint8_t corner[3];
    for (size_t c = 0; c < 3; c++) {
        corner[c] = (uint8_t)(origin[c] + (own[c] > rival[c] ? CUBE_SIDE - 1 : 0));
    }
    return squared_distance(rival, corner) < squared_distance(own, corner);
}

static bool is_listed(const ud_nearest *nearest, const uint8_t *list, uint32_t count,
                      const uint8_t *colour)
{
    for (uint32_t i = 0; i < count; i++) {
        if (memcmp(colour_of(nearest, list[i]), colour, 3) == 0) {
            return true;
        }
    }
    return false;
}

/* A colour inside the cube is never outdone, so the list has all that are the same in 6 bits. */
static void add_list(ud_nearest *nearest, const uint8_t *colour)
{
    uint8_t origin[3];
    uint8_t centre[3];
    for (size_t c = 0; c < 3; c++) {
        origin[c] = (uint8_t)(colour[c] - colour[c] % CUBE_SIDE);
        centre[c] = (uint8_t)(origin[c] + CUBE_SIDE / 2);
    }
    const uint8_t *rival = colour_of(nearest, best_of(nearest, nearest->allowed, centre));
    uint8_t *list = nearest->lists + nearest->lists_end;
    uint32_t count = 0;
    for (const uint8_t *index = nearest->allowed; *index != LIST_END; index++) {
        const uint8_t *own = colour_of(nearest, *index);
        if (!is_outdone(own, rival, origin) && !is_listed(nearest, list, count, own)) {
            list[count++] = *index;
        }
    }
    list[count] = LIST_END;
    nearest->lists_end += count + 1;
}

uint8_t ud_nearest_find(ud_nearest *nearest, const uint8_t *colour)
{
    size_t cube = 0;
    for (size_t c = 0; c < 3; c++) {
        cube = cube * CUBES_ACROSS + colour[c] / CUBE_SIDE;
    }
    if (!nearest->list_at[cube]) {
        nearest->list_at[cube] = nearest->lists_end;
        add_list(nearest, colour);
    }
    return best_of(nearest, nearest->lists + nearest->list_at[cube], colour);
}
