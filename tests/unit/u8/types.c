/* typeflag.dat. */
#include "u7_install.h"
#include "u8_install.h"

#define FIELD(name) offsetof(ud_u8_type, name)

START_TEST(gives_each_bit_to_one_field)
{
    static const struct {
        const char *bytes;
        size_t field;
        int32_t value;
    } cases[] = {
        {"01", FIELD(fixed), 1},
        {"02", FIELD(solid), 1},
        {"04", FIELD(sea), 1},
        {"08", FIELD(land), 1},
        {"10", FIELD(occludes), 1},
        {"20", FIELD(bag), 1},
        {"40", FIELD(damaging), 1},
        {"80", FIELD(noisy), 1},
        {"@01 01", FIELD(draw), 1},
        {"@01 02", FIELD(unpickable), 1},
        {"@01 04", FIELD(roof), 1},
        {"@01 08", FIELD(translucent), 1},
        {"@01 F0", FIELD(family), 15},
        {"@02 0F", FIELD(equipment), 15},
        {"@02 F0", FIELD(size_x), 15},
        {"@03 0F", FIELD(size_y), 15},
        {"@03 F0", FIELD(height), 15},
        {"@04 0F", FIELD(animation), 15},
        {"@04 F0", FIELD(animation_data), 15},
        {"@05 0F", FIELD(animation_speed), 15},
        {"@05 10", FIELD(editor_only), 1},
        {"@05 20", FIELD(explodes), 1},
        {"@05 40", FIELD(wins_ties), 1},
        {"@05 80", FIELD(blocks_saving), 1},
        {"@06 FF", FIELD(weight), 255},
        {"@07 FF", FIELD(volume), 255},
    };
    disk *own = u8_disk();
    for (uint32_t i = 0; i < COUNT(cases); i++) {
        u8_put_type(own, 2047 - i, cases[i].bytes);
    }
    ud_game *game = u8_open_game(own);
    for (uint32_t i = 0; i < COUNT(cases); i++) {
        ud_u8_type got = {.struct_size = sizeof got};
        ud_u8_type wanted = got;
        memcpy((char *)&wanted + cases[i].field, &cases[i].value, sizeof cases[i].value);
        OK(ud_u8_get_type(game, 2047 - i, &got));
        ck_assert_msg(memcmp(&got, &wanted, sizeof got) == 0, "%s", cases[i].bytes);
    }
    ud_game_free(game);
}
END_TEST

static ud_type shared_type(disk *own, uint32_t shape)
{
    ud_game *game = u8_open_game(own);
    ud_type type = {.struct_size = sizeof type};
    OK(ud_game_get_type(game, shape, &type));
    ud_game_free(game);
    return type;
}

START_TEST(says_what_both_games_say)
{
    static const struct {
        const char *bytes;
        uint32_t flags;
    } cases[] = {
        {"01", UD_TYPE_FIXED},          {"02", UD_TYPE_SOLID},         {"04", UD_TYPE_WATER},
        {"10", UD_TYPE_OCCLUDES},       {"00 02", UD_TYPE_UNPICKABLE}, {"00 04", UD_TYPE_ROOF},
        {"00 08", UD_TYPE_TRANSLUCENT}, {"00 20", UD_TYPE_QUANTITY},   {"00 90", UD_TYPE_QUANTITY},
        {"00 60", UD_TYPE_CONTAINER},   {"00 30", UD_TYPE_EGG},        {"00 40", UD_TYPE_EGG},
        {"00 70", UD_TYPE_EGG},         {"00 80", UD_TYPE_EGG},        {"@04 01", UD_TYPE_ANIMATED},
        {"@04 06", UD_TYPE_ANIMATED},   {"@05 10", UD_TYPE_HIDDEN},    {"@04 05", 0},
        {"E8 F1 FF FF F7 EF FF FF", 0},
    };
    disk *own = u8_disk();
    for (size_t i = 0; i < COUNT(cases); i++) {
        u8_put_type(own, 20, cases[i].bytes);
        ck_assert_msg(shared_type(own, 20).flags == cases[i].flags, "%s", cases[i].bytes);
    }
    u8_put_type(own, 20, "00 60 20 53 00 00 07 C8");
    const ud_type type = shared_type(own, 20);
    REQUIRE(type.size_x == 64 && type.size_y == 96 && type.size_z == 40);
    REQUIRE(type.family == UD_U8_CONTAINER && type.weight == 7 && type.volume == 200);
}
END_TEST

START_TEST(gives_zeros_past_the_end_of_the_file)
{
    disk *own = u8_disk();
    disk_put(own, U8_STATIC "typeflag.dat", blob_of("FF*23"));
    REQUIRE(shared_type(own, 1).weight == 255);
    REQUIRE(shared_type(own, 2).weight == 0 && shared_type(own, UD_NONE).flags == 0);
    SAME_TEXT(disk_take_warnings(own), "");
    disk_remove(own, U8_STATIC "typeflag.dat");
    REQUIRE(shared_type(own, 1).flags == 0);
    REQUIRE(strstr(disk_take_warnings(own), "has no typeflag.dat"));
}
END_TEST

START_TEST(refuses_the_other_game)
{
    ud_game *game = u7_open_game(u7_disk());
    ud_save *save = NULL;
    ud_map *map = NULL;
    const char *name = NULL;
    int32_t edge = 0;
    OK(ud_save_open_start(game, &save));
    const ud_status statuses[] = {
        ud_u8_get_type(game, 1, &(ud_u8_type){.struct_size = sizeof(ud_u8_type)}),
        ud_u8_get_class_name(game, 1, &name),
        ud_u8_get_item_area(game, 1, &edge, &edge, &edge, &edge),
        ud_u8_get_action(game, 1, 0, &(ud_u8_action){.struct_size = sizeof(ud_u8_action)}),
        ud_u8_open_glob(game, 1, &map),
        ud_u8_get_cache(save, &(ud_u8_cache){.struct_size = sizeof(ud_u8_cache)}),
    };
    for (size_t i = 0; i < COUNT(statuses); i++) {
        ck_assert_int_eq(statuses[i], UD_ERROR_ARGUMENT);
    }
    ud_save_free(save);
    ud_game_free(game);
}
END_TEST

RUN_TESTS(gives_each_bit_to_one_field, says_what_both_games_say,
          gives_zeros_past_the_end_of_the_file, refuses_the_other_game)
