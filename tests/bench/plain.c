#include "bench.h"

#include <stdlib.h>
#include <string.h>

bool plain_art_load(const ud_game *game, plain_art *art)
{
    ud_game_info info = {.struct_size = sizeof info};
    ud_file *file = NULL;
    must(ud_game_get_info(game, &info));
    *art = (plain_art){.is_u8 = info.kind == UD_GAME_PAGAN};
    if (info.patch[0] ||
        ud_game_open_file(game, art->is_u8 ? "u8shapes.flx" : "shapes.vga", &file)) {
        return false;
    }
    ud_archive *archive = NULL;
    ud_archive_info about = {.struct_size = sizeof about};
    must(ud_archive_open(file, UD_ARCHIVE_DETECT, &archive));
    must(ud_archive_get_info(archive, &about));
    art->count = about.slot_count;
    art->records = must_allocate(art->count, sizeof(uint8_t *));
    for (uint32_t i = 0; i < art->count; i++) {
        ud_entry entry = {.struct_size = sizeof entry};
        if (ud_archive_get_entry(archive, i, &entry) == UD_OK) {
            art->records[i] = must_allocate(entry.size, 1);
            must(ud_file_read(file, entry.offset, art->records[i], entry.size));
        }
    }
    for (uint32_t i = 0; i < 256; i++) {
        art->colours[i] = i * 0x010101U;
    }
    ud_archive_free(archive);
    ud_file_free(file);
    return true;
}

void plain_art_free(plain_art *art)
{
    for (uint32_t i = 0; i < art->count; i++) {
        free(art->records[i]);
    }
    free(art->records);
}

static int32_t word_at(const uint8_t *at)
{
    return (int16_t)(at[0] | at[1] << 8);
}

static size_t offset_at(const uint8_t *at)
{
    return (size_t)(at[0] | at[1] << 8 | at[2] << 16);
}

typedef struct target {
    const uint32_t *colours;
    ud_surface surface;
} target;

static inline void put(const target *to, int32_t x, int32_t y, uint8_t index)
{
    if (x < 0 || y < 0 || x >= to->surface.width || y >= to->surface.height) {
        return;
    }
    const size_t at = (size_t)y * (size_t)to->surface.width + (size_t)x;
    if (to->surface.format == UD_PIXELS_INDEXED) {
        ((uint8_t *)to->surface.pixels)[at] = index;
    } else {
        ((uint32_t *)to->surface.pixels)[at] = to->colours[index];
    }
}

/* Gives where the run's bytes end. */
static inline const uint8_t *put_run(const target *to, const uint8_t *at, int32_t count, bool fill,
                                     int32_t x, int32_t y)
{
    for (int32_t i = 0; i < count; i++) {
        put(to, x + i, y, at[fill ? 0 : i]);
    }
    return at + (fill ? 1 : count);
}

static void draw_u7(target to, const uint8_t *at, int32_t x, int32_t y)
{
    for (int32_t header; (header = (uint16_t)word_at(at)) != 0;) {
        const int32_t row = y + word_at(at + 4);
        int32_t column = x + word_at(at + 2);
        const int32_t end = column + header / 2;
        at += 6;
        if (header % 2 == 0) {
            at = put_run(&to, at, header / 2, false, column, row);
        }
        while (header % 2 && column < end) {
            const int32_t run = *at;
            at = put_run(&to, at + 1, run / 2, run % 2, column, row);
            column += run / 2;
        }
    }
}

static void draw_u8(target to, const uint8_t *frame, int32_t x, int32_t y)
{
    const int32_t method = frame[8] & 1;
    const int32_t width = word_at(frame + 10);
    x -= word_at(frame + 14);
    y -= word_at(frame + 16);
    for (int32_t row = 0; row < word_at(frame + 12) && width; row++) {
        const uint8_t *at = frame + 18 + 2 * (ptrdiff_t)row;
        at += (uint16_t)word_at(at);
        for (int32_t column = *at++; column < width; column += column < width ? *at++ : 0) {
            const int32_t run = *at;
            at = put_run(&to, at + 1, run >> method, run & method, x + column, y + row);
            column += run >> method;
        }
    }
}

void plain_draw(const plain_art *art, uint32_t shape, uint32_t frame, bool is_tile,
                const ud_surface *surface, int32_t x, int32_t y)
{
    const target to = {art->colours, *surface};
    const uint8_t *record = art->records[shape];
    if (is_tile) {
        for (ptrdiff_t row = 0; row < 8; row++) {
            put_run(&to, record + 64 * (size_t)frame + 8 * row, 8, false, x - 7,
                    y - 7 + (int32_t)row);
        }
    } else if (!art->is_u8) {
        /* A reflected frame is drawn upright: it is as much work. */
        const size_t count = offset_at(record + 4) / 4 - 1;
        const uint8_t *entry = record + 4 + 4 * (size_t)(frame < count ? frame : frame - 32);
        const size_t end = offset_at(entry + 4 < record + 4 + 4 * count ? entry + 4 : record);
        if (end != offset_at(entry) + 8) {
            draw_u7(to, record + offset_at(entry) + 8, x, y);
        }
    } else if (word_at(record + 10 + 6 * (size_t)frame)) {
        draw_u8(to, record + offset_at(record + 6 + 6 * (size_t)frame), x, y);
    }
}
