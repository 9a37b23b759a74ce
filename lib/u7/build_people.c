/* Changes NPCs where they are stored, or writes a new npc.dat. */
#include "u7/builder.h"

#include "core/text.h"
#include "graphics/charset.h"
#include "u7/people.h"

enum {
    NAME_SIZE = 16,
    FIRST_COUNT = 256,
    MOST_EXULT_NPCS = 2048,
    NOT_LOADED = 4, /* In the placement byte. */
    DOS_SHAPE_COPY_AT = 24,
    TRAITS_AT = 51,
    WALKS = 1 << 5,
    SEX_BIT = 1 << 9,
    EXULT_MAGIC_AT = 25,
    EXULT_HAS_MAGIC = 0x80,

    /* ITEMNODE.DAT. */
    DETACHED_HEAD_AT = 4,
    CHUNK_HEADS_AT = 6,
    LOADED_REGIONS_AT = 2054,
    LOADED_REGIONS = 4
};

static ud_status put_name(const char *name, uint8_t *field)
{
    const char *end = name + strlen(name);
    memset(field, 0, NAME_SIZE);
    for (size_t length = 0; name < end; length++) {
        const uint32_t byte = ud_charset_frame(UD_CHARSET_U7, ud_utf8_next(&name, end));
        if (byte == UD_NONE || length == NAME_SIZE) {
            return UD_FAIL(UD_ERROR_RANGE, "a name has at most 16 of the game's own letters");
        }
        field[length] = (uint8_t)byte;
    }
    return UD_OK;
}

static uint32_t region_of(const ud_npc *npc)
{
    return ud_u7_region_of((uint32_t)npc->x / UD_U7_CHUNK_SIDE,
                           (uint32_t)npc->y / UD_U7_CHUNK_SIDE);
}

static bool has_moved(const ud_person *old, const ud_npc *npc)
{
    return !old || old->npc.x != npc->x || old->npc.y != npc->y;
}

static ud_status check_exult_facing(const ud_person *old, const ud_npc *npc)
{
    static const int32_t by_frames[4] = {0, 4, 6, 2};
    return npc->facing == (old ? old->npc.facing : 0) || npc->facing == by_frames[npc->frame / 16]
               ? UD_OK
               : UD_FAIL(UD_ERROR_RANGE, "facing is %d, and Exult takes it from the frame",
                         npc->facing);
}

static ud_status put_body(const ud_person *old, const ud_npc *npc, bool is_exult, uint8_t *record)
{
    uint32_t word = 0;
    /* To the DOS games, the shape being 0 or not decides whether an inventory follows. */
    const bool was_shapeless = old && old->npc.shape == 0;
    const int64_t most = was_shapeless && ud_get_u16(record + UD_NPC_CONTENTS_AT) ? 0 : 1023;
    UD_TRY(ud_check_range("the shape", npc->shape, !was_shapeless, is_exult ? UINT16_MAX : most));
    UD_TRY(ud_u7_shape_word(npc->shape % 1024, npc->frame, &word));
    UD_TRY(ud_check_range("the map", npc->map, 0, is_exult ? UINT8_MAX : 0));
    UD_TRY(ud_check_range("z", npc->z, 0, 15));
    if (has_moved(old, npc)) {
        UD_TRY(ud_check_range("x", npc->x, 0, UD_U7_MAP_SIDE - 1));
        UD_TRY(ud_check_range("y", npc->y, 0, UD_U7_MAP_SIDE - 1));
        record[0] = (uint8_t)npc->x;
        record[1] = (uint8_t)npc->y;
        record[UD_NPC_REGION_AT] = (uint8_t)region_of(npc);
    }
    record[UD_NPC_PLACEMENT_AT] = (uint8_t)(npc->z << 4 | (record[UD_NPC_PLACEMENT_AT] & 15));
    if (!old || old->npc.shape != npc->shape || old->npc.frame != npc->frame) {
        ud_put_u16(record + UD_NPC_SHAPE_AT, word);
        ud_put_u16(record + (is_exult ? UD_NPC_EXULT_SHAPE_AT : DOS_SHAPE_COPY_AT),
                   is_exult ? npc->shape : word);
    }
    if (is_exult) {
        record[UD_NPC_MAP_AT] = (uint8_t)npc->map;
        return check_exult_facing(old, npc);
    }
    UD_TRY(ud_check_range("facing", npc->facing, 0, 7));
    record[UD_NPC_STATUS_AT] = (uint8_t)((record[UD_NPC_STATUS_AT] & ~7) | npc->facing);
    return UD_OK;
}

