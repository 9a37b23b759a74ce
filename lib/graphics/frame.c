/* What callers do with a frame: measure, decode, walk and draw it, or prepare it as a sprite. */
#include "graphics/frame.h"

#include "graphics/surface.h"

void ud_frame_free(ud_frame *frame)
{
    ud_release(frame);
}

ud_status ud_frame_get_info(const ud_frame *frame, ud_frame_info *info)
{
    UD_REQUIRE(frame);
    const ud_rect box = frame->runs.box;
    const ud_frame_info own = {
        .width = ud_rect_width(box),
        .height = ud_rect_height(box),
        .hot_x = -box.left,
        .hot_y = -box.top,
        .painted = (uint32_t)(frame->runs.painted - frame->overhang),
        .overhang = (uint32_t)frame->overhang,
    };
    return UD_GIVE(info, &own);
}

int32_t ud_frame_pixel(const ud_frame *frame, int32_t x, int32_t y)
{
    return frame ? ud_runs_pixel(&frame->runs, x, y) : -1;
}

ud_status ud_frame_decode(const ud_frame *frame, uint8_t *indices, uint8_t *coverage, size_t size)
{
    UD_REQUIRE(frame);
    const ud_runs *runs = &frame->runs;
    const size_t area = ud_rect_area(runs->box);
    UD_REQUIRE(size >= area);
    if (indices && area) {
        ud_runs_decode(frame->kernels, runs, runs->box, memset(indices, UD_UNPAINTED, area));
    }
    if (coverage && area) {
        ud_runs_copy(runs, 0, runs->count, runs->box, memset(coverage, 0, area),
                     ud_rect_width(runs->box), true);
    }
    return UD_OK;
}

ud_status ud_frame_draw(const ud_frame *frame, const ud_surface *surface, int32_t x, int32_t y,
                        const ud_draw_options *options)
{
    UD_REQUIRE(frame);
    ud_canvas canvas;
    ud_ink ink;
    UD_TRY(ud_canvas_from(surface, &canvas));
    UD_TRY(ud_ink_from(options, canvas.format, &ink));
    if (ud_is_coordinate(x) && ud_is_coordinate(y)) {
        ud_draw_runs(frame->kernels, &canvas, &ink, &frame->runs, x, y);
    }
    return UD_OK;
}

struct ud_span_iter {
    ud_handle handle;
    const ud_frame *frame;
    size_t next;
    uint8_t pixels[];
};

static void destroy_span_iter(void *handle)
{
    ud_release(((ud_span_iter *)handle)->frame);
}

ud_status ud_span_iter_create(const ud_frame *frame, ud_span_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(frame);
    const size_t size = sizeof **iter + (size_t)ud_rect_width(frame->runs.bounds);
    *iter = ud_handle_create(frame->handle.context, size, destroy_span_iter);
    if (!*iter) {
        return UD_ERROR_MEMORY;
    }
    (*iter)->frame = ud_retain(frame);
    return UD_OK;
}

ud_status ud_span_iter_next(ud_span_iter *iter, ud_span *span)
{
    UD_REQUIRE(iter);
    UD_REQUIRE_SIZED(span);
    const ud_runs *runs = &iter->frame->runs;
    if (iter->next == runs->count) {
        return UD_END;
    }
    const ud_run first = runs->items[iter->next];
    ud_span own = {0, first.x + runs->origin_x, first.y + runs->origin_y, 0, iter->pixels};
    for (; iter->next < runs->count; iter->next++) {
        const ud_run run = runs->items[iter->next];
        if (run.y != first.y || run.x != first.x + (int32_t)own.length) {
            break;
        }
        memcpy(iter->pixels + own.length, ud_run_pixels(run, runs->data), ud_run_length(run));
        own.length += ud_run_length(run);
    }
    return UD_GIVE(span, &own);
}

void ud_span_iter_free(ud_span_iter *iter)
{
    ud_release(iter);
}

struct ud_sprite {
    ud_handle handle;
    const ud_kernels *kernels;
    ud_layers layers;
    uint8_t memory[];
};

ud_status ud_sprite_create(const ud_frame *frame, ud_sprite **sprite)
{
    UD_REQUIRE_RESULT(sprite);
    UD_REQUIRE(frame);
    ud_sprite *made =
        ud_handle_create(frame->handle.context, sizeof *made + ud_layers_size(&frame->runs), NULL);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->kernels = frame->kernels;
    made->layers = ud_layers_prepare(frame->kernels, &frame->runs, made->memory);
    *sprite = made;
    return UD_OK;
}

void ud_sprite_free(ud_sprite *sprite)
{
    ud_release(sprite);
}

ud_status ud_sprite_draw(const ud_sprite *sprite, const ud_surface *surface, int32_t x, int32_t y,
                         const ud_draw_options *options)
{
    UD_REQUIRE(sprite);
    ud_canvas canvas;
    ud_ink ink;
    UD_TRY(ud_canvas_from(surface, &canvas));
    UD_TRY(ud_ink_from(options, canvas.format, &ink));
    if (ud_is_coordinate(x) && ud_is_coordinate(y)) {
        ud_draw_layers(sprite->kernels, &canvas, &ink, &sprite->layers, x, y);
    }
    return UD_OK;
}
