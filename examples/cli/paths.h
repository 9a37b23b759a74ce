/* Paths and folders. Every string that these return is on the heap. */
#ifndef CLI_PATHS_H
#define CLI_PATHS_H

#include "report.h"

typedef struct name_list {
    char **names;
    size_t count;
} name_list;

/* Ignores the case of ASCII letters. */
int compare_names(const char *a, const char *b);
bool has_ending(const char *name, const char *ending);

/* The part of `path` after its last separator. */
const char *base_name(const char *path);
char *folder_of(const char *path);

/* Sorted, and without hidden names. Empty if the folder cannot be listed. */
name_list names_in(const char *folder);
void free_names(name_list *list);

/* The path of something in a folder, in whatever letter case it has there. NULL if absent. */
char *find_in(const char *folder, const char *name);

/* Both complain of a failure. */
bool make_folders(const char *path);
bool make_folder_for(const char *file_path);

/* Whether a name from a file, put after a folder's path, stays inside it on every system. */
bool is_safe_path(const char *name);

#endif
