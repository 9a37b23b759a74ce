/* Files are read with pread and never mapped: a mapped file that is cut short raises a signal. */
#include "core/system.h"

#include "core/context.h"
#include "core/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Strict POSIX hides Linux's name for this. */
#if !defined(O_TMPFILE) && defined(__O_TMPFILE)
#define O_TMPFILE __O_TMPFILE
#endif

typedef struct open_file {
    int descriptor;
    struct stat when_opened;
} open_file;

typedef struct new_file {
    int descriptor;
    bool sync;
    char *path;      /* NULL when writing straight to a device or pipe. */
    char *temporary; /* NULL while the file has no name. */
} new_file;

static ud_status fail_with_errno(void)
{
    const int code = errno;
    char cause[128] = "unknown error";
    (void)strerror_r(code, cause, sizeof cause);
    return UD_FAIL(code == ENOENT || code == ENOTDIR ? UD_ERROR_NOT_FOUND : UD_ERROR_IO, "%s",
                   cause);
}

static ud_status open_regular(open_file *file, const char *path)
{
    /* Without O_NONBLOCK, a named pipe among the game's files would hang the caller. */
    file->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file->descriptor < 0 || fstat(file->descriptor, &file->when_opened) != 0) {
        return fail_with_errno();
    }
    if (S_ISDIR(file->when_opened.st_mode)) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "it is a folder");
    }
    return S_ISREG(file->when_opened.st_mode) ? UD_OK
                                              : UD_FAIL(UD_ERROR_IO, "it is not a regular file");
}

ud_status ud_system_open(void *user, const char *path, void **file, uint64_t *size)
{
    open_file *opened = ud_allocate(user, 1, sizeof *opened);
    if (!opened) {
        return UD_ERROR_MEMORY;
    }
    const ud_status status = open_regular(opened, path);
    if (status != UD_OK) {
        ud_system_close(user, opened);
        return status;
    }
    *file = opened;
    *size = (uint64_t)opened->when_opened.st_size;
    return UD_OK;
}

static bool is_unchanged(const struct stat *before, const struct stat *now)
{
#ifndef __APPLE__
    if (before->st_mtim.tv_nsec != now->st_mtim.tv_nsec) {
        return false;
    }
#endif
    return before->st_size == now->st_size && before->st_mtime == now->st_mtime;
}

ud_status ud_system_read(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    (void)user;
    const open_file *opened = file;
    size_t done = 0;
    while (done < size) {
        const ssize_t got = pread(opened->descriptor, (uint8_t *)buffer + done, size - done,
                                  (off_t)(offset + done));
        if (got == 0) {
            break;
        }
        if (got < 0 && errno != EINTR) {
            return fail_with_errno();
        }
        done += got > 0 ? (size_t)got : 0;
    }
    struct stat now;
    if (fstat(opened->descriptor, &now) != 0) {
        return fail_with_errno();
    }
    if (done < size || !is_unchanged(&opened->when_opened, &now)) {
        return UD_FAIL(UD_ERROR_IO, "the file has changed since it was opened");
    }
    return UD_OK;
}

void ud_system_close(void *user, void *file)
{
    const open_file *opened = file;
    if (opened->descriptor >= 0) {
        close(opened->descriptor);
    }
    ud_deallocate(user, opened);
}

static bool is_folder(DIR *folder, const struct dirent *entry)
{
#ifdef _DIRENT_HAVE_D_TYPE
    /* DT_DIR and DT_REG, which strict POSIX leaves unnamed. They save a call per name. */
    if (entry->d_type == 4 || entry->d_type == 8) {
        return entry->d_type == 4;
    }
#endif
    struct stat about;
    return fstatat(dirfd(folder), entry->d_name, &about, 0) == 0 && S_ISDIR(about.st_mode);
}

ud_status ud_system_list(void *user, const char *path, ud_name_callback found, void *listing)
{
    (void)user;
    DIR *folder = opendir(path);
    if (!folder) {
        return fail_with_errno();
    }
    ud_status status = UD_OK;
    while (status == UD_OK) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry) {
            status = errno ? fail_with_errno() : UD_OK;
            break;
        }
        status = found(listing, entry->d_name, is_folder(folder, entry));
    }
    closedir(folder);
    return status;
}

/*
 * A file that has no name until it is whole changes its folder once and not twice. That halves the
 * time of writing many small ones, and a killed process leaves nothing behind.
 */
