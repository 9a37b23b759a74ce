/* schedule.dat, in the DOS form and Exult's two. */
#include "u7/save.h"

#include "core/sized.h"
#include "u7/map.h"

enum {
    HOURS_PER_PERIOD = 3,
    EVERY_WEEKDAY = 0x7F,
    EXULT_FORM = -1,
    EXULT_FORM_WITH_NAMES = -2
};

static ud_status load_schedules(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_save *save = owner;
    ud_file *loaded = NULL;
    UD_TRY(ud_save_load(save, "schedule.dat", &loaded));
    UD_TRY(!loaded && save->game ? ud_game_load_optional(save->game, "schedule.dat", &loaded)
                                 : UD_OK);
    *handle = loaded;
    return loaded ? UD_OK : UD_FAIL(UD_ERROR_NOT_FOUND, "there is no schedule.dat");
}

static ud_u7_appointment read_appointment(const uint8_t *entry, bool is_dos)
{
    if (is_dos) {
        return (ud_u7_appointment){.hour = (entry[0] & 7) * HOURS_PER_PERIOD,
                                   .activity = entry[0] >> 3,
                                   .x = (int32_t)ud_u7_region_x(entry[3]) + entry[1],
                                   .y = (int32_t)ud_u7_region_y(entry[3]) + entry[2],
                                   .weekdays = EVERY_WEEKDAY};
    }
    return (ud_u7_appointment){.hour = entry[5] * HOURS_PER_PERIOD,
                               .activity = entry[6],
                               .x = ud_get_u16(entry),
                               .y = ud_get_u16(entry + 2),
                               .z = entry[4],
                               .weekdays = entry[7]};
}

static ud_status find_entries(const ud_file *file, uint32_t npc, bool *is_dos,
                              const uint8_t **entries, size_t *count)
{
    ud_reader reader = ud_file_reader(file, 0);
    const int32_t form = (int32_t)ud_read_u32(&reader);
    *is_dos = form != EXULT_FORM && form != EXULT_FORM_WITH_NAMES;
    const size_t entry_size = *is_dos ? 4 : 8;
    const uint64_t npcs = *is_dos ? (uint32_t)form : ud_read_u32(&reader);
    const bool has_names = form == EXULT_FORM_WITH_NAMES && ud_read_u16(&reader) != 0;
    const size_t name_count = has_names ? ud_get_u16(file->data + reader.at - 2) : 0;
    const uint8_t *ends = ud_read_bytes(&reader, 2 * npcs);
    ud_read_bytes(&reader, has_names ? 2 : 0);
    for (size_t i = 0; i < name_count; i++) {
        ud_read_bytes(&reader, ud_read_u16(&reader));
    }
    if (reader.failed || !ends) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: its header passes the end of the file", file->name);
    }
    if (npc == 0 || npc >= npcs) {
        return UD_OK;
    }
    const size_t stored = ud_reader_left(&reader) / entry_size;
    const size_t first = ud_get_u16(ends + 2 * (size_t)(npc - 1));
    /* The DOS games take the last NPC's end from the size of the file. */
    const size_t end = *is_dos && npc + 1 == npcs ? stored : ud_get_u16(ends + 2 * (size_t)npc);
    if (first > end || end > stored) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: NPC %u has entries %zu to %zu, of %zu", file->name,
                       npc, first, end, stored);
    }
    *entries = file->data + reader.at + first * entry_size;
    *count = end - first;
    return UD_OK;
}

ud_status ud_u7_read_schedule(const ud_save *save, uint32_t npc, ud_u7_appointment *appointments,
                              size_t element_size, size_t capacity, size_t *count)
{
    UD_REQUIRE(count);
    *count = 0;
    UD_REQUIRE(save && save->ops == &ud_u7_save_ops);
    UD_REQUIRE(capacity == 0 || (appointments && ud_sized_is_sane(element_size)));
    const ud_file *file = NULL;
    const uint8_t *entries = NULL;
    bool is_dos = false;
    UD_TRY(ud_optional(UD_LAZY_GET(save, &save->own, load_schedules, 0, &file)));
    UD_TRY(ud_file_size(file) ? find_entries(file, npc, &is_dos, &entries, count) : UD_OK);
    for (size_t i = 0; entries && i < UD_MIN(*count, capacity); i++) {
        const ud_u7_appointment own = read_appointment(entries + i * (is_dos ? 4 : 8), is_dos);
        ud_sized_store((uint8_t *)appointments + i * element_size, element_size, &own, sizeof own);
    }
    return UD_OK;
}
