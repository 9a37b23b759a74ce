/* Reading PNG files. tests/integration/codec has the checks against Pillow, and its edits. */
#include "blob.h"
#include "heap.h"

#include <stdlib.h>

#define SIGNATURE "89 'PNG' 0D 0A 1A 0A"

enum {
    GREY = 0,
    RGB = 2,
    INDEXED = 3,
    GREY_ALPHA = 4,
    RGBA = 6
};

static const blob nothing;

static void put_be(blob *to, uint32_t value)
{
    for (int shift = 24; shift >= 0; shift -= 8) {
        put_u8(to, value >> shift & 0xFF);
    }
}

static blob joined(blob first, blob second)
{
    blob both = {0};
    put_blob(&both, first);
    put_blob(&both, second);
    return both;
}

static blob chunk_of(const char *type, blob data)
{
    blob out = {0};
    put_be(&out, (uint32_t)data.size);
    put_data(&out, type, 4);
    put_blob(&out, data);
    put_be(&out, ud_crc32(0, out.data + 4, out.size - 4));
    return out;
}

static blob chunk(const char *type, const char *notation)
{
    return chunk_of(type, blob_of(notation));
}

static blob header(uint32_t width, uint32_t height, int depth, int type)
{
    blob data = {0};
    put_be(&data, width);
    put_be(&data, height);
    put_u8(&data, depth);
    put_u8(&data, type);
    put(&data, "00 00 00");
    return data;
}

/* A zlib stream of one stored block. */
static blob stored(blob rows)
{
    blob out = blob_of("78 01 01");
    put_u16(&out, (int64_t)rows.size);
    put_u16(&out, (int64_t)rows.size ^ 0xFFFF);
    put_blob(&out, rows);
    uint32_t low = 1;
    uint32_t high = 0;
    for (size_t i = 0; i < rows.size; i++) {
        low = (low + rows.data[i]) % 65521;
        high = (high + low) % 65521;
    }
    put_be(&out, high << 16 | low);
    return out;
}

static blob png_of(blob head, blob chunks)
{
    const blob start = joined(blob_of(SIGNATURE), chunk_of("IHDR", head));
    return joined(joined(start, chunks), chunk_of("IEND", nothing));
}

static blob png(blob head, blob chunks, const char *rows)
{
    return png_of(head, joined(chunks, chunk_of("IDAT", stored(blob_of(rows)))));
}

static blob one_pixel(blob chunks)
{
    return png(header(1, 1, 8, GREY), chunks, "00 07");
}

/* Index n is grey n, so that matching shows the samples. */
static blob greys(void)
{
    blob colours = {0};
    for (int i = 0; i < UD_PALETTE_BYTES; i++) {
        put_u8(&colours, i / 3);
    }
    return colours;
}

static ud_status try_in(const ud_context *context, blob bytes, ud_image **image)
{
    ud_file *file = file_in(context, "a.png", bytes.data, bytes.size);
    const ud_status status = ud_image_open(file, image);
    ud_file_free(file);
    REQUIRE((status == UD_OK) == (*image != NULL));
    return status;
}

static ud_status try(blob bytes)
{
    ud_image *image = NULL;
    const ud_status status = try_in(NULL, bytes, &image);
    ud_image_free(image);
    return status;
}

/* The indices and then the coverage. With no `colours` there is no palette. */
static blob decoded(blob bytes, blob colours, uint32_t flags)
{
    ud_image *image = NULL;
    ud_palette *palette = NULL;
    ud_image_info info = {.struct_size = sizeof info};
    OK(try_in(NULL, bytes, &image));
    OK(ud_image_get_info(image, &info));
    OK(colours.size ? ud_palette_create(NULL, colours.data, &palette) : UD_OK);
    const size_t area = (size_t)info.width * (size_t)info.height;
    uint8_t *buffer = guarded_allocate(area, true);
    blob both = {0};
    OK(ud_image_decode(image, palette, flags, buffer, NULL, area));
    put_data(&both, buffer, area);
    OK(ud_image_decode(image, palette, flags, NULL, buffer, area));
    put_data(&both, buffer, area);
    guarded_free(buffer);
    ud_palette_free(palette);
    ud_image_free(image);
    return both;
}

