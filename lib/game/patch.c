/* An Exult mod is mods/NAME.cfg and mods/NAME/. The .cfg can say where its patch folder is. */
#include "game/install.h"

#include "core/text.h"

enum {
    MOST_STEPS = 64
};

/* Replaces `*folder` with one below it, or above it for "..". */
static ud_status step(ud_folder **folder, const char *name)
{
    if (!name[0] || strcmp(name, ".") == 0) {
        return UD_OK;
    }
    ud_folder *from = *folder;
    const ud_status status = strcmp(name, "..") == 0 ? ud_folder_open_parent(from, folder)
                                                     : ud_folder_open_child(from, name, folder);
    ud_release(from);
    return status;
}

/* `path` is cut up in the process. A relative one starts from the folder of mods. */
static ud_status follow(const ud_folder *mods, const char *mod, char *path, ud_folder **patch)
{
    if (path[0] == '/' || (path[0] && path[1] == ':')) {
        return ud_folder_open(mods->handle.context, path, patch);
    }
    *patch = ud_retain(mods);
    /* Each step lists a folder. */
    uint32_t steps_left = MOST_STEPS;
    for (bool is_last = false; !is_last; steps_left--) {
        if (steps_left == 0) {
            return UD_FAIL(UD_ERROR_LIMIT, "the patch's path has more than %d steps", MOST_STEPS);
        }
        const size_t length = strcspn(path, "/\\");
        is_last = path[length] == '\0';
        path[length] = '\0';
        const char *name = strcmp(path, "__MOD_PATH__") == 0 ? mod
                           : strcmp(path, "__MODS__") == 0   ? "."
                                                             : path;
        UD_TRY(step(patch, name));
        path += length + !is_last;
    }
    return UD_OK;
}

/* The trimmed content of the first <patch> outside comments, cut out in place; or NULL. */
static char *find_patch_element(char *text)
{
    static const char blanks[] = " \t\r\n";
    for (char *tag = strchr(text, '<'); tag; tag = strchr(tag + 1, '<')) {
        if (strncmp(tag, "<!--", 4) == 0 && !(tag = strstr(tag, "-->"))) {
            break;
        }
        if (strncmp(tag, "<patch>", 7) == 0) {
            char *start = tag + 7 + strspn(tag + 7, blanks);
            size_t length = strcspn(start, "<");
            while (length && strchr(blanks, start[length - 1])) {
                length--;
            }
            start[length] = '\0';
            return length ? start : NULL;
        }
    }
    return NULL;
}

static ud_status follow_settings(const ud_folder *mods, const char *mod, const ud_file *loaded,
                                 ud_folder **patch)
{
    char usual[] = "__MOD_PATH__/patch";
    ud_writer text = {.context = mods->handle.context};
    ud_write_text_file(&text, loaded->data, loaded->size);
    ud_write_u8(&text, 0);
    ud_status status = text.status;
    if (status == UD_OK) {
        char *stated = find_patch_element((char *)text.data);
        status = follow(mods, mod, stated ? stated : usual, patch);
    }
    ud_writer_clear(&text);
    return ud_error_within(status, loaded->name);
}

/* A folder that cannot be listed matters only if the .cfg is in it. */
static ud_status open_mods(const ud_context *context, const char *above, const char *settings,
                           ud_folder **mods)
{
    const ud_status listed = ud_folder_open(context, above, mods);
    if (listed != UD_ERROR_IO) {
        return ud_optional(listed);
    }
    char *path = ud_format(context, "%s%s%s", above, *ud_path_name(above) ? "/" : "", settings);
    ud_file *file = NULL;
    const ud_status opened = path ? ud_file_open(context, path, &file) : UD_ERROR_MEMORY;
    ud_release(file);
    ud_deallocate(context, path);
    return opened == UD_OK ? listed : ud_optional(opened);
}

/* Leaves `patch` NULL if there is no NAME.cfg beside `path`. */
static ud_status find_mod(const ud_context *context, const char *path, ud_folder **patch)
{
    const char *name = ud_path_name(path);
    const int length = (int)strlen(name) - (ud_name_ends_with(name, ".cfg") ? 4 : 0);
    char *above = name > path ? ud_format(context, "%.*s", (int)(name - path), path)
                              : ud_format(context, ".");
    char *mod = ud_format(context, "%.*s", length, name);
    char *settings = ud_format(context, "%.*s.cfg", length, name);
    ud_folder *mods = NULL;
    ud_file *loaded = NULL;
    ud_status status =
        above && mod && settings ? open_mods(context, above, settings, &mods) : UD_ERROR_MEMORY;
    status = status == UD_OK ? ud_load_optional(mods, settings, &loaded) : status;
    status = mods && loaded ? follow_settings(mods, mod, loaded, patch) : status;
    ud_release(loaded);
    ud_release(mods);
    ud_deallocate(context, settings);
    ud_deallocate(context, mod);
    ud_deallocate(context, above);
    return status;
}

ud_status ud_find_patch(const ud_context *context, const char *path, ud_folder **patch)
{
    ud_folder *folder = NULL;
    UD_TRY(ud_name_ends_with(path, ".cfg") ? UD_OK : ud_folder_open(context, path, &folder));
    ud_status status = find_mod(context, folder ? folder->path : path, patch);
    if (status == UD_OK && !*patch) {
        *patch = ud_retain(folder);
        status = folder ? UD_OK : UD_FAIL(UD_ERROR_NOT_FOUND, "%s: there is no such file", path);
        status = ud_folder_find(folder, "patch", true) ? step(patch, "patch") : status;
    }
    ud_release(folder);
    return status;
}
