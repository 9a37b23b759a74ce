/*
 * Whether ordering is linear: an Ultima VIII map is ordered in one piece, and then ten copies of
 * it side by side. No map file has room for those, so they are made as the cells are loaded.
 */
#include "bench.h"

#include "world/view.h"

#include <stdio.h>

enum {
    COLUMNS = 5,
    ROWS = 2
};

static const ud_map_ops *real;
static ud_rect original; /* In cells. */
static int32_t shift_x;  /* Of the copy being loaded, in pixels. */
static int32_t shift_y;

static ud_status load_copied_cell(ud_scene *scene, int32_t column, int32_t row)
{
    const int32_t width = original.right - original.left;
    const int32_t height = original.bottom - original.top;
    const int32_t columns_away = (column - original.left) / width * width;
    const int32_t rows_away = (row - original.top) / height * height;
    shift_x = columns_away * UD_CELL_SIDE;
    shift_y = rows_away * UD_CELL_SIDE;
    return real->load_cell(scene, column - columns_away, row - rows_away);
}

static void shape_copied_item(const ud_placing *placing, const ud_shape *shape, ud_item *item)
{
    ud_placing moved = *placing;
    moved.x += 4 * shift_y + 2 * shift_x;
    moved.y += 4 * shift_y - 2 * shift_x;
    item->x += shift_x;
    item->y += shift_y;
    item->box = ud_rect_moved(item->box, shift_x, shift_y);
    real->shape_item(&moved, shape, item);
}

typedef struct job {
    ud_view *view;
    ud_rect area;
} job;

static void place_and_order(void *shared)
{
    const job *state = shared;
    ud_scene_reset(&state->view->scene);
    must(ud_order_items(&state->view->order, &state->view->scene, state->area));
}

static double measure(ud_map *map, int32_t columns, int32_t rows)
{
    ud_map_ops copying = *real;
    copying.load_cell = load_copied_cell;
    copying.shape_item = shape_copied_item;
    copying.cells = (ud_rect){original.left, original.top,
                              original.left + columns * (original.right - original.left),
                              original.top + rows * (original.bottom - original.top)};
    map->ops = &copying;
    job state = {.area = {copying.cells.left * UD_CELL_SIDE, copying.cells.top * UD_CELL_SIDE,
                          copying.cells.right * UD_CELL_SIDE, copying.cells.bottom * UD_CELL_SIDE}};
    must(ud_view_create(map, NULL, &state.view));
    const double seconds = fastest_time(place_and_order, &state);
    printf("%8zu items: %8.2f ms\n", state.view->order.listed.count, 1e3 * seconds);
    ud_view_free(state.view);
    map->ops = real;
    return seconds;
}

void bench_ordering(const char *game_path, uint32_t map_number)
{
    ud_game *game = NULL;
    ud_map *map = NULL;
    int32_t x = 0;
    int32_t y = 0;
    int32_t width = 0;
    int32_t height = 0;
    must(ud_game_open(NULL, game_path, NULL, &game));
    must(ud_map_open(game, NULL, map_number, &map));
    real = map->ops;
    if (real->period == 0) {
        must(ud_map_get_bounds(map, &x, &y, &width, &height));
        original = (ud_rect){ud_floor_divide(x, UD_CELL_SIDE), ud_floor_divide(y, UD_CELL_SIDE),
                             ud_floor_divide(x + width, UD_CELL_SIDE) + 1,
                             ud_floor_divide(y + height, UD_CELL_SIDE) + 1};
        original = ud_rect_meet(original, real->cells);
        const double once = measure(map, 1, 1);
        const double copied = measure(map, COLUMNS, ROWS);
        printf("%d times the area and items takes %.1f times as long to place and order.\n",
               COLUMNS * ROWS, copied / once);
    } else {
        puts("This benchmark is for Ultima VIII.");
    }
    ud_map_free(map);
    ud_game_free(game);
}
