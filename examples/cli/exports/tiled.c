/*
 * A map in Tiled's TMX format, laid out in the game's screen pixels. The display list is walked
 * twice: to find the pictures, which the file must list first, and to write the layers.
 */
#include "../paths.h"
#include "../verbs.h"
#include "contents.h"
#include "tileset.h"

#include <stdlib.h>

#define FLIPPED_HORIZONTALLY UINT32_C(0x80000000)

enum {
    LARGEST_SIDE = 32768
};

typedef struct tiled_job {
    const request *asked;
    const world *opened;
    bool has_ground;
    screen_rect rect;
    int32_t tile_width;
    int32_t tile_height;
    ud_view *view;
    tileset ground;
    tileset objects;
    size_t object_count;
    inventory held;
} tiled_job;

/* The display list, with one item of look-ahead. Ground comes first, row by row. */
typedef struct walk {
    ud_display_iter *iter;
    ud_display_item item;
    ud_status status; /* UD_OK while there is an item. */
} walk;

static void advance(walk *list)
{
    do {
        list->status = ud_display_iter_next(list->iter, &list->item);
    } while (list->status < 0 && is_usable(list->status));
}

static walk begin_walk(const tiled_job *job)
{
    const screen_rect rect = job->rect;
    walk list = {NULL, SIZED(ud_display_item), UD_OK};
    list.status =
        ud_display_iter_create(job->view, rect.x, rect.y, rect.width, rect.height, &list.iter);
    if (ok(list.status)) {
        advance(&list);
    }
    return list;
}

static bool end_walk(walk *list)
{
    ud_display_iter_free(list->iter);
    return list->status == UD_END;
}

static bool is_at_ground(const walk *list)
{
    return list->status == UD_OK && list->item.id == 0;
}

static bool find_pictures(tiled_job *job)
{
    walk list = begin_walk(job);
    for (int32_t y = 0; is_at_ground(&list); advance(&list)) {
        add_tile(&job->ground, &list.item);
        if (list.item.y != y) {
            y = list.item.y;
            show_progress("reading the ground", (size_t)y + 1, (size_t)job->rect.height);
        }
    }
    for (; list.status == UD_OK; advance(&list)) {
        add_tile(&job->objects, &list.item);
        job->object_count++;
    }
    sort_tiles(&job->ground);
    sort_tiles(&job->objects);
    return end_walk(&list);
}

static size_t first_object_id(const tiled_job *job)
{
    return 1 + ground_slots(&job->ground);
}

static void print_ground(text_file *tmx, const tiled_job *job, walk *list)
{
    const screen_rect rect = job->rect;
    print_text(tmx,
               " <layer id=\"1\" name=\"ground\" width=\"%d\" height=\"%d\">\n"
               "  <data encoding=\"csv\">",
               rect.width / GROUND_SIDE, rect.height / GROUND_SIDE);
    const char *separator = "\n";
    for (int32_t y = GROUND_SIDE - 1; y < rect.height; y += GROUND_SIDE, separator = ",\n") {
        for (int32_t x = GROUND_SIDE - 1; x < rect.width; x += GROUND_SIDE, separator = ",") {
            const tile *found = NULL;
            if (is_at_ground(list) && list->item.x == x && list->item.y == y) {
                found = find_tile(&job->ground, &list->item);
                advance(list);
            }
            print_text(tmx, "%s%d", separator, found ? (int)(found - job->ground.tiles) + 1 : 0);
        }
        show_progress("writing the ground", (size_t)y + 1, (size_t)rect.height);
    }
    print_text(tmx, "\n</data>\n </layer>\n");
}

/* A person's own name, and otherwise that of the shape. */
static const char *name_of(const world *opened, const ud_object *object)
{
    ud_npc npc = SIZED(ud_npc);
    const bool is_named = object->source == UD_SOURCE_NPC &&
                          ud_save_get_npc(opened->save, object->npc, &npc) == UD_OK && npc.name[0];
    return is_named ? npc.name : shape_name(opened->game, object->shape);
}

