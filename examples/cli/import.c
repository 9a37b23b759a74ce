#include "frame_walk.h"
#include "outputs.h"
#include "parallel.h"
#include "paths.h"
#include "picture.h"
#include "verbs.h"

#include <stdlib.h>

#define IMPORT_FORMATS WRITTEN_SHAPE_FORMATS ", flex, flex-v2, flx, shp"

enum {
    TILE_SIDE = 8,
    TILE_SLOTS = 150,             /* The DOS game takes the records below this for ground tiles. */
    MAX_UNLISTED_FRAMES = 1 << 20 /* Those that only fill gaps in the numbering. */
};

/* The items of one slot. */
typedef struct slot_items {
    const manifest_item *first;
    const manifest_item *end;
} slot_items;

typedef struct import_job {
    const request *asked;
    source_folder source;
    picture_reader reader;
    uint32_t usual_format; /* For a shape that is given none. */
    ud_shape_set *old;     /* What --into names. */
    ud_archive *target;    /* The same, unless it is a lone shape. */
    slot_items *slots;
    record_list list; /* One for each of `slots`. */
} import_job;

typedef struct shape_job {
    import_job *whole;
    slot_items frames;
    uint32_t format;
    ud_shape *old;
    ud_shape_builder *builder;
    picture pixels;
    picture old_pixels;
} shape_job;

static ud_status set_frame(shape_job *job, const manifest_item *item)
{
    const picture *pixels = &job->pixels;
    const bool is_tile = job->format == UD_SHAPE_U7_TILES;
    ud_bitmap bitmap = {.struct_size = sizeof bitmap,
                        .width = pixels->width,
                        .height = pixels->height,
                        .hot_x = pixels->hot_x,
                        .hot_y = pixels->hot_y,
                        /* The game blends world shapes only. */
                        .translucent =
                            job->format == UD_SHAPE_U8 && has_effects(pixels, job->format),
                        .indices = pixels->indices.data,
                        .coverage = is_tile ? NULL : pixels->coverage.data};
    ud_status status = ud_shape_builder_set_frame(job->builder, item->frame, &bitmap);
    if (status == UD_ERROR_RANGE && bitmap.translucent) {
        bitmap.translucent = 0;
        status = ud_shape_builder_set_frame(job->builder, item->frame, &bitmap);
    }
    if (status == UD_OK && is_tile && !is_opaque(pixels)) {
        warn("%s: a ground tile has no transparent pixels, so they get index 255", item->path);
    }
    return status;
}

/* Whether the frame that --into would replace can stay. It lends its hot spot if need be. */
static bool keeps_old_frame(shape_job *job, const manifest_item *item)
{
    ud_shape_info info = SIZED(ud_shape_info);
    ud_frame *frame = NULL;
    const bool exists =
        job->old && ok(ud_shape_get_info(job->old, &info)) && item->frame < info.frame_count &&
        ok(ud_frame_open(job->old, item->frame, &frame)) && decode_frame(frame, &job->old_pixels);
    ud_frame_free(frame);
    if (exists && !job->pixels.has_hot_spot) {
        job->pixels.hot_x = job->old_pixels.hot_x;
        job->pixels.hot_y = job->old_pixels.hot_y;
    }
    return exists && (!item->file || is_same_picture(&job->pixels, &job->old_pixels));
}

static bool add_frame(shape_job *job, const manifest_item *item)
{
    if (!read_picture(&job->whole->reader, item, job->format, &job->pixels)) {
        return false;
    }
    if (keeps_old_frame(job, item) || set_frame(job, item) == UD_OK) {
        return true;
    }
    if (item->path) {
        complain("%s: %s", item->path, ud_error_message());
    } else {
        complain("%s: line %u: %s", job->whole->source.plan_name, item->line, ud_error_message());
    }
    return false;
}

/* Settles the format of a new shape that was given none. False after a complaint. */
static bool guess_format(shape_job *job, uint32_t slot)
{
    const picture *pixels = &job->pixels;
    job->format = job->whole->usual_format;
    bool is_tiles = job->format == UD_SHAPE_U7 && slot < TILE_SLOTS &&
                    job->whole->source.plan.format != LONE_SHAPE;
    for (const manifest_item *item = job->frames.first; item < job->frames.end && is_tiles;
         item++) {
        if (!read_picture(&job->whole->reader, item, job->format, &job->pixels)) {
            return false;
        }
        /* The bottom-right pixel is where a picture with no hot spot of its own has it. */
        is_tiles = pixels->width == TILE_SIDE && pixels->height == TILE_SIDE && is_opaque(pixels) &&
                   pixels->hot_x == TILE_SIDE - 1 && pixels->hot_y == TILE_SIDE - 1;
    }
    job->format = is_tiles ? UD_SHAPE_U7_TILES : job->format;
    return true;
}

