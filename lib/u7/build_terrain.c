/* Writes u7chunks and u7map. */
#include "u7/builder.h"

#include "core/sized.h"
#include "u7/terrain.h"
#include "u7/types.h"

enum {
    DOS_CHUNKS = 3072,
    MARK = 0x8000
};

static bool is_v2(const ud_draft_file *file)
{
    uint8_t head[UD_U7_CHUNKS_V2_HEADER];
    ud_draft_get(file, 0, head, sizeof head);
    return memcmp(head, ud_u7_chunks_v2_mark, sizeof head) == 0;
}

static ud_status convert_to_v2(ud_draft_file *file)
{
    ud_writer out = {.context = file->bytes.context};
    ud_write_bytes(&out, ud_u7_chunks_v2_mark, UD_U7_CHUNKS_V2_HEADER);
    for (size_t at = 0; at + 2 <= file->bytes.size; at += 2) {
        const uint32_t word = ud_get_u16(file->bytes.data + at);
        const uint32_t shape = ud_bits(word, 0, 10);
        ud_write_u16(&out, shape);
        ud_write_u8(&out, ud_bits(word, 10, shape < UD_U7_FIRST_OBJECT ? 5 : 6));
    }
    return ud_draft_replace(file, &out, UD_OK);
}

static ud_status check_chunk_number(const ud_game_builder *builder, uint32_t number)
{
    return ud_check_range("the chunk", number, 0,
                          builder->is_extended ? UINT16_MAX : DOS_CHUNKS - 1);
}

/* Bit 15 is a mark on a tile and a reflection on an object, so neither can have both. */
static ud_status check_cell(const ud_u7_ground *cell)
{
    const bool is_tile =
        !cell->is_object && (cell->shape < UD_U7_FIRST_OBJECT || cell->tile_shape == cell->shape);
    if (cell->marked && !is_tile) {
        return UD_FAIL(UD_ERROR_RANGE, "shape %u is no ground tile, so it cannot be marked",
                       cell->shape);
    }
    UD_TRY(ud_check_range("the shape", cell->shape, 0, UINT16_MAX));
    return ud_check_range("the frame", cell->frame, 0,
                          is_tile ? UD_FRAME_REFLECTED - 1 : UINT8_MAX);
}

static ud_status store_chunk(ud_game_builder *builder, uint32_t number, const uint8_t *cells,
                             size_t element_size)
{
    uint8_t v1[2 * UD_U7_CHUNK_CELLS];
    uint8_t v2[3 * UD_U7_CHUNK_CELLS];
    bool needs_v2 = false;
    UD_TRY(check_chunk_number(builder, number));
    for (size_t i = 0; i < UD_U7_CHUNK_CELLS; i++) {
        ud_u7_ground cell;
        uint32_t word = 0;
        ud_sized_store(&cell, sizeof cell, cells + i * element_size, element_size);
        const ud_status fits = ud_u7_shape_word(cell.shape, cell.frame, &word);
        UD_TRY(builder->is_extended ? UD_OK : fits);
        UD_TRY(check_cell(&cell));
        needs_v2 |= fits != UD_OK;
        ud_put_u16(v1 + 2 * i, word | (cell.marked ? MARK : 0U));
        ud_put_u16(v2 + 3 * i, cell.shape);
        v2[3 * i + 2] = (uint8_t)cell.frame;
    }
    ud_draft_file *file = NULL;
    UD_TRY(ud_builder_file(builder, "u7chunks", &file));
    UD_TRY(needs_v2 && !is_v2(file) ? convert_to_v2(file) : UD_OK);
    return is_v2(file)
               ? ud_draft_put(file, UD_U7_CHUNKS_V2_HEADER + number * sizeof v2, v2, sizeof v2)
               : ud_draft_put(file, number * sizeof v1, v1, sizeof v1);
}

ud_status ud_u7_set_chunk(ud_game_builder *builder, uint32_t number, const ud_u7_ground *cells,
                          size_t element_size)
{
    UD_REQUIRE(ud_builds_u7(builder) && cells && ud_sized_is_sane(element_size));
    const ud_status status = store_chunk(builder, number, (const uint8_t *)cells, element_size);
    return status == UD_OK ? UD_OK : UD_FAIL_AT(status, "u7chunks: chunk %u", number);
}

ud_status ud_u7_place_chunk(ud_game_builder *builder, uint32_t map, uint32_t column, uint32_t row,
                            uint32_t number)
{
    UD_REQUIRE(ud_builds_u7(builder) && column < UD_U7_CHUNKS_ACROSS && row < UD_U7_CHUNKS_ACROSS);
    UD_TRY(ud_u7_check_map(builder, map));
    UD_TRY(ud_error_within(check_chunk_number(builder, number), "u7map"));
    ud_draft_file *file = NULL;
    UD_TRY(ud_builder_file(builder, ud_u7_map_file(map, "u7map", UD_NONE).text, &file));
    UD_TRY(ud_draft_put(file, UD_U7_MAP_FILE_SIZE, NULL, 0));
    const size_t place =
        ud_u7_region_of(column, row) * UD_U7_CHUNK_CELLS + ud_u7_place_in_square(column, row);
    return ud_draft_put_u16(file, 2 * place, number);
}

ud_status ud_u7_is_extended(const ud_game *game, const ud_save *save, bool *is_extended)
{
    const ud_u7_chunk_file *chunks = NULL;
    UD_TRY(ud_u7_chunk_file_of(game, &chunks));
    *is_extended = chunks->is_v2 || save->format == UD_SAVE_EXULT;
    return UD_OK;
}
