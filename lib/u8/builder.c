/* Writes typeflag.dat, glob.flx, fixed.dat and nonfixed.dat, and packs the save. */
#include "u8/builder.h"

#include "core/sized.h"
#include "u8/cache.h"

enum {
    GLOB_SLOTS = 3072,
    MOST_ITEMS = UD_U8_CACHE_SLOTS - UD_U8_FIRST_ITEM_SLOT,
    AVATAR_FILE_SIZE = 77
};

static bool builds_u8(const ud_game_builder *builder)
{
    return builder && builder->ops == &ud_u8_builder_ops;
}

static ud_status begin_archive(ud_draft_file *file, uint32_t slot_count)
{
    ud_archive_builder *archive = NULL;
    const ud_status status = ud_draft_open_archive(file, UD_ARCHIVE_FLX, slot_count, &archive);
    return ud_draft_store_archive(file, archive, status);
}

static ud_status begin_empty(ud_game_builder *builder)
{
    ud_draft_file *file = NULL;
    UD_TRY(ud_builder_file(builder, "typeflag.dat", &file));
    UD_TRY(ud_draft_put(file, 0, NULL, UD_U8_SHAPES * UD_U8_TYPE_SIZE));
    UD_TRY(ud_builder_file(builder, "glob.flx", &file));
    UD_TRY(begin_archive(file, GLOB_SLOTS));
    UD_TRY(ud_builder_file(builder, "fixed.dat", &file));
    UD_TRY(begin_archive(file, UD_MAX_MAPS));
    UD_TRY(ud_builder_member(builder, "NONFIXED.DAT", &file));
    UD_TRY(begin_archive(file, UD_MAX_MAPS));
    UD_TRY(ud_builder_member(builder, "AVATAR.DAT", &file));
    return ud_draft_put(file, 0, NULL, AVATAR_FILE_SIZE);
}

ud_status ud_u8_set_type(ud_game_builder *builder, uint32_t shape, const ud_u8_type *type)
{
    UD_REQUIRE(builds_u8(builder));
    ud_u8_type own;
    UD_TRY(UD_TAKE(&own, type));
    uint8_t record[UD_U8_TYPE_SIZE] = {0};
    ud_draft_file *file = NULL;
    ud_status status = ud_check_range("the shape", shape, 0, UD_U8_SHAPES - 1);
    status = status == UD_OK ? ud_fields_pack(ud_u8_type_fields, &own, record) : status;
    status = status == UD_OK ? ud_builder_file(builder, "typeflag.dat", &file) : status;
    return status == UD_OK
               ? ud_draft_put(file, (size_t)shape * sizeof record, record, sizeof record)
               : UD_FAIL_AT(status, "typeflag.dat: shape %u", shape);
}

static ud_status check_picture(const ud_object *object)
{
    UD_TRY(ud_check_range("the shape", object->shape, 1, UD_U8_SHAPES - 1));
    return ud_check_range("the frame", object->frame, 0, UINT8_MAX);
}

static ud_status write_glob_item(ud_writer *out, const ud_object *object)
{
    UD_TRY(check_picture(object));
    UD_TRY(ud_check_range("x", object->x, 1, UD_U8_GLOB_SIDE - 1));
    UD_TRY(ud_check_range("y", object->y, 1, UD_U8_GLOB_SIDE - 1));
    UD_TRY(ud_check_range("z", object->z, 0, UINT8_MAX));
    UD_TRY(ud_refuse_flags(object, UD_OBJECT_INVISIBLE | UD_OBJECT_FLIPPED | UD_OBJECT_TAKEABLE));
    if (object->x % 2 == 0 || object->y % 2 == 0) {
        return UD_FAIL(UD_ERROR_RANGE, "an item of a glob has an odd x and y");
    }
    if (object->quality || object->quantity) {
        return UD_FAIL(UD_ERROR_RANGE, "an item of a glob has only a picture and a place");
    }
    ud_write_u8(out, (uint32_t)object->x / 2);
    ud_write_u8(out, (uint32_t)object->y / 2);
    ud_write_u8(out, (uint32_t)object->z);
    ud_write_u16(out, object->shape);
    ud_write_u8(out, object->frame);
    return out->status;
}

/* Puts `record` into a FLX draft if `status` is UD_OK. Clears it either way. */
static ud_status store_record(ud_draft_file *file, uint32_t slot_count, uint32_t index,
                              ud_writer *record, ud_status status)
{
    ud_archive_builder *archive = NULL;
    status = status == UD_OK ? record->status : status;
    status = status == UD_OK ? ud_draft_open_archive(file, UD_ARCHIVE_FLX, slot_count, &archive)
                             : status;
    status = status == UD_OK
                 ? ud_archive_builder_set_entry(archive, index, NULL, record->data, record->size)
                 : UD_FAIL_AT(status, "record %u", index);
    ud_writer_clear(record);
    return ud_draft_store_archive(file, archive, status);
}

