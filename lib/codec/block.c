#include "codec/block.h"

#include "codec/huffman.h"
#include "rle/cpu.h"

enum {
    TYPE_BITS = 3,
    MOST_STORED = 65535,
    LONGEST_HEADER_CODE = 7
};

/* Writes whole words into room that was measured beforehand. */
typedef struct bit_writer {
    uint8_t *next;
    uint64_t bits;
    uint32_t count; /* Below 8 between calls. */
} bit_writer;

typedef struct symbol_counts {
    uint32_t main[UD_MAIN_SYMBOLS];
    const uint32_t *distance;
} symbol_counts;

typedef struct header_item {
    uint8_t symbol;
    uint8_t extra;
} header_item;

/* A dynamic block's codes, and the header that spells them. */
typedef struct dynamic_codes {
    ud_huffman main;
    ud_huffman distance;
    ud_huffman header;
    header_item items[UD_MAIN_SYMBOLS + UD_DISTANCE_SYMBOLS];
    uint32_t item_count;
    uint32_t header_counts[UD_HEADER_SYMBOLS];
} dynamic_codes;

typedef struct field {
    uint32_t value;
    uint32_t bits;
} field;

/* What to write for each part of a token. What is not in use, and "no distance", is 0 bits. */
typedef struct token_codes {
    field heads[UD_TOKEN_HEADS];
    field distances[UD_DISTANCE_SYMBOLS + 1];
    uint8_t distance_bits[UD_DISTANCE_SYMBOLS + 1]; /* With the extra bits. */
    field end;
} token_codes;

/* Takes up to 56 bits. */
UD_ALWAYS_INLINE void put(bit_writer *to, uint64_t value, uint32_t count)
{
    to->bits |= value << to->count;
    to->count += count;
    ud_store_word(to->next, to->bits);
    to->next += to->count / 8;
    to->bits >>= to->count & 56;
    to->count %= 8;
}

static void pad_to_byte(bit_writer *to)
{
    put(to, 0, (8 - to->count) % 8);
}

static bool begin_bits(ud_writer *out, const ud_spare_bits *spare, size_t bits, bit_writer *to)
{
    *to = (bit_writer){ud_write_space(out, bits / 8 + 2 + sizeof to->bits), spare->bits,
                       spare->count};
    return to->next != NULL;
}

static void end_bits(ud_writer *out, ud_spare_bits *spare, const bit_writer *to)
{
    out->size = (size_t)(to->next - out->data);
    *spare = (ud_spare_bits){(uint32_t)to->bits, to->count};
}

static void put_type(bit_writer *to, uint32_t type, bool is_last)
{
    put(to, type << 1 | is_last, TYPE_BITS);
}

static size_t stored_bits(size_t size, const ud_spare_bits *spare)
{
    const size_t further_blocks = size ? (size - 1) / MOST_STORED : 0;
    const size_t padding = (16 - TYPE_BITS - spare->count) % 8;
    return TYPE_BITS + padding + 8 * (4 + size + 5 * further_blocks);
}

static void put_stored(bit_writer *to, const uint8_t *bytes, size_t size, bool is_last)
{
    do {
        const size_t part = UD_MIN(size, MOST_STORED);
        size -= part;
        put_type(to, UD_BLOCK_STORED, is_last && size == 0);
        pad_to_byte(to);
        put(to, part | (part ^ 0xFFFF) << 16, 32);
        memcpy(to->next, bytes, part);
        to->next += part;
        bytes += part;
    } while (size);
}

/* How many lengths a symbol stands for. The longest has a symbol to itself. */
static uint32_t lengths_in(ud_symbol_range range)
{
    return range.base == UD_LONGEST_MATCH
               ? 1
               : UD_MIN(1U << range.extra_bits, UD_LONGEST_MATCH - range.base);
}

static void count_symbols(const ud_block *block, symbol_counts *counts)
{
    memcpy(counts->main, block->head_counts, UD_END_OF_BLOCK * sizeof counts->main[0]);
    counts->main[UD_END_OF_BLOCK] = 1;
    for (uint32_t symbol = UD_FIRST_LENGTH_SYMBOL; symbol < UD_MAIN_SYMBOLS; symbol++) {
        const ud_symbol_range range = ud_length_range(symbol);
        const uint32_t *heads = block->head_counts + UD_TOKEN_LENGTH_BIAS + range.base;
        uint32_t total = 0;
        for (uint32_t i = 0; i < lengths_in(range); i++) {
            total += heads[i];
        }
        counts->main[symbol] = total;
    }
    counts->distance = block->distance_counts;
}

static void add_item(dynamic_codes *codes, uint32_t symbol, uint32_t extra)
{
    codes->items[codes->item_count++] = (header_item){(uint8_t)symbol, (uint8_t)extra};
    codes->header_counts[symbol]++;
}

/* Spells as much of a run as this kind of repeat can, and gives what is left. */
UD_ALWAYS_INLINE uint32_t add_repeats(dynamic_codes *codes, uint32_t symbol, uint32_t run)
{
    const ud_symbol_range range = ud_repeat_range(symbol);
    while (run >= range.base) {
        const uint32_t extra = UD_MIN(run - range.base, (1U << range.extra_bits) - 1);
        add_item(codes, symbol, extra);
        run -= range.base + extra;
    }
    return run;
}

