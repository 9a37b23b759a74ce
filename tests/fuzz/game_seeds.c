/* Seeds for the targets that read an install. */
#include "seeds.h"

#include "saves.h"
#include "stage.h"
#include "u7_install.h"
#include "u8_install.h"

#define FILES(...) staged("", MEMBERS(__VA_ARGS__))

/* The files in the form that stage.h describes. */
static blob staged(const char *folder, const member *files)
{
    blob made = {0};
    for (const member *file = files; file->name; file++) {
        put_text(&made, "%s%s\n", folder, file->name);
        const blob content = file->content;
        for (size_t at = 0; at < content.size;) {
            const uint8_t byte = content.data[at++];
            put_u8(&made, byte);
            if (byte == STAGE_ESCAPE) {
                put_u16(&made, STAGE_LITERAL);
            }
            size_t count = 0;
            while (at + count < content.size && content.data[at + count] == byte &&
                   count + 1 < STAGE_NEXT_FILE) {
                count++;
            }
            if (count > 24) {
                put_u8(&made, STAGE_ESCAPE);
                put_u16(&made, (int64_t)count);
                at += count;
            }
        }
        put_u8(&made, STAGE_ESCAPE);
        put_u16(&made, STAGE_NEXT_FILE);
    }
    return made;
}

static blob text_of(const char *text)
{
    blob made = {0};
    put_text(&made, "%s", text);
    return made;
}

static blob small_u7_shapes(void)
{
    return FLEX(blob_of("0A*64"), U7_SHAPE(u7_box(3, 2, 240), u7_box(9, 9, 1)));
}

static blob small_u8_shapes(void)
{
    const blob shape = U8_SHAPE(u8_box(9, 4, 4, 3, 9), u8_box(3, 3, 1, 1, 20));
    return FLX(shape, shape, shape, shape, shape);
}

static void add_tables(void)
{
    const member u7_tables[] = {{"tfa.dat", blob_of("00 00 00 24 00 00 @C00 51 @E00")},
                                {"shpdims.dat", blob_of("03 04 05 06")},
                                {"wgtvol.dat", blob_of("01 02 03 04")},
                                {"occlude.dat", blob_of("03 @80")},
                                {"container.dat", blob_of("02 02 w:1 w:7 w:2 w:500 w:300 w:-1")},
                                {"wihh.dat", blob_of("w:0 w:0x800 @800 05 3F 40 01 @840")},
                                {"weapons.dat", blob_of("02 w:1 07*19 w:170 00*18 FF")},
                                {"armor.dat", blob_of("02 w:1 07*8 w:170 00*8")},
                                {"ammo.dat", blob_of("01 w:1 07*11")},
                                {"monsters.dat", blob_of("01 w:1 07*23")},
                                {"ready.dat", blob_of("01 w:1 07*7")},
                                {"equip.dat", blob_of("01 w:644 64 05 00*56")},
                                {"shapes.vga", small_u7_shapes()},
                                {"fonts.vga", small_u7_shapes()},
                                {"blends.dat", blob_of("01 FF FF FF 80")},
                                {"xform.tbl", FLEX(blob_of("01*256"))},
                                {"palettes.flx", FLEX(blob_of("01*768"))},
                                {0}};
    add_seed("tables", "00 w:1", staged(U7_STATIC, u7_tables));
    add_seed("tables", "1E w:2000", staged(U7_PATCH, u7_tables));
    for (const member *table = u7_tables; table->name; table++) {
        add_seed("tables", "0E w:1",
                 JOINED(staged(U7_STATIC, MEMBERS(*table)), staged(U7_PATCH, MEMBERS(*table))));
    }
    const blob terrain = FILES({U7_STATIC "u7chunks", blob_of("@200 w:0x8C01 w:0x0496 @400")});
    for (int change = 0; change < 7; change++) {
        const char *lead = put_text(&(blob){0}, "%x w:%d", 2 * change, change % 2 ? 1 : 170);
        add_seed("retable", lead, JOINED(terrain, staged(U7_STATIC, u7_tables)));
        add_seed("retable",
                 put_text(&(blob){0}, "%x w:%d", 0x80 + 2 * change, change % 5 ? 1100 : 2),
                 staged(U7_PATCH, u7_tables));
    }
    add_seed("retable", "80 w:1100", terrain);
    const member u8_tables[] = {
        {"typeflag.dat", blob_of("00*8  00 00 00 00 21 02 00 00  00*4 06 01 00 00")},
        {"anim.dat", blob_of("d:0 d:0x2000 @2000 @201C d:0x2100 @2100 02 11 A3 44 w:5 01 @2164")},
        {"gumpage.dat", blob_of("w:1 w:2 w:3 w:4")},
        {"u8shapes.flx", small_u8_shapes()},
        {"u8fonts.flx", small_u8_shapes()},
        {"glob.flx", FLX(blob_of(""), blob_of("w:1 3F 3F 00 w:3 00"))},
        {0}};
    for (const member *table = u8_tables; table->name; table++) {
        add_seed("tables", "0F w:2", staged(U8_STATIC, MEMBERS(*table)));
    }
    add_seed("tables", "0F w:2", FILES({"-" U8_STATIC "xformpal.dat", {0}}));
    add_seed("retable", "01 w:1", staged(U8_STATIC, u8_tables));
    add_seed("retable", "03 w:2", staged(U8_STATIC, u8_tables));
}

