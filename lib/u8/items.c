#include "u8/items.h"

#include "world/save.h"

ud_thing ud_u8_thing_at(const ud_list *list, size_t offset)
{
    const uint8_t *item = list->bytes->data + offset;
    const uint32_t flags = ud_get_u16(item + UD_U8_FLAGS);
    const bool is_contained = flags & UD_U8_CONTAINED;
    const bool is_equipped = is_contained && (flags & UD_U8_EQUIPPED);
    return (ud_thing){
        .x = is_contained ? item[UD_U8_Y] : ud_get_u16(item + UD_U8_X),
        .y = is_contained ? item[UD_U8_Y + 1] : ud_get_u16(item + UD_U8_Y),
        .z = is_contained ? 0 : item[UD_U8_Z],
        .shape = ud_get_u16(item + UD_U8_SHAPE),
        .frame = item[UD_U8_FRAME],
        .flags = (uint8_t)((flags & UD_U8_INVISIBLE ? UD_OBJECT_INVISIBLE : 0) |
                           (flags & UD_U8_FLIPPED ? UD_OBJECT_FLIPPED : 0) |
                           (flags & UD_U8_DISPOSABLE ? UD_OBJECT_TEMPORARY : 0) |
                           (is_equipped ? UD_OBJECT_EQUIPPED : 0)),
        .slot = is_equipped ? item[UD_U8_Z] : UD_NO_SLOT,
        .entry_size = UD_U8_ITEM_SIZE,
        .entry = (uint32_t)offset,
    };
}

static bool is_contained(const ud_list *list, size_t offset)
{
    return ud_fits(offset, UD_U8_ITEM_SIZE, list->bytes->size) &&
           (ud_get_u16(list->bytes->data + offset + UD_U8_FLAGS) & UD_U8_CONTAINED);
}

/* `holder` is as for ud_list_add(), or 0 if the item that these follow was left out. */
static ud_status parse_contents(ud_list *list, size_t holder, size_t *offset)
{
    /* The latest thing at each depth. */
    size_t holders[UINT8_MAX + 1] = {holder};
    size_t deepest = 0;
    for (*offset += UD_U8_ITEM_SIZE; is_contained(list, *offset); *offset += UD_U8_ITEM_SIZE) {
        const size_t depth = ud_get_u16(list->bytes->data + *offset + UD_U8_X);
        if (depth == 0 || depth > deepest + 1 || depth >= UD_COUNT(holders)) {
            return UD_FAIL(UD_ERROR_DAMAGED,
                           "item %zu claims to lie %zu deep, after one that lies %zu deep",
                           *offset / UD_U8_ITEM_SIZE, depth, deepest);
        }
        const ud_thing thing = ud_u8_thing_at(list, *offset);
        const bool is_kept = holders[depth - 1] && thing.shape != 0;
        UD_TRY(is_kept ? ud_list_add(list, thing, holders[depth - 1]) : UD_OK);
        holders[depth] = is_kept ? list->things.count : 0;
        deepest = depth;
    }
    return UD_OK;
}

ud_status ud_u8_parse_contents(ud_list *list, size_t *offset)
{
    return parse_contents(list, list->things.count, offset);
}

static bool is_refused_by_game(const ud_list *list, const ud_thing *thing)
{
    return thing->x >= UD_U8_MAP_SIDE || thing->y >= UD_U8_MAP_SIDE || thing->z > UD_U8_HIGHEST ||
           thing->shape >= UD_U8_SHAPES || list->bytes->data[thing->entry + UD_U8_NPC] == UINT8_MAX;
}

ud_status ud_u8_parse_items(ud_list *list, const ud_types *types, uint32_t source)
{
    if (list->bytes->size % UD_U8_ITEM_SIZE != 0) {
        return UD_FAIL(UD_ERROR_DAMAGED, "its %zu bytes are not whole items of 16",
                       list->bytes->size);
    }
    if (is_contained(list, 0)) {
        return UD_FAIL(UD_ERROR_DAMAGED,
                       "item 0 claims to lie in a container, and none is before it");
    }
    size_t refused = 0;
    for (size_t offset = 0; offset < list->bytes->size;) {
        ud_thing thing = ud_u8_thing_at(list, offset);
        const bool is_fixed = ud_type_of(types, thing.shape)->flags & UD_TYPE_FIXED;
        thing.source = (uint8_t)(source ? source : is_fixed ? UD_SOURCE_FIXED : UD_SOURCE_DYNAMIC);
        /* The cache's items are in play already, so the game does not vet them. */
        const bool is_refused = source && thing.shape != 0 && is_refused_by_game(list, &thing);
        const bool is_kept = thing.shape != 0 && !is_refused;
        refused += is_refused;
        UD_TRY(is_kept ? ud_list_add(list, thing, 0) : UD_OK);
        UD_TRY(parse_contents(list, is_kept ? list->things.count : 0, &offset));
    }
    if (refused) {
        ud_warn(list->handle.context,
                "%s: items left out, as the game would, for impossible values: %zu",
                list->bytes->name, refused);
    }
    return UD_OK;
}

ud_status ud_u8_expand_glob(ud_list *list, const ud_archive *globs, uint32_t number, uint32_t x,
                            uint32_t y, uint32_t z)
{
    if (number == 0 || !ud_archive_has(globs, number)) {
        return UD_OK;
    }
    ud_entry record = {.struct_size = sizeof record};
    UD_TRY(ud_archive_get_entry(globs, number, &record));
    ud_reader reader = ud_reader_at(globs->file->data + record.offset, record.size, 0);
    const size_t count = ud_read_u16(&reader);
    const uint8_t *item = ud_read_bytes(&reader, count * UD_U8_GLOB_ITEM_SIZE);
    if (!item) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: record %u: its %zu items pass the end of the record",
                       globs->file->name, number, count);
    }
    for (size_t i = 0; list && i < count; i++, item += UD_U8_GLOB_ITEM_SIZE) {
        const ud_thing thing = {.x = (uint16_t)(x - x % UD_U8_GLOB_SIDE + 2U * item[0] + 1),
                                .y = (uint16_t)(y - y % UD_U8_GLOB_SIDE + 2U * item[1] + 1),
                                .z = (uint8_t)(z + item[2]),
                                .shape = ud_get_u16(item + 3),
                                .frame = item[5],
                                .flags = UD_OBJECT_TEMPORARY,
                                .source = UD_SOURCE_GLOB,
                                .slot = UD_NO_SLOT};
        UD_TRY(ud_error_within(ud_list_add(list, thing, 0), globs->file->name));
    }
    return UD_OK;
}

void ud_u8_describe(const ud_save *save, const uint8_t *entry, const ud_thing *thing,
                    ud_object *object)
{
    memcpy(object->stored, entry, UD_U8_ITEM_SIZE);
    object->stored_size = UD_U8_ITEM_SIZE;
    const bool stacks = ud_type_of(save->types, thing->shape)->flags & UD_TYPE_QUANTITY;
    *(stacks ? &object->quantity : &object->quality) = ud_get_u16(entry + UD_U8_QUALITY_AT);
}
