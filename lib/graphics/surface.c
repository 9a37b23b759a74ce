#include "graphics/surface.h"

ud_status ud_surface_expand(const ud_surface *indexed, const ud_palette *palette,
                            const ud_surface *target)
{
    ud_canvas from;
    ud_canvas to;
    UD_TRY(ud_canvas_from(indexed, &from));
    UD_TRY(ud_canvas_from(target, &to));
    UD_REQUIRE(palette && from.format == UD_PIXELS_INDEXED && to.format != UD_PIXELS_INDEXED);
    const ud_kernels *kernels = ud_kernels_get(palette->handle.context->options.kernels);
    const ud_rect area = ud_rect_meet(from.clip, to.clip);
    ud_expand_canvas(kernels, &from, &to, area, &palette->packed[ud_byte_order(to.format)],
                     ud_rect_area(area));
    return UD_OK;
}
