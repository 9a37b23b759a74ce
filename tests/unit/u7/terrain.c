/* u7map, u7chunks and u7ifix. */
#include "u7_install.h"
#include "views.h"

#define V2_MARK "FF FF FF FF 'exlt' 00 00 "

/* Chunk 1 is the first of the map; the rest is chunk 0. */
static disk *disk_with_chunks(const char *chunks)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 @12000"));
    disk_put(own, U7_STATIC "u7chunks", blob_of(chunks));
    return own;
}

/* Each cell as "shape.frame", with "*" if marked, and "/tile.frame" for an object. */
static const char *ground_text(const ud_map *map, area tiles)
{
    ud_u7_ground cells[16];
    blob text = {0};
    OK(ud_u7_read_ground(map, tiles.x, tiles.y, tiles.width, tiles.height, cells, sizeof *cells));
    for (const ud_u7_ground *cell = cells; cell < cells + tiles.width * tiles.height; cell++) {
        put_text(&text, "%d.%u%s", (int32_t)cell->shape, cell->frame, cell->marked ? "*" : "");
        if (cell->is_object) {
            put_text(&text, "/%d.%u", (int32_t)cell->tile_shape, cell->tile_frame);
        } else {
            REQUIRE(cell->tile_shape == cell->shape && cell->tile_frame == cell->frame);
        }
        put_text(&text, " ");
    }
    return (const char *)text.data;
}

START_TEST(lays_out_the_map_region_by_region)
{
    disk *own = disk_with_chunks("@200 w:1*256 w:0x401*256 w:0x801*256");
    /* The second row of region 0, the start of region 1, and the very last chunk. */
    disk_put(own, U7_STATIC "u7map", blob_of("@20 w:1 @200 w:2 @11FFE w:3"));
    ud_map *map = u7_open_map(own);
    SAME_TEXT(ground_text(map, (area){15, 15, 2, 2}), "0.0 0.0 1.0 0.0 ");
    SAME_TEXT(ground_text(map, (area){255, 0, 2, 1}), "0.0 1.1 ");
    SAME_TEXT(ground_text(map, (area){-1, -1, 2, 2}), "1.2 0.0 0.0 0.0 ");
    SAME_TEXT(ground_text(map, (area){INT32_MAX, INT32_MIN, 2, 1}), "0.0 0.0 ");
    ud_u7_ground cell;
    OK(ud_u7_read_ground(map, 3071 + 3072, 3071, 1, 1, &cell, sizeof cell));
    REQUIRE(cell.chunk == 3 && cell.struct_size == sizeof cell);
    ud_map_free(map);
}
END_TEST

START_TEST(reads_both_versions_of_u7chunks)
{
    ud_map *map = u7_open_map(disk_with_chunks("@200 w:0x8C01 w:0x0496 w:0x80A8 @400"));
    SAME_TEXT(ground_text(map, (area){0, 0, 4, 1}), "1.3* 150.1/1.3 168.32/0.0 0.0 ");
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), "150.1 at 1,0,0; 168.32 at 2,0,0; ");
    REQUIRE(object_after(map, 0).source == UD_SOURCE_CHUNK);
    ud_map_free(map);

    disk *own = disk_with_chunks(V2_MARK "@30A w:1 23 w:1500 00 @607 w:150 03");
    u7_put_record(own, U7_STATIC "shapes.vga", 1500, U7_SHAPE(u7_box(1, 1, 1)));
    map = u7_open_map(own);
    SAME_TEXT(ground_text(map, (area){0, 0, 2, 1}), "1.3 1500.0/1.3 ");
    SAME_TEXT(objects_text(map, (ud_object_filter){0}), "1500.0 at 1,0,0; 150.3 at 15,15,0; ");
    ud_map_free(map);
}
END_TEST

