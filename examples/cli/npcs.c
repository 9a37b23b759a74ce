#include "table.h"
#include "verbs.h"
#include "world.h"

static void print_npc(const ud_npc *npc)
{
    cell_number(npc->id);
    cell_text(npc->name);
    const int64_t numbers[] = {
        npc->shape,
        npc->frame,
        npc->map,
        npc->x,
        npc->y,
        npc->z,
        npc->strength,
        npc->dexterity,
        npc->intelligence,
        (npc->flags & UD_NPC_IN_PARTY) != 0,
        npc->hit_points,
        (npc->flags & UD_NPC_DEAD) != 0,
        (npc->flags & UD_NPC_SPAWNED) != 0,
    };
    for (size_t i = 0; i < COUNT(numbers); i++) {
        cell_number(numbers[i]);
    }
}

static void print_carried(const world *opened, const ud_npc *npc)
{
    ud_object_iter *carried = NULL;
    ud_object object = SIZED(ud_object);
    ok(ud_object_iter_create_carried(opened->save, npc->id, &carried));
    while (carried && ok(ud_object_iter_next(carried, &object))) {
        cell_number(npc->id);
        cell_number(object.depth);
        cell_number(object.shape);
        cell_number(object.frame);
        cell_number(object.quality);
        cell_number(object.quantity);
        cell_number((object.flags & UD_OBJECT_EQUIPPED) != 0);
        cell_text(shape_name(opened->game, object.shape));
    }
    ud_object_iter_free(carried);
}

static void npcs(const request *asked)
{
    const bool wants_carried = has_option(asked, OPTION_CARRIED);
    world opened = {0};
    ud_npc_iter *iter = NULL;
    if (open_state(asked, &opened) && ok(ud_npc_iter_create(opened.save, &iter))) {
        table_begin(wants_carried ? "npc depth shape frame quality quantity worn name"
                                  : "id name shape frame map x y z strength dexterity intelligence "
                                    "party hit_points dead spawned",
                    has_option(asked, OPTION_JSON));
        for (ud_npc npc = SIZED(ud_npc); ok(ud_npc_iter_next(iter, &npc));) {
            if (wants_carried) {
                print_carried(&opened, &npc);
            } else {
                print_npc(&npc);
            }
        }
        table_end();
    }
    ud_npc_iter_free(iter);
    close_world(&opened);
}

const verb npcs_verb = {
    "npcs",
    "GAME",
    "List the NPCs, or what they carry",
    "Columns: id name shape frame map x y z strength dexterity intelligence party\n"
    "hit_points dead spawned.\n"
    "With --carried: npc depth shape frame quality quantity worn name.",
    GAME_OPTIONS | WITH(CARRIED) | WITH(JSON),
    npcs,
};
