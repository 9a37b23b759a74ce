/* Ultima VII's Flex, with and without names, and Ultima VIII's FLX. They share one table. */
#include "archive/archive.h"

#include "core/text.h"

#include <string.h>

enum {
    TITLE_SIZE = 0x50,
    FLEX_MARK_AT = 0x50,
    FLX_LABEL_SIZE = 0x52,
    COUNT_AT = 0x54,
    VERSION_AT = 0x58,
    FLX_SIZE_AT = 0x5C,
    FLX_CHECKSUM_AT = 0x60,
    HEADER_SIZE = 0x80,
    TABLE_ENTRY_SIZE = 8,

    FLEX_VERSION = 0xCC,
    FLEX_V2_VERSION = 0xCC01,
    FLX_FILLER = 0x1A,
    NAME_SIZE = 13
};

static const uint8_t flex_mark[4] = {0x00, 0x1A, 0xFF, 0xFF};

bool ud_is_flex(const uint8_t *head)
{
    return memcmp(head + FLEX_MARK_AT, flex_mark, sizeof flex_mark) == 0;
}

static size_t flx_label_length(const uint8_t *head)
{
    const uint8_t *filler = memchr(head, FLX_FILLER, FLX_LABEL_SIZE);
    return filler ? (size_t)(filler - head) : FLX_LABEL_SIZE;
}

bool ud_is_flx(const uint8_t *head)
{
    size_t at = flx_label_length(head);
    /* The padding is part of the test, or any file with its first 0x1A at 0x51 would pass. */
    if (at == FLX_LABEL_SIZE || (at > FLX_LABEL_SIZE - 4 && ud_get_u16(head + FLX_LABEL_SIZE))) {
        return false;
    }
    while (at < FLX_LABEL_SIZE && head[at] == FLX_FILLER) {
        at++;
    }
    return at == FLX_LABEL_SIZE;
}

static ud_status parse_table(ud_archive *archive)
{
    const uint32_t count = ud_get_u32(archive->head + COUNT_AT);
    if (!ud_fits(HEADER_SIZE, (uint64_t)count * TABLE_ENTRY_SIZE, archive->file->size)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the table of %u slots passes the end of the file at %zu",
                       count, archive->file->size);
    }
    /* One slot past the limit is enough to be refused. */
    const uint32_t limit = archive->handle.context->options.max_entries;
    const size_t read = count > limit ? limit + 1 : count;
    archive->body = HEADER_SIZE + read * TABLE_ENTRY_SIZE;
    UD_TRY(UD_RESERVE(archive->handle.context, &archive->slots, read));
    ud_file *table = NULL;
    ud_status status =
        ud_file_load_part(archive->file, HEADER_SIZE, read * TABLE_ENTRY_SIZE, &table);
    for (size_t i = 0; i < read && status == UD_OK; i++) {
        const size_t offset = ud_get_u32(table->data + i * TABLE_ENTRY_SIZE);
        const size_t size = ud_get_u32(table->data + i * TABLE_ENTRY_SIZE + 4);
        status = ud_archive_add(archive, (ud_slot){.used = size != 0,
                                                   .record = offset,
                                                   .offset = offset,
                                                   .stored_size = size,
                                                   .size = size});
    }
    ud_release(table);
    return status;
}

static ud_status parse_flex(ud_archive *archive)
{
    if (!ud_is_flex(archive->head)) {
        return UD_FAIL(UD_ERROR_FORMAT, "not a Flex: the mark at byte 0x50 is missing");
    }
    if (archive->format != UD_ARCHIVE_NAMED_FLEX) {
        const uint32_t version = ud_get_u32(archive->head + VERSION_AT);
        archive->format = version >> 8 == FLEX_VERSION && (version & 0xFF) != 0 ? UD_ARCHIVE_FLEX_V2
                                                                                : UD_ARCHIVE_FLEX;
    }
    UD_TRY(ud_archive_set_title(archive, archive->head, TITLE_SIZE));
    return parse_table(archive);
}

