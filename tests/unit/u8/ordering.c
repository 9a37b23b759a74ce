/* Which of two items is painted later. In the comments, X and Y are world units over 4. */
#include "u8_install.h"
#include "views.h"

/* Fixed shapes, by footpad and height. */
#define POST "01 00 10 51"
#define CUBE "01 00 10 11"
#define PATCH "01 00 10 01"
#define WALL_ALONG_Y "01 00 10 5F"
#define WALL_ALONG_X "01 00 F0 51"
#define FLOOR "01 00 F0 0F"
#define WINS_TIES " 00 40"

enum {
    A = 20,
    B = 21
};

typedef struct pair {
    const char *a_type; /* It stands at X 100, Y 100, z 0. */
    const char *b_type;
    const char *b_item;
    const char *later; /* With A first in the file, and with B first. */
} pair;

static char painted_later(const pair *both, blob pictures, bool a_is_first)
{
    disk *own = u8_disk();
    const char *a_item = "400 400 0 20;";
    u8_put_shape(own, A, both->a_type, pictures);
    u8_put_shape(own, B, both->b_type, pictures);
    u8_put_record(own, U8_STATIC "fixed.dat", 1,
                  u8_items(put_text(&(blob){0}, "%s%s", a_is_first ? a_item : both->b_item,
                                    a_is_first ? both->b_item : a_item)));
    ud_map *map = u8_open_map(own, 1);
    ud_view *view = view_of(map, (ud_view_options){0});
    const char *second = strchr(view_list_text(view, (area){-200, -100, 400, 400}), ';');
    ud_view_free(view);
    ud_map_free(map);
    REQUIRE(second && strlen(second) > 4);
    return second[3] == '0' ? 'A' : 'B';
}

static void expect_order(const pair *cases, size_t count, blob picture)
{
    for (size_t i = 0; i < count; i++) {
        const char got[] = {painted_later(&cases[i], U8_SHAPE(picture), true),
                            painted_later(&cases[i], U8_SHAPE(picture), false), '\0'};
        ck_assert_msg(strcmp(got, cases[i].later) == 0, "case %u gives %s", (unsigned)i, got);
    }
}

#define EXPECT_ORDER(cases) expect_order(cases, COUNT(cases), u8_box(200, 200, 100, 100, 1))

/* Here B always has the smaller sum, so only a rule puts it later. */
START_TEST(separates_by_x_y_and_z)
{
    static const pair cases[] = {
        {POST, WALL_ALONG_Y, "432 480 0 21;", "BB"},
        {POST, WALL_ALONG_Y, "431 480 0 21;", "AA"},
        {POST, WALL_ALONG_X, "480 432 0 21;", "BB"},
        {POST, WALL_ALONG_X, "480 431 0 21;", "AA"},
        {CUBE, FLOOR, "480 480 8 21;", "BB"},
        {CUBE, FLOOR, "480 480 7 21;", "AA"},
        {POST WINS_TIES, WALL_ALONG_Y, "432 480 0 21;", "BB"},
        {CUBE WINS_TIES, FLOOR, "480 480 8 21;", "BB"},
    };
    EXPECT_ORDER(cases);
}
END_TEST

START_TEST(gives_height_1_to_a_flat_shape_that_is_not_fixed)
{
    static const pair cases[] = {
        {PATCH, FLOOR, "480 480 0 21;", "AA"},
        {PATCH, "00 00 F0 0F", "480 480 0 21;", "BB"},
        {"00 00 10 01", FLOOR, "480 480 1 21;", "BB"},
    };
    EXPECT_ORDER(cases);
}
END_TEST

START_TEST(breaks_ties_by_the_type_and_then_by_the_sum)
{
    static const pair cases[] = {
        {PATCH, FLOOR WINS_TIES, "480 480 0 21;", "BB"},
        {PATCH WINS_TIES, FLOOR WINS_TIES, "480 480 0 21;", "AA"},
        {POST, "01 00 20 52" WINS_TIES, "400 400 0 21;", "BB"},
        /* A's sum is 92 + 92, and B's is 84 + 84 + 2z. */
        {POST, "01 00 20 52", "400 400 7 21;", "AA"},
        {POST, "01 00 20 52", "400 400 8 21;", "BA"},
        {POST, "01 00 20 52", "400 400 9 21;", "BB"},
    };
    EXPECT_ORDER(cases);
}
END_TEST

START_TEST(exchanges_the_footpad_of_a_flipped_item)
{
    static const pair cases[] = {
        {POST, WALL_ALONG_X, "432 400 0 21;", "AA"},
        {POST, WALL_ALONG_X, "432 400 0 21 0 0x20;", "BB"},
    };
    EXPECT_ORDER(cases);
}
END_TEST

START_TEST(paints_thin_boxes_in_one_plane_in_the_order_of_loading)
{
    static const pair cases[] = {
        {"01 00 00 22", "01 00 00 22", "400 416 0 21;", "BA"},
        {"01 00 20 20", "01 00 20 20", "416 400 0 21;", "BA"},
    };
    EXPECT_ORDER(cases);
}
END_TEST

