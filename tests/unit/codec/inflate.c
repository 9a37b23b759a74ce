#include "codec/inflate.h"

#include "support.h"

#include <stdlib.h>

/* Streams are spelt as bits in the order in which they are read: numbers are low bit first. */
#define LAST_STORED "1 00 00000 "
#define FIXED "0 10 "
#define LAST_FIXED "1 10 "
#define FIXED_A "10010001 "
#define FIXED_B "10010010 "
#define FIXED_LENGTH_3 "0000001 "
#define FIXED_END "0000000 "

/* 258 literals and lengths, 1 distance, and these codes for code lengths: */
#define DYNAMIC_CODES                                                                              \
    "01 10000 00000 0111 110 110 010 010 000 000 000 000 000 000 000 000 000 000 000 110 000 110 "
#define DYNAMIC "0 " DYNAMIC_CODES
#define LAST_DYNAMIC "1 " DYNAMIC_CODES
#define BITS_0 "00 "
#define MANY_ZEROS "01 "
#define BITS_1 "100 "
#define BITS_2 "101 "
#define REPEAT "110 "
#define FEW_ZEROS "111 "
#define UP_TO_A MANY_ZEROS "0110101 "
#define UP_TO_END MANY_ZEROS "1111111 " FEW_ZEROS "111 " FEW_ZEROS "111 "
/* "a" is 0, the end is 10, and a length of 3 is 11. */
#define MAIN_LENGTHS UP_TO_A BITS_1 UP_TO_END BITS_2 BITS_2

typedef struct stream {
    uint8_t bytes[256];
    size_t size;
} stream;

static stream stream_of(const char *bits)
{
    stream made = {{0}, 0};
    for (size_t count = 0; *bits; bits++) {
        if (*bits != ' ') {
            made.bytes[count / 8] |= (uint8_t)((*bits - '0') << count % 8);
            made.size = count++ / 8 + 1;
        }
    }
    return made;
}

/* Uses buffers of the exact sizes, so that ASan sees any step outside them. */
static ud_status inflate_exactly(const stream *in, size_t out_size, const char *wanted,
                                 size_t *used)
{
    uint8_t *bytes = in->size ? malloc(in->size) : NULL;
    uint8_t *out = out_size ? malloc(out_size) : NULL;
    REQUIRE((bytes || !in->size) && (out || !out_size));
    if (bytes) {
        memcpy(bytes, in->bytes, in->size);
    }
    const ud_status status = ud_inflate(bytes, in->size, out, out_size, used);
    REQUIRE(status != UD_OK || !wanted || !out || memcmp(out, wanted, out_size) == 0);
    free(bytes);
    free(out);
    return status;
}

static void expect_text(const char *bits, const char *text)
{
    stream in = stream_of(bits);
    const size_t whole = in.size;
    const size_t length = strlen(text);
    for (size_t trailing = 0; trailing < 12; trailing++) {
        size_t used = 0;
        in.size = whole + trailing;
        OK(inflate_exactly(&in, length, text, &used));
        REQUIRE(used == whole);
    }
    FAILS(inflate_exactly(&in, length + 1, NULL, NULL), UD_ERROR_DAMAGED, " of the ");
    for (size_t room = 0; room < length; room++) {
        FAILS(inflate_exactly(&in, room, NULL, NULL), UD_ERROR_DAMAGED, "more than the");
    }
    for (in.size = 0; in.size < whole; in.size++) {
        FAILS(inflate_exactly(&in, length, NULL, NULL), UD_ERROR_DAMAGED, "cut short");
    }
}

START_TEST(stored_blocks)
{
    expect_text(LAST_STORED "00000000 00000000 11111111 11111111", "");
    expect_text(LAST_STORED "01000000 00000000 10111111 11111111 10000110 01000110", "ab");
    expect_text(FIXED FIXED_B FIXED_END "1 00 000 10000000 00000000 01111111 11111111 10000110",
                "ba");
}
END_TEST

START_TEST(fixed_blocks)
{
    expect_text(LAST_FIXED FIXED_END, "");
    expect_text(LAST_FIXED FIXED_A "111111111" FIXED_END, "a\xFF");
    expect_text(LAST_FIXED FIXED_A FIXED_B FIXED_LENGTH_3 "00001" FIXED_END, "ababa");
    /* A length of 11 + 1 from 2 back, and then 3 from 5 + 1 back. */
    expect_text(LAST_FIXED FIXED_A FIXED_B "0001001 1 00001" FIXED_LENGTH_3 "00100 1" FIXED_END,
                "ababababababababa");
}
END_TEST

