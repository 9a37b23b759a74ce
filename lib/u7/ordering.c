/* Which of two objects Ultima VII draws later, with Exult's refinements and its order of visits. */
#include "u7/map.h"

enum {
    X,
    Y,
    Z,
    LIFTS_PER_STOREY = 5,

    /* A sequence is the rank of a source, and then the place in it. */
    RANK_SHIFT = 20,
    /* Makes the columns and rows just outside the map positive. */
    CHUNK_BIAS = 64
};

static uint32_t sequence_of(const ud_placing *placing, uint32_t column, uint32_t row)
{
    const uint32_t source = placing->thing->source;
    if (placing->is_added) {
        return 4U << RANK_SHIFT | placing->index;
    }
    if (source == UD_SOURCE_CHUNK) {
        return ud_u7_place_in_square(column, row) * UD_U7_CHUNK_CELLS + placing->index;
    }
    const uint32_t rank = source == UD_SOURCE_FIXED ? 1 : source == UD_SOURCE_DYNAMIC ? 2 : 3;
    return (rank << RANK_SHIFT) + placing->index;
}

void ud_u7_shape_item(const ud_placing *placing, const ud_shape *shape, ud_item *item)
{
    const ud_thing *thing = placing->thing;
    const int16_t *size = item->type->size;
    const bool is_turned =
        ud_shape_reflects(shape, thing->frame) && shape->frame_count <= UD_FRAME_REFLECTED;
    item->low[X] = placing->x - size[is_turned ? Y : X] + 1;
    item->low[Y] = placing->y - size[is_turned ? X : Y] + 1;
    item->low[Z] = thing->z - (size[Z] == 0);
    item->high[X] = placing->x;
    item->high[Y] = placing->y;
    item->high[Z] = thing->z + size[Z] - 1;
    item->flags |= thing->source == UD_SOURCE_NPC ? UD_ITEM_TRANSLUCENT : 0;

    const uint32_t column = (uint32_t)(ud_floor_divide(placing->x, UD_U7_CHUNK_SIDE) + CHUNK_BIAS);
    const uint32_t row = (uint32_t)(ud_floor_divide(placing->y, UD_U7_CHUNK_SIDE) + CHUNK_BIAS);
    item->sequence = sequence_of(placing, column, row);
    if (thing->z == 0 && size[Z] == 0) {
        /* What lies on the ground comes first: by rows of chunks, in the order of loading. */
        item->flags |= UD_ITEM_UNORDERED;
        item->key = (uint64_t)row << 48 | (uint64_t)column << 32 | item->sequence;
    } else {
        /* The rest goes by diagonals of chunks, and within a chunk from the last loaded. */
        item->key = UINT64_C(1) << 63 | (uint64_t)(row + column) << 48 | (uint64_t)column << 32 |
                    (uint32_t)~item->sequence;
    }
}

static int sign(int32_t value)
{
    return (value > 0) - (value < 0);
}

/* For the range that starts higher; with equal starts, for the shorter one. */
static int vote(const ud_item *a, const ud_item *b, int axis)
{
    const int by_start = sign(a->low[axis] - b->low[axis]);
    return by_start ? by_start : sign(b->high[axis] - a->high[axis]);
}

static bool overlap(const ud_item *a, const ud_item *b, int axis)
{
    return a->low[axis] <= b->high[axis] && b->low[axis] <= a->high[axis];
}

static bool is_a_storey_below(const ud_item *lower, const ud_item *upper)
{
    return lower->high[Z] / LIFTS_PER_STOREY < upper->low[Z] / LIFTS_PER_STOREY;
}

static bool is_under_cover(const ud_item *lower, const ud_item *upper)
{
    return is_a_storey_below(lower, upper) && (upper->type->flags & UD_TYPE_OCCLUDES);
}

static int larger_picture(const ud_item *a, const ud_item *b)
{
    const int wider = sign(ud_rect_width(a->box) - ud_rect_width(b->box));
    return wider == sign(ud_rect_height(a->box) - ud_rect_height(b->box)) ? wider : 0;
}

/* `newer` was loaded after `older`, which two of the rules ask. */
static int compare_in_turn(const ud_item *newer, const ud_item *older)
{
    const int x = vote(newer, older, X);
    const int y = vote(newer, older, Y);
    const int z = vote(newer, older, Z);
    const bool x_overlaps = overlap(newer, older, X);
    const bool y_overlaps = overlap(newer, older, Y);
    const bool z_overlaps = overlap(newer, older, Z);
    if (!x && !y && !z) {
        return larger_picture(newer, older);
    }
    if (x_overlaps && y_overlaps && z_overlaps) {
        const int32_t height = newer->type->size[Z];
        const int32_t other_height = older->type->size[Z];
        if (!height || !other_height) {
            return sign(height) - sign(other_height);
        }
        if (newer->low[Z] == older->low[Z] && height >= other_height + 2) {
            return 1;
        }
    }
    if (UD_MIN(x, UD_MIN(y, z)) >= 0 || UD_MAX(x, UD_MAX(y, z)) <= 0) {
        return sign(x + y + z);
    }
    if (x_overlaps && y_overlaps) {
        return z;
    }
    /* The choice of the axes on which they lie apart, if those agree. */
    const int across = x_overlaps ? y : y_overlaps || x == y ? x : 0;
    if (z_overlaps || z == across) {
        return across;
    }
    if (y_overlaps) {
        return (int)is_under_cover(older, newer) - (int)is_under_cover(newer, older);
    }
    return !x_overlaps && across > 0 && is_a_storey_below(newer, older) ? -1 : 0;
}

int ud_u7_compare(const ud_item *a, const ud_item *b)
{
    const bool a_is_newer =
        a->sequence != b->sequence ? a->sequence > b->sequence : a->key > b->key;
    return a_is_newer ? compare_in_turn(a, b) : -compare_in_turn(b, a);
}
