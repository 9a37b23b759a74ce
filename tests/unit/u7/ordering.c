/* Which of two objects is drawn later. */
#include "u7_install.h"
#include "views.h"

static const area corner = {0, 0, 400, 400};

typedef struct block {
    int32_t x;
    int32_t y;
    int32_t z;
    int32_t size_x;
    int32_t size_y;
    int32_t height;
} block;

/*
 * `later` names the one that is drawn later when a is loaded first, and then when b is. Within a
 * chunk, "ab" means that there is no constraint.
 */
typedef struct pair {
    block a;
    block b;
    const char *later;
} pair;

/* The shapes of a and b are 500 and 501. Their pictures are large enough to overlap. */
static void put_block(disk *own, uint32_t shape, block of, blob pictures)
{
    const char *type =
        put_text(&(blob){0}, "%x 00 %x", of.height << 5, (of.size_x - 1) | (of.size_y - 1) << 3);
    u7_put_shape(own, shape, type, pictures);
}

static disk *disk_for(pair two)
{
    disk *own = u7_disk();
    put_block(own, 500, two.a, U7_SHAPE(u7_box(60, 60, 'a')));
    put_block(own, 501, two.b, U7_SHAPE(u7_box(60, 60, 'b')));
    return own;
}

static void expect_later(disk *own, pair two, uint32_t frame_of_a)
{
    const ud_object objects[] = {
        {.id = 1, .x = two.a.x, .y = two.a.y, .z = two.a.z, .shape = 500, .frame = frame_of_a},
        {.id = 2, .x = two.b.x, .y = two.b.y, .z = two.b.z, .shape = 501},
    };
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, (ud_view_options){0});
    char later[3] = "";
    for (size_t first = 0; first < 2; first++) {
        ud_view_clear_objects(view);
        view_add(view, objects[first]);
        view_add(view, objects[!first]);
        const char *list = view_list_text(view, corner);
        REQUIRE(strstr(list, "500.") && strstr(list, "501."));
        later[first] = strstr(list, "500.") == list ? 'b' : 'a';
    }
    ck_assert_msg(strcmp(later, two.later) == 0, "a at %d,%d,%d and b at %d,%d,%d give %s", two.a.x,
                  two.a.y, two.a.z, two.b.x, two.b.y, two.b.z, later);
    ud_view_free(view);
    ud_map_free(map);
}

static void expect_pairs(const pair *pairs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        expect_later(disk_for(pairs[i]), pairs[i], 0);
    }
}

START_TEST(follows_the_rule_of_both_engines)
{
    static const pair pairs[] = {
        /* All axes abstain. */
        {{9, 9, 1, 2, 2, 2}, {9, 9, 1, 2, 2, 2}, "ab"},
        /* Those that vote agree: for the higher start, or else the shorter range. */
        {{9, 9, 0, 1, 1, 1}, {10, 9, 0, 1, 1, 1}, "bb"},
        {{9, 9, 0, 1, 1, 1}, {9, 10, 0, 1, 1, 1}, "bb"},
        {{9, 9, 0, 1, 1, 1}, {9, 9, 1, 1, 1, 1}, "bb"},
        {{10, 9, 0, 3, 1, 1}, {8, 9, 0, 1, 1, 1}, "bb"},
        {{9, 9, 0, 1, 1, 2}, {9, 9, 0, 1, 1, 1}, "bb"},
        /* x and y overlap. */
        {{10, 10, 0, 3, 3, 1}, {9, 9, 1, 3, 3, 1}, "bb"},
        {{10, 9, 0, 3, 3, 1}, {9, 10, 0, 3, 3, 1}, "ab"},
        /* Just x is disjoint, while z overlaps, agrees, or disagrees. */
        {{8, 10, 1, 1, 3, 2}, {10, 9, 0, 1, 3, 2}, "bb"},
        {{8, 10, 0, 1, 3, 1}, {10, 9, 2, 1, 3, 1}, "bb"},
        {{8, 10, 2, 1, 3, 1}, {10, 9, 0, 1, 3, 1}, "ab"},
        /* The same for y. */
        {{10, 8, 1, 3, 1, 2}, {9, 10, 0, 3, 1, 2}, "bb"},
        {{10, 8, 0, 3, 1, 1}, {9, 10, 2, 3, 1, 1}, "bb"},
        {{10, 8, 2, 3, 1, 1}, {9, 10, 0, 3, 1, 1}, "ab"},
        /* Both are disjoint, and agree. */
        {{8, 8, 1, 1, 1, 2}, {10, 10, 0, 1, 1, 2}, "bb"},
        {{8, 8, 3, 1, 1, 1}, {10, 10, 0, 1, 1, 1}, "ab"},
        /* Both are disjoint, and disagree. */
        {{10, 8, 0, 1, 1, 1}, {8, 10, 0, 1, 1, 1}, "ab"},
        {{10, 8, 0, 1, 1, 1}, {8, 10, 3, 1, 1, 1}, "ab"},
        /* With height 0, an object has the level below its lift. */
        {{8, 9, 3, 1, 1, 0}, {10, 9, 0, 1, 1, 3}, "bb"},
        {{8, 9, 4, 1, 1, 0}, {10, 9, 0, 1, 1, 3}, "ab"},
        /* Across the border of a chunk, against the order in which chunks are visited. */
        {{15, 15, 1, 1, 1, 1}, {20, 20, 0, 8, 8, 1}, "aa"},
    };
    expect_pairs(pairs, COUNT(pairs));
}
END_TEST

