/* The legs of a tour of a game, a save of it, and the map that the Avatar is on. */
#include "tour.h"

#include <stdlib.h>

enum {
    VIEW_SIDE = 128,
    BATCH = 64
};

/* Those that the samples have records for, and one that they have not. */
static const uint32_t shapes_to_ask[] = {1, 2, 164, 721, 5000};

static bool is_pagan(const ud_game *game)
{
    ud_game_info info = EMPTY(ud_game_info);
    OK(ud_game_get_info(game, &info));
    return info.kind == UD_GAME_PAGAN;
}

static void tour_art(tour *trip, const ud_game *game)
{
    for (uint32_t role = UD_ART_WORLD; role <= UD_ART_MENU; role++) {
        ud_shape_set *shapes = NULL;
        if (went(trip, ud_game_open_shapes(game, role, &shapes))) {
            tour_frames(trip, shapes);
        }
        ud_shape_set_free(shapes);
    }
    ud_font *font = NULL;
    int32_t size[2] = {0};
    if (went(trip, ud_game_open_font(game, 0, 0, &font))) {
        SEE_RESULT(trip, ud_font_measure(font, "\1\1\n\1", &size[0], &size[1]), size);
    }
    ud_font_free(font);
}

static void tour_u7_tables(tour *trip, const ud_game *game, uint32_t shape)
{
#define SEE_RECORD(type, get)                                                                      \
    do {                                                                                           \
        type record = EMPTY(type);                                                                 \
        SEE_RESULT(trip, get(game, shape, &record), record);                                       \
    } while (0)
    SEE_RECORD(ud_u7_type, ud_u7_get_type);
    SEE_RECORD(ud_u7_weapon, ud_u7_get_weapon);
    SEE_RECORD(ud_u7_armour, ud_u7_get_armour);
    SEE_RECORD(ud_u7_ammunition, ud_u7_get_ammunition);
    SEE_RECORD(ud_u7_monster, ud_u7_get_monster);
    SEE_RECORD(ud_u7_ready, ud_u7_get_ready);
    SEE_RECORD(ud_u7_equipment, ud_u7_get_equipment);
    int32_t place[2] = {0};
    SEE_RESULT(trip, ud_u7_get_weapon_place(game, shape, 0, &place[0], &place[1]), place);
}

static void tour_u8_tables(tour *trip, const ud_game *game, uint32_t shape)
{
    SEE_RECORD(ud_u8_type, ud_u8_get_type);
    ud_u8_step step = EMPTY(ud_u8_step);
    SEE_RESULT(trip, ud_u8_get_step(game, shape, 0, 7, 0, &step), step);
    int32_t area[4] = {0};
    SEE_RESULT(trip, ud_u8_get_item_area(game, shape, area, area + 1, area + 2, area + 3), area);
}

static void tour_tables(tour *trip, const ud_game *game)
{
    for (size_t i = 0; i < COUNT(shapes_to_ask); i++) {
        ud_type type = EMPTY(ud_type);
        if (went(trip, ud_game_get_type(game, shapes_to_ask[i], &type))) {
            see_text(trip, type.plural);
            see(trip, type.flags);
        }
        (is_pagan(game) ? tour_u8_tables : tour_u7_tables)(trip, game, shapes_to_ask[i]);
    }
    ud_palette *palette = NULL;
    if (went(trip, ud_game_open_palette(game, 0, &palette))) {
        see_bytes(trip, ud_palette_colours(palette), UD_PALETTE_BYTES);
    }
    ud_palette_free(palette);
    ud_translucency *translucency = NULL;
    ud_blend blend = EMPTY(ud_blend);
    if (went(trip, ud_game_open_translucency(game, &translucency)) &&
        went(trip, ud_translucency_get_blend(translucency, UD_NONE, &blend))) {
        see_bytes(trip, blend.table, 256);
    }
    ud_translucency_free(translucency);
}

