#include "result.h"
#include "verbs.h"

static ud_archive *open_target(const request *asked, source_folder *source)
{
    ud_file *file = open_file(asked, asked->values[OPTION_INTO]);
    ud_archive *archive = NULL;
    ud_archive_info info = SIZED(ud_archive_info);
    if (file && ok(ud_archive_open(file, source->plan.format, &archive)) &&
        ok(ud_archive_get_info(archive, &info))) {
        source->plan.format = info.format;
    }
    ud_file_free(file);
    return archive;
}

static void pack_files(const request *asked, const source_folder *source, const ud_archive *target)
{
    const manifest *plan = &source->plan;
    record_list list = {allocate(plan->item_count, sizeof(record)), plan->item_count};
    atomic_size_t repeated = 0;
    bool is_loaded = true;
    for (size_t i = 0; i < list.count && is_loaded; i++) {
        is_loaded = load_entry(asked, source, &plan->items[i], &repeated, &list.records[i]);
    }
    if (is_loaded) {
        write_result(asked, source, target, &list);
    }
    free_records(&list);
}

static void pack(const request *asked)
{
    const uint32_t format = format_option(asked, ARCHIVE_FORMATS);
    const bool inserts = has_option(asked, OPTION_INTO);
    source_folder source;
    if (open_source(asked, HOLDS_ENTRIES, &source)) {
        change_format(&source.plan, format);
        if (!source.plan.format && !inserts) {
            close_source(&source);
            refuse_usage("%s: has no " MANIFEST_NAME ", so give --format, one of " ARCHIVE_FORMATS,
                         asked->path);
        }
        ud_archive *target = inserts ? open_target(asked, &source) : NULL;
        if ((target || !inserts) && find_files(asked, &source)) {
            pack_files(asked, &source, target);
        }
        ud_archive_free(target);
    }
    close_source(&source);
}

const verb pack_verb = {
    "pack",
    "DIR -o FILE",
    "Make an archive or save from files",
    "A folder from extract comes back byte for byte, but for what was edited. A folder\n"
    "with no " MANIFEST_NAME " needs --format or --into; where entries have no names,\n"
    "the number in a file's name is its slot.\n"
    "Formats: " ARCHIVE_FORMATS ".",
    WITH(OUTPUT) | WITH(INTO) | WITH(FORMAT),
    pack,
};
