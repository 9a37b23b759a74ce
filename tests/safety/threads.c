/*
 * Eight threads on the same handles, all racing to load what nobody has asked for yet. The files
 * are real and the context is the default: counting callbacks would order the threads, and so hide
 * races from ThreadSanitizer.
 */
#include "support/samples.h"

#include "u7/map.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    THREADS = 8,
    ROUNDS = 6
};

typedef struct tourist {
    pthread_t thread;
    pthread_barrier_t *start;
    route way;
    const sites *open;
    uint64_t digest;
    uint32_t first_leg;
    ud_status failure;
} tourist;

/* The sum does not depend on which leg comes first. */
static void walk_each_leg(tourist *self)
{
    for (uint32_t i = 0; i < 32; i++) {
        route way = self->way;
        way.legs &= 1U << (self->first_leg + i) % 32;
        tour trip = {0};
        tour_walk(&trip, way, self->open);
        self->digest += trip.digest;
        self->failure = trip.failure ? trip.failure : self->failure;
    }
}

static void *set_out(void *self)
{
    pthread_barrier_wait(((tourist *)self)->start);
    walk_each_leg(self);
    return NULL;
}

/* Each thread must see what one thread sees alone. */
static void race(route way, ud_status failure)
{
    tour opening = {0};
    sites open = tour_open(&opening, way);
    tourist alone = {.way = way, .open = &open};
    walk_each_leg(&alone);
    tour_close(&open);
    REQUIRE(opening.failure == UD_OK && alone.digest != 0 && alone.failure == failure);

    pthread_barrier_t start;
    REQUIRE(pthread_barrier_init(&start, NULL, THREADS) == 0);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        open = tour_open(&opening, way);
        tourist crowd[THREADS];
        for (uint32_t i = 0; i < THREADS; i++) {
            /* In pairs, so that some want the same thing first and others do not. */
            const uint32_t first_leg = (uint32_t)__builtin_ctz(ART) + (round + i / 2) % 6;
            crowd[i] =
                (tourist){.start = &start, .way = way, .open = &open, .first_leg = first_leg};
            REQUIRE(pthread_create(&crowd[i].thread, NULL, set_out, &crowd[i]) == 0);
        }
        for (size_t i = 0; i < THREADS; i++) {
            REQUIRE(pthread_join(crowd[i].thread, NULL) == 0);
            REQUIRE(crowd[i].digest == alone.digest);
        }
        tour_close(&open);
    }
    pthread_barrier_destroy(&start);
}

START_TEST(share_ultima_7)
{
    enter_copy_of(sample_disk());
    race((route){WHOLE_GAME, "u7", NULL, U7_MOD}, UD_OK);
    race((route){WHOLE_GAME, "u7", U7_DOS_SAVE, NULL}, UD_OK);
    race((route){WHOLE_GAME, "u7", U7_ZIP_SAVE, NULL}, UD_OK);
}
END_TEST

START_TEST(share_ultima_8)
{
    enter_copy_of(sample_disk());
    race((route){WHOLE_GAME, "u8", NULL, NULL}, UD_OK);
    race((route){WHOLE_GAME, "u8", U8_PLAYER_SAVE, NULL}, UD_OK);
}
END_TEST

START_TEST(share_lone_files)
{
    enter_copy_of(sample_disk());
    for (const lone_sample *file = lone_samples; file < lone_samples + LONE_SAMPLES; file++) {
        race((route){.legs = file->reading, .path = file->path}, UD_OK);
    }
}
END_TEST

START_TEST(share_the_failures_of_a_damaged_game)
{
    disk *own = sample_disk();
    disk_put(own, U7_STATIC "u7ifix00", blob_of("'no Flex'"));
    disk_put(own, U7_STATIC "weapons.dat", blob_of("09"));
    u7_put_record(own, U7_STATIC "shapes.vga", U7_WALL, U7_SHAPE(blob_of("w:0*4 w:200 d:0")));
    enter_copy_of(own);
    race((route){.legs = WHOLE_GAME, .path = "u7"}, UD_ERROR_DAMAGED);
}
END_TEST

/* The next allocation lets a rival do the same work from start to end, as another thread might. */
static struct {
    void (*work)(const void *handle, uint32_t number);
    const void *handle;
    uint32_t number;
} rival;

static void *allocate_after_rival(void *user, size_t size)
{
    (void)user;
    const void *handle = rival.handle;
    rival.handle = NULL;
    if (handle) {
        rival.work(handle, rival.number);
    }
    return malloc(size);
}

static void deallocate(void *user, void *memory)
{
    (void)user;
    free(memory);
}

static void lose_race(void (*work)(const void *, uint32_t), const void *handle, uint32_t number)
{
    rival.work = work;
    rival.handle = handle;
    rival.number = number;
    work(handle, number);
    REQUIRE(!rival.handle);
}

static void open_frame(const void *shape, uint32_t number)
{
    ud_frame *frame = NULL;
    OK(ud_frame_open(shape, number, &frame));
    ud_frame_free(frame);
}

static void load_region(const void *map, uint32_t region)
{
    const ud_list *list = NULL;
    OK(ud_u7_region_list(map, region, UD_SOURCE_FIXED, &list));
    REQUIRE(list->things.count == 10);
}

/* The limits here are enough for loading everything once, and not twice. */
START_TEST(a_lost_race_does_not_count_against_the_limits)
{
    disk *own = u7_disk();
    blob frames[8];
    for (size_t i = 0; i < COUNT(frames); i++) {
        frames[i] = blob_of("w:999 w:0 w:0 w:999 w:0");
    }
    u7_put_shape(own, 0, "00", u7_shape_of(frames, COUNT(frames)));
    for (uint32_t i = 0; i < 3 * 10; i++) {
        u7_add_fixed(own, i % 3 * 256, 0, 0, U7_WALL, 0);
    }
    ud_context_options options = disk_options(own);
    options.allocate = allocate_after_rival;
    options.deallocate = deallocate;
    options.max_inflated_size = 10 * 1000 * 1000;
    options.max_objects = 2 * 3 * 10;
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    tour trip = {.context = context};
    const sites open = tour_open(&trip, (route){.legs = OBJECTS, .path = "u7"});
    ud_shape_set *shapes = NULL;
    ud_shape *shape = NULL;
    OK(ud_game_open_shapes(open.game, UD_ART_WORLD, &shapes));
    OK(ud_shape_open(shapes, 0, &shape));
    for (uint32_t i = 0; i < COUNT(frames); i++) {
        lose_race(open_frame, shape, i);
    }
    for (uint32_t region = 0; region < 3; region++) {
        lose_race(load_region, open.map, region);
    }
    ud_shape_free(shape);
    ud_shape_set_free(shapes);
    tour_close(&open);
    ud_context_free(context);
}
END_TEST

RUN_TESTS(share_ultima_7, share_ultima_8, share_lone_files, share_the_failures_of_a_damaged_game,
          a_lost_race_does_not_count_against_the_limits)