static void add_singly(dynamic_codes *codes, uint32_t length, uint32_t run)
{
    for (; run; run--) {
        add_item(codes, length, 0);
    }
}

static uint32_t symbols_spelt(const ud_huffman *code)
{
    return code->used[code->used_count - 1] + 1U;
}

static void spell_lengths(dynamic_codes *codes, const ud_huffman *code)
{
    const uint32_t end = symbols_spelt(code);
    for (uint32_t i = 0, spelt = 0; i < code->used_count;) {
        const uint32_t symbol = code->used[i];
        const uint32_t zeros = add_repeats(codes, UD_REPEAT_MANY_ZEROS, symbol - spelt);
        add_singly(codes, 0, add_repeats(codes, UD_REPEAT_FEW_ZEROS, zeros));
        const uint32_t length = code->lengths[symbol];
        for (spelt = symbol + 1; spelt < end && code->lengths[spelt] == length; spelt++) {
        }
        add_item(codes, length, 0);
        add_singly(codes, length, add_repeats(codes, UD_REPEAT_PREVIOUS, spelt - symbol - 1));
        i += spelt - symbol;
    }
}

static void choose_dynamic_codes(const symbol_counts *counts, dynamic_codes *codes)
{
    ud_huffman_build(&codes->main, counts->main, UD_MAIN_SYMBOLS, UD_LONGEST_CODE);
    ud_huffman_build(&codes->distance, counts->distance, UD_DISTANCE_SYMBOLS, UD_LONGEST_CODE);
    codes->item_count = 0;
    memset(codes->header_counts, 0, sizeof codes->header_counts);
    spell_lengths(codes, &codes->main);
    spell_lengths(codes, &codes->distance);
    ud_huffman_build(&codes->header, codes->header_counts, UD_HEADER_SYMBOLS, LONGEST_HEADER_CODE);
}

static uint32_t header_lengths_spelt(const ud_huffman *header)
{
    uint32_t count = UD_HEADER_SYMBOLS;
    while (count > 4 && header->lengths[ud_header_symbol(count - 1)] == 0) {
        count--;
    }
    return count;
}

static uint32_t header_extra_bits(uint32_t symbol)
{
    return symbol < UD_REPEAT_PREVIOUS ? 0 : ud_repeat_range(symbol).extra_bits;
}

static size_t header_bits(const dynamic_codes *codes)
{
    size_t bits = 5 + 5 + 4 + 3 * header_lengths_spelt(&codes->header);
    for (uint32_t symbol = 0; symbol < UD_HEADER_SYMBOLS; symbol++) {
        bits += codes->header_counts[symbol] *
                (codes->header.lengths[symbol] + header_extra_bits(symbol));
    }
    return bits;
}

static void put_header(bit_writer *to, const dynamic_codes *codes)
{
    const uint32_t header_count = header_lengths_spelt(&codes->header);
    put(to, symbols_spelt(&codes->main) - UD_FIRST_LENGTH_SYMBOL, 5);
    put(to, symbols_spelt(&codes->distance) - 1, 5);
    put(to, header_count - 4, 4);
    for (uint32_t place = 0; place < header_count; place++) {
        put(to, codes->header.lengths[ud_header_symbol(place)], 3);
    }
    uint16_t words[UD_HEADER_SYMBOLS];
    ud_huffman_assign(&codes->header, words);
    for (uint32_t i = 0; i < codes->item_count; i++) {
        const header_item item = codes->items[i];
        const uint32_t bits = codes->header.lengths[item.symbol];
        put(to, words[item.symbol] | (uint32_t)item.extra << bits,
            bits + header_extra_bits(item.symbol));
    }
}

static void measure(const symbol_counts *counts, const dynamic_codes *codes, size_t *fixed,
                    size_t *dynamic)
{
    size_t either = TYPE_BITS;
    *fixed = 0;
    *dynamic = header_bits(codes);
    for (uint32_t i = 0; i < codes->main.used_count; i++) {
        const uint32_t symbol = codes->main.used[i];
        const size_t count = counts->main[symbol];
        *fixed += count * ud_fixed_main_bits(symbol);
        *dynamic += count * codes->main.lengths[symbol];
        either += symbol > UD_END_OF_BLOCK ? count * ud_length_range(symbol).extra_bits : 0;
    }
    for (uint32_t i = 0; i < codes->distance.used_count; i++) {
        const uint32_t symbol = codes->distance.used[i];
        const size_t count = counts->distance[symbol];
        *fixed += count * UD_FIXED_DISTANCE_BITS;
        *dynamic += count * codes->distance.lengths[symbol];
        either += count * ud_distance_range(symbol).extra_bits;
    }
    *fixed += either;
    *dynamic += either;
}

