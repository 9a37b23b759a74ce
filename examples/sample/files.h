/* Short ways to the builders for archives and shapes. Each frees what it is given to store. */
#ifndef SAMPLE_FILES_H
#define SAMPLE_FILES_H

#include "support.h"

typedef struct path {
    char text[4096];
} path;

/* Makes a folder, unless it is there, inside `parent` or with NULL where `name` says. */
path make_folder(const path *parent, const char *name);

ud_output *begin_bytes(void);
ud_archive_builder *begin_archive(uint32_t format, int slots);
ud_shape_builder *begin_shape(uint32_t format);

ud_output *shape_bytes(ud_shape_builder *shape);
ud_output *palette_bytes(ud_palette *palette, uint32_t format);

void store(ud_archive_builder *archive, int slot, const void *data, size_t size);
void store_bytes(ud_archive_builder *archive, int slot, ud_output *bytes);

void save_bytes(const path *folder, const char *name, ud_output *bytes);
void save_archive(const path *folder, const char *name, ud_archive_builder *archive);

/* Saves a builder's tables and maps into one folder, and its new game as a file of another. */
void save_game(ud_game_builder *game, const path *statics, const path *saves, const char *name);

/* Appends a number of `size` bytes, the lowest first. */
void write_number(ud_output *output, int value, int size);

#endif