START_TEST(the_longest_match_has_two_spellings)
{
    char text[260] = {0};
    memset(text, 'a', 259);
    expect_text(LAST_FIXED FIXED_A "11000101 00000" FIXED_END, text);
    expect_text(LAST_FIXED FIXED_A "11000100 11111 00000" FIXED_END, text);
}
END_TEST

START_TEST(dynamic_blocks)
{
    expect_text(LAST_DYNAMIC MAIN_LENGTHS BITS_1 "0 11 0 10", "aaaa");
    expect_text(LAST_DYNAMIC MAIN_LENGTHS BITS_0 "0 0 10", "aa");
    /* Nothing but an end, with a code of 1 bit. */
    expect_text(LAST_DYNAMIC UP_TO_A BITS_0 UP_TO_END BITS_1 BITS_0 BITS_0 "0", "");
    expect_text(FIXED FIXED_B FIXED_END DYNAMIC MAIN_LENGTHS BITS_1
                "11 0 0 10" LAST_FIXED FIXED_B FIXED_END,
                "bbbbab");
}
END_TEST

START_TEST(refusals)
{
    static const struct {
        const char *bits;
        const char *words;
    } cases[] = {
        {"1 11", "unknown type"},
        {LAST_STORED "10000000 00000000 11111111 11111111", "two sizes disagree"},
        {LAST_FIXED "11000110", "no literal or length"},
        {LAST_FIXED "11000111", "no literal or length"},
        {LAST_FIXED FIXED_A FIXED_LENGTH_3 "11110", "no distance"},
        {LAST_FIXED FIXED_A FIXED_LENGTH_3 "11111", "no distance"},
        {LAST_FIXED FIXED_A FIXED_LENGTH_3 "00001", "before its start"},
        {"1 01 01111 00000 0000", "too many symbols"},
        {"1 01 00000 01111 0000", "too many symbols"},
        {"1 01 00000 00000 0000 000 000 000 000", "code for code lengths"},
        {"1 01 00000 00000 0000 100 000 000 000", "code for code lengths"},
        {"1 01 00000 00000 0000 100 100 100 000", "code for code lengths"},
        {LAST_DYNAMIC REPEAT "00", "repeat before the first"},
        {LAST_DYNAMIC MAIN_LENGTHS REPEAT "00", "repeat past the last"},
        {LAST_DYNAMIC UP_TO_A BITS_1 UP_TO_END BITS_0 BITS_1 BITS_1, "no code for its end"},
        {LAST_DYNAMIC UP_TO_A BITS_1 UP_TO_END BITS_1 BITS_1 BITS_1, "code for literals"},
        {LAST_DYNAMIC UP_TO_A BITS_1 UP_TO_END BITS_2 BITS_0 BITS_1, "code for literals"},
        {LAST_DYNAMIC MAIN_LENGTHS BITS_2, "code for distances"},
        {LAST_DYNAMIC MAIN_LENGTHS BITS_1 "0 11 1", "no distance"},
        {LAST_DYNAMIC MAIN_LENGTHS BITS_0 "0 11 0", "no distance"},
        {LAST_DYNAMIC UP_TO_A BITS_0 UP_TO_END BITS_1 BITS_0 BITS_0 "1", "no literal or length"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const stream in = stream_of(cases[i].bits);
        FAILS(inflate_exactly(&in, 10, NULL, NULL), UD_ERROR_DAMAGED, cases[i].words);
    }
}
END_TEST

START_TEST(damage_is_taken_or_refused)
{
    const stream sound = stream_of(FIXED FIXED_B FIXED_END DYNAMIC MAIN_LENGTHS BITS_1
                                   "11 0 0 10" LAST_FIXED "11000101 00001" FIXED_END);
    OK(inflate_exactly(&sound, 263, NULL, NULL));
    uint32_t seed = 5;
    for (int round = 0; round < 30000; round++) {
        stream in = sound;
        for (int flips = round % 4; flips >= 0; flips--) {
            const size_t bit = random_next(&seed) % (8 * in.size);
            in.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        }
        size_t used = 0;
        const ud_status status = inflate_exactly(&in, 263, NULL, &used);
        REQUIRE(status == UD_ERROR_DAMAGED || (status == UD_OK && used <= in.size));
    }
}
END_TEST

RUN_TESTS(stored_blocks, fixed_blocks, the_longest_match_has_two_spellings, dynamic_blocks,
          refusals, damage_is_taken_or_refused)
