/*
 * Writes ITEMCACH.DAT and NPCDATA.DAT. The game takes the current map from the cache alone. Its
 * other files name items by slot, so an item that was there before keeps its slot.
 */
#include "u8/builder.h"

#include "u8/cache.h"
#include "u8/save.h"

enum {
    NPC_FILE_SIZE = 12621,
    WORN_AT = 0x1D,
    WORN_COUNT = 7,
    NOT_ON_LOADED_MAP = 0x0040
};

typedef struct cache_writer {
    ud_game_builder *builder;
    const ud_u8_item_cache *old; /* May be NULL. */
    int32_t map;
    bool has_moves; /* The lists must be made afresh. */
    uint32_t next_free;
    size_t placed_count;
    uint16_t placed[2 * UD_U8_CACHE_SLOTS]; /* May be on a region's list, in this order. */
    bool is_linked[UD_U8_CACHE_SLOTS];
    uint16_t tails[UD_U8_REGION_COUNT];
    uint8_t slots[UD_U8_SLOTS_SIZE];
    uint8_t lists[UD_U8_LISTS_SIZE];
    uint8_t npcs[NPC_FILE_SIZE];
} cache_writer;

/* A field of a slot: 1 byte if it is z, and otherwise 2. */
static uint8_t *field_of(cache_writer *state, size_t field, uint32_t slot)
{
    return state->slots + field * UD_U8_CACHE_SLOTS + (field == UD_U8_Z ? 1U : 2U) * slot;
}

static bool is_free(cache_writer *state, uint32_t slot)
{
    return *field_of(state, UD_U8_Z, slot) == UD_U8_FREE_Z;
}

static void note_placed(cache_writer *state, uint32_t slot)
{
    if (state->placed_count < UD_COUNT(state->placed)) {
        state->placed[state->placed_count++] = (uint16_t)slot;
    }
}

static ud_status pack_npc(const ud_npc *npc, uint8_t *record)
{
    UD_TRY(ud_check_range("its number", npc->id, 1, UD_U8_FIRST_ITEM_SLOT - 1));
    UD_TRY(ud_check_range("the shape", npc->shape, 0, UD_U8_SHAPES - 1));
    UD_TRY(ud_check_range("the frame", npc->frame, 0, UINT16_MAX));
    UD_TRY(ud_check_range("the map", npc->map, 0, UINT8_MAX));
    UD_TRY(ud_check_range("x", npc->x, 0, UD_U8_MAP_SIDE - 1));
    UD_TRY(ud_check_range("y", npc->y, 0, UD_U8_MAP_SIDE - 1));
    UD_TRY(ud_check_range("z", npc->z, 0, UD_U8_HIGHEST));
    if (npc->magic || npc->combat || npc->experience || npc->training || npc->food) {
        return UD_FAIL(UD_ERROR_RANGE,
                       "Ultima VIII has no magic, combat, experience, training or food");
    }
    record[UD_U8_FRAME_HIGH_AT] = (uint8_t)(npc->frame >> 8);
    return ud_fields_pack(ud_u8_npc_fields, npc, record);
}

ud_status ud_u8_check_npc(ud_game_builder *builder, const ud_person *old, const ud_person *person)
{
    (void)builder;
    uint8_t record[UD_U8_NPC_SIZE] = {0};
    if (old && old->npc.id == UD_U8_AVATAR && old->npc.map != person->npc.map) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED,
                       "the Avatar must stay on the map that is in the cache");
    }
    return pack_npc(&person->npc, record);
}

/* Notes the order of the old lists, and if the map has changed frees the slots of its items. */
static ud_status take_old_map(cache_writer *state, bool map_changed)
{
    ud_u8_walk walk = {
        state->builder->save, state->old, {.context = state->builder->handle.context}, {0}};
    const ud_status status = ud_u8_walk_map(&walk);
    for (size_t region = 0; region < UD_U8_REGION_COUNT && status == UD_OK; region++) {
        for (uint32_t slot = ud_get_u16(state->lists + UD_U8_HEADS_AT + 2 * region); slot;
             slot = ud_get_u16(field_of(state, UD_U8_NEXT, slot))) {
            note_placed(state, slot);
        }
    }
    for (size_t at = 0; at < walk.items.size && map_changed && status == UD_OK;
         at += UD_U8_ITEM_SIZE) {
        *field_of(state, UD_U8_Z, ud_get_u16(walk.items.data + at + UD_U8_NEXT)) = UD_U8_FREE_Z;
    }
    ud_writer_clear(&walk.items);
    return status;
}

