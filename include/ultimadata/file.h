/**
 * @file
 * Where bytes come from and where they go.
 *
 * Every reader takes a ::ud_file and every writer a ::ud_output, so each works alike on a path, on
 * memory and on an entry of an archive.
 */
#ifndef ULTIMADATA_FILE_H
#define ULTIMADATA_FILE_H

#include "context.h"

UD_BEGIN_DECLS

/** Bytes to read, with a name for messages. */
typedef struct ud_file ud_file;

/** Bytes being written. One thread at a time. */
typedef struct ud_output ud_output;

/**
 * Opens a path. Its bytes are read when they are needed.
 * @return ::UD_ERROR_NOT_FOUND if it is missing or a folder.
 */
UD_API ud_status ud_file_open(const ud_context *context, const char *path, ud_file **file);

/**
 * Lends memory to the library as a file, without a copy.
 *
 * The bytes are checked only once, so they must not change until `release` is called with `user`:
 * when the last handle that needs them is freed, or at once if this call fails. `release` may be
 * NULL. `name` appears in messages and hints at formats that have no mark; it may be NULL.
 */
UD_API ud_status ud_file_open_memory(const ud_context *context, const char *name, const void *data,
                                     size_t size, ud_release_callback release, void *user,
                                     ud_file **file);

/** Frees a file. */
UD_API void ud_file_free(ud_file *file);

/** The name that messages use, such as `STATIC/INITGAME.DAT: npc.dat`. */
UD_API const char *ud_file_name(const ud_file *file);

/** The size in bytes. */
UD_API size_t ud_file_size(const ud_file *file);

/** Copies `size` bytes from `offset`. They must lie within the file. */
UD_API ud_status ud_file_read(const ud_file *file, size_t offset, void *buffer, size_t size);

/** Copies a file to a path, replacing what is there in one step. */
UD_API ud_status ud_file_save(const ud_file *file, const char *path);

/** Flags of ud_output_create(). */
enum {
    /** Do not wait for the disk. Much faster for many small files; a power cut may lose them. */
    UD_OUTPUT_NO_SYNC = 1
};

/** Begins a file. Whatever is at `path` stays whole until ud_output_commit() replaces it. */
UD_API ud_status ud_output_create(const ud_context *context, const char *path, uint32_t flags,
                                  ud_output **output);

/** Begins bytes in memory; see ud_output_get_bytes(). `name` is for messages and may be NULL. */
UD_API ud_status ud_output_create_memory(const ud_context *context, const char *name,
                                         ud_output **output);

/** Frees an output. A file that was not committed is discarded. */
UD_API void ud_output_free(ud_output *output);

/** Appends bytes. After one failure, the output takes no more and cannot be committed. */
UD_API ud_status ud_output_write(ud_output *output, const void *data, size_t size);

/** Puts the file in place, in one step. Nothing more can be written. */
UD_API ud_status ud_output_commit(ud_output *output);

/** Shows what a memory output holds. The pointer lasts until the next write. */
UD_API ud_status ud_output_get_bytes(const ud_output *output, const uint8_t **data, size_t *size);

/** Continues zlib's CRC-32 over more bytes. Begin with 0. */
UD_API uint32_t ud_crc32(uint32_t crc, const void *data, size_t size);

UD_END_DECLS

#endif
