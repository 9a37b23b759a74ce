#include "contents.h"

#include "../table.h"

#include <stdlib.h>
#include <string.h>

struct holder {
    uint64_t id;
    char *json;
    size_t length;
    size_t capacity;
};

static void add_text(holder *to, const char *text)
{
    const size_t length = strlen(text);
    if (to->length + length >= to->capacity) {
        to->capacity = 2 * (to->length + length) + 1;
        to->json = resize(to->json, to->capacity, 1);
    }
    memcpy(to->json + to->length, text, length + 1);
    to->length += length;
}

/* Leaves the object open, in case contents of its own follow. */
static void add_object(holder *to, const ud_game *game, const ud_object *object)
{
    char *name = escape_text(shape_name(game, object->shape), AS_JSON);
    char *text = format_text("{\"shape\": %u, \"frame\": %u, \"name\": \"%s\", \"quality\": %u, "
                             "\"quantity\": %u",
                             object->shape, object->frame, name, object->quality, object->quantity);
    add_text(to, text);
    free(text);
    free(name);
}

/* Writes what comes between an object at one depth and the next at another. */
static void change_depth(holder *to, uint32_t from, uint32_t depth)
{
    if (depth > from) {
        add_text(to, from ? ", \"contents\": [" : "[");
        return;
    }
    for (; from > depth; from--) {
        add_text(to, "}]");
    }
    add_text(to, depth ? "}, " : "");
}

static int compare_holders(const void *first, const void *second)
{
    const holder *a = first;
    const holder *b = second;
    return (a->id > b->id) - (a->id < b->id);
}

static void note_object(inventory *found, const ud_game *game, const ud_object *object,
                        uint32_t last_depth)
{
    if (last_depth == 0 && object->depth > 0) {
        APPEND(found->holders, found->count, (holder){.id = object->parent});
    }
    if (last_depth > 0 || object->depth > 0) {
        change_depth(&found->holders[found->count - 1], last_depth, object->depth);
    }
    if (object->depth > 0) {
        add_object(&found->holders[found->count - 1], game, object);
    }
}

bool take_inventory(const world *opened, inventory *found)
{
    const ud_object_filter filter = {.struct_size = sizeof filter,
                                     .sources =
                                         (UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC | UD_SOURCE_NPC) &
                                         ~opened->view.hidden_sources};
    ud_object_iter *iter = NULL;
    ud_object object = SIZED(ud_object);
    uint32_t depth = 0;
    ud_status status = ud_object_iter_create(opened->map, &filter, &iter);
    while (iter && status != UD_END && status != UD_ERROR_MEMORY && status != UD_ERROR_IO) {
        status = ud_object_iter_next(iter, &object);
        object.depth = status == UD_OK ? object.depth : 0;
        note_object(found, opened->game, &object, depth);
        depth = object.depth;
    }
    ud_object_iter_free(iter);
    if (found->count) {
        qsort(found->holders, found->count, sizeof *found->holders, compare_holders);
    }
    return status == UD_END || ok(status);
}

void free_inventory(inventory *found)
{
    for (size_t i = 0; i < found->count; i++) {
        free(found->holders[i].json);
    }
    free(found->holders);
}

const char *contents_of(const inventory *found, uint64_t id)
{
    const holder wanted = {.id = id};
    const holder *match = found->count ? bsearch(&wanted, found->holders, found->count,
                                                 sizeof wanted, compare_holders)
                                       : NULL;
    return match ? match->json : NULL;
}
