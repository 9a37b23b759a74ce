/* Shapes, palettes, translucency and PNG files. */
#include "files.h"

#include "../frame_walk.h"

#include <stdlib.h>

enum {
    FIRST_U7_OBJECT = 150,
    SHORTEST_HEADER = 8,
    OFFSET_MASK = 0xFFFFFF,
    COST_OF_FRAME = 64,
    FLIC_MARK = 0xAF10,
    JUNK_COLOUR_AT = UD_PALETTE_BYTES - 3
};

/* What the records of a file may be. */
typedef enum contents {
    SHAPES_ALONE,
    SHAPES_AND_TILES,
    SHAPES_AND_DATA,
    ANYTHING
} contents;

static ud_shape_info shape_info(const ud_shape *shape)
{
    ud_shape_info info = SIZED(ud_shape_info);
    passes(ud_shape_get_info(shape, &info));
    return info;
}

/* False once the file has passed a limit, since every further frame would too. */
static bool check_frames(const subject *record, const ud_shape *shape)
{
    const uint32_t count = shape_info(shape).frame_count;
    ud_status status = UD_OK;
    for (uint32_t number = 0; number < count && status != UD_ERROR_LIMIT; number++) {
        ud_frame *frame = NULL;
        ud_frame_info info = SIZED(ud_frame_info);
        status = ud_frame_open(shape, number, &frame);
        count_one(FRAMES);
        if (passes(status) && passes(ud_frame_get_info(frame, &info)) && info.overhang) {
            find(REMARK, "%s%s frame %u: paints %u pixels outside its box", label(record),
                 record->depth ? "," : ":", number, info.overhang);
        }
        ud_frame_free(frame);
        /* The library limits the work for one set, and an archive can hold any number of sets. */
        const uint64_t cost =
            status == UD_ERROR_LIMIT ? UINT64_MAX : COST_OF_FRAME + info.painted / 4;
        if (record->source == FROM_ARCHIVE && !spend(record, cost)) {
            return false;
        }
    }
    return status != UD_ERROR_LIMIT;
}

static bool has_sound_frame(const ud_shape_set *set)
{
    ud_shape *shape = NULL;
    const bool is_coded =
        ud_shape_open(set, 0, &shape) == UD_OK && shape_info(shape).format == UD_SHAPE_U7;
    const uint32_t count = is_coded ? shape_info(shape).frame_count : 0;
    bool is_sound = false;
    for (uint32_t number = 0; number < count && !is_sound; number++) {
        ud_frame *frame = NULL;
        ud_frame_info info = SIZED(ud_frame_info);
        is_sound = ud_frame_open(shape, number, &frame) == UD_OK &&
                   passes(ud_frame_get_info(frame, &info)) && info.painted && !info.overhang;
        ud_frame_free(frame);
    }
    ud_shape_free(shape);
    return is_sound;
}

static bool is_first_offset(uint32_t offset, size_t size)
{
    return offset % 4 == 0 && offset >= SHORTEST_HEADER && offset < size;
}

/* Text, timing data and ground tiles do not turn into pictures when given the right size. */
static bool decodes_once_mended(const subject *record)
{
    bytes content = {NULL, 0};
    ud_file *mended = NULL;
    ud_shape_set *set = NULL;
    if (passes(read_all(record->file, &content))) {
        for (size_t i = 0; i < 4; i++) {
            content.data[i] = (uint8_t)(content.size >> 8 * i);
        }
        passes(ud_file_open_memory(record->context, NULL, content.data, content.size, NULL, NULL,
                                   &mended));
    }
    const bool decodes =
        mended && ud_shape_set_open(mended, UD_SHAPE_U7, &set) == UD_OK && has_sound_frame(set);
    ud_shape_set_free(set);
    ud_file_free(mended);
    free(content.data);
    return decodes;
}

