/**
 * @file
 * Statuses, messages, and the rules that the whole interface follows.
 *
 * **Errors.** A function that can fail returns a ::ud_status and gives its results through
 * pointers, which come last. Failures are negative, and ud_error_message() then names the file, the
 * place and the cause. Any such function can return ::UD_ERROR_ARGUMENT; any that reads or
 * allocates can return ::UD_ERROR_MEMORY, ::UD_ERROR_IO and ::UD_ERROR_LIMIT. Each function lists
 * only its other failures. A function that returns a plain value gives 0 or NULL for a NULL handle.
 *
 * **Ownership.** Every handle that you receive is yours: pass it to its `_free` function once.
 * On failure the handle is set to NULL, and freeing NULL does nothing. A handle keeps alive all
 * that it was made from, so handles can be freed in any order. A string or byte pointer that a
 * handle gives out lasts as long as that handle. The library copies what you pass in, unless the
 * function takes a ::ud_release_callback.
 *
 * **Threads.** What a handle shows never changes, and any number of threads may use it at once.
 * The exceptions are iterators, builders, writers, outputs and views: one thread at a time.
 *
 * **Structs** begin with `struct_size`. Zero the struct and set that to its `sizeof`, whether the
 * library is to read it or fill it. Zero is the default of every field, and later versions only
 * add fields at the end.
 *
 * **Iterators.** Call `_next` until it returns ::UD_END. A failure belongs to one entry: the next
 * call goes on with the entry after it.
 *
 * **Text** is UTF-8, paths included.
 */
#ifndef ULTIMADATA_STATUS_H
#define ULTIMADATA_STATUS_H

#include <stddef.h>
#include <stdint.h>

/** @cond */
#if defined(UD_BUILDING) && !defined(_WIN32)
#define UD_API __attribute__((visibility("default")))
#else
#define UD_API
#endif

#ifdef __cplusplus
#define UD_BEGIN_DECLS extern "C" {
#define UD_END_DECLS }
#else
#define UD_BEGIN_DECLS
#define UD_END_DECLS
#endif
/** @endcond */

UD_BEGIN_DECLS

/** The outcome of a call: ::UD_OK, ::UD_END, or a negative `UD_ERROR_` value. */
typedef int32_t ud_status;

/** Values of ::ud_status. The numbers never change. */
enum {
    UD_OK = 0,                 /**< Done. */
    UD_END = 1,                /**< An iterator has no more entries. This is no failure. */
    UD_ERROR_ARGUMENT = -1,    /**< The caller passed something that the function does not take. */
    UD_ERROR_MEMORY = -2,      /**< The allocator refused. */
    UD_ERROR_IO = -3,          /**< The file system refused, or a file changed while open. */
    UD_ERROR_NOT_FOUND = -4,   /**< There is no such file, entry, shape, frame or the like. */
    UD_ERROR_FORMAT = -5,      /**< The data is not of the kind asked for. */
    UD_ERROR_DAMAGED = -6,     /**< The data is of the right kind but does not hold together. */
    UD_ERROR_UNSUPPORTED = -7, /**< The data is recognised, and the library does not read it. */
    UD_ERROR_LIMIT = -8,       /**< The data passes a limit of the context. */
    UD_ERROR_RANGE = -9        /**< The format being written cannot hold a value. */
};

/** In an unsigned field or argument: no such number. */
#define UD_NONE 0xFFFFFFFFu

/** Tells the lender of some memory that the library has finished with it. Called exactly once. */
typedef void (*ud_release_callback)(void *user);

/** The library's version, such as "1.0.0". The string is static. */
UD_API const char *ud_version(void);

/** A few words for a status, such as "damaged data". The string is static. */
UD_API const char *ud_status_name(ud_status status);

/**
 * The message of the calling thread's latest failure: one line of printable text.
 * It lasts until the thread's next call into the library, other than of a `_free` function.
 */
UD_API const char *ud_error_message(void);

UD_END_DECLS

#endif
