#include "u7/people.h"

#include "u7/ireg.h"

#include <stdio.h>

enum {
    PARTY_BIT = 11,
    EXULT_PARTY_BIT = 6,
    MOST_IN_PARTY = 8,
    NAME_SIZE = 16
};

#define FIELD(member, byte, bits) UD_FIELD(ud_npc, member, byte, 0, bits)
#define FIELDS(...) ((const ud_field[]){__VA_ARGS__, UD_FIELDS_END})

static const ud_field common_fields[] = {
    FIELD(hit_points, 10, -8),  UD_FIELD(ud_npc, alignment, UD_NPC_STATUS_AT, 3, 2),
    FIELD(dexterity, 19, 8),    FIELD(activity, 22, 8),
    FIELD(experience, 32, -32), FIELD(training, 36, 8),
    FIELD(food, 93, 8),         UD_FIELDS_END,
};

/* By form, and then The Black Gate or not. The other bits of these bytes are flags. */
static const ud_field *const ability_fields[2][2] = {
    {FIELDS(FIELD(strength, 18, 5), FIELD(intelligence, 20, 5), FIELD(combat, 21, 6)),
     FIELDS(FIELD(strength, 18, 8), FIELD(intelligence, 20, 8), FIELD(combat, 21, 8))},
    {FIELDS(FIELD(strength, 18, 5), FIELD(intelligence, 20, 5), FIELD(combat, 21, 7)),
     FIELDS(FIELD(strength, 18, 6), FIELD(intelligence, 20, 5), FIELD(combat, 21, 7))},
};

static const ud_field exult_magic[] = {FIELD(magic, 25, 7), FIELD(mana, 26, 8), UD_FIELDS_END};
static const ud_field whole_magic[] = {FIELD(magic, 27, 8), FIELD(mana, 28, 8), UD_FIELDS_END};
static const ud_field packed_magic[] = {FIELD(magic, 27, 5), FIELD(mana, 28, 5), UD_FIELDS_END};
static const ud_field packed_magic_alone[] = {FIELD(magic, 27, 5), UD_FIELDS_END};

ud_u7_statistics ud_u7_statistics_of(const ud_save *save, const uint8_t *record, uint32_t id)
{
    const bool is_exult = save->format == UD_SAVE_EXULT;
    const bool is_black_gate =
        is_exult ? save->kind == UD_GAME_BLACK_GATE : save->kind != UD_GAME_SERPENT_ISLE;
    const ud_field *magic = id == 0 ? packed_magic : packed_magic_alone;
    if (is_exult ? record[25] != 0 : is_black_gate) {
        magic = is_exult ? exult_magic : whole_magic;
    }
    return (ud_u7_statistics){{common_fields, ability_fields[is_exult][is_black_gate], magic}};
}

bool ud_u7_is_exult_npc_file(const ud_file *loaded)
{
    /* The DOS games keep handles in both words, and those are multiples of 8. */
    ud_reader reader = ud_file_reader(loaded, 4);
    const uint8_t *first = ud_read_bytes(&reader, UD_NPC_STATUS_AT);
    if (!first) {
        return false;
    }
    const uint32_t handle = ud_get_u16(first + UD_NPC_HANDLE_AT);
    return handle == 1 || (handle == 0 && (first[UD_NPC_CONTENTS_AT] & UD_NPC_HAS_SPECIALS));
}

void ud_u7_plain_record(const uint8_t *stored, size_t stored_size, uint8_t *record)
{
    const size_t rest = UD_NPC_RECORD_SIZE - UD_NPC_SCRIPT_NAME_AT;
    memcpy(record, stored, UD_NPC_SCRIPT_NAME_AT);
    memcpy(record + UD_NPC_SCRIPT_NAME_AT, stored + stored_size - rest, rest);
}

