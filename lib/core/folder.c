#include "core/folder.h"

#include "core/text.h"

#include <stdlib.h>
#include <string.h>

static bool is_separator(char letter)
{
#ifdef _WIN32
    return letter == '/' || letter == '\\';
#else
    return letter == '/';
#endif
}

const char *ud_path_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !is_separator(name[-1])) {
        name--;
    }
    return name;
}

static void destroy_folder(void *handle)
{
    ud_folder *folder = handle;
    for (size_t i = 0; i < folder->entries.count; i++) {
        ud_deallocate(folder->handle.context, folder->entries.items[i].name);
    }
    ud_deallocate(folder->handle.context, folder->entries.items);
    ud_deallocate(folder->handle.context, folder->path);
}

static ud_status add_name(void *listing, const char *name, uint32_t is_folder)
{
    ud_folder *folder = listing;
    const ud_context *context = folder->handle.context;
    /* Besides "." and "..", this drops what macOS leaves about, such as ._SHAPES.VGA. */
    if (!name || name[0] == '.' || name[0] == '\0') {
        return UD_OK;
    }
    UD_TRY(UD_RESERVE(context, &folder->entries, folder->entries.count + 1));
    char *copy = ud_duplicate(context, name, strlen(name) + 1);
    if (!copy) {
        return UD_ERROR_MEMORY;
    }
    folder->entries.items[folder->entries.count++] = (ud_folder_entry){copy, is_folder != 0};
    return UD_OK;
}

static int compare_entries(const void *a, const void *b)
{
    const char *first = ((const ud_folder_entry *)a)->name;
    const char *second = ((const ud_folder_entry *)b)->name;
    const int order = ud_name_compare(first, second);
    /* Of two spellings, lower case comes first: it is what Exult writes, and reads first. */
    return order ? order : strcmp(second, first);
}

static ud_status list_folder(ud_folder *folder, const char *path)
{
    const ud_context *context = folder->handle.context;
    size_t length = strlen(path);
    while (length > 1 && is_separator(path[length - 1]) && path[length - 2] != ':') {
        length--;
    }
    folder->path = ud_format(context, "%.*s", (int)length, path);
    if (!folder->path) {
        return UD_ERROR_MEMORY;
    }
    const ud_status status =
        context->options.list
            ? context->options.list(ud_file_user(context), folder->path, add_name, folder)
            : UD_ERROR_UNSUPPORTED;
    UD_TRY(ud_context_file_status(context, status, path, "list"));
    if (folder->entries.count) {
        qsort(folder->entries.items, folder->entries.count, sizeof(ud_folder_entry),
              compare_entries);
    }
    return UD_OK;
}

ud_status ud_folder_open(const ud_context *context, const char *path, ud_folder **folder)
{
    ud_folder *made = ud_handle_create(context, sizeof *made, destroy_folder);
    const ud_status status = made ? list_folder(made, path) : UD_ERROR_MEMORY;
    *folder = ud_keep_if_ok(status, made);
    return status;
}

/* Takes over `path`, which is NULL if memory ran out. */
static ud_status open_made_path(const ud_context *context, char *path, ud_folder **folder)
{
    *folder = NULL;
    const ud_status status = path ? ud_folder_open(context, path, folder) : UD_ERROR_MEMORY;
    ud_deallocate(context, path);
    return status;
}

ud_status ud_folder_open_parent(const ud_folder *folder, ud_folder **parent)
{
    /* By the spelling where possible: a caller's file system need not know "..". */
    const ud_context *context = folder->handle.context;
    const char *name = ud_path_name(folder->path);
    char *path = NULL;
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) {
        path = ud_folder_join(folder, "..");
    } else if (name == folder->path) {
        path = ud_format(context, ".");
    } else {
        path = ud_format(context, "%.*s", (int)(name - folder->path), folder->path);
    }
    return open_made_path(context, path, parent);
}

const char *ud_folder_find(const ud_folder *folder, const char *name, bool is_folder)
{
    const size_t count = folder ? folder->entries.count : 0;
    size_t low = 0;
    for (size_t high = count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (ud_name_compare(folder->entries.items[middle].name, name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    for (; low < count && ud_name_compare(folder->entries.items[low].name, name) == 0; low++) {
        if (folder->entries.items[low].is_folder == is_folder) {
            return folder->entries.items[low].name;
        }
    }
    return NULL;
}

char *ud_folder_join(const ud_folder *folder, const char *name)
{
    const char *separator = *ud_path_name(folder->path) ? "/" : "";
    return ud_format(folder->handle.context, "%s%s%s", folder->path, separator, name);
}

static ud_status fail_missing(const ud_folder *folder, const char *name)
{
    return folder ? UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no %s", folder->path, name)
                  : UD_FAIL(UD_ERROR_NOT_FOUND, "there is no %s", name);
}

ud_status ud_folder_open_child(const ud_folder *folder, const char *name, ud_folder **child)
{
    const char *spelt = ud_folder_find(folder, name, true);
    *child = NULL;
    return spelt ? open_made_path(folder->handle.context, ud_folder_join(folder, spelt), child)
                 : fail_missing(folder, name);
}

ud_status ud_folder_open_file(const ud_folder *folder, const char *name, ud_file **file)
{
    const char *spelt = ud_folder_find(folder, name, false);
    *file = NULL;
    if (!spelt) {
        return fail_missing(folder, name);
    }
    char *path = ud_folder_join(folder, spelt);
    const ud_status status =
        path ? ud_file_open(folder->handle.context, path, file) : UD_ERROR_MEMORY;
    ud_deallocate(folder->handle.context, path);
    return status;
}