static void print_properties(text_file *tmx, const tiled_job *job, const ud_object *object)
{
    const char *contents = contents_of(&job->held, object->id);
    print_text(tmx, "   <properties>\n");
    print_number_property(tmx, 4, "shape", object->shape);
    print_number_property(tmx, 4, "frame", object->frame);
    print_number_property(tmx, 4, "world_x", object->x);
    print_number_property(tmx, 4, "world_y", object->y);
    print_number_property(tmx, 4, "height", object->z);
    print_text_property(tmx, 4, "name", name_of(job->opened, object));
    if (object->quality) {
        print_number_property(tmx, 4, "quality", object->quality);
    }
    if (object->quantity) {
        print_number_property(tmx, 4, "quantity", object->quantity);
    }
    if (object->npc != UD_NONE) {
        print_number_property(tmx, 4, "npc", object->npc);
    }
    if (contents) {
        print_text_property(tmx, 4, "contents", contents);
    }
    print_text(tmx, "   </properties>\n");
}

/* Tiled places a picture by its bottom-left corner, and flips it within its box. */
static bool print_object(text_file *tmx, const tiled_job *job, const ud_display_item *item,
                         size_t id)
{
    const tile *found = find_tile(&job->objects, item);
    ud_object object = SIZED(ud_object);
    if (!found) {
        complain("%s: the game's files changed while they were being read", job->asked->path);
    }
    if (!found || !ok(ud_map_get_object(job->opened->map, item->id, &object))) {
        return false;
    }
    const screen_rect extent = found->extent;
    const bool is_mirrored = item->flags & UD_DRAW_MIRRORED;
    const size_t picture = first_object_id(job) + (size_t)(found - job->objects.tiles);
    print_text(tmx,
               "  <object id=\"%zu\" type=\"%s\" gid=\"%zu\" x=\"%d\" y=\"%d\" width=\"%d\" "
               "height=\"%d\" name=",
               id, source_name(object.source), picture | (is_mirrored ? FLIPPED_HORIZONTALLY : 0),
               item->x + (is_mirrored ? 1 - extent.x - extent.width : extent.x),
               item->y + extent.y + extent.height, extent.width, extent.height);
    print_quoted(tmx, name_of(job->opened, &object), AS_XML);
    print_text(tmx, ">\n");
    print_properties(tmx, job, &object);
    print_text(tmx, "  </object>\n");
    return true;
}

static bool print_layers(text_file *tmx, const tiled_job *job)
{
    walk list = begin_walk(job);
    if (job->has_ground) {
        print_ground(tmx, job, &list);
    }
    print_text(tmx, " <objectgroup id=\"2\" name=\"objects\" draworder=\"index\">\n");
    for (size_t id = 1; list.status == UD_OK && print_object(tmx, job, &list.item, id); id++) {
        show_progress("writing objects", id, job->object_count);
        advance(&list);
    }
    print_text(tmx, " </objectgroup>\n");
    return end_walk(&list);
}

static void print_heading(text_file *tmx, const tiled_job *job)
{
    const uint8_t *background = ud_palette_colours(job->opened->palette);
    print_text(tmx,
               "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<map version=\"1.8\" orientation=\"orthogonal\" renderorder=\"right-down\" "
               "width=\"%d\" height=\"%d\" tilewidth=\"%d\" tileheight=\"%d\" infinite=\"0\" "
               "backgroundcolor=\"#%02x%02x%02x\" nextlayerid=\"3\" nextobjectid=\"%zu\">\n"
               " <properties>\n",
               job->rect.width / job->tile_width, job->rect.height / job->tile_height,
               job->tile_width, job->tile_height, background[0], background[1], background[2],
               job->object_count + 1);
    print_text_property(tmx, 2, "game", job->opened->info.title);
    print_number_property(tmx, 2, "screen_x", job->rect.x);
    print_number_property(tmx, 2, "screen_y", job->rect.y);
    print_text(tmx, " </properties>\n");
}

