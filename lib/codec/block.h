/* The second half of deflate: tokens become bits. */
#ifndef UD_CODEC_BLOCK_H
#define UD_CODEC_BLOCK_H

#include "codec/tokens.h"
#include "core/array.h"

/* Blocks do not end on bytes: these are the bits that wait for the next. Zero at first. */
typedef struct ud_spare_bits {
    uint32_t bits;
    uint32_t count;
} ud_spare_bits;

/* Writes a block in its smallest form: dynamic, fixed or stored. The last ends on a byte. */
void ud_write_block(ud_writer *out, ud_spare_bits *spare, const ud_block *block, bool is_last);

/* Comes to the end of a byte, by an empty stored block if need be. */
void ud_write_block_padding(ud_writer *out, ud_spare_bits *spare);

#endif
