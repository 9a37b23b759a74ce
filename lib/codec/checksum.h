/* CRC-32 and Adler-32. `kernels` is a UD_KERNELS_ value; every set gives the same sums. */
#ifndef UD_CODEC_CHECKSUM_H
#define UD_CODEC_CHECKSUM_H

#include <ultimadata/file.h>

/* As ud_crc32(). */
uint32_t ud_crc32_with(uint32_t kernels, uint32_t crc, const void *data, size_t size);

enum {
    UD_ADLER32_EMPTY = 1 /* The sum to begin with. */
};

uint32_t ud_adler32_with(uint32_t kernels, uint32_t adler, const void *data, size_t size);

/* The sum of two pieces end to end, from the sum of each. */
uint32_t ud_adler32_combine(uint32_t first, uint32_t second, uint64_t second_size);

#endif
