/* Sheets of frames, each with an index in TexturePacker's hash layout. */
#include "../art_names.h"
#include "../frame_walk.h"
#include "../outputs.h"
#include "../parallel.h"
#include "../paths.h"
#include "../verbs.h"
#include "label.h"
#include "packing.h"
#include "sprite_list.h"
#include "text_file.h"

#include <stdlib.h>
#include <string.h>

enum {
    USUAL_SIDE = 2048,
    LARGEST_SIDE = 16384,
    MOST_PADDING = 256,
    LABEL_GAP = 1,
    /* Of pixels in the hands of all threads together. */
    TOTAL_BYTES = 256 << 20
};

typedef struct sheet {
    int32_t width;
    int32_t height;
    size_t *members; /* Places in the list of sprites. */
    size_t member_count;
} sheet;

typedef struct atlas_job {
    const request *asked;
    int32_t side;
    int32_t padding;
    bool has_labels;
    const ud_shape_set *set;
    const ud_palette *palette;
    known_art art;
    char *stem; /* The path of the first sheet, without its ending. */
    sprite_list sprites;
    box *places; /* By sprite. Zeros for one that needs no room. */
    sheet *sheets;
    uint32_t sheet_count;
} atlas_job;

static char *stem_of(const char *output)
{
    const size_t ending = has_ending(output, ".png") ? 4 : has_ending(output, ".json") ? 5 : 0;
    return format_text("%.*s%s", (int)(strlen(output) - ending), output,
                       strlen(base_name(output)) > ending ? "" : "atlas");
}

static char *sheet_path(const atlas_job *job, size_t number, const char *ending)
{
    return number ? format_text("%s_%03zu.%s", job->stem, number, ending)
                  : format_text("%s.%s", job->stem, ending);
}

static box room_for(const atlas_job *job, const sprite *item)
{
    const ud_frame_info *info = &item->info;
    if (job->has_labels) {
        return (box){.width = MAX(info->width, label_width(item->record, item->number)),
                     .height = info->height + LABEL_GAP + LABEL_HEIGHT};
    }
    return frame_area(info) ? (box){.width = info->width, .height = info->height} : (box){0};
}

static bool all_fit(const atlas_job *job)
{
    const sprite *largest = NULL;
    int32_t needed = job->side;
    for (size_t i = 0; i < job->sprites.count; i++) {
        const box room = room_for(job, &job->sprites.items[i]);
        if (MAX(room.width, room.height) > needed) {
            needed = MAX(room.width, room.height);
            largest = &job->sprites.items[i];
        }
    }
    if (largest) {
        complain("%s: record %u, frame %u needs a sheet of %d pixels, and --max-size is %d",
                 job->asked->path, largest->record, largest->number, needed, job->side);
    }
    return !largest;
}

static void lay_out(atlas_job *job)
{
    const sprite *items = job->sprites.items;
    box *boxes = allocate(job->sprites.count, sizeof *boxes);
    size_t count = 0;
    job->places = allocate(job->sprites.count, sizeof *job->places);
    for (size_t i = 0; i < job->sprites.count; i++) {
        job->places[i] = room_for(job, &items[i]);
        if (items[i].original == i && job->places[i].width) {
            boxes[count++] = job->places[i];
        }
    }
    const uint32_t used =
        (job->has_labels ? pack_in_rows : pack_tightly)(boxes, count, job->side, job->padding);
    job->sheet_count = MAX(used, 1);
    job->sheets = allocate(job->sheet_count, sizeof *job->sheets);
    const box *next = boxes;
    for (size_t i = 0; i < job->sprites.count; i++) {
        box *place = &job->places[i];
        if (place->width) {
            *place = items[i].original == i ? *next++ : job->places[items[i].original];
        }
        sheet *page = &job->sheets[place->sheet];
        page->width = MAX(page->width, MAX(place->x + place->width, 1));
        page->height = MAX(page->height, MAX(place->y + place->height, 1));
        APPEND(page->members, page->member_count, i);
    }
    free(boxes);
}

