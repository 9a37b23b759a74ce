/* A builder's objects: a tree for each part of a map, read from the source when first touched. */
#include "world/builder.h"

#include "core/sized.h"
#include "world/objects.h"

/* In the id of an added object. The rest is its node. */
#define ADDED (UINT64_C(1) << 63)

enum {
    EDITABLE_SOURCES = UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC
};

static ud_draft_node *node_at(const ud_game_builder *builder, uint32_t node)
{
    return &builder->nodes.items[node];
}

uint32_t ud_draft_next(const ud_game_builder *builder, uint32_t top, uint32_t node, uint32_t *depth)
{
    if (node_at(builder, node)->first) {
        ++*depth;
        return node_at(builder, node)->first;
    }
    for (; node != top && !node_at(builder, node)->next; --*depth) {
        node = node_at(builder, node)->holder;
    }
    return node == top ? 0 : node_at(builder, node)->next;
}

static void attach(ud_game_builder *builder, uint32_t node, uint32_t holder)
{
    ud_draft_node *outer = node_at(builder, holder);
    node_at(builder, node)->holder = holder;
    node_at(builder, node)->previous = outer->last;
    node_at(builder, node)->next = 0;
    *(outer->last ? &node_at(builder, outer->last)->next : &outer->first) = node;
    outer->last = node;
}

static void detach(ud_game_builder *builder, uint32_t node)
{
    ud_draft_node *own = node_at(builder, node);
    ud_draft_node *outer = node_at(builder, own->holder);
    *(own->previous ? &node_at(builder, own->previous)->next : &outer->first) = own->next;
    *(own->next ? &node_at(builder, own->next)->previous : &outer->last) = own->previous;
    own->holder = 0;
}

/* The group that a node is in, or NULL if it has been removed; and the outermost object there. */
static ud_draft_group *group_of(const ud_game_builder *builder, uint32_t node, uint32_t *outermost,
                                uint32_t *depth)
{
    *outermost = node;
    for (*depth = 0; node_at(builder, node)->holder; ++*depth) {
        *outermost = node;
        node = node_at(builder, node)->holder;
    }
    const uint32_t group = node_at(builder, node)->group;
    return group ? &builder->groups.items[group - 1] : NULL;
}

static void mark_changed(ud_game_builder *builder, uint32_t node)
{
    uint32_t outermost = 0;
    uint32_t depth = 0;
    ud_draft_group *group = group_of(builder, node, &outermost, &depth);
    group->changed = true;
    if (group->map != UD_NONE) {
        builder->changed_sources[group->map] |= (uint8_t)node_at(builder, outermost)->object.source;
    }
}

static uint32_t find_group(const ud_game_builder *builder, uint32_t map, uint32_t part)
{
    for (uint32_t i = 0; i < builder->groups.count; i++) {
        if (builder->groups.items[i].map == map && builder->groups.items[i].part == part) {
            return i;
        }
    }
    return UD_NONE;
}

uint32_t ud_builder_root(const ud_game_builder *builder, uint32_t map, uint32_t part)
{
    const uint32_t group = find_group(builder, map, part);
    return group == UD_NONE ? 0 : builder->groups.items[group].root;
}

static ud_status add_group(ud_game_builder *builder, uint32_t map, uint32_t part,
                           const ud_part *original)
{
    const ud_context *context = builder->handle.context;
    const uint32_t root = (uint32_t)builder->nodes.count;
    UD_TRY(UD_RESERVE(context, &builder->nodes, root + 1 + original->end));
    UD_TRY(UD_PUSH(context, &builder->groups,
                   ((ud_draft_group){map, part, root, (uint32_t)original->end, false})));
    builder->nodes.count += 1 + original->end;
    *node_at(builder, root) = (ud_draft_node){.group = (uint32_t)builder->groups.count};
    for (uint32_t i = 0; i < original->end; i++) {
        const ud_thing *thing = &original->list->things.items[i];
        *node_at(builder, root + 1 + i) = (ud_draft_node){
            .object = ud_object_of(builder->save, part, original, i), .is_original = true};
        attach(builder, root + 1 + i, root + (thing->depth ? thing->parent : 0));
    }
    return UD_OK;
}

