/* Integers in a stated byte order, and the checked reader that every parser uses. */
#ifndef UD_CORE_BYTES_H
#define UD_CORE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UD_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define UD_MIN(a, b) ((a) < (b) ? (a) : (b))
#define UD_MAX(a, b) ((a) > (b) ? (a) : (b))

/* These take bytes that ud_read_bytes() has already vouched for. */

static inline int32_t ud_get_s8(const uint8_t *at)
{
    return (at[0] ^ 0x80) - 0x80;
}

static inline uint16_t ud_get_u16(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline int32_t ud_get_s16(const uint8_t *at)
{
    return (ud_get_u16(at) ^ 0x8000) - 0x8000;
}

static inline uint32_t ud_get_u32(const uint8_t *at)
{
    return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline uint32_t ud_get_u32_be(const uint8_t *at)
{
    return (uint32_t)at[3] | (uint32_t)at[2] << 8 | (uint32_t)at[1] << 16 | (uint32_t)at[0] << 24;
}

static inline void ud_put_u16(uint8_t *at, uint32_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

static inline void ud_put_u32(uint8_t *at, uint32_t value)
{
    ud_put_u16(at, value);
    ud_put_u16(at + 2, value >> 16);
}

static inline void ud_put_u32_be(uint8_t *at, uint32_t value)
{
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(value >> (24 - 8 * i));
    }
}

static inline uint32_t ud_bits(uint32_t value, unsigned first, unsigned count)
{
    return value >> first & ((1U << count) - 1);
}

/* Whether `size` bytes at `offset` lie within `total`, without overflow. */
static inline bool ud_fits(uint64_t offset, uint64_t size, uint64_t total)
{
    return offset <= total && size <= total - offset;
}

/*
 * A read past the end gives 0 or NULL and sets `failed` for good, so a parser can take several
 * fields and check once.
 */
typedef struct ud_reader {
    const uint8_t *data;
    size_t size;
    size_t at;
    bool failed;
} ud_reader;

static inline ud_reader ud_reader_at(const uint8_t *data, size_t size, uint64_t offset)
{
    const ud_reader reader = {data, size, offset > size ? size : (size_t)offset, offset > size};
    return reader;
}

static inline size_t ud_reader_left(const ud_reader *reader)
{
    return reader->size - reader->at;
}

static inline const uint8_t *ud_read_bytes(ud_reader *reader, uint64_t count)
{
    if (reader->failed || count > ud_reader_left(reader)) {
        reader->failed = true;
        reader->at = reader->size;
        return NULL;
    }
    const uint8_t *bytes = reader->data + reader->at;
    reader->at += (size_t)count;
    return bytes;
}

static inline uint8_t ud_read_u8(ud_reader *reader)
{
    const uint8_t *bytes = ud_read_bytes(reader, 1);
    return bytes ? bytes[0] : 0;
}

static inline uint16_t ud_read_u16(ud_reader *reader)
{
    const uint8_t *bytes = ud_read_bytes(reader, 2);
    return bytes ? ud_get_u16(bytes) : 0;
}

static inline int32_t ud_read_s16(ud_reader *reader)
{
    const uint8_t *bytes = ud_read_bytes(reader, 2);
    return bytes ? ud_get_s16(bytes) : 0;
}

static inline uint32_t ud_read_u32(ud_reader *reader)
{
    const uint8_t *bytes = ud_read_bytes(reader, 4);
    return bytes ? ud_get_u32(bytes) : 0;
}

static inline uint32_t ud_read_u32_be(ud_reader *reader)
{
    const uint8_t *bytes = ud_read_bytes(reader, 4);
    return bytes ? ud_get_u32_be(bytes) : 0;
}

#endif
