/* Real files that are cut, overwritten, replaced or removed while the library has them open. */
#include "support/samples.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum change {
    EMPTIED,
    HALVED,
    OVERWRITTEN,
    REPLACED, /* By renaming, as ud_output_commit() does. */
    REMOVED,
    CHANGES
} change;

static void write_file(const char *path, blob bytes)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes.data, 1, bytes.size, file) == bytes.size && fclose(file) == 0);
}

/* Dated long ago, since a file system's clock may not have moved on when the change comes. */
static void restore(const char *path, blob bytes)
{
    const struct timespec long_ago[2] = {{.tv_sec = 1000000000}, {.tv_sec = 1000000000}};
    write_file(path, bytes);
    REQUIRE(utimensat(AT_FDCWD, path, long_ago, 0) == 0);
}

static void make_change(const char *path, size_t size, change how)
{
    uint32_t seed = 1;
    if (how == EMPTIED || how == HALVED) {
        REQUIRE(truncate(path, how == HALVED ? (off_t)size / 2 : 0) == 0);
    } else if (how == REMOVED) {
        REQUIRE(unlink(path) == 0);
    } else {
        write_file(how == REPLACED ? "new" : path, random_blob(&seed, size));
        REQUIRE(how != REPLACED || rename("new", path) == 0);
    }
}

/*
 * Opens `way` and walks `before`, which must open the file; changes it; and walks on. Bytes that
 * are gone give an error if they are still needed. Otherwise the tour sees the old file, whole.
 */
static void change_while_open(disk *own, const char *path, route way, uint32_t before,
                              bool is_still_needed)
{
    const blob bytes = disk_get(own, path);
    uint64_t digest = 0;
    for (int how = -1; how < CHANGES; how++) {
        restore(path, bytes);
        tour trip = {0};
        const sites open = tour_open(&trip, way);
        tour_walk(&trip, (route){.legs = before}, &open);
        expect_outcome(&trip, UD_OK, "", path);
        if (how >= 0) {
            make_change(path, bytes.size, (change)how);
        }
        tour_walk(&trip, way, &open);
        tour_close(&open);
        digest = how < 0 ? trip.digest : digest;
        if (how >= 0 && how < REPLACED && is_still_needed) {
            expect_outcome(&trip, UD_ERROR_IO, "the file has changed since it was opened", path);
            REQUIRE(strstr(trip.message, path) && trip.statuses == STATUS_BIT(UD_ERROR_IO));
        } else {
            expect_outcome(&trip, UD_OK, "", path);
            REQUIRE(trip.digest == digest);
        }
    }
    restore(path, bytes);
}

START_TEST(lone_files)
{
    disk *own = sample_disk();
    enter_copy_of(own);
    for (const lone_sample *file = lone_samples; file < lone_samples + LONE_SAMPLES; file++) {
        /* Zips and lone shapes are read whole on opening. */
        const bool is_in_memory = strstr(file->path, ".zip") || strstr(file->path, ".shp");
        change_while_open(own, file->path, (route){.legs = file->reading, .path = file->path}, 0,
                          !is_in_memory);
    }
}
END_TEST

START_TEST(files_that_a_game_keeps_open)
{
    disk *own = sample_disk();
    /* A chunk that is out of the first view's reach. */
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200 w:1*256"));
    disk_put(own, U7_STATIC "u7map", blob_of("@9100 w:1 @12000"));
    enter_copy_of(own);
    const route u7 = {.legs = WHOLE_GAME, .path = "u7"};
    const route u8 = {.legs = WHOLE_GAME, .path = "u8"};
    change_while_open(own, U7_STATIC "shapes.vga", u7, VIEW, true);
    change_while_open(own, U7_STATIC "u7chunks", u7, VIEW, true);
    change_while_open(own, U8_STATIC "u8shapes.flx", u8, VIEW, true);
    change_while_open(own, U8_STATIC "fixed.dat", u8, 0, true);
}
END_TEST

START_TEST(saves_do_not_depend_on_their_files)
{
    static const char *const paths[] = {U7_DOS_SAVE, U7_FLEX_SAVE, U7_ZIP_SAVE};
    const uint32_t legs = PEOPLE | OBJECTS | VIEW;
    disk *own = sample_disk();
    enter_copy_of(own);
    for (size_t i = 0; i < COUNT(paths); i++) {
        change_while_open(own, paths[i], (route){legs, "u7", paths[i], NULL}, 0, false);
    }
    change_while_open(own, U7_FOLDER_SAVE "/npc.dat", (route){legs, "u7", U7_FOLDER_SAVE, NULL}, 0,
                      false);
    change_while_open(own, U8_PLAYER_SAVE, (route){legs, "u8", U8_PLAYER_SAVE, NULL}, 0, false);
}
END_TEST

RUN_TESTS(lone_files, files_that_a_game_keeps_open, saves_do_not_depend_on_their_files)