static uint32_t own_slot(const cache_writer *state, uint32_t node)
{
    const ud_game_builder *builder = state->builder;
    const uint32_t root = ud_builder_root(builder, (uint32_t)state->map, UD_U8_FIXED_PART);
    if (!state->old || !builder->nodes.items[node].is_original) {
        return 0;
    }
    /* From the source and not the draft, whose `stored` the caller may have replaced. */
    ud_object original = {.struct_size = sizeof original};
    return ud_map_get_object(builder->maps[state->map],
                             ud_object_id(UD_U8_FIXED_PART, node - root - 1), &original) == UD_OK
               ? ud_get_u16(original.stored + UD_U8_NEXT)
               : 0;
}

static ud_status find_slot(cache_writer *state, uint32_t node, uint32_t *slot)
{
    *slot = own_slot(state, node);
    while (!*slot && state->next_free < UD_U8_CACHE_SLOTS) {
        *slot = is_free(state, state->next_free) ? state->next_free : 0;
        state->next_free++;
    }
    return *slot ? UD_OK
                 : UD_FAIL(UD_ERROR_RANGE,
                           "ITEMCACH.DAT: map %d and what the NPCs carry need more "
                           "than its %d slots",
                           state->map, UD_U8_CACHE_SLOTS - UD_U8_FIRST_ITEM_SLOT);
}

/* Stores what is inside `root`: on the map, or with an `npc` in that one's slot. */
static ud_status store_tree(cache_writer *state, uint32_t root, uint32_t npc)
{
    /* By depth in the tree: the latest slot, which is then a holder or an elder sibling. */
    uint32_t latest[UINT8_MAX + 2] = {npc};
    uint32_t depth = 0;
    for (uint32_t at = root; (at = ud_draft_next(state->builder, root, at, &depth));) {
        const ud_draft_node *node = &state->builder->nodes.items[at];
        const uint32_t holder = latest[depth - 1];
        uint8_t item[UD_U8_ITEM_SIZE];
        uint32_t slot = 0;
        UD_TRY(find_slot(state, at, &slot));
        ud_u8_pack_item(&node->object, holder != 0, item);
        ud_put_u16(item + UD_U8_NEXT, 0);
        if (node->object.family == UD_U8_CONTAINER) {
            ud_put_u16(item + UD_U8_QUALITY_AT, 0);
        }
        if (holder) {
            ud_put_u16(item + UD_U8_X, holder);
            ud_put_u16(node->previous ? field_of(state, UD_U8_NEXT, latest[depth])
                                      : field_of(state, UD_U8_QUALITY_AT, holder),
                       slot);
        } else {
            note_placed(state, slot);
        }
        const uint32_t worn = node->object.slot - 1;
        if (npc && depth == 1 && (node->object.flags & UD_OBJECT_EQUIPPED) && worn < WORN_COUNT) {
            ud_put_u16(state->npcs + npc * UD_U8_NPC_SIZE + WORN_AT + 2 * worn, slot);
        }
        ud_u8_store_slot(state->slots, slot, item);
        latest[depth] = slot;
    }
    return UD_OK;
}

static ud_status store_map(cache_writer *state)
{
    ud_game_builder *builder = state->builder;
    uint32_t roots[2];
    for (uint32_t i = 0; i < UD_COUNT(roots); i++) {
        uint32_t group = 0;
        UD_TRY(ud_builder_group(builder, (uint32_t)state->map, UD_U8_FIXED_PART + i, &group));
        roots[i] = builder->groups.items[group].root;
        /* Those that stay take their slots back, before any are handed out. */
        uint32_t depth = 0;
        for (uint32_t at = roots[i]; (at = ud_draft_next(builder, roots[i], at, &depth));) {
            const uint32_t slot = own_slot(state, at);
            if (slot) {
                *field_of(state, UD_U8_Z, slot) = 0;
            }
        }
    }
    UD_TRY(store_tree(state, roots[0], 0));
    return store_tree(state, roots[1], 0);
}

/* The game takes the quality for a list of contents only if the shape is a container's. */
static ud_status check_can_carry(cache_writer *state, const ud_npc *npc)
{
    ud_u8_type type;
    UD_TRY(ud_u8_draft_type(state->builder, npc->shape, &type));
    return type.family == UD_U8_CONTAINER || !ud_get_u16(field_of(state, UD_U8_QUALITY_AT, npc->id))
               ? UD_OK
               : UD_FAIL(UD_ERROR_RANGE, "NPC %u has belongings, and shape %u is no container",
                         npc->id, npc->shape);
}

