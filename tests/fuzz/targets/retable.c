/*
 * Sets one entry of a game's tables with the game builder. It must read back from the changed
 * files, and the entries near it must be as they were.
 *
 * The first byte is odd for Ultima VIII, has the table above that, and UD_BUILD_EXTENDED at the
 * top. The next two are the entry's number, and then come the files.
 */
#include "stage.h"
#include "tour.h"

enum {
    MARK = 5,    /* What each table's entry is set to. */
    ABSENT = -1, /* For an entry that is not there. */
    DAMAGED = -2,
    DOS_SHAPES = 1024, /* A tfa.dat with more belongs in the patch folder. */
    CHUNK_CELLS = 256
};

typedef struct table {
    int32_t (*get)(const ud_game *game, uint32_t number);
    ud_status (*set)(ud_game_builder *builder, uint32_t number);
} table;

/* A table of structs, of which one field is set and read. */
#define STRUCT_TABLE(name, type, getter, setter, field)                                            \
    static int32_t get_##name(const ud_game *game, uint32_t number)                                \
    {                                                                                              \
        type entry = BLANK(type);                                                                  \
        const ud_status status = getter(game, number, &entry);                                     \
        return WORKS(status) ? entry.field : status == UD_ERROR_DAMAGED ? DAMAGED : ABSENT;        \
    }                                                                                              \
    static ud_status set_##name(ud_game_builder *builder, uint32_t number)                         \
    {                                                                                              \
        type entry = BLANK(type);                                                                  \
        entry.field = MARK;                                                                        \
        return setter(builder, number, &entry);                                                    \
    }

STRUCT_TABLE(u7_type, ud_u7_type, ud_u7_get_type, ud_u7_set_type, height)
STRUCT_TABLE(weapon, ud_u7_weapon, ud_u7_get_weapon, ud_u7_set_weapon, damage)
STRUCT_TABLE(armour, ud_u7_armour, ud_u7_get_armour, ud_u7_set_armour, protection)
STRUCT_TABLE(ready, ud_u7_ready, ud_u7_get_ready, ud_u7_set_ready, slot)
STRUCT_TABLE(equipment, ud_u7_equipment, ud_u7_get_equipment, ud_u7_set_equipment, chances[9])
STRUCT_TABLE(u8_type, ud_u8_type, ud_u8_get_type, ud_u8_set_type, height)

static int32_t get_weapon_place(const ud_game *game, uint32_t number)
{
    int32_t x = 0;
    int32_t y = 0;
    return WORKS(ud_u7_get_weapon_place(game, number, 0, &x, &y)) ? x : ABSENT;
}

static ud_status set_weapon_place(ud_game_builder *builder, uint32_t number)
{
    return ud_u7_set_weapon_place(builder, number, 0, MARK, 1);
}

/* The frame of the first cell in a column of chunks. */
static int32_t get_ground(const ud_game *game, uint32_t number)
{
    ud_map *map = NULL;
    ud_u7_ground cell = {0};
    const bool is_read =
        WORKS(ud_map_open(game, NULL, 0, &map)) &&
        WORKS(ud_u7_read_ground(map, (int32_t)(number % 192 * 16), 0, 1, 1, &cell, sizeof cell));
    ud_map_free(map);
    return is_read && cell.shape != UD_NONE ? (int32_t)cell.frame : ABSENT;
}

static ud_status set_ground(ud_game_builder *builder, uint32_t number)
{
    ud_u7_ground cells[CHUNK_CELLS];
    for (size_t i = 0; i < CHUNK_CELLS; i++) {
        cells[i] = (ud_u7_ground){.struct_size = sizeof *cells, .shape = number, .frame = MARK};
    }
    const uint32_t chunk = number % 4;
    const ud_status status = ud_u7_set_chunk(builder, chunk, cells, sizeof *cells);
    return status == UD_OK ? ud_u7_place_chunk(builder, 0, number % 192, 0, chunk) : status;
}