/* For what the library takes for ground tiles or for no shape. Whether it found a fault. */
static bool find_damaged_header(const subject *record, contents allowed)
{
    uint8_t head[SHORTEST_HEADER];
    peek(record->file, head, sizeof head);
    const size_t size = ud_file_size(record->file);
    const uint32_t claimed = u32_at(head);
    const uint32_t first = u32_at(head + 4);
    const bool is_cut = allowed != ANYTHING && allowed != SHAPES_AND_DATA &&
                        first == SHORTEST_HEADER && claimed > size && claimed <= OFFSET_MASK;
    if (is_first_offset(first, size) && (is_cut || decodes_once_mended(record))) {
        find(FAULT, "%s: a shape whose size field says %u bytes, though it has %zu", label(record),
             claimed, size);
        return true;
    }
    /* A film begins with its size too, and retail misfits have junk in an offset's top byte. */
    const bool is_excused =
        allowed == ANYTHING ||
        (allowed == SHAPES_AND_DATA &&
         ((u16_at(head + 4) & ~3U) == FLIC_MARK || is_first_offset(first & OFFSET_MASK, size)));
    if (claimed == size && size >= SHORTEST_HEADER && !is_excused) {
        find(FAULT, "%s: a shape of %zu bytes whose first frame is said to be at 0x%x",
             label(record), size, first);
        return true;
    }
    return false;
}

static void judge_tiles(const subject *record, uint32_t index, contents allowed)
{
    const bool is_ground = allowed == SHAPES_AND_TILES && record->depth && index < FIRST_U7_OBJECT;
    if (is_ground || find_damaged_header(record, allowed)) {
        return;
    }
    if (allowed == SHAPES_ALONE) {
        find(FAULT, "%s: not a shape: its header does not fit its %zu bytes", label(record),
             ud_file_size(record->file));
    } else if (allowed == SHAPES_AND_TILES && record->depth) {
        find(REMARK, "%s: holds ground tiles, which the DOS games take only below record %d",
             label(record), FIRST_U7_OBJECT);
    }
}

/* `reason` is the library's message. */
static void judge_other_data(const subject *record, bool is_u7, contents allowed,
                             const char *reason)
{
    if (is_u7 && find_damaged_header(record, allowed)) {
        return;
    }
    if (allowed == SHAPES_AND_DATA) {
        find(REMARK, "%s: holds something other than a shape, and is not interpreted",
             label(record));
    } else if (allowed != ANYTHING) {
        find(FAULT, "%s", reason);
    }
}

static bool check_shape(const subject *record, const ud_shape_set *set, uint32_t index,
                        contents allowed)
{
    ud_shape *shape = NULL;
    const ud_status status = ud_shape_open(set, index, &shape);
    bool goes_on = status != UD_ERROR_LIMIT;
    if (status == UD_ERROR_FORMAT) {
        char *reason = format_text("%s", ud_error_message());
        judge_other_data(record, set_info(set).format == UD_SHAPE_U7, allowed, reason);
        free(reason);
    } else if (passes(status)) {
        const bool is_tiles = shape_info(shape).format == UD_SHAPE_U7_TILES;
        if (is_tiles) {
            judge_tiles(record, index, allowed);
        }
        if (!is_tiles || allowed == SHAPES_AND_TILES) {
            goes_on = check_frames(record, shape);
        }
    }
    ud_shape_free(shape);
    return goes_on;
}

/* The directory has been checked already. */
static void check_set(const subject *checked, const ud_shape_set *set, contents allowed)
{
    ud_archive *archive = NULL;
    bool goes_on = passes(ud_archive_open(checked->file, UD_ARCHIVE_DETECT, &archive));
    for (uint32_t index = 0; goes_on && index < set_info(set).record_count; index++) {
        ud_file *file = NULL;
        if (is_present(ud_archive_open_entry(archive, index, &file))) {
            subject record = *checked;
            record.file = file;
            record.depth++;
            goes_on = check_shape(&record, set, index, allowed);
        }
        ud_file_free(file);
    }
    ud_archive_free(archive);
}

static void check_art(const subject *checked, uint32_t format, contents allowed)
{
    ud_shape_set *set = NULL;
    if (walk_archive(checked, is_u8_shape(format) ? UD_ARCHIVE_FLX : UD_ARCHIVE_FLEX, FAULT,
                     NULL) &&
        passes(ud_shape_set_open(checked->file, format, &set))) {
        check_set(checked, set, allowed);
    }
    ud_shape_set_free(set);
}

void check_u7_ground_and_objects(const subject *checked)
{
    check_art(checked, UD_SHAPE_U7, SHAPES_AND_TILES);
}

void check_u7_art(const subject *checked)
{
    check_art(checked, UD_SHAPE_U7, SHAPES_ALONE);
}

void check_u7_mixed_art(const subject *checked)
{
    check_art(checked, UD_SHAPE_U7, SHAPES_AND_DATA);
}

void check_u8_art(const subject *checked)
{
    check_art(checked, UD_SHAPE_U8, SHAPES_ALONE);
}

