#include "world/scene.h"

#include "world/save.h"

enum {
    /* Past either of these, the next gathering starts afresh. */
    ROOMY_ITEM_COUNT = 1 << 16,
    ROOMY_CELL_COUNT = 1 << 15,
    /* One gathering may place this share of the limit on objects. */
    GATHERINGS_PER_LIMIT = 8,
    FIRST_CELL_CAPACITY = 512,
    HIGHEST_Z = 255
};

void ud_scene_destroy(ud_scene *scene)
{
    const ud_context *context = scene->map->handle.context;
    ud_deallocate(context, scene->items.items);
    ud_deallocate(context, scene->cells);
    ud_deallocate(context, scene->added.items);
}

void ud_scene_reset(ud_scene *scene)
{
    if (scene->cell_count) {
        memset(scene->cells, 0, scene->cell_capacity * sizeof *scene->cells);
    }
    scene->cell_count = 0;
    scene->cell_item_count = 0;
}

void ud_scene_begin(ud_scene *scene)
{
    if (scene->cell_item_count > ROOMY_ITEM_COUNT || scene->cell_count > ROOMY_CELL_COUNT) {
        ud_scene_reset(scene);
    }
}

static bool is_faint(const ud_map *map, const ud_thing *thing)
{
    return (thing->flags & UD_OBJECT_INVISIBLE) &&
           ((thing->flags & UD_OBJECT_IN_PARTY) ||
            (map->ops->draws_invisible_things && thing->source != UD_SOURCE_NPC));
}

static bool is_shown(const ud_scene *scene, const ud_thing *thing, const ud_type_entry *type)
{
    const ud_sight *sight = &scene->sight;
    const bool is_unseen = (type->flags & UD_TYPE_HIDDEN) ||
                           ((thing->flags & UD_OBJECT_INVISIBLE) && !is_faint(scene->map, thing)) ||
                           ((thing->flags & UD_OBJECT_DEAD) && !scene->map->ops->draws_the_dead);
    return !(thing->source & sight->hidden_sources) && (sight->shows_hidden || !is_unseen) &&
           (thing->z < sight->cut_z || (type->flags & UD_TYPE_ABOVE_CUT));
}

/* Time must not change the order, so an animated item makes room for all its frames at once. */
static ud_status join_other_frames(const ud_shape *shape, uint32_t frame, ud_rect *extent)
{
    ud_rect upright = UD_NO_RECT;
    UD_TRY(ud_shape_extent(shape, &upright));
    *extent = ud_rect_join(*extent,
                           ud_shape_reflects(shape, frame) ? ud_rect_transposed(upright) : upright);
    return UD_OK;
}

static ud_rect on_screen(const ud_item *item, ud_rect from_hot_spot, ud_rect limit)
{
    const ud_rect turned =
        item->flags & UD_DRAW_MIRRORED ? ud_rect_mirrored(from_hot_spot) : from_hot_spot;
    return ud_rect_moved(ud_rect_meet(turned, limit), item->x, item->y);
}

static uint16_t flags_of(const ud_map *map, const ud_placing *placing, const ud_type_entry *type)
{
    const uint32_t own = placing->thing->flags;
    return (
        uint16_t)((own & UD_OBJECT_FLIPPED ? UD_DRAW_MIRRORED : 0) |
                  (is_faint(map, placing->thing) ? UD_DRAW_INVISIBLE | UD_ITEM_TRANSLUCENT : 0) |
                  (type->flags & UD_TYPE_TRANSLUCENT ? UD_ITEM_TRANSLUCENT : 0) |
                  (type->flags & UD_TYPE_ANIMATED && placing->thing->source != UD_SOURCE_NPC
                       ? UD_ITEM_ANIMATED
                       : 0) |
                  (placing->is_added ? UD_ITEM_ADDED : 0));
}

static ud_status check_item(const ud_map *map, ud_item *item)
{
    const ud_shape *shape = NULL;
    UD_TRY(ud_game_picture(map->game, item->shape, item->frame, &shape, &item->picture));
    if (!item->picture) {
        return UD_OK;
    }
    ud_rect extent = ud_frame_extent(item->picture);
    if (item->flags & UD_ITEM_ANIMATED) {
        UD_TRY(join_other_frames(shape, item->frame, &extent));
    }
    const ud_rect reach = on_screen(item, extent, map->ops->reach);
    item->reach = ud_rect_is_empty(reach) ? UD_NO_RECT : reach;
    item->flags |= ud_rect_area(reach) < ud_rect_area(extent) ? UD_ITEM_TRIMMED : 0;
    return UD_OK;
}

