#include "art_names.h"
#include "frame_walk.h"
#include "inputs.h"
#include "table.h"
#include "verbs.h"

#include <stdlib.h>

typedef struct frame_table {
    known_art art;
    bytes pixels;
} frame_table;

static bool print_frame(void *state, const visited_frame *visited)
{
    frame_table *table = state;
    bytes *pixels = &table->pixels;
    set_size(pixels, frame_area(&visited->info));
    if (!ok(ud_frame_decode(visited->frame, pixels->data, NULL, pixels->size))) {
        return false;
    }
    cell_number(visited->record);
    cell_number(visited->number);
    cell_number(visited->info.width);
    cell_number(visited->info.height);
    cell_number(visited->info.hot_x);
    cell_number(visited->info.hot_y);
    cell_number(visited->info.painted);
    cell_crc(ud_crc32(0, pixels->data, pixels->size));
    cell_text(art_name(table->art, visited->record, visited->number));
    return true;
}

static void frames(const request *asked)
{
    ud_shape_set *set = open_shapes(asked);
    if (set) {
        frame_table table = {identify_art(asked), {NULL, 0}};
        table_begin("record frame width height hot_x hot_y painted crc32 name",
                    has_option(asked, OPTION_JSON));
        walk_frames(asked, set, print_frame, &table);
        table_end();
        free(table.pixels.data);
    }
    ud_shape_set_free(set);
}

const verb frames_verb = {
    "frames",
    "FILE",
    "Decode every frame of a file of shapes",
    "Columns: record frame width height hot_x hot_y painted crc32 name.\n"
    "The hot spot is measured from the top-left pixel. crc32 covers width x height\n"
    "indices, with 255 where nothing is painted.\n"
    "Formats: " SHAPE_FORMATS ".",
    WITH(JSON) | WITH(FORMAT) | WITH(REFLECTED),
    frames,
};
