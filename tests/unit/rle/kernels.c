/*
 * Every kernel set that runs here, the plain C one included, against a model that works a pixel at
 * a time. Surfaces, stored bytes and all that the library allocates lie against guard pages.
 */
#include "containers.h"
#include "heap.h"
#include "random_frames.h"

#include "graphics/palette.h"
#include "graphics/surface.h"

#include <stdio.h>

enum {
    FRAMES = 260,
    DRAWS_PER_FRAME = 14,
    INVISIBLE = 256,
    MAX_SURFACE = 1 << 18
};

/* What the files that a ud_translucency came from say. */
typedef struct glass {
    ud_translucency *handle;
    int32_t scale;
    const uint8_t *tables[257];
    uint8_t blends[257][4];
} glass;

typedef struct bench {
    uint32_t seed;
    uint32_t kernels;
    ud_context *context;
    blob colours;
    blob remap;
    blob noise;
    ud_palette *palette;
    glass glasses[2];
    uint8_t *arena; /* MAX_SURFACE bytes with a guard page on both sides. */
    uint8_t wanted[MAX_SURFACE];
    uint32_t allocations;
} bench;

static void *allocate_guarded(void *user, size_t size)
{
    bench *own = user;
    return guarded_allocate((size + 15) / 16 * 16, own->allocations++ % 3 != 0);
}

static void free_guarded(void *user, void *memory)
{
    (void)user;
    guarded_free(memory);
}

static void make_u7_glass(bench *own, glass *made)
{
    blob tables[17];
    blob blends = random_blob(&own->seed, 1 + 17 * 4);
    blends.data[0] = 17;
    blends.data[4] = 0;
    blends.data[8] = 255;
    for (size_t i = 0; i < COUNT(tables); i++) {
        tables[i] = random_blob(&own->seed, 256);
        made->tables[254 - i] = tables[i].data;
        memcpy(made->blends[238 + i], blends.data + 1 + 4 * i, 4);
    }
    made->tables[INVISIBLE] = made->tables[254];
    memcpy(made->blends[INVISIBLE], made->blends[254], 4);
    made->scale = 255;
    ud_file *xform = file_from_blob("xform.tbl", flex_of(tables, COUNT(tables)));
    ud_file *stated = file_from_blob("blends.dat", blends);
    OK(ud_translucency_for_u7(NULL, xform, NULL, stated, NULL, &made->handle));
    ud_file_free(xform);
    ud_file_free(stated);
}

/* Unlike retail's, it has opaque indices among those that blend. */
static void make_u8_glass(bench *own, glass *made)
{
    static const size_t indices[8] = {3, 8, 9, 10, 13, 14, 255, INVISIBLE};
    const blob tables = patched(random_blob(&own->seed, 2304), 256, "FF*256");
    const blob blends = random_blob(&own->seed, 32);
    for (size_t i = 0; i < blends.size; i++) {
        blends.data[i] %= 64;
        made->blends[indices[i / 4]][i % 4] =
            (uint8_t)(i % 4 == 3 ? blends.data[i] : blends.data[i] * 255 / 63);
    }
    for (size_t k = 1; k <= 7; k++) {
        tables.data[256 + indices[k - 1]] = (uint8_t)k;
        made->tables[indices[k - 1]] = tables.data + 256 + 256 * k;
    }
    made->tables[INVISIBLE] = tables.data;
    made->scale = 63;
    ud_file *file = file_from_blob("xformpal.dat", FLX(tables, blends));
    OK(ud_translucency_open(file, NULL, &made->handle));
    ud_file_free(file);
}

/* Every set gets the same seed, and so the same work. */
static void with_each_set(void (*work)(bench *own))
{
    static bench own;
    for (uint32_t kernels = UD_KERNELS_C; ud_kernels_name(kernels); kernels++) {
        if (ud_kernels_resolve(kernels) != kernels) {
            continue;
        }
        memset(&own, 0, sizeof own);
        own.seed = 20;
        own.kernels = kernels;
        const ud_context_options options = {.struct_size = sizeof options,
                                            .kernels = kernels,
                                            .user = &own,
                                            .allocate = allocate_guarded,
                                            .deallocate = free_guarded};
        OK(ud_context_create(&options, &own.context));
        own.colours = random_blob(&own.seed, UD_PALETTE_BYTES);
        own.remap = random_blob(&own.seed, 256);
        own.noise = random_blob(&own.seed, 2 * MAX_SURFACE);
        own.arena = guarded_allocate(MAX_SURFACE, true);
        OK(ud_palette_create(own.context, own.colours.data, &own.palette));
        make_u7_glass(&own, &own.glasses[0]);
        make_u8_glass(&own, &own.glasses[1]);
        work(&own);
        ud_translucency_free(own.glasses[0].handle);
        ud_translucency_free(own.glasses[1].handle);
        ud_palette_free(own.palette);
        ud_context_free(own.context);
        guarded_free(own.arena);
        printf("checked %s\n", ud_kernels_name(kernels));
    }
}

