/* A view's settings and added objects, picking, and a map's bounds. */
#include "world/view.h"

#include "core/sized.h"
#include "world/dice.h"
#include "world/objects.h"

enum {
    DEFAULT_CACHE_SIZE = 8 << 20,
    SCROLL_STEP = 128
};

static void destroy_view(void *handle)
{
    ud_view *view = handle;
    const ud_context *context = view->handle.context;
    ud_scene_destroy(&view->scene);
    ud_order_destroy(context, &view->order);
    ud_sprite_cache_clear(context, &view->sprites);
    ud_deallocate(context, view->in_strip.items);
    ud_deallocate(context, view->tile);
    ud_release(view->options.palette);
    ud_release(view->map);
}

ud_status ud_view_create(const ud_map *map, const ud_view_options *options, ud_view **view)
{
    UD_REQUIRE_RESULT(view);
    UD_REQUIRE(map);
    const ud_shape_set *shapes = NULL;
    UD_TRY(ud_game_art(map->game, UD_ART_WORLD, &shapes));
    ud_view *made = ud_handle_create(map->handle.context, sizeof *made, destroy_view);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->map = made->scene.map = ud_retain(map);
    made->kernels = ud_kernels_get(map->handle.context->options.kernels);
    const ud_status status = ud_view_set_options(made, options);
    *view = ud_keep_if_ok(status, made);
    return status;
}

void ud_view_free(ud_view *view)
{
    ud_release(view);
}

ud_status ud_view_set_options(ud_view *view, const ud_view_options *options)
{
    UD_REQUIRE(view);
    ud_view_options own = {0};
    UD_TRY(options ? UD_TAKE(&own, options) : UD_OK);
    UD_REQUIRE(own.flags < 2 * UD_VIEW_TRUE_BLEND && own.reserved == 0);
    const ud_sight sight = {own.hidden_sources, own.flags & UD_VIEW_CUT ? own.cut_z : INT32_MAX,
                            own.flags & UD_VIEW_SHOW_HIDDEN};
    const ud_sight *old = &view->scene.sight;
    if (sight.hidden_sources != old->hidden_sources || sight.cut_z != old->cut_z ||
        sight.shows_hidden != old->shows_hidden) {
        view->scene.sight = sight;
        ud_scene_reset(&view->scene);
        view->ordered = UD_NO_RECT;
    }
    view->sprites.limit = own.cache_size ? own.cache_size : DEFAULT_CACHE_SIZE;
    if (view->sprites.size > view->sprites.limit) {
        ud_sprite_cache_clear(view->handle.context, &view->sprites);
    }
    ud_retain(own.palette);
    ud_release(view->options.palette);
    view->options = own;
    return UD_OK;
}

ud_status ud_view_add_object(ud_view *view, const ud_object *object)
{
    UD_REQUIRE(view);
    ud_object own;
    UD_TRY(UD_TAKE(&own, object));
    const int32_t size = view->map->ops->size;
    if (view->map->ops->period) {
        own.x = ud_wrap(own.x, size);
        own.y = ud_wrap(own.y, size);
    }
    if (own.x < 0 || own.x >= size || own.y < 0 || own.y >= size || own.z < 0 ||
        own.z > UINT8_MAX || own.shape > UINT16_MAX || own.frame > UINT16_MAX) {
        return UD_FAIL(UD_ERROR_RANGE, "no object can have shape %u and frame %u at %d, %d, %d",
                       own.shape, own.frame, own.x, own.y, own.z);
    }
    view->ordered = UD_NO_RECT;
    return UD_PUSH(view->handle.context, &view->scene.added, own);
}

void ud_view_clear_objects(ud_view *view)
{
    if (view && view->scene.added.count) {
        view->scene.added.count = 0;
        view->ordered = UD_NO_RECT;
    }
}

int32_t ud_view_home(const ud_view *view, int64_t position)
{
    const int32_t period = view->map->ops->period;
    /* Further out than this, a map that does not wrap is just as empty. */
    const int32_t far = UD_MAX_COORDINATE / 2;
    return period ? ud_wrap(position, period) : (int32_t)UD_MAX(UD_MIN(position, far), -far);
}

