/* A region's two files of objects: u7ifixNN, and the save's u7iregNN. */
#include "u7/ireg.h"

#include "world/save.h"

#include <stdio.h>

static ud_status add_fixed_record(ud_list *list, const ud_entry *record, uint32_t region,
                                  bool is_v2)
{
    const size_t entry_size = is_v2 ? 5 : 4;
    if (record->size % entry_size != 0) {
        return UD_FAIL(UD_ERROR_DAMAGED, "record %u: its %zu bytes are not whole entries of %zu",
                       record->index, record->size, entry_size);
    }
    const uint32_t x = ud_u7_region_x(region) + record->index % UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE;
    const uint32_t y = ud_u7_region_y(region) + record->index / UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE;
    for (size_t at = record->offset; at < record->offset + record->size; at += entry_size) {
        const uint8_t *entry = list->bytes->data + at;
        ud_thing thing = {.x = (uint16_t)(x + (entry[0] >> 4)),
                          .y = (uint16_t)(y + (entry[0] & 15)),
                          .z = is_v2 ? entry[1] : entry[1] & 15,
                          .source = UD_SOURCE_FIXED,
                          .slot = UD_NO_SLOT,
                          .entry_size = (uint8_t)entry_size,
                          .entry_form = UD_IREG_FIXED_FORM,
                          .entry = (uint32_t)at};
        if (is_v2) {
            thing.shape = ud_get_u16(entry + 2);
            thing.frame = entry[4];
        } else {
            ud_u7_set_picture(&thing, ud_get_u16(entry + 2));
        }
        UD_TRY(ud_list_add(list, thing, 0));
    }
    return UD_OK;
}

static ud_status parse_fixed(ud_list *list, uint32_t region)
{
    ud_archive *archive = NULL;
    ud_status status = ud_archive_open(list->bytes, UD_ARCHIVE_FLEX, &archive);
    for (uint32_t chunk = 0; status == UD_OK && chunk < UD_U7_CHUNK_CELLS; chunk++) {
        ud_entry record = {.struct_size = sizeof record};
        if (ud_archive_has(archive, chunk)) {
            status = ud_archive_get_entry(archive, chunk, &record);
        }
        if (status == UD_OK) {
            status = add_fixed_record(list, &record, region, archive->format == UD_ARCHIVE_FLEX_V2);
        }
    }
    ud_release(archive);
    /* Its name says what it is, so a file that is no Flex is a damaged one. */
    return status == UD_ERROR_FORMAT ? UD_ERROR_DAMAGED : status;
}

static uint32_t chunk_in_region(const ud_thing *thing)
{
    return ud_u7_place_in_square(thing->x / UD_U7_CHUNK_SIDE, thing->y / UD_U7_CHUNK_SIDE);
}

static ud_status parse_dynamic(const ud_map *map, ud_list *list, uint32_t region)
{
    /* A DOS save repeats the fixed objects that were near the party. */
    ud_ireg_parser parser = {list, map->types, ud_file_reader(list->bytes, 0), region,
                             map->save->format == UD_SAVE_DOS};
    return ud_ireg_parse(&parser, 0);
}

static ud_status parse_region(const ud_map *map, ud_list *list, uint32_t region, uint32_t source)
{
    _Static_assert(2 * UD_U7_REGIONS <= UD_MAX_LISTS, "each list has a key");
    const bool is_fixed = source == UD_SOURCE_FIXED;
    UD_TRY(ud_map_check_room(map));
    const ud_status status =
        is_fixed ? parse_fixed(list, region) : parse_dynamic(map, list, region);
    UD_TRY(ud_map_admit(map, 2 * region + is_fixed, list, status));
    return ud_list_index(list, UD_U7_CHUNK_CELLS, chunk_in_region);
}

/* Takes over `loaded`, which is NULL for a region with no file. */
static ud_status make_list(const ud_map *map, ud_file *loaded, uint32_t region, uint32_t source,
                           void **handle)
{
    ud_list *list = ud_list_create(map->handle.context, loaded);
    ud_status status = list ? UD_OK : UD_ERROR_MEMORY;
    if (list && ud_file_size(loaded)) {
        status = ud_error_within(parse_region(map, list, region, source), loaded->name);
    }
    ud_release(loaded);
    *handle = ud_keep_if_ok(status, list);
    return status;
}

static ud_status load_fixed(const void *owner, uint32_t region, void **handle)
{
    const ud_u7_map *map = owner;
    char name[16];
    snprintf(name, sizeof name, "u7ifix%02x", region & 0xFF);
    ud_file *loaded = NULL;
    for (size_t i = 0; i < UD_COUNT(map->folders) && !loaded; i++) {
        UD_TRY(ud_load_optional(map->folders[i], name, &loaded));
    }
    return make_list(&map->map, loaded, region, UD_SOURCE_FIXED, handle);
}

static ud_status load_dynamic(const void *owner, uint32_t region, void **handle)
{
    const ud_u7_map *map = owner;
    char name[24];
    snprintf(name, sizeof name, "%su7ireg%02x", map->prefix, region & 0xFF);
    ud_file *loaded = NULL;
    UD_TRY(ud_archive_load_optional(map->map.save->members, name, &loaded));
    return make_list(&map->map, loaded, region, UD_SOURCE_DYNAMIC, handle);
}

ud_status ud_u7_region_list(const ud_map *map, uint32_t region, uint32_t source,
                            const ud_list **list)
{
    const ud_u7_map *own = ud_as_u7_map(map);
    return source == UD_SOURCE_FIXED
               ? UD_LAZY_GET(map, &own->fixed[region], load_fixed, region, list)
               : UD_LAZY_GET(map, &own->dynamic[region], load_dynamic, region, list);
}
