/* Paths are UTF-8 outside this file and UTF-16 in it, so the process's code page never matters. */
#include "core/system.h"

#ifdef _WIN32
#include "core/context.h"

#include <string.h>
#include <wchar.h>
#include <windows.h>

enum {
    /* As on POSIX, an open file stops no one from changing, renaming or deleting it. */
    SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
    /* Sizes are 32 bits wide, and network drives refuse very large transfers. */
    LARGEST_TRANSFER = 1 << 24,
    /* What a path has room to grow by: a prefix, and a pattern or a temporary name. */
    PREFIX_ROOM = 8,
    NAME_ROOM = 32
};

typedef struct open_file {
    HANDLE handle;
    BY_HANDLE_FILE_INFORMATION when_opened;
} open_file;

typedef struct new_file {
    HANDLE handle;
    bool sync;
    wchar_t *path;
    wchar_t *temporary; /* NULL when writing straight to a device or pipe. */
} new_file;

static bool means_missing(DWORD code)
{
    return code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND ||
           code == ERROR_DIRECTORY || code == ERROR_INVALID_NAME || code == ERROR_BAD_PATHNAME ||
           code == ERROR_INVALID_DRIVE || code == ERROR_BAD_NETPATH || code == ERROR_BAD_NET_NAME;
}

static ud_status fail_with(DWORD code)
{
    wchar_t words[256];
    char cause[3 * 256];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
                                      FORMAT_MESSAGE_MAX_WIDTH_MASK,
                                  NULL, code, 0, words, ARRAYSIZE(words), NULL);
    while (length && wcschr(L". \r\n", words[length - 1])) {
        length--;
    }
    const int size =
        WideCharToMultiByte(CP_UTF8, 0, words, (int)length, cause, sizeof cause, NULL, NULL);
    const ud_status status = means_missing(code) ? UD_ERROR_NOT_FOUND : UD_ERROR_IO;
    return size > 0 ? UD_FAIL(status, "%.*s", size, cause)
                    : UD_FAIL(status, "Windows error %lu", code);
}

static ud_status fail_with_last_error(void)
{
    return fail_with(GetLastError());
}

static bool is_valid(HANDLE handle)
{
    return handle != INVALID_HANDLE_VALUE; /* NOLINT(performance-no-int-to-ptr) */
}

static bool begins_with(const wchar_t *path, const wchar_t *prefix)
{
    return wcsncmp(path, prefix, wcslen(prefix)) == 0;
}

static void replace_start(wchar_t *path, size_t dropped, const wchar_t *prefix)
{
    wmemmove(path + wcslen(prefix), path + dropped, wcslen(path + dropped) + 1);
    wmemcpy(path, prefix, wcslen(prefix));
}

static wchar_t *allocate_path(const ud_context *context, size_t length)
{
    return ud_allocate(context, length + PREFIX_ROOM + NAME_ROOM, sizeof(wchar_t));
}

/* An absolute path with the prefix \\?\ is not held to 260 characters. */
static ud_status make_absolute(const ud_context *context, const wchar_t *path, wchar_t **full)
{
    DWORD room = 0;
    DWORD length = MAX_PATH;
    while (length >= room) {
        room = length + 1;
        ud_deallocate(context, *full);
        *full = allocate_path(context, room);
        if (!*full) {
            return UD_ERROR_MEMORY;
        }
        length = GetFullPathNameW(path, room, *full, NULL);
        if (length == 0) {
            return fail_with(*path ? GetLastError() : ERROR_PATH_NOT_FOUND);
        }
    }
    if (!begins_with(*full, L"\\\\")) {
        replace_start(*full, 0, L"\\\\?\\");
    } else if (!begins_with(*full, L"\\\\?\\") && !begins_with(*full, L"\\\\.\\")) {
        replace_start(*full, 2, L"\\\\?\\UNC\\");
    }
    return UD_OK;
}

/* The caller frees `full`, after a failure too. */
static ud_status to_system_path(const ud_context *context, const char *path, wchar_t **full)
{
    *full = NULL;
    const int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
    if (length <= 0) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "its path is not UTF-8");
    }
    wchar_t *wide = ud_allocate(context, (size_t)length, sizeof *wide);
    if (!wide) {
        return UD_ERROR_MEMORY;
    }
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length);
    const ud_status status = make_absolute(context, wide, full);
    ud_deallocate(context, wide);
    return status;
}

