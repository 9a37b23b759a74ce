#include "assemble.h"
#include "outputs.h"
#include "paths.h"
#include "verbs.h"

#include <stdlib.h>

#define PALETTE_FORMATS "raw, interleaved, u8, gpl"

enum {
    U8_PALETTE_SIZE = 4 + UD_PALETTE_BYTES,
    INTERLEAVED_SIZE = 2 * UD_PALETTE_BYTES
};

static uint32_t choose_format(const request *asked)
{
    const uint32_t format = format_option(asked, PALETTE_FORMATS);
    const char *path = output_path(asked);
    if (format || has_option(asked, OPTION_INTO)) {
        return format;
    }
    if (has_ending(path, ".gpl") || has_ending(path, "u8pal.pal")) {
        return has_ending(path, ".gpl") ? UD_PALETTE_GIMP : UD_PALETTE_U8;
    }
    if (!has_ending(path, ".pal") && !has_ending(path, ".bin") && !has_ending(path, ".raw")) {
        refuse_usage("%s: its ending is not .gpl, .pal, .bin or .raw, so give --format, one "
                     "of " PALETTE_FORMATS "; or --into, to change a slot of palettes.flx",
                     path);
    }
    return UD_PALETTE_RAW;
}

static bool encode(const request *asked, const ud_palette *palette, uint32_t format, bytes *stored)
{
    ud_output *output = begin_memory(asked, output_path(asked));
    return ok(finish_memory(output, ud_palette_write(palette, format, output), stored));
}

/* NULL if the file is a lone palette, or anything else that is no archive. */
static ud_archive *open_slots(const ud_file *file)
{
    ud_archive *archive = NULL;
    ud_archive_info info = SIZED(ud_archive_info);
    const size_t size = ud_file_size(file);
    /* Some lone palettes pass the loose test for a FLX. */
    const bool has_lone_size =
        size == UD_PALETTE_BYTES || size == U8_PALETTE_SIZE || size == INTERLEAVED_SIZE;
    if (ud_archive_open(file, UD_ARCHIVE_DETECT, &archive) == UD_OK &&
        ok(ud_archive_get_info(archive, &info)) && !is_flex(info.format) && has_lone_size) {
        ud_archive_free(archive);
        return NULL;
    }
    return archive;
}

/* As ud_palette_open(), but what is known to be something else, such as a save, is named. */
static ud_status open_slot(const ud_file *file, uint32_t slot, ud_palette **palette)
{
    const ud_status status = ud_palette_open(file, slot, palette);
    if (status != UD_ERROR_FORMAT) {
        return status;
    }
    ud_archive *archive = NULL;
    const ud_status as_archive = ud_archive_open(file, UD_ARCHIVE_DETECT, &archive);
    ud_archive_free(archive);
    /* Failing again brings the first message back. */
    return as_archive == UD_ERROR_UNSUPPORTED ? as_archive : ud_palette_open(file, slot, palette);
}

static ud_palette *open_input(const request *asked)
{
    ud_file *file = open_file(asked, asked->path);
    ud_archive *slots = file ? open_slots(file) : NULL;
    ud_palette *palette = NULL;
    if (file) {
        const bool is_slot_for_input = slots || !has_option(asked, OPTION_INTO);
        ok(open_slot(file, is_slot_for_input ? palette_slot(asked) : 0, &palette));
    }
    ud_archive_free(slots);
    ud_file_free(file);
    return palette;
}

/*
 * Changes only the channels that differ, so that a header, the palette that a fade starts from and
 * the junk in the last colour of retail files all stay. False if `stored` is not a game's palette.
 */
static bool overlay(const uint8_t *colours, const uint8_t *old, bytes *stored)
{
    const size_t start = stored->size == U8_PALETTE_SIZE ? U8_PALETTE_SIZE - UD_PALETTE_BYTES : 0;
    const size_t stride = stored->size >= INTERLEAVED_SIZE ? 2 : 1;
    if (stored->size < UD_PALETTE_BYTES) {
        return false;
    }
    bool has_six_bits = true;
    bool has_eight_bits = true;
    for (size_t i = 0; i < UD_PALETTE_BYTES - 3; i++) {
        has_six_bits &= stored->data[start + i * stride] == old[i] >> 2;
        has_eight_bits &= stored->data[start + i * stride] == old[i];
    }
    for (size_t i = 0; i < UD_PALETTE_BYTES && (has_six_bits || has_eight_bits); i++) {
        if (colours[i] != old[i]) {
            stored->data[start + i * stride] = has_six_bits ? colours[i] >> 2 : colours[i];
        }
    }
    return has_six_bits || has_eight_bits;
}

/* What is to stand in a slot of `file`, in the form of what is there unless `format` says. */
static bool replace(const request *asked, const ud_palette *palette, uint32_t format,
                    const ud_file *file, const ud_archive *slots, bytes *stored)
{
    const uint32_t slot = palette_slot(asked);
    ud_palette *old = NULL;
    const ud_status status = open_slot(file, slot, &old);
    bool is_done = false;
    if (slots && status == UD_ERROR_NOT_FOUND) {
        is_done = encode(asked, palette, format ? format : UD_PALETTE_RAW, stored);
    } else if (ok(status) && ok(slots ? read_entry(slots, slot, stored) : read_all(file, stored))) {
        is_done =
            (!format && overlay(ud_palette_colours(palette), ud_palette_colours(old), stored)) ||
            encode(asked, palette, format ? format : UD_PALETTE_GIMP, stored);
    }
    ud_palette_free(old);
    return is_done;
}

static bool insert(const request *asked, const ud_palette *palette, uint32_t format, bytes *result)
{
    ud_file *file = open_file(asked, asked->values[OPTION_INTO]);
    ud_archive *slots = file ? open_slots(file) : NULL;
    record changed = {palette_slot(asked), NULL, asked->path, {NULL, 0}};
    const record_list list = {&changed, 1};
    const bool is_done =
        file && replace(asked, palette, format, file, slots, slots ? &changed.content : result) &&
        (!slots || insert_records(asked, slots, &list, result));
    free(changed.content.data);
    ud_archive_free(slots);
    ud_file_free(file);
    return is_done;
}

static void convert_palette(const request *asked)
{
    const uint32_t format = choose_format(asked);
    ud_palette *palette = open_input(asked);
    bytes result = {NULL, 0};
    if (palette &&
        (has_option(asked, OPTION_INTO) ? insert(asked, palette, format, &result)
                                        : encode(asked, palette, format, &result)) &&
        make_folder_for(output_path(asked))) {
        write_file(asked, output_path(asked), 0, result.data, result.size);
    }
    free(result.data);
    ud_palette_free(palette);
}

const verb palette_verb = {
    "palette",
    "FILE -o OUT",
    "Convert a palette to or from GIMP's .gpl",
    "The format goes by OUT: .gpl; u8pal.pal; or 768 raw bytes for .pal, .bin and .raw.\n"
    "--into changes the colours of a palette, or of a slot of palettes.flx, and keeps\n"
    "its other bytes.\n"
    "Formats: " PALETTE_FORMATS ".",
    WITH(OUTPUT) | WITH(INTO) | WITH(FORMAT) | WITH(PALETTE_SLOT),
    convert_palette,
};
