#include "world/order.h"

enum {
    PULL_DISTANCE = 128,
    BIN_SHIFT = 6,
    BIN_SIDE = 1 << BIN_SHIFT,

    /* Work is counted in tests of one box against another, and a pile of objects runs out of it. */
    FREE_WORK = 40 * 1000 * 1000,
    WORK_PER_ITEM = 400,
    WORK_TO_COMPARE = 8,
    WORK_TO_BIN = 24
};

/* On the stack of pending nodes: those before this one are done, so list it. */
#define FINISH 0x80000000U

void ud_order_destroy(const ud_context *context, ud_order *order)
{
    const void *arrays[] = {order->listed.items,  order->gathered.items, order->keyed.items,
                            order->nodes.items,   order->bins.items,     order->binned.items,
                            order->pending.items, order->pulled.items,   order->touching.items};
    for (size_t i = 0; i < UD_COUNT(arrays); i++) {
        ud_deallocate(context, arrays[i]);
    }
}

/* A radix sort that passes over the bytes in which no keys differ. Returns one of its arrays. */
static const ud_keyed *sort_by_key(ud_keyed *from, ud_keyed *to, size_t count)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++) {
        differing |= from[i].key ^ from[0].key;
    }
    while (differing) {
        const int shift = UD_MIN(__builtin_ctzll(differing), 56);
        differing &= ~(UINT64_C(0xFF) << shift);
        uint32_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(from[i].key >> shift & 0xFF) + 1]++;
        }
        for (size_t digit = 1; digit < 256; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            to[starts[from[i].key >> shift & 0xFF]++] = from[i];
        }
        ud_keyed *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

typedef struct sorter {
    ud_order *order;
    const ud_map *map;
    const ud_item *items;
    ud_rect area;
    ud_rect binned_area;
    size_t columns;
    int64_t work_left;
} sorter;

static ud_status spend(sorter *state, size_t work)
{
    state->work_left -= (int64_t)work;
    return state->work_left >= 0
               ? UD_OK
               : UD_FAIL(UD_ERROR_LIMIT, "%s: map %u: too many objects overlap to put in order",
                         state->map->game->install.root->path, state->map->number);
}

static void list_if_seen(const sorter *state, uint32_t item)
{
    ud_listing *listed = &state->order->listed;
    listed->items[listed->count] = (ud_listed){state->items[item].reach, item};
    listed->count += ud_rects_touch(state->items[item].reach, state->area);
}

/* Lists the unordered items, whose keys come first, and makes nodes of the rest. */
static ud_status make_nodes(sorter *state)
{
    ud_order *order = state->order;
    const ud_context *context = state->map->handle.context;
    const size_t count = order->gathered.count;
    order->nodes.count = 0;
    UD_TRY(UD_RESERVE(context, &order->keyed, 2 * count + 1));
    UD_TRY(UD_RESERVE(context, &order->nodes, count));
    UD_TRY(UD_RESERVE(context, &order->pulled, count));
    UD_TRY(UD_RESERVE(context, &order->touching, count + 1));
    UD_TRY(UD_RESERVE(context, &order->listed, count + 1));
    for (size_t i = 0; i < count; i++) {
        const uint32_t item = order->gathered.items[i];
        order->keyed.items[i] = (ud_keyed){state->items[item].key, item};
    }
    const ud_keyed *sorted = sort_by_key(order->keyed.items, order->keyed.items + count, count);
    state->binned_area = UD_NO_RECT;
    for (size_t i = 0; i < count; i++) {
        const ud_item *item = &state->items[sorted[i].item];
        if (item->flags & UD_ITEM_UNORDERED) {
            list_if_seen(state, sorted[i].item);
        } else {
            order->nodes.items[order->nodes.count++] =
                (ud_node){.box = item->box, .item = sorted[i].item};
            state->binned_area = ud_rect_join(state->binned_area, item->box);
        }
    }
    return UD_OK;
}

/* A box from the corner of the first bin. */
static ud_rect among_bins(const sorter *state, ud_rect box)
{
    return ud_rect_moved(box, -state->binned_area.left, -state->binned_area.top);
}

static ud_rect bins_under(ud_rect box)
{
    return (ud_rect){box.left >> BIN_SHIFT, box.top >> BIN_SHIFT,
                     ((box.right - 1) >> BIN_SHIFT) + 1, ((box.bottom - 1) >> BIN_SHIFT) + 1};
}

