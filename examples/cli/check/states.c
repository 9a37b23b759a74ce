#include "states.h"

#include <stdlib.h>

enum {
    CHUNK_SIDE = 16,
    MOST_CHUNKS = 1 << 16,
    MET_SLOTS = 65521
};

/* On the heap; NULL if the game has no such file. */
static char *path_in_game(const ud_game *game, const char *name)
{
    ud_file *file = NULL;
    char *path = ud_game_open_file(game, name, &file) == UD_OK
                     ? format_text("%s", ud_file_name(file))
                     : NULL;
    ud_file_free(file);
    return path;
}

/* Why a file does not open is told where that file is checked. */
references open_references(const ud_game *game)
{
    references known = {.game = game};
    ud_game_info info = SIZED(ud_game_info);
    if (!game || !passes(ud_game_get_info(game, &info))) {
        return known;
    }
    known.is_u8 = info.kind == UD_GAME_PAGAN;
    known.art_name = path_in_game(game, known.is_u8 ? "u8shapes.flx" : "shapes.vga");
    known.art_name = known.art_name ? known.art_name : path_in_game(game, "u8shapes.cmp");
    known.chunks_name = path_in_game(game, "u7chunks");
    known.globs_name = path_in_game(game, "glob.flx");
    if (known.art_name) {
        known.met = allocate(MET_SLOTS, sizeof *known.met);
        ud_game_open_shapes(game, UD_ART_WORLD, &known.art);
    }
    ud_file *globs = NULL;
    if (known.is_u8 && ud_game_open_file(game, "glob.flx", &globs) == UD_OK) {
        ud_archive_open(globs, UD_ARCHIVE_FLX, &known.globs);
    }
    ud_file_free(globs);
    return known;
}

void close_references(references *known)
{
    ud_shape_set_free(known->art);
    ud_archive_free(known->globs);
    free(known->met);
    free(known->art_name);
    free(known->chunks_name);
    free(known->globs_name);
}

/* Where a reference is made. */
typedef struct user {
    const references *known;
    const char *state;
    uint32_t map;
    uint32_t npc; /* Or UD_NONE. */
    int32_t x;
    int32_t y;
} user;

/* Takes over `place`. */
static void report_missing(const user *by, severity weight, const char *file, char *place)
{
    char *cause = by->npc == UD_NONE
                      ? format_text("is missing, and is used on map %u at %d, %d in %s", by->map,
                                    by->x, by->y, by->state)
                      : format_text("is missing, and is used by NPC %u in %s", by->npc, by->state);
    add_finding(weight, file, place, cause);
    free(cause);
    free(place);
}

/* With a `number` of UD_NONE, any frame will do. */
static void expect_art(const user *by, uint32_t record, uint32_t number)
{
    const references *known = by->known;
    const uint64_t key = ((uint64_t)record << 32 | number) + 1;
    if (!known->art || known->met[key % MET_SLOTS] == key) {
        return;
    }
    known->met[key % MET_SLOTS] = key;
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    if (ud_shape_open(known->art, record, &shape) == UD_ERROR_NOT_FOUND) {
        report_missing(by, REMARK, known->art_name, format_text("shape %u", record));
    }
    if (shape && number != UD_NONE && ud_frame_open(shape, number, &frame) == UD_ERROR_NOT_FOUND) {
        report_missing(by, REMARK, known->art_name,
                       format_text("shape %u, frame %u", record, number));
    }
    ud_frame_free(frame);
    ud_shape_free(shape);
}

/* Retail maps have eggs for glob 0, which means none, and for globs that have no record. */
static void follow_u8_egg(const user *by, const ud_object *object)
{
    ud_u8_egg egg = SIZED(ud_u8_egg);
    if ((object->family != UD_U8_GLOB_EGG && object->family != UD_U8_MONSTER_EGG) ||
        ud_u8_get_egg(object, &egg) != UD_OK) {
        return;
    }
    if (egg.shape) {
        expect_art(by, (uint32_t)egg.shape, UD_NONE);
    }
    if (egg.glob && by->known->globs &&
        ud_archive_get_entry(by->known->globs, (uint32_t)egg.glob, &SIZED(ud_entry)) ==
            UD_ERROR_NOT_FOUND) {
        report_missing(by, REMARK, by->known->globs_name, format_text("glob %d", egg.glob));
    }
}

static void follow_u7_egg(const user *by, const ud_object *object)
{
    ud_u7_egg egg = SIZED(ud_u7_egg);
    if (object->family == UD_U7_EGG && ud_u7_get_egg(object, &egg) == UD_OK && egg.shape > 0) {
        expect_art(by, (uint32_t)egg.shape, UD_NONE);
    }
}

