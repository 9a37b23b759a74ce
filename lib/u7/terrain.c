#include "u7/terrain.h"

#include "core/sized.h"
#include "u7/types.h"

enum {
    VOID_SHAPE = 12, /* Its frame 0 cycles through colours, which would show through gaps. */
    CHUNK_PIXELS = UD_U7_CHUNK_SIDE * UD_TILE_SIDE
};

const uint8_t ud_u7_chunks_v2_mark[UD_U7_CHUNKS_V2_HEADER] = {0xFF, 0xFF, 0xFF, 0xFF, 'e',
                                                              'x',  'l',  't',  0,    0};

static const uint8_t blank_tile[UD_TILE_BYTES];

static size_t chunk_size(bool is_v2)
{
    return UD_U7_CHUNK_CELLS * (is_v2 ? 3U : 2U);
}

static void destroy_chunk_file(void *handle)
{
    ud_u7_chunk_file *file = handle;
    ud_lazy_clear(file->chunks, file->count);
    ud_release(file->file);
}

static ud_status load_chunk_file(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_game *game = owner;
    ud_file *file = NULL;
    uint8_t head[UD_U7_CHUNKS_V2_HEADER] = {0};
    ud_status status = ud_optional(ud_game_open_file(game, "u7chunks", &file));
    status = file ? ud_file_peek(file, head, sizeof head) : status;
    const bool is_v2 =
        ud_file_size(file) >= sizeof head && memcmp(head, ud_u7_chunks_v2_mark, sizeof head) == 0;
    const size_t count = UD_MIN(
        (ud_file_size(file) - (is_v2 ? sizeof head : 0)) / chunk_size(is_v2), UINT16_MAX + 1);
    ud_u7_chunk_file *made =
        status == UD_OK
            ? ud_handle_create(game->handle.context, sizeof *made + count * sizeof(ud_lazy),
                               destroy_chunk_file)
            : NULL;
    if (!made) {
        ud_release(file);
        return status == UD_OK ? UD_ERROR_MEMORY : status;
    }
    made->file = file;
    made->is_v2 = is_v2;
    made->count = (uint32_t)count;
    *handle = made;
    return UD_OK;
}

ud_status ud_u7_chunk_file_of(const ud_game *game, const ud_u7_chunk_file **file)
{
    return UD_LAZY_GET(game, &ud_as_u7(game)->chunks, load_chunk_file, 0, file);
}

ud_status ud_u7_read_cells(const ud_u7_chunk_file *file, uint32_t number, ud_u7_cell *cells)
{
    uint8_t stored[3 * UD_U7_CHUNK_CELLS];
    const size_t size = chunk_size(file->is_v2);
    UD_TRY(ud_file_read(file->file, (file->is_v2 ? UD_U7_CHUNKS_V2_HEADER : 0) + number * size,
                        stored, size));
    for (size_t i = 0; i < UD_U7_CHUNK_CELLS; i++) {
        const uint32_t word = ud_get_u16(stored + (file->is_v2 ? 3 : 2) * i);
        cells[i] = file->is_v2 ? (ud_u7_cell){(uint16_t)word, stored[3 * i + 2], false, false}
                               : (ud_u7_cell){(uint16_t)ud_bits(word, 0, 10),
                                              (uint8_t)ud_bits(word, 10, 5), word >> 15, false};
    }
    return UD_OK;
}

/* The cell whose tile is drawn at `at`: under an object, a neighbour's, or else any. Or −1. */
static int32_t tile_cell(const ud_u7_cell *cells, int32_t at)
{
    if (!cells[at].is_object) {
        return at;
    }
    const int32_t x = at % UD_U7_CHUNK_SIDE;
    const int32_t y = at / UD_U7_CHUNK_SIDE;
    for (int32_t row = UD_MAX(y - 1, 0); row <= UD_MIN(y + 1, UD_U7_CHUNK_SIDE - 1); row++) {
        for (int32_t column = UD_MAX(x - 1, 0); column <= UD_MIN(x + 1, UD_U7_CHUNK_SIDE - 1);
             column++) {
            const ud_u7_cell *near = &cells[row * UD_U7_CHUNK_SIDE + column];
            if (!near->is_object && (near->shape != VOID_SHAPE || near->frame != 0)) {
                return (int32_t)(near - cells);
            }
        }
    }
    for (int32_t any = 0; any < UD_U7_CHUNK_CELLS; any++) {
        if (!cells[any].is_object) {
            return any;
        }
    }
    return -1;
}

