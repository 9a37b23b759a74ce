/**
 * @file
 * Fonts: measuring and drawing text.
 *
 * A line feed starts a new line. A letter that the font lacks is drawn as `?`, or left out if the
 * font lacks that too.
 */
#ifndef ULTIMADATA_FONT_H
#define ULTIMADATA_FONT_H

#include "shape.h"

UD_BEGIN_DECLS

/** A shape whose frames are letters, with its spacing and character set. */
typedef struct ud_font ud_font;

/** Which frame is which letter. */
enum {
    UD_CHARSET_U7 = 0, /**< ASCII, with accented letters among the control codes. */
    /**
     * The same, in Ultima VII's fonts for signs. Capitals are Latin; small letters are runes, and
     * `( ) * + ,` those for TH, EE, NG, EA and ST. Unicode's runes, such as ᚦ, select them too.
     */
    UD_CHARSET_U7_RUNES = 1,
    UD_CHARSET_U8 = 2, /**< Code page 437. */
    /** The same, for the game's own strings: `~` and `*` start a new line and `%` is a tab. */
    UD_CHARSET_U8_MARKUP = 3
};

/** A font's settings, and the measures that follow from its frames. */
typedef struct ud_font_info {
    uint32_t struct_size;   /**< `sizeof` this struct. */
    uint32_t charset;       /**< A `UD_CHARSET_` value. */
    int32_t letter_spacing; /**< Added to each letter's width. */
    int32_t line_spacing;   /**< Added to `height` from one line to the next. */
    int32_t height;         /**< Of a line. */
    int32_t baseline;       /**< From the top of a line to the row of the hot spots. */
} ud_font_info;

/**
 * Makes a font of any shape; ud_game_open_font() knows the settings of the games' own.
 * The spacings are from −1000 to 1000.
 * @return The failures of ud_frame_open().
 */
UD_API ud_status ud_font_create(const ud_shape *shape, uint32_t charset, int32_t letter_spacing,
                                int32_t line_spacing, ud_font **font);

/** Frees a font. */
UD_API void ud_font_free(ud_font *font);

/** Tells a font's settings and measures. */
UD_API ud_status ud_font_get_info(const ud_font *font, ud_font_info *info);

/** Gives how far the pen moves in the widest line, and the height of all lines. */
UD_API ud_status ud_font_measure(const ud_font *font, const char *text, int32_t *width,
                                 int32_t *height);

/** Draws text with its top-left corner on pixel (x, y). `options` may be NULL. */
UD_API ud_status ud_font_draw(const ud_font *font, const char *text, const ud_surface *surface,
                              int32_t x, int32_t y, const ud_draw_options *options);

UD_END_DECLS

#endif
