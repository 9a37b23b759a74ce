/* Decompresses a raw deflate stream (RFC 1951). */
#ifndef UD_CODEC_INFLATE_H
#define UD_CODEC_INFLATE_H

#include "core/error.h"

/*
 * The stream must give exactly `out_size` bytes. `used`, which may be NULL, gets how many input
 * bytes it took. UD_ERROR_DAMAGED leaves only the cause as the message: the caller adds the file.
 */
ud_status ud_inflate(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size,
                     size_t *used);

#endif
