#include "swell.h"

#include "codec/deflate.h"

blob repeated(blob unit, size_t count)
{
    blob made = {0};
    for (size_t i = 0; i < count; i++) {
        put_blob(&made, unit);
    }
    return made;
}

static blob number(size_t value)
{
    blob made = {0};
    put_u32(&made, (int64_t)value);
    return made;
}

blob shared_flex(size_t slots, blob record)
{
    const blob entry = JOINED(number(0x80 + 8 * slots), number(record.size));
    return JOINED(blob_of("@50 00 1A FF FF"), number(slots), blob_of("CC @28"),
                  repeated(entry, slots), record);
}

blob shared_flx(size_t slots, blob record)
{
    return patched(shared_flex(slots, record), 0, "1A*82 00 00");
}

blob shared_u7_shape(size_t count, blob frame)
{
    return JOINED(number(4 + 4 * count + frame.size), repeated(number(4 + 4 * count), count),
                  frame);
}

blob shared_u8_shape(size_t count, blob frame)
{
    const blob entry = JOINED(number(0x80000000 + 6 + 6 * count), blob_of("w:20"));
    return JOINED(blob_of("w:1 w:1"), cut(number(count), 2), repeated(entry, count), frame);
}

/* Appends bytes as a piece of a stream that stays open, so that pieces can follow in any order. */
static void put_piece(blob *to, blob bytes)
{
    ud_writer out = {.context = ud_context_or_default(NULL)};
    ud_deflater *deflater = NULL;
    OK(ud_deflater_create(&out, bytes.size, &deflater));
    ud_deflater_write(deflater, bytes.data, bytes.size);
    OK(ud_deflater_finish(deflater, false));
    ud_deflater_free(deflater);
    put_data(to, out.data, out.size);
    ud_writer_clear(&out);
}

uint32_t put_deflated(blob *to, swollen content)
{
    const size_t per_piece = content.unit.size ? 1 + MIB / 8 / content.unit.size : 1;
    const blob start = JOINED(content.head, repeated(content.unit, content.count % per_piece));
    const blob plain = repeated(content.unit, per_piece);
    blob packed = {0};
    put_piece(to, start);
    put_piece(&packed, plain);
    uint32_t crc = ud_crc32(0, start.data, start.size);
    for (size_t i = 0; i < content.count / per_piece; i++) {
        put_blob(to, packed);
        crc = ud_crc32(crc, plain.data, plain.size);
    }
    put(to, "03 00");
    return crc;
}

blob swollen_zip(const swollen *members, size_t count)
{
    blob zip = {0};
    blob directory = {0};
    for (const swollen *own = members; own < members + count; own++) {
        blob stream = {0};
        const blob crc = number(put_deflated(&stream, *own));
        const blob fields =
            JOINED(blob_of("w:20 w:0 w:8 d:0"), crc, number(stream.size),
                   number(own->head.size + own->unit.size * own->count), number(strlen(own->name)));
        put_blob(&directory,
                 JOINED(blob_of("'PK' 01 02 w:20"), fields, blob_of("@0A"), number(zip.size)));
        put_text(&directory, "%s", own->name);
        put_blob(&zip, JOINED(blob_of("'PK' 03 04"), fields));
        put_text(&zip, "%s", own->name);
        put_blob(&zip, stream);
    }
    return JOINED(zip, directory, blob_of("'PK' 05 06 d:0"), number(count << 16 | count),
                  number(directory.size), number(zip.size), blob_of("w:0"));
}