static bool one_in(bench *own, uint32_t count)
{
    return (random_next(&own->seed) >> 8) % count == 0;
}

/* A surface over noise, of which `wanted` has a copy. */
typedef struct sheet {
    ud_surface surface;
    uint8_t *memory;
    size_t size;
    const uint8_t *noise;
    ptrdiff_t top_left;
    ptrdiff_t pitch;
    int32_t pixel_size;
} sheet;

static sheet make_sheet(bench *own, uint32_t format, int32_t width, int32_t height)
{
    sheet made = {.pixel_size = format == UD_PIXELS_INDEXED ? 1 : 4};
    const int32_t row = width * made.pixel_size;
    const int32_t step = row + (one_in(own, 2) ? 0 : random_between(&own->seed, 1, 37));
    height = height < MAX_SURFACE / step ? height : MAX_SURFACE / step;
    made.size = (size_t)(height - 1) * (size_t)step + (size_t)row;
    made.memory = own->arena + (one_in(own, 2) ? MAX_SURFACE - made.size : 0);
    made.noise = own->noise.data + random_between(&own->seed, 0, MAX_SURFACE);
    made.pitch = one_in(own, 3) ? -step : step;
    made.top_left = made.pitch < 0 ? (height - 1) * step : 0;
    made.surface = (ud_surface){.struct_size = sizeof made.surface,
                                .format = format,
                                .pixels = made.memory + made.top_left,
                                .width = width,
                                .height = height,
                                .pitch = made.pitch == row ? 0 : (int32_t)made.pitch,
                                .clipped = one_in(own, 3)};
    made.surface.clip_x = random_between(&own->seed, -5, width / 2);
    made.surface.clip_y = random_between(&own->seed, -5, height / 2);
    made.surface.clip_width = random_between(&own->seed, -1, width + 10);
    made.surface.clip_height = random_between(&own->seed, -1, height + 10);
    memcpy(made.memory, made.noise, made.size);
    memcpy(own->wanted, made.noise, made.size);
    return made;
}

static bool is_in_clip(const ud_surface *surface, int32_t x, int32_t y)
{
    return x >= 0 && y >= 0 && x < surface->width && y < surface->height &&
           (!surface->clipped ||
            (x >= surface->clip_x && x < surface->clip_x + surface->clip_width &&
             y >= surface->clip_y && y < surface->clip_y + surface->clip_height));
}

/* `through` is NULL or has the translucency of `options`. */
static void paint(bench *own, const sheet *on, int32_t x, int32_t y, size_t index,
                  const ud_draw_options *options, const glass *through)
{
    if (!is_in_clip(&on->surface, x, y)) {
        return;
    }
    uint8_t *pixel = own->wanted + on->top_left + y * on->pitch + (ptrdiff_t)x * on->pixel_size;
    const size_t tint = options->flags & UD_DRAW_INVISIBLE ? INVISIBLE : index;
    const uint8_t *table = through ? through->tables[tint] : NULL;
    index = options->remap ? options->remap[index] : index;
    if (on->surface.format == UD_PIXELS_INDEXED) {
        *pixel = table ? table[*pixel] : (uint8_t)index;
        return;
    }
    const uint8_t *colour = table ? through->blends[tint] : own->colours.data + 3 * index;
    for (size_t c = 0; c < 4; c++) {
        const int32_t over =
            c == 3 ? 255 : colour[on->surface.format == UD_PIXELS_BGRA ? 2 - c : c];
        pixel[c] = (uint8_t)(table ? (over * colour[3] + pixel[c] * (through->scale - colour[3])) /
                                         through->scale
                                   : over);
    }
}

/* Compares all of the memory, so it also sees a change outside the clip or between rows. */
static void compare(const bench *own, const sheet *on, const char *what, int number)
{
    if (memcmp(on->memory, own->wanted, on->size) != 0) {
        fail_test(__FILE__, __LINE__,
                  put_text(&(blob){0}, "%s: %s %d differs in pixel format %u",
                           ud_kernels_name(own->kernels), what, number, on->surface.format));
    }
}

