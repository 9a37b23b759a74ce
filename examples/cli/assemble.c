#include "assemble.h"

#include "outputs.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

typedef struct assembly {
    const request *asked;
    const manifest *plan;
    const record_list *list;
    const char *culprit; /* What the latest failure is to be laid on. */
} assembly;

static ud_status put_record(assembly *job, ud_archive_builder *builder, uint32_t slot,
                            const record *given)
{
    const ud_status status = ud_archive_builder_set_entry(builder, slot, given->name,
                                                          given->content.data, given->content.size);
    job->culprit = status == UD_OK ? job->culprit : given->source;
    return status;
}

/* Writes the archive if `status` is UD_OK. Frees the builder either way. */
static ud_status finish(const assembly *job, ud_archive_builder *builder, ud_status status,
                        bytes *result)
{
    ud_output *output = begin_memory(job->asked, output_path(job->asked));
    status = status == UD_OK ? ud_archive_builder_write(builder, output) : status;
    ud_archive_builder_free(builder);
    return finish_memory(output, status, result);
}

static ud_status open_bytes(const assembly *job, const bytes *content, ud_archive **archive)
{
    ud_file *file = NULL;
    ud_status status = ud_file_open_memory(job->asked->context, "the file that it describes",
                                           content->data, content->size, NULL, NULL, &file);
    status = status == UD_OK ? ud_archive_open(file, job->plan->format, archive) : status;
    ud_file_free(file);
    return status;
}

/* Begins a changed copy with the manifest's title. */
static ud_status begin_copy(const assembly *job, const ud_archive *archive,
                            ud_archive_builder **builder)
{
    const ud_status status = ud_archive_builder_create_from(archive, builder);
    return status == UD_OK && job->plan->title
               ? ud_archive_builder_set_title(*builder, job->plan->title)
               : status;
}

static ud_status build_fresh(assembly *job, bytes *result)
{
    const manifest *plan = job->plan;
    ud_archive_builder *builder = NULL;
    ud_status status = ud_archive_builder_create(job->asked->context, plan->format, &builder);
    if (status == UD_OK && plan->title) {
        /* A title in a DOS code page can be too long as UTF-8. The header lines then hold it. */
        const ud_status titled = ud_archive_builder_set_title(builder, plan->title);
        status = has_slot_table(plan->format) ? UD_OK : titled;
    }
    status =
        status == UD_OK ? ud_archive_builder_set_slot_count(builder, plan->slot_count) : status;
    for (size_t i = 0; i < job->list->count && status == UD_OK; i++) {
        status = put_record(job, builder, job->list->records[i].slot, &job->list->records[i]);
    }
    return finish(job, builder, status, result);
}

static ud_status build_plain(assembly *job, bytes *result)
{
    if (!has_slot_table(job->plan->format)) {
        return build_fresh(job, result);
    }
    bytes fresh = {NULL, 0};
    ud_archive *archive = NULL;
    ud_archive_builder *builder = NULL;
    ud_status status = build_fresh(job, &fresh);
    if (status == UD_OK) {
        apply_header(job->plan, &fresh);
        status = open_bytes(job, &fresh, &archive);
    }
    /* An edited title wins over header lines that touch the old one. */
    status = status == UD_OK ? begin_copy(job, archive, &builder) : status;
    status = finish(job, builder, status, result);
    ud_archive_free(archive);
    free(fresh.data);
    return status;
}

void describe_archive(const request *asked, const ud_archive *archive, const bytes *original,
                      manifest *plan)
{
    ud_archive_info info = SIZED(ud_archive_info);
    ok(ud_archive_get_info(archive, &info));
    plan->format = info.format;
    plan->slot_count = info.slot_count;
    if (info.format != UD_ARCHIVE_TABLE && info.format != UD_ARCHIVE_U8_SAVE) {
        plan->title = format_text("%s", info.title);
    }
    const record_list none = {NULL, 0};
    assembly job = {asked, plan, &none, NULL};
    bytes fresh = {NULL, 0};
    if (has_slot_table(info.format) && build_fresh(&job, &fresh) == UD_OK) {
        describe_header(plan, original, &fresh);
    }
    free(fresh.data);
}

bool is_plain(const request *asked, const manifest *plan, const record_list *list,
              const bytes *original)
{
    assembly job = {asked, plan, list, NULL};
    bytes plain = {NULL, 0};
    const bool is_same = build_plain(&job, &plain) == UD_OK && plain.size == original->size &&
                         memcmp(plain.data, original->data, plain.size) == 0;
    free(plain.data);
    return is_same;
}

/* Empties the slots whose content is no longer the original's. False if there are none. */
static bool clear_edited(const assembly *job, ud_archive_builder *builder)
{
    const original_layout *layout = &job->plan->original;
    bool found = false;
    for (size_t i = 0; i < layout->place_count; i++) {
        const placement *place = &layout->places[i];
        if (!place->is_empty && !is_unedited(place, find_record(job->list, place->slot))) {
            found |= ok(ud_archive_builder_clear_entry(builder, place->slot));
        }
    }
    return found;
}

