#include "u7/game.h"

#include "core/text.h"
#include "u7/map.h"
#include "u7/save.h"

enum {
    PIXELS_PER_LIFT = 4
};

/* A file from both places, for those where the patch wins record by record. */
typedef struct layers {
    ud_file *base;
    ud_file *patch;
} layers;

static void close_layers(layers *files)
{
    ud_release(files->base);
    ud_release(files->patch);
}

/* UD_ERROR_NOT_FOUND if it is in neither. The caller closes them either way. */
static ud_status open_layers(const ud_game *game, const char *name, layers *files)
{
    *files = (layers){NULL, NULL};
    UD_TRY(ud_optional(ud_folder_open_file(game->install.patch, name, &files->patch)));
    const ud_status status = ud_folder_open_file(game->install.data, name, &files->base);
    return files->patch ? ud_optional(status) : status;
}

static ud_status open_art(const ud_game *game, uint32_t role, ud_shape_set **set)
{
    layers files;
    ud_status status = open_layers(game, game->ops->art_files[role], &files);
    if (status == UD_OK && role == UD_ART_POINTERS) {
        status = ud_shape_set_open(files.patch ? files.patch : files.base, UD_SHAPE_U7, set);
    } else if (status == UD_OK) {
        status = ud_shape_set_open_patched(files.base, files.patch, set);
    }
    close_layers(&files);
    return status;
}

static ud_status open_palette(const ud_game *game, uint32_t slot, ud_palette **palette)
{
    layers files;
    ud_status status = open_layers(game, "palettes.flx", &files);
    if (status == UD_OK) {
        status = files.patch ? ud_palette_open(files.patch, slot, palette) : UD_ERROR_NOT_FOUND;
        if (files.base && (status == UD_ERROR_NOT_FOUND || status == UD_ERROR_FORMAT)) {
            status = ud_palette_open(files.base, slot, palette);
        }
    }
    close_layers(&files);
    return status;
}

static ud_status open_translucency(const ud_game *game, ud_translucency **translucency)
{
    layers tables;
    ud_file *blends = NULL;
    const ud_palette *palette = NULL;
    ud_status status = open_layers(game, "xform.tbl", &tables);
    status = status == UD_ERROR_NOT_FOUND ? ud_game_palette(game, &palette) : status;
    status = status == UD_OK ? ud_game_load_optional(game, "blends.dat", &blends) : status;
    if (status == UD_OK) {
        status = ud_translucency_for_u7(game->handle.context, tables.base, tables.patch, blends,
                                        palette, translucency);
    }
    ud_release(blends);
    close_layers(&tables);
    return status;
}

static ud_status open_font(const ud_shape *shape, uint32_t number, uint32_t flags, ud_font **font)
{
    /* No file holds the spacing, and the two engines disagree on it. */
    static const struct {
        int8_t exult;
        int8_t dos;
        int8_t dos_lines;
        bool has_runes;
    } fonts[] = {
        {-2, -1, -1, false}, {-1, 1, 0, true},   {0, 0, -1, false}, {-1, 1, 0, true},
        {0, 0, 1, false},    {0, 0, 1, false},   {-1, 0, 1, true},  {-2, -1, -1, false},
        {-1, -1, 0, false},  {-1, -1, 0, false}, {0, 0, 0, false},
    };
    const size_t known = UD_MIN(number, UD_COUNT(fonts) - 1);
    const bool as_dos = flags & UD_FONT_DOS_SPACING;
    return ud_font_create(shape, fonts[known].has_runes ? UD_CHARSET_U7_RUNES : UD_CHARSET_U7,
                          as_dos ? fonts[known].dos : fonts[known].exult,
                          as_dos ? fonts[known].dos_lines : 0, font);
}

static void to_screen(int32_t x, int32_t y, int32_t z, int32_t *screen_x, int32_t *screen_y)
{
    *screen_x = (x + 1) * UD_TILE_SIDE - 1 - z * PIXELS_PER_LIFT;
    *screen_y = (y + 1) * UD_TILE_SIDE - 1 - z * PIXELS_PER_LIFT;
}

static void to_world(int32_t screen_x, int32_t screen_y, int32_t z, int32_t *x, int32_t *y)
{
    *x = ud_floor_divide(screen_x + z * PIXELS_PER_LIFT, UD_TILE_SIDE);
    *y = ud_floor_divide(screen_y + z * PIXELS_PER_LIFT, UD_TILE_SIDE);
}

