/* Writes the files with an entry or a record per shape. */
#include "u7/builder.h"

#include "core/sized.h"
#include "u7/records.h"
#include "u7/types.h"

enum {
    MOST_EXULT_SHAPES = 2048,
    PLACES_SIZE = 64,
    NOT_DRAWN = 255
};

typedef struct shape_table {
    const char *name;
    size_t dos_size;
} shape_table;

static const shape_table tfa_table = {"tfa.dat", UD_U7_TFA_RETAIL_SIZE};
static const shape_table reaches = {"shpdims.dat", 2 * (UD_U7_DOS_SHAPES - UD_U7_FIRST_OBJECT)};
static const shape_table weights = {"wgtvol.dat", 2 * UD_U7_DOS_SHAPES};
static const shape_table occluders = {"occlude.dat", UD_U7_DOS_SHAPES / 8};
static const shape_table hands = {"wihh.dat", 2 * UD_U7_DOS_SHAPES};

ud_status ud_u7_begin_tables(ud_game_builder *builder)
{
    static const shape_table *const tables[] = {&tfa_table, &reaches, &weights, &occluders, &hands};
    ud_draft_file *file = NULL;
    for (size_t i = 0; i < UD_COUNT(tables); i++) {
        UD_TRY(ud_builder_file(builder, tables[i]->name, &file));
        UD_TRY(ud_draft_put(file, 0, NULL, tables[i]->dos_size));
    }
    for (size_t table = 0; table <= UD_U7_EQUIPMENT; table++) {
        UD_TRY(ud_builder_file(builder, ud_u7_table_layouts[table].file, &file));
        UD_TRY(ud_draft_put(file, 0, NULL, 1));
    }
    return UD_OK;
}

static bool has_kinds(const ud_draft_file *tfa)
{
    return tfa->bytes.size == UD_U7_TFA_RETAIL_SIZE;
}

ud_status ud_u7_draft_family(ud_game_builder *builder, uint32_t shape, uint32_t *family)
{
    const ud_draft_file *tfa = ud_changed_draft(&builder->files, "tfa.dat");
    if (!tfa) {
        *family = ud_type_of(builder->save->types, shape)->family;
        return UD_OK;
    }
    uint8_t entry[UD_U7_TFA_ENTRY] = {0};
    if (shape < (has_kinds(tfa) ? UD_U7_DOS_SHAPES : UD_MAX_SHAPES)) {
        ud_draft_get(tfa, (size_t)shape * UD_U7_TFA_ENTRY, entry, sizeof entry);
    }
    *family = ud_bits(entry[1], 0, 4);
    return UD_OK;
}

static ud_status check_shape(const ud_game_builder *builder, uint32_t shape)
{
    return ud_check_range("the shape", shape, 0,
                          (builder->is_extended ? MOST_EXULT_SHAPES : UD_U7_DOS_SHAPES) - 1);
}

/*
 * Sets the bits of `mask` in `size` bytes. A file that does not reach so far reads as zeros, so it
 * need not grow for those. One that changes gets the size that the DOS games require.
 */
static ud_status put_bits(ud_game_builder *builder, const shape_table *table, size_t offset,
                          const uint8_t *data, size_t size, uint8_t mask)
{
    ud_draft_file *file = NULL;
    uint8_t old[UD_U7_TFA_ENTRY];
    uint8_t merged[UD_U7_TFA_ENTRY];
    UD_TRY(ud_builder_file(builder, table->name, &file));
    ud_draft_get(file, offset, old, size);
    for (size_t i = 0; i < size; i++) {
        merged[i] = (uint8_t)((old[i] & ~mask) | (data[i] & mask));
    }
    if (memcmp(old, merged, size) == 0) {
        return UD_OK;
    }
    UD_TRY(builder->is_extended ? UD_OK : ud_draft_put(file, table->dos_size, NULL, 0));
    return ud_draft_put(file, offset, merged, size);
}