static ud_status add_object(ud_u7_chunk *chunk, size_t at)
{
    ud_u7_cell *cell = &chunk->cells[at];
    /* On an object, the DOS games take bit 15 for a reflection. */
    cell->frame |= cell->marked ? UD_FRAME_REFLECTED : 0;
    cell->marked = false;
    if (!chunk->objects && !(chunk->objects = ud_list_create(chunk->handle.context, NULL))) {
        return UD_ERROR_MEMORY;
    }
    const ud_thing thing = {.x = (uint16_t)(at % UD_U7_CHUNK_SIDE),
                            .y = (uint16_t)(at / UD_U7_CHUNK_SIDE),
                            .shape = cell->shape,
                            .frame = cell->frame,
                            .source = UD_SOURCE_CHUNK,
                            .slot = UD_NO_SLOT};
    return ud_list_add(chunk->objects, thing, 0);
}

/* The art says which cells are objects. Where it cannot, the DOS games' rule does. */
static ud_status resolve_cells(const ud_shape_set *art, ud_u7_chunk *chunk)
{
    const ud_shape *shape = NULL;
    for (size_t at = 0; at < UD_U7_CHUNK_CELLS; at++) {
        ud_u7_cell *cell = &chunk->cells[at];
        if (art && (at == 0 || cell->shape != cell[-1].shape)) {
            const ud_status status = ud_shape_set_peek(art, cell->shape, &shape);
            UD_TRY(ud_is_transient(status) ? status : UD_OK);
        }
        cell->is_object =
            shape ? shape->format != UD_SHAPE_U7_TILES : cell->shape >= UD_U7_FIRST_OBJECT;
        chunk->tiles[at] = blank_tile;
        if (cell->is_object) {
            UD_TRY(add_object(chunk, at));
            continue;
        }
        cell->frame %= UD_FRAME_REFLECTED;
        if (shape && cell->frame < shape->frame_count) {
            chunk->tiles[at] = shape->record->data + (size_t)cell->frame * UD_TILE_BYTES;
        } else {
            chunk->lacks_tiles = true;
        }
    }
    const size_t objects = chunk->objects ? chunk->objects->things.count : 0;
    for (size_t i = 0; i < objects && objects < UD_U7_CHUNK_CELLS; i++) {
        const ud_thing *thing = &chunk->objects->things.items[i];
        const int32_t at = thing->y * UD_U7_CHUNK_SIDE + thing->x;
        chunk->tiles[at] = chunk->tiles[tile_cell(chunk->cells, at)];
    }
    return UD_OK;
}

static void destroy_chunk(void *handle)
{
    ud_release(((ud_u7_chunk *)handle)->objects);
}

static ud_status load_chunk(const void *owner, uint32_t number, void **handle)
{
    const ud_game *game = owner;
    const ud_u7_chunk_file *file = NULL;
    const ud_shape_set *art = NULL;
    UD_TRY(ud_u7_chunk_file_of(game, &file));
    ud_status status = ud_game_art(game, UD_ART_WORLD, &art);
    UD_TRY(ud_is_transient(status) ? status : UD_OK);
    ud_u7_chunk *chunk = ud_handle_create(game->handle.context, sizeof *chunk, destroy_chunk);
    if (!chunk) {
        return UD_ERROR_MEMORY;
    }
    chunk->number = number;
    status = ud_u7_read_cells(file, number, chunk->cells);
    status = status == UD_OK ? resolve_cells(art, chunk) : status;
    *handle = ud_keep_if_ok(status, chunk);
    return status;
}