ud_status ud_scene_check(ud_scene *scene, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        UD_TRY(check_item(scene->map, &scene->items.items[i]));
    }
    return UD_OK;
}

/* Leaves `shape` NULL, after a warning, if the thing has no picture. */
static ud_status find_box(const ud_game *game, const ud_thing *thing, const ud_shape **shape,
                          ud_rect *box)
{
    const ud_shape_set *art = NULL;
    const ud_frame *none = NULL;
    UD_TRY(ud_game_art(game, UD_ART_WORLD, &art));
    const ud_status status = ud_shape_set_peek(art, thing->shape, shape);
    if (ud_is_transient(status) || (*shape && ud_shape_stated_box(*shape, thing->frame, box))) {
        return status;
    }
    *shape = NULL;
    return ud_game_picture(game, thing->shape, thing->frame, NULL, &none);
}

ud_status ud_scene_place(ud_scene *scene, const ud_placing *placing)
{
    const ud_map *map = scene->map;
    const ud_context *context = map->handle.context;
    const ud_thing *thing = placing->thing;
    const ud_type_entry *type = ud_type_of(map->types, thing->shape);
    const ud_shape *shape = NULL;
    ud_rect box = UD_NO_RECT;
    UD_TRY(is_shown(scene, thing, type) ? find_box(map->game, thing, &shape, &box) : UD_OK);
    if (!shape) {
        return UD_OK;
    }
    if (scene->items.count >
        ROOMY_ITEM_COUNT + context->options.max_objects / GATHERINGS_PER_LIMIT) {
        return UD_FAIL(UD_ERROR_LIMIT, "%s: map %u: too many objects crowd into one view",
                       map->game->install.root->path, map->number);
    }
    UD_TRY(UD_RESERVE(context, &scene->items, scene->items.count + 1));
    ud_item *item = &scene->items.items[scene->items.count++];
    item->id = placing->id;
    item->picture = NULL;
    item->type = type;
    item->shape = thing->shape;
    item->frame = thing->frame;
    item->flags = flags_of(map, placing, type);
    map->game->ops->to_screen(placing->x, placing->y, thing->z, &item->x, &item->y);
    item->reach = UD_NO_RECT;
    item->box = on_screen(item, box, map->ops->reach);
    if (ud_rect_is_empty(item->box)) {
        item->box = (ud_rect){item->x, item->y, item->x + 1, item->y + 1};
    }
    map->ops->shape_item(placing, shape, item);
    return UD_OK;
}

ud_status ud_scene_place_cell(ud_scene *scene, const ud_list *list, uint32_t part, uint32_t cell,
                              int32_t x, int32_t y)
{
    if (!list || !list->cell_starts) {
        return UD_OK;
    }
    for (uint32_t at = list->cell_starts[cell]; at < list->cell_starts[cell + 1]; at++) {
        const uint32_t index = list->by_cell[at];
        const ud_thing *thing = &list->things.items[index];
        const ud_placing placing = {thing, x + thing->x, y + thing->y, ud_object_id(part, index),
                                    index, false};
        UD_TRY(ud_is_on_map(scene->map, thing) ? ud_scene_place(scene, &placing) : UD_OK);
    }
    return UD_OK;
}

ud_status ud_scene_people(const ud_scene *scene, const ud_list **list)
{
    const ud_people *people = NULL;
    *list = NULL;
    if (!(scene->sight.hidden_sources & UD_SOURCE_NPC)) {
        UD_TRY(ud_save_people(scene->map->save, &people));
        *list = people->list;
    }
    return UD_OK;
}

ud_status ud_scene_lose(ud_scene *scene, ud_status status)
{
    if (status == UD_OK || ud_is_transient(status)) {
        return status;
    }
    /* Whatever the cause, callers know a gap in the picture by this status. */
    scene->loss = UD_ERROR_DAMAGED;
    scene->has_lost = true;
    memcpy(scene->loss_message, ud_error_message(), strlen(ud_error_message()) + 1);
    ud_game_warn_once(scene->map->game);
    return UD_OK;
}

static ud_cell *slot_for(ud_cell *cells, size_t capacity, int32_t column, int32_t row)
{
    size_t at = ((uint32_t)column + (uint32_t)row * 0x9E37U) * 0x9E3779B1U >> 8;
    for (;; at++) {
        ud_cell *cell = &cells[at & (capacity - 1)];
        if (!cell->is_loaded || (cell->column == column && cell->row == row)) {
            return cell;
        }
    }
}

