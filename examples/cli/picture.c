#include "picture.h"

#include <stdlib.h>
#include <string.h>

enum {
    UNPAINTED = 255,
    PAINTED = 255
};

static void resize_picture(picture *pixels, int32_t width, int32_t height)
{
    pixels->width = width;
    pixels->height = height;
    set_size(&pixels->indices, (size_t)width * (size_t)height);
    set_size(&pixels->coverage, pixels->indices.size);
}

void free_picture(picture *pixels)
{
    free(pixels->indices.data);
    free(pixels->coverage.data);
}

bool decode_frame(const ud_frame *frame, picture *pixels)
{
    ud_frame_info info = SIZED(ud_frame_info);
    if (!ok(ud_frame_get_info(frame, &info))) {
        return false;
    }
    resize_picture(pixels, info.width, info.height);
    pixels->hot_x = info.hot_x;
    pixels->hot_y = info.hot_y;
    pixels->has_hot_spot = true;
    return ok(
        ud_frame_decode(frame, pixels->indices.data, pixels->coverage.data, pixels->indices.size));
}

bool is_same_picture(const picture *a, const picture *b)
{
    return a->width == b->width && a->height == b->height && a->hot_x == b->hot_x &&
           a->hot_y == b->hot_y && memcmp(a->indices.data, b->indices.data, a->indices.size) == 0 &&
           memcmp(a->coverage.data, b->coverage.data, a->coverage.size) == 0;
}

bool has_effects(const picture *pixels, uint32_t shape_format)
{
    const uint8_t first = is_u8_shape(shape_format) ? 8 : 224;
    const uint8_t last = is_u8_shape(shape_format) ? 14 : 254;
    for (size_t i = 0; i < pixels->indices.size; i++) {
        if (pixels->indices.data[i] >= first && pixels->indices.data[i] <= last) {
            return true;
        }
    }
    return false;
}

bool is_opaque(const picture *pixels)
{
    return !memchr(pixels->coverage.data, 0, pixels->coverage.size);
}

void find_solid_runs(const picture *pixels, manifest_item *item)
{
    size_t at = 0;
    for (int32_t y = 0; y < pixels->height; y++) {
        bool is_in_run = false;
        for (int32_t x = 0; x < pixels->width; x++, at++) {
            const bool is_solid =
                pixels->coverage.data[at] && pixels->indices.data[at] == UNPAINTED;
            if (is_solid && !is_in_run) {
                const pixel_run run = {x, y, 0};
                APPEND(item->solid, item->solid_count, run);
            }
            if (is_solid) {
                item->solid[item->solid_count - 1].length++;
            }
            is_in_run = is_solid;
        }
    }
}

/* In an edited picture, what has been painted over stays so. */
static void restore_solid_runs(const picture_reader *reader, const manifest_item *item,
                               bool is_edited, picture *pixels)
{
    /* True colour shows these pixels, so once it is edited it speaks for itself. */
    if (is_edited && reader->source->plan.is_rgba) {
        return;
    }
    if (pixels->width != item->width || pixels->height != item->height) {
        warn("%s: its size has changed, so its pixels of index 255 become transparent", item->path);
        return;
    }
    size_t restored = 0;
    for (const pixel_run *run = item->solid; run < item->solid + item->solid_count; run++) {
        const size_t start = (size_t)run->y * (size_t)pixels->width + (size_t)run->x;
        for (size_t at = start; at < start + (size_t)run->length; at++) {
            if (!is_edited || !pixels->coverage.data[at]) {
                pixels->indices.data[at] = UNPAINTED;
                pixels->coverage.data[at] = PAINTED;
                restored++;
            }
        }
    }
    if (is_edited && restored) {
        note("%s: pixels that look transparent stay painted in index 255 (%zu); to clear them, cut "
             "\"solid\" from line %u of " MANIFEST_NAME,
             item->path, restored, item->line);
    }
}

