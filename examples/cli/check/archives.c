/* The directories of archives, and the way into their entries. */
#include "files.h"

#include "../paths.h"

#include <stdlib.h>
#include <string.h>

enum {
    HEADER_SIZE = 0x80,
    SLOT_SIZE = 8,
    FLX_SIZE_AT = 0x5C,
    FLX_CHECKSUM_AT = 0x60,
    NAME_SIZE = 13,
    ZIP_END_SIZE = 22,

    DEEPEST = 16,
    /* Entries can share their bytes or hold their own archive, so even empty work has a price. */
    COST_OF_ENTRY = 256,
    COST_OF_ARCHIVE = 1 << 16
};

static ud_archive_info archive_info(const ud_archive *archive)
{
    ud_archive_info info = SIZED(ud_archive_info);
    passes(ud_archive_get_info(archive, &info));
    return info;
}

bool spend(const subject *checked, uint64_t cost)
{
    if (*checked->room && (cost >= *checked->room || checked->depth > DEEPEST)) {
        add_finding(FAULT, label(checked), "",
                    "holds more, or lies deeper, than any sound archive; the rest is not read");
        *checked->room = 0;
    }
    *checked->room -= MIN(cost, *checked->room);
    return *checked->room != 0;
}

static int compare_extents(const void *first, const void *second)
{
    const ud_entry *a = first;
    const ud_entry *b = second;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : (a->index > b->index) - (a->index < b->index);
}

static char *entry_label(const ud_entry *entry)
{
    return entry->name[0] ? format_text("%s", entry->name) : format_text("record %u", entry->index);
}

/* Records may come in any order, leave gaps, or be stored once for two slots. No more than that. */
static void check_extents(const subject *checked, ud_entry *entries, size_t count, size_t table_end,
                          severity weight)
{
    qsort(entries, count, sizeof *entries, compare_extents);
    const ud_entry *furthest = NULL;
    for (const ud_entry *entry = entries; entry < entries + count; entry++) {
        const size_t taken = furthest ? furthest->offset + furthest->stored_size : table_end;
        const bool is_shared = furthest && furthest->offset == entry->offset &&
                               furthest->stored_size == entry->stored_size;
        if (entry->offset < taken && entry->stored_size && !is_shared) {
            char *own = entry_label(entry);
            char *other = furthest ? entry_label(furthest) : format_text("the table of records");
            find(weight, "%s: %s: its %zu bytes at 0x%zx overlap %s", label(checked), own,
                 entry->stored_size, entry->offset, other);
            free(other);
            free(own);
        }
        furthest = entry->offset + entry->stored_size > taken ? entry : furthest;
    }
}

/* The game tests neither field, and retail files have both wrong. Still, they can be a clue. */
static void check_flx_header(const subject *checked)
{
    bytes content = {NULL, 0};
    if (passes(read_all(checked->file, &content)) && content.size >= HEADER_SIZE) {
        const uint32_t size = u32_at(content.data + FLX_SIZE_AT);
        const uint32_t checksum = u32_at(content.data + FLX_CHECKSUM_AT);
        uint32_t sum = 0;
        for (size_t at = HEADER_SIZE; at + HEADER_SIZE < content.size; at++) {
            sum += (content.data[at] ^ 0x80U) - 0x80U;
        }
        if (size && size != content.size) {
            find(REMARK, "%s: its header says %u bytes and it has %zu, as in some retail files",
                 label(checked), size, content.size);
        } else if (checksum && checksum != sum) {
            find(REMARK, "%s: its checksum is wrong, as in some retail files", label(checked));
        }
    }
    free(content.data);
}

/* It comes last, and holds the title of an Exult save. The library takes what is left of it. */
static void check_zip_comment(const subject *checked)
{
    const size_t size = ud_file_size(checked->file);
    const size_t length = MIN(size, ZIP_END_SIZE + UINT16_MAX);
    uint8_t *tail = allocate(length, 1);
    size_t end = passes(ud_file_read(checked->file, size - length, tail, length)) ? length : 0;
    while (end >= ZIP_END_SIZE && memcmp(tail + end - ZIP_END_SIZE, "PK\5\6", 4) != 0) {
        end--;
    }
    if (end >= ZIP_END_SIZE && u16_at(tail + end - 2) > length - end) {
        find(FAULT, "%s: ends at byte %zu, inside its comment", label(checked), size);
    }
    free(tail);
}

static void check_directory(const subject *checked, const ud_archive *archive, severity overlap)
{
    const ud_archive_info info = archive_info(archive);
    const size_t name_size = info.format == UD_ARCHIVE_NAMED_FLEX ? NAME_SIZE : 0;
    ud_entry *entries = allocate(info.entry_count, sizeof *entries);
    size_t count = 0;
    for (uint32_t i = 0; i < info.slot_count; i++) {
        ud_entry entry = SIZED(ud_entry);
        if (is_present(ud_archive_get_entry(archive, i, &entry))) {
            entry.offset -= name_size;
            entry.stored_size += name_size;
            entries[count++] = entry;
        }
    }
    const size_t table_end =
        has_slot_table(info.format) ? HEADER_SIZE + (size_t)info.slot_count * SLOT_SIZE : 0;
    check_extents(checked, entries, count, table_end, overlap);
    free(entries);
    if (info.format == UD_ARCHIVE_FLX) {
        check_flx_header(checked);
    } else if (info.format == UD_ARCHIVE_ZIP) {
        check_zip_comment(checked);
    }
}