static int32_t get_glob(const ud_game *game, uint32_t number)
{
    ud_map *map = NULL;
    ud_object_iter *iter = NULL;
    ud_object first = BLANK(ud_object);
    const bool is_read = WORKS(ud_u8_open_glob(game, number, &map)) &&
                         WORKS(ud_object_iter_create(map, NULL, &iter)) &&
                         WORKS(ud_object_iter_next(iter, &first));
    ud_object_iter_free(iter);
    ud_map_free(map);
    return is_read ? first.z : ABSENT;
}

static ud_status set_glob(ud_game_builder *builder, uint32_t number)
{
    const ud_object item = {.struct_size = sizeof item, .x = 1, .y = 1, .z = MARK, .shape = 4};
    return ud_u8_set_glob(builder, number, &item, sizeof item, 1);
}

static void compare(const table *own, const ud_game *before, const ud_game *after, uint32_t number)
{
    EXPECT(after);
    const bool is_u7_type = own->get == get_u7_type;
    /* Damage in a file that the builder does not write, such as the one under a patch, stays. */
    if (own->get(before, number) == DAMAGED && own->get(after, number) == DAMAGED) {
        return;
    }
    EXPECT(own->get(after, number) == MARK);
    /* What follows 1024 shapes in a static tfa.dat counts once that is a patch. */
    const uint32_t near = is_u7_type && number >= DOS_SHAPES - 1 ? DOS_SHAPES - 2 : number;
    const uint32_t others[] = {1, 170, near - 1, near + 1};
    /* The ground is left out, since other columns may share the chunk that was set. */
    for (size_t i = 0; i < LENGTH(others) && own->get != get_ground; i++) {
        const int32_t old = own->get(before, others[i]);
        EXPECT(others[i] == number || old < 0 || own->get(after, others[i]) == old);
    }
}

bool fuzz_retable(slice input)
{
    static const table u7_tables[] = {{get_u7_type, set_u7_type},
                                      {get_weapon, set_weapon},
                                      {get_armour, set_armour},
                                      {get_ready, set_ready},
                                      {get_weapon_place, set_weapon_place},
                                      {get_equipment, set_equipment},
                                      {get_ground, set_ground}};
    static const table u8_tables[] = {{get_u8_type, set_u8_type}, {get_glob, set_glob}};
    const uint32_t first = take_byte(&input);
    const uint32_t choice = first / 2 % 64;
    const table *own =
        first % 2 ? &u8_tables[choice % LENGTH(u8_tables)] : &u7_tables[choice % LENGTH(u7_tables)];
    uint32_t number = take_byte(&input);
    number |= (uint32_t)take_byte(&input) << 8;

    stage *files = stage_create(input);
    ud_game *before = stage_game(files, UD_KERNELS_BEST, first % 2 ? "u8" : "u7", NULL);
    ud_game_builder *builder = NULL;
    ud_archive *changed = NULL;
    const bool is_written =
        before && is_pagan(before) == first % 2 &&
        WORKS(ud_game_builder_create_from(before, NULL, first / 128, &builder)) &&
        WORKS(own->set(builder, number)) && WORKS(ud_game_builder_open_files(builder, &changed));
    if (is_written) {
        /* On a second stage, since the first game may have files yet to read. */
        stage *later = stage_create(input);
        ud_game_info info = BLANK(ud_game_info);
        MUST(ud_game_get_info(before, &info));
        const char *folder = own->get == get_u7_type && number >= DOS_SHAPES ? "/patch" : "/static";
        stage_put_all(later, info.patch[0] ? info.patch : info.path, info.patch[0] ? "" : folder,
                      changed);
        ud_game *after = stage_game(later, UD_KERNELS_BEST, info.path, NULL);
        compare(own, before, after, number);
        ud_game_free(after);
        stage_free(later);
    }
    ud_archive_free(changed);
    ud_game_builder_free(builder);
    ud_game_free(before);
    stage_free(files);
    return is_written;
}