static bool begin_shape(shape_job *job, uint32_t slot)
{
    const import_job *whole = job->whole;
    const ud_status status = whole->old
                                 ? ud_shape_open(whole->old, whole->target ? slot : 0, &job->old)
                                 : UD_ERROR_NOT_FOUND;
    if (status == UD_ERROR_NOT_FOUND) {
        return (job->format || guess_format(job, slot)) &&
               ok(ud_shape_builder_create(whole->asked->context, job->format, &job->builder));
    }
    ud_shape_info info = SIZED(ud_shape_info);
    const bool is_begun = ok(status) && ok(ud_shape_get_info(job->old, &info)) &&
                          ok(ud_shape_builder_create_from(job->old, &job->builder));
    job->format = info.format;
    return is_begun;
}

static bool build_shape(import_job *whole, slot_items items, record *built)
{
    shape_job job = {.whole = whole, .frames = items};
    *built = (record){items.first->slot, items.first->name, whole->source.plan_name, {NULL, 0}};
    if (items.first->kind == ITEM_SHAPE) {
        job.format = job.frames.first++->format;
    }
    bool is_built = begin_shape(&job, built->slot);
    for (const manifest_item *item = job.frames.first; item < items.end && is_built; item++) {
        is_built = add_frame(&job, item);
        built->source = item->path ? item->path : built->source;
    }
    if (is_built) {
        char *name =
            format_text("%s, with the other frames of shape %u", built->source, built->slot);
        ud_output *output = begin_memory(whole->asked, name);
        is_built =
            ok(finish_memory(output, ud_shape_builder_write(job.builder, output), &built->content));
        free(name);
    }
    free_picture(&job.pixels);
    free_picture(&job.old_pixels);
    ud_shape_builder_free(job.builder);
    ud_shape_free(job.old);
    return is_built;
}

static bool import_slot(void *state, unsigned worker, size_t number)
{
    import_job *job = state;
    const slot_items items = job->slots[number];
    record *result = &job->list.records[number];
    (void)worker;
    if (items.first->kind != ITEM_ENTRY) {
        return build_shape(job, items, result);
    }
    const bool is_loaded =
        load_entry(job->asked, &job->source, items.first, &job->reader.repeated, result);
    result->name = items.first->name;
    return is_loaded;
}

static bool makes_record(const import_job *job, slot_items items)
{
    bool has_file = false;
    for (const manifest_item *item = items.first; item < items.end; item++) {
        has_file |= item->file != NULL;
    }
    /* Only Ultima VIII has shapes with no frames. */
    const manifest_item *last = items.end - 1;
    return has_file || (!job->old && (last->kind == ITEM_FRAME || is_u8_shape(last->format)));
}

static bool divide_into_slots(import_job *job)
{
    const manifest *plan = &job->source.plan;
    size_t unlisted = 0;
    for (size_t first = 0, end = 0; first < plan->item_count; first = end) {
        while (end < plan->item_count && plan->items[end].slot == plan->items[first].slot) {
            end++;
        }
        const slot_items items = {plan->items + first, plan->items + end};
        unlisted += items.end[-1].frame - MIN(items.end[-1].frame, end - first);
        if (makes_record(job, items)) {
            APPEND(job->slots, job->list.count, items);
        }
        if (unlisted > MAX_UNLISTED_FRAMES) {
            break;
        }
    }
    job->list.records = allocate(job->list.count, sizeof(record));
    if (unlisted > MAX_UNLISTED_FRAMES) {
        complain("%s: the numbering skips over %d frames", job->source.plan_name,
                 MAX_UNLISTED_FRAMES);
    }
    return unlisted <= MAX_UNLISTED_FRAMES;
}

/* That of the first shape that is no ground tiles. */
static uint32_t format_in_set(const ud_shape_set *set)
{
    const ud_shape_set_info about = set_info(set);
    ud_shape_info info = SIZED(ud_shape_info);
    for (uint32_t slot = 0; slot < about.record_count && is_u8_shape(about.format); slot++) {
        ud_shape *shape = NULL;
        const bool is_shape =
            ud_shape_open(set, slot, &shape) == UD_OK && ok(ud_shape_get_info(shape, &info));
        ud_shape_free(shape);
        if (is_shape && info.frame_count) {
            return info.format;
        }
    }
    return about.format;
}

static uint32_t format_in_manifest(const manifest *plan)
{
    for (size_t i = 0; i + 1 < plan->item_count; i++) {
        const manifest_item *item = &plan->items[i];
        if (item->kind == ITEM_SHAPE && item[1].kind == ITEM_FRAME) {
            return is_u8_shape(item->format) ? item->format : UD_SHAPE_U7;
        }
    }
    return 0;
}

static uint32_t format_by_name(const char *path, uint32_t container)
{
    if (has_ending(path, "u8mouse.shp") ||
        (container == UD_ARCHIVE_FLX && has_ending(path, "gumps.flx"))) {
        return UD_SHAPE_U8_GUMP;
    }
    if (container == UD_ARCHIVE_FLX) {
        return has_ending(path, "fonts.flx") ? UD_SHAPE_U8_FONT : UD_SHAPE_U8;
    }
    return UD_SHAPE_U7;
}

