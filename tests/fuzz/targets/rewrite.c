/*
 * Reads an archive or a shape, changes it, writes it, and compares what reads back.
 * The first byte is a UD_ARCHIVE_ format, or 16 + a UD_SHAPE_ format; the next two are the change.
 */
#include "fuzz.h"

enum {
    MOST_SLOTS = 64,
    MOST_FRAMES = 8,
    MOST_PIXELS = 1 << 14
};

/* What a slot holds. `size` is SIZE_MAX if it cannot be read. */
typedef struct slot_sum {
    size_t size;
    uint32_t name_crc;
    uint32_t crc;
} slot_sum;

/* Leaves out empty slots, since only some formats keep them. */
static size_t sum_slots(const ud_archive *archive, uint32_t left_out, slot_sum *sums)
{
    ud_entry_iter *iter = NULL;
    MUST(ud_entry_iter_create(archive, &iter));
    ud_entry entry = BLANK(ud_entry);
    size_t count = 0;
    while (ud_entry_iter_next(iter, &entry) != UD_END) {
        ud_file *file = NULL;
        if (entry.index != left_out) {
            EXPECT(count <= MOST_SLOTS);
            const bool is_whole = WORKS(ud_archive_open_entry(archive, entry.index, &file));
            sums[count++] = (slot_sum){is_whole ? entry.size : SIZE_MAX,
                                       ud_crc32(0, entry.name, strlen(entry.name)),
                                       file ? crc_of_file(file) : 0};
        }
        ud_file_free(file);
    }
    ud_entry_iter_free(iter);
    return count;
}

/* The slot of the copy that holds what was put in `slot` of the source. */
static uint32_t slot_in_copy(const ud_archive *source, const ud_archive *copy, uint32_t slot)
{
    ud_entry entry = BLANK(ud_entry);
    uint32_t before = 0;
    for (uint32_t i = 0; i < slot; i++) {
        before += ud_archive_get_entry(source, i, &entry) != UD_ERROR_NOT_FOUND;
    }
    uint32_t found = 0;
    while (ud_archive_get_entry(copy, found, &entry) == UD_ERROR_NOT_FOUND || before--) {
        EXPECT(++found <= MOST_SLOTS);
    }
    return found;
}

/* `content` went into `slot`, or with no bytes emptied it. */
static void compare_archives(const ud_archive *source, const ud_archive *copy, uint32_t slot,
                             slice content)
{
    const uint32_t changed = content.size ? slot_in_copy(source, copy, slot) : UD_NONE;
    slot_sum before[MOST_SLOTS + 1];
    slot_sum after[MOST_SLOTS + 1];
    const size_t count = sum_slots(source, slot, before);
    EXPECT(sum_slots(copy, changed, after) == count);
    for (size_t i = 0; i < count; i++) {
        EXPECT(before[i].size == SIZE_MAX ||
               (before[i].size == after[i].size && before[i].name_crc == after[i].name_crc &&
                before[i].crc == after[i].crc));
    }
    if (content.size) {
        ud_file *file = NULL;
        MUST(ud_archive_open_entry(copy, changed, &file));
        EXPECT(crc_of_file(file) == ud_crc32(0, content.data, content.size));
        ud_file_free(file);
    }
}

static bool change_archive(const ud_archive *archive, slice input, uint32_t slot, size_t size)
{
    ud_archive_info info = BLANK(ud_archive_info);
    MUST(ud_archive_get_info(archive, &info));
    if (info.slot_count > MOST_SLOTS) {
        return false;
    }
    ud_archive_builder *builder = NULL;
    MUST(ud_archive_builder_create_from(archive, &builder));
    ud_output *output = new_output();
    MUST(ud_archive_builder_write(builder, output));
    EXPECT(same_bytes(bytes_written(output), input));
    ud_output_free(output);

    slot %= info.slot_count + 1;
    size = size < input.size ? size : input.size;
    const slice content = {input.data + input.size - size, size};
    const char *fresh = info.format == UD_ARCHIVE_TABLE ? "1.2" : "name.DATA";
    const char *name = slot == info.slot_count ? fresh : NULL;
    output = new_output();
    const bool is_written =
        WORKS(size ? ud_archive_builder_set_entry(builder, slot, name, content.data, size)
                   : ud_archive_builder_clear_entry(builder, slot)) &&
        WORKS(ud_archive_builder_write(builder, output));
    if (is_written) {
        ud_file *file = reopen("copy", output);
        ud_archive *copy = NULL;
        MUST(ud_archive_open(file, info.format, &copy));
        compare_archives(archive, copy, slot, content);
        ud_archive_free(copy);
        ud_file_free(file);
    }
    ud_output_free(output);
    ud_archive_builder_free(builder);
    return is_written;
}

