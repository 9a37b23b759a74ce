/*
 * Shapes of every format, decoded and drawn by every set of kernels, and used as fonts.
 * The first byte is the UD_SHAPE_ format to ask for; the next three say how and where to draw.
 */
#include "fuzz.h"

enum {
    MOST_RECORDS = 4,
    MOST_FRAMES = 4,
    MOST_PIXELS = 1 << 14,
    WIDTH = 77,
    HEIGHT = 9
};

typedef struct job {
    const kit *kit;
    uint8_t style;
    int32_t x;
    int32_t y;
    bool is_reference;
    uint32_t sum; /* Of all that was decoded and drawn. */
    uint32_t frames;
} job;

static ud_surface new_surface(const job *work)
{
    const uint32_t format = work->style % 4U % 3;
    const size_t size = (size_t)WIDTH * HEIGHT * (format == UD_PIXELS_INDEXED ? 1 : 4);
    return (ud_surface){.struct_size = sizeof(ud_surface),
                        .format = format,
                        .pixels = memset(zeros(size), 0x5A, size),
                        .width = WIDTH,
                        .height = HEIGHT,
                        .pitch = (int32_t)size / HEIGHT,
                        .clipped = work->style & 4,
                        .clip_x = 3,
                        .clip_y = 1,
                        .clip_width = WIDTH - 5,
                        .clip_height = HEIGHT - 2};
}

/* Frees the pixels, and gives their checksum. */
static uint32_t finish_surface(job *work, const ud_surface *surface)
{
    const uint32_t crc = ud_crc32(0, surface->pixels, (size_t)surface->pitch * HEIGHT);
    work->sum = ud_crc32(work->sum, &crc, sizeof crc);
    free(surface->pixels);
    return crc;
}

static ud_draw_options options_of(const job *work)
{
    const uint8_t style = work->style;
    return (ud_draw_options){.struct_size = sizeof(ud_draw_options),
                             .flags = (style & 8 ? UD_DRAW_MIRRORED : 0U) |
                                      (style & 16 ? UD_DRAW_INVISIBLE : 0U),
                             .palette = work->kit->palette,
                             .translucency = style & 48 ? work->kit->translucency : NULL,
                             .remap = style & 64 ? ud_palette_colours(work->kit->palette) : NULL};
}

static void draw(job *work, const ud_frame *frame, const ud_frame_info *info, bool as_sprite_too)
{
    const ud_draw_options options = options_of(work);
    const int32_t x = work->x + (work->style & 128 ? info->hot_x : 0);
    const int32_t y = work->y + (work->style & 128 ? info->hot_y : 0);
    ud_surface surface = new_surface(work);
    MUST(ud_frame_draw(frame, &surface, x, y, &options));
    const uint32_t crc = finish_surface(work, &surface);

    ud_sprite *sprite = NULL;
    if (as_sprite_too && WORKS(ud_sprite_create(frame, &sprite))) {
        surface = new_surface(work);
        MUST(ud_sprite_draw(sprite, &surface, x, y, &options));
        EXPECT(finish_surface(work, &surface) == crc);
    }
    ud_sprite_free(sprite);
}

/* The spans, the hit test and the counts must all tell of the same pixels. */
static void check_spans(const ud_frame *frame, const ud_frame_info *info, const uint8_t *indices,
                        const uint8_t *coverage)
{
    ud_span_iter *iter = NULL;
    MUST(ud_span_iter_create(frame, &iter));
    ud_span span = BLANK(ud_span);
    uint32_t inside = 0;
    uint32_t outside = 0;
    while (WORKS(ud_span_iter_next(iter, &span))) {
        EXPECT(span.length && ud_frame_pixel(frame, span.x, span.y) == span.pixels[0]);
        for (int32_t i = 0; i < (int32_t)span.length; i++) {
            const int32_t x = span.x + i + info->hot_x;
            const int32_t y = span.y + info->hot_y;
            if (x < 0 || x >= info->width || y < 0 || y >= info->height) {
                outside++;
            } else {
                const int32_t at = y * info->width + x;
                EXPECT(coverage[at] == 255 && indices[at] == span.pixels[i]);
                inside++;
            }
        }
    }
    EXPECT(inside == info->painted && outside == info->overhang);
    ud_span_iter_free(iter);
}