static bool open_target(import_job *job)
{
    const char *path = job->asked->values[OPTION_INTO];
    ud_file *file = open_file(job->asked, path);
    ud_archive_info info = {.struct_size = sizeof info, .format = LONE_SHAPE};
    const bool is_open = file && ok(ud_shape_set_open(file, UD_SHAPE_DETECT, &job->old)) &&
                         (set_info(job->old).is_lone ||
                          (ok(ud_archive_open(file, UD_ARCHIVE_DETECT, &job->target)) &&
                           ok(ud_archive_get_info(job->target, &info))));
    ud_file_free(file);
    change_format(&job->source.plan, info.format);
    if (is_open && set_info(job->old).format == UD_SHAPE_U8_COMPRESSED) {
        complain("%s: compressed shapes cannot be changed; export and import them to get a FLX",
                 path);
        return false;
    }
    return is_open;
}

static bool is_one_game(const import_job *job)
{
    const manifest *plan = &job->source.plan;
    const bool is_u8 = job->old                     ? is_u8_shape(set_info(job->old).format)
                       : plan->format == LONE_SHAPE ? is_u8_shape(job->usual_format)
                                                    : plan->format == UD_ARCHIVE_FLX;
    bool agrees = is_u8_shape(job->usual_format) == is_u8;
    for (size_t i = 0; i < plan->item_count; i++) {
        agrees &= plan->items[i].kind != ITEM_SHAPE || is_u8_shape(plan->items[i].format) == is_u8;
    }
    if (!agrees) {
        complain("%s: shapes of Ultima VII and of Ultima VIII do not go in each other's files",
                 job->source.plan_name);
    }
    return agrees;
}

/* --format names a way to store shapes, or the file that holds them. Each implies the other. */
static bool choose_formats(import_job *job)
{
    const request *asked = job->asked;
    manifest *plan = &job->source.plan;
    const char *name = has_option(asked, OPTION_FORMAT) ? asked->values[OPTION_FORMAT] : "";
    uint32_t format = format_number(WRITTEN_SHAPE_FORMATS, name);
    change_format(plan, format_number(CONTAINER_FORMATS, name));
    if (has_option(asked, OPTION_INTO) && !open_target(job)) {
        return false;
    }
    if (!plan->format) {
        plan->format = is_u8_shape(format) ? UD_ARCHIVE_FLX : UD_ARCHIVE_FLEX;
    }
    format = format ? format : job->old ? format_in_set(job->old) : format_in_manifest(plan);
    job->usual_format = format ? format : format_by_name(output_path(asked), plan->format);
    return is_one_game(job);
}

static bool choose_palette(import_job *job)
{
    const request *asked = job->asked;
    const manifest *plan = &job->source.plan;
    picture_reader *reader = &job->reader;
    if (plan->colour_count &&
        !ok(ud_palette_create(asked->context, plan->colours, &reader->exported))) {
        return false;
    }
    if (has_option(asked, OPTION_PALETTE)) {
        reader->palette = open_palette_for(asked, asked->path, job->usual_format);
        return reader->palette != NULL;
    }
    if (!reader->exported) {
        const char *near = job->old ? asked->values[OPTION_INTO] : output_path(asked);
        reader->palette = find_palette_near(asked, near, job->usual_format);
    }
    return true;
}

static void import_folder(import_job *job)
{
    const request *asked = job->asked;
    if (!choose_formats(job) || !find_files(asked, &job->source) || !divide_into_slots(job) ||
        !choose_palette(job)) {
        return;
    }
    if (!job->source.has_manifest && !job->old && job->list.count == 1 &&
        has_ending(output_path(asked), ".shp")) {
        job->source.plan.format = LONE_SHAPE;
    }
    const parallel_work work = {"importing", job->list.count, thread_count(asked),
                                job,         import_slot,     NULL};
    if (run_in_parallel(&work) && exit_status() == EXIT_DONE) {
        write_result(asked, &job->source, job->target, &job->list);
    }
}

static void import(const request *asked)
{
    const bool has_format = format_option(asked, IMPORT_FORMATS) || has_option(asked, OPTION_INTO);
    import_job job = {.asked = asked, .reader = {.asked = asked, .source = &job.source}};
    if (open_source(asked, HOLDS_PICTURES, &job.source)) {
        if (!job.source.has_manifest && !has_format) {
            close_source(&job.source);
            refuse_usage("%s: has no " MANIFEST_NAME ", so give --format, one of " IMPORT_FORMATS,
                         asked->path);
        }
        import_folder(&job);
    }
    free_records(&job.list);
    free(job.slots);
    ud_palette_free(job.reader.palette);
    ud_palette_free(job.reader.exported);
    ud_archive_free(job.target);
    ud_shape_set_free(job.old);
    close_source(&job.source);
}

const verb import_verb = {
    "import",
    "DIR -o FILE",
    "Make a file of shapes from RRRR_FF.png pictures",
    "Pictures in the game's palette keep their indices; others go to the nearest colours.\n"
    "The hot spot comes from oFFs, or else from " MANIFEST_NAME ". A folder without that\n"
    "needs --format or --into, and its names may have any prefix.\n"
    "Formats: " IMPORT_FORMATS ".",
    WITH(OUTPUT) | WITH(INTO) | WITH(FORMAT) | WITH(PALETTE) | WITH(PALETTE_SLOT) | WITH(EFFECTS),
    import,
};
