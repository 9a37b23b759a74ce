#include "edition.h"

enum {
    /* Shadows are flat, translucent squares that lie on the ground. */
    SHADOW_TILES = 8,
    SHADOW_FRAMES = 32
};

ud_object object_at(const edition *made, int shape, int column, int row, int lift)
{
    const rules *game = made->rules;
    return (ud_object){.struct_size = sizeof(ud_object),
                       .x = (game->origin + column) * game->tile - 1,
                       .y = (game->origin + row) * game->tile - 1,
                       .z = lift * game->lift,
                       .shape = (uint32_t)shape,
                       .npc = UD_NONE,
                       .slot = UD_NONE};
}

static void set_frame(edition *made, ud_shape_builder *shape, int frame, picture *drawn, int flags)
{
    drawn->bitmap.translucent = (flags & TRANSLUCENT) != 0;
    must(ud_shape_builder_set_frame(shape, (uint32_t)frame, &drawn->bitmap));
    made->reach_x = MAX(frame ? made->reach_x : 0, drawn->bitmap.hot_x);
    made->reach_y = MAX(frame ? made->reach_y : 0, drawn->bitmap.hot_y);
}

static void add_shape(edition *made, int number)
{
    const rules *game = made->rules;
    const piece *part = &made->island->catalogue.pieces[number];
    const model *models = made->island->catalogue.frames[part->kind];
    const kind *what = &kinds[part->kind];
    const bool is_person = what->role == PERSON;
    ud_shape_builder *shape = begin_shape(game->shape_format);
    for (int frame = 0; frame < (is_person ? game->person_frames : what->frames); frame++) {
        const model *subject = &models[is_person ? game->model_frame(frame) : frame];
        set_frame(made, shape, frame, draw_model(&game->camera, subject, part->box), what->flags);
    }
    store_bytes(made->shapes, FIRST_SHAPE + number, shape_bytes(shape));
    game->set_type(made, FIRST_SHAPE + number, part, what->flags);
}

/* One shape holds the shadows of two rows of squares. */
static void add_shadows(edition *made, int number)
{
    static const piece flat = {.name = "shadow",
                               .box = {.width = SHADOW_TILES, .depth = SHADOW_TILES}};
    const rules *game = made->rules;
    made->reach_x = made->reach_y = SHADOW_TILES * TILE;
    game->set_type(made, SHADOW_SHAPE + number, &flat, TRANSLUCENT);
    ud_shape_builder *shape = begin_shape(game->shape_format);
    int frame = 0;
    for (int square = number * SHADOW_FRAMES; square < (number + 1) * SHADOW_FRAMES; square++) {
        const int column = square * SHADOW_TILES % COLUMNS;
        const int row = square * SHADOW_TILES / COLUMNS * SHADOW_TILES;
        picture *drawn =
            draw_layer(&game->camera, layer_at(made->island->ground.shadows, column, row),
                       GROUND_PITCH, SHADOW_TILES);
        if (drawn->bitmap.width > 1) {
            ud_object object = object_at(made, SHADOW_SHAPE + number, column + SHADOW_TILES,
                                         row + SHADOW_TILES, 0);
            object.frame = (uint32_t)frame;
            object.source = UD_SOURCE_FIXED;
            set_frame(made, shape, frame++, drawn, TRANSLUCENT);
            must(ud_game_builder_add_object(made->game, game->map, &object, NULL));
        }
    }
    if (frame) {
        store_bytes(made->shapes, SHADOW_SHAPE + number, shape_bytes(shape));
    } else {
        ud_shape_builder_free(shape);
    }
}

static ud_object piece_of(const edition *made, const thing *it, int number)
{
    const piece *part = &made->island->catalogue.pieces[number];
    const box *tiles = &part->box;
    ud_object object = object_at(made, FIRST_SHAPE + number, it->x + tiles->x + tiles->width,
                                 it->y + tiles->y + tiles->depth, it->z + tiles->z);
    object.source = part->role <= ROOF ? UD_SOURCE_FIXED : UD_SOURCE_DYNAMIC;
    object.frame = (uint32_t)it->frame;
    object.quantity = part->role == STACK ? (uint32_t)MAX(it->quantity, 1) : 0;
    if (part->role == TRIGGER) {
        made->rules->lay_egg(&object, FIRST_SHAPE + made->island->catalogue.first_piece[SHEEP]);
    }
    return object;
}

static void add_person(edition *made, const thing *it, const ud_object *body, uint32_t number)
{
    const int facing = it->frame / POSES;
    const int strength = 12 + dice((int)it->kind, 0, 0, 12);
    const ud_npc npc = {.struct_size = sizeof npc,
                        .id = number,
                        .name = it->name,
                        .shape = body->shape,
                        .frame = (uint32_t)made->rules->person_frame(facing),
                        .map = made->rules->map,
                        .x = body->x,
                        .y = body->y,
                        .z = body->z,
                        .facing = facing,
                        .strength = strength,
                        .dexterity = 12 + dice((int)it->kind, 1, 0, 12),
                        .intelligence = 12 + dice((int)it->kind, 2, 0, 12),
                        .hit_points = strength};
    must(ud_game_builder_set_npc(made->game, &npc));
    if (made->rules->name_person) {
        made->rules->name_person(made, &npc);
    }
}

static void add_things(edition *made)
{
    const int *first_piece = made->island->catalogue.first_piece;
    uint64_t holders[MOST_NESTING + 1] = {0};
    uint32_t next_npc = made->rules->avatar;
    bool is_carried = false;
    for (const thing *it = made->island->things; it < made->island->things + made->island->count;
         it++) {
        is_carried = it->depth ? is_carried : it->name != NULL;
        for (int number = first_piece[it->kind]; number < first_piece[it->kind + 1]; number++) {
            ud_object object = piece_of(made, it, number);
            if (it->name) {
                add_person(made, it, &object, next_npc++);
                holders[0] = 0;
                continue;
            }
            if (it->depth) {
                object.parent = holders[it->depth - 1];
                object.x = object.y = 0;
            }
            if (is_carried) {
                object.source = UD_SOURCE_NPC;
                object.npc = next_npc - 1;
            }
            must(ud_game_builder_add_object(made->game, made->rules->map, &object,
                                            &holders[it->depth]));
        }
    }
}

void add_island(edition *made)
{
    for (int number = 0; number < made->island->catalogue.count; number++) {
        add_shape(made, number);
    }
    for (int number = 0; number < COLUMNS * ROWS / (SHADOW_TILES * SHADOW_TILES * SHADOW_FRAMES);
         number++) {
        add_shadows(made, number);
    }
    add_things(made);
}
