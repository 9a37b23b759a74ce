/* Installs, saves and mods. A save is the file "save". */
#include "hostile.h"

#include "swell.h"
#include "u7_install.h"
#include "u8_install.h"

enum {
    PILE = 100000,
    U7_REGIONS = 144,
    U7_NEW_SHAPE = 210
};

static disk *with(disk *own, const char *path, blob bytes)
{
    disk_put(own, path, bytes);
    return own;
}

static disk *with_region(disk *own, blob entries)
{
    u7_put_member(own, "u7ireg00", entries);
    return own;
}

static disk *with_u8_map(blob items)
{
    return with(u8_disk(), U8_STATIC "fixed.dat", FLX((blob){0}, items));
}

/* Each byte is three in UTF-8, and a name with slashes is kept three times. */
static disk *texts_share_a_long_line(void)
{
    return with(u7_disk(), U7_STATIC "text.flx", shared_flex(1024, blob_of("'/' B0*65000 '//'")));
}

static disk *mod_takes_the_long_way(void)
{
    disk *own = with(u7_disk(), "mods/a/patch/ready.dat", blob_of("00"));
    return with(own, "mods/a.cfg", blob_of("'<patch>' 'a/../'*100000 'a/patch</patch>'"));
}

static disk *with_every_region(blob fixed)
{
    disk *own = u7_disk();
    for (int region = 0; region < U7_REGIONS; region++) {
        disk_put(own, put_text(&(blob){0}, U7_STATIC "u7ifix%02x", region), fixed);
    }
    return own;
}

static disk *chunks_share_many_objects(void)
{
    return with_every_region(shared_flex(256, repeated(blob_of("00 00 w:160"), 3900)));
}

/* The same, where each file is found to be damaged only after all the work. */
static disk *chunks_share_objects_until_the_last(void)
{
    const blob fixed = shared_flex(256, repeated(blob_of("00 00 w:160"), 3900));
    return with_every_region(patched(fixed, 0x80 + 255 * 8 + 4, "d:3"));
}

static disk *every_tile_is_an_object(void)
{
    return with(u7_disk(), U7_STATIC "u7chunks", blob_of("w:160*256"));
}

static disk *regions_inflate(void)
{
    swollen regions[11];
    for (size_t i = 0; i < COUNT(regions); i++) {
        const char *name = put_text(&(blob){0}, "u7ireg%02zx", i);
        regions[i] = (swollen){name, {0}, blob_of("06 F0 F0 w:163 00 00"), 820000};
    }
    return with(u7_disk(), "save", swollen_zip(regions, COUNT(regions)));
}

/* As many people, objects and bytes as the limits allow, all at once. */
static disk *people_inflate(void)
{
    const blob npc = npc_record("00 00 w:721 w:1 @0E w:1", "'Extra'");
    const blob padded = JOINED(npc, blob_of("F0 00*240 01"));
    const blob carrying = JOINED(npc, repeated(blob_of("06 00 00 w:163 00 00"), 12), blob_of("01"));
    return with(u7_disk(), "save",
                SWOLLEN_ZIP({"npc.dat", blob_of("w:65535 w:65535"), padded, 131070},
                            {"monsnpcs.dat", blob_of("w:65535"), carrying, 65535}));
}

/* Each bundle is an archive of its own, whose members share their bytes. */
static disk *bundles_share_their_members(void)
{
    const blob bundle = shared_flex(256, named("u7ireg00", blob_of("@40000")));
    swollen members[4] = {{"identity", blob_of("'ULTIMA7'"), {0}, 0}};
    for (size_t i = 1; i < COUNT(members); i++) {
        members[i] = (swollen){put_text(&(blob){0}, "map%02zx", i), cut(bundle, 0x1000),
                               blob_of("@1000"), 0x40};
    }
    return with(u7_disk(), "save", swollen_zip(members, COUNT(members)));
}

static disk *schedules_lie_behind_many_names(void)
{
    const blob npc = npc_record("00 00 w:721 @0E w:1", "'Extra'");
    return with(
        u7_disk(), "save",
        SWOLLEN_ZIP({"npc.dat", blob_of("d:65535"), npc, 65535},
                    {"schedule.dat", blob_of("d:-2 d:65535 w:65535"), blob_of("@100"), 1024}));
}

static disk *u7_containers_nest(void)
{
    return with_region(u7_disk(), repeated(blob_of("0C 08 08 w:161 w:1 00*6"), PILE));
}

static disk *u8_containers_nest(void)
{
    blob items = u8_items("200 200 0 5;");
    for (int depth = 1; depth < PILE; depth++) {
        put_u16(&items, depth);
        put(&items, "w:0 00 w:5 00 w:8 00*6");
    }
    return with_u8_map(items);
}

static disk *u7_walls_pile_up(void)
{
    return with_region(u7_disk(), repeated(blob_of("06 09 09 w:160 00 00"), PILE));
}

/* What is flat needs no ordering, so this gets as far as blending. */
static disk *u7_glass_piles_up(void)
{
    disk *own = u7_disk();
    u7_put_shape(own, U7_NEW_SHAPE, "00 00 80", U7_SHAPE(u7_box(380, 380, 250)));
    return with_region(own, repeated(blob_of("06 10 10 w:210 00 00"), PILE));
}

