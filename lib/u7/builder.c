/* Sorts objects into regions and chunks, and writes u7ifixNN and u7iregNN. */
#include "u7/builder.h"

#include <stdio.h>

ud_u7_file_name ud_u7_map_file(uint32_t map, const char *stem, uint32_t region)
{
    char folder[8] = "";
    char suffix[4] = "";
    ud_u7_file_name name;
    snprintf(folder, map ? sizeof folder : 0, "map%02x/", map & 0xFF);
    snprintf(suffix, region != UD_NONE ? sizeof suffix : 0, "%02x", region & 0xFF);
    snprintf(name.text, sizeof name.text, "%s%s%s", folder, stem, suffix);
    return name;
}

ud_status ud_u7_check_map(const ud_game_builder *builder, uint32_t map)
{
    return ud_check_range("the map", map, 0, builder->is_extended ? UD_MAX_MAPS - 1 : 0);
}

static ud_status begin_empty(ud_game_builder *builder)
{
    static const char *const identities[] = {[UD_GAME_BLACK_GATE] = "ULTIMA7\r\n",
                                             [UD_GAME_SERPENT_ISLE] = "SERPENT ISLE\r\n",
                                             [UD_GAME_EXULT] = "NEW GAME\r\n"};
    const char *identity = identities[builder->kind];
    const ud_u7_ground cells[UD_U7_CHUNK_CELLS] = {{0}};
    ud_draft_file *member = NULL;
    UD_TRY(ud_u7_begin_tables(builder));
    UD_TRY(ud_u7_set_chunk(builder, 0, cells, sizeof cells[0]));
    UD_TRY(ud_u7_place_chunk(builder, 0, 0, 0, 0));
    UD_TRY(ud_game_builder_set_member(builder, "identity", identity, strlen(identity)));
    UD_TRY(ud_builder_member(builder, "flaginit", &member));
    UD_TRY(ud_draft_put(member, 0, NULL, 1024));
    UD_TRY(ud_builder_member(builder, "frames.flg", &member));
    UD_TRY(ud_draft_put(member, 0, NULL, 4096));
    return ud_game_builder_clear_map(builder, 0);
}

static bool is_editable(uint32_t part)
{
    return part != UD_NPC_PART && ud_u7_part_within(part) >= UD_U7_FIXED_PART;
}

static ud_status check_part(ud_game_builder *builder, uint32_t map, uint32_t part)
{
    uint32_t slot = UD_NONE;
    UD_TRY(ud_u7_check_map(builder, map));
    if (ud_u7_part_within(part) == UD_U7_DYNAMIC_PART) {
        UD_TRY(ud_u7_saves_for_exult(builder) ? UD_OK : ud_check_range("the map", map, 0, 0));
        UD_TRY(ud_u7_loaded_slot(builder, ud_u7_part_region(part), &slot));
    }
    return slot == UD_NONE
               ? UD_OK
               : UD_FAIL(UD_ERROR_UNSUPPORTED,
                         "%s: the game takes region %02x from its memory, not from u7ireg",
                         ud_save_name(builder->save), ud_u7_part_region(part));
}

static ud_status fits_first_version(const ud_object *object)
{
    uint32_t word = 0;
    UD_TRY(ud_check_range("z", object->z, 0, 15));
    return ud_u7_shape_word(object->shape, object->frame, &word);
}

static ud_status check_fixed(const ud_game_builder *builder, const ud_object *object)
{
    if (object->quality || object->quantity || object->hit_points || object->attached_size) {
        return UD_FAIL(UD_ERROR_RANGE, "a fixed object has only a picture and a place");
    }
    UD_TRY(ud_refuse_flags(object, UD_OBJECT_INVISIBLE | UD_OBJECT_TEMPORARY | UD_OBJECT_TAKEABLE));
    UD_TRY(ud_check_range("x", object->x, 0, UD_U7_MAP_SIDE - 1));
    UD_TRY(ud_check_range("y", object->y, 0, UD_U7_MAP_SIDE - 1));
    UD_TRY(builder->is_extended ? UD_OK : fits_first_version(object));
    UD_TRY(ud_check_range("z", object->z, 0, UINT8_MAX));
    UD_TRY(ud_check_range("the shape", object->shape, 0, UINT16_MAX));
    return ud_check_range("the frame", object->frame, 0, UINT8_MAX);
}

