#include "interface.h"

#include "files.h"
#include "shading.h"

#include <ctype.h>

enum {
    LETTER_ROWS = 5,
    POINTER_ROWS = 9,
    MOST_SIDE = 12
};

/* clang-format off */
static const struct {
    const char *letters;
    const char *rows[LETTER_ROWS];
} alphabet[] = {
    {"ABCDEFGHIJKLMNOP", {
        ".##. ###. .### ###. #### #### .### #..# ### ..## #..# #... #...# #..# .##. ###.",
        "#..# #..# #... #..# #... #... #... #..# .#. ...# #.#. #... ##.## ##.# #..# #..#",
        "#### ###. #... #..# ###. ###. #.## #### .#. ...# ##.. #... #.#.# #.## #..# ###.",
        "#..# #..# #... #..# #... #... #..# #..# .#. #..# #.#. #... #...# #..# #..# #...",
        "#..# ###. .### ###. #### #... .### #..# ### .##. #..# #### #...# #..# .##. #..."}},
    {"QRSTUVWXYZ .,!?'-:", {
        ".##. ###. .### ##### #..# #...# #...# #...# #...# #### .. . .. # ##. # ... .",
        "#..# #..# #... ..#.. #..# #...# #...# .#.#. .#.#. ...# .. . .. # ..# # ... #",
        "#..# ###. .##. ..#.. #..# .#.#. #.#.# ..#.. ..#.. .##. .. . .. # .#. . ### .",
        "#.#. #.#. ...# ..#.. #..# .#.#. ##.## .#.#. ..#.. #... .. . .# . ... . ... #",
        ".#.# #..# ###. ..#.. .##. ..#.. #...# #...# ..#.. #### .. # #. # .#. . ... ."}},
    {"0123456789", {
        ".#. .#. ##. ##. #.# ### .## ### ### ###",
        "#.# ##. ..# ..# #.# #.. #.. ..# #.# #.#",
        "#.# .#. .#. .#. ### ##. ### .#. ### ###",
        "#.# .#. #.. ..# ..# ..# #.# .#. #.# ..#",
        ".#. ### ### ##. ..# ##. ### .#. ### ##."}},
};

static const char *const arrow[POINTER_ROWS] = {
    "#......",
    "##.....",
    "###....",
    "####...",
    "#####..",
    "######.",
    "####...",
    "#..##..",
    "...##..",
};
/* clang-format on */

/* Makes a frame, in gold with a dark outline, of the sketch from a column to the next space. */
static void trace(ud_shape_builder *shape, int frame, const char *const *rows, int height,
                  int column, int hot_y, int margin)
{
    const int width = (int)strcspn(rows[0] + column, " ");
    const int pitch = width + 2 + margin;
    uint8_t pixels[MOST_SIDE * MOST_SIDE];
    memset(pixels, CLEAR, sizeof pixels);
    for (int i = 0; i < width * height; i++) {
        const int x = i % width;
        const int y = i / width;
        for (int near = 0; near < 9 && rows[y][column + x] == '#'; near++) {
            uint8_t *pixel = &pixels[(y + near / 3) * pitch + x + near % 3];
            if (near == 4 || *pixel == CLEAR) {
                *pixel = colour_of(STRAW, near == 4 ? SHADES * SHADE - 1 - y * 10 : 0);
            }
        }
    }
    const ud_bitmap bitmap = {sizeof bitmap, pitch, height + 2, 0, hot_y, 0, pixels, NULL};
    must(ud_shape_builder_set_frame(shape, (uint32_t)frame, &bitmap));
}

ud_output *draw_font(uint32_t format)
{
    /* Ultima VII sets the letters of its first font two pixels into each other. */
    const int margin = format == UD_SHAPE_U7;
    ud_shape_builder *font = begin_shape(format);
    for (int line = 0; line < COUNT(alphabet); line++) {
        const char *const *rows = alphabet[line].rows;
        int column = 0;
        for (const char *letter = alphabet[line].letters; *letter; letter++) {
            trace(font, *letter, rows, LETTER_ROWS, column, LETTER_ROWS, margin);
            trace(font, tolower(*letter), rows, LETTER_ROWS, column, LETTER_ROWS, margin);
            column += (int)strcspn(rows[0] + column, " ") + 1;
        }
    }
    return shape_bytes(font);
}

ud_output *draw_pointer(uint32_t format)
{
    ud_shape_builder *pointer = begin_shape(format);
    trace(pointer, 0, arrow, POINTER_ROWS, 0, 0, 0);
    return shape_bytes(pointer);
}

ud_output *draw_gump(uint32_t format, int number)
{
    uint8_t pixels[GUMP_WIDTH * GUMP_HEIGHT];
    for (int i = 0; i < COUNT(pixels); i++) {
        const int x = i % GUMP_WIDTH;
        const int y = i / GUMP_WIDTH;
        const int from_side = MIN(x, GUMP_WIDTH - 1 - x);
        const int from_end = MIN(y, GUMP_HEIGHT - 1 - y);
        const int inset = MIN(from_side, from_end);
        const int bevel = MIN(inset, 2) * 24 + noise(x, y, 4) / 16;
        if (number == 1) {
            const int worn = inset + noise(x, y, 8) / 48;
            pixels[i] = worn < 2
                            ? CLEAR
                            : colour_of(SAND, 6 * SHADE + MIN(worn, 10) * 7 + noise(x, y, 16) / 16);
        } else if (inset < GUMP_BORDER) {
            pixels[i] = colour_of(MAX(from_side, from_end) < 2 * GUMP_BORDER ? STRAW : WOOD,
                                  5 * SHADE + bevel);
        } else {
            pixels[i] = colour_of(WOOD, MIN(inset, 14) * 5 + masonry(x, y, 96, 8));
        }
    }
    const ud_bitmap bitmap = {sizeof bitmap, GUMP_WIDTH, GUMP_HEIGHT, 0, 0, 0, pixels, NULL};
    ud_shape_builder *gump = begin_shape(format);
    must(ud_shape_builder_set_frame(gump, 0, &bitmap));
    return shape_bytes(gump);
}
