/*
 * Paints a view. The area is ordered in large blocks, which bounds the memory, and painted in
 * small tiles, which stay in the processor's cache.
 */
#include "world/view.h"

#include "graphics/surface.h"

enum {
    BLOCK_SIDE = 4096,
    TILE_WIDTH = 1024,
    TILE_HEIGHT = 256,
    /* Not a power of two, so that rows do not compete for the same cache sets. */
    TILE_PITCH = TILE_WIDTH + 64,

    /* A pile of objects must not take for ever. Real maps paint each pixel a few times. */
    FREE_PIXELS = 1 << 28,
    MOST_OVERDRAW = 32
};

typedef struct painter {
    ud_view *view;
    ud_canvas target;
    const ud_colours *colours; /* NULL if the target is indexed. */
    const ud_translucency *translucency;
    int64_t pixels_left;
} painter;

static ud_status ink_for(painter *state, const ud_canvas *canvas, const ud_item *item, ud_ink *ink)
{
    *ink = (ud_ink){.colours = canvas->format == UD_PIXELS_INDEXED ? NULL : state->colours,
                    .mirrored = item->flags & UD_DRAW_MIRRORED};
    if (item->flags & UD_ITEM_TRANSLUCENT) {
        if (!state->translucency) {
            UD_TRY(ud_game_translucency(state->view->map->game, &state->translucency));
        }
        const size_t order = ud_byte_order(canvas->format);
        ink->blending = item->flags & UD_DRAW_INVISIBLE ? &state->translucency->invisible[order]
                                                        : &state->translucency->plain[order];
    }
    return UD_OK;
}

/* The canvas has `tile`'s top-left corner as its origin. */
static ud_status paint_item(painter *state, const ud_canvas *canvas, ud_rect tile,
                            const ud_item *item)
{
    ud_view *view = state->view;
    uint32_t frame = 0;
    const ud_frame *picture = item->picture;
    const ud_layers *sprite = NULL;
    ud_ink ink;
    UD_TRY(item->flags & UD_ITEM_ANIMATED ? ud_view_picture(view, item, &frame, &picture) : UD_OK);
    if (!picture) {
        return UD_OK;
    }
    UD_TRY(ink_for(state, canvas, item, &ink));
    UD_TRY(ud_sprite_cache_get(view->handle.context, &view->sprites, picture, &sprite));
    ud_canvas trimmed;
    if (item->flags & UD_ITEM_TRIMMED) {
        trimmed = *canvas;
        trimmed.clip =
            ud_rect_meet(canvas->clip, ud_rect_moved(item->reach, -tile.left, -tile.top));
        canvas = &trimmed;
    }
    const int32_t x = item->x - tile.left;
    const int32_t y = item->y - tile.top;
    if (sprite) {
        ud_draw_layers(view->kernels, canvas, &ink, sprite, x, y);
    } else {
        ud_draw_runs(view->kernels, canvas, &ink, &picture->runs, x, y);
    }
    /* Large sprites that take turns in the cache are prepared again and again. */
    state->pixels_left -= (int64_t)view->sprites.work;
    view->sprites.work = 0;
    /* Without a sprite, even the runs that are clipped away take time. */
    state->pixels_left -= (int64_t)(ud_rect_area(ud_rect_meet(item->reach, tile)) +
                                    (sprite ? 0 : picture->runs.count));
    return state->pixels_left >= 0
               ? UD_OK
               : UD_FAIL(UD_ERROR_LIMIT, "%s: map %u: too many objects overlap to paint",
                         view->map->game->install.root->path, view->map->number);
}

static ud_status paint_items(painter *state, const ud_canvas *canvas, ud_rect tile)
{
    const ud_view *view = state->view;
    for (size_t i = 0; i < view->in_strip.count; i++) {
        const ud_listed *listed = &view->in_strip.items[i];
        if (ud_rects_touch(listed->reach, tile)) {
            UD_TRY(paint_item(state, canvas, tile, &view->scene.items.items[listed->item]));
        }
    }
    return UD_OK;
}

static ud_status paint_background(const ud_view *view, const ud_canvas *canvas, ud_rect tile)
{
    if (view->map->ops->paint_ground && !(view->options.flags & UD_VIEW_NO_GROUND)) {
        return view->map->ops->paint_ground(view->map, canvas, tile.left, tile.top);
    }
    if (canvas->pixels == view->tile) {
        memset(view->tile, 0, (size_t)(canvas->pitch * canvas->clip.bottom));
        return UD_OK;
    }
    for (int32_t y = 0; y < canvas->clip.bottom; y++) {
        memset(canvas->pixels + y * canvas->pitch, 0, (size_t)canvas->clip.right);
    }
    return UD_OK;
}

