/* Every kind of file, cut at every length. */
#include "support/samples.h"

enum {
    LONG_FILE = 2048,
    /* In a long file, the bytes before a cut that are compared with the one after. */
    MARGIN = 4
};

/* Long files are mostly one byte repeated, and one cut within such a run is like any other. */
static bool is_worth_cutting(blob whole, size_t size)
{
    if (whole.size <= LONG_FILE || size < 2 * MARGIN || size + MARGIN >= whole.size) {
        return true;
    }
    return memcmp(whole.data + size - MARGIN, whole.data + size - MARGIN + 1, MARGIN) != 0;
}

/* Either what is left can be read, or the message names the file. Some cut must be noticed. */
static void cut_everywhere(disk *own, const char *path, route way)
{
    const uint32_t fitting = STATUS_BIT(UD_ERROR_FORMAT) | STATUS_BIT(UD_ERROR_DAMAGED);
    const blob whole = disk_get(own, path);
    ud_context *context = disk_context(own);
    const size_t held = own->held;
    const tour clean = tour_of(context, way);
    expect_outcome(&clean, UD_OK, "", path);
    size_t noticed = 0;
    for (size_t size = 0; size < whole.size; size++) {
        if (!is_worth_cutting(whole, size)) {
            continue;
        }
        disk_put(own, path, (blob){whole.data, size, 0});
        const tour trip = tour_of(context, way);
        if ((trip.statuses & ~fitting) || (trip.failure && !strstr(trip.message, path)) ||
            own->held != held) {
            ck_abort_msg("%s cut to %zu bytes: %s: \"%s\", and %zu blocks are held", path, size,
                         ud_status_name(trip.failure), trip.message, own->held - held);
        }
        noticed += trip.digest != clean.digest;
    }
    ck_assert_msg(noticed > 0, "the tour does not read %s", path);
    disk_put(own, path, whole);
    ud_context_free(context);
}

START_TEST(lone_files)
{
    disk *own = sample_disk();
    for (const lone_sample *file = lone_samples; file < lone_samples + LONE_SAMPLES; file++) {
        cut_everywhere(own, file->path, (route){.legs = file->reading, .path = file->path});
    }
}
END_TEST

static void cut_each(disk *own, route way, const char *folder, const char *const *names)
{
    for (; *names; names++) {
        cut_everywhere(own, put_text(&(blob){0}, "%s/%s", folder, *names), way);
    }
}
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

START_TEST(files_of_ultima_7)
{
    disk *own = sample_disk();
    cut_each(own, (route){.legs = TABLES, .path = "u7"}, "u7/static",
             NAMES("weapons.dat", "armor.dat", "ammo.dat", "monsters.dat", "ready.dat", "equip.dat",
                   "wihh.dat", "wgtvol.dat", "occlude.dat", "tfa.dat", "text.flx"));
    cut_each(own, (route){TABLES, "u7", NULL, U7_MOD}, "mods/keep/data",
             NAMES("container.dat", "blends.dat", "textmsg.txt"));
    cut_each(own, (route){TABLES, "u7", NULL, U7_MOD}, "mods", NAMES("keep.cfg"));
    cut_each(own, (route){.legs = PEOPLE, .path = "u7"}, "u7/static",
             NAMES("initgame.dat", "schedule.dat"));
    cut_each(own, (route){.legs = VIEW, .path = "u7"}, "u7/static",
             NAMES("u7map", "u7chunks", "u7ifix00"));
}
END_TEST

START_TEST(files_of_ultima_8)
{
    disk *own = sample_disk();
    cut_each(own, (route){.legs = TABLES, .path = "u8"}, "u8",
             NAMES("static/typeflag.dat", "static/anim.dat", "static/gumpage.dat",
                   "usecode/eusecode.flx"));
    cut_each(own, (route){.legs = VIEW, .path = "u8"}, "u8",
             NAMES("static/fixed.dat", "static/glob.flx", "savegame/u8save.000"));
}
END_TEST

START_TEST(tables_of_translucency)
{
    disk *own = sample_disk();
    /* Tables of one repeated byte keep the cuts few. */
    const blob table = blob_of("07*256");
    blob tables[17];
    for (size_t i = 0; i < COUNT(tables); i++) {
        tables[i] = table;
    }
    disk_put(own, U7_STATIC "xform.tbl", flex_of(tables, COUNT(tables)));
    disk_put(own, U8_STATIC "xformpal.dat", FLX(blob_of("07*256 FF*8 01*7 FF*241 09*1792")));
    cut_everywhere(own, U7_STATIC "xform.tbl", (route){.legs = TABLES, .path = "u7"});
    cut_everywhere(own, U8_STATIC "xformpal.dat", (route){.legs = TABLES, .path = "u8"});
}
END_TEST

START_TEST(saves)
{
    static const char *const paths[] = {U7_DOS_SAVE, U7_FLEX_SAVE, U7_ZIP_SAVE, U7_BUNDLE_SAVE};
    disk *own = sample_disk();
    for (size_t i = 0; i < COUNT(paths); i++) {
        cut_everywhere(own, paths[i], (route){PEOPLE, "u7", paths[i], NULL});
    }
    cut_each(own, (route){PEOPLE, "u8", U8_PLAYER_SAVE, NULL}, "u8/savegame",
             NAMES("u8save.001", "sgheader.dat"));
}
END_TEST

/* Cutting a packed save only ever damages its container, so members are cut in folders. */
static void unpack(disk *own, const char *path, const char *folder)
{
    ud_archive *archive = archive_from_blob(path, disk_get(own, path), UD_ARCHIVE_DETECT);
    ud_entry entry = EMPTY(ud_entry);
    for (uint32_t i = 0; ud_archive_get_entry(archive, i, &entry) == UD_OK; i++) {
        ud_file *file = NULL;
        OK(ud_archive_open_entry(archive, i, &file));
        put_folder(own, folder, MEMBERS({entry.name, blob_from_file(file)}));
        ud_file_free(file);
    }
    ud_archive_free(archive);
}

START_TEST(members_of_saves)
{
    disk *own = sample_disk();
    cut_each(own, (route){PEOPLE, "u7", U7_FOLDER_SAVE, NULL}, U7_FOLDER_SAVE,
             NAMES("npc.dat", "monsnpcs.dat", "saveinfo.dat", "usecode.dat", "flaginit",
                   "schedule.dat", "scrnshot.shp"));
    cut_each(own, (route){VIEW, "u7", U7_FOLDER_SAVE, NULL}, U7_FOLDER_SAVE, NAMES("u7ireg00"));
    unpack(own, U7_DOS_SAVE, "dos");
    cut_each(own, (route){PEOPLE, "u7", "dos", NULL}, "dos",
             NAMES("U7NBUF.DAT", "U7IBUF.DAT", "GAMETIMM.DAT"));
    unpack(own, U8_PLAYER_SAVE, "pagan");
    cut_each(own, (route){PEOPLE, "u8", "pagan", NULL}, "pagan",
             NAMES("AVATAR.DAT", "FLAG.DAT", "NPCDATA.DAT", "ITEMCACH.DAT"));
}
END_TEST

RUN_TESTS(lone_files, files_of_ultima_7, files_of_ultima_8, tables_of_translucency, saves,
          members_of_saves)