#define GIVES(bytes, notation) SAME_BYTES(decoded(bytes, greys(), 0), blob_of(notation))
#define DAMAGED(bytes, words) FAILS(try(bytes), UD_ERROR_DAMAGED, "a.png: " words)

START_TEST(samples_of_each_depth)
{
    GIVES(png(header(3, 1, 1, GREY), nothing, "00 5F"), "00 FE 00  FF*3");
    GIVES(png(header(3, 1, 2, GREY), nothing, "00 63"), "55 AA 00  FF*3");
    GIVES(png(header(3, 1, 4, GREY), nothing, "00 1E 7F"), "11 EE 77  FF*3");
    GIVES(png(header(2, 1, 16, GREY), nothing, "00 12 34 56 78"), "12 56  FF FF");
    GIVES(png(header(2, 1, 8, GREY_ALPHA), nothing, "00 12 7F 34 80"), "FF 34  00 FF");
    GIVES(png(header(2, 1, 16, RGBA), nothing, "00 12*6 80 00 34*6 7F FF"), "12 FF  FF 00");
}
END_TEST

START_TEST(a_transparent_colour_matches_in_every_bit)
{
    GIVES(png(header(2, 1, 4, GREY), chunk("tRNS", "00 02"), "00 12"), "11 FF  FF 00");
    GIVES(png(header(2, 1, 16, GREY), chunk("tRNS", "12 34"), "00 12 34 12 35"), "FF 12  00 FF");
    GIVES(png(header(2, 1, 8, RGB), chunk("tRNS", "00 09 00 09 00 0A"), "00 09*5 0A"),
          "09 FF  FF 00");
    GIVES(png(header(1, 1, 8, GREY_ALPHA), chunk("tRNS", "00 09"), "00 09 FF"), "09  FF");
}
END_TEST

START_TEST(filters_and_interlacing)
{
    GIVES(png(header(2, 4, 8, GREY), nothing, "01 0A 0A  02 01 F0  03 01 01  04 01 01"),
          "0A 14 0B 04 06 06 07 08  FF*8");
    /* Passes 2 and 3 have no pixels, and so no filter bytes. */
    GIVES(png(patched(header(3, 3, 8, GREY), 12, "01"), nothing,
              "00 01  00 03  00 07 09  00 02 02 06  02 04 05 06"),
          "01 02 03 04 05 06 07 08 09  FF*9");
}
END_TEST

START_TEST(odd_but_sound_files_open)
{
    const blob stream = stored(blob_of("00 07"));
    blob chunks = joined(chunk("prVt", "'anything'"), chunk_of("IDAT", nothing));
    for (size_t i = 0; i < stream.size; i++) {
        put_blob(&chunks, chunk_of("IDAT", (blob){stream.data + i, 1, 1}));
    }
    GIVES(png_of(header(1, 1, 8, GREY), chunks), "07 FF");
    GIVES(joined(one_pixel(nothing), blob_of("'junk'")), "07 FF");
    GIVES(png(header(1, 1, 8, RGB), chunk("PLTE", "01*3"), "00 07*3"), "07 FF");
    GIVES(png(header(2, 1, 1, INDEXED), joined(chunk("PLTE", "00*6"), chunk("tRNS", "FF 00*300")),
              "00 40"),
          "00 FF  FF 00");
}
END_TEST

static void expect_hot_spot(blob chunks, uint32_t has, int32_t x, int32_t y)
{
    ud_image *image = NULL;
    ud_image_info info = {.struct_size = sizeof info};
    OK(try_in(NULL, png(header(8, 2, 1, GREY), chunks, "00*4"), &image));
    OK(ud_image_get_info(image, &info));
    REQUIRE(info.width == 8 && info.height == 2 && !info.colours);
    REQUIRE(info.has_hot_spot == has && info.hot_x == x && info.hot_y == y);
    ud_image_free(image);
}

