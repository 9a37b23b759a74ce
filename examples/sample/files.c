#include "files.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#ifdef _WIN32
#include <direct.h>
#else
#include <sys/stat.h>
#endif

static path join(const path *folder, const char *name)
{
    path joined;
    const int length = snprintf(joined.text, sizeof joined.text, "%s%s%s",
                                folder ? folder->text : "", folder ? "/" : "", name);
    if (length < 0 || length >= COUNT(joined.text)) {
        fail(name, "its path is too long");
    }
    return joined;
}

path make_folder(const path *parent, const char *name)
{
    const path folder = join(parent, name);
#ifdef _WIN32
    const int result = _mkdir(folder.text);
#else
    const int result = mkdir(folder.text, 0777);
#endif
    if (result != 0 && errno != EEXIST) {
        fail(folder.text, strerror(errno));
    }
    return folder;
}

ud_output *begin_bytes(void)
{
    ud_output *bytes = NULL;
    must(ud_output_create_memory(NULL, NULL, &bytes));
    return bytes;
}

ud_archive_builder *begin_archive(uint32_t format, int slots)
{
    ud_archive_builder *archive = NULL;
    must(ud_archive_builder_create(NULL, format, &archive));
    must(ud_archive_builder_set_slot_count(archive, (uint32_t)slots));
    return archive;
}

ud_shape_builder *begin_shape(uint32_t format)
{
    ud_shape_builder *shape = NULL;
    must(ud_shape_builder_create(NULL, format, &shape));
    return shape;
}

ud_output *shape_bytes(ud_shape_builder *shape)
{
    ud_output *bytes = begin_bytes();
    must(ud_shape_builder_write(shape, bytes));
    ud_shape_builder_free(shape);
    return bytes;
}

ud_output *palette_bytes(ud_palette *palette, uint32_t format)
{
    ud_output *bytes = begin_bytes();
    must(ud_palette_write(palette, format, bytes));
    ud_palette_free(palette);
    return bytes;
}

void store(ud_archive_builder *archive, int slot, const void *data, size_t size)
{
    must(ud_archive_builder_set_entry(archive, (uint32_t)slot, NULL, data, size));
}

void store_bytes(ud_archive_builder *archive, int slot, ud_output *bytes)
{
    const uint8_t *data = NULL;
    size_t size = 0;
    must(ud_output_get_bytes(bytes, &data, &size));
    store(archive, slot, data, size);
    ud_output_free(bytes);
}

/* Names are in capitals, as DOS has them. */
static void save(const path *folder, const char *name, const void *data, size_t size)
{
    path file = join(folder, name);
    for (char *letter = strrchr(file.text, '/'); *letter; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    ud_output *output = NULL;
    must(ud_output_create(NULL, file.text, UD_OUTPUT_NO_SYNC, &output));
    must(ud_output_write(output, data, size));
    must(ud_output_commit(output));
    ud_output_free(output);
}

void save_bytes(const path *folder, const char *name, ud_output *bytes)
{
    const uint8_t *data = NULL;
    size_t size = 0;
    must(ud_output_get_bytes(bytes, &data, &size));
    save(folder, name, data, size);
    ud_output_free(bytes);
}

void save_archive(const path *folder, const char *name, ud_archive_builder *archive)
{
    ud_output *bytes = begin_bytes();
    must(ud_archive_builder_write(archive, bytes));
    ud_archive_builder_free(archive);
    save_bytes(folder, name, bytes);
}

static void save_entry(const path *folder, const ud_archive *files, uint32_t index)
{
    ud_entry entry = {.struct_size = sizeof entry};
    ud_file *file = NULL;
    must(ud_archive_get_entry(files, index, &entry));
    must(ud_archive_open_entry(files, index, &file));
    void *data = allocate((int)entry.size, 1);
    must(ud_file_read(file, 0, data, entry.size));
    save(folder, entry.name, data, entry.size);
    free(data);
    ud_file_free(file);
}

void save_game(ud_game_builder *game, const path *statics, const path *saves, const char *name)
{
    ud_archive *files = NULL;
    ud_archive_info info = {.struct_size = sizeof info};
    must(ud_game_builder_open_files(game, &files));
    must(ud_archive_get_info(files, &info));
    for (uint32_t index = 0; index < info.slot_count; index++) {
        save_entry(statics, files, index);
    }
    ud_archive_free(files);

    ud_output *bytes = begin_bytes();
    must(ud_game_builder_write_save(game, bytes));
    ud_game_builder_free(game);
    save_bytes(saves, name, bytes);
}

void write_number(ud_output *output, int value, int size)
{
    for (int i = 0; i < size; i++) {
        const uint8_t byte = (uint8_t)((uint32_t)value >> 8 * i);
        must(ud_output_write(output, &byte, 1));
    }
}
