/* Class names, anim.dat, gumpage.dat, fonts and the names of the cursors. */
#include "u8_install.h"
#include "views.h"

START_TEST(names_classes_and_through_them_shapes)
{
    disk *own = u8_disk();
    blob names = patched(blob_of("@3434"), 13 * 68, "d:-1 'DOOR_NS' 00 'X'");
    names = patched(names, 13 * 69, "d:-1 'NINELONG' 9A d:-1");
    u8_put_record(own, U8_USECODE, 1, patched(names, 13 * 1026 + 4, "'DEVON'"));
    ud_game *game = u8_open_game(own);
    const char *name = NULL;
    OK(ud_u8_get_class_name(game, 68, &name));
    SAME_TEXT(name, "DOOR_NS");
    OK(ud_u8_get_class_name(game, 69, &name));
    SAME_TEXT(name, "NINELONGÜ");
    OK(ud_u8_get_class_name(game, 1026, &name));
    SAME_TEXT(name, "DEVON");
    FAILS(ud_u8_get_class_name(game, 70, &name), UD_ERROR_NOT_FOUND, "class 70 has no name");
    FAILS(ud_u8_get_class_name(game, 1028, &name), UD_ERROR_NOT_FOUND, "class 1028");

    ud_type type = {.struct_size = sizeof type};
    OK(ud_game_get_type(game, 68, &type));
    SAME_TEXT(type.name, "DOOR_NS");
    SAME_TEXT(type.plural, "DOOR_NS");
    /* That class is an NPC's. */
    OK(ud_game_get_type(game, 1026, &type));
    SAME_TEXT(type.name, "");
    ud_game_free(game);

    const blob archive = disk_get(own, U8_USECODE);
    disk_put(own, U8_USECODE, cut(archive, archive.size - 1));
    game = u8_open_game(own);
    FAILS(ud_u8_get_class_name(game, 68, &name), UD_ERROR_DAMAGED, "eusecode.flx");
    ud_game_free(game);
}
END_TEST

static const char *step_text(const ud_game *game, uint32_t direction, uint32_t number)
{
    ud_u8_step step = {.struct_size = sizeof step};
    OK(ud_u8_get_step(game, 1, 63, direction, number, &step));
    return put_text(&(blob){0}, "frame %d+%d flipped %d rise %d advance %d sound %d flags %x",
                    step.frame, step.frame_flags, step.flipped, step.rise, step.advance, step.sound,
                    (unsigned)step.flags);
}

START_TEST(reads_actions_and_their_steps)
{
    /* Shape 1 has action 63, of two steps. Its action 1, and shape 2, lead out of the file. */
    const blob file = blob_of("d:0 d:0x2000 d:-1 @2000 d:0 d:0x2160 @20FC d:0x2100 02 11 A3 44 "
                              "w:5 01 00 02 00 @2110 w:0xF801 00 00 00 DF "
                              "@215E w:1514 FD C8 FC 20");
    disk *own = u8_disk();
    ud_u8_action action = {.struct_size = sizeof action};
    ud_u8_step step = {.struct_size = sizeof step};
    ud_game *game = u8_open_game(own);
    FAILS(ud_u8_get_action(game, 1, 63, &action), UD_ERROR_NOT_FOUND, "has no anim.dat");
    ud_game_free(game);

    disk_put(own, U8_STATIC "anim.dat", file);
    game = u8_open_game(own);
    OK(ud_u8_get_action(game, 1, 63, &action));
    REQUIRE(action.step_count == 2 && action.repeats == 3 && action.flags == 0x44A311);
    SAME_TEXT(step_text(game, 0, 0), "frame 5+0 flipped 0 rise 1 advance 2 sound 0 flags 0");
    SAME_TEXT(step_text(game, 1, 0), "frame 1+31 flipped 0 rise 0 advance 0 sound 0 flags df");
    SAME_TEXT(step_text(game, 7, 1),
              "frame 1514+0 flipped 1 rise -3 advance -4 sound 200 flags 20");
    FAILS(ud_u8_get_step(game, 1, 63, 0, 2, &step), UD_ERROR_NOT_FOUND, "has 2 steps");
    FAILS(ud_u8_get_step(game, 1, 63, 8, 0, &step), UD_ERROR_ARGUMENT, "");
    FAILS(ud_u8_get_action(game, 1, 0, &action), UD_ERROR_NOT_FOUND, "shape 1 has no action 0");
    FAILS(ud_u8_get_action(game, 1, 64, &action), UD_ERROR_NOT_FOUND, "no action 64");
    FAILS(ud_u8_get_action(game, 0, 0, &action), UD_ERROR_NOT_FOUND, "shape 0");
    FAILS(ud_u8_get_action(game, 2049, 0, &action), UD_ERROR_NOT_FOUND, "shape 2049");
    FAILS(ud_u8_get_action(game, 1, 1, &action), UD_ERROR_DAMAGED, "shape 1, action 1: passes");
    FAILS(ud_u8_get_action(game, 2, 1, &action), UD_ERROR_DAMAGED, "anim.dat: shape 2");
    ud_game_free(game);

    disk_put(own, U8_STATIC "anim.dat", cut(file, file.size - 1));
    game = u8_open_game(own);
    FAILS(ud_u8_get_step(game, 1, 63, 0, 0, &step), UD_ERROR_DAMAGED, "passes the end");
    ud_game_free(game);
}
END_TEST

