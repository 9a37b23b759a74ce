#include "u7/records.h"

#include "core/sized.h"

#define WEAPON(member, byte, shift, bits) UD_FIELD(ud_u7_weapon, member, byte, shift, bits)
static const ud_field weapon_fields[] = {
    WEAPON(ammunition, 2, 0, -16), WEAPON(projectile, 4, 0, -16),
    WEAPON(damage, 6, 0, 8),       WEAPON(lucky, 7, 0, 1),
    WEAPON(explodes, 7, 1, 1),     WEAPON(passes_obstacles, 7, 2, 1),
    WEAPON(used_up, 7, 3, 1),      WEAPON(damage_type, 7, 4, 4),
    WEAPON(always_hits, 8, 0, 1),  WEAPON(use, 8, 1, 2),
    WEAPON(range, 8, 3, 5),        WEAPON(returns, 9, 0, 1),
    WEAPON(needs_target, 9, 1, 1), WEAPON(missile_speed, 9, 2, 2),
    WEAPON(spin, 9, 4, 4),         WEAPON(attack_frames, 10, 0, 4),
    WEAPON(speed, 10, 5, 3),       WEAPON(powers, 11, 0, 8),
    WEAPON(usecode, 13, 0, 16),    WEAPON(sound, 15, 0, 16),
    WEAPON(hit_sound, 17, 0, 16),  UD_FIELDS_END,
};

static const ud_field armour_fields[] = {
    UD_FIELD(ud_u7_armour, protection, 2, 0, 8),
    UD_FIELD(ud_u7_armour, immunities, 4, 0, 8),
    UD_FIELDS_END,
};

#define AMMUNITION(member, byte, shift, bits) UD_FIELD(ud_u7_ammunition, member, byte, shift, bits)
static const ud_field ammunition_fields[] = {
    AMMUNITION(family, 2, 0, -16),         AMMUNITION(projectile, 4, 0, -16),
    AMMUNITION(damage, 6, 0, 8),           AMMUNITION(lucky, 7, 0, 1),
    AMMUNITION(always_hits, 7, 1, 1),      AMMUNITION(returns, 7, 2, 1),
    AMMUNITION(passes_obstacles, 7, 3, 1), AMMUNITION(drop_rule, 7, 4, 2),
    AMMUNITION(explodes, 7, 6, 1),         AMMUNITION(damage_type, 9, 4, 4),
    AMMUNITION(powers, 10, 0, 8),          UD_FIELDS_END,
};

#define MONSTER(member, byte, shift, bits) UD_FIELD(ud_u7_monster, member, byte, shift, bits)
static const ud_field monster_fields[] = {
    MONSTER(strength, 2, 2, 6),      MONSTER(dexterity, 3, 2, 6),
    MONSTER(intelligence, 4, 2, 6),  MONSTER(alignment, 5, 0, 2),
    MONSTER(combat, 5, 2, 6),        MONSTER(splits, 6, 0, 1),
    MONSTER(cannot_die, 6, 1, 1),    MONSTER(armour, 6, 4, 4),
    MONSTER(reach, 8, 0, 4),         MONSTER(damage, 8, 4, 4),
    MONSTER(flies, 9, 0, 1),         MONSTER(swims, 9, 1, 1),
    MONSTER(walks, 9, 2, 1),         MONSTER(ethereal, 9, 3, 1),
    MONSTER(no_body, 9, 4, 1),       MONSTER(vulnerabilities, 10, 0, 8),
    MONSTER(immunities, 11, 0, 8),   MONSTER(flags, 12, 0, 8),
    MONSTER(attack_style, 13, 0, 3), MONSTER(equipment, 14, 0, 8),
    MONSTER(sound, 17, 0, 8),        UD_FIELDS_END,
};

static const ud_field ready_fields[] = {
    UD_FIELD(ud_u7_ready, is_spell, 2, 0, 1),
    UD_FIELD(ud_u7_ready, slot, 2, 3, 5),
    UD_FIELDS_END,
};

static const ud_field no_fields[] = {UD_FIELDS_END};

const ud_u7_table_layout ud_u7_table_layouts[UD_U7_TABLE_COUNT] = {
    {"weapons.dat", 21, true, weapon_fields, offsetof(ud_u7_weapon, stored)},
    {"armor.dat", 10, true, armour_fields, offsetof(ud_u7_armour, stored)},
    {"ammo.dat", 13, true, ammunition_fields, offsetof(ud_u7_ammunition, stored)},
    {"monsters.dat", 25, true, monster_fields, offsetof(ud_u7_monster, stored)},
    {"ready.dat", 9, false, ready_fields, offsetof(ud_u7_ready, stored)},
    {"equip.dat", UD_U7_LARGEST_RECORD, false, no_fields, offsetof(ud_u7_equipment, stored)},
    {"container.dat", 4, false, no_fields, 0},
};

ud_status ud_u7_parse_records(const ud_file *loaded, ud_u7_table table, ud_u7_records *records)
{
    *records = (ud_u7_records){.size = ud_u7_table_layouts[table].record_size};
    if (ud_file_size(loaded) == 0) {
        return UD_OK;
    }
    ud_reader reader = ud_file_reader(loaded, 0);
    /* container.dat begins with its version. From 2 on, a record also names a font. */
    if (table == UD_U7_GUMPS && ud_read_u8(&reader) >= 2) {
        records->size += 2;
    }
    size_t count = ud_read_u8(&reader);
    /* To the DOS games, 255 is just a count. */
    if (count == UD_U7_LONG_COUNT && ud_reader_left(&reader) != count * records->size) {
        count = ud_read_u16(&reader);
    }
    records->data = ud_read_bytes(&reader, count * records->size);
    if (!records->data) {
        return UD_FAIL(UD_ERROR_DAMAGED,
                       "%s: its %zu records of %zu bytes pass the end of the file", loaded->name,
                       count, records->size);
    }
    records->count = count;
    return UD_OK;
}

