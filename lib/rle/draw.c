#include "rle/draw.h"

enum {
    STRIP_BYTES = 8192,
    STRIP_MAX_WIDTH = 1024,
    FAR_PIXELS = 1 << 23 /* More 32-bit pixels than a cache holds. */
};

/* Where a frame's `bounds` land on the canvas. */
UD_ALWAYS_INLINE ud_rect place(ud_rect bounds, const ud_ink *ink, int32_t x, int32_t y)
{
    return ud_rect_moved(ink->mirrored ? ud_rect_mirrored(bounds) : bounds, x, y);
}

/* `spare`: how many pixels to the right of the window may be read and written back. */
UD_ALWAYS_INLINE void copy_window(const ud_kernels *kernels, const ud_runs *runs, ud_rect window,
                                  uint8_t *target, ptrdiff_t pitch, int32_t spare)
{
    const size_t first = window.top > runs->bounds.top ? ud_runs_find_row(runs, window.top) : 0;
    const size_t end =
        window.bottom < runs->bounds.bottom ? ud_runs_find_row(runs, window.bottom) : runs->count;
    if (window.left > runs->bounds.left || window.right < runs->bounds.right) {
        ud_runs_copy(runs, first, end, window, target, pitch, false);
        return;
    }
    const size_t loose_end = spare >= UD_RUN_MAX ? UD_MIN(runs->loose_count, end) : 0;
    kernels->copy_runs(&(ud_run_copy){
        .runs = runs->items + first,
        .count = end - first,
        .loose_count = loose_end > first ? loose_end - first : 0,
        .data = runs->data,
        .target = target,
        .offset = (runs->origin_y - window.top) * pitch + (runs->origin_x - window.left),
        .pitch = pitch,
    });
}

void ud_runs_decode(const ud_kernels *kernels, const ud_runs *runs, ud_rect window, uint8_t *target)
{
    if (!ud_rect_is_empty(ud_rect_meet(window, runs->bounds))) {
        copy_window(kernels, runs, window, target, ud_rect_width(window), 0);
    }
}

void ud_expand_canvas(const ud_kernels *kernels, const ud_canvas *from, const ud_canvas *to,
                      ud_rect area, const ud_colours *colours, size_t pixels_in_all)
{
    if (!ud_rect_is_empty(area)) {
        const ud_blit job = {.target = to->pixels + area.top * to->pitch + 4 * (ptrdiff_t)area.left,
                             .pitch = to->pitch,
                             .source = from->pixels + area.top * from->pitch + area.left,
                             .stride = from->pitch,
                             .width = ud_rect_width(area),
                             .height = ud_rect_height(area)};
        kernels->expand(&job, colours, pixels_in_all > FAR_PIXELS);
    }
}

/* The key of a layer is the index that it does not paint. */
static uint8_t key_of_layer(uint32_t layer)
{
    return layer ? 0 : UD_UNPAINTED;
}

static void decode_layer(const ud_kernels *kernels, const ud_runs *runs, ud_rect window,
                         uint32_t layer, uint8_t *target, ptrdiff_t stride)
{
    const size_t size = (size_t)(stride * ud_rect_height(window));
    memset(target, key_of_layer(layer), size);
    copy_window(kernels, runs, window, target, stride, (int32_t)stride - ud_rect_width(window));
    for (size_t i = 0; layer && i < size; i++) {
        target[i] = target[i] == UD_UNPAINTED ? UD_UNPAINTED : 0;
    }
}

size_t ud_layers_size(const ud_runs *runs)
{
    return ud_rect_area(runs->bounds) * (1U + runs->paints_255) + 2 * UD_SOURCE_SLACK;
}

ud_layers ud_layers_prepare(const ud_kernels *kernels, const ud_runs *runs, uint8_t *memory)
{
    const size_t area = ud_rect_area(runs->bounds);
    uint8_t *pixels = memory + UD_SOURCE_SLACK;
    const ud_layers layers = {pixels, runs->bounds, area ? 1U + runs->paints_255 : 0};
    memset(memory, 0, UD_SOURCE_SLACK);
    for (uint32_t layer = 0; layer < layers.count; layer++) {
        decode_layer(kernels, runs, runs->bounds, layer, pixels + layer * area,
                     ud_rect_width(runs->bounds));
    }
    memset(pixels + layers.count * area, 0, UD_SOURCE_SLACK);
    return layers;
}

