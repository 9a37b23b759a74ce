/*
 * Draws a 640 x 400 view of either game around a place, and saves it as a PNG.
 *
 *     cc render_view.c $(pkg-config --cflags --libs ultimadata) -o render_view
 */
#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 640,
    HEIGHT = 400
};

static uint8_t pixels[HEIGHT][WIDTH][4];

static int draw(const char *folder, int32_t world_x, int32_t world_y)
{
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = UD_PIXELS_RGBA,
                                .pixels = pixels,
                                .width = WIDTH,
                                .height = HEIGHT};
    ud_game *game = NULL;
    ud_map *map = NULL;
    ud_view *view = NULL;
    int32_t x = 0;
    int32_t y = 0;
    const int failed = ud_game_open(NULL, folder, NULL, &game) ||
                       ud_map_open(game, NULL, UD_NONE, &map) || ud_view_create(map, NULL, &view) ||
                       ud_game_world_to_screen(game, world_x, world_y, 0, &x, &y) ||
                       ud_view_draw(view, &surface, x - WIDTH / 2, y - HEIGHT / 2);
    ud_game_free(game);
    ud_map_free(map);
    ud_view_free(view);
    return failed;
}

static int save(const char *path)
{
    const ud_png_options options = {
        .struct_size = sizeof options, .format = UD_PIXELS_RGBA, .width = WIDTH, .height = HEIGHT};
    ud_output *output = NULL;
    ud_png_writer *png = NULL;
    const int failed = ud_output_create(NULL, path, 0, &output) ||
                       ud_png_writer_create(output, &options, &png) ||
                       ud_png_writer_add_rows(png, pixels, 0, HEIGHT) || ud_output_commit(output);
    ud_png_writer_free(png);
    ud_output_free(output);
    return failed;
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("usage: render_view GAME X Y OUT.png\n", stderr);
        return 2;
    }
    if (draw(argv[1], (int32_t)strtol(argv[2], NULL, 10), (int32_t)strtol(argv[3], NULL, 10)) ||
        save(argv[4])) {
        fprintf(stderr, "%s\n", ud_error_message());
        return 1;
    }
    printf("%08x\n", ud_crc32(0, pixels, sizeof pixels));
    return 0;
}