static bool draw_sprite(const atlas_job *job, ud_surface surface, const sprite *item, box place)
{
    const ud_draw_options how = {.struct_size = sizeof how, .palette = job->palette};
    /* What a frame paints outside its box would land on its neighbours. */
    surface.clipped = 1;
    surface.clip_x = place.x;
    surface.clip_y = place.y;
    surface.clip_width = item->info.width;
    surface.clip_height = item->info.height;
    ud_frame *frame = open_frame(job->set, item->record, item->number);
    const bool is_drawn = frame && ok(ud_frame_draw(frame, &surface, place.x + item->info.hot_x,
                                                    place.y + item->info.hot_y, &how));
    ud_frame_free(frame);
    return is_drawn;
}

static bool write_picture(const atlas_job *job, const sheet *page, const char *path)
{
    const uint32_t format = pixel_format(job->asked);
    const size_t size = (size_t)page->width * (size_t)page->height * pixel_size(format);
    const label_inks inks = choose_inks(job->palette, format);
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = format,
                                .pixels =
                                    memset(resize(NULL, size, 1), transparent_byte(format), size),
                                .width = page->width,
                                .height = page->height};
    bool is_done = true;
    for (size_t i = 0; i < page->member_count && is_done; i++) {
        const sprite *item = &job->sprites.items[page->members[i]];
        const box place = job->places[page->members[i]];
        if (item->original == page->members[i] && frame_area(&item->info)) {
            is_done = draw_sprite(job, surface, item, place);
        }
        if (job->has_labels) {
            draw_label(&surface, &inks, place.x, place.y + place.height - LABEL_HEIGHT,
                       item->record, item->number);
        }
    }
    const ud_png_options png = {.struct_size = sizeof png,
                                .format = format,
                                .colours = ud_palette_colours(job->palette),
                                .width = page->width,
                                .height = page->height,
                                .flags = UD_PNG_TRANSPARENT};
    is_done = is_done && write_png(job->asked, path, &png, surface.pixels);
    free(surface.pixels);
    return is_done;
}

static double fraction(int32_t part, int32_t whole)
{
    return whole ? (double)part / whole : 0;
}

static void print_sprite(text_file *json, const atlas_job *job, const sprite *item, box place)
{
    const ud_frame_info *info = &item->info;
    const char *name = art_name(job->art, item->record, item->number);
    print_text(json,
               "  \"%04u_%02u\": {\"frame\": {\"x\": %d, \"y\": %d, \"w\": %d, \"h\": %d}, "
               "\"rotated\": false, \"trimmed\": false, ",
               item->record, item->number, place.x, place.y, info->width, info->height);
    print_text(json,
               "\"spriteSourceSize\": {\"x\": 0, \"y\": 0, \"w\": %d, \"h\": %d}, "
               "\"sourceSize\": {\"w\": %d, \"h\": %d}, ",
               info->width, info->height, info->width, info->height);
    print_text(json, "\"pivot\": {\"x\": %.15g, \"y\": %.15g}, \"hotSpot\": {\"x\": %d, \"y\": %d}",
               fraction(info->hot_x, info->width), fraction(info->hot_y, info->height), info->hot_x,
               info->hot_y);
    if (name[0]) {
        print_text(json, ", \"name\": ");
        print_quoted(json, name, AS_JSON);
    }
    print_text(json, "}");
}

static void print_file_name(text_file *json, const atlas_job *job, size_t number,
                            const char *ending)
{
    char *path = sheet_path(job, number, ending);
    print_quoted(json, base_name(path), AS_JSON);
    free(path);
}

static bool write_index(const atlas_job *job, size_t number, const char *path)
{
    const sheet *page = &job->sheets[number];
    text_file *json = begin_text(job->asked, path);
    print_text(json, "{\"frames\": {");
    for (size_t i = 0; i < page->member_count; i++) {
        print_text(json, "%s\n", i ? "," : "");
        print_sprite(json, job, &job->sprites.items[page->members[i]],
                     job->places[page->members[i]]);
    }
    print_text(json, "\n},\n\"meta\": {\"app\": \"ultimadata\", \"version\": \"%s\", \"image\": ",
               ud_version());
    print_file_name(json, job, number, "png");
    print_text(json, ", \"format\": \"%s\", \"size\": {\"w\": %d, \"h\": %d}, \"scale\": \"1\"",
               has_option(job->asked, OPTION_RGBA) ? "RGBA8888" : "INDEXED8", page->width,
               page->height);
    if (number == 0 && job->sheet_count > 1) {
        for (size_t other = 1; other < job->sheet_count; other++) {
            print_text(json, ", %s", other == 1 ? "\"related_multi_packs\": [" : "");
            print_file_name(json, job, other, "json");
        }
        print_text(json, "]");
    }
    print_text(json, "}}\n");
    return end_text(json, true);
}

