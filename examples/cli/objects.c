#include "table.h"
#include "verbs.h"
#include "world.h"

static void print_object(const ud_game *game, const ud_object *object)
{
    const bool is_on_map = object->depth == 0;
    cell_text(source_name(object->source));
    cell_number(object->depth);
    cell_number(is_on_map ? object->x : 0);
    cell_number(is_on_map ? object->y : 0);
    cell_number(is_on_map ? object->z : 0);
    cell_number(object->shape);
    cell_number(object->frame);
    cell_number(object->quality);
    cell_number(object->quantity);
    cell_text(shape_name(game, object->shape));
}

static void objects(const request *asked)
{
    world opened = {0};
    ud_object_iter *iter = NULL;
    if (open_map(asked, &opened) && ok(ud_object_iter_create(opened.map, NULL, &iter))) {
        table_begin("source depth x y z shape frame quality quantity name",
                    has_option(asked, OPTION_JSON));
        ud_object object = SIZED(ud_object);
        for (ud_status status; (status = ud_object_iter_next(iter, &object)) != UD_END;) {
            if (ok(status)) {
                print_object(opened.game, &object);
            }
        }
        table_end();
    }
    ud_object_iter_free(iter);
    close_world(&opened);
}

const verb objects_verb = {
    "objects",
    "GAME",
    "List what is on a map, without the NPCs",
    "Columns: source depth x y z shape frame quality quantity name.\n"
    "A container's contents follow it, with a greater depth and 0 for x, y and z.",
    GAME_OPTIONS | WITH(MAP) | WITH(GLOB) | WITH(JSON),
    objects,
};
