/* Deflate streams. The first two bytes are the size that the stream is to give. */
#include "fuzz.h"

#include "codec/deflate.h"
#include "codec/inflate.h"

/* Buffers have their exact sizes, since the fast loop reads and writes ahead where it may. */
static bool inflates(slice stream, uint8_t *out, size_t size, size_t *used)
{
    uint8_t *in = memcpy(zeros(stream.size), stream.data, stream.size);
    const bool parsed = WORKS(ud_inflate(in, stream.size, out, size, used));
    free(in);
    return parsed;
}

static void expect_stream_gives(slice stream, slice wanted)
{
    uint8_t *out = memset(zeros(wanted.size), 0xA5, wanted.size);
    size_t used = 0;
    EXPECT(inflates(stream, out, wanted.size, &used) && used == stream.size);
    EXPECT(same_bytes((slice){out, wanted.size}, wanted));
    free(out);
}

static void expect_round_trip(slice plain)
{
    ud_writer stream = {.context = ud_context_or_default(NULL)};
    MUST(ud_deflate_all(&stream, plain.data, plain.size));
    expect_stream_gives((slice){stream.data, stream.size}, plain);
    ud_writer_clear(&stream);
}

bool fuzz_inflate(slice input)
{
    size_t size = take_byte(&input);
    size |= (size_t)take_byte(&input) << 8;
    uint8_t *out = zeros(size);
    size_t used = 0;
    const bool parsed = inflates(input, out, size, &used);
    if (parsed) {
        EXPECT(used <= input.size);
        expect_stream_gives((slice){input.data, used}, (slice){out, size});
        expect_round_trip((slice){out, size});
    } else if (size % 16 == 0) {
        expect_round_trip(input);
    }
    free(out);
    return parsed;
}
