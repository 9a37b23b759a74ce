/*
 * Lists the entries of any archive or save of either game.
 *
 *     cc list_archive.c $(pkg-config --cflags --libs ultimadata) -o list_archive
 */
#include <ultimadata/ultimadata.h>

#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: list_archive FILE\n", stderr);
        return 2;
    }
    ud_file *file = NULL;
    ud_archive *archive = NULL;
    ud_entry_iter *entries = NULL;
    int failed = ud_file_open(NULL, argv[1], &file) ||
                 ud_archive_open(file, UD_ARCHIVE_DETECT, &archive) ||
                 ud_entry_iter_create(archive, &entries);
    if (failed) {
        fprintf(stderr, "%s\n", ud_error_message());
    }
    /* The iterator keeps what it needs alive. */
    ud_file_free(file);
    ud_archive_free(archive);

    ud_entry entry = {.struct_size = sizeof entry};
    for (ud_status status; entries && (status = ud_entry_iter_next(entries, &entry)) != UD_END;) {
        if (status == UD_OK) {
            printf("%5u %9zu  %s\n", entry.index, entry.size, entry.name);
        } else {
            /* One bad entry does not end the walk. */
            fprintf(stderr, "%s\n", ud_error_message());
            failed = 1;
        }
    }
    ud_entry_iter_free(entries);
    return failed;
}
