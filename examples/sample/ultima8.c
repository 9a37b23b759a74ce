/* The island as an Ultima VIII install: one map, whose ground is made of globs. */
#include "edition.h"
#include "interface.h"

#include <ctype.h>

enum {
    MAP = 1,
    ORIGIN = 28 * CHUNK,
    TILE_UNITS = 32,
    SHAPE_COUNT = 2048,
    GROUND_SHAPE = 900,
    GROUND_TILES = 4,
    SEA_MARGIN = 4, /* Globs of open sea on each side. */

    /* The usecode has a name for each class: first the shapes, and then the NPCs. */
    NPC_CLASS = 1024,
    CLASS_COUNT = NPC_CLASS + 256,
    CLASS_BYTES = 13,
    NAME_AT = 4,
    NAME_LETTERS = 8,

    AVATAR_NPC = 1,
    AVATAR_BYTES = 77,
    AVATAR_NAME_AT = 6,

    ACTION_COUNT = 64,
    WALKING = 0,
    STANDING = 2
};

static int model_frame(int frame)
{
    return frame;
}

static int person_frame(int facing)
{
    return facing * POSES;
}

static void name_class(edition *made, int number, const char *name)
{
    char *letters = (char *)made->names + (size_t)number * CLASS_BYTES + NAME_AT;
    for (int i = 0; i < NAME_LETTERS && name[i] && name[i] != ' '; i++) {
        letters[i] = (char)toupper(name[i]);
    }
}

static void name_person(edition *made, const ud_npc *npc)
{
    if (npc->id == AVATAR_NPC) {
        char settings[AVATAR_BYTES] = {0};
        memcpy(settings + AVATAR_NAME_AT, npc->name, strlen(npc->name) + 1);
        must(ud_game_builder_set_member(made->game, "AVATAR.DAT", settings, sizeof settings));
    } else {
        name_class(made, NPC_CLASS + (int)npc->id, npc->name);
    }
}

static void set_type(edition *made, int shape, const piece *part, int flags)
{
    static const int32_t families[] = {[CONTAINER] = UD_U8_CONTAINER,
                                       [STACK] = UD_U8_QUANTITY,
                                       [TRIGGER] = UD_U8_MONSTER_EGG,
                                       [PERSON] = UD_U8_CONTAINER};
    const int bulk = bulk_of(part);
    const ud_u8_type type = {.struct_size = sizeof type,
                             .family = families[part->role],
                             .size_x = part->box.width,
                             .size_y = part->box.depth,
                             .height = part->box.height,
                             .fixed = part->role <= ROOF,
                             .solid = is_solid(part, flags),
                             .roof = part->role == ROOF,
                             .editor_only = part->role == TRIGGER,
                             .wins_ties = part->box.height == 0, /* Shadows, against the ground. */
                             .animation = flags & ANIMATED ? 3 : 0,
                             .animation_speed = 4,
                             .translucent = (flags & TRANSLUCENT) != 0,
                             .weight = bulk,
                             .volume = part->role == CONTAINER ? 10 * bulk : bulk};
    must(ud_u8_set_type(made->game, (uint32_t)shape, &type));
    name_class(made, shape, part->name);
}

static void lay_egg(ud_object *egg, int hatchling)
{
    const ud_u8_egg settings = {
        .struct_size = sizeof settings, .shape = hatchling, .chance = 100, .count = 1};
    egg->family = UD_U8_MONSTER_EGG;
    must(ud_u8_make_egg(egg, &settings, egg));
}

static const rules ultima8 = {
    .camera = {{FINE / 2, FINE, -6},
               {-FINE / 2, FINE, -18},
               .steepness = 1,
               .smoke_index = SMOKE_INDEX,
               .shadow_index = SHADOW_INDEX},
    .shape_format = UD_SHAPE_U8,
    .map = MAP,
    .avatar = AVATAR_NPC,
    .origin = ORIGIN,
    .tile = TILE_UNITS,
    .lift = TILE,
    .person_frames = FACINGS * POSES,
    .model_frame = model_frame,
    .person_frame = person_frame,
    .set_type = set_type,
    .name_person = name_person,
    .lay_egg = lay_egg,
};

