/* Table files, such as xmidi.ad: instruments found by bank and patch. They have no mark. */
#include "archive/archive.h"

#include <stdlib.h>

enum {
    ENTRY_SIZE = 6,
    END_MARK = 0xFFFF,
    LENGTH_SIZE = 2
};

static ud_status add_entry(ud_archive *archive, const ud_file *loaded, uint32_t key, size_t offset)
{
    ud_reader reader = ud_file_reader(loaded, offset);
    const size_t length = ud_read_u16(&reader);
    ud_slot slot = {.used = true,
                    .name = ud_format(archive->handle.context, "%u.%u", key >> 8, key & 0xFF),
                    .record = offset,
                    .offset = offset};
    if (length >= LENGTH_SIZE) {
        slot.offset += LENGTH_SIZE;
        slot.size = slot.stored_size = length - LENGTH_SIZE;
    } else {
        slot.fault = UD_ERROR_DAMAGED;
        slot.fault_text = reader.failed ? "passes the end of the file" : "has a length below 2";
    }
    return slot.name ? ud_archive_add(archive, slot) : UD_ERROR_MEMORY;
}

static ud_status parse_entries(ud_archive *archive, const ud_file *loaded)
{
    ud_reader table = ud_file_reader(loaded, 0);
    for (uint32_t key = ud_read_u16(&table); key != END_MARK; key = ud_read_u16(&table)) {
        const size_t offset = ud_read_u32(&table);
        if (table.failed) {
            return UD_FAIL(UD_ERROR_FORMAT, "not a table file: its table has no end mark");
        }
        UD_TRY(add_entry(archive, loaded, key, offset));
    }
    archive->body = table.at;
    return UD_OK;
}

static ud_status parse(ud_archive *archive)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_file_load(archive->file, &loaded));
    const ud_status status = parse_entries(archive, loaded);
    ud_release(loaded);
    return status;
}

/* The first two bytes of an entry. END_MARK if the name is not "bank.patch". */
static uint32_t key_of(const char *name)
{
    char *dot = NULL;
    char *end = NULL;
    const unsigned long bank = strtoul(name, &dot, 10);
    if (dot == name || *dot != '.') {
        return END_MARK;
    }
    const unsigned long patch = strtoul(dot + 1, &end, 10);
    return end == dot + 1 || *end || bank > 255 || patch > 255 ? END_MARK
                                                               : (uint32_t)(bank << 8 | patch);
}

static ud_status encode(ud_draft *draft, const uint8_t *data, ud_writer *record)
{
    if (key_of(draft->name) == END_MARK) {
        return UD_FAIL(UD_ERROR_RANGE, "an entry of a table file is called bank.patch, as in 0.12");
    }
    if (draft->size > UINT16_MAX - LENGTH_SIZE) {
        return UD_FAIL(UD_ERROR_RANGE, "an entry of a table file holds at most 65,533 bytes");
    }
    ud_write_u16(record, (uint32_t)(draft->size + LENGTH_SIZE));
    ud_write_bytes(record, data, draft->size);
    return UD_OK;
}

static ud_status write(const ud_archive_builder *builder, const uint8_t *source, ud_writer *out)
{
    for (size_t i = 0; i < builder->drafts.count; i++) {
        ud_write_fill(out, 0, builder->drafts.items[i].used ? ENTRY_SIZE : 0);
    }
    ud_write_u16(out, END_MARK);
    ud_extent *extents = NULL;
    UD_TRY(ud_write_body(out, builder, source, &extents));
    uint8_t *entry = out->data;
    for (size_t i = 0; i < builder->drafts.count; i++) {
        if (builder->drafts.items[i].used) {
            ud_put_u16(entry, key_of(builder->drafts.items[i].name));
            ud_put_u32(entry + 2, (uint32_t)extents[i].offset);
            entry += ENTRY_SIZE;
        }
    }
    ud_deallocate(builder->handle.context, extents);
    return UD_OK;
}

const ud_archive_kind ud_table_kind = {"a table file", true, 0, parse, encode, write};
