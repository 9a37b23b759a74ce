/* Bytes with a name: on disk, in memory, or a part of another file. */
#ifndef UD_CORE_FILE_H
#define UD_CORE_FILE_H

#include "core/bytes.h"
#include "core/handle.h"

#include <ultimadata/file.h>

struct ud_file {
    ud_handle handle;
    char *name;
    size_t size;
    const uint8_t *data; /* NULL unless the bytes are in memory. */
    uint32_t depth;      /* How many archives it lies within. */

    const ud_file *parent; /* For a part: the file that holds its bytes, and where. */
    size_t offset;

    bool is_open; /* For a file on disk. */
    void *system_file;

    bool owns_data;
    ud_release_callback release;
    void *user;
};

/* A part of a file, called "parent: label". With no label it has its parent's name and depth. */
ud_status ud_file_part(const ud_file *parent, size_t offset, size_t size, const char *label,
                       ud_file **file);

/* As ud_file_part(), for bytes unpacked from `parent`. Takes over `data`, also on failure. */
ud_status ud_file_adopt(const ud_file *parent, uint8_t *data, size_t size, const char *label,
                        ud_file **file);

/* A part of a file with `data` set: shared if the file is in memory, and read otherwise. */
ud_status ud_file_load_part(const ud_file *file, size_t offset, size_t size, ud_file **loaded);
ud_status ud_file_load(const ud_file *file, ud_file **loaded);

/* Reads the first `size` bytes, with zeros for those that the file lacks. */
ud_status ud_file_peek(const ud_file *file, uint8_t *buffer, size_t size);

static inline ud_reader ud_file_reader(const ud_file *loaded, uint64_t offset)
{
    return ud_reader_at(loaded->data, loaded->size, offset);
}

#endif
