/* The names in a folder, for finding many of them in whatever letter case they have. */
#ifndef CLI_LISTING_H
#define CLI_LISTING_H

#include "paths.h"

typedef struct listing {
    name_list files; /* Subfolders included. */
    bool *is_used;
} listing;

/* If it `descends`, what subfolders hold is listed as "sub/name". Links are not followed. */
listing list_files(const char *folder, bool descends);
void free_listing(listing *list);

/* A name's place, in the very letter case if there is a choice; or else the count of files. */
size_t find_listed(const listing *list, const char *name);
void mark_used(listing *list, const char *name);

/* Whether something in a folder is a folder, and no link to one. */
bool is_real_folder(const char *folder, const char *name);

#endif
