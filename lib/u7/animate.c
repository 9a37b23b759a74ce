/* The sixteen kinds of animation in tfa.dat. */
#include "u7/game.h"

#include "world/dice.h"

enum {
    TICK_MS = 100,
    TICKS_PER_HOUR = 25 * 60,
    OFTEN = 4, /* One tick in so many. */
    SELDOM = 20,
    SLOW_GROUP = 6
};

enum kind {
    WITH_THE_CLOCK,
    LOOP,
    LOOP_OFTEN,
    SWING,
    SWING_OFTEN,
    LOOP_AND_REST,
    RANDOM,
    FLICKER,
    SHOW_HOUR,
    REPEAT_LAST_8,
    REPEAT_LAST_6,
    LOOP_UNLESS_OFF,
    LOOP_SLOWLY,
    PLAY_ONCE,
    WITH_THE_CLOCK_SLOWLY,
    LOOP_IN_GROUPS
};

static uint32_t swing(uint32_t frame, uint32_t count, uint64_t steps)
{
    const uint32_t period = 2 * (count - 1);
    const uint32_t place = ud_loop(frame, 0, period, steps);
    return place < count ? place : period - place;
}

static uint32_t repeat_last(uint32_t frame, uint32_t count, uint64_t steps, uint32_t last)
{
    const uint32_t first = count > last ? count - last : 0;
    const uint64_t reached = frame + steps;
    return reached < first ? (uint32_t)reached : ud_loop(first, first, count, reached - first);
}

static uint32_t step(enum kind kind, uint32_t frame, uint32_t count, uint64_t ticks, uint32_t seed)
{
    switch (kind) {
    case WITH_THE_CLOCK:
    case LOOP:
        return ud_loop(frame, 0, count, ticks);
    case LOOP_OFTEN:
        return ud_loop(frame, 0, count, ud_lucky_ticks(seed, ticks, OFTEN));
    case SWING:
        return swing(frame, count, ticks);
    case SWING_OFTEN:
        return swing(frame, count, ud_lucky_ticks(seed, ticks, OFTEN));
    case LOOP_AND_REST:
        return ud_resting_loop(seed, frame, count, ticks, SELDOM);
    case RANDOM:
        return ticks ? ud_roll(seed, ticks) % count : frame;
    case FLICKER:
        return (frame ^ 1) < count ? frame ^ (uint32_t)(ud_lucky_ticks(seed, ticks, SELDOM) & 1)
                                   : frame;
    case SHOW_HOUR:
        return (uint32_t)(ticks / TICKS_PER_HOUR % 24 % count);
    case REPEAT_LAST_8:
        return repeat_last(frame, count, ticks, 8);
    case REPEAT_LAST_6:
        return repeat_last(frame, count, ticks, 6);
    case LOOP_UNLESS_OFF:
        return frame ? ud_loop(frame, 1, count, ticks) : 0;
    case LOOP_SLOWLY:
    case WITH_THE_CLOCK_SLOWLY:
        return ud_loop(frame, 0, count, ticks / OFTEN);
    case PLAY_ONCE:
        return repeat_last(frame, count, ticks, 1);
    case LOOP_IN_GROUPS:
        break;
    }
    const uint32_t first = frame - frame % SLOW_GROUP;
    return ud_loop(frame, first, UD_MIN(first + SLOW_GROUP, count), ticks / OFTEN);
}

uint32_t ud_u7_animate(const ud_game *game, const ud_type_entry *type, uint32_t frame,
                       uint32_t count, uint64_t time_ms, uint32_t seed)
{
    const uint32_t reflection = frame >= count ? frame & UD_FRAME_REFLECTED : 0;
    const bool is_still = type->animation == LOOP_IN_GROUPS && game->kind == UD_GAME_BLACK_GATE;
    if (is_still || count < 2 || frame - reflection >= count) {
        return frame;
    }
    return reflection + step((enum kind)type->animation, frame - reflection,
                             reflection ? UD_MIN(count, UD_FRAME_REFLECTED) : count,
                             time_ms / TICK_MS, seed);
}