static ud_status store_npc(cache_writer *state, const ud_npc *npc)
{
    uint8_t old[UD_U8_ITEM_SIZE];
    uint8_t item[UD_U8_ITEM_SIZE] = {[UD_U8_NPC] = (uint8_t)npc->id};
    UD_TRY(pack_npc(npc, state->npcs + (size_t)npc->id * UD_U8_NPC_SIZE));
    ud_u8_load_slot(state->slots, npc->id, old);
    if (state->old) {
        memcpy(item, old, sizeof item);
    }
    ud_put_u16(item + UD_U8_X, (uint32_t)npc->x);
    ud_put_u16(item + UD_U8_Y, (uint32_t)npc->y);
    item[UD_U8_Z] = (uint8_t)npc->z;
    ud_put_u16(item + UD_U8_SHAPE, npc->shape);
    item[UD_U8_FRAME] = (uint8_t)npc->frame;
    item[UD_U8_MAP] = (uint8_t)npc->map;
    if (!state->old || memcmp(item, old, UD_U8_Z) != 0 || item[UD_U8_MAP] != old[UD_U8_MAP]) {
        const uint32_t flags = ud_get_u16(item + UD_U8_FLAGS) & ~(uint32_t)NOT_ON_LOADED_MAP;
        ud_put_u16(item + UD_U8_FLAGS,
                   flags | ((int64_t)npc->map == state->map ? 0U : NOT_ON_LOADED_MAP));
        note_placed(state, npc->id);
        state->has_moves = true;
    }
    ud_u8_store_slot(state->slots, npc->id, item);
    const uint32_t carried = ud_builder_root(state->builder, UD_NONE, npc->id);
    UD_TRY(carried ? store_tree(state, carried, npc->id) : UD_OK);
    return check_can_carry(state, npc);
}

static void link_regions(cache_writer *state)
{
    memset(state->lists + UD_U8_HEADS_AT, 0, UD_U8_FREE_LISTS_AT - UD_U8_HEADS_AT);
    for (size_t i = 0; i < state->placed_count; i++) {
        const uint32_t slot = state->placed[i];
        uint8_t item[UD_U8_ITEM_SIZE];
        ud_u8_load_slot(state->slots, slot, item);
        if (state->is_linked[slot] || is_free(state, slot) ||
            (ud_get_u16(item + UD_U8_FLAGS) & UD_U8_CONTAINED)) {
            continue;
        }
        state->is_linked[slot] = true;
        ud_put_u16(field_of(state, UD_U8_NEXT, slot), 0);
        if (slot < UD_U8_FIRST_ITEM_SLOT && item[UD_U8_MAP] != state->map) {
            continue;
        }
        const size_t region = ud_bits(ud_get_u16(item + UD_U8_X), 9, 6) * UD_U8_CACHE_REGIONS +
                              ud_bits(ud_get_u16(item + UD_U8_Y), 9, 6);
        uint8_t *length = state->lists + UD_U8_LENGTHS_AT + 2 * region;
        ud_put_u16(state->tails[region] ? field_of(state, UD_U8_NEXT, state->tails[region])
                                        : state->lists + UD_U8_HEADS_AT + 2 * region,
                   slot);
        ud_put_u16(length, ud_get_u16(length) + 1U);
        state->tails[region] = (uint16_t)slot;
    }
}

/* `fields` has the list's length, and 4 and 8 bytes on its first and last slot. */
static void link_free_slots(cache_writer *state, uint32_t first, uint32_t end, uint8_t *fields)
{
    uint32_t count = 0;
    uint32_t head = 0;
    ud_put_u16(fields + 8, 0);
    for (uint32_t slot = end - 1; slot >= first; slot--) {
        if (is_free(state, slot)) {
            ud_put_u16(field_of(state, UD_U8_NEXT, slot), head);
            ud_put_u16(fields + 8, count++ ? ud_get_u16(fields + 8) : slot);
            head = slot;
        }
    }
    ud_put_u16(fields, count);
    ud_put_u16(fields + 4, head);
}

