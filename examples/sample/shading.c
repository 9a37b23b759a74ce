#include "shading.h"

typedef enum pattern {
    SMOOTH,
    MOTTLED,
    BLOCKS,
    SHINGLES,
    STRIPS,
    UPRIGHTS,
    STALKS,
    LEAVES,
    BANDS,
    STRIPES
} pattern;

static const struct look {
    ramp hue;
    int shade;
    pattern pattern;
} looks[MATERIAL_COUNT] = {
    [FIRE] = {FLAME, 9, MOTTLED},      [EMBER] = {FLAME, 4, MOTTLED},
    [PLASTER] = {WHITE, 9, MOTTLED},   [ROCK] = {GREY, 6, MOTTLED},
    [STONEWORK] = {GREY, 8, BLOCKS},   [BRICKWORK] = {RED, 6, BLOCKS},
    [BANDED] = {RED, 7, BANDS},        [IRON] = {GREY, 2, SMOOTH},
    [GOLD] = {STRAW, 9, SMOOTH},       [TIMBER] = {WOOD, 4, MOTTLED},
    [PLANKS] = {WOOD, 7, STRIPS},      [BOARDS] = {WOOD, 7, UPRIGHTS},
    [RED_BOARDS] = {RED, 6, UPRIGHTS}, [BLUE_BOARDS] = {BLUE, 7, UPRIGHTS},
    [TILES] = {RED, 6, SHINGLES},      [SLATES] = {BLUE, 5, SHINGLES},
    [THATCH] = {STRAW, 6, STALKS},     [WHEAT] = {STRAW, 9, LEAVES},
    [OAK_LEAVES] = {LEAF, 7, LEAVES},  [AUTUMN_LEAVES] = {AMBER, 7, LEAVES},
    [BLOSSOM] = {PINK, 8, LEAVES},     [NEEDLES] = {PINE, 7, LEAVES},
    [GREENS] = {GRASS, 8, MOTTLED},    [LINEN] = {WHITE, 10, SMOOTH},
    [AWNING] = {RED, 6, STRIPES},      [RED_CLOTH] = {RED, 6, SMOOTH},
    [BLUE_CLOTH] = {BLUE, 7, SMOOTH},  [GREEN_CLOTH] = {PINE, 7, SMOOTH},
    [PINK_CLOTH] = {PINK, 5, SMOOTH},  [LEATHER] = {WOOD, 5, SMOOTH},
    [FLESH] = {SKIN, 9, SMOOTH},       [WOOL] = {WHITE, 9, LEAVES},
    [CANVAS] = {SAND, 10, BLOCKS},
};

int masonry(int along, int up, int length, int height)
{
    const int course = up / height;
    const int shifted = along + course * length / 2;
    const bool is_joint = up % height == 0 || shifted % length == 0;
    return is_joint ? -24 : dice(shifted / length, course, 0, 24) - 8;
}

static int pattern_tone(pattern kind, vector at, int along, int up)
{
    const int speck = dice(at.x, at.y, at.z, 16) - 8;
    switch (kind) {
    case MOTTLED:
        return speck / 2 + noise(along, up, 4) / 12;
    case BLOCKS:
        return speck / 2 + masonry(along, up, 8, 4);
    case SHINGLES:
        return masonry(along, up, 6, 4) * 2 / 3 + 10 - up % 4 * 4 + noise(along, up, 16) / 10;
    case STRIPS:
        return speck / 2 + masonry(along, up, 64, 4);
    case UPRIGHTS:
        return speck / 2 + masonry(up + 1, along, 128, 4);
    case STALKS:
        return speck / 2 + dice(along, (up + along % 3) / 5, 0, 24) - (up + along % 2) % 9 * 3 + 4;
    case LEAVES:
        return speck + dice(at.x / 2, at.y / 2, at.z / 2, 32) - 16;
    default:
        return 0;
    }
}

