#include "frame_walk.h"
#include "inputs.h"
#include "outputs.h"
#include "parallel.h"
#include "paths.h"
#include "verbs.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct export_job {
    const request *asked;
    const ud_shape_set *set;
    const ud_palette *palette;
    atomic_size_t written;
} export_job;

static bool export_frame(void *state, const visited_frame *visited)
{
    export_job *job = state;
    const ud_frame_info *info = &visited->info;
    if (frame_area(info) == 0) {
        return true;
    }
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
    char *path = format_text("%s/%04u_%02u.png", job->asked->values[OPTION_OUTPUT], visited->record,
                             visited->number);
    const bool written =
        ok(ud_frame_draw(visited->frame, &surface, info->hot_x, info->hot_y, &how)) &&
        write_png(job->asked, path, &png, surface.pixels);
    job->written += written;
    free(path);
    free(surface.pixels);
    return written;
}

static bool export_record(void *state, unsigned worker, size_t record)
{
    export_job *job = state;
    (void)worker;
    return walk_record(job->asked, job->set, (uint32_t)record, export_frame, job);
}

static void export(const request *asked)
{
    ud_shape_set *set = open_shapes(asked);
    ud_palette *palette = set ? open_palette_for(asked, asked->path, set_info(set).format) : NULL;
    if (palette && make_folders(asked->values[OPTION_OUTPUT])) {
        export_job job = {asked, set, palette, 0};
        const parallel_work work = {"exporting",         set_info(set).record_count,
                                    thread_count(asked), &job,
                                    export_record,       NULL};
        if (run_in_parallel(&work) && job.written == 0) {
            note("%s: holds no pictures", asked->path);
        }
    }
    ud_palette_free(palette);
    ud_shape_set_free(set);
}

const verb export_verb = {
    "export",
    "FILE -o DIR",
    "Write every frame as RRRR_FF.png",
    "The pictures are in the game's own indices, with 255 transparent and the hot spot\n"
    "in oFFs. The palette is looked for beside the file and in its game's static folder.\n"
    "Formats: " SHAPE_FORMATS ".",
    WITH(OUTPUT) | WITH(FORMAT) | WITH(PALETTE) | WITH(PALETTE_SLOT) | WITH(RGBA) | WITH(REFLECTED),
    export,
};
