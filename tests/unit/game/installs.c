/* Finding an install, and telling which game it is. */
#include "u7_install.h"

static ud_status try_open(disk *own, const char *path, ud_game **game)
{
    ud_context *context = disk_context(own);
    const ud_status status = ud_game_open(context, path, NULL, game);
    ud_context_free(context);
    return status;
}

static ud_game_info info_of(const ud_game *game)
{
    ud_game_info info = {.struct_size = sizeof info};
    OK(ud_game_get_info(game, &info));
    return info;
}

static void expect_game(disk *own, const char *path, const char *root)
{
    ud_game *game = NULL;
    ud_type type = {.struct_size = sizeof type};
    OK(try_open(own, path, &game));
    SAME_TEXT(info_of(game).path, root);
    REQUIRE(info_of(game).kind == UD_GAME_BLACK_GATE);
    OK(ud_game_get_type(game, U7_WALL, &type));
    SAME_TEXT(type.name, "wall");
    REQUIRE(type.size_z == 5);
    ud_game_free(game);
    REQUIRE(own->held == 0);
}

#define BUNDLE "Applications/Ultima VII™.app"

START_TEST(finds_each_layout_from_above_and_below)
{
    static const struct {
        const char *data;
        const char *given;
        const char *root;
    } cases[] = {
        {"ULTIMA7/STATIC", "ULTIMA7", "ULTIMA7"},
        {"ULTIMA7/STATIC", "ULTIMA7/", "ULTIMA7"},
        {"ULTIMA7/STATIC", "ULTIMA7/STATIC", "ULTIMA7"},
        {"ULTIMA7/STATIC", "ULTIMA7/GAMEDAT", "ULTIMA7"},
        {"ULTIMA7/STATIC", ".", "./ULTIMA7"},
        {"./Static", ".", "."},
        {"./Static", "Static", "."},
        {"C:/GOG Games/Ultima 7/STATIC", "C:/GOG Games", "C:/GOG Games/Ultima 7"},
        {BUNDLE "/Contents/Resources/game/STATIC", BUNDLE, BUNDLE "/Contents/Resources/game"},
        {BUNDLE "/Contents/Resources/game/STATIC", "Applications",
         BUNDLE "/Contents/Resources/game"},
        {"exult/blackgate/static", "exult", "exult/blackgate"},
        {"exult/blackgate/static", "exult/blackgate/mods", "exult/blackgate"},
        {"copies/data", "copies/data", "copies/data"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk *own = u7_disk();
        disk_move(own, "u7/static", cases[i].data);
        disk_put(own, "ULTIMA7/GAMEDAT/IDENTITY", blob_of("'ULTIMA7'"));
        disk_put(own, "exult/blackgate/mods/notes.txt", blob_of(""));
        expect_game(own, cases[i].given, cases[i].root);
    }
}
END_TEST

START_TEST(takes_names_in_any_letter_case)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "initgame.dat", FLEX(named("IDENTITY", blob_of("'FORGE'"))));
    disk_move(own, U7_STATIC "initgame.dat", U7_STATIC "INITGAME.DAT");
    disk_move(own, U7_STATIC "tfa.dat", U7_STATIC "Tfa.Dat");
    disk_move(own, U7_STATIC "text.flx", U7_STATIC "TEXT.flx");
    disk_move(own, "u7/static", "u7/sTaTiC");
    expect_game(own, "u7", "u7");
}
END_TEST

START_TEST(says_what_it_looked_for)
{
    disk *own = u7_disk();
    ud_game *game = NULL;
    disk_move(own, "u7", "far/too/deep");
    disk_put(own, "far/static/style.css", blob_of(""));
    FAILS(try_open(own, "far", &game), UD_ERROR_NOT_FOUND,
          "far: no game here: looked for STATIC/SHAPES.VGA");
    FAILS(try_open(own, "nowhere", &game), UD_ERROR_NOT_FOUND, "nowhere");
    FAILS(try_open(own, "far/static/style.css", &game), UD_ERROR_NOT_FOUND, "style.css");
    disk_put(own, "crusader/STATIC/GAMEPAL.PAL", blob_of(""));
    FAILS(try_open(own, "crusader", &game), UD_ERROR_UNSUPPORTED, "crusader");
    REQUIRE(!game && own->held == 0);
}
END_TEST

START_TEST(will_not_choose_between_two_games)
{
    disk *own = u7_disk();
    ud_game *game = NULL;
    disk_move(own, "u7", "games/ULTIMA7");
    disk_put(own, "games/SERPENT/STATIC/SHAPES.VGA", blob_of(""));
    FAILS(try_open(own, "games", &game), UD_ERROR_NOT_FOUND,
          "more than one game; name one, such as games/SERPENT or games/ULTIMA7");
    expect_game(own, "games/ULTIMA7", "games/ULTIMA7");
}
END_TEST