static void add_text(void)
{
    const blob lines = text_of("# A note\n0:a/glass bead//s\r\n0x1:/kni/fe/ves\n:third\n0x400:b\n");
    const blob sections = text_of("%%section shapes\n1:a\n%%endsection\n%%section msgs\n0:b\n"
                                  "%%endsection\n%%section miscnames\n02:c\n%%endsection\n");
    const blob flex = FLEX(blob_of("'a/b//s' 00"), blob_of(""), blob_of("'Fran' 07 'ois' 00"));
    add_seed("text", "00 w:0", FILES({U7_STATIC "textmsg.txt", lines}));
    add_seed("text", "00 w:1", FILES({U7_PATCH "textmsg.txt", sections}));
    add_seed("text", "00 w:1",
             FILES({U7_PATCH "textmsg.txt", blob_of("FF FE w:0x31 w:0x3A w:0xD83D w:0xDE00")}));
    add_seed(
        "text", "00 w:2",
        FILES({U7_STATIC "text.flx", flex},
              {U7_STATIC "initgame.dat", FLEX(named("identity", text_of("SILVER SEED\x1A")))}));
    add_seed("text", "01 w:0",
             FILES({"u7/mods/m.cfg", text_of("<mod_info><!-- <patch>old</patch> -->\n<patch> "
                                             "__MOD_PATH__/../m\\data </patch></mod_info>")},
                   {"u7/mods/m/data/textmsg.txt", lines}));
    add_seed("text", "02 w:1",
             FILES({U8_USECODE, FLX(blob_of(""), blob_of("@11 'DOOR' @341E 'DEVON' @3427"))}));
}

/* An entry of each class, and containers in containers. */
#define DOS_OBJECTS                                                                                \
    "06 01 02 w:163 10 07  06 03 02 w:170 00 00  0C 03 04 w:161 w:1 0D 05 06 30 07 08"             \
    "  06 01 02 w:164 06 09  0C 03 04 w:161 w:1 00*6 06 01 02 w:165 06 01 01 01"                   \
    "  0C 05 05 w:275 w:7 64 w:3 00 w:9  0C 06 06 w:961 02 02 00*6  0C 07 07 w:330 w:9 00*6"       \
    "  0C 08 04 w:414 w:0 0D 02 85 00*3  12 04 04 w:166 01*14 "

static blob u7_region(void)
{
    return blob_of(DOS_OBJECTS "00*256");
}

/* With scripts, a high lift and a wide shape. */
static blob exult_region(void)
{
    return blob_of(DOS_OBJECTS "0A 02 02 w:162 00 85 01 00*3  FF 01 w:2 06 06 FF 02"
                               "  FD 06 01 02 w:163 81 07  FE 07 01 02 w:168 00 01 00  00*256");
}

static blob dos_npcs(void)
{
    return JOINED(blob_of("w:2 w:1"),
                  npc_record("04 05 w:721 w:0x60 00 00 00 04 00 @0E w:0x38 w:0x1F 1E", "'Avatar'"),
                  blob_of("0C 00 00 w:161 w:1 00*3 06 00 00 06 00 00 w:162 06 05 01 00"),
                  npc_record("01 02 w:721 @0E w:0x38", "'Fran' 07 'ois'"),
                  npc_record("03 04 w:167 @0E w:0x58 @33 w:0x200", ""));
}

static blob exult_npcs(void)
{
    return JOINED(blob_of("w:1 w:1"),
                  blob_of("04 05 w:721 w:0x1B 00 00 00 00 FB 00 @0E w:1 w:0x10 1E 14 0F 05 0B "
                          "@40 w:721 @4E 03 'Fun' @61 19 @69 'Avatar' @79"),
                  blob_of("02 w:17 0C 00 00 w:161 w:1 00*6 FE 0B 00 00 w:162 00 00 05 00*4 01 "
                          "02 w:255 0A 00 00 w:163 00 09 00*4 01 FF 01 w:2 AA BB FF 02"),
                  npc_record("01 02 w:721 w:2 00 0A @0E w:1", "'Iolo'"), blob_of("FF 02"));
}

