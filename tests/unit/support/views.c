#include "views.h"

ud_view *view_of(const ud_map *map, ud_view_options options)
{
    ud_view *view = NULL;
    options.struct_size = sizeof options;
    OK(ud_view_create(map, &options, &view));
    return view;
}

void view_set(ud_view *view, ud_view_options options)
{
    options.struct_size = sizeof options;
    OK(ud_view_set_options(view, &options));
}

void view_add(ud_view *view, ud_object object)
{
    object.struct_size = sizeof object;
    OK(ud_view_add_object(view, &object));
}

blob surface_bytes(const ud_surface *surface)
{
    const size_t count = (size_t)surface->width * (size_t)surface->height;
    return (blob){surface->pixels, count * (surface->format == UD_PIXELS_INDEXED ? 1 : 4), 0};
}

ud_surface blank_surface(uint32_t format, area size)
{
    ud_surface surface = {.struct_size = sizeof surface,
                          .format = format,
                          .width = size.width,
                          .height = size.height};
    const size_t bytes = surface_bytes(&surface).size;
    surface.pixels = blob_of(put_text(&(blob){0}, "@%zx", bytes)).data;
    return surface;
}

blob view_pixels(ud_view *view, uint32_t format, area where)
{
    const ud_surface surface = blank_surface(format, where);
    const blob bytes = surface_bytes(&surface);
    /* A pixel that is left out must not pass for index 0. */
    memset(bytes.data, 0xDD, bytes.size);
    OK(ud_view_draw(view, &surface, where.x, where.y));
    return bytes;
}

uint8_t view_index(ud_view *view, int32_t x, int32_t y)
{
    return view_pixels(view, UD_PIXELS_INDEXED, (area){x, y, 1, 1}).data[0];
}

static bool next_item(ud_display_iter *iter, ud_display_item *item)
{
    item->struct_size = sizeof *item;
    const ud_status status = ud_display_iter_next(iter, item);
    OK(status == UD_END ? UD_OK : status);
    return status == UD_OK;
}

blob view_pixels_from_list(ud_view *view, area where)
{
    const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, where);
    ud_display_iter *iter = NULL;
    OK(ud_display_iter_create(view, where.x, where.y, where.width, where.height, &iter));
    for (ud_display_item item; next_item(iter, &item);) {
        const ud_draw_options options = {
            .struct_size = sizeof options, .flags = item.flags, .translucency = item.translucency};
        OK(ud_frame_draw(item.picture, &surface, item.x, item.y, &options));
    }
    ud_display_iter_free(iter);
    return surface_bytes(&surface);
}

const char *view_list_text(ud_view *view, area where)
{
    blob text = blob_of("");
    ud_display_iter *iter = NULL;
    OK(ud_display_iter_create(view, where.x, where.y, where.width, where.height, &iter));
    for (ud_display_item item; next_item(iter, &item);) {
        if (item.id) {
            put_text(&text, "%u.%u at %d,%d; ", item.shape, item.frame, item.x, item.y);
        }
    }
    ud_display_iter_free(iter);
    return (const char *)text.data;
}

static void put_field(blob *text, const char *name, uint32_t value, uint32_t unset)
{
    if (value != unset) {
        put_text(text, " %s %d", name, (int32_t)value);
    }
}

static void put_object(blob *text, const ud_object *object)
{
    static const char *const flags[] = {"invisible", "flipped",  "temporary", "takeable",
                                        "equipped",  "in party", "dead"};
    put_text(text, "%.*s%u.%u at %d,%d,%d", (int)object->depth, ">>>>>>>>", object->shape,
             object->frame, object->x, object->y, object->z);
    put_field(text, "quality", object->quality, 0);
    put_field(text, "quantity", object->quantity, 0);
    put_field(text, "hit points", (uint32_t)object->hit_points, 0);
    put_field(text, "npc", object->npc, UD_NONE);
    put_field(text, "slot", object->slot, UD_NONE);
    put_field(text, "attached", (uint32_t)object->attached_size, 0);
    for (size_t bit = 0; bit < COUNT(flags); bit++) {
        if (object->flags >> bit & 1) {
            put_text(text, " %s", flags[bit]);
        }
    }
}

const char *objects_text(const ud_map *map, ud_object_filter filter)
{
    blob text = blob_of("");
    ud_object_iter *iter = NULL;
    ud_object object = {.struct_size = sizeof object};
    filter.struct_size = sizeof filter;
    OK(ud_object_iter_create(map, &filter, &iter));
    for (ud_status status; (status = ud_object_iter_next(iter, &object)) != UD_END;) {
        if (status == UD_OK) {
            put_object(&text, &object);
        } else {
            put_text(&text, "!%s", ud_error_message());
        }
        put_text(&text, "; ");
    }
    ud_object_iter_free(iter);
    return (const char *)text.data;
}

ud_object object_after(const ud_map *map, size_t skipped)
{
    ud_object_iter *iter = NULL;
    ud_object object = {.struct_size = sizeof object};
    OK(ud_object_iter_create(map, NULL, &iter));
    for (size_t i = 0; i <= skipped; i++) {
        OK(ud_object_iter_next(iter, &object));
    }
    ud_object_iter_free(iter);
    return object;
}