/*
 * Two boxes count as a pair in the one bin where their overlap begins. Along each axis that is
 * three conditions of the form stored >= asked, which get a byte each: the boxes overlap both ways,
 * and one of them starts in this bin. The top bit of each byte survives if its condition holds.
 */
#define ALL_HOLD UINT64_C(0x808080808080)

static uint64_t stored_edges(int32_t start, int32_t end, int32_t bin)
{
    start -= bin * BIN_SIDE;
    end -= bin * BIN_SIDE;
    return (uint64_t)(UD_MIN(end, BIN_SIDE) | (BIN_SIDE - UD_MAX(start, 0)) << 8 |
                      (start >= 0) << 16);
}

static uint64_t asked_edges(int32_t start, int32_t end, int32_t bin)
{
    start -= bin * BIN_SIDE;
    end -= bin * BIN_SIDE;
    return (uint64_t)((UD_MAX(start, 0) + 1) | (BIN_SIDE + 1 - UD_MIN(end, BIN_SIDE)) << 8 |
                      (start < 0) << 16);
}

/* Counts each node into its bins' `end`; with `binned`, also stores it there. */
UD_ALWAYS_INLINE void add_to_bins(const sorter *state, ud_binned *binned)
{
    const ud_order *order = state->order;
    for (uint32_t node = 0; node < order->nodes.count; node++) {
        const ud_rect box = among_bins(state, order->nodes.items[node].box);
        const ud_rect under = bins_under(box);
        for (int32_t row = under.top; row < under.bottom; row++) {
            ud_bin *bins = order->bins.items + (size_t)row * state->columns;
            const uint64_t down = ALL_HOLD | stored_edges(box.top, box.bottom, row) << 24;
            for (int32_t column = under.left; column < under.right; column++) {
                const uint32_t at = bins[column].end++;
                if (binned) {
                    binned[at] =
                        (ud_binned){down | stored_edges(box.left, box.right, column), node};
                }
            }
        }
    }
}

static ud_status make_bins(sorter *state)
{
    ud_order *order = state->order;
    const ud_context *context = state->map->handle.context;
    const ud_rect all = bins_under(among_bins(state, state->binned_area));
    const size_t count = ud_rect_area(all);
    state->columns = (size_t)all.right;
    UD_TRY(UD_RESERVE(context, &order->bins, count));
    memset(order->bins.items, 0, count * sizeof(ud_bin));
    add_to_bins(state, NULL);
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t size = order->bins.items[i].end;
        UD_TRY(spend(state, (size_t)size * WORK_TO_BIN));
        order->bins.items[i] = (ud_bin){total, total};
        total += size;
    }
    UD_TRY(UD_RESERVE(context, &order->binned, total));
    add_to_bins(state, order->binned.items);
    return UD_OK;
}

/* One item's turn. */
typedef struct pull {
    uint32_t root;
    ud_rect window;
    bool is_complete; /* Nothing that had to come first lay outside the window. */
} pull;

/* Fills `touching` with the nodes whose boxes touch `box` and which have not had their turn. */
static ud_status find_touching(sorter *state, uint32_t root, ud_rect box)
{
    ud_order *order = state->order;
    const ud_binned *binned = order->binned.items;
    uint32_t *touching = order->touching.items;
    size_t count = 0;
    size_t work = 0;
    box = among_bins(state, box);
    const ud_rect under = bins_under(box);
    for (int32_t row = under.top; row < under.bottom; row++) {
        const uint64_t down = asked_edges(box.top, box.bottom, row) << 24;
        for (int32_t column = under.left; column < under.right; column++) {
            const uint64_t asked = down | asked_edges(box.left, box.right, column);
            ud_bin *bin = &order->bins.items[(size_t)row * state->columns + (size_t)column];
            /* A bin is in the order of turns, so those still to come are at its end. */
            const ud_binned *other = binned + bin->end;
            const ud_binned *first = binned + bin->first;
            for (; other > first && other[-1].node > root; other--) {
                touching[count] = other[-1].node;
                count += ((other[-1].edges - asked) & ALL_HOLD) == ALL_HOLD;
            }
            work += (size_t)(binned + bin->end - other);
        }
    }
    order->touching.count = count;
    return spend(state, work + count * WORK_TO_COMPARE);
}

