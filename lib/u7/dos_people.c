/*
 * A DOS save has no npc.dat: it holds the game's memory, in which a handle is the offset of a cell.
 * Free cells keep stale data, so this only ever follows handles.
 */
#include "u7/people.h"

#include "u7/ireg.h"

enum {
    FIRST_HANDLE = 7 * UD_DOS_CELL_SIZE,
    WORN_AT = UD_DOS_NPCS * UD_DOS_NPC_SIZE + 4,
    DOS_HANDLE_AT = UD_NPC_HANDLE_AT - UD_NPC_BODY_SIZE,

    PARTY_SIZE = 8,
    PARTY_COUNT_AT = 16
};

static const uint8_t black_gate_slots[] = {
    UD_U7_SLOT_BACKPACK, UD_U7_SLOT_WEAPON_HAND, UD_U7_SLOT_OTHER_HAND, UD_U7_SLOT_BELT,
    UD_U7_SLOT_AMULET,   UD_U7_SLOT_TORSO,       UD_U7_SLOT_RING,       UD_U7_SLOT_OTHER_RING,
    UD_U7_SLOT_QUIVER,   UD_U7_SLOT_HEAD,        UD_U7_SLOT_LEGS,       UD_U7_SLOT_FEET,
};

static const uint8_t serpent_isle_slots[] = {
    UD_U7_SLOT_OTHER_HAND,     UD_U7_SLOT_WEAPON_HAND,    UD_U7_SLOT_CLOAK,   UD_U7_SLOT_AMULET,
    UD_U7_SLOT_HEAD,           UD_U7_SLOT_GLOVES,         UD_U7_SLOT_USECODE, UD_U7_SLOT_RING,
    UD_U7_SLOT_OTHER_RING,     UD_U7_SLOT_EARRINGS,       UD_U7_SLOT_QUIVER,  UD_U7_SLOT_BELT,
    UD_U7_SLOT_TORSO,          UD_U7_SLOT_FEET,           UD_U7_SLOT_LEGS,    UD_U7_SLOT_BACKPACK,
    UD_U7_SLOT_SHIELD_ON_BACK, UD_U7_SLOT_WEAPON_ON_BACK,
};

typedef struct converter {
    const ud_save *save;
    ud_file *records; /* U7NBUF.DAT. */
    ud_file *cells;   /* U7IBUF.DAT. */
    ud_writer out;
    uint32_t npc;
    uint8_t seen[(UINT16_MAX + 1) / UD_DOS_CELL_SIZE];
} converter;

static ud_status follow(converter *state, uint32_t handle, const uint8_t **cell)
{
    const bool is_cell = handle >= FIRST_HANDLE && handle % UD_DOS_CELL_SIZE == 0 &&
                         ud_fits(handle, UD_DOS_CELL_SIZE, state->cells->size);
    if (!is_cell || state->seen[handle / UD_DOS_CELL_SIZE]++) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: NPC %u: handle 0x%x %s", state->cells->name,
                       state->npc, handle,
                       is_cell ? "comes twice, so the lists loop" : "leads to no cell");
    }
    *cell = state->cells->data + handle;
    return UD_OK;
}

/* A two-handed weapon is listed for both hands, and counts as in the weapon hand. */
static void write_slot(converter *state, uint32_t handle)
{
    const bool is_serpent_isle = state->save->kind == UD_GAME_SERPENT_ISLE;
    const uint8_t *slots = is_serpent_isle ? serpent_isle_slots : black_gate_slots;
    const size_t count = is_serpent_isle ? sizeof serpent_isle_slots : sizeof black_gate_slots;
    ud_reader worn = ud_file_reader(state->records, WORN_AT + 2 * count * state->npc);
    uint32_t slot = UD_NO_SLOT;
    for (size_t i = 0; i < count; i++) {
        slot = ud_read_u16(&worn) == handle ? UD_MIN(slot, slots[i]) : slot;
    }
    if (slot != UD_NO_SLOT) {
        ud_write_u8(&state->out, UD_IREG_SLOT);
        ud_write_u16(&state->out, slot);
    }
}

/* Writes an object as an entry of u7ireg, and gives the handle of its first content. */
static ud_status write_entry(converter *state, const uint8_t *cell, uint32_t *first_content)
{
    const uint32_t shape = ud_bits(ud_get_u16(cell + 4), 0, 10);
    const uint32_t family = ud_type_of(state->save->types, shape)->family;
    *first_content = 0;
    if (family < UD_U7_CONTAINER || family > UD_U7_HUMAN) {
        ud_write_u8(&state->out, UD_IREG_SIMPLE);
        ud_write_bytes(&state->out, cell + 2, UD_IREG_SIMPLE);
        return UD_OK;
    }
    const uint8_t *second = NULL;
    const uint8_t *third = NULL;
    UD_TRY(follow(state, ud_get_u16(cell + 6), &second));
    UD_TRY(family == UD_U7_SPELLBOOK ? follow(state, ud_get_u16(second + 6), &third) : UD_OK);
    ud_write_u8(&state->out, third ? UD_IREG_SPELLBOOK : UD_IREG_FULL);
    ud_write_bytes(&state->out, cell + 2, 4);
    ud_write_bytes(&state->out, second, third ? 6 : UD_DOS_CELL_SIZE);
    ud_write_bytes(&state->out, third, third ? UD_DOS_CELL_SIZE : 0);
    if (!third && ud_ireg_layout_of(UD_IREG_FULL, family).can_hold) {
        *first_content = ud_get_u16(second);
    }
    return UD_OK;
}

