/* Making an archive of any kind, or a changed copy of one. */
#include "archive/archive.h"

#include "core/output.h"
#include "core/text.h"

#include <string.h>

static void clear_draft(const ud_context *context, ud_draft *draft)
{
    ud_deallocate(context, draft->name);
    ud_deallocate(context, draft->record);
    *draft = (ud_draft){.changed = true};
}

static void destroy_builder(void *handle)
{
    ud_archive_builder *builder = handle;
    for (size_t i = 0; i < builder->drafts.count; i++) {
        clear_draft(builder->handle.context, &builder->drafts.items[i]);
    }
    ud_deallocate(builder->handle.context, builder->drafts.items);
    ud_deallocate(builder->handle.context, builder->title);
    ud_release(builder->source);
}

ud_status ud_archive_builder_create(const ud_context *context, uint32_t format,
                                    ud_archive_builder **builder)
{
    UD_REQUIRE_RESULT(builder);
    UD_REQUIRE(format > UD_ARCHIVE_DETECT && format <= UD_ARCHIVE_U8_SAVE);
    *builder = ud_handle_create(context, sizeof **builder, destroy_builder);
    if (!*builder) {
        return UD_ERROR_MEMORY;
    }
    (*builder)->format = format;
    (*builder)->kind = ud_archive_kind_of(format);
    return UD_OK;
}

static ud_status copy_slots(ud_archive_builder *builder, const ud_archive *archive)
{
    const ud_context *context = builder->handle.context;
    UD_TRY(UD_RESERVE(context, &builder->drafts, archive->slots.count));
    for (size_t i = 0; i < archive->slots.count; i++) {
        const ud_slot *slot = &archive->slots.items[i];
        char *name = slot->name ? ud_format(context, "%s", slot->name) : NULL;
        if (slot->name && !name) {
            return UD_ERROR_MEMORY;
        }
        builder->drafts.items[builder->drafts.count++] =
            (ud_draft){.used = slot->used, .name = name, .size = slot->size};
    }
    return UD_OK;
}

ud_status ud_archive_builder_create_from(const ud_archive *archive, ud_archive_builder **builder)
{
    UD_REQUIRE_RESULT(builder);
    UD_REQUIRE(archive && archive->format != UD_ARCHIVE_MEMBERS);
    ud_archive_builder *made = NULL;
    UD_TRY(ud_archive_builder_create(archive->handle.context, archive->format, &made));
    made->source = ud_retain(archive);
    const ud_status status = copy_slots(made, archive);
    *builder = ud_keep_if_ok(status, made);
    return status;
}

void ud_archive_builder_free(ud_archive_builder *builder)
{
    ud_release(builder);
}

ud_status ud_archive_builder_set_title(ud_archive_builder *builder, const char *title)
{
    UD_REQUIRE(builder && title);
    const char *old = builder->source && builder->source->title ? builder->source->title : "";
    const bool is_new = strcmp(title, old) != 0;
    if (is_new && strlen(title) > builder->kind->title_room) {
        return UD_FAIL(UD_ERROR_RANGE, "\"%s\": %s has room for a title of %zu bytes", title,
                       builder->kind->name, builder->kind->title_room);
    }
    char *copy = is_new ? ud_format(builder->handle.context, "%s", title) : NULL;
    if (is_new && !copy) {
        return UD_ERROR_MEMORY;
    }
    ud_deallocate(builder->handle.context, builder->title);
    builder->title = copy;
    return UD_OK;
}

static ud_status resize(ud_archive_builder *builder, uint64_t count)
{
    const ud_context *context = builder->handle.context;
    if (count > context->options.max_entries) {
        return UD_FAIL(UD_ERROR_LIMIT, "%llu slots pass the limit of %u", (unsigned long long)count,
                       context->options.max_entries);
    }
    UD_TRY(UD_RESERVE(context, &builder->drafts, (size_t)count));
    while (builder->drafts.count > count) {
        clear_draft(context, &builder->drafts.items[--builder->drafts.count]);
    }
    while (builder->drafts.count < count) {
        builder->drafts.items[builder->drafts.count++] = (ud_draft){.changed = true};
    }
    return UD_OK;
}

ud_status ud_archive_builder_set_slot_count(ud_archive_builder *builder, uint32_t count)
{
    UD_REQUIRE(builder);
    return resize(builder, count);
}

ud_status ud_archive_builder_clear_entry(ud_archive_builder *builder, uint32_t index)
{
    UD_REQUIRE(builder);
    if (index < builder->drafts.count && builder->drafts.items[index].used) {
        clear_draft(builder->handle.context, &builder->drafts.items[index]);
    }
    return UD_OK;
}

