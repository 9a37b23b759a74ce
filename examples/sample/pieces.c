#include "pieces.h"

enum {
    MOST_TILES = 8,
    MOST_LIFTS = 7
};

static bool is_empty(const catalogue *all, kind_name name, box tiles)
{
    static const uint8_t air[MOST_TILES * TILE];
    for (const model *in = all->frames[name]; in < all->frames[name] + kinds[name].frames; in++) {
        for (int z = tiles.z * TILE; z < (tiles.z + tiles.height) * TILE; z++) {
            for (int y = tiles.y * TILE; y < (tiles.y + tiles.depth) * TILE; y++) {
                const uint8_t *row = &in->voxels[(z * in->depth + y) * in->width + tiles.x * TILE];
                if (memcmp(row, air, (size_t)tiles.width * TILE) != 0) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* Drops the empty layers from both ends of one axis of `tiles`, to which the pointers belong. */
static void trim(const catalogue *all, kind_name name, box *tiles, int *start, int *size)
{
    const int last = *start + *size - 1;
    *size = 1;
    while (is_empty(all, name, *tiles)) {
        ++*start;
    }
    const int first = *start;
    *start = last;
    while (is_empty(all, name, *tiles)) {
        --*start;
    }
    *size = *start - first + 1;
    *start = first;
}

static void add_piece(catalogue *all, piece part)
{
    box *tiles = &part.box;
    if (is_empty(all, part.kind, *tiles)) {
        return;
    }
    trim(all, part.kind, tiles, &tiles->x, &tiles->width);
    trim(all, part.kind, tiles, &tiles->y, &tiles->depth);
    if (all->count == MOST_PIECES) {
        fail(part.name, "there are too many shapes");
    }
    all->pieces[all->count++] = part;
}

static void cut(catalogue *all, kind_name name, const char *label, role use, box whole)
{
    for (int z = 0; z < whole.height; z += MOST_LIFTS) {
        for (int y = 0; y < whole.depth; y += MOST_TILES) {
            for (int x = 0; x < whole.width; x += MOST_TILES) {
                const box part = {whole.x + x,
                                  whole.y + y,
                                  whole.z + z,
                                  MIN(whole.width - x, MOST_TILES),
                                  MIN(whole.depth - y, MOST_TILES),
                                  MIN(whole.height - z, MOST_LIFTS)};
                add_piece(all, (piece){name, label, use, part});
            }
        }
    }
}

static void cut_house(catalogue *all, kind_name name)
{
    const int width = kinds[name].width;
    const int depth = kinds[name].depth;
    const int door = kinds[name].house->door;
    const int beyond = door + DOOR_TILES;
    cut(all, name, "wall", SCENERY, (box){0, 0, 0, width, 1, STOREY});
    cut(all, name, "wall", SCENERY, (box){0, 1, 0, 1, depth - 2, STOREY});
    cut(all, name, "wall", SCENERY, (box){width - 1, 1, 0, 1, depth - 2, STOREY});
    cut(all, name, "wall", SCENERY, (box){0, depth - 1, 0, door, 1, STOREY});
    cut(all, name, "door", DOOR, (box){door, depth - 1, 0, DOOR_TILES, 1, STOREY});
    cut(all, name, "wall", SCENERY, (box){beyond, depth - 1, 0, width - beyond, 1, STOREY});
    cut(all, name, "roof", ROOF, (box){0, 0, STOREY, width, depth, kinds[name].height - STOREY});
}

static model *build_frames(const kind *what)
{
    model *frames = allocate(what->frames, sizeof *frames);
    for (int frame = 0; frame < what->frames; frame++) {
        model_begin(&frames[frame], what->width, what->depth, what->height);
        for (const solid *part = what->solids; part && part->form; part++) {
            add(&frames[frame], part->form, part->material, part->box);
        }
        if (what->build) {
            what->build(&frames[frame], what, frame);
        }
    }
    return frames;
}

void catalogue_fill(catalogue *all)
{
    for (kind_name name = 0; name < KIND_COUNT; name++) {
        const kind *what = &kinds[name];
        all->frames[name] = build_frames(what);
        if (what->house) {
            cut_house(all, name);
        } else {
            cut(all, name, what->name, what->role,
                (box){0, 0, 0, what->width, what->depth, what->waist});
            cut(all, name, what->name, what->role,
                (box){0, 0, what->waist, what->width, what->depth, what->height - what->waist});
        }
        all->first_piece[name + 1] = all->count;
    }
}

void catalogue_release(catalogue *all)
{
    for (kind_name name = 0; name < KIND_COUNT; name++) {
        for (int frame = 0; frame < kinds[name].frames; frame++) {
            free(all->frames[name][frame].voxels);
        }
        free(all->frames[name]);
    }
}