static size_t source_shapes(const ud_game_builder *builder)
{
    return builder->save ? builder->save->types->count : UD_U7_DOS_SHAPES;
}

/* wihh.dat's table ends where the first places begin. An offset that leads into it means none. */
static size_t table_size(const ud_game_builder *builder, const ud_draft_file *file)
{
    const size_t least = 2 * UD_MIN(source_shapes(builder), UD_U7_DOS_SHAPES);
    size_t size = file->bytes.size;
    for (size_t at = 0; at + 2 <= size; at += 2) {
        const size_t offset = ud_draft_get_u16(file, at);
        size = offset > at && offset >= least ? UD_MIN(offset, size) : size;
    }
    return size;
}

/* Gives the table at least `shapes` offsets, and moves the places up to make room. */
static ud_status widen_table(const ud_game_builder *builder, ud_draft_file *file, size_t shapes)
{
    const size_t size = table_size(builder, file);
    if (2 * shapes <= size) {
        return UD_OK;
    }
    ud_writer out = {.context = builder->handle.context};
    ud_status status = UD_OK;
    for (size_t at = 0; at < 2 * shapes && status == UD_OK; at += 2) {
        const size_t old = at + 2 <= size ? ud_draft_get_u16(file, at) : 0;
        const size_t offset = old && old >= size ? old + 2 * shapes - size : old;
        status = ud_check_range("the offset of some places", (int64_t)offset, 0, UINT16_MAX);
        ud_write_u16(&out, (uint32_t)offset);
    }
    ud_write_bytes(&out, file->bytes.data + size, file->bytes.size - size);
    return ud_draft_replace(file, &out, status);
}

static ud_status widen_places(ud_game_builder *builder, uint32_t shape)
{
    ud_draft_file *file = NULL;
    UD_TRY(ud_builder_file(builder, hands.name, &file));
    return file->bytes.size ? widen_table(builder, file, (size_t)shape + 1) : UD_OK;
}

static int32_t source_kind(const ud_game_builder *builder, uint32_t shape)
{
    return builder->save ? ud_type_of(builder->save->types, shape)->animation : 0;
}

/* Further shapes go where the kinds are. As a patch, the file then leaves those to the game's. */
static ud_status check_kinds_can_go(const ud_game_builder *builder, const ud_draft_file *tfa)
{
    for (uint32_t shape = 0; shape < UD_U7_DOS_SHAPES; shape++) {
        const uint8_t both = tfa->bytes.data[UD_U7_TFA_NIBBLES_AT + shape / 2];
        if ((int32_t)ud_bits(both, shape % 2 * 4, 4) != source_kind(builder, shape)) {
            return UD_FAIL(UD_ERROR_RANGE,
                           "a tfa.dat cannot have both new animation kinds and further shapes");
        }
    }
    return UD_OK;
}

