/* Opens what a verb was given. Each complains of a failure, and then returns NULL. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "options.h"

/* Names of formats, for --format, manifests and help. */
#define ARCHIVE_FORMATS "flex, flex-v2, named-flex, iff, table, zip, flx, u8-save"
#define SHAPE_FORMATS "u7, u7-tiles, u8, u8-gump, u8-font, u8-cmp"

/* The place of a name in one of those lists, from 1, which is its UD_ value. 0 if absent. */
uint32_t format_number(const char *formats, const char *name);
/* On the heap. */
char *format_name(const char *formats, uint32_t number);
/* That of --format, or 0. */
uint32_t format_option(const request *asked, const char *formats);

ud_file *open_file(const request *asked, const char *path);
ud_archive *open_archive(const request *asked);
ud_shape_set *open_shapes(const request *asked);

/* That of --palette-slot. */
uint32_t palette_slot(const request *asked);
/* The palette of --palette; or else the game's, found near `path`; or else grey, with a note. */
ud_palette *open_palette_for(const request *asked, const char *path, uint32_t shape_format);

/* Heap memory, which is kept and grown from one use to the next. Begin with zeros. */
typedef struct bytes {
    uint8_t *data;
    size_t size;
} bytes;

void set_size(bytes *buffer, size_t size);
ud_status read_all(const ud_file *file, bytes *content);
ud_status read_entry(const ud_archive *archive, uint32_t index, bytes *content);

#endif
