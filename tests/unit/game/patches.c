/* Patch folders, mods and further maps. */
#include "u7_install.h"
#include "views.h"

static ud_status open_with(const ud_context *context, const char *patch, ud_game **game)
{
    const ud_game_options options = {.struct_size = sizeof options, .patch = patch};
    return ud_game_open(context, "u7", &options, game);
}

/* The patch folder that is used, or the message. */
static const char *patch_for(disk *own, const char *patch)
{
    ud_context *context = disk_context(own);
    ud_game *game = NULL;
    ud_game_info info = {.struct_size = sizeof info};
    const bool opens = open_with(context, patch, &game) == UD_OK;
    OK(opens ? ud_game_get_info(game, &info) : UD_OK);
    const char *text = put_text(&(blob){0}, "%s", opens ? info.patch : ud_error_message());
    ud_game_free(game);
    ud_context_free(context);
    REQUIRE(own->held == 0);
    return text;
}

START_TEST(uses_the_patch_beside_static_unless_told_otherwise)
{
    disk *own = u7_disk();
    SAME_TEXT(patch_for(own, NULL), "");
    disk_put(own, "u7/PATCH/tfa.dat", blob_of(""));
    disk_put(own, "mine/tfa.dat", blob_of(""));
    disk_put(own, "bare/Patch/tfa.dat", blob_of(""));
    SAME_TEXT(patch_for(own, NULL), "u7/PATCH");
    SAME_TEXT(patch_for(own, ""), "");
    SAME_TEXT(patch_for(own, "mine/"), "mine");
    SAME_TEXT(patch_for(own, "bare"), "bare/Patch");
    REQUIRE(strstr(patch_for(own, "lost"), "lost: "));
    SAME_TEXT(patch_for(own, "lost.cfg"), "lost.cfg: there is no such file");
}
END_TEST

START_TEST(follows_the_settings_of_a_mod)
{
    static const struct {
        const char *settings;
        const char *patch;
    } cases[] = {
        {"'<mod_info><mod_title>Key</mod_title></mod_info>'", "u7/mods/key/patch"},
        {"'<mod_info><patch> </patch></mod_info>'", "u7/mods/key/patch"},
        {"'<patch>' 0D 0A 09 '__MOD_PATH__/data' 0D 0A '</patch>'", "u7/mods/key/DATA"},
        {"EF BB BF '<patch>__MODS__\\shared\\</patch>'", "u7/mods/shared"},
        {"'<!-- <patch>old</patch> --><patch>./key/data</patch>'", "u7/mods/key/DATA"},
        {"'<patch>__MODS__/../patch</patch>'", "u7/patch"},
        {"'<patch>/far away</patch>'", "/far away"},
        {"'<!-- never closed <patch>shared'", "u7/mods/key/patch"},
        {"'<patch>__MOD_PATH__/lost</patch>'", "u7/mods/key.cfg: u7/mods/key: has no lost"},
    };
    static const char *const folders[] = {"u7/patch", "u7/mods/key/patch", "u7/mods/key/DATA",
                                          "u7/mods/shared", "/far away"};
    disk *own = u7_disk();
    for (size_t i = 0; i < COUNT(folders); i++) {
        disk_put(own, put_text(&(blob){0}, "%s/tfa.dat", folders[i]), blob_of(""));
    }
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk_put(own, "u7/mods/key.cfg", blob_of(cases[i].settings));
        SAME_TEXT(patch_for(own, "u7/mods/key.cfg"), cases[i].patch);
        SAME_TEXT(patch_for(own, "u7/mods/key"), cases[i].patch);
        SAME_TEXT(patch_for(own, "u7/mods/key/"), cases[i].patch);
    }
}
END_TEST

static const char *file_text(const ud_game *game, const char *name)
{
    ud_file *file = NULL;
    OK(ud_game_open_file(game, name, &file));
    const blob bytes = blob_from_file(file);
    ud_file_free(file);
    return (const char *)bytes.data;
}

START_TEST(puts_a_mod_in_place_of_the_games_own_patch)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "one", blob_of("'static'"));
    disk_put(own, U7_PATCH "one", blob_of("'patch'"));
    disk_put(own, U7_STATIC "map01/two", blob_of("'static'"));
    disk_put(own, "mod/MAP01/TWO", blob_of("'mod'"));
    ud_context *context = disk_context(own);
    ud_game *game = NULL;
    OK(open_with(context, "mod", &game));
    SAME_TEXT(file_text(game, "one"), "static");
    SAME_TEXT(file_text(game, "map01/two"), "mod");
    ud_game_free(game);
    OK(open_with(context, NULL, &game));
    SAME_TEXT(file_text(game, "one"), "patch");
    SAME_TEXT(file_text(game, "map01/two"), "static");
    ud_file *file = NULL;
    FAILS(ud_game_open_file(game, "../patch/one", &file), UD_ERROR_NOT_FOUND, "");
    ud_game_free(game);
    ud_context_free(context);
}
END_TEST

