/*
 * Puts items in drawing order.
 *
 * The games' rules give a partial order with cycles, so there is no sorting by them. Items are
 * visited by key, and each first pulls in the later ones that must precede it. A pull reaches only
 * so far from the item that starts it. An item's place thus depends on its surroundings alone, and
 * is the same in every rectangle that shows it.
 */
#ifndef UD_WORLD_ORDER_H
#define UD_WORLD_ORDER_H

#include "world/scene.h"

typedef struct ud_keyed {
    uint64_t key;
    uint32_t item;
} ud_keyed;

typedef struct ud_node {
    ud_rect box;
    uint32_t item;
    uint32_t pulled_by; /* The last item whose pull came here, plus 1. */
    bool is_listed;
    bool is_settled; /* All that must precede it has been listed. */
} ud_node;

typedef struct ud_binned {
    uint64_t edges; /* Of its box within the bin, packed so that one subtraction tests them all. */
    uint32_t node;
} ud_binned;

typedef struct ud_bin {
    uint32_t first;
    uint32_t end;
} ud_bin;

/* With a copy of the item's reach, since lists are scanned far more often than drawn. */
typedef struct ud_listed {
    ud_rect reach;
    uint32_t item;
} ud_listed;

typedef UD_ARRAY(ud_listed) ud_listing;

/* Begin with zeros. The arrays are kept from one use to the next. */
typedef struct ud_order {
    ud_listing listed; /* The result, from back to front. */

    ud_indices gathered;
    UD_ARRAY(ud_keyed) keyed;
    UD_ARRAY(ud_node) nodes;
    UD_ARRAY(ud_bin) bins;
    UD_ARRAY(ud_binned) binned;
    ud_indices touching;
    ud_indices pending;
    ud_indices pulled;
} ud_order;

void ud_order_destroy(const ud_context *context, ud_order *order);

/* Lists the items that reach into `area`. */
ud_status ud_order_items(ud_order *order, ud_scene *scene, ud_rect area);

#endif
