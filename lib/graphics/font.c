#include "core/text.h"
#include "graphics/charset.h"
#include "graphics/shape.h"
#include "graphics/surface.h"

enum {
    LETTER_COUNT = 256,
    MAX_SPACING = 1000,
    SPACES_PER_TAB = 4
};

struct ud_font {
    ud_handle handle;
    const ud_shape *shape;
    ud_font_info info;
    const ud_frame *letters[LETTER_COUNT];
};

static void destroy_font(void *handle)
{
    ud_release(((ud_font *)handle)->shape);
}

static ud_status load_letters(ud_font *font)
{
    ud_rect extent = {0, 0, 0, 1};
    for (uint32_t i = 0; i < UD_MIN(font->shape->frame_count, LETTER_COUNT); i++) {
        UD_TRY(ud_shape_peek(font->shape, i, &font->letters[i]));
        extent = ud_rect_join(extent, font->letters[i]->runs.box);
    }
    font->info.baseline = -extent.top;
    font->info.height = ud_rect_height(extent);
    return UD_OK;
}

ud_status ud_font_create(const ud_shape *shape, uint32_t charset, int32_t letter_spacing,
                         int32_t line_spacing, ud_font **font)
{
    UD_REQUIRE_RESULT(font);
    UD_REQUIRE(shape && charset <= UD_CHARSET_U8_MARKUP);
    UD_REQUIRE(letter_spacing >= -MAX_SPACING && letter_spacing <= MAX_SPACING);
    UD_REQUIRE(line_spacing >= -MAX_SPACING && line_spacing <= MAX_SPACING);
    ud_font *made = ud_handle_create(shape->handle.context, sizeof *made, destroy_font);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->shape = ud_retain(shape);
    made->info = (ud_font_info){
        .charset = charset, .letter_spacing = letter_spacing, .line_spacing = line_spacing};
    const ud_status status = load_letters(made);
    *font = ud_keep_if_ok(status, made);
    return status;
}

void ud_font_free(ud_font *font)
{
    ud_release(font);
}

ud_status ud_font_get_info(const ud_font *font, ud_font_info *info)
{
    UD_REQUIRE(font);
    return UD_GIVE(info, &font->info);
}

static int32_t advance_of(const ud_font *font, const ud_frame *letter)
{
    return letter ? ud_rect_width(letter->runs.box) + font->info.letter_spacing : 0;
}

/* Walks a text, for measuring and drawing alike. */
typedef struct pen {
    const char *text;
    const char *end;
    int64_t x;
    int64_t y;
    int64_t widest;
} pen;

/* Moves the pen over one character. Gives its picture, if it has one, and where that goes. */
static const ud_frame *take_letter(const ud_font *font, pen *at, int64_t *x)
{
    const uint32_t letter = ud_utf8_next(&at->text, at->end);
    const bool has_markup = font->info.charset == UD_CHARSET_U8_MARKUP;
    const ud_frame *picture = NULL;
    *x = at->x;
    if (letter == '\n' || (has_markup && (letter == '~' || letter == '*'))) {
        at->x = 0;
        at->y += font->info.height + font->info.line_spacing;
    } else if (letter == '\t' || (has_markup && letter == '%')) {
        const int32_t stop = SPACES_PER_TAB * UD_MAX(advance_of(font, font->letters[' ']), 1);
        at->x += stop - at->x % stop;
    } else if (letter != '\r') {
        const uint32_t frame = ud_charset_frame(font->info.charset, letter);
        picture = frame < LETTER_COUNT && font->letters[frame] ? font->letters[frame]
                                                               : font->letters['?'];
        at->x += advance_of(font, picture);
    }
    at->widest = UD_MAX(at->widest, at->x);
    return picture;
}

ud_status ud_font_measure(const ud_font *font, const char *text, int32_t *width, int32_t *height)
{
    UD_REQUIRE(font && text && width && height);
    pen at = {.text = text, .end = text + strlen(text)};
    for (int64_t x = 0; at.text < at.end;) {
        take_letter(font, &at, &x);
    }
    *width = (int32_t)UD_MIN(at.widest, INT32_MAX);
    *height = (int32_t)UD_MIN(UD_MAX(at.y, 0) + font->info.height, INT32_MAX);
    return UD_OK;
}

ud_status ud_font_draw(const ud_font *font, const char *text, const ud_surface *surface, int32_t x,
                       int32_t y, const ud_draw_options *options)
{
    UD_REQUIRE(font && text);
    ud_canvas canvas;
    ud_ink ink;
    UD_TRY(ud_canvas_from(surface, &canvas));
    UD_TRY(ud_ink_from(options, canvas.format, &ink));
    pen at = {.text = text, .end = text + strlen(text)};
    while (at.text < at.end) {
        int64_t column = 0;
        const ud_frame *letter = take_letter(font, &at, &column);
        const int64_t row = y + at.y + font->info.baseline;
        if (letter && ud_is_coordinate(x + column) && ud_is_coordinate(row)) {
            ud_draw_runs(letter->kernels, &canvas, &ink, &letter->runs, (int32_t)(x + column),
                         (int32_t)row);
        }
    }
    return UD_OK;
}