/* Frees the iterator, which may be NULL. */
static void tour_objects(tour *trip, ud_object_iter *iter)
{
    ud_object batch[BATCH];
    size_t count = 0;
    while (iter && goes_on(trip, ud_object_iter_read(iter, batch, sizeof *batch, BATCH, &count))) {
        for (const ud_object *object = batch; object < batch + count; object++) {
            see(trip, object->id + object->shape + object->quality + (uint32_t)object->x);
        }
    }
    ud_object_iter_free(iter);
}

static void tour_npc(tour *trip, const sites *open, const ud_npc *npc)
{
    ud_object_iter *carried = NULL;
    see_text(trip, npc->name);
    see_bytes(trip, npc->stored, npc->stored_size);
    went(trip, ud_object_iter_create_carried(open->save, npc->id, &carried));
    tour_objects(trip, carried);
    if (!is_pagan(open->game)) {
        ud_u7_appointment day[2] = {{0}};
        size_t count = 0;
        SEE_RESULT(trip, ud_u7_read_schedule(open->save, npc->id, day, sizeof *day, 2, &count),
                   day);
    }
}

static void tour_people(tour *trip, const sites *open)
{
    ud_save_info info = EMPTY(ud_save_info);
    if (went(trip, ud_save_get_info(open->save, &info))) {
        see_text(trip, info.title);
        see(trip, info.day + info.minute);
        see_bytes(trip, info.party, info.party_count * sizeof *info.party);
        see_bytes(trip, info.global_flags, info.global_flag_count);
    }
    ud_npc_iter *iter = NULL;
    went(trip, ud_npc_iter_create(open->save, &iter));
    for (ud_npc npc = EMPTY(ud_npc); iter && went(trip, ud_npc_iter_next(iter, &npc));) {
        tour_npc(trip, open, &npc);
    }
    ud_npc_iter_free(iter);

    ud_frame *screenshot = NULL;
    if (went(trip, ud_save_open_screenshot(open->save, &screenshot))) {
        tour_frame(trip, screenshot);
    }
    ud_frame_free(screenshot);
}

/* What else there is to open: maps, the save's members, and other saves. */
static void tour_maps(tour *trip, const sites *open)
{
    ud_map_iter *maps = NULL;
    went(trip, ud_map_iter_create(open->game, open->save, &maps));
    for (uint32_t number = 0; maps && goes_on(trip, ud_map_iter_next(maps, &number));) {
        see(trip, number);
    }
    ud_map_iter_free(maps);

    ud_archive *members = NULL;
    OK(ud_save_open_members(open->save, &members));
    tour_entries(trip, members);
    ud_archive_free(members);

    ud_save_iter *saves = NULL;
    went(trip, ud_save_iter_create(NULL, open->game, NULL, &saves));
    for (ud_save *save = NULL; saves && goes_on(trip, ud_save_iter_next(saves, &save));) {
        ud_save_free(save);
    }
    ud_save_iter_free(saves);
}

static void tour_map(tour *trip, const ud_map *map)
{
    const ud_object_filter everything = {.struct_size = sizeof everything,
                                         .sources = 2 * UD_SOURCE_NPC - 1};
    ud_object_iter *iter = NULL;
    went(trip, ud_object_iter_create(map, &everything, &iter));
    tour_objects(trip, iter);
    int32_t rect[4] = {0};
    SEE_RESULT(trip, ud_map_get_bounds(map, rect, rect + 1, rect + 2, rect + 3), rect);
}

static void tour_display_list(tour *trip, ud_view *view, int32_t left)
{
    ud_display_iter *iter = NULL;
    ud_display_item item = EMPTY(ud_display_item);
    went(trip, ud_display_iter_create(view, left, 0, VIEW_SIDE, VIEW_SIDE, &iter));
    while (iter && goes_on(trip, ud_display_iter_next(iter, &item))) {
        see(trip, item.id + item.shape + item.frame);
    }
    ud_display_iter_free(iter);
}

