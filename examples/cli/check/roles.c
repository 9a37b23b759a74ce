/* Tells what a file is for, and so how to check it. */
#include "files.h"

#include "../frame_walk.h"
#include "../paths.h"

#include <ctype.h>
#include <string.h>

#define ARCHIVE_ENDINGS "*.flx *.vga *.cmp"

static bool matches_one(const char *name, const char *pattern, size_t length)
{
    if (pattern[0] == '*' && strlen(name) >= length - 1) {
        name += strlen(name) - (length - 1);
        pattern++;
        length--;
    }
    bool is_same = strlen(name) == length;
    for (size_t i = 0; i < length && is_same; i++) {
        const int letter = tolower((unsigned char)name[i]);
        is_same = pattern[i] == '#' ? isdigit(letter) : pattern[i] == '?' || pattern[i] == letter;
    }
    return is_same;
}

bool matches(const char *name, const char *patterns)
{
    for (; *patterns; patterns += strspn(patterns, " ")) {
        const size_t length = strcspn(patterns, " ");
        if (matches_one(name, patterns, length)) {
            return true;
        }
        patterns += length;
    }
    return false;
}

void peek(const ud_file *file, uint8_t *head, size_t size)
{
    memset(head, 0, size);
    passes(ud_file_read(file, 0, head, MIN(size, ud_file_size(file))));
}

#define HAS(head, offset, mark) (memcmp((head) + (offset), mark, sizeof(mark) - 1) == 0)

/* Stricter than the library, which is told that a file is an archive and only asks of what kind. */
bool has_archive_mark(const ud_file *file)
{
    uint8_t head[0x54];
    peek(file, head, sizeof head);
    const bool is_music = HAS(head, 8, "XDIR") || HAS(head, 8, "XMID");
    return HAS(head, 0x50, "\0\x1A\xFF\xFF") || HAS(head, 0, "PK\3\4") ||
           HAS(head, 0x50, "PK\3\4") || HAS(head, 0, "Ultima 8 SaveGame File.") ||
           HAS(head, 0x4C, "\x1A\x1A\x1A\x1A\x1A\x1A\0\0") || (HAS(head, 0, "FORM") && !is_music);
}

static void pass_over(const subject *checked)
{
    if (checked->source != FROM_ARCHIVE) {
        find(REMARK, "%s: is not interpreted", label(checked));
    }
}

static void pass_over_chunk(const subject *checked)
{
    find(REMARK, "%s: holds pictures in a form of its own, and is not interpreted", label(checked));
}

static void tell_whose(const subject *checked)
{
    ud_shape_set *set = NULL;
    if (ud_shape_set_open(checked->file, UD_SHAPE_DETECT, &set) != UD_OK) {
        find(weight_of_foreign(checked), "%s", ud_error_message());
    }
    ud_shape_set_free(set);
}

static const role by_name[] = {
    {"shapes.vga", "Ultima VII ground and objects", check_u7_ground_and_objects},
    {"faces.vga fonts.vga gumps.vga paperdol.vga sprites.vga", "Ultima VII shapes", check_u7_art},
    {"mainshp.flx endshape.flx", "Ultima VII shapes and other data", check_u7_mixed_art},
    {"pointers.shp scrnshot.shp u8mouse.shp", "a shape", check_lone_shape},
    {"palettes.flx intropal.dat", "Ultima VII palettes", check_palettes},
    {"xform.tbl xformpal.dat", "translucency tables", check_translucency},
    {"blends.dat", "Exult's translucent colours", check_blends},
    {"text.flx", "Ultima VII text", check_plain_flex},
    {"textmsg.txt", "Exult's text", check_typed_text},
    {"u7map", "an Ultima VII map", check_size},
    {"u7chunks", "Ultima VII terrain", check_chunks},
    {"u7ifix??", "Ultima VII fixed objects", check_fixed_objects},
    {"u7ireg??", "Ultima VII movable objects", check_movable_objects},
    {"tfa.dat shpdims.dat wgtvol.dat occlude.dat typeflag.dat gumpage.dat", "a table of shapes",
     check_size},
    {"wihh.dat", "the places of Ultima VII's weapons", check_weapon_places},
    {"weapons.dat armor.dat ammo.dat monsters.dat ready.dat equip.dat container.dat",
     "Ultima VII records", check_records},
    {"schedule.dat", "Ultima VII schedules", check_schedules},
    {"initgame.dat game##.u7 exult##bg.sav exult##si.sav exult##dev.sav u8save.###", "a save",
     check_save_file},
    {"npc.dat itemcach.dat", "the people of a save", check_people},
    {"u7nbuf.dat u7ibuf.dat party gametim?.dat saveinfo.dat gamewin.dat usecode.dat avatar.dat "
     "flag.dat sgheader.dat",
     "a part of a save", check_size},
    {"u8shapes.flx u8gumps.flx u8fonts.flx", "Ultima VIII shapes", check_u8_art},
    {"u8shapes.cmp", "Ultima VIII shapes, compressed", check_u8_compressed_art},
    {"u8pal.pal", "Ultima VIII's palette", check_lone_palette},
    {"fixed.dat nonfixed.dat", "Ultima VIII maps", check_u8_items},
    {"glob.flx", "Ultima VIII globs", check_globs},
    {"anim.dat", "Ultima VIII actions", check_actions},
    {"?usecode.flx npcdata.dat", "an Ultima VIII archive", check_plain_flx},
    {"xmidi.ad xmidi.mt", "a table of instruments", check_sounds},
};

