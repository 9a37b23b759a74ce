/* The island as an Ultima VII install, in a world of open sea. */
#include "edition.h"
#include "interface.h"

enum {
    ORIGIN = 64 * CHUNK,
    SHAPE_COUNT = 1024,
    GROUND_SHAPES = 150,
    FRAMES = 32,
    VOID_SHAPE = 12, /* Exult takes this ground for a hole. */
    FACING_FRAMES = 16
};

/* Frames 0 to 15 face north, and the rest south. Poses that the models lack are drawn standing. */
static int model_frame(int frame)
{
    const int pose = frame % FACING_FRAMES;
    return frame / FACING_FRAMES * FACINGS / 2 * POSES + (pose < POSES ? pose : 0);
}

/* East is the reflection of south, and west of north. */
static int person_frame(int facing)
{
    static const int frames[] = {0, FACING_FRAMES + UD_FRAME_REFLECTED, FACING_FRAMES,
                                 UD_FRAME_REFLECTED};
    return frames[facing / 2];
}

static void set_type(edition *made, int shape, const piece *part, int flags)
{
    static const int32_t classes[] = {
        [SCENERY] = UD_U7_SCENERY, [ROOF] = UD_U7_BUILDING,       [DOOR] = UD_U7_QUALITY,
        [MOVABLE] = UD_U7_QUALITY, [CONTAINER] = UD_U7_CONTAINER, [STACK] = UD_U7_QUANTITY,
        [TRIGGER] = UD_U7_EGG,     [PERSON] = UD_U7_HUMAN};
    const int bulk = bulk_of(part);
    const ud_u7_type type = {.struct_size = sizeof type,
                             .family = classes[part->role],
                             .size_x = part->box.width,
                             .size_y = part->box.depth,
                             .height = part->box.height,
                             .solid = is_solid(part, flags),
                             .door = part->role == DOOR,
                             .occludes = part->role == ROOF,
                             .animated = (flags & ANIMATED) != 0,
                             .translucent = (flags & TRANSLUCENT) != 0,
                             .light = (flags & GIVES_LIGHT) != 0,
                             .reach_x = (made->reach_x + 3) / 4,
                             .reach_y = (made->reach_y + 3) / 4,
                             .weight = bulk,
                             .volume = part->role == CONTAINER ? 10 * bulk : bulk};
    must(ud_u7_set_type(made->game, (uint32_t)shape, &type));
    store(made->names, shape, part->name, strlen(part->name) + 1);
}

static void lay_egg(ud_object *egg, int hatchling)
{
    const ud_u7_egg settings = {.struct_size = sizeof settings,
                                .kind = UD_U7_EGG_MONSTER,
                                .criterion = 2, /* The Avatar is near. */
                                .once = 1,
                                .distance = 8,
                                .chance = 100,
                                .shape = hatchling,
                                .count = 1};
    must(ud_u7_make_egg(egg, &settings, egg));
}

static const rules ultima7 = {
    .camera =
        {{FINE, 0, -3}, {0, FINE, -9}, .steepness = 2, .smoke_index = 254, .shadow_index = 253},
    .shape_format = UD_SHAPE_U7,
    .origin = ORIGIN,
    .tile = 1,
    .lift = 1,
    .person_frames = FRAMES,
    .model_frame = model_frame,
    .person_frame = person_frame,
    .set_type = set_type,
    .lay_egg = lay_egg,
};

static int ground_shape(int swatch)
{
    return swatch / FRAMES + (swatch / FRAMES >= VOID_SHAPE);
}

