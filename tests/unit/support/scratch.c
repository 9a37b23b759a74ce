#include "scratch.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#define make_folder(path) mkdir(path)
#else
#define make_folder(path) mkdir(path, 0700)
#endif

static const char *root;

static const char *next_name(DIR *folder)
{
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            return entry->d_name;
        }
    }
    return NULL;
}

/* Unlinking comes first, so that a symbolic link is never followed. */
static void remove_tree(const char *path) /* NOLINT(misc-no-recursion) */
{
    DIR *folder = unlink(path) == 0 ? NULL : opendir(path);
    if (folder) {
        for (const char *name = next_name(folder); name; name = next_name(folder)) {
            remove_tree(put_text(&(blob){0}, "%s/%s", path, name));
        }
        closedir(folder);
        rmdir(path);
    }
}

static void remove_root(void)
{
    remove_tree(root);
}

const char *scratch_begin(void)
{
    if (root) {
        remove_root();
    } else {
        REQUIRE(atexit(remove_root) == 0);
    }
    for (int attempt = 0; attempt < 100; attempt++) {
        const char *path = put_text(&(blob){0}, "scratch-%ld-%d", (long)getpid(), attempt);
        if (make_folder(path) == 0) {
            return root = path;
        }
    }
    fail_test(__FILE__, __LINE__, "cannot make a folder in the working folder");
}

const char *scratch_path(const char *name)
{
    return put_text(&(blob){0}, "%s/%s", root, name);
}

const char *scratch_folder(const char *name)
{
    const char *path = scratch_path(name);
    REQUIRE(make_folder(path) == 0);
    return path;
}

const char *scratch_write(const char *name, blob bytes)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    REQUIRE(file && (!bytes.size || fwrite(bytes.data, bytes.size, 1, file) == 1));
    REQUIRE(fclose(file) == 0);
    return path;
}

blob scratch_read(const char *name)
{
    FILE *file = fopen(scratch_path(name), "rb");
    REQUIRE(file);
    blob bytes = blob_of("");
    for (int byte = fgetc(file); byte != EOF; byte = fgetc(file)) {
        put_u8(&bytes, byte);
    }
    fclose(file);
    return bytes;
}

size_t scratch_count(void)
{
    DIR *folder = opendir(root);
    REQUIRE(folder);
    size_t count = 0;
    while (next_name(folder)) {
        count++;
    }
    closedir(folder);
    return count;
}