/* Puts down the `visible` part of indices that, unclipped, would land on `whole`. */
UD_ALWAYS_INLINE void blit_part(const ud_kernels *kernels, const ud_canvas *canvas,
                                const ud_ink *ink, const uint8_t *source, ptrdiff_t stride,
                                uint32_t layer, ud_rect whole, ud_rect visible)
{
    const ptrdiff_t column =
        ink->mirrored ? whole.right - 1 - visible.left : visible.left - whole.left;
    const ud_blit job = {
        .target = canvas->pixels + visible.top * canvas->pitch +
                  (ptrdiff_t)visible.left * (ink->colours ? 4 : 1),
        .pitch = canvas->pitch,
        .source = source + (visible.top - whole.top) * stride + column,
        .stride = stride,
        .width = ud_rect_width(visible),
        .height = ud_rect_height(visible),
        .room = canvas->clip.right - visible.left,
        .key = key_of_layer(layer),
    };
    if (ink->remap) {
        ud_blit_c(&job, ink);
    } else if (ink->colours) {
        kernels->blit_colours(&job, ink);
    } else if (ink->blending) {
        kernels->blit_blended(&job, ink);
    } else {
        kernels->blit(&job, ink);
    }
}

void ud_draw_layers(const ud_kernels *kernels, const ud_canvas *canvas, const ud_ink *ink,
                    const ud_layers *layers, int32_t x, int32_t y)
{
    const ud_rect whole = place(layers->bounds, ink, x, y);
    const ud_rect visible = ud_rect_meet(whole, canvas->clip);
    if (ud_rect_is_empty(visible)) {
        return;
    }
    const ptrdiff_t stride = ud_rect_width(whole);
    blit_part(kernels, canvas, ink, layers->pixels, stride, 0, whole, visible);
    if (layers->count > 1) {
        blit_part(kernels, canvas, ink, layers->pixels + ud_rect_area(whole), stride, 1, whole,
                  visible);
    }
}

/* Decodes `window` of the frame a few rows at a time, so that the blit kernels serve runs too. */
static void draw_through_strips(const ud_kernels *kernels, const ud_canvas *canvas,
                                const ud_ink *ink, const ud_runs *runs, ud_rect window, int32_t x,
                                int32_t y)
{
    _Alignas(64) uint8_t memory[STRIP_BYTES + 2 * UD_SOURCE_SLACK];
    uint8_t *strip = memory + UD_SOURCE_SLACK;
    memset(memory, 0, UD_SOURCE_SLACK);
    const int32_t stride = ud_rect_width(window) + UD_RUN_MAX;
    const int32_t rows = STRIP_BYTES / stride / 4 * 4;
    for (int32_t top = window.top; top < window.bottom; top += rows) {
        const ud_rect part = {window.left, top, window.right, UD_MIN(top + rows, window.bottom)};
        const ud_rect whole = place(part, ink, x, y);
        for (uint32_t layer = 0; layer <= runs->paints_255; layer++) {
            decode_layer(kernels, runs, part, layer, strip, stride);
            blit_part(kernels, canvas, ink, strip, stride, layer, whole,
                      ud_rect_meet(whole, canvas->clip));
        }
    }
}

void ud_draw_runs(const ud_kernels *kernels, const ud_canvas *canvas, const ud_ink *ink,
                  const ud_runs *runs, int32_t x, int32_t y)
{
    const ud_rect whole = place(runs->bounds, ink, x, y);
    const ud_rect visible = ud_rect_meet(whole, canvas->clip);
    if (ud_rect_is_empty(visible)) {
        return;
    }
    ud_rect window = place(ud_rect_moved(visible, -x, -y), ink, 0, 0);
    const bool is_plain = !ink->colours && !ink->blending && !ink->remap && !ink->mirrored;
    if (is_plain && ud_rect_width(visible) == ud_rect_width(whole)) {
        copy_window(kernels, runs, window,
                    canvas->pixels + visible.top * canvas->pitch + visible.left, canvas->pitch,
                    canvas->clip.right - visible.right);
        return;
    }
    if (ud_rect_width(whole) <= STRIP_MAX_WIDTH) {
        /* Whole rows are cheaper to decode than clipped ones. */
        window.left = runs->bounds.left;
        window.right = runs->bounds.right;
    }
    for (int32_t left = window.left; left < window.right; left += STRIP_MAX_WIDTH) {
        const ud_rect columns = {left, window.top, UD_MIN(left + STRIP_MAX_WIDTH, window.right),
                                 window.bottom};
        draw_through_strips(kernels, canvas, ink, runs, columns, x, y);
    }
}
