/**
 * @file
 * The context: allocator, file system, limits, warnings and the choice of vector kernels.
 *
 * Wherever a function takes a context, NULL means the defaults. Callbacks may be called from any
 * thread that uses the library, several at once.
 */
#ifndef ULTIMADATA_CONTEXT_H
#define ULTIMADATA_CONTEXT_H

#include "status.h"

UD_BEGIN_DECLS

/** Settings shared by every handle that descends from it. */
typedef struct ud_context ud_context;

/** Sets of drawing kernels. All give the same pixels. */
enum {
    UD_KERNELS_BEST = 0,   /**< The fastest that this processor runs. */
    UD_KERNELS_C = 1,      /**< Plain C, the reference. */
    UD_KERNELS_AVX2 = 2,   /**< x86 with AVX2, BMI2 and PCLMULQDQ. */
    UD_KERNELS_AVX512 = 3, /**< x86 with AVX-512 BW, VL and VBMI. */
    UD_KERNELS_NEON = 4    /**< 64-bit Arm. */
};

/** Takes one name from a folder's listing. Stop, and return its status, if it is not ::UD_OK. */
typedef ud_status (*ud_name_callback)(void *listing, const char *name, uint32_t is_folder);

/**
 * How to make a context.
 *
 * Set `allocate` and `deallocate` together or not at all; likewise `open`, `read` and `close`;
 * likewise `create`, `write` and `finish`. Once any file callback is set, the library leaves the
 * real file system alone, and what has no callback fails with ::UD_ERROR_UNSUPPORTED.
 * File callbacks return ::UD_OK, ::UD_ERROR_NOT_FOUND or ::UD_ERROR_IO. Paths are joined with `/`.
 */
typedef struct ud_context_options {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t kernels;     /**< A `UD_KERNELS_` value; see ud_kernels_resolve(). */

    uint64_t max_file_size;     /**< Bytes in one file. Default 1 GiB. */
    uint64_t max_inflated_size; /**< Bytes by which a file may grow when read. Default 64 MiB. */
    uint32_t max_frame_area;    /**< Pixels in one frame or imported picture. Default 4096². */
    uint32_t max_objects;       /**< Objects on one map. Default 4,000,000. */
    uint32_t max_nesting;       /**< Depth of containers, and of archives. Default 64. */
    uint32_t max_entries;       /**< Slots in an archive, frames in a shape. Default 65,536. */

    void *user; /**< Passed to every callback. */
    /** Called last of all; also if making the context fails, unless `struct_size` is bad. */
    ud_release_callback release;

    /** Returns memory aligned as `malloc` does, or NULL. `size` is never 0. */
    void *(*allocate)(void *user, size_t size);
    /** Takes back memory from `allocate`. Never given NULL. */
    void (*deallocate)(void *user, void *memory);
    /** Hears of a fault that did not stop the work, such as a missing shape on a map. */
    void (*warn)(void *user, const char *message);

    /** Opens a file for reading and tells its size. A folder is ::UD_ERROR_NOT_FOUND. */
    ud_status (*open)(void *user, const char *path, void **file, uint64_t *size);
    /** Reads exactly `size` bytes at `offset`. */
    ud_status (*read)(void *user, void *file, uint64_t offset, void *buffer, size_t size);
    /** Closes what `open` gave. */
    void (*close)(void *user, void *file);
    /** Calls `found` for each name in a folder. A file is ::UD_ERROR_NOT_FOUND. */
    ud_status (*list)(void *user, const char *path, ud_name_callback found, void *listing);

    /** Begins a file that is to replace `path` when finished. `flags` are `UD_OUTPUT_` values. */
    ud_status (*create)(void *user, const char *path, uint32_t flags, void **file);
    /** Appends exactly `size` bytes. */
    ud_status (*write)(void *user, void *file, const void *data, size_t size);
    /** Closes what `create` gave, and puts it in place if `keep` is not 0. */
    ud_status (*finish)(void *user, void *file, uint32_t keep);
} ud_context_options;

/** Makes a context. `options` may be NULL. */
UD_API ud_status ud_context_create(const ud_context_options *options, ud_context **context);

/** Frees a context. */
UD_API void ud_context_free(ud_context *context);

/**
 * The kernel set that a context gets when it asks for `kernels`: that set if this build and
 * processor run it, and otherwise the fastest that they do.
 */
UD_API uint32_t ud_kernels_resolve(uint32_t kernels);

/** "best", "c", "avx2", "avx512" or "neon"; NULL past the last set. The string is static. */
UD_API const char *ud_kernels_name(uint32_t kernels);

UD_END_DECLS

#endif