ud_status ud_u7_chunk_number(const ud_map *map, int32_t column, int32_t row, uint32_t *number)
{
    const ud_file *layout = ud_as_u7_map(map)->layout;
    const uint32_t x = (uint32_t)ud_wrap(column, UD_U7_CHUNKS_ACROSS);
    const uint32_t y = (uint32_t)ud_wrap(row, UD_U7_CHUNKS_ACROSS);
    const size_t start = (size_t)ud_u7_region_of(x, y) * UD_U7_CHUNK_CELLS * 2;
    if (layout && !ud_fits(start, UD_U7_CHUNK_CELLS * 2, layout->size)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: ends at byte %zu of %d", layout->name, layout->size,
                       UD_U7_MAP_FILE_SIZE);
    }
    *number = layout ? ud_get_u16(layout->data + start + 2 * ud_u7_place_in_square(x, y)) : 0;
    return UD_OK;
}

ud_status ud_u7_chunk_at(const ud_map *map, int32_t column, int32_t row, const ud_u7_chunk **chunk)
{
    const ud_u7_chunk_file *file = NULL;
    uint32_t number = 0;
    *chunk = NULL;
    UD_TRY(ud_u7_chunk_number(map, column, row, &number));
    UD_TRY(ud_u7_chunk_file_of(map->game, &file));
    if (number < file->count) {
        return UD_LAZY_GET(map->game, &file->chunks[number], load_chunk, number, chunk);
    }
    if (file->file) {
        ud_error_set("%s: has no chunk %u, which the map uses", file->file->name, number);
    } else {
        ud_error_set("%s: has no u7chunks", map->game->install.data->path);
    }
    ud_game_warn_once(map->game);
    return UD_OK;
}

/* For drawing, where a fault in the data leaves a gap and is reported by the scene. */
static ud_status chunk_or_none(const ud_map *map, int32_t column, int32_t row,
                               const ud_u7_chunk **chunk)
{
    const ud_status status = ud_u7_chunk_at(map, column, row, chunk);
    return ud_is_transient(status) ? status : UD_OK;
}

static ud_status warn_of_lacking_tiles(const ud_game *game, const ud_u7_chunk *chunk)
{
    const ud_u7_cell *last = NULL;
    for (const ud_u7_cell *cell = chunk->cells; cell < chunk->cells + UD_U7_CHUNK_CELLS; cell++) {
        const bool is_repeat = last && last->shape == cell->shape && last->frame == cell->frame;
        if (!cell->is_object && !is_repeat && chunk->tiles[cell - chunk->cells] == blank_tile) {
            const ud_frame *none = NULL;
            UD_TRY(ud_game_picture(game, cell->shape, cell->frame, NULL, &none));
            last = cell;
        }
    }
    return UD_OK;
}

/* `part` is in the chunk's own pixels, and `target` is where its corner goes. */
static void paint_chunk(const ud_kernels *kernels, const ud_u7_chunk *chunk, ud_rect part,
                        uint8_t *target, ptrdiff_t pitch)
{
    const int32_t first = part.left / UD_TILE_SIDE;
    const size_t count = (size_t)((part.right - 1) / UD_TILE_SIDE + 1 - first);
    const size_t width = (size_t)ud_rect_width(part);
    for (int32_t y = part.top; y < part.bottom;) {
        const uint8_t *const *tiles = chunk->tiles + y / UD_TILE_SIDE * UD_U7_CHUNK_SIDE + first;
        const int32_t end = UD_MIN((y / UD_TILE_SIDE + 1) * UD_TILE_SIDE, part.bottom);
        if (end - y == UD_TILE_SIDE && width == count * UD_TILE_SIDE) {
            kernels->copy_tiles(target + (y - part.top) * pitch, pitch, tiles, count);
            y = end;
            continue;
        }
        uint8_t whole[UD_TILE_SIDE][CHUNK_PIXELS];
        kernels->copy_tiles(whole[0], CHUNK_PIXELS, tiles, count);
        for (; y < end; y++) {
            memcpy(target + (y - part.top) * pitch,
                   &whole[y % UD_TILE_SIDE][part.left % UD_TILE_SIDE], width);
        }
    }
}

