#include "assemble.h"
#include "entry_names.h"
#include "folder.h"
#include "outputs.h"
#include "platform.h"
#include "verbs.h"

#include <stdlib.h>
#include <string.h>

static void add_line(manifest *plan, const ud_entry *entry, const char *file)
{
    manifest_item item = {
        .kind = ITEM_ENTRY, .slot = entry->index, .file = format_text("%s", file)};
    if (has_names(plan->format) && strcmp(entry->name, file) != 0) {
        item.name = format_text("%s", entry->name);
    }
    APPEND(plan->items, plan->item_count, item);
}

/* False if a file could not be written. An entry that cannot be read does not stop the others. */
static bool extract_entries(const request *asked, const ud_archive *archive, manifest *plan)
{
    name_list files = choose_entry_files(archive);
    bytes content = {NULL, 0};
    bool can_write = true;
    for (uint32_t i = 0; i < files.count && can_write; i++) {
        ud_entry entry = SIZED(ud_entry);
        show_progress("extracting", i + 1, files.count);
        if (files.names[i] && ok(ud_archive_get_entry(archive, i, &entry)) &&
            ok(read_entry(archive, i, &content))) {
            char *path = prepare_entry_path(asked->values[OPTION_OUTPUT], files.names[i]);
            can_write =
                path && write_file(asked, path, UD_OUTPUT_NO_SYNC, content.data, content.size);
            add_line(plan, &entry, files.names[i]);
            free(path);
        }
    }
    free(content.data);
    free_names(&files);
    return can_write;
}

static void note_layout(const request *asked, const ud_archive *archive, const bytes *original,
                        manifest *plan)
{
    record_list list = {allocate(plan->item_count, sizeof(record)), plan->item_count};
    for (size_t i = 0; i < list.count; i++) {
        ud_entry entry = SIZED(ud_entry);
        ok(ud_archive_get_entry(archive, plan->items[i].slot, &entry));
        list.records[i] = (record){entry.index, entry.name, asked->path,
                                   (bytes){original->data + entry.offset, entry.size}};
    }
    if (!is_plain(asked, plan, &list, original)) {
        describe_layout(plan, archive, original);
    }
    free(list.records);
}

static void extract_file(const request *asked, const ud_archive *archive, manifest *plan)
{
    bytes original = {NULL, 0};
    if (read_path(asked, asked->path, &original)) {
        describe_archive(asked, archive, &original, plan);
        if (extract_entries(asked, archive, plan)) {
            if (plan->format != UD_ARCHIVE_ZIP) {
                note_layout(asked, archive, &original, plan);
            }
            save_manifest(asked, plan);
        }
    }
    free(original.data);
}

static void extract(const request *asked)
{
    ud_archive *archive = open_archive(asked);
    manifest plan = {.kind = HOLDS_ENTRIES};
    if (archive && make_folders(asked->values[OPTION_OUTPUT])) {
        /* A GAMEDAT folder has no file of its own for a manifest to describe. */
        if (is_folder(asked->path)) {
            extract_entries(asked, archive, &plan);
        } else {
            extract_file(asked, archive, &plan);
        }
    }
    free_manifest(&plan);
    ud_archive_free(archive);
}

const verb extract_verb = {
    "extract",
    "FILE -o DIR",
    "Write the entries of an archive or save as files",
    "An entry with no name becomes RRRR.bin. One whose name is unsafe or taken becomes\n"
    "RRRR~name.bin. " MANIFEST_NAME " holds all else that pack needs.\n"
    "Formats: " ARCHIVE_FORMATS ".",
    WITH(OUTPUT) | WITH(FORMAT),
    extract,
};
