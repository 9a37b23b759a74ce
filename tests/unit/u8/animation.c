/* The animation types of typeflag.dat. */
#include "u8_install.h"

enum {
    SHAPE = 20,
    FRAMES = 8,
    STEPS = 4000
};

/* `bytes` are the data and type, and then the speed. */
static ud_game *game_with(const char *bytes)
{
    disk *own = u8_disk();
    blob frames[FRAMES];
    for (size_t i = 0; i < FRAMES; i++) {
        frames[i] = u8_box(1, 1, 0, 0, 1);
    }
    u8_put_shape(own, SHAPE, put_text(&(blob){0}, "@04 %s", bytes), u8_shape_of(frames, FRAMES));
    return u8_open_game(own);
}

static uint32_t at_time(const ud_game *game, uint32_t frame, uint64_t time_ms, uint32_t seed)
{
    uint32_t shown = UD_NONE;
    OK(ud_game_animate(game, SHAPE, frame, time_ms, seed, &shown));
    return shown;
}

static uint32_t at_tick(const ud_game *game, uint32_t frame, uint64_t tick, uint32_t seed)
{
    return at_time(game, frame, (tick * 1000 + 29) / 30, seed);
}

START_TEST(steps_as_each_type_says)
{
    /* The frame at each tick; the first is the stored one. */
    static const char *const cases[][2] = {
        {"00", "3333333333"},    {"05", "3333333333"}, {"07", "3333333333"},
        {"2F", "3333333333"},    {"03", "5670123456"}, {"03 01", "5670123456"},
        {"03 03", "6667770001"}, {"33", "4534534534"}, {"33", "6767676767"},
        {"01", "5713571357"},    {"31", "3543543543"}, {"01 02", "0022446600"},
        {"04", "345670"},        {"06", "0000000000"}, {"06", "5671234567"},
        {"46", "4444444444"},    {"46", "6756756756"}, {"36", "1212121212"},
        {"56", "6755555555"},    {"03", "9999999999"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_game *game = game_with(cases[i][0]);
        blob shown = {0};
        for (size_t tick = 0; cases[i][1][tick]; tick++) {
            put_text(&shown, "%u", at_tick(game, (uint32_t)(cases[i][1][0] - '0'), tick, 1));
        }
        SAME_TEXT((const char *)shown.data, cases[i][1]);
        ud_game_free(game);
    }
}
END_TEST

START_TEST(counts_thirty_ticks_a_second)
{
    ud_game *game = game_with("03");
    REQUIRE(at_time(game, 0, 33, 0) == 0 && at_time(game, 0, 34, 0) == 1);
    REQUIRE(at_time(game, 0, 999, 0) == 29 % FRAMES && at_time(game, 0, 1000, 0) == 30 % FRAMES);
    /* That is 553,402,322,211,286,548 ticks. */
    REQUIRE(at_time(game, 0, UINT64_MAX, 0) == 548 % FRAMES);
    ud_game_free(game);
}
END_TEST

/* How often one frame follows another. */
typedef struct moves {
    int from_to[FRAMES][FRAMES];
} moves;

static moves play(const char *bytes, uint32_t frame)
{
    ud_game *game = game_with(bytes);
    moves seen = {{{0}}};
    bool seed_matters = false;
    REQUIRE(at_tick(game, frame, 0, 7) == frame);
    for (uint32_t tick = 1, before = frame; tick <= STEPS; tick++) {
        const uint32_t now = at_tick(game, frame, tick, 7);
        REQUIRE(now < FRAMES && now == at_tick(game, frame, tick, 7));
        seed_matters |= now != at_tick(game, frame, tick, 8);
        seen.from_to[before][now]++;
        before = now;
    }
    REQUIRE(seed_matters);
    ud_game_free(game);
    return seen;
}

static int leaving(const moves *seen, int frame)
{
    int count = 0;
    for (int to = 0; to < FRAMES; to++) {
        count += to == frame ? 0 : seen->from_to[frame][to];
    }
    return count;
}

static bool is_about(int got, int wanted)
{
    return got > wanted * 3 / 4 && got < wanted * 5 / 4;
}

START_TEST(steps_half_the_time_with_data_1)
{
    static const struct {
        const char *bytes;
        int first;
    } cases[] = {{"11", 0}, {"13", 0}, {"16", 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const moves seen = play(cases[i].bytes, 2);
        const int first = cases[i].first;
        for (int frame = first; frame < FRAMES; frame++) {
            const int onward = seen.from_to[frame][frame + 1 < FRAMES ? frame + 1 : first];
            REQUIRE(onward == leaving(&seen, frame));
            REQUIRE(is_about(onward, STEPS / 2 / (FRAMES - first)));
        }
    }
}
END_TEST

START_TEST(jumps_half_the_time_to_any_frame_whatever_the_data)
{
    const moves seen = play("32", 2);
    for (int frame = 0; frame < FRAMES; frame++) {
        REQUIRE(is_about(leaving(&seen, frame), STEPS / 2 / FRAMES * (FRAMES - 1) / FRAMES));
        for (int to = 0; to < FRAMES; to++) {
            REQUIRE(seen.from_to[frame][to] > 0);
        }
    }
}
END_TEST

START_TEST(leaves_frame_0_once_in_data_plus_2_steps)
{
    const moves seen = play("34", 0);
    REQUIRE(leaving(&seen, 0) == seen.from_to[0][1]);
    REQUIRE(is_about(seen.from_to[0][0], 4 * seen.from_to[0][1]));
    for (int frame = 1; frame < FRAMES; frame++) {
        REQUIRE(seen.from_to[frame][frame] == 0);
        REQUIRE(seen.from_to[frame][(frame + 1) % FRAMES] == leaving(&seen, frame));
    }
}
END_TEST

RUN_TESTS(steps_as_each_type_says, counts_thirty_ticks_a_second, steps_half_the_time_with_data_1,
          jumps_half_the_time_to_any_frame_whatever_the_data,
          leaves_frame_0_once_in_data_plus_2_steps)