START_TEST(hot_spots)
{
    expect_hot_spot(nothing, 0, 7, 1);
    expect_hot_spot(chunk("oFFs", "FF FF FF F6  00 00 00 03  00"), 1, -3, 4);
    expect_hot_spot(chunk("oFFs", "80 00 00 00  7F FF FF FE  00"), 1, INT32_MIN + 7, INT32_MAX);
    expect_hot_spot(chunk("oFFs", "FF FF FF F6  00 00 00 03  01"), 0, 7, 1); /* Micrometres. */
    DAMAGED(png(header(8, 1, 1, GREY), chunk("oFFs", "7F FF FF F9 00*5"), "00 00"),
            "the oFFs chunk puts the hot spot too far away");
}
END_TEST

START_TEST(bad_headers)
{
    const blob head = header(1, 1, 8, GREY);
    FAILS(try(blob_of("'GIF89a' 00*60")), UD_ERROR_FORMAT, "a.png: not a PNG");
    DAMAGED(joined(blob_of(SIGNATURE), chunk_of("IEND", nothing)), "there is no IHDR chunk");
    DAMAGED(png_of(cut(head, 12), nothing), "the IHDR chunk cannot have 12 bytes");
    DAMAGED(png_of(header(0, 1, 8, GREY), nothing), "a picture cannot be 0 x 1");
    DAMAGED(png_of(header(1, 0x80000000, 8, GREY), nothing), "a picture cannot be 1 x 2147483648");
    static const int kinds[][2] = {{0, GREY}, {3, GREY}, {32, GREY}, {4, RGB}, {16, INDEXED},
                                   {1, RGBA}, {8, 1},    {8, 5},     {8, 7},   {4, GREY_ALPHA}};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        DAMAGED(png_of(header(1, 1, kinds[i][0], kinds[i][1]), nothing), "there is no colour type");
    }
    for (size_t at = 10; at < 13; at++) {
        FAILS(try(png_of(patched(head, at, "02"), nothing)), UD_ERROR_UNSUPPORTED, "methods");
    }
}
END_TEST

START_TEST(bad_chunks)
{
    const blob head = header(1, 1, 8, INDEXED);
    const blob colour = chunk("PLTE", "00*3");
    FAILS(try(one_pixel(chunk("CgBI", "00"))), UD_ERROR_UNSUPPORTED, "critical chunk CgBI");
    DAMAGED(one_pixel(patched(chunk("tEXt", "00"), 8, "01")), "the tEXt chunk at byte 0x21 fails");
    DAMAGED(one_pixel(blob_of("FF*4 'tEXt'")), "the file is cut short in the chunk at byte 0x21");
    DAMAGED(one_pixel(chunk("tRNS", "00")), "the tRNS chunk cannot have 1 bytes");
    DAMAGED(one_pixel(chunk("oFFs", "00*8")), "the oFFs chunk cannot have 8 bytes");
    DAMAGED(png(head, nothing, "00 00"), "there is no PLTE chunk");
    DAMAGED(png(head, joined(colour, colour), "00 00"), "there is a second PLTE chunk");
    DAMAGED(png(head, chunk_of("PLTE", nothing), "00 00"), "the PLTE chunk cannot have 0 bytes");
    DAMAGED(png(head, chunk("PLTE", "00*4"), "00 00"), "the PLTE chunk cannot have 4 bytes");
    DAMAGED(png(head, chunk("PLTE", "00*771"), "00 00"), "the PLTE chunk cannot have 771 bytes");
    DAMAGED(png(head, colour, "00 01"), "a pixel has index 1, and the palette ends at 0");
}
END_TEST