static void use_frame(job *work, const ud_shape *shape, uint32_t number)
{
    ud_frame *frame = NULL;
    if (!WORKS(ud_frame_open(shape, number, &frame))) {
        return;
    }
    ud_frame_info info = BLANK(ud_frame_info);
    MUST(ud_frame_get_info(frame, &info));
    EXPECT(info.width >= 0 && info.height >= 0);
    const size_t size = (size_t)info.width * (size_t)info.height;
    if (size <= MOST_PIXELS) {
        uint8_t *indices = zeros(size);
        uint8_t *coverage = zeros(size);
        MUST(ud_frame_decode(frame, indices, coverage, size));
        work->sum = ud_crc32(ud_crc32(work->sum, indices, size), coverage, size);
        if (work->is_reference) {
            check_spans(frame, &info, indices, coverage);
        }
        free(coverage);
        free(indices);
    }
    draw(work, frame, &info, size <= MOST_PIXELS);
    work->frames++;
    ud_frame_free(frame);
}

static void use_font(job *work, const ud_shape *shape)
{
    static const char text[] = "\x01\x02\x03 Ab(é\nᚦ~%\t*\xFF€";
    ud_font *font = NULL;
    if (WORKS(ud_font_create(shape, work->style % 4U, work->x / 8, work->y / 8, &font))) {
        const ud_draw_options options = options_of(work);
        const ud_surface surface = new_surface(work);
        int32_t size[2] = {0};
        WORKS(ud_font_measure(font, text, &size[0], &size[1]));
        WORKS(ud_font_draw(font, text, &surface, work->x, work->y, &options));
        finish_surface(work, &surface);
    }
    ud_font_free(font);
}

static void use_shape(job *work, const ud_shape_set *set, uint32_t record)
{
    ud_shape *shape = NULL;
    if (!WORKS(ud_shape_open(set, record, &shape))) {
        return;
    }
    ud_shape_info info = BLANK(ud_shape_info);
    MUST(ud_shape_get_info(shape, &info));
    for (uint32_t i = 0; i < info.frame_count && i < MOST_FRAMES; i++) {
        use_frame(work, shape, i + 1 < MOST_FRAMES ? i : info.frame_count - 1);
    }
    use_frame(work, shape, UD_FRAME_REFLECTED);
    if (record == 0) {
        use_font(work, shape);
    }
    ud_shape_free(shape);
}

static void walk_frames(const ud_shape_set *set)
{
    ud_frame_iter *iter = NULL;
    MUST(ud_frame_iter_create(set, &iter));
    ud_status status = UD_OK;
    for (int i = 0; i < 64 && status != UD_END; i++) {
        ud_frame_entry entry = BLANK(ud_frame_entry);
        ud_frame *frame = NULL;
        status = ud_frame_iter_next(iter, &entry, &frame);
        EXPECT(WORKS(status) == (frame != NULL));
        ud_frame_free(frame);
    }
    ud_frame_iter_free(iter);
}

static void use_set(job *work, slice content, uint32_t format)
{
    ud_file *file = open_bytes(work->kit->context, "a.shp", content);
    ud_shape_set *set = NULL;
    if (WORKS(ud_shape_set_open(file, format, &set))) {
        for (uint32_t record = 0; record < MOST_RECORDS; record++) {
            use_shape(work, set, record);
        }
        if (work->is_reference) {
            walk_frames(set);
        }
    }
    ud_shape_set_free(set);
    ud_file_free(file);
}

bool fuzz_shape(slice input)
{
    const uint32_t format = take_byte(&input) % (UD_SHAPE_U8_COMPRESSED + 1U);
    job start = {.style = take_byte(&input)};
    start.x = take_byte(&input) - 128;
    start.y = take_byte(&input) - 128;
    const size_t count = get_kits(&start.kit);

    job reference = start;
    reference.is_reference = true;
    use_set(&reference, input, format);
    for (size_t i = 1; i < count && reference.frames; i++) {
        job other = start;
        other.kit += i;
        use_set(&other, input, format);
        EXPECT(other.sum == reference.sum);
    }
    return reference.frames > 0;
}