/* Frees the iterator. What lies in a container is placed by that container. */
static void follow_objects(user by, ud_object_iter *objects)
{
    ud_object object = SIZED(ud_object);
    for (ud_status status = UD_OK; status != UD_END && status != UD_ERROR_LIMIT;) {
        status = ud_object_iter_next(objects, &object);
        if (passes(status)) {
            by.x = object.depth ? by.x : object.x;
            by.y = object.depth ? by.y : object.y;
            count_one(OBJECTS);
            expect_art(&by, object.shape, object.frame);
            (by.known->is_u8 ? follow_u8_egg : follow_u7_egg)(&by, &object);
        }
    }
    ud_object_iter_free(objects);
}

static void follow_chunk(user by, const ud_map *map)
{
    ud_u7_ground cells[CHUNK_SIDE * CHUNK_SIDE];
    const int32_t left = by.x;
    const int32_t top = by.y;
    if (!passes(ud_u7_read_ground(map, left, top, CHUNK_SIDE, CHUNK_SIDE, cells, sizeof *cells))) {
        return;
    }
    for (int32_t i = 0; i < CHUNK_SIDE * CHUNK_SIDE; i++) {
        by.x = left + i % CHUNK_SIDE;
        by.y = top + i / CHUNK_SIDE;
        if (!cells[i].is_object) {
            expect_art(&by, cells[i].shape, cells[i].frame);
        }
    }
}

/* No retail map lacks a chunk, and a hole in the ground is how a cut in u7chunks shows. */
static void follow_ground(user by, const ud_map *map)
{
    ud_map_info info = SIZED(ud_map_info);
    passes(ud_map_get_info(map, &info));
    bool *is_met = allocate(MOST_CHUNKS, sizeof *is_met);
    for (by.y = 0; by.y < info.size; by.y += CHUNK_SIDE) {
        for (by.x = 0; by.x < info.size; by.x += CHUNK_SIDE) {
            ud_u7_ground corner;
            if (!passes(ud_u7_read_ground(map, by.x, by.y, 1, 1, &corner, sizeof corner)) ||
                is_met[corner.chunk % MOST_CHUNKS]) {
                continue;
            }
            is_met[corner.chunk % MOST_CHUNKS] = true;
            if (corner.shape == UD_NONE) {
                report_missing(&by, FAULT, by.known->chunks_name,
                               format_text("chunk %u", corner.chunk));
            } else {
                follow_chunk(by, map);
            }
        }
    }
    free(is_met);
}

static void check_map(references *known, const ud_save *save, const char *name, uint32_t number)
{
    ud_map *map = NULL;
    if (!passes(ud_map_open(known->game, save, number, &map))) {
        return;
    }
    const user by = {known, name, number, UD_NONE, 0, 0};
    const bool is_repeat = !known->is_u8 && known->has_scenery[number % MOST_MAPS];
    const ud_object_filter filter = {.struct_size = sizeof filter,
                                     .sources = is_repeat ? UD_SOURCE_DYNAMIC : 0};
    known->has_scenery[number % MOST_MAPS] = true;
    count_one(MAPS);
    /* Ultima VII's maps warn only of missing chunks, which are faults here. */
    mute_warnings(!known->is_u8);
    if (known->chunks_name && !known->is_u8 && !is_repeat) {
        follow_ground(by, map);
    }
    ud_object_iter *objects = NULL;
    if (passes(ud_object_iter_create(map, &filter, &objects))) {
        follow_objects(by, objects);
    }
    mute_warnings(false);
    ud_map_free(map);
}

static void check_npcs(const references *known, const ud_save *save, const char *name)
{
    ud_npc_iter *npcs = NULL;
    ud_npc npc = SIZED(ud_npc);
    passes(ud_npc_iter_create(save, &npcs));
    while (npcs && passes(ud_npc_iter_next(npcs, &npc))) {
        const user by = {known, name, npc.map, npc.id, 0, 0};
        ud_object_iter *carried = NULL;
        count_one(NPCS);
        expect_art(&by, npc.shape, npc.frame);
        const ud_status status = ud_object_iter_create_carried(save, npc.id, &carried);
        if (status != UD_ERROR_UNSUPPORTED && passes(status)) {
            follow_objects(by, carried);
        }
    }
    ud_npc_iter_free(npcs);
}

void check_state(references *known, const ud_save *save, const char *name)
{
    count_one(SAVES);
    passes(ud_save_get_info(save, &SIZED(ud_save_info)));
    check_npcs(known, save, name);
    ud_map_iter *maps = NULL;
    if (known->game && passes(ud_map_iter_create(known->game, save, &maps))) {
        for (uint32_t number = 0; passes(ud_map_iter_next(maps, &number));) {
            check_map(known, save, name, number);
        }
    }
    ud_map_iter_free(maps);
}