static bool has_new_names(const assembly *job, const ud_archive *archive)
{
    for (size_t i = 0; i < job->list->count; i++) {
        const record *given = &job->list->records[i];
        ud_entry entry = SIZED(ud_entry);
        if (ud_archive_get_entry(archive, given->slot, &entry) != UD_OK ||
            (has_names(job->plan->format) && strcmp(entry.name, given->name) != 0)) {
            return true;
        }
    }
    return false;
}

/* An entry that could not be extracted comes back only in a file that is otherwise the same. */
static void drop_unreadable(const assembly *job, const ud_archive *archive, uint32_t slot_count,
                            ud_archive_builder *builder)
{
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        ud_entry entry = SIZED(ud_entry);
        const ud_status status = ud_archive_get_entry(archive, slot, &entry);
        if (status != UD_OK && status != UD_ERROR_NOT_FOUND && !find_record(job->list, slot)) {
            warn("%s: slot %u is left out, since it was damaged in the original", job->culprit,
                 slot);
            ok(ud_archive_builder_clear_entry(builder, slot));
        }
    }
}

static ud_status apply_edits(assembly *job, const ud_archive *archive, const ud_archive_info *info,
                             ud_archive_builder *builder)
{
    const manifest *plan = job->plan;
    const bool resizes = has_slot_table(plan->format) && plan->slot_count != info->slot_count;
    if (clear_edited(job, builder) || has_new_names(job, archive) || resizes ||
        (plan->title && strcmp(plan->title, info->title) != 0)) {
        drop_unreadable(job, archive, info->slot_count, builder);
    }
    const size_t count = job->list->count;
    const uint32_t needed = count ? job->list->records[count - 1].slot + 1 : 0;
    ud_status status =
        resizes ? ud_archive_builder_set_slot_count(builder, MAX(plan->slot_count, needed)) : UD_OK;
    for (size_t i = 0; i < count && status == UD_OK; i++) {
        status = put_record(job, builder, job->list->records[i].slot, &job->list->records[i]);
    }
    return status;
}

static ud_status build_from_original(assembly *job, bytes *result)
{
    bytes original = {NULL, 0};
    ud_archive *archive = NULL;
    ud_archive_info info = SIZED(ud_archive_info);
    rebuild_original(job->plan, job->list, &original);
    ud_status status = open_bytes(job, &original, &archive);
    status = status == UD_OK ? ud_archive_get_info(archive, &info) : status;
    if (status == UD_OK && info.format == job->plan->format) {
        ud_archive_builder *builder = NULL;
        status = begin_copy(job, archive, &builder);
        status = status == UD_OK ? apply_edits(job, archive, &info, builder) : status;
        status = finish(job, builder, status, result);
    } else {
        warn("%s: the \"original\" lines describe no file of this format, so it is laid out anew",
             job->culprit);
        status = build_plain(job, result);
    }
    ud_archive_free(archive);
    free(original.data);
    return status;
}

static bool succeeded(const assembly *job, ud_status status)
{
    if (status != UD_OK) {
        complain("%s: %s", job->culprit, ud_error_message());
    }
    return status == UD_OK;
}

bool assemble(const request *asked, const manifest *plan, const char *plan_name,
              const record_list *list, bytes *result)
{
    assembly job = {asked, plan, list, plan_name};
    const original_layout *layout = &plan->original;
    uint64_t room = MAX_GROWTH;
    for (size_t i = 0; i < list->count; i++) {
        room += list->records[i].content.size;
    }
    for (size_t i = 0; i < layout->rest.count; i++) {
        room += layout->rest.pieces[i].data ? layout->rest.pieces[i].size : 0;
    }
    if (layout->size > room) {
        warn("%s: the original is far larger than the folder, so the file is laid out anew",
             plan_name);
    }
    return succeeded(&job, layout->size && layout->size <= room ? build_from_original(&job, result)
                                                                : build_plain(&job, result));
}

static uint32_t slot_in(const ud_archive *archive, uint32_t format, const record *given)
{
    ud_entry entry = SIZED(ud_entry);
    if (!has_names(format) || !given->name) {
        return given->slot;
    }
    /* Several entries can have one name. */
    ud_archive_get_entry(archive, given->slot, &entry);
    return strcmp(entry.name, given->name) == 0 ? given->slot : UD_NONE;
}

bool insert_records(const request *asked, const ud_archive *archive, const record_list *list,
                    bytes *result)
{
    assembly job = {asked, NULL, list, asked->path};
    ud_archive_info info = SIZED(ud_archive_info);
    ud_archive_builder *builder = NULL;
    ud_status status = ud_archive_get_info(archive, &info);
    status = status == UD_OK ? ud_archive_builder_create_from(archive, &builder) : status;
    for (size_t i = 0; i < list->count && status == UD_OK; i++) {
        const record *given = &list->records[i];
        status = put_record(&job, builder, slot_in(archive, info.format, given), given);
    }
    return succeeded(&job, finish(&job, builder, status, result));
}