ud_status ud_view_order(ud_view *view, ud_rect area)
{
    if (ud_rect_holds(view->ordered, area)) {
        return UD_OK;
    }
    /* A view that scrolls does a little more now, and nothing for the next frames. */
    if (!ud_rect_is_empty(ud_rect_meet(view->ordered, area))) {
        area = ud_rect_grown(area, SCROLL_STEP / 2);
    }
    view->ordered = UD_NO_RECT;
    UD_TRY(ud_order_items(&view->order, &view->scene, area));
    view->ordered = area;
    return UD_OK;
}

ud_status ud_view_picture(const ud_view *view, const ud_item *item, uint32_t *frame,
                          const ud_frame **picture)
{
    *frame = item->frame;
    *picture = item->picture;
    if (!(item->flags & UD_ITEM_ANIMATED) || !(view->options.flags & UD_VIEW_ANIMATE)) {
        return UD_OK;
    }
    const ud_game *game = view->map->game;
    UD_TRY(ud_game_animate(game, item->shape, item->frame, view->options.time_ms,
                           ud_roll(view->options.seed, item->id), frame));
    return ud_game_picture(game, item->shape, *frame, NULL, picture);
}

ud_status ud_view_pick(ud_view *view, int32_t x, int32_t y, ud_object *object)
{
    UD_REQUIRE(view);
    UD_REQUIRE_SIZED(object);
    const int32_t column = ud_view_home(view, x);
    const int32_t row = ud_view_home(view, y);
    const ud_rect pixel = {column, row, column + 1, row + 1};
    UD_TRY(ud_view_order(view, pixel));
    for (size_t i = view->order.listed.count; i > 0; i--) {
        const ud_item *item = &view->scene.items.items[view->order.listed.items[i - 1].item];
        if (!ud_rects_touch(item->reach, pixel) || (item->type->flags & UD_TYPE_UNPICKABLE)) {
            continue;
        }
        uint32_t frame = 0;
        const ud_frame *picture = NULL;
        UD_TRY(ud_view_picture(view, item, &frame, &picture));
        const int32_t across = item->flags & UD_DRAW_MIRRORED ? item->x - column : column - item->x;
        if (ud_frame_pixel(picture, across, row - item->y) >= 0) {
            return item->flags & UD_ITEM_ADDED ? UD_GIVE(object, &view->scene.added.items[item->id])
                                               : ud_map_get_object(view->map, item->id, object);
        }
    }
    return UD_FAIL(UD_ERROR_NOT_FOUND, "no object is at pixel %d, %d", x, y);
}

static ud_status measure_map(const ud_map *map, ud_rect *bounds)
{
    ud_scene scene = {.map = map, .sight = {.cut_z = INT32_MAX}};
    const ud_rect cells = map->ops->cells;
    ud_status status = UD_OK;
    for (int32_t row = cells.top; row < cells.bottom && status == UD_OK; row++) {
        for (int32_t column = cells.left; column < cells.right && status == UD_OK; column++) {
            scene.items.count = 0;
            status = map->ops->load_cell(&scene, column, row);
            status = status == UD_OK ? ud_scene_check(&scene, 0, scene.items.count) : status;
            for (size_t i = 0; i < scene.items.count; i++) {
                *bounds = ud_rect_join(*bounds, scene.items.items[i].reach);
            }
        }
    }
    ud_scene_destroy(&scene);
    return status == UD_OK && scene.has_lost && ud_rect_is_empty(*bounds)
               ? UD_FAIL(scene.loss, "%s", scene.loss_message)
               : status;
}

ud_status ud_map_get_bounds(const ud_map *map, int32_t *x, int32_t *y, int32_t *width,
                            int32_t *height)
{
    UD_REQUIRE(map && x && y && width && height);
    ud_rect bounds = {0, 0, map->ops->period, map->ops->period};
    if (!map->ops->period) {
        ud_rect found = UD_NO_RECT;
        UD_TRY(measure_map(map, &found));
        bounds = ud_rect_is_empty(found) ? bounds : found;
    }
    *x = bounds.left;
    *y = bounds.top;
    *width = ud_rect_width(bounds);
    *height = ud_rect_height(bounds);
    return UD_OK;
}