static ud_status store_type(ud_game_builder *builder, uint32_t shape, const ud_u7_type *type)
{
    uint8_t stored[sizeof((ud_type_entry){0}.stored)] = {0};
    ud_draft_file *tfa = NULL;
    UD_TRY(check_shape(builder, shape));
    UD_TRY(ud_fields_pack(ud_u7_type_fields, type, stored));
    UD_TRY(ud_builder_file(builder, tfa_table.name, &tfa));
    const bool keeps_kinds = has_kinds(tfa) && shape < UD_U7_DOS_SHAPES;
    const bool drops_kinds = has_kinds(tfa) && !keeps_kinds;
    if (!keeps_kinds && type->animation != source_kind(builder, shape)) {
        return UD_FAIL(UD_ERROR_RANGE, "only a tfa.dat of 1024 shapes has animation kinds");
    }
    if (shape < UD_U7_FIRST_OBJECT && (type->reach_x || type->reach_y)) {
        return UD_FAIL(UD_ERROR_RANGE, "shpdims.dat begins with shape %d", UD_U7_FIRST_OBJECT);
    }
    UD_TRY(drops_kinds ? check_kinds_can_go(builder, tfa) : UD_OK);
    /* Readers take wihh.dat to begin with an offset for each shape, up to 1024 of them. */
    UD_TRY(widen_places(builder, UD_MIN(shape, UD_U7_DOS_SHAPES - 1)));
    if (drops_kinds) {
        tfa->bytes.size = UD_U7_TFA_NIBBLES_AT;
    }
    UD_TRY(ud_draft_put(tfa, (size_t)shape * UD_U7_TFA_ENTRY, stored, UD_U7_TFA_ENTRY));
    if (keeps_kinds) {
        const uint8_t both_kinds = (uint8_t)(type->animation * 0x11);
        UD_TRY(put_bits(builder, &tfa_table, UD_U7_TFA_NIBBLES_AT + shape / 2, &both_kinds, 1,
                        shape % 2 ? 0xF0 : 0x0F));
    }
    if (shape >= UD_U7_FIRST_OBJECT) {
        UD_TRY(put_bits(builder, &reaches, 2 * (size_t)(shape - UD_U7_FIRST_OBJECT),
                        stored + UD_U7_STORED_REACH, 2, 0xFF));
    }
    UD_TRY(put_bits(builder, &weights, 2 * (size_t)shape, stored + UD_U7_STORED_WEIGHT, 2, 0xFF));
    const uint8_t all_bits = type->occludes ? 0xFF : 0;
    return put_bits(builder, &occluders, shape / 8, &all_bits, 1, (uint8_t)(1U << shape % 8));
}

ud_status ud_u7_set_type(ud_game_builder *builder, uint32_t shape, const ud_u7_type *type)
{
    UD_REQUIRE(ud_builds_u7(builder));
    ud_u7_type own;
    UD_TRY(UD_TAKE(&own, type));
    own.size_x += own.size_x == 0;
    own.size_y += own.size_y == 0;
    const ud_status status = store_type(builder, shape, &own);
    return status == UD_OK ? UD_OK : UD_FAIL_AT(status, "the type of shape %u", shape);
}

static bool shares_places(const ud_draft_file *file, size_t table_end, size_t shape)
{
    const size_t own = ud_draft_get_u16(file, 2 * shape);
    for (size_t at = 0; at + 2 <= table_end; at += 2) {
        const size_t other = ud_draft_get_u16(file, at);
        if (at != 2 * shape && other < own + PLACES_SIZE && own < other + PLACES_SIZE) {
            return true;
        }
    }
    return false;
}

static ud_status store_place(ud_game_builder *builder, uint32_t shape, uint32_t frame,
                             const uint8_t *place)
{
    ud_draft_file *file = NULL;
    UD_TRY(check_shape(builder, shape));
    UD_TRY(ud_builder_file(builder, hands.name, &file));
    const size_t table_end = table_size(builder, file);
    const size_t old =
        2 * (size_t)shape + 2 <= table_end ? ud_draft_get_u16(file, 2 * (size_t)shape) : 0;
    const bool has_places = old >= table_end && ud_fits(old, PLACES_SIZE, file->bytes.size);
    uint8_t places[PLACES_SIZE];
    memset(places, NOT_DRAWN, sizeof places);
    if (has_places) {
        ud_draft_get(file, old, places, sizeof places);
    }
    if (memcmp(places + 2 * (size_t)frame, place, 2) == 0) {
        return UD_OK;
    }
    memcpy(places + 2 * (size_t)frame, place, 2);
    if (has_places && !shares_places(file, table_end, shape)) {
        return ud_draft_put(file, old, places, sizeof places);
    }
    const size_t shapes =
        UD_MAX((size_t)shape + 1, UD_MIN(source_shapes(builder), UD_U7_DOS_SHAPES));
    const size_t offset = file->bytes.size - table_end + UD_MAX(table_end, 2 * shapes);
    UD_TRY(ud_check_range("the offset of its places", (int64_t)offset, 0, UINT16_MAX));
    UD_TRY(widen_table(builder, file, shapes));
    UD_TRY(ud_draft_put(file, offset, places, sizeof places));
    return ud_draft_put_u16(file, 2 * (size_t)shape, (uint32_t)offset);
}

