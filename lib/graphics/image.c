#include "core/sized.h"
#include "graphics/nearest.h"
#include "graphics/recognise.h"

#include <ultimadata/image.h>

enum {
    KNOWN_FLAGS = UD_IMAGE_AVOID_U7_EFFECTS | UD_IMAGE_AVOID_U8_EFFECTS,
    PAINTED = 255
};

struct ud_image {
    ud_handle handle;
    char *name;
    ud_png_picture picture;
};

static void destroy_image(void *handle)
{
    ud_image *image = handle;
    ud_deallocate(image->handle.context, image->name);
    ud_deallocate(image->handle.context, image->picture.pixels);
}

static ud_status fill_image(ud_image *image, const ud_file *file)
{
    const ud_context *context = image->handle.context;
    image->name = ud_duplicate(context, file->name, strlen(file->name) + 1);
    if (!image->name) {
        return UD_ERROR_MEMORY;
    }
    ud_file *loaded = NULL;
    UD_TRY(ud_file_load(file, &loaded));
    const ud_status status = ud_png_read(context, loaded->data, loaded->size, &image->picture);
    ud_release(loaded);
    return status;
}

ud_status ud_image_open(const ud_file *file, ud_image **image)
{
    UD_REQUIRE_RESULT(image);
    UD_REQUIRE(file);
    ud_image *made = ud_handle_create(file->handle.context, sizeof *made, destroy_image);
    const ud_status status = made ? fill_image(made, file) : UD_ERROR_MEMORY;
    *image = ud_keep_if_ok(status, made);
    return ud_error_within(status, file->name);
}

void ud_image_free(ud_image *image)
{
    ud_release(image);
}

ud_status ud_image_get_info(const ud_image *image, ud_image_info *info)
{
    UD_REQUIRE(image);
    const ud_png_picture *picture = &image->picture;
    const ud_image_info own = {
        .has_hot_spot = picture->has_hot_spot,
        .colours = picture->palette.count ? picture->palette.colours : NULL,
        .width = picture->width,
        .height = picture->height,
        .hot_x = picture->hot_x,
        .hot_y = picture->hot_y,
    };
    return UD_GIVE(info, &own);
}

/* A picture that is all in the game's palette needs no search, and no memory. */
static ud_status match_foreign_entries(const ud_image *image, const ud_palette *palette,
                                       uint32_t flags, uint16_t *meanings)
{
    const ud_png_palette *own = &image->picture.palette;
    ud_nearest *nearest = NULL;
    for (size_t entry = 0; entry < own->count; entry++) {
        if (meanings[entry] != UD_ENTRY_FOREIGN || !own->is_used[entry]) {
            continue;
        }
        if (!nearest) {
            nearest = ud_nearest_create(image->handle.context, palette, flags, own->count);
        }
        if (!nearest) {
            return UD_ERROR_MEMORY;
        }
        meanings[entry] = ud_nearest_find(nearest, own->colours + 3 * entry);
    }
    ud_deallocate(image->handle.context, nearest);
    return UD_OK;
}

static ud_status decode_indexed(const ud_image *image, const ud_palette *palette, uint32_t flags,
                                uint8_t *indices, uint8_t *coverage)
{
    uint16_t meanings[UD_PNG_MOST_ENTRIES];
    ud_recognise_entries(&image->picture.palette, palette, meanings);
    UD_TRY(match_foreign_entries(image, palette, flags, meanings));
    const uint8_t *entries = image->picture.pixels;
    const size_t area = ud_png_area(&image->picture);
    for (size_t i = 0; indices && i < area; i++) {
        const uint16_t meaning = meanings[entries[i]];
        indices[i] = meaning == UD_ENTRY_CLEAR ? UD_UNPAINTED : (uint8_t)meaning;
    }
    for (size_t i = 0; coverage && i < area; i++) {
        coverage[i] = meanings[entries[i]] == UD_ENTRY_CLEAR ? 0 : PAINTED;
    }
    return UD_OK;
}

static ud_status match_pixels(const ud_image *image, const ud_palette *palette, uint32_t flags,
                              uint8_t *indices)
{
    const size_t area = ud_png_area(&image->picture);
    ud_nearest *nearest = ud_nearest_create(image->handle.context, palette, flags, area);
    if (!nearest) {
        return UD_ERROR_MEMORY;
    }
    const uint8_t *pixel = image->picture.pixels;
    for (size_t i = 0; i < area; i++, pixel += 4) {
        if (i > 0 && memcmp(pixel, pixel - 4, 4) == 0) {
            indices[i] = indices[i - 1];
        } else {
            indices[i] = ud_is_clear(pixel[3]) ? UD_UNPAINTED : ud_nearest_find(nearest, pixel);
        }
    }
    ud_deallocate(image->handle.context, nearest);
    return UD_OK;
}

static ud_status decode_colours(const ud_image *image, const ud_palette *palette, uint32_t flags,
                                uint8_t *indices, uint8_t *coverage)
{
    if (!palette) {
        return UD_FAIL(UD_ERROR_FORMAT, "the picture is not indexed, so it needs a palette");
    }
    if (indices) {
        UD_TRY(match_pixels(image, palette, flags, indices));
    }
    const size_t area = ud_png_area(&image->picture);
    for (size_t i = 0; coverage && i < area; i++) {
        coverage[i] = ud_is_clear(image->picture.pixels[4 * i + 3]) ? 0 : PAINTED;
    }
    return UD_OK;
}

ud_status ud_image_decode(const ud_image *image, const ud_palette *palette, uint32_t flags,
                          uint8_t *indices, uint8_t *coverage, size_t size)
{
    UD_REQUIRE(image && flags <= KNOWN_FLAGS);
    const size_t area = ud_png_area(&image->picture);
    UD_REQUIRE(size >= area);
    const ud_status status = image->picture.palette.count
                                 ? decode_indexed(image, palette, flags, indices, coverage)
                                 : decode_colours(image, palette, flags, indices, coverage);
    return ud_error_within(status, image->name);
}
