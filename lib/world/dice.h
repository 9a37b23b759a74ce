/*
 * The games animate by rolling dice at each tick. These give the same rates as functions of the
 * time alone, so that any moment can be drawn without playing through those before it.
 */
#ifndef UD_WORLD_DICE_H
#define UD_WORLD_DICE_H

#include <stdint.h>

static inline uint32_t ud_roll(uint32_t seed, uint64_t turn)
{
    uint64_t mixed = (turn + 1) * UINT64_C(0x9E3779B97F4A7C15) + seed;
    for (int round = 0; round < 2; round++) {
        mixed = (mixed ^ mixed >> 31) * UINT64_C(0xD1342543DE82EF95);
    }
    return (uint32_t)(mixed >> 32);
}

/* How many of `ticks` took a step, if one in each `odds` does. */
static inline uint64_t ud_lucky_ticks(uint32_t seed, uint64_t ticks, uint32_t odds)
{
    return ticks / odds + (ticks % odds > ud_roll(seed, ticks / odds) % odds);
}

/* A loop of `count` frames that waits on frame 0, leaving it with a chance of 1 in `odds`. */
static inline uint32_t ud_resting_loop(uint32_t seed, uint32_t frame, uint32_t count,
                                       uint64_t ticks, uint32_t odds)
{
    const uint32_t to_rest = frame ? count - frame : 0;
    if (ticks < to_rest) {
        return frame + (uint32_t)ticks;
    }
    const uint32_t period = count - 1 + odds;
    const uint32_t within = (uint32_t)((ticks - to_rest) % period);
    const uint32_t wait = ud_roll(seed, (ticks - to_rest) / period) % odds;
    return within > wait && within - wait < count ? within - wait : 0;
}

/* `frame` after `steps` in a loop over the frames from `first` up to `end`. */
static inline uint32_t ud_loop(uint32_t frame, uint32_t first, uint32_t end, uint64_t steps)
{
    return first + (uint32_t)((frame - first + steps) % (end - first));
}

#endif
