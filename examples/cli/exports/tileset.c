#include "tileset.h"

#include "../outputs.h"
#include "../parallel.h"
#include "../paths.h"
#include "figure.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define OBJECT_FOLDER "shapes"

enum {
    GROUND_COLUMNS = 32,
    LARGEST_AREA = 1 << 24
};

typedef struct picture_job {
    const request *asked;
    const world *opened;
    tileset *objects;
} picture_job;

/* Mirroring is left to Tiled, so it makes no other picture. */
static uint64_t key_of(const ud_display_item *item)
{
    return (uint64_t)item->shape << 32 | item->frame << 1 | !!(item->flags & UD_DRAW_INVISIBLE);
}

static int compare_tiles(const void *first, const void *second)
{
    const uint64_t a = key_of(&((const tile *)first)->look);
    const uint64_t b = key_of(&((const tile *)second)->look);
    return (a > b) - (a < b);
}

const tile *find_tile(const tileset *set, const ud_display_item *item)
{
    const tile wanted = {.look = *item};
    return set->sorted ? bsearch(&wanted, set->tiles, set->sorted, sizeof wanted, compare_tiles)
                       : NULL;
}

void sort_tiles(tileset *set)
{
    if (set->count == 0) {
        return;
    }
    qsort(set->tiles, set->count, sizeof *set->tiles, compare_tiles);
    set->sorted = 1;
    for (size_t i = 1; i < set->count; i++) {
        if (compare_tiles(&set->tiles[i], &set->tiles[set->sorted - 1]) != 0) {
            set->tiles[set->sorted++] = set->tiles[i];
        }
    }
    set->count = set->sorted;
}

/* New tiles wait unsorted, repeats and all, until they are as many as the others. */
void add_tile(tileset *set, const ud_display_item *item)
{
    if (!find_tile(set, item)) {
        APPEND(set->tiles, set->count, (tile){.look = *item});
    }
    if (set->count > 2 * set->sorted) {
        sort_tiles(set);
    }
}

static ud_surface blank_surface(uint32_t format, int32_t width, int32_t height)
{
    const size_t size = (size_t)width * (size_t)height * pixel_size(format);
    return (ud_surface){.struct_size = sizeof(ud_surface),
                        .format = format,
                        .pixels = memset(resize(NULL, size, 1), transparent_byte(format), size),
                        .width = width,
                        .height = height};
}

/* `png` needs only its flags and hot spot. */
static bool write_surface(const request *asked, const world *opened, const char *name,
                          const ud_surface *surface, ud_png_options png)
{
    char *path = format_text("%s/%s", asked->values[OPTION_OUTPUT], name);
    png.struct_size = sizeof png;
    png.format = surface->format;
    png.colours = ud_palette_colours(opened->palette);
    png.width = surface->width;
    png.height = surface->height;
    const bool is_written = write_png(asked, path, &png, surface->pixels);
    free(path);
    return is_written;
}

size_t ground_slots(const tileset *ground)
{
    return (ground->count + GROUND_COLUMNS - 1) / GROUND_COLUMNS * GROUND_COLUMNS;
}

static int32_t ground_height(const tileset *ground)
{
    return (int32_t)(ground_slots(ground) / GROUND_COLUMNS) * GROUND_SIDE;
}

bool write_ground_picture(const request *asked, const world *opened, const tileset *ground,
                          const char *name)
{
    const ud_surface surface =
        blank_surface(pixel_format(asked), GROUND_COLUMNS * GROUND_SIDE, ground_height(ground));
    const ud_draw_options how = {.struct_size = sizeof how, .palette = opened->palette};
    bool is_done = true;
    for (int32_t i = 0; i < (int32_t)ground->count && is_done; i++) {
        is_done = ok(ud_frame_draw(ground->tiles[i].look.picture, &surface,
                                   (i % GROUND_COLUMNS + 1) * GROUND_SIDE - 1,
                                   (i / GROUND_COLUMNS + 1) * GROUND_SIDE - 1, &how));
    }
    is_done = is_done && write_surface(asked, opened, name, &surface, (ud_png_options){0});
    free(surface.pixels);
    return is_done;
}

static char *object_file(const tile *each)
{
    return format_text(OBJECT_FOLDER "/%04u_%02u%s.png", each->look.shape, each->look.frame,
                       each->look.flags & UD_DRAW_INVISIBLE ? "_invisible" : "");
}

/* Gives the red, green, blue and alpha of an index in a picture, and whether it blends. */
static bool colour_of(const ud_display_item *look, const ud_palette *palette, uint8_t index,
                      uint8_t *pixel)
{
    ud_blend blend = SIZED(ud_blend);
    const uint32_t which = look->flags & UD_DRAW_INVISIBLE ? UD_NONE : index;
    if (look->translucency &&
        ud_translucency_get_blend(look->translucency, which, &blend) == UD_OK) {
        memcpy(pixel, (uint8_t[]){blend.red, blend.green, blend.blue, blend.alpha}, 4);
        return true;
    }
    memcpy(pixel, ud_palette_colours(palette) + 3 * index, 3);
    pixel[3] = 255;
    return false;
}