static ud_status parse_flx(ud_archive *archive)
{
    /* The game takes any label, so only the mark of another format rules a FLX out. */
    if (ud_is_flex(archive->head) || ud_is_u8_save(archive->head)) {
        return UD_FAIL(UD_ERROR_FORMAT, "not a FLX: it has the mark of a Flex or a save");
    }
    UD_TRY(ud_archive_set_title(archive, archive->head, flx_label_length(archive->head)));
    return parse_table(archive);
}

static bool is_dos_name(const uint8_t *field)
{
    const size_t length = ud_field_length(field, NAME_SIZE);
    for (size_t i = 0; i < length; i++) {
        if (field[i] < ' ') {
            return false;
        }
    }
    return length > 0 && length < NAME_SIZE;
}

/* A folder with any one of these is a save, and must still be one when it is packed. */
static bool is_known_member(const char *name)
{
    return ud_name_matches(name, "identity") || ud_name_matches(name, "npc.dat") ||
           ud_name_matches(name, "u7ireg??") || ud_name_matches(name, "u7nbuf.dat") ||
           ud_name_matches(name, "saveinfo.dat");
}

/* Leaves the name NULL if the record does not begin with one. */
static ud_status read_name(const ud_archive *archive, ud_slot *slot)
{
    uint8_t field[NAME_SIZE];
    if (slot->size < NAME_SIZE || !ud_fits(slot->record, NAME_SIZE, archive->file->size)) {
        return UD_OK;
    }
    UD_TRY(ud_file_read(archive->file, slot->record, field, NAME_SIZE));
    if (!is_dos_name(field)) {
        return UD_OK;
    }
    const size_t length = ud_field_length(field, NAME_SIZE);
    slot->name = ud_text_from_field(archive->handle.context, field,
                                    length - (length > 1 && field[length - 1] == '.'));
    return slot->name ? UD_OK : UD_ERROR_MEMORY;
}

ud_status ud_flex_read_names(ud_archive *archive, bool forced)
{
    bool all_named = true;
    bool any_known = false;
    for (size_t i = 0; i < archive->slots.count && (forced || all_named); i++) {
        ud_slot *slot = &archive->slots.items[i];
        if (slot->used) {
            UD_TRY(read_name(archive, slot));
            all_named = all_named && (slot->name || slot->fault != UD_OK);
            any_known = any_known || (slot->name && is_known_member(slot->name));
        }
    }
    const bool is_named = forced || (all_named && any_known);
    archive->format = is_named ? UD_ARCHIVE_NAMED_FLEX : archive->format;
    for (size_t i = 0; i < archive->slots.count; i++) {
        ud_slot *slot = &archive->slots.items[i];
        if (!is_named) {
            ud_deallocate(archive->handle.context, slot->name);
            slot->name = NULL;
        } else if (slot->name) {
            slot->offset += NAME_SIZE;
            slot->size -= NAME_SIZE;
            slot->stored_size -= NAME_SIZE;
        } else if (slot->used && slot->fault == UD_OK) {
            slot->fault = UD_ERROR_DAMAGED;
            slot->fault_text = "does not begin with a name";
        }
    }
    return UD_OK;
}

static ud_status parse_named_flex(ud_archive *archive)
{
    UD_TRY(parse_flex(archive));
    return ud_flex_read_names(archive, true);
}

static ud_status encode_named(ud_draft *draft, const uint8_t *data, ud_writer *record)
{
    uint8_t field[NAME_SIZE] = {0};
    const size_t length = strlen(draft->name);
    memcpy(field, draft->name, UD_MIN(length, NAME_SIZE));
    if (!is_dos_name(field) || field[length - 1] == '.') {
        return UD_FAIL(UD_ERROR_RANGE, "a name in a Flex has 1 to 12 bytes and no final dot");
    }
    ud_write_bytes(record, field, NAME_SIZE);
    ud_write_bytes(record, data, draft->size);
    return UD_OK;
}

