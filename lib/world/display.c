/* A display list, for engines that draw by themselves. */
#include "world/view.h"

#include "core/sized.h"
#include "world/objects.h"

enum {
    LARGEST_SIDE = 32768
};

struct ud_display_iter {
    ud_handle handle;
    const ud_map *map;
    ud_rect area;
    ud_rect ground; /* The tiles still to give: from (column, top) on. */
    int32_t column;
    ud_status loss;
    char *loss_message;
    size_t next;
    size_t count;
    ud_display_item items[];
};

static void destroy_iter(void *handle)
{
    ud_display_iter *iter = handle;
    ud_deallocate(iter->handle.context, iter->loss_message);
    ud_release(iter->map);
}

static ud_status add_item(ud_display_iter *iter, const ud_view *view, const ud_item *item)
{
    ud_display_item shown = {
        .flags = item->flags & (UD_DRAW_MIRRORED | UD_DRAW_INVISIBLE),
        .id = item->flags & UD_ITEM_ADDED ? view->scene.added.items[item->id].id : item->id,
        .x = item->x - iter->area.left,
        .y = item->y - iter->area.top,
        .shape = item->shape,
    };
    UD_TRY(ud_view_picture(view, item, &shown.frame, &shown.picture));
    if (item->flags & UD_ITEM_TRANSLUCENT) {
        UD_TRY(ud_game_translucency(view->map->game, &shown.translucency));
    }
    if (shown.picture) {
        iter->items[iter->count++] = shown;
    }
    return UD_OK;
}

static ud_status fill_list(ud_display_iter *iter, ud_view *view)
{
    const ud_rect area = iter->area;
    for (size_t i = 0; i < view->order.listed.count; i++) {
        const ud_item *item = &view->scene.items.items[view->order.listed.items[i].item];
        UD_TRY(ud_rects_touch(item->reach, area) ? add_item(iter, view, item) : UD_OK);
    }
    if (view->map->ops->ground_at && !(view->options.flags & UD_VIEW_NO_GROUND)) {
        iter->ground =
            (ud_rect){area.left / UD_TILE_SIDE, area.top / UD_TILE_SIDE,
                      (area.right - 1) / UD_TILE_SIDE + 1, (area.bottom - 1) / UD_TILE_SIDE + 1};
        iter->column = iter->ground.left;
    }
    iter->loss = ud_scene_loss(&view->scene, area);
    if (iter->loss == UD_OK || ud_is_transient(iter->loss)) {
        return iter->loss;
    }
    iter->loss_message = ud_format(iter->handle.context, "%s", ud_error_message());
    return iter->loss_message ? UD_OK : UD_ERROR_MEMORY;
}

ud_status ud_display_iter_create(ud_view *view, int32_t x, int32_t y, int32_t width, int32_t height,
                                 ud_display_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(view && width > 0 && width <= LARGEST_SIDE && height > 0 && height <= LARGEST_SIDE);
    const ud_rect area =
        ud_rect_moved((ud_rect){0, 0, width, height}, ud_view_home(view, x), ud_view_home(view, y));
    UD_TRY(ud_view_order(view, area));
    ud_display_iter *made = ud_handle_create(
        view->handle.context, sizeof *made + view->order.listed.count * sizeof(ud_display_item),
        destroy_iter);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->map = ud_retain(view->map);
    made->area = area;
    const ud_status status = fill_list(made, view);
    *iter = ud_keep_if_ok(status, made);
    return status;
}

/* Leaves `picture` NULL where there is no tile. */
static ud_status next_tile(ud_display_iter *iter, ud_display_item *item)
{
    const int32_t column = iter->column++;
    const int32_t row = iter->ground.top;
    if (iter->column == iter->ground.right) {
        iter->column = iter->ground.left;
        iter->ground.top++;
    }
    *item = (ud_display_item){.x = (column + 1) * UD_TILE_SIDE - 1 - iter->area.left,
                              .y = (row + 1) * UD_TILE_SIDE - 1 - iter->area.top};
    UD_TRY(iter->map->ops->ground_at(iter->map, column, row, &item->shape, &item->frame));
    return item->shape == UD_NONE
               ? UD_OK
               : ud_game_picture(iter->map->game, item->shape, item->frame, NULL, &item->picture);
}

static ud_status next_item(void *handle, void *own)
{
    ud_display_iter *iter = handle;
    ud_display_item *item = own;
    if (iter->loss != UD_OK) {
        const ud_status loss = iter->loss;
        iter->loss = UD_OK;
        return UD_FAIL(loss, "%s", iter->loss_message);
    }
    while (!ud_rect_is_empty(iter->ground)) {
        UD_TRY(next_tile(iter, item));
        if (item->picture) {
            return UD_OK;
        }
    }
    if (iter->next == iter->count) {
        return UD_END;
    }
    *item = iter->items[iter->next++];
    return UD_OK;
}

ud_status ud_display_iter_next(ud_display_iter *iter, ud_display_item *item)
{
    UD_REQUIRE(iter);
    UD_REQUIRE_SIZED(item);
    ud_display_item own;
    UD_TRY(next_item(iter, &own));
    return UD_GIVE(item, &own);
}

ud_status ud_display_iter_read(ud_display_iter *iter, ud_display_item *items, size_t element_size,
                               size_t capacity, size_t *count)
{
    ud_display_item own;
    return ud_read_many(next_item, iter, &own, sizeof own, items, element_size, capacity, count);
}

void ud_display_iter_free(ud_display_iter *iter)
{
    ud_release(iter);
}