START_TEST(bad_pixels)
{
    const blob head = header(1, 1, 8, GREY);
    const blob stream = stored(blob_of("00 07"));
    DAMAGED(png_of(head, nothing), "0 bytes of IDAT cannot hold 1 x 1 pixels");
    DAMAGED(png(head, nothing, "05 07"), "a row has the unknown filter 5");
    DAMAGED(png(head, nothing, "00"), "the deflate stream gives 1 of the 2 bytes");
    DAMAGED(png(head, nothing, "00 07 00"), "the deflate stream gives more");
    DAMAGED(png_of(head, chunk_of("IDAT", patched(stream, 8, "08"))),
            "the pixels fail their Adler");
    static const char *const zlib_heads[] = {"78 02", "79 18", "88 1C", "78 20"};
    for (size_t i = 0; i < COUNT(zlib_heads); i++) {
        DAMAGED(png_of(head, chunk_of("IDAT", patched(stream, 0, zlib_heads[i]))),
                "the pixels have a bad zlib header");
    }
    for (size_t size = 0; size < stream.size; size++) {
        DAMAGED(png_of(head, chunk_of("IDAT", cut(stream, size))), "");
    }
}
END_TEST

static blob with_every_chunk(void)
{
    const blob palette = joined(chunk("PLTE", "00*3 01*3 80*3 FF*3"), chunk("tRNS", "FF FF FF 00"));
    return png(header(4, 1, 2, INDEXED), joined(palette, chunk("oFFs", "00*9")), "00 1B");
}

START_TEST(every_cut_and_every_changed_byte_is_noticed)
{
    const blob whole = with_every_chunk();
    GIVES(whole, "00 01 80 FF  FF FF FF 00");
    for (size_t at = 0; at < whole.size; at++) {
        const ud_status status = at < 8 ? UD_ERROR_FORMAT : UD_ERROR_DAMAGED;
        FAILS(try(cut(whole, at)), status, at < 8 ? "not a PNG" : "a.png: the file is cut short");
        whole.data[at] ^= 0x10;
        FAILS(try(whole), status, "a.png: ");
        whole.data[at] ^= 0x10;
    }
}
END_TEST

static void *allocate_little(void *user, size_t size)
{
    (void)user;
    REQUIRE(size < 10000);
    return malloc(size);
}

static void deallocate(void *user, void *memory)
{
    (void)user;
    free(memory);
}

static ud_status try_within(uint32_t area, blob bytes)
{
    const ud_context_options options = {.struct_size = sizeof options,
                                        .max_frame_area = area,
                                        .allocate = allocate_little,
                                        .deallocate = deallocate};
    ud_context *context = NULL;
    ud_image *image = NULL;
    OK(ud_context_create(&options, &context));
    const ud_status status = try_in(context, bytes, &image);
    ud_image_free(image);
    ud_context_free(context);
    return status;
}

START_TEST(a_huge_claim_takes_no_memory)
{
    const blob six = png(header(3, 2, 1, GREY), nothing, "00*4");
    OK(try_within(6, six));
    FAILS(try_within(5, six), UD_ERROR_LIMIT, "a.png: a picture of 3 x 2 passes the limit of 5");
    FAILS(try_within(0, png(header(65536, 65536, 8, GREY), nothing, "00")), UD_ERROR_LIMIT, "");
    FAILS(try_within(0, png(header(4096, 4096, 1, GREY), nothing, "00*99")), UD_ERROR_DAMAGED,
          "110 bytes of IDAT cannot hold 4096 x 4096 pixels");
    FAILS(try_within(UINT32_MAX, png(header(INT32_MAX, 2, 16, RGBA), nothing, "00")),
          UD_ERROR_DAMAGED, "cannot hold");
}
END_TEST

