/* The layouts and languages of Ultima VIII. */
#include "heap.h"
#include "u8_install.h"

static ud_status try_open(disk *own, const char *path, uint32_t language, ud_game **game)
{
    const ud_game_options options = {.struct_size = sizeof options, .language = language};
    ud_context *context = disk_context(own);
    const ud_status status = ud_game_open(context, path, &options, game);
    ud_context_free(context);
    return status;
}

/* As "folder, letter, name of shape 0". */
static const char *found(disk *own, const char *path, uint32_t language)
{
    ud_game *game = NULL;
    ud_game_info info = {.struct_size = sizeof info};
    ud_type type = {.struct_size = sizeof type};
    OK(try_open(own, path, language, &game));
    OK(ud_game_get_info(game, &info));
    OK(ud_game_get_type(game, 0, &type));
    REQUIRE(info.kind == UD_GAME_PAGAN);
    SAME_TEXT(info.title, "Ultima VIII: Pagan");
    SAME_TEXT(info.identity, "");
    const char *text = put_text(&(blob){0}, "%s, %c, %s", info.path, (int)info.language, type.name);
    ud_game_free(game);
    REQUIRE(own->held == 0);
    return text;
}

static blob usecode(const char *first_name)
{
    return FLX(blob_of("00"), blob_of(put_text(&(blob){0}, "d:0 '%s' @0D", first_name)));
}

START_TEST(finds_a_cd_install_from_above_and_below)
{
    static const char *const paths[] = {"games/ULTIMA8", "games", "games/ULTIMA8/STATIC",
                                        "games/ULTIMA8/USECODE"};
    disk *own = u8_disk();
    disk_move(own, "u8/static", "games/ULTIMA8/STATIC");
    disk_remove(own, "u8");
    disk_put(own, "games/ULTIMA8/USECODE/EUSECODE.flx", usecode("DOOR"));
    for (size_t i = 0; i < COUNT(paths); i++) {
        SAME_TEXT(found(own, paths[i], 0), "games/ULTIMA8, E, DOOR");
    }
}
END_TEST

static const char *second_frame_of_shape_1(disk *own)
{
    ud_game *game = u8_open_game(own);
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    OK(ud_game_open_shapes(game, UD_ART_WORLD, &set));
    OK(ud_shape_open(set, 1, &shape));
    const char *text = frame_text(shape, 1);
    ud_shape_free(shape);
    ud_shape_set_free(set);
    ud_game_free(game);
    return text;
}

START_TEST(uses_the_compressed_shapes_only_if_there_are_no_others)
{
    disk *own = u8_disk();
    u8_put_shape(own, 1, "", U8_SHAPE(u8_box(1, 1, 0, 0, 1), u8_box(2, 1, 0, 0, 2)));
    /* F0 stands for two pixels of the frame before. */
    u8_put_record(own, U8_STATIC "U8SHAPES.CMP", 1,
                  blob_of("F0 F1 F2 F3 F4 w:1 w:1 w:2 d:18 w:0 d:33 w:0 "
                          "w:0 w:3 w:1 w:0 w:0 00 03 0A 0B 0C w:0 w:3 w:1 w:0 w:0 00 02 F0 0D"));
    SAME_TEXT(second_frame_of_shape_1(own), "2x1 at 0,0: 02 02");
    disk_remove(own, U8_STATIC "u8shapes.flx");
    SAME_TEXT(second_frame_of_shape_1(own), "3x1 at 0,0: 0A 0B 0D");

    disk_remove(own, U8_STATIC "U8SHAPES.CMP");
    ud_game *game = u8_open_game(own);
    ud_shape_set *set = NULL;
    FAILS(ud_game_open_shapes(game, UD_ART_WORLD, &set), UD_ERROR_NOT_FOUND, "u8shapes.flx");
    FAILS(ud_game_open_shapes(game, UD_ART_FACES, &set), UD_ERROR_NOT_FOUND, "no such art");
    ud_game_free(game);
}
END_TEST

static void put_tree(disk *own, const char *name, const char *door)
{
    disk_put(own, put_text(&(blob){0}, "gog/%s/STATIC/U8SHAPES.FLX", name), flx_of(NULL, 0));
    disk_put(own, put_text(&(blob){0}, "gog/%s/USECODE/%cUSECODE.FLX", name, name[0]),
             usecode(door));
}

START_TEST(chooses_among_the_trees_of_gog)
{
    disk *own = disk_create();
    ud_game *game = NULL;
    put_tree(own, "GERMAN", "TUER");
    put_tree(own, "FRENCH", "PORTE");
    SAME_TEXT(found(own, "gog", 0), "gog/FRENCH, F, PORTE");
    FAILS(try_open(own, "gog", 'E', &game), UD_ERROR_NOT_FOUND, "in language F, and not in E");
    put_tree(own, "ENGLISH", "DOOR");
    SAME_TEXT(found(own, "gog", 0), "gog/ENGLISH, E, DOOR");
    SAME_TEXT(found(own, "gog", 'F'), "gog/FRENCH, F, PORTE");
    SAME_TEXT(found(own, "gog", 'G'), "gog/GERMAN, G, TUER");
    SAME_TEXT(found(own, "gog/GERMAN", 0), "gog/GERMAN, G, TUER");
    SAME_TEXT(found(own, "gog/GERMAN/STATIC", 0), "gog/GERMAN, G, TUER");
    FAILS(try_open(own, "gog", 'J', &game), UD_ERROR_NOT_FOUND, "not in J");
    FAILS(try_open(own, "gog", 'X', &game), UD_ERROR_ARGUMENT, "");
    REQUIRE(!game && own->held == 0);
}
END_TEST