/* Does to a picture what a step of Ultima VII's cycling does to the palette. False if nothing. */
static bool turn_colours(picture *drawn)
{
    bool has_moved = false;
    for (int i = 0; i < drawn->bitmap.width * drawn->bitmap.height; i++) {
        const int index = drawn->pixels[i];
        if (index >= GLINT_INDEX && index < SURF_INDEX + CYCLE) {
            drawn->pixels[i] = (uint8_t)(index - index % CYCLE + (index - 1) % CYCLE);
            has_moved = true;
        }
    }
    return has_moved;
}

/* No colours cycle in this game, so ground with water in it has a frame for each step. */
static void add_ground_shape(edition *made, int number, const uint8_t *corner)
{
    ud_shape_builder *shape = begin_shape(UD_SHAPE_U8);
    picture *drawn = draw_layer(&ultima8.camera, corner, GROUND_PITCH, GROUND_TILES);
    uint32_t frames = 0;
    do {
        must(ud_shape_builder_set_frame(shape, frames++, &drawn->bitmap));
    } while (frames < CYCLE && turn_colours(drawn));
    store_bytes(made->shapes, number, shape_bytes(shape));

    const bool is_water = frames > 1;
    const ud_u8_type type = {.struct_size = sizeof type,
                             .fixed = 1,
                             .solid = 1,
                             .land = !is_water,
                             .sea = is_water,
                             .size_x = GROUND_TILES,
                             .size_y = GROUND_TILES,
                             .animation = is_water ? 3 : 0,
                             .animation_speed = 3};
    must(ud_u8_set_type(made->game, (uint32_t)number, &type));
}

static uint32_t glob_number(int column, int row)
{
    const bool is_charted =
        column >= 0 && column < COLUMNS / CHUNK && row >= 0 && row < ROWS / CHUNK;
    return (uint32_t)(is_charted ? 1 + row * (COLUMNS / CHUNK) + column : 1);
}

static void add_glob(edition *made, swatches *squares, int column, int row)
{
    ud_object items[CHUNK * CHUNK / (GROUND_TILES * GROUND_TILES)];
    for (int i = 0; i < COUNT(items); i++) {
        const int x = i * GROUND_TILES % CHUNK;
        const int y = i * GROUND_TILES / CHUNK * GROUND_TILES;
        const int swatch =
            find_swatch(squares, &made->island->ground, column * CHUNK + x, row * CHUNK + y);
        items[i] = object_at(made, GROUND_SHAPE + swatch, x + GROUND_TILES - ORIGIN,
                             y + GROUND_TILES - ORIGIN, 0);
    }
    must(ud_u8_set_glob(made->game, glob_number(column, row), items, sizeof *items, COUNT(items)));
}

static void add_ground(edition *made)
{
    swatches *squares = allocate(1, sizeof *squares);
    squares->side = GROUND_TILES;
    for (int i = 0; i < COLUMNS * ROWS / (CHUNK * CHUNK); i++) {
        add_glob(made, squares, i % (COLUMNS / CHUNK), i / (COLUMNS / CHUNK));
    }
    for (int swatch = 0; swatch < squares->count; swatch++) {
        add_ground_shape(made, GROUND_SHAPE + swatch, squares->corners[swatch]);
    }
    free(squares);

    const ud_u8_type type = {
        .struct_size = sizeof type, .fixed = 1, .family = UD_U8_GLOB_EGG, .editor_only = 1};
    must(ud_u8_set_type(made->game, GLOB_EGG_SHAPE, &type));
    for (int row = -SEA_MARGIN; row < ROWS / CHUNK + SEA_MARGIN; row++) {
        for (int column = -SEA_MARGIN; column < COLUMNS / CHUNK + SEA_MARGIN; column++) {
            ud_object egg =
                object_at(made, GLOB_EGG_SHAPE, (column + 1) * CHUNK, (row + 1) * CHUNK, 0);
            egg.quality = glob_number(column, row);
            must(ud_game_builder_add_object(made->game, MAP, &egg, NULL));
        }
    }
}

static void write_action(ud_output *bytes, const int *poses, int steps, int advance)
{
    write_number(bytes, steps, 2);
    write_number(bytes, 3, 2); /* Each step is held for this many more ticks. */
    for (int i = 0; i < FACINGS * steps; i++) {
        write_number(bytes, person_frame(i / steps) + poses[i % steps], 4);
        write_number(bytes, advance, 2);
    }
}