static uint32_t flags_of(const uint8_t *record, bool is_exult)
{
    static const uint32_t by_status_bit[16] = {
        [7] = UD_NPC_ASLEEP,     [8] = UD_NPC_CHARMED,   [9] = UD_NPC_CURSED,
        [12] = UD_NPC_PARALYSED, [13] = UD_NPC_POISONED, [14] = UD_NPC_PROTECTED,
        [15] = UD_NPC_DEAD,
    };
    uint32_t flags = 0;
    for (unsigned bit = 0; bit < 16; bit++) {
        flags |= ud_bits(ud_get_u16(record + UD_NPC_STATUS_AT), bit, 1) ? by_status_bit[bit] : 0;
    }
    const uint8_t more = record[is_exult ? UD_NPC_EXULT_FLAGS_AT : 11];
    /* The same bit means male to the DOS games. */
    const bool is_female = ud_bits(ud_get_u16(record + 51), 9, 1) == is_exult;
    return flags | (ud_bits(more, 0, 1) ? UD_NPC_INVISIBLE : 0U) |
           (is_female ? UD_NPC_FEMALE : 0U) | (is_exult && ud_bits(more, 4, 1) ? UD_NPC_DEAD : 0U);
}

static ud_status read_person(const ud_save *save, const uint8_t *record, bool is_exult,
                             ud_person *person)
{
    static const int32_t facing_by_frames[4] = {0, 4, 6, 2};
    ud_npc *npc = &person->npc;
    const ud_u7_statistics statistics = ud_u7_statistics_of(save, record, npc->id);
    for (size_t i = 0; i < UD_COUNT(statistics.lists); i++) {
        ud_fields_unpack(statistics.lists[i], record, npc);
    }
    const uint32_t full_shape = is_exult ? ud_get_u16(record + UD_NPC_EXULT_SHAPE_AT) : 0;
    npc->flags |= flags_of(record, is_exult);
    npc->shape = full_shape ? full_shape : ud_bits(ud_get_u16(record + UD_NPC_SHAPE_AT), 0, 10);
    npc->frame = ud_bits(ud_get_u16(record + UD_NPC_SHAPE_AT), 10, 6);
    npc->map = is_exult ? record[UD_NPC_MAP_AT] : 0;
    npc->x = (int32_t)ud_u7_region_x(record[UD_NPC_REGION_AT]) + record[0];
    npc->y = (int32_t)ud_u7_region_y(record[UD_NPC_REGION_AT]) + record[1];
    npc->z = record[UD_NPC_PLACEMENT_AT] >> 4;
    npc->facing = is_exult ? facing_by_frames[npc->frame / 16] : record[UD_NPC_STATUS_AT] & 7;

    ud_writer name = {.context = save->handle.context};
    ud_u7_write_text(&name, record + UD_NPC_NAME_AT, NAME_SIZE);
    snprintf(person->name, sizeof person->name, "%.*s", (int)name.size,
             name.data ? (char *)name.data : "");
    const ud_status status = name.status;
    ud_writer_clear(&name);
    return status;
}

typedef struct npc_reader {
    const ud_save *save;
    ud_people *people;
    ud_ireg_parser stream;
    bool is_exult;
    uint32_t next_id;
} npc_reader;

/* Takes Exult's scripts and attributes, up to their end mark. */
static ud_status read_specials(npc_reader *reader, size_t holder)
{
    ud_reader *bytes = &reader->stream.reader;
    const size_t start = bytes->at;
    while (ud_reader_left(bytes) && bytes->data[bytes->at] == UD_IREG_SPECIAL) {
        const size_t end = bytes->at++;
        if (ud_ireg_skip_special(bytes) == UD_IREG_END_OF_SPECIALS) {
            ud_thing *owner = &reader->people->list->things.items[holder - 1];
            owner->attached = (uint32_t)start;
            owner->attached_size = (uint32_t)(end - start);
            return UD_OK;
        }
    }
    return UD_FAIL(UD_ERROR_DAMAGED, "its scripts at byte 0x%zx have no end mark", start);
}

