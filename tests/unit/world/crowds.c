/*
 * On crowded random maps, every way of drawing gives the same picture. They lie where the map's
 * edges meet, which is also where four regions do.
 */
#include "u7_install.h"
#include "views.h"

#include "world/view.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    SEEDS = 4,
    FIRST_SHAPE = 500,
    SHAPE_COUNT = 48,
    STEP_SHAPE = FIRST_SHAPE + SHAPE_COUNT,
    SPREAD = 70, /* In tiles, each way from the corner. */
    MAP_TILES = 3072,
    MANY_CYCLES = 10,
    MOST_LISTED = 8192
};

static const area whole = {-420, -400, 760, 740};
static const ud_view_options moving = {.flags = UD_VIEW_ANIMATE, .time_ms = 1234, .seed = 5};

static uint32_t seed_count(void)
{
    return is_emulated() ? 1 : SEEDS;
}

/* Stripes with gaps, so that what lies behind still counts. Some overhang the box. */
static blob striped_frame(uint32_t *dice, int32_t width, int32_t height)
{
    const int32_t right = random_between(dice, -4, 12);
    const int32_t below = random_between(dice, -4, 12);
    const int32_t overhang = random_next(dice) % 8 ? 0 : 40;
    blob frame = {0};
    put(&frame, put_text(&(blob){0}, "w:%d w:%d w:%d w:%d", right, width - 1 - right,
                         height - 1 - below, below));
    for (int32_t y = below + 1 - height; y <= below + overhang; y += random_between(dice, 1, 9)) {
        put_u16(&frame, 2 * (width + overhang));
        put_u16(&frame, right + 1 - width - overhang);
        put_u16(&frame, y);
        put_blob(&frame, random_blob(dice, (size_t)width + (size_t)overhang));
    }
    put_u16(&frame, 0);
    return frame;
}

static void put_shapes(disk *own, uint32_t *dice)
{
    for (uint32_t shape = FIRST_SHAPE; shape < FIRST_SHAPE + SHAPE_COUNT; shape++) {
        const int32_t size_x = random_between(dice, 1, shape % 2 ? 8 : 2);
        const int32_t size_y = random_between(dice, 1, shape % 3 ? 8 : 2);
        const int32_t height = random_between(dice, 0, 7);
        const int32_t extra = shape == FIRST_SHAPE ? 250 : 0;
        const blob frames[] = {
            striped_frame(dice, 8 * size_x + 4 * height + extra, 8 * size_y + 4 * height),
            striped_frame(dice, random_between(dice, 1, 90), random_between(dice, 1, 90)),
        };
        const char *type = put_text(&(blob){0}, "%x 02 %x", height << 5 | (shape % 5 ? 0 : 4),
                                    (size_x - 1) | (size_y - 1) << 3 | (shape % 4 ? 0 : 0x80));
        u7_put_shape(own, shape, type, u7_shape_of(frames, COUNT(frames)));
    }
    u7_put_shape(own, STEP_SHAPE, "20 02 3F", U7_SHAPE(striped_frame(dice, 68, 68)));
    const blob types = disk_get(own, U7_STATIC "tfa.dat");
    memcpy(types.data + 0xC00, random_blob(dice, 0x200).data, 0x200);
    disk_put(own, U7_STATIC "tfa.dat", types);
    disk_put(own, U7_STATIC "occlude.dat", random_blob(dice, 128));
}

static ud_object random_object(uint32_t *dice)
{
    ud_object object = {0};
    object.z = random_next(dice) % 40 ? random_between(dice, 0, 9) : random_between(dice, 0, 255);
    object.x = random_between(dice, -SPREAD, SPREAD) + object.z / 2;
    object.y = random_between(dice, -SPREAD, SPREAD) + object.z / 2;
    object.shape = FIRST_SHAPE + random_next(dice) % SHAPE_COUNT;
    object.frame = random_next(dice) & (UD_FRAME_REFLECTED | 1);
    return object;
}

static void put_dynamic(blob *regions, ud_object object)
{
    blob *stream = &regions[(object.y < 0) * 2 + (object.x < 0)];
    put(stream, put_text(&(blob){0}, "FD 06 %x %x w:%u %x 00", object.x & 255, object.y & 255,
                         object.shape | object.frame << 10, (object.z << 4 | object.z >> 4) & 255));
}

