/* What the tests of the game builder share. */
#ifndef UD_TEST_BUILDING_H
#define UD_TEST_BUILDING_H

#include "saves.h"
#include "u7_install.h"
#include "u8_install.h"
#include "views.h"

/* A pointer to a public struct with these fields. */
#define WITH(type, ...) (&(type){.struct_size = sizeof(type), __VA_ARGS__})

static inline ud_game_builder *empty_builder(uint32_t kind, uint32_t flags)
{
    ud_game_builder *builder = NULL;
    OK(ud_game_builder_create(NULL, kind, flags, &builder));
    return builder;
}

/* A builder, and what it was made from. */
typedef struct editor {
    ud_game *game;
    ud_save *save;
    ud_game_builder *builder;
} editor;

/* Takes over the game. `path` is NULL for its new game. */
static inline editor edit(ud_game *game, const char *path, uint32_t flags)
{
    editor own = {.game = game};
    OK(path ? ud_save_open(NULL, game, path, &own.save) : ud_save_open_start(game, &own.save));
    OK(ud_game_builder_create_from(game, own.save, flags, &own.builder));
    return own;
}

static inline editor edit_u7(disk *files, uint32_t flags)
{
    return edit(u7_open_game(files), NULL, flags);
}

static inline void finish(editor own)
{
    ud_game_free(own.game);
    ud_save_free(own.save);
    ud_game_builder_free(own.builder);
}

/* The object that a walk over the source's map gives after `skipped` others. */
static inline ud_object original(editor own, uint32_t number, size_t skipped)
{
    ud_map *map = NULL;
    OK(ud_map_open(own.game, own.save, number, &map));
    const ud_object object = object_after(map, skipped);
    REQUIRE(!object.attached); /* It would not outlast the map. */
    ud_map_free(map);
    return object;
}

static inline ud_npc original_npc(editor own, uint32_t id)
{
    ud_npc npc = {.struct_size = sizeof npc};
    OK(ud_save_get_npc(own.save, id, &npc));
    return npc;
}

/* These take an object without its `struct_size`. */
static inline ud_status try_add(ud_game_builder *builder, uint32_t map, ud_object object)
{
    object.struct_size = sizeof object;
    return ud_game_builder_add_object(builder, map, &object, NULL);
}

static inline uint64_t add(ud_game_builder *builder, uint32_t map, ud_object object)
{
    uint64_t id = 0;
    object.struct_size = sizeof object;
    OK(ud_game_builder_add_object(builder, map, &object, &id));
    return id;
}

/* `notation` may be NULL. */
static inline ud_object with_stored(ud_object object, const char *notation)
{
    const blob bytes = blob_of(notation ? notation : "");
    memcpy(object.stored, bytes.data, bytes.size);
    object.stored_size = (uint32_t)bytes.size;
    return object;
}

static inline blob slice(blob from, size_t at, size_t size)
{
    REQUIRE(at <= from.size && size <= from.size - at);
    return cut((blob){from.data + at, size, 0}, size);
}

static inline uint32_t number_at(blob bytes, size_t at, size_t size)
{
    uint32_t number = 0;
    REQUIRE(at + size <= bytes.size);
    while (size--) {
        number = number << 8 | bytes.data[at + size];
    }
    return number;
}

/* Of a Flex or FLX, found without the library. */
static inline blob record_in(blob archive, size_t slot)
{
    REQUIRE(slot < number_at(archive, 0x54, 4));
    return slice(archive, number_at(archive, 0x80 + 8 * slot, 4),
                 number_at(archive, 0x84 + 8 * slot, 4));
}

/* A Flex or FLX of `count` slots, with one in use. */
static inline blob lone_record(blob empty, size_t count, size_t slot, blob record)
{
    return flex_with(flex_with(empty, count - 1, (blob){0}), slot, record);
}

/* These two free the archive. */
static inline blob take_entry(ud_archive *archive, const char *name)
{
    uint32_t index = 0;
    ud_file *file = NULL;
    OK(ud_archive_find(archive, name, &index));
    OK(ud_archive_open_entry(archive, index, &file));
    const blob bytes = blob_from_file(file);
    ud_file_free(file);
    ud_archive_free(archive);
    return bytes;
}

static inline const char *take_names(ud_archive *archive)
{
    blob text = blob_of("");
    ud_entry entry = {.struct_size = sizeof entry};
    for (uint32_t i = 0; ud_archive_get_entry(archive, i, &entry) == UD_OK; i++) {
        put_text(&text, "%s ", entry.name);
    }
    ud_archive_free(archive);
    return (const char *)text.data;
}

static inline ud_archive *built_files(ud_game_builder *builder)
{
    ud_archive *files = NULL;
    OK(ud_game_builder_open_files(builder, &files));
    return files;
}

static inline blob built_file(ud_game_builder *builder, const char *name)
{
    return take_entry(built_files(builder), name);
}

static inline ud_status try_write(ud_game_builder *builder)
{
    ud_output *output = memory_output();
    const ud_status status = ud_game_builder_write_save(builder, output);
    ud_output_free(output);
    return status;
}

/* Writes twice, which must give the same bytes. */
static inline blob built_save(ud_game_builder *builder)
{
    blob saves[2];
    for (size_t i = 0; i < COUNT(saves); i++) {
        ud_output *output = memory_output();
        OK(ud_game_builder_write_save(builder, output));
        saves[i] = blob_from_output(output);
    }
    SAME_BYTES(saves[1], saves[0]);
    return saves[0];
}

static inline ud_archive *opened(blob save)
{
    return archive_from_blob("save", save, UD_ARCHIVE_DETECT);
}

static inline blob built_member(ud_game_builder *builder, const char *name)
{
    return take_entry(opened(built_save(builder)), name);
}

/* The save, and each changed file with its name. */
static inline blob everything(ud_game_builder *builder)
{
    blob all = built_save(builder);
    ud_archive *files = built_files(builder);
    ud_entry entry = {.struct_size = sizeof entry};
    for (uint32_t i = 0; ud_archive_get_entry(files, i, &entry) == UD_OK; i++) {
        ud_file *file = NULL;
        OK(ud_archive_open_entry(files, i, &file));
        put_text(&all, "%s", entry.name);
        put_blob(&all, blob_from_file(file));
        ud_file_free(file);
    }
    ud_archive_free(files);
    return all;
}

/* As FAILS, and the call changes nothing that the builder writes. */
#define REFUSES(builder, call, status, words)                                                      \
    do {                                                                                           \
        const blob before_call = everything(builder);                                              \
        FAILS(call, status, words);                                                                \
        SAME_BYTES(everything(builder), before_call);                                              \
    } while (0)
#define CANNOT_HOLD(builder, call, words) REFUSES(builder, call, UD_ERROR_RANGE, words)

#endif
