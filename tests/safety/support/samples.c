#include "samples.h"

#include "../../unit/archive/samples.h"
#include "scratch.h"

#include <stdlib.h>
#include <unistd.h>

const lone_sample lone_samples[LONE_SAMPLES] = {
    {"a.flx", ENTRIES, WRITE_ARCHIVE},    {"named.dat", ENTRIES, WRITE_ARCHIVE},
    {"u8.flx", ENTRIES, WRITE_ARCHIVE},   {"endgame.dat", ENTRIES, WRITE_ARCHIVE},
    {"xmidi.ad", ENTRIES, WRITE_ARCHIVE}, {"u8save.002", ENTRIES, WRITE_ARCHIVE},
    {"a.zip", ENTRIES, WRITE_ARCHIVE},    {"u7.shp", FRAMES, WRITE_SHAPE},
    {"u7.vga", FRAMES, WRITE_SHAPE},      {"u8.shp", FRAMES, WRITE_SHAPE},
    {"u8gumps.flx", FRAMES, WRITE_SHAPE}, {"u8shapes.cmp", FRAMES, WRITE_SHAPE},
    {"raw.pal", COLOURS, WRITE_PICTURE},  {"u8.pal", COLOURS, 0},
    {"palettes.flx", COLOURS, 0},         {"a.gpl", COLOURS, 0},
    {"indexed.png", PICTURE, 0},          {"rgba.png", PICTURE, 0},
};

static blob png_of(uint32_t format)
{
    uint32_t seed = 1;
    const blob noise = random_blob(&seed, UD_PALETTE_BYTES);
    const ud_png_options options = {.struct_size = sizeof options,
                                    .format = format,
                                    .colours = noise.data,
                                    .width = 5,
                                    .height = 4,
                                    .flags = UD_PNG_HOT_SPOT};
    ud_output *output = memory_output();
    ud_png_writer *writer = NULL;
    OK(ud_png_writer_create(output, &options, &writer));
    OK(ud_png_writer_add_rows(writer, noise.data, 0, options.height));
    ud_png_writer_free(writer);
    return blob_from_output(output);
}

static blob u7_picture(void)
{
    /* The second frame's spans are out of order. */
    return U7_SHAPE(u7_box(3, 2, 5), blob_of("w:1 w:0 w:0 w:1  w:4 w:0 w:1 01 02  w:2 d:0 03 w:0"));
}

static blob u8_picture(void)
{
    return U8_SHAPE(u8_box(3, 2, 1, 1, 5), u8_box(2, 3, 0, 0, 6));
}

static void put_lone_files(disk *own)
{
    const blob contents[LONE_SAMPLES] = {
        blob_of(SAMPLE_FLEX),
        blob_of(SAMPLE_NAMED_FLEX),
        blob_of(SAMPLE_FLX),
        blob_of(SAMPLE_IFF),
        blob_of(SAMPLE_TABLE),
        blob_of(SAMPLE_U8_SAVE),
        blob_of(SAMPLE_EXULT_SAVE),
        u7_picture(),
        FLEX(blob_of("01*64 02*64"), u7_picture()),
        u8_picture(),
        FLX(u8_picture(), u8_picture()),
        FLX(blob_of("E0 E1 E2 E3 E4  w:1 w:1 w:2 d:18 w:0 d:32 w:0 "
                    "w:0 w:2 w:1 d:0 00 02 0A 0B  w:0 w:2 w:1 d:0 00 01 E0")),
        blob_of("3F*768"),
        blob_of("w:0 w:256 20*768"),
        FLEX(blob_of("10*768")),
        blob_of("'GIMP Palette' 0A 'Name: a' 0A '# b' 0A '0 0 0 black' 0A '255 128 4' 0A"),
        png_of(UD_PIXELS_INDEXED),
        png_of(UD_PIXELS_RGBA),
    };
    for (size_t i = 0; i < LONE_SAMPLES; i++) {
        disk_put(own, lone_samples[i].path, contents[i]);
    }
}