static void write_map_file(const tiled_job *job, const char *name, const char *ground_name)
{
    char *path = format_text("%s/%s.tmx", job->asked->values[OPTION_OUTPUT], name);
    text_file *tmx = begin_text(job->asked, path);
    print_heading(tmx, job);
    if (job->ground.count) {
        print_ground_tileset(tmx, &job->ground, 1, ground_name);
    }
    if (job->objects.count) {
        print_object_tileset(tmx, &job->objects, first_object_id(job));
    }
    const bool is_whole = print_layers(tmx, job);
    print_text(tmx, "</map>\n");
    end_text(tmx, is_whole);
    free(path);
}

/* The map comes last, so that it never names a picture that is missing. */
static void write_files(tiled_job *job, uint32_t map_number)
{
    const request *asked = job->asked;
    const uint32_t glob = (uint32_t)number_option(asked, OPTION_GLOB, 0, INT32_MAX, UD_NONE);
    char *name = glob == UD_NONE ? format_text("map%u", map_number) : format_text("glob%u", glob);
    char *ground_name = format_text("%s_ground.png", name);
    if (make_folders(asked->values[OPTION_OUTPUT]) &&
        write_object_pictures(asked, job->opened, &job->objects) &&
        (!job->ground.count ||
         write_ground_picture(asked, job->opened, &job->ground, ground_name))) {
        write_map_file(job, name, ground_name);
    }
    free(ground_name);
    free(name);
}

/*
 * Gives the side of a tile along one axis. Ground widens the stretch to whole tiles. Without
 * ground, the grid is just the coarsest that fits.
 */
static int32_t fit_grid(bool has_ground, int32_t *start, int32_t *length)
{
    int32_t side = GROUND_SIDE;
    if (has_ground) {
        const int32_t before = (*start % side + side) % side;
        *start -= before;
        *length = (*length + before + side - 1) / side * side;
    }
    while (*length % side) {
        side /= 2;
    }
    return side;
}

static void export_map(const request *asked, const world *opened)
{
    tiled_job job = {.asked = asked,
                     .opened = opened,
                     .has_ground = opened->info.kind != UD_GAME_PAGAN,
                     .rect = opened->rect};
    ud_map_info map = SIZED(ud_map_info);
    job.tile_width = fit_grid(job.has_ground, &job.rect.x, &job.rect.width);
    job.tile_height = fit_grid(job.has_ground, &job.rect.y, &job.rect.height);
    if (MAX(job.rect.width, job.rect.height) > LARGEST_SIDE) {
        complain("--rect: a Tiled map may be at most %d pixels each way", LARGEST_SIDE);
    } else if (ok(ud_map_get_info(opened->map, &map)) &&
               ok(ud_view_create(opened->map, &opened->view, &job.view)) && find_pictures(&job) &&
               take_inventory(opened, &job.held)) {
        write_files(&job, map.number);
    }
    free_inventory(&job.held);
    free(job.objects.tiles);
    free(job.ground.tiles);
    ud_view_free(job.view);
}

static void tiled(const request *asked)
{
    world opened = {0};
    if (open_for_drawing(asked, &opened)) {
        export_map(asked, &opened);
    }
    close_world(&opened);
}

const verb tiled_verb = {
    "tiled",
    "GAME -o DIR",
    "Write a map, or a part of it, for the Tiled editor",
    "Writes mapN.tmx and its pictures. The ground of Ultima VII is a tile layer, for which\n"
    "--rect grows to whole tiles. Objects are in drawing order, with shape, frame, height,\n"
    "name and contents as properties.\n"
    "A damaged region leaves a gap, and makes the exit status 1.",
    VIEW_OPTIONS | WITH(OUTPUT) | WITH(RGBA),
    tiled,
};
