/* What the fuzzers have found, each with its right result. */
#include "saves.h"
#include "u7_install.h"

/* Opens a folder that holds one member, and then the save that the builder writes from it. */
static ud_status reopen_folder_with(const char *name)
{
    disk *own = u7_disk();
    put_folder(own, "folder", MEMBERS({name, blob_of("@40")}));
    ud_game *game = u7_open_game(own);
    ud_save *save = NULL;
    const ud_status status = try_save(own, game, "folder", &save);
    if (status == UD_OK) {
        ud_game_builder *builder = NULL;
        ud_output *output = memory_output();
        OK(ud_game_builder_create_from(game, save, 0, &builder));
        OK(ud_game_builder_write_save(builder, output));
        ud_game_builder_free(builder);
        ud_save_free(save_from_blob(own, game, blob_from_output(output)));
    }
    ud_save_free(save);
    ud_game_free(game);
    return status;
}

START_TEST(knows_a_packed_save_by_the_same_members_as_a_folder)
{
    OK(reopen_folder_with("identity"));
    OK(reopen_folder_with("u7ireg0d"));
    OK(reopen_folder_with("saveinfo.dat"));
    OK(reopen_folder_with("u7nbuf.dat"));
}
END_TEST

START_TEST(takes_no_foreign_letters_for_the_number_of_a_region)
{
    FAILS(reopen_folder_with("u7ireg\xD0\xD6"), UD_ERROR_FORMAT, "not a save");
    FAILS(reopen_folder_with("u7iregé"), UD_ERROR_FORMAT, "not a save");
}
END_TEST

/* Writes the builder's archive, and frees the builder. */
static ud_status try_to_write(ud_archive_builder *builder)
{
    ud_output *output = memory_output();
    const ud_status status = ud_archive_builder_write(builder, output);
    ud_output_free(output);
    ud_archive_builder_free(builder);
    return status;
}

START_TEST(writes_no_zip_whose_title_would_pass_for_its_end)
{
    ud_archive_builder *builder = NULL;
    OK(ud_archive_builder_create(NULL, UD_ARCHIVE_ZIP, &builder));
    OK(ud_archive_builder_set_title(builder, "PK\5\6 and eighteen more bytes"));
    FAILS(try_to_write(builder), UD_ERROR_RANGE, "title cannot hold the mark");

    /* Too near the end to count, until the title grows by becoming UTF-8. */
    const blob zip = blob_of("'PK' 05 06 00*16 w:16 'PK' 05 06 FF*12");
    ud_archive *archive = archive_from_blob("a", zip, UD_ARCHIVE_ZIP);
    OK(ud_archive_builder_create_from(archive, &builder));
    OK(try_to_write(builder));
    OK(ud_archive_builder_create_from(archive, &builder));
    OK(ud_archive_builder_set_entry(builder, UD_NONE, "a", "b", 1));
    FAILS(try_to_write(builder), UD_ERROR_RANGE, "title cannot hold the mark");
    ud_archive_free(archive);
}
END_TEST

RUN_TESTS(knows_a_packed_save_by_the_same_members_as_a_folder,
          takes_no_foreign_letters_for_the_number_of_a_region,
          writes_no_zip_whose_title_would_pass_for_its_end)