static ud_status make_room_for_cell(ud_scene *scene)
{
    if (2 * scene->cell_count < scene->cell_capacity) {
        return UD_OK;
    }
    const ud_context *context = scene->map->handle.context;
    const size_t capacity = UD_MAX(4 * scene->cell_capacity, FIRST_CELL_CAPACITY);
    ud_cell *cells = ud_allocate_zeroed(context, capacity, sizeof *cells);
    if (!cells) {
        return UD_ERROR_MEMORY;
    }
    for (size_t i = 0; i < scene->cell_capacity; i++) {
        const ud_cell *old = &scene->cells[i];
        if (old->is_loaded) {
            *slot_for(cells, capacity, old->column, old->row) = *old;
        }
    }
    ud_deallocate(context, scene->cells);
    scene->cells = cells;
    scene->cell_capacity = capacity;
    return UD_OK;
}

static ud_status get_cell(ud_scene *scene, int32_t column, int32_t row, ud_cell **found)
{
    UD_TRY(make_room_for_cell(scene));
    ud_cell *cell = slot_for(scene->cells, scene->cell_capacity, column, row);
    *found = cell;
    if (cell->is_loaded) {
        return UD_OK;
    }
    const size_t first = scene->items.count = scene->cell_item_count;
    scene->loss = UD_OK;
    UD_TRY(scene->map->ops->load_cell(scene, column, row));
    *cell = (ud_cell){.column = column,
                      .row = row,
                      .first = (uint32_t)first,
                      .count = (uint32_t)(scene->items.count - first),
                      .boxes = UD_NO_RECT,
                      .reach = UD_NO_RECT,
                      .is_loaded = true,
                      .has_lost = scene->loss != UD_OK};
    for (size_t i = first; i < scene->items.count; i++) {
        cell->boxes = ud_rect_join(cell->boxes, scene->items.items[i].box);
    }
    scene->cell_item_count = scene->items.count;
    scene->cell_count++;
    return UD_OK;
}

/* The cells that hold the given pixels. */
static ud_rect cells_under(const ud_map_ops *ops, ud_rect pixels)
{
    const ud_rect cells = {ud_floor_divide(pixels.left, UD_CELL_SIDE),
                           ud_floor_divide(pixels.top, UD_CELL_SIDE),
                           ud_floor_divide(pixels.right - 1, UD_CELL_SIDE) + 1,
                           ud_floor_divide(pixels.bottom - 1, UD_CELL_SIDE) + 1};
    return ops->period ? cells : ud_rect_meet(cells, ops->cells);
}

/* What a search looks for, and what it does with the items that it finds. */
typedef struct search {
    ud_rect area;
    bool by_reach;
    ud_indices *found; /* If NULL, their boxes are joined. */
    ud_rect boxes;
} search;

static ud_status search_items(const ud_scene *scene, size_t first, size_t end, search *state)
{
    ud_indices *found = state->found;
    if (found) {
        UD_TRY(UD_RESERVE(scene->map->handle.context, found, found->count + (end - first)));
    }
    for (size_t i = first; i < end; i++) {
        const ud_item *item = &scene->items.items[i];
        const bool touches = ud_rects_touch(state->by_reach ? item->reach : item->box, state->area);
        if (found) {
            found->items[found->count] = (uint32_t)i;
            found->count += touches;
        } else if (touches) {
            state->boxes = ud_rect_join(state->boxes, item->box);
        }
    }
    return UD_OK;
}

static ud_status search_cell(ud_scene *scene, int32_t column, int32_t row, search *state)
{
    ud_cell *cell = NULL;
    UD_TRY(get_cell(scene, column, row, &cell));
    const size_t end = (size_t)cell->first + cell->count;
    if (state->by_reach && !cell->is_checked) {
        UD_TRY(ud_scene_check(scene, cell->first, end));
        for (size_t i = cell->first; i < end; i++) {
            cell->reach = ud_rect_join(cell->reach, scene->items.items[i].reach);
        }
        cell->is_checked = true;
    }
    const ud_rect extent = state->by_reach ? cell->reach : cell->boxes;
    if (!state->found && !state->by_reach && ud_rect_holds(state->area, extent)) {
        state->boxes = ud_rect_join(state->boxes, cell->boxes);
        return UD_OK;
    }
    return ud_rects_touch(extent, state->area) ? search_items(scene, cell->first, end, state)
                                               : UD_OK;
}

