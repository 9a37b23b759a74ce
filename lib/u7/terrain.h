/* u7chunks: squares of ground tiles, with objects among them, which u7map lays out. */
#ifndef UD_U7_TERRAIN_H
#define UD_U7_TERRAIN_H

#include "u7/map.h"

enum {
    UD_U7_CHUNKS_V2_HEADER = 10
};

extern const uint8_t ud_u7_chunks_v2_mark[UD_U7_CHUNKS_V2_HEADER];

typedef struct ud_u7_cell {
    uint16_t shape;
    uint8_t frame;
    bool marked : 1;
    bool is_object : 1;
} ud_u7_cell;

typedef struct ud_u7_chunk {
    ud_handle handle;
    uint32_t number;
    ud_list *objects; /* Placed from the chunk's corner. NULL if there are none. */
    bool lacks_tiles; /* Some of `tiles` stand for tiles that do not exist. */
    ud_u7_cell cells[UD_U7_CHUNK_CELLS];
    const uint8_t *tiles[UD_U7_CHUNK_CELLS]; /* The pixels to draw, borrowed from the game's art. */
} ud_u7_chunk;

/* How u7chunks is stored. */
typedef struct ud_u7_chunk_file {
    ud_handle handle;
    ud_file *file; /* NULL if there is none. */
    bool is_v2;
    uint32_t count;
    ud_lazy chunks[];
} ud_u7_chunk_file;

ud_status ud_u7_chunk_file_of(const ud_game *game, const ud_u7_chunk_file **file);
ud_status ud_u7_read_cells(const ud_u7_chunk_file *file, uint32_t number, ud_u7_cell *cells);

/* The entry of u7map for a column and row of chunks, which wrap. */
ud_status ud_u7_chunk_number(const ud_map *map, int32_t column, int32_t row, uint32_t *number);

/* Borrowed. If it does not exist, this warns once and gives NULL with UD_OK. */
ud_status ud_u7_chunk_at(const ud_map *map, int32_t column, int32_t row, const ud_u7_chunk **chunk);

ud_status ud_u7_paint_ground(const ud_map *map, const ud_canvas *canvas, int32_t x, int32_t y);
ud_status ud_u7_ground_at(const ud_map *map, int32_t column, int32_t row, uint32_t *shape,
                          uint32_t *frame);

#endif