START_TEST(without_a_palette_ipacks_rule_holds)
{
    const blob head = header(4, 1, 8, INDEXED);
    const blob colours = chunk("PLTE", "00*768");
    static const char *const cases[][2] = {
        {"FF", "00 01 02 FF  FF FF FF FF"},       {"00", "FF 00 01 FE  00 FF FF FF"},
        {"FF 00", "00 FF 01 FE  FF 00 FF FF"},    {"FF*255 00", "00 01 02 FF  FF FF FF 00"},
        {"00 FF 00", "FF 01 FF FF  00 FF 00 FF"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob file = png(head, joined(colours, chunk("tRNS", cases[i][0])), "00 00 01 02 FF");
        SAME_BYTES(decoded(file, nothing, 0), blob_of(cases[i][1]));
    }
}
END_TEST

START_TEST(which_colour_is_nearest)
{
    /* Index 1 is nearer to FC FC FC, but index 2 is the same in 6 bits. 3 and 4 tie. */
    const blob colours = blob_of("00*3 FA*3 FF*3 40 00 00 40 00 10 00*750 00 FF 00");
    SAME_BYTES(decoded(png(header(3, 1, 8, RGB), nothing, "00 FC*3 40 00 08 00 FF 00"), colours, 0),
               blob_of("02 03 00  FF*3"));

    const blob effects = png(header(4, 1, 8, GREY), nothing, "00 08 0E E0 FF");
    SAME_BYTES(decoded(effects, greys(), 0), blob_of("08 0E E0 FE  FF*4"));
    SAME_BYTES(decoded(effects, greys(), UD_IMAGE_AVOID_U7_EFFECTS), blob_of("08 0E DF DF  FF*4"));
    SAME_BYTES(decoded(effects, greys(), UD_IMAGE_AVOID_U8_EFFECTS), blob_of("07 0F E0 FE  FF*4"));
}
END_TEST

START_TEST(a_chance_likeness_is_no_rotation)
{
    const blob file = png(header(2, 1, 1, INDEXED), chunk("PLTE", "80*3 00*3"), "00 40");
    SAME_BYTES(decoded(file, blob_of("00*3 40*3 80*762"), 0), blob_of("02 00  FF FF"));
}
END_TEST

START_TEST(bad_arguments)
{
    ud_image *image = NULL;
    ud_image_info info = {0};
    uint8_t index = 0;
    FAILS(ud_image_open(NULL, &image), UD_ERROR_ARGUMENT, "file");
    OK(try_in(NULL, one_pixel(nothing), &image));
    FAILS(ud_image_get_info(image, &info), UD_ERROR_ARGUMENT, "struct_size");
    FAILS(ud_image_get_info(NULL, &info), UD_ERROR_ARGUMENT, "image");
    FAILS(ud_image_decode(NULL, NULL, 0, &index, NULL, 1), UD_ERROR_ARGUMENT, "image");
    FAILS(ud_image_decode(image, NULL, 4, &index, NULL, 1), UD_ERROR_ARGUMENT, "flags");
    FAILS(ud_image_decode(image, NULL, 0, &index, NULL, 0), UD_ERROR_ARGUMENT, "size");
    FAILS(ud_image_decode(image, NULL, 0, &index, NULL, 1), UD_ERROR_FORMAT,
          "a.png: the picture is not indexed");
    ud_image_free(image);
    ud_image_free(NULL);
}
END_TEST

static ud_status import_both_kinds(const ud_context *context)
{
    const blob files[] = {with_every_chunk(), one_pixel(nothing)};
    ud_palette *palette = NULL;
    ud_status status = ud_palette_create(context, greys().data, &palette);
    for (size_t i = 0; i < COUNT(files); i++) {
        ud_file *file = NULL;
        ud_image *image = NULL;
        uint8_t indices[4];
        STEP(status, ud_file_open_memory(context, "a.png", files[i].data, files[i].size, NULL, NULL,
                                         &file));
        STEP(status, ud_image_open(file, &image));
        STEP(status, ud_image_decode(image, palette, 0, indices, NULL, sizeof indices));
        ud_image_free(image);
        ud_file_free(file);
    }
    ud_palette_free(palette);
    return status;
}

START_TEST(any_allocation_may_fail)
{
    refuse_each_allocation(import_both_kinds);
}
END_TEST

RUN_TESTS(samples_of_each_depth, a_transparent_colour_matches_in_every_bit, filters_and_interlacing,
          odd_but_sound_files_open, hot_spots, bad_headers, bad_chunks, bad_pixels,
          every_cut_and_every_changed_byte_is_noticed, a_huge_claim_takes_no_memory,
          without_a_palette_ipacks_rule_holds, which_colour_is_nearest,
          a_chance_likeness_is_no_rotation, bad_arguments, any_allocation_may_fail)
