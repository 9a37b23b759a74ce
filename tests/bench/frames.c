/* Draws every run-length coded frame of a game's world with each kernel set. */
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
    uint16_t record;
    uint16_t number;
    int16_t x;
    int16_t y;
} picture;

typedef struct workload {
    const ud_context *context;
    const char *path;
    ud_game *game;
    picture *pictures;
    size_t count;
    size_t painted;
    ud_surface surface;
    ud_draw_options options;
    plain_art plain;
} workload;

static bool is_tile(const ud_shape_set *set, uint32_t record)
{
    ud_shape *shape = NULL;
    ud_shape_info about = {.struct_size = sizeof about};
    must(ud_shape_open(set, record, &shape));
    must(ud_shape_get_info(shape, &about));
    ud_shape_free(shape);
    return about.format == UD_SHAPE_U7_TILES;
}

/* Calls `use` with each frame of a freshly opened game, placed so that every alignment occurs. */
static void walk_frames(workload *load, void (*use)(workload *load, picture found))
{
    ud_game *game = NULL;
    ud_shape_set *set = NULL;
    ud_frame_iter *frames = NULL;
    must(ud_game_open(load->context, load->path, NULL, &game));
    must(ud_game_open_shapes(game, UD_ART_WORLD, &set));
    must(ud_frame_iter_create(set, &frames));
    ud_frame_entry entry = {.struct_size = sizeof entry};
    ud_frame *frame = NULL;
    int32_t place = 0;
    for (ud_status status; (status = ud_frame_iter_next(frames, &entry, &frame)) != UD_END;) {
        if (status == UD_OK && !is_tile(set, entry.record)) {
            use(load, (picture){frame, NULL, (uint16_t)entry.record, (uint16_t)entry.frame,
                                (int16_t)(WIDTH / 2 + place * 37 % 64),
                                (int16_t)(HEIGHT / 2 + 64 + place * 11 % 64)});
            place = (place + 1) % 4096;
        } else {
            ud_frame_free(frame);
        }
    }
    ud_frame_iter_free(frames);
    ud_shape_set_free(set);
    ud_game_free(game);
}

static void count_picture(workload *load, picture found)
{
    ud_frame_info info = {.struct_size = sizeof info};
    must(ud_frame_get_info(found.frame, &info));
    load->painted += info.painted;
    load->count++;
    ud_frame_free(found.frame);
}

static void keep_picture(workload *load, picture found)
{
    load->pictures[load->count++] = found;
}

static void draw_once(workload *load, picture found)
{
    ud_frame_draw(found.frame, &load->surface, found.x, found.y, &load->options);
    ud_frame_free(found.frame);
}

static void draw_first_time(void *state)
{
    walk_frames(state, draw_once);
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

static void draw_plainly(void *state)
{
    const workload *load = state;
    for (const picture *at = load->pictures; at < load->pictures + load->count; at++) {
        plain_draw(&load->plain, at->record, at->number, false, &load->surface, at->x, at->y);
    }
}

static void use_format(workload *load, uint32_t format)
{
    static _Alignas(64) uint32_t pixels[HEIGHT][WIDTH];
    load->surface = (ud_surface){.struct_size = sizeof load->surface,
                                 .format = format,
                                 .pixels = pixels,
                                 .width = WIDTH,
                                 .height = HEIGHT};
}

static void print_speed(const workload *load, double seconds)
{
    printf(" %9.0f", (double)load->painted / 1e6 / seconds);
}

static void measure_kernels(workload *load)
{
    ud_translucency *translucency = NULL;
    must(ud_game_open_translucency(load->game, &translucency));
    for (uint32_t format = UD_PIXELS_INDEXED; format <= UD_PIXELS_RGBA; format++) {
        use_format(load, format);
        print_speed(load, fastest_time(draw_first_time, load));
        print_speed(load, fastest_time(draw_frames, load));
        print_speed(load, fastest_time(draw_sprites, load));
        load->options.flags = UD_DRAW_MIRRORED;
        load->options.translucency = translucency;
        print_speed(load, fastest_time(draw_sprites, load));
        load->options.flags = 0;
        load->options.translucency = NULL;
    }
    ud_translucency_free(translucency);
}

static void measure_references(workload *load)
{
    const bool has_baseline = plain_art_load(load->game, &load->plain);
    for (int row = !has_baseline; row < 2; row++) {
        printf("\n%-9s", row ? "memcpy" : "baseline");
        for (uint32_t format = UD_PIXELS_INDEXED; format <= UD_PIXELS_RGBA; format++) {
            const size_t size = format == UD_PIXELS_INDEXED ? 1 : 4;
            use_format(load, format);
            printf(" %9s", "");
            print_speed(load, row ? copying_time(load->painted * size, 4096 * size)
                                  : fastest_time(draw_plainly, load));
            printf(" %19s", "");
        }
    }
    plain_art_free(&load->plain);
}

static void measure(const ud_context *context, const char *path, bool is_default)
{
    workload load = {.context = context, .path = path};
    ud_palette *palette = NULL;
    must(ud_game_open(context, path, NULL, &load.game));
    must(ud_game_open_palette(load.game, 0, &palette));
    load.options = (ud_draw_options){.struct_size = sizeof load.options, .palette = palette};
    walk_frames(&load, count_picture);
    load.pictures = must_allocate(load.count, sizeof *load.pictures);
    load.count = 0;
    walk_frames(&load, keep_picture);
    for (size_t i = 0; i < load.count; i++) {
        must(ud_sprite_create(load.pictures[i].frame, &load.pictures[i].sprite));
    }
    measure_kernels(&load);
    if (is_default) {
        printf("  (default)");
        measure_references(&load);
    }
    putchar('\n');
    for (size_t i = 0; i < load.count; i++) {
        ud_frame_free(load.pictures[i].frame);
        ud_sprite_free(load.pictures[i].sprite);
    }
    free(load.pictures);
    ud_palette_free(palette);
    ud_game_free(load.game);
}

void bench_frames(const char *game_path)
{
    static const char columns[] = "     first      runs   sprites   effects";
    printf(
        "Painted Mpx/s. first: read, checked and drawn once. effects: mirrored and translucent.\n"
        "%-15s%-40s%s\n%-9s%s%s\n",
        "", "8-bit", "32-bit", "", columns, columns);
    for (uint32_t kernels = UD_KERNELS_C; ud_kernels_name(kernels); kernels++) {
        ud_context *context = context_with_kernels(kernels);
        if (context) {
            printf("%-9s", ud_kernels_name(kernels));
            measure(context, game_path, kernels == ud_kernels_resolve(UD_KERNELS_BEST));
        }
        ud_context_free(context);
    }
}
