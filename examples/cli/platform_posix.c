#include "platform.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

char **platform_begin(int *argc, char **argv)
{
    (void)argc;
    /* A file that grows too large is then a failed write, which can be cleaned up after. */
    signal(SIGXFSZ, SIG_IGN);
    return argv;
}

bool errors_go_to_terminal(void)
{
    return isatty(STDERR_FILENO);
}

unsigned core_count(void)
{
#ifdef _SC_NPROCESSORS_ONLN
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
#else
    return 1;
#endif
}

bool is_folder(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

bool is_link(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0 && S_ISLNK(about.st_mode);
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool make_folder(const char *path)
{
    if (mkdir(path, 0777) == 0) {
        return true;
    }
    const int cause = errno;
    const bool exists = is_folder(path);
    errno = cause == EEXIST ? ENOTDIR : cause;
    return exists;
}

bool list_folder(const char *path, void (*found)(void *state, const char *name), void *state)
{
    DIR *folder = opendir(path);
    if (!folder) {
        return false;
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        found(state, entry->d_name);
    }
    closedir(folder);
    return true;
}
