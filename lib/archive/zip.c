/* Zips as Exult writes them. A save has its title in the first 80 bytes and in the comment. */
#include "archive/archive.h"

#include "codec/deflate.h"
#include "core/text.h"

#include <string.h>

enum {
    TITLE_SIZE = 80,
    LOCAL_MARK = 0x04034B50,
    CENTRAL_MARK = 0x02014B50,
    END_MARK = 0x06054B50,
    LOCAL_SIZE = 30,
    CENTRAL_SIZE = 46,
    END_SIZE = 22,

    STORED = 0,
    DEFLATED = 8,
    FLAG_ENCRYPTED = 1,
    FLAG_UTF8 = 1 << 11,
    VERSION_NEEDED = 20,
    NEW_YEAR_1980 = 0x00210000 /* New members get a fixed date, so that results repeat. */
};

static bool begins_zip(const uint8_t *at)
{
    return ud_get_u32(at) == LOCAL_MARK || ud_get_u32(at) == END_MARK;
}

bool ud_is_zip(const uint8_t *head)
{
    return begins_zip(head) || begins_zip(head + TITLE_SIZE);
}

static void find_content(const ud_file *zip, const uint8_t *central, ud_slot *slot)
{
    ud_reader reader = ud_file_reader(zip, slot->record);
    const uint8_t *local = ud_read_bytes(&reader, LOCAL_SIZE);
    const uint32_t method = ud_get_u16(central + 10);
    slot->deflated = method == DEFLATED;
    slot->fault = UD_ERROR_DAMAGED;
    if (!local || ud_get_u32(local) != LOCAL_MARK) {
        slot->fault_text = "its local header is missing";
        return;
    }
    slot->offset = reader.at + ud_get_u16(local + 26) + ud_get_u16(local + 28);
    if ((ud_get_u16(central + 8) & FLAG_ENCRYPTED) || (method != STORED && method != DEFLATED)) {
        slot->fault = UD_ERROR_UNSUPPORTED;
        slot->fault_text = "is encrypted, or compressed by a method other than deflate";
    } else if (method == STORED && slot->size != slot->stored_size) {
        slot->fault_text = "is stored as it is, yet has two sizes";
    } else {
        slot->fault = UD_OK;
    }
}

static ud_status parse_directory(ud_archive *archive, const ud_file *zip, size_t end_at)
{
    const uint8_t *end = zip->data + end_at;
    const size_t size = ud_get_u32(end + 12);
    const size_t claimed = ud_get_u32(end + 16);
    if (!ud_fits(claimed, size, end_at)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the zip's directory lies outside the file");
    }
    /* Exult's offsets count the title. Those of a zip with a title merely put before it do not. */
    const size_t shift = end_at - size - claimed;
    ud_reader reader = ud_reader_at(zip->data, end_at, end_at - size);
    for (uint32_t left = ud_get_u16(end + 10); left; left--) {
        const size_t at = reader.at;
        const uint8_t *central = ud_read_bytes(&reader, CENTRAL_SIZE);
        const uint8_t *name = central ? ud_read_bytes(&reader, ud_get_u16(central + 28)) : NULL;
        if (!name || ud_get_u32(central) != CENTRAL_MARK) {
            return ud_archive_add_fault(archive, at, "the zip's directory breaks off");
        }
        ud_read_bytes(&reader, (size_t)ud_get_u16(central + 30) + ud_get_u16(central + 32));
        ud_slot slot = {
            .used = true,
            .name = ud_text_from_field(archive->handle.context, name, ud_get_u16(central + 28)),
            .record = ud_get_u32(central + 42) + shift,
            .stored_size = ud_get_u32(central + 20),
            .size = ud_get_u32(central + 24),
            .crc = ud_get_u32(central + 16),
            .modified = ud_get_u32(central + 12),
        };
        find_content(zip, central, &slot);
        UD_TRY(slot.name ? ud_archive_add(archive, slot) : UD_ERROR_MEMORY);
    }
    return UD_OK;
}

static ud_status parse_loaded(ud_archive *archive, const ud_file *zip)
{
    for (size_t back = END_SIZE; back <= UD_MIN(zip->size, END_SIZE + UINT16_MAX); back++) {
        const uint8_t *end = zip->data + zip->size - back;
        if (ud_get_u32(end) != END_MARK) {
            continue;
        }
        const size_t comment_size = UD_MIN(ud_get_u16(end + 20), back - END_SIZE);
        const bool only_in_front = comment_size == 0 && begins_zip(archive->head + TITLE_SIZE) &&
                                   !begins_zip(archive->head);
        UD_TRY(only_in_front ? ud_archive_set_title(archive, archive->head, TITLE_SIZE)
                             : ud_archive_set_title(archive, end + END_SIZE, comment_size));
        return parse_directory(archive, zip, zip->size - back);
    }
    return ud_is_zip(archive->head)
               ? UD_FAIL(UD_ERROR_DAMAGED, "the zip has no end record; it may be cut short")
               : UD_FAIL(UD_ERROR_FORMAT, "not a zip: it has no end record");
}