/* Paints both surfaces, and tells whether the indexed one is wrong: it cannot blend or show 255. */
static bool paint_object(const tile *each, const ud_palette *palette, ud_span_iter *spans,
                         const ud_surface *indexed, const ud_surface *coloured)
{
    bool needs_colour = false;
    ud_span span = SIZED(ud_span);
    while (ok(ud_span_iter_next(spans, &span))) {
        const size_t at = (size_t)(span.y - each->extent.y) * (size_t)indexed->width +
                          (size_t)(span.x - each->extent.x);
        memcpy((uint8_t *)indexed->pixels + at, span.pixels, span.length);
        for (size_t i = 0; i < span.length; i++) {
            uint8_t *pixel = (uint8_t *)coloured->pixels + 4 * (at + i);
            const bool blends = colour_of(&each->look, palette, span.pixels[i], pixel);
            needs_colour = needs_colour || blends || span.pixels[i] == 255;
        }
    }
    return needs_colour;
}

static bool write_object(void *state, unsigned worker, size_t number)
{
    const picture_job *job = state;
    tile *each = &job->objects->tiles[number];
    screen_rect *extent = &each->extent;
    ud_span_iter *spans = NULL;
    (void)worker;
    if (!measure_frame(each->look.picture, extent)) {
        return false;
    }
    extent->width = MAX(extent->width, 1);
    extent->height = MAX(extent->height, 1);
    if ((int64_t)extent->width * extent->height > LARGEST_AREA) {
        complain("%s: shape %u, frame %u covers %d x %d pixels, which is too much for a tile",
                 job->asked->path, each->look.shape, each->look.frame, extent->width,
                 extent->height);
        return false;
    }
    if (!ok(ud_span_iter_create(each->look.picture, &spans))) {
        return false;
    }
    const ud_surface indexed = blank_surface(UD_PIXELS_INDEXED, extent->width, extent->height);
    const ud_surface coloured = blank_surface(UD_PIXELS_RGBA, extent->width, extent->height);
    const bool in_colour = paint_object(each, job->opened->palette, spans, &indexed, &coloured) ||
                           has_option(job->asked, OPTION_RGBA);
    const ud_png_options png = {
        .hot_x = -extent->x, .hot_y = -extent->y, .flags = UD_PNG_TRANSPARENT | UD_PNG_HOT_SPOT};
    char *name = object_file(each);
    const bool is_written =
        write_surface(job->asked, job->opened, name, in_colour ? &coloured : &indexed, png);
    free(name);
    free(coloured.pixels);
    free(indexed.pixels);
    ud_span_iter_free(spans);
    return is_written;
}

bool write_object_pictures(const request *asked, const world *opened, tileset *objects)
{
    picture_job job = {asked, opened, objects};
    const parallel_work work = {
        "writing pictures", objects->count, thread_count(asked), &job, write_object, NULL};
    char *folder = format_text("%s/" OBJECT_FOLDER, asked->values[OPTION_OUTPUT]);
    const bool is_done = objects->count == 0 || (make_folders(folder) && run_in_parallel(&work));
    free(folder);
    return is_done;
}

void print_number_property(text_file *tmx, int indent, const char *name, int64_t value)
{
    print_text(tmx, "%*s<property name=\"%s\" type=\"int\" value=\"%" PRId64 "\"/>\n", indent, "",
               name, value);
}

void print_text_property(text_file *tmx, int indent, const char *name, const char *value)
{
    print_text(tmx, "%*s<property name=\"%s\" value=", indent, "", name);
    print_quoted(tmx, value, AS_XML);
    print_text(tmx, "/>\n");
}

static void begin_tile(text_file *tmx, const tileset *set, size_t number)
{
    print_text(tmx, "  <tile id=\"%zu\">\n   <properties>\n", number);
    print_number_property(tmx, 4, "shape", set->tiles[number].look.shape);
    print_number_property(tmx, 4, "frame", set->tiles[number].look.frame);
}

void print_ground_tileset(text_file *tmx, const tileset *ground, size_t first_id, const char *name)
{
    print_text(tmx,
               " <tileset firstgid=\"%zu\" name=\"ground\" tilewidth=\"%d\" tileheight=\"%d\" "
               "tilecount=\"%zu\" columns=\"%d\">\n"
               "  <image source=\"%s\" width=\"%d\" height=\"%d\"/>\n",
               first_id, GROUND_SIDE, GROUND_SIDE, ground_slots(ground), GROUND_COLUMNS, name,
               GROUND_COLUMNS * GROUND_SIDE, ground_height(ground));
    for (size_t i = 0; i < ground->count; i++) {
        begin_tile(tmx, ground, i);
        print_text(tmx, "   </properties>\n  </tile>\n");
    }
    print_text(tmx, " </tileset>\n");
}

void print_object_tileset(text_file *tmx, const tileset *objects, size_t first_id)
{
    int32_t width = 0;
    int32_t height = 0;
    for (size_t i = 0; i < objects->count; i++) {
        width = MAX(width, objects->tiles[i].extent.width);
        height = MAX(height, objects->tiles[i].extent.height);
    }
    print_text(tmx,
               " <tileset firstgid=\"%zu\" name=\"shapes\" tilewidth=\"%d\" tileheight=\"%d\" "
               "tilecount=\"%zu\" columns=\"0\">\n",
               first_id, width, height, objects->count);
    for (size_t i = 0; i < objects->count; i++) {
        const tile *each = &objects->tiles[i];
        char *name = object_file(each);
        begin_tile(tmx, objects, i);
        print_number_property(tmx, 4, "hot_x", -each->extent.x);
        print_number_property(tmx, 4, "hot_y", -each->extent.y);
        print_text(tmx,
                   "   </properties>\n   <image source=\"%s\" width=\"%d\" height=\"%d\"/>\n"
                   "  </tile>\n",
                   name, each->extent.width, each->extent.height);
        free(name);
    }
    print_text(tmx, " </tileset>\n");
}
