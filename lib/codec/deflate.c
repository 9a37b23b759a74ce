#include "codec/deflate.h"

#include "codec/block.h"

enum {
    SLIDE = 65536, /* See ud_places. It is also the size of most blocks. */
    MOST_HELD = UD_WINDOW_SIZE + SLIDE,
    FEWEST_SLOTS = 256,
    MOST_SLOTS = 1 << UD_MOST_HASH_BITS
};

struct ud_deflater {
    ud_writer *out;
    ud_spare_bits spare;
    ud_places places;
    uint8_t *bytes;
    size_t history; /* How many of the bytes have been compressed. */
    size_t held;
    uint64_t size_left;
    ud_token tokens[]; /* Then the places and the bytes, in the same allocation. */
};

ud_status ud_deflater_create(ud_writer *out, uint64_t most_size, ud_deflater **deflater)
{
    const size_t capacity = (size_t)UD_MIN(most_size, MOST_HELD);
    size_t slot_count = FEWEST_SLOTS;
    while (slot_count < MOST_SLOTS && slot_count < 2 * capacity) {
        slot_count *= 2;
    }
    const size_t size = sizeof **deflater + capacity * sizeof(ud_token) +
                        slot_count * sizeof(uint16_t) + capacity + UD_BLOCK_SLACK;
    ud_deflater *made = *deflater = ud_allocate(out->context, 1, size);
    if (!made) {
        out->status = UD_ERROR_MEMORY;
        return UD_ERROR_MEMORY;
    }
    uint16_t *slots = memset(made->tokens + capacity, 0, slot_count * sizeof *slots);
    *made = (ud_deflater){.out = out,
                          .size_left = most_size,
                          .places = {slots, slot_count},
                          .bytes = (uint8_t *)(slots + slot_count)};
    return UD_OK;
}

void ud_deflater_free(ud_deflater *deflater)
{
    if (deflater) {
        ud_deallocate(deflater->out->context, deflater);
    }
}

static void compress_held(ud_deflater *deflater, bool is_last)
{
    memset(deflater->bytes + deflater->held, 0, UD_BLOCK_SLACK);
    ud_block block;
    block.bytes = deflater->bytes + deflater->history;
    block.size = deflater->held - deflater->history;
    block.tokens = deflater->tokens;
    ud_find_tokens(&block, deflater->history, &deflater->places);
    ud_write_block(deflater->out, &deflater->spare, &block, is_last);
}

void ud_deflater_write(ud_deflater *deflater, const uint8_t *data, size_t size)
{
    if (size > deflater->size_left) {
        deflater->out->status = UD_FAIL(UD_ERROR_ARGUMENT, "more bytes to deflate than announced");
        return;
    }
    deflater->size_left -= size;
    while (size && deflater->out->status == UD_OK) {
        if (deflater->held == MOST_HELD) {
            compress_held(deflater, false);
            memcpy(deflater->bytes, deflater->bytes + SLIDE, UD_WINDOW_SIZE);
            deflater->history = deflater->held = UD_WINDOW_SIZE;
        }
        const size_t part = UD_MIN(size, MOST_HELD - deflater->held);
        memcpy(deflater->bytes + deflater->held, data, part);
        deflater->held += part;
        data += part;
        size -= part;
    }
}

ud_status ud_deflater_finish(ud_deflater *deflater, bool is_last)
{
    compress_held(deflater, is_last);
    ud_write_block_padding(deflater->out, &deflater->spare);
    return deflater->out->status;
}

void ud_deflate_close(ud_writer *out)
{
    /* A last block of fixed codes that holds only its end, which is 7 zero bits. */
    ud_write_u16(out, UD_BLOCK_FIXED << 1 | 1);
}

ud_status ud_deflate_all(ud_writer *out, const uint8_t *data, size_t size)
{
    ud_deflater *deflater = NULL;
    UD_TRY(ud_deflater_create(out, size, &deflater));
    ud_deflater_write(deflater, data, size);
    const ud_status status = ud_deflater_finish(deflater, true);
    ud_deflater_free(deflater);
    return status;
}
