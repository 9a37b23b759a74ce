/* Growing arrays, and the checked writer that every encoder uses. */
#ifndef UD_CORE_ARRAY_H
#define UD_CORE_ARRAY_H

#include "core/context.h"

/* Zero is an empty array. */
#define UD_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* `items` is the address of the array's pointer. The first `count` elements are kept. */
ud_status ud_array_grow(const ud_context *context, void *items, size_t item_size, size_t count,
                        size_t *capacity, size_t wanted);

/* Makes room for `wanted` elements in all. The new ones are not initialised. */
#define UD_RESERVE(context, array, wanted)                                                         \
    ((wanted) <= (array)->capacity                                                                 \
         ? UD_OK                                                                                   \
         : ud_array_grow(context, &(array)->items,                                                 \
                         sizeof *(array)->items, /* NOLINT(bugprone-sizeof-expression) */          \
                         (array)->count, &(array)->capacity, wanted))

#define UD_PUSH(context, array, item)                                                              \
    (UD_RESERVE(context, array, (array)->count + 1) == UD_OK                                       \
         ? ((array)->items[(array)->count++] = (item), UD_OK)                                      \
         : UD_ERROR_MEMORY)

/*
 * Bytes being put together. If memory runs out, `status` says so for good and later writes do
 * nothing, so an encoder can write many fields and check once. Begin with {.context = ...}.
 */
typedef struct ud_writer {
    const ud_context *context;
    uint8_t *data;
    size_t size;
    size_t capacity;
    ud_status status;
} ud_writer;

/* Appends `size` bytes for the caller to fill. NULL on failure. */
uint8_t *ud_write_space(ud_writer *writer, size_t size);
void ud_write_bytes(ud_writer *writer, const void *data, size_t size);
void ud_write_fill(ud_writer *writer, uint8_t value, size_t count);
void ud_write_u8(ud_writer *writer, uint32_t value);
void ud_write_u16(ud_writer *writer, uint32_t value);
void ud_write_u32(ud_writer *writer, uint32_t value);
void ud_write_u32_be(ud_writer *writer, uint32_t value);

/* Frees the bytes, and leaves the writer empty and ready for more. */
void ud_writer_clear(ud_writer *writer);

#endif
