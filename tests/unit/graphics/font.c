/* Measuring and drawing text. */
#include "u7_install.h"
#include "views.h"

/* Frame n is 3 × 2 pixels of index n, so a picture of some text spells out its frames. */
static blob letters(size_t count)
{
    blob frames[256];
    for (size_t i = 0; i < count; i++) {
        frames[i] = u7_box(3, 2, (int32_t)i);
    }
    return u7_shape_of(frames, count);
}

static ud_font *font_of(blob stored, uint32_t charset, int32_t letter_spacing, int32_t line_spacing)
{
    ud_shape *shape = shape_from_blob(stored, UD_SHAPE_U7);
    ud_font *font = NULL;
    OK(ud_font_create(shape, charset, letter_spacing, line_spacing, &font));
    ud_shape_free(shape);
    return font;
}

static const char *measure(const ud_font *font, const char *text)
{
    int32_t width = 0;
    int32_t height = 0;
    OK(ud_font_measure(font, text, &width, &height));
    return put_text(&(blob){0}, "%dx%d", width, height);
}

static blob drawn(const ud_font *font, const char *text, area where, const ud_draw_options *options)
{
    const ud_surface surface = blank_surface(UD_PIXELS_INDEXED, where);
    OK(ud_font_draw(font, text, &surface, where.x, where.y, options));
    return surface_bytes(&surface);
}

/* "A" is 2 × 2 on the baseline, "B" goes a row below it, and " " is empty. */
static ud_font *small_font(int32_t letter_spacing, int32_t line_spacing)
{
    blob frames['B' + 1];
    for (size_t i = 0; i < COUNT(frames); i++) {
        frames[i] = blob_of("w:0 w:0 w:0 w:0 w:0");
    }
    frames[' '] = blob_of("w:2 w:0 w:0 w:0 w:0");
    frames['A'] = blob_of("w:1 w:0 w:1 w:0  w:4 w:0 w:-1 01 02  w:2 w:0 w:0 03  w:0");
    frames['B'] = blob_of("w:0 w:0 w:0 w:1  w:2 w:0 w:0 04  w:2 w:0 w:1 05  w:0");
    return font_of(u7_shape_of(frames, COUNT(frames)), UD_CHARSET_U7, letter_spacing, line_spacing);
}

START_TEST(measures_lines_with_their_spacing)
{
    static const char *const cases[][2] = {
        {"", "0x3"},    {"A", "3x3"},     {"A B", "9x3"},   {"B\nAA\r\nA", "6x13"},
        {"A\n", "3x8"}, {"A\tB", "18x3"}, {"\t\t", "32x3"},
    };
    ud_font *font = small_font(1, 2);
    ud_font_info info = {.struct_size = sizeof info};
    OK(ud_font_get_info(font, &info));
    REQUIRE(info.height == 3 && info.baseline == 1);
    REQUIRE(info.letter_spacing == 1 && info.line_spacing == 2);
    for (size_t i = 0; i < COUNT(cases); i++) {
        SAME_TEXT(measure(font, cases[i][0]), cases[i][1]);
    }
    ud_font_free(font);
}
END_TEST

START_TEST(draws_on_the_baseline)
{
    ud_font *font = small_font(1, -1);
    SAME_BYTES(drawn(font, "AB\nBA", (area){1, 0, 6, 5}, NULL), blob_of("00 01 02 00 00 00 "
                                                                        "00 03 00 00 04 00 "
                                                                        "00 00 00 01 02 00 "
                                                                        "00 04 00 03 00 00 "
                                                                        "00 05 00 00 00 00"));
    SAME_BYTES(drawn(font, "AB", (area){-1, -1, 3, 1}, NULL), blob_of("00 00 04"));
    SAME_BYTES(drawn(font, "A\nAB", (area){INT32_MAX, INT32_MAX, 1, 1}, NULL), blob_of("00"));
    const ud_draw_options options = {.struct_size = sizeof options,
                                     .remap = blob_of("00 11 22 @100").data};
    SAME_BYTES(drawn(font, "A", (area){0, 0, 2, 1}, &options), blob_of("11 22"));
    ud_font_free(font);
}
END_TEST