static void begin_record(const ud_npc *npc, bool is_exult, uint8_t *record)
{
    const bool is_female = npc->flags & UD_NPC_FEMALE;
    memset(record, 0, UD_NPC_RECORD_SIZE);
    ud_put_u16(record + TRAITS_AT, WALKS | (is_female == is_exult ? SEX_BIT : 0U));
    if (is_exult) {
        record[UD_NPC_CONTENTS_AT] = UD_NPC_HAS_SPECIALS;
        record[UD_NPC_HANDLE_AT] = 1;
        record[EXULT_MAGIC_AT] = EXULT_HAS_MAGIC;
    } else {
        record[8] = (uint8_t)npc->id;
        record[UD_NPC_PLACEMENT_AT] = NOT_LOADED;
        ud_put_u16(record + UD_NPC_HANDLE_AT, (npc->id + 8) * UD_DOS_CELL_SIZE);
    }
}

static ud_status put_statistics(const ud_save *form, const ud_npc *npc, uint8_t *record)
{
    const ud_u7_statistics statistics = ud_u7_statistics_of(form, record, npc->id);
    ud_npc kept = {0};
    for (size_t i = 0; i < UD_COUNT(statistics.lists); i++) {
        UD_TRY(ud_fields_pack(statistics.lists[i], npc, record));
        ud_fields_unpack(statistics.lists[i], record, &kept);
    }
    /* In Serpent Isle's form only the Avatar has any. */
    return ud_check_range("mana", npc->mana, kept.mana, kept.mana);
}

static ud_status make_record(const ud_game_builder *builder, const ud_person *old,
                             const ud_person *person, uint8_t *record)
{
    const ud_save blank = {.format = builder->is_extended ? UD_SAVE_EXULT : UD_SAVE_INITGAME,
                           .kind = builder->kind};
    const ud_save *form = old ? builder->save : &blank;
    const bool is_exult = form->format == UD_SAVE_EXULT;
    if (old) {
        ud_u7_plain_record(old->npc.stored, old->npc.stored_size, record);
    } else {
        UD_TRY(ud_check_range("its number", person->npc.id, 0,
                              (is_exult ? MOST_EXULT_NPCS : UD_DOS_NPCS) - 1));
        begin_record(&person->npc, is_exult, record);
    }
    UD_TRY(put_statistics(form, &person->npc, record));
    if (!old || strcmp(old->name, person->name) != 0) {
        UD_TRY(put_name(person->name, record + UD_NPC_NAME_AT));
    }
    return put_body(old, &person->npc, is_exult, record);
}

ud_status ud_u7_loaded_slot(ud_game_builder *builder, uint32_t region, uint32_t *slot)
{
    ud_draft_file *lists = NULL;
    *slot = UD_NONE;
    if (builder->save && builder->save->format == UD_SAVE_DOS) {
        UD_TRY(ud_builder_member(builder, "ITEMNODE.DAT", &lists));
    }
    for (uint32_t i = 0; lists && i < LOADED_REGIONS && LOADED_REGIONS_AT + i < lists->bytes.size;
         i++) {
        *slot = lists->bytes.data[LOADED_REGIONS_AT + i] == region ? i : *slot;
    }
    return UD_OK;
}

ud_status ud_u7_check_npc(ud_game_builder *builder, const ud_person *old, const ud_person *person)
{
    uint8_t record[UD_NPC_RECORD_SIZE];
    uint32_t from = UD_NONE;
    uint32_t to = UD_NONE;
    UD_TRY(make_record(builder, old, person, record));
    if (old && person->npc.id == 0) {
        UD_TRY(ud_u7_loaded_slot(builder, region_of(&old->npc), &from));
        UD_TRY(ud_u7_loaded_slot(builder, region_of(&person->npc), &to));
    }
    return from != UD_NONE && to == UD_NONE
               ? UD_FAIL(UD_ERROR_UNSUPPORTED,
                         "the Avatar must stay in the four regions that the save has in memory")
               : UD_OK;
}