static blob dot(int32_t index)
{
    return U7_SHAPE(u7_box(1, 1, index));
}

static const char *art_text(const ud_game *game, uint32_t role, uint32_t record)
{
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    OK(ud_game_open_shapes(game, role, &set));
    OK(ud_shape_open(set, record, &shape));
    const char *text = frame_text(shape, 0);
    ud_shape_free(shape);
    ud_shape_set_free(set);
    return text;
}

START_TEST(patches_art_record_by_record)
{
    static const char *const files[] = {
        [UD_ART_WORLD] = "shapes.vga",        [UD_ART_GUMPS] = "gumps.vga",
        [UD_ART_FONTS] = "fonts.vga",         [UD_ART_FACES] = "faces.vga",
        [UD_ART_SPRITES] = "sprites.vga",     [UD_ART_MENU] = "mainshp.flx",
        [UD_ART_PAPERDOLLS] = "paperdol.vga",
    };
    for (uint32_t role = 0; role < COUNT(files); role++) {
        if (!files[role]) {
            continue;
        }
        disk *own = u7_disk();
        disk_put(own, put_text(&(blob){0}, U7_STATIC "%s", files[role]), FLEX(dot(1), dot(2)));
        disk_put(own, put_text(&(blob){0}, U7_PATCH "%s", files[role]),
                 FLEX({0}, dot(3), {0}, dot(4)));
        ud_game *game = u7_open_game(own);
        SAME_TEXT(art_text(game, role, 0), "1x1 at 0,0: 01");
        SAME_TEXT(art_text(game, role, 1), "1x1 at 0,0: 03");
        SAME_TEXT(art_text(game, role, 3), "1x1 at 0,0: 04");
        ud_game_free(game);
    }
}
END_TEST

START_TEST(takes_art_that_only_the_patch_has_and_pointers_whole)
{
    disk *own = u7_disk();
    disk_put(own, U7_PATCH "paperdol.vga", FLEX(dot(5)));
    disk_put(own, U7_STATIC "pointers.shp", dot(6));
    disk_put(own, U7_PATCH "pointers.shp", dot(7));
    ud_game *game = u7_open_game(own);
    SAME_TEXT(art_text(game, UD_ART_PAPERDOLLS, 0), "1x1 at 0,0: 05");
    SAME_TEXT(art_text(game, UD_ART_POINTERS, 0), "1x1 at 0,0: 07");
    ud_game_free(game);
}
END_TEST

static int first_red(const ud_game *game, uint32_t slot)
{
    ud_palette *palette = NULL;
    const ud_status status = ud_game_open_palette(game, slot, &palette);
    const int red = palette ? ud_palette_colours(palette)[0] : status;
    ud_palette_free(palette);
    return red;
}

static ud_blend blend_of(const ud_game *game, uint32_t index)
{
    ud_translucency *tables = NULL;
    ud_blend blend = {.struct_size = sizeof blend};
    OK(ud_game_open_translucency(game, &tables));
    OK(ud_translucency_get_blend(tables, index, &blend));
    ud_translucency_free(tables);
    return blend;
}

START_TEST(patches_palettes_and_blending_tables_record_by_record)
{
    disk *own = u7_disk();
    const blob dim = blob_of("15*768");
    const blob bright = blob_of("3F*768");
    disk_put(own, U7_STATIC "palettes.flx", FLEX(dim, dim, dim));
    disk_put(own, U7_PATCH "palettes.flx", FLEX({0}, bright, blob_of("3F*5"), {0}, bright));
    disk_put(own, U7_PATCH "xform.tbl", FLEX({0}, blob_of("63*256")));
    ud_game *game = u7_open_game(own);
    REQUIRE(first_red(game, 0) == 85 && first_red(game, 1) == 255 && first_red(game, 2) == 85);
    REQUIRE(first_red(game, 3) == UD_ERROR_NOT_FOUND && first_red(game, 4) == 255);
    REQUIRE(blend_of(game, 254).table[10] == 11 && blend_of(game, 253).table[10] == 0x63);
    REQUIRE(blend_of(game, 238).table[10] == 27);
    ud_game_free(game);
}
END_TEST

START_TEST(replaces_blends_dat_whole)
{
    disk *own = u7_disk();
    disk_remove(own, U7_STATIC "xform.tbl");
    disk_put(own, U7_STATIC "blends.dat", blob_of("02 01 02 03 04 05 06 07 08"));
    disk_put(own, U7_PATCH "blends.dat", blob_of("01 14 04 1C FF"));
    ud_game *game = u7_open_game(own);
    /* An opaque (5, 1, 7) in six bits is exactly colour 5. */
    REQUIRE(blend_of(game, 254).red == 0x14 && blend_of(game, 254).table[99] == 5);
    ud_game_free(game);
}
END_TEST

