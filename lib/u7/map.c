/* Opening a map, and its parts and cells. A cell is a chunk. */
#include "u7/map.h"

#include "core/text.h"
#include "u7/terrain.h"
#include "world/save.h"
#include "world/scene.h"

#include <stdio.h>

static uint32_t source_of_part(uint32_t within)
{
    return within == UD_U7_FIXED_PART     ? UD_SOURCE_FIXED
           : within == UD_U7_DYNAMIC_PART ? UD_SOURCE_DYNAMIC
                                          : UD_SOURCE_CHUNK;
}

static ud_status exists(const ud_game *game, const ud_save *save, uint32_t number, bool *found)
{
    char name[24];
    snprintf(name, sizeof name, "map%02x", number);
    *found = number == 0 || ud_folder_find(game->install.patch, name, true) ||
             ud_folder_find(game->install.data, name, true);
    snprintf(name, sizeof name, "map%02x/u7ireg??", number);
    for (size_t i = 0; i < save->members->slots.count && !*found; i++) {
        *found = ud_name_matches(save->members->slots.items[i].name, name);
    }
    return UD_OK;
}

static void destroy_map(void *handle)
{
    ud_u7_map *map = handle;
    ud_lazy_clear(map->fixed, UD_U7_REGIONS);
    ud_lazy_clear(map->dynamic, UD_U7_REGIONS);
    ud_release(map->layout);
    ud_release(map->folders[0]);
    ud_release(map->folders[1]);
    ud_map_destroy(handle);
}

static ud_status open_map(const ud_game *game, const ud_save *save, uint32_t number, ud_map **made)
{
    UD_TRY(ud_map_create(game, save, number, sizeof(ud_u7_map), destroy_map, made));
    ud_u7_map *map = (ud_u7_map *)*made;
    char name[6];
    snprintf(name, sizeof name, "map%02x", number & 0xFF);
    const ud_folder *const outer[] = {game->install.patch, game->install.data};
    for (size_t i = 0; i < UD_COUNT(outer); i++) {
        if (number) {
            snprintf(map->prefix, sizeof map->prefix, "%s/", name);
            UD_TRY(ud_optional(ud_folder_open_child(outer[i], name, &map->folders[i])));
        } else {
            map->folders[i] = ud_retain(outer[i]);
        }
        UD_TRY(map->layout ? UD_OK : ud_load_optional(map->folders[i], "u7map", &map->layout));
    }
    return UD_OK;
}

static ud_status get_terrain_part(const ud_map *map, int32_t x, int32_t y, bool is_first,
                                  ud_part *part)
{
    const ud_u7_chunk *chunk = NULL;
    const ud_status status =
        ud_u7_chunk_at(map, x / UD_U7_CHUNK_SIDE, y / UD_U7_CHUNK_SIDE, &chunk);
    *part = ud_whole_list(chunk ? chunk->objects : NULL);
    part->x = x;
    part->y = y;
    /* A region that u7map lacks is one fault, and not 256. */
    return status == UD_ERROR_DAMAGED && !is_first ? UD_OK : status;
}

static ud_status get_part(const ud_map *map, uint32_t index, const ud_selection *selection,
                          ud_part *part)
{
    const uint32_t region = ud_u7_part_region(index);
    const uint32_t within = ud_u7_part_within(index);
    const uint32_t source = source_of_part(within);
    const int32_t left = (int32_t)ud_u7_region_x(region);
    const int32_t top = (int32_t)ud_u7_region_y(region);
    if (!(selection->sources & source) ||
        !ud_selection_touches(selection, left, top, UD_U7_REGION_SIDE)) {
        part->unwanted = source == UD_SOURCE_CHUNK ? UD_U7_FIXED_PART - 1 - within : 0;
        return UD_OK;
    }
    if (source == UD_SOURCE_CHUNK) {
        const int32_t x = left + (int32_t)(within % UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE);
        const int32_t y = top + (int32_t)(within / UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE);
        return within == 0 || ud_selection_touches(selection, x, y, UD_U7_CHUNK_SIDE)
                   ? get_terrain_part(map, x, y, within == 0, part)
                   : UD_OK;
    }
    const ud_list *list = NULL;
    UD_TRY(ud_u7_region_list(map, region, source, &list));
    *part = ud_whole_list(list);
    return UD_OK;
}

