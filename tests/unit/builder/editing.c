/* What holds for both games: ids, nesting, failing allocations, and long runs of edits. */
#include "building.h"
#include "heap.h"

#include <stdlib.h>

/* A game, and how to edit it. Ultima VIII's Avatar is on map 3, so that one is in the cache. */
typedef struct setting {
    bool is_u8;
    uint32_t flags;
    uint32_t map;
    uint32_t chest;
    uint32_t key;
    uint32_t wall;
    uint32_t person;
} setting;

static const setting settings[] = {
    {false, 0, 0, U7_CHEST, U7_KEY, U7_WALL, U7_AVATAR},
    {false, UD_BUILD_EXTENDED, 1, U7_CHEST, U7_KEY, U7_WALL, U7_AVATAR},
    {true, 0, 3, 5, 7, 4, 1},
    {true, 0, 4, 5, 7, 4, 1},
};

static editor edit_in(const setting *where, disk *files)
{
    return edit(where->is_u8 ? u8_open_game(files) : u7_open_game(files), NULL, where->flags);
}

/* Puts what a builder has made into the install that it came from. */
static void install(const setting *where, disk *files, ud_game_builder *builder)
{
    ud_archive *changed = built_files(builder);
    ud_entry entry = {.struct_size = sizeof entry};
    for (uint32_t i = 0; ud_archive_get_entry(changed, i, &entry) == UD_OK; i++) {
        disk_put(files,
                 put_text(&(blob){0}, "%s%s", where->is_u8 ? U8_STATIC : U7_STATIC, entry.name),
                 built_file(builder, entry.name));
    }
    ud_archive_free(changed);
    disk_put(files, where->is_u8 ? U8_START : U7_STATIC "initgame.dat", built_save(builder));
}

static ud_npc avatar_of(const setting *where)
{
    return *WITH(ud_npc, .id = where->is_u8, .shape = where->person, .map = where->is_u8 ? 3 : 0);
}

/* An install with an Avatar, and on the map a wall and then a chest. */
static disk *furnished(const setting *where)
{
    disk *files = where->is_u8 ? u8_disk() : u7_disk();
    const editor own = edit_in(where, files);
    const ud_npc avatar = avatar_of(where);
    OK(ud_game_builder_set_npc(own.builder, &avatar));
    add(own.builder, where->map, (ud_object){.shape = where->wall});
    add(own.builder, where->map, (ud_object){.shape = where->chest});
    install(where, files, own.builder);
    finish(own);
    return files;
}

START_TEST(ids_and_holders_are_checked)
{
    for (const setting *where = settings; where < settings + COUNT(settings); where++) {
        const editor own = edit_in(where, furnished(where));
        ud_game_builder *to = own.builder;
        const uint32_t map = where->map;
        ud_object chest = original(own, map, 1);
        const uint64_t inner = add(to, map, (ud_object){.shape = where->chest, .parent = chest.id});
        const uint64_t unknown[] = {0, chest.id + 1, inner + 1, UINT64_MAX, UINT64_MAX / 2};
        for (size_t i = 0; i < COUNT(unknown); i++) {
            REFUSES(to, ud_game_builder_remove_object(to, map, unknown[i]), UD_ERROR_NOT_FOUND,
                    "has no object");
        }
        REFUSES(to, ud_game_builder_remove_object(to, map + 1, inner), UD_ERROR_NOT_FOUND,
                "has no object");
        REFUSES(to, ud_game_builder_remove_object(to, map, UINT64_C(1) << 32), UD_ERROR_UNSUPPORTED,
                "NPCs");
        REFUSES(to, try_add(to, map, (ud_object){.shape = where->key, .source = UD_SOURCE_GLOB}),
                UD_ERROR_UNSUPPORTED, "glob items");
        chest.parent = inner;
        REFUSES(to, ud_game_builder_set_object(to, map, &chest), UD_ERROR_ARGUMENT,
                "inside itself");

        ud_object nested = *WITH(ud_object, .shape = where->chest, .parent = inner);
        for (int depth = 2; depth < 300 && ud_game_builder_add_object(to, map, &nested,
                                                                      &nested.parent) == UD_OK;) {
            depth++;
        }
        REFUSES(to, try_add(to, map, nested), UD_ERROR_LIMIT, "nest deeper");
        finish(own);
    }
}
END_TEST

