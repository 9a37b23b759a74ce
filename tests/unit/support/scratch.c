#include "scratch.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#include <direct.h>
#include <windows.h>

/* The C library's plain functions take the system's code page, and no long paths. */
static const wchar_t *wide(const char *path)
{
    static wchar_t full[2048] = L"\\\\?\\";
    wchar_t given[1024];
    REQUIRE(MultiByteToWideChar(CP_UTF8, 0, path, -1, given, COUNT(given)));
    REQUIRE(GetFullPathNameW(given, COUNT(full) - 4, full + 4, NULL));
    return full;
}

static const char *narrow(const wchar_t *name)
{
    char text[1024];
    REQUIRE(WideCharToMultiByte(CP_UTF8, 0, name, -1, text, sizeof text, NULL, NULL));
    return put_text(&(blob){0}, "%s", text);
}

typedef _WDIR listing;
typedef struct _wdirent listed;
#define open_listing(path) _wopendir(wide(path))
#define read_listing _wreaddir
#define close_listing _wclosedir
#define name_of(entry) narrow((entry)->d_name)
#define make_folder(path) _wmkdir(wide(path))
#define remove_folder(path) _wrmdir(wide(path))
#define remove_file(path) _wunlink(wide(path))
#define open_file(path, mode) _wfopen(wide(path), L##mode)
#else
typedef DIR listing;
typedef struct dirent listed;
#define open_listing opendir
#define read_listing readdir
#define close_listing closedir
#define name_of(entry) ((entry)->d_name)
#define make_folder(path) mkdir(path, 0700)
#define remove_folder rmdir
#define remove_file unlink
#define open_file fopen
#endif

static const char *root;

static const char *next_name(listing *folder)
{
    for (const listed *entry = read_listing(folder); entry; entry = read_listing(folder)) {
        const char *name = name_of(entry);
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) {
            return name;
        }
    }
    return NULL;
}

/* Unlinking comes first, so that a symbolic link is never followed. */
static void remove_tree(const char *path) /* NOLINT(misc-no-recursion) */
{
    listing *folder = remove_file(path) == 0 ? NULL : open_listing(path);
    if (folder) {
        for (const char *name = next_name(folder); name; name = next_name(folder)) {
            remove_tree(put_text(&(blob){0}, "%s/%s", path, name));
        }
        close_listing(folder);
        remove_folder(path);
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
    FILE *file = open_file(path, "wb");
    REQUIRE(file && (!bytes.size || fwrite(bytes.data, bytes.size, 1, file) == 1));
    REQUIRE(fclose(file) == 0);
    return path;
}

blob scratch_read(const char *name)
{
    FILE *file = open_file(scratch_path(name), "rb");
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
    listing *folder = open_listing(root);
    REQUIRE(folder);
    size_t count = 0;
    while (next_name(folder)) {
        count++;
    }
    close_listing(folder);
    return count;
}