/* Once for each time that the map repeats across the area. */
static ud_status place_added(ud_scene *scene, size_t index, ud_rect hot_spots)
{
    const ud_map_ops *ops = scene->map->ops;
    const ud_object *object = &scene->added.items[index];
    const ud_thing thing = {.shape = (uint16_t)object->shape,
                            .frame = (uint16_t)object->frame,
                            .z = (uint8_t)object->z,
                            .flags = (uint8_t)object->flags,
                            .source = (uint8_t)object->source};
    ud_rect repeats = {0, 0, 1, 1};
    if (ops->period) {
        int32_t x = 0;
        int32_t y = 0;
        scene->map->game->ops->to_screen(object->x, object->y, object->z, &x, &y);
        repeats = (ud_rect){ud_floor_divide(hot_spots.left - x - 1, ops->period) + 1,
                            ud_floor_divide(hot_spots.top - y - 1, ops->period) + 1,
                            ud_floor_divide(hot_spots.right - x - 1, ops->period) + 1,
                            ud_floor_divide(hot_spots.bottom - y - 1, ops->period) + 1};
    }
    for (int32_t down = repeats.top; down < repeats.bottom; down++) {
        for (int32_t across = repeats.left; across < repeats.right; across++) {
            const ud_placing placing = {&thing,
                                        object->x + across * ops->size,
                                        object->y + down * ops->size,
                                        index,
                                        (uint32_t)index,
                                        true};
            UD_TRY(ud_scene_place(scene, &placing));
        }
    }
    return UD_OK;
}

static ud_status search_scene(ud_scene *scene, search *state)
{
    const ud_map_ops *ops = scene->map->ops;
    const ud_rect area = state->area;
    const ud_rect hot_spots = {area.left - ops->reach.right, area.top - ops->reach.bottom,
                               area.right - ops->reach.left, area.bottom - ops->reach.top};
    const int32_t most_rise = ops->rise_per_z * HIGHEST_Z;
    const ud_rect cells =
        cells_under(ops, (ud_rect){hot_spots.left, hot_spots.top, hot_spots.right + most_rise,
                                   hot_spots.bottom + most_rise});
    for (int32_t row = cells.top; row < cells.bottom; row++) {
        int32_t rise = -1;
        for (int32_t column = cells.left; column < cells.right; column++) {
            const int32_t beyond = UD_MAX(column * UD_CELL_SIDE - hot_spots.right,
                                          row * UD_CELL_SIDE - hot_spots.bottom);
            rise = column % UD_CELLS_PER_SQUARE ? rise : -1;
            if (beyond >= 0 && rise < 0) {
                int32_t highest = 0;
                UD_TRY(ops->highest_near(scene, column, row, &highest));
                rise = highest * ops->rise_per_z;
            }
            UD_TRY(beyond < UD_MAX(rise, 0) ? search_cell(scene, column, row, state) : UD_OK);
        }
    }
    scene->items.count = scene->cell_item_count;
    for (size_t i = 0; i < scene->added.count; i++) {
        UD_TRY(place_added(scene, i, hot_spots));
    }
    UD_TRY(ud_scene_check(scene, scene->cell_item_count, scene->items.count));
    return search_items(scene, scene->cell_item_count, scene->items.count, state);
}

static ud_status join_boxes(ud_scene *scene, ud_rect area, bool by_reach, ud_rect *boxes)
{
    search state = {area, by_reach, NULL, UD_NO_RECT};
    UD_TRY(search_scene(scene, &state));
    *boxes = state.boxes;
    return UD_OK;
}

ud_status ud_scene_see(ud_scene *scene, ud_rect area, ud_rect *boxes)
{
    return join_boxes(scene, area, true, boxes);
}

ud_status ud_scene_measure(ud_scene *scene, ud_rect area, ud_rect *boxes)
{
    return join_boxes(scene, area, false, boxes);
}

ud_status ud_scene_gather(ud_scene *scene, ud_rect area, ud_indices *found)
{
    found->count = 0;
    return search_scene(scene, &(search){area, false, found, UD_NO_RECT});
}

ud_status ud_scene_loss(ud_scene *scene, ud_rect area)
{
    const ud_rect cells = cells_under(scene->map->ops, area);
    for (int32_t row = cells.top; row < cells.bottom && scene->has_lost; row++) {
        for (int32_t column = cells.left; column < cells.right; column++) {
            if (slot_for(scene->cells, scene->cell_capacity, column, row)->has_lost) {
                /* Faults are kept by the map, so loading the cell again recalls this one's. */
                const size_t count = scene->items.count;
                const ud_status status = scene->map->ops->load_cell(scene, column, row);
                scene->items.count = count;
                return status == UD_OK ? UD_FAIL(scene->loss, "%s", scene->loss_message) : status;
            }
        }
    }
    return UD_OK;
}