const ud_game_ops ud_u7_game_ops = {
    .art_files =
        {
            [UD_ART_WORLD] = "shapes.vga",
            [UD_ART_GUMPS] = "gumps.vga",
            [UD_ART_FONTS] = "fonts.vga",
            [UD_ART_POINTERS] = "pointers.shp",
            [UD_ART_FACES] = "faces.vga",
            [UD_ART_SPRITES] = "sprites.vga",
            [UD_ART_PAPERDOLLS] = "paperdol.vga",
            [UD_ART_MENU] = "mainshp.flx",
        },
    .maps = &ud_u7_map_ops,
    .saves = &ud_u7_save_ops,
    .open_art = open_art,
    .open_palette = open_palette,
    .open_translucency = open_translucency,
    .open_font = open_font,
    .load_types = ud_u7_load_types,
    .load_texts = ud_u7_load_texts,
    .animate = ud_u7_animate,
    .to_screen = to_screen,
    .to_world = to_world,
};

ud_status ud_u7_read_identity(const ud_archive *members, ud_u7_identity *identity)
{
    static const ud_u7_identity known[] = {
        {"ULTIMA7", UD_GAME_BLACK_GATE, "Ultima VII: The Black Gate"},
        {"FORGE", UD_GAME_BLACK_GATE, "Ultima VII: The Black Gate, with Forge of Virtue"},
        {"SERPENT ISLE", UD_GAME_SERPENT_ISLE, "Ultima VII Part Two: Serpent Isle"},
        {"SILVER SEED", UD_GAME_SERPENT_ISLE,
         "Ultima VII Part Two: Serpent Isle, with The Silver Seed"},
    };
    *identity = (ud_u7_identity){"", UD_GAME_EXULT, "an Exult game"};
    ud_file *file = NULL;
    UD_TRY(members ? ud_archive_load_optional(members, "identity", &file) : UD_OK);
    for (size_t i = 0; file && i < UD_MIN(file->size, sizeof identity->text - 1); i++) {
        const uint8_t letter = file->data[i];
        if (letter == '\r' || letter == '\n' || letter == 0x1A || letter == 0) {
            break;
        }
        identity->text[i] = (char)(letter >= ' ' && letter < 0x7F ? letter : '?');
    }
    ud_release(file);
    for (size_t i = 0; i < UD_COUNT(known); i++) {
        if (strcmp(identity->text, known[i].text) == 0) {
            *identity = known[i];
        }
    }
    return UD_OK;
}

/* A mod's initgame.dat repeats the game's identity, so it serves if there is no other. */
static ud_status identify(const ud_game *game, ud_u7_identity *identity)
{
    layers files;
    ud_file *loaded = NULL;
    ud_archive *members = NULL;
    ud_status status = open_layers(game, "initgame.dat", &files);
    status =
        status == UD_OK ? ud_file_load(files.base ? files.base : files.patch, &loaded) : status;
    status = status == UD_OK ? ud_archive_open(loaded, UD_ARCHIVE_DETECT, &members) : status;
    const ud_status read = ud_u7_read_identity(members, identity);
    ud_release(members);
    ud_release(loaded);
    close_layers(&files);
    return ud_optional(status == UD_OK ? read : status);
}

static void destroy_game(void *handle)
{
    ud_u7_game *game = handle;
    ud_lazy_clear(game->tables, UD_U7_TABLE_COUNT);
    ud_lazy_clear(&game->weapon_places, 1);
    ud_lazy_clear(&game->chunks, 1);
    ud_game_destroy(handle);
}

ud_status ud_u7_game_open(const ud_install *install, ud_game **game)
{
    ud_game *made = ud_game_create(&ud_u7_game_ops, install, sizeof(ud_u7_game), destroy_game);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    ud_u7_identity identity;
    ud_status status = identify(made, &identity);
    /* The art and tables are still of use. Whatever needs the file itself will fail. */
    if (status != UD_OK && !ud_is_transient(status)) {
        ud_game_warn_once(made);
        status = UD_OK;
    }
    made->kind = identity.kind;
    made->title = identity.title;
    memcpy(made->identity, identity.text, sizeof made->identity);
    *game = ud_keep_if_ok(status, made);
    return status;
}