START_TEST(arguments_are_checked)
{
    ud_game_builder *u7 = NULL;
    ud_game_builder *u8 = empty_builder(UD_GAME_PAGAN, 0);
    ud_archive *files = NULL;
    FAILS(ud_game_builder_create(NULL, 0, 0, &u7), UD_ERROR_ARGUMENT, "kind");
    FAILS(ud_game_builder_create(NULL, UD_GAME_PAGAN, 2, &u7), UD_ERROR_ARGUMENT, "flags");
    FAILS(ud_game_builder_create_from(NULL, NULL, 0, &u7), UD_ERROR_ARGUMENT, "game");
    FAILS(ud_game_builder_open_files(NULL, &files), UD_ERROR_ARGUMENT, "builder");
    FAILS(ud_game_builder_write_save(u8, NULL), UD_ERROR_ARGUMENT, "output");
    FAILS(ud_game_builder_set_member(u8, "", NULL, 0), UD_ERROR_ARGUMENT, "name");
    FAILS(ud_game_builder_set_npc(u8, NULL), UD_ERROR_ARGUMENT, "NULL");
    FAILS(ud_game_builder_set_object(u8, 1, &(ud_object){0}), UD_ERROR_ARGUMENT, "struct_size");
    FAILS(try_add(u8, 256, (ud_object){.shape = 1}), UD_ERROR_ARGUMENT, "map");
    FAILS(try_add(u8, 1, (ud_object){.stored_size = 21}), UD_ERROR_ARGUMENT, "stored_size");
    FAILS(try_add(u8, 1, (ud_object){.attached_size = 1}), UD_ERROR_ARGUMENT, "attached");
    FAILS(try_add(u8, 1, (ud_object){.source = UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC}),
          UD_ERROR_ARGUMENT, "source");
    FAILS(ud_u7_set_weapon(u8, 1, NULL), UD_ERROR_ARGUMENT, "u7");
    FAILS(ud_u7_place_chunk(u8, 0, 0, 0, 0), UD_ERROR_ARGUMENT, "u7");
    u7 = empty_builder(UD_GAME_EXULT, 0);
    FAILS(ud_u8_set_glob(u7, 1, NULL, 0, 0), UD_ERROR_ARGUMENT, "u8");
    ud_game_builder_free(u7);
    ud_game_builder_free(u8);
    ud_game_builder_free(NULL);
}
END_TEST

/* A call that runs out of memory must say so, and succeed when it is made again. */
#define INSIST(call)                                                                               \
    do {                                                                                           \
        const ud_status first_try = (call);                                                        \
        if (first_try != UD_OK) {                                                                  \
            FAILS(first_try, UD_ERROR_MEMORY, "out of memory");                                    \
            OK(call);                                                                              \
        }                                                                                          \
    } while (0)

static void change_u7_tables(ud_game_builder *builder, uint32_t flags)
{
    const ud_u7_ground cells[256] = {{.shape = flags ? 1024 : 1}};
    INSIST(ud_u7_set_weapon_place(builder, 1, 2, 3, 4));
    INSIST(ud_u7_set_weapon_place(builder, flags ? 1500 : 2, 2, 3, 4));
    INSIST(ud_u7_set_type(
        builder, flags ? 2047 : 500,
        WITH(ud_u7_type, .size_x = 1, .size_y = 2, .reach_x = 3, .weight = 4, .occludes = 1)));
    INSIST(ud_u7_set_armour(builder, 1, WITH(ud_u7_armour, .protection = 1)));
    INSIST(ud_u7_set_equipment(builder, 3, NULL));
    INSIST(ud_u7_set_chunk(builder, 5, cells, sizeof cells[0]));
    INSIST(ud_u7_place_chunk(builder, flags, 1, 1, 5));
}

static void change_everything(const setting *where, ud_game_builder *builder, ud_object chest)
{
    const ud_object item = {.shape = where->wall, .x = 1, .y = 1};
    if (where->is_u8) {
        INSIST(ud_u8_set_type(builder, 20, WITH(ud_u8_type, .solid = 1)));
        INSIST(ud_u8_set_glob(builder, 1, &item, sizeof item, 1));
        INSIST(ud_game_builder_clear_map(builder, 9));
    } else {
        change_u7_tables(builder, where->flags);
    }
    ud_npc avatar = avatar_of(where);
    avatar.x = chest.x = 600;
    chest.attached = (const uint8_t *)"\xFF\x01\x00";
    chest.attached_size = where->flags ? 4 : 0;
    INSIST(ud_game_builder_set_npc(builder, &avatar));
    INSIST(ud_game_builder_set_object(builder, where->map, &chest));
    INSIST(try_add(builder, where->map, (ud_object){.shape = where->key, .parent = chest.id}));
    INSIST(try_add(builder, where->map, item));
    INSIST(ud_game_builder_set_member(builder, "more.dat", "more", 4));
    ud_archive *files = NULL;
    INSIST(ud_game_builder_open_files(builder, &files));
    ud_archive_free(files);
    INSIST(try_write(builder));
}

