#include "codec/inflate.h"

#include "codec/alphabet.h"
#include "rle/cpu.h"

enum {
    /* Longer codes are rare, and a small table keeps a stream of tiny blocks cheap. */
    MOST_TABLE_BITS = 11
};

/* Past the end it reads zeros and `count` goes below 0, so one check serves several fields. */
typedef struct bit_reader {
    const uint8_t *next;
    const uint8_t *end;
    uint64_t bits;
    int32_t count;
} bit_reader;

typedef enum meaning {
    MEANS_NOTHING,
    MEANS_ITSELF,
    MEANS_RANGE,
    MEANS_END
} meaning;

typedef struct entry {
    uint8_t code_bits; /* 0 in the table if the code is too long for it. */
    uint8_t meaning_and_extra_bits;
    uint16_t value;
} entry;

typedef struct decoder {
    entry table[1 << MOST_TABLE_BITS]; /* By the next bits of the stream. */
    uint32_t mask;
    uint16_t codes_of_length[UD_LONGEST_CODE + 1];
    entry in_code_order[UD_FIXED_MAIN_SYMBOLS];
} decoder;

typedef enum alphabet {
    HEADER,
    MAIN,
    DISTANCE
} alphabet;

typedef struct inflater {
    bit_reader in;
    uint8_t *out;
    size_t out_size;
    size_t made;
    bool has_fixed_codes;
    decoder main;
    decoder distance;
} inflater;

/* Makes 56 bits ready, which is enough for a whole match. */
UD_ALWAYS_INLINE void refill(bit_reader *in)
{
    if (in->end - in->next >= 8) {
        in->bits |= ud_load_word(in->next) << in->count;
        in->next += (63 - in->count) >> 3;
        in->count |= 56;
        return;
    }
    for (; in->count < 56 && in->next < in->end; in->count += 8) {
        in->bits |= (uint64_t)*in->next++ << in->count;
    }
}

UD_ALWAYS_INLINE uint32_t take(bit_reader *in, uint32_t count)
{
    const uint32_t value = (uint32_t)in->bits & ((1U << count) - 1);
    in->bits >>= count;
    in->count -= (int32_t)count;
    return value;
}

static uint32_t read_bits(bit_reader *in, uint32_t count)
{
    refill(in);
    return take(in, count);
}

/* Skips the rest of a byte, and gives back the whole bytes that were read ahead. */
static void align(bit_reader *in)
{
    *in = (bit_reader){in->next - in->count / 8, in->end, 0, 0};
}

static ud_status cut_short(void)
{
    return UD_FAIL(UD_ERROR_DAMAGED, "the deflate stream is cut short");
}

/* A fault in bits that lie past the end is only a sign that the end came too soon. */
static ud_status refuse(bit_reader in, const char *fault)
{
    return in.count < 0 ? cut_short()
                        : UD_FAIL(UD_ERROR_DAMAGED, "the deflate stream has %s", fault);
}

static ud_status too_long(const inflater *state)
{
    return UD_FAIL(UD_ERROR_DAMAGED, "the deflate stream gives more than the %zu bytes expected",
                   state->out_size);
}

static entry make_entry(uint8_t code_bits, meaning means, ud_symbol_range range)
{
    return (entry){code_bits, (uint8_t)((uint32_t)means << 4 | range.extra_bits),
                   (uint16_t)range.base};
}

UD_ALWAYS_INLINE meaning meaning_of(entry found)
{
    return (meaning)(found.meaning_and_extra_bits >> 4);
}

UD_ALWAYS_INLINE uint32_t take_value(bit_reader *in, entry found)
{
    return found.value + take(in, found.meaning_and_extra_bits & 15U);
}

static entry describe(alphabet kind, uint32_t symbol, uint8_t code_bits)
{
    const ud_symbol_range itself = {symbol, 0};
    if (symbol >= (kind == DISTANCE ? UD_DISTANCE_SYMBOLS : UD_MAIN_SYMBOLS)) {
        return make_entry(code_bits, MEANS_NOTHING, itself);
    }
    if (kind == DISTANCE) {
        return make_entry(code_bits, MEANS_RANGE, ud_distance_range(symbol));
    }
    if (symbol >= UD_FIRST_LENGTH_SYMBOL) {
        return make_entry(code_bits, MEANS_RANGE, ud_length_range(symbol));
    }
    return make_entry(code_bits, symbol == UD_END_OF_BLOCK ? MEANS_END : MEANS_ITSELF, itself);
}

/* Doubles the table for each length in turn, so that every code is entered just once. */
static void fill_table(decoder *codes, uint32_t table_bits)
{
    const entry *next = codes->in_code_order;
    uint32_t code = 0;
    codes->table[0] = (entry){0};
    for (uint32_t bits = 1; bits <= table_bits; bits++, code <<= 1) {
        const size_t half = (size_t)1 << (bits - 1);
        memcpy(codes->table + half, codes->table, half * sizeof(entry));
        for (uint32_t i = 0; i < codes->codes_of_length[bits]; i++) {
            codes->table[ud_reverse_code(code++, bits)] = *next++;
        }
    }
    codes->mask = (1U << table_bits) - 1;
}

