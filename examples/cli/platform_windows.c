#include "platform.h"

#ifdef _WIN32
#include "report.h"

#include <direct.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static UINT console_code_page;

static char *to_utf8(const wchar_t *wide)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = allocate((size_t)size, 1);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

static wchar_t *to_wide(const char *text)
{
    const int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = allocate((size_t)length, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, length);
    return wide;
}

/* The console outlives the command. */
static void restore_console(void)
{
    fflush(NULL);
    SetConsoleOutputCP(console_code_page);
}

char **platform_begin(int *argc, char **argv)
{
    /* Tables are the same bytes on every system: UTF-8, with no carriage returns. */
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    if (console_code_page && atexit(restore_console) == 0) {
        SetConsoleOutputCP(CP_UTF8);
    }

    /* What main() is given has lost the letters that the system's code page lacks. */
    int count = 0;
    wchar_t **words = CommandLineToArgvW(GetCommandLineW(), &count);
    if (words) {
        *argc = count;
        argv = allocate((size_t)count + 1, sizeof *argv);
        for (int i = 0; i < count; i++) {
            argv[i] = to_utf8(words[i]);
        }
        LocalFree(words);
    }
    return argv;
}

bool errors_go_to_terminal(void)
{
    /* _isatty() would take NUL for a terminal. */
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
}

unsigned core_count(void)
{
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return MAX(system.dwNumberOfProcessors, 1);
}

/* `flags` may ask for a link itself, and not what it leads to. */
static bool look_up(const char *path, DWORD flags, BY_HANDLE_FILE_INFORMATION *about)
{
    wchar_t *wide = to_wide(path);
    HANDLE handle = CreateFileW(wide, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS | flags, NULL);
    free(wide);
    if (handle == INVALID_HANDLE_VALUE) { /* NOLINT(performance-no-int-to-ptr) */
        return false;
    }
    const bool found = GetFileInformationByHandle(handle, about);
    CloseHandle(handle);
    return found;
}

static bool is_same(const BY_HANDLE_FILE_INFORMATION *a, const BY_HANDLE_FILE_INFORMATION *b)
{
    return a->dwVolumeSerialNumber == b->dwVolumeSerialNumber &&
           a->nFileIndexHigh == b->nFileIndexHigh && a->nFileIndexLow == b->nFileIndexLow;
}

bool is_folder(const char *path)
{
    BY_HANDLE_FILE_INFORMATION about;
    return look_up(path, 0, &about) && (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

/* Files that are kept in the cloud are reparse points too, but lead to themselves. */
bool is_link(const char *path)
{
    BY_HANDLE_FILE_INFORMATION itself;
    BY_HANDLE_FILE_INFORMATION target;
    return look_up(path, FILE_FLAG_OPEN_REPARSE_POINT, &itself) &&
           (itself.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
           !(look_up(path, 0, &target) && is_same(&itself, &target));
}

bool is_same_file(const char *a, const char *b)
{
    BY_HANDLE_FILE_INFORMATION first;
    BY_HANDLE_FILE_INFORMATION second;
    return look_up(a, 0, &first) && look_up(b, 0, &second) && is_same(&first, &second);
}

bool make_folder(const char *path)
{
    wchar_t *wide = to_wide(path);
    const bool made = _wmkdir(wide) == 0;
    const int cause = errno;
    free(wide);
    const bool exists = made || is_folder(path);
    errno = cause == EEXIST ? ENOTDIR : cause;
    return exists;
}

bool list_folder(const char *path, void (*found)(void *state, const char *name), void *state)
{
    wchar_t *wide = to_wide(path);
    _WDIR *folder = _wopendir(wide);
    const int cause = errno;
    free(wide);
    if (!folder) {
        errno = cause;
        return false;
    }
    for (const struct _wdirent *entry = _wreaddir(folder); entry; entry = _wreaddir(folder)) {
        char *name = to_utf8(entry->d_name);
        found(state, name);
        free(name);
    }
    _wclosedir(folder);
    return true;
}
#endif
