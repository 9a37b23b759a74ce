/* The models that take more than a list of solids. */
#include "kinds.h"

enum {
    EAVES = STOREY * TILE,
    OVERHANG = 3,
    WALL = TILE - OVERHANG
};

/* Adds a box to the south or the east wall, from which it stands proud by `out`. */
static void add_to_wall(model *made, bool is_east, material stuff, int along, int z, int length,
                        int height, int out)
{
    const int inside = (is_east ? made->width : made->depth) - TILE;
    const box place = is_east ? (box){inside, along, z, WALL + out, length, height}
                              : (box){along, inside, z, length, WALL + out, height};
    add(made, BOX, stuff, place);
}

static void add_window(model *made, bool is_east, material paint, int along)
{
    add_to_wall(made, is_east, paint, along - 9, 14, 18, 15, 1);
    add_to_wall(made, is_east, LINEN, along - 5, 14, 11, 15, 1);
    for (int pane = 0; pane < 4; pane++) {
        add_to_wall(made, is_east, GLASS, along - 4 + pane % 2 * 5, 15 + pane / 2 * 7, 4, 6, 1);
    }
    add_to_wall(made, is_east, TIMBER, along - 6, 9, 13, 3, 3);
    add_to_wall(made, is_east, BLOSSOM, along - 6, 12, 13, 2, 3);
}

static void dress_wall(model *made, const house_plan *plan, bool is_east)
{
    const int length = is_east ? made->depth : made->width;
    const int span = length - 2 * OVERHANG;
    const int bays = length / 28;
    for (int bay = 0; plan->walls == PLASTER && bay <= bays; bay++) {
        add_to_wall(made, is_east, TIMBER, OVERHANG + bay * (span - 2) / bays, 6, 3, EAVES - 6, 1);
        add_to_wall(made, is_east, TIMBER, OVERHANG, EAVES - 4, span, 4, 1);
    }
    const int door = plan->door * TILE;
    for (int bay = 0; bay < bays; bay++) {
        const int middle = OVERHANG + (2 * bay + 1) * span / (2 * bays);
        if (is_east || abs(middle - door - DOOR_TILES * TILE / 2) > 20) {
            add_window(made, is_east, plan->paint, middle);
        }
    }
    if (!is_east) {
        add_to_wall(made, false, TIMBER, door + 2, 0, 20, 35, 1);
        add_to_wall(made, false, plan->paint, door + 4, 0, 16, 33, 1);
        add_to_wall(made, false, GOLD, door + 16, 15, 2, 2, 2);
    }
}

static void add_roof(model *made, const house_plan *plan)
{
    const bool runs_east = plan->ridge == RIDGE_X;
    const int width = made->width;
    const int depth = made->depth;
    const int rise = (runs_east ? depth : width) * 7 / 16;
    const int x = runs_east ? 0 : 5;
    const int y = runs_east ? 5 : 0;
    add(made, plan->ridge, plan->roof, (box){0, 0, EAVES, width, depth, rise + 2});
    add(made, plan->ridge, AIR, (box){x, y, EAVES, width - 2 * x, depth - 2 * y, rise - 3});
    add(made, plan->ridge, plan->walls == PLASTER ? BOARDS : plan->walls,
        (box){OVERHANG, OVERHANG, EAVES, width - 2 * OVERHANG, depth - 2 * OVERHANG, rise - 3});
    add(made, runs_east ? LOG_X : LOG_Y, GLASS,
        runs_east ? (box){2, depth / 2 - 5, EAVES + 8, width - 4, 10, 12}
                  : (box){width / 2 - 5, 2, EAVES + 8, 10, depth - 4, 12});
    /* The chimney stands over the hearth. */
    add(made, BOX, BRICKWORK, (box){22, 22, EAVES, 12, 12, made->height - EAVES - 3});
    add(made, BOX, ROCK, (box){21, 21, made->height - 3, 14, 14, 3});
    add(made, BOX, IRON, (box){24, 24, made->height - 1, 8, 8, 1});
}

void build_house(model *made, const kind *what, int frame)
{
    (void)frame;
    const int width = made->width - 2 * OVERHANG;
    const int depth = made->depth - 2 * OVERHANG;
    add(made, BOX, what->house->walls, (box){OVERHANG, OVERHANG, 0, width, depth, EAVES});
    add(made, BOX, STONEWORK, (box){OVERHANG - 1, OVERHANG - 1, 0, width + 2, depth + 2, 7});
    add(made, BOX, AIR, (box){TILE, TILE, 0, width - 2 * WALL, depth - 2 * WALL, EAVES});
    dress_wall(made, what->house, false);
    dress_wall(made, what->house, true);
    add_roof(made, what->house);
}

void build_mill_sails(model *made, const kind *what, int frame)
{
    const int hub = what->width * TILE / 2;
    for (int is_cloth = 0; is_cloth < 2; is_cloth++) {
        for (int angle = frame + 2; angle < frame + 18; angle += 4) {
            for (int out = is_cloth ? 13 : 0; out < hub - 3; out++) {
                for (int aside = is_cloth * 2; aside <= is_cloth * 12; aside++) {
                    const int x = (hub * ONE + out * cosine(angle) - aside * sine(angle)) / ONE;
                    const int z = (hub * ONE + out * sine(angle) + aside * cosine(angle)) / ONE;
                    add(made, BOX, is_cloth ? CANVAS : TIMBER,
                        (box){x - 1, 2, z - 1, 2, 3 - 2 * is_cloth, 2});
                }
            }
        }
    }
    add(made, BALL, RED_CLOTH, (box){hub - 4, 0, hub - 4, 8, 8, 8});
}

