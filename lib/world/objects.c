#include "world/objects.h"

#include "core/sized.h"
#include "world/save.h"

enum {
    DEFAULT_SOURCES = UD_SOURCE_CHUNK | UD_SOURCE_FIXED | UD_SOURCE_GLOB | UD_SOURCE_DYNAMIC,
    ALL_SOURCES = DEFAULT_SOURCES | UD_SOURCE_NPC
};

static bool spans_touch(int32_t start, int32_t length, int32_t at, int32_t side, int32_t period)
{
    const int64_t from_start = period ? ud_wrap((int64_t)at - start, period) : (int64_t)at - start;
    return length > 0 && ((from_start < length && from_start + side > 0) ||
                          (period && from_start + side > period));
}

bool ud_selection_touches(const ud_selection *selection, int32_t x, int32_t y, int32_t side)
{
    return !selection->has_area ||
           (spans_touch(selection->x, selection->width, x, side, selection->period) &&
            spans_touch(selection->y, selection->height, y, side, selection->period));
}

ud_object ud_object_of(const ud_save *save, uint32_t part_index, const ud_part *part, size_t index)
{
    const ud_list *list = part->list;
    const ud_thing *thing = &list->things.items[index];
    const bool is_held = thing->depth > 0;
    ud_object object = {
        .struct_size = sizeof object,
        .source = thing->source,
        .id = ud_object_id(part_index, index),
        .parent = is_held ? ud_object_id(part_index, thing->parent - 1) : 0,
        .attached = thing->attached_size ? list->bytes->data + thing->attached : NULL,
        .attached_size = thing->attached_size,
        .depth = thing->depth,
        .x = thing->x + (is_held ? 0 : part->x),
        .y = thing->y + (is_held ? 0 : part->y),
        .z = thing->z,
        .shape = thing->shape,
        .frame = thing->frame,
        .family = ud_type_of(save->types, thing->shape)->family,
        .flags = thing->flags,
        .npc = !is_held && thing->source == UD_SOURCE_NPC ? thing->parent : UD_NONE,
        .slot = thing->slot == UD_NO_SLOT ? UD_NONE : thing->slot,
    };
    if (thing->entry_size) {
        save->ops->describe(save, list->bytes->data + thing->entry, thing, &object);
    }
    return object;
}

static ud_status get_part(const ud_map *map, uint32_t index, const ud_selection *selection,
                          ud_part *part)
{
    if (index != UD_NPC_PART) {
        return map->ops->get_part(map, index, selection, part);
    }
    const ud_people *people = NULL;
    /* To an NPC of Ultima VIII, map 0 is nowhere. */
    const bool has_people = map->number != 0 || map->game->kind != UD_GAME_PAGAN;
    if (has_people && (selection->sources & UD_SOURCE_NPC)) {
        UD_TRY(ud_save_people(map->save, &people));
    }
    *part = ud_whole_list(people ? people->list : NULL);
    return UD_OK;
}

ud_status ud_map_get_object(const ud_map *map, uint64_t id, ud_object *object)
{
    UD_REQUIRE(map);
    const uint32_t part_index = (uint32_t)(id >> 32) - 1;
    const size_t index = (uint32_t)id;
    const ud_selection everything = {.sources = ALL_SOURCES};
    ud_part part = {0};
    if (part_index < map->ops->part_count) {
        UD_TRY(get_part(map, part_index, &everything, &part));
    }
    if (index < part.first || index >= part.end) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "map %u has no object %llx", map->number,
                       (unsigned long long)id);
    }
    const ud_object own = ud_object_of(map->save, part_index, &part, index);
    return UD_GIVE(object, &own);
}

struct ud_object_iter {
    ud_handle handle;
    const ud_save *save;
    const ud_map *map; /* NULL if there is just the one part. */
    ud_object_filter filter;
    ud_selection selection;
    uint32_t part_index;
    uint32_t next_part;
    ud_part part; /* Its `first` is the next thing. */
    size_t seen;
};

static void destroy_iter(void *handle)
{
    ud_object_iter *iter = handle;
    ud_release(iter->map);
    ud_release(iter->save);
}

ud_status ud_object_iter_over(const ud_save *owner, uint32_t part_index, ud_part part,
                              ud_object_iter **iter)
{
    *iter = ud_handle_create(owner->handle.context, sizeof **iter, destroy_iter);
    if (!*iter) {
        return UD_ERROR_MEMORY;
    }
    (*iter)->save = ud_retain(owner);
    (*iter)->selection.sources = ALL_SOURCES;
    (*iter)->part_index = part_index;
    (*iter)->part = part;
    return UD_OK;
}

