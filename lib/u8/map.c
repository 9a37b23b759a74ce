/* Puts a map together as the game does: the current one from the cache, others from two files. */
#include "u8/map.h"

#include "u8/cache.h"
#include "u8/save.h"
#include "world/scene.h"

enum {
    CELLS_LEFT = -64,
    CELLS_TOP = -2,
    CELLS_ACROSS = 128,
    CELLS_DOWN = 66
};

typedef struct u8_map {
    ud_map map;
    uint32_t lone_glob; /* UD_NONE for a real map. */
    ud_lazy parts[UD_U8_PART_COUNT];
} u8_map;

static uint32_t cell_number(int32_t column, int32_t row)
{
    const uint32_t across = (uint32_t)(column - CELLS_LEFT);
    const uint32_t down = (uint32_t)(row - CELLS_TOP);
    return across < CELLS_ACROSS && down < CELLS_DOWN ? down * CELLS_ACROSS + across : UD_NONE;
}

static uint32_t cell_of(const ud_thing *thing)
{
    int32_t x = 0;
    int32_t y = 0;
    ud_u8_to_screen(thing->x, thing->y, thing->z, &x, &y);
    const bool is_nowhere = thing->source == UD_SOURCE_NPC && thing->map == 0;
    return is_nowhere
               ? UD_NONE
               : cell_number(ud_floor_divide(x, UD_CELL_SIDE), ud_floor_divide(y, UD_CELL_SIDE));
}

ud_status ud_u8_index_list(ud_list *list)
{
    return list->things.count ? ud_list_index(list, CELLS_ACROSS * CELLS_DOWN, cell_of) : UD_OK;
}

ud_status ud_u8_is_current(const ud_save *save, uint32_t number, bool *is_current)
{
    const ud_u8_item_cache *cache = NULL;
    UD_TRY(ud_u8_cache_of(save, &cache));
    *is_current = cache && ud_get_s16(cache->lists->data) == (int64_t)number;
    return UD_OK;
}

static ud_status load_nonfixed(const void *save, uint32_t unused, void **handle)
{
    (void)unused;
    ud_archive *archive = NULL;
    UD_TRY(ud_u8_open_member(save, "nonfixed.dat", &archive));
    *handle = archive;
    return archive ? UD_OK : UD_FAIL(UD_ERROR_NOT_FOUND, "there is no NONFIXED.DAT");
}

/* Borrowed, or NULL if there is none. Map 0 of nonfixed.dat lists the NPCs, and is no place. */
static ud_status map_file(const ud_save *save, uint32_t part, uint32_t number,
                          const ud_archive **archive)
{
    *archive = NULL;
    if (part == UD_U8_FIXED_PART) {
        return ud_u8_archive_file(save->game, UD_U8_FIXED, archive);
    }
    return number ? ud_optional(UD_LAZY_GET(save, &save->maps, load_nonfixed, 0, archive)) : UD_OK;
}

static ud_status exists(const ud_game *game, const ud_save *save, uint32_t number, bool *found)
{
    (void)game;
    UD_TRY(ud_u8_is_current(save, number, found));
    for (uint32_t part = UD_U8_FIXED_PART; part <= UD_U8_DYNAMIC_PART && !*found; part++) {
        const ud_archive *archive = NULL;
        UD_TRY(map_file(save, part, number, &archive));
        *found = archive && ud_archive_has(archive, number);
    }
    return UD_OK;
}

static ud_status read_from_file(const ud_map *map, uint32_t part, ud_list **list)
{
    const ud_archive *archive = NULL;
    ud_file *record = NULL;
    UD_TRY(map_file(map->save, part, map->number, &archive));
    ud_status status =
        archive ? ud_optional(ud_archive_load_entry(archive, map->number, &record)) : UD_OK;
    if (status == UD_OK && !(*list = ud_list_create(map->handle.context, record))) {
        status = UD_ERROR_MEMORY;
    }
    if (status == UD_OK && record) {
        const uint32_t source = part == UD_U8_FIXED_PART ? UD_SOURCE_FIXED : UD_SOURCE_DYNAMIC;
        status = ud_error_within(ud_u8_parse_items(*list, map->types, source), record->name);
    }
    ud_release(record);
    return status;
}

static ud_status read_from_cache(const ud_map *map, ud_list **list)
{
    ud_u8_walk walk = {.save = map->save, .items = {.context = map->handle.context}};
    UD_TRY(ud_u8_cache_of(map->save, &walk.cache));
    UD_TRY(ud_u8_end_walk(&walk, ud_u8_walk_map(&walk), list));
    return ud_error_within(ud_u8_parse_items(*list, map->types, 0), (*list)->bytes->name);
}

static ud_status load_part(const void *owner, uint32_t part, void **handle);

static ud_status part_list(const ud_map *map, uint32_t part, const ud_list **list)
{
    return UD_LAZY_GET(map, &((const u8_map *)map)->parts[part], load_part, part, list);
}

/* With `is_strict`, a glob that cannot be read is a failure, and nothing is added to the list. */
static ud_status expand_egg(const ud_archive *globs, uint32_t number, const ud_thing *egg,
                            bool is_strict, ud_list *list)
{
    const ud_status status =
        ud_u8_expand_glob(is_strict ? NULL : list, globs, number, egg->x, egg->y, egg->z);
    return status == UD_ERROR_DAMAGED && !is_strict ? UD_OK : status;
}

