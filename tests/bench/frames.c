/* Draws every frame of a file with each kernel set, and prints painted Mpx/s. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 640,
    HEIGHT = 480
};

typedef struct picture {
    ud_frame *frame;
    ud_sprite *sprite;
    int32_t x;
    int32_t y;
} picture;

typedef struct workload {
    picture *pictures;
    size_t count;
    double painted;
    ud_surface surface;
    ud_draw_options options;
} workload;

static void add_picture(workload *load, ud_frame *frame)
{
    ud_frame_info info = {.struct_size = sizeof info};
    must(ud_frame_get_info(frame, &info));
    /* Spread about, so that every alignment occurs. */
    const int32_t place = (int32_t)(load->count++ % 4096);
    picture *added = &load->pictures[load->count - 1];
    *added = (picture){frame, NULL, WIDTH / 2 + place * 37 % 64, HEIGHT / 2 + 64 + place * 11 % 64};
    must(ud_sprite_create(frame, &added->sprite));
    load->painted += info.painted;
}

/* Ground tiles are not run-length coded, so they are left out. */
static workload load_frames(const ud_context *context, const char *path)
{
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    ud_frame_iter *frames = NULL;
    must(ud_file_open(context, path, &file));
    must(ud_shape_set_open(file, UD_SHAPE_DETECT, &set));
    must(ud_frame_iter_create(set, &frames));
    workload load = {.pictures = must_allocate(ud_file_size(file) / 4, sizeof(picture))};
    ud_frame_entry entry = {.struct_size = sizeof entry};
    ud_frame *frame = NULL;
    while (ud_frame_iter_next(frames, &entry, &frame) == UD_OK) {
        ud_shape *shape = NULL;
        ud_shape_info about = {.struct_size = sizeof about};
        must(ud_shape_open(set, entry.record, &shape));
        must(ud_shape_get_info(shape, &about));
        if (about.format == UD_SHAPE_U7_TILES || load.count == ud_file_size(file) / 4) {
            ud_frame_free(frame);
        } else {
            add_picture(&load, frame);
        }
        ud_shape_free(shape);
    }
    ud_frame_iter_free(frames);
    ud_shape_set_free(set);
    ud_file_free(file);
    return load;
}

static void draw_frames(void *state)
{
    const workload *load = state;
    for (const picture *at = load->pictures; at < load->pictures + load->count; at++) {
        ud_frame_draw(at->frame, &load->surface, at->x, at->y, &load->options);
    }
}

static void draw_sprites(void *state)
{
    const workload *load = state;
    for (const picture *at = load->pictures; at < load->pictures + load->count; at++) {
        ud_sprite_draw(at->sprite, &load->surface, at->x, at->y, &load->options);
    }
}

static void measure(const ud_context *context, const char *path)
{
    static const uint8_t colours[UD_PALETTE_BYTES];
    static uint32_t pixels[HEIGHT][WIDTH];
    ud_palette *palette = NULL;
    must(ud_palette_create(context, colours, &palette));
    workload load = load_frames(context, path);
    load.options = (ud_draw_options){.struct_size = sizeof load.options, .palette = palette};
    for (uint32_t format = UD_PIXELS_INDEXED; format <= UD_PIXELS_RGBA; format++) {
        load.surface =
            (ud_surface){sizeof load.surface, format, pixels, WIDTH, HEIGHT, 0, 0, 0, 0, 0, 0};
        printf(" %14.0f", load.painted / 1e6 / fastest_time(draw_frames, &load));
        printf(" %14.0f", load.painted / 1e6 / fastest_time(draw_sprites, &load));
    }
    for (size_t i = 0; i < load.count; i++) {
        ud_frame_free(load.pictures[i].frame);
        ud_sprite_free(load.pictures[i].sprite);
    }
    free(load.pictures);
    ud_palette_free(palette);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        printf("%s, painted Mpx/s\n%-8s %14s %14s %14s %14s\n", argv[i], "", "8-bit runs",
               "8-bit sprites", "32-bit runs", "32-bit sprites");
        for (uint32_t kernels = UD_KERNELS_C; ud_kernels_name(kernels); kernels++) {
            ud_context *context = context_with_kernels(kernels);
            if (context) {
                printf("%-8s", ud_kernels_name(kernels));
                measure(context, argv[i]);
                puts(kernels == ud_kernels_resolve(UD_KERNELS_BEST) ? "  (default)" : "");
            }
            ud_context_free(context);
        }
    }
    return 0;
}
