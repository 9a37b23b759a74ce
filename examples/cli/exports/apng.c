/*
 * The library compresses each frame as a PNG file in memory, and its chunks are passed on from
 * there. After the first frame, just the rectangle that changed is stored.
 */
#include "apng.h"

#include "../outputs.h"
#include "../parallel.h"
#include "../paths.h"

#include <stdlib.h>
#include <string.h>

enum {
    SIGNATURE_SIZE = 8,
    CHUNK_HEAD_SIZE = 8,
    CRC_SIZE = 4,
    LARGEST_AREA = 1 << 25,
    /* Of pixels in the hands of all threads together. */
    TOTAL_BYTES = 256 << 20
};

/* Of all frames together, so that a small file cannot ask for hours of work. */
#define MOST_PIXELS (UINT64_C(1) << 33)

/* A thread's buffers, and the frame that it made last. */
typedef struct patch {
    bytes before;
    bytes after;
    size_t left; /* These four in pixels. */
    size_t top;
    size_t width;
    size_t height;
    bytes png;
} patch;

typedef struct film_job {
    const request *asked;
    const film *shown;
    uint32_t format;
    ud_output *output;
    uint32_t sequence;
    patch patches[MOST_FILM_THREADS];
} film_job;

static bool paint_into(const film_job *job, unsigned worker, size_t frame, bytes *pixels)
{
    const film *shown = job->shown;
    set_size(pixels, (size_t)shown->width * (size_t)shown->height * pixel_size(job->format));
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = job->format,
                                .pixels = pixels->data,
                                .width = shown->width,
                                .height = shown->height};
    return shown->paint(shown->state, worker, frame, &surface);
}

/* Narrows a whole frame to what changed, or to one pixel, since a frame cannot be empty. */
static void narrow(patch *own, size_t pixel_bytes)
{
    const size_t pitch = own->width * pixel_bytes;
    size_t left = pitch;
    size_t right = 0;
    size_t bottom = 0;
    for (size_t y = 0; y < own->height; y++) {
        const uint8_t *before = own->before.data + y * pitch;
        const uint8_t *after = own->after.data + y * pitch;
        if (memcmp(before, after, pitch) == 0) {
            continue;
        }
        size_t first = 0;
        size_t last = pitch - 1;
        while (first < left && before[first] == after[first]) {
            first++;
        }
        while (last > right && before[last] == after[last]) {
            last--;
        }
        left = first;
        right = last;
        own->top = bottom ? own->top : y;
        bottom = y + 1;
    }
    own->left = bottom ? left / pixel_bytes : 0;
    own->width = right / pixel_bytes + 1 - own->left;
    own->height = MAX(bottom - own->top, 1);
}

static bool compress_patch(const film_job *job, patch *own)
{
    const size_t pixel_bytes = pixel_size(job->format);
    const size_t pitch = (size_t)job->shown->width * pixel_bytes;
    const ud_png_options png = {
        .struct_size = sizeof png,
        .format = job->format,
        .colours = ud_palette_colours(job->shown->palette),
        .width = (int32_t)own->width,
        .height = (int32_t)own->height,
        .hot_x = job->shown->hot_x,
        .hot_y = job->shown->hot_y,
        .flags = job->shown->is_sprite ? UD_PNG_TRANSPARENT | UD_PNG_HOT_SPOT : 0};
    ud_output *memory = begin_memory(job->asked, job->asked->values[OPTION_OUTPUT]);
    ud_png_writer *writer = NULL;
    ud_status status = ud_png_writer_create(memory, &png, &writer);
    if (status == UD_OK) {
        const uint8_t *corner = own->after.data + own->top * pitch + own->left * pixel_bytes;
        status = ud_png_writer_add_rows(writer, corner, (int32_t)pitch, png.height);
    }
    ud_png_writer_free(writer);
    return ok(finish_memory(memory, status, &own->png));
}

/* Painting the frame before again costs far less than compressing, and frees the threads. */
static bool make_frame(void *state, unsigned worker, size_t frame)
{
    film_job *job = state;
    patch *own = &job->patches[worker];
    own->left = own->top = 0;
    own->width = (size_t)job->shown->width;
    own->height = (size_t)job->shown->height;
    if (!paint_into(job, worker, frame, &own->after) ||
        (frame && !paint_into(job, worker, frame - 1, &own->before))) {
        return false;
    }
    if (frame) {
        narrow(own, pixel_size(job->format));
    }
    return compress_patch(job, own);
}

static void put_word(uint8_t *to, size_t value)
{
    for (int i = 0; i < 4; i++) {
        to[i] = (uint8_t)(value >> (24 - 8 * i));
    }
}

