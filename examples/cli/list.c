#include "inputs.h"
#include "table.h"
#include "verbs.h"

#include <stdlib.h>

static void list(const request *asked)
{
    ud_archive *archive = open_archive(asked);
    ud_entry_iter *entries = NULL;
    if (archive && ok(ud_entry_iter_create(archive, &entries))) {
        table_begin("index name size crc32", has_option(asked, OPTION_JSON));
        bytes content = {NULL, 0};
        ud_entry entry = SIZED(ud_entry);
        for (ud_status status; (status = ud_entry_iter_next(entries, &entry)) != UD_END;) {
            if (ok(status) && ok(read_entry(archive, entry.index, &content))) {
                cell_number(entry.index);
                cell_text(entry.name);
                cell_number((int64_t)content.size);
                cell_crc(ud_crc32(0, content.data, content.size));
            }
        }
        free(content.data);
        table_end();
    }
    ud_entry_iter_free(entries);
    ud_archive_free(archive);
}

const verb list_verb = {
    "list",
    "FILE",
    "List the entries of an archive or save",
    "Columns: index name size crc32. Empty slots are left out.\n"
    "Formats: " ARCHIVE_FORMATS ".",
    WITH(JSON) | WITH(FORMAT),
    list,
};