/* Puts the item that the game loaded first on top. Few are ever out of place. */
static ud_status arrange_stacked(sorter *state, size_t first)
{
    const ud_order *order = state->order;
    uint32_t *pending = order->pending.items;
    for (size_t i = first + 1; i < order->pending.count; i++) {
        const uint32_t node = pending[i];
        const uint32_t sequence = state->items[order->nodes.items[node].item].sequence;
        size_t at = i;
        for (; at > first; at--) {
            const uint32_t below = state->items[order->nodes.items[pending[at - 1]].item].sequence;
            if (below > sequence || (below == sequence && pending[at - 1] > node)) {
                break;
            }
            pending[at] = pending[at - 1];
        }
        pending[at] = node;
        UD_TRY(spend(state, 2 * (i - at)));
    }
    return UD_OK;
}

static ud_status stack_predecessors(sorter *state, pull *turn, uint32_t node)
{
    ud_order *order = state->order;
    const ud_item *item = &state->items[order->nodes.items[node].item];
    UD_TRY(find_touching(state, turn->root, item->box));
    UD_TRY(UD_RESERVE(state->map->handle.context, &order->pending,
                      order->pending.count + 1 + order->touching.count));
    order->pending.items[order->pending.count++] = node | FINISH;
    const size_t first = order->pending.count;
    for (size_t i = 0; i < order->touching.count; i++) {
        const ud_node *other = &order->nodes.items[order->touching.items[i]];
        if (state->map->ops->compare(item, &state->items[other->item]) <= 0 || other->is_settled ||
            other->pulled_by == turn->root + 1) {
            continue;
        }
        if (ud_rects_touch(other->box, turn->window)) {
            order->pending.items[order->pending.count++] = order->touching.items[i];
        } else {
            turn->is_complete = false;
        }
    }
    return arrange_stacked(state, first);
}

/* A depth-first walk. A node that has been begun counts as done, which breaks cycles. */
static ud_status take_turn(sorter *state, uint32_t root)
{
    ud_order *order = state->order;
    pull turn = {root, ud_rect_grown(order->nodes.items[root].box, PULL_DISTANCE), true};
    order->pulled.count = 0;
    order->pending.count = 0;
    UD_TRY(UD_PUSH(state->map->handle.context, &order->pending, root));
    while (order->pending.count) {
        const uint32_t top = order->pending.items[--order->pending.count];
        ud_node *node = &order->nodes.items[top & ~FINISH];
        if ((top & FINISH) && !node->is_listed) {
            node->is_listed = true;
            list_if_seen(state, node->item);
        } else if (node->pulled_by != root + 1) {
            node->pulled_by = root + 1;
            order->pulled.items[order->pulled.count++] = top;
            UD_TRY(stack_predecessors(state, &turn, top));
        }
    }
    /* Their own turns would then find nothing new, so this only saves time. */
    for (size_t i = 0; i < order->pulled.count && turn.is_complete; i++) {
        order->nodes.items[order->pulled.items[i]].is_settled = true;
    }
    return UD_OK;
}

ud_status ud_order_items(ud_order *order, ud_scene *scene, ud_rect area)
{
    order->listed.count = 0;
    ud_scene_begin(scene);
    /* What is seen, what can pull that, and what those can pull. */
    ud_rect seen = UD_NO_RECT;
    ud_rect pullers = UD_NO_RECT;
    UD_TRY(ud_scene_see(scene, area, &seen));
    if (ud_rect_is_empty(seen)) {
        return UD_OK;
    }
    const ud_rect near_seen = ud_rect_grown(ud_rect_join(seen, area), PULL_DISTANCE);
    UD_TRY(ud_scene_measure(scene, near_seen, &pullers));
    const ud_rect wanted = ud_rect_join(near_seen, ud_rect_grown(pullers, PULL_DISTANCE));
    UD_TRY(ud_scene_gather(scene, wanted, &order->gathered));

    sorter state = {.order = order, .map = scene->map, .items = scene->items.items, .area = area};
    state.work_left = FREE_WORK + (int64_t)order->gathered.count * WORK_PER_ITEM;
    UD_TRY(make_nodes(&state));
    UD_TRY(order->nodes.count ? make_bins(&state) : UD_OK);
    for (uint32_t root = 0; root < order->nodes.count; root++) {
        const ud_node *node = &order->nodes.items[root];
        if (!node->is_settled && ud_rects_touch(node->box, near_seen)) {
            UD_TRY(take_turn(&state, root));
        }
    }
    return UD_OK;
}