static size_t word_at(const uint8_t *from)
{
    return (size_t)from[0] << 24 | (size_t)from[1] << 16 | (size_t)from[2] << 8 | from[3];
}

/* Each chunk that APNG adds begins with one number. */
static bool write_chunk(ud_output *output, const char *type, size_t number, const uint8_t *data,
                        size_t size)
{
    uint8_t head[CHUNK_HEAD_SIZE + 4];
    uint8_t crc[CRC_SIZE];
    put_word(head, 4 + size);
    memcpy(head + 4, type, 4);
    put_word(head + CHUNK_HEAD_SIZE, number);
    put_word(crc, ud_crc32(ud_crc32(0, head + 4, sizeof head - 4), data, size));
    return ok(ud_output_write(output, head, sizeof head)) &&
           ok(ud_output_write(output, data, size)) && ok(ud_output_write(output, crc, sizeof crc));
}

/* The last two bytes stay 0: the patch replaces what is under it, and is left in place. */
static bool write_frame_control(film_job *job, const patch *own)
{
    const delay time = job->shown->frame_time;
    const size_t words[] = {own->width, own->height, own->left, own->top,
                            (size_t)time.count << 16 | time.per_second};
    uint8_t control[4 * COUNT(words) + 2] = {0};
    for (size_t i = 0; i < COUNT(words); i++) {
        put_word(control + 4 * i, words[i]);
    }
    return write_chunk(job->output, "fcTL", job->sequence++, control, sizeof control);
}

static bool is_pixel_chunk(const uint8_t *chunk)
{
    return memcmp(chunk + 4, "IDAT", 4) == 0;
}

static const uint8_t *next_chunk(const uint8_t *chunk)
{
    return chunk + CHUNK_HEAD_SIZE + word_at(chunk) + CRC_SIZE;
}

static bool copy_out(const film_job *job, const uint8_t *from, const uint8_t *end)
{
    return ok(ud_output_write(job->output, from, (size_t)(end - from)));
}

/* The first frame's file gives the header, and the last one's the end. */
static bool add_frame(void *state, unsigned worker, size_t frame)
{
    static const uint8_t plays_for_ever[4] = {0};
    film_job *job = state;
    const patch *own = &job->patches[worker];
    const size_t count = job->shown->frame_count;
    const uint8_t *chunk = own->png.data + SIGNATURE_SIZE;
    while (!is_pixel_chunk(chunk)) {
        chunk = next_chunk(chunk);
    }
    bool is_written = frame > 0 || (copy_out(job, own->png.data, chunk) &&
                                    write_chunk(job->output, "acTL", count, plays_for_ever,
                                                sizeof plays_for_ever));
    is_written = is_written && write_frame_control(job, own);
    for (; is_written && is_pixel_chunk(chunk); chunk = next_chunk(chunk)) {
        is_written = frame == 0 ? copy_out(job, chunk, next_chunk(chunk))
                                : write_chunk(job->output, "fdAT", job->sequence++,
                                              chunk + CHUNK_HEAD_SIZE, word_at(chunk));
    }
    return is_written && (frame + 1 < count || copy_out(job, chunk, own->png.data + own->png.size));
}

bool write_film(const request *asked, const film *shown)
{
    const char *path = asked->values[OPTION_OUTPUT];
    const uint64_t area = (uint64_t)shown->width * (uint64_t)shown->height;
    if (area > LARGEST_AREA || area * shown->frame_count > MOST_PIXELS) {
        complain("%s: %zu frames of %d x %d are too much for one animation; choose a part with "
                 "--rect, --duration or --frames",
                 asked->path, shown->frame_count, shown->width, shown->height);
        return false;
    }
    film_job job = {.asked = asked, .shown = shown, .format = pixel_format(asked)};
    const uint64_t affordable = MAX(TOTAL_BYTES / (2 * area * pixel_size(job.format)), 1);
    const unsigned threads = (unsigned)MIN(MIN(thread_count(asked), MOST_FILM_THREADS), affordable);
    const parallel_work work = {"animating", shown->frame_count, threads,
                                &job,        make_frame,         add_frame};
    const bool is_written =
        make_folder_for(path) &&
        ok(ud_output_create(asked->context, path, UD_OUTPUT_NO_SYNC, &job.output)) &&
        run_in_parallel(&work) && ok(ud_output_commit(job.output));
    ud_output_free(job.output);
    for (patch *own = job.patches; own < job.patches + threads; own++) {
        free(own->before.data);
        free(own->after.data);
        free(own->png.data);
    }
    return is_written;
}