/* Five frames take turns, and only four fit in the cache of sprites. One pixel of each is seen. */
static disk *large_frames_take_turns(void)
{
    const blob frame = blob_of("w:0*4  w:2 w:-1300*2 01  w:2 w:0*2 01  w:0");
    blob entries = {0};
    for (int number = 0; number < 5; number++) {
        put(&entries, put_text(&(blob){0}, "06 00 00 w:%d 00 00", U7_NEW_SHAPE + 1024 * number));
    }
    disk *own = u7_disk();
    u7_put_shape(own, U7_NEW_SHAPE, "00 00 00", shared_u7_shape(5, frame));
    return with_region(own, repeated(entries, PILE / 5));
}

/* A view measures every frame of an animated shape, and each damaged one leaves a message. */
static disk *animations_have_many_damaged_frames(void)
{
    const blob shape = shared_u7_shape(65536, blob_of("w:0*4 w:200 d:0"));
    blob pictures = shared_u7_shape(65536, blob_of("w:0*4 w:200 d:0 w:0*4 w:2 w:0*2 01 w:0"));
    pictures = patched(pictures, 8, put_text(&(blob){0}, "d:%zu", shape.size));
    blob entries = {0};
    for (int number = 0; number < 16; number++) {
        put(&entries, put_text(&(blob){0}, "06 08 08 w:%d 00 00", 1024 + U7_NEW_SHAPE + number));
    }
    disk *own = with(u7_disk(), U7_STATIC "shapes.vga", shared_flex(256, pictures));
    return with_region(with(own, U7_STATIC "tfa.dat", repeated(blob_of("24 00 00"), 1024)),
                       entries);
}

static disk *u8_blocks_pile_up(void)
{
    return with_u8_map(repeated(u8_items("255 255 0 4;"), PILE));
}

static disk *with_globs(size_t eggs)
{
    const blob glob = JOINED(blob_of("w:50000"), repeated(blob_of("70 70 00 w:4 00"), 50000));
    disk *own = with_u8_map(repeated(u8_items("0 0 0 2 0 0 1;"), eggs));
    return with(own, U8_STATIC "glob.flx", FLX((blob){0}, glob));
}

static disk *globs_pile_up(void)
{
    return with_globs(2);
}

static disk *eggs_share_a_huge_glob(void)
{
    return with_globs(10000);
}

/* Looking for maps must not unpack the file again for each number. */
static disk *u8_maps_inflate(void)
{
    const blob head = cut(shared_flx(65536, (blob){0}), 0x80);
    return with(u8_disk(), "save", SWOLLEN_ZIP({"NONFIXED.DAT", head, blob_of("@100"), 240000}));
}

#define U7(legs)                                                                                   \
    {                                                                                              \
        legs, "u7", NULL, NULL                                                                     \
    }
#define U8(legs)                                                                                   \
    {                                                                                              \
        legs, "u8", NULL, NULL                                                                     \
    }
#define U7_SAVE(legs)                                                                              \
    {                                                                                              \
        legs, "u7", "save", NULL                                                                   \
    }

const hostile hostile_games[] = {
    {NAMED(texts_share_a_long_line), U7(TABLES), UD_ERROR_LIMIT, "text.flx: its lines"},
    {NAMED(mod_takes_the_long_way), {TABLES, "u7", NULL, "mods/a.cfg"}, UD_ERROR_LIMIT, "steps"},
    {NAMED(chunks_share_many_objects), U7(OBJECTS), UD_ERROR_LIMIT, "objects"},
    {NAMED(chunks_share_objects_until_the_last), U7(OBJECTS), UD_ERROR_DAMAGED, "record 255"},
    {NAMED(every_tile_is_an_object), U7(OBJECTS | VIEW), UD_ERROR_LIMIT, "more objects than"},
    {NAMED(regions_inflate), U7_SAVE(OBJECTS), UD_ERROR_LIMIT, "objects"},
    {NAMED(people_inflate), U7_SAVE(PEOPLE), UD_OK, ""},
    {NAMED(bundles_share_their_members), U7_SAVE(MAPS), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(schedules_lie_behind_many_names), U7_SAVE(PEOPLE), UD_OK, ""},
    {NAMED(u7_containers_nest), U7(OBJECTS), UD_ERROR_LIMIT, "nest deeper"},
    {NAMED(u8_containers_nest), U8(OBJECTS), UD_ERROR_LIMIT, "nest deeper"},
    {NAMED(u7_walls_pile_up), U7(OBJECTS | VIEW), UD_ERROR_LIMIT, "overlap to put in order"},
    {NAMED(u7_glass_piles_up), U7(VIEW), UD_ERROR_LIMIT, "overlap to paint"},
    {NAMED(large_frames_take_turns), U7(VIEW), UD_ERROR_LIMIT, "overlap to paint"},
    {NAMED(animations_have_many_damaged_frames), U7(VIEW), UD_OK, ""},
    {NAMED(u8_blocks_pile_up), U8(OBJECTS | VIEW), UD_ERROR_LIMIT, "overlap to put in order"},
    {NAMED(globs_pile_up), U8(VIEW), UD_ERROR_LIMIT, "too many objects"},
    {NAMED(eggs_share_a_huge_glob), U8(OBJECTS | VIEW), UD_ERROR_LIMIT, "objects"},
    {NAMED(u8_maps_inflate), {MAPS, "u8", "save", NULL}, UD_OK, ""},
    {0},
};
