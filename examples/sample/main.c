/* Writes a few generated shapes and their palette in each game's format, into a folder. */
#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    HUES = 6,
    SHADES = 16,
    FRAMES = 4,
    SIDE = 48
};

static void must(ud_status status)
{
    if (status != UD_OK) {
        fprintf(stderr, "ultimadata-sample: %s\n", ud_error_message());
        exit(1);
    }
}

static ud_output *begin_file(const char *folder, const char *name)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    ud_output *output = NULL;
    must(ud_output_create(NULL, path, 0, &output));
    return output;
}

static void end_file(ud_output *output, ud_status written)
{
    must(written);
    must(ud_output_commit(output));
    ud_output_free(output);
}

static ud_palette *make_palette(void)
{
    uint8_t colours[UD_PALETTE_BYTES] = {0};
    for (int i = 0; i < HUES * SHADES * 3; i++) {
        const int is_lit = (i / 3 / SHADES + 1) >> (i % 3) & 1;
        colours[i] = (uint8_t)((i / 3 % SHADES + 1) * (is_lit ? 15 : 6));
    }
    ud_palette *palette = NULL;
    must(ud_palette_create(NULL, colours, &palette));
    return palette;
}

/* A ball whose highlight moves across from frame to frame. */
static void paint_ball(uint8_t *pixels, int hue, int frame)
{
    for (int y = -SIDE / 2; y < SIDE / 2; y++) {
        for (int x = -SIDE / 2; x < SIDE / 2; x++) {
            const int from_light = (x + 12 - 8 * frame) * (x + 12 - 8 * frame) + (y + 9) * (y + 9);
            const int shade = (SHADES - 1) * 300 / (300 + from_light);
            *pixels++ = (uint8_t)(x * x + y * y < SIDE * SIDE / 4 ? hue * SHADES + shade : 255);
        }
    }
}

/* Moves what a memory output holds into a slot. */
static void store(ud_archive_builder *archive, uint32_t index, ud_output *record)
{
    const uint8_t *data = NULL;
    size_t size = 0;
    must(ud_output_get_bytes(record, &data, &size));
    must(ud_archive_builder_set_entry(archive, index, NULL, data, size));
    ud_output_free(record);
}

static void write_shapes(ud_output *file, uint32_t archive_format, uint32_t shape_format)
{
    ud_archive_builder *archive = NULL;
    must(ud_archive_builder_create(NULL, archive_format, &archive));
    for (int hue = 0; hue < HUES; hue++) {
        ud_shape_builder *shape = NULL;
        must(ud_shape_builder_create(NULL, shape_format, &shape));
        for (int frame = 0; frame < FRAMES; frame++) {
            uint8_t pixels[SIDE * SIDE];
            paint_ball(pixels, hue, frame);
            const ud_bitmap bitmap = {sizeof bitmap, SIDE, SIDE,   SIDE / 2,
                                      SIDE - 1,      0,    pixels, NULL};
            must(ud_shape_builder_set_frame(shape, (uint32_t)frame, &bitmap));
        }
        ud_output *record = NULL;
        must(ud_output_create_memory(NULL, NULL, &record));
        must(ud_shape_builder_write(shape, record));
        store(archive, (uint32_t)hue, record);
        ud_shape_builder_free(shape);
    }
    end_file(file, ud_archive_builder_write(archive, file));
    ud_archive_builder_free(archive);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: ultimadata-sample FOLDER\n", stderr);
        return 2;
    }
    write_shapes(begin_file(argv[1], "shapes.vga"), UD_ARCHIVE_FLEX, UD_SHAPE_U7);
    write_shapes(begin_file(argv[1], "u8shapes.flx"), UD_ARCHIVE_FLX, UD_SHAPE_U8);

    ud_palette *palette = make_palette();
    ud_output *file = begin_file(argv[1], "u8pal.pal");
    end_file(file, ud_palette_write(palette, UD_PALETTE_U8, file));
    ud_archive_builder *palettes = NULL;
    ud_output *record = NULL;
    must(ud_archive_builder_create(NULL, UD_ARCHIVE_FLEX, &palettes));
    must(ud_output_create_memory(NULL, NULL, &record));
    must(ud_palette_write(palette, UD_PALETTE_RAW, record));
    store(palettes, 0, record);
    file = begin_file(argv[1], "palettes.flx");
    end_file(file, ud_archive_builder_write(palettes, file));
    ud_archive_builder_free(palettes);
    ud_palette_free(palette);
    return 0;
}