/* The size of a surface along one axis, and where a frame of some length starts on it. */
static int32_t choose_extent(bench *own, int32_t length, int32_t *start)
{
    static const int32_t margins[] = {0, 0, 1, 7, 31, 32, 33, 70};
    if (one_in(own, 2)) {
        *start = random_between(&own->seed, 0, 2);
        return *start + length + margins[random_next(&own->seed) % COUNT(margins)];
    }
    const int32_t extent = random_between(&own->seed, 1, length + 40);
    *start = random_between(&own->seed, -length, extent);
    return extent;
}

static void draw_once(bench *own, const model *plan, bool reflected, const ud_frame *frame,
                      const ud_sprite *sprite, int number)
{
    const bool is_plain = one_in(own, 4);
    const glass *through = is_plain || one_in(own, 2) ? NULL : &own->glasses[one_in(own, 2)];
    const bool mirrored = !is_plain && one_in(own, 2);
    ud_draw_options options = {.struct_size = sizeof options,
                               .flags = mirrored ? UD_DRAW_MIRRORED : 0,
                               .palette = own->palette,
                               .translucency = through ? through->handle : NULL};
    options.flags |= through && one_in(own, 4) ? UD_DRAW_INVISIBLE : 0;
    options.remap = !is_plain && one_in(own, 6) ? own->remap.data : NULL;

    const int32_t width = reflected ? plan->height : plan->width;
    const int32_t hot_x = reflected ? plan->hot_y : plan->hot_x;
    int32_t x = 0;
    int32_t y = 0;
    const int32_t sheet_width = choose_extent(own, width, &x);
    const int32_t sheet_height = choose_extent(own, reflected ? plan->width : plan->height, &y);
    const uint32_t format = is_plain ? UD_PIXELS_INDEXED : random_next(&own->seed) % 3;
    const sheet on = make_sheet(own, format, sheet_width, sheet_height);
    x += mirrored ? width - 1 - hot_x : hot_x;
    y += reflected ? plan->hot_x : plan->hot_y;

    for (int32_t at = 0; at < plan->width * plan->height; at++) {
        const int32_t across = at % plan->width - plan->hot_x;
        const int32_t down = at / plan->width - plan->hot_y;
        if (plan->pixels[at] != NO_PIXEL) {
            paint(own, &on, x + (mirrored ? -1 : 1) * (reflected ? down : across),
                  y + (reflected ? across : down), (size_t)plan->pixels[at], &options, through);
        }
    }
    const uint32_t allocations = own->allocations;
    OK(ud_frame_draw(frame, &on.surface, x, y, is_plain ? NULL : &options));
    compare(own, &on, "frame", number);
    memcpy(on.memory, on.noise, on.size);
    OK(ud_sprite_draw(sprite, &on.surface, x, y, is_plain ? NULL : &options));
    compare(own, &on, "sprite", number);
    REQUIRE(own->allocations == allocations);
}

static void check_decoding(bench *own, const model *plan, const ud_frame *frame)
{
    ud_frame_info info = {.struct_size = sizeof info};
    OK(ud_frame_get_info(frame, &info));
    REQUIRE(info.height == plan->height && info.hot_x == plan->hot_x && info.hot_y == plan->hot_y);
    const size_t area = (size_t)info.width * (size_t)info.height;
    uint8_t *indices = own->arena + MAX_SURFACE - area;
    OK(ud_frame_decode(frame, indices, own->arena, area));
    for (int32_t at = 0; at < (int32_t)area; at++) {
        const int16_t index = plan->pixels[at / info.width * plan->width + at % info.width];
        REQUIRE(indices[at] == (uint8_t)index && own->arena[at] == (index == NO_PIXEL ? 0 : 255));
    }
}

static ud_frame *open_guarded(bench *own, const model *plan, uint32_t number)
{
    uint8_t *stored = guarded_allocate(plan->shape.size, !one_in(own, 4));
    memcpy(stored, plan->shape.data, plan->shape.size);
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    OK(ud_file_open_memory(own->context, "a.shp", stored, plan->shape.size, guarded_free, stored,
                           &file));
    OK(ud_shape_set_open(file, plan->format, &set));
    OK(ud_shape_open(set, 0, &shape));
    OK(ud_frame_open(shape, number, &frame));
    ud_file_free(file);
    ud_shape_set_free(set);
    ud_shape_free(shape);
    return frame;
}