static ud_status parse(ud_archive *archive)
{
    /* Headers lie all over the file, and saves are small: one read serves better than hundreds. */
    ud_file *loaded = NULL;
    UD_TRY(ud_file_load(archive->file, &loaded));
    ud_release(archive->file);
    archive->file = loaded;
    return parse_loaded(archive, loaded);
}

static ud_status encode(ud_draft *draft, const uint8_t *data, ud_writer *record)
{
    if (!draft->name[0] || strlen(draft->name) > UINT16_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "a name in a zip has 1 to 65,535 bytes");
    }
    draft->crc = ud_crc32(0, data, draft->size);
    UD_TRY(ud_deflate_all(record, data, draft->size));
    draft->deflated = record->size < draft->size;
    if (!draft->deflated) {
        record->size = 0;
        ud_write_bytes(record, data, draft->size);
    }
    return UD_OK;
}

static uint32_t flags_for(const char *name)
{
    while (*name && (unsigned char)*name < 0x80) {
        name++;
    }
    return *name ? FLAG_UTF8 : 0;
}

/* The fields that a local header and a directory entry have in common. */
static void write_description(ud_writer *out, const ud_slot *member)
{
    ud_write_u16(out, VERSION_NEEDED);
    ud_write_u16(out, flags_for(member->name));
    ud_write_u16(out, member->deflated ? DEFLATED : STORED);
    ud_write_u32(out, member->modified);
    ud_write_u32(out, member->crc);
    ud_write_u32(out, (uint32_t)member->stored_size);
    ud_write_u32(out, (uint32_t)member->size);
    ud_write_u16(out, (uint32_t)strlen(member->name));
    ud_write_u16(out, 0);
}

static void write_member(ud_writer *out, ud_writer *directory, const ud_slot *member,
                         const uint8_t *stored)
{
    ud_write_u32(directory, CENTRAL_MARK);
    ud_write_u16(directory, VERSION_NEEDED);
    write_description(directory, member);
    ud_write_fill(directory, 0, 10);
    ud_write_u32(directory, (uint32_t)out->size);
    ud_write_bytes(directory, member->name, strlen(member->name));

    ud_write_u32(out, LOCAL_MARK);
    write_description(out, member);
    ud_write_bytes(out, member->name, strlen(member->name));
    ud_write_bytes(out, stored, member->stored_size);
}

static ud_status write(const ud_archive_builder *builder, const uint8_t *source, ud_writer *out)
{
    const char *title = builder->title ? builder->title : source ? builder->source->title : "";
    const size_t title_length = UD_MIN(strlen(title), UINT16_MAX);
    /* The title comes last, and readers take the last mark for the end record. */
    if (strstr(title, "PK\5\6")) {
        return UD_FAIL(UD_ERROR_RANGE, "a zip's title cannot hold the mark of its end record");
    }
    if (builder->title ? title_length > 0 : source && !begins_zip(builder->source->head)) {
        ud_write_bytes(out, title, UD_MIN(title_length, TITLE_SIZE));
        ud_write_fill(out, 0, TITLE_SIZE - UD_MIN(title_length, TITLE_SIZE));
    }
    ud_writer directory = {.context = out->context};
    uint32_t count = 0;
    for (size_t i = 0; i < builder->drafts.count; i++) {
        const ud_draft *draft = &builder->drafts.items[i];
        count += draft->used;
        if (draft->used && draft->changed) {
            const ud_slot member = {.deflated = draft->deflated,
                                    .name = draft->name,
                                    .stored_size = draft->record_size,
                                    .size = draft->size,
                                    .crc = draft->crc,
                                    .modified = NEW_YEAR_1980};
            write_member(out, &directory, &member, draft->record);
        } else if (draft->used) {
            const ud_slot *member = &builder->source->slots.items[i];
            write_member(out, &directory, member, source + member->offset);
        }
    }
    const size_t directory_at = out->size;
    ud_write_bytes(out, directory.data, directory.size);
    ud_write_u32(out, END_MARK);
    ud_write_u32(out, 0);
    ud_write_u16(out, count);
    ud_write_u16(out, count);
    ud_write_u32(out, (uint32_t)directory.size);
    ud_write_u32(out, (uint32_t)directory_at);
    ud_write_u16(out, (uint32_t)title_length);
    ud_write_bytes(out, title, title_length);
    const ud_status status = directory.status;
    ud_writer_clear(&directory);
    return count > UINT16_MAX ? UD_FAIL(UD_ERROR_RANGE, "a zip holds at most 65,535 members")
                              : status;
}

const ud_archive_kind ud_zip_kind = {"a zip", true, TITLE_SIZE, parse, encode, write};
