/*
 * Makes one change to the file or folder "save" with the game builder, writes the save and the
 * changed files, and compares the world that reads back with what the change should have made.
 *
 * The first byte is odd for Ultima VIII and has UD_BUILD_EXTENDED above that; the second is the
 * change, and the third the object or NPC that it is made to.
 */
#include "stage.h"
#include "tour.h"

enum {
    NO_CHANGE,
    SET_OBJECT,
    REMOVE_OBJECT,
    ADD_OBJECT,
    SET_NPC,
    CHANGES,
    MOST_OBJECTS = 256
};

typedef struct world {
    ud_game *game;
    ud_save *save;
    uint32_t map;
    size_t count;
    ud_object objects[MOST_OBJECTS];
} world;

static bool read_objects(world *own)
{
    const ud_object_filter filter = {.struct_size = sizeof filter,
                                     .sources = UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC};
    ud_map *map = NULL;
    ud_object_iter *iter = NULL;
    ud_map_info info = BLANK(ud_map_info);
    const bool is_read = WORKS(ud_map_open(own->game, own->save, own->map, &map)) &&
                         WORKS(ud_map_get_info(map, &info)) &&
                         WORKS(ud_object_iter_create(map, &filter, &iter)) &&
                         ud_object_iter_read(iter, own->objects, sizeof *own->objects, MOST_OBJECTS,
                                             &own->count) >= UD_OK;
    own->map = info.number;
    ud_object_iter_free(iter);
    ud_map_free(map);
    return is_read;
}

static bool open_world(stage *files, const char *path, world *own)
{
    own->game = stage_game(files, UD_KERNELS_BEST, path, "");
    return own->game && WORKS(ud_save_open(NULL, own->game, "save", &own->save)) &&
           read_objects(own);
}

static void free_world(world *own)
{
    ud_save_free(own->save);
    ud_game_free(own->game);
    free(own);
}

/* The same in any order. */
static uint32_t sum_objects(const world *own)
{
    uint32_t sum = 0;
    for (const ud_object *at = own->objects; at < own->objects + own->count; at++) {
        /* In Ultima VIII the builder gives a container no quality, and a stack at least 1. */
        const bool is_u8 = is_pagan(own->game);
        const uint32_t quality = is_u8 && at->family == UD_U8_CONTAINER ? 0 : at->quality;
        const uint32_t quantity = is_u8 && at->quantity == 0 ? 1 : at->quantity;
        const int64_t fields[] = {at->source, at->depth, at->shape, at->frame, quantity,
                                  at->x,      at->y,     at->z,     quality,   at->hit_points};
        sum += ud_crc32(0, fields, sizeof fields);
    }
    return sum;
}

/* These make the change in `own` too, if the builder takes it. */
static void remove_object(ud_game_builder *builder, world *own, size_t at)
{
    if (WORKS(ud_game_builder_remove_object(builder, own->map, own->objects[at].id))) {
        size_t end = at + 1;
        while (end < own->count && own->objects[end].depth > own->objects[at].depth) {
            end++;
        }
        memmove(own->objects + at, own->objects + end, (own->count - end) * sizeof *own->objects);
        own->count -= end - at;
    }
}

static void change_object(ud_game_builder *builder, world *own, size_t at, uint32_t change)
{
    ud_object object = own->objects[at];
    object.attached = NULL; /* It went with the map. */
    object.attached_size = 0;
    object.frame ^= 1;
    object.x ^= object.depth ? 0 : (int32_t)(change / CHANGES % 2) << 9;
    if (change % CHANGES == REMOVE_OBJECT) {
        remove_object(builder, own, at);
    } else if (change % CHANGES == SET_OBJECT) {
        if (WORKS(ud_game_builder_set_object(builder, own->map, &object))) {
            own->objects[at] = object;
        }
    } else if (WORKS(ud_game_builder_add_object(builder, own->map, &object, NULL))) {
        own->objects[own->count++] = object;
    }
}

static bool write_world(stage *files, const char *path, ud_game_builder *builder)
{
    ud_output *output = new_output();
    ud_archive *changed = NULL;
    const bool is_written = WORKS(ud_game_builder_write_save(builder, output)) &&
                            WORKS(ud_game_builder_open_files(builder, &changed));
    if (is_written) {
        ud_file *file = reopen("save", output);
        stage_put(files, "save", file);
        ud_file_free(file);
        stage_put_all(files, path, "/static", changed);
    }
    ud_output_free(output);
    ud_archive_free(changed);
    return is_written;
}

static void compare_people(const ud_save *before, const ud_save *after, const ud_npc *changed)
{
    ud_npc_iter *iter = NULL;
    ud_npc old = BLANK(ud_npc);
    WORKS(ud_npc_iter_create(before, &iter));
    while (iter && WORKS(ud_npc_iter_next(iter, &old))) {
        const ud_npc *wanted = changed->name && old.id == changed->id ? changed : &old;
        ud_npc got = BLANK(ud_npc);
        MUST(ud_save_get_npc(after, old.id, &got));
        EXPECT(strcmp(got.name, wanted->name) == 0 && got.flags == wanted->flags);
        EXPECT(got.shape == wanted->shape && got.frame == wanted->frame);
        EXPECT(got.map == wanted->map && got.x == wanted->x && got.y == wanted->y);
        EXPECT(got.strength == wanted->strength && got.hit_points == wanted->hit_points);
    }
    ud_npc_iter_free(iter);
}

static bool rebuild(stage *files, const char *path, ud_game_builder *builder, world *before,
                    uint32_t change, uint32_t which)
{
    ud_npc npc = {.struct_size = sizeof npc, .id = UD_NONE};
    if (change % CHANGES == SET_NPC && WORKS(ud_save_get_npc(before->save, which, &npc))) {
        npc.strength ^= 1;
        npc.x ^= (int32_t)(change / CHANGES % 2) << 9;
        npc.id = WORKS(ud_game_builder_set_npc(builder, &npc)) ? npc.id : UD_NONE;
    } else if (change % CHANGES != NO_CHANGE && change % CHANGES != SET_NPC && before->count) {
        change_object(builder, before, which % before->count, change);
    }
    if (!write_world(files, path, builder)) {
        return false;
    }
    world *after = zeros(sizeof *after);
    after->map = before->map;
    /* A map of Ultima VIII goes with its last object. */
    EXPECT(open_world(files, path, after) || (after->save && before->count == 0));
    EXPECT(after->count == before->count);
    EXPECT(sum_objects(after) == sum_objects(before));
    compare_people(before->save, after->save, &npc);
    free_world(after);
    return true;
}

bool fuzz_rebuild(slice input)
{
    const uint32_t first = take_byte(&input);
    const uint32_t change = take_byte(&input);
    const uint32_t which = take_byte(&input);
    const char *path = first % 2 ? "u8" : "u7";
    stage *files = stage_create(input);
    world *before = zeros(sizeof *before);
    before->map = UD_NONE;
    ud_game_builder *builder = NULL;
    const bool is_written =
        open_world(files, path, before) && before->count < MOST_OBJECTS &&
        WORKS(ud_game_builder_create_from(before->game, before->save, first / 2 % 2, &builder)) &&
        rebuild(files, path, builder, before, change, which);
    ud_game_builder_free(builder);
    free_world(before);
    stage_free(files);
    return is_written;
}