/* Takes a frame's pixels, if it opens and is small. The caller frees `indices`. */
static uint8_t *decode(const ud_shape *shape, uint32_t number, ud_bitmap *bitmap)
{
    ud_frame *frame = NULL;
    ud_frame_info info = BLANK(ud_frame_info);
    uint8_t *both = NULL;
    if (WORKS(ud_frame_open(shape, number, &frame)) && WORKS(ud_frame_get_info(frame, &info)) &&
        (int64_t)info.width * info.height <= MOST_PIXELS) {
        const size_t size = (size_t)info.width * (size_t)info.height;
        both = zeros(2 * size);
        MUST(ud_frame_decode(frame, both, both + size, size));
        *bitmap = (ud_bitmap){sizeof *bitmap, info.width, info.height, info.hot_x,
                              info.hot_y,     0,          both,        both + size};
    }
    ud_frame_free(frame);
    return both;
}

static void compare_frames(const ud_shape *source, const ud_shape *copy, uint32_t number)
{
    ud_bitmap a = {0};
    ud_bitmap b = {0};
    uint8_t *before = decode(source, number, &a);
    uint8_t *after = before ? decode(copy, number, &b) : NULL;
    if (before) {
        const size_t size = 2 * (size_t)a.width * (size_t)a.height;
        EXPECT(after && a.width == b.width && a.height == b.height);
        EXPECT(a.hot_x == b.hot_x && a.hot_y == b.hot_y && memcmp(before, after, size) == 0);
    }
    free(after);
    free(before);
}

/* Not as a lone file, since ground tiles can begin with any archive's mark. */
static ud_shape *open_as_record(slice record, uint32_t format)
{
    const bool is_u7 = format <= UD_SHAPE_U7_TILES;
    ud_archive_builder *builder = NULL;
    ud_output *output = new_output();
    MUST(ud_archive_builder_create(NULL, is_u7 ? UD_ARCHIVE_FLEX : UD_ARCHIVE_FLX, &builder));
    MUST(ud_archive_builder_set_entry(builder, 0, NULL, record.data, record.size));
    MUST(ud_archive_builder_write(builder, output));
    ud_archive_builder_free(builder);

    ud_file *file = reopen("copy", output);
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    MUST(ud_shape_set_open(file, is_u7 ? UD_SHAPE_U7 : UD_SHAPE_U8, &set));
    MUST(ud_shape_open(set, 0, &shape));
    ud_shape_set_free(set);
    ud_file_free(file);
    ud_output_free(output);
    return shape;
}

/* Encodes the frames that have a bit in `chosen` anew, and copies the others. */
static bool change_shape(const ud_shape *shape, uint32_t chosen, uint32_t translucent)
{
    ud_shape_info info = BLANK(ud_shape_info);
    MUST(ud_shape_get_info(shape, &info));
    ud_shape_builder *builder = NULL;
    if (!WORKS(ud_shape_builder_create_from(shape, &builder))) {
        return false;
    }
    for (uint32_t i = 0; i < info.frame_count && i < MOST_FRAMES; i++) {
        ud_bitmap bitmap = {0};
        uint8_t *pixels = chosen >> i & 1 ? decode(shape, i, &bitmap) : NULL;
        bitmap.translucent = translucent;
        if (pixels) {
            WORKS(ud_shape_builder_set_frame(builder, i, &bitmap));
        }
        free(pixels);
    }
    ud_output *output = new_output();
    const bool is_written = WORKS(ud_shape_builder_write(builder, output));
    if (is_written) {
        ud_shape *copy = open_as_record(bytes_written(output), info.format);
        for (uint32_t i = 0; i < info.frame_count && i < MOST_FRAMES; i++) {
            compare_frames(shape, copy, i);
        }
        ud_shape_free(copy);
    }
    ud_output_free(output);
    ud_shape_builder_free(builder);
    return is_written;
}

bool fuzz_rewrite(slice input)
{
    const uint32_t kind = take_byte(&input);
    const uint8_t where = take_byte(&input);
    const uint8_t how = take_byte(&input);
    const kit *kits = NULL;
    get_kits(&kits);
    ud_file *file = open_bytes(kits->context, "source", input);
    ud_archive *archive = NULL;
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    bool is_written = false;
    if (kind & 16) {
        is_written =
            WORKS(ud_shape_set_open(file, kind % 16 % (UD_SHAPE_U8_COMPRESSED + 1), &set)) &&
            WORKS(ud_shape_open(set, 0, &shape)) && change_shape(shape, where, how & 1);
    } else {
        is_written = WORKS(ud_archive_open(file, kind % 16 % UD_ARCHIVE_MEMBERS, &archive)) &&
                     change_archive(archive, input, where, how);
    }
    ud_shape_free(shape);
    ud_shape_set_free(set);
    ud_archive_free(archive);
    ud_file_free(file);
    return is_written;
}