/* Each step lies on the next, which is further south-east: a long chain against the visits. */
static void put_stairs(blob *regions, uint32_t *dice)
{
    ud_object step = {.x = random_between(dice, -SPREAD, 0), .shape = STEP_SHAPE};
    step.y = random_between(dice, -SPREAD, 0);
    for (step.z = 24; step.z >= 0; step.z--) {
        put_dynamic(regions, step);
        step.x += random_between(dice, 0, 6);
        step.y += random_between(dice, 0, 6);
    }
}

static disk *crowded_disk(uint32_t seed)
{
    uint32_t dice = seed * 2654435761U;
    disk *own = u7_disk();
    put_shapes(own, &dice);
    blob chunk = {0};
    for (int cell = 0; cell < 256; cell++) {
        put_u16(&chunk, cell % 101 == 7 ? random_object(&dice).shape : random_next(&dice) & 0xC01);
    }
    disk_put(own, U7_STATIC "u7chunks", chunk);
    for (int i = 0; i < 200; i++) {
        const ud_object object = random_object(&dice);
        u7_add_fixed(own, (uint32_t)(object.x + MAP_TILES) % MAP_TILES,
                     (uint32_t)(object.y + MAP_TILES) % MAP_TILES, (uint32_t)object.z, object.shape,
                     object.frame);
    }
    /* The more crowded the map, the longer its chains; the emptier, the more of them end. */
    blob regions[4] = {{0}};
    for (uint32_t i = 0; i < 300 + seed % 4 * 700; i++) {
        put_dynamic(regions, random_object(&dice));
    }
    for (int i = 0; i < 6; i++) {
        put_stairs(regions, &dice);
    }
    static const char *const names[] = {"u7ireg00", "u7ireg0b", "u7ireg84", "u7ireg8f"};
    for (size_t i = 0; i < COUNT(names); i++) {
        u7_put_member(own, names[i], regions[i]);
    }
    return own;
}

static void add_visitors(ud_view *view)
{
    uint32_t dice = 99;
    ud_view_clear_objects(view);
    for (uint64_t id = 1; id <= 40; id++) {
        ud_object object = random_object(&dice);
        object.id = id;
        object.flags = id % 8 ? 0 : UD_OBJECT_FLIPPED;
        view_add(view, object);
    }
}

static ud_view *crowded_view(const ud_map *map, ud_view_options options)
{
    ud_view *view = view_of(map, options);
    add_visitors(view);
    return view;
}

static blob whole_picture(const ud_map *map, ud_view_options options, uint32_t format)
{
    ud_view *view = crowded_view(map, options);
    const blob pixels = view_pixels(view, format, whole);
    ud_view_free(view);
    return pixels;
}

static bool must_follow(const ud_view *view, size_t later, size_t earlier)
{
    const ud_item *a = &view->scene.items.items[view->order.listed.items[later].item];
    const ud_item *b = &view->scene.items.items[view->order.listed.items[earlier].item];
    return !((a->flags | b->flags) & UD_ITEM_UNORDERED) && ud_rects_touch(a->box, b->box) &&
           view->map->ops->compare(a, b) > 0;
}

/* Whether the view last drew many threes in which each must follow the next. */
static bool has_cycles(const ud_view *view)
{
    const size_t count = view->order.listed.count;
    size_t cycles = 0;
    for (size_t a = 0; a < count && cycles < MANY_CYCLES; a++) {
        for (size_t b = a + 1; b < count; b++) {
            const size_t end = must_follow(view, a, b) ? count : 0;
            for (size_t c = 0; c < end; c++) {
                cycles += must_follow(view, b, c) && must_follow(view, c, a);
            }
        }
    }
    return cycles >= MANY_CYCLES;
}

typedef struct tiling {
    const ud_map *map;
    ud_view *view; /* NULL for a fresh one in each tile. */
    ud_surface surface;
    int32_t width;
    int32_t height;
    int32_t first; /* It draws every `step`th tile from this one on. */
    int32_t step;
} tiling;

static void *draw_tiles(void *argument)
{
    const tiling *job = argument;
    const int32_t across = (whole.width + job->width - 1) / job->width;
    const int32_t count = across * ((whole.height + job->height - 1) / job->height);
    ud_surface surface = job->surface;
    surface.clipped = 1;
    surface.clip_width = job->width;
    surface.clip_height = job->height;
    for (int32_t tile = job->first; tile < count; tile += job->step) {
        ud_view *view = job->view ? job->view : crowded_view(job->map, moving);
        surface.clip_x = tile % across * job->width;
        surface.clip_y = tile / across * job->height;
        OK(ud_view_draw(view, &surface, whole.x, whole.y));
        ud_view_free(job->view ? NULL : view);
    }
    return NULL;
}

