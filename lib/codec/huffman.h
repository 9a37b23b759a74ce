/* Chooses prefix codes for deflate. */
#ifndef UD_CODEC_HUFFMAN_H
#define UD_CODEC_HUFFMAN_H

#include "codec/alphabet.h"

/* A prefix code. It lists the symbols in use, so that a small block pays only for those. */
typedef struct ud_huffman {
    uint32_t used_count;
    uint16_t used[UD_FIXED_MAIN_SYMBOLS + 1]; /* In rising order. */
    uint8_t lengths[UD_FIXED_MAIN_SYMBOLS];   /* By symbol; 0 if it has no code. */
} ud_huffman;

/*
 * Huffman's code for symbols that occur so many times, less than 2^22 in all, with no code longer
 * than `most_bits`. It has two codes at least, because some decoders refuse fewer.
 */
void ud_huffman_build(ud_huffman *code, const uint32_t *counts, uint32_t symbol_count,
                      uint32_t most_bits);

/* Gives each symbol in use its canonical code, reversed and so ready to write. */
void ud_huffman_assign(const ud_huffman *code, uint16_t *words);

#endif
