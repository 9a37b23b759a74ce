/*
 * Finds every container that holds a given shape, on every map of either game.
 *
 *     cc find_containers.c $(pkg-config --cflags --libs ultimadata) -o find_containers
 */
#include <ultimadata/ultimadata.h>

#include <stdio.h>
#include <stdlib.h>

static int failed;

static int ok(ud_status status)
{
    if (status < 0) {
        fprintf(stderr, "%s\n", ud_error_message());
        failed = 1;
    }
    return status == UD_OK;
}

/* Names each holder in turn, out to the one that stands on the map. */
static void print_holders(const ud_game *game, const ud_map *map, ud_object object)
{
    ud_type type = {.struct_size = sizeof type};
    while (object.parent && ok(ud_map_get_object(map, object.parent, &object)) &&
           ok(ud_game_get_type(game, object.shape, &type))) {
        printf(" in %s (shape %u)", type.name[0] ? type.name : "something", object.shape);
    }
    printf(" at %d, %d, %d\n", object.x, object.y, object.z);
}

static void search_map(const ud_game *game, uint32_t number, uint32_t shape)
{
    const ud_object_filter filter = {.struct_size = sizeof filter,
                                     .flags = UD_FILTER_SHAPE,
                                     .sources = UD_SOURCE_FIXED | UD_SOURCE_DYNAMIC | UD_SOURCE_NPC,
                                     .shape = shape};
    ud_map *map = NULL;
    ud_object_iter *objects = NULL;
    if (ok(ud_map_open(game, NULL, number, &map)) &&
        ok(ud_object_iter_create(map, &filter, &objects))) {
        ud_object object = {.struct_size = sizeof object};
        for (ud_status status; (status = ud_object_iter_next(objects, &object)) != UD_END;) {
            if (ok(status) && object.parent) {
                printf("map %u:", number);
                print_holders(game, map, object);
            }
        }
    }
    ud_object_iter_free(objects);
    ud_map_free(map);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: find_containers GAME SHAPE\n", stderr);
        return 2;
    }
    ud_game *game = NULL;
    ud_map_iter *maps = NULL;
    if (ok(ud_game_open(NULL, argv[1], NULL, &game)) && ok(ud_map_iter_create(game, NULL, &maps))) {
        for (uint32_t number = 0; ok(ud_map_iter_next(maps, &number));) {
            search_map(game, number, (uint32_t)strtoul(argv[2], NULL, 10));
        }
    }
    ud_map_iter_free(maps);
    ud_game_free(game);
    return failed;
}