/* Looks at the world's origin, where the samples have all their objects. */
static void tour_view(tour *trip, const sites *open)
{
    const ud_view_options options = {
        .struct_size = sizeof options, .flags = UD_VIEW_ANIMATE, .time_ms = 1234};
    ud_view *view = NULL;
    if (!went(trip, ud_view_create(open->map, &options, &view))) {
        return;
    }
    const int32_t left = is_pagan(open->game) ? -VIEW_SIDE / 2 : 0;
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = UD_PIXELS_RGBA,
                                .pixels = calloc(4, VIEW_SIDE * VIEW_SIDE),
                                .width = VIEW_SIDE,
                                .height = VIEW_SIDE};
    REQUIRE(surface.pixels);
    const ud_status drawn = ud_view_draw(view, &surface, left, 0);
    went(trip, drawn);
    see_bytes(trip, surface.pixels, 4 * VIEW_SIDE * VIEW_SIDE);
    free(surface.pixels);
    /* A crowd would only be refused twice more. */
    if (drawn != UD_ERROR_LIMIT) {
        tour_display_list(trip, view, left);
        ud_object picked = EMPTY(ud_object);
        see(trip, went(trip, ud_view_pick(view, left + 64, 64, &picked)) ? picked.id : 0);
    }
    ud_view_free(view);
}

static void write_save(tour *trip, const sites *open)
{
    ud_map_info map = EMPTY(ud_map_info);
    OK(ud_map_get_info(open->map, &map));
    const ud_object key = {
        .struct_size = sizeof key, .shape = is_pagan(open->game) ? 7 : 163, .x = 2000, .y = 2000};
    ud_game_builder *builder = NULL;
    ud_output *output = NULL;
    if (went(trip, ud_game_builder_create_from(open->game, open->save, 0, &builder)) &&
        went(trip, ud_game_builder_add_object(builder, map.number, &key, NULL)) &&
        went(trip, ud_output_create(trip->context, TOUR_OUTPUT, 0, &output))) {
        finish_output(trip, ud_game_builder_write_save(builder, output), output);
    }
    ud_game_builder_free(builder);
}

static void write_table(tour *trip, const ud_game *game)
{
    const ud_u7_armour armour = {.struct_size = sizeof armour, .protection = 9};
    const ud_u8_type type = {.struct_size = sizeof type, .weight = 9};
    ud_game_builder *builder = NULL;
    ud_archive *files = NULL;
    ud_file *file = NULL;
    if (went(trip, ud_game_builder_create_from(game, NULL, 0, &builder)) &&
        went(trip, is_pagan(game) ? ud_u8_set_type(builder, 11, &type)
                                  : ud_u7_set_armour(builder, 11, &armour)) &&
        went(trip, ud_game_builder_open_files(builder, &files)) &&
        went(trip, ud_archive_open_entry(files, 0, &file))) {
        went(trip, ud_file_save(file, TOUR_OUTPUT));
    }
    ud_file_free(file);
    ud_archive_free(files);
    ud_game_builder_free(builder);
}

void tour_game(tour *trip, uint32_t legs, const sites *open)
{
    if (legs & ART) {
        tour_art(trip, open->game);
    }
    if (legs & TABLES) {
        tour_tables(trip, open->game);
    }
    if ((legs & PEOPLE) && open->save) {
        tour_people(trip, open);
    }
    if ((legs & MAPS) && open->save) {
        tour_maps(trip, open);
    }
    if ((legs & OBJECTS) && open->map) {
        tour_map(trip, open->map);
    }
    if ((legs & VIEW) && open->map) {
        tour_view(trip, open);
    }
    if ((legs & WRITE_SAVE) && open->map) {
        write_save(trip, open);
    }
    if (legs & WRITE_TABLE) {
        write_table(trip, open->game);
    }
}
