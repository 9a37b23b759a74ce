/* Seeds for the targets that read one file. */
#include "seeds.h"

#include "../unit/archive/samples.h"
#include "containers.h"
#include "pictures.h"

#include "codec/deflate.h"

static const char *lead_of(uint32_t first, const char *rest)
{
    return put_text(&(blob){0}, "%02X %s", first, rest);
}

/* Stretches of one index, of noise, and of nothing. */
static blob patchy(uint32_t seed, size_t size)
{
    blob made = {0};
    while (made.size < size) {
        const int32_t index = random_between(&seed, 0, 2) ? random_between(&seed, 230, 255) : 255;
        const bool is_noise = random_between(&seed, 0, 2) == 0;
        for (int32_t i = random_between(&seed, 1, 40); i > 0; i--) {
            put_u8(&made, is_noise ? random_between(&seed, 0, 15) : index);
        }
    }
    return cut(made, size);
}

static void add_archive(uint32_t format, blob content)
{
    add_seed("archive", lead_of(format, ""), content);
    add_seed("rewrite", lead_of(format, "00 07"), content);
    if (format != UD_ARCHIVE_TABLE) {
        add_seed("archive", "00", content);
        add_seed("rewrite", "00 02 00", content);
    }
}

static blob built_archive(uint32_t format)
{
    static const char *const names[][2] = {
        {"identity", "npc.dat"}, {"SHAP", "font.FONT"}, {"0.1", "127.35"}};
    const size_t kind = format == UD_ARCHIVE_IFF ? 1 : format == UD_ARCHIVE_TABLE ? 2 : 0;
    const blob contents[] = {patchy(format, 200), blob_of(SAMPLE_FLEX)};
    ud_archive_builder *builder = NULL;
    OK(ud_archive_builder_create(NULL, format, &builder));
    for (uint32_t i = 0; i < COUNT(contents); i++) {
        OK(ud_archive_builder_set_entry(builder, 2 * i, names[kind][i], contents[i].data,
                                        contents[i].size));
    }
    ud_output *output = memory_output();
    OK(ud_archive_builder_write(builder, output));
    ud_archive_builder_free(builder);
    return blob_from_output(output);
}

static void add_archives(void)
{
    for (uint32_t format = UD_ARCHIVE_FLEX; format <= UD_ARCHIVE_U8_SAVE; format++) {
        add_archive(format, built_archive(format));
    }
    add_archive(UD_ARCHIVE_FLEX, blob_of(SAMPLE_FLEX));
    add_archive(UD_ARCHIVE_NAMED_FLEX, blob_of(SAMPLE_NAMED_FLEX));
    add_archive(UD_ARCHIVE_IFF, blob_of(SAMPLE_IFF));
    add_archive(UD_ARCHIVE_TABLE, blob_of(SAMPLE_TABLE));
    add_archive(UD_ARCHIVE_ZIP, blob_of(SAMPLE_ZIP));
    add_archive(UD_ARCHIVE_ZIP, blob_of(SAMPLE_EXULT_SAVE));
    add_archive(UD_ARCHIVE_FLX, blob_of(SAMPLE_FLX));
    add_archive(UD_ARCHIVE_U8_SAVE, blob_of(SAMPLE_U8_SAVE));
}

static void add_streams(void)
{
    uint32_t state = 1;
    const blob plain[] = {blob_of("'abcabcabc'"), blob_of("07*40000"), random_blob(&state, 300),
                          patchy(1, 600), patchy(2, 5000)};
    for (size_t i = 0; i < COUNT(plain); i++) {
        ud_writer stream = {.context = ud_context_or_default(NULL)};
        OK(ud_deflate_all(&stream, plain[i].data, plain[i].size));
        add_seed("inflate", put_text(&(blob){0}, "w:%zu", plain[i].size),
                 (blob){stream.data, stream.size, 0});
        ud_writer_clear(&stream);
    }
}

static void put_chunk(blob *png, const char *type, blob body)
{
    put(png, "00 00");
    put_u8(png, (int64_t)body.size >> 8);
    put_u8(png, (int64_t)body.size);
    put_data(png, type, 4);
    put_blob(png, body);
    put_u32(png, 0);
}