static ud_status write_table(const ud_archive_builder *builder, const uint8_t *source,
                             uint8_t *header, ud_writer *out)
{
    ud_put_u32(header + COUNT_AT, (uint32_t)builder->drafts.count);
    ud_write_bytes(out, header, HEADER_SIZE);
    ud_write_fill(out, 0, builder->drafts.count * TABLE_ENTRY_SIZE);
    ud_extent *extents = NULL;
    UD_TRY(ud_write_body(out, builder, source, &extents));
    for (size_t i = 0; i < builder->drafts.count; i++) {
        uint8_t *entry = out->data + HEADER_SIZE + i * TABLE_ENTRY_SIZE;
        ud_put_u32(entry, (uint32_t)extents[i].offset);
        ud_put_u32(entry + 4, (uint32_t)extents[i].size);
    }
    ud_deallocate(builder->handle.context, extents);
    return UD_OK;
}

/* Without these values, the DOS game leaves a save out of its menu. */
static void mark_dos_save(const ud_archive_builder *builder, uint8_t *header)
{
    for (size_t i = 0; i < builder->drafts.count; i++) {
        const char *name = builder->drafts.items[i].name;
        if (name && ud_name_matches(name, "u7nbuf.dat")) {
            ud_put_u32(header + 0x5C, 300);
            header[0x64] = NAME_SIZE;
            header[0x6C] = 1;
        }
    }
}

static ud_status write_flex(const ud_archive_builder *builder, const uint8_t *source,
                            ud_writer *out)
{
    uint8_t header[HEADER_SIZE] = {0};
    if (source) {
        memcpy(header, source, HEADER_SIZE);
    } else {
        memcpy(header + FLEX_MARK_AT, flex_mark, sizeof flex_mark);
        ud_put_u32(header + VERSION_AT,
                   builder->format == UD_ARCHIVE_FLEX_V2 ? FLEX_V2_VERSION : FLEX_VERSION);
        mark_dos_save(builder, header);
    }
    if (builder->title) {
        memset(header, 0, TITLE_SIZE);
        memcpy(header, builder->title, strlen(builder->title));
    }
    return write_table(builder, source, header, out);
}

static ud_status write_flx(const ud_archive_builder *builder, const uint8_t *source, ud_writer *out)
{
    if (builder->title && strchr(builder->title, FLX_FILLER)) {
        return UD_FAIL(UD_ERROR_RANGE,
                       "the title of a FLX cannot hold the byte 0x1A, which ends it");
    }
    uint8_t header[HEADER_SIZE] = {[VERSION_AT] = 1};
    if (source) {
        memcpy(header, source, HEADER_SIZE);
    }
    if (!source || builder->title) {
        memset(header, FLX_FILLER, FLX_LABEL_SIZE);
    }
    if (builder->title && builder->title[0]) {
        memcpy(header, builder->title, strlen(builder->title) + 1);
    }
    UD_TRY(write_table(builder, source, header, out));
    /* The game sums signed bytes, and stops a header's length short of the end. */
    uint32_t checksum = 0;
    for (size_t at = HEADER_SIZE; at + HEADER_SIZE < out->size; at++) {
        checksum += (uint32_t)ud_get_s8(out->data + at);
    }
    ud_put_u32(out->data + FLX_SIZE_AT, (uint32_t)out->size);
    ud_put_u32(out->data + FLX_CHECKSUM_AT, checksum);
    return UD_OK;
}

const ud_archive_kind ud_flex_kind = {"a Flex", false, TITLE_SIZE, parse_flex, NULL, write_flex};
const ud_archive_kind ud_named_flex_kind = {"a Flex",         true,         TITLE_SIZE,
                                            parse_named_flex, encode_named, write_flex};
const ud_archive_kind ud_flx_kind = {"a FLX", false, TITLE_SIZE, parse_flx, NULL, write_flx};
