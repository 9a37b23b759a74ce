/* Checks what a caller passed to a drawing function. Inline: it is paid for every sprite drawn. */
#ifndef UD_GRAPHICS_SURFACE_H
#define UD_GRAPHICS_SURFACE_H

#include "core/sized.h"
#include "graphics/palette.h"
#include "rle/draw.h"

static inline ptrdiff_t ud_pixel_size(uint32_t format)
{
    return format == UD_PIXELS_INDEXED ? 1 : 4;
}

static inline uint8_t *ud_canvas_pixel(const ud_canvas *canvas, int32_t x, int32_t y)
{
    return canvas->pixels + y * canvas->pitch + x * ud_pixel_size(canvas->format);
}

UD_ALWAYS_INLINE ud_status ud_canvas_from(const ud_surface *surface, ud_canvas *canvas)
{
    ud_surface own;
    if (!surface || surface->struct_size != sizeof own) {
        UD_TRY(UD_TAKE(&own, surface));
        surface = &own;
    }
    const int64_t row_size = (int64_t)surface->width * ud_pixel_size(surface->format);
    const int64_t pitch = surface->pitch ? surface->pitch : row_size;
    if (surface->format > UD_PIXELS_BGRA || (uint32_t)surface->width >= UD_MAX_COORDINATE / 2 ||
        (uint32_t)surface->height >= UD_MAX_COORDINATE / 2 ||
        (pitch < row_size && pitch > -row_size) ||
        (!surface->pixels && surface->width && surface->height)) {
        return UD_FAIL(UD_ERROR_ARGUMENT,
                       "a surface needs pixels, a known format, a size that is not negative and a "
                       "pitch of at least one row");
    }
    *canvas = (ud_canvas){surface->pixels,
                          (ptrdiff_t)pitch,
                          {0, 0, surface->width, surface->height},
                          surface->format};
    if (surface->clipped) {
        const int64_t right = (int64_t)surface->clip_x + surface->clip_width;
        const int64_t bottom = (int64_t)surface->clip_y + surface->clip_height;
        canvas->clip = (ud_rect){UD_MAX(surface->clip_x, 0), UD_MAX(surface->clip_y, 0),
                                 (int32_t)UD_MAX(UD_MIN(right, surface->width), 0),
                                 (int32_t)UD_MAX(UD_MIN(bottom, surface->height), 0)};
    }
    return UD_OK;
}

UD_ALWAYS_INLINE ud_status ud_ink_from(const ud_draw_options *options, uint32_t format, ud_ink *ink)
{
    static const ud_draw_options defaults = {.struct_size = sizeof defaults};
    ud_draw_options own;
    options = options ? options : &defaults;
    if (options->struct_size != sizeof own) {
        UD_TRY(UD_TAKE(&own, options));
        options = &own;
    }
    const ud_translucency *translucency = options->translucency;
    const bool invisible = options->flags & UD_DRAW_INVISIBLE;
    if ((format != UD_PIXELS_INDEXED && !options->palette) || (invisible && !translucency) ||
        options->flags > (UD_DRAW_MIRRORED | UD_DRAW_INVISIBLE)) {
        return UD_FAIL(UD_ERROR_ARGUMENT,
                       "draw options need known flags, a palette for a 32-bit surface, and "
                       "translucency for an invisible figure");
    }
    const size_t order = ud_byte_order(format);
    *ink = (ud_ink){
        .colours = format == UD_PIXELS_INDEXED ? NULL : &options->palette->packed[order],
        .remap = options->remap,
        .mirrored = options->flags & UD_DRAW_MIRRORED,
    };
    if (translucency) {
        ink->blending = invisible ? &translucency->invisible[order] : &translucency->plain[order];
    }
    return UD_OK;
}

#endif
