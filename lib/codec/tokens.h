/* The first half of deflate: bytes become literals and matches. */
#ifndef UD_CODEC_TOKENS_H
#define UD_CODEC_TOKENS_H

#include "codec/alphabet.h"

/*
 * A literal or a match, in one form so that both are written without a branch. From the low bits:
 * the head, which is a literal or stands for a length; the distance symbol; its extra bits.
 */
typedef uint32_t ud_token;

enum {
    UD_TOKEN_HEAD_BITS = 9,
    UD_TOKEN_HEADS = 1 << UD_TOKEN_HEAD_BITS,
    UD_TOKEN_LENGTH_BIAS = 256 - UD_SHORTEST_MATCH, /* A match's head is its length plus this. */
    UD_TOKEN_DISTANCE_AT = UD_TOKEN_HEAD_BITS,
    UD_TOKEN_DISTANCE_BITS = 5,
    UD_TOKEN_EXTRA_AT = UD_TOKEN_DISTANCE_AT + UD_TOKEN_DISTANCE_BITS,
    UD_TOKEN_NO_DISTANCE = UD_DISTANCE_SYMBOLS
};

enum {
    UD_MOST_HASH_BITS = 15,
    UD_BLOCK_SLACK = 16 /* The search reads this far past a block. */
};

/* Some bytes, and the same as tokens. */
typedef struct ud_block {
    const uint8_t *bytes; /* With UD_BLOCK_SLACK zeros after them. */
    size_t size;
    ud_token *tokens; /* Room for one per byte. */
    size_t token_count;
    uint32_t head_counts[UD_TOKEN_HEADS];
    uint32_t distance_counts[UD_DISTANCE_SYMBOLS];
} ud_block;

/*
 * Where each hash was last seen, modulo 65536. Every match is checked against the bytes, so a stale
 * place does no harm, and the bytes can slide by 65536 with no change here.
 */
typedef struct ud_places {
    uint16_t *slots; /* 0 at first. */
    size_t count;    /* A power of 2. */
} ud_places;

/*
 * Fills in a block's tokens and counts. Its bytes follow `history` earlier ones: all that `places`
 * has seen, or a whole window of them.
 */
void ud_find_tokens(ud_block *block, size_t history, const ud_places *places);

#endif
