/* Ultima VII's files with an entry or a record per shape. */
#include "building.h"

#define TYPE(...) WITH(ud_u7_type, __VA_ARGS__)
#define ARMOUR(points) WITH(ud_u7_armour, .protection = (points))

START_TEST(an_empty_game_has_every_table)
{
    static const char *const files[][2] = {
        {"tfa.dat", "00*3584"},    {"shpdims.dat", "00*1748"}, {"wgtvol.dat", "00*2048"},
        {"occlude.dat", "00*128"}, {"wihh.dat", "00*2048"},    {"weapons.dat", "00"},
        {"armor.dat", "00"},       {"ammo.dat", "00"},         {"monsters.dat", "00"},
        {"ready.dat", "00"},       {"equip.dat", "00"},        {"u7chunks", "00*512"},
        {"u7map", "@12000"},
    };
    ud_game_builder *builder = empty_builder(UD_GAME_BLACK_GATE, 0);
    for (size_t i = 0; i < COUNT(files); i++) {
        SAME_BYTES(built_file(builder, files[i][0]), blob_of(files[i][1]));
    }
    SAME_BYTES(built_file(builder, "u7ifix8f"), lone_record(flex_of(NULL, 0), 256, 0, (blob){0}));
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(a_type_goes_into_four_files)
{
    ud_game_builder *builder = empty_builder(UD_GAME_BLACK_GATE, 0);
    OK(ud_u7_set_type(builder, 150,
                      WITH(ud_u7_type, .has_sound = 1, .animated = 1, .water = 1, .height = 5,
                           .family = 6, .door = 1, .unpickable = 1, .size_x = 2, .size_y = 8,
                           .translucent = 1, .animation = 3, .reach_x = 4, .reach_y = 5,
                           .weight = 6, .volume = 7, .occludes = 1)));
    OK(ud_u7_set_type(builder, 151,
                      TYPE(.special_movement = 1, .solid = 1, .acts_on_contact = 1, .barge_part = 1,
                           .light = 1, .animation = 12, .volume = 255, .occludes = 1)));
    SAME_BYTES(built_file(builder, "tfa.dat"), blob_of("@1C2 B5 A6 B9 0A 50 40 @C4B C3 @E00"));
    SAME_BYTES(built_file(builder, "shpdims.dat"), blob_of("04 05 @6D4"));
    SAME_BYTES(built_file(builder, "wgtvol.dat"), blob_of("@12C 06 07 00 FF @800"));
    SAME_BYTES(built_file(builder, "occlude.dat"), blob_of("@12 C0 @80"));

    OK(ud_u7_set_type(builder, 150, TYPE(.family = 0)));
    SAME_BYTES(built_file(builder, "tfa.dat"), blob_of("@1C5 0A 50 40 @C4B C0 @E00"));
    SAME_BYTES(built_file(builder, "occlude.dat"), blob_of("@12 80 @80"));
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(only_the_tables_that_differ_are_given)
{
    const editor own = edit_u7(u7_disk(), 0);
    ud_u7_type type = {.struct_size = sizeof type};
    OK(ud_u7_get_type(own.game, U7_FLAME, &type));
    OK(ud_u7_set_type(own.builder, U7_FLAME, &type));
    OK(ud_u7_set_weapon_place(own.builder, U7_AVATAR, 0, -1, -1));
    SAME_TEXT(take_names(built_files(own.builder)), "");

    /* The install lacks this file, and the DOS games take it in one size only. */
    type.reach_y = 9;
    OK(ud_u7_set_type(own.builder, U7_FLAME, &type));
    SAME_TEXT(take_names(built_files(own.builder)), "shpdims.dat ");
    SAME_BYTES(built_file(own.builder, "shpdims.dat"), blob_of("@29 09 @6D4"));
    finish(own);
}
END_TEST

START_TEST(further_shapes_take_the_place_of_the_animation_kinds)
{
    disk *files = u7_disk();
    editor own = edit_u7(files, UD_BUILD_EXTENDED);
    OK(ud_u7_set_type(own.builder, 1025,
                      TYPE(.family = 2, .reach_x = 1, .weight = 3, .occludes = 1)));
    SAME_BYTES(built_file(own.builder, "tfa.dat"),
               JOINED(cut(disk_get(files, U7_STATIC "tfa.dat"), 3072), blob_of("00*3 00 02 00")));
    SAME_BYTES(built_file(own.builder, "shpdims.dat"), blob_of("00*1750 01 00"));
    SAME_BYTES(built_file(own.builder, "wgtvol.dat"), blob_of("00*2050 03 00"));
    SAME_BYTES(built_file(own.builder, "occlude.dat"), blob_of("00*128 02"));
    OK(ud_u7_set_type(own.builder, U7_FLAME, TYPE(.animation = 1)));
    CANNOT_HOLD(own.builder, ud_u7_set_type(own.builder, U7_FLAME, TYPE(.animation = 2)),
                "animation kinds");
    CANNOT_HOLD(own.builder, ud_u7_set_type(own.builder, 2048, TYPE(.family = 0)),
                "the shape is 2048");
    finish(own);

    own = edit_u7(files, UD_BUILD_EXTENDED);
    OK(ud_u7_set_type(own.builder, U7_RUG, TYPE(.animation = 2)));
    CANNOT_HOLD(own.builder, ud_u7_set_type(own.builder, 1024, TYPE(.family = 0)),
                "new animation kinds");
    finish(own);
}
END_TEST

static ud_game_builder *builder_with(const char *path, blob content, uint32_t flags)
{
    disk *files = u7_disk();
    disk_put(files, path, content);
    const editor own = edit_u7(files, flags);
    finish((editor){own.game, own.save, NULL});
    return own.builder;
}

START_TEST(weapon_places_follow_the_table)
{
    ud_game_builder *builder = empty_builder(UD_GAME_EXULT, UD_BUILD_EXTENDED);
    OK(ud_u7_set_weapon_place(builder, 2, 1, 5, 63));
    OK(ud_u7_set_weapon_place(builder, 1, 31, 0, 7));
    OK(ud_u7_set_weapon_place(builder, 2, 0, 8, 9));
    SAME_BYTES(built_file(builder, "wihh.dat"),
               blob_of("w:0 w:0x840 w:0x800 @800 08 09 05 3F FF*60 FF*62 00 07"));
    OK(ud_u7_set_weapon_place(builder, 2, 0, -1, -1));
    OK(ud_u7_set_weapon_place(builder, 1025, 0, 1, 2));
    SAME_BYTES(
        built_file(builder, "wihh.dat"),
        blob_of("w:0 w:0x844 w:0x804 @802 w:0x884 FF FF 05 3F FF*60 FF*62 00 07 01 02 FF*62"));
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(shared_places_are_copied_before_they_change)
{
    /* The third offset leads into the table, as some of Serpent Isle's do. */
    ud_game_builder *builder =
        builder_with(U7_STATIC "wihh.dat", blob_of("w:0x800 w:0x800 w:9 @800 03*64"), 0);
    OK(ud_u7_set_weapon_place(builder, 1, 0, 1, 2));
    OK(ud_u7_set_weapon_place(builder, 0, 31, 4, 5));
    OK(ud_u7_set_weapon_place(builder, 2, 0, 6, 7));
    SAME_BYTES(built_file(builder, "wihh.dat"),
               blob_of("w:0x800 w:0x840 w:0x880 @800 03*62 04 05 01 02 03*62 06 07 FF*62"));
    ud_game_builder_free(builder);

    builder = builder_with(U7_STATIC "wihh.dat", blob_of("w:0x800 @10000"), 0);
    CANNOT_HOLD(builder, ud_u7_set_weapon_place(builder, 1, 0, 1, 2), "places is 65536");
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(the_table_of_places_grows_with_the_shapes)
{
    disk *files = u7_disk();
    disk_put(files, U7_STATIC "tfa.dat", blob_of("00*3000"));
    disk_put(files, U7_STATIC "wihh.dat", blob_of("w:2000 00*1998 03*64"));
    const editor own = edit_u7(files, UD_BUILD_EXTENDED);
    OK(ud_u7_set_type(own.builder, 1001, TYPE(.solid = 1)));
    SAME_BYTES(built_file(own.builder, "tfa.dat"), blob_of("00*3003 08 00 00"));
    SAME_BYTES(built_file(own.builder, "wihh.dat"), blob_of("w:2004 00*2002 03*64"));
    finish(own);
}
END_TEST

START_TEST(records_have_their_fields_over_their_stored_bytes)
{
    const editor own = edit_u7(u7_disk(), 0);
    ud_game_builder *builder = own.builder;
    OK(ud_u7_set_weapon(
        builder, 599,
        WITH(ud_u7_weapon, .ammunition = -2, .projectile = 0x234, .damage = 9, .lucky = 1,
             .passes_obstacles = 1, .damage_type = 3, .use = 2, .range = 17, .needs_target = 1,
             .missile_speed = 3, .spin = 5, .attack_frames = 6, .speed = 5, .powers = 0x81,
             .usecode = 0x678, .sound = 0x102, .hit_sound = 4,
             .stored = {[0] = 0xEE, [6] = 0xEE, [10] = 0xFF, [12] = 0xAB, [20] = 0xCD})));
    SAME_BYTES(built_file(builder, "weapons.dat"),
               blob_of("01 w:599 w:-2 w:0x234 09 35 8C 5E B6 81 AB w:0x678 w:0x102 w:4 00 CD"));
    OK(ud_u7_set_armour(builder, 3,
                        WITH(ud_u7_armour, .protection = 4, .immunities = 5, .stored = {[3] = 6})));
    SAME_BYTES(built_file(builder, "armor.dat"), blob_of("01 w:3 04 06 05 00*5"));
    OK(ud_u7_set_ammunition(builder, 722,
                            WITH(ud_u7_ammunition, .family = 722, .projectile = -1, .damage = 2,
                                 .always_hits = 1, .passes_obstacles = 1, .drop_rule = 1,
                                 .explodes = 1, .damage_type = 7, .powers = 8)));
    SAME_BYTES(built_file(builder, "ammo.dat"),
               blob_of("01 w:722 w:722 w:-1 02 5A 00 70 08 00 00"));
    OK(ud_u7_set_monster(builder, 1023,
                         WITH(ud_u7_monster, .strength = 63, .dexterity = 2, .intelligence = 3,
                              .combat = 4, .alignment = 2, .cannot_die = 1, .armour = 5, .reach = 6,
                              .damage = 7, .flies = 1, .walks = 1, .no_body = 1,
                              .vulnerabilities = 8, .immunities = 9, .flags = 10, .attack_style = 3,
                              .equipment = 11, .sound = 12, .stored = {[3] = 1})));
    SAME_BYTES(built_file(builder, "monsters.dat"),
               blob_of("01 w:1023 FC 09 0C 12 52 00 76 15 08 09 0A 03 0B 00 00 0C 00*7"));
    OK(ud_u7_set_ready(builder, 5,
                       WITH(ud_u7_ready, .is_spell = 1, .slot = 20, .stored = {[8] = 0xFF})));
    SAME_BYTES(built_file(builder, "ready.dat"), blob_of("01 w:5 A1 00*5 FF"));
    OK(ud_u7_set_equipment(builder, 2,
                           WITH(ud_u7_equipment, .shapes = {300, [9] = 7},
                                .chances = {50, [9] = 100}, .quantities = {2, [9] = 1},
                                .stored = {[5] = 0xAA})));
    SAME_BYTES(built_file(builder, "equip.dat"),
               blob_of("02 00*60 w:300 32 02 00 AA 00*48 w:7 64 01 00 00"));
    OK(ud_u7_set_equipment(builder, 2, NULL));
    SAME_BYTES(built_file(builder, "equip.dat"), blob_of("02 00*120"));
    finish(own);
}
END_TEST

START_TEST(other_records_keep_their_places_and_bytes)
{
    ud_game_builder *builder =
        builder_with(U7_STATIC "armor.dat", blob_of("03 w:9 11*8 w:4 22*8 w:7 33*8 'junk'"), 0);
    OK(ud_u7_set_armour(builder, 4, ARMOUR(1)));
    OK(ud_u7_set_armour(builder, 2, ARMOUR(2)));
    OK(ud_u7_set_armour(builder, 9, NULL));
    OK(ud_u7_set_armour(builder, 8, NULL));
    SAME_BYTES(built_file(builder, "armor.dat"),
               blob_of("03 w:4 01 00*7 w:7 33*8 w:2 02 00*7 'junk'"));
    ud_game_builder_free(builder);

    builder = builder_with(U7_STATIC "armor.dat", blob_of("02 w:9 11*8"), 0);
    REFUSES(builder, ud_u7_set_armour(builder, 9, NULL), UD_ERROR_DAMAGED, "armor.dat");
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(a_patch_has_only_its_own_records)
{
    disk *files = u7_disk();
    disk_put(files, U7_STATIC "armor.dat", blob_of("02 w:9 11*8 w:4 22*8"));
    disk_put(files, U7_STATIC "equip.dat", blob_of("01 01*60"));
    disk_put(files, U7_STATIC "ready.dat", blob_of("01 w:4 08*7"));
    disk_put(files, U7_PATCH "ready.dat", blob_of("02 w:4 10*7 w:5 18*7"));
    ud_context *context = disk_context(files);
    ud_game *game = NULL;
    OK(ud_game_open(context, "u7", WITH(ud_game_options, .patch = "u7/patch"), &game));
    ud_context_free(context);
    const editor own = edit(game, NULL, 0);
    OK(ud_u7_set_armour(own.builder, 4, ARMOUR(1)));
    OK(ud_u7_set_armour(own.builder, 9, NULL));
    SAME_BYTES(built_file(own.builder, "armor.dat"), blob_of("02 w:4 01 00*7 w:9 00*7 FF"));
    OK(ud_u7_set_ready(own.builder, 4, NULL));
    SAME_BYTES(built_file(own.builder, "ready.dat"), blob_of("01 w:5 18*7"));
    /* Equipment goes by position, so the patch's file must have it all. */
    OK(ud_u7_set_equipment(own.builder, 2, NULL));
    SAME_BYTES(built_file(own.builder, "equip.dat"), blob_of("02 01*60 00*60"));
    finish(own);
}
END_TEST

START_TEST(a_count_of_255_needs_exult)
{
    const blob full = blob_of("FE 00*15240");
    ud_game_builder *builder = builder_with(U7_STATIC "equip.dat", full, 0);
    CANNOT_HOLD(builder, ud_u7_set_equipment(builder, 255, NULL),
                "equip.dat: the count of records is 255");
    ud_game_builder_free(builder);

    builder = builder_with(U7_STATIC "equip.dat", full, UD_BUILD_EXTENDED);
    OK(ud_u7_set_equipment(builder, 255, NULL));
    SAME_BYTES(built_file(builder, "equip.dat"), blob_of("FF w:255 00*15300"));
    OK(ud_u7_set_equipment(builder, 257, NULL));
    SAME_BYTES(built_file(builder, "equip.dat"), blob_of("FF w:257 00*15420"));
    ud_game_builder_free(builder);

    /* A DOS file that has that count already can still be changed. */
    builder = builder_with(U7_STATIC "equip.dat", blob_of("FF 01*15300"), 0);
    OK(ud_u7_set_equipment(builder, 1, NULL));
    SAME_BYTES(built_file(builder, "equip.dat"), blob_of("FF 00*60 01*15240"));
    ud_game_builder_free(builder);
}
END_TEST

START_TEST(what_a_table_cannot_hold_is_refused_by_name)
{
    const editor own = edit_u7(u7_disk(), 0);
    ud_game_builder *to = own.builder;
    CANNOT_HOLD(to, ud_u7_set_type(to, 1024, TYPE(.family = 0)),
                "the shape is 1024, and the file holds 0 to 1023");
    CANNOT_HOLD(to, ud_u7_set_type(to, 200, WITH(ud_u7_type, .size_x = 9)),
                "shape 200: size_x is 9");
    CANNOT_HOLD(to, ud_u7_set_type(to, 200, TYPE(.solid = 1, .weight = 256)), "weight is 256");
    CANNOT_HOLD(to, ud_u7_set_type(to, 149, TYPE(.solid = 1, .reach_x = 1)),
                "begins with shape 150");
    CANNOT_HOLD(to, ud_u7_set_weapon_place(to, 1024, 0, 0, 0), "wihh.dat: shape 1024");
    CANNOT_HOLD(to, ud_u7_set_weapon_place(to, 1, 32, 0, 0), "the frame is 32");
    CANNOT_HOLD(to, ud_u7_set_weapon_place(to, 1, 0, 64, 0), "x is 64");
    CANNOT_HOLD(to, ud_u7_set_weapon_place(to, 1, 0, 0, -2), "y is -2");
    CANNOT_HOLD(to, ud_u7_set_weapon(to, 1, WITH(ud_u7_weapon, .range = 32)),
                "weapons.dat: range is 32");
    CANNOT_HOLD(to, ud_u7_set_armour(to, 1024, ARMOUR(1)), "armor.dat: the shape is 1024");
    CANNOT_HOLD(to, ud_u7_set_armour(to, 1, WITH(ud_u7_armour, .stored = {[9] = 0xFF})),
                "would delete");
    CANNOT_HOLD(to, ud_u7_set_ammunition(to, 1, WITH(ud_u7_ammunition, .family = 32768)),
                "family is 32768");
    CANNOT_HOLD(to, ud_u7_set_monster(to, 1, WITH(ud_u7_monster, .combat = 64)), "combat is 64");
    CANNOT_HOLD(to, ud_u7_set_ready(to, 1, WITH(ud_u7_ready, .slot = -1)), "slot is -1");
    CANNOT_HOLD(to, ud_u7_set_equipment(to, 0, NULL), "equip.dat: the record is 0");
    CANNOT_HOLD(to, ud_u7_set_equipment(to, 1, WITH(ud_u7_equipment, .shapes = {1024})),
                "the shape is 1024");
    finish(own);
}
END_TEST

RUN_TESTS(an_empty_game_has_every_table, a_type_goes_into_four_files,
          only_the_tables_that_differ_are_given,
          further_shapes_take_the_place_of_the_animation_kinds, weapon_places_follow_the_table,
          shared_places_are_copied_before_they_change, the_table_of_places_grows_with_the_shapes,
          records_have_their_fields_over_their_stored_bytes,
          other_records_keep_their_places_and_bytes, a_patch_has_only_its_own_records,
          a_count_of_255_needs_exult, what_a_table_cannot_hold_is_refused_by_name)
