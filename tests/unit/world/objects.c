/* Walking the objects of a map, and what becomes of faults in it. */
#include "heap.h"
#include "u7_install.h"
#include "views.h"

#define RUG "150.0 at 0,0,0; "
#define WALL "160.0 at 15,16,0; "
#define CHEST "161.0 at 3,4,0; "
#define BAG ">161.0 at 9,9,0; "
#define COIN ">>162.0 at 8,8,0 quantity 5; "
#define KEY "163.0 at 255,4,0; "
#define FAR_WALL "160.0 at 256,4,0; "
#define FAR_COIN "162.0 at 3071,3071,0 quantity 1; "

static disk *town(void)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 @12000"));
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200 w:150 @400"));
    u7_add_fixed(own, 15, 16, 0, U7_WALL, 0);
    u7_add_fixed(own, 256, 4, 0, U7_WALL, 0);
    u7_put_member(own, "u7ireg00",
                  blob_of("0C 03 04 w:161 w:1 00*6  0C 09 09 w:161 w:1 00*6  06 08 08 w:162 00 05 "
                          "01 01  06 FF 04 w:163 00 00"));
    u7_put_member(own, "u7ireg8f", blob_of("06 FF FF w:162 00 01"));
    return own;
}

#define AREA(left, top, across, down)                                                              \
    .flags = UD_FILTER_AREA, .x = (left), .y = (top), .width = (across), .height = (down)

START_TEST(filters_by_source_shape_class_and_area)
{
    static const struct {
        ud_object_filter filter;
        const char *objects;
    } cases[] = {
        {{0}, RUG WALL CHEST BAG COIN KEY FAR_WALL FAR_COIN},
        {{.sources = UD_SOURCE_CHUNK | UD_SOURCE_FIXED}, RUG WALL FAR_WALL},
        {{.sources = UD_SOURCE_DYNAMIC}, CHEST BAG COIN KEY FAR_COIN},
        {{.sources = UD_SOURCE_GLOB | UD_SOURCE_NPC}, ""},
        {{.flags = UD_FILTER_TOP_LEVEL}, RUG WALL CHEST KEY FAR_WALL FAR_COIN},
        {{.flags = UD_FILTER_SHAPE, .shape = U7_COIN}, COIN FAR_COIN},
        {{.flags = UD_FILTER_SHAPE | UD_FILTER_TOP_LEVEL, .shape = U7_COIN}, FAR_COIN},
        {{.flags = UD_FILTER_FAMILY, .family = UD_U7_CONTAINER}, CHEST BAG},
        {{AREA(3, 4, 1, 1)}, CHEST BAG COIN},
        {{AREA(4, 0, 12, 16)}, ""},
        {{AREA(4, 0, 11, 17)}, ""},
        {{AREA(4, 0, 12, 17)}, WALL},
        {{AREA(255, 4, 2, 1)}, KEY FAR_WALL},
        {{AREA(0, 0, 0, 9)}, ""},
        {{AREA(9, 9, -9, -9)}, ""},
        {{AREA(-1, -1, 2, 2)}, RUG FAR_COIN},
        {{AREA(3071, 3 * 3072, 2, 1)}, RUG},
        {{AREA(4, 0, 3071, 5)}, RUG KEY FAR_WALL},
        {{AREA(INT32_MIN, INT32_MAX, INT32_MAX, INT32_MAX)},
         RUG WALL CHEST BAG COIN KEY FAR_WALL FAR_COIN},
    };
    ud_map *map = u7_open_map(town());
    for (size_t i = 0; i < COUNT(cases); i++) {
        SAME_TEXT(objects_text(map, cases[i].filter), cases[i].objects);
    }
    ud_map_free(map);
}
END_TEST