/* False unless the lengths use up every code. A block may also have one 1-bit code, or none. */
static bool build_decoder(decoder *codes, alphabet kind, const uint8_t *lengths, uint32_t count)
{
    memset(codes->codes_of_length, 0, sizeof codes->codes_of_length);
    for (uint32_t symbol = 0; symbol < count; symbol++) {
        codes->codes_of_length[lengths[symbol]]++;
    }
    uint32_t place[UD_LONGEST_CODE + 1];
    uint32_t placed = 0;
    uint32_t longest = 0;
    int32_t unused = 1;
    for (uint32_t bits = 1; bits <= UD_LONGEST_CODE; bits++) {
        place[bits] = placed;
        placed += codes->codes_of_length[bits];
        unused = 2 * unused - codes->codes_of_length[bits];
        longest = codes->codes_of_length[bits] ? bits : longest;
    }
    if (unused < 0 || (unused > 0 && (kind == HEADER || longest > 1))) {
        return false;
    }
    for (uint32_t symbol = 0; symbol < count; symbol++) {
        if (lengths[symbol]) {
            codes->in_code_order[place[lengths[symbol]]++] =
                describe(kind, symbol, lengths[symbol]);
        }
    }
    fill_table(codes, UD_MIN(longest, MOST_TABLE_BITS));
    return true;
}

static entry find_long_code(const decoder *codes, uint64_t stream)
{
    uint32_t shorter = 0;
    uint32_t rank = 0; /* Among the codes of this length. */
    for (uint32_t bits = 1; bits <= UD_LONGEST_CODE; bits++, stream >>= 1) {
        rank = rank << 1 | (uint32_t)(stream & 1);
        if (rank < codes->codes_of_length[bits]) {
            return codes->in_code_order[shorter + rank];
        }
        rank -= codes->codes_of_length[bits];
        shorter += codes->codes_of_length[bits];
    }
    return (entry){.code_bits = 1};
}

UD_ALWAYS_INLINE entry take_symbol(bit_reader *in, const decoder *codes)
{
    entry found = codes->table[in->bits & codes->mask];
    if (__builtin_expect(found.code_bits == 0, 0)) {
        found = find_long_code(codes, in->bits);
    }
    take(in, found.code_bits);
    return found;
}

static void use_fixed_codes(inflater *state)
{
    if (state->has_fixed_codes) {
        return;
    }
    uint8_t lengths[UD_FIXED_MAIN_SYMBOLS];
    for (uint32_t symbol = 0; symbol < UD_FIXED_MAIN_SYMBOLS; symbol++) {
        lengths[symbol] = ud_fixed_main_bits(symbol);
    }
    build_decoder(&state->main, MAIN, lengths, UD_FIXED_MAIN_SYMBOLS);
    memset(lengths, UD_FIXED_DISTANCE_BITS, UD_FIXED_DISTANCE_SYMBOLS);
    build_decoder(&state->distance, DISTANCE, lengths, UD_FIXED_DISTANCE_SYMBOLS);
    state->has_fixed_codes = true;
}

static ud_status read_code_lengths(bit_reader *in, const decoder *header, uint8_t *lengths,
                                   uint32_t count)
{
    for (uint32_t at = 0; at < count;) {
        refill(in);
        const uint32_t symbol = take_symbol(in, header).value;
        if (symbol < UD_REPEAT_PREVIOUS) {
            lengths[at++] = (uint8_t)symbol;
            continue;
        }
        const ud_symbol_range range = ud_repeat_range(symbol);
        const uint32_t run = range.base + take(in, range.extra_bits);
        if (symbol == UD_REPEAT_PREVIOUS && at == 0) {
            return refuse(*in, "a repeat before the first code length");
        }
        if (run > count - at) {
            return refuse(*in, "a repeat past the last code length");
        }
        memset(lengths + at, symbol == UD_REPEAT_PREVIOUS ? lengths[at - 1] : 0, run);
        at += run;
    }
    return UD_OK;
}

