/*
 * Reads PNG files, for the Python tests beside it. The results go to standard output.
 *
 *     image-driver pixels PNG...
 *     image-driver match PALETTE FLAGS PNG...
 *
 * Each result begins with a line: width, height, hot_x and hot_y. For pixels, RGBA bytes follow.
 * For match, the indices and the coverage do. A PALETTE of - means none.
 */
#include "codec/png_reader.h"
#include "core/file.h"

#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static void print_head(long width, long height, long hot_x, long hot_y)
{
    printf("%ld %ld %ld %ld\n", width, height, hot_x, hot_y);
}

static void print_picture(const ud_png_picture *picture)
{
    print_head(picture->width, picture->height, picture->hot_x, picture->hot_y);
    if (!picture->palette.count) {
        fwrite(picture->pixels, 4, ud_png_area(picture), stdout);
        return;
    }
    for (size_t i = 0; i < ud_png_area(picture); i++) {
        const size_t entry = picture->pixels[i];
        fwrite(picture->palette.colours + 3 * entry, 1, 3, stdout);
        putchar(picture->palette.alphas[entry]);
    }
}

static ud_status print_pixels(const ud_file *file)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_file_load(file, &loaded));
    ud_png_picture picture = {0};
    const ud_status status = ud_png_read(file->handle.context, loaded->data, file->size, &picture);
    if (status == UD_OK) {
        print_picture(&picture);
    }
    ud_deallocate(file->handle.context, picture.pixels);
    ud_file_free(loaded);
    return status;
}

static ud_status print_indices(const ud_image *image, const ud_palette *palette, uint32_t flags)
{
    ud_image_info info = {.struct_size = sizeof info};
    UD_TRY(ud_image_get_info(image, &info));
    const size_t area = (size_t)info.width * (size_t)info.height;
    uint8_t *both = malloc(2 * area);
    UD_REQUIRE(both);
    const ud_status status = ud_image_decode(image, palette, flags, both, both + area, area);
    if (status == UD_OK) {
        print_head(info.width, info.height, info.hot_x, info.hot_y);
        fwrite(both, 2, area, stdout);
    }
    free(both);
    return status;
}

static ud_status print_match(const ud_file *file, const ud_palette *palette, const char *flags)
{
    ud_image *image = NULL;
    UD_TRY(ud_image_open(file, &image));
    const ud_status status = print_indices(image, palette, (uint32_t)strtoul(flags, NULL, 10));
    ud_image_free(image);
    return status;
}

static ud_status open_palette(const char *path, ud_palette **palette)
{
    ud_file *file = NULL;
    UD_TRY(ud_file_open(NULL, path, &file));
    const ud_status status = ud_palette_open(file, 0, palette);
    ud_file_free(file);
    return status;
}

int main(int argc, char **argv)
{
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    const bool matches = argc > 3 && strcmp(argv[1], "match") == 0;
    ud_palette *palette = NULL;
    ud_status status =
        matches && strcmp(argv[2], "-") != 0 ? open_palette(argv[2], &palette) : UD_OK;
    for (int i = matches ? 4 : 2; i < argc && status == UD_OK; i++) {
        ud_file *file = NULL;
        status = ud_file_open(NULL, argv[i], &file);
        if (status == UD_OK) {
            status = matches ? print_match(file, palette, argv[3]) : print_pixels(file);
        }
        ud_file_free(file);
    }
    if (status != UD_OK) {
        fprintf(stderr, "image-driver: %s\n", ud_error_message());
    }
    ud_palette_free(palette);
    return status == UD_OK ? 0 : 1;
}
