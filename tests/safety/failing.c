/* The nth allocation, read or write fails, for every n, on each way through the library. */
#include "support/samples.h"

typedef struct trial {
    disk *own;
    ud_context *context;
    route way;
    tally *calls;
    ud_status wanted;
} trial;

/* Tells whether the call that was to fail came at all. If so, it alone must have been reported. */
static bool disarm(const trial *run, const tour *trip)
{
    const bool has_failed = run->calls->count >= run->calls->failing;
    const char *about = put_text(&(blob){0}, "%s, legs %x, call %zu", run->way.path, run->way.legs,
                                 run->calls->failing);
    run->calls->failing = 0;
    expect_outcome(trip, has_failed ? run->wanted : UD_OK, "", about);
    REQUIRE((trip->statuses & ~STATUS_BIT(run->wanted)) == 0);
    return has_failed;
}

static void arm(const trial *run, size_t failing)
{
    run->calls->count = 0;
    run->calls->failing = failing;
}

static size_t fail_in_opening(const trial *run)
{
    const size_t held = run->own->held;
    for (size_t failing = 1;; failing++) {
        tour trip = {.context = run->context};
        arm(run, failing);
        const sites open = tour_open(&trip, run->way);
        tour_close(&open);
        REQUIRE(run->own->held == held);
        if (!disarm(run, &trip)) {
            return failing - 1;
        }
    }
}

static tour walk(const trial *run, const sites *open)
{
    tour trip = {.context = run->context};
    tour_walk(&trip, run->way, open);
    return trip;
}

/* A failure leaves the old output whole, and the handles as good as new. */
static size_t fail_in_walking(const trial *run)
{
    const blob old = blob_of("'old'");
    const size_t held = run->own->held;
    tour opening = {.context = run->context};
    sites open = tour_open(&opening, run->way);
    disk_put(run->own, TOUR_OUTPUT, old);
    const tour clean = walk(run, &open);
    const blob written = disk_get(run->own, TOUR_OUTPUT);
    expect_outcome(&clean, UD_OK, "", run->way.path);
    tour_close(&open);
    for (size_t failing = 1;; failing++) {
        open = tour_open(&opening, run->way);
        disk_put(run->own, TOUR_OUTPUT, old);
        arm(run, failing);
        const tour trip = walk(run, &open);
        const bool has_failed = disarm(run, &trip);
        SAME_BYTES(disk_get(run->own, TOUR_OUTPUT), has_failed ? old : written);

        REQUIRE(walk(run, &open).digest == clean.digest);
        SAME_BYTES(disk_get(run->own, TOUR_OUTPUT), written);
        tour_close(&open);
        REQUIRE(run->own->held == held);
        if (!has_failed) {
            return failing - 1;
        }
    }
}

static void fail_each_call(disk *own, route way)
{
    const bool writes =
        way.legs & (WRITE_ARCHIVE | WRITE_SHAPE | WRITE_PICTURE | WRITE_SAVE | WRITE_TABLE);
    trial run = {own, disk_context(own), way, &own->allocations, UD_ERROR_MEMORY};
    REQUIRE(fail_in_opening(&run) + fail_in_walking(&run) > 0);
    run.wanted = UD_ERROR_IO;
    run.calls = &own->reads;
    REQUIRE(fail_in_opening(&run) + fail_in_walking(&run) > 0);
    run.calls = &own->writes;
    REQUIRE((fail_in_walking(&run) > 0) == writes);
    ud_context_free(run.context);
}

START_TEST(in_reading_and_writing_lone_files)
{
    disk *own = sample_disk();
    for (const lone_sample *file = lone_samples; file < lone_samples + LONE_SAMPLES; file++) {
        fail_each_call(own, (route){.legs = file->reading, .path = file->path});
        if (file->writing) {
            fail_each_call(own, (route){.legs = file->writing, .path = file->path});
        }
    }
}
END_TEST

START_TEST(in_reading_games)
{
    static const route ways[] = {
        {ART, "u7", NULL, U7_MOD},       {TABLES, "u7", NULL, NULL},
        {TABLES, "u7", NULL, U7_MOD},    {OBJECTS, "u7", NULL, NULL},
        {VIEW, "u7", U7_ZIP_SAVE, NULL}, {ART | TABLES, "u8", NULL, NULL},
        {OBJECTS, "u8", NULL, NULL},     {OBJECTS, "u8", U8_PLAYER_SAVE, NULL},
        {VIEW, "u8", NULL, NULL},
    };
    disk *own = sample_disk();
    for (size_t i = 0; i < COUNT(ways); i++) {
        fail_each_call(own, ways[i]);
    }
}
END_TEST

START_TEST(in_reading_and_writing_saves)
{
    static const char *const saves[][2] = {
        {"u7", NULL},        {"u7", U7_DOS_SAVE},    {"u7", U7_FLEX_SAVE},
        {"u7", U7_ZIP_SAVE}, {"u7", U7_BUNDLE_SAVE}, {"u7", U7_FOLDER_SAVE},
        {"u8", NULL},        {"u8", U8_PLAYER_SAVE},
    };
    disk *own = sample_disk();
    for (size_t i = 0; i < COUNT(saves); i++) {
        fail_each_call(own, (route){PEOPLE | MAPS, saves[i][0], saves[i][1], NULL});
        fail_each_call(own, (route){WRITE_SAVE, saves[i][0], saves[i][1], NULL});
    }
}
END_TEST

START_TEST(in_writing_tables)
{
    disk *own = sample_disk();
    fail_each_call(own, (route){.legs = WRITE_TABLE, .path = "u7"});
    fail_each_call(own, (route){.legs = WRITE_TABLE, .path = "u8"});
}
END_TEST

RUN_TESTS(in_reading_and_writing_lone_files, in_reading_games, in_reading_and_writing_saves,
          in_writing_tables)
