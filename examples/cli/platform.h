/* What the command needs from the operating system, beyond what the library does for it. */
#ifndef CLI_PLATFORM_H
#define CLI_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

/* Sets the process up, and gives the arguments as UTF-8. */
char **platform_begin(int *argc, char **argv);

bool errors_go_to_terminal(void);
unsigned core_count(void);

bool is_folder(const char *path);
bool is_link(const char *path);
/* False if either is missing. */
bool is_same_file(const char *a, const char *b);

/* One level. False with errno set if it neither exists nor can be made. */
bool make_folder(const char *path);

/* Calls `found` with each name in a folder. False with errno set if it cannot be listed. */
bool list_folder(const char *path, void (*found)(void *state, const char *name), void *state);

#endif
