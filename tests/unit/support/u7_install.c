#include "u7_install.h"

#include <stdlib.h>

enum {
    COUNT_AT = 0x54,
    VERSION_AT = 0x58,
    TABLE_AT = 0x80,
    NAME_SIZE = 13
};

static const struct {
    size_t shape;
    const char *type;
    const char *name;
    int32_t width;
    int32_t height;
    int32_t frames;
} objects[] = {
    {U7_RUG, "00 00 09", "rug", 16, 16, 4},
    {U7_WALL, "A8 0E 00", "wall", 28, 28, 1},
    {U7_CHEST, "28 06 00", "chest", 12, 12, 1},
    {U7_COIN, "20 03 00", "a/coin//s", 12, 12, 1},
    {U7_KEY, "20 02 00", "key", 12, 12, 1},
    {U7_SWORD, "20 04 00", "sword", 12, 12, 1},
    {U7_POTION, "20 05 00", "potion", 12, 12, 1},
    {U7_BOOK, "20 08 00", "spellbook", 12, 12, 1},
    {U7_RAT, "28 0C 00", "rat", 12, 12, 1},
    {U7_BENCH, "28 00 02", "bench", 28, 12, 1},
    {U7_FLAME, "24 00 00", "flame", 12, 12, 4},
    {U7_EGG, "20 07 00", "egg", 12, 12, 1},
    {U7_STONE, "20 0B 00", "virtue stone", 12, 12, 1},
    {U7_BODY, "20 06 00", "body", 12, 12, 1},
    {U7_AVATAR, "88 0D 00", "Avatar", 24, 24, 32},
    {U7_BARGE, "20 09 00", "barge", 12, 12, 1},
};

blob u7_box(int32_t width, int32_t height, int32_t index)
{
    blob frame = {0};
    put_u16(&frame, 0);
    put_u16(&frame, width - 1);
    put_u16(&frame, height - 1);
    put_u16(&frame, 0);
    for (int32_t y = 1 - height; y <= 0; y++) {
        put_u16(&frame, 2 * width + 1);
        put_u16(&frame, 1 - width);
        put_u16(&frame, y);
        for (int32_t left = width; left > 0; left -= 127) {
            put_u8(&frame, 2 * (left < 127 ? left : 127) + 1);
            put_u8(&frame, index);
        }
    }
    put_u16(&frame, 0);
    return frame;
}

static size_t number_at(blob bytes, size_t at)
{
    REQUIRE(at + 4 <= bytes.size);
    const uint8_t *from = bytes.data + at;
    return from[0] | (size_t)from[1] << 8 | (size_t)from[2] << 16 | (size_t)from[3] << 24;
}

/* Borrowed from the Flex, and so not to be appended to. */
static blob record_of(blob flex, size_t slot)
{
    if (slot >= number_at(flex, COUNT_AT)) {
        return (blob){0};
    }
    return (blob){flex.data + number_at(flex, TABLE_AT + 8 * slot),
                  number_at(flex, TABLE_AT + 8 * slot + 4), 0};
}

blob flex_with(blob flex, size_t slot, blob record)
{
    const size_t count = slot < number_at(flex, COUNT_AT) ? number_at(flex, COUNT_AT) : slot + 1;
    blob *records = calloc(count, sizeof *records);
    REQUIRE(records);
    for (size_t i = 0; i < count; i++) {
        records[i] = i == slot ? record : record_of(flex, i);
    }
    const blob made = flex_of(records, count);
    free(records);
    memcpy(made.data + VERSION_AT, flex.data + VERSION_AT, 4);
    return made;
}

void u7_put_record(disk *own, const char *path, size_t slot, blob record)
{
    const blob flex = disk_has(own, path) ? disk_get(own, path) : flex_of(NULL, 0);
    disk_put(own, path, flex_with(flex, slot, record));
}

void u7_put_shape(disk *own, uint32_t shape, const char *type, blob pictures)
{
    const blob types = disk_get(own, U7_STATIC "tfa.dat");
    disk_put(own, U7_STATIC "tfa.dat", patched(types, 3 * (size_t)shape, type));
    u7_put_record(own, U7_STATIC "shapes.vga", shape, pictures);
}

