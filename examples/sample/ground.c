#include "ground.h"

#include "shading.h"

/* A line with round ends, in tiles; its radius is in pixels. */
typedef struct stroke {
    int from_x, from_y, to_x, to_y, radius;
} stroke;

/* clang-format off */
static const stroke hills[] = {
    {50, 40, 76, 38, 205}, {36, 52, 35, 72, 165}, {60, 56, 62, 66, 165}, {90, 44, 98, 50, 135},
    {104, 56, 109, 66, 60}, {110, 75, 110, 76, 62}, {70, 99, 75, 98, 32}};
static const stroke stream[] = {
    {43, 34, 46, 36, 38}, {45, 38, 48, 46, 15}, {48, 46, 45, 54, 17}, {45, 54, 45, 66, 20},
    {45, 66, 50, 75, 21}, {50, 75, 52, 86, 24}};
static const stroke paths[] = {
    {24, 62, 38, 60, 11}, {52, 60, 60, 57, 12}, {60, 57, 68, 52, 12}, {68, 52, 86, 56, 12},
    {86, 56, 87, 60, 12}, {86, 56, 98, 54, 10}, {98, 54, 106, 60, 8}, {106, 60, 105, 72, 7},
    {105, 72, 106, 78, 6}, {65, 42, 66, 48, 13}, {83, 43, 80, 53, 9}, {97, 50, 98, 54, 9},
    {25, 56, 26, 61, 9}, {34, 60, 38, 50, 8}, {38, 50, 38, 37, 7}, {68, 56, 71, 70, 7}};
static const stroke square[] = {{65, 51, 72, 51, 58}};
/* clang-format on */

/* How far a place is inside some strokes, in 16ths of a pixel, at every corner of a tile. */
typedef struct field {
    int depths[ROWS + 1][COLUMNS + 1];
} field;

/* The grain repeats with every chunk, so that plain ground needs few distinct tiles. */
typedef struct survey {
    field land, stream, paths, square;
    struct grain {
        int speck, fine, coarse;
    } grains[NOISE_PERIOD][NOISE_PERIOD];
} survey;

static int depth_in(const stroke *line, int x, int y)
{
    const int run_x = line->to_x - line->from_x;
    const int run_y = line->to_y - line->from_y;
    const int length = run_x * run_x + run_y * run_y;
    const int along = CLAMP((x - line->from_x) * run_x + (y - line->from_y) * run_y, 0, length);
    const int off_x = (x - line->from_x) * 128 - run_x * along * 128 / length;
    const int off_y = (y - line->from_y) * 128 - run_y * along * 128 / length;
    return line->radius * 16 - square_root(off_x * off_x + off_y * off_y);
}

static void measure(field *measured, const stroke *lines, int count, int wander)
{
    for (int y = 0; y <= ROWS; y++) {
        for (int x = 0; x <= COLUMNS; x++) {
            int deepest = INT16_MIN;
            for (int i = 0; i < count; i++) {
                const int depth = depth_in(&lines[i], x, y);
                deepest = MAX(deepest, depth);
            }
            measured->depths[y][x] = deepest + (2 * noise(x, y, 8) + noise(x, y, 4)) * wander / 16;
        }
    }
}

static int depth_at(const field *measured, int x, int y)
{
    const int *above = &measured->depths[y / TILE][x / TILE];
    const int *below = &measured->depths[y / TILE + 1][x / TILE];
    const int left = above[0] * (TILE - y % TILE) + below[0] * (y % TILE);
    const int right = above[1] * (TILE - y % TILE) + below[1] * (y % TILE);
    return (left * (TILE - x % TILE) + right * (x % TILE)) / (TILE * TILE);
}

static uint8_t water_colour(int depth, const struct grain *grain, int x, int y)
{
    if (depth < 130 + grain->fine / 3) {
        const int phase = CYCLE - 1 - (depth + 128 + grain->coarse / 2) / 16 % CYCLE;
        return (uint8_t)(depth < 20 ? colour_of(LAGOON, 10 * SHADE) : SURF_INDEX + phase);
    }
    /* Short wavelets, along which a glint runs. */
    const int wave_x = (x + dice(y % NOISE_PERIOD, 0, 0, 16)) % NOISE_PERIOD;
    const int wave = dice(wave_x / 8, y % NOISE_PERIOD, 1, 22 * CYCLE);
    const int shoal = MAX(560 - depth, 0);
    const int tone =
        6 * SHADE + 8 + shoal / 4 + grain->coarse / 24 + grain->fine / 20 + grain->speck / 3;
    if (wave < CYCLE && shoal < 160) {
        return (uint8_t)(GLINT_INDEX + (wave + wave_x % 8 / 2) % CYCLE);
    }
    return tone < SHADES * SHADE ? colour_of(SEA, tone + (wave < CYCLE ? 24 : 0))
                                 : colour_of(LAGOON, tone - 6 * SHADE);
}