static ud_status expand_globs(const u8_map *map, bool is_strict, ud_list *list)
{
    const ud_archive *globs = NULL;
    const ud_status opened = ud_u8_archive_file(map->map.game, UD_U8_GLOBS, &globs);
    if (!globs) {
        return is_strict || ud_is_transient(opened) ? opened : UD_OK;
    }
    if (map->lone_glob != UD_NONE) {
        return expand_egg(globs, map->lone_glob, &(ud_thing){0}, is_strict, list);
    }
    for (uint32_t part = UD_U8_FIXED_PART; part <= UD_U8_DYNAMIC_PART; part++) {
        const ud_list *items = NULL;
        const ud_status status = part_list(&map->map, part, &items);
        UD_TRY(ud_is_transient(status) ? status : UD_OK);
        for (size_t i = 0; items && i < items->things.count; i++) {
            const ud_thing *egg = &items->things.items[i];
            if (!egg->depth && ud_type_of(map->map.types, egg->shape)->family == UD_U8_GLOB_EGG) {
                const uint8_t *quality = items->bytes->data + egg->entry + UD_U8_QUALITY_AT;
                UD_TRY(expand_egg(globs, ud_get_u16(quality), egg, is_strict, list));
            }
        }
    }
    return UD_OK;
}

static ud_status fill_part(const u8_map *map, uint32_t part, ud_list **list)
{
    bool is_current = false;
    if (part < UD_U8_GLOB_PART && map->lone_glob == UD_NONE) {
        UD_TRY(ud_u8_is_current(map->map.save, map->map.number, &is_current));
        if (!is_current || part == UD_U8_FIXED_PART) {
            return is_current ? read_from_cache(&map->map, list)
                              : read_from_file(&map->map, part, list);
        }
    }
    *list = ud_list_create(map->map.handle.context, NULL);
    if (!*list) {
        return UD_ERROR_MEMORY;
    }
    return part >= UD_U8_GLOB_PART ? expand_globs(map, part == UD_U8_GLOB_FAULT_PART, *list)
                                   : UD_OK;
}

static ud_status load_part(const void *owner, uint32_t part, void **handle)
{
    ud_list *list = NULL;
    ud_status status = fill_part(owner, part, &list);
    status = status == UD_OK ? ud_u8_index_list(list) : status;
    status = ud_map_admit(owner, part, list, status);
    *handle = ud_keep_if_ok(status, list);
    return status;
}

static void destroy_map(void *handle)
{
    ud_lazy_clear(((u8_map *)handle)->parts, UD_U8_PART_COUNT);
    ud_map_destroy(handle);
}

static ud_status open_map(const ud_game *game, const ud_save *save, uint32_t number, ud_map **map)
{
    UD_TRY(ud_map_create(game, save, number, sizeof(u8_map), destroy_map, map));
    ((u8_map *)*map)->lone_glob = UD_NONE;
    return UD_OK;
}

ud_status ud_u8_open_glob(const ud_game *game, uint32_t number, ud_map **map)
{
    UD_REQUIRE_RESULT(map);
    UD_REQUIRE(ud_is_u8(game));
    const ud_archive *globs = NULL;
    UD_TRY(ud_u8_archive_file(game, UD_U8_GLOBS, &globs));
    if (!globs || number >= globs->slots.count) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no glob %u", game->install.data->path, number);
    }
    ud_archive *nothing = NULL;
    ud_save *empty = NULL;
    ud_status status = ud_open_start_container(game, NULL, UD_ARCHIVE_U8_SAVE, &nothing);
    status = status == UD_OK ? ud_u8_save_open(nothing, game, &empty) : status;
    status = status == UD_OK ? open_map(game, empty, UD_NONE, map) : status;
    if (status == UD_OK) {
        ((u8_map *)*map)->lone_glob = number;
    }
    ud_release(empty);
    ud_release(nothing);
    return status;
}

static uint32_t sources_in(uint32_t part)
{
    return part >= UD_U8_GLOB_PART ? UD_SOURCE_GLOB : UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC;
}

static ud_status get_part(const ud_map *map, uint32_t index, const ud_selection *selection,
                          ud_part *part)
{
    const ud_list *list = NULL;
    UD_TRY(selection->sources & sources_in(index) ? part_list(map, index, &list) : UD_OK);
    *part = ud_whole_list(list);
    return UD_OK;
}

static ud_status load_cell(ud_scene *scene, int32_t column, int32_t row)
{
    for (uint32_t part = UD_NPC_PART; part < UD_U8_PART_COUNT; part++) {
        const ud_list *list = NULL;
        if (part == UD_NPC_PART) {
            UD_TRY(ud_scene_lose(scene, ud_scene_people(scene, &list)));
        } else if (~scene->sight.hidden_sources & sources_in(part)) {
            UD_TRY(ud_scene_lose(scene, part_list(scene->map, part, &list)));
        }
        UD_TRY(ud_scene_place_cell(scene, list, part, cell_number(column, row), 0, 0));
    }
    return UD_OK;
}

const ud_map_ops ud_u8_map_ops = {
    .size = UD_U8_MAP_SIDE,
    .part_count = UD_U8_PART_COUNT,
    .reach = {-512, -640, 512, 256},
    .cells = {CELLS_LEFT, CELLS_TOP, CELLS_LEFT + CELLS_ACROSS, CELLS_TOP + CELLS_DOWN},
    .exists = exists,
    .open = open_map,
    .get_part = get_part,
    .load_cell = load_cell,
    .shape_item = ud_u8_shape_item,
    .compare = ud_u8_compare,
    .draws_the_dead = true,
};
