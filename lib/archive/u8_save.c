/* The container of U8SAVE.nnn: named members, one after another. */
#include "archive/archive.h"

#include "core/text.h"

#include <string.h>

static const char mark[] = "Ultima 8 SaveGame File.";

enum {
    HEADER_SIZE = sizeof mark + 2,
    MAX_NAME_SIZE = 256
};

bool ud_is_u8_save(const uint8_t *head)
{
    return memcmp(head, mark, sizeof mark) == 0;
}

static ud_status parse(ud_archive *archive)
{
    const ud_file *file = archive->file;
    if (!ud_is_u8_save(archive->head)) {
        return UD_FAIL(UD_ERROR_FORMAT, "not an Ultima VIII save: the opening words are missing");
    }
    if (file->size < HEADER_SIZE) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the file ends before its count of members");
    }
    archive->body = HEADER_SIZE;
    for (uint32_t left = ud_get_u16(archive->head + sizeof mark); left; left--) {
        uint8_t header[4 + MAX_NAME_SIZE + 4];
        const size_t at = archive->body;
        ud_reader reader = ud_reader_at(header, UD_MIN(sizeof header, file->size - at), 0);
        UD_TRY(ud_file_read(file, at, header, reader.size));
        const uint32_t name_size = ud_read_u32(&reader);
        const uint8_t *name = ud_read_bytes(&reader, name_size);
        const size_t size = ud_read_u32(&reader);
        if (reader.failed) {
            return ud_archive_add_fault(archive, at, "its name is cut short or far too long");
        }
        const ud_slot slot = {.used = true,
                              .name = ud_text_from_field(archive->handle.context, name, name_size),
                              .record = at,
                              .offset = at + reader.at,
                              .stored_size = size,
                              .size = size};
        UD_TRY(slot.name ? ud_archive_add(archive, slot) : UD_ERROR_MEMORY);
        if (!ud_fits(slot.offset, size, file->size)) {
            archive->body = file->size;
            break;
        }
        archive->body = slot.offset + size;
    }
    return UD_OK;
}

static ud_status encode(ud_draft *draft, const uint8_t *data, ud_writer *record)
{
    const size_t length = strlen(draft->name);
    if (length == 0 || length > 12 || strpbrk(draft->name, "/\\:")) {
        return UD_FAIL(UD_ERROR_RANGE, "a name in a save has 1 to 12 bytes and no folder");
    }
    ud_write_u32(record, (uint32_t)length + 1);
    ud_write_bytes(record, draft->name, length + 1);
    ud_write_u32(record, (uint32_t)draft->size);
    ud_write_bytes(record, data, draft->size);
    return UD_OK;
}

static ud_status write(const ud_archive_builder *builder, const uint8_t *source, ud_writer *out)
{
    size_t count = 0;
    for (size_t i = 0; i < builder->drafts.count; i++) {
        count += builder->drafts.items[i].used;
    }
    if (count > UINT16_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "a save holds at most 65,535 members");
    }
    ud_write_bytes(out, mark, sizeof mark);
    ud_write_u16(out, (uint32_t)count);
    for (size_t i = 0; i < builder->drafts.count; i++) {
        ud_write_record(out, builder, source, i);
    }
    if (source) {
        const size_t body = builder->source->body;
        ud_write_bytes(out, source + body, builder->source->file->size - body);
    }
    return UD_OK;
}

const ud_archive_kind ud_u8_save_kind = {"an Ultima VIII save", true, 0, parse, encode, write};