START_TEST(finds_the_frame_for_each_letter)
{
    static const struct {
        uint32_t charset;
        uint32_t frame_count;
        const char *text;
        const char *frames;
    } cases[] = {
        {UD_CHARSET_U7, 135, "Az~*", "'Az~*'"},
        {UD_CHARSET_U7, 135, "ÇüéßúÑ¡", "01 02 03 1C 1F 81 86"},
        {UD_CHARSET_U7, 135, "ÊÂÈ", "09 0A 0D"},
        {UD_CHARSET_U7, 135, "€ᚦ😀", "'\?\?\?'"},
        {UD_CHARSET_U7, 135, "a\xFFz\xC3", "'a?z?'"},
        {UD_CHARSET_U7, 123, "z{ñ", "'z\?\?'"},
        {UD_CHARSET_U7, 60, "1z2", "'12'"},
        {UD_CHARSET_U7_RUNES, 128, "Aaᚫᛒᚦᛟᛝᛠᛥé", "'Aaab()*+,' 03"},
        {UD_CHARSET_U8, 256, "aÇéß~%", "61 80 82 E1 7E 25"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        /* With this spacing, each letter covers all but one column of the one before. */
        ud_font *font = font_of(letters(cases[i].frame_count), cases[i].charset, -2, 0);
        const blob wanted = blob_of(cases[i].frames);
        const int32_t count = (int32_t)wanted.size;
        SAME_BYTES(drawn(font, cases[i].text, (area){2, 0, count, 1}, NULL), wanted);
        SAME_TEXT(measure(font, cases[i].text), put_text(&(blob){0}, "%dx2", count));
        ud_font_free(font);
    }
}
END_TEST

START_TEST(follows_the_markup_of_ultima_8)
{
    ud_font *font = font_of(letters(128), UD_CHARSET_U8_MARKUP, 0, 0);
    SAME_TEXT(measure(font, "a~b*c%d"), "15x6");
    ud_font_free(font);
}
END_TEST

START_TEST(spaces_each_font_of_ultima_7_as_either_engine_does)
{
    static const int32_t exult[] = {-2, -1, 0, -1, 0, 0, -1, -2, -1, -1, 0, 0};
    static const int32_t dos[] = {-1, 1, 0, 1, 0, 0, 0, -1};
    static const int32_t dos_lines[] = {-1, 0, -1, 0, 1, 1, 1, -1};
    disk *own = u7_disk();
    for (size_t number = 0; number < COUNT(exult); number++) {
        u7_put_record(own, U7_STATIC "fonts.vga", number, letters(2));
    }
    ud_game *game = u7_open_game(own);
    ud_font *font = NULL;
    ud_font_info info = {.struct_size = sizeof info};
    for (uint32_t number = 0; number < COUNT(exult); number++) {
        OK(ud_game_open_font(game, number, 0, &font));
        OK(ud_font_get_info(font, &info));
        ud_font_free(font);
        REQUIRE(info.letter_spacing == exult[number] && info.line_spacing == 0);
        const bool has_runes = number == 1 || number == 3 || number == 6;
        REQUIRE(info.charset == (has_runes ? UD_CHARSET_U7_RUNES : UD_CHARSET_U7));
    }
    for (uint32_t number = 0; number < COUNT(dos); number++) {
        OK(ud_game_open_font(game, number, UD_FONT_DOS_SPACING, &font));
        OK(ud_font_get_info(font, &info));
        ud_font_free(font);
        REQUIRE(info.letter_spacing == dos[number] && info.line_spacing == dos_lines[number]);
    }
    FAILS(ud_game_open_font(game, COUNT(exult), 0, &font), UD_ERROR_NOT_FOUND, "fonts.vga");
    ud_game_free(game);
}
END_TEST

START_TEST(refuses_damaged_letters_and_wild_settings)
{
    ud_shape *shape =
        shape_from_blob(U7_SHAPE(u7_box(1, 1, 1), blob_of("w:0*4 w:40 w:0 w:0")), UD_SHAPE_U7);
    ud_font *font = NULL;
    FAILS(ud_font_create(shape, UD_CHARSET_U7, 0, 0, &font), UD_ERROR_DAMAGED, "frame 1");
    FAILS(ud_font_create(shape, 4, 0, 0, &font), UD_ERROR_ARGUMENT, "");
    FAILS(ud_font_create(shape, UD_CHARSET_U7, 1001, 0, &font), UD_ERROR_ARGUMENT, "");
    FAILS(ud_font_create(shape, UD_CHARSET_U7, 0, -1001, &font), UD_ERROR_ARGUMENT, "");
    ud_shape_free(shape);
}
END_TEST

RUN_TESTS(measures_lines_with_their_spacing, draws_on_the_baseline, finds_the_frame_for_each_letter,
          follows_the_markup_of_ultima_8, spaces_each_font_of_ultima_7_as_either_engine_does,
          refuses_damaged_letters_and_wild_settings)
