/* What inflate and deflate share: the symbols of RFC 1951, and what each stands for. */
#ifndef UD_CODEC_ALPHABET_H
#define UD_CODEC_ALPHABET_H

#include "core/bytes.h"

#include <string.h>

enum {
    UD_BLOCK_STORED = 0,
    UD_BLOCK_FIXED = 1,
    UD_BLOCK_DYNAMIC = 2
};

enum {
    UD_WINDOW_SIZE = 32768,
    UD_SHORTEST_MATCH = 3,
    UD_LONGEST_MATCH = 258,
    UD_LONGEST_CODE = 15,

    /* The main alphabet is the 256 literals, the end of the block, and the match lengths. */
    UD_END_OF_BLOCK = 256,
    UD_FIRST_LENGTH_SYMBOL = 257,
    UD_MAIN_SYMBOLS = 286,
    UD_DISTANCE_SYMBOLS = 30,

    /* The fixed codes have two more symbols each, which stand for nothing. */
    UD_FIXED_MAIN_SYMBOLS = 288,
    UD_FIXED_DISTANCE_SYMBOLS = 32,
    UD_FIXED_DISTANCE_BITS = 5,

    /* A dynamic block's header spells its code lengths with 0 to 15 and three kinds of run. */
    UD_REPEAT_PREVIOUS = 16,
    UD_REPEAT_FEW_ZEROS = 17,
    UD_REPEAT_MANY_ZEROS = 18,
    UD_HEADER_SYMBOLS = 19
};

/* A symbol stands for `base` plus the number in the `extra_bits` that follow its code. */
typedef struct ud_symbol_range {
    uint32_t base;
    uint32_t extra_bits;
} ud_symbol_range;

static inline ud_symbol_range ud_length_range(uint32_t symbol)
{
    const uint32_t rank = symbol - UD_FIRST_LENGTH_SYMBOL;
    if (rank < 4) {
        return (ud_symbol_range){UD_SHORTEST_MATCH + rank, 0};
    }
    if (symbol == UD_MAIN_SYMBOLS - 1) {
        return (ud_symbol_range){UD_LONGEST_MATCH, 0};
    }
    const uint32_t extra_bits = rank / 4 - 1;
    return (ud_symbol_range){UD_SHORTEST_MATCH + ((4 + rank % 4) << extra_bits), extra_bits};
}

static inline ud_symbol_range ud_distance_range(uint32_t symbol)
{
    if (symbol < 2) {
        return (ud_symbol_range){1 + symbol, 0};
    }
    const uint32_t extra_bits = symbol / 2 - 1;
    return (ud_symbol_range){1 + ((2 + symbol % 2) << extra_bits), extra_bits};
}

static inline ud_symbol_range ud_repeat_range(uint32_t symbol)
{
    if (symbol == UD_REPEAT_MANY_ZEROS) {
        return (ud_symbol_range){11, 7};
    }
    return (ud_symbol_range){3, symbol == UD_REPEAT_PREVIOUS ? 2 : 3};
}

/* The header's own code lengths come in this order. */
static inline uint32_t ud_header_symbol(uint32_t place)
{
    static const uint8_t order[UD_HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                     11, 4,  12, 3, 13, 2, 14, 1, 15};
    return order[place];
}

static inline uint8_t ud_fixed_main_bits(uint32_t symbol)
{
    if (symbol < UD_END_OF_BLOCK) {
        return symbol < 144 ? 8 : 9;
    }
    return symbol < 280 ? 7 : 8;
}

/* Codes are packed from their top bit down, and all else from the bottom up. */
static inline uint32_t ud_reverse_code(uint32_t code, uint32_t bits)
{
#define UD_REVERSED4(x) (x), (x) + 128, (x) + 64, (x) + 192
#define UD_REVERSED16(x)                                                                           \
    UD_REVERSED4(x), UD_REVERSED4((x) + 32), UD_REVERSED4((x) + 16), UD_REVERSED4((x) + 48)
#define UD_REVERSED64(x)                                                                           \
    UD_REVERSED16(x), UD_REVERSED16((x) + 8), UD_REVERSED16((x) + 4), UD_REVERSED16((x) + 12)
    static const uint8_t reversed[256] = {UD_REVERSED64(0), UD_REVERSED64(2), UD_REVERSED64(1),
                                          UD_REVERSED64(3)};
    return ((uint32_t)reversed[code & 0xFF] << 8 | reversed[code >> 8 & 0xFF]) >> (16 - bits);
}

/* Eight bytes of a stream, the first lowest, in one move on any machine. */
static inline uint64_t ud_load_word(const uint8_t *at)
{
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static inline void ud_store_word(uint8_t *at, uint64_t word)
{
    word = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
    memcpy(at, &word, sizeof word);
}

#endif