/* Takes a cell off whichever of the lists of chunks it is on. */
static ud_status unlink_cell(ud_draft_file *lists, ud_draft_file *cells, uint32_t handle)
{
    size_t steps_left = UINT16_MAX;
    for (size_t head = DETACHED_HEAD_AT; head < LOADED_REGIONS_AT; head += 2) {
        ud_draft_file *file = lists;
        size_t link = head;
        for (uint32_t at = ud_draft_get_u16(file, link); at; at = ud_draft_get_u16(file, link)) {
            if (at == handle) {
                return ud_draft_put_u16(file, link, ud_draft_get_u16(cells, handle));
            }
            if (steps_left-- == 0) {
                return UD_FAIL(UD_ERROR_DAMAGED, "%s: the lists loop", lists->name);
            }
            file = cells;
            link = at;
        }
    }
    return UD_OK;
}

/* The game finds what is near the party through lists by chunk, so a move must show there too. */
static ud_status relink(ud_game_builder *builder, ud_draft_file *cells, uint32_t handle,
                        const ud_npc *npc, uint8_t *record)
{
    ud_draft_file *lists = NULL;
    uint32_t slot = UD_NONE;
    UD_TRY(ud_builder_member(builder, "ITEMNODE.DAT", &lists));
    UD_TRY(ud_u7_loaded_slot(builder, region_of(npc), &slot));
    UD_TRY(unlink_cell(lists, cells, handle));
    uint8_t *placement = &record[UD_NPC_PLACEMENT_AT];
    *placement = (uint8_t)((*placement & ~7U) | UD_MIN(slot, NOT_LOADED));
    if (slot == UD_NONE) {
        return ud_draft_put_u16(cells, handle, 0);
    }
    const uint32_t chunk = ud_u7_place_in_square((uint32_t)npc->x / UD_U7_CHUNK_SIDE,
                                                 (uint32_t)npc->y / UD_U7_CHUNK_SIDE);
    const size_t head = CHUNK_HEADS_AT + 2 * (size_t)(slot * UD_U7_CHUNK_CELLS + chunk);
    UD_TRY(ud_draft_put_u16(cells, handle, ud_draft_get_u16(lists, head)));
    return ud_draft_put_u16(lists, head, handle);
}

static ud_status store_in_memory(ud_game_builder *builder, const ud_person *old, const ud_npc *npc,
                                 uint8_t *record)
{
    ud_draft_file *records = NULL;
    ud_draft_file *cells = NULL;
    UD_TRY(ud_builder_member(builder, "U7NBUF.DAT", &records));
    UD_TRY(ud_builder_member(builder, "U7IBUF.DAT", &cells));
    const uint32_t handle = ud_get_u16(record + UD_NPC_HANDLE_AT);
    UD_TRY(has_moved(old, npc) ? relink(builder, cells, handle, npc, record) : UD_OK);
    UD_TRY(ud_draft_put(cells, handle + 2, record, 4));
    UD_TRY(ud_draft_put(cells, ud_draft_get_u16(cells, handle + 6), record + 4, UD_DOS_CELL_SIZE));
    return ud_draft_put(records, (size_t)npc->id * UD_DOS_NPC_SIZE, record + UD_NPC_BODY_SIZE,
                        UD_DOS_NPC_SIZE);
}