/* A round part of a body, placed to its right and ahead, so that it can be turned to any facing. */
static void add_limb(model *made, int facing, form shape, material stuff, int right, int ahead,
                     int z, int size, int height)
{
    const int corner = (made->width - size + 1) * ONE / 2;
    const int x = (corner + right * cosine(2 * facing) + ahead * sine(2 * facing)) / ONE;
    const int y = (corner + right * sine(2 * facing) - ahead * cosine(2 * facing)) / ONE;
    add(made, shape, stuff, (box){x, y, z, size, size, height});
}

void build_person(model *made, const kind *what, int frame)
{
    const int facing = frame / POSES;
    const int stride = frame % POSES == 2 ? -1 : frame % POSES;
    add(made, DRUM, SHADOW, (box){2, 1, 0, 14, 13, 1});
    for (int side = -1; side <= 1; side += 2) {
        const int swing = side * stride;
        add_limb(made, facing, DRUM, what->materials[1], 2 * side, swing, 6, 3, 7);
        add_limb(made, facing, DRUM, LEATHER, 2 * side, 3 * swing, 0, 3, 6);
        add_limb(made, facing, DRUM, what->materials[0], 4 * side, -swing, 15, 3, 8);
        add_limb(made, facing, BALL, FLESH, 4 * side, -2 * swing, 12, 3, 3);
    }
    add_limb(made, facing, TOWER, what->materials[0], 0, 0, 10, 8, 14);
    add_limb(made, facing, DRUM, LEATHER, 0, 0, 14, 7, 2);
    add_limb(made, facing, BALL, what->materials[2], 0, -1, 26, 7, 6);
    add_limb(made, facing, BALL, FLESH, 0, 1, 24, 6, 6);
}

void build_tree(model *made, const kind *what, int frame)
{
    const int middle = made->width / 2;
    const int waist = what->waist * TILE + 3;
    const int crown = made->height - waist;
    add(made, TOWER, TIMBER, (box){middle - 4, middle - 4, 0, 7, 7, waist + crown / 3});
    add(made, BALL, what->materials[0],
        (box){7, 7, waist + 4, made->width - 14, made->depth - 14, crown - 10});
    /* Clumps of leaves, scattered over that ball. */
    for (int clump = 0; clump < 56; clump++) {
        const int size = 10 + dice(clump, frame, 0, 7);
        const int up = dice(clump, frame, 1, 2 * ONE) - ONE;
        const int radius = square_root(ONE * ONE - up * up) * (middle - size / 2) / ONE;
        const int angle = clump * 7;
        add(made, BALL, what->materials[0],
            (box){middle + radius * cosine(angle) / ONE - size / 2,
                  middle + radius * sine(angle) / ONE - size / 2,
                  waist + (up + ONE) * (crown - size - frame * 2) / (2 * ONE), size, size,
                  size - 1});
    }
}

void build_fir(model *made, const kind *what, int frame)
{
    const int middle = made->width / 2;
    const int tiers = 7 - frame % 3;
    add(made, DRUM, TIMBER, (box){middle - 2, middle - 2, 0, 5, 5, 16});
    for (int tier = 0; tier < tiers; tier++) {
        const int radius = middle - tier * (middle - 4) / tiers;
        add(made, CONE, what->materials[0],
            (box){middle - radius, middle - radius, 10 + tier * 10, 2 * radius, 2 * radius, 18});
    }
}

void build_heap(model *made, const kind *what, int frame)
{
    for (int lump = 0; lump < 5; lump++) {
        const int size = made->width * (10 - lump) / 16 + dice(lump, frame, 0, 3);
        add(made, DOME, what->materials[0],
            (box){dice(lump, frame, 1, made->width - size + 1),
                  dice(lump, frame, 2, made->depth - size + 1), 0, size, size,
                  made->height - 2 * lump - dice(lump, frame, 3, 6)});
    }
}

/* Flowers, or a thick stand of corn. */
void build_stalks(model *made, const kind *what, int frame)
{
    const material head = what->materials[frame % 3];
    for (int stalk = 0; stalk < (head == WHEAT ? 44 : 6); stalk++) {
        const int x = dice(stalk, frame, 0, made->width - 1);
        const int y = dice(stalk, frame, 1, made->depth - (head == WHEAT ? 3 : 1));
        const int height = made->height - 4 - dice(stalk, frame, 2, 4);
        add(made, BOX, head == WHEAT ? THATCH : GREEN_CLOTH, (box){x, y, 0, 1, 1, height});
        add(made, BOX, head == WHEAT ? GOLD : head,
            (box){x, y, height, 2, head == WHEAT ? 1 : 2, what->height});
    }
}

void build_flames(model *made, const kind *what, int frame)
{
    for (int tongue = 0; tongue < 7; tongue++) {
        const int x = made->width / 2 - 7 + dice(tongue, frame, 0, 7);
        const int y = made->depth / 2 - 5 + tongue;
        const int height = what->depth * (tongue < 4 ? 5 : 3) + dice(tongue, frame, 1, 7);
        add(made, CONE, tongue < 4 ? EMBER : FIRE, (box){x, y, 2, 8, 7, height});
    }
}

/* Over all frames, each puff rises to where the next began. */
void build_plume(model *made, const kind *what, int frame)
{
    for (int z = frame * 12 / what->frames - 4; z < made->height - 12; z += 12) {
        const int size = MIN(7 + z / 3, 46 - z);
        add(made, BALL, SMOKE,
            (box){8 + z / 6 + sine(z / 2 + 2) / 100, 8 - z / 5, z, size, size, size});
    }
}