START_TEST(reads_many_at_once_into_elements_of_any_size)
{
    struct grown {
        ud_object object;
        uint64_t later_field;
    } many[5];
    memset(many, 0xDD, sizeof many);
    ud_map *map = u7_open_map(town());
    ud_object_iter *iter = NULL;
    size_t count = 0;
    OK(ud_object_iter_create(map, NULL, &iter));
    ud_map_free(map);
    OK(ud_object_iter_read(iter, &many[0].object, sizeof *many, COUNT(many), &count));
    REQUIRE(count == 5 && many[4].object.quantity == 5);
    REQUIRE(many[4].object.struct_size == sizeof *many && many[4].later_field == 0);
    OK(ud_object_iter_read(iter, &many[0].object, sizeof *many, COUNT(many), &count));
    REQUIRE(count == 3 && many[2].object.x == 3071);
    REQUIRE(ud_object_iter_read(iter, &many[0].object, sizeof *many, 1, &count) == UD_END);
    REQUIRE(count == 0);
    ud_object_iter_free(iter);
}
END_TEST

START_TEST(gives_ids_that_last_and_lead_to_holders)
{
    disk *own = town();
    /* One stored rug stands in two places. */
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 w:1 @12000"));
    ud_map *map = u7_open_map(own);
    ud_map *again = u7_open_map(own);
    ud_object all[9];
    ud_object found = {.struct_size = sizeof found};
    for (size_t i = COUNT(all); i-- > 0;) {
        all[i] = object_after(map, i);
        OK(ud_map_get_object(again, all[i].id, &found));
        REQUIRE(found.id && found.id == all[i].id && found.parent == all[i].parent);
        REQUIRE(found.shape == all[i].shape && found.x == all[i].x && found.y == all[i].y);
    }
    REQUIRE(all[0].x == 0 && all[1].x == 16 && all[3].shape == U7_CHEST && all[3].parent == 0);
    REQUIRE(all[4].parent == all[3].id && all[5].parent == all[4].id && all[6].parent == 0);
    const uint64_t strangers[] = {0, 1, all[6].id + 1, UINT64_MAX};
    for (size_t i = 0; i < COUNT(strangers); i++) {
        FAILS(ud_map_get_object(map, strangers[i], &found), UD_ERROR_NOT_FOUND, "has no object");
    }
    ud_map_free(map);
    ud_map_free(again);
}
END_TEST

START_TEST(fails_a_damaged_region_alone_and_by_name)
{
    disk *own = town();
    u7_put_record(own, U7_STATIC "u7ifix00", 7, blob_of("01 02 03"));
    ud_map *map = u7_open_map(own);
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), RUG
              "!u7/static/u7ifix00: record 7: its 3 bytes are not whole entries of 5; " CHEST BAG
                  COIN KEY FAR_WALL FAR_COIN);
    SAME_TEXT(objects_text(map, (ud_object_filter){AREA(256, 0, 9, 9)}), FAR_WALL);

    ud_view *view = view_of(map, (ud_view_options){0});
    const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, (area){0, 0, 40, 40});
    for (int pass = 0; pass < 2; pass++) {
        FAILS(ud_view_draw(view, &surface, 0, 0), UD_ERROR_DAMAGED, "u7/static/u7ifix00: record 7");
        REQUIRE(surface_bytes(&surface).data[39 * 40 + 31] == 161);
        REQUIRE(view_index(view, 2055, 39) == 160);
    }
    ud_display_iter *iter = NULL;
    ud_display_item item = {.struct_size = sizeof item};
    OK(ud_display_iter_create(view, 0, 0, 8, 8, &iter));
    FAILS(ud_display_iter_next(iter, &item), UD_ERROR_DAMAGED, "u7/static/u7ifix00: record 7");
    OK(ud_display_iter_next(iter, &item));
    ud_display_iter_free(iter);

    view_set(view, (ud_view_options){.hidden_sources = UD_SOURCE_FIXED});
    OK(ud_view_draw(view, &surface, 0, 0));
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

