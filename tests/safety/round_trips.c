/* Seeded archives and pictures come back as they went in. The unit tests do the same for frames. */
#include "containers.h"

enum {
    SEEDS = 200,
    SLOTS = 12
};

/* Noise, runs and repeats, so that deflate has a choice. Never empty. */
static blob random_content(uint32_t *seed, size_t size)
{
    const blob made = random_blob(seed, size);
    const int32_t kept = random_between(seed, 1, 16);
    const size_t distance = (size_t)random_between(seed, 1, 40);
    for (size_t i = distance; i < size; i++) {
        made.data[i] = made.data[i] % 16 < kept ? made.data[i - distance] : made.data[i];
    }
    return made;
}

static const char *name_for(uint32_t format, uint32_t slot)
{
    switch (format) {
    case UD_ARCHIVE_FLEX:
    case UD_ARCHIVE_FLEX_V2:
    case UD_ARCHIVE_FLX:
        return "";
    default:
        return put_text(&(blob){0}, format == UD_ARCHIVE_IFF ? "n%u.FLIC" : "1.%u", slot);
    }
}

static void expect_entries(const ud_archive *archive, uint32_t format, const blob *contents)
{
    ud_archive_info info = {.struct_size = sizeof info};
    OK(ud_archive_get_info(archive, &info));
    REQUIRE(info.format == format && info.entry_count == SLOTS);
    for (uint32_t slot = 0; slot < SLOTS; slot++) {
        ud_entry entry = {.struct_size = sizeof entry};
        ud_file *file = NULL;
        OK(ud_archive_get_entry(archive, slot, &entry));
        SAME_TEXT(entry.name, name_for(format, slot));
        OK(ud_archive_open_entry(archive, slot, &file));
        SAME_BYTES(blob_from_file(file), contents[slot]);
        ud_file_free(file);
    }
}

/* Each generation is a changed copy of the one before. */
START_TEST(archives_survive_generations_of_changes)
{
    for (uint32_t format = UD_ARCHIVE_FLEX; format <= UD_ARCHIVE_U8_SAVE; format++) {
        uint32_t seed = format;
        blob contents[SLOTS];
        ud_archive_builder *builder = NULL;
        OK(ud_archive_builder_create(NULL, format, &builder));
        for (int generation = 0; generation < SEEDS / 4; generation++) {
            for (uint32_t slot = 0; slot < SLOTS; slot++) {
                if (generation == 0 || random_next(&seed) % 4 == 0) {
                    contents[slot] = random_content(&seed, (size_t)random_between(&seed, 1, 600));
                    OK(ud_archive_builder_set_entry(builder, slot, name_for(format, slot),
                                                    contents[slot].data, contents[slot].size));
                }
            }
            ud_output *output = memory_output();
            OK(ud_archive_builder_write(builder, output));
            ud_archive_builder_free(builder);
            ud_archive *archive = archive_from_blob("a", blob_from_output(output), format);
            expect_entries(archive, format, contents);
            OK(ud_archive_builder_create_from(archive, &builder));
            ud_archive_free(archive);
        }
        ud_archive_builder_free(builder);
    }
}
END_TEST

static ud_image *written_and_read(const ud_png_options *options, blob pixels)
{
    ud_output *output = memory_output();
    ud_png_writer *writer = NULL;
    OK(ud_png_writer_create(output, options, &writer));
    OK(ud_png_writer_add_rows(writer, pixels.data, 0, options->height));
    ud_png_writer_free(writer);
    ud_file *file = file_from_output("a.png", output);
    ud_image *image = NULL;
    OK(ud_image_open(file, &image));
    ud_file_free(file);
    return image;
}

static blob in_colour(blob indices, const uint8_t *colours)
{
    blob pixels = {0};
    for (size_t i = 0; i < indices.size; i++) {
        put_data(&pixels, colours + 3 * indices.data[i], 3);
        put_u8(&pixels, indices.data[i] == 255 ? 0 : 255);
    }
    return pixels;
}

START_TEST(pictures_keep_their_indices_and_hot_spots)
{
    /* No two colours are alike, even in 6 bits. */
    blob colours = {0};
    for (int index = 0; index < 256; index++) {
        put(&colours, put_text(&(blob){0}, "%x %x 40", index % 16 * 17, index / 16 * 17));
    }
    ud_palette *palette = NULL;
    OK(ud_palette_create(NULL, colours.data, &palette));
    for (uint32_t round = 1, seed = 1; round <= SEEDS; round++) {
        ud_png_options options = {.struct_size = sizeof options, .colours = colours.data};
        options.format = round % 2 ? UD_PIXELS_INDEXED : UD_PIXELS_RGBA;
        options.flags = UD_PNG_HOT_SPOT | (round % 2 ? UD_PNG_TRANSPARENT : 0);
        options.width = random_between(&seed, 1, 90);
        options.height = random_between(&seed, 1, 40);
        options.hot_x = random_between(&seed, -500, 500);
        options.hot_y = random_between(&seed, -500, 500);
        const blob indices = random_content(&seed, (size_t)options.width * (size_t)options.height);
        ud_image *image =
            written_and_read(&options, round % 2 ? indices : in_colour(indices, colours.data));

        ud_image_info info = {.struct_size = sizeof info};
        const blob decoded = random_blob(&seed, indices.size);
        OK(ud_image_get_info(image, &info));
        OK(ud_image_decode(image, palette, 0, decoded.data, NULL, decoded.size));
        REQUIRE(info.width == options.width && info.height == options.height);
        REQUIRE(info.hot_x == options.hot_x && info.hot_y == options.hot_y);
        SAME_BYTES(decoded, indices);
        ud_image_free(image);
    }
    ud_palette_free(palette);
}
END_TEST

RUN_TESTS(archives_survive_generations_of_changes, pictures_keep_their_indices_and_hot_spots)