static ud_status read_dynamic_codes(inflater *state)
{
    bit_reader *in = &state->in;
    const uint32_t main_count = UD_FIRST_LENGTH_SYMBOL + read_bits(in, 5);
    const uint32_t distance_count = 1 + read_bits(in, 5);
    const uint32_t header_count = 4 + read_bits(in, 4);
    if (main_count > UD_MAIN_SYMBOLS || distance_count > UD_DISTANCE_SYMBOLS) {
        return refuse(*in, "too many symbols in a block");
    }
    uint8_t lengths[UD_MAIN_SYMBOLS + UD_DISTANCE_SYMBOLS] = {0};
    for (uint32_t place = 0; place < header_count; place++) {
        lengths[ud_header_symbol(place)] = (uint8_t)read_bits(in, 3);
    }
    state->has_fixed_codes = false;
    decoder *header = &state->distance; /* Free until the header has been read. */
    if (!build_decoder(header, HEADER, lengths, UD_HEADER_SYMBOLS)) {
        return refuse(*in, "an impossible code for code lengths");
    }
    UD_TRY(read_code_lengths(in, header, lengths, main_count + distance_count));
    if (lengths[UD_END_OF_BLOCK] == 0) {
        return refuse(*in, "a block with no code for its end");
    }
    if (!build_decoder(&state->main, MAIN, lengths, main_count)) {
        return refuse(*in, "an impossible code for literals and lengths");
    }
    if (!build_decoder(&state->distance, DISTANCE, lengths + main_count, distance_count)) {
        return refuse(*in, "an impossible code for distances");
    }
    return UD_OK;
}

/* `room` is how many bytes may be written, which can be more than `length`. */
UD_ALWAYS_INLINE void copy_match(uint8_t *to, size_t distance, size_t length, size_t room)
{
    const uint8_t *from = to - distance;
    if (distance >= 16 && room >= length + 16) {
        for (size_t i = 0; i < length; i += 16) {
            memcpy(to + i, from + i, 16);
        }
    } else if (distance == 1) {
        memset(to, *from, length);
    } else {
        for (size_t i = 0; i < length; i++) {
            to[i] = from[i];
        }
    }
}

static ud_status read_symbols(inflater *state)
{
    /* Copies, which stores of bytes cannot alias, stay in registers. */
    bit_reader in = state->in;
    uint8_t *const out = state->out;
    const size_t out_size = state->out_size;
    size_t made = state->made;
    for (;;) {
        refill(&in);
        const entry first = take_symbol(&in, &state->main);
        if (in.count < 0) {
            return cut_short();
        }
        if (meaning_of(first) == MEANS_ITSELF) {
            if (made == out_size) {
                return too_long(state);
            }
            out[made++] = (uint8_t)first.value;
            continue;
        }
        if (meaning_of(first) == MEANS_END) {
            state->in = in;
            state->made = made;
            return UD_OK;
        }
        if (meaning_of(first) != MEANS_RANGE) {
            return refuse(in, "a code that is no literal or length");
        }
        const size_t length = take_value(&in, first);
        const entry second = take_symbol(&in, &state->distance);
        const size_t distance = take_value(&in, second);
        if (in.count < 0 || meaning_of(second) != MEANS_RANGE) {
            return refuse(in, "a code that is no distance");
        }
        if (distance > made) {
            return refuse(in, "a match from before its start");
        }
        if (length > out_size - made) {
            return too_long(state);
        }
        copy_match(out + made, distance, length, out_size - made);
        made += length;
    }
}

static ud_status read_stored_block(inflater *state)
{
    align(&state->in);
    ud_reader bytes = ud_reader_at(state->in.next, (size_t)(state->in.end - state->in.next), 0);
    const size_t size = ud_read_u16(&bytes);
    const size_t complement = ud_read_u16(&bytes);
    if (!bytes.failed && size + complement != 0xFFFF) {
        return refuse(state->in, "a stored block whose two sizes disagree");
    }
    const uint8_t *data = ud_read_bytes(&bytes, size);
    if (!data) {
        return cut_short();
    }
    if (size > state->out_size - state->made) {
        return too_long(state);
    }
    if (size) {
        memcpy(state->out + state->made, data, size);
    }
    state->made += size;
    state->in.next += bytes.at;
    return UD_OK;
}

static ud_status read_block(inflater *state, bool *is_last)
{
    *is_last = read_bits(&state->in, 1);
    const uint32_t type = read_bits(&state->in, 2);
    if (state->in.count < 0) {
        return cut_short();
    }
    switch (type) {
    case UD_BLOCK_STORED:
        return read_stored_block(state);
    case UD_BLOCK_FIXED:
        use_fixed_codes(state);
        return read_symbols(state);
    case UD_BLOCK_DYNAMIC:
        UD_TRY(read_dynamic_codes(state));
        return read_symbols(state);
    default:
        return refuse(state->in, "a block of unknown type");
    }
}

ud_status ud_inflate(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size, size_t *used)
{
    if (in_size == 0) {
        return cut_short();
    }
    inflater state; /* Its tables are filled before they are read. */
    state.in = (bit_reader){in, in + in_size, 0, 0};
    state.out = out;
    state.out_size = out_size;
    state.made = 0;
    state.has_fixed_codes = false;
    for (bool is_last = false; !is_last;) {
        UD_TRY(read_block(&state, &is_last));
    }
    if (state.made != out_size) {
        return UD_FAIL(UD_ERROR_DAMAGED, "the deflate stream gives %zu of the %zu bytes expected",
                       state.made, out_size);
    }
    align(&state.in);
    if (used) {
        *used = (size_t)(state.in.next - in);
    }
    return UD_OK;
}