/* Replaces the front of a member's records, and keeps whatever they have beyond that. */
static ud_status store_member(ud_game_builder *builder, const char *name,
                              const uint8_t *const *fronts, const size_t *sizes, uint32_t count)
{
    ud_draft_file *file = NULL;
    ud_archive_builder *archive = NULL;
    UD_TRY(ud_builder_member(builder, name, &file));
    ud_status status = ud_draft_open_archive(file, UD_ARCHIVE_FLX, count, &archive);
    for (uint32_t i = 0; i < count && status == UD_OK; i++) {
        ud_file *old = NULL;
        ud_writer record = {.context = builder->handle.context};
        status =
            archive->source ? ud_optional(ud_archive_load_entry(archive->source, i, &old)) : UD_OK;
        ud_write_bytes(&record, fronts[i], sizes[i]);
        if (old && old->size > sizes[i]) {
            ud_write_bytes(&record, old->data + sizes[i], old->size - sizes[i]);
        }
        status = status == UD_OK ? record.status : status;
        status = status == UD_OK
                     ? ud_archive_builder_set_entry(archive, i, NULL, record.data, record.size)
                     : status;
        ud_writer_clear(&record);
        ud_release(old);
    }
    return ud_draft_store_archive(file, archive, status);
}

/* Gives how many bytes of NPC records there are. */
static ud_status begin_state(cache_writer *state, size_t *npcs_size)
{
    const ud_people *people = NULL;
    *npcs_size = NPC_FILE_SIZE;
    if (!state->old) {
        memset(field_of(state, UD_U8_Z, 1), UD_U8_FREE_Z, UD_U8_CACHE_SLOTS - 1);
        ud_put_u16(state->lists, (uint32_t)state->map);
        return UD_OK;
    }
    memcpy(state->slots, state->old->slots->data, sizeof state->slots);
    memcpy(state->lists, state->old->lists->data, sizeof state->lists);
    UD_TRY(ud_save_people(state->builder->save, &people));
    if (people->records) {
        *npcs_size = UD_MIN(people->records->size, NPC_FILE_SIZE);
        memcpy(state->npcs, people->records->data, *npcs_size);
    }
    return UD_OK;
}

static ud_status write_cache(cache_writer *state, bool map_changed)
{
    ud_game_builder *builder = state->builder;
    size_t npcs_size = 0;
    UD_TRY(begin_state(state, &npcs_size));
    UD_TRY(state->old ? take_old_map(state, map_changed) : UD_OK);
    UD_TRY(map_changed ? store_map(state) : UD_OK);
    for (size_t i = 0; i < builder->persons.count; i++) {
        UD_TRY(store_npc(state, &builder->persons.items[i].npc));
    }
    if (map_changed || state->has_moves) {
        link_regions(state);
    }
    if (map_changed || !state->old) {
        uint8_t *fields = state->lists + UD_U8_FREE_LISTS_AT;
        link_free_slots(state, UD_U8_FIRST_ITEM_SLOT, UD_U8_CACHE_SLOTS, fields);
        if (!state->old) {
            link_free_slots(state, 1, UD_U8_FIRST_ITEM_SLOT, fields + 2);
        }
    }
    const uint8_t *const records[] = {state->slots, state->lists, state->npcs};
    const size_t sizes[] = {sizeof state->slots, sizeof state->lists, npcs_size};
    UD_TRY(store_member(builder, "ITEMCACH.DAT", records, sizes, 2));
    return builder->persons.count || !state->old
               ? store_member(builder, "NPCDATA.DAT", records + 2, sizes + 2, 1)
               : UD_OK;
}

ud_status ud_u8_finish_cache(ud_game_builder *builder)
{
    const ud_u8_item_cache *old = NULL;
    UD_TRY(builder->save ? ud_u8_cache_of(builder->save, &old) : UD_OK);
    const ud_person *avatar = ud_builder_person(builder, UD_U8_AVATAR);
    const int32_t new_map = avatar && avatar->npc.map ? (int32_t)avatar->npc.map : -1;
    const int32_t map = old ? ud_get_s16(old->lists->data) : new_map;
    const bool map_changed =
        map > 0 && map < UD_MAX_MAPS && (!old || builder->changed_sources[map]);
    if (builder->save && !map_changed && builder->persons.count == 0) {
        return UD_OK;
    }
    cache_writer *state = ud_allocate_zeroed(builder->handle.context, 1, sizeof *state);
    if (!state) {
        return UD_ERROR_MEMORY;
    }
    state->builder = builder;
    state->old = old;
    state->map = map;
    state->next_free = UD_U8_FIRST_ITEM_SLOT;
    const ud_status status = write_cache(state, map_changed);
    ud_deallocate(builder->handle.context, state);
    return status;
}
