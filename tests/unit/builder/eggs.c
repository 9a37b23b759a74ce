/* Eggs' settings, against entries worked out by hand. */
#include "building.h"

static blob entry_of(ud_object *object)
{
    return (blob){.data = object->stored, .size = object->stored_size};
}

START_TEST(encodes_the_eggs_of_ultima7)
{
    const struct {
        const ud_u7_egg *egg;
        const char *entry;
    } cases[] = {
        {WITH(ud_u7_egg, .kind = UD_U7_EGG_MONSTER, .criterion = 2, .once = 1, .distance = 8,
              .chance = 100, .alignment = 2, .count = 3, .activity = 12, .shape = 0x201,
              .frame = 1),
         "00*4 21 21 64 0E 0C 00 01 06"},
        {WITH(ud_u7_egg, .kind = UD_U7_EGG_MONSTER, .shape = 0x401, .frame = 70),
         "00*4 01 00 00 00 00 00 46 00 01 04"},
        {WITH(ud_u7_egg, .kind = UD_U7_EGG_TELEPORT, .quality = 255, .x = 0x105, .y = 0x207),
         "00*4 07 00 00 FF 19 00 05 07"},
        {WITH(ud_u7_egg, .kind = UD_U7_EGG_INTERMAP, .number = 2, .x = 3071, .y = 3071, .z = 4),
         "00*4 0B 00 00 02 8F 00 FF FF 04 00"},
        {WITH(ud_u7_egg, .kind = UD_U7_EGG_SPEECH, .number = 9, .data1 = 0xAB01, .data2 = 0x1234),
         "00*4 04 00 00 09 AB 00 34 12"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_object object = {.struct_size = sizeof object};
        ud_u7_egg read = {.struct_size = sizeof read};
        OK(ud_u7_make_egg(&object, cases[i].egg, &object));
        SAME_BYTES(entry_of(&object), blob_of(cases[i].entry));
        OK(ud_u7_get_egg(&object, &read));
        OK(ud_u7_make_egg(&object, &read, &object));
        FAILS(ud_u7_make_egg(&object, WITH(ud_u7_egg, .kind = 16), &object), UD_ERROR_RANGE,
              "kind is 16");
        FAILS(ud_u7_make_egg(&object, WITH(ud_u7_egg, .kind = UD_U7_EGG_TELEPORT, .x = 3072),
                             &object),
              UD_ERROR_RANGE, "an egg: 3072, 0 is off the map");
        SAME_BYTES(entry_of(&object), blob_of(cases[i].entry));
    }
}
END_TEST

START_TEST(encodes_the_eggs_of_ultima8)
{
    const struct {
        uint32_t family;
        const ud_u8_egg *egg;
        uint32_t quality;
        uint32_t frame;
        const char *entry;
    } cases[] = {
        {UD_U8_GLOB_EGG, WITH(ud_u8_egg, .glob = 3000), 3000, 0, "00*16"},
        {UD_U8_USECODE_EGG,
         WITH(ud_u8_egg, .usecode_class = 0x480, .range_x = 2, .range_y = 3, .id = 9), 1, 0,
         "00*12 23 09 00 00"},
        {UD_U8_TELEPORT_EGG, WITH(ud_u8_egg, .id = 5, .fades = 1, .receives = 1, .map = 40), 0x105,
         1, "00*12 00 28 00 00"},
        {UD_U8_MONSTER_EGG,
         WITH(ud_u8_egg, .shape = 411, .chance = 65, .count = 2, .activity = 1, .id = 3), 0x299B, 0,
         "00*12 02 19 00 00"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_object object = {.struct_size = sizeof object, .family = cases[i].family};
        OK(ud_u8_make_egg(&object, cases[i].egg, &object));
        REQUIRE(object.quality == cases[i].quality && object.frame == cases[i].frame);
        SAME_BYTES(entry_of(&object), blob_of(cases[i].entry));
    }

    ud_object object = {.struct_size = sizeof object, .family = UD_U8_CONTAINER};
    FAILS(ud_u8_make_egg(&object, cases[0].egg, &object), UD_ERROR_FORMAT, "is no Ultima VIII egg");
    object.family = UD_U8_MONSTER_EGG;
    FAILS(ud_u8_make_egg(&object, WITH(ud_u8_egg, .chance = 6), &object), UD_ERROR_RANGE,
          "a chance of 6");
    object.family = UD_U8_USECODE_EGG;
    FAILS(ud_u8_make_egg(&object, WITH(ud_u8_egg, .usecode_class = 5), &object), UD_ERROR_RANGE,
          "1151");
    REQUIRE(object.stored_size == 0);
}
END_TEST

RUN_TESTS(encodes_the_eggs_of_ultima7, encodes_the_eggs_of_ultima8)
