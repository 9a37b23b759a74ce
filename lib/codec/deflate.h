/*
 * Compresses to a raw deflate stream (RFC 1951). The result is the same on every machine and
 * kernel set, however the bytes are divided among calls.
 */
#ifndef UD_CODEC_DEFLATE_H
#define UD_CODEC_DEFLATE_H

#include "core/array.h"

/* Appends a whole stream. A failure is also kept in `out`. */
ud_status ud_deflate_all(ud_writer *out, const uint8_t *data, size_t size);

typedef struct ud_deflater ud_deflater;

/*
 * Begins a stream, or a piece of one, that is appended to `out` block by block. The caller may take
 * bytes out of `out` between calls. No more than `most_size` bytes may be given: the tables are
 * sized by it, so that a small job starts quickly. Memory stays under 1 MiB.
 */
ud_status ud_deflater_create(ud_writer *out, uint64_t most_size, ud_deflater **deflater);
void ud_deflater_free(ud_deflater *deflater);

/* A failure shows in the status of `out`. */
void ud_deflater_write(ud_deflater *deflater, const uint8_t *data, size_t size);

/*
 * Writes the rest, after which the deflater can only be freed. Unless `is_last`, the stream is left
 * open at the end of a byte, so that another deflater's piece can follow.
 */
ud_status ud_deflater_finish(ud_deflater *deflater, bool is_last);

/* Ends a stream that was left open. */
void ud_deflate_close(ud_writer *out);

#endif