START_TEST(follows_exult_where_all_axes_overlap)
{
    static const pair pairs[] = {
        /* What has no height goes first. */
        {{9, 9, 0, 3, 3, 3}, {9, 9, 3, 1, 1, 0}, "aa"},
        {{9, 9, 1, 3, 3, 0}, {9, 9, 1, 1, 1, 0}, "ab"},
        /* What is loaded later, and is at least 2 taller, goes later. */
        {{9, 9, 0, 1, 1, 1}, {9, 9, 0, 3, 3, 3}, "ba"},
        {{9, 9, 0, 1, 1, 1}, {9, 9, 0, 3, 3, 2}, "aa"},
        {{9, 9, 1, 1, 1, 1}, {9, 9, 0, 3, 3, 3}, "aa"},
    };
    expect_pairs(pairs, COUNT(pairs));
}
END_TEST

START_TEST(follows_exult_between_storeys)
{
    /* b's chunk is visited later, so here "bb" means no constraint. */
    static const pair south_east[] = {
        {{15, 15, 5, 1, 1, 1}, {17, 17, 0, 1, 1, 5}, "ab"},
        {{15, 15, 4, 1, 1, 1}, {17, 17, 0, 1, 1, 4}, "bb"},
    };
    expect_pairs(south_east, COUNT(south_east));

    static const pair under_a_roof[] = {
        {{8, 9, 5, 1, 1, 1}, {10, 9, 0, 1, 1, 5}, "aa"},
        {{8, 9, 4, 1, 1, 1}, {10, 9, 0, 1, 1, 4}, "ab"},
        {{9, 8, 5, 1, 1, 1}, {9, 10, 0, 1, 1, 5}, "ab"},
    };
    for (size_t i = 0; i < COUNT(under_a_roof); i++) {
        disk *own = disk_for(under_a_roof[i]);
        disk_put(own, U7_STATIC "occlude.dat", blob_of("@3E 10"));
        expect_later(own, under_a_roof[i], 0);
    }
    expect_pairs(&(pair){under_a_roof[0].a, under_a_roof[0].b, "ab"}, 1);
}
END_TEST

