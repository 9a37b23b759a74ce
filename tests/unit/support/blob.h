/* Bytes written out by hand. A blob lasts until the test ends, and is never freed. */
#ifndef UD_TEST_BLOB_H
#define UD_TEST_BLOB_H

#include "support.h"

#include "core/error.h"

/* Zero is an empty blob. */
typedef struct blob {
    uint8_t *data;
    size_t size;
    size_t capacity;
} blob;

/*
 * The notation has words with spaces between them:
 *
 *     1A       a byte, in hex                w:-3     16 bits, low byte first
 *     'text'   its letters, with no NUL      d:0x80   32 bits, low byte first
 *     1A*82    any of these, so many times   @50      zeros up to this offset, in hex
 */
blob blob_of(const char *notation);
void put(blob *to, const char *notation);
void put_u8(blob *to, int64_t value);
void put_u16(blob *to, int64_t value);
void put_u32(blob *to, int64_t value);
void put_data(blob *to, const void *data, size_t size);
void put_blob(blob *to, blob more);

/* These give copies: with other bytes from `at` on, and with only the first `size`. */
blob patched(blob from, size_t at, const char *notation);
blob cut(blob from, size_t size);

blob random_blob(uint32_t *state, size_t size);
blob blob_from_file(const ud_file *file);
/* Frees the output. */
blob blob_from_output(ud_output *output);
ud_file *file_from_blob(const char *name, blob bytes);
ud_output *memory_output(void);

/* Appends to a blob that holds text, and gives all of that text. */
UD_PRINTF(2, 3) const char *put_text(blob *to, const char *format, ...);

#define SAME_BYTES(got, wanted) expect_bytes(got, wanted, __FILE__, __LINE__)
#define SAME_TEXT(got, wanted) expect_text(got, wanted, __FILE__, __LINE__)
void expect_bytes(blob got, blob wanted, const char *file, int line);
void expect_text(const char *got, const char *wanted, const char *file, int line);

#endif