static ud_status paint_tile(painter *state, ud_rect tile, uint8_t *pixels)
{
    const ud_view *view = state->view;
    const uint32_t flags = view->options.flags;
    const ud_rect clip = ud_rect_moved(tile, -tile.left, -tile.top);
    const ud_canvas target = {pixels, state->target.pitch, clip, state->target.format};
    const bool has_ground = view->map->ops->paint_ground && !(flags & UD_VIEW_NO_GROUND);
    if ((flags & UD_VIEW_NO_CLEAR) && !has_ground) {
        return paint_items(state, &target, tile);
    }
    if (!state->colours) {
        UD_TRY(paint_background(view, &target, tile));
        return paint_items(state, &target, tile);
    }
    const ud_canvas indexed = {view->tile, UD_MIN((clip.right + 63) / 64 * 64 | 64, TILE_PITCH),
                               clip, UD_PIXELS_INDEXED};
    UD_TRY(paint_background(view, &indexed, tile));
    UD_TRY(flags & UD_VIEW_TRUE_BLEND ? UD_OK : paint_items(state, &indexed, tile));
    /* Colours that are about to be blended with should stay in the cache. */
    ud_expand_canvas(view->kernels, &indexed, &target, clip, state->colours,
                     flags & UD_VIEW_TRUE_BLEND ? 0 : ud_rect_area(state->target.clip));
    return flags & UD_VIEW_TRUE_BLEND ? paint_items(state, &target, tile) : UD_OK;
}

static ud_status select_strip(ud_view *view, ud_rect strip)
{
    const ud_listing *listed = &view->order.listed;
    view->in_strip.count = 0;
    UD_TRY(UD_RESERVE(view->handle.context, &view->in_strip, listed->count));
    for (size_t i = 0; i < listed->count; i++) {
        view->in_strip.items[view->in_strip.count] = listed->items[i];
        view->in_strip.count += ud_rects_touch(listed->items[i].reach, strip);
    }
    return UD_OK;
}

/* `block` is in the scene's pixels; (x, y) is its top-left corner on the target. */
static ud_status paint_block(painter *state, ud_rect block, int32_t x, int32_t y)
{
    UD_TRY(ud_view_order(state->view, block));
    for (int32_t top = block.top; top < block.bottom; top += TILE_HEIGHT) {
        const ud_rect strip = {block.left, top, block.right,
                               UD_MIN(top + TILE_HEIGHT, block.bottom)};
        UD_TRY(select_strip(state->view, strip));
        for (int32_t left = block.left; left < block.right; left += TILE_WIDTH) {
            const ud_rect tile = {left, top, UD_MIN(left + TILE_WIDTH, block.right), strip.bottom};
            UD_TRY(paint_tile(
                state, tile,
                ud_canvas_pixel(&state->target, x + left - block.left, y + top - block.top)));
        }
    }
    return UD_OK;
}

static ud_status prepare_colours(painter *state)
{
    ud_view *view = state->view;
    const ud_palette *palette = view->options.palette;
    UD_TRY(palette ? UD_OK : ud_game_palette(view->map->game, &palette));
    state->colours = &palette->packed[ud_byte_order(state->target.format)];
    if ((view->options.flags & UD_VIEW_ANIMATE) && view->map->game->kind != UD_GAME_PAGAN) {
        uint8_t cycled[UD_PALETTE_BYTES];
        ud_cycle_colours(palette->colours, view->options.time_ms, cycled);
        ud_pack_colours(cycled, state->target.format, &view->cycled);
        state->colours = &view->cycled;
    }
    if (!view->tile) {
        view->tile = ud_allocate(view->handle.context, TILE_HEIGHT, TILE_PITCH);
    }
    return view->tile ? UD_OK : UD_ERROR_MEMORY;
}

ud_status ud_view_draw(ud_view *view, const ud_surface *surface, int32_t x, int32_t y)
{
    UD_REQUIRE(view);
    painter state = {.view = view};
    UD_TRY(ud_canvas_from(surface, &state.target));
    UD_TRY(state.target.format == UD_PIXELS_INDEXED ? UD_OK : prepare_colours(&state));
    const ud_rect clip = state.target.clip;
    state.pixels_left = FREE_PIXELS + (int64_t)ud_rect_area(clip) * MOST_OVERDRAW;
    ud_status loss = UD_OK;
    char loss_message[UD_MESSAGE_SIZE] = "";
    for (int32_t top = clip.top; top < clip.bottom; top += BLOCK_SIDE) {
        for (int32_t left = clip.left; left < clip.right; left += BLOCK_SIDE) {
            const ud_rect size = {0, 0, UD_MIN(clip.right - left, BLOCK_SIDE),
                                  UD_MIN(clip.bottom - top, BLOCK_SIDE)};
            const ud_rect block = ud_rect_moved(size, ud_view_home(view, (int64_t)x + left),
                                                ud_view_home(view, (int64_t)y + top));
            UD_TRY(paint_block(&state, block, left, top));
            if (loss == UD_OK && (loss = ud_scene_loss(&view->scene, block)) != UD_OK) {
                memcpy(loss_message, ud_error_message(), strlen(ud_error_message()) + 1);
            }
        }
    }
    return loss == UD_OK ? UD_OK : UD_FAIL(loss, "%s", loss_message);
}