static void set_main_code(token_codes *codes, uint32_t symbol, uint32_t word, uint32_t bits)
{
    if (symbol <= UD_END_OF_BLOCK) {
        *(symbol == UD_END_OF_BLOCK ? &codes->end : &codes->heads[symbol]) = (field){word, bits};
        return;
    }
    const ud_symbol_range range = ud_length_range(symbol);
    field *heads = codes->heads + UD_TOKEN_LENGTH_BIAS + range.base;
    for (uint32_t extra = 0; extra < lengths_in(range); extra++) {
        heads[extra] = (field){word | extra << bits, bits + range.extra_bits};
    }
}

static void set_distance_code(token_codes *codes, uint32_t symbol, uint32_t word, uint32_t bits)
{
    codes->distances[symbol] = (field){word, bits};
    codes->distance_bits[symbol] = (uint8_t)(bits + ud_distance_range(symbol).extra_bits);
}

static void set_dynamic_codes(token_codes *codes, const dynamic_codes *chosen)
{
    uint16_t words[UD_MAIN_SYMBOLS] = {0};
    ud_huffman_assign(&chosen->main, words);
    for (uint32_t i = 0; i < chosen->main.used_count; i++) {
        const uint32_t symbol = chosen->main.used[i];
        set_main_code(codes, symbol, words[symbol], chosen->main.lengths[symbol]);
    }
    ud_huffman_assign(&chosen->distance, words);
    for (uint32_t i = 0; i < chosen->distance.used_count; i++) {
        const uint32_t symbol = chosen->distance.used[i];
        set_distance_code(codes, symbol, words[symbol], chosen->distance.lengths[symbol]);
    }
}

static uint32_t fixed_main_code(uint32_t symbol)
{
    if (symbol < UD_END_OF_BLOCK) {
        return symbol < 144 ? 0x30 + symbol : 0x190 + symbol - 144;
    }
    return symbol < 280 ? symbol - UD_END_OF_BLOCK : 0xC0 + symbol - 280;
}

/* The dynamic codes serve only to tell which symbols are in use. */
static void set_fixed_codes(token_codes *codes, const dynamic_codes *in_use)
{
    for (uint32_t i = 0; i < in_use->main.used_count; i++) {
        const uint32_t symbol = in_use->main.used[i];
        const uint32_t bits = ud_fixed_main_bits(symbol);
        set_main_code(codes, symbol, ud_reverse_code(fixed_main_code(symbol), bits), bits);
    }
    for (uint32_t i = 0; i < in_use->distance.used_count; i++) {
        const uint32_t symbol = in_use->distance.used[i];
        set_distance_code(codes, symbol, ud_reverse_code(symbol, UD_FIXED_DISTANCE_BITS),
                          UD_FIXED_DISTANCE_BITS);
    }
}

static void put_tokens(bit_writer *writer, const ud_block *block, const token_codes *codes)
{
    /* Copies, which stores of bytes cannot alias, stay in registers. */
    bit_writer to = *writer;
    const ud_token *const end = block->tokens + block->token_count;
    for (const ud_token *next = block->tokens; next < end; next++) {
        const ud_token token = *next;
        const field head = codes->heads[token % UD_TOKEN_HEADS];
        const uint32_t symbol = ud_bits(token, UD_TOKEN_DISTANCE_AT, UD_TOKEN_DISTANCE_BITS);
        const field distance = codes->distances[symbol];
        const uint64_t tail = distance.value | (token >> UD_TOKEN_EXTRA_AT) << distance.bits;
        put(&to, head.value | tail << head.bits, head.bits + codes->distance_bits[symbol]);
    }
    put(&to, codes->end.value, codes->end.bits);
    *writer = to;
}

void ud_write_block(ud_writer *out, ud_spare_bits *spare, const ud_block *block, bool is_last)
{
    symbol_counts counts;
    dynamic_codes chosen;
    count_symbols(block, &counts);
    choose_dynamic_codes(&counts, &chosen);
    size_t fixed = 0;
    size_t dynamic = 0;
    measure(&counts, &chosen, &fixed, &dynamic);
    const size_t coded = UD_MIN(fixed, dynamic);
    const size_t stored = stored_bits(block->size, spare);

    bit_writer to;
    if (!begin_bits(out, spare, UD_MIN(stored, coded), &to)) {
        return;
    }
    token_codes codes = {0};
    if (stored <= coded) {
        put_stored(&to, block->bytes, block->size, is_last);
    } else if (fixed <= dynamic) {
        put_type(&to, UD_BLOCK_FIXED, is_last);
        set_fixed_codes(&codes, &chosen);
        put_tokens(&to, block, &codes);
    } else {
        put_type(&to, UD_BLOCK_DYNAMIC, is_last);
        put_header(&to, &chosen);
        set_dynamic_codes(&codes, &chosen);
        put_tokens(&to, block, &codes);
    }
    if (is_last) {
        pad_to_byte(&to);
    }
    end_bits(out, spare, &to);
}

void ud_write_block_padding(ud_writer *out, ud_spare_bits *spare)
{
    bit_writer to;
    if (spare->count && begin_bits(out, spare, stored_bits(0, spare), &to)) {
        put_stored(&to, (const uint8_t *)"", 0, false);
        end_bits(out, spare, &to);
    }
}