START_TEST(tells_tiles_from_objects_by_their_art_and_not_their_number)
{
    disk *own = disk_with_chunks("@200 w:0x0658 w:5 @400");
    u7_put_record(own, U7_STATIC "shapes.vga", 600, blob_of("31*64 32*64"));
    u7_put_record(own, U7_STATIC "shapes.vga", 5, U7_SHAPE(u7_box(1, 1, 0x33)));
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, (ud_view_options){0});
    SAME_TEXT(ground_text(map, (area){0, 0, 2, 1}), "600.1 5.0/600.1 ");
    SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, (area){0, 7, 17, 1}), blob_of("32*15 33 0A"));
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

START_TEST(fills_in_the_ground_under_an_object)
{
    static const char *const cases[][2] = {
        {"@200 w:150 w:12 w:0*14 w:12 w:1 @400", "150.0/1.0 "},
        {"@200 w:150 w:0x40C w:0*14 w:12 w:1 @400", "150.0/12.1 "},
        {"@200 w:150*255 w:0x801", "150.0/1.2 "},
        {"@200 w:150*256", "150.0/-1.0 "},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_map *map = u7_open_map(disk_with_chunks(cases[i][0]));
        SAME_TEXT(ground_text(map, (area){0, 0, 1, 1}), cases[i][1]);
        ud_map_free(map);
    }
}
END_TEST

START_TEST(draws_all_tiles_of_a_chunk_before_its_objects)
{
    /* The rug is the first cell, and reaches over tiles that come after it. */
    disk *own = disk_with_chunks("@200 w:500 w:1*255");
    u7_put_shape(own, 500, "00 00 00", U7_SHAPE(blob_of("w:2 w:0 w:0 w:1 w:7 w:0 w:1 07 63 w:0")));
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, (ud_view_options){0});
    SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, (area){6, 7, 5, 2}),
               blob_of("14 14 14 14 14  14 63 63 63 14"));
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

START_TEST(reads_both_versions_of_u7ifix_and_keeps_all_bits_of_a_lift)
{
    disk *own = u7_disk();
    u7_put_record(own, U7_STATIC "U7IFIX0D", 0x12, blob_of("3F 0D w:0x8CA0  00 F1 w:150"));
    u7_put_record(own, U7_STATIC "u7ifix8f", 255, blob_of("F3 C8 w:2000 C9"));
    disk_put(own, U7_STATIC "u7ifix8f",
             patched(disk_get(own, U7_STATIC "u7ifix8f"), 0x58, "d:0xCC01"));
    disk_put(own, U7_STATIC "u7ifix00", blob_of(""));
    disk_put(own, U7_STATIC "u7ifix01", flex_of(NULL, 0));
    ud_map *map = u7_open_map(own);
    SAME_TEXT(objects_text(map, (ud_object_filter){0}),
              "160.35 at 291,287,13; 150.0 at 288,272,1; 2000.201 at 3071,3059,200; ");
    ud_object object = object_after(map, 2);
    SAME_BYTES(((blob){object.stored, object.stored_size, 0}), blob_of("F3 C8 w:2000 C9"));
    REQUIRE(object.source == UD_SOURCE_FIXED);
    ud_map_free(map);
}
END_TEST

START_TEST(reads_a_missing_u7map_as_zeros)
{
    disk *own = disk_with_chunks("w:1*256");
    disk_remove(own, U7_STATIC "u7map");
    ud_map *map = u7_open_map(own);
    SAME_TEXT(ground_text(map, (area){2000, 3000, 1, 1}), "1.0 ");
    ud_map_free(map);
}
END_TEST

RUN_TESTS(lays_out_the_map_region_by_region, reads_both_versions_of_u7chunks,
          tells_tiles_from_objects_by_their_art_and_not_their_number,
          fills_in_the_ground_under_an_object, draws_all_tiles_of_a_chunk_before_its_objects,
          reads_both_versions_of_u7ifix_and_keeps_all_bits_of_a_lift,
          reads_a_missing_u7map_as_zeros)