ud_status ud_builder_group(ud_game_builder *builder, uint32_t map, uint32_t part, uint32_t *group)
{
    *group = find_group(builder, map, part);
    if (*group != UD_NONE) {
        return UD_OK;
    }
    ud_part original = {0};
    if (map != UD_NONE) {
        UD_TRY(builder->ops->check_part(builder, map, part));
        if (builder->game && !builder->maps[map]) {
            UD_TRY(
                ud_optional(ud_map_open(builder->game, builder->save, map, &builder->maps[map])));
        }
        const ud_selection everything = {.sources = EDITABLE_SOURCES};
        UD_TRY(builder->maps[map]
                   ? builder->map_ops->get_part(builder->maps[map], part, &everything, &original)
                   : UD_OK);
    }
    *group = (uint32_t)builder->groups.count;
    return add_group(builder, map, part, &original);
}

static ud_status find_node(ud_game_builder *builder, uint32_t map, uint64_t id, uint32_t *node)
{
    const uint32_t part = (uint32_t)(id >> 32) - 1;
    *node = id & ADDED && (uint32_t)id < builder->nodes.count ? (uint32_t)id : 0;
    if (!(id & ADDED) && part < builder->map_ops->part_count) {
        if (!builder->ops->is_editable(part)) {
            return UD_FAIL(
                UD_ERROR_UNSUPPORTED,
                "terrain, glob items, NPCs and what they carry are not in a map's files");
        }
        uint32_t group = 0;
        UD_TRY(ud_builder_group(builder, map, part, &group));
        const ud_draft_group *found = &builder->groups.items[group];
        *node = (uint32_t)id < found->original_count ? found->root + 1 + (uint32_t)id : 0;
    }
    uint32_t outermost = 0;
    uint32_t depth = 0;
    const ud_draft_group *group = group_of(builder, *node, &outermost, &depth);
    if (!group || depth == 0 || (group->map != map && group->map != UD_NONE)) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "map %u has no object %llx", map,
                       (unsigned long long)id);
    }
    return UD_OK;
}

static ud_status find_holder(ud_game_builder *builder, uint32_t map, const ud_object *object,
                             uint32_t part, uint32_t *holder)
{
    if (object->parent) {
        UD_TRY(find_node(builder, map, object->parent, holder));
        const ud_object *outer = &node_at(builder, *holder)->object;
        return builder->ops->can_hold(builder, outer)
                   ? UD_OK
                   : UD_FAIL(UD_ERROR_RANGE, "an object of shape %u cannot hold others",
                             outer->shape);
    }
    const bool is_carried = object->source == UD_SOURCE_NPC;
    if (is_carried &&
        !(ud_builder_person(builder, object->npc) && ud_builder_makes_people(builder))) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "NPC %u was not made by this builder", object->npc);
    }
    uint32_t group = 0;
    UD_TRY(ud_builder_group(builder, is_carried ? UD_NONE : map, is_carried ? object->npc : part,
                            &group));
    *holder = builder->groups.items[group].root;
    return UD_OK;
}

/* Whether `node`, which may be 0 for a new object, can go into `holder` with all its contents. */
static ud_status check_nesting(const ud_game_builder *builder, uint32_t node, uint32_t holder)
{
    uint32_t depth = 0;
    for (uint32_t outer = holder; outer; outer = node_at(builder, outer)->holder, depth++) {
        if (outer == node) {
            return UD_FAIL(UD_ERROR_ARGUMENT, "an object cannot be put inside itself");
        }
    }
    uint32_t deepest = depth;
    for (uint32_t inner = node; inner; inner = ud_draft_next(builder, node, inner, &depth)) {
        deepest = UD_MAX(deepest, depth);
    }
    /* The root is no level; and one is spare, for an NPC. */
    const uint32_t limit = UD_MIN(builder->handle.context->options.max_nesting, UINT8_MAX);
    return deepest <= limit ? UD_OK
                            : UD_FAIL(UD_ERROR_LIMIT,
                                      "containers would nest deeper than the limit of %u", limit);
}

static ud_status store(ud_game_builder *builder, uint32_t node, const ud_object *object)
{
    const ud_context *context = builder->handle.context;
    ud_draft_node *own = node_at(builder, node);
    const uint8_t *attached = NULL;
    if (object->attached_size) {
        attached = ud_duplicate(context, object->attached, object->attached_size);
        UD_TRY(attached ? UD_OK : UD_ERROR_MEMORY);
    }
    if (own->holder) {
        mark_changed(builder, node);
    }
    ud_deallocate(context, own->owns_attached ? own->object.attached : NULL);
    own->owns_attached = attached != NULL;
    own->object = *object;
    own->object.attached = attached;
    return UD_OK;
}

