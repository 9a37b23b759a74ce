#include "assemble.h"
#include "frame_walk.h"
#include "outputs.h"
#include "parallel.h"
#include "paths.h"
#include "picture.h"
#include "verbs.h"

#include <stdlib.h>
#include <string.h>

/* The manifest's lines for one record. */
typedef struct line_list {
    manifest_item *items;
    size_t count;
} line_list;

typedef struct export_job {
    const request *asked;
    const ud_shape_set *set;
    const ud_palette *palette;
    bytes original;
    ud_archive *archive; /* NULL for a lone shape. */
    line_list *lines;    /* By record. */
    atomic_size_t written;
} export_job;

typedef struct record_job {
    export_job *whole;
    uint32_t format;
    line_list lines;
} record_job;

/* Gives the pixels that it wrote, on the heap, or NULL. */
static uint8_t *write_frame(const export_job *job, const visited_frame *visited, const char *path)
{
    const ud_frame_info *info = &visited->info;
    const uint32_t format = pixel_format(job->asked);
    const size_t size = frame_area(info) * pixel_size(format);
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = format,
                                .pixels =
                                    memset(resize(NULL, size, 1), transparent_byte(format), size),
                                .width = info->width,
                                .height = info->height};
    const ud_draw_options how = {.struct_size = sizeof how, .palette = job->palette};
    const ud_png_options png = {.struct_size = sizeof png,
                                .format = format,
                                .colours = ud_palette_colours(job->palette),
                                .width = info->width,
                                .height = info->height,
                                .hot_x = info->hot_x,
                                .hot_y = info->hot_y,
                                .flags = UD_PNG_TRANSPARENT | UD_PNG_HOT_SPOT};
    if (!ok(ud_frame_draw(visited->frame, &surface, info->hot_x, info->hot_y, &how)) ||
        !write_png(job->asked, path, &png, surface.pixels)) {
        free(surface.pixels);
        return NULL;
    }
    return surface.pixels;
}

/* Counts in blocks of a fixed size, which compilers turn into vector code. */
static size_t count_visible(const uint8_t *indices, size_t size)
{
    enum {
        BLOCK = 64
    };
    size_t count = 0;
    for (; size >= BLOCK; size -= BLOCK, indices += BLOCK) {
        uint8_t in_block = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            in_block = (uint8_t)(in_block + (indices[i] != 255));
        }
        count += in_block;
    }
    while (size) {
        count += indices[--size] != 255;
    }
    return count;
}

/* Adds to a frame's line what its PNG file cannot say. */
static bool note_hidden_pixels(const record_job *job, const ud_frame *frame, const char *path,
                               manifest_item *item)
{
    const request *asked = job->whole->asked;
    picture pixels = {0};
    bytes png = {NULL, 0};
    bool is_noted = decode_frame(frame, &pixels);
    if (is_noted) {
        find_solid_runs(&pixels, item);
        item->has_effects = has_option(asked, OPTION_RGBA) && has_effects(&pixels, job->format);
    }
    if (item->solid_count) {
        is_noted = read_path(asked, path, &png);
        item->crc = ud_crc32(0, png.data, png.size);
    }
    free(png.data);
    free_picture(&pixels);
    return is_noted;
}

static bool export_picture(record_job *job, const visited_frame *visited, manifest_item *item)
{
    const request *asked = job->whole->asked;
    item->file = format_text("%04u_%02u.png", visited->record, visited->number);
    char *path = format_text("%s/%s", asked->values[OPTION_OUTPUT], item->file);
    uint8_t *pixels = write_frame(job->whole, visited, path);
    bool is_done = pixels != NULL;
    job->whole->written += is_done;
    if (is_done && visited->is_stored &&
        (has_option(asked, OPTION_RGBA) ||
         count_visible(pixels, frame_area(&visited->info)) != visited->info.painted)) {
        is_done = note_hidden_pixels(job, visited->frame, path, item);
    }
    free(pixels);
    free(path);
    return is_done;
}

static bool export_frame(void *state, const visited_frame *visited)
{
    record_job *job = state;
    const ud_frame_info *info = &visited->info;
    manifest_item item = {.kind = ITEM_FRAME,
                          .slot = visited->record,
                          .frame = visited->number,
                          .has_hot_spot = job->format != UD_SHAPE_U7_TILES,
                          .hot_x = info->hot_x,
                          .hot_y = info->hot_y,
                          .width = info->width,
                          .height = info->height};
    const bool is_done = frame_area(info) == 0 || export_picture(job, visited, &item);
    if (!visited->is_stored) {
        free_item(&item);
        return is_done;
    }
    if (info->overhang) {
        warn("%s: record %u, frame %u: its picture lacks the pixels outside its box (%u)",
             job->whole->asked->path, item.slot, item.frame, info->overhang);
    }
    APPEND(job->lines.items, job->lines.count, item);
    return is_done;
}