/* All people share one table of actions. */
static void write_actions(const catalogue *all, const path *statics)
{
    static const int walk[] = {1, 0, 2, 0};
    const int table_at = 4 * SHAPE_COUNT;
    const int walk_at = table_at + 4 * ACTION_COUNT;
    const int stand_at = walk_at + 4 + FACINGS * COUNT(walk) * 6;
    ud_output *bytes = begin_bytes();
    for (int number = -FIRST_SHAPE; number < SHAPE_COUNT - FIRST_SHAPE; number++) {
        const bool walks = number >= 0 && number < all->count && all->pieces[number].role == PERSON;
        write_number(bytes, walks ? table_at : 0, 4);
    }
    for (int action = 0; action < ACTION_COUNT; action++) {
        write_number(bytes, action == WALKING ? walk_at : action == STANDING ? stand_at : 0, 4);
    }
    write_action(bytes, walk, COUNT(walk), 4);
    write_action(bytes, (const int[]){0}, 1, 0);
    save_bytes(statics, "anim.dat", bytes);
}

static void write_colours(const path *statics)
{
    save_bytes(statics, "u8pal.pal", palette_bytes(make_palette(DAY), UD_PALETTE_U8));

    /* For the invisible Avatar; which table each index takes; and those tables, from 1. */
    uint8_t tables[9][256] = {0};
    make_blend_table(smoke_blend, tables[0]);
    memset(tables[1], 0xFF, sizeof tables[1]);
    tables[1][SMOKE_INDEX] = 1;
    tables[1][SHADOW_INDEX] = 2;
    memcpy(tables[2], tables[0], sizeof tables[2]);
    make_blend_table(shadow_blend, tables[3]);
    uint8_t blends[8][4] = {0};
    for (int c = 0; c < 4; c++) {
        blends[0][c] = blends[7][c] = smoke_blend[c] / 4;
        blends[1][c] = shadow_blend[c] / 4;
    }
    ud_archive_builder *archive = begin_archive(UD_ARCHIVE_FLX, 2);
    store(archive, 0, tables, sizeof tables);
    store(archive, 1, blends, sizeof blends);
    save_archive(statics, "xformpal.dat", archive);
}

static void write_interface(const path *statics)
{
    ud_archive_builder *fonts = begin_archive(UD_ARCHIVE_FLX, 1);
    store_bytes(fonts, 0, draw_font(UD_SHAPE_U8_FONT));
    save_archive(statics, "u8fonts.flx", fonts);
    save_bytes(statics, "u8mouse.shp", draw_pointer(UD_SHAPE_U8_GUMP));

    /* Gumps count from 1. */
    static const int area[] = {GUMP_BORDER, GUMP_BORDER, GUMP_WIDTH - GUMP_BORDER,
                               GUMP_HEIGHT - GUMP_BORDER};
    ud_archive_builder *gumps = begin_archive(UD_ARCHIVE_FLX, 1 + GUMP_COUNT);
    ud_output *areas = begin_bytes();
    for (int gump = 0; gump < GUMP_COUNT; gump++) {
        store_bytes(gumps, 1 + gump, draw_gump(UD_SHAPE_U8_GUMP, gump));
        for (int side = 0; side < COUNT(area); side++) {
            write_number(areas, area[side], 2);
        }
    }
    save_archive(statics, "u8gumps.flx", gumps);
    save_bytes(statics, "gumpage.dat", areas);
}

void write_ultima8(const island *place, const path *folder)
{
    char names[CLASS_COUNT * CLASS_BYTES] = {0};
    edition made = {.rules = &ultima8,
                    .island = place,
                    .shapes = begin_archive(UD_ARCHIVE_FLX, SHAPE_COUNT),
                    .names = names};
    must(ud_game_builder_create(NULL, UD_GAME_PAGAN, 0, &made.game));
    add_ground(&made);
    add_island(&made);

    const path statics = make_folder(folder, "STATIC");
    const path saves = make_folder(folder, "SAVEGAME");
    save_game(made.game, &statics, &saves, "u8save.000");
    save_archive(&statics, "u8shapes.flx", made.shapes);
    write_actions(&place->catalogue, &statics);
    write_colours(&statics);
    write_interface(&statics);

    const path usecode = make_folder(folder, "USECODE");
    ud_archive_builder *classes = begin_archive(UD_ARCHIVE_FLX, 2 + CLASS_COUNT);
    store(classes, 1, names, sizeof names);
    save_archive(&usecode, "eusecode.flx", classes);
}
