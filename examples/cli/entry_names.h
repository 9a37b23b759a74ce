/* Chooses the file that each entry of an archive is extracted to. */
#ifndef CLI_ENTRY_NAMES_H
#define CLI_ENTRY_NAMES_H

#include "paths.h"

/*
 * A relative path for each slot, or NULL for an empty one. An entry gets its own name if that is
 * safe and no other has it, and otherwise one that begins with its number.
 */
name_list choose_entry_files(const ud_archive *archive);

/* Makes the folders that `name` needs below `folder`, and gives its path. NULL after complaining.
 */
char *prepare_entry_path(const char *folder, const char *name);

#endif