static ud_status read_record(npc_reader *reader, uint32_t flags)
{
    ud_reader *bytes = &reader->stream.reader;
    ud_people *people = reader->people;
    const size_t start = bytes->at;
    const uint8_t *stored = ud_read_bytes(bytes, UD_NPC_SCRIPT_NAME_AT);
    const uint32_t contents = stored ? ud_get_u16(stored + UD_NPC_CONTENTS_AT) : 0;
    if (reader->is_exult && (contents & UD_NPC_HAS_SCRIPT_NAME)) {
        ud_read_bytes(bytes, ud_read_u8(bytes));
    }
    if (!ud_read_bytes(bytes, UD_NPC_RECORD_SIZE - UD_NPC_SCRIPT_NAME_AT) || !stored) {
        return UD_FAIL(UD_ERROR_DAMAGED, "its record at byte 0x%zx passes the end", start);
    }
    ud_person person = {.npc = {.id = reader->next_id,
                                .stored = stored,
                                .stored_size = (uint32_t)(bytes->at - start),
                                .flags = flags}};
    uint8_t record[UD_NPC_RECORD_SIZE];
    ud_u7_plain_record(stored, person.npc.stored_size, record);
    UD_TRY(read_person(reader->save, record, reader->is_exult, &person));
    /* An invisible Avatar is drawn faintly, also before there is a party. */
    const ud_thing thing = {.flags = person.npc.id == 0 ? UD_OBJECT_IN_PARTY : 0};
    UD_TRY(ud_people_add(people, &person, thing));

    const size_t holder = people->list->things.count;
    const bool is_used = ud_get_u16(record + UD_NPC_HANDLE_AT) != 0;
    const bool has_inventory = reader->is_exult ? contents & UD_NPC_HAS_INVENTORY
                                                : is_used && person.npc.shape && contents;
    UD_TRY(has_inventory ? ud_ireg_parse(&reader->stream, holder) : UD_OK);
    UD_TRY(reader->is_exult && (contents & UD_NPC_HAS_SPECIALS) ? read_specials(reader, holder)
                                                                : UD_OK);
    if (!is_used) {
        people->persons.count--;
        people->list->things.count = holder - 1;
    }
    return UD_OK;
}

/* `size` bytes at `offset` of the list's, which begin with `counts` numbers to add up. */
static ud_status read_file(npc_reader *reader, const char *name, size_t offset, size_t size,
                           int counts, uint32_t flags)
{
    ud_reader *bytes = &reader->stream.reader;
    ud_list *list = reader->people->list;
    const size_t first = list->things.count;
    /* Messages count bytes from the start of the file, and things from that of the list. */
    *bytes = ud_reader_at(list->bytes->data + offset, size, 0);
    uint32_t end = reader->next_id;
    for (int i = 0; i < counts && size; i++) {
        end += ud_read_u16(bytes);
    }
    ud_status status = bytes->failed ? UD_FAIL(UD_ERROR_DAMAGED, "it has no count") : UD_OK;
    while (status == UD_OK && reader->next_id < end) {
        status = read_record(reader, flags);
        reader->next_id += status == UD_OK;
    }
    for (size_t i = first; i < list->things.count; i++) {
        list->things.items[i].entry += (uint32_t)offset;
        list->things.items[i].attached += (uint32_t)offset;
    }
    return status == UD_OK ? UD_OK : UD_FAIL_AT(status, "%s: NPC %u", name, reader->next_id);
}

/* One list needs one run of bytes, so the monsters' file is put behind the NPCs'. */
static ud_status join_npc_files(const ud_file *npcs, const ud_file *monsters, ud_list **list)
{
    ud_writer both = {.context = npcs->handle.context};
    uint8_t *room = ud_write_space(&both, npcs->size + ud_file_size(monsters));
    if (room) {
        memcpy(room, npcs->data, npcs->size);
    }
    if (room && monsters) {
        memcpy(room + npcs->size, monsters->data, monsters->size);
    }
    return ud_list_over_writer(npcs, &both, UD_OK, list);
}

