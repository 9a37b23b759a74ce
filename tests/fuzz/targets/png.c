/*
 * PNG files. Checksums would stop nearly every mutation, so the first byte tells how much to mend:
 * 0 nothing; 1 each chunk's CRC; 2 that too, and an IDAT chunk holds bare rows, to be compressed.
 */
#include "fuzz.h"

#include "codec/checksum.h"
#include "codec/deflate.h"
#include "core/bytes.h"

enum {
    SIGNATURE_SIZE = 8,
    CHUNK_FRAME = 12,
    MOST_PIXELS = 4096
};

static void write_chunk(ud_writer *out, const uint8_t *type, slice body, bool compresses)
{
    const size_t start = out->size;
    ud_write_u32(out, 0);
    ud_write_bytes(out, type, 4);
    if (compresses) {
        /* One stored block. */
        ud_write_bytes(out, "\x78\x01\x01", 3);
        ud_write_u16(out, (uint32_t)body.size & 0xFFFF);
        ud_write_u16(out, ~(uint32_t)body.size & 0xFFFF);
    }
    ud_write_bytes(out, body.data, body.size);
    if (compresses) {
        ud_write_u32_be(out, ud_adler32_with(UD_KERNELS_C, UD_ADLER32_EMPTY, body.data, body.size));
    }
    MUST(out->status);
    ud_put_u32_be(out->data + start, (uint32_t)(out->size - start - 8));
    ud_write_u32_be(out, ud_crc32(0, out->data + start + 4, out->size - start - 4));
}

static ud_file *open_mended(slice input, int level)
{
    ud_writer out = {.context = ud_context_or_default(NULL)};
    size_t at = input.size < SIGNATURE_SIZE ? input.size : SIGNATURE_SIZE;
    ud_write_bytes(&out, input.data, at);
    while (level && input.size - at >= CHUNK_FRAME) {
        const uint8_t *type = input.data + at + 4;
        const slice body = {type + 4, ud_get_u32_be(input.data + at)};
        if (body.size > input.size - at - CHUNK_FRAME) {
            break;
        }
        write_chunk(&out, type, body, level == 2 && memcmp(type, "IDAT", 4) == 0);
        at += CHUNK_FRAME + body.size;
    }
    ud_write_bytes(&out, input.data + at, input.size - at);
    ud_file *file = open_bytes(NULL, "a.png", (slice){out.data, out.size});
    ud_writer_clear(&out);
    return file;
}

/* What is written with a palette must read back as it was. */
static void expect_round_trip(const ud_image_info *info, const ud_palette *palette, slice indices)
{
    const ud_png_options options = {.struct_size = sizeof options,
                                    .colours = ud_palette_colours(palette),
                                    .width = info->width,
                                    .height = info->height,
                                    .flags = UD_PNG_TRANSPARENT};
    ud_output *output = new_output();
    ud_png_writer *writer = NULL;
    MUST(ud_png_writer_create(output, &options, &writer));
    MUST(ud_png_writer_add_rows(writer, indices.data, 0, info->height));
    ud_png_writer_free(writer);

    ud_file *file = reopen("b.png", output);
    ud_output_free(output);
    ud_image *image = NULL;
    uint8_t *again = zeros(indices.size);
    MUST(ud_image_open(file, &image));
    MUST(ud_image_decode(image, palette, 0, again, NULL, indices.size));
    EXPECT(same_bytes((slice){again, indices.size}, indices));
    free(again);
    ud_image_free(image);
    ud_file_free(file);
}

static void decode(const ud_image *image, const ud_image_info *info, uint32_t choice)
{
    const kit *kits = NULL;
    get_kits(&kits);
    ud_palette *own = NULL;
    if (info->colours && (choice & 4)) {
        MUST(ud_palette_create(NULL, info->colours, &own));
    }
    const ud_palette *palette = choice & 8 ? kits->palette : own;
    const size_t size = (size_t)info->width * (size_t)info->height;
    uint8_t *indices = zeros(size);
    uint8_t *coverage = zeros(size);
    if (WORKS(ud_image_decode(image, palette, choice & 3, indices, coverage, size))) {
        for (size_t i = 0; i < size; i++) {
            EXPECT(coverage[i] == 255 || (coverage[i] == 0 && indices[i] == 255));
        }
        if (choice & 16) {
            expect_round_trip(info, kits->palette, (slice){indices, size});
        }
    }
    free(coverage);
    free(indices);
    ud_palette_free(own);
}

bool fuzz_png(slice input)
{
    const uint8_t choice = take_byte(&input);
    ud_file *file = open_mended(input, choice % 3);
    ud_image *image = NULL;
    const bool parsed = WORKS(ud_image_open(file, &image));
    if (parsed) {
        ud_image_info info = BLANK(ud_image_info);
        MUST(ud_image_get_info(image, &info));
        EXPECT(info.width >= 1 && info.height >= 1);
        if ((int64_t)info.width * info.height <= MOST_PIXELS) {
            decode(image, &info, choice / 3U);
        }
    }
    ud_image_free(image);
    ud_file_free(file);
    return parsed;
}
