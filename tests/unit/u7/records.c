/* weapons.dat and the other tables of records. */
#include "heap.h"
#include "u7_install.h"

/* Reads one record for shape 600. All the fields that are not given must be 0. */
#define EXPECT_RECORD(kind, file, notation, ...)                                                   \
    do {                                                                                           \
        const blob record = blob_of("w:600 " notation);                                            \
        ud_u7_##kind wanted = {.struct_size = sizeof wanted, __VA_ARGS__};                         \
        ud_u7_##kind got = {.struct_size = sizeof got};                                            \
        memcpy(wanted.stored, record.data, record.size);                                           \
        ud_game *game = game_with(file, blob_of("01 w:600 " notation));                            \
        OK(ud_u7_get_##kind(game, 600, &got));                                                     \
        ud_game_free(game);                                                                        \
        ck_assert_mem_eq(&got, &wanted, sizeof got);                                               \
    } while (0)

static ud_game *game_with(const char *name, blob bytes)
{
    disk *own = u7_disk();
    disk_put(own, put_text(&(blob){0}, U7_STATIC "%s", name), bytes);
    return u7_open_game(own);
}

START_TEST(reads_weapons)
{
    EXPECT_RECORD(weapon, "weapons.dat",
                  "w:-3 w:723 C8 93 9D 79 B5 81 EE w:0x689 w:300 w:258 EE EE", .ammunition = -3,
                  .projectile = 723, .damage = 200, .lucky = 1, .explodes = 1, .damage_type = 9,
                  .always_hits = 1, .use = 2, .range = 19, .returns = 1, .missile_speed = 2,
                  .spin = 7, .attack_frames = 5, .speed = 5, .powers = 0x81, .usecode = 0x689,
                  .sound = 300, .hit_sound = 258);
    EXPECT_RECORD(weapon, "weapons.dat", "w:722 w:-1 00 05 02 06 0A 00*10", .ammunition = 722,
                  .projectile = -1, .lucky = 1, .passes_obstacles = 1, .use = 1, .needs_target = 1,
                  .missile_speed = 1, .attack_frames = 10);
    EXPECT_RECORD(weapon, "weapons.dat", "w:0 w:0 00 08 01 00*12", .used_up = 1, .always_hits = 1);
}
END_TEST

START_TEST(reads_armour_and_ammunition)
{
    EXPECT_RECORD(armour, "armor.dat", "85 EE 92 EE*5", .protection = 0x85, .immunities = 0x92);
    EXPECT_RECORD(ammunition, "ammo.dat", "w:722 w:-3 82 A3 EE 9E 84 EE EE", .family = 722,
                  .projectile = -3, .damage = 130, .lucky = 1, .always_hits = 1, .drop_rule = 2,
                  .damage_type = 9, .powers = 0x84);
    EXPECT_RECORD(ammunition, "ammo.dat", "w:-1 w:556 00 55 00*5", .family = -1, .projectile = 556,
                  .lucky = 1, .returns = 1, .drop_rule = 1, .explodes = 1);
    EXPECT_RECORD(ammunition, "ammo.dat", "w:0 w:0 00 48 00*5", .passes_obstacles = 1,
                  .explodes = 1);
}
END_TEST

START_TEST(reads_monsters_and_slots)
{
    EXPECT_RECORD(monster, "monsters.dat", "FD 86 8B 92 9D EE A9 F3 81 82 83 FD 84 EE EE 85 EE*7",
                  .strength = 63, .dexterity = 33, .intelligence = 34, .combat = 36, .alignment = 2,
                  .splits = 1, .armour = 9, .reach = 9, .damage = 10, .flies = 1, .swims = 1,
                  .no_body = 1, .vulnerabilities = 0x81, .immunities = 0x82, .flags = 0x83,
                  .attack_style = 5, .equipment = 0x84, .sound = 0x85);
    EXPECT_RECORD(monster, "monsters.dat", "00 00 00 01 02 00 00 05 00*15", .alignment = 1,
                  .cannot_die = 1, .flies = 1, .walks = 1);
    EXPECT_RECORD(monster, "monsters.dat", "00*7 18 00*15", .ethereal = 1, .no_body = 1);
    EXPECT_RECORD(ready, "ready.dat", "A7 EE*6", .is_spell = 1, .slot = 20);
    /* Here a last byte of FF is no deletion. */
    EXPECT_RECORD(ready, "ready.dat", "0E FF*6", .slot = 1);
}
END_TEST

START_TEST(numbers_equipment_from_one_and_replaces_it_whole)
{
    disk *own = u7_disk();
    ud_u7_equipment got = {.struct_size = sizeof got};
    disk_put(own, U7_STATIC "equip.dat",
             blob_of("02 00*60 w:644 64 05 EE EE 00*48 w:1030 0A C8 EE FF"));
    ud_game *game = u7_open_game(own);
    OK(ud_u7_get_equipment(game, 2, &got));
    REQUIRE(got.shapes[0] == 644 && got.chances[0] == 100 && got.quantities[0] == 5);
    REQUIRE(got.shapes[9] == 1030 && got.chances[9] == 10 && got.quantities[9] == 200);
    REQUIRE(got.shapes[1] == 0 && got.stored[4] == 0xEE);
    FAILS(ud_u7_get_equipment(game, 0, &got), UD_ERROR_NOT_FOUND, "equip.dat");
    FAILS(ud_u7_get_equipment(game, 3, &got), UD_ERROR_NOT_FOUND, "equip.dat");
    ud_game_free(game);

    disk_put(own, U7_PATCH "equip.dat", blob_of("01 w:7 00*58"));
    game = u7_open_game(own);
    OK(ud_u7_get_equipment(game, 1, &got));
    REQUIRE(got.shapes[0] == 7);
    FAILS(ud_u7_get_equipment(game, 2, &got), UD_ERROR_NOT_FOUND, "equip.dat");
    ud_game_free(game);
}
END_TEST

/* Gives byte 2 of a shape's record, or the status. */
#define MARK_READER(kind)                                                                          \
    static int kind##_mark(const ud_game *game, uint32_t shape)                                    \
    {                                                                                              \
        ud_u7_##kind record = {.struct_size = sizeof record};                                      \
        const ud_status status = ud_u7_get_##kind(game, shape, &record);                           \
        return status == UD_OK ? record.stored[2] : status;                                        \
    }
MARK_READER(weapon)
MARK_READER(armour)
MARK_READER(ammunition)
MARK_READER(monster)
MARK_READER(ready)

static const struct table {
    const char *file;
    size_t size;
    int (*mark)(const ud_game *game, uint32_t shape);
} tables[] = {
    {"weapons.dat", 21, weapon_mark},  {"armor.dat", 10, armour_mark},
    {"ammo.dat", 13, ammunition_mark}, {"monsters.dat", 25, monster_mark},
    {"ready.dat", 9, ready_mark},
};

static void put_record(blob *file, const struct table *table, int shape, int mark, int last)
{
    put(file, put_text(&(blob){0}, "w:%d %x 00*%d %x", shape, mark, (int)table->size - 4, last));
}

START_TEST(lets_a_patch_replace_add_and_delete_records)
{
    for (const struct table *table = tables; table < tables + COUNT(tables); table++) {
        blob base = blob_of("03");
        blob patch = blob_of("03");
        put_record(&base, table, 900, 1, 0);
        put_record(&base, table, 5, 2, 0);
        put_record(&base, table, 600, 3, 0);
        put_record(&patch, table, 5, 4, 0);
        put_record(&patch, table, 2000, 5, 0);
        put_record(&patch, table, 600, 6, 0xFF);
        disk *own = u7_disk();
        disk_put(own, put_text(&(blob){0}, U7_STATIC "%s", table->file), base);
        disk_put(own, put_text(&(blob){0}, U7_PATCH "%s", table->file), patch);
        ud_game *game = u7_open_game(own);
        REQUIRE(table->mark(game, 900) == 1 && table->mark(game, 5) == 4);
        REQUIRE(table->mark(game, 2000) == 5 && table->mark(game, 6) == UD_ERROR_NOT_FOUND);
        REQUIRE(table->mark(game, 600) == (table->mark == ready_mark ? 6 : UD_ERROR_NOT_FOUND));
        ud_game_free(game);
    }
}
END_TEST

START_TEST(reads_a_count_of_255_in_either_sense)
{
    static const struct {
        const char *head;
        int count;
    } cases[] = {{"FF", 255}, {"FF w:255", 255}, {"FF w:300", 300}, {"FF w:2", 2}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        blob file = blob_of(cases[i].head);
        for (int shape = 1; shape <= cases[i].count; shape++) {
            put_record(&file, &tables[1], shape, shape % 100, 0);
        }
        ud_game *game = game_with("armor.dat", file);
        REQUIRE(armour_mark(game, 1) == 1);
        REQUIRE(armour_mark(game, (uint32_t)cases[i].count) == cases[i].count % 100);
        ud_game_free(game);
    }
}
END_TEST

START_TEST(names_a_table_that_is_cut_short)
{
    const blob whole = blob_of("FF w:1 w:600 07 00*7");
    for (size_t size = 0; size < whole.size; size++) {
        ud_game *game = game_with("armor.dat", cut(whole, size));
        FAILS(armour_mark(game, 600), size ? UD_ERROR_DAMAGED : UD_ERROR_NOT_FOUND, "armor.dat: ");
        REQUIRE(weapon_mark(game, 600) == UD_ERROR_NOT_FOUND);
        ud_game_free(game);
    }
}
END_TEST

static ud_status read_tables(const ud_context *context)
{
    ud_game *game = NULL;
    ud_u7_armour armour = {.struct_size = sizeof armour};
    ud_u7_type type = {.struct_size = sizeof type};
    int32_t place = 0;
    ud_status status = ud_game_open(context, "u7", NULL, &game);
    STEP(status, ud_u7_get_armour(game, 600, &armour));
    STEP(status, ud_u7_get_type(game, 600, &type));
    STEP(status, ud_u7_get_weapon_place(game, 0, 0, &place, &place));
    ud_game_free(game);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "armor.dat", blob_of("01 w:600 00*8"));
    disk_put(own, U7_PATCH "armor.dat", blob_of("01 w:900 00*8"));
    disk_put(own, U7_STATIC "wihh.dat", blob_of("w:0x800 @840"));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, read_tables);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, read_tables);
}
END_TEST

RUN_TESTS(reads_weapons, reads_armour_and_ammunition, reads_monsters_and_slots,
          numbers_equipment_from_one_and_replaces_it_whole,
          lets_a_patch_replace_add_and_delete_records, reads_a_count_of_255_in_either_sense,
          names_a_table_that_is_cut_short, passes_on_failures_of_memory_and_disk)
