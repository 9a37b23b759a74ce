#include "paths.h"

#include "platform.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static int fold(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

int compare_names(const char *a, const char *b)
{
    for (; *a && fold(*a) == fold(*b); a++) {
        b++;
    }
    return fold(*a) - fold(*b);
}

bool has_ending(const char *name, const char *ending)
{
    const size_t length = strlen(name);
    return length >= strlen(ending) && compare_names(name + length - strlen(ending), ending) == 0;
}

static bool is_separator(char letter)
{
#ifdef _WIN32
    return letter == '/' || letter == '\\';
#else
    return letter == '/';
#endif
}

const char *base_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !is_separator(name[-1])) {
        name--;
    }
    return name;
}

char *folder_of(const char *path)
{
    const int length = (int)(base_name(path) - path);
    return length ? format_text("%.*s", MAX(length - 1, 1), path) : format_text(".");
}

static void add_name(void *state, const char *name)
{
    name_list *list = state;
    if (name[0] != '.') {
        APPEND(list->names, list->count, format_text("%s", name));
    }
}

static int compare_listed(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

name_list names_in(const char *folder)
{
    name_list list = {NULL, 0};
    if (list_folder(folder, add_name, &list) && list.count) {
        qsort(list.names, list.count, sizeof *list.names, compare_listed);
    }
    return list;
}

void free_names(name_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->names[i]);
    }
    free(list->names);
    *list = (name_list){NULL, 0};
}

char *find_in(const char *folder, const char *name)
{
    name_list list = names_in(folder);
    char *path = NULL;
    for (size_t i = list.count; i > 0 && !path; i--) {
        if (compare_names(list.names[i - 1], name) == 0) {
            path = format_text("%s/%s", folder, list.names[i - 1]);
        }
    }
    free_names(&list);
    return path;
}

bool make_folders(const char *path)
{
    char *partial = format_text("%s", path);
    bool made = is_folder(path);
    /* Only the last level has to succeed: those above may exist and be closed to us. */
    for (size_t end = 1; end <= strlen(path) && !made; end++) {
        if (path[end] == '\0' || is_separator(path[end])) {
            partial[end] = '\0';
            made = make_folder(partial) && path[end] == '\0';
            partial[end] = path[end];
        }
    }
    if (!made) {
        complain("%s: cannot make the folder: %s", path, strerror(errno));
    }
    free(partial);
    return made;
}

bool make_folder_for(const char *file_path)
{
    char *folder = folder_of(file_path);
    const bool made = make_folders(folder);
    free(folder);
    return made;
}

/* On Windows these name devices, whatever follows a dot. */
static bool is_device(const char *part, size_t length)
{
    static const char *const devices[] = {"con", "prn", "aux", "nul", "com#", "lpt#"};
    char stem[6] = "";
    for (size_t i = 0; i < MIN(length, sizeof stem - 1) && part[i] != '.'; i++) {
        stem[i] = (char)(part[i] >= '0' && part[i] <= '9' ? '#' : part[i]);
    }
    for (size_t i = 0; i < COUNT(devices); i++) {
        if (compare_names(stem, devices[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool is_safe_path(const char *name)
{
    for (const char *at = name; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == 0x7F || strchr("\\:*?\"<>|", *at)) {
            return false;
        }
    }
    for (const char *part = name;; part += strcspn(part, "/") + 1) {
        const size_t length = strcspn(part, "/");
        if (length == 0 || part[0] == '.' || part[0] == ' ' || part[length - 1] == '.' ||
            part[length - 1] == ' ' || is_device(part, length)) {
            return false;
        }
        if (part[length] == '\0') {
            return strlen(name) <= 200;
        }
    }
}