static member u7_fixed(void)
{
    return (member){U7_STATIC "u7ifix00",
                    FLEX(blob_of("33 00 w:160  34 00 w:160  44 01 w:0x80A8  45 00 w:150"
                                 "  55 05 w:168  66 06 w:150  55 00 w:721  66 0A w:160"))};
}

static void add_tours(const char *target, blob files)
{
    add_seed(target, "00 00 00", files);
    add_seed(target, "72 42 02", files);
    add_seed(target, "99 05 03", files);
}

static void add_u7_maps(void)
{
    const blob start =
        flex_save("", MEMBERS({"identity", text_of("ULTIMA7")}, {"u7ireg00", exult_region()},
                              {"npc.dat", dos_npcs()}));
    const member chunks = {U7_STATIC "u7chunks", blob_of("@200 w:0x8C01 w:0x0496 w:0x80A8 @400")};
    const member wide_chunks = {U7_PATCH "u7chunks",
                                blob_of("FF*4 'exlt' 00 00 @30A w:1 23 w:160 00 @607 w:150 03")};
    const member wide_fixed = {U7_PATCH "map01/u7ifix00",
                               patched(FLEX(blob_of("33 11 w:160 00")), 0x58, "d:0xCC01")};
    const blob ground = blob_of("w:1 w:0 w:2 @12000");
    add_tours("u7_map", FILES({U7_STATIC "initgame.dat", start}, u7_fixed()));
    add_tours("u7_map", FILES(chunks, {U7_STATIC "u7map", ground}, u7_fixed()));
    add_tours("u7_map", FILES(wide_chunks, wide_fixed, {U7_PATCH "map01/u7map", ground}));
    add_tours("u7_map", FILES({U7_STATIC "shapes.vga", small_u7_shapes()},
                              {U7_STATIC "tfa.dat", blob_of("00*3 24 00 89 @C00 10 @E00")},
                              {U7_STATIC "u7ifix00", FLEX(blob_of("33 00 w:1 34 01 w:0x8401"))}));
}

static blob u8_world(void)
{
    return FILES(
        {U8_STATIC "fixed.dat",
         FLX(blob_of(""), u8_items("512 512 0 2 0 0 1; 600 600 0 4; 620 610 8 4 0 0x20;"))},
        {U8_STATIC "glob.flx", FLX(blob_of(""), blob_of("w:2 3F 3F 00 w:3 00  20 20 00 w:4 00"))});
}

/* As the game stores it, an item in a container has its depth for x. */
static blob u8_loose(void)
{
    return FLX(blob_of(""),
               u8_items("640 640 0 5; 1 3 0 6 0 8 25; 1 0 0 5 0 8; 2 0 0 7 0 8 9; "
                        "600 640 0 8 0 0 3 17; 660 600 0 9 0 0 7; 700 700 0 10 1 0 257;"));
}

static void add_u8_maps(void)
{
    add_tours("u8_map", u8_world());
    add_tours("u8_map",
              JOINED(u8_world(), FILES({U8_START, U8_SAVE(named("NONFIXED.DAT", u8_loose()))})));
    add_tours(
        "u8_map",
        JOINED(u8_world(), FILES({U8_STATIC "u8shapes.flx", small_u8_shapes()},
                                 {U8_STATIC "typeflag.dat",
                                  blob_of("@10 01 30 @18 11 00 40 04 @20 03 08 10 11 21 @28")})));
}

/* Each save is read with its maps, read without its game, and changed in each way. */
static void add_save(bool is_u8, blob files)
{
    const char *target = is_u8 ? "u8_save" : "u7_save";
    add_seed(target, "00 00 00", files);
    add_seed(target, "00 00 01", files);
    add_seed(target, "42 01 06", files);
    for (int change = 0; change < 5; change++) {
        add_seed("rebuild", put_text(&(blob){0}, "%x %x %x", is_u8, change, change % 3), files);
    }
}

static void add_dos_save(const char *identity, const char *records_end)
{
    blob records = blob_of("w:0 w:0x38 w:0x080A 1E 14 C8 44 05 @59 'Avatar' @69 "
                           "w:0 w:0x48 w:0x0800 0C @C2 'Spark' @9208 w:0x60 w:0x70");
    put(&records, records_end);
    const blob cells = blob_of("@38 w:0 10 20 w:0x0AD1 w:0x40    w:0x60 0D 00 00 34 1C 00 "
                               "@48 w:0 01 02 w:721 w:0x50       w:0 8F 00 03 04 FF 00 "
                               "@60 w:0x70 w:0x38 w:161 w:0x68   w:0x78 00 07 00 07 00 00 "
                               "@70 w:0 w:0x38 w:164 07 09       w:0x80 w:0x60 w:162 06 99 "
                               "@80 w:0 w:0x60 w:166 w:0x88      01*6 w:0x90 02*8 @D060");
    const member named_game = {"IDENTITY", text_of(identity)};
    const blob save = flex_save(
        "DOS", MEMBERS({"U7NBUF.DAT", records}, {"U7IBUF.DAT", cells}, named_game,
                       {"PARTY", blob_of("w:0x38 w:0x48 @10 02 @BF")},
                       {"GAMETIMA.DAT", blob_of("w:1500 w:7 w:1")}, {"U7IREG00", u7_region()}));
    add_save(false, FILES({"save", save},
                          {U7_STATIC "initgame.dat", FLEX(named("identity", named_game.content))}));
}