ud_status ud_u7_set_weapon_place(ud_game_builder *builder, uint32_t shape, uint32_t frame,
                                 int32_t x, int32_t y)
{
    UD_REQUIRE(ud_builds_u7(builder));
    const uint8_t place[2] = {(uint8_t)x, (uint8_t)y};
    ud_status status = ud_check_range("the frame", frame, 0, PLACES_SIZE / 2 - 1);
    status = status == UD_OK ? ud_check_range("x", x, -1, 63) : status;
    status = status == UD_OK ? ud_check_range("y", y, -1, 63) : status;
    status = status == UD_OK ? store_place(builder, shape, frame, place) : status;
    return status == UD_OK ? UD_OK : UD_FAIL_AT(status, "wihh.dat: shape %u", shape);
}

/* The records of a patch are laid over the game's, so its own file is the one to change. */
static ud_status open_table(ud_game_builder *builder, ud_u7_table table, ud_draft_file **file)
{
    const char *name = ud_u7_table_layouts[table].file;
    const ud_folder *patch = builder->game ? builder->game->install.patch : NULL;
    return patch && table != UD_U7_EQUIPMENT && !ud_folder_find(patch, name, false)
               ? ud_builder_draft(builder, &builder->files, name, file)
               : ud_builder_file(builder, name, file);
}

/* Appends the records of `old`, with `record` in place of those of `key`, or after them. */
static void write_records(ud_writer *out, const ud_u7_records *old, bool is_keyed, uint32_t key,
                          const uint8_t *record)
{
    bool is_written = false;
    for (size_t i = 0; i < UD_MAX(old->count, is_keyed ? 0 : key); i++) {
        const uint8_t *stored = i < old->count ? old->data + i * old->size : NULL;
        if (is_keyed ? stored && ud_get_u16(stored) == key : i + 1 == key) {
            ud_write_bytes(out, record, record && !is_written ? old->size : 0);
            is_written = true;
        } else if (stored) {
            ud_write_bytes(out, stored, old->size);
        } else {
            ud_write_fill(out, 0, old->size);
        }
    }
    ud_write_bytes(out, record, record && !is_written ? old->size : 0);
}

/* `record` is NULL to leave it out. */
static ud_status store_record(ud_game_builder *builder, ud_u7_table table, uint32_t key,
                              const uint8_t *record)
{
    ud_draft_file *file = NULL;
    ud_u7_records old;
    UD_TRY(open_table(builder, table, &file));
    const ud_file bytes = {.name = file->name, .size = file->bytes.size, .data = file->bytes.data};
    UD_TRY(ud_u7_parse_records(&bytes, table, &old));
    ud_writer records = {.context = builder->handle.context};
    write_records(&records, &old, table != UD_U7_EQUIPMENT, key, record);

    const size_t count = records.size / old.size;
    const bool is_long = count >= UD_U7_LONG_COUNT && builder->is_extended;
    /* Exult misreads a plain count of 255, so only a file that has it already may keep it. */
    const int64_t most_plain = UD_U7_LONG_COUNT - (old.count != UD_U7_LONG_COUNT);
    ud_writer out = {.context = builder->handle.context};
    ud_write_u8(&out, is_long ? UD_U7_LONG_COUNT : (uint32_t)count);
    if (is_long) {
        ud_write_u16(&out, (uint32_t)count);
    }
    ud_write_bytes(&out, records.data, records.size);
    if (old.data) {
        const uint8_t *rest = old.data + old.count * old.size;
        ud_write_bytes(&out, rest, (size_t)(bytes.data + bytes.size - rest));
    }
    ud_status status = records.status;
    if (status == UD_OK) {
        status = ud_check_range("the count of records", (int64_t)count, 0,
                                is_long ? UINT16_MAX : most_plain);
    }
    ud_writer_clear(&records);
    return ud_draft_replace(file, &out, status);
}