START_TEST(needs_outlines_and_pictures_that_overlap)
{
    /* For each span: just touching, and then overlapping by 1. */
    static const pair outlines[] = {
        {CUBE, "01 00 10 0F", "432 480 0 21;", "AA"}, {CUBE, "01 00 10 0F", "432 480 1 21;", "BB"},
        {CUBE, "01 00 F0 01", "480 432 0 21;", "AA"}, {CUBE, "01 00 F0 01", "480 432 1 21;", "BB"},
        {CUBE, "01 00 10 1F", "432 368 0 21;", "AA"}, {CUBE, "01 00 10 1F", "432 372 0 21;", "BB"},
    };
    EXPECT_ORDER(outlines);
    /* The hot spots are 12 columns apart. */
    expect_order(&(pair){POST, WALL_ALONG_Y, "432 480 0 21;", "AA"}, 1, u8_box(12, 99, 0, 99, 1));
    expect_order(&(pair){POST, WALL_ALONG_Y, "432 480 0 21;", "BB"}, 1, u8_box(13, 99, 0, 99, 1));
}
END_TEST

START_TEST(draws_a_cycle_the_same_in_tiles)
{
    /* 21 is beyond 20 in X, 22 is beyond 21 in Y, and 20 is above 22. */
    disk *own = u8_disk();
    u8_put_shape(own, 20, "01 00 20 24", (blob){0});
    u8_put_shape(own, 21, "01 00 20 42", (blob){0});
    u8_put_shape(own, 22, "01 00 40 22", (blob){0});
    u8_put_record(own, U8_STATIC "fixed.dat", 1,
                  u8_items("464 528 16 20; 528 464 0 21; 528 528 0 22;"));
    ud_map *map = u8_open_map(own, 1);
    ud_view *kept = view_of(map, (ud_view_options){0});
    const area all = {-40, 60, 80, 80};
    const blob whole = view_pixels(kept, UD_PIXELS_INDEXED, all);
    for (int index = 120; index <= 122; index++) {
        REQUIRE(memchr(whole.data, index, whole.size));
    }
    for (int32_t y = 0; y < all.height; y += 4) {
        for (int32_t x = 0; x < all.width; x += 8) {
            ud_view *fresh = view_of(map, (ud_view_options){0});
            const blob tile =
                view_pixels(fresh, UD_PIXELS_INDEXED, (area){all.x + x, all.y + y, 8, 4});
            for (int32_t at = 0; at < 32; at++) {
                REQUIRE(tile.data[at] == whole.data[(y + at / 8) * all.width + x + at % 8]);
            }
            ud_view_free(fresh);
        }
    }
    ud_view_free(kept);
    ud_map_free(map);
}
END_TEST

/* The top of a tile of 4 × 4, which meets those of its neighbours exactly. */
static blob diamond(int32_t above)
{
    blob head = blob_of("@08 w:1 w:64 w:32 w:32");
    blob rows = {0};
    put_u16(&head, 32 + above);
    for (int32_t row = 0; row < 32; row++) {
        const int32_t half = 2 * (row < 16 ? row : 31 - row) + 1;
        put_u16(&head, 2 * (32 - row) + (int64_t)rows.size);
        put(&rows, put_text(&(blob){0}, "%x %x 01 %x", 32 - half, 4 * half + 1, 32 - half));
    }
    put_blob(&head, rows);
    return head;
}

/* Of the tiles that a figure stands on, those in front have the greater sum. */
START_TEST(shows_the_foot_of_a_figure_on_the_edge_of_a_tile)
{
    for (int32_t height = 0; height <= 8; height += 8) {
        disk *own = u8_disk();
        u8_put_shape(own, 20, height ? "09 00 40 14" : "09 00 40 04", U8_SHAPE(diamond(height)));
        u8_put_shape(own, 1, "02 60 20 52", U8_SHAPE(u8_box(4, 2, 2, 4, 2)));
        u8_put_record(own, U8_STATIC "fixed.dat", 1,
                      u8_items("511 511 0 20; 639 511 0 20; 511 639 0 20; 639 639 0 20;"));
        ud_map *map = u8_open_map(own, 1);
        ud_view *view = view_of(map, (ud_view_options){0});
        for (int32_t y = 487; y < 600; y += 4) {
            for (int32_t x = 487; x < 600; x += 4) {
                const area foot = {x / 4 - y / 4 - 2, x / 8 + y / 8 - height - 4, 4, 2};
                ud_view_clear_objects(view);
                SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, foot), blob_of("01*8"));
                view_add(view, (ud_object){.x = x, .y = y, .z = height, .shape = 1});
                SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, foot), blob_of("02*8"));
            }
        }
        ud_view_free(view);
        ud_map_free(map);
    }
}
END_TEST

RUN_TESTS(separates_by_x_y_and_z, gives_height_1_to_a_flat_shape_that_is_not_fixed,
          breaks_ties_by_the_type_and_then_by_the_sum, exchanges_the_footpad_of_a_flipped_item,
          paints_thin_boxes_in_one_plane_in_the_order_of_loading,
          needs_outlines_and_pictures_that_overlap, draws_a_cycle_the_same_in_tiles,
          shows_the_foot_of_a_figure_on_the_edge_of_a_tile)