typedef struct record_index {
    ud_handle handle;
    ud_file *files[2];
    UD_ARRAY(const uint8_t *) by_key;
} record_index;

static void destroy_index(void *handle)
{
    record_index *index = handle;
    ud_release(index->files[0]);
    ud_release(index->files[1]);
    ud_deallocate(index->handle.context, index->by_key.items);
}

static ud_status index_file(record_index *index, ud_u7_table table, const ud_file *loaded)
{
    ud_u7_records records;
    UD_TRY(ud_u7_parse_records(loaded, table, &records));
    for (size_t i = 0; i < records.count; i++) {
        const uint8_t *record = records.data + i * records.size;
        const size_t key = table == UD_U7_EQUIPMENT ? i + 1 : ud_get_u16(record);
        while (index->by_key.count <= key) {
            UD_TRY(UD_PUSH(index->handle.context, &index->by_key, NULL));
        }
        const bool is_deleted =
            ud_u7_table_layouts[table].can_delete && record[records.size - 1] == UD_U7_DELETED;
        index->by_key.items[key] = is_deleted ? NULL : record;
    }
    return UD_OK;
}

static ud_status fill_index(const ud_game *game, ud_u7_table table, record_index *index)
{
    const char *name = ud_u7_table_layouts[table].file;
    UD_TRY(ud_load_optional(game->install.patch, name, &index->files[1]));
    /* Equipment goes by position, so a patch replaces the whole file. */
    if (table != UD_U7_EQUIPMENT || !index->files[1]) {
        UD_TRY(ud_load_optional(game->install.data, name, &index->files[0]));
    }
    UD_TRY(index_file(index, table, index->files[0]));
    return index_file(index, table, index->files[1]);
}

static ud_status load_index(const void *owner, uint32_t table, void **handle)
{
    const ud_game *game = owner;
    record_index *index = ud_handle_create(game->handle.context, sizeof *index, destroy_index);
    const ud_status status = index ? fill_index(game, (ud_u7_table)table, index) : UD_ERROR_MEMORY;
    *handle = ud_keep_if_ok(status, index);
    return status;
}

ud_status ud_u7_find_record(const ud_game *game, ud_u7_table table, uint32_t key,
                            const uint8_t **record)
{
    const record_index *index = NULL;
    UD_TRY(UD_LAZY_GET(game, &ud_as_u7(game)->tables[table], load_index, table, &index));
    *record = key < index->by_key.count ? index->by_key.items[key] : NULL;
    return UD_OK;
}

static ud_status read_record(const ud_game *game, ud_u7_table table, uint32_t key, void *own)
{
    UD_REQUIRE(ud_is_u7(game));
    const ud_u7_table_layout *layout = &ud_u7_table_layouts[table];
    const uint8_t *record = NULL;
    UD_TRY(ud_u7_find_record(game, table, key, &record));
    if (!record) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no record for %u", layout->file, key);
    }
    ud_fields_unpack(layout->fields, record, own);
    memcpy((uint8_t *)own + layout->stored_at, record, layout->record_size);
    return UD_OK;
}

ud_status ud_u7_get_weapon(const ud_game *game, uint32_t shape, ud_u7_weapon *weapon)
{
    ud_u7_weapon own = {0};
    UD_TRY(read_record(game, UD_U7_WEAPONS, shape, &own));
    return UD_GIVE(weapon, &own);
}

ud_status ud_u7_get_armour(const ud_game *game, uint32_t shape, ud_u7_armour *armour)
{
    ud_u7_armour own = {0};
    UD_TRY(read_record(game, UD_U7_ARMOUR, shape, &own));
    return UD_GIVE(armour, &own);
}

ud_status ud_u7_get_ammunition(const ud_game *game, uint32_t shape, ud_u7_ammunition *ammunition)
{
    ud_u7_ammunition own = {0};
    UD_TRY(read_record(game, UD_U7_AMMUNITION, shape, &own));
    return UD_GIVE(ammunition, &own);
}

ud_status ud_u7_get_monster(const ud_game *game, uint32_t shape, ud_u7_monster *monster)
{
    ud_u7_monster own = {0};
    UD_TRY(read_record(game, UD_U7_MONSTERS, shape, &own));
    return UD_GIVE(monster, &own);
}

ud_status ud_u7_get_ready(const ud_game *game, uint32_t shape, ud_u7_ready *ready)
{
    ud_u7_ready own = {0};
    UD_TRY(read_record(game, UD_U7_READY, shape, &own));
    return UD_GIVE(ready, &own);
}

ud_status ud_u7_get_equipment(const ud_game *game, uint32_t number, ud_u7_equipment *equipment)
{
    ud_u7_equipment own = {0};
    UD_TRY(read_record(game, UD_U7_EQUIPMENT, number, &own));
    for (size_t i = 0; i < UD_U7_EQUIPMENT_ITEMS; i++) {
        const uint8_t *item = own.stored + i * UD_U7_EQUIPMENT_ITEM_SIZE;
        own.shapes[i] = ud_get_u16(item);
        own.chances[i] = item[2];
        own.quantities[i] = item[3];
    }
    return UD_GIVE(equipment, &own);
}
