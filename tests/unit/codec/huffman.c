#include "codec/huffman.h"

#include "support.h"

/* The bits of the best code with no limit: the weights of all forks, by merging the two lightest.
 */
static uint64_t fewest_bits(const uint32_t *counts, uint32_t symbol_count)
{
    uint64_t weights[UD_MAIN_SYMBOLS] = {0};
    uint32_t left = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        weights[left] = counts[symbol];
        left += counts[symbol] != 0;
    }
    uint64_t total = 0;
    while (left > 1) {
        uint64_t merged = 0;
        for (int child = 0; child < 2; child++) {
            uint32_t lightest = 0;
            for (uint32_t i = 1; i < left; i++) {
                lightest = weights[i] < weights[lightest] ? i : lightest;
            }
            merged += weights[lightest];
            weights[lightest] = weights[--left];
        }
        weights[left++] = merged;
        total += merged;
    }
    return total;
}

/* Builds a code, checks that it is whole and within its limit, and gives the bits that it takes. */
static uint64_t checked_bits(const uint32_t *counts, uint32_t symbol_count, uint32_t most_bits)
{
    ud_huffman code;
    ud_huffman_build(&code, counts, symbol_count, most_bits);
    uint32_t room_taken = 0;
    uint64_t bits = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        const uint32_t length = code.lengths[symbol];
        REQUIRE(length <= most_bits && (length || !counts[symbol]));
        room_taken += length ? 1U << (most_bits - length) : 0;
        bits += (uint64_t)length * counts[symbol];
    }
    REQUIRE(room_taken == 1U << most_bits);
    return bits;
}

START_TEST(the_example_of_rfc_1951)
{
    const uint32_t counts[] = {2, 2, 2, 2, 2, 4, 1, 1};
    const uint8_t lengths[] = {3, 3, 3, 3, 3, 2, 4, 4};
    /* 010, 011, 100, 101, 110, 00, 1110 and 1111, reversed. */
    const uint16_t reversed[] = {2, 6, 1, 5, 3, 0, 7, 15};
    ud_huffman code;
    uint16_t words[8];
    ud_huffman_build(&code, counts, 8, 15);
    ud_huffman_assign(&code, words);
    ck_assert_mem_eq(code.lengths, lengths, sizeof lengths);
    ck_assert_mem_eq(words, reversed, sizeof reversed);
}
END_TEST

START_TEST(codes_are_optimal)
{
    uint32_t seed = 9;
    for (uint32_t symbol_count = 2; symbol_count <= UD_MAIN_SYMBOLS; symbol_count++) {
        uint32_t counts[UD_MAIN_SYMBOLS];
        const int32_t least = 1 << symbol_count % 9;
        for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
            const bool is_used = symbol < 2 || random_next(&seed) % 4;
            counts[symbol] = is_used ? (uint32_t)random_between(&seed, least, 30 * least) : 0;
        }
        REQUIRE(checked_bits(counts, symbol_count, 15) == fewest_bits(counts, symbol_count));
    }
}
END_TEST

START_TEST(deep_trees_keep_to_the_limit)
{
    uint32_t fibonacci[28] = {1, 1};
    for (size_t i = 2; i < COUNT(fibonacci); i++) {
        fibonacci[i] = fibonacci[i - 1] + fibonacci[i - 2];
    }
    ck_assert_uint_lt(checked_bits(fibonacci, 28, 15), fewest_bits(fibonacci, 28) * 101 / 100);
    ck_assert_uint_lt(checked_bits(fibonacci, 19, 7), fewest_bits(fibonacci, 19) * 115 / 100);
}
END_TEST

START_TEST(too_few_symbols_still_make_a_whole_code)
{
    uint32_t counts[5] = {0};
    ck_assert_uint_eq(checked_bits(counts, 5, 15), 0);
    for (size_t only = 0; only < COUNT(counts); only++) {
        counts[only] = 7;
        ck_assert_uint_eq(checked_bits(counts, 5, 15), 7);
        counts[only] = 0;
    }
}
END_TEST

RUN_TESTS(the_example_of_rfc_1951, codes_are_optimal, deep_trees_keep_to_the_limit,
          too_few_symbols_still_make_a_whole_code)