START_TEST(draws_the_same_in_tiles_of_any_size)
{
    static const int32_t sizes[][2] = {{759, 739}, {380, 256}, {128, 128}, {211, 97},
                                       {760, 23},  {37, 740},  {89, 83}};
    for (uint32_t seed = 1; seed <= seed_count(); seed++) {
        ud_map *map = u7_open_map(crowded_disk(seed));
        ud_view *reused = crowded_view(map, moving);
        const blob wanted = view_pixels(reused, UD_PIXELS_INDEXED, whole);
        REQUIRE(has_cycles(reused));
        for (size_t i = seed % 2; i < COUNT(sizes); i += 2) {
            /* A look elsewhere makes it forget the order of the whole. */
            view_index(reused, 5000, 5000);
            tiling job = {map,
                          seed <= SEEDS / 2 ? reused : NULL,
                          blank_surface(UD_PIXELS_INDEXED, whole),
                          sizes[i][0],
                          sizes[i][1],
                          0,
                          1};
            draw_tiles(&job);
            SAME_BYTES(surface_bytes(&job.surface), wanted);
        }
        ud_view_free(reused);
        ud_map_free(map);
    }
}
END_TEST

static size_t list_items(ud_view *view, area where, ud_display_item *items)
{
    ud_display_iter *iter = NULL;
    size_t count = 0;
    OK(ud_display_iter_create(view, where.x, where.y, where.width, where.height, &iter));
    REQUIRE(ud_display_iter_read(iter, items, sizeof *items, MOST_LISTED, &count) >= UD_OK);
    REQUIRE(count < MOST_LISTED);
    ud_display_iter_free(iter);
    return count;
}

/* This sees what pixels cannot: the order of objects that are covered by others. */
START_TEST(lists_any_small_rectangle_in_the_order_of_the_whole)
{
    static ud_display_item all[MOST_LISTED];
    static ud_display_item some[MOST_LISTED];
    for (uint32_t seed = SEEDS + 1; seed <= SEEDS + seed_count(); seed++) {
        ud_map *map = u7_open_map(crowded_disk(seed));
        ud_view *view = crowded_view(map, (ud_view_options){.flags = UD_VIEW_NO_GROUND});
        const size_t total = list_items(view, whole, all);
        REQUIRE(has_cycles(view));
        uint32_t dice = seed;
        for (int round = 0; round < (is_emulated() ? 12 : 60); round++) {
            area part = {.width = 1 + round % 3 * 20, .height = 1 + round % 2 * 30};
            part.x = whole.x + random_between(&dice, 0, whole.width - part.width);
            part.y = whole.y + random_between(&dice, 0, whole.height - part.height);
            add_visitors(view);
            const size_t count = list_items(view, part, some);
            size_t matched = 0;
            for (size_t i = 0; i < total && matched < count; i++) {
                matched +=
                    all[i].id == some[matched].id && all[i].x + whole.x == some[matched].x + part.x;
            }
            REQUIRE(matched == count);
        }
        ud_view_free(view);
        ud_map_free(map);
    }
}
END_TEST

START_TEST(draws_the_same_on_two_threads)
{
    for (uint32_t seed = 1; seed <= seed_count(); seed++) {
        disk *own = crowded_disk(seed);
        /* Nothing has been read yet, so the threads race to load it. */
        ud_map *map = u7_open_map(own);
        const ud_surface surface = blank_surface(UD_PIXELS_RGBA, whole);
        tiling jobs[2];
        pthread_t threads[2];
        for (int32_t i = 0; i < 2; i++) {
            jobs[i] = (tiling){map, crowded_view(map, moving), surface, 153, 190, i, 2};
        }
        for (size_t i = 0; i < 2; i++) {
            REQUIRE(pthread_create(&threads[i], NULL, draw_tiles, &jobs[i]) == 0);
        }
        for (size_t i = 0; i < 2; i++) {
            REQUIRE(pthread_join(threads[i], NULL) == 0);
            ud_view_free(jobs[i].view);
        }
        SAME_BYTES(surface_bytes(&surface), whole_picture(map, moving, UD_PIXELS_RGBA));
        ud_map_free(map);
        SAME_TEXT(disk_take_warnings(own), "");
        REQUIRE(own->held == 0);
    }
}
END_TEST