ud_status ud_u8_set_glob(ud_game_builder *builder, uint32_t number, const ud_object *objects,
                         size_t element_size, size_t count)
{
    UD_REQUIRE(builds_u8(builder) && (count == 0 || (objects && ud_sized_is_sane(element_size))));
    ud_draft_file *file = NULL;
    UD_TRY(ud_builder_file(builder, "glob.flx", &file));
    ud_writer record = {.context = builder->handle.context};
    ud_write_u16(&record, (uint32_t)count);
    ud_status status = ud_check_range("the glob", number, 1, GLOB_SLOTS - 1);
    status = status == UD_OK ? ud_check_range("the count", (int64_t)count, 0, UINT16_MAX) : status;
    for (size_t i = 0; i < count && status == UD_OK; i++) {
        ud_object object;
        ud_sized_store(&object, sizeof object, (const uint8_t *)objects + i * element_size,
                       element_size);
        status = write_glob_item(&record, &object);
    }
    return store_record(file, GLOB_SLOTS, number, &record, status);
}

static bool is_editable(uint32_t part)
{
    return part == UD_U8_FIXED_PART || part == UD_U8_DYNAMIC_PART;
}

static ud_status check_part(ud_game_builder *builder, uint32_t map, uint32_t part)
{
    (void)builder;
    (void)part;
    /* Map 0 of nonfixed.dat is a list of the NPCs. */
    return ud_check_range("the map", map, 1, UD_MAX_MAPS - 1);
}

static bool stacks(uint32_t family)
{
    return family == UD_U8_QUANTITY || family == UD_U8_REAGENT;
}

ud_status ud_u8_draft_type(ud_game_builder *builder, uint32_t shape, ud_u8_type *type)
{
    ud_draft_file *types = NULL;
    uint8_t record[UD_U8_TYPE_SIZE];
    UD_TRY(ud_builder_file(builder, "typeflag.dat", &types));
    ud_draft_get(types, (size_t)shape * sizeof record, record, sizeof record);
    ud_fields_unpack(ud_u8_type_fields, record, type);
    return UD_OK;
}

static ud_status check_object(ud_game_builder *builder, ud_object *object, uint32_t *part)
{
    ud_u8_type type;
    UD_TRY(check_picture(object));
    UD_TRY(ud_u8_draft_type(builder, object->shape, &type));
    object->family = (uint32_t)type.family;
    if (!object->source) {
        object->source = type.fixed ? UD_SOURCE_FIXED : UD_SOURCE_DYNAMIC;
    }
    *part = object->source == UD_SOURCE_FIXED ? UD_U8_FIXED_PART : UD_U8_DYNAMIC_PART;

    const int64_t most = object->depth ? UINT8_MAX : UD_U8_MAP_SIDE - 1;
    const bool has_quality = !stacks(object->family) && object->family != UD_U8_CONTAINER;
    UD_TRY(ud_check_range("x", object->x, 0, most));
    UD_TRY(ud_check_range("y", object->y, 0, most));
    UD_TRY(ud_check_range("z", object->z, 0, object->depth ? 0 : UD_U8_HIGHEST));
    UD_TRY(ud_check_range("the quantity", object->quantity, 0,
                          stacks(object->family) ? UINT16_MAX : 0));
    UD_TRY(ud_check_range("hit_points", object->hit_points, 0, 0));
    UD_TRY(ud_check_range("attached_size", (int64_t)object->attached_size, 0, 0));
    UD_TRY(ud_refuse_flags(object, UD_OBJECT_TAKEABLE));
    if (object->depth && (object->flags & UD_OBJECT_EQUIPPED)) {
        UD_TRY(ud_check_range("the slot", object->slot, 0, UD_U8_HIGHEST));
    }
    if (object->stored_size == UD_U8_ITEM_SIZE && object->stored[UD_U8_NPC] == UINT8_MAX &&
        !object->depth) {
        return UD_FAIL(UD_ERROR_RANGE, "the game leaves out an item whose byte 12 is 255");
    }
    /* In the cache a container's quality is its first content, so the files keep it 0. */
    if (object->family == UD_U8_CONTAINER && object->stored_size == UD_U8_ITEM_SIZE &&
        object->quality == ud_get_u16(object->stored + UD_U8_QUALITY_AT)) {
        object->quality = 0;
    }
    object->quantity = stacks(object->family) ? UD_MAX(object->quantity, 1) : 0;
    return ud_check_range("the quality", object->quality, 0, has_quality ? UINT16_MAX : 0);
}

static bool can_hold(const ud_game_builder *builder, const ud_object *object)
{
    (void)builder;
    return object->family == UD_U8_CONTAINER;
}

