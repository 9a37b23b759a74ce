/* Which of two items Ultima VIII paints later. X and Y are world units over 4. */
#include "u8/map.h"

enum {
    X,
    Y,
    Z,
    RANK_SHIFT = 21,
    SUM_BIAS = 256 /* More than a footpad can take off the sum. */
};

static int32_t depth_sum(const ud_item *item)
{
    return item->low[X] + item->low[Y] + 2 * item->low[Z];
}

void ud_u8_shape_item(const ud_placing *placing, const ud_shape *shape, ud_item *item)
{
    (void)shape;
    const int16_t *size = item->type->size;
    const bool is_flipped = item->flags & UD_DRAW_MIRRORED;
    const bool is_flat_and_loose = size[Z] == 0 && !(item->type->flags & UD_TYPE_FIXED);
    item->high[X] = placing->x >> 2;
    item->high[Y] = placing->y >> 2;
    item->low[X] = item->high[X] - size[is_flipped ? Y : X] / 4;
    item->low[Y] = item->high[Y] - size[is_flipped ? X : Y] / 4;
    item->low[Z] = placing->thing->z;
    item->high[Z] = item->low[Z] + size[Z] + is_flat_and_loose;

    /* Parts are numbered in the order of loading, but for the NPCs, who come last. */
    const uint32_t part =
        placing->is_added ? UD_U8_PART_COUNT + 1 : (uint32_t)(placing->id >> 32) - 1;
    item->sequence =
        ((part == UD_NPC_PART ? UD_U8_PART_COUNT : part) << RANK_SHIFT) + placing->index;
    item->key = (uint64_t)(depth_sum(item) + SUM_BIAS) << 32 | item->sequence;
}

/* Whether the hexagons that two boxes make on screen overlap by more than touching. */
static bool outlines_overlap(const ud_item *a, const ud_item *b)
{
#define SPANS_OVERLAP(one, other)                                                                  \
    ((int)(a->low[one] - a->high[other] < b->high[one] - b->low[other]) &                          \
     (int)(b->low[one] - b->high[other] < a->high[one] - a->low[other]))
    return SPANS_OVERLAP(X, Z) & SPANS_OVERLAP(Y, Z) & SPANS_OVERLAP(X, Y);
}

/* 1 if only `a` lies wholly beyond `b` along an axis, −1 if only `b` does, and otherwise 0. */
static int beyond(const ud_item *a, const ud_item *b, int axis, bool *both)
{
    const int first = a->low[axis] >= b->high[axis];
    const int second = b->low[axis] >= a->high[axis];
    *both = first & second;
    return first - second;
}

/* Every rule is worked out, and weighted by its rank: branches here would seldom be predicted. */
int ud_u8_compare(const ud_item *a, const ud_item *b)
{
    const int later_loaded = a->sequence > b->sequence ? 1 : -1;
    int verdict = 0;
#pragma GCC unroll 3
    for (int axis = X; axis <= Z; axis++) {
        /* Both can, if they are thin and in one plane. Unless that is level, the later wins. */
        bool both = false;
        verdict = 2 * verdict + beyond(a, b, axis, &both);
        verdict += (both & (axis != Z)) * later_loaded;
    }
    const int a_wins = (a->type->flags & UD_TYPE_WINS_TIES) != 0;
    const int b_wins = (b->type->flags & UD_TYPE_WINS_TIES) != 0;
    const int32_t deeper = depth_sum(a) - depth_sum(b);
    verdict = 4 * verdict + 2 * (a_wins - b_wins) + (deeper > 0) - (deeper < 0);
    return verdict * outlines_overlap(a, b);
}