START_TEST(no_failed_allocation_shows_in_what_is_written)
{
    for (const setting *where = settings; where < settings + 3; where++) {
        disk *files = furnished(where);
        const editor source = edit_in(where, files);
        const ud_object chest = original(source, where->map, 1);
        change_everything(where, source.builder, chest);
        const blob wanted = everything(source.builder);
        const size_t held = files->held;
        bool has_failed = true;
        for (size_t failing = 1; has_failed; failing++) {
            ud_game_builder *builder = NULL;
            files->allocations.count = 0;
            files->allocations.failing = failing;
            INSIST(ud_game_builder_create_from(source.game, source.save, where->flags, &builder));
            change_everything(where, builder, chest);
            has_failed = files->allocations.count >= failing;
            files->allocations.failing = 0;
            SAME_BYTES(everything(builder), wanted);
            ud_game_builder_free(builder);
            REQUIRE(files->held == held && (has_failed || failing > 50));
        }
        finish(source);
    }
}
END_TEST

static ud_status make_pagan(const ud_context *context)
{
    ud_game_builder *builder = NULL;
    ud_status status = ud_game_builder_create(context, UD_GAME_PAGAN, 0, &builder);
    STEP(status, ud_u8_set_type(builder, 1, WITH(ud_u8_type, .family = UD_U8_CONTAINER)));
    STEP(status, ud_game_builder_set_npc(builder, WITH(ud_npc, .id = 1, .shape = 1, .map = 1)));
    STEP(status, try_add(builder, 1, (ud_object){.source = UD_SOURCE_NPC, .npc = 1, .shape = 2}));
    STEP(status, try_write(builder));
    ud_game_builder_free(builder);
    return status;
}

static ud_status begin_black_gate(const ud_context *context)
{
    ud_game_builder *builder = NULL;
    const ud_status status = ud_game_builder_create(context, UD_GAME_BLACK_GATE, 0, &builder);
    ud_game_builder_free(builder);
    return status;
}

/* New NPCs and a further map, in a save that bundles its members. */
static ud_status change_bundled_save(const ud_context *context)
{
    ud_game *game = NULL;
    ud_save *save = NULL;
    ud_game_builder *builder = NULL;
    ud_status status = ud_game_open(context, "u7", NULL, &game);
    STEP(status, ud_save_open(NULL, game, "save", &save));
    STEP(status, ud_game_builder_create_from(game, save, 0, &builder));
    STEP(status, ud_game_builder_set_npc(builder, WITH(ud_npc, .shape = 1)));
    STEP(status, try_add(builder, 0, (ud_object){.source = UD_SOURCE_NPC, .shape = U7_KEY}));
    STEP(status, try_add(builder, 1, (ud_object){.shape = U7_KEY}));
    STEP(status, try_write(builder));
    finish((editor){game, save, builder});
    return status;
}

START_TEST(new_games_and_bundles_leak_nothing_when_memory_runs_out)
{
    refuse_each_allocation(make_pagan);
    refuse_each_allocation(begin_black_gate);
    const member *members =
        MEMBERS({"identity", blob_of("'ULTIMA7'")}, {"gamewin.dat", blob_of("01")});
    const blob saves[] = {flex_save("", members),
                          zip_save("", MEMBERS({"GAMEDAT", bundle_of(members)}))};
    disk *files = u7_disk();
    for (size_t i = 0; i < COUNT(saves); i++) {
        disk_put(files, "save", saves[i]);
        disk_fail_each(files, &files->allocations, UD_ERROR_MEMORY, change_bundled_save);
    }
}
END_TEST

enum {
    MOST = 60
};

/* An object of the model is known by its frame, which is its place in the array. 0 is none. */
typedef struct modelled {
    ud_object object; /* Its shape is 0 while it does not exist. */
    uint32_t holder;
} modelled;

static bool is_within(const modelled *model, uint32_t inner, uint32_t outer)
{
    while (inner && inner != outer) {
        inner = model[inner].holder;
    }
    return inner != 0;
}