START_TEST(draws_the_same_as_part_of_a_very_wide_picture)
{
    /* The painter's blocks are 4096 pixels wide, and one ends in the middle of the crowd. */
    ud_map *map = u7_open_map(crowded_disk(2));
    ud_view *view = crowded_view(map, moving);
    const area wide = {whole.x - 3700, whole.y, 3700 + whole.width, 300};
    const blob pixels = view_pixels(view, UD_PIXELS_INDEXED, wide);
    blob end = {0};
    for (size_t row = 0; row < 300; row++) {
        put_data(&end, pixels.data + row * (size_t)wide.width + 3700, (size_t)whole.width);
    }
    SAME_BYTES(end, cut(whole_picture(map, moving, UD_PIXELS_INDEXED), end.size));
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

START_TEST(draws_the_same_by_every_route)
{
    disk *own = crowded_disk(1);
    ud_map *map = u7_open_map(own);
    ud_view *view = crowded_view(map, moving);
    const blob wanted = view_pixels(view, UD_PIXELS_INDEXED, whole);
    SAME_BYTES(view_pixels_from_list(view, whole), wanted);

    ud_view_options options = moving;
    for (options.cache_size = 1; options.cache_size < 1 << 21; options.cache_size *= 11) {
        view_set(view, options);
        SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, whole), wanted);
    }

    ud_game *game = u7_open_game(own);
    ud_palette *still = NULL;
    ud_palette *cycled = NULL;
    OK(ud_game_open_palette(game, 0, &still));
    OK(ud_palette_create_cycled(still, moving.time_ms, &cycled));
    ud_surface indexed = blank_surface(UD_PIXELS_INDEXED, whole);
    indexed.pixels = wanted.data;
    for (uint32_t format = UD_PIXELS_RGBA; format <= UD_PIXELS_BGRA; format++) {
        const ud_surface expanded = blank_surface(format, whole);
        OK(ud_surface_expand(&indexed, cycled, &expanded));
        SAME_BYTES(view_pixels(view, format, whole), surface_bytes(&expanded));
    }
    ud_palette_free(cycled);
    ud_palette_free(still);
    ud_game_free(game);
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

/* Scrolls there and back while time passes, as an engine does. */
static void play(ud_view *view, const ud_surface *surface, bool has_visitors)
{
    ud_view_options options = moving;
    ud_object picked = {.struct_size = sizeof picked};
    for (int32_t frame = 0; frame < 40; frame++) {
        const int32_t place = 29 * abs(frame - 20) - 400;
        options.time_ms = 100 * (uint64_t)frame;
        view_set(view, options);
        if (has_visitors) {
            add_visitors(view);
        }
        OK(ud_view_draw(view, surface, place, place / 2));
        REQUIRE(ud_view_pick(view, place + 50, place / 2 + 50, &picked) != UD_ERROR_MEMORY);
    }
}

START_TEST(stops_allocating_and_reading_once_warm)
{
    disk *own = crowded_disk(4);
    ud_map *map = u7_open_map(own);
    for (int has_visitors = 0; has_visitors < 2; has_visitors++) {
        const ud_surface surface = blank_surface(has_visitors ? UD_PIXELS_RGBA : UD_PIXELS_INDEXED,
                                                 (area){0, 0, 320, 200});
        ud_view *view = view_of(map, moving);
        /* The sprite cache starts afresh when it grows, so it finds its size on the second run. */
        play(view, &surface, has_visitors);
        play(view, &surface, has_visitors);
        const size_t calls = own->allocations.count + own->reads.count;
        play(view, &surface, has_visitors);
        ck_assert_uint_eq(own->allocations.count + own->reads.count, calls);
        ud_view_free(view);
    }
    ud_map_free(map);
}
END_TEST

RUN_TESTS(draws_the_same_in_tiles_of_any_size, lists_any_small_rectangle_in_the_order_of_the_whole,
          draws_the_same_on_two_threads, draws_the_same_as_part_of_a_very_wide_picture,
          draws_the_same_by_every_route, stops_allocating_and_reading_once_warm)
