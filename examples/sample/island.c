#include "island.h"

/* clang-format off */
#define AT(what, column, row) {.kind = (what), .x = (column), .y = (row)}
#define ON(what, column, row, lift) {.kind = (what), .x = (column), .y = (row), .z = (lift)}
#define WHO(called, what, column, row, lift, facing) \
    {.kind = (what), .x = (column), .y = (row), .z = (lift), .frame = (facing) * POSES, \
     .name = (called)}
#define HOLDS(level, what, count) {.kind = (what), .depth = (level), .quantity = (count)}

enum { EASTWARD = 2, SOUTHWARD = 4 };

static const thing landmarks[] = {
    WHO("Avatar", AVATAR, 72, 55, 0, SOUTHWARD),
        HOLDS(1, BAG, 0), HOLDS(2, COIN, 12), HOLDS(2, LOAF, 0),
    WHO("Orrin", KEEPER, 101, 57, 0, SOUTHWARD), HOLDS(1, KEY, 0),
    WHO("Tamsin", MILLER, 35, 57, 0, EASTWARD), HOLDS(1, LOAF, 0),
    WHO("Perrin", FISHER, 86, 68, 1, EASTWARD), HOLDS(1, COIN, 3),
    WHO("Isaude", TRADER, 77, 49, 0, SOUTHWARD), HOLDS(1, BAG, 0), HOLDS(2, COIN, 40),

    AT(INN, 55, 30), ON(PLUME, 57, 32, 12), AT(HEARTH, 57, 31), AT(SHELVES, 61, 31),
    AT(BED, 65, 31), AT(BED, 69, 31), AT(TABLE, 58, 35), ON(LOAF, 59, 36, 2), AT(STOOL, 57, 36),
    AT(STOOL, 61, 36), AT(TABLE, 66, 37), ON(COIN, 67, 38, 2), AT(STOOL, 65, 38),
    AT(BARREL, 56, 42), HOLDS(1, CABBAGE, 0), AT(BARREL, 53, 42),

    AT(STONE_HOUSE, 77, 30), AT(HEARTH, 79, 31), AT(BED, 84, 31), AT(TABLE, 80, 36),
    AT(STOOL, 79, 37), AT(CHEST, 82, 31),
        HOLDS(1, KEY, 0), HOLDS(1, BAG, 0), HOLDS(2, COIN, 99),

    AT(COTTAGE, 19, 46), ON(PLUME, 21, 48, 11), AT(HEARTH, 21, 47), AT(BED, 28, 47),
    AT(SHELVES, 24, 47), AT(STOOL, 23, 51), AT(WINDMILL, 29, 32), ON(MILL_SAILS, 26, 40, 3),
    AT(HAYSTACK, 37, 66), AT(HAYSTACK, 38, 71), AT(BRIDGE, 38, 58),

    AT(BOATHOUSE, 92, 40), AT(HEARTH, 94, 41), AT(DINGHY, 98, 42), AT(BARREL, 93, 44),
    AT(BARREL, 102, 48), AT(DINGHY, 74, 81), AT(SLOOP, 91, 78), ON(BARREL, 85, 63, 1),
    ON(LAMP, 85, 83, 1), AT(LIGHTHOUSE, 107, 72),

    AT(WELL, 65, 50), AT(STALL, 72, 45), AT(LAMP, 59, 50), AT(LAMP, 78, 57), AT(LAMP, 53, 57),
    AT(CHERRY, 52, 48), AT(CAMPFIRE, 70, 73), ON(PLUME, 70, 73, 3), AT(STOOL, 68, 74),
    AT(STOOL, 74, 73), AT(SHEEP, 56, 66), AT(SHEEP, 61, 68), AT(SHEEP, 57, 71), AT(EGG, 63, 72),

    AT(MENHIR, 26, 81), AT(MENHIR, 30, 79), AT(MENHIR, 35, 80), AT(MENHIR, 36, 85),
    AT(MENHIR, 29, 86), AT(EGG, 32, 83),
    AT(BOULDER, 69, 97), AT(CHEST, 73, 98), HOLDS(1, BAG, 0), HOLDS(2, BAG, 0), HOLDS(3, COIN, 100),
};

/* A rectangle of tiles that is filled with one kind, or strewn with it where there is room. */
typedef struct patch {
    kind_name kind;
    int x, y, width, depth;
    int gap;    /* Between those of a filled patch. */
    int tries;  /* At strewing. */
    surface on; /* Where they take. */
} patch;