/* 5 × 3 pixels as bare rows, for the target to compress. */
static blob bare_png(uint32_t type, uint32_t depth, uint32_t interlaced)
{
    static const uint32_t channels[] = {1, 0, 3, 1, 2, 0, 4};
    static const uint32_t widths[2][8] = {{5, 5, 5}, {1, 1, 1, 3, 2, 2, 5}};
    blob rows = {0};
    for (uint32_t i = 0; widths[interlaced][i]; i++) {
        put_u8(&rows, (i + depth) % 5);
        for (uint32_t bit = 0; bit < widths[interlaced][i] * channels[type] * depth; bit += 8) {
            put_u8(&rows, type == 3 ? 0 : bit * 5 + i);
        }
    }
    blob png = blob_of("89 'PNG' 0D 0A 1A 0A");
    put_chunk(&png, "IHDR",
              blob_of(put_text(&(blob){0}, "00*3 05 00*3 03 %02X %02X 00 00 %02X", depth, type,
                               interlaced)));
    if (type == 3) {
        put_chunk(&png, "PLTE", blob_of("00 25 4A 6F 94 B9"));
    }
    if (type < 4) {
        put_chunk(&png, "tRNS", blob_of(type == 2 ? "00*6" : "00 01"));
    }
    put_chunk(&png, "oFFs", blob_of("FF*4 00*5"));
    put_chunk(&png, "IDAT", rows);
    put_chunk(&png, "IEND", blob_of(""));
    return png;
}

static void add_pictures(void)
{
    static const uint32_t kinds[][2] = {{0, 1}, {0, 2},  {0, 4},  {0, 8}, {0, 16},
                                        {2, 8}, {2, 16}, {3, 1},  {3, 2}, {3, 4},
                                        {3, 8}, {4, 8},  {4, 16}, {6, 8}, {6, 16}};
    for (uint32_t i = 0; i < 2 * COUNT(kinds); i++) {
        add_seed("png", lead_of(2 + 3 * i, ""), bare_png(kinds[i / 2][0], kinds[i / 2][1], i % 2));
    }
    for (uint32_t i = 0; i < 4; i++) {
        const ud_png_options options = {.struct_size = sizeof options,
                                        .format = i / 2,
                                        .colours = patchy(3, UD_PALETTE_BYTES).data,
                                        .width = 12,
                                        .height = 9,
                                        .flags = UD_PNG_TRANSPARENT | UD_PNG_HOT_SPOT};
        ud_output *output = memory_output();
        ud_png_writer *writer = NULL;
        OK(ud_png_writer_create(output, &options, &writer));
        OK(ud_png_writer_add_rows(writer, patchy(4, 12 * 9 * 4).data, 0, 9));
        ud_png_writer_free(writer);
        add_seed("png", lead_of(i % 2 + 3 * (20 + 4 * i), ""), blob_from_output(output));
    }
}

static void add_shape(uint32_t format, blob content)
{
    static const char *const styles[] = {"80 80 80", "A1 7E 81", "CC 90 7F", "12 A0 84"};
    for (uint32_t i = 0; i < COUNT(styles); i++) {
        add_seed("shape", lead_of(i % 2 * format, styles[i]), content);
    }
    add_seed("rewrite", lead_of(16 + format, "05 00"), content);
}

static blob built_shape(uint32_t format)
{
    ud_shape_builder *builder = NULL;
    OK(ud_shape_builder_create(NULL, format, &builder));
    for (int32_t i = 0; i < 3; i++) {
        const bool is_tile = format == UD_SHAPE_U7_TILES;
        const ud_bitmap bitmap = {.struct_size = sizeof bitmap,
                                  .width = is_tile ? 8 : 70 - 30 * i,
                                  .height = is_tile ? 8 : 2 + i,
                                  .hot_x = 3 * i,
                                  .hot_y = 1,
                                  .indices = patchy(format + (uint32_t)i, 200).data};
        OK(ud_shape_builder_set_frame(builder, (uint32_t)i, &bitmap));
    }
    ud_output *output = memory_output();
    OK(ud_shape_builder_write(builder, output));
    ud_shape_builder_free(builder);
    return blob_from_output(output);
}

