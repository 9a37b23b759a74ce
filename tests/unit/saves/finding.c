/* Telling what a file is a save of, and finding an install's saves. */
#include "heap.h"
#include "saves.h"
#include "u7_install.h"
#include "u8_install.h"

static blob save_of(const char *identity)
{
    return flex_save("", MEMBERS({"identity", blob_of(identity)}));
}

START_TEST(says_what_is_no_save_of_these_games)
{
    const struct {
        blob bytes;
        ud_status status;
        const char *words;
    } cases[] = {
        {blob_of("1F 8B 08 00*20"), UD_ERROR_UNSUPPORTED, "file: a ScummVM save, which"},
        {blob_of("'8UMV' d:5"), UD_ERROR_UNSUPPORTED, "file: a ScummVM save, which"},
        {blob_of("'PentagramSavegame' 00*9"), UD_ERROR_UNSUPPORTED,
         "file: a Pentagram save, which"},
        {zip_save("", MEMBERS({"VERSION", blob_of("d:2")}, {"GAME", {0}}, {"KERNEL", {0}})),
         UD_ERROR_UNSUPPORTED, "file: a Pentagram save, which"},
        {zip_save("", MEMBERS({"VERSION", blob_of("d:2")})), UD_ERROR_FORMAT, "file: not a save"},
        {FLEX(blob_of("'text'")), UD_ERROR_FORMAT, "file: not a save"},
        {FLX(blob_of("'text'")), UD_ERROR_FORMAT, "file: not a save"},
        {blob_of("'text'"), UD_ERROR_FORMAT, "file: "},
        {blob_of(""), UD_ERROR_FORMAT, "file: "},
    };
    disk *own = u8_disk();
    ud_game *game = u8_open_game(own);
    ud_save *save = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk_put(own, "file", cases[i].bytes);
        FAILS(try_save(own, game, "file", &save), cases[i].status, cases[i].words);
        FAILS(try_save(own, NULL, "file", &save), cases[i].status, cases[i].words);
    }
    FAILS(try_save(own, game, "u8/static", &save), UD_ERROR_FORMAT, "u8/static: not a save");
    FAILS(try_save(own, game, "missing", &save), UD_ERROR_NOT_FOUND, "missing: there is no such");
    ud_game_free(game);
    REQUIRE(!save && own->held == 0);
}
END_TEST

START_TEST(refuses_a_save_of_another_game)
{
    const struct {
        const char *game;
        blob save;
        const char *words; /* NULL if it opens. */
    } cases[] = {
        {"'ULTIMA7'", save_of("'FORGE'"), NULL},
        {"'SILVER SEED'", save_of("'SERPENT ISLE'"), NULL},
        {"'demo'", save_of("'demo' 0D 0A"), NULL},
        {"'demo'", save_of(""), NULL},
        {"'FORGE'", save_of("'SILVER SEED'"), "another game: Ultima VII Part Two"},
        {"'SERPENT ISLE'", save_of("'ULTIMA7'"), "another game: Ultima VII: The Black Gate"},
        {"'demo'", save_of("'other'"), "another game: an Exult game (other)"},
        {"'FORGE'", u8_save_of(NULL, 0), "another game: Ultima VIII"},
    };
    ud_save *save = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk *own = u7_disk();
        u7_put_member(own, "identity", blob_of(cases[i].game));
        ud_game *game = u7_open_game(own);
        ud_file *file = file_from_blob("file", cases[i].save);
        FAILS(ud_save_open_file(game, file, &save), cases[i].words ? UD_ERROR_FORMAT : UD_OK,
              cases[i].words ? cases[i].words : "");
        ud_save_free(save);
        ud_file_free(file);
        ud_game_free(game);
    }
    disk *own = u8_disk();
    ud_game *game = u8_open_game(own);
    disk_put(own, "gamedat/identity", blob_of("'FORGE'"));
    FAILS(try_save(own, game, "gamedat", &save), UD_ERROR_FORMAT, "another game: Ultima VII, not");
    ud_game_free(game);
}
END_TEST

/* As "path; ", or as "!status; " for one that does not open. */
static const char *saves_text(disk *own, const char *game_path, const char *folder)
{
    ud_context *context = disk_context(own);
    ud_game *game = NULL;
    ud_save_iter *iter = NULL;
    ud_save *save = NULL;
    blob text = blob_of("");
    OK(game_path ? ud_game_open(context, game_path, NULL, &game) : UD_OK);
    OK(ud_save_iter_create(game ? NULL : context, game, folder, &iter));
    ud_game_free(game);
    ud_context_free(context);
    for (ud_status status; (status = ud_save_iter_next(iter, &save)) != UD_END;
         ud_save_free(save)) {
        ud_save_info info = {.struct_size = sizeof info};
        OK(save ? ud_save_get_info(save, &info) : UD_OK);
        put_text(&text, "%s%s; ", save ? "" : "!", save ? info.path : ud_status_name(status));
    }
    ud_save_iter_free(iter);
    REQUIRE(own->held == 0);
    return (const char *)text.data;
}

