/*
 * Draws one frame into a buffer of our own, and prints that as text.
 *
 *     cc draw_frame.c $(pkg-config --cflags --libs ultimadata) -o draw_frame
 */
#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 78,
    HEIGHT = 48
};

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("usage: draw_frame FILE SHAPE FRAME\n", stderr);
        return 2;
    }
    uint8_t pixels[HEIGHT][WIDTH];
    memset(pixels, 255, sizeof pixels);
    const ud_surface surface = {
        .struct_size = sizeof surface, .pixels = pixels, .width = WIDTH, .height = HEIGHT};

    ud_file *file = NULL;
    ud_shape_set *shapes = NULL;
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    ud_frame_info info = {.struct_size = sizeof info};
    /* Drawing at the hot spot's own offset puts the frame in the top-left corner. */
    const int failed = ud_file_open(NULL, argv[1], &file) ||
                       ud_shape_set_open(file, UD_SHAPE_DETECT, &shapes) ||
                       ud_shape_open(shapes, (uint32_t)strtoul(argv[2], NULL, 10), &shape) ||
                       ud_frame_open(shape, (uint32_t)strtoul(argv[3], NULL, 10), &frame) ||
                       ud_frame_get_info(frame, &info) ||
                       ud_frame_draw(frame, &surface, info.hot_x, info.hot_y, NULL);
    if (failed) {
        fprintf(stderr, "%s\n", ud_error_message());
    }
    for (int y = 0; y < info.height && y < HEIGHT; y++) {
        for (int x = 0; x < info.width && x < WIDTH; x++) {
            putchar(pixels[y][x] == 255 ? ' ' : "@%#*+=-:"[pixels[y][x] / 2 % 8]);
        }
        putchar('\n');
    }
    ud_file_free(file);
    ud_shape_set_free(shapes);
    ud_shape_free(shape);
    ud_frame_free(frame);
    return failed;
}
