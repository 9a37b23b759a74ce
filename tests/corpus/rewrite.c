/*
 * Edits a map through the game builder, for test_rewriting.py.
 *
 *     rewrite GAME PATCH SAVE MAP OUT EDIT
 *
 * PATCH and SAVE may be "". The changed files and "save" go into the folder OUT. EDIT is:
 *     none    nothing
 *     all     clears the map, and adds every object again
 *     npc     moves NPC 2 by one unit along x, and makes its strength 29
 *     N       moves the Nth fixed or dynamic object on the map by 300 units along y, wrapping
 */
#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void must(ud_status status)
{
    if (status != UD_OK) {
        fprintf(stderr, "%s\n", ud_error_message());
        exit(1);
    }
}

static void edit_objects(ud_game_builder *builder, const ud_map *map, long chosen)
{
    const ud_object_filter filter = {.struct_size = sizeof filter,
                                     .sources = UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC};
    ud_map_info info = {.struct_size = sizeof info};
    ud_object_iter *objects = NULL;
    must(ud_map_get_info(map, &info));
    must(ud_object_iter_create(map, &filter, &objects));
    must(chosen < 0 ? ud_game_builder_clear_map(builder, info.number) : UD_OK);
    uint64_t holders[257] = {0};
    long seen = 0;
    for (ud_object object = {.struct_size = sizeof object};
         ud_object_iter_next(objects, &object) == UD_OK;) {
        if (chosen < 0) {
            object.parent = holders[object.depth];
            must(ud_game_builder_add_object(builder, info.number, &object,
                                            &holders[object.depth + 1]));
        } else if (object.depth == 0 && seen++ == chosen) {
            object.y = (object.y + 300) % info.size;
            must(ud_game_builder_set_object(builder, info.number, &object));
        }
    }
    ud_object_iter_free(objects);
}

static void write_results(ud_game_builder *builder, const char *folder)
{
    char path[4096];
    ud_archive *files = NULL;
    ud_entry entry = {.struct_size = sizeof entry};
    must(ud_game_builder_open_files(builder, &files));
    for (uint32_t i = 0; ud_archive_get_entry(files, i, &entry) == UD_OK; i++) {
        ud_file *file = NULL;
        snprintf(path, sizeof path, "%s/%s", folder, entry.name);
        must(ud_archive_open_entry(files, i, &file));
        must(ud_file_save(file, path));
        ud_file_free(file);
    }
    ud_archive_free(files);
    ud_output *output = NULL;
    snprintf(path, sizeof path, "%s/save", folder);
    must(ud_output_create(NULL, path, UD_OUTPUT_NO_SYNC, &output));
    must(ud_game_builder_write_save(builder, output));
    must(ud_output_commit(output));
    ud_output_free(output);
}

int main(int argc, char **argv)
{
    if (argc != 7) {
        return 2;
    }
    const ud_game_options options = {.struct_size = sizeof options, .patch = argv[2]};
    ud_game *game = NULL;
    ud_save *save = NULL;
    ud_map *map = NULL;
    ud_game_builder *builder = NULL;
    must(ud_game_open(NULL, argv[1], &options, &game));
    must(argv[3][0] ? ud_save_open(NULL, game, argv[3], &save) : ud_save_open_start(game, &save));
    must(ud_map_open(game, save, (uint32_t)strtoul(argv[4], NULL, 10), &map));
    must(ud_game_builder_create_from(game, save, 0, &builder));
    if (strcmp(argv[6], "npc") == 0) {
        ud_npc npc = {.struct_size = sizeof npc};
        must(ud_save_get_npc(save, 2, &npc));
        npc.x++;
        npc.strength = 29;
        must(ud_game_builder_set_npc(builder, &npc));
    } else if (strcmp(argv[6], "none") != 0) {
        edit_objects(builder, map, strcmp(argv[6], "all") == 0 ? -1 : strtol(argv[6], NULL, 10));
    }
    write_results(builder, argv[5]);
    ud_game_builder_free(builder);
    ud_map_free(map);
    ud_save_free(save);
    ud_game_free(game);
    return 0;
}