START_TEST(counts_any_unreadable_region_as_damaged)
{
    const blob whole = disk_get(town(), U7_STATIC "u7ifix01");
    const blob forms[] = {cut(whole, whole.size - 1), cut(whole, 100), cut(whole, 3),
                          blob_of("'no Flex'*40"), patched(whole, 0x54, "d:0x7FFFFFFF")};
    ud_map *sound = u7_open_map(town());
    const uint64_t id = object_after(sound, 6).id;
    ud_map_free(sound);
    for (size_t i = 0; i < COUNT(forms); i++) {
        disk *own = town();
        disk_put(own, U7_STATIC "u7ifix01", forms[i]);
        ud_map *map = u7_open_map(own);
        ud_object wall = {.struct_size = sizeof wall};
        FAILS(ud_map_get_object(map, id, &wall), UD_ERROR_DAMAGED, "u7/static/u7ifix01: ");
        ud_view *view = view_of(map, (ud_view_options){0});
        const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, (area){0, 0, 16, 1});
        FAILS(ud_view_draw(view, &surface, 2040, 39), UD_ERROR_DAMAGED, "u7/static/u7ifix01: ");
        SAME_BYTES(surface_bytes(&surface), blob_of("A3*8 0A*8"));
        ud_view_free(view);
        ud_map_free(map);
    }
}
END_TEST

START_TEST(fails_only_the_regions_that_a_short_u7map_lacks)
{
    disk *own = town();
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 @11FFF"));
    ud_map *map = u7_open_map(own);
    SAME_TEXT(objects_text(map, (ud_object_filter){.sources = UD_SOURCE_CHUNK}),
              RUG "!u7/static/u7map: ends at byte 73727 of 73728; ");
    ud_u7_ground cell;
    FAILS(ud_u7_read_ground(map, -1, -1, 1, 1, &cell, sizeof cell), UD_ERROR_DAMAGED, "u7map");
    ud_view *view = view_of(map, (ud_view_options){0});
    const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, (area){0, 0, 2, 1});
    FAILS(ud_view_draw(view, &surface, -1, -100), UD_ERROR_DAMAGED, "u7/static/u7map");
    SAME_BYTES(surface_bytes(&surface), blob_of("00 0A"));
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

/* Tiles 1, 1 and 41, 41 must show index `shown`. */
static void expect_one_warning(disk *own, uint8_t shown, const char *wanted)
{
    ud_map *map = u7_open_map(own);
    for (int pass = 0; pass < 2; pass++) {
        ud_view *view = view_of(map, (ud_view_options){0});
        const area both = {0, 0, 400, 400};
        const blob pixels = view_pixels(view, UD_PIXELS_INDEXED, both);
        REQUIRE(pixels.data[15 * 400 + 15] == shown && pixels.data[335 * 400 + 335] == shown);
        REQUIRE(pixels.data[200 * 400 + 200] == 10);
        SAME_BYTES(view_pixels_from_list(view, both), pixels);
        ud_view_free(view);
    }
    REQUIRE(!strchr(objects_text(map, (ud_object_filter){0}), '!'));
    const char *warnings = disk_take_warnings(own);
    ck_assert_msg(strstr(warnings, wanted) == warnings && !strchr(warnings, '\n')[1], "%s",
                  warnings);
    ud_map_free(map);
}

START_TEST(warns_once_of_a_chunk_shape_or_frame_that_does_not_exist)
{
    static const struct {
        const char *chunks;
        uint8_t shown;
        const char *warning;
    } terrains[] = {
        {"@3FF", 0, "u7/static/u7chunks: has no chunk 1, which the map uses"},
        {"@200 w:7*256", 0, "u7/static/shapes.vga: has no shape 7"},
        {"@200 w:0x1001*256", 0, "u7/static/shapes.vga: record 1, frame 4"},
        {"@200 w:0 w:700*255", 10, "u7/static/shapes.vga: has no shape 700"},
    };
    for (size_t i = 0; i < COUNT(terrains); i++) {
        disk *own = u7_disk();
        disk_put(own, U7_STATIC "u7map", blob_of("w:1 @44 w:1 @12000"));
        disk_put(own, U7_STATIC "u7chunks", blob_of(terrains[i].chunks));
        expect_one_warning(own, terrains[i].shown, terrains[i].warning);
    }
    static const struct {
        uint32_t shape;
        uint32_t frame;
        const char *warning;
    } objects[] = {
        {5000, 0, "u7/static/shapes.vga: has no shape 5000"},
        {U7_WALL, 1, "u7/static/shapes.vga: record 160, frame 1"},
        {500, 0, "u7/static/shapes.vga: record 500, frame 0"},
    };
    for (size_t i = 0; i < COUNT(objects); i++) {
        disk *own = u7_disk();
        u7_put_shape(own, 500, "00 00 00", U7_SHAPE(cut(u7_box(4, 4, 1), 20)));
        u7_add_fixed(own, 1, 1, 0, objects[i].shape, objects[i].frame);
        u7_add_fixed(own, 41, 41, 0, objects[i].shape, objects[i].frame);
        expect_one_warning(own, 10, objects[i].warning);
    }
}
END_TEST

