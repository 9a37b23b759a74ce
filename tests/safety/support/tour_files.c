/* The legs of a tour of one file. */
#include "tour.h"

#include <stdlib.h>

enum {
    SIDE = 32
};

static void tour_content(tour *trip, const ud_file *file)
{
    uint8_t piece[1 << 14];
    for (size_t at = 0, left = ud_file_size(file); left;) {
        const size_t size = left < sizeof piece ? left : sizeof piece;
        if (!went(trip, ud_file_read(file, at, piece, size))) {
            return;
        }
        see_bytes(trip, piece, size);
        at += size;
        left -= size;
    }
}

void tour_entries(tour *trip, const ud_archive *archive)
{
    ud_entry_iter *iter = NULL;
    ud_entry entry = EMPTY(ud_entry);
    went(trip, ud_entry_iter_create(archive, &iter));
    while (iter && goes_on(trip, ud_entry_iter_next(iter, &entry))) {
        ud_file *content = NULL;
        see_text(trip, entry.name);
        if (went(trip, ud_archive_open_entry(archive, entry.index, &content))) {
            tour_content(trip, content);
        }
        ud_file_free(content);
    }
    ud_entry_iter_free(iter);
}

void tour_frame(tour *trip, const ud_frame *frame)
{
    ud_frame_info info = EMPTY(ud_frame_info);
    SEE_RESULT(trip, ud_frame_get_info(frame, &info), info);
    const size_t area = (size_t)info.width * (size_t)info.height;
    uint8_t *indices = malloc(area + 1);
    REQUIRE(indices);
    OK(ud_frame_decode(frame, indices, NULL, area));
    see_bytes(trip, indices, area);
    free(indices);

    uint8_t pixels[SIDE * SIDE] = {0};
    const ud_surface surface = {
        .struct_size = sizeof surface, .pixels = pixels, .width = SIDE, .height = SIDE};
    ud_sprite *sprite = NULL;
    if (went(trip, ud_sprite_create(frame, &sprite))) {
        SEE_RESULT(trip, ud_sprite_draw(sprite, &surface, SIDE / 2, SIDE / 2, NULL), pixels);
    }
    ud_sprite_free(sprite);
}

/* These two make the library work from other frames, so they come before the walk loads those. */
static void tour_derived_frames(tour *trip, const ud_shape_set *shapes)
{
    ud_shape *shape = NULL;
    ud_shape_info info = EMPTY(ud_shape_info);
    const ud_status status = ud_shape_open(shapes, 0, &shape);
    if (status == UD_ERROR_FORMAT || !went(trip, status)) {
        return;
    }
    OK(ud_shape_get_info(shape, &info));
    const uint32_t numbers[] = {info.frame_count - 1, UD_FRAME_REFLECTED};
    for (size_t i = 0; i < COUNT(numbers); i++) {
        ud_frame *frame = NULL;
        if (went(trip, ud_frame_open(shape, numbers[i], &frame))) {
            tour_frame(trip, frame);
        }
        ud_frame_free(frame);
    }
    ud_shape_free(shape);
}

void tour_frames(tour *trip, const ud_shape_set *shapes)
{
    tour_derived_frames(trip, shapes);
    ud_frame_iter *iter = NULL;
    ud_frame_entry entry = EMPTY(ud_frame_entry);
    ud_frame *frame = NULL;
    went(trip, ud_frame_iter_create(shapes, &iter));
    while (iter && goes_on(trip, ud_frame_iter_next(iter, &entry, &frame))) {
        see(trip, (uint64_t)entry.record << 32 | entry.frame);
        if (frame) {
            tour_frame(trip, frame);
        }
        ud_frame_free(frame);
    }
    ud_frame_iter_free(iter);
}

static void tour_picture(tour *trip, const ud_file *file)
{
    static const uint8_t colours[UD_PALETTE_BYTES] = {0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255};
    ud_palette *palette = NULL;
    ud_image *image = NULL;
    if (went(trip, ud_palette_create(trip->context, colours, &palette)) &&
        went(trip, ud_image_open(file, &image))) {
        ud_image_info info = EMPTY(ud_image_info);
        OK(ud_image_get_info(image, &info));
        const size_t area = (size_t)info.width * (size_t)info.height;
        uint8_t *indices = malloc(area);
        REQUIRE(indices);
        if (went(trip, ud_image_decode(image, palette, 0, indices, NULL, area))) {
            see_bytes(trip, indices, area);
        }
        free(indices);
    }
    ud_image_free(image);
    ud_palette_free(palette);
}