static void visit_entries(const subject *checked, const ud_archive *archive, record_check *visit)
{
    const ud_archive_info info = archive_info(archive);
    for (uint32_t i = 0; i < info.slot_count; i++) {
        ud_entry entry = SIZED(ud_entry);
        ud_file *file = NULL;
        if (!is_present(ud_archive_get_entry(archive, i, &entry))) {
            continue;
        }
        if (!spend(checked, (uint64_t)entry.size + COST_OF_ENTRY)) {
            break;
        }
        count_one(ENTRIES);
        if (passes(ud_archive_open_entry(archive, i, &file)) && visit) {
            subject record = *checked;
            record.file = file;
            record.name = base_name(entry.name);
            record.source = FROM_ARCHIVE;
            record.depth++;
            visit(&record, &info, i);
        }
        ud_file_free(file);
    }
}

/* NULL after a fault. */
static ud_archive *open_directory(const subject *checked, uint32_t format, severity overlap)
{
    ud_archive *archive = NULL;
    if (spend(checked, COST_OF_ARCHIVE) &&
        passes(ud_archive_open(checked->file, format, &archive))) {
        check_directory(checked, archive, overlap);
    }
    return archive;
}

bool walk_archive(const subject *checked, uint32_t format, severity overlap, record_check *visit)
{
    ud_archive *archive = open_directory(checked, format, overlap);
    const bool is_open = archive != NULL;
    if (is_open) {
        visit_entries(checked, archive, visit);
    }
    ud_archive_free(archive);
    return is_open && *checked->room;
}

void check_nested(const subject *record, const ud_archive_info *archive, uint32_t index)
{
    (void)archive;
    (void)index;
    role_of(record)->check(record);
}

void check_members(const subject *checked, const ud_save *save)
{
    ud_archive *members = NULL;
    if (passes(ud_save_open_members(save, &members))) {
        visit_entries(checked, members, check_nested);
    }
    ud_archive_free(members);
}

/* Only as a save does an archive show the members that Exult has bundled. */
static void check_named_entries(const subject *checked, const ud_archive *archive, bool is_save)
{
    ud_save *save = NULL;
    const ud_status status = ud_save_open_file(NULL, checked->file, &save);
    if (status == UD_OK) {
        check_members(checked, save);
    } else {
        if (status != UD_ERROR_FORMAT || is_save) {
            find(status == UD_ERROR_UNSUPPORTED ? weight_of_foreign(checked) : FAULT, "%s",
                 ud_error_message());
        }
        visit_entries(checked, archive, check_nested);
    }
    ud_save_free(save);
}

static uint32_t format_of(const ud_file *file)
{
    ud_archive *archive = NULL;
    const uint32_t format = ud_archive_open(file, UD_ARCHIVE_DETECT, &archive) == UD_OK
                                ? archive_info(archive).format
                                : UD_ARCHIVE_DETECT;
    ud_archive_free(archive);
    return format;
}

void check_any_archive(const subject *checked)
{
    const uint32_t format = format_of(checked->file);
    ud_archive *archive = open_directory(checked, format, FAULT);
    if (archive && has_names(format)) {
        check_named_entries(checked, archive, false);
    } else if (archive) {
        visit_entries(checked, archive, check_nested);
        look_for_shapes(checked);
    }
    ud_archive_free(archive);
}

void check_save_file(const subject *checked)
{
    ud_archive *archive = NULL;
    const ud_status status = ud_archive_open(checked->file, UD_ARCHIVE_DETECT, &archive);
    if (status == UD_ERROR_UNSUPPORTED) {
        find(weight_of_foreign(checked), "%s", ud_error_message());
        return;
    }
    /* One damaged name makes a Flex look as if it had none. */
    const bool is_a_flex = archive && is_flex(archive_info(archive).format);
    ud_archive_free(archive);
    archive = open_directory(checked, is_a_flex ? UD_ARCHIVE_NAMED_FLEX : UD_ARCHIVE_DETECT, FAULT);
    if (archive) {
        check_named_entries(checked, archive, true);
    }
    ud_archive_free(archive);
}

void check_sounds(const subject *checked)
{
    walk_archive(checked, UD_ARCHIVE_DETECT, REMARK, NULL);
}

void check_plain_flex(const subject *checked)
{
    walk_archive(checked, UD_ARCHIVE_FLEX, FAULT, NULL);
}

void check_plain_flx(const subject *checked)
{
    walk_archive(checked, UD_ARCHIVE_FLX, FAULT, NULL);
}
