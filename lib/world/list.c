#include "world/list.h"

enum {
    /* No real file comes near this share of a map's objects. */
    LISTS_PER_LIMIT = 4
};

static void destroy_list(void *handle)
{
    ud_list *list = handle;
    ud_deallocate(list->handle.context, list->things.items);
    ud_deallocate(list->handle.context, list->cell_starts);
    ud_release(list->bytes);
}

ud_list *ud_list_create(const ud_context *context, const ud_file *bytes)
{
    ud_list *list = ud_handle_create(context, sizeof *list, destroy_list);
    if (list) {
        list->bytes = ud_retain(bytes);
    }
    return list;
}

ud_status ud_list_add(ud_list *list, ud_thing thing, size_t holder)
{
    const ud_context_options *limits = &list->handle.context->options;
    if (list->things.count > limits->max_objects / LISTS_PER_LIMIT) {
        return UD_FAIL(UD_ERROR_LIMIT, "it has more than a quarter of the limit of %u objects",
                       limits->max_objects);
    }
    if (holder) {
        const ud_thing *outer = &list->things.items[holder - 1];
        const uint32_t deepest = UD_MIN(limits->max_nesting, UINT8_MAX);
        if (outer->depth >= deepest) {
            return UD_FAIL(UD_ERROR_LIMIT, "containers nest deeper than the limit of %u", deepest);
        }
        thing.depth = (uint8_t)(outer->depth + 1);
        thing.source = outer->source;
        thing.parent = (uint32_t)holder;
    } else {
        list->highest = UD_MAX(list->highest, thing.z);
    }
    return UD_PUSH(list->handle.context, &list->things, thing);
}

ud_status ud_list_index(ud_list *list, uint32_t cell_count,
                        uint32_t (*cell_of)(const ud_thing *thing))
{
    const ud_thing *things = list->things.items;
    const size_t count = list->things.count;
    uint32_t *starts =
        ud_allocate_zeroed(list->handle.context, cell_count + 2 + count, sizeof *starts);
    if (!starts) {
        return UD_ERROR_MEMORY;
    }
    list->cell_starts = starts;
    list->by_cell = starts + cell_count + 2;
    /* A counting sort. Counts sit two places on, so that filling leaves the starts behind. */
    for (size_t i = 0; i < count; i++) {
        const uint32_t cell = things[i].depth ? UD_NONE : cell_of(&things[i]);
        if (cell != UD_NONE) {
            starts[cell + 2]++;
        }
    }
    for (uint32_t cell = 0; cell < cell_count; cell++) {
        starts[cell + 2] += starts[cell + 1];
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t cell = things[i].depth ? UD_NONE : cell_of(&things[i]);
        if (cell != UD_NONE) {
            list->by_cell[starts[cell + 1]++] = (uint32_t)i;
        }
    }
    return UD_OK;
}

size_t ud_list_skip_contents(const ud_list *list, size_t index)
{
    size_t end = index + 1;
    while (end < list->things.count &&
           list->things.items[end].depth > list->things.items[index].depth) {
        end++;
    }
    return end;
}
