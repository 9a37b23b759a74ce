#include "listing.h"

#include "platform.h"

#include <stdlib.h>
#include <string.h>

static int compare_files(const void *a, const void *b)
{
    const int order = compare_names(*(char *const *)a, *(char *const *)b);
    return order ? order : strcmp(*(char *const *)a, *(char *const *)b);
}

bool is_real_folder(const char *folder, const char *name)
{
    char *path = format_text("%s/%s", folder, name);
    const bool is_real = is_folder(path) && !is_link(path);
    free(path);
    return is_real;
}

listing list_files(const char *folder, bool descends)
{
    name_list files = names_in(folder);
    for (size_t i = 0; i < files.count && descends; i++) {
        if (is_real_folder(folder, files.names[i])) {
            char *path = format_text("%s/%s", folder, files.names[i]);
            name_list inner = names_in(path);
            for (size_t k = 0; k < inner.count; k++) {
                char *name = format_text("%s/%s", files.names[i], inner.names[k]);
                APPEND(files.names, files.count, name);
            }
            free_names(&inner);
            free(path);
        }
    }
    if (files.count) {
        qsort(files.names, files.count, sizeof *files.names, compare_files);
    }
    return (listing){files, allocate(files.count, sizeof(bool))};
}

void free_listing(listing *list)
{
    free_names(&list->files);
    free(list->is_used);
}

size_t find_listed(const listing *list, const char *name)
{
    char *const *names = list->files.names;
    size_t low = 0;
    for (size_t high = list->files.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare_names(names[middle], name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    size_t found = list->files.count;
    for (size_t i = low; i < list->files.count && compare_names(names[i], name) == 0; i++) {
        found = i == low || strcmp(names[i], name) == 0 ? i : found;
    }
    return found;
}

void mark_used(listing *list, const char *name)
{
    const size_t place = find_listed(list, name);
    if (place < list->files.count) {
        list->is_used[place] = true;
    }
}