static bool write_sheet(void *state, unsigned worker, size_t number)
{
    const atlas_job *job = state;
    char *picture = sheet_path(job, number, "png");
    char *index = sheet_path(job, number, "json");
    const bool is_done =
        write_picture(job, &job->sheets[number], picture) && write_index(job, number, index);
    (void)worker;
    free(index);
    free(picture);
    return is_done;
}

static void warn_of_older_sheets(const atlas_job *job)
{
    char *path = sheet_path(job, job->sheet_count, "json");
    ud_file *file = NULL;
    if (ud_file_open(job->asked->context, path, &file) == UD_OK) {
        warn("%s: this sheet and any after it are left from an older atlas", path);
    }
    ud_file_free(file);
    free(path);
}

static void write_atlas(atlas_job *job)
{
    if (job->sprites.count == 0) {
        complain("%s: holds no frames", job->asked->path);
        return;
    }
    if (!all_fit(job) || !(job->has_labels || find_originals(job->set, &job->sprites)) ||
        !make_folder_for(job->stem)) {
        return;
    }
    lay_out(job);
    const size_t sheet_bytes =
        (size_t)(job->side * job->side) * pixel_size(pixel_format(job->asked));
    const size_t threads = MIN(thread_count(job->asked), MAX(TOTAL_BYTES / sheet_bytes, 1));
    const parallel_work work = {"writing", job->sheet_count, (unsigned)threads,
                                job,       write_sheet,      NULL};
    if (run_in_parallel(&work)) {
        warn_of_older_sheets(job);
    }
    for (uint32_t i = 0; i < job->sheet_count; i++) {
        free(job->sheets[i].members);
    }
    free(job->sheets);
    free(job->places);
}

static void atlas(const request *asked)
{
    const bool has_labels = has_option(asked, OPTION_LABELS);
    atlas_job job = {
        .asked = asked,
        .side = (int32_t)number_option(asked, OPTION_MAX_SIZE, 1, LARGEST_SIDE, USUAL_SIDE),
        .padding =
            (int32_t)number_option(asked, OPTION_PADDING, 0, MOST_PADDING, has_labels ? 4 : 1),
        .has_labels = has_labels};
    ud_shape_set *set = open_shapes(asked);
    ud_palette *palette = set ? open_palette_for(asked, asked->path, set_info(set).format) : NULL;
    if (palette && list_sprites(asked, set, &job.sprites)) {
        job.set = set;
        job.palette = palette;
        job.art = identify_art(asked);
        job.stem = stem_of(asked->values[OPTION_OUTPUT]);
        write_atlas(&job);
    }
    free(job.stem);
    free(job.sprites.items);
    ud_palette_free(palette);
    ud_shape_set_free(set);
}

const verb atlas_verb = {
    "atlas",
    "FILE -o NAME",
    "Pack every frame into sprite sheets",
    "Writes NAME.png, NAME_001.png and so on, each with a .json file in TexturePacker's\n"
    "hash layout. Frames are keyed RRRR_FF, and the pivot is the hot spot as a fraction\n"
    "of the frame. Identical frames share a rectangle. Index 255 is transparent.\n"
    "Formats: " SHAPE_FORMATS ".",
    WITH(OUTPUT) | WITH(FORMAT) | WITH(PALETTE) | WITH(PALETTE_SLOT) | WITH(RGBA) |
        WITH(REFLECTED) | WITH(MAX_SIZE) | WITH(PADDING) | WITH(LABELS),
    atlas,
};