START_TEST(follows_exult_in_looking_at_the_pictures)
{
    static const struct {
        int32_t x;
        int32_t width;
        int32_t height;
        const char *later;
    } cases[] = {
        {9, 61, 61, "bb"}, {9, 59, 59, "aa"}, {9, 61, 60, "ab"},
        {9, 61, 59, "ab"}, {10, 9, 9, "bb"},  {10, 8, 9, "ab"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const pair two = {{9, 9, 0, 1, 1, 1}, {cases[i].x, 9, 0, 1, 1, 1}, cases[i].later};
        disk *own = disk_for(two);
        put_block(own, 501, two.b, U7_SHAPE(u7_box(cases[i].width, cases[i].height, 'b')));
        expect_later(own, two, 0);
    }
}
END_TEST

START_TEST(swaps_the_footprint_of_a_reflection_but_not_of_a_stored_frame)
{
    /* Lying north to south, a is behind b. Lying east to west, neither is behind the other. */
    pair two = {{10, 10, 0, 1, 5, 1}, {11, 8, 0, 1, 1, 1}, "bb"};
    disk *own = disk_for(two);
    expect_later(own, two, 0);
    blob frames[33];
    for (size_t i = 0; i < COUNT(frames); i++) {
        frames[i] = u7_box(60, 60, 'a');
    }
    put_block(own, 500, two.a, u7_shape_of(frames, 33));
    expect_later(own, two, 32);
    expect_later(own, two, 33);
    two.later = "ab";
    put_block(own, 500, two.a, u7_shape_of(frames, 32));
    expect_later(own, two, 32);
}
END_TEST

START_TEST(paints_what_lies_flat_on_the_ground_in_loading_order)
{
    /* Each rug is north-west of the one loaded before it, so the rule would reverse them. */
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "u7map", blob_of("w:1 @12000"));
    disk_put(own, U7_STATIC "u7chunks", blob_of("@200 @354 w:150 @400"));
    u7_add_fixed(own, 9, 10, 0, U7_RUG, 1);
    u7_add_fixed(own, 9, 9, 0, U7_RUG, 2);
    u7_put_member(own, "u7ireg00", blob_of("06 08 08 w:161 00 00  06 08 09 w:0xC96 00 00"));
    /* Chunks go by rows, and not by diagonals. */
    u7_add_fixed(own, 0, 16, 0, U7_RUG, 0);
    u7_add_fixed(own, 32, 0, 0, U7_RUG, 0);
    ud_map *map = u7_open_map(own);
    ud_view *view = view_of(map, (ud_view_options){0});
    view_add(view, (ud_object){.id = 1, .x = 7, .y = 9, .shape = U7_RUG});
    SAME_TEXT(view_list_text(view, corner),
              "150.0 at 87,87; 150.1 at 79,87; 150.2 at 79,79; 150.3 at 71,79; 150.0 at 63,79; "
              "150.0 at 263,7; 150.0 at 7,135; 161.0 at 71,71; ");
    SAME_BYTES(view_pixels(view, UD_PIXELS_INDEXED, (area){63, 79, 18, 2}),
               blob_of("96 99*8 98*8 96  0A 97*16 96"));
    ud_view_free(view);
    ud_map_free(map);
}
END_TEST

START_TEST(overlaps_walls_alike_whatever_their_neighbours)
{
    /* A corner of three walls, loaded in another order and among other things each time. */
    uint32_t dice = 7;
    const uint32_t walls[][2] = {{15, 15}, {16, 15}, {16, 16}};
    for (uint32_t round = 0; round < 24; round++) {
        disk *own = u7_disk();
        ud_map *map = u7_open_map(own);
        ud_view *view = view_of(map, (ud_view_options){0});
        for (uint32_t i = 0; i < 3; i++) {
            const uint32_t *wall = walls[(round + i * (1 + round / 3 % 2)) % 3];
            view_add(view,
                     (ud_object){
                         .id = 1, .x = (int32_t)wall[0], .y = (int32_t)wall[1], .shape = U7_WALL});
            for (uint32_t other = 0; other < round; other++) {
                view_add(view, (ud_object){.x = random_between(&dice, 12, 20),
                                           .y = random_between(&dice, 12, 20),
                                           .z = random_between(&dice, 0, 6),
                                           .shape = U7_KEY});
            }
        }
        SAME_TEXT(view_list_text(view, corner),
                  "160.0 at 127,127; 160.0 at 135,127; 160.0 at 135,135; ");
        ud_view_free(view);
        ud_map_free(map);
    }
}
END_TEST

RUN_TESTS(follows_the_rule_of_both_engines, follows_exult_where_all_axes_overlap,
          follows_exult_between_storeys, follows_exult_in_looking_at_the_pictures,
          swaps_the_footprint_of_a_reflection_but_not_of_a_stored_frame,
          paints_what_lies_flat_on_the_ground_in_loading_order,
          overlaps_walls_alike_whatever_their_neighbours)