static void add_u7_saves(void)
{
    const member identity = {"identity", text_of("ULTIMA7\r\n")};
    const member region = {"u7ireg00", exult_region()};
    const member npcs = {"npc.dat", exult_npcs()};
    const member away = {"u7ireg01", blob_of("0A 03 04 w:162 10 08 00*6")};
    const member *all = MEMBERS(
        identity, npcs, region,
        {"saveinfo.dat", blob_of("07 15 1F 05 w:2024 05 09 w:258 w:3 02 00 09 @40")},
        {"scrnshot.shp", U7_SHAPE(u7_box(2, 2, 5))}, {"usecode.dat", blob_of("w:1 w:1 w:1 @14")},
        {"gamewin.dat", blob_of("w:1 w:2 w:3 w:4 w:5 @20")}, {"flaginit", blob_of("01 00 01")},
        {"monsnpcs.dat",
         JOINED(blob_of("w:1"), npc_record("06 06 w:167 w:2 @0E w:1", ""), blob_of("FF 02"))},
        {"schedule.dat", blob_of("d:-2 d:2 w:1 w:0 w:1 w:5 w:3 'dig' w:257 w:258 04 07 C8 41")},
        {"map0a/u7ireg01", away.content});
    const blob install = FILES(u7_fixed(), {U7_STATIC "map0a/u7map", blob_of("@12000")},
                               {U7_STATIC "schedule.dat", blob_of("d:2 w:0 w:1 FF 01 02 0D")});
    const blob flex =
        flex_save("Flex", MEMBERS(identity, npcs, region, {"map0a", flex_save("", MEMBERS(away))}));
    const blob bundled =
        zip_save("Zip", MEMBERS(identity, {"GAMEDAT", bundle_of(MEMBERS(npcs, region))},
                                {"map0a", bundle_of(MEMBERS(away))}));
    add_save(false, JOINED(install, staged("save/", all)));
    add_save(false, JOINED(install, staged("save/", MEMBERS(identity, {"u7ireg00", u7_region()},
                                                            {"npc.dat", dos_npcs()}))));
    add_save(false, JOINED(install, FILES({"save", flex}, {"u7/exult00bg.sav", flex})));
    add_save(false, JOINED(install, FILES({"save", bundled})));
    add_dos_save("FORGE\r\n", "@B368");
    add_dos_save("SILVER SEED\x1A", "@C418");
}

static void add_u8_saves(void)
{
    const member *all = MEMBERS(
        {"ITEMCACH.DAT",
         u8_cache(1,
                  "1 600 700 8 1 0 0 256 1 1 400; 2 10 20 0 1 1 0x10 0 2 40; "
                  "256 1 0 7 5 0 0x208 300 0 0 257; 257 1 0 6 7 0 0x208 400; "
                  "300 256 0 0 6 0 8 25; 400 610 690 0 7 0 0 0 0 0 401; 401 700 700 0 5 0 0 402; "
                  "402 401 0 0 6 0 8 3;",
                  "1 1 1 3;")},
        {"NPCDATA.DAT", u8_npc_data(1, "0F 10 11 C8 06 w:258 00 @0B 21 @2D w:-3")},
        {"AVATAR.DAT", blob_of("@06 'Ren' 82 'e' @4D")}, {"FLAG.DAT", blob_of("01 82 @400")},
        {"NONFIXED.DAT", u8_loose()});
    blob packed[5];
    for (size_t i = 0; i < COUNT(packed); i++) {
        packed[i] = named(all[i].name, all[i].content);
    }
    add_save(true, JOINED(u8_world(), staged("save/", all)));
    add_save(true,
             JOINED(u8_world(), FILES({"save", u8_save_of(packed, COUNT(packed))},
                                      {"u8/savegame/u8save.001", U8_SAVE(packed[2])},
                                      {"u8/savegame/sgheader.dat", blob_of("'Title' @400")})));
}

void add_game_seeds(void)
{
    add_tables();
    add_text();
    add_u7_maps();
    add_u8_maps();
    add_u7_saves();
    add_u8_saves();
}