START_TEST(tells_the_game_by_its_identity)
{
    static const struct {
        const char *stored;
        const char *identity;
        uint32_t kind;
        const char *title;
    } cases[] = {
        {"'ULTIMA7' 0A", "ULTIMA7", UD_GAME_BLACK_GATE, "Ultima VII: The Black Gate"},
        {"'FORGE' 0D 0A 0D 0A 1A", "FORGE", UD_GAME_BLACK_GATE,
         "Ultima VII: The Black Gate, with Forge of Virtue"},
        {"'SERPENT ISLE'", "SERPENT ISLE", UD_GAME_SERPENT_ISLE,
         "Ultima VII Part Two: Serpent Isle"},
        {"'SILVER SEED' 1A", "SILVER SEED", UD_GAME_SERPENT_ISLE,
         "Ultima VII Part Two: Serpent Isle, with The Silver Seed"},
        {"'demo' 0D 0A", "demo", UD_GAME_EXULT, "an Exult game"},
        {"'FORGED' 1B FF", "FORGED??", UD_GAME_EXULT, "an Exult game"},
        {"", "", UD_GAME_EXULT, "an Exult game"},
    };
    disk *own = u7_disk();
    /* The one in static counts. */
    disk_put(own, U7_PATCH "initgame.dat", FLEX(named("identity", blob_of("'mod'"))));
    for (size_t i = 0; i < COUNT(cases); i++) {
        u7_put_member(own, "identity", blob_of(cases[i].stored));
        ud_game *game = u7_open_game(own);
        SAME_TEXT(info_of(game).identity, cases[i].identity);
        SAME_TEXT(info_of(game).title, cases[i].title);
        REQUIRE(info_of(game).kind == cases[i].kind);
        ud_game_free(game);
    }
    SAME_TEXT(disk_take_warnings(own), "");
}
END_TEST

START_TEST(still_gives_art_if_initgame_is_damaged)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "initgame.dat", blob_of("'neither a Flex nor a zip'"));
    ud_game *game = u7_open_game(own);
    REQUIRE(strstr(disk_take_warnings(own), "u7/static/initgame.dat"));
    ud_shape_set *shapes = NULL;
    ud_map *map = NULL;
    OK(ud_game_open_shapes(game, UD_ART_WORLD, &shapes));
    FAILS(ud_map_open(game, NULL, 0, &map), UD_ERROR_FORMAT, "u7/static/initgame.dat");
    ud_shape_set_free(shapes);
    ud_game_free(game);
}
END_TEST

START_TEST(does_without_optional_files)
{
    disk *own = disk_create();
    disk_put(own, U7_STATIC "shapes.vga", disk_get(u7_disk(), U7_STATIC "shapes.vga"));
    ud_game *game = u7_open_game(own);
    ud_type type = {.struct_size = sizeof type};
    ud_u7_weapon weapon = {.struct_size = sizeof weapon};
    ud_shape_set *set = NULL;
    ud_palette *palette = NULL;
    ud_font *font = NULL;
    ud_map *map = NULL;
    OK(ud_game_get_type(game, U7_WALL, &type));
    REQUIRE(!type.name[0] && type.size_z == 0 && type.weight == 0);
    OK(ud_map_open(game, NULL, 0, &map));
    FAILS(ud_u7_get_weapon(game, U7_SWORD, &weapon), UD_ERROR_NOT_FOUND, "weapons.dat");
    FAILS(ud_game_open_shapes(game, UD_ART_PAPERDOLLS, &set), UD_ERROR_NOT_FOUND, "paperdol.vga");
    FAILS(ud_game_open_palette(game, 0, &palette), UD_ERROR_NOT_FOUND, "palettes.flx");
    FAILS(ud_game_open_font(game, 0, 0, &font), UD_ERROR_NOT_FOUND, "fonts.vga");
    SAME_TEXT(disk_take_warnings(own), "");
    ud_map_free(map);
    ud_game_free(game);
}
END_TEST

START_TEST(opens_each_file_when_it_is_first_needed)
{
    disk *own = u7_disk();
    u7_add_fixed(own, 5, 5, 0, U7_WALL, 0);
    u7_add_fixed(own, 300, 5, 0, U7_WALL, 0);
    ud_game *game = u7_open_game(own);
    SAME_TEXT(disk_take_opened(own), "u7/static/initgame.dat; ");
    ud_type type = {.struct_size = sizeof type};
    OK(ud_game_get_type(game, U7_WALL, &type));
    OK(ud_game_get_type(game, U7_KEY, &type));
    SAME_TEXT(disk_take_opened(own), "u7/static/tfa.dat; u7/static/text.flx; ");

    ud_map *map = NULL;
    OK(ud_map_open(game, NULL, 0, &map));
    REQUIRE(!strstr(disk_take_opened(own), "u7ifix"));
    const ud_object_filter filter = {
        sizeof filter, UD_FILTER_AREA, UD_SOURCE_FIXED, 0, 0, 256, 0, 256, 256};
    for (int pass = 0; pass < 2; pass++) {
        ud_object_iter *iter = NULL;
        ud_object object = {.struct_size = sizeof object};
        OK(ud_object_iter_create(map, &filter, &iter));
        OK(ud_object_iter_next(iter, &object));
        REQUIRE(object.x == 300 && ud_object_iter_next(iter, &object) == UD_END);
        ud_object_iter_free(iter);
    }
    SAME_TEXT(disk_take_opened(own), "u7/static/u7ifix01; ");
    ud_map_free(map);
    ud_game_free(game);
}
END_TEST

static ud_status open_from_above(const ud_context *context)
{
    ud_game *game = NULL;
    const ud_status status = ud_game_open(context, ".", NULL, &game);
    ud_game_free(game);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = u7_disk();
    disk_put(own, "other.app/Contents/Resources/icon", blob_of(""));
    disk_put(own, U7_PATCH "tfa.dat", blob_of(""));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, open_from_above);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, open_from_above);
}
END_TEST

RUN_TESTS(finds_each_layout_from_above_and_below, takes_names_in_any_letter_case,
          says_what_it_looked_for, will_not_choose_between_two_games,
          tells_the_game_by_its_identity, still_gives_art_if_initgame_is_damaged,
          does_without_optional_files, opens_each_file_when_it_is_first_needed,
          passes_on_failures_of_memory_and_disk)