static void choose_hot_spot(const manifest_item *item, const ud_image_info *info, picture *pixels)
{
    const bool is_listed = item->has_hot_spot && !info->has_hot_spot;
    pixels->has_hot_spot = item->has_hot_spot || info->has_hot_spot;
    pixels->hot_x = is_listed ? item->hot_x : info->hot_x;
    pixels->hot_y = is_listed ? item->hot_y : info->hot_y;
    if (item->has_hot_spot && (pixels->hot_x != item->hot_x || pixels->hot_y != item->hot_y)) {
        warn("%s: its own hot spot, %d %d, wins over that of line %u of " MANIFEST_NAME, item->path,
             pixels->hot_x, pixels->hot_y, item->line);
    }
}

static bool is_grey_ramp(const uint8_t *colours)
{
    size_t i = 0;
    while (i < UD_PALETTE_BYTES && colours[i] == i / 3) {
        i++;
    }
    return i == UD_PALETTE_BYTES;
}

static ud_status decode_image(const picture_reader *reader, const manifest_item *item,
                              const ud_image *image, const ud_image_info *info,
                              uint32_t shape_format, picture *pixels)
{
    const manifest *plan = &reader->source->plan;
    const bool is_as_exported = info->colours && plan->colour_count &&
                                memcmp(info->colours, plan->colours, UD_PALETTE_BYTES) == 0;
    const bool is_chosen = has_option(reader->asked, OPTION_PALETTE);
    if (!is_as_exported && !is_chosen && !plan->is_rgba && is_grey_ramp(plan->colours)) {
        warn("%s: its palette is grey, and new colours are matched to that; --palette FILE names "
             "the game's",
             reader->source->plan_name);
    }
    const uint32_t avoided =
        is_u8_shape(shape_format) ? UD_IMAGE_AVOID_U8_EFFECTS : UD_IMAGE_AVOID_U7_EFFECTS;
    const bool may_use_effects = item->has_effects || has_option(reader->asked, OPTION_EFFECTS);
    /* A picture that is as it was exported keeps its indices, whatever --palette says. */
    const ud_palette *palette =
        is_as_exported || !reader->palette ? reader->exported : reader->palette;
    resize_picture(pixels, info->width, info->height);
    return ud_image_decode(image, palette, may_use_effects ? 0 : avoided, pixels->indices.data,
                           pixels->coverage.data, pixels->indices.size);
}

static bool read_png(picture_reader *reader, const manifest_item *item, const bytes *png,
                     uint32_t shape_format, picture *pixels)
{
    ud_file *file = NULL;
    ud_image *image = NULL;
    ud_image_info info = SIZED(ud_image_info);
    bool is_read = ok(ud_file_open_memory(reader->asked->context, item->path, png->data, png->size,
                                          NULL, NULL, &file)) &&
                   ok(ud_image_open(file, &image)) && ok(ud_image_get_info(image, &info)) &&
                   charge_repeat(reader->source, item, (size_t)info.width * (size_t)info.height,
                                 &reader->repeated);
    if (is_read && !info.colours && !reader->palette && !reader->exported) {
        complain("%s: has colours and no indices, so --palette FILE must name the game's palette",
                 item->path);
        is_read = false;
    }
    is_read = is_read && ok(decode_image(reader, item, image, &info, shape_format, pixels));
    if (is_read) {
        choose_hot_spot(item, &info, pixels);
    }
    ud_image_free(image);
    ud_file_free(file);
    return is_read;
}

bool read_picture(picture_reader *reader, const manifest_item *item, uint32_t shape_format,
                  picture *pixels)
{
    if (!item->path) {
        resize_picture(pixels, item->width, item->height);
        pixels->hot_x = item->hot_x;
        pixels->hot_y = item->hot_y;
        pixels->has_hot_spot = true;
        return true;
    }
    bytes png = {NULL, 0};
    const bool is_read = read_path(reader->asked, item->path, &png) &&
                         read_png(reader, item, &png, shape_format, pixels);
    if (is_read && item->solid_count) {
        restore_solid_runs(reader, item, ud_crc32(0, png.data, png.size) != item->crc, pixels);
    }
    free(png.data);
    return is_read;
}