/* `values` is our own copy of the caller's struct, or NULL. */
static ud_status set_record(ud_game_builder *builder, ud_u7_table table, uint32_t shape,
                            const void *values)
{
    UD_REQUIRE(ud_builds_u7(builder));
    const ud_u7_table_layout *layout = &ud_u7_table_layouts[table];
    uint8_t record[UD_U7_LARGEST_RECORD] = {0};
    ud_status status = check_shape(builder, shape);
    if (values) {
        memcpy(record, (const uint8_t *)values + layout->stored_at, layout->record_size);
        status = status == UD_OK ? ud_fields_pack(layout->fields, values, record) : status;
    }
    ud_put_u16(record, shape);
    if (status == UD_OK && layout->can_delete && record[layout->record_size - 1] == UD_U7_DELETED) {
        status = UD_FAIL(UD_ERROR_RANGE, "a last byte of 0xFF would delete the record");
    }
    const bool deletes =
        !values && layout->can_delete && builder->game && builder->game->install.patch;
    record[layout->record_size - 1] |= deletes ? UD_U7_DELETED : 0;
    status = status == UD_OK
                 ? store_record(builder, table, shape, values || deletes ? record : NULL)
                 : status;
    return ud_error_within(status, layout->file);
}

ud_status ud_u7_set_weapon(ud_game_builder *builder, uint32_t shape, const ud_u7_weapon *weapon)
{
    ud_u7_weapon own;
    UD_TRY(weapon ? UD_TAKE(&own, weapon) : UD_OK);
    return set_record(builder, UD_U7_WEAPONS, shape, weapon ? &own : NULL);
}

ud_status ud_u7_set_armour(ud_game_builder *builder, uint32_t shape, const ud_u7_armour *armour)
{
    ud_u7_armour own;
    UD_TRY(armour ? UD_TAKE(&own, armour) : UD_OK);
    return set_record(builder, UD_U7_ARMOUR, shape, armour ? &own : NULL);
}

ud_status ud_u7_set_ammunition(ud_game_builder *builder, uint32_t shape,
                               const ud_u7_ammunition *ammunition)
{
    ud_u7_ammunition own;
    UD_TRY(ammunition ? UD_TAKE(&own, ammunition) : UD_OK);
    return set_record(builder, UD_U7_AMMUNITION, shape, ammunition ? &own : NULL);
}

ud_status ud_u7_set_monster(ud_game_builder *builder, uint32_t shape, const ud_u7_monster *monster)
{
    ud_u7_monster own;
    UD_TRY(monster ? UD_TAKE(&own, monster) : UD_OK);
    return set_record(builder, UD_U7_MONSTERS, shape, monster ? &own : NULL);
}

ud_status ud_u7_set_ready(ud_game_builder *builder, uint32_t shape, const ud_u7_ready *ready)
{
    ud_u7_ready own;
    UD_TRY(ready ? UD_TAKE(&own, ready) : UD_OK);
    return set_record(builder, UD_U7_READY, shape, ready ? &own : NULL);
}

ud_status ud_u7_set_equipment(ud_game_builder *builder, uint32_t number,
                              const ud_u7_equipment *equipment)
{
    UD_REQUIRE(ud_builds_u7(builder));
    ud_u7_equipment own = {0};
    UD_TRY(equipment ? UD_TAKE(&own, equipment) : UD_OK);
    UD_TRY(ud_error_within(ud_check_range("the record", number, 1, UINT16_MAX), "equip.dat"));
    for (size_t i = 0; i < UD_U7_EQUIPMENT_ITEMS; i++) {
        uint8_t *item = own.stored + i * UD_U7_EQUIPMENT_ITEM_SIZE;
        UD_TRY(ud_error_within(check_shape(builder, own.shapes[i]), "equip.dat"));
        ud_put_u16(item, own.shapes[i]);
        item[2] = own.chances[i];
        item[3] = own.quantities[i];
    }
    return store_record(builder, UD_U7_EQUIPMENT, number, own.stored);
}
