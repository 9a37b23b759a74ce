#include "camera.h"

#include "shading.h"

enum {
    HOT_X = 120, /* Leaves room for the largest box, in both projections. */
    HOT_Y = 150,
    STEP = FINE / 3 /* A ray crosses one side of a voxel in each step, at the most. */
};

typedef struct scene {
    const camera *view;
    box bounds;           /* In voxels. */
    const model *subject; /* Or NULL for a layer. */
    const uint8_t *layer;
    int pitch;
} scene;

/* `x` and `y` are where the ray meets the floor of the box, from its north-west corner. */
static uint8_t follow_ray(const scene *shown, int x, int y)
{
    const box *bounds = &shown->bounds;
    const int steepness = shown->view->steepness;
    const int to_side = MIN(bounds->width * FINE - x, bounds->depth * FINE - y) * steepness;
    const int entry = MIN(to_side, bounds->height * FINE) / STEP * STEP + STEP / 2;
    vector before = {0};
    for (int z = entry + STEP; z > 0 && MIN(x, y) + z / steepness >= 0; z -= STEP) {
        const vector in = {(x + z / steepness) / FINE, (y + z / steepness) / FINE, z / FINE};
        const vector at = {bounds->x + in.x, bounds->y + in.y, bounds->z + in.z};
        if (in.x < bounds->width && in.y < bounds->depth && in.z < bounds->height &&
            solid_at(shown->subject, at.x, at.y, at.z)) {
            return shade_voxel(shown->subject, at,
                               in.z != before.z   ? TOP
                               : in.x != before.x ? EAST
                                                  : SOUTH);
        }
        before = in;
    }
    return CLEAR;
}

static uint8_t see(const scene *shown, int column, int row)
{
    const camera *view = shown->view;
    const int width = shown->bounds.width * FINE;
    const int depth = shown->bounds.depth * FINE;
    const int x = width + column * view->x.per_column + row * view->x.per_row + view->x.offset;
    const int y = depth + column * view->y.per_column + row * view->y.per_row + view->y.offset;
    if (x >= width || y >= depth || MIN(x, y) < -shown->bounds.height * FINE) {
        return CLEAR;
    }
    const uint8_t index =
        shown->subject ? follow_ray(shown, x, y) : shown->layer[y / FINE * shown->pitch + x / FINE];
    return index == SMOKE_INDEX    ? view->smoke_index
           : index == SHADOW_INDEX ? view->shadow_index
                                   : index;
}

static picture *draw(const scene *shown)
{
    static picture drawn;
    const box *size = &shown->bounds;
    /* The picture always holds its hot spot, so that none is empty. */
    int left = HOT_X, right = HOT_X, top = HOT_Y;
    memset(drawn.pixels, CLEAR, sizeof drawn.pixels);
    for (int y = HOT_Y - MAX(size->width, size->depth) - size->height; y <= HOT_Y; y++) {
        for (int x = HOT_X - size->width - size->height / 2; x <= HOT_X + size->depth; x++) {
            const uint8_t index = see(shown, x - HOT_X, y - HOT_Y);
            if (index != CLEAR) {
                drawn.pixels[y * MOST_PIXELS + x] = index;
                left = MIN(left, x);
                right = MAX(right, x);
                top = MIN(top, y);
            }
        }
    }
    const int width = right - left + 1;
    for (int y = top; y <= HOT_Y; y++) {
        memmove(&drawn.pixels[(y - top) * width], &drawn.pixels[y * MOST_PIXELS + left],
                (size_t)width);
    }
    drawn.bitmap = (ud_bitmap){.struct_size = sizeof drawn.bitmap,
                               .width = width,
                               .height = HOT_Y - top + 1,
                               .hot_x = HOT_X - left,
                               .hot_y = HOT_Y - top,
                               .indices = drawn.pixels};
    return &drawn;
}

picture *draw_model(const camera *view, const model *subject, box tiles)
{
    const box bounds = {tiles.x * TILE,     tiles.y * TILE,     tiles.z * TILE,
                        tiles.width * TILE, tiles.depth * TILE, tiles.height * TILE};
    return draw(&(scene){.view = view, .bounds = bounds, .subject = subject});
}

picture *draw_layer(const camera *view, const uint8_t *corner, int pitch, int tiles)
{
    const box bounds = {.width = tiles * TILE, .depth = tiles * TILE};
    return draw(&(scene){.view = view, .bounds = bounds, .layer = corner, .pitch = pitch});
}
