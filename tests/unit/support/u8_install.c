#include "u8_install.h"

#include "u7_install.h"

#include <stdlib.h>

enum {
    FIELDS = 10,
    TYPE_SIZE = 8,
    NPC_SIZE = 49
};

static const size_t field_sizes[FIELDS] = {2, 2, 1, 2, 1, 2, 2, 1, 1, 2};

blob u8_box(int32_t width, int32_t height, int32_t hot_x, int32_t hot_y, int32_t index)
{
    blob frame = blob_of("@08 w:0");
    put_u16(&frame, width);
    put_u16(&frame, height);
    put_u16(&frame, hot_x);
    put_u16(&frame, hot_y);
    /* All rows share one copy. */
    for (int32_t row = 0; row < height; row++) {
        put_u16(&frame, 2 * (height - row));
    }
    put(&frame, put_text(&(blob){0}, "00 %x %x*%d", width, index, width));
    return frame;
}

blob flx_with(blob flx, size_t slot, blob record)
{
    return patched(flex_with(flx.size ? flx : flx_of(NULL, 0), slot, record), 0, "1A*82 00 00");
}

void u8_put_record(disk *own, const char *path, size_t slot, blob record)
{
    const blob flx = disk_has(own, path) ? disk_get(own, path) : (blob){0};
    disk_put(own, path, flx_with(flx, slot, record));
}

static blob whole_type(const char *type)
{
    blob bytes = blob_of(type);
    put(&bytes, "@08");
    return bytes;
}

void u8_put_type(disk *own, uint32_t shape, const char *type)
{
    const blob types = patched(disk_get(own, U8_STATIC "typeflag.dat"), 0, "");
    REQUIRE(shape < types.size / TYPE_SIZE);
    memcpy(types.data + (size_t)shape * TYPE_SIZE, whole_type(type).data, TYPE_SIZE);
    disk_put(own, U8_STATIC "typeflag.dat", types);
}

void u8_put_shape(disk *own, uint32_t shape, const char *type, blob pictures)
{
    const uint8_t *bytes = whole_type(type).data;
    const int32_t left = 8 * (bytes[2] >> 4);
    const int32_t width = left + 8 * (bytes[3] & 15);
    const int32_t height = width / 2 + 8 * (bytes[3] >> 4);
    if (!pictures.size) {
        pictures = U8_SHAPE(u8_box(width, height, left, height, 100 + (int32_t)shape));
    }
    u8_put_type(own, shape, type);
    u8_put_record(own, U8_STATIC "u8shapes.flx", shape, pictures);
}

/* Reads the numbers up to the next ";", and fills up with zeros. */
static bool take_row(const char **rows, long *numbers, size_t count)
{
    if (!strchr(*rows, ';')) {
        REQUIRE(!(*rows)[strspn(*rows, " ")]);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = strtol(*rows, &end, 0);
        *rows = end;
    }
    REQUIRE(*(*rows)++ == ';');
    return true;
}

static void store(uint8_t *to, long value, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        to[i] = (uint8_t)((unsigned long)value >> 8 * i);
    }
}

blob u8_items(const char *rows)
{
    blob items = {0};
    for (long fields[FIELDS]; take_row(&rows, fields, FIELDS);) {
        for (size_t i = 0; i < FIELDS; i++) {
            (field_sizes[i] == 1 ? put_u8 : put_u16)(&items, fields[i]);
        }
    }
    return items;
}

blob u8_cache(int32_t map, const char *slots, const char *regions)
{
    static const size_t starts[FIELDS] = {0,     18432, 36864,  46080,  64512,
                                          73728, 92160, 110592, 119808, 129024};
    const blob arrays = blob_of("@9000 FE*9216 @24000");
    const blob lists = blob_of("@401A");
    store(lists.data, map, 2);
    for (long row[1 + FIELDS]; take_row(&slots, row, 1 + FIELDS);) {
        for (size_t i = 0; i < FIELDS; i++) {
            store(arrays.data + starts[i] + (size_t)row[0] * field_sizes[i], row[1 + i],
                  field_sizes[i]);
        }
    }
    for (long row[4]; take_row(&regions, row, 4);) {
        store(lists.data + 10 + 2 * (row[0] * 64 + row[1]), row[2], 2);
        store(lists.data + 8202 + 2 * (row[0] * 64 + row[1]), row[3], 2);
    }
    return FLX(arrays, lists);
}

blob u8_npc_data(uint32_t id, const char *record)
{
    return FLX(patched(blob_of("@3100"), (size_t)id * NPC_SIZE, record));
}

static void put_colours(disk *own)
{
    blob palette = blob_of("w:0 w:256");
    blob tables = {0};
    for (int index = 0; index < 256; index++) {
        put_u8(&palette, index % 64);
        put_u8(&palette, index / 4);
        put_u8(&palette, 7);
        put_u8(&tables, (index + 50) % 256);
    }
    put(&tables, "FF*8 01 02 03 04 05 06 07 FF*241");
    for (int entry = 256; entry < 8 * 256; entry++) {
        put_u8(&tables, (entry + entry / 256) % 256);
    }
    disk_put(own, U8_STATIC "u8pal.pal", palette);
    disk_put(own, U8_STATIC "xformpal.dat", FLX(tables, blob_of("20*32")));
}

disk *u8_disk(void)
{
    static const char *const types[] = {
        "02 60 20 52",       "01 30 10 01 00 10", "09 00 40 04", "03 00 10 11",
        "02 60 10 11",       "00 20 10 01",       "00 10 10 01", "00 40 10 01 00 10",
        "00 70 10 01 00 10", "00 80 10 01 00 10",
    };
    disk *own = disk_create();
    put_colours(own);
    disk_put(own, U8_STATIC "typeflag.dat", blob_of("@4000"));
    for (uint32_t i = 0; i < COUNT(types); i++) {
        u8_put_shape(own, 1 + i, types[i], (blob){0});
    }
    disk_put(own, U8_USECODE, FLX(blob_of("00")));
    return own;
}

ud_game *u8_open_game(disk *own)
{
    ud_context *context = disk_context(own);
    ud_game *game = NULL;
    OK(ud_game_open(context, "u8", NULL, &game));
    ud_context_free(context);
    return game;
}

ud_map *u8_open_map(disk *own, uint32_t number)
{
    ud_game *game = u8_open_game(own);
    ud_map *map = NULL;
    OK(ud_map_open(game, NULL, number, &map));
    ud_game_free(game);
    return map;
}
