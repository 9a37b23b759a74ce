#include "figure.h"

#include "../outputs.h"

#include <stdlib.h>
#include <string.h>

typedef struct stage {
    const figure *moving;
    const ud_palette *palette;
    screen_rect extent;
} stage;

bool add_pose(figure *moving, const ud_shape *shape, uint32_t frame, bool is_mirrored)
{
    pose added = {NULL, is_mirrored};
    if (!ok(ud_frame_open(shape, frame, &added.frame))) {
        return false;
    }
    APPEND(moving->poses, moving->count, added);
    return true;
}

void free_figure(figure *moving)
{
    for (size_t i = 0; i < moving->count; i++) {
        ud_frame_free(moving->poses[i].frame);
    }
    free(moving->poses);
}

static bool is_empty(screen_rect rect)
{
    return rect.width == 0 || rect.height == 0;
}

static screen_rect join(screen_rect a, screen_rect b)
{
    if (is_empty(a) || is_empty(b)) {
        return is_empty(b) ? a : b;
    }
    const int32_t x = MIN(a.x, b.x);
    const int32_t y = MIN(a.y, b.y);
    return (screen_rect){x, y, MAX(a.x + a.width, b.x + b.width) - x,
                         MAX(a.y + a.height, b.y + b.height) - y};
}

bool measure_frame(const ud_frame *frame, screen_rect *extent)
{
    ud_frame_info info = SIZED(ud_frame_info);
    ud_span_iter *spans = NULL;
    if (!ok(ud_frame_get_info(frame, &info)) ||
        (info.overhang && !ok(ud_span_iter_create(frame, &spans)))) {
        return false;
    }
    *extent = (screen_rect){-info.hot_x, -info.hot_y, info.width, info.height};
    ud_span span = SIZED(ud_span);
    while (spans && ok(ud_span_iter_next(spans, &span))) {
        *extent = join(*extent, (screen_rect){span.x, span.y, (int32_t)span.length, 1});
    }
    ud_span_iter_free(spans);
    return true;
}

static bool paint_pose(void *state, unsigned worker, size_t number, const ud_surface *surface)
{
    const stage *scene = state;
    const pose *shown = &scene->moving->poses[number];
    const ud_draw_options how = {.struct_size = sizeof how,
                                 .flags = shown->is_mirrored ? UD_DRAW_MIRRORED : 0,
                                 .palette = scene->palette};
    (void)worker;
    memset(surface->pixels, transparent_byte(surface->format),
           (size_t)surface->width * (size_t)surface->height * pixel_size(surface->format));
    return ok(ud_frame_draw(shown->frame, surface, -scene->extent.x, -scene->extent.y, &how));
}

void write_figure(const request *asked, const figure *moving, const ud_palette *palette,
                  delay frame_time)
{
    stage scene = {moving, palette, {0, 0, 0, 0}};
    for (size_t i = 0; i < moving->count; i++) {
        const pose *each = &moving->poses[i];
        screen_rect extent;
        if (!measure_frame(each->frame, &extent)) {
            return;
        }
        extent.x = each->is_mirrored ? 1 - extent.x - extent.width : extent.x;
        scene.extent = join(scene.extent, extent);
    }
    if (is_empty(scene.extent)) {
        complain("%s: those frames have nothing to show", asked->path);
        return;
    }
    const film shown = {.width = scene.extent.width,
                        .height = scene.extent.height,
                        .is_sprite = true,
                        .hot_x = -scene.extent.x,
                        .hot_y = -scene.extent.y,
                        .palette = palette,
                        .frame_count = moving->count,
                        .frame_time = frame_time,
                        .state = &scene,
                        .paint = paint_pose};
    write_film(asked, &shown);
}