static const patch filled[] = {
    {PIER, 85, 60, 4, 24, .gap = 0},
    {CORN, 22, 65, 14, 10, .gap = 0},    {CABBAGE, 74, 60, 7, 5, .gap = 1},
    {FENCE_X, 54, 64, 12, 1, .gap = 0},  {FENCE_X, 54, 75, 12, 1, .gap = 0},
    {FENCE_Y, 54, 65, 1, 10, .gap = 0},  {FENCE_Y, 66, 64, 1, 12, .gap = 0},
};
static const patch strewn[] = {
    {CHERRY, 88, 28, 14, 8, .tries = 8, MEADOW},   {MAPLE, 36, 16, 56, 14, .tries = 9, MEADOW},
    {OAK, 36, 16, 56, 12, .tries = 14, MEADOW},    {FIR, 30, 12, 66, 16, .tries = 160, MEADOW},
    {MAPLE, 48, 32, 4, 12, .tries = 6, MEADOW},    {OAK, 14, 56, 6, 24, .tries = 12, MEADOW},
    {FIR, 14, 34, 10, 12, .tries = 30, MEADOW},    {FIR, 102, 34, 10, 9, .tries = 30, MEADOW},
    {CHERRY, 108, 50, 4, 8, .tries = 4, MEADOW},
    {BOULDER, 102, 62, 20, 24, .tries = 90, SHALLOWS},
    {BOULDER, 6, 6, 70, 96, .tries = 260, SHALLOWS},
    {BUSH, 8, 8, 110, 90, .tries = 200, MEADOW},   {FLOWERS, 8, 8, 110, 90, .tries = 460, MEADOW},
};
/* clang-format on */

/* Tells whether all of a thing's pieces have room, and if asked, takes that room. */
static bool find_room(island *place, const thing *it, bool takes)
{
    const catalogue *all = &place->catalogue;
    for (int i = all->first_piece[it->kind]; i < all->first_piece[it->kind + 1]; i++) {
        const box *part = &all->pieces[i].box;
        const uint32_t lifts = ((1U << part->height) - 1) << (it->z + part->z);
        for (int n = 0; n < part->width * part->depth; n++) {
            uint32_t *tile =
                &place
                     ->filled[it->y + part->y + n / part->width][it->x + part->x + n % part->width];
            if (*tile & lifts) {
                return false;
            }
            *tile |= takes ? lifts : 0;
        }
    }
    return true;
}

static void put(island *place, thing it)
{
    const kind *what = &kinds[it.kind];
    if (place->count == MOST_THINGS || (!it.depth && !find_room(place, &it, true))) {
        fail(what->name, "there is no room for it");
    }
    place->things[place->count++] = it;
    if (what->house) {
        paint_floor(&place->ground,
                    (box){it.x + 1, it.y + 1, 0, what->width - 2, what->depth - 2, 0});
    }
    if (what->role == SCENERY && !(what->flags & ANIMATED)) {
        cast_shadow(&place->ground, &place->catalogue.frames[it.kind][it.frame], it.x, it.y, it.z);
    }
}

static thing any_of(kind_name name, int x, int y)
{
    return (thing){.kind = name, .x = x, .y = y, .frame = dice(x, y, 0, kinds[name].frames)};
}

static void fill(island *place, const patch *plot)
{
    const kind *what = &kinds[plot->kind];
    if (plot->kind == CORN || plot->kind == CABBAGE) {
        paint_furrows(&place->ground, (box){plot->x, plot->y, 0, plot->width, plot->depth, 0});
    }
    for (int y = 0; y < plot->depth; y += what->depth + plot->gap) {
        for (int x = 0; x < plot->width; x += what->width + plot->gap) {
            put(place, any_of(plot->kind, plot->x + x, plot->y + y));
        }
    }
}

static void strew(island *place, const patch *plot)
{
    const kind *what = &kinds[plot->kind];
    for (int attempt = 0; attempt < plot->tries; attempt++) {
        const int x = plot->x + dice(attempt, (int)plot->kind, 1, plot->width);
        const int y = plot->y + dice(attempt, (int)plot->kind, 2, plot->depth);
        const thing it = any_of(plot->kind, x, y);
        const surface under = place->ground.surfaces[y + what->depth / 2][x + what->width / 2];
        if (under == plot->on && find_room(place, &it, false)) {
            put(place, it);
        }
    }
}

island *island_create(void)
{
    island *place = allocate(1, sizeof *place);
    catalogue_fill(&place->catalogue);
    paint_ground(&place->ground);
    for (int i = 0; i < COUNT(landmarks); i++) {
        put(place, landmarks[i]);
    }
    for (int i = 0; i < COUNT(filled); i++) {
        fill(place, &filled[i]);
    }
    for (int i = 0; i < COUNT(strewn); i++) {
        strew(place, &strewn[i]);
    }
    return place;
}

void island_free(island *place)
{
    catalogue_release(&place->catalogue);
    free(place);
}