ud_status ud_object_iter_create(const ud_map *map, const ud_object_filter *filter,
                                ud_object_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(map);
    ud_object_filter own = {0};
    UD_TRY(filter ? UD_TAKE(&own, filter) : UD_OK);
    UD_REQUIRE(own.flags < 2 * UD_FILTER_TOP_LEVEL && own.sources <= ALL_SOURCES);
    UD_TRY(ud_object_iter_over(map->save, 0, (ud_part){0}, iter));
    (*iter)->map = ud_retain(map);
    (*iter)->filter = own;
    (*iter)->selection = (ud_selection){
        .sources = own.sources ? own.sources : DEFAULT_SOURCES,
        .has_area = own.flags & UD_FILTER_AREA,
        .x = own.x,
        .y = own.y,
        .width = own.width,
        .height = own.height,
        .period = map->ops->period ? map->ops->size : 0,
    };
    return UD_OK;
}

static ud_status enter_next_part(ud_object_iter *iter)
{
    const ud_map *map = iter->map;
    if (!map || iter->next_part >= map->ops->part_count) {
        return UD_END;
    }
    iter->part_index = iter->next_part++;
    iter->part = (ud_part){0};
    UD_TRY(get_part(map, iter->part_index, &iter->selection, &iter->part));
    iter->next_part += iter->part.unwanted;
    /* Terrain repeats, so a few stored objects can be very many on the map. */
    iter->seen += iter->part.end - iter->part.first;
    if (iter->seen > map->handle.context->options.max_objects) {
        iter->part = (ud_part){0};
        iter->next_part = map->ops->part_count;
        return UD_FAIL(UD_ERROR_LIMIT, "%s: map %u has more objects than the limit of %u",
                       map->game->install.root->path, map->number,
                       map->handle.context->options.max_objects);
    }
    return UD_OK;
}

static bool passes(const ud_object_iter *iter, const ud_thing *thing)
{
    const ud_object_filter *filter = &iter->filter;
    return (!(filter->flags & UD_FILTER_SHAPE) || thing->shape == filter->shape) &&
           (!(filter->flags & UD_FILTER_FAMILY) ||
            ud_type_of(iter->save->types, thing->shape)->family == filter->family);
}

static ud_status next_object(void *handle, void *object)
{
    ud_object_iter *iter = handle;
    ud_part *part = &iter->part;
    for (;;) {
        while (part->first == part->end) {
            UD_TRY(enter_next_part(iter));
        }
        const size_t index = part->first++;
        const ud_thing *thing = &part->list->things.items[index];
        const bool is_wanted =
            thing->depth > 0 ||
            ((thing->source & iter->selection.sources) && ud_is_on_map(iter->map, thing) &&
             ud_selection_touches(&iter->selection, part->x + thing->x, part->y + thing->y, 1));
        if (!is_wanted || (iter->filter.flags & UD_FILTER_TOP_LEVEL)) {
            part->first = ud_list_skip_contents(part->list, index);
        }
        if (is_wanted && passes(iter, thing)) {
            *(ud_object *)object = ud_object_of(iter->save, iter->part_index, part, index);
            return UD_OK;
        }
    }
}

ud_status ud_object_iter_next(ud_object_iter *iter, ud_object *object)
{
    UD_REQUIRE(iter);
    UD_REQUIRE_SIZED(object);
    ud_object own;
    UD_TRY(next_object(iter, &own));
    return UD_GIVE(object, &own);
}

ud_status ud_read_many(ud_status (*next)(void *iter, void *own), void *iter, void *own,
                       size_t own_size, void *elements, size_t element_size, size_t capacity,
                       size_t *count)
{
    UD_REQUIRE(count);
    *count = 0;
    UD_REQUIRE(iter && elements && capacity > 0 && ud_sized_is_sane(element_size));
    for (; *count < capacity; ++*count) {
        const ud_status status = next(iter, own);
        if (status != UD_OK) {
            return status == UD_END && *count ? UD_OK : status;
        }
        ud_sized_store((uint8_t *)elements + *count * element_size, element_size, own, own_size);
    }
    return UD_OK;
}

ud_status ud_object_iter_read(ud_object_iter *iter, ud_object *objects, size_t element_size,
                              size_t capacity, size_t *count)
{
    ud_object own;
    return ud_read_many(next_object, iter, &own, sizeof own, objects, element_size, capacity,
                        count);
}

void ud_object_iter_free(ud_object_iter *iter)
{
    ud_release(iter);
}