static uint32_t choose_slot(const ud_archive_builder *builder, const char *name)
{
    uint32_t after_last = 0;
    for (uint32_t i = 0; i < builder->drafts.count; i++) {
        const ud_draft *draft = &builder->drafts.items[i];
        if (name && draft->name && ud_name_compare(name, draft->name) == 0) {
            return i;
        }
        after_last = draft->used ? i + 1 : after_last;
    }
    return after_last;
}

/* Putting back what is there is no change, so the source's bytes and checksums stay. */
static ud_status is_as_in_source(const ud_archive_builder *builder, uint32_t index,
                                 const void *data, size_t size, bool *same)
{
    const ud_draft *draft = &builder->drafts.items[index];
    *same = false;
    if (draft->changed || !draft->used || draft->size != size) {
        return UD_OK;
    }
    ud_file *old = NULL;
    const ud_status status = ud_archive_load_entry(builder->source, index, &old);
    *same = status == UD_OK && (size == 0 || memcmp(old->data, data, size) == 0);
    ud_release(old);
    return ud_is_transient(status) ? status : UD_OK;
}

static ud_status make_draft(const ud_archive_builder *builder, const char *name, const void *data,
                            ud_draft *draft)
{
    const ud_archive_kind *kind = builder->kind;
    ud_writer record = {.context = builder->handle.context};
    ud_status status = UD_OK;
    if (draft->size > INT32_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "%s cannot hold %zu bytes", kind->name, draft->size);
    }
    if (kind->has_names) {
        draft->name = ud_format(record.context, "%s", name);
        status = draft->name ? kind->encode(draft, data, &record) : UD_ERROR_MEMORY;
    } else {
        ud_write_bytes(&record, data, draft->size);
    }
    draft->record = record.data;
    draft->record_size = record.size;
    return status == UD_OK ? record.status : status;
}

ud_status ud_archive_builder_set_entry(ud_archive_builder *builder, uint32_t index,
                                       const char *name, const void *data, size_t size)
{
    UD_REQUIRE(builder && (data || size == 0));
    const ud_context *context = builder->handle.context;
    const bool by_name = index == UD_NONE;
    index = by_name ? choose_slot(builder, name) : index;
    const char *old_name = index < builder->drafts.count ? builder->drafts.items[index].name : NULL;
    if (!name || !builder->kind->has_names || (by_name && old_name)) {
        name = old_name ? old_name : "";
    }
    if (index < builder->drafts.count && strcmp(name, old_name ? old_name : "") == 0) {
        bool same = false;
        UD_TRY(is_as_in_source(builder, index, data, size, &same));
        if (same || (size == 0 && !builder->kind->has_names)) {
            return same ? UD_OK : ud_archive_builder_clear_entry(builder, index);
        }
    }
    ud_draft draft = {.used = size || builder->kind->has_names, .changed = true, .size = size};
    ud_status status = make_draft(builder, name, data ? data : "", &draft);
    if (status == UD_OK && index >= builder->drafts.count) {
        status = resize(builder, (uint64_t)index + 1);
    }
    if (status != UD_OK) {
        clear_draft(context, &draft);
        return name[0] ? UD_FAIL_AT(status, "%s", name) : UD_FAIL_AT(status, "record %u", index);
    }
    clear_draft(context, &builder->drafts.items[index]);
    builder->drafts.items[index] = draft;
    return UD_OK;
}

static bool is_changed(const ud_archive_builder *builder)
{
    bool changed =
        !builder->source || builder->title || builder->drafts.count != builder->source->slots.count;
    for (size_t i = 0; i < builder->drafts.count; i++) {
        changed |= builder->drafts.items[i].changed;
    }
    return changed;
}

static ud_status write_archive(const ud_archive_builder *builder, const ud_file *source,
                               ud_writer *out)
{
    if (source && !is_changed(builder)) {
        ud_write_bytes(out, source->data, source->size);
        return UD_OK;
    }
    for (uint32_t i = 0; i < builder->drafts.count; i++) {
        ud_entry kept = {.struct_size = sizeof kept};
        if (builder->drafts.items[i].used && !builder->drafts.items[i].changed) {
            UD_TRY(ud_archive_get_entry(builder->source, i, &kept));
        }
    }
    UD_TRY(builder->kind->write(builder, source ? source->data : NULL, out));
    return out->size > INT32_MAX
               ? UD_FAIL(UD_ERROR_RANGE, "%s cannot hold %zu bytes", builder->kind->name, out->size)
               : UD_OK;
}

ud_status ud_archive_builder_write(const ud_archive_builder *builder, ud_output *output)
{
    UD_REQUIRE(builder && output);
    ud_writer out = {.context = builder->handle.context};
    ud_file *source = NULL;
    ud_status status = builder->source ? ud_file_load(builder->source->file, &source) : UD_OK;
    status = status == UD_OK ? write_archive(builder, source, &out) : status;
    ud_release(source);
    return ud_output_flush_writer(output, &out, status);
}