static void draw_frames(bench *own)
{
    static model plan;
    for (int number = 0; number < FRAMES; number++) {
        make_frame(&plan, &own->seed);
        const bool reflected = plan.format == UD_SHAPE_U7 && one_in(own, 5);
        ud_frame *frame = open_guarded(own, &plan, reflected ? UD_FRAME_REFLECTED : 0);
        ud_sprite *sprite = NULL;
        OK(ud_sprite_create(frame, &sprite));
        if (!reflected) {
            check_decoding(own, &plan, frame);
        }
        for (int i = 0; i < DRAWS_PER_FRAME; i++) {
            draw_once(own, &plan, reflected, frame, sprite, number);
        }
        ud_frame_free(frame);
        ud_sprite_free(sprite);
    }
}

/* Which takes the stores that go past the caches. */
static void expand_as_part_of_a_huge_picture(const bench *own, const ud_surface *indexed,
                                             const ud_surface *target)
{
    ud_canvas from;
    ud_canvas to;
    OK(ud_canvas_from(indexed, &from));
    OK(ud_canvas_from(target, &to));
    ud_expand_canvas(ud_kernels_get(own->palette->handle.context->options.kernels), &from, &to,
                     ud_rect_meet(from.clip, to.clip),
                     &own->palette->packed[ud_byte_order(to.format)], SIZE_MAX);
}

static void expand_surfaces(bench *own)
{
    for (int32_t width = 1; width <= 200; width++) {
        const size_t size = 3 * (size_t)width;
        uint8_t *indices = memcpy(guarded_allocate(size, width % 2), own->noise.data + width, size);
        const bool upside_down = one_in(own, 2);
        const ud_surface from = {.struct_size = sizeof from,
                                 .pixels = indices + (upside_down ? 2 * width : 0),
                                 .width = width,
                                 .height = 3,
                                 .pitch = upside_down ? -width : width,
                                 .clipped = width % 5 == 0,
                                 .clip_x = 2,
                                 .clip_y = 1,
                                 .clip_width = width - 3,
                                 .clip_height = 9};
        const uint32_t format = one_in(own, 2) ? UD_PIXELS_RGBA : UD_PIXELS_BGRA;
        const sheet on = make_sheet(own, format, width + (width % 7 == 0), 2 + width % 3);
        for (int32_t at = 0; at < 3 * width; at++) {
            const int32_t y = upside_down ? 2 - at / width : at / width;
            if (is_in_clip(&from, at % width, y)) {
                paint(own, &on, at % width, y, indices[at], &(ud_draw_options){0}, NULL);
            }
        }
        if (width % 3 == 0) {
            OK(ud_surface_expand(&from, own->palette, &on.surface));
        } else {
            expand_as_part_of_a_huge_picture(own, &from, &on.surface);
        }
        compare(own, &on, "expanding width", width);
        guarded_free(indices);
    }
}

static void copy_tiles(bench *own)
{
    uint8_t *stored[2] = {memcpy(guarded_allocate(64 * 8, true), own->noise.data, 64 * 8),
                          memcpy(guarded_allocate(64 * 8, false), own->noise.data + 999, 64 * 8)};
    for (int round = 0; round < 200; round++) {
        const uint8_t *tiles[20];
        const int32_t count = 1 + round % (int)COUNT(tiles);
        sheet on = make_sheet(own, UD_PIXELS_INDEXED, 8 * count, 8);
        on.surface.clipped = 0;
        for (int32_t i = 0; i < count; i++) {
            tiles[i] = stored[i % 2] + 64 * random_between(&own->seed, 0, 7);
            for (int32_t at = 0; at < 64; at++) {
                paint(own, &on, 8 * i + at % 8, at / 8, tiles[i][at], &(ud_draw_options){0}, NULL);
            }
        }
        ud_kernels_get(own->kernels)->copy_tiles(on.surface.pixels, on.pitch, tiles, (size_t)count);
        compare(own, &on, "row of tiles", round);
    }
    guarded_free(stored[0]);
    guarded_free(stored[1]);
}

START_TEST(draws_frames_and_sprites)
{
    with_each_set(draw_frames);
}
END_TEST

START_TEST(expands_indices_to_colours)
{
    with_each_set(expand_surfaces);
}
END_TEST

START_TEST(lays_tiles_side_by_side)
{
    with_each_set(copy_tiles);
}
END_TEST

RUN_TESTS(draws_frames_and_sprites, expands_indices_to_colours, lays_tiles_side_by_side)
