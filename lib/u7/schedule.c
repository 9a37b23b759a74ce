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

typedef struct schedules {
    ud_handle handle;
    ud_file *file;
    bool is_dos;
    uint64_t npcs;
    const uint8_t *ends; /* Where each NPC's entries end. */
    const uint8_t *entries;
    size_t entry_size;
    size_t entry_count;
} schedules;

static void destroy_schedules(void *handle)
{
    ud_release(((schedules *)handle)->file);
}

static ud_status read_header(schedules *all)
{
    ud_reader reader = ud_file_reader(all->file, 0);
    const int32_t form = (int32_t)ud_read_u32(&reader);
    all->is_dos = form != EXULT_FORM && form != EXULT_FORM_WITH_NAMES;
    all->npcs = all->is_dos ? (uint32_t)form : ud_read_u32(&reader);
    const size_t name_count = form == EXULT_FORM_WITH_NAMES ? ud_read_u16(&reader) : 0;
    all->ends = ud_read_bytes(&reader, 2 * all->npcs);
    ud_read_bytes(&reader, name_count ? 2 : 0);
    for (size_t i = 0; i < name_count; i++) {
        ud_read_bytes(&reader, ud_read_u16(&reader));
    }
    if (reader.failed) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: its header passes the end of the file",
                       all->file->name);
    }
    all->entries = all->file->data + reader.at;
    all->entry_size = all->is_dos ? 4 : 8;
    all->entry_count = ud_reader_left(&reader) / all->entry_size;
    return UD_OK;
}

/* A file that is missing or empty has no NPCs. */
static ud_status fill_schedules(const ud_save *save, schedules *all)
{
    UD_TRY(ud_save_load(save, "schedule.dat", &all->file));
    if (!all->file && save->game) {
        UD_TRY(ud_game_load_optional(save->game, "schedule.dat", &all->file));
    }
    return all->file && all->file->size ? read_header(all) : UD_OK;
}

static ud_status load_schedules(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_save *save = owner;
    schedules *all = ud_handle_create(save->handle.context, sizeof *all, destroy_schedules);
    const ud_status status = all ? fill_schedules(save, all) : UD_ERROR_MEMORY;
    *handle = ud_keep_if_ok(status, all);
    return status;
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

static ud_status find_entries(const schedules *all, uint32_t npc, size_t *first, size_t *count)
{
    if (npc == 0 || npc >= all->npcs) {
        return UD_OK;
    }
    *first = ud_get_u16(all->ends + 2 * (size_t)(npc - 1));
    /* The DOS games take the last NPC's end from the size of the file. */
    const size_t end = all->is_dos && npc + 1 == all->npcs
                           ? all->entry_count
                           : ud_get_u16(all->ends + 2 * (size_t)npc);
    if (*first > end || end > all->entry_count) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: NPC %u has entries %zu to %zu, of %zu",
                       all->file->name, npc, *first, end, all->entry_count);
    }
    *count = end - *first;
    return UD_OK;
}

ud_status ud_u7_read_schedule(const ud_save *save, uint32_t npc, ud_u7_appointment *appointments,
                              size_t element_size, size_t capacity, size_t *count)
{
    UD_REQUIRE(count);
    *count = 0;
    UD_REQUIRE(save && save->ops == &ud_u7_save_ops);
    UD_REQUIRE(capacity == 0 || (appointments && ud_sized_is_sane(element_size)));
    const schedules *all = NULL;
    size_t first = 0;
    UD_TRY(UD_LAZY_GET(save, &save->own, load_schedules, 0, &all));
    UD_TRY(find_entries(all, npc, &first, count));
    for (size_t i = 0; i < UD_MIN(*count, capacity); i++) {
        const ud_u7_appointment own =
            read_appointment(all->entries + (first + i) * all->entry_size, all->is_dos);
        ud_sized_store((uint8_t *)appointments + i * element_size, element_size, &own, sizeof own);
    }
    return UD_OK;
}
