#include "u8/game.h"

#include "u8/map.h"
#include "u8/save.h"

static ud_status open_art(const ud_game *game, uint32_t role, ud_shape_set **set)
{
    ud_file *file = NULL;
    uint32_t format = UD_SHAPE_U8;
    ud_status status = ud_game_open_file(game, game->ops->art_files[role], &file);
    if (status == UD_ERROR_NOT_FOUND && role == UD_ART_WORLD &&
        ud_folder_find(game->install.data, "u8shapes.cmp", false)) {
        status = ud_folder_open_file(game->install.data, "u8shapes.cmp", &file);
        format = UD_SHAPE_U8_COMPRESSED;
    }
    status = status == UD_OK ? ud_shape_set_open(file, format, set) : status;
    ud_release(file);
    return status;
}

static ud_status open_palette(const ud_game *game, uint32_t slot, ud_palette **palette)
{
    ud_file *file = NULL;
    UD_TRY(ud_game_open_file(game, "u8pal.pal", &file));
    const ud_status status = ud_palette_open(file, slot, palette);
    ud_release(file);
    return status;
}

static ud_status open_translucency(const ud_game *game, ud_translucency **translucency)
{
    const ud_palette *palette = NULL;
    ud_file *loaded = NULL;
    UD_TRY(ud_game_load_optional(game, "xformpal.dat", &loaded));
    ud_status status = ud_game_palette(game, &palette);
    if (loaded && !ud_is_transient(status)) {
        status = palette ? ud_translucency_open(loaded, palette, translucency) : status;
    } else if (status == UD_OK) {
        status = ud_translucency_for_u8(palette, translucency);
    }
    ud_release(loaded);
    return status;
}

static ud_status open_font(const ud_shape *shape, uint32_t number, uint32_t flags, ud_font **font)
{
    const bool is_small = number == 1 || number == 2;
    const bool is_speech = number == 0 || (number >= 5 && number <= 8);
    return ud_font_create(shape, flags & UD_FONT_MARKUP ? UD_CHARSET_U8_MARKUP : UD_CHARSET_U8,
                          is_small, (int)is_small - (int)is_speech, font);
}

/* In even columns every other row is no place's hot spot, and gets the place of the row above. */
static void to_world(int32_t screen_x, int32_t screen_y, int32_t z, int32_t *x, int32_t *y)
{
    /* In quarters, the sum of the two is twice the row, plus 1 if their difference is odd. */
    const int32_t sum = 2 * (screen_y + z) + (screen_x & 1);
    *x = 2 * (sum + screen_x);
    *y = 2 * (sum - screen_x);
}

const ud_game_ops ud_u8_game_ops = {
    .art_files =
        {
            [UD_ART_WORLD] = "u8shapes.flx",
            [UD_ART_GUMPS] = "u8gumps.flx",
            [UD_ART_FONTS] = "u8fonts.flx",
            [UD_ART_POINTERS] = "u8mouse.shp",
        },
    .maps = &ud_u8_map_ops,
    .saves = &ud_u8_save_ops,
    .open_art = open_art,
    .open_palette = open_palette,
    .open_translucency = open_translucency,
    .open_font = open_font,
    .load_types = ud_u8_load_types,
    .load_texts = ud_u8_load_texts,
    .animate = ud_u8_animate,
    .to_screen = ud_u8_to_screen,
    .to_world = to_world,
};

static ud_status load_file(const void *game, uint32_t which, void **handle)
{
    static const char *const names[UD_U8_FILE_COUNT] = {"anim.dat", "gumpage.dat", "fixed.dat",
                                                        "glob.flx"};
    ud_file *file = NULL;
    ud_file *loaded = NULL;
    ud_archive *archive = NULL;
    UD_TRY(ud_game_open_file(game, names[which], &file));
    /* One map is a small part of fixed.dat, so that file stays on the disk. */
    ud_status status = which == UD_U8_FIXED ? UD_OK : ud_file_load(file, &loaded);
    if (status == UD_OK && which >= UD_U8_FIXED) {
        status = ud_archive_open(loaded ? loaded : file, UD_ARCHIVE_FLX, &archive);
        ud_release(loaded);
        loaded = NULL;
    }
    ud_release(file);
    *handle = archive ? (void *)archive : loaded;
    return status;
}

ud_status ud_u8_plain_file(const ud_game *game, ud_u8_file which, const ud_file **loaded)
{
    return ud_optional(
        UD_LAZY_GET(game, &((const ud_u8_game *)game)->files[which], load_file, which, loaded));
}

ud_status ud_u8_archive_file(const ud_game *game, ud_u8_file which, const ud_archive **archive)
{
    return ud_optional(
        UD_LAZY_GET(game, &((const ud_u8_game *)game)->files[which], load_file, which, archive));
}

static void destroy_game(void *handle)
{
    ud_lazy_clear(((ud_u8_game *)handle)->files, UD_U8_FILE_COUNT);
    ud_game_destroy(handle);
}

ud_status ud_u8_game_open(const ud_install *install, uint32_t language, ud_game **game)
{
    ud_game *made = ud_game_create(&ud_u8_game_ops, install, sizeof(ud_u8_game), destroy_game);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->kind = UD_GAME_PAGAN;
    made->title = "Ultima VIII: Pagan";
    const ud_status status = ud_u8_choose_language(made, language);
    *game = ud_keep_if_ok(status, made);
    return status;
}

/* NOLINTBEGIN(bugprone-suspicious-missing-comma) */
#define CLOCKWISE(arrow)                                                                           \
    arrow " up", arrow " up-right", arrow " right", arrow " down-right", arrow " down",            \
        arrow " down-left", arrow " left", arrow " up-left"

const char *ud_u8_art_name(uint32_t role, uint32_t number)
{
    static const char *const pointers[] = {
        CLOCKWISE("short arrow"),
        CLOCKWISE("medium arrow"),
        CLOCKWISE("long arrow"),
        "dot",
        CLOCKWISE("combat arrow"),
        "combat dot",
        "target",
        "pentagram",
        "hand",
        "crosshair",
        "quill",
        "lens",
        "red cross",
        "blank",
    };
    static const char *const fonts[] = {
        "light blue",   "black book", "tiny blue", "tiny white", "tiny black", "orange",
        "red",          "green",      "yellow",    "small blue", "plaque",     "gravestone",
        "green digits", "red digits", "dark blue", "dark blue",
    };
    if (role == UD_ART_POINTERS && number < UD_COUNT(pointers)) {
        return pointers[number];
    }
    return role == UD_ART_FONTS && number < UD_COUNT(fonts) ? fonts[number] : "";
}
/* NOLINTEND(bugprone-suspicious-missing-comma) */