static surface paint_pixel(const survey *plan, int x, int y, uint8_t *pixel)
{
    const struct grain *grain = &plan->grains[y % NOISE_PERIOD][x % NOISE_PERIOD];
    const int inland = depth_at(&plan->land, x, y) + grain->fine / 8;
    const int bank = grain->fine / 8 - depth_at(&plan->stream, x, y);
    if (inland < 0 || bank < 0) {
        *pixel = water_colour(MAX(-inland, -bank * 5 / 4), grain, x, y);
        return inland < 0 && inland > -200 ? SHALLOWS : WATER;
    }
    /* Ragged edges come of adding the grain to each distance. */
    const int fray = grain->fine / 3 + grain->speck * 3;
    const int turf = MIN(inland - 230 - MAX(y - 400, 0) / 2, bank - 50) + fray;
    const int path = depth_at(&plan->paths, x, y) + fray / 2;
    const int paved = depth_at(&plan->square, x / 4 * 4, y / 4 * 4);
    if (paved + grain->fine > 0) {
        const bool is_sandstone = dice((x + y / 4 % 2 * 4) % 64 / 8, y % 64 / 4, 1, 9) == 0;
        const int tone = 8 * SHADE + masonry(x % 64, y % 64, 8, 4) * 3 / 4;
        *pixel = is_sandstone ? colour_of(SAND, tone - 8) : colour_of(GREY, tone + 12);
        return WORKED;
    }
    if (turf < 0) {
        const int damp = MAX(70 - MIN(inland, bank), 0) / 2;
        *pixel = colour_of(SAND, 9 * SHADE + 4 - damp + grain->speck / 2 + grain->fine / 20);
        return BEACH;
    }
    if (path > 0) {
        *pixel =
            colour_of(EARTH, 8 * SHADE + MIN(path, 70) / 4 + grain->speck / 2 + grain->fine / 14);
        return WORKED;
    }
    const int tuft = grain->speck > 13 ? 18 : grain->speck < -14 ? -18 : grain->speck / 3;
    const int edge = turf < 24 || path > -16 ? -14 : 0;
    *pixel = colour_of(GRASS, 7 * SHADE + grain->coarse / 7 + grain->fine / 18 + tuft + edge);
    return MAX(path, paved) > -130 ? WORKED : MEADOW;
}

void paint_ground(ground *land)
{
    survey *plan = allocate(1, sizeof *plan);
    measure(&plan->land, hills, COUNT(hills), 20);
    measure(&plan->stream, stream, COUNT(stream), 4);
    measure(&plan->paths, paths, COUNT(paths), 2);
    measure(&plan->square, square, COUNT(square), 0);
    for (int y = 0; y < NOISE_PERIOD; y++) {
        for (int x = 0; x < NOISE_PERIOD; x++) {
            plan->grains[y][x] = (struct grain){dice(x, y, 0, 32) - 16, noise(x, y, 4),
                                                (noise(x, y, 32) + noise(x, y, 16)) * 2 / 3};
        }
    }
    for (int y = 0; y < ROWS * TILE; y++) {
        for (int x = 0; x < COLUMNS * TILE; x++) {
            const surface found = paint_pixel(plan, x, y, &land->pixels[y * GROUND_PITCH + x]);
            if (x % TILE == TILE / 2 && y % TILE == TILE / 2) {
                land->surfaces[y / TILE][x / TILE] = (uint8_t)found;
            }
        }
    }
    memset(land->shadows, CLEAR, sizeof land->shadows);
    free(plan);
}

static void paint_plot(ground *land, box tiles, bool is_floor)
{
    for (int y = tiles.y * TILE; y < (tiles.y + tiles.depth) * TILE; y++) {
        for (int x = tiles.x * TILE; x < (tiles.x + tiles.width) * TILE; x++) {
            land->pixels[y * GROUND_PITCH + x] =
                is_floor
                    ? colour_of(WOOD, 8 * SHADE + masonry(x % 32, y % 16, 32, 4))
                    : colour_of(EARTH, 5 * SHADE + sine(2 * y) / 16 + dice(x % 16, y % 16, 0, 16));
            land->surfaces[y / TILE][x / TILE] = WORKED;
        }
    }
}

void paint_floor(ground *land, box tiles)
{
    paint_plot(land, tiles, true);
}

void paint_furrows(ground *land, box tiles)
{
    paint_plot(land, tiles, false);
}

void cast_shadow(ground *land, const model *caster, int column, int row, int lift)
{
    const uint8_t *voxel = caster->voxels;
    for (int z = 0; z < caster->height; z++) {
        const vector corner = towards_sun((vector){column * TILE, row * TILE, 0}, -lift * TILE - z);
        for (int y = corner.y; y < corner.y + caster->depth; y++) {
            for (int x = corner.x; x < corner.x + caster->width; x++) {
                if (*voxel++ && y >= 0 && x < GROUND_PITCH) {
                    land->shadows[y * GROUND_PITCH + x] = SHADOW_INDEX;
                }
            }
        }
    }
}

static bool look_alike(const uint8_t *a, const uint8_t *b, int side)
{
    int y = 0;
    while (y < side && memcmp(&a[y * GROUND_PITCH], &b[y * GROUND_PITCH], (size_t)side) == 0) {
        y++;
    }
    return y == side;
}

int find_swatch(swatches *known, const ground *land, int column, int row)
{
    const uint8_t *corner = layer_at(land->pixels, column, row);
    const int side = known->side * TILE;
    uint32_t hash = 0;
    for (int y = 0; y < side; y++) {
        hash = ud_crc32(hash, &corner[y * GROUND_PITCH], (size_t)side);
    }
    int *slot = NULL;
    do {
        slot = &known->slots[hash++ % COUNT(known->slots)];
    } while (*slot && !look_alike(known->corners[*slot - 1], corner, side));
    if (!*slot) {
        known->corners[known->count++] = corner;
        *slot = known->count;
    }
    return *slot - 1;
}