/* Replaces the record's lines with one for its bytes. */
static bool export_bytes(record_job *job, uint32_t slot)
{
    const export_job *whole = job->whole;
    while (job->lines.count) {
        free_item(&job->lines.items[--job->lines.count]);
    }
    bytes content = {NULL, 0};
    bool can_write = true;
    /* The walk has complained of an entry that cannot be read. */
    if (!whole->archive || read_entry(whole->archive, slot, &content) == UD_OK) {
        const bytes *kept = whole->archive ? &content : &whole->original;
        const manifest_item item = {
            .kind = ITEM_ENTRY, .slot = slot, .file = format_text("%04u.bin", slot)};
        char *path = format_text("%s/%s", whole->asked->values[OPTION_OUTPUT], item.file);
        can_write = write_file(whole->asked, path, UD_OUTPUT_NO_SYNC, kept->data, kept->size);
        APPEND(job->lines.items, job->lines.count, item);
        free(path);
    }
    free(content.data);
    return can_write;
}

static bool export_record(void *state, unsigned worker, size_t number)
{
    export_job *whole = state;
    const uint32_t slot = (uint32_t)number;
    ud_shape *shape = NULL;
    ud_shape_info info = SIZED(ud_shape_info);
    (void)worker;
    const bool is_shape =
        ud_shape_open(whole->set, slot, &shape) == UD_OK && ok(ud_shape_get_info(shape, &info));
    ud_shape_free(shape);
    record_job job = {.whole = whole,
                      .format = info.format == UD_SHAPE_U8_COMPRESSED ? UD_SHAPE_U8 : info.format};
    const manifest_item heading = {.kind = ITEM_SHAPE, .slot = slot, .format = job.format};
    APPEND(job.lines.items, job.lines.count, heading);
    bool can_write = walk_record(whole->asked, whole->set, slot, export_frame, &job);
    if (can_write &&
        !(is_shape && info.frame_count <= MAX_FRAMES && job.lines.count == 1 + info.frame_count)) {
        can_write = export_bytes(&job, slot);
    }
    whole->lines[slot] = job.lines;
    return can_write;
}

static void gather_lines(const export_job *job, size_t record_count, manifest *plan)
{
    for (uint32_t slot = 0; slot < record_count; slot++) {
        const line_list *lines = &job->lines[slot];
        ud_entry entry = SIZED(ud_entry);
        if (lines->count && has_names(plan->format) &&
            ud_archive_get_entry(job->archive, slot, &entry) == UD_OK) {
            lines->items[0].name = format_text("%s", entry.name);
        }
        for (size_t i = 0; i < lines->count; i++) {
            APPEND(plan->items, plan->item_count, lines->items[i]);
        }
        free(lines->items);
    }
}

static void export_records(export_job *job)
{
    const request *asked = job->asked;
    manifest plan = {.kind = HOLDS_PICTURES,
                     .format = LONE_SHAPE,
                     .is_rgba = has_option(asked, OPTION_RGBA),
                     .has_reflections = has_option(asked, OPTION_REFLECTED) &&
                                        !is_u8_shape(set_info(job->set).format),
                     .colour_count = UD_PALETTE_BYTES / 3};
    memcpy(plan.colours, ud_palette_colours(job->palette), UD_PALETTE_BYTES);
    if (job->archive) {
        describe_archive(asked, job->archive, &job->original, &plan);
    }
    const parallel_work work = {"exporting",         set_info(job->set).record_count,
                                thread_count(asked), job,
                                export_record,       NULL};
    job->lines = allocate(work.count, sizeof *job->lines);
    const bool is_done = run_in_parallel(&work);
    gather_lines(job, work.count, &plan);
    if (is_done && save_manifest(asked, &plan) && job->written == 0) {
        note("%s: holds no pictures", asked->path);
    }
    free(job->lines);
    free_manifest(&plan);
}

static bool open_original(export_job *job)
{
    ud_file *file = open_file(job->asked, job->asked->path);
    const bool is_open =
        file && ok(read_all(file, &job->original)) &&
        (set_info(job->set).is_lone || ok(ud_archive_open(file, UD_ARCHIVE_DETECT, &job->archive)));
    ud_file_free(file);
    return is_open;
}

static void export(const request *asked)
{
    ud_shape_set *set = open_shapes(asked);
    ud_palette *palette = set ? open_palette_for(asked, asked->path, set_info(set).format) : NULL;
    export_job job = {.asked = asked, .set = set, .palette = palette};
    if (palette && open_original(&job) && make_folders(asked->values[OPTION_OUTPUT])) {
        export_records(&job);
    }
    ud_archive_free(job.archive);
    free(job.original.data);
    ud_palette_free(palette);
    ud_shape_set_free(set);
}

const verb export_verb = {
    "export",
    "FILE -o DIR",
    "Write every frame as RRRR_FF.png",
    "The pictures are in the game's own indices, with 255 transparent and the hot spot\n"
    "in oFFs. The palette is looked for beside the file and in its game's static "
    "folder.\n" MANIFEST_NAME " holds all else that import needs, and RRRR.bin what is no shape.\n"
    "Formats: " SHAPE_FORMATS ".",
    WITH(OUTPUT) | WITH(FORMAT) | WITH(PALETTE) | WITH(PALETTE_SLOT) | WITH(RGBA) | WITH(REFLECTED),
    export,
};