static void put_u7_tables(disk *own)
{
    put_folder(
        own, "u7/static",
        MEMBERS(
            {"weapons.dat", blob_of("01 w:164 07*19")}, {"armor.dat", blob_of("01 w:164 06*8")},
            {"ammo.dat", blob_of("01 w:164 05*11")}, {"monsters.dat", blob_of("01 w:721 04*23")},
            {"ready.dat", blob_of("01 w:164 03*7")}, {"equip.dat", blob_of("01 02*60")},
            {"wihh.dat", blob_of("w:0 w:0x800 @800 01*64")}, {"shpdims.dat", blob_of("02*1748")},
            {"wgtvol.dat", blob_of("03*2048")}, {"occlude.dat", blob_of("FF*128")},
            {"schedule.dat", blob_of("d:2 w:0 w:1 0A 01 02 03")}, {"fonts.vga", FLEX(u7_picture())},
            {"pointers.shp", u7_picture()}));
    disk_put(own, U7_MOD, blob_of("'<!-- a --><patch>__MOD_PATH__/data/../data</patch>'"));
    put_folder(own, "mods/keep/data",
               MEMBERS({"shapes.vga", FLEX(blob_of("30*64"))},
                       {"container.dat", blob_of("01 01 w:164 w:9")},
                       {"weapons.dat", blob_of("01 w:721 01*19")},
                       {"blends.dat", blob_of("02 10 20 30 40 50 60 70 80")},
                       {"textmsg.txt", blob_of("'%%section shapes' 0D 0A '0xA4:a/blade//s' 0A "
                                               "'%%endsection' 0A '1024:hello' 0A")}));
}

/* A chest that holds a coin, a flame, and a key with a script. */
#define REGION                                                                                     \
    "0C 08 08 w:161 w:1 00 00 00 00 00 00  06 01 02 w:162 00 05 01 "                               \
    "06 09 09 w:170 00 00  06 0A 09 w:163 00 07 FF 01 w:2 01 02 FF 02 00"

static void put_dos_save(disk *own)
{
    const blob records = blob_of("w:0 w:0x38 w:0x0800 1E @59 'Avatar' @B368");
    const blob cells = blob_of("@38 w:0 04 04 w:721 w:0x40  w:0x48 00 00 00 00 1C 00 "
                               "w:0 w:0x38 w:161 w:0x50  w:0x58 00*6  w:0 w:0x48 w:162 06 09");
    disk_put(own, U7_DOS_SAVE,
             flex_save("DOS", MEMBERS({"U7IBUF.DAT", cells}, {"PARTY", blob_of("w:0x38 @10 01")},
                                      {"GAMETIMM.DAT", blob_of("w:9000 w:2")},
                                      {"U7IREG00", blob_of(REGION)}, {"U7NBUF.DAT", records})));
}

static void put_u7_saves(disk *own)
{
    const blob carried = blob_of("02 w:3 06 00 00 w:164 00 09 01 FF 02");
    const member npcs = {"npc.dat",
                         JOINED(blob_of("d:2"), npc_record("04 04 w:721 w:3 @0E w:1", "'Avatar'"),
                                carried, npc_record("06 04 w:721 w:2 @0E w:1", "'Iolo'"),
                                blob_of("FF 02"))};
    const member monsters = {"monsnpcs.dat",
                             JOINED(blob_of("w:1"), npc_record("07 07 w:167 @0E w:1", "'rat'"))};
    const member identity = {"identity", blob_of("'ULTIMA7' 0D 0A")};
    const member info = {"saveinfo.dat", blob_of("07 15 1F 05 w:2024 05 09 w:258 w:3 @40")};
    const member picture = {"scrnshot.shp", u7_picture()};
    const member party = {"usecode.dat", blob_of("w:1 w:1 @14")};
    const member flags = {"flaginit", blob_of("01 00 01")};
    const member home = {"u7ireg00", blob_of(REGION)};
    const member days = {"schedule.dat",
                         blob_of("d:-2 d:2 w:1 w:0 w:1 w:5 w:3 'nap' w:5 w:6 00 02 80 7F")};
    const member *loose = MEMBERS(identity, info, picture, npcs, monsters, party, flags, home, days,
                                  {"map01/u7ireg00", home.content});
    put_folder(own, U7_FOLDER_SAVE, loose);
    disk_put(own, U7_ZIP_SAVE, zip_save("Zip", loose));
    disk_put(
        own, U7_FLEX_SAVE,
        flex_save("Flex", MEMBERS(identity, npcs, home, {"map01", flex_save("", MEMBERS(home))})));
    disk_put(own, U7_BUNDLE_SAVE,
             zip_save("Bundle", MEMBERS(identity, {"GAMEDAT", bundle_of(MEMBERS(npcs, home))},
                                        {"map01", bundle_of(MEMBERS(home))})));
    u7_put_member(own, "u7ireg00", home.content);
    u7_put_member(own, "npc.dat",
                  JOINED(blob_of("d:1"), npc_record("04 04 w:721 @0E w:0x38", "'Avatar'")));
    put_dos_save(own);
}