START_TEST(numbers_item_areas_from_gump_1)
{
    disk *own = u8_disk();
    disk_put(own, U8_STATIC "gumpage.dat", blob_of("w:1 w:2 w:3 w:4 w:-5 w:6 w:300 w:8 00*7"));
    ud_game *game = u8_open_game(own);
    int32_t at[4];
    OK(ud_u8_get_item_area(game, 1, at, at + 1, at + 2, at + 3));
    REQUIRE(at[0] == 1 && at[1] == 2 && at[2] == 3 && at[3] == 4);
    OK(ud_u8_get_item_area(game, 2, at, at + 1, at + 2, at + 3));
    REQUIRE(at[0] == -5 && at[1] == 6 && at[2] == 300 && at[3] == 8);
    FAILS(ud_u8_get_item_area(game, 0, at, at, at, at), UD_ERROR_NOT_FOUND, "gump 0");
    FAILS(ud_u8_get_item_area(game, 3, at, at, at, at), UD_ERROR_NOT_FOUND, "gump 3");
    ud_game_free(game);
}
END_TEST

/* Each letter is 2 × 3 pixels of its own code. */
static ud_font *font_of(uint32_t number, uint32_t flags)
{
    disk *own = u8_disk();
    blob letters[256];
    for (int32_t code = 0; code < 256; code++) {
        letters[code] = u8_box(2, 3, 0, 2, code);
    }
    u8_put_record(own, U8_STATIC "u8fonts.flx", number, u8_shape_of(letters, COUNT(letters)));
    ud_game *game = u8_open_game(own);
    ud_font *font = NULL;
    FAILS(ud_game_open_font(game, number + 1, flags, &font), UD_ERROR_NOT_FOUND, "u8fonts.flx");
    OK(ud_game_open_font(game, number, flags, &font));
    ud_game_free(game);
    return font;
}

static const char *size_text(const ud_font *font, const char *text)
{
    int32_t width = 0;
    int32_t height = 0;
    OK(ud_font_measure(font, text, &width, &height));
    return put_text(&(blob){0}, "%dx%d", width, height);
}

START_TEST(spaces_each_font_as_the_game_does)
{
    static const int32_t extra[16][2] = {{0, -1}, {1, 1},  {1, 1},  {0, 0}, {0, 0},
                                         {0, -1}, {0, -1}, {0, -1}, {0, -1}};
    for (uint32_t number = 0; number < COUNT(extra); number++) {
        ud_font *font = font_of(number, 0);
        ud_font_info info = {.struct_size = sizeof info};
        OK(ud_font_get_info(font, &info));
        REQUIRE(info.letter_spacing == extra[number][0] && info.line_spacing == extra[number][1]);
        REQUIRE(info.charset == UD_CHARSET_U8 && info.height == 3 && info.baseline == 2);
        ud_font_free(font);
    }
}
END_TEST

START_TEST(draws_code_page_437)
{
    ud_font *font = font_of(1, 0);
    const ud_surface row = blank_surface(UD_PIXELS_INDEXED, (area){0, 0, 18, 1});
    OK(ud_font_draw(font, "Aé¢¥~ø", &row, 0, 0, NULL));
    SAME_BYTES(surface_bytes(&row), blob_of("'AA' 00 82 82 00 9B 9B 00 9D 9D 00 '~~' 00 3F 3F 00"));
    ud_font_free(font);
}
END_TEST

START_TEST(follows_markup_only_if_asked)
{
    ud_font *plain = font_of(9, 0);
    ud_font *marked = font_of(9, UD_FONT_MARKUP);
    SAME_TEXT(size_text(plain, "ab~c*d"), "12x3");
    SAME_TEXT(size_text(marked, "ab~c*d"), "4x9");
    SAME_TEXT(size_text(plain, "a%b"), "6x3");
    SAME_TEXT(size_text(marked, "a%b"), size_text(marked, "a\tb"));
    ud_font_free(plain);
    ud_font_free(marked);
}
END_TEST

START_TEST(names_cursors_and_fonts)
{
    static const char *const cursors[43] = {
        [0] = "short arrow up",
        [7] = "short arrow up-left",
        [10] = "medium arrow right",
        [19] = "long arrow down-right",
        [24] = "dot",
        [25] = "combat arrow up",
        [32] = "combat arrow up-left",
        [33] = "combat dot",
        "target",
        "pentagram",
        "hand",
        "crosshair",
        "quill",
        "lens",
        "red cross",
        "blank",
        "",
    };
    for (uint32_t i = 0; i < COUNT(cursors); i++) {
        if (cursors[i]) {
            SAME_TEXT(ud_art_name(UD_GAME_PAGAN, UD_ART_POINTERS, i), cursors[i]);
        }
    }
    SAME_TEXT(ud_art_name(UD_GAME_PAGAN, UD_ART_FONTS, 11), "gravestone");
    SAME_TEXT(ud_art_name(UD_GAME_PAGAN, UD_ART_FONTS, 16), "");
    SAME_TEXT(ud_art_name(UD_GAME_PAGAN, UD_ART_GUMPS, 0), "");
}
END_TEST

RUN_TESTS(names_classes_and_through_them_shapes, reads_actions_and_their_steps,
          numbers_item_areas_from_gump_1, spaces_each_font_as_the_game_does, draws_code_page_437,
          follows_markup_only_if_asked, names_cursors_and_fonts)
