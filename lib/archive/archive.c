/* Opening an archive of any kind, and reading its entries. */
#include "archive/archive.h"

#include "codec/inflate.h"
#include "core/sized.h"
#include "core/text.h"

#include <stdio.h>
#include <string.h>

const ud_archive_kind *ud_archive_kind_of(uint32_t format)
{
    static const ud_archive_kind *const kinds[] = {
        [UD_ARCHIVE_FLEX] = &ud_flex_kind,
        [UD_ARCHIVE_FLEX_V2] = &ud_flex_kind,
        [UD_ARCHIVE_NAMED_FLEX] = &ud_named_flex_kind,
        [UD_ARCHIVE_IFF] = &ud_iff_kind,
        [UD_ARCHIVE_TABLE] = &ud_table_kind,
        [UD_ARCHIVE_ZIP] = &ud_zip_kind,
        [UD_ARCHIVE_FLX] = &ud_flx_kind,
        [UD_ARCHIVE_U8_SAVE] = &ud_u8_save_kind,
    };
    return format < UD_COUNT(kinds) ? kinds[format] : NULL;
}

static void destroy_archive(void *handle)
{
    ud_archive *archive = handle;
    const ud_context *context = archive->handle.context;
    for (size_t i = 0; i < archive->slots.count; i++) {
        ud_deallocate(context, archive->slots.items[i].name);
        ud_release(archive->slots.items[i].content);
    }
    ud_deallocate(context, archive->slots.items);
    ud_deallocate(context, archive->title);
    ud_release(archive->inner);
    ud_release(archive->file);
}

ud_archive *ud_archive_create(const ud_file *file, uint32_t format)
{
    ud_archive *archive = ud_handle_create(file->handle.context, sizeof *archive, destroy_archive);
    if (archive) {
        archive->file = ud_retain(file);
        archive->format = format;
    }
    return archive;
}

ud_status ud_archive_add(ud_archive *archive, ud_slot slot)
{
    const ud_context *context = archive->handle.context;
    if (slot.used && slot.fault == UD_OK &&
        !ud_fits(slot.offset, slot.stored_size, archive->file->size)) {
        slot.fault = UD_ERROR_DAMAGED;
        slot.fault_text = "passes the end of the file";
    }
    const ud_status status = archive->slots.count < context->options.max_entries
                                 ? UD_PUSH(context, &archive->slots, slot)
                                 : UD_FAIL(UD_ERROR_LIMIT, "has more slots than the limit of %u",
                                           context->options.max_entries);
    if (status != UD_OK) {
        ud_deallocate(context, slot.name);
    }
    return status;
}

ud_status ud_archive_add_fault(ud_archive *archive, size_t at, const char *fault_text)
{
    archive->body = archive->file->size;
    return ud_archive_add(archive, (ud_slot){.used = true,
                                             .fault = UD_ERROR_DAMAGED,
                                             .fault_text = fault_text,
                                             .record = at,
                                             .offset = at});
}

ud_status ud_archive_set_title(ud_archive *archive, const uint8_t *field, size_t size)
{
    archive->title = ud_text_from_field(archive->handle.context, field, size);
    return archive->title ? UD_OK : UD_ERROR_MEMORY;
}

/* Entries can share bytes or inflate, so a small file could otherwise hold endless content. */
static void refuse_excess(ud_archive *archive)
{
    const uint64_t growth = archive->handle.context->options.max_inflated_size;
    uint64_t left = archive->file->size + growth;
    /* Inflating is slow for each stored byte, even where it gives nothing. */
    size_t left_to_inflate = archive->file->size;
    for (size_t i = 0; i < archive->slots.count; i++) {
        ud_slot *slot = &archive->slots.items[i];
        if (!slot->used || slot->fault != UD_OK) {
            continue;
        }
        const uint64_t cost = UD_MAX(slot->size, slot->stored_size);
        if (cost > left || (slot->deflated && slot->size > growth)) {
            slot->fault = UD_ERROR_LIMIT;
            slot->fault_text = "takes the archive past the limit on inflated size";
        } else if (slot->deflated && slot->stored_size > left_to_inflate) {
            slot->fault = UD_ERROR_DAMAGED;
            slot->fault_text = "shares its bytes with other members";
        } else {
            left -= cost;
            left_to_inflate -= slot->deflated ? slot->stored_size : 0;
        }
    }
}

static bool begins_with(const uint8_t *head, const char *mark)
{
    return memcmp(head, mark, strlen(mark)) == 0;
}

