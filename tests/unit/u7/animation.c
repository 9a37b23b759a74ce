/* The sixteen kinds of animation. */
#include "u7_install.h"

enum {
    SHAPE = 500,
    TICK_MS = 100,
    MANY_TICKS = 8000
};

static disk *disk_with(int kind, size_t frame_count)
{
    blob frames[40];
    for (size_t i = 0; i < frame_count; i++) {
        frames[i] = u7_box(1, 1, 1);
    }
    disk *own = u7_disk();
    u7_put_member(own, "identity", blob_of("'SERPENT ISLE'"));
    u7_put_shape(own, SHAPE, "04 00 00", u7_shape_of(frames, frame_count));
    const blob types = disk_get(own, U7_STATIC "tfa.dat");
    types.data[0xC00 + SHAPE / 2] = (uint8_t)kind;
    disk_put(own, U7_STATIC "tfa.dat", types);
    return own;
}

static uint32_t frame_at(const ud_game *game, uint32_t frame, uint64_t tick, uint32_t seed)
{
    uint32_t shown = 0;
    OK(ud_game_animate(game, SHAPE, frame, tick * TICK_MS + TICK_MS - 1, seed, &shown));
    return shown;
}

/* `wanted` has the frames at every `step`th tick. */
static void expect_frames(disk *own, uint32_t frame, uint64_t step, const char *wanted)
{
    ud_game *game = u7_open_game(own);
    blob text = {0};
    for (uint64_t tick = 0; text.size < strlen(wanted); tick += step) {
        put_text(&text, "%s%u", tick ? " " : "", frame_at(game, frame, tick, 1));
    }
    SAME_TEXT((char *)text.data, wanted);
    ud_game_free(game);
}

START_TEST(steps_the_kinds_that_roll_no_dice)
{
    static const struct {
        int kind;
        uint32_t count;
        uint32_t frame;
        uint32_t step;
        const char *frames;
    } cases[] = {
        {0, 4, 2, 1, "2 3 0 1 2"},
        {1, 3, 0, 1, "0 1 2 0 1"},
        {1, 3, 33, 1, "33 34 32 33"},
        {1, 35, 33, 1, "33 34 0 1"},
        {1, 3, 7, 1, "7 7 7"},
        {3, 4, 1, 1, "1 2 3 2 1 0 1"},
        {3, 2, 1, 1, "1 0 1 0"},
        {3, 1, 0, 1, "0 0 0"},
        {8, 24, 5, 1500 * 7, "0 7 14 21 4"},
        {9, 10, 0, 1, "0 1 2 3 4 5 6 7 8 9 2 3"},
        {10, 10, 7, 1, "7 8 9 4 5"},
        {10, 3, 1, 1, "1 2 0 1"},
        {11, 4, 0, 1, "0 0 0"},
        {11, 4, 2, 1, "2 3 1 2 3 1"},
        {12, 3, 2, 2, "2 2 0 0 1 1"},
        {13, 4, 1, 1, "1 2 3 3 3"},
        {14, 3, 1, 1, "1 1 1 1 2 2 2 2 0"},
        {15, 14, 10, 4, "10 11 6 7 8 9 10"},
        {15, 14, 12, 4, "12 13 12"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        expect_frames(disk_with(cases[i].kind, cases[i].count), cases[i].frame, cases[i].step,
                      cases[i].frames);
    }
}
END_TEST

START_TEST(leaves_still_what_is_not_animated)
{
    disk *own = disk_with(15, 6);
    u7_put_member(own, "identity", blob_of("'FORGE'"));
    expect_frames(own, 2, 4, "2 2 2");
    own = disk_with(1, 2);
    u7_put_shape(own, SHAPE, "00 00 00", U7_SHAPE(u7_box(1, 1, 1), u7_box(1, 1, 1)));
    expect_frames(own, 1, 1, "1 1 1");
    u7_put_shape(own, SHAPE, "04 00 00", (blob){0});
    expect_frames(own, 1, 1, "1 1 1");
}
END_TEST

START_TEST(rolls_dice_at_the_rates_of_the_game)
{
    static const struct {
        int kind;
        uint32_t frame;
        const char *moves; /* Every change that can happen, as from and to. */
        int changes;       /* In 1000 ticks. */
    } cases[] = {
        {2, 1, "01 12 23 30", 250},
        {4, 1, "01 10 12 21 23 32", 250},
        /* It waits 20 ticks on frame 0, and takes 3 over the rest. */
        {5, 2, "01 12 23 30", 4 * 1000 / 23},
        {6, 1, "01 02 03 10 12 13 20 21 23 30 31 32", 750},
        {7, 2, "23 32", 50},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_game *game = u7_open_game(disk_with(cases[i].kind, 4));
        bool has_moved[4][4] = {{false}};
        int changes = 0;
        int differences = 0;
        uint32_t last = cases[i].frame;
        REQUIRE(frame_at(game, last, 0, 1) == last);
        for (uint64_t tick = 1; tick <= MANY_TICKS; tick++) {
            const uint32_t shown = frame_at(game, cases[i].frame, tick, 1);
            REQUIRE(shown < 4 && shown == frame_at(game, cases[i].frame, tick, 1));
            differences += shown != frame_at(game, cases[i].frame, tick, 2);
            has_moved[last][shown] |= shown != last;
            changes += shown != last;
            last = shown;
        }
        blob moves = {0};
        for (int move = 0; move < 16; move++) {
            if (has_moved[move / 4][move % 4]) {
                put_text(&moves, "%s%d%d", moves.size ? " " : "", move / 4, move % 4);
            }
        }
        SAME_TEXT((char *)moves.data, cases[i].moves);
        const int wanted = cases[i].changes * MANY_TICKS / 1000;
        REQUIRE(changes > wanted * 9 / 10 && changes < wanted * 11 / 10 && differences > 100);
        ud_game_free(game);
    }
}
END_TEST

START_TEST(stays_on_a_frame_that_exists_at_any_time)
{
    for (int kind = 0; kind < 16; kind++) {
        for (uint32_t count = 1; count < 10; count += 2) {
            ud_game *game = u7_open_game(disk_with(kind, count));
            for (uint64_t time = UINT64_MAX; time; time /= 3) {
                uint32_t shown = 0;
                OK(ud_game_animate(game, SHAPE, count - 1, time, (uint32_t)time, &shown));
                REQUIRE(shown < count);
            }
            ud_game_free(game);
        }
    }
}
END_TEST

RUN_TESTS(steps_the_kinds_that_roll_no_dice, leaves_still_what_is_not_animated,
          rolls_dice_at_the_rates_of_the_game, stays_on_a_frame_that_exists_at_any_time)