void ud_u8_pack_item(const ud_object *object, uint32_t depth, uint8_t *item)
{
    const bool is_equipped = depth && (object->flags & UD_OBJECT_EQUIPPED);
    memset(item, 0, UD_U8_ITEM_SIZE);
    if (object->stored_size == UD_U8_ITEM_SIZE) {
        memcpy(item, object->stored, UD_U8_ITEM_SIZE);
    }
    const uint32_t known =
        UD_U8_CONTAINED | UD_U8_INVISIBLE | UD_U8_FLIPPED | UD_U8_DISPOSABLE |
        (depth || (ud_get_u16(item + UD_U8_FLAGS) & UD_U8_CONTAINED) ? UD_U8_EQUIPPED : 0);
    const uint32_t flags = (ud_get_u16(item + UD_U8_FLAGS) & ~known) |
                           (depth ? UD_U8_CONTAINED : 0U) | (is_equipped ? UD_U8_EQUIPPED : 0U) |
                           (object->flags & UD_OBJECT_INVISIBLE ? UD_U8_INVISIBLE : 0U) |
                           (object->flags & UD_OBJECT_FLIPPED ? UD_U8_FLIPPED : 0U) |
                           (object->flags & UD_OBJECT_TEMPORARY ? UD_U8_DISPOSABLE : 0U);
    ud_put_u16(item + UD_U8_X, depth ? depth : (uint32_t)object->x);
    ud_put_u16(item + UD_U8_Y, (uint32_t)(depth ? object->x | object->y << 8 : object->y));
    item[UD_U8_Z] = (uint8_t)(is_equipped ? object->slot : depth ? 0 : (uint32_t)object->z);
    ud_put_u16(item + UD_U8_SHAPE, object->shape);
    item[UD_U8_FRAME] = (uint8_t)object->frame;
    ud_put_u16(item + UD_U8_FLAGS, flags);
    ud_put_u16(item + UD_U8_QUALITY_AT,
               stacks(object->family) ? object->quantity : object->quality);
}

/* Appends a map's items of one source, and counts those of both. */
static ud_status write_items(ud_game_builder *builder, uint32_t map, uint32_t source,
                             ud_writer *out)
{
    int64_t count = 0;
    for (uint32_t part = UD_U8_FIXED_PART; part <= UD_U8_DYNAMIC_PART; part++) {
        uint32_t group = 0;
        UD_TRY(ud_builder_group(builder, map, part, &group));
        const uint32_t root = builder->groups.items[group].root;
        bool is_wanted = false;
        uint32_t depth = 0;
        for (uint32_t at = root; (at = ud_draft_next(builder, root, at, &depth)); count++) {
            const ud_object *object = &builder->nodes.items[at].object;
            is_wanted = depth == 1 ? object->source == source : is_wanted;
            uint8_t *item = is_wanted ? ud_write_space(out, UD_U8_ITEM_SIZE) : NULL;
            if (item) {
                ud_u8_pack_item(object, depth - 1, item);
            }
        }
    }
    return ud_check_range("the count of items", count, 0,
                          builder->is_extended ? INT32_MAX : MOST_ITEMS);
}

static ud_status write_maps(ud_game_builder *builder, uint32_t source)
{
    for (uint32_t map = 0; map < UD_MAX_MAPS; map++) {
        if (!(builder->changed_sources[map] & source)) {
            continue;
        }
        ud_draft_file *file = NULL;
        UD_TRY(source == UD_SOURCE_FIXED ? ud_builder_file(builder, "fixed.dat", &file)
                                         : ud_builder_member(builder, "NONFIXED.DAT", &file));
        ud_writer record = {.context = builder->handle.context};
        UD_TRY(store_record(file, UD_MAX_MAPS, map, &record,
                            write_items(builder, map, source, &record)));
    }
    return UD_OK;
}

static ud_status finish_files(ud_game_builder *builder)
{
    return write_maps(builder, UD_SOURCE_FIXED);
}

static ud_status write_save(ud_game_builder *builder, ud_writer *out)
{
    UD_TRY(write_maps(builder, UD_SOURCE_DYNAMIC));
    UD_TRY(ud_u8_finish_cache(builder));
    ud_archive *members = NULL;
    ud_archive_builder *archive = NULL;
    ud_status status = ud_builder_final_members(builder, &members);
    status = status == UD_OK ? ud_builder_begin_container(builder, UD_ARCHIVE_U8_SAVE, &archive)
                             : status;
    for (uint32_t i = 0; status == UD_OK && i < members->slots.count; i++) {
        const char *name = members->slots.items[i].name;
        if (!ud_builder_container(builder) || ud_changed_draft(&builder->members, name)) {
            status = ud_copy_member(members, i, name, true, archive);
        }
    }
    ud_release(members);
    return ud_write_archive(out, archive, status);
}

const ud_builder_ops ud_u8_builder_ops = {
    .begin_empty = begin_empty,
    .is_editable = is_editable,
    .check_part = check_part,
    .check_object = check_object,
    .can_hold = can_hold,
    .check_npc = ud_u8_check_npc,
    .finish_files = finish_files,
    .write_save = write_save,
};