/* Round forms are lit as the ideal solid would be, so that their voxels do not show. */
static vector normal_of(const solid *part, vector at, face side)
{
    const box *place = &part->box;
    const vector flat = {side == EAST, side == SOUTH, side == TOP};
    const int x = across(at.x, place->x, place->width);
    const int y = across(at.y, place->y, place->depth);
    const int z = across(at.z, place->z, place->height);
    const bool is_lid = side == TOP && at.z == place->z + place->height - 1;
    switch (part->form) {
    case BALL:
        return (vector){x, y, z};
    case DOME:
        return (vector){x, y, (z + ONE) / 2};
    case DRUM:
    case TOWER:
        return is_lid ? flat : (vector){x, y, ONE / 4};
    case CONE:
        return (vector){x, y, (ONE - z) / 2 + 1};
    case LOG_X:
        return side == EAST ? flat : (vector){0, y, z};
    case LOG_Y:
        return side == SOUTH ? flat : (vector){x / 2, 0, z};
    case RIDGE_X:
        return side == EAST ? flat : (vector){0, y < 0 ? -1 : 1, 1};
    case RIDGE_Y:
        return side == SOUTH ? flat : (vector){x < 0 ? -1 : 1, 0, 2};
    case HULL:
        return is_lid ? flat : (vector){x, y, 0};
    case SAIL:
        return (vector){-y / 2, ONE + y, ONE / 2};
    default:
        return flat;
    }
}

static bool is_in_shadow(const model *in, vector at)
{
    /* The first few voxels may be the lit surface itself. */
    const vector start = {at.x, at.y + 1, at.z};
    for (int rise = 4; rise < in->height - at.z; rise++) {
        const vector step = towards_sun(start, rise);
        const solid *above = solid_at(in, step.x, step.y, step.z);
        if (above && above->material > SHADOW) {
            return true;
        }
    }
    return false;
}

static int light_tone(const model *in, vector at, vector normal)
{
    const vector sun = towards_sun((vector){0, 0, 0}, 45);
    const int length =
        square_root(64 * (normal.x * normal.x + normal.y * normal.y + normal.z * normal.z));
    const int facing =
        8 * (normal.x * sun.x + normal.y * sun.y + normal.z * sun.z) / MAX(length, 1);
    const int sunlight = facing > 0 && !is_in_shadow(in, at) ? facing * 3 / 4 + 8 : 0;
    return sunlight + facing / 4 - 26;
}

/* Patterns run in level courses: round a wall, or along a roof. */
static int place_in_course(const solid *part, vector at, face side)
{
    if (part->form == RIDGE_X && side != EAST) {
        return at.x;
    }
    return part->form == RIDGE_Y && side != SOUTH ? at.y : at.x - at.y + NOISE_PERIOD;
}

uint8_t shade_voxel(const model *in, vector at, face side)
{
    const solid *part = solid_at(in, at.x, at.y, at.z);
    static const uint8_t unlit[] = {
        [SMOKE] = SMOKE_INDEX, [SHADOW] = SHADOW_INDEX, [GLASS] = WINDOW_INDEX};
    if (part->material <= GLASS) {
        return unlit[part->material];
    }
    const vector normal = normal_of(part, at, side);
    const bool is_level =
        side == TOP && (part->form == BOX || part->form == LOG_Y || part->form == HULL);
    const int along = is_level ? at.x : place_in_course(part, at, side);
    const int up = is_level ? at.y : at.z;

    struct look look = looks[part->material];
    if ((look.pattern == BANDS && up / 20 % 2 == 0) || (look.pattern == STRIPES && along / 5 % 2)) {
        look = looks[PLASTER];
    }
    const int light = look.hue == FLAME ? 0 : light_tone(in, at, normal);
    return colour_of(look.hue, look.shade * SHADE + SHADE / 2 + light +
                                   pattern_tone(look.pattern, at, along, up));
}