static ud_status walk_and_draw(const ud_context *context)
{
    ud_game *game = NULL;
    ud_map *map = NULL;
    ud_view *view = NULL;
    ud_object_iter *objects = NULL;
    ud_display_iter *items = NULL;
    ud_object found[8];
    ud_display_item listed[8];
    size_t count = 0;
    const ud_object added = {.struct_size = sizeof added, .shape = U7_FLAME};
    const ud_surface surface = blank_surface(UD_PIXELS_RGBA, (area){0, 0, 40, 40});
    ud_status status = ud_game_open(context, "u7", NULL, &game);
    STEP(status, ud_map_open(game, NULL, 0, &map));
    STEP(status, ud_view_create(map, NULL, &view));
    STEP(status, ud_view_add_object(view, &added));
    STEP(status, ud_view_draw(view, &surface, 0, 0));
    STEP(status, ud_display_iter_create(view, 0, 0, 8, 8, &items));
    STEP(status, ud_display_iter_read(items, listed, sizeof *listed, COUNT(listed), &count));
    STEP(status, ud_object_iter_create(map, NULL, &objects));
    STEP(status, ud_object_iter_read(objects, found, sizeof *found, COUNT(found), &count));
    ud_game_free(game);
    ud_map_free(map);
    ud_view_free(view);
    ud_object_iter_free(objects);
    ud_display_iter_free(items);
    return status;
}

START_TEST(passes_on_failures_of_memory_and_disk)
{
    disk *own = town();
    u7_put_shape(own, U7_CHEST, "28 06 80", U7_SHAPE(u7_box(12, 12, 250)));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, walk_and_draw);
    disk_fail_each(own, &own->reads, UD_ERROR_IO, walk_and_draw);
    SAME_TEXT(disk_take_warnings(own), "");
}
END_TEST

START_TEST(draws_the_same_after_a_passing_failure)
{
    disk *own = town();
    const area where = {-20, -20, 180, 180};
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, (ud_view_options){0});
    const blob wanted = view_pixels(view, UD_PIXELS_INDEXED, where);
    const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, where);
    tally *const kinds[] = {&own->allocations, &own->reads};
    for (size_t kind = 0; kind < COUNT(kinds); kind++) {
        ud_status status = UD_END;
        for (size_t failing = 1; status != UD_OK; failing++) {
            ud_view_free(view);
            ud_map_free(map);
            map = u7_open_map(own);
            view = view_of(map, (ud_view_options){0});
            kinds[kind]->failing = kinds[kind]->count + failing;
            status = ud_view_draw(view, &surface, where.x, where.y);
            REQUIRE((status == UD_OK) == (kinds[kind]->count < kinds[kind]->failing));
            kinds[kind]->failing = 0;
            SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, where), wanted);
        }
    }
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

RUN_TESTS(filters_by_source_shape_class_and_area, reads_many_at_once_into_elements_of_any_size,
          gives_ids_that_last_and_lead_to_holders, fails_a_damaged_region_alone_and_by_name,
          counts_any_unreadable_region_as_damaged, fails_only_the_regions_that_a_short_u7map_lacks,
          warns_once_of_a_chunk_shape_or_frame_that_does_not_exist,
          passes_on_failures_of_memory_and_disk, draws_the_same_after_a_passing_failure)