/* NUL, CON, COM1 and pipes come out as \\.\NAME. So can a drive, as \\.\C:\NAME. */
static bool is_device(const wchar_t *path)
{
    return begins_with(path, L"\\\\.\\") && !(path[4] && begins_with(path + 5, L":\\"));
}

static bool has_attribute(const wchar_t *path, DWORD any_of)
{
    const DWORD attributes = GetFileAttributesW(path);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & any_of);
}

static HANDLE open_existing(const wchar_t *path, DWORD access)
{
    return CreateFileW(path, access, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL);
}

static uint64_t size_of(const BY_HANDLE_FILE_INFORMATION *about)
{
    return (uint64_t)about->nFileSizeHigh << 32 | about->nFileSizeLow;
}

static DWORD next_transfer(size_t left)
{
    return left < LARGEST_TRANSFER ? (DWORD)left : LARGEST_TRANSFER;
}

static ud_status open_regular(open_file *file, const wchar_t *path)
{
    if (is_device(path)) {
        return UD_FAIL(UD_ERROR_IO, "it is not a regular file");
    }
    file->handle = open_existing(path, GENERIC_READ);
    if (!is_valid(file->handle)) {
        const DWORD code = GetLastError();
        return has_attribute(path, FILE_ATTRIBUTE_DIRECTORY)
                   ? UD_FAIL(UD_ERROR_NOT_FOUND, "it is a folder")
                   : fail_with(code);
    }
    ud_status status = UD_OK;
    if (GetFileType(file->handle) != FILE_TYPE_DISK) {
        status = UD_FAIL(UD_ERROR_IO, "it is not a regular file");
    } else if (!GetFileInformationByHandle(file->handle, &file->when_opened)) {
        status = fail_with_last_error();
    }
    if (status != UD_OK) {
        CloseHandle(file->handle);
    }
    return status;
}

ud_status ud_system_open(void *user, const char *path, void **file, uint64_t *size)
{
    open_file *opened = ud_allocate(user, 1, sizeof *opened);
    if (!opened) {
        return UD_ERROR_MEMORY;
    }
    wchar_t *full = NULL;
    ud_status status = to_system_path(user, path, &full);
    status = status == UD_OK ? open_regular(opened, full) : status;
    ud_deallocate(user, full);
    if (status != UD_OK) {
        ud_deallocate(user, opened);
        return status;
    }
    *file = opened;
    *size = size_of(&opened->when_opened);
    return UD_OK;
}

ud_status ud_system_read(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    (void)user;
    const open_file *opened = file;
    size_t done = 0;
    for (DWORD got = 1; got && done < size; done += got) {
        /* Each read names its offset, so threads can share the handle. */
        OVERLAPPED place = {.Offset = (DWORD)(offset + done),
                            .OffsetHigh = (DWORD)((offset + done) >> 32)};
        if (!ReadFile(opened->handle, (uint8_t *)buffer + done, next_transfer(size - done), &got,
                      &place) &&
            GetLastError() != ERROR_HANDLE_EOF) {
            return fail_with_last_error();
        }
    }
    BY_HANDLE_FILE_INFORMATION now;
    if (!GetFileInformationByHandle(opened->handle, &now)) {
        return fail_with_last_error();
    }
    if (done < size || size_of(&now) != size_of(&opened->when_opened) ||
        CompareFileTime(&now.ftLastWriteTime, &opened->when_opened.ftLastWriteTime) != 0) {
        return UD_FAIL(UD_ERROR_IO, "the file has changed since it was opened");
    }
    return UD_OK;
}

void ud_system_close(void *user, void *file)
{
    const open_file *opened = file;
    CloseHandle(opened->handle);
    ud_deallocate(user, opened);
}

