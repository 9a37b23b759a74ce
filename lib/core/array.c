#include "core/array.h"

#include "core/bytes.h"

#include <string.h>

ud_status ud_array_grow(const ud_context *context, void *items, size_t item_size, size_t count,
                        size_t *capacity, size_t wanted)
{
    const size_t roomy = *capacity + *capacity / 2 + 16;
    const size_t new_capacity = UD_MAX(wanted, roomy);
    void *grown = ud_allocate(context, new_capacity, item_size);
    if (!grown) {
        return UD_ERROR_MEMORY;
    }
    void *old = NULL;
    memcpy(&old, items, sizeof old);
    if (count) {
        memcpy(grown, old, count * item_size);
    }
    ud_deallocate(context, old);
    memcpy(items, &grown, sizeof grown);
    *capacity = new_capacity;
    return UD_OK;
}

uint8_t *ud_write_space(ud_writer *writer, size_t size)
{
    if (writer->status == UD_OK && (!writer->data || size > writer->capacity - writer->size)) {
        const size_t wanted = size > SIZE_MAX - writer->size ? SIZE_MAX : writer->size + size;
        writer->status = ud_array_grow(writer->context, &writer->data, 1, writer->size,
                                       &writer->capacity, wanted);
    }
    if (writer->status != UD_OK) {
        return NULL;
    }
    writer->size += size;
    return writer->data + writer->size - size;
}

void ud_write_bytes(ud_writer *writer, const void *data, size_t size)
{
    uint8_t *space = ud_write_space(writer, size);
    if (space && size) {
        memcpy(space, data, size);
    }
}

void ud_write_fill(ud_writer *writer, uint8_t value, size_t count)
{
    uint8_t *space = ud_write_space(writer, count);
    if (space) {
        memset(space, value, count);
    }
}

void ud_write_u8(ud_writer *writer, uint32_t value)
{
    ud_write_fill(writer, (uint8_t)value, 1);
}

void ud_write_u16(ud_writer *writer, uint32_t value)
{
    uint8_t bytes[2];
    ud_put_u16(bytes, value);
    ud_write_bytes(writer, bytes, sizeof bytes);
}

void ud_write_u32(ud_writer *writer, uint32_t value)
{
    uint8_t bytes[4];
    ud_put_u32(bytes, value);
    ud_write_bytes(writer, bytes, sizeof bytes);
}

void ud_write_u32_be(ud_writer *writer, uint32_t value)
{
    uint8_t bytes[4];
    ud_put_u32_be(bytes, value);
    ud_write_bytes(writer, bytes, sizeof bytes);
}

void ud_writer_clear(ud_writer *writer)
{
    ud_deallocate(writer->context, writer->data);
    *writer = (ud_writer){.context = writer->context};
}