static void put_u7_map(disk *own)
{
    /* The first chunk of the map has sand, a rug and a wall. */
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200 w:1*20 w:150 w:160 @400"));
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 @12000"));
    u7_add_fixed(own, 9, 8, 0, U7_WALL, 0);
    u7_add_fixed(own, 8, 9, 1, U7_BENCH, UD_FRAME_REFLECTED);
}

static void put_u8_files(disk *own)
{
    const blob none = {0};
    put_folder(own, "u8/static",
               MEMBERS({"fixed.dat", FLX(none, u8_items("255 255 0 3; 0 0 0 2 0 0 1;"))},
                       {"glob.flx", FLX(none, blob_of("w:2 70 70 00 w:4 00  80 70 00 w:4 00"))},
                       {"anim.dat", blob_of("d:0 d:0x2000 @2000 d:0x2004 01 00 02 00 05*48")},
                       {"gumpage.dat", blob_of("w:1 w:2 w:30 w:40")},
                       {"u8fonts.flx", FLX(u8_picture())}, {"u8mouse.shp", u8_picture()}));
    u8_put_record(own, U8_USECODE, 1, blob_of("@11 'AVATAR' @1E 'GLOB' @27"));

    const blob moving = FLX(none, u8_items("200 200 8 5; 1 0 0 6 0 8 25; 240 200 8 7 0 1;"));
    const blob cache = u8_cache(1,
                                "1 250 250 8 1 0 0 256 1 1 400; 256 1 0 7 5 0 0x208 300; "
                                "300 256 0 0 6 0 8 25; 400 200 200 0 2 0 0 1;",
                                "0 0 1 2;");
    disk_put(own, U8_START, U8_SAVE(named("NONFIXED.DAT", moving)));
    disk_put(own, U8_PLAYER_SAVE,
             U8_SAVE(named("AVATAR.DAT", blob_of("@06 'Avatar' @4D")),
                     named("FLAG.DAT", blob_of("01 82")), named("NONFIXED.DAT", moving),
                     named("NPCDATA.DAT", u8_npc_data(1, "0F 10 11 C8")),
                     named("ITEMCACH.DAT", cache)));
    disk_put(own, "u8/savegame/sgheader.dat", blob_of("@68 'Docks' @D0"));
}

typedef struct copier {
    disk *from;
    const char *folder;
    void (*put)(void *target, const char *path, const blob *bytes); /* NULL for a folder. */
    void *target;
} copier;

static void copy_folder(copier job);

static ud_status copy_name(void *listing, const char *name, uint32_t is_folder)
{
    copier job = *(copier *)listing;
    job.folder = put_text(&(blob){0}, "%s/%s", job.folder, name);
    const blob bytes = is_folder ? (blob){0} : disk_get(job.from, job.folder);
    job.put(job.target, job.folder, is_folder ? NULL : &bytes);
    if (is_folder) {
        copy_folder(job);
    }
    return UD_OK;
}

static void copy_folder(copier job)
{
    OK(disk_options(job.from).list(job.from, job.folder, copy_name, &job));
}

static void put_on_disk(void *target, const char *path, const blob *bytes)
{
    if (bytes) {
        disk_put(target, path, *bytes);
    }
}

disk *sample_disk(void)
{
    disk *own = u7_disk();
    copy_folder((copier){u8_disk(), ".", put_on_disk, own});
    put_lone_files(own);
    put_u7_tables(own);
    put_u7_map(own);
    put_u7_saves(own);
    put_u8_files(own);
    return own;
}

static void put_in_scratch(void *unused, const char *path, const blob *bytes)
{
    (void)unused;
    (void)(bytes ? scratch_write(path, *bytes) : scratch_folder(path));
}

static void leave_copy(void)
{
    REQUIRE(chdir("..") == 0);
}

void enter_copy_of(disk *own)
{
    const char *folder = scratch_begin();
    copy_folder((copier){own, ".", put_in_scratch, NULL});
    /* This runs before the folder is removed by its relative path. */
    REQUIRE(chdir(folder) == 0 && atexit(leave_copy) == 0);
}
