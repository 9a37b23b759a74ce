/*
 * A greedy search with one candidate for each place. Dithered ground is full of chance repeats of
 * 3 or 4 pixels that save little, so the hash covers 5: it leads to the same tile instead.
 */
#include "codec/tokens.h"

#include "rle/cpu.h"

enum {
    HASHED_BYTES = 5,
    SHORTEST_TAKEN = 4
};

typedef struct finder {
    const uint8_t *bytes; /* From the start of the history. */
    uint16_t *slots;
    size_t mask;
} finder;

typedef struct candidate {
    size_t distance;
    uint64_t difference; /* Between the 8 bytes here and there. */
} candidate;

UD_ALWAYS_INLINE uint16_t *slot_of(finder in, size_t at)
{
    /* The shift makes the later bytes of the word overflow away. */
    const uint64_t multiplier = UINT64_C(0x9E3779B97F4A7C15) << (64 - 8 * HASHED_BYTES);
    return in.slots +
           ((ud_load_word(in.bytes + at) * multiplier) >> (64 - UD_MOST_HASH_BITS) & in.mask);
}

UD_ALWAYS_INLINE void remember(finder in, size_t at)
{
    *slot_of(in, at) = (uint16_t)at;
}

UD_ALWAYS_INLINE uint64_t difference_at(const uint8_t *here, size_t distance)
{
    return ud_load_word(here) ^ ud_load_word(here - distance);
}

/* `at` must lie beyond every place remembered, 0 included, or the distance could pass the start. */
UD_ALWAYS_INLINE candidate look_up(finder in, size_t at)
{
    uint16_t *slot = slot_of(in, at);
    const size_t distance = (at - *slot - 1) % UD_WINDOW_SIZE + 1;
    *slot = (uint16_t)at;
    return (candidate){distance, difference_at(in.bytes + at, distance)};
}

UD_ALWAYS_INLINE bool is_match(candidate found)
{
    return found.difference << (64 - 8 * SHORTEST_TAKEN) == 0;
}

UD_ALWAYS_INLINE size_t equal_bytes(uint64_t difference)
{
    return (size_t)__builtin_ctzll(difference) / 8;
}

/* Most matches are about one tile long, so a branch at 8 bytes would be a toss of a coin. */
UD_ALWAYS_INLINE size_t match_length(const uint8_t *here, candidate found, size_t left)
{
    const uint64_t second = difference_at(here + 8, found.distance);
    if (found.difference | second) {
        const uint64_t first_is_equal = 0 - (uint64_t)(found.difference == 0);
        const size_t length = equal_bytes(found.difference | (second & first_is_equal)) +
                              (size_t)(first_is_equal & 8);
        return __builtin_expect(length > left, 0) ? left : length;
    }
    const size_t most = UD_MIN(left, UD_LONGEST_MATCH);
    for (size_t length = 16; length < most; length += 8) {
        const uint64_t difference = difference_at(here + length, found.distance);
        if (difference) {
            return UD_MIN(length + equal_bytes(difference), most);
        }
    }
    return most;
}

UD_ALWAYS_INLINE ud_token count_literal(ud_block *block, uint8_t byte)
{
    block->head_counts[byte]++;
    return byte | (uint32_t)UD_TOKEN_NO_DISTANCE << UD_TOKEN_DISTANCE_AT;
}

UD_ALWAYS_INLINE ud_token count_match(ud_block *block, size_t length, size_t distance)
{
    const uint32_t head = (uint32_t)length + UD_TOKEN_LENGTH_BIAS;
    const uint32_t gap = (uint32_t)distance - 1;
    const uint32_t extra_bits = 30 - (uint32_t)__builtin_clz(gap | 2);
    const uint32_t symbol = 2 * extra_bits + (gap >> extra_bits);
    block->head_counts[head]++;
    block->distance_counts[symbol]++;
    return head | symbol << UD_TOKEN_DISTANCE_AT | ud_bits(gap, 0, extra_bits) << UD_TOKEN_EXTRA_AT;
}

void ud_find_tokens(ud_block *block, size_t history, const ud_places *places)
{
    memset(block->head_counts, 0, sizeof block->head_counts);
    memset(block->distance_counts, 0, sizeof block->distance_counts);
    const finder in = {block->bytes - history, places->slots, places->count - 1};
    const size_t end = history + block->size;
    ud_token *next = block->tokens;
    size_t at = history;
    if (at == 0 && end > 0) {
        *next++ = count_literal(block, in.bytes[at++]);
    }
    while (at + SHORTEST_TAKEN < end) {
        /* Two at once, so that the second is ready if the first misses. */
        candidate found = look_up(in, at);
        const candidate following = look_up(in, at + 1);
        if (!is_match(found)) {
            *next++ = count_literal(block, in.bytes[at++]);
            found = following;
            if (!is_match(found)) {
                *next++ = count_literal(block, in.bytes[at++]);
                continue;
            }
        }
        const size_t length = match_length(in.bytes + at, found, end - at);
        *next++ = count_match(block, length, found.distance);
        /* The two ends of a match give nearly all that remembering the whole of it would. */
        remember(in, at + 2);
        at += length;
        remember(in, at - 2);
        remember(in, at - 1);
    }
    while (at < end) {
        *next++ = count_literal(block, in.bytes[at++]);
    }
    block->token_count = (size_t)(next - block->tokens);
}