START_TEST(tells_spanish_from_english_by_a_word)
{
    disk *own = u8_disk();
    ud_game *game = NULL;
    disk_put(own, U8_USECODE, flx_with(usecode("DOOR"), 183, blob_of("0D 'tableware' 00")));
    SAME_TEXT(found(own, "u8", 0), "u8, E, DOOR");
    FAILS(try_open(own, "u8", 'S', &game), UD_ERROR_NOT_FOUND, "in language E, and not in S");
    disk_put(own, U8_USECODE, flx_with(usecode("PUERTA"), 183, blob_of("0D 'vajilla'")));
    SAME_TEXT(found(own, "u8", 0), "u8, S, PUERTA");
    SAME_TEXT(found(own, "u8", 'S'), "u8, S, PUERTA");
    FAILS(try_open(own, "u8", 'E', &game), UD_ERROR_NOT_FOUND, "in language S, and not in E");
}
END_TEST

START_TEST(goes_by_the_new_game_where_a_folder_has_several_letters)
{
    static const struct {
        const char *avatar;
        uint32_t wanted;
        const char *found;
    } cases[] = {
        {"@36 00 @4D", 0, "u8, E, DOOR"},   {"@36 02 @4D", 0, "u8, G, TUER"},
        {"@36 02 @4D", 'E', "u8, E, DOOR"}, {"@36 00 @4D", 'J', "u8, J, TOBIRA"},
        {"@36 01 @4D", 0, "u8, E, DOOR"},   {"@36 09 @4D", 0, "u8, E, DOOR"},
        {"02*54", 0, "u8, E, DOOR"},
    };
    disk *own = u8_disk();
    disk_put(own, U8_USECODE, usecode("DOOR"));
    disk_put(own, "u8/usecode/gusecode.flx", usecode("TUER"));
    disk_put(own, "u8/usecode/jusecode.flx", usecode("TOBIRA"));
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk_put(own, U8_START, U8_SAVE(named("AVATAR.DAT", blob_of(cases[i].avatar))));
        SAME_TEXT(found(own, "u8", cases[i].wanted), cases[i].found);
    }
    disk_put(own, U8_START, blob_of("'no save'"));
    SAME_TEXT(found(own, "u8", 0), "u8, E, DOOR");
}
END_TEST

START_TEST(does_without_usecode)
{
    disk *own = u8_disk();
    disk_remove(own, "u8/usecode");
    SAME_TEXT(found(own, "u8", 0), "u8, E, ");
}
END_TEST

START_TEST(names_crusader)
{
    disk *own = disk_create();
    ud_game *game = NULL;
    disk_put(own, "remorse/STATIC/SHAPES.FLX", flx_of(NULL, 0));
    disk_put(own, "remorse/STATIC/FIXED.DAT", flx_of(NULL, 0));
    disk_put(own, "remorse/STATIC/GAMEPAL.PAL", blob_of("@300"));
    FAILS(try_open(own, "remorse", 0, &game), UD_ERROR_UNSUPPORTED, "remorse: this is Crusader");
    REQUIRE(!game && own->held == 0);
}
END_TEST

static ud_status draw_a_new_game(const ud_context *context)
{
    uint8_t pixels[16] = {0};
    const ud_surface surface = {
        .struct_size = sizeof surface, .pixels = pixels, .width = 4, .height = 4};
    ud_game *game = NULL;
    ud_status status = ud_game_open(context, "u8", NULL, &game);
    for (uint32_t number = 1; number <= 2; number++) {
        ud_map *map = NULL;
        ud_view *view = NULL;
        STEP(status, ud_map_open(game, NULL, number, &map));
        STEP(status, ud_view_create(map, NULL, &view));
        STEP(status, ud_view_draw(view, &surface, -2, 120));
        REQUIRE(status != UD_OK || pixels[0] == (number == 1 ? 101 : 103));
        ud_view_free(view);
        ud_map_free(map);
    }
    ud_game_free(game);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = u8_disk();
    const blob cache = u8_cache(1, "1 512 512 0 1 0 0 0 1 1 256; 256 512 512 0 2 0 0 1;", "1 1 1;");
    const blob nonfixed = flx_with((blob){0}, 2, u8_items("900 900 0 5;"));
    disk_put(own, "u8/usecode/fusecode.flx", usecode("PORTE"));
    disk_put(own, U8_START,
             U8_SAVE(named("ITEMCACH.DAT", cache), named("NONFIXED.DAT", nonfixed),
                     named("NPCDATA.DAT", u8_npc_data(1, "")),
                     named("AVATAR.DAT", blob_of("@4D"))));
    u8_put_record(own, U8_STATIC "fixed.dat", 2, u8_items("512 512 0 2 0 0 1;"));
    u8_put_record(own, U8_STATIC "glob.flx", 1, blob_of("w:1 00 00 00 w:3 00"));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, draw_a_new_game);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, draw_a_new_game);
}
END_TEST

RUN_TESTS(finds_a_cd_install_from_above_and_below,
          uses_the_compressed_shapes_only_if_there_are_no_others, chooses_among_the_trees_of_gog,
          tells_spanish_from_english_by_a_word,
          goes_by_the_new_game_where_a_folder_has_several_letters, does_without_usecode,
          names_crusader, passes_on_failures_of_memory_and_disk)
