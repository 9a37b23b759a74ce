/*
 * Where records go in a changed copy. The old body is kept, dead bytes and all. A changed record
 * takes its old place unless another record shares that, and otherwise goes to the end.
 */
#include "archive/archive.h"

#include <stdlib.h>

typedef struct old_record {
    size_t start;
    size_t end;
    size_t index;
} old_record;

void ud_write_record(ud_writer *out, const ud_archive_builder *builder, const uint8_t *source,
                     size_t index)
{
    const ud_draft *draft = &builder->drafts.items[index];
    if (draft->used && draft->changed) {
        ud_write_bytes(out, draft->record, draft->record_size);
    } else if (draft->used) {
        const ud_slot *slot = &builder->source->slots.items[index];
        ud_write_bytes(out, source + slot->record, slot->offset - slot->record + slot->stored_size);
    }
}

static int compare_records(const void *a, const void *b)
{
    const old_record *first = a;
    const old_record *second = b;
    if (first->start != second->start) {
        return first->start < second->start ? -1 : 1;
    }
    return first->index < second->index ? -1 : 1;
}

static size_t list_old_records(const ud_archive *archive, old_record *records)
{
    size_t count = 0;
    for (size_t i = 0; i < archive->slots.count; i++) {
        const ud_slot *slot = &archive->slots.items[i];
        if (slot->used && slot->fault != UD_ERROR_DAMAGED && slot->record >= archive->body) {
            records[count++] = (old_record){slot->record, slot->offset + slot->stored_size, i};
        }
    }
    qsort(records, count, sizeof *records, compare_records);
    return count;
}

static ud_status splice_old_body(ud_writer *out, const ud_archive_builder *builder,
                                 const uint8_t *source, ud_extent *extents)
{
    const ud_archive *archive = builder->source;
    old_record *records = ud_allocate(out->context, archive->slots.count, sizeof *records);
    if (!records) {
        return UD_ERROR_MEMORY;
    }
    const size_t count = list_old_records(archive, records);
    size_t copied = archive->body;
    size_t reached = archive->body;
    for (size_t i = 0; i < count; i++) {
        const old_record old = records[i];
        const bool is_shared =
            old.start < reached || (i + 1 < count && records[i + 1].start < old.end);
        const bool is_dropped = old.index >= builder->drafts.count;
        reached = UD_MAX(reached, old.end);
        if (!is_dropped && !builder->drafts.items[old.index].changed) {
            extents[old.index] = (ud_extent){out->size + old.start - copied, old.end - old.start};
        } else if (!is_shared) {
            ud_write_bytes(out, source + copied, old.start - copied);
            copied = old.end;
            if (!is_dropped && builder->drafts.items[old.index].used) {
                extents[old.index] =
                    (ud_extent){out->size, builder->drafts.items[old.index].record_size};
                ud_write_record(out, builder, source, old.index);
            }
        }
    }
    ud_write_bytes(out, source + copied, archive->file->size - copied);
    ud_deallocate(out->context, records);
    return UD_OK;
}

ud_status ud_write_body(ud_writer *out, const ud_archive_builder *builder, const uint8_t *source,
                        ud_extent **extents)
{
    ud_extent *places = ud_allocate_zeroed(out->context, builder->drafts.count, sizeof *places);
    if (!places) {
        return UD_ERROR_MEMORY;
    }
    ud_status status = source ? splice_old_body(out, builder, source, places) : UD_OK;
    for (size_t i = 0; i < builder->drafts.count; i++) {
        const ud_draft *draft = &builder->drafts.items[i];
        if (draft->used && places[i].size == 0) {
            places[i].offset = out->size;
            ud_write_record(out, builder, source, i);
            places[i].size = out->size - places[i].offset;
        } else if (!draft->used && !draft->changed) {
            places[i].offset = builder->source->slots.items[i].record;
        }
    }
    status = status == UD_OK ? out->status : status;
    if (status != UD_OK) {
        ud_deallocate(out->context, places);
        return status;
    }
    *extents = places;
    return UD_OK;
}
