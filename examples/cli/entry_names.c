#include "entry_names.h"

#include "manifest.h"
#include "platform.h"

#include <stdlib.h>
#include <string.h>

static char *numbered_name(uint32_t index, const char *name)
{
    char *made =
        name[0] ? format_text("%04u~%.40s.bin", index, name) : format_text("%04u.bin", index);
    for (char *at = made; *at; at++) {
        const bool is_letter = (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z';
        if (!is_letter && !strchr("0123456789~.-", *at)) {
            *at = '_';
        }
    }
    return made;
}

/* Such a name could be one that numbered_name() gives another entry. */
static bool looks_numbered(const char *name)
{
    const char *rest = name + strspn(name, "0123456789");
    return rest - name >= 4 && (*rest == '~' || compare_names(rest, ".bin") == 0);
}

/* Whether it is the manifest's name, or lies in a folder of that name. */
static bool is_reserved(const char *name)
{
    char *first = format_text("%.*s", (int)strcspn(name, "/"), name);
    const bool is_same = compare_names(first, MANIFEST_NAME) == 0;
    free(first);
    return is_same;
}

typedef struct claim {
    char *key; /* The name with \1 for each /, so that a folder sorts just before its content. */
    uint32_t index;
} claim;

static int compare_claims(const void *a, const void *b)
{
    const claim *first = a;
    const claim *second = b;
    const int order = compare_names(first->key, second->key);
    return order ? order : (first->index > second->index) - (first->index < second->index);
}

/* Whether `later` is the same file as `earlier`, or needs it to be a folder. */
static bool clashes(const char *earlier, char *later)
{
    const size_t length = strlen(earlier);
    if (strlen(later) < length || (later[length] != '\0' && later[length] != '\1')) {
        return false;
    }
    const char cut = later[length];
    later[length] = '\0';
    const bool same = compare_names(earlier, later) == 0;
    later[length] = cut;
    return same;
}

static void settle_clashes(name_list *files, claim *claims, size_t count)
{
    if (count) {
        qsort(claims, count, sizeof *claims, compare_claims);
    }
    for (size_t i = 1, winner = 0; i < count; i++) {
        char **file = &files->names[claims[i].index];
        if (clashes(claims[winner].key, claims[i].key)) {
            char *own = *file;
            *file = numbered_name(claims[i].index, own);
            free(own);
        } else {
            winner = i;
        }
    }
}

name_list choose_entry_files(const ud_archive *archive)
{
    ud_archive_info info = SIZED(ud_archive_info);
    ok(ud_archive_get_info(archive, &info));
    name_list files = {allocate(info.slot_count, sizeof(char *)), info.slot_count};
    claim *claims = allocate(info.slot_count, sizeof *claims);
    size_t claim_count = 0;
    for (uint32_t i = 0; i < info.slot_count; i++) {
        ud_entry entry = SIZED(ud_entry);
        if (ud_archive_get_entry(archive, i, &entry) == UD_ERROR_NOT_FOUND) {
            continue;
        }
        const bool may_have_folders =
            info.format == UD_ARCHIVE_ZIP || info.format == UD_ARCHIVE_MEMBERS;
        if (!is_safe_path(entry.name) || looks_numbered(entry.name) || is_reserved(entry.name) ||
            (!may_have_folders && strchr(entry.name, '/'))) {
            files.names[i] = numbered_name(i, entry.name);
            continue;
        }
        files.names[i] = format_text("%s", entry.name);
        char *key = format_text("%s", entry.name);
        for (char *slash = strchr(key, '/'); slash; slash = strchr(slash, '/')) {
            *slash = '\1';
        }
        claims[claim_count++] = (claim){key, i};
    }
    settle_clashes(&files, claims, claim_count);
    while (claim_count) {
        free(claims[--claim_count].key);
    }
    free(claims);
    return files;
}

char *prepare_entry_path(const char *folder, const char *name)
{
    char *path = format_text("%s/%s", folder, name);
    bool is_ready = true;
    for (char *end = path + strlen(folder); *end && is_ready;) {
        end += 1 + strcspn(end + 1, "/");
        const char cut = *end;
        *end = '\0';
        if (is_link(path)) {
            complain("%s: is a symbolic link, which could lead out of the folder", path);
            is_ready = false;
        } else if (cut) {
            is_ready = make_folders(path);
        }
        *end = cut;
    }
    if (!is_ready) {
        free(path);
        return NULL;
    }
    return path;
}