static void tour_colours(tour *trip, const ud_file *file)
{
    ud_palette *palette = NULL;
    if (went(trip, ud_palette_open(file, 0, &palette))) {
        see_bytes(trip, ud_palette_colours(palette), UD_PALETTE_BYTES);
    }
    ud_palette_free(palette);
}

static void write_archive(tour *trip, const ud_archive *archive)
{
    ud_archive_builder *builder = NULL;
    ud_output *output = NULL;
    if (went(trip, ud_archive_builder_create_from(archive, &builder)) &&
        went(trip, ud_archive_builder_set_entry(builder, 0, NULL, "changed", 7)) &&
        went(trip, ud_output_create(trip->context, TOUR_OUTPUT, 0, &output))) {
        finish_output(trip, ud_archive_builder_write(builder, output), output);
    }
    ud_archive_builder_free(builder);
}

static void write_shape(tour *trip, const ud_shape_set *shapes)
{
    static const uint8_t indices[8 * 8] = {9, 8, 7};
    const ud_bitmap tile = {
        .struct_size = sizeof tile, .width = 8, .height = 8, .indices = indices};
    ud_shape *shape = NULL;
    ud_shape_builder *builder = NULL;
    ud_output *output = NULL;
    if (went(trip, ud_shape_open(shapes, 0, &shape)) &&
        went(trip, ud_shape_builder_create_from(shape, &builder)) &&
        went(trip, ud_shape_builder_set_frame(builder, 3, &tile)) &&
        went(trip, ud_output_create(trip->context, TOUR_OUTPUT, 0, &output))) {
        finish_output(trip, ud_shape_builder_write(builder, output), output);
    }
    ud_shape_builder_free(builder);
    ud_shape_free(shape);
}

/* Noise, so that the output is sent in several writes; half as rows and half as a band. */
static ud_status add_noise(ud_png_writer *writer, const ud_png_options *options)
{
    const int32_t rows = options->height / 2;
    const size_t size = (size_t)options->width * (size_t)rows;
    uint8_t *pixels = malloc(size);
    REQUIRE(pixels);
    uint32_t seed = 1;
    for (size_t i = 0; i < size; i++) {
        pixels[i] = (uint8_t)random_next(&seed);
    }
    ud_png_band *band = NULL;
    ud_status status = ud_png_writer_add_rows(writer, pixels, 0, rows);
    status = status == UD_OK ? ud_png_band_create(writer, pixels, 0, rows, &band) : status;
    status = status == UD_OK ? ud_png_writer_add_band(writer, band) : status;
    ud_png_band_free(band);
    free(pixels);
    return status;
}

static void write_picture(tour *trip, const ud_file *file)
{
    ud_palette *palette = NULL;
    ud_output *output = NULL;
    if (went(trip, ud_palette_open(file, 0, &palette)) &&
        went(trip, ud_output_create(trip->context, TOUR_OUTPUT, 0, &output))) {
        const ud_png_options options = {.struct_size = sizeof options,
                                        .colours = ud_palette_colours(palette),
                                        .width = 400,
                                        .height = 400};
        ud_png_writer *writer = NULL;
        ud_status status = ud_png_writer_create(output, &options, &writer);
        status = status == UD_OK ? add_noise(writer, &options) : status;
        ud_png_writer_free(writer);
        went(trip, status);
        /* A picture that lacks rows is refused as the caller's mistake, which is no new fault. */
        const ud_status committed = ud_output_commit(output);
        went(trip, status == UD_OK || committed != UD_ERROR_ARGUMENT ? committed : UD_END);
    }
    ud_output_free(output);
    ud_palette_free(palette);
}

void tour_file(tour *trip, uint32_t legs, const sites *open)
{
    if ((legs & ENTRIES) && open->archive) {
        tour_entries(trip, open->archive);
    }
    if ((legs & FRAMES) && open->shapes) {
        tour_frames(trip, open->shapes);
    }
    if (legs & PICTURE) {
        tour_picture(trip, open->file);
    }
    if (legs & COLOURS) {
        tour_colours(trip, open->file);
    }
    if ((legs & WRITE_ARCHIVE) && open->archive) {
        write_archive(trip, open->archive);
    }
    if ((legs & WRITE_SHAPE) && open->shapes) {
        write_shape(trip, open->shapes);
    }
    if (legs & WRITE_PICTURE) {
        write_picture(trip, open->file);
    }
}