/* Chunk 0 is open sea, which an empty map has everywhere. */
static void add_chunks(edition *made, swatches *tiles)
{
    for (int chunk = 0; chunk < COLUMNS * ROWS / (CHUNK * CHUNK); chunk++) {
        const int column = chunk % (COLUMNS / CHUNK);
        const int row = chunk / (COLUMNS / CHUNK);
        ud_u7_ground cells[CHUNK * CHUNK];
        for (int i = 0; i < COUNT(cells); i++) {
            const int swatch = find_swatch(tiles, &made->island->ground, column * CHUNK + i % CHUNK,
                                           row * CHUNK + i / CHUNK);
            cells[i] = (ud_u7_ground){.struct_size = sizeof *cells,
                                      .shape = (uint32_t)ground_shape(swatch),
                                      .frame = (uint32_t)swatch % FRAMES};
        }
        must(ud_u7_set_chunk(made->game, (uint32_t)chunk, cells, sizeof *cells));
        must(ud_u7_place_chunk(made->game, 0, (uint32_t)(ORIGIN / CHUNK + column),
                               (uint32_t)(ORIGIN / CHUNK + row), (uint32_t)chunk));
    }
}

static void add_ground(edition *made)
{
    swatches *tiles = allocate(1, sizeof *tiles);
    tiles->side = 1;
    add_chunks(made, tiles);
    if (ground_shape(tiles->count - 1) >= GROUND_SHAPES) {
        fail("the ground", "it has more distinct tiles than Ultima VII can hold");
    }
    for (int first = 0; first < tiles->count; first += FRAMES) {
        ud_shape_builder *shape = begin_shape(UD_SHAPE_U7_TILES);
        for (int swatch = first; swatch < MIN(first + FRAMES, tiles->count); swatch++) {
            const picture *drawn =
                draw_layer(&ultima7.camera, tiles->corners[swatch], GROUND_PITCH, 1);
            must(ud_shape_builder_set_frame(shape, (uint32_t)(swatch - first), &drawn->bitmap));
        }
        store_bytes(made->shapes, ground_shape(first), shape_bytes(shape));
    }
    free(tiles);
}

static void write_colours(const path *statics)
{
    ud_archive_builder *palettes = begin_archive(UD_ARCHIVE_FLEX, HOUR_COUNT);
    for (hour time = DAY; time < HOUR_COUNT; time++) {
        store_bytes(palettes, (int)time, palette_bytes(make_palette(time), UD_PALETTE_RAW));
    }
    save_archive(statics, "palettes.flx", palettes);

    /* Record i serves index 254 - i. */
    ud_archive_builder *tables = begin_archive(UD_ARCHIVE_FLEX, 20);
    uint8_t table[256];
    make_blend_table(smoke_blend, table);
    store(tables, 254 - ultima7.camera.smoke_index, table, sizeof table);
    make_blend_table(shadow_blend, table);
    store(tables, 254 - ultima7.camera.shadow_index, table, sizeof table);
    save_archive(statics, "xform.tbl", tables);
}

static void write_interface(const path *statics)
{
    ud_archive_builder *fonts = begin_archive(UD_ARCHIVE_FLEX, 1);
    store_bytes(fonts, 0, draw_font(UD_SHAPE_U7));
    save_archive(statics, "fonts.vga", fonts);
    ud_archive_builder *gumps = begin_archive(UD_ARCHIVE_FLEX, GUMP_COUNT);
    for (int gump = 0; gump < GUMP_COUNT; gump++) {
        store_bytes(gumps, gump, draw_gump(UD_SHAPE_U7, gump));
    }
    save_archive(statics, "gumps.vga", gumps);
    save_bytes(statics, "pointers.shp", draw_pointer(UD_SHAPE_U7));
}

void write_ultima7(const island *place, const path *folder)
{
    static const char identity[] = "GULLHAVEN\r\n";
    edition made = {.rules = &ultima7,
                    .island = place,
                    .shapes = begin_archive(UD_ARCHIVE_FLEX, SHAPE_COUNT),
                    .names = begin_archive(UD_ARCHIVE_FLEX, SHAPE_COUNT)};
    must(ud_game_builder_create(NULL, UD_GAME_EXULT, 0, &made.game));
    must(ud_game_builder_set_member(made.game, "identity", identity, strlen(identity)));
    add_ground(&made);
    add_island(&made);

    const path statics = make_folder(folder, "STATIC");
    save_game(made.game, &statics, &statics, "initgame.dat");
    save_archive(&statics, "shapes.vga", made.shapes);
    save_archive(&statics, "text.flx", made.names);
    write_colours(&statics);
    write_interface(&statics);
}