static ud_status refuse_other_engines(const ud_file *file, const uint8_t *head)
{
    const bool is_gzip = begins_with(head, "\x1F\x8B\x08") && !ud_name_ends_with(file->name, ".gz");
    if (is_gzip || begins_with(head, "8UMV")) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED,
                       "a ScummVM save, which shares nothing with the game's own saves");
    }
    if (begins_with(head, "PentagramSavegame")) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED,
                       "a Pentagram save, which shares nothing with the game's own saves");
    }
    return UD_OK;
}

static ud_status detect(ud_archive *archive)
{
    const uint8_t *head = archive->head;
    const char *name = archive->file->name;
    if (ud_is_u8_save(head)) {
        archive->format = UD_ARCHIVE_U8_SAVE;
    } else if (ud_is_flex(head)) {
        archive->format = UD_ARCHIVE_FLEX;
    } else if (ud_is_zip(head)) {
        /* Before IFF, since a player can begin the title of a save with "FORM". */
        archive->format = UD_ARCHIVE_ZIP;
    } else if (ud_is_iff(head)) {
        archive->format = UD_ARCHIVE_IFF;
    } else if (ud_name_ends_with(name, ".ad") || ud_name_ends_with(name, ".mt")) {
        archive->format = UD_ARCHIVE_TABLE;
    } else if (ud_is_flx(head)) {
        archive->format = UD_ARCHIVE_FLX;
    } else {
        UD_TRY(refuse_other_engines(archive->file, head));
        return UD_FAIL(
            UD_ERROR_FORMAT,
            "not an archive: its %zu bytes have no mark of a Flex, FLX, IFF, zip or save",
            archive->file->size);
    }
    return UD_OK;
}

static ud_status parse(ud_archive *archive)
{
    const bool forced = archive->format != UD_ARCHIVE_DETECT;
    if (!forced) {
        UD_TRY(detect(archive));
    }
    UD_TRY(ud_archive_kind_of(archive->format)->parse(archive));
    if (!forced && archive->format == UD_ARCHIVE_FLEX) {
        UD_TRY(ud_flex_read_names(archive, false));
    }
    archive->kind = ud_archive_kind_of(archive->format);
    refuse_excess(archive);
    return UD_OK;
}

ud_status ud_archive_open(const ud_file *file, uint32_t format, ud_archive **archive)
{
    UD_REQUIRE_RESULT(archive);
    UD_REQUIRE(file && format <= UD_ARCHIVE_U8_SAVE);
    ud_archive *made = ud_archive_create(file, format);
    if (!made) {
        return UD_FAIL_AT(UD_ERROR_MEMORY, "%s", file->name);
    }
    ud_status status = ud_file_peek(file, made->head, sizeof made->head);
    status = ud_error_within(status == UD_OK ? parse(made) : status, file->name);
    *archive = ud_keep_if_ok(status, made);
    return status;
}

void ud_archive_free(ud_archive *archive)
{
    ud_release(archive);
}

ud_status ud_archive_get_info(const ud_archive *archive, ud_archive_info *info)
{
    UD_REQUIRE(archive);
    ud_archive_info own = {
        .format = archive->format,
        .slot_count = (uint32_t)archive->slots.count,
        .title = archive->title ? archive->title : "",
    };
    for (size_t i = 0; i < archive->slots.count; i++) {
        own.entry_count += archive->slots.items[i].used;
    }
    return UD_GIVE(info, &own);
}

bool ud_archive_has(const ud_archive *archive, uint32_t index)
{
    return index < archive->slots.count && archive->slots.items[index].used;
}

typedef struct entry_label {
    char text[64];
} entry_label;

static const char *label_of(const ud_slot *slot, uint32_t index, entry_label *label)
{
    /* A zip allows names so long that they would crowd the cause out of a message. */
    if (slot->name && slot->name[0] && strlen(slot->name) <= UINT8_MAX) {
        return slot->name;
    }
    snprintf(label->text, sizeof label->text, "record %u", index);
    return label->text;
}

/* Follows a gathered member to the archive that stores it. */
static const ud_slot *stored_slot(const ud_archive **archive, uint32_t *index)
{
    const ud_slot *slot = &(*archive)->slots.items[*index];
    while ((*archive)->inner && !slot->content) {
        *index = (uint32_t)slot->record;
        *archive = (*archive)->inner;
        slot = &(*archive)->slots.items[*index];
    }
    return slot;
}

static ud_status check_slot(const ud_archive *archive, uint32_t index)
{
    if (!ud_archive_has(archive, index)) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: record %u: %s", archive->file->name, index,
                       index < archive->slots.count ? "the slot is empty" : "past the last slot");
    }
    const ud_slot *slot = stored_slot(&archive, &index);
    entry_label label;
    return slot->fault == UD_OK
               ? UD_OK
               : UD_FAIL(slot->fault, "%s: %s: %s (%zu bytes at 0x%zx, in a file of %zu)",
                         archive->file->name, label_of(slot, index, &label), slot->fault_text,
                         slot->size, slot->offset, archive->file->size);
}

