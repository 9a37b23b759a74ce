#include "entry_names.h"
#include "inputs.h"
#include "outputs.h"
#include "verbs.h"

#include <stdlib.h>

static void extract_entries(const request *asked, const ud_archive *archive)
{
    name_list files = choose_entry_files(archive);
    bytes content = {NULL, 0};
    bool can_write = true;
    for (uint32_t i = 0; i < files.count && can_write; i++) {
        show_progress("extracting", i + 1, files.count);
        if (files.names[i] && ok(read_entry(archive, i, &content))) {
            char *path = prepare_entry_path(asked->values[OPTION_OUTPUT], files.names[i]);
            can_write =
                path && write_file(asked, path, UD_OUTPUT_NO_SYNC, content.data, content.size);
            free(path);
        }
    }
    free(content.data);
    free_names(&files);
}

static void extract(const request *asked)
{
    ud_archive *archive = open_archive(asked);
    if (archive && make_folders(asked->values[OPTION_OUTPUT])) {
        extract_entries(asked, archive);
    }
    ud_archive_free(archive);
}

const verb extract_verb = {
    "extract",
    "FILE -o DIR",
    "Write the entries of an archive or save as files",
    "An entry with no name becomes RRRR.bin. One whose name is unsafe or taken becomes\n"
    "RRRR~name.bin.\n"
    "Formats: " ARCHIVE_FORMATS ".",
    WITH(OUTPUT) | WITH(FORMAT),
    extract,
};