START_TEST(replaces_the_files_of_a_map_whole)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 1, 1, 0, U7_WALL, 0);
    disk_move(own, U7_STATIC "u7ifix00", U7_PATCH "u7ifix00");
    u7_add_fixed(own, 20, 2, 0, U7_WALL, 0);
    u7_add_fixed(own, 300, 3, 0, U7_WALL, 0);
    u7_put_member(own, "u7ireg01", blob_of("06 04 04 w:163 00 00"));
    disk_put(own, U7_PATCH "initgame.dat",
             FLEX(named("u7ireg00", blob_of("06 05 05 w:163 00 00"))));
    disk_put(own, U7_PATCH "u7chunks", blob_of("@200 w:150 @400"));
    disk_put(own, U7_PATCH "u7map", blob_of("w:0 w:1 @12000"));
    ud_map *map = u7_open_map(own);
    SAME_TEXT(objects_text(map, (ud_object_filter){0}),
              "150.0 at 16,0,0; 160.0 at 1,1,0; 163.0 at 5,5,0; 160.0 at 300,3,0; ");
    ud_map_free(map);
}
END_TEST

START_TEST(knows_further_maps)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 1, 1, 0, U7_WALL, 0);
    disk_move(own, U7_STATIC "u7ifix00", U7_STATIC "MAP1A/U7IFIX00");
    u7_add_fixed(own, 2, 2, 0, U7_WALL, 0);
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200 w:150 @400"));
    disk_put(own, U7_PATCH "map1a/u7map", blob_of("w:1 @12000"));
    disk_put(own, U7_PATCH "map02/u7map", blob_of("w:0 w:1 @12000"));
    u7_put_member(own, "map05", FLEX(named("u7ireg00", blob_of("06 05 05 w:163 00 00"))));
    ud_game *game = u7_open_game(own);
    ud_map_iter *maps = NULL;
    ud_map *map = NULL;
    blob text = {0};
    OK(ud_map_iter_create(game, NULL, &maps));
    for (uint32_t number = 0; ud_map_iter_next(maps, &number) == UD_OK;) {
        ud_map_info info = {.struct_size = sizeof info};
        OK(ud_map_open(game, NULL, number, &map));
        OK(ud_map_get_info(map, &info));
        REQUIRE(info.size == 3072 && info.wraps);
        put_text(&text, "%u: %s", info.number, objects_text(map, (ud_object_filter){0}));
        ud_map_free(map);
    }
    SAME_TEXT((char *)text.data, "0: 160.0 at 2,2,0; 2: 150.0 at 16,0,0; 5: 163.0 at 5,5,0; "
                                 "26: 150.0 at 0,0,0; 160.0 at 1,1,0; ");
    FAILS(ud_map_open(game, NULL, 1, &map), UD_ERROR_NOT_FOUND, "u7: has no map 1");
    FAILS(ud_map_open(game, NULL, 256 + 2, &map), UD_ERROR_NOT_FOUND, "u7: has no map 258");
    ud_map_iter_free(maps);
    ud_game_free(game);
}
END_TEST

START_TEST(takes_a_patch_from_a_folder_that_cannot_be_listed)
{
    disk *own = u7_disk();
    disk_put(own, "closed/mine/tfa.dat", blob_of(""));
    SAME_TEXT(patch_for(own, "closed/mine"), "closed/mine");
    /* "closed" is listed last. */
    own->listings.failing = 2 * own->listings.count;
    SAME_TEXT(patch_for(own, "closed/mine"), "closed/mine");
    REQUIRE(own->listings.count == own->listings.failing);
}
END_TEST

static ud_status open_mod(const ud_context *context)
{
    ud_game *game = NULL;
    const ud_status status = open_with(context, "u7/mods/key", &game);
    ud_game_free(game);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = u7_disk();
    disk_put(own, "u7/mods/key.cfg", blob_of("'<patch>__MOD_PATH__/../key/data</patch>'"));
    disk_put(own, "u7/mods/key/data/tfa.dat", blob_of(""));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, open_mod);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, open_mod);
    disk_fail_each(own, &own->listings, UD_ERROR_IO, open_mod);
}
END_TEST

RUN_TESTS(uses_the_patch_beside_static_unless_told_otherwise, follows_the_settings_of_a_mod,
          puts_a_mod_in_place_of_the_games_own_patch, patches_art_record_by_record,
          takes_art_that_only_the_patch_has_and_pointers_whole,
          patches_palettes_and_blending_tables_record_by_record, replaces_blends_dat_whole,
          replaces_the_files_of_a_map_whole, knows_further_maps,
          takes_a_patch_from_a_folder_that_cannot_be_listed, passes_on_failures_of_memory_and_disk)
