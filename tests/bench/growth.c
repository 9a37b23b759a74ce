/*
 * Whether time and memory grow faster than the job. One part of a map is built once, and then ten
 * times side by side, and each is opened, ordered and painted.
 */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    TIMES = 10,
    COLUMNS = 4,
    PIECE = 2048,
    GLOB_SIDE = 512,
    U7_SIDE = 768 /* A quarter of the way across the map. */
};

typedef struct job {
    const char *path;
    char patch[64];
    char save[96];
    uint32_t map;
    int32_t x; /* The part, in world units. */
    int32_t y;
    int32_t side;
    int copies;
    bool is_u8;
    size_t objects;
    size_t held;
    size_t most_held;
} job;

/* Each block begins with its size, so that what is held can be counted. */
static void *count_allocation(void *user, size_t size)
{
    job *state = user;
    size_t *block = malloc(size + sizeof(max_align_t));
    if (!block) {
        return NULL;
    }
    state->held += *block = size;
    state->most_held = state->held > state->most_held ? state->held : state->most_held;
    return (uint8_t *)block + sizeof(max_align_t);
}

static void count_deallocation(void *user, void *memory)
{
    size_t *block = (void *)((uint8_t *)memory - sizeof(max_align_t));
    ((job *)user)->held -= *block;
    free(block);
}

static void corner_of(const job *state, int copy, int32_t *x, int32_t *y)
{
    *x = copy % COLUMNS * state->side;
    *y = copy / COLUMNS * state->side;
}

static void add_copy(job *state, ud_game_builder *builder, const ud_map *map, int copy)
{
    const ud_object_filter filter = {sizeof filter,
                                     UD_FILTER_AREA | UD_FILTER_TOP_LEVEL,
                                     0,
                                     0,
                                     0,
                                     state->x,
                                     state->y,
                                     state->side,
                                     state->side};
    ud_object_iter *objects = NULL;
    int32_t x = 0;
    int32_t y = 0;
    corner_of(state, copy, &x, &y);
    must(ud_object_iter_create(map, &filter, &objects));
    for (ud_object object = {.struct_size = sizeof object};
         ud_object_iter_next(objects, &object) == UD_OK; state->objects++) {
        object.x += x - state->x;
        object.y += y - state->y;
        object.source = object.source == UD_SOURCE_CHUNK ? UD_SOURCE_FIXED : object.source;
        must(object.source == UD_SOURCE_GLOB
                 ? UD_OK
                 : ud_game_builder_add_object(builder, state->map, &object, NULL));
    }
    ud_object_iter_free(objects);
}

/* The terrain's objects are copied as fixed ones, so the ground itself is made bare. */
static void bare_ground(ud_game_builder *builder)
{
    static const ud_u7_ground cells[16 * 16];
    must(ud_u7_set_chunk(builder, 0, cells, sizeof cells[0]));
    for (uint32_t at = 0; at < 192 * 192; at++) {
        must(ud_u7_place_chunk(builder, 0, at % 192, at / 192, 0));
    }
}

/* With `removing`, takes the same files away again. */
static void store_files(const job *state, const ud_archive *files, bool removing)
{
    ud_entry entry = {.struct_size = sizeof entry};
    for (uint32_t i = 0; ud_archive_get_entry(files, i, &entry) == UD_OK; i++) {
        char path[128];
        ud_file *file = NULL;
        snprintf(path, sizeof path, "%s/%s", state->patch, entry.name);
        must(ud_archive_open_entry(files, i, &file));
        must(removing ? (unlink(path), UD_OK) : ud_file_save(file, path));
        ud_file_free(file);
    }
}

static ud_archive *build(job *state, const ud_game *game, const ud_map *map)
{
    ud_game_builder *builder = NULL;
    ud_archive *files = NULL;
    ud_output *save = NULL;
    must(ud_game_builder_create_from(game, NULL, UD_BUILD_EXTENDED, &builder));
    must(ud_game_builder_clear_map(builder, state->map));
    if (!state->is_u8) {
        bare_ground(builder);
    }
    state->objects = 0;
    for (int copy = 0; copy < state->copies; copy++) {
        add_copy(state, builder, map, copy);
    }
    must(ud_game_builder_open_files(builder, &files));
    store_files(state, files, false);
    must(ud_output_create(NULL, state->save, UD_OUTPUT_NO_SYNC, &save));
    must(ud_game_builder_write_save(builder, save));
    must(ud_output_commit(save));
    ud_output_free(save);
    ud_game_builder_free(builder);
    return files;
}

