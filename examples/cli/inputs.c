#include "inputs.h"

#include "paths.h"
#include "platform.h"

#include <stdlib.h>
#include <string.h>

uint32_t format_option(const request *asked, const char *formats)
{
    const char *name = asked->values[OPTION_FORMAT];
    const uint32_t number = name ? format_number(formats, name) : 0;
    if (name && !number) {
        refuse_usage("--format takes one of %s, not \"%s\"", formats, name);
    }
    return number;
}

ud_file *open_file(const request *asked, const char *path)
{
    ud_file *file = NULL;
    ok(ud_file_open(asked->context, path, &file));
    return file;
}

ud_archive *open_archive(const request *asked)
{
    const uint32_t format = format_option(asked, ARCHIVE_FORMATS);
    ud_archive *archive = NULL;
    if (is_folder(asked->path)) {
        ud_save *save = NULL;
        if (ok(ud_save_open(asked->context, NULL, asked->path, &save))) {
            ok(ud_save_open_members(save, &archive));
        }
        ud_save_free(save);
        return archive;
    }
    ud_file *file = open_file(asked, asked->path);
    if (file) {
        ok(ud_archive_open(file, format, &archive));
    }
    ud_file_free(file);
    return archive;
}

ud_shape_set *open_shapes(const request *asked)
{
    const uint32_t format = format_option(asked, SHAPE_FORMATS);
    ud_file *file = open_file(asked, asked->path);
    ud_shape_set *set = NULL;
    if (file) {
        ok(ud_shape_set_open(file, format, &set));
    }
    ud_file_free(file);
    return set;
}

static ud_status open_palette(const request *asked, const char *path, uint32_t slot,
                              ud_palette **palette)
{
    ud_file *file = NULL;
    ud_status status = ud_file_open(asked->context, path, &file);
    status = status == UD_OK ? ud_palette_open(file, slot, palette) : status;
    ud_file_free(file);
    return status;
}

/* Beside the file; then in the static folder of its game, as seen from a patch or a mod. */
static ud_palette *find_palette(const request *asked, const char *path, const char *name,
                                uint32_t slot)
{
    static const char *const games[] = {NULL, ".", "..", "../../.."};
    ud_palette *palette = NULL;
    char *beside = folder_of(path);
    for (size_t i = 0; i < COUNT(games) && !palette; i++) {
        char *game = format_text("%s/%s", beside, games[i] ? games[i] : ".");
        char *folder = games[i] ? find_in(game, "static") : format_text("%s", beside);
        char *found = folder ? find_in(folder, name) : NULL;
        if (found && open_palette(asked, found, slot, &palette) != UD_OK) {
            note("%s", ud_error_message());
        }
        free(found);
        free(folder);
        free(game);
    }
    free(beside);
    return palette;
}

uint32_t palette_slot(const request *asked)
{
    return (uint32_t)number_option(asked, OPTION_PALETTE_SLOT, 0, UINT16_MAX, 0);
}

static const char *palette_file_name(uint32_t shape_format)
{
    return is_u8_shape(shape_format) ? "u8pal.pal" : "palettes.flx";
}

ud_palette *find_palette_near(const request *asked, const char *path, uint32_t shape_format)
{
    const uint32_t slot = palette_slot(asked);
    ud_palette *palette = NULL;
    if (has_ending(path, "mainshp.flx") || has_ending(path, "endshape.flx")) {
        palette = find_palette(asked, path, "intropal.dat", slot);
    }
    return palette ? palette : find_palette(asked, path, palette_file_name(shape_format), slot);
}

ud_palette *open_palette_for(const request *asked, const char *path, uint32_t shape_format)
{
    ud_palette *palette = NULL;
    if (has_option(asked, OPTION_PALETTE)) {
        ok(open_palette(asked, asked->values[OPTION_PALETTE], palette_slot(asked), &palette));
        return palette;
    }
    palette = find_palette_near(asked, path, shape_format);
    if (!palette) {
        note("%s: found no %s near it, so the pictures are grey; --palette FILE names one", path,
             palette_file_name(shape_format));
        uint8_t grey[UD_PALETTE_BYTES];
        for (size_t i = 0; i < sizeof grey; i++) {
            grey[i] = (uint8_t)(i / 3);
        }
        ok(ud_palette_create(asked->context, grey, &palette));
    }
    return palette;
}

void set_size(bytes *buffer, size_t size)
{
    buffer->data = resize(buffer->data, size, 1);
    buffer->size = size;
}

ud_status read_all(const ud_file *file, bytes *content)
{
    set_size(content, ud_file_size(file));
    return ud_file_read(file, 0, content->data, content->size);
}

bool read_path(const request *asked, const char *path, bytes *content)
{
    ud_file *file = open_file(asked, path);
    const bool is_read = file && ok(read_all(file, content));
    ud_file_free(file);
    return is_read;
}

ud_status read_entry(const ud_archive *archive, uint32_t index, bytes *content)
{
    ud_file *file = NULL;
    ud_status status = ud_archive_open_entry(archive, index, &file);
    status = status == UD_OK ? read_all(file, content) : status;
    ud_file_free(file);
    return status;
}