void u7_put_member(disk *own, const char *name, blob content)
{
    const blob flex = disk_get(own, U7_STATIC "initgame.dat");
    size_t slot = 0;
    while (record_of(flex, slot).size &&
           strncmp((const char *)record_of(flex, slot).data, name, NAME_SIZE) != 0) {
        slot++;
    }
    u7_put_record(own, U7_STATIC "initgame.dat", slot, named(name, content));
}

void u7_add_fixed(disk *own, uint32_t x, uint32_t y, uint32_t z, uint32_t shape, uint32_t frame)
{
    const char *path = put_text(&(blob){0}, U7_STATIC "u7ifix%02x", y / 256 * 12 + x / 256);
    const size_t chunk = y % 256 / 16 * 16 + x % 256 / 16;
    const blob flex = disk_has(own, path) ? disk_get(own, path)
                                          : patched(flex_of(NULL, 0), VERSION_AT, "d:0xCC01");
    blob entries = {0};
    put_blob(&entries, record_of(flex, chunk));
    put_u8(&entries, x % 16 * 16 + y % 16);
    put_u8(&entries, z);
    put_u16(&entries, shape);
    put_u8(&entries, frame);
    disk_put(own, path, flex_with(flex, chunk, entries));
}

static void put_shapes(disk *own)
{
    blob shapes[U7_BARGE + 1] = {blob_of("0A*64 0B*64 0C*64 0D*64"),
                                 blob_of("14*64 15*64 16*64 17*64")};
    blob names[U7_BARGE + 1] = {blob_of("'grass' 00"), blob_of("'sand' 00")};
    const blob types = blob_of("@E00");
    for (size_t i = 0; i < COUNT(objects); i++) {
        const size_t shape = objects[i].shape;
        blob frames[32];
        for (int32_t frame = 0; frame < objects[i].frames; frame++) {
            frames[frame] =
                u7_box(objects[i].width, objects[i].height, 100 + (int32_t)(shape % 100) + frame);
        }
        shapes[shape] = u7_shape_of(frames, (size_t)objects[i].frames);
        put_data(&names[shape], objects[i].name, strlen(objects[i].name) + 1);
        memcpy(types.data + 3 * shape, blob_of(objects[i].type).data, 3);
    }
    disk_put(own, U7_STATIC "shapes.vga", flex_of(shapes, COUNT(shapes)));
    disk_put(own, U7_STATIC "text.flx", flex_of(names, COUNT(names)));
    disk_put(own, U7_STATIC "tfa.dat", patched(types, 0xC00 + U7_FLAME / 2, "01"));
}

static void put_colours(disk *own)
{
    blob palette = {0};
    blob tables[17] = {{0}};
    for (int index = 0; index < 256; index++) {
        put_u8(&palette, index % 64);
        put_u8(&palette, index / 4);
        put_u8(&palette, 7);
        for (int record = 0; record < 17; record++) {
            put_u8(&tables[record], (index + record + 1) % 256);
        }
    }
    disk_put(own, U7_STATIC "palettes.flx", FLEX(palette));
    disk_put(own, U7_STATIC "xform.tbl", flex_of(tables, COUNT(tables)));
}

disk *u7_disk(void)
{
    disk *own = disk_create();
    put_shapes(own);
    put_colours(own);
    disk_put(own, U7_STATIC "u7map", blob_of("@12000"));
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200"));
    disk_put(own, U7_STATIC "initgame.dat", FLEX(named("identity", blob_of("'ULTIMA7' 0D 0A"))));
    return own;
}

ud_game *u7_open_game(disk *own)
{
    ud_context *context = disk_context(own);
    ud_game *game = NULL;
    OK(ud_game_open(context, "u7", NULL, &game));
    ud_context_free(context);
    return game;
}

ud_map *u7_open_map(disk *own)
{
    ud_game *game = u7_open_game(own);
    ud_map *map = NULL;
    OK(ud_map_open(game, NULL, 0, &map));
    ud_game_free(game);
    return map;
}