ud_status ud_archive_get_entry(const ud_archive *archive, uint32_t index, ud_entry *entry)
{
    UD_REQUIRE(archive);
    ud_entry own = {.index = index, .name = ""};
    if (ud_archive_has(archive, index)) {
        const ud_slot *slot = &archive->slots.items[index];
        own.name = slot->name ? slot->name : "";
        own.size = slot->size;
        own.offset = slot->offset;
        own.stored_size = slot->stored_size;
    }
    UD_TRY(UD_GIVE(entry, &own));
    return check_slot(archive, index);
}

ud_status ud_archive_find(const ud_archive *archive, const char *name, uint32_t *index)
{
    UD_REQUIRE(archive && name && index);
    for (*index = 0; *index < archive->slots.count; ++*index) {
        const char *stored = archive->slots.items[*index].name;
        if (stored && ud_name_compare(stored, name) == 0) {
            return UD_OK;
        }
    }
    *index = UD_NONE;
    return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no %s", archive->file->name, name);
}

static ud_status unzip(const ud_slot *slot, const ud_file *stored, ud_file **content)
{
    if (slot->deflated) {
        uint8_t *data = ud_allocate(stored->handle.context, 1, slot->size);
        UD_TRY(data ? ud_file_adopt(stored, data, slot->size, NULL, content) : UD_ERROR_MEMORY);
        UD_TRY(ud_inflate(stored->data, stored->size, data, slot->size, NULL));
    } else {
        *content = ud_retain(stored);
    }
    const uint32_t crc = ud_crc32(0, (*content)->data, (*content)->size);
    return crc == slot->crc ? UD_OK
                            : UD_FAIL(UD_ERROR_DAMAGED, "its CRC is %08x, and the zip says %08x",
                                      crc, slot->crc);
}

/* Replaces a file with one whose bytes are in memory. */
static ud_status load_in_place(ud_file **file)
{
    ud_file *unloaded = *file;
    const ud_status status = ud_file_load(unloaded, file);
    ud_release(unloaded);
    return status;
}

ud_status ud_archive_open_entry(const ud_archive *archive, uint32_t index, ud_file **file)
{
    UD_REQUIRE_RESULT(file);
    UD_REQUIRE(archive);
    UD_TRY(check_slot(archive, index));
    const ud_slot *slot = stored_slot(&archive, &index);
    if (slot->content) {
        *file = ud_retain(slot->content);
        return UD_OK;
    }
    entry_label label;
    ud_file *stored = NULL;
    UD_TRY(ud_file_part(archive->file, slot->offset, slot->stored_size,
                        label_of(slot, index, &label), &stored));
    if (archive->format != UD_ARCHIVE_ZIP) {
        *file = stored;
        return UD_OK;
    }
    UD_TRY(load_in_place(&stored));
    ud_file *content = NULL;
    const ud_status status = ud_error_within(unzip(slot, stored, &content), stored->name);
    ud_release(stored);
    *file = ud_keep_if_ok(status, content);
    return status;
}

ud_status ud_archive_load_entry(const ud_archive *archive, uint32_t index, ud_file **loaded)
{
    UD_TRY(ud_archive_open_entry(archive, index, loaded));
    return load_in_place(loaded);
}

ud_status ud_archive_load_optional(const ud_archive *archive, const char *name, ud_file **loaded)
{
    uint32_t index = 0;
    *loaded = NULL;
    return ud_archive_find(archive, name, &index) == UD_OK
               ? ud_archive_load_entry(archive, index, loaded)
               : UD_OK;
}

struct ud_entry_iter {
    ud_handle handle;
    const ud_archive *archive;
    uint32_t next;
};

static void destroy_iter(void *handle)
{
    ud_release(((ud_entry_iter *)handle)->archive);
}

ud_status ud_entry_iter_create(const ud_archive *archive, ud_entry_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(archive);
    *iter = ud_handle_create(archive->handle.context, sizeof **iter, destroy_iter);
    if (!*iter) {
        return UD_ERROR_MEMORY;
    }
    (*iter)->archive = ud_retain(archive);
    return UD_OK;
}

ud_status ud_entry_iter_next(ud_entry_iter *iter, ud_entry *entry)
{
    UD_REQUIRE(iter);
    UD_REQUIRE_SIZED(entry);
    while (iter->next < iter->archive->slots.count) {
        if (ud_archive_has(iter->archive, iter->next++)) {
            return ud_archive_get_entry(iter->archive, iter->next - 1, entry);
        }
    }
    return UD_END;
}

void ud_entry_iter_free(ud_entry_iter *iter)
{
    ud_release(iter);
}