void check_u8_compressed_art(const subject *checked)
{
    check_art(checked, UD_SHAPE_U8_COMPRESSED, SHAPES_ALONE);
}

/* Compressed shapes have no mark, and one chance likeness makes a whole archive pass for them. */
static bool mostly_decodes(const ud_shape_set *set)
{
    int64_t votes = 0;
    for (uint32_t index = 0; index < set_info(set).record_count; index++) {
        ud_shape *shape = NULL;
        ud_frame *frame = NULL;
        if (ud_shape_open(set, index, &shape) != UD_ERROR_NOT_FOUND) {
            votes += shape && ud_frame_open(shape, 0, &frame) == UD_OK ? 1 : -1;
        }
        ud_frame_free(frame);
        ud_shape_free(shape);
    }
    return votes > 0;
}

void look_for_shapes(const subject *checked)
{
    ud_shape_set *set = NULL;
    if (*checked->room && ud_shape_set_open(checked->file, UD_SHAPE_DETECT, &set) == UD_OK &&
        !set_info(set).is_lone &&
        (set_info(set).format != UD_SHAPE_U8_COMPRESSED || mostly_decodes(set))) {
        check_set(checked, set, matches(checked->name, "*.vga") ? SHAPES_AND_DATA : ANYTHING);
    }
    ud_shape_set_free(set);
}

void check_lone_shape(const subject *checked)
{
    const bool is_u7 = matches(checked->name, "pointers.shp scrnshot.shp");
    const uint32_t format = matches(checked->name, "u8mouse.shp") ? UD_SHAPE_U8
                            : is_u7                               ? UD_SHAPE_U7
                                                                  : UD_SHAPE_DETECT;
    ud_shape_set *set = NULL;
    if (!passes(ud_shape_set_open(checked->file, format, &set))) {
        return;
    }
    if (set_info(set).is_lone) {
        check_shape(checked, set, 0, format ? SHAPES_ALONE : SHAPES_AND_TILES);
    } else {
        check_any_archive(checked);
    }
    ud_shape_set_free(set);
}

/* Exult passes over a record that is no palette. */
static void check_palette_record(const subject *record, const ud_archive_info *archive,
                                 uint32_t index)
{
    (void)archive;
    (void)index;
    ud_palette *palette = NULL;
    uint8_t colours[UD_PALETTE_BYTES];
    const ud_status status = ud_palette_open(record->file, 0, &palette);
    if (status != UD_OK) {
        find(status == UD_ERROR_FORMAT ? REMARK : FAULT, "%s", ud_error_message());
    } else if (ud_file_size(record->file) == sizeof colours) {
        peek(record->file, colours, sizeof colours);
        const uint8_t *last = colours + JUNK_COLOUR_AT;
        if ((last[0] | last[1] | last[2]) > 63) {
            find(REMARK, "%s: colour 255 is out of range, as in retail files", label(record));
        }
    }
    ud_palette_free(palette);
}

void check_palettes(const subject *checked)
{
    ud_palette *daylight = NULL;
    if (walk_archive(checked, UD_ARCHIVE_FLEX, FAULT, check_palette_record) &&
        matches(checked->name, "palettes.flx")) {
        is_present(ud_palette_open(checked->file, 0, &daylight));
    }
    ud_palette_free(daylight);
}

void check_lone_palette(const subject *checked)
{
    ud_palette *palette = NULL;
    if (passes(ud_palette_open(checked->file, 0, &palette))) {
        check_size(checked);
    }
    ud_palette_free(palette);
}

void check_translucency(const subject *checked)
{
    ud_translucency *tables = NULL;
    const uint32_t format = matches(checked->name, "xform.tbl") ? UD_ARCHIVE_FLEX : UD_ARCHIVE_FLX;
    if (walk_archive(checked, format, FAULT, NULL)) {
        passes(ud_translucency_open(checked->file, NULL, &tables));
    }
    ud_translucency_free(tables);
}

/* A whole map makes a sound picture that is too large to be read back. */
void check_png(const subject *checked)
{
    ud_image *image = NULL;
    const ud_status status = ud_image_open(checked->file, &image);
    if (status != UD_OK) {
        find(status == UD_ERROR_LIMIT || status == UD_ERROR_UNSUPPORTED ? REMARK : FAULT, "%s",
             ud_error_message());
    }
    ud_image_free(image);
}