static ud_status write_inventory(converter *state, uint32_t first)
{
    /* The next handle at each depth. */
    uint32_t pending[UINT8_MAX + 2] = {0, first};
    for (size_t depth = 1; depth > 0;) {
        const uint32_t handle = pending[depth];
        if (handle == 0) {
            ud_write_u8(&state->out, UD_IREG_END_OF_CONTENTS);
            depth--;
            continue;
        }
        if (depth > UINT8_MAX) {
            return UD_FAIL(UD_ERROR_LIMIT, "%s: NPC %u: containers nest deeper than 255",
                           state->cells->name, state->npc);
        }
        const uint8_t *cell = NULL;
        UD_TRY(follow(state, handle, &cell));
        if (depth == 1) {
            write_slot(state, handle);
        }
        pending[depth] = ud_get_u16(cell);
        UD_TRY(write_entry(state, cell, &pending[depth + 1]));
        depth += pending[depth + 1] != 0;
    }
    return UD_OK;
}

static ud_status write_npc(converter *state, const uint8_t *record)
{
    uint8_t body[UD_NPC_BODY_SIZE] = {0};
    const uint32_t handle = ud_get_u16(record + DOS_HANDLE_AT);
    if (handle) {
        const uint8_t *cell = NULL;
        const uint8_t *second = NULL;
        UD_TRY(follow(state, handle, &cell));
        UD_TRY(follow(state, ud_get_u16(cell + 6), &second));
        memcpy(body, cell + 2, 4);
        memcpy(body + 4, second, UD_DOS_CELL_SIZE);
    }
    /* Only the game's classes tell a value from the handle of a second cell. */
    if (!state->save->game) {
        ud_put_u16(body + UD_NPC_CONTENTS_AT, 0);
    }
    ud_write_bytes(&state->out, body, sizeof body);
    ud_write_bytes(&state->out, record, UD_DOS_NPC_SIZE);
    const uint32_t first = ud_get_u16(body + UD_NPC_CONTENTS_AT);
    const bool has_shape = ud_bits(ud_get_u16(body + UD_NPC_SHAPE_AT), 0, 10) != 0;
    return first && has_shape ? write_inventory(state, first) : UD_OK;
}

static ud_status convert(converter *state)
{
    UD_TRY(ud_save_load(state->save, "u7nbuf.dat", &state->records));
    UD_TRY(ud_save_load(state->save, "u7ibuf.dat", &state->cells));
    if (!state->records || !state->cells) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: has U7NBUF.DAT without U7IBUF.DAT",
                       ud_save_name(state->save));
    }
    if (state->records->size < UD_DOS_NPCS * UD_DOS_NPC_SIZE) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: its %zu bytes are too few for %d NPCs",
                       state->records->name, state->records->size, UD_DOS_NPCS);
    }
    ud_write_u32(&state->out, UD_DOS_NPCS);
    for (; state->npc < UD_DOS_NPCS; state->npc++) {
        UD_TRY(write_npc(state, state->records->data + (size_t)state->npc * UD_DOS_NPC_SIZE));
    }
    return UD_OK;
}

ud_status ud_u7_convert_dos_people(const ud_save *save, ud_people *people)
{
    converter state = {.save = save, .out = {.context = save->handle.context}};
    ud_status status = convert(&state);
    status = ud_list_over_writer(state.cells, &state.out, status, &people->list);
    people->lacks_belongings = !save->game;
    ud_release(state.records);
    ud_release(state.cells);
    return status;
}

static ud_status join_listed(ud_people *people, const ud_file *party)
{
    uint32_t ids[PARTY_SIZE];
    const size_t count = UD_MIN(party->data[PARTY_COUNT_AT], PARTY_SIZE);
    for (size_t i = 0; i < count; i++) {
        const uint32_t handle = ud_get_u16(party->data + 2 * i);
        const ud_person *person = people->persons.items;
        const ud_person *end = person + people->persons.count;
        while (person < end && ud_get_u16(person->npc.stored + UD_NPC_HANDLE_AT) != handle) {
            person++;
        }
        if (person == end) {
            return UD_FAIL(UD_ERROR_DAMAGED, "%s: handle 0x%x leads to no NPC", party->name,
                           handle);
        }
        ids[i] = person->npc.id;
        /* The Avatar leads, wherever the list has that handle. */
        UD_TRY(ids[i] == 0 ? ud_people_join_party(people, 0) : UD_OK);
    }
    for (size_t i = 0; i < count; i++) {
        UD_TRY(ud_people_join_party(people, ids[i]));
    }
    return UD_OK;
}

ud_status ud_u7_read_dos_party(const ud_save *save, ud_people *people, bool *has_list)
{
    ud_file *party = NULL;
    UD_TRY(ud_save_load(save, "party", &party));
    *has_list = party && party->size > PARTY_COUNT_AT;
    const ud_status status = *has_list ? join_listed(people, party) : UD_OK;
    ud_release(party);
    return status;
}