static ud_status check_dynamic(const ud_game_builder *builder, const ud_object *object)
{
    const bool is_exult = ud_u7_saves_for_exult(builder);
    if (!is_exult && (object->family == UD_U7_MONSTER || object->family == UD_U7_HUMAN)) {
        return UD_FAIL(UD_ERROR_RANGE, "the DOS games have people and monsters only as NPCs");
    }
    if (object->source == UD_SOURCE_NPC && (object->flags & UD_OBJECT_EQUIPPED) &&
        object->slot != UD_NONE) {
        UD_TRY(ud_check_range("the slot", object->slot, 0, UD_U7_SLOT_USECODE));
    }
    return ud_u7_write_entry(NULL, object, false, is_exult);
}

static ud_status check_object(ud_game_builder *builder, ud_object *object, uint32_t *part)
{
    UD_TRY(ud_u7_draft_family(builder, object->shape, &object->family));
    const bool is_scenery = object->family == UD_U7_SCENERY || object->family == UD_U7_BUILDING;
    if (!object->source || (object->parent && object->source == UD_SOURCE_FIXED)) {
        object->source = is_scenery && !object->parent ? UD_SOURCE_FIXED : UD_SOURCE_DYNAMIC;
    }
    if (object->flags & UD_OBJECT_FLIPPED) {
        return UD_FAIL(UD_ERROR_RANGE, "Ultima VII does not flip objects; it has reflected frames");
    }
    const bool is_fixed = object->source == UD_SOURCE_FIXED;
    UD_TRY(is_fixed ? check_fixed(builder, object) : check_dynamic(builder, object));
    *part = ud_u7_part(ud_u7_region_of((uint32_t)object->x / UD_U7_CHUNK_SIDE,
                                       (uint32_t)object->y / UD_U7_CHUNK_SIDE),
                       is_fixed ? UD_U7_FIXED_PART : UD_U7_DYNAMIC_PART);
    return UD_OK;
}

static bool can_hold(const ud_game_builder *builder, const ud_object *object)
{
    return object->source != UD_SOURCE_FIXED &&
           ud_u7_can_hold(object, ud_u7_saves_for_exult(builder));
}

/* A region's bytes, chunk by chunk. */
typedef struct chunk_lists {
    ud_writer lists[UD_U7_CHUNK_CELLS];
} chunk_lists;

static void begin_lists(const ud_context *context, chunk_lists *chunks)
{
    for (size_t i = 0; i < UD_U7_CHUNK_CELLS; i++) {
        chunks->lists[i] = (ud_writer){.context = context};
    }
}

static ud_writer *list_for(chunk_lists *chunks, const ud_object *object)
{
    return &chunks->lists[ud_u7_place_in_square((uint32_t)object->x / UD_U7_CHUNK_SIDE,
                                                (uint32_t)object->y / UD_U7_CHUNK_SIDE)];
}

static void write_fixed_entry(ud_writer *out, const ud_object *object, bool is_v2)
{
    uint32_t word = 0;
    ud_u7_shape_word(object->shape, object->frame, &word);
    const uint32_t unknown = !is_v2 && object->stored_size == 4 ? object->stored[1] & 0xF0 : 0;
    ud_write_u8(out, (uint32_t)(object->x % UD_U7_CHUNK_SIDE << 4 | object->y % UD_U7_CHUNK_SIDE));
    ud_write_u8(out, unknown | (uint32_t)object->z);
    ud_write_u16(out, is_v2 ? object->shape : word);
    ud_write_fill(out, (uint8_t)object->frame, is_v2);
}

/* A file keeps its version unless its objects need the second, or it cannot be read. */
static ud_status begin_fixed_file(const ud_game_builder *builder, const ud_draft_file *file,
                                  uint32_t root, ud_archive_builder **archive)
{
    bool needs_v2 = builder->is_extended && file->bytes.size == 0;
    for (uint32_t at = builder->nodes.items[root].first; at; at = builder->nodes.items[at].next) {
        needs_v2 |= fits_first_version(&builder->nodes.items[at].object) != UD_OK;
    }
    const uint32_t format = needs_v2 ? UD_ARCHIVE_FLEX_V2 : UD_ARCHIVE_FLEX;
    const ud_status status = ud_draft_open_archive(file, format, UD_U7_CHUNK_CELLS, archive);
    if (ud_is_transient(status) ||
        (status == UD_OK && (!needs_v2 || (*archive)->format == format))) {
        return status;
    }
    ud_release(*archive);
    return ud_archive_builder_create(builder->handle.context, format, archive);
}

