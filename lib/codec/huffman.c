#include "codec/huffman.h"

enum {
    MOST_SYMBOLS = UD_FIXED_MAIN_SYMBOLS,
    /* A leaf is a symbol's count with the symbol in the bits below. */
    SYMBOL_BITS = 9,
    DIGIT_BITS = 6,
    FEW_LEAVES = 20
};

static void list_used(ud_huffman *code, const uint32_t *counts, uint32_t symbol_count)
{
    uint32_t used = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        code->used[used] = (uint16_t)symbol;
        used += counts[symbol] != 0;
    }
    if (used < 2) {
        code->used[1] = used == 1 && code->used[0] != 0 ? code->used[0] : 1;
        code->used[0] = 0;
        used = 2;
    }
    code->used_count = used;
}

static void sort_by_rank(const uint32_t *leaves, uint32_t count, uint32_t *sorted)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t rank = 0;
        for (uint32_t other = 0; other < count; other++) {
            rank += leaves[other] < leaves[i];
        }
        sorted[rank] = leaves[i];
    }
}

static void sort_by_digit(const uint32_t *leaves, uint32_t count, uint32_t shift, uint32_t *sorted)
{
    uint32_t places[1 << DIGIT_BITS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        places[ud_bits(leaves[i], shift, DIGIT_BITS)]++;
    }
    for (uint32_t digit = 0, place = 0; digit < UD_COUNT(places); digit++) {
        const uint32_t size = places[digit];
        places[digit] = place;
        place += size;
    }
    for (uint32_t i = 0; i < count; i++) {
        sorted[places[ud_bits(leaves[i], shift, DIGIT_BITS)]++] = leaves[i];
    }
}

/* Rarest first. Neither way of sorting branches on the data, which is what would cost time. */
static void sort_leaves(const ud_huffman *code, const uint32_t *counts, uint32_t *leaves)
{
    const uint32_t count = code->used_count;
    uint32_t sorted[MOST_SYMBOLS];
    uint64_t all_bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        leaves[i] = counts[code->used[i]] << SYMBOL_BITS | code->used[i];
        all_bits |= leaves[i];
    }
    if (count <= FEW_LEAVES) {
        sort_by_rank(leaves, count, sorted);
        memcpy(leaves, sorted, count * sizeof *leaves);
        return;
    }
    for (uint32_t shift = SYMBOL_BITS; all_bits >> shift; shift += DIGIT_BITS) {
        sort_by_digit(leaves, count, shift, sorted);
        memcpy(leaves, sorted, count * sizeof *leaves);
    }
}

/* Builds the tree and counts its leaves at each depth. A fork too deep splits a higher leaf. */
static void count_depths(uint32_t *leaves, uint32_t count, uint32_t most_bits, uint32_t *at_depth)
{
    /* Forks are made in order of weight, so the lightest node heads one of two queues. */
    uint32_t weights[MOST_SYMBOLS];
    uint16_t parents[MOST_SYMBOLS];
    uint32_t leaf = 0;
    uint32_t fork = 0;
    const uint32_t root = count - 2;
    leaves[count] = UINT32_MAX;
    for (uint32_t made = 0; made <= root; made++) {
        uint32_t weight = 0;
        weights[made] = UINT32_MAX;
        for (int child = 0; child < 2; child++) {
            const uint32_t leaf_weight = leaves[leaf] >> SYMBOL_BITS;
            const bool takes_leaf = leaf_weight <= weights[fork];
            weight += UD_MIN(leaf_weight, weights[fork]);
            parents[fork] = (uint16_t)made; /* Set for the last time when the fork is taken. */
            leaf += takes_leaf;
            fork += !takes_leaf;
        }
        weights[made] = weight;
    }
    /* From the root down, each fork turns one leaf into two deeper ones. */
    uint32_t depths[MOST_SYMBOLS];
    depths[root] = 0;
    at_depth[1] = 2;
    for (fork = root; fork-- > 0;) {
        uint32_t depth = depths[fork] = depths[parents[fork]] + 1;
        if (depth >= most_bits) {
            for (depth = most_bits - 1; at_depth[depth] == 0; depth--) {
            }
        }
        at_depth[depth]--;
        at_depth[depth + 1] += 2;
    }
}

void ud_huffman_build(ud_huffman *code, const uint32_t *counts, uint32_t symbol_count,
                      uint32_t most_bits)
{
    uint32_t leaves[MOST_SYMBOLS + 1] = {0};
    uint32_t at_depth[UD_LONGEST_CODE + 1] = {0};
    list_used(code, counts, symbol_count);
    sort_leaves(code, counts, leaves);
    count_depths(leaves, code->used_count, most_bits, at_depth);
    memset(code->lengths, 0, sizeof code->lengths);
    uint32_t depth = most_bits;
    for (uint32_t i = 0; i < code->used_count; i++) {
        while (at_depth[depth] == 0) {
            depth--;
        }
        at_depth[depth]--;
        code->lengths[ud_bits(leaves[i], 0, SYMBOL_BITS)] = (uint8_t)depth;
    }
}

void ud_huffman_assign(const ud_huffman *code, uint16_t *words)
{
    uint32_t next[UD_LONGEST_CODE + 1] = {0};
    for (uint32_t i = 0; i < code->used_count; i++) {
        next[code->lengths[code->used[i]]]++;
    }
    for (uint32_t bits = 1, first = 0; bits <= UD_LONGEST_CODE; bits++) {
        const uint32_t count = next[bits];
        next[bits] = first;
        first = (first + count) << 1;
    }
    for (uint32_t i = 0; i < code->used_count; i++) {
        const uint32_t symbol = code->used[i];
        const uint32_t bits = code->lengths[symbol];
        words[symbol] = (uint16_t)ud_reverse_code(next[bits]++, bits);
    }
}