static ud_status list_names(wchar_t *folder, ud_name_callback found, void *listing)
{
    wchar_t *end = folder + wcslen(folder);
    wmemcpy(end[-1] == L'\\' ? end - 1 : end, L"\\*", 3);
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(folder, &entry);
    if (!is_valid(search)) {
        /* The top of a drive has no "." to find, so it can be quite empty. */
        const DWORD code = GetLastError();
        *end = L'\0';
        return code == ERROR_FILE_NOT_FOUND && has_attribute(folder, FILE_ATTRIBUTE_DIRECTORY)
                   ? UD_OK
                   : fail_with(code);
    }
    ud_status status = UD_OK;
    do {
        char name[3 * MAX_PATH] = "";
        WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, name, sizeof name, NULL, NULL);
        status = found(listing, name, (entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0);
    } while (status == UD_OK && FindNextFileW(search, &entry));
    if (status == UD_OK && GetLastError() != ERROR_NO_MORE_FILES) {
        status = fail_with_last_error();
    }
    FindClose(search);
    return status;
}

ud_status ud_system_list(void *user, const char *path, ud_name_callback found, void *listing)
{
    wchar_t *full = NULL;
    ud_status status = to_system_path(user, path, &full);
    status = status == UD_OK ? list_names(full, found, listing) : status;
    ud_deallocate(user, full);
    return status;
}

/* Replace what a symbolic link leads to, and keep the link. One that leads nowhere is replaced. */
static ud_status follow_link(const ud_context *context, new_file *file)
{
    HANDLE target = open_existing(file->path, 0);
    if (!is_valid(target)) {
        return UD_OK;
    }
    const DWORD room = GetFinalPathNameByHandleW(target, NULL, 0, 0) + 1;
    wchar_t *resolved = allocate_path(context, room);
    const DWORD length = resolved ? GetFinalPathNameByHandleW(target, resolved, room, 0) : 0;
    const ud_status status = resolved ? UD_OK : UD_ERROR_MEMORY;
    CloseHandle(target);
    if (length && length < room) {
        ud_deallocate(context, file->path);
        file->path = resolved;
    } else {
        ud_deallocate(context, resolved);
    }
    return status;
}

/* Creates an empty file under an unused name, in the folder of `path`. */
static ud_status open_temporary(const ud_context *context, const wchar_t *path, wchar_t **name,
                                HANDLE *handle)
{
    static atomic_uint serial;
    const size_t folder_length = (size_t)(wcsrchr(path, L'\\') + 1 - path);
    wchar_t *tried = allocate_path(context, folder_length);
    if (!tried) {
        return UD_ERROR_MEMORY;
    }
    wmemcpy(tried, path, folder_length);
    DWORD code = ERROR_FILE_EXISTS;
    for (int attempt = 0; attempt < 100 && code == ERROR_FILE_EXISTS; attempt++) {
        swprintf(tried + folder_length, NAME_ROOM, L".ud-%lu-%u.tmp", GetCurrentProcessId(),
                 atomic_fetch_add(&serial, 1));
        *handle = CreateFileW(tried, GENERIC_WRITE, SHARE_ALL, NULL, CREATE_NEW, 0, NULL);
        if (is_valid(*handle)) {
            *name = tried;
            return UD_OK;
        }
        code = GetLastError();
    }
    ud_deallocate(context, tried);
    return fail_with(code);
}

static ud_status begin_file(const ud_context *context, new_file *file, const char *path)
{
    UD_TRY(to_system_path(context, path, &file->path));
    if (is_device(file->path)) {
        file->handle = open_existing(file->path, GENERIC_WRITE);
        return is_valid(file->handle) ? UD_OK : fail_with_last_error();
    }
    if (has_attribute(file->path, FILE_ATTRIBUTE_DIRECTORY)) {
        return UD_FAIL(UD_ERROR_IO, "it is a folder");
    }
    if (has_attribute(file->path, FILE_ATTRIBUTE_REPARSE_POINT)) {
        UD_TRY(follow_link(context, file));
    }
    return open_temporary(context, file->path, &file->temporary, &file->handle);
}

static void free_new_file(const ud_context *context, const new_file *file)
{
    ud_deallocate(context, file->temporary);
    ud_deallocate(context, file->path);
    ud_deallocate(context, file);
}

ud_status ud_system_create(void *user, const char *path, uint32_t flags, void **file)
{
    new_file *made = ud_allocate(user, 1, sizeof *made);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    *made = (new_file){.sync = !(flags & UD_OUTPUT_NO_SYNC)};
    const ud_status status = begin_file(user, made, path);
    if (status != UD_OK) {
        free_new_file(user, made);
        return status;
    }
    *file = made;
    return UD_OK;
}