START_TEST(walks_the_saves_of_ultima_vii)
{
    disk *own = u7_disk();
    SAME_TEXT(saves_text(own, "u7", NULL), "");
    const blob good = save_of("'ULTIMA7'");
    put_folder(own, "u7",
               MEMBERS({"GAME02.U7", good}, {"GAME00.U7", good}, {"GAME01.U7", cut(good, 0x84)},
                       {"exult00bg.sav", good}, {"GAMEDAT/IDENTITY", blob_of("'ULTIMA7'")},
                       {"U7.CFG", good}));
    SAME_TEXT(saves_text(own, "u7", NULL), "u7/exult00bg.sav; u7/GAME00.U7; !damaged data; "
                                           "u7/GAME02.U7; u7/GAMEDAT; ");
    put_folder(own, "home",
               MEMBERS({"exult00si.sav", save_of("'SILVER SEED'")}, {"exult01bg.sav", good}));
    SAME_TEXT(saves_text(own, NULL, "home"), "home/exult00si.sav; home/exult01bg.sav; ");
    SAME_TEXT(saves_text(own, "u7", "home"),
              put_text(&(blob){0}, "!%s; home/exult01bg.sav; ", ud_status_name(UD_ERROR_FORMAT)));

    ud_context *context = disk_context(own);
    ud_save_iter *iter = NULL;
    FAILS(ud_save_iter_create(context, NULL, "missing", &iter), UD_ERROR_NOT_FOUND, "missing");
    FAILS(ud_save_iter_create(context, NULL, NULL, &iter), UD_ERROR_ARGUMENT, "");
    ud_context_free(context);
}
END_TEST

static disk *gog_disk(void)
{
    disk *own = u8_disk();
    const blob good = u8_save_of(NULL, 0);
    const blob other = blob_of("'no save'");
    disk_move(own, "u8", "gog/ENGLISH");
    put_folder(own, "gog",
               MEMBERS({"ENGLISH/SAVEGAME/U8SAVE.000", good},
                       {"ENGLISH/SAVEGAME/SGHEADER.DAT", blob_of("'Title' @68")},
                       {"ENGLISH/ULTIMA8.BAT", other}, {"ENGLISH/Ultima8.ico", other},
                       {"FRENCH/SAVEGAME/U8SAVE.000", good},
                       {"cloud_saves/SAVEGAME/U8SAVE.999", good}));
    return own;
}

START_TEST(walks_the_saves_of_ultima_viii_and_those_in_the_cloud_folder)
{
    disk *own = gog_disk();
    SAME_TEXT(saves_text(own, "gog", NULL),
              "gog/ENGLISH/SAVEGAME/U8SAVE.000; gog/cloud_saves/SAVEGAME/U8SAVE.999; ");
    disk_move(own, "gog/cloud_saves", "gog/ENGLISH/cloud_saves");
    disk_put(own, "gog/ENGLISH/SAVEGAME/ultima8.001", blob_of("'8UMV' d:5"));
    SAME_TEXT(saves_text(own, "gog/ENGLISH", NULL),
              put_text(&(blob){0},
                       "gog/ENGLISH/SAVEGAME/U8SAVE.000; !%s; "
                       "gog/ENGLISH/cloud_saves/SAVEGAME/U8SAVE.999; ",
                       ud_status_name(UD_ERROR_UNSUPPORTED)));
    SAME_TEXT(saves_text(own, NULL, "gog/FRENCH"), "gog/FRENCH/SAVEGAME/U8SAVE.000; ");
}
END_TEST

static ud_status open_both_saves(const ud_context *context)
{
    ud_game *game = NULL;
    ud_save_iter *iter = NULL;
    ud_status status = ud_game_open(context, "gog", NULL, &game);
    STEP(status, ud_save_iter_create(NULL, game, NULL, &iter));
    for (int i = 0; i < 2; i++) {
        ud_save *save = NULL;
        STEP(status, ud_save_iter_next(iter, &save));
        ud_save_free(save);
    }
    ud_save_iter_free(iter);
    ud_game_free(game);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = gog_disk();
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, open_both_saves);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, open_both_saves);
}
END_TEST

RUN_TESTS(says_what_is_no_save_of_these_games, refuses_a_save_of_another_game,
          walks_the_saves_of_ultima_vii,
          walks_the_saves_of_ultima_viii_and_those_in_the_cloud_folder,
          passes_on_failures_of_memory_and_disk)
