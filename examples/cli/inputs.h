/* Opens what a verb was given. Each complains of a failure, and then returns NULL. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "formats.h"
#include "options.h"

/* That of --format, or 0. */
uint32_t format_option(const request *asked, const char *formats);

ud_file *open_file(const request *asked, const char *path);
ud_archive *open_archive(const request *asked);
ud_shape_set *open_shapes(const request *asked);

/* That of --palette-slot. */
uint32_t palette_slot(const request *asked);
/* The game's palette, found near `path`. NULL, with no complaint, if there is none. */
ud_palette *find_palette_near(const request *asked, const char *path, uint32_t shape_format);
/* The palette of --palette; or else the game's, found near `path`; or else grey, with a note. */
ud_palette *open_palette_for(const request *asked, const char *path, uint32_t shape_format);

/* Heap memory, which is kept and grown from one use to the next. Begin with zeros. */
typedef struct bytes {
    uint8_t *data;
    size_t size;
} bytes;

void set_size(bytes *buffer, size_t size);
ud_status read_all(const ud_file *file, bytes *content);
/* Complains of a failure. */
bool read_path(const request *asked, const char *path, bytes *content);
ud_status read_entry(const ud_archive *archive, uint32_t index, bytes *content);

#endif
