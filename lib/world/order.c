#include "world/order.h"

enum {
    PULL_DISTANCE = 128,
    BIN_SHIFT = 6,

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
                            order->pending.items, order->pulled.items};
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
    ud_indices *listed = &state->order->listed;
    listed->items[listed->count] = item;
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
            order->nodes.items[order->nodes.count++] = (ud_node){.item = sorted[i].item};
            state->binned_area = ud_rect_join(state->binned_area, item->box);
        }
    }
    return UD_OK;
}

static ud_rect bins_under(const sorter *state, ud_rect box)
{
    box = ud_rect_moved(box, -state->binned_area.left, -state->binned_area.top);
    return (ud_rect){box.left >> BIN_SHIFT, box.top >> BIN_SHIFT,
                     ((box.right - 1) >> BIN_SHIFT) + 1, ((box.bottom - 1) >> BIN_SHIFT) + 1};
}

/* Counts each node into its bins' `end`; with `binned`, also stores it there. */
static void add_to_bins(const sorter *state, ud_binned *binned)
{
    const ud_order *order = state->order;
    for (uint32_t node = 0; node < order->nodes.count; node++) {
        const ud_rect box = state->items[order->nodes.items[node].item].box;
        const ud_rect under = bins_under(state, box);
        for (int32_t row = under.top; row < under.bottom; row++) {
            ud_bin *bins = order->bins.items + (size_t)row * state->columns;
            for (int32_t column = under.left; column < under.right; column++) {
                const uint32_t at = bins[column].end++;
                if (binned) {
                    binned[at] = (ud_binned){box, node};
                }
            }
        }
    }
}

static ud_status make_bins(sorter *state)
{
    ud_order *order = state->order;
    const ud_context *context = state->map->handle.context;
    const ud_rect all = bins_under(state, state->binned_area);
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

/* Stacks those of a bin that must precede `item`. `corner` is the bin's, in pixels. */
static ud_status stack_from_bin(sorter *state, pull *turn, const ud_item *item, ud_bin *bin,
                                int32_t corner_x, int32_t corner_y)
{
    ud_order *order = state->order;
    const ud_binned *binned = order->binned.items;
    while (bin->first < bin->end && binned[bin->first].node <= turn->root) {
        bin->first++;
    }
    const ud_rect box = item->box;
    /* A pair can share several bins. It counts in the one where their overlap begins. */
    const int32_t least_left = box.left < corner_x ? corner_x : INT32_MIN;
    const int32_t least_top = box.top < corner_y ? corner_y : INT32_MIN;
    size_t work = bin->end - bin->first;
    for (uint32_t at = bin->first; at < bin->end; at++) {
        const ud_binned *other = &binned[at];
        if (!((int)ud_rects_touch(box, other->box) & (int)(other->box.left >= least_left) &
              (int)(other->box.top >= least_top))) {
            continue;
        }
        const ud_node *node = &order->nodes.items[other->node];
        if (node->is_settled || node->pulled_by == turn->root + 1) {
            continue;
        }
        work += WORK_TO_COMPARE;
        if (state->map->ops->compare(item, &state->items[node->item]) <= 0) {
            continue;
        }
        if (ud_rects_touch(other->box, turn->window)) {
            UD_TRY(UD_PUSH(state->map->handle.context, &order->pending, other->node));
        } else {
            turn->is_complete = false;
        }
    }
    return spend(state, work);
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
    UD_TRY(UD_PUSH(state->map->handle.context, &order->pending, node | FINISH));
    const size_t first = order->pending.count;
    const ud_rect under = bins_under(state, item->box);
    for (int32_t row = under.top; row < under.bottom; row++) {
        for (int32_t column = under.left; column < under.right; column++) {
            UD_TRY(stack_from_bin(state, turn, item,
                                  &order->bins.items[(size_t)row * state->columns + (size_t)column],
                                  state->binned_area.left + (column << BIN_SHIFT),
                                  state->binned_area.top + (row << BIN_SHIFT)));
        }
    }
    return arrange_stacked(state, first);
}

/* A depth-first walk. A node that has been begun counts as done, which breaks cycles. */
static ud_status take_turn(sorter *state, uint32_t root)
{
    ud_order *order = state->order;
    const ud_rect box = state->items[order->nodes.items[root].item].box;
    pull turn = {root, ud_rect_grown(box, PULL_DISTANCE), true};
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
    UD_TRY(ud_scene_measure(scene, area, &seen));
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
        if (!node->is_settled && ud_rects_touch(state.items[node->item].box, near_seen)) {
            UD_TRY(take_turn(&state, root));
        }
    }
    return UD_OK;
}
