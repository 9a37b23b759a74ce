#include "layout.h"

#include <stdlib.h>
#include <string.h>

/* The table of a Flex or FLX is worked out, since it would be most of a manifest in hex. */
enum {
    TABLE_ENTRY_SIZE = 8,
    FLEX_NAME_SIZE = 13,
    FLX_SUMS_AT = 0x5C, /* Its size and checksum, which follow the content. */
    FLX_SUMS_SIZE = 8,
    BRIDGED_BYTES = 8 /* Differences nearer than this share a piece. */
};

static uint32_t get_u32(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static void put_u32(uint8_t *at, uint32_t value)
{
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(value >> (8 * i));
    }
}

static size_t table_offset(uint32_t slot)
{
    return HEADER_SIZE + (size_t)slot * TABLE_ENTRY_SIZE;
}

static int compare_slots(const void *slot, const void *listed)
{
    const uint32_t wanted = *(const uint32_t *)slot;
    const uint32_t found = ((const record *)listed)->slot;
    return (wanted > found) - (wanted < found);
}

const record *find_record(const record_list *list, uint32_t slot)
{
    return list->count ? bsearch(&slot, list->records, list->count, sizeof(record), compare_slots)
                       : NULL;
}

static piece_list find_differences(const uint8_t *wanted, const uint8_t *draft, size_t size)
{
    piece_list list = {NULL, 0};
    for (size_t start = 0; start < size; start++) {
        if (wanted[start] == draft[start]) {
            continue;
        }
        size_t end = start + 1;
        for (size_t at = end; at < MIN(size, end + BRIDGED_BYTES); at++) {
            end = wanted[at] != draft[at] ? at + 1 : end;
        }
        const byte_piece piece = {(uint32_t)start, (uint32_t)(end - start),
                                  memcpy(allocate(end - start, 1), wanted + start, end - start), 0};
        APPEND(list.pieces, list.count, piece);
        start = end;
    }
    return list;
}

static void apply_pieces(const piece_list *list, uint8_t *data)
{
    for (size_t i = 0; i < list->count; i++) {
        const byte_piece *piece = &list->pieces[i];
        if (piece->data) {
            memcpy(data + piece->offset, piece->data, piece->size);
        } else {
            memset(data + piece->offset, piece->fill, piece->size);
        }
    }
}

void describe_header(manifest *plan, const bytes *original, const bytes *fresh)
{
    uint8_t header[HEADER_SIZE];
    memcpy(header, original->data, sizeof header);
    if (plan->format == UD_ARCHIVE_FLX) {
        memcpy(header + FLX_SUMS_AT, fresh->data + FLX_SUMS_AT, FLX_SUMS_SIZE);
    }
    plan->header = find_differences(header, fresh->data, sizeof header);
    for (uint32_t slot = 0; slot < plan->slot_count && is_flex(plan->format); slot++) {
        const uint8_t *entry = original->data + table_offset(slot);
        plan->empty_slots_point_ahead |= get_u32(entry) && !get_u32(entry + 4);
    }
}

static void point_empty_slots_ahead(bytes *plain)
{
    enum {
        COUNT_AT = 0x54
    };
    const uint32_t count = get_u32(plain->data + COUNT_AT);
    uint32_t next = (uint32_t)table_offset(count);
    for (uint32_t slot = 0; slot < count; slot++) {
        uint8_t *entry = plain->data + table_offset(slot);
        put_u32(entry, next);
        next += get_u32(entry + 4);
    }
}

void apply_header(const manifest *plan, bytes *plain)
{
    uint8_t sums[FLX_SUMS_SIZE];
    if (plan->empty_slots_point_ahead && is_flex(plan->format)) {
        point_empty_slots_ahead(plain);
    }
    memcpy(sums, plain->data + FLX_SUMS_AT, sizeof sums);
    apply_pieces(&plan->header, plain->data);
    if (plan->format == UD_ARCHIVE_FLX) {
        memcpy(plain->data + FLX_SUMS_AT, sums, sizeof sums);
    }
}

/* Zeros, and the table that the places imply. */
static void begin_draft(const manifest *plan, bytes *draft)
{
    const original_layout *layout = &plan->original;
    set_size(draft, layout->size);
    memset(draft->data, 0, draft->size);
    for (size_t i = 0; i < layout->place_count && has_slot_table(plan->format); i++) {
        const placement *place = &layout->places[i];
        const uint32_t name = has_names(plan->format) && !place->is_empty ? FLEX_NAME_SIZE : 0;
        for (uint32_t slot = place->slot;
             slot <= place->last_slot && table_offset(slot + 1) <= draft->size; slot++) {
            put_u32(draft->data + table_offset(slot), place->offset - name);
            put_u32(draft->data + table_offset(slot) + 4, place->size + name);
        }
    }
}

static void note_empty_slot(original_layout *layout, uint32_t slot, uint32_t offset)
{
    if (layout->place_count) {
        placement *last = &layout->places[layout->place_count - 1];
        if (last->is_empty && last->last_slot + 1 == slot && last->offset == offset) {
            last->last_slot = slot;
            return;
        }
    }
    if (offset) {
        const placement place = {slot, slot, true, offset, 0, 0};
        APPEND(layout->places, layout->place_count, place);
    }
}

void describe_layout(manifest *plan, const ud_archive *archive, const bytes *original)
{
    original_layout *layout = &plan->original;
    free_pieces(&plan->header);
    plan->empty_slots_point_ahead = false;
    layout->size = (uint32_t)original->size;
    for (uint32_t slot = 0; slot < plan->slot_count; slot++) {
        ud_entry entry = SIZED(ud_entry);
        const ud_status status = ud_archive_get_entry(archive, slot, &entry);
        if (status == UD_OK) {
            const placement place = {.slot = slot,
                                     .last_slot = slot,
                                     .offset = (uint32_t)entry.offset,
                                     .size = (uint32_t)entry.size,
                                     .crc = ud_crc32(0, original->data + entry.offset, entry.size)};
            APPEND(layout->places, layout->place_count, place);
        } else if (status == UD_ERROR_NOT_FOUND && has_slot_table(plan->format)) {
            note_empty_slot(layout, slot, get_u32(original->data + table_offset(slot)));
        }
    }
    bytes draft = {NULL, 0};
    begin_draft(plan, &draft);
    /* The header and the table must outlast an edit of a record that overlaps them. */
    const size_t body = has_slot_table(plan->format) ? table_offset(plan->slot_count) : 0;
    for (size_t i = 0; i < layout->place_count; i++) {
        const placement *place = &layout->places[i];
        const size_t start = MAX(place->offset, body);
        const size_t end = (size_t)place->offset + place->size;
        if (start < end) {
            memcpy(draft.data + start, original->data + start, end - start);
        }
    }
    layout->rest = find_differences(original->data, draft.data, original->size);
    free(draft.data);
}

bool is_unedited(const placement *place, const record *now)
{
    return now && now->content.size == place->size &&
           ud_crc32(0, now->content.data, place->size) == place->crc;
}

void rebuild_original(const manifest *plan, const record_list *list, bytes *original)
{
    const original_layout *layout = &plan->original;
    begin_draft(plan, original);
    apply_pieces(&layout->rest, original->data);
    for (size_t i = 0; i < layout->place_count; i++) {
        const placement *place = &layout->places[i];
        const record *now = find_record(list, place->slot);
        if (place->size && is_unedited(place, now)) {
            memcpy(original->data + place->offset, now->content.data, place->size);
        }
    }
}