static ud_status read_npc_files(npc_reader *reader)
{
    ud_file *npcs = NULL;
    ud_file *monsters = NULL;
    ud_status status = ud_save_load(reader->save, "npc.dat", &npcs);
    if (!npcs) {
        return status;
    }
    status = reader->is_exult ? ud_save_load(reader->save, "monsnpcs.dat", &monsters) : UD_OK;
    status = status == UD_OK ? join_npc_files(npcs, monsters, &reader->people->list) : status;
    /* The files go before the people are read, so that large ones are not held twice over. */
    const size_t first_size = npcs->size;
    char second_name[UD_MESSAGE_SIZE];
    snprintf(second_name, sizeof second_name, "%s", monsters ? monsters->name : "");
    ud_release(monsters);
    ud_release(npcs);
    UD_TRY(status);

    reader->stream.list = reader->people->list;
    const ud_file *both = reader->stream.list->bytes;
    UD_TRY(read_file(reader, both->name, 0, first_size, 2, 0));
    return read_file(reader, second_name, first_size, both->size - first_size, 1, UD_NPC_SPAWNED);
}

static ud_status read_dos_people(npc_reader *reader)
{
    UD_TRY(ud_u7_convert_dos_people(reader->save, reader->people));
    reader->stream.list = reader->people->list;
    const ud_file *converted = reader->stream.list->bytes;
    return read_file(reader, converted->name, 0, converted->size, 2, 0);
}

static ud_status read_exult_party(const ud_save *save, ud_people *people, bool *has_list)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_save_load(save, "usecode.dat", &loaded));
    ud_status status = ud_people_join_party(people, 0);
    *has_list = ud_file_size(loaded) >= 2 + 2 * MOST_IN_PARTY;
    for (size_t i = 0; loaded && *has_list && i < UD_MIN(ud_get_u16(loaded->data), MOST_IN_PARTY);
         i++) {
        status = status == UD_OK
                     ? ud_people_join_party(people, ud_get_u16(loaded->data + 2 + 2 * i))
                     : status;
    }
    ud_release(loaded);
    return status;
}

static ud_status read_party(const ud_save *save, ud_people *people)
{
    const bool is_exult = save->format == UD_SAVE_EXULT;
    bool has_list = false;
    UD_TRY(is_exult ? read_exult_party(save, people, &has_list) : UD_OK);
    UD_TRY(save->format == UD_SAVE_DOS ? ud_u7_read_dos_party(save, people, &has_list) : UD_OK);
    for (size_t i = 0; i < people->persons.count && !has_list; i++) {
        const ud_npc *npc = &people->persons.items[i].npc;
        if (ud_bits(ud_get_u16(npc->stored + UD_NPC_STATUS_AT), PARTY_BIT, 1) ||
            (is_exult && ud_bits(npc->stored[UD_NPC_EXULT_FLAGS_AT], EXULT_PARTY_BIT, 1))) {
            UD_TRY(ud_people_join_party(people, npc->id));
        }
    }
    return UD_OK;
}

static uint32_t chunk_of(const ud_thing *thing)
{
    return thing->y < UD_U7_MAP_SIDE
               ? (uint32_t)(thing->y / UD_U7_CHUNK_SIDE * UD_U7_CHUNKS_ACROSS +
                            thing->x / UD_U7_CHUNK_SIDE)
               : UD_NONE;
}

ud_status ud_u7_load_people(const ud_save *save, ud_people *people)
{
    npc_reader reader = {save, people, {.types = save->types}, save->format == UD_SAVE_EXULT, 0};
    UD_TRY(save->format == UD_SAVE_DOS ? read_dos_people(&reader) : read_npc_files(&reader));
    if (!people->list) {
        return UD_OK;
    }
    UD_TRY(read_party(save, people));
    return ud_list_index(people->list, UD_U7_CHUNKS_ACROSS * UD_U7_CHUNKS_ACROSS, chunk_of);
}