/* The library can only list these, and releases differ, so one that is no archive is no fault. */
static const role sounds = {
    "adlibmus.dat adlibsfx.dat mt32mus.dat mt32sfx.dat introadm.dat intrordm.dat u7voice.flx *.spc "
    "*.tim sound.flx music.flx ?##.flx ?###.flx *.skf wpnovlay.dat",
    "an archive of sound, music or film", check_sounds};
static const role archive = {"endgame.dat intro.dat minimaps.vga combos.flx", "an archive",
                             check_any_archive};
static const role shape = {"*.shp *.font", "a shape", check_lone_shape};
static const role palette = {"*.pal *.gpl", "a palette", check_lone_palette};
static const role png = {"*.png", "a PNG picture", check_png};
/* Retail endgame.dat has whole shapes where its frames should be. */
static const role film_pictures = {"shap", "pictures for a film", pass_over_chunk};
static const role foreign = {"", "a file of another game or engine", tell_whose};
/* KERNEL.DAT is the DOS game's memory. */
static const role unknown = {"kernel.dat", "nothing that ultimadata reads", pass_over};

static const role *role_by_name(const char *name)
{
    for (size_t i = 0; i < COUNT(by_name); i++) {
        if (matches(name, by_name[i].names)) {
            return &by_name[i];
        }
    }
    return NULL;
}

bool is_known_name(const char *name)
{
    return role_by_name(name) || matches(name, sounds.names) || matches(name, archive.names);
}

bool is_likely_name(const char *name)
{
    return is_known_name(name) || matches(name, ARCHIVE_ENDINGS) || matches(name, shape.names);
}

static bool is_png(const ud_file *file)
{
    uint8_t head[4];
    peek(file, head, sizeof head);
    return HAS(head, 0, "\x89PNG");
}

static bool is_palette(const ud_file *file)
{
    ud_palette *opened = NULL;
    const ud_status status = ud_palette_open(file, 0, &opened);
    ud_palette_free(opened);
    return status == UD_OK;
}

/* An ending is a claim, which a damaged file no longer bears out. In an install it may be chance.
 */
static const role *role_by_claim(const subject *checked)
{
    const char *name = checked->name;
    if (checked->source == FROM_GAME || checked->source == FROM_PATCH) {
        return &unknown;
    }
    return matches(name, shape.names)                                  ? &shape
           : matches(name, palette.names)                              ? &palette
           : matches(name, png.names)                                  ? &png
           : matches(name, ARCHIVE_ENDINGS " *.zip *.sav")             ? &archive
           : checked->source == FROM_USER && is_palette(checked->file) ? &palette
                                                                       : &unknown;
}

static const role *role_by_content(const subject *checked)
{
    const bool is_marked = has_archive_mark(checked->file);
    if (matches(checked->name, sounds.names)) {
        return is_marked ? &sounds : &unknown;
    }
    if (is_png(checked->file)) {
        return &png;
    }
    if (checked->source == FROM_ARCHIVE && !matches(checked->name, shape.names)) {
        return is_marked ? &archive : role_by_claim(checked);
    }
    ud_shape_set *set = NULL;
    const ud_status status = ud_shape_set_open(checked->file, UD_SHAPE_DETECT, &set);
    const bool is_lone = set && set_info(set).is_lone;
    ud_shape_set_free(set);
    return is_lone                          ? &shape
           : status == UD_ERROR_UNSUPPORTED ? &foreign
           : is_marked || status == UD_OK   ? &archive
                                            : role_by_claim(checked);
}

const role *role_of(const subject *checked)
{
    /* macOS stores what it knows of SHAPES.VGA as ._SHAPES.VGA. */
    if (matches(checked->name, unknown.names) || strncmp(checked->name, "._", 2) == 0) {
        return &unknown;
    }
    if (checked->source == FROM_ARCHIVE && matches(checked->name, film_pictures.names)) {
        return &film_pictures;
    }
    const role *named = role_by_name(checked->name);
    return named ? named : role_by_content(checked);
}

void check_file(subject checked)
{
    enum {
        GROWTH = 128 << 20,
        PASSES = 8
    };
    uint64_t room = (uint64_t)ud_file_size(checked.file) * PASSES + GROWTH;
    checked.room = &room;
    count_one(FILES);
    role_of(&checked)->check(&checked);
}
