/* Art outside the world: what it shows, and where Exult keeps it. */
#include "u7_install.h"

START_TEST(names_the_art_of_the_retail_games)
{
    static const struct {
        uint32_t kind;
        uint32_t role;
        uint32_t number;
        const char *name;
    } cases[] = {
        {UD_GAME_BLACK_GATE, UD_ART_GUMPS, 10, "backpack"},
        {UD_GAME_BLACK_GATE, UD_ART_GUMPS, 13, ""},
        {UD_GAME_BLACK_GATE, UD_ART_GUMPS, 43, "spellbook"},
        {UD_GAME_BLACK_GATE, UD_ART_GUMPS, 71, "no button"},
        {UD_GAME_BLACK_GATE, UD_ART_GUMPS, 72, ""},
        {UD_GAME_BLACK_GATE, UD_ART_SPRITES, 22, "map"},
        {UD_GAME_BLACK_GATE, UD_ART_POINTERS, 10, "short arrow east"},
        {UD_GAME_BLACK_GATE, UD_ART_POINTERS, 49, "blocked"},
        {UD_GAME_BLACK_GATE, UD_ART_FONTS, UD_NONE, ""},
        {UD_GAME_BLACK_GATE, UD_ART_FACES, 0, ""},
        {UD_GAME_SERPENT_ISLE, UD_ART_FONTS, 7, "red speech"},
        {UD_GAME_SERPENT_ISLE, UD_ART_GUMPS, 10, ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        SAME_TEXT(ud_art_name(cases[i].kind, cases[i].role, cases[i].number), cases[i].name);
    }
}
END_TEST

START_TEST(opens_an_archive_of_shapes_inside_another)
{
    const blob inner = FLEX({0}, U7_SHAPE(u7_box(2, 1, 7)));
    ud_archive *outer =
        archive_from_blob("exult.flx", FLEX(blob_of("'text'"), inner), UD_ARCHIVE_DETECT);
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    OK(ud_archive_open_entry(outer, 1, &file));
    OK(ud_shape_set_open(file, UD_SHAPE_DETECT, &set));
    OK(ud_shape_open(set, 1, &shape));
    SAME_TEXT(frame_text(shape, 0), "2x1 at 1,0: 07 07");
    ud_shape_free(shape);
    ud_shape_set_free(set);
    ud_file_free(file);
    ud_archive_free(outer);
}
END_TEST

RUN_TESTS(names_the_art_of_the_retail_games, opens_an_archive_of_shapes_inside_another)
