#include "model.h"

void model_begin(model *made, int width, int depth, int height)
{
    *made = (model){.width = width * TILE, .depth = depth * TILE, .height = height * TILE};
    made->voxels = allocate(made->width * made->depth * made->height, 1);
}

static int half_chord(int radius, int offset)
{
    return abs(offset) > radius ? -1 : square_root(radius * radius - offset * offset);
}

/* How far a form reaches to either side in x, at a place in y and z. All are as from across(). */
static int reach(form shape, int y, int z)
{
    const int up = (z + ONE) / 2;
    switch (shape) {
    case BALL:
        return half_chord(half_chord(ONE, z), y);
    case DOME:
        return half_chord(half_chord(ONE, up), y);
    case DRUM:
        return half_chord(ONE, y);
    case TOWER:
        return half_chord(ONE - up / 3, y);
    case CONE:
        return half_chord(ONE - up, y);
    case LOG_X:
        return abs(y) <= half_chord(ONE, z) ? ONE : -1;
    case LOG_Y:
        return half_chord(ONE, z);
    case RIDGE_X:
        return abs(y) <= ONE - up ? ONE : -1;
    case RIDGE_Y:
        return ONE - up;
    case HULL:
        return (ONE - y * y / ONE * abs(y) / ONE) * (ONE + up) / (2 * ONE);
    case SAIL:
        return (ONE - y) / 2 >= up * (ONE + up) / (2 * ONE) ? ONE : -1;
    default:
        return ONE;
    }
}

static uint8_t number_solid(model *made, solid added)
{
    /* A box is lit the same wherever it is, so a run of them can share a number. */
    const solid *last = &made->solids[made->last_solid];
    if (added.form != BOX || last->form != BOX || last->material != added.material) {
        if (++made->last_solid == COUNT(made->solids)) {
            fail("a model has too many solids", "");
        }
        made->solids[made->last_solid] = added;
    }
    return (uint8_t)made->last_solid;
}

void add(model *made, form shape, material stuff, box place)
{
    const uint8_t number = stuff == AIR ? 0 : number_solid(made, (solid){shape, stuff, place});
    const bool is_ragged = stuff == SMOKE || (stuff >= WHEAT && stuff <= NEEDLES);
    for (int z = MAX(place.z, 0); z < MIN(place.z + place.height, made->height); z++) {
        for (int y = MAX(place.y, 0); y < MIN(place.y + place.depth, made->depth); y++) {
            const int fray = is_ragged ? dice(y, z / 2, place.x, 4) * ONE / place.width : 0;
            const int half =
                reach(shape, across(y, place.y, place.depth), across(z, place.z, place.height)) -
                fray;
            const int inset = ((ONE - half) * place.width + ONE) / (2 * ONE);
            const int from = MAX(place.x + inset, 0);
            const int to = MIN(place.x + place.width - inset, made->width);
            if (half >= 0 && from < to) {
                memset(&made->voxels[(z * made->depth + y) * made->width + from], number,
                       (size_t)(to - from));
            }
        }
    }
}