/* `node` is 0 for a new object, and then gets its place. */
static ud_status place(ud_game_builder *builder, uint32_t map, ud_object *object, uint32_t *node)
{
    if (object->source & ~(uint32_t)(EDITABLE_SOURCES | UD_SOURCE_NPC)) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED, "terrain and glob items are not in a map's files");
    }
    uint32_t part = 0;
    uint32_t holder = 0;
    object->depth = object->parent || object->source == UD_SOURCE_NPC;
    UD_TRY(builder->ops->check_object(builder, object, &part));
    if (node_at(builder, *node)->first && !builder->ops->can_hold(builder, object)) {
        return UD_FAIL(UD_ERROR_RANGE, "it would no longer be able to hold its contents");
    }
    UD_TRY(find_holder(builder, map, object, part, &holder));
    UD_TRY(check_nesting(builder, *node, holder));
    if (!*node) {
        UD_TRY(UD_PUSH(builder->handle.context, &builder->nodes, (ud_draft_node){0}));
        *node = (uint32_t)builder->nodes.count - 1;
    }
    UD_TRY(store(builder, *node, object));
    if (node_at(builder, *node)->holder != holder) {
        if (node_at(builder, *node)->holder) {
            detach(builder, *node);
        }
        attach(builder, *node, holder);
    }
    mark_changed(builder, *node);
    return UD_OK;
}

static ud_status put_object(ud_game_builder *builder, uint32_t map, const ud_object *object,
                            bool is_new, uint32_t *node)
{
    UD_REQUIRE(builder && map < UD_MAX_MAPS);
    ud_object own;
    UD_TRY(UD_TAKE(&own, object));
    UD_REQUIRE(own.stored_size <= UD_OBJECT_STORED_MAX && (own.attached || !own.attached_size));
    UD_REQUIRE((own.source & (own.source - 1)) == 0);
    UD_TRY(is_new ? UD_OK : find_node(builder, map, own.id, node));
    const ud_status status = place(builder, map, &own, node);
    return status == UD_OK ? UD_OK
                           : UD_FAIL_AT(status, "map %u: shape %u at %d, %d, %d", map, own.shape,
                                        own.x, own.y, own.z);
}

ud_status ud_game_builder_add_object(ud_game_builder *builder, uint32_t map,
                                     const ud_object *object, uint64_t *id)
{
    uint32_t node = 0;
    UD_TRY(put_object(builder, map, object, true, &node));
    if (id) {
        *id = ADDED | node;
    }
    return UD_OK;
}

ud_status ud_game_builder_set_object(ud_game_builder *builder, uint32_t map,
                                     const ud_object *object)
{
    uint32_t node = 0;
    return put_object(builder, map, object, false, &node);
}

ud_status ud_game_builder_remove_object(ud_game_builder *builder, uint32_t map, uint64_t id)
{
    UD_REQUIRE(builder && map < UD_MAX_MAPS);
    uint32_t node = 0;
    UD_TRY(find_node(builder, map, id, &node));
    mark_changed(builder, node);
    detach(builder, node);
    return UD_OK;
}

ud_status ud_game_builder_clear_map(ud_game_builder *builder, uint32_t map)
{
    UD_REQUIRE(builder && map < UD_MAX_MAPS);
    size_t count = 0;
    for (uint32_t part = 0; part < builder->map_ops->part_count; part++) {
        if (builder->ops->is_editable(part)) {
            UD_TRY(builder->ops->check_part(builder, map, part));
            count++;
        }
    }
    /* With room for every group, the map cannot end up half cleared. */
    UD_TRY(UD_RESERVE(builder->handle.context, &builder->nodes, builder->nodes.count + count));
    UD_TRY(UD_RESERVE(builder->handle.context, &builder->groups, builder->groups.count + count));
    for (uint32_t part = 0; part < builder->map_ops->part_count; part++) {
        if (!builder->ops->is_editable(part)) {
            continue;
        }
        /* What is not read cannot be damaged, so this also mends a region. */
        UD_TRY(ud_builder_root(builder, map, part) ? UD_OK
                                                   : add_group(builder, map, part, &(ud_part){0}));
        ud_draft_group *group = &builder->groups.items[find_group(builder, map, part)];
        group->changed = true;
        while (node_at(builder, group->root)->first) {
            detach(builder, node_at(builder, group->root)->first);
        }
    }
    builder->changed_sources[map] = EDITABLE_SOURCES;
    return UD_OK;
}