/* The people's bytes are npc.dat and then monsnpcs.dat. */
static ud_status store_in_file(ud_game_builder *builder, const ud_people *people,
                               const ud_person *old, const uint8_t *record)
{
    const size_t rest = UD_NPC_RECORD_SIZE - UD_NPC_SCRIPT_NAME_AT;
    size_t offset = (size_t)(old->npc.stored - people->list->bytes->data);
    ud_draft_file *file = NULL;
    const bool is_spawned = old->npc.flags & UD_NPC_SPAWNED;
    uint32_t index = 0;
    if (is_spawned) {
        UD_TRY(ud_archive_find(builder->save->members, "npc.dat", &index));
        offset -= builder->save->members->slots.items[index].size;
    }
    UD_TRY(ud_builder_member(builder, is_spawned ? "monsnpcs.dat" : "npc.dat", &file));
    UD_TRY(ud_draft_put(file, offset, record, UD_NPC_SCRIPT_NAME_AT));
    return ud_draft_put(file, offset + old->npc.stored_size - rest, record + UD_NPC_SCRIPT_NAME_AT,
                        rest);
}

static ud_status write_new_npc(const ud_game_builder *builder, uint32_t id, ud_writer *out)
{
    const ud_person *person = ud_builder_person(builder, id);
    const uint32_t root = ud_builder_root(builder, UD_NONE, id);
    const uint32_t first = builder->nodes.items[root].first;
    uint8_t record[UD_NPC_RECORD_SIZE] = {[UD_NPC_CONTENTS_AT] =
                                              builder->is_extended ? UD_NPC_HAS_SPECIALS : 0};
    UD_TRY(person ? make_record(builder, NULL, person, record) : UD_OK);
    if (first) {
        record[UD_NPC_CONTENTS_AT] |=
            builder->is_extended ? UD_NPC_HAS_INVENTORY : UD_DOS_CELL_SIZE;
    }
    ud_write_bytes(out, record, sizeof record);
    for (uint32_t at = first; at; at = builder->nodes.items[at].next) {
        UD_TRY(ud_u7_write_tree(out, builder, at, true));
    }
    ud_write_fill(out, builder->is_extended ? UD_IREG_END_OF_CONTENTS : UD_IREG_END_OF_CHUNK,
                  first != 0);
    if (builder->is_extended) {
        ud_write_u8(out, UD_IREG_SPECIAL);
        ud_write_u8(out, UD_IREG_END_OF_SPECIALS);
    }
    return UD_OK;
}

static ud_status write_new_file(ud_game_builder *builder)
{
    uint32_t count = UD_DOS_NPCS;
    for (size_t i = 0; i < builder->persons.count; i++) {
        count = UD_MAX(count, builder->persons.items[i].npc.id + 1);
    }
    ud_draft_file *file = NULL;
    UD_TRY(ud_builder_draft(builder, &builder->members, "npc.dat", &file));
    ud_writer out = {.context = builder->handle.context};
    ud_write_u16(&out, FIRST_COUNT);
    ud_write_u16(&out, count - FIRST_COUNT);
    ud_status status = UD_OK;
    for (uint32_t id = 0; id < count && status == UD_OK; id++) {
        status = write_new_npc(builder, id, &out);
    }
    return ud_draft_replace(file, &out, status);
}

ud_status ud_u7_finish_people(ud_game_builder *builder)
{
    const ud_people *people = NULL;
    if (builder->persons.count == 0 &&
        (builder->save || ud_changed_draft(&builder->members, "npc.dat"))) {
        return UD_OK;
    }
    UD_TRY(builder->save ? ud_save_people(builder->save, &people) : UD_OK);
    if (!people || !people->list) {
        return write_new_file(builder);
    }
    if (builder->save->format == UD_SAVE_DOS) {
        /* An earlier writing may have changed the lists. */
        ud_draft_file *file = NULL;
        UD_TRY(ud_builder_fresh_member(builder, "ITEMNODE.DAT", &file));
        UD_TRY(ud_builder_fresh_member(builder, "U7IBUF.DAT", &file));
    }
    for (size_t i = 0; i < builder->persons.count; i++) {
        const ud_person *person = &builder->persons.items[i];
        const ud_person *old = ud_people_find(people, person->npc.id);
        uint8_t record[UD_NPC_RECORD_SIZE];
        UD_TRY(make_record(builder, old, person, record));
        UD_TRY(builder->save->format == UD_SAVE_DOS
                   ? store_in_memory(builder, old, &person->npc, record)
                   : store_in_file(builder, people, old, record));
    }
    return UD_OK;
}
