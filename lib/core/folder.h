/* A folder's listing, in which names are found in any letter case. */
#ifndef UD_CORE_FOLDER_H
#define UD_CORE_FOLDER_H

#include "core/array.h"
#include "core/file.h"

typedef struct ud_folder_entry {
    char *name;
    bool is_folder;
} ud_folder_entry;

/* Sorted by name, so that no result depends on the order of the listing. No hidden names. */
typedef struct ud_folder {
    ud_handle handle;
    char *path;
    UD_ARRAY(ud_folder_entry) entries;
} ud_folder;

/* UD_ERROR_NOT_FOUND if `path` is missing or a file. */
ud_status ud_folder_open(const ud_context *context, const char *path, ud_folder **folder);
ud_status ud_folder_open_parent(const ud_folder *folder, ud_folder **parent);

/* The functions below take a NULL folder as an empty one. */

/* The name as it is spelt in the folder, or NULL. */
const char *ud_folder_find(const ud_folder *folder, const char *name, bool is_folder);
ud_status ud_folder_open_child(const ud_folder *folder, const char *name, ud_folder **child);
ud_status ud_folder_open_file(const ud_folder *folder, const char *name, ud_file **file);

/* The path of a name in a folder. NULL if memory runs out. */
char *ud_folder_join(const ud_folder *folder, const char *name);

/* What follows a path's last separator. */
const char *ud_path_name(const char *path);

#endif
