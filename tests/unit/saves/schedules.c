/* schedule.dat in its three forms. */
#include "saves.h"
#include "u7_install.h"

/* NPC 1 has two entries, out of order; NPC 2 has none, and NPC 3 has one. */
#define ENDS "w:0 w:2 w:2 w:3 "
#define DOS_ENTRIES "FF 01 02 0D 08 FF FE 8F 13 05 06 00"
#define EXULT_ENTRIES "w:257 w:258 04 07 C8 41 w:3071 w:3070 00 00 01 7F w:5 w:6 0F 03 02 01"

/* An empty file is left out. */
static ud_save *opened(const char *in_game, const char *in_save)
{
    disk *own = u7_disk();
    if (in_game[0]) {
        disk_put(own, U7_STATIC "schedule.dat", blob_of(in_game));
    }
    ud_game *game = u7_open_game(own);
    const member schedules = {in_save[0] ? "schedule.dat" : NULL, blob_of(in_save)};
    ud_save *save = save_from_blob(own, game, zip_save("", MEMBERS({"identity", {0}}, schedules)));
    ud_game_free(game);
    return save;
}

static const char *all_schedules(const char *in_game, const char *in_save)
{
    ud_save *save = opened(in_game, in_save);
    blob text = blob_of("");
    for (uint32_t npc = 0; npc < 6; npc++) {
        ud_u7_appointment day[8];
        size_t count = 99;
        OK(ud_u7_read_schedule(save, npc, day, sizeof *day, COUNT(day), &count));
        for (const ud_u7_appointment *at = day; at < day + count; at++) {
            put_text(&text, "%u: %dh does %d at %d,%d,%d on %x; ", npc, at->hour, at->activity,
                     at->x, at->y, at->z, (unsigned)at->weekdays);
        }
    }
    ud_save_free(save);
    return (const char *)text.data;
}

static const char dos_text[] =
    "1: 21h does 31 at 257,258,0 on 7f; 1: 0h does 1 at 3071,3070,0 on 7f; "
    "3: 9h does 2 at 5,6,0 on 7f; ";
static const char exult_text[] =
    "1: 21h does 200 at 257,258,4 on 41; 1: 0h does 1 at 3071,3070,0 on 7f; "
    "3: 9h does 2 at 5,6,15 on 1; ";

START_TEST(reads_each_form)
{
    static const char *const cases[][2] = {
        {"w:4 w:0 " ENDS DOS_ENTRIES, dos_text},
        /* The DOS games never look at the last end. */
        {"w:4 w:0 w:0 w:2 w:2 w:0 " DOS_ENTRIES, dos_text},
        {"d:-1 d:4 " ENDS EXULT_ENTRIES, exult_text},
        {"d:-2 d:4 w:0 " ENDS EXULT_ENTRIES, exult_text},
        {"d:-2 d:4 w:2 " ENDS "w:7 w:4 'fish' w:3 'dig' " EXULT_ENTRIES, exult_text},
        {"", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        SAME_TEXT(all_schedules(cases[i][0], ""), cases[i][1]);
    }
}
END_TEST

START_TEST(prefers_the_schedules_of_the_save)
{
    SAME_TEXT(all_schedules("d:4 " ENDS DOS_ENTRIES, "d:-1 d:4 " ENDS EXULT_ENTRIES), exult_text);
}
END_TEST

START_TEST(counts_all_and_fills_only_what_fits)
{
    ud_save *save = opened("d:4 " ENDS DOS_ENTRIES, "");
    ud_u7_appointment day[2] = {{0}, {.hour = -1}};
    size_t count = 0;
    OK(ud_u7_read_schedule(save, 1, NULL, 0, 0, &count));
    REQUIRE(count == 2);
    OK(ud_u7_read_schedule(save, 1, day, sizeof *day, 1, &count));
    REQUIRE(count == 2 && day[0].hour == 21 && day[1].hour == -1);
    ud_save_free(save);
}
END_TEST

START_TEST(reports_damage)
{
    static const char *const cases[][2] = {
        {"04 00", "its header passes the end"},
        {"d:0x80000002 " ENDS DOS_ENTRIES, "its header passes the end"},
        {"d:-1 d:-1 " ENDS, "its header passes the end"},
        {"d:-2 d:4 w:1 " ENDS "w:2 w:200 " EXULT_ENTRIES, "its header passes the end"},
        {"d:4 w:0 w:4 w:4 w:4 " DOS_ENTRIES, "NPC 1 has entries 0 to 4, of 3"},
        {"d:-1 d:4 w:3 w:2 w:2 w:3 " EXULT_ENTRIES, "NPC 1 has entries 3 to 2, of 3"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_save *save = opened(cases[i][0], "");
        size_t count = 9;
        FAILS(ud_u7_read_schedule(save, 1, NULL, 0, 0, &count), UD_ERROR_DAMAGED, cases[i][1]);
        REQUIRE(count == 0 && strstr(ud_error_message(), "schedule.dat"));
        ud_save_free(save);
    }
}
END_TEST

RUN_TESTS(reads_each_form, prefers_the_schedules_of_the_save, counts_all_and_fills_only_what_fits,
          reports_damage)