static ud_status write_fixed(ud_game_builder *builder, const ud_draft_group *group)
{
    const ud_u7_file_name name =
        ud_u7_map_file(group->map, "u7ifix", ud_u7_part_region(group->part));
    const ud_draft_node *nodes = builder->nodes.items;
    ud_draft_file *file = NULL;
    ud_archive_builder *archive = NULL;
    chunk_lists chunks;
    UD_TRY(ud_builder_file(builder, name.text, &file));
    if (builder->game && file->bytes.size == 0 && !nodes[group->root].first) {
        return UD_OK;
    }
    begin_lists(builder->handle.context, &chunks);
    ud_status status = begin_fixed_file(builder, file, group->root, &archive);
    for (uint32_t at = nodes[group->root].first; at && status == UD_OK; at = nodes[at].next) {
        write_fixed_entry(list_for(&chunks, &nodes[at].object), &nodes[at].object,
                          archive->format == UD_ARCHIVE_FLEX_V2);
    }
    for (uint32_t i = 0; i < UD_U7_CHUNK_CELLS; i++) {
        ud_writer *list = &chunks.lists[i];
        status = status == UD_OK ? list->status : status;
        status = status == UD_OK
                     ? ud_archive_builder_set_entry(archive, i, NULL, list->data, list->size)
                     : status;
        ud_writer_clear(list);
    }
    return ud_draft_store_archive(file, archive, status);
}

static ud_status write_dynamic(ud_game_builder *builder, const ud_draft_group *group)
{
    const ud_u7_file_name name =
        ud_u7_map_file(group->map, "u7ireg", ud_u7_part_region(group->part));
    const ud_draft_node *nodes = builder->nodes.items;
    ud_draft_file *member = NULL;
    chunk_lists chunks;
    UD_TRY(ud_builder_draft(builder, &builder->members, name.text, &member));
    begin_lists(builder->handle.context, &chunks);
    ud_status status = UD_OK;
    for (uint32_t at = nodes[group->root].first; at && status == UD_OK; at = nodes[at].next) {
        status = ud_u7_write_tree(list_for(&chunks, &nodes[at].object), builder, at, false);
    }
    ud_writer out = {.context = builder->handle.context};
    for (size_t i = 0; i < UD_U7_CHUNK_CELLS; i++) {
        ud_write_bytes(&out, chunks.lists[i].data, chunks.lists[i].size);
        ud_write_fill(&out, UD_IREG_END_OF_CHUNK, ud_u7_saves_for_exult(builder) ? 2 : 1);
        ud_writer_clear(&chunks.lists[i]);
    }
    return ud_draft_replace(member, &out, status);
}

static ud_status write_groups(ud_game_builder *builder, uint32_t within,
                              ud_status (*write)(ud_game_builder *, const ud_draft_group *))
{
    for (size_t i = 0; i < builder->groups.count; i++) {
        const ud_draft_group *group = &builder->groups.items[i];
        if (group->changed && group->map != UD_NONE && ud_u7_part_within(group->part) == within) {
            UD_TRY(write(builder, group));
        }
    }
    return UD_OK;
}

static ud_status finish_files(ud_game_builder *builder)
{
    return write_groups(builder, UD_U7_FIXED_PART, write_fixed);
}

static ud_status write_save(ud_game_builder *builder, ud_writer *out)
{
    UD_TRY(ud_u7_finish_people(builder));
    UD_TRY(write_groups(builder, UD_U7_DYNAMIC_PART, write_dynamic));
    return ud_u7_pack_save(builder, out);
}

const ud_builder_ops ud_u7_builder_ops = {
    .begin_empty = begin_empty,
    .is_editable = is_editable,
    .check_part = check_part,
    .check_object = check_object,
    .can_hold = can_hold,
    .check_npc = ud_u7_check_npc,
    .finish_files = finish_files,
    .write_save = write_save,
};