static void add_shapes(void)
{
    for (uint32_t format = UD_SHAPE_U7; format <= UD_SHAPE_U8_FONT; format++) {
        const blob shape = built_shape(format);
        add_shape(format, shape);
        add_shape(format, format <= UD_SHAPE_U7_TILES ? FLEX(shape) : FLX(shape));
    }
    /* Spans that overlap, leave the box, and paint index 255. */
    add_shape(UD_SHAPE_U7, U7_SHAPE(blob_of("w:3 w:0 w:0 w:0  w:7 w:1 w:0 07 01  w:4 w:0 w:0 02 FF"
                                            "  w:2 w:0 w:-1 09  w:0")));
    add_shape(UD_SHAPE_U8_COMPRESSED,
              FLX(blob_of("E0 E1 E2 E3 E4  w:1 w:1 w:2  d:18 w:0  d:39 w:0"
                          "  w:0 w:8 w:1 d:0  00 02 01 02  01 05 04 05 06 E0 FF"
                          "  w:1 w:8 w:1 d:0  00 04 09 E2 00 04 FF 03")));

    blob letters[128];
    for (size_t i = 0; i < COUNT(letters); i++) {
        letters[i] = blob_of(i % 31 == 1 ? "w:1 w:0 w:1 w:0  w:4 w:0 w:0 0A 0B  w:0" : "00*10");
    }
    add_shape(UD_SHAPE_U7, u7_shape_of(letters, COUNT(letters)));
}

static void add_palettes(void)
{
    ud_palette *palette = NULL;
    OK(ud_palette_create(NULL, patchy(5, UD_PALETTE_BYTES).data, &palette));
    for (uint32_t format = UD_PALETTE_RAW; format <= UD_PALETTE_GIMP; format++) {
        ud_output *output = memory_output();
        OK(ud_palette_write(palette, format, output));
        const blob content = blob_from_output(output);
        add_seed("palette", lead_of(4 * format, ""), content);
        add_seed("palette", lead_of(4 * format + 1, ""), FLEX(blob_of(""), content));
    }
    ud_palette_free(palette);
    add_seed("palette", "0C", blob_of("'GIMP Palette' 0A 'Name: a' 0A '#' 0A '1 2 3 b' 0D 0A"));
    add_seed("palette", "80", FLEX(patchy(6, 256), blob_of(""), patchy(7, 256)));
    add_seed("palette", "80", blob_of("02  FF FF FF 80  FC 00 00 FF"));
    add_seed("palette", "80",
             FLX(blob_of("05*256 FF*8 01 02 FF*246 07*256 09*256"), patchy(9, 28)));
}

static void add_manifests(void)
{
    blob pictures = {0};
    put_text(&pictures, "%s",
             "version 1\nholds pictures\nformat flex\nslots 9\nrgba\nreflected\nlist 1a2b3c4d\n"
             "shape 1 u7 name a\nshape 2 u8-font\nframe 1 0 0001_00.png hot 3 -4 effects\n"
             "frame 1 1 \"a b/\\x41.png\" size 4 4 crc32 0badf00d solid 0 1 2 3 0 4\n"
             "blank 1 2 size 0 5 hot 0 0\nentry 3 0003.bin\n");
    blob entries = {0};
    put_text(&entries, "%s",
             "version 1 # Comes first.\r\nholds entries\r\nformat named-flex\ntitle \"a \\\"b\"\n"
             "empty-slots ahead\nheader 0x5c 00ff \"c\" 1a*3\nignore notes.txt\n"
             "entry 0 a/b.bin name identity\noriginal 400\nstored 0 at 200 size 9 crc32 12345678\n"
             "unused 1 to 4 at 300\nbytes 310 01*9 \"text\"\n");
    blob wide = blob_of("FF FE");
    for (size_t i = 0; i < entries.size; i++) {
        put_u16(&wide, entries.data[i]);
    }
    add_seed("manifest", "", pictures);
    add_seed("manifest", "EF BB BF", entries);
    add_seed("manifest", "", wide);
    for (int i = 0; i < 256; i++) {
        put_text(&pictures, i % 128 ? " %06x" : "\npalette %d 000000", i);
    }
    add_seed("manifest", "", pictures);
}

void add_file_seeds(void)
{
    add_archives();
    add_streams();
    add_pictures();
    add_shapes();
    add_palettes();
    add_manifests();
}