static ud_status try_nameless(const ud_context *context, new_file *file)
{
#ifdef O_TMPFILE
    char *folder =
        ud_format(context, "%.*s.", (int)(ud_path_name(file->path) - file->path), file->path);
    if (!folder) {
        return UD_ERROR_MEMORY;
    }
    if (access("/proc/self/fd", X_OK) == 0) {
        file->descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    }
    ud_deallocate(context, folder);
#else
    (void)context;
    (void)file;
#endif
    return UD_OK;
}

/* Creates the file under a name, or gives that to a nameless one. Fails if the name is taken. */
static bool take_name(new_file *file, const char *name)
{
    if (file->descriptor < 0) {
        file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        return file->descriptor >= 0;
    }
    char nameless[32];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", file->descriptor);
    return linkat(AT_FDCWD, nameless, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

static ud_status take_temporary_name(const ud_context *context, new_file *file)
{
    static atomic_uint serial;
    const int folder_length = (int)(ud_path_name(file->path) - file->path);
    for (int attempt = 0; attempt < 100; attempt++) {
        char *name = ud_format(context, "%.*s.ud-%ld-%u.tmp", folder_length, file->path,
                               (long)getpid(), atomic_fetch_add(&serial, 1));
        if (!name) {
            return UD_ERROR_MEMORY;
        }
        if (take_name(file, name)) {
            file->temporary = name;
            return UD_OK;
        }
        const int code = errno;
        ud_deallocate(context, name);
        errno = code;
        if (code != EEXIST) {
            break;
        }
    }
    return fail_with_errno();
}

static ud_status begin_file(const ud_context *context, new_file *file, const char *path)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        /* Renaming over /dev/stdout or a pipe would replace it. A folder fails here. */
        file->descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return file->descriptor < 0 ? fail_with_errno() : UD_OK;
    }
    /* Replace what a symbolic link leads to, and keep the link. */
    char resolved[PATH_MAX];
    file->path = ud_format(context, "%s", exists && realpath(path, resolved) ? resolved : path);
    UD_TRY(file->path ? UD_OK : UD_ERROR_MEMORY);
    UD_TRY(exists ? UD_OK : try_nameless(context, file));
    UD_TRY(file->descriptor >= 0 ? UD_OK : take_temporary_name(context, file));
    if (exists) {
        (void)fchmod(file->descriptor, old.st_mode & 0777);
    }
    return UD_OK;
}

ud_status ud_system_create(void *user, const char *path, uint32_t flags, void **file)
{
    new_file *made = ud_allocate(user, 1, sizeof *made);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    *made = (new_file){.descriptor = -1, .sync = !(flags & UD_OUTPUT_NO_SYNC)};
    const ud_status status = begin_file(user, made, path);
    if (status != UD_OK) {
        ud_system_finish(user, made, 0);
        return status;
    }
    *file = made;
    return UD_OK;
}

ud_status ud_system_write(void *user, void *file, const void *data, size_t size)
{
    (void)user;
    const new_file *made = file;
    for (size_t done = 0; done < size;) {
        const ssize_t put = write(made->descriptor, (const uint8_t *)data + done, size - done);
        if (put < 0 && errno != EINTR) {
            return fail_with_errno();
        }
        done += put > 0 ? (size_t)put : 0;
    }
    return UD_OK;
}

ud_status ud_system_finish(void *user, void *file, uint32_t keep)
{
    new_file *made = file;
    ud_status status = UD_OK;
    if (keep && made->path && made->sync && fsync(made->descriptor) != 0 && errno != EINVAL) {
        status = fail_with_errno();
    }
    if (keep && status == UD_OK && made->path && !made->temporary && !take_name(made, made->path)) {
        /* Something has come to be there meanwhile, and only renaming replaces. */
        status = take_temporary_name(user, made);
    }
    if (made->descriptor >= 0 && close(made->descriptor) != 0 && keep && status == UD_OK) {
        status = fail_with_errno();
    }
    if (made->temporary) {
        if (keep && status == UD_OK && rename(made->temporary, made->path) != 0) {
            status = fail_with_errno();
        }
        if (!keep || status != UD_OK) {
            unlink(made->temporary);
        }
    }
    ud_deallocate(user, made->temporary);
    ud_deallocate(user, made->path);
    ud_deallocate(user, made);
    return status;
}