static ud_status highest_near(const ud_scene *scene, int32_t column, int32_t row, int32_t *z)
{
    const uint32_t region = ud_u7_region_of((uint32_t)ud_wrap(column, UD_U7_CHUNKS_ACROSS),
                                            (uint32_t)ud_wrap(row, UD_U7_CHUNKS_ACROSS));
    const ud_list *lists[3] = {NULL};
    const ud_status statuses[] = {
        ud_u7_region_list(scene->map, region, UD_SOURCE_FIXED, &lists[0]),
        ud_u7_region_list(scene->map, region, UD_SOURCE_DYNAMIC, &lists[1]),
        ud_scene_people(scene, &lists[2]),
    };
    for (size_t i = 0; i < UD_COUNT(lists); i++) {
        UD_TRY(ud_is_transient(statuses[i]) ? statuses[i] : UD_OK);
        *z = UD_MAX(*z, lists[i] ? lists[i]->highest : 0);
    }
    return UD_OK;
}

static ud_status load_cell(ud_scene *scene, int32_t column, int32_t row)
{
    const ud_map *map = scene->map;
    const uint32_t home_column = (uint32_t)ud_wrap(column, UD_U7_CHUNKS_ACROSS);
    const uint32_t home_row = (uint32_t)ud_wrap(row, UD_U7_CHUNKS_ACROSS);
    const uint32_t region = ud_u7_region_of(home_column, home_row);
    const uint32_t place = ud_u7_place_in_square(home_column, home_row);

    const ud_u7_chunk *chunk = NULL;
    UD_TRY(ud_scene_lose(scene, ud_u7_chunk_at(map, column, row, &chunk)));
    const ud_part terrain = ud_whole_list(chunk ? chunk->objects : NULL);
    for (uint32_t i = 0; i < terrain.end; i++) {
        const ud_thing *thing = &terrain.list->things.items[i];
        const ud_placing placing = {thing,
                                    column * UD_U7_CHUNK_SIDE + thing->x,
                                    row * UD_U7_CHUNK_SIDE + thing->y,
                                    ud_object_id(ud_u7_part(region, place), i),
                                    i,
                                    false};
        UD_TRY(ud_scene_place(scene, &placing));
    }

    const int32_t x = (column - (int32_t)home_column) * UD_U7_CHUNK_SIDE;
    const int32_t y = (row - (int32_t)home_row) * UD_U7_CHUNK_SIDE;
    const ud_list *list = NULL;
    for (uint32_t within = UD_U7_FIXED_PART; within <= UD_U7_DYNAMIC_PART; within++) {
        const uint32_t source = source_of_part(within);
        if (!(scene->sight.hidden_sources & source)) {
            UD_TRY(ud_scene_lose(scene, ud_u7_region_list(map, region, source, &list)));
            UD_TRY(ud_scene_place_cell(scene, list, ud_u7_part(region, within), place, x, y));
        }
    }
    UD_TRY(ud_scene_lose(scene, ud_scene_people(scene, &list)));
    return ud_scene_place_cell(scene, list, UD_NPC_PART,
                               home_row * UD_U7_CHUNKS_ACROSS + home_column, x, y);
}

const ud_map_ops ud_u7_map_ops = {
    .size = UD_U7_MAP_SIDE,
    .period = UD_U7_MAP_SIDE * UD_TILE_SIDE,
    .part_count = UD_NPC_PART + 1 + UD_U7_REGIONS * UD_U7_PARTS_PER_REGION,
    .reach = {-384, -384, 128, 128},
    .rise_per_z = 4,
    .exists = exists,
    .open = open_map,
    .get_part = get_part,
    .highest_near = highest_near,
    .load_cell = load_cell,
    .shape_item = ud_u7_shape_item,
    .compare = ud_u7_compare,
    .draws_invisible_things = true,
    .paint_ground = ud_u7_paint_ground,
    .ground_at = ud_u7_ground_at,
};
