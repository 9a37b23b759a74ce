/* Draws and compresses a map in bands, side by side, so that no picture has to fit in memory. */
#include "inputs.h"
#include "outputs.h"
#include "parallel.h"
#include "paths.h"
#include "shrink.h"
#include "verbs.h"
#include "world.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Of pixels in the hands of all threads together, and of one at the most. */
    TOTAL_BYTES = 32 << 20,
    BAND_BYTES = 12 << 20,
    /* Each thread also has a view, so beyond this more threads would cost too much memory. */
    MOST_THREADS = 6,
    MOST_SCALE = 256,
    WIDEST = 1 << 17,
    ROWS_PER_STRETCH = 5 /* So many rows become one more. */
};

typedef struct painter {
    ud_view *view;
    bytes drawn;
    bytes shrunk;
    bytes stretched;
    ud_png_band *band;
} painter;

typedef struct render_job {
    const world *opened;
    uint32_t format;
    int32_t scale;
    bool stretches;
    int32_t band_height; /* In the map's pixels. Whole groups of rows, when scaled and stretched. */
    const shrinker *shrinker;
    ud_png_writer *writer;
    painter *painters;
} render_job;

static int32_t divide_up(int32_t value, int32_t divisor)
{
    return (value + divisor - 1) / divisor;
}

static int32_t stretched_height(const render_job *job, int32_t rows)
{
    return job->stretches ? rows + (rows + 2) / ROWS_PER_STRETCH : rows;
}

/* Shrinks and stretches a band as asked, and compresses it. */
static bool finish_band(const render_job *job, painter *own, const ud_surface *drawn)
{
    const int32_t rows = divide_up(drawn->height, job->scale);
    const size_t row_size = (size_t)divide_up(drawn->width, job->scale) * pixel_size(job->format);
    const uint8_t *pixels = drawn->pixels;
    size_t pitch = (size_t)drawn->pitch;
    if (job->shrinker) {
        set_size(&own->shrunk, row_size * (size_t)rows);
        shrink(job->shrinker, drawn, own->shrunk.data);
        pixels = own->shrunk.data;
        pitch = row_size;
    }
    const int32_t height = stretched_height(job, rows);
    if (job->stretches) {
        set_size(&own->stretched, row_size * (size_t)height);
        for (size_t y = 0; y < (size_t)height; y++) {
            const size_t from = (2 * y + 1) * ROWS_PER_STRETCH / (2 * (ROWS_PER_STRETCH + 1));
            memcpy(own->stretched.data + y * row_size, pixels + MIN(from, (size_t)rows - 1) * pitch,
                   row_size);
        }
        pixels = own->stretched.data;
        pitch = row_size;
    }
    return ok(ud_png_band_create(job->writer, pixels, (int32_t)pitch, height, &own->band));
}

static bool paint_band(void *state, unsigned worker, size_t band)
{
    const render_job *job = state;
    const screen_rect rect = job->opened->rect;
    painter *own = &job->painters[worker];
    const int32_t top = (int32_t)band * job->band_height;
    ud_surface surface = {.struct_size = sizeof surface,
                          .format = job->shrinker ? UD_PIXELS_INDEXED : job->format,
                          .width = rect.width,
                          .height = MIN(job->band_height, rect.height - top)};
    /* The gap keeps the rows of a map 24576 wide from crowding into the same cache sets. */
    surface.pitch = rect.width * (int32_t)pixel_size(surface.format) + 64;
    set_size(&own->drawn, (size_t)surface.pitch * (size_t)job->band_height);
    surface.pixels = own->drawn.data;
    return (own->view || ok(ud_view_create(job->opened->map, &job->opened->view, &own->view))) &&
           draw_view(own->view, &surface, rect.x, rect.y + top) && finish_band(job, own, &surface);
}

static bool add_band(void *state, unsigned worker, size_t band)
{
    const render_job *job = state;
    (void)band;
    const bool added = ok(ud_png_writer_add_band(job->writer, job->painters[worker].band));
    ud_png_band_free(job->painters[worker].band);
    job->painters[worker].band = NULL;
    return added;
}

static bool write_bands(const request *asked, render_job *job)
{
    const screen_rect rect = job->opened->rect;
    const unsigned threads = MIN(thread_count(asked), MOST_THREADS);
    const int32_t row_size = rect.width * (job->shrinker ? 1 : (int32_t)pixel_size(job->format));
    const int32_t room = MIN(BAND_BYTES, TOTAL_BYTES / (int32_t)threads) / row_size;
    const int32_t share = divide_up(rect.height, (int32_t)threads);
    const int32_t group = job->scale * (job->stretches ? ROWS_PER_STRETCH : 1);
    job->band_height = divide_up(MAX(MIN(room / (1 + job->stretches), share), 1), group) * group;
    job->painters = allocate(threads, sizeof *job->painters);
    const parallel_work work = {"rendering", (size_t)divide_up(rect.height, job->band_height),
                                threads,     job,
                                paint_band,  add_band};
    const bool written = run_in_parallel(&work);
    for (painter *own = job->painters; own < job->painters + threads; own++) {
        ud_view_free(own->view);
        ud_png_band_free(own->band);
        free(own->drawn.data);
        free(own->shrunk.data);
        free(own->stretched.data);
    }
    free(job->painters);
    return written;
}

static void write_picture(const request *asked, const world *opened, int32_t scale)
{
    const char *path = asked->values[OPTION_OUTPUT];
    const bool cycles = has_option(asked, OPTION_TIME) && opened->info.kind != UD_GAME_PAGAN;
    ud_palette *shown = NULL;
    ud_output *output = NULL;
    if (ok(ud_palette_create_cycled(opened->palette, cycles ? opened->view.time_ms : 0, &shown)) &&
        make_folder_for(path) &&
        ok(ud_output_create(asked->context, path, UD_OUTPUT_NO_SYNC, &output))) {
        const uint32_t format = pixel_format(asked);
        shrinker *tool = scale > 1 ? shrinker_create(shown, format, scale) : NULL;
        render_job job = {.opened = opened,
                          .format = format,
                          .scale = scale,
                          .stretches = has_option(asked, OPTION_ASPECT),
                          .shrinker = tool};
        const ud_png_options png = {
            .struct_size = sizeof png,
            .format = format,
            .colours = ud_palette_colours(shown),
            .width = divide_up(opened->rect.width, scale),
            .height = stretched_height(&job, divide_up(opened->rect.height, scale))};
        if (ok(ud_png_writer_create(output, &png, &job.writer)) && write_bands(asked, &job)) {
            ok(ud_output_commit(output));
        }
        ud_png_writer_free(job.writer);
        shrinker_free(tool);
    }
    ud_output_free(output);
    ud_palette_free(shown);
}

static void render(const request *asked)
{
    const int32_t scale = (int32_t)number_option(asked, OPTION_SCALE, 1, MOST_SCALE, 1);
    world opened = {0};
    if (open_for_drawing(asked, &opened)) {
        if (MAX(opened.rect.width, opened.rect.height) <= WIDEST) {
            write_picture(asked, &opened, scale);
        } else {
            complain("--rect: a picture may be at most %d pixels each way", WIDEST);
        }
    }
    close_world(&opened);
}

const verb render_verb = {
    "render",
    "GAME -o OUT.png",
    "Draw a map, or a part of it",
    "The picture is opaque, in the game's own indices, on a background of index 0.\n"
    "A damaged region leaves a gap, and makes the exit status 1.",
    VIEW_OPTIONS | WITH(OUTPUT) | WITH(RGBA) | WITH(SCALE) | WITH(ASPECT) | WITH(TIME),
    render,
};