ud_status ud_u7_paint_ground(const ud_map *map, const ud_canvas *canvas, int32_t x, int32_t y)
{
    const ud_kernels *kernels = ud_kernels_get(map->handle.context->options.kernels);
    const ud_rect area = ud_rect_moved(canvas->clip, x, y);
    for (int32_t row = area.top / CHUNK_PIXELS; row * CHUNK_PIXELS < area.bottom; row++) {
        for (int32_t column = area.left / CHUNK_PIXELS; column * CHUNK_PIXELS < area.right;
             column++) {
            const ud_rect whole = ud_rect_moved((ud_rect){0, 0, CHUNK_PIXELS, CHUNK_PIXELS},
                                                column * CHUNK_PIXELS, row * CHUNK_PIXELS);
            const ud_rect part = ud_rect_meet(whole, area);
            uint8_t *target = canvas->pixels + (part.top - y) * canvas->pitch + (part.left - x);
            const ud_u7_chunk *chunk = NULL;
            UD_TRY(chunk_or_none(map, column, row, &chunk));
            if (chunk) {
                UD_TRY(chunk->lacks_tiles ? warn_of_lacking_tiles(map->game, chunk) : UD_OK);
                paint_chunk(kernels, chunk, ud_rect_moved(part, -whole.left, -whole.top), target,
                            canvas->pitch);
            }
            for (int32_t line = 0; !chunk && line < ud_rect_height(part); line++) {
                memset(target + line * canvas->pitch, 0, (size_t)ud_rect_width(part));
            }
        }
    }
    return UD_OK;
}

static ud_status describe_cell(const ud_map *map, int64_t x, int64_t y, ud_u7_ground *ground)
{
    const int32_t column = ud_wrap(x, UD_U7_MAP_SIDE);
    const int32_t row = ud_wrap(y, UD_U7_MAP_SIDE);
    const ud_u7_chunk *chunk = NULL;
    *ground = (ud_u7_ground){.shape = UD_NONE, .tile_shape = UD_NONE};
    UD_TRY(
        ud_u7_chunk_number(map, column / UD_U7_CHUNK_SIDE, row / UD_U7_CHUNK_SIDE, &ground->chunk));
    UD_TRY(ud_u7_chunk_at(map, column / UD_U7_CHUNK_SIDE, row / UD_U7_CHUNK_SIDE, &chunk));
    if (!chunk) {
        return UD_OK;
    }
    const int32_t at = (int32_t)ud_u7_place_in_square((uint32_t)column, (uint32_t)row);
    const int32_t tile = tile_cell(chunk->cells, at);
    ground->shape = chunk->cells[at].shape;
    ground->frame = chunk->cells[at].frame;
    ground->is_object = chunk->cells[at].is_object;
    ground->marked = chunk->cells[at].marked;
    if (tile >= 0) {
        ground->tile_shape = chunk->cells[tile].shape;
        ground->tile_frame = chunk->cells[tile].frame;
    }
    return UD_OK;
}

ud_status ud_u7_ground_at(const ud_map *map, int32_t column, int32_t row, uint32_t *shape,
                          uint32_t *frame)
{
    ud_u7_ground ground;
    const ud_status status = describe_cell(map, column, row, &ground);
    *shape = ground.tile_shape;
    *frame = ground.tile_frame;
    return ud_is_transient(status) ? status : UD_OK;
}

ud_status ud_u7_read_ground(const ud_map *map, int32_t x, int32_t y, int32_t width, int32_t height,
                            ud_u7_ground *cells, size_t element_size)
{
    UD_REQUIRE(map && ud_is_u7(map->game) && cells && ud_sized_is_sane(element_size));
    UD_REQUIRE(width >= 0 && height >= 0);
    uint8_t *out = (uint8_t *)cells;
    for (int64_t row = 0; row < height; row++) {
        for (int64_t column = 0; column < width; column++, out += element_size) {
            ud_u7_ground ground;
            UD_TRY(describe_cell(map, x + column, y + row, &ground));
            ud_sized_store(out, element_size, &ground, sizeof ground);
        }
    }
    return UD_OK;
}