static void remove_from_model(modelled *model, uint32_t outer)
{
    for (uint32_t i = 1; i < MOST; i++) {
        model[i].object.shape = is_within(model, i, outer) ? 0 : model[i].object.shape;
    }
}

static void edit_at_random(const setting *where, ud_game_builder *builder, modelled *model,
                           uint32_t *seed)
{
    const uint32_t chosen = (uint32_t)random_between(seed, 1, MOST - 1);
    uint32_t holder = (uint32_t)random_between(seed, 1, MOST - 1);
    holder = model[holder].object.shape == where->chest ? holder : 0;
    ud_object object = model[chosen].object;
    const bool is_new = !object.shape;
    if (!is_new && random_next(seed) % 5 == 0) {
        OK(ud_game_builder_remove_object(builder, where->map, object.id));
        remove_from_model(model, chosen);
        return;
    }
    if (is_new) {
        const uint32_t shapes[] = {where->chest, where->chest, where->key, where->wall};
        object = *WITH(ud_object, .shape = shapes[random_next(seed) % 4], .frame = chosen);
    }
    object.source = 0;
    object.parent = holder ? model[holder].object.id : 0;
    object.x = random_between(seed, 0, holder ? 255 : 700);
    object.y = random_between(seed, 0, holder ? 255 : 700);
    object.z = holder ? 0 : random_between(seed, 0, where->flags ? 40 : 15);
    object.quality = object.shape == where->key ? random_next(seed) % 256 : 0;
    if (!is_new && is_within(model, holder, chosen)) {
        FAILS(ud_game_builder_set_object(builder, where->map, &object), UD_ERROR_ARGUMENT,
              "itself");
        return;
    }
    OK(is_new ? ud_game_builder_add_object(builder, where->map, &object, &object.id)
              : ud_game_builder_set_object(builder, where->map, &object));
    model[chosen] = (modelled){object, holder};
}

/* Also gives the model the ids and stored bytes that its objects now have. */
static void compare_with_model(const setting *where, editor own, modelled *model)
{
    ud_map *map = NULL;
    ud_object_iter *iter = NULL;
    uint32_t holders[MOST + 1] = {0};
    bool is_seen[MOST] = {false};
    ud_object object = {.struct_size = sizeof object};
    OK(ud_map_open(own.game, own.save, where->map, &map));
    OK(ud_object_iter_create(map, NULL, &iter));
    for (ud_status status; (status = ud_object_iter_next(iter, &object)) != UD_END;) {
        OK(status);
        REQUIRE(object.frame < MOST && !is_seen[object.frame]);
        modelled *wanted = &model[object.frame];
        REQUIRE(object.shape == wanted->object.shape && object.quality == wanted->object.quality);
        REQUIRE(object.x == wanted->object.x && object.y == wanted->object.y &&
                object.z == wanted->object.z);
        REQUIRE(holders[object.depth] == wanted->holder);
        REQUIRE((object.source == UD_SOURCE_FIXED) ==
                (object.shape == where->wall && !object.depth));
        holders[object.depth + 1] = object.frame;
        is_seen[object.frame] = true;
        wanted->object = object;
    }
    for (size_t i = 0; i < MOST; i++) {
        REQUIRE(is_seen[i] == (model[i].object.shape != 0));
    }
    ud_object_iter_free(iter);
    ud_map_free(map);
}

START_TEST(random_edits_agree_with_a_model)
{
    uint32_t seed = 7;
    for (const setting *where = settings; where < settings + COUNT(settings); where++) {
        disk *files = furnished(where);
        modelled *model = calloc(MOST, sizeof *model);
        REQUIRE(model);
        editor own = edit_in(where, files);
        OK(ud_game_builder_remove_object(own.builder, where->map, original(own, where->map, 0).id));
        OK(ud_game_builder_remove_object(own.builder, where->map, original(own, where->map, 1).id));
        for (int round = 0; round < 8; round++) {
            for (int i = 0; i < 100; i++) {
                edit_at_random(where, own.builder, model, &seed);
                /* What is written on the way must not show in the end. */
                OK(i % 40 ? UD_OK : try_write(own.builder));
            }
            install(where, files, own.builder);
            finish(own);
            own = edit_in(where, files);
            compare_with_model(where, own, model);
        }
        finish(own);
        free(model);
    }
}
END_TEST

RUN_TESTS(ids_and_holders_are_checked, arguments_are_checked,
          no_failed_allocation_shows_in_what_is_written,
          new_games_and_bundles_leak_nothing_when_memory_runs_out, random_edits_agree_with_a_model)