ud_status ud_system_write(void *user, void *file, const void *data, size_t size)
{
    (void)user;
    const new_file *made = file;
    DWORD put = 0;
    for (size_t done = 0; done < size; done += put) {
        if (!WriteFile(made->handle, (const uint8_t *)data + done, next_transfer(size - done), &put,
                       NULL)) {
            return fail_with_last_error();
        }
    }
    return UD_OK;
}

/* Replaces a file that is open, in one step. UD_ERROR_UNSUPPORTED without NTFS and Windows 10. */
static ud_status rename_as_posix_does(const ud_context *context, const new_file *file)
{
    /* FileRenameInfoEx and its flags, which older headers lack. */
    enum {
        RENAME_WITH_FLAGS = 22
    };
    const DWORD replace_even_if_open = 3;
    const size_t name_size = wcslen(file->path) * sizeof(wchar_t);
    const size_t size = sizeof(FILE_RENAME_INFO) + name_size;
    FILE_RENAME_INFO *request = ud_allocate_zeroed(context, 1, size);
    if (!request) {
        return UD_ERROR_MEMORY;
    }
    memcpy(request, &replace_even_if_open, sizeof replace_even_if_open);
    memcpy((char *)request + offsetof(FILE_RENAME_INFO, FileName), file->path, name_size);
    request->FileNameLength = (DWORD)name_size;
    HANDLE handle = open_existing(file->temporary, DELETE);
    bool renamed = false;
    if (is_valid(handle)) {
        renamed = SetFileInformationByHandle(handle, (FILE_INFO_BY_HANDLE_CLASS)RENAME_WITH_FLAGS,
                                             request, (DWORD)size);
        CloseHandle(handle);
    }
    ud_deallocate(context, request);
    return renamed ? UD_OK : UD_ERROR_UNSUPPORTED;
}

/* Elsewhere an open file can only be moved aside. It vanishes when its last reader closes it. */
static ud_status rename_in_two_steps(const ud_context *context, const new_file *file)
{
    wchar_t *aside = NULL;
    HANDLE placeholder = NULL;
    UD_TRY(open_temporary(context, file->path, &aside, &placeholder));
    CloseHandle(placeholder);
    ud_status status = UD_OK;
    bool is_needed = false;
    if (!MoveFileExW(file->path, aside, MOVEFILE_REPLACE_EXISTING)) {
        status = fail_with_last_error();
    } else if (!MoveFileExW(file->temporary, file->path, 0)) {
        status = fail_with_last_error();
        is_needed = !MoveFileExW(aside, file->path, 0);
    }
    if (!is_needed) {
        DeleteFileW(aside);
    }
    ud_deallocate(context, aside);
    return status;
}

static ud_status put_in_place(const ud_context *context, const new_file *file)
{
    if (MoveFileExW(file->temporary, file->path,
                    MOVEFILE_REPLACE_EXISTING | (file->sync ? MOVEFILE_WRITE_THROUGH : 0))) {
        return UD_OK;
    }
    /* Access is also denied if the old file is open, as it is when a file is edited in place. */
    const DWORD code = GetLastError();
    if (code != ERROR_ACCESS_DENIED ||
        has_attribute(file->path, FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)) {
        return fail_with(code);
    }
    const ud_status status = rename_as_posix_does(context, file);
    return status == UD_ERROR_UNSUPPORTED ? rename_in_two_steps(context, file) : status;
}

ud_status ud_system_finish(void *user, void *file, uint32_t keep)
{
    const new_file *made = file;
    ud_status status = UD_OK;
    if (keep && made->temporary && made->sync && !FlushFileBuffers(made->handle)) {
        status = fail_with_last_error();
    }
    if (!CloseHandle(made->handle) && keep && status == UD_OK) {
        status = fail_with_last_error();
    }
    if (made->temporary) {
        if (keep && status == UD_OK) {
            status = put_in_place(user, made);
        }
        if (!keep || status != UD_OK) {
            DeleteFileW(made->temporary);
        }
    }
    free_new_file(user, made);
    return status;
}
#endif
