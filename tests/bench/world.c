/* Loads, orders and paints a map: whole, and in views the size of a screen. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    /* Ultima VII's whole map is drawn in squares of one region, as Exult does it. */
    REGION_SIDE = 2048,
    LARGEST_PIECE = 16384
};

typedef struct area {
    int32_t x;
    int32_t y;
    int32_t width;
    int32_t height;
} area;

typedef struct job {
    const char *path;
    uint32_t number;
    uint32_t format;
    area shown;
    int32_t piece; /* The most that is drawn at once, each way. */
    void *pixels;
    ud_game *game;
    ud_map *map;
    ud_view *view;
    plain_art plain;
} job;

static void open_world(job *state)
{
    must(ud_game_open(NULL, state->path, NULL, &state->game));
    must(ud_map_open(state->game, NULL, state->number, &state->map));
    must(ud_view_create(state->map, NULL, &state->view));
}

static void close_world(const job *state)
{
    ud_view_free(state->view);
    ud_map_free(state->map);
    ud_game_free(state->game);
}

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static void each_piece(const job *state,
                       void (*draw)(const job *, const ud_surface *, int32_t, int32_t))
{
    const area shown = state->shown;
    for (int32_t y = 0; y < shown.height; y += state->piece) {
        for (int32_t x = 0; x < shown.width; x += state->piece) {
            const ud_surface surface = {.struct_size = sizeof surface,
                                        .format = state->format,
                                        .pixels = state->pixels,
                                        .width = least(state->piece, shown.width - x),
                                        .height = least(state->piece, shown.height - y)};
            draw(state, &surface, shown.x + x, shown.y + y);
        }
    }
}

static void draw_piece(const job *state, const ud_surface *surface, int32_t x, int32_t y)
{
    must(ud_view_draw(state->view, surface, x, y));
}

/* The library's own order, so that only the painting differs. */
static void draw_piece_plainly(const job *state, const ud_surface *surface, int32_t x, int32_t y)
{
    ud_display_iter *items = NULL;
    must(ud_display_iter_create(state->view, x, y, surface->width, surface->height, &items));
    for (ud_display_item item = {.struct_size = sizeof item};
         ud_display_iter_next(items, &item) == UD_OK;) {
        plain_draw(&state->plain, item.shape, item.frame, item.id == 0, surface, item.x, item.y);
    }
    ud_display_iter_free(items);
}

static void draw_again(void *state)
{
    each_piece(state, draw_piece);
}

static void draw_plainly(void *state)
{
    each_piece(state, draw_piece_plainly);
}

/* An engine's frame in which something has moved, so that the order is worked out afresh. */
static void order_and_draw(void *state)
{
    const job *own = state;
    const ud_object unseen = {
        .struct_size = sizeof unseen, .flags = UD_OBJECT_INVISIBLE, .source = UD_SOURCE_NPC};
    ud_view_clear_objects(own->view);
    must(ud_view_add_object(own->view, &unseen));
    draw_again(state);
}

static void open_and_draw(void *state)
{
    job fresh = *(const job *)state;
    open_world(&fresh);
    draw_again(&fresh);
    close_world(&fresh);
}

static double measure(job *state, const char *name, area shown, bool has_baseline)
{
    const size_t size = state->format == UD_PIXELS_INDEXED ? 1 : 4;
    const size_t piece_size =
        (size_t)least(state->piece, shown.width) * (size_t)least(state->piece, shown.height) * size;
    state->shown = shown;
    state->pixels = must_allocate(piece_size, 1);
    const double from_nothing = fastest_time(open_and_draw, state);
    printf("%-9s %10.3f", name, 1e3 * from_nothing);
    printf(" %10.3f", 1e3 * fastest_time(order_and_draw, state));
    printf(" %10.3f", 1e3 * fastest_time(draw_again, state));
    printf(" %10.3f", has_baseline ? 1e3 * fastest_time(draw_plainly, state) : 0.0);
    printf(" %10.3f\n",
           1e3 * copying_time((size_t)shown.width * (size_t)shown.height * size, piece_size));
    free(state->pixels);
    return from_nothing;
}

/* Around the Avatar if that is on the map, and otherwise in the middle. */
static area view_of(const job *state, area whole, int32_t width, int32_t height)
{
    ud_save *start = NULL;
    ud_save_info info = {.struct_size = sizeof info};
    int32_t x = whole.x + whole.width / 2;
    int32_t y = whole.y + whole.height / 2;
    must(ud_save_open_start(state->game, &start));
    must(ud_save_get_info(start, &info));
    if ((info.flags & UD_SAVE_HAS_PLACE) &&
        (state->number == UD_NONE || state->number == info.map)) {
        must(ud_game_world_to_screen(state->game, info.x, info.y, info.z, &x, &y));
    }
    ud_save_free(start);
    return (area){x - width / 2, y - height / 2, width, height};
}

void bench_world(const char *game_path, uint32_t map_number)
{
    job state = {.path = game_path, .number = map_number};
    area whole;
    open_world(&state);
    must(ud_map_get_bounds(state.map, &whole.x, &whole.y, &whole.width, &whole.height));
    const bool has_baseline = plain_art_load(state.game, &state.plain);
    state.format = state.plain.is_u8 ? UD_PIXELS_RGBA : UD_PIXELS_INDEXED;
    state.piece = state.plain.is_u8 ? LARGEST_PIECE : REGION_SIDE;
    printf("Milliseconds, %s. opened: with opening and closing the game. ordered: by a warm view,\n"
           "with the order worked out afresh. again: the same call repeated.\n"
           "%-9s %10s %10s %10s %10s %10s\n",
           state.plain.is_u8 ? "32-bit" : "8-bit", "", "opened", "ordered", "again", "baseline",
           "memcpy");
    const double small = measure(&state, "320x200", view_of(&state, whole, 320, 200), has_baseline);
    measure(&state, "1280x960", view_of(&state, whole, 1280, 960), has_baseline);
    const double all = measure(&state, "whole", whole, has_baseline);
    printf("The whole is %d x %d. Opening the game for one small view takes %.2f%% of its time.\n",
           whole.width, whole.height, 100 * small / all);
    plain_art_free(&state.plain);
    close_world(&state);
}