static void draw_area(ud_view *view, int32_t x, int32_t y, int32_t width, int32_t height)
{
    static uint8_t pixels[PIECE * PIECE];
    for (int32_t down = 0; down < height; down += PIECE) {
        for (int32_t across = 0; across < width; across += PIECE) {
            const ud_surface surface = {.struct_size = sizeof surface,
                                        .pixels = pixels,
                                        .width = width - across < PIECE ? width - across : PIECE,
                                        .height = height - down < PIECE ? height - down : PIECE};
            must(ud_view_draw(view, &surface, x + across, y + down));
        }
    }
}

static void draw_copies(const job *state, const ud_map *map, ud_view *view)
{
    int32_t x = 0;
    int32_t y = 0;
    int32_t width = 8 * state->side;
    int32_t height = 8 * state->side;
    if (state->is_u8) {
        /* The copies are diamonds on screen, so their rectangles would overlap. */
        must(ud_map_get_bounds(map, &x, &y, &width, &height));
        draw_area(view, x, y, width, height);
        return;
    }
    for (int copy = 0; copy < state->copies; copy++) {
        corner_of(state, copy, &x, &y);
        draw_area(view, 8 * x, 8 * y, width, height);
    }
}

static void open_and_draw(void *shared)
{
    job *state = shared;
    const ud_context_options counting = {.struct_size = sizeof counting,
                                         .user = state,
                                         .allocate = count_allocation,
                                         .deallocate = count_deallocation};
    const ud_game_options options = {.struct_size = sizeof options, .patch = state->patch};
    ud_context *context = NULL;
    ud_game *game = NULL;
    ud_save *save = NULL;
    ud_map *map = NULL;
    ud_view *view = NULL;
    must(ud_context_create(&counting, &context));
    must(ud_game_open(context, state->path, &options, &game));
    must(ud_save_open(context, game, state->save, &save));
    must(ud_map_open(game, save, state->map, &map));
    must(ud_view_create(map, NULL, &view));
    draw_copies(state, map, view);
    ud_view_free(view);
    ud_map_free(map);
    ud_save_free(save);
    ud_game_free(game);
    ud_context_free(context);
}

static void choose_part(job *state, const ud_map *map)
{
    ud_object_iter *objects = NULL;
    state->x = state->y = INT32_MAX;
    must(ud_object_iter_create(map, NULL, &objects));
    for (ud_object object = {.struct_size = sizeof object};
         ud_object_iter_next(objects, &object) == UD_OK;) {
        state->x = object.depth == 0 && object.x < state->x ? object.x : state->x;
        state->y = object.depth == 0 && object.y < state->y ? object.y : state->y;
    }
    ud_object_iter_free(objects);
    state->x -= state->x % GLOB_SIDE;
    state->y -= state->y % GLOB_SIDE;
}

void bench_growth(const char *game_path, uint32_t map_number)
{
    job state = {.path = game_path, .patch = "ud-bench-XXXXXX"};
    ud_game *game = NULL;
    ud_map *map = NULL;
    ud_game_info info = {.struct_size = sizeof info};
    must(ud_game_open(NULL, game_path, NULL, &game));
    must(ud_game_get_info(game, &info));
    must(ud_map_open(game, NULL, map_number, &map));
    must(mkdtemp(state.patch) ? UD_OK : UD_ERROR_IO);
    snprintf(state.save, sizeof state.save, "%s/save", state.patch);
    state.is_u8 = info.kind == UD_GAME_PAGAN;
    /* In Ultima VIII a spare map, since the current one must fit the item cache. */
    state.map = state.is_u8 ? 250 : 0;
    state.side = state.is_u8 ? 32768 / COLUMNS : U7_SIDE;
    choose_part(&state, map);

    double once[3] = {0};
    for (state.copies = 1; state.copies <= TIMES; state.copies *= TIMES) {
        ud_archive *files = build(&state, game, map);
        state.most_held = 0;
        const double seconds = fastest_time(open_and_draw, &state);
        const double now[3] = {(double)state.objects, 1e3 * seconds, (double)state.most_held / 1e6};
        printf("%8.0f objects: %8.2f ms, %6.1f MB held\n", now[0], now[1], now[2]);
        if (state.copies == TIMES) {
            printf("%d times the job takes %.1f times the time and %.1f times the memory.\n", TIMES,
                   now[1] / once[1], now[2] / once[2]);
        }
        memcpy(once, now, sizeof once);
        store_files(&state, files, true);
        ud_archive_free(files);
    }
    unlink(state.save);
    rmdir(state.patch);
    ud_map_free(map);
    ud_game_free(game);
}
