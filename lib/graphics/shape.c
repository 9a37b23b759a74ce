/* One record's table of frames, in each game's layout. */
#include "graphics/shape.h"

#include "core/sized.h"

enum {
    ESCAPES_SIZE = 5,
    CRUSADER_FRAME_ENTRY = 8,
    FRAMES_TO_SAMPLE = 4,
    COST_PER_SLOT = 64
};

bool ud_looks_like_u7_shape(const uint8_t *head, size_t size)
{
    if (size < 8) {
        return false;
    }
    const size_t claimed = ud_get_u32(head);
    const size_t first = ud_get_u32(head + 4);
    return (claimed == size || (size % 2 == 0 && claimed == size - 1)) && first % 4 == 0 &&
           first >= 8 && first < size;
}

/* The table that plain and compressed Ultima VIII shapes share, `base` bytes into the record. */
typedef struct u8_table {
    const uint8_t *entries; /* NULL if they pass the end. */
    uint32_t count;
    size_t end; /* From `base`, as the offsets are. */
} u8_table;

static u8_table read_u8_table(const ud_file *record, size_t base, size_t entry_size)
{
    ud_reader reader = ud_file_reader(record, base + 4);
    u8_table table = {.count = ud_read_u16(&reader)};
    table.entries = ud_read_bytes(&reader, table.count * entry_size);
    table.end = UD_U8_SHAPE_HEADER + table.count * entry_size;
    return table;
}

/* That of a shape, which count_frames() has found to be whole. */
static u8_table u8_table_of(const ud_shape *shape, size_t base)
{
    return (u8_table){.entries = shape->record->data + base + UD_U8_SHAPE_HEADER};
}

static size_t u8_frame_offset(const u8_table *table, size_t number)
{
    return ud_get_u32(table->entries + number * UD_U8_FRAME_ENTRY) & 0xFFFFFF;
}

static size_t u8_frame_size(const u8_table *table, size_t number)
{
    return ud_get_u16(table->entries + number * UD_U8_FRAME_ENTRY + 4);
}

static bool is_sound_u8_frame(const ud_file *record, size_t offset)
{
    ud_reader method = ud_file_reader(record, offset + UD_U8_FRAME_PREFIX);
    ud_run_sink sink = ud_run_sink_begin(NULL, 0, record->data, record->size);
    size_t end = 0;
    return ud_read_u16(&method) <= 1 && !ud_decode_u8(&sink, offset, record->size, &end).part &&
           !ud_rect_is_empty(sink.runs.box);
}

/* Whether `offset` is where so many frames of no size end, with or without their headers. */
static bool follows_blanks(const u8_table *table, size_t blanks, size_t offset)
{
    return offset == table->end || offset == table->end + blanks * UD_U8_BLANK_HEADER;
}

bool ud_looks_like_u8_shape(const ud_file *record)
{
    const u8_table table = read_u8_table(record, 0, UD_U8_FRAME_ENTRY);
    if (!table.entries) {
        return false;
    }
    uint32_t tried = 0;
    for (uint32_t i = 0; i < table.count && tried < FRAMES_TO_SAMPLE; i++) {
        const size_t offset = u8_frame_offset(&table, i);
        if (u8_frame_size(&table, i) != 0) {
            /* A frame right behind the table is proof enough, even if that frame is damaged. */
            if (follows_blanks(&table, tried ? 0 : i, offset) ||
                (offset > table.end && is_sound_u8_frame(record, offset))) {
                return true;
            }
            tried++;
        }
    }
    return tried == 0 && follows_blanks(&table, table.count, record->size);
}

bool ud_looks_like_compressed_shape(const ud_file *record)
{
    const u8_table table = read_u8_table(record, ESCAPES_SIZE, UD_U8_FRAME_ENTRY);
    if (!table.entries || table.count == 0) {
        return false;
    }
    for (uint32_t i = 0; i < UD_MIN(table.count, FRAMES_TO_SAMPLE); i++) {
        const size_t offset = u8_frame_offset(&table, i);
        ud_reader reader = ud_file_reader(record, ESCAPES_SIZE + offset);
        const uint8_t *fields = ud_read_bytes(&reader, UD_U8_FRAME_FIELDS);
        if (offset < table.end || !fields || ud_get_u16(fields) > 1 || ud_get_s16(fields + 2) < 0 ||
            ud_get_s16(fields + 4) < 0) {
            return false;
        }
    }
    return true;
}

bool ud_looks_like_crusader_shape(const ud_file *record)
{
    const u8_table table = read_u8_table(record, 0, CRUSADER_FRAME_ENTRY);
    return table.entries && table.count && u8_frame_offset(&table, 0) == table.end &&
           ud_fits(table.end, ud_get_u32(table.entries + 4), record->size);
}

/* The three plain layouts differ only in what a frame's entry holds. */
static uint32_t u8_flavour(const ud_file *record, const u8_table *table)
{
    size_t last_offset = 0;
    size_t last_size = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (table->entries[i * UD_U8_FRAME_ENTRY + 3] == UD_U8_WORLD_MARK) {
            return UD_SHAPE_U8;
        }
        if (u8_frame_size(table, i) && u8_frame_offset(table, i) >= last_offset) {
            last_offset = u8_frame_offset(table, i);
            last_size = u8_frame_size(table, i);
        }
    }
    if (last_size == 0 || last_offset > UINT16_MAX) {
        return UD_SHAPE_U8;
    }
    /* Only the headers of frames of no size can follow the last one. */
    size_t end = record->size;
    for (size_t i = 0; i < table->count; i++) {
        const size_t offset = u8_frame_offset(table, i);
        end = offset > last_offset ? UD_MIN(end, offset) : end;
    }
    return last_offset + last_size + UD_U8_FRAME_PREFIX == end ? UD_SHAPE_U8_GUMP
                                                               : UD_SHAPE_U8_FONT;
}

static void destroy_shape(void *handle)
{
    ud_shape *shape = handle;
    ud_lazy_clear(shape->frames, shape->slot_count);
    ud_lazy_clear(&shape->extent, 1);
    ud_release(shape->record);
    ud_release(shape->budget);
}

static ud_status count_frames(const ud_file *record, uint32_t *format, size_t *count)
{
    if (record->size > UD_RUN_DATA_MAX) {
        return UD_FAIL(UD_ERROR_LIMIT, "a shape may have at most 64 MiB");
    }
    if (*format == UD_SHAPE_U7) {
        *count = ud_get_u32(record->data + 4) / 4 - 1;
    } else if (*format == UD_SHAPE_U7_TILES) {
        *count = record->size / UD_TILE_BYTES;
    } else {
        const bool is_compressed = *format == UD_SHAPE_U8_COMPRESSED;
        const u8_table table =
            read_u8_table(record, is_compressed ? ESCAPES_SIZE : 0, UD_U8_FRAME_ENTRY);
        if (!table.entries) {
            return UD_FAIL(UD_ERROR_DAMAGED, "the table of %u frames passes the end of the record",
                           table.count);
        }
        *format = is_compressed ? *format : u8_flavour(record, &table);
        *count = table.count;
    }
    const uint32_t limit = record->handle.context->options.max_entries;
    return *count <= limit
               ? UD_OK
               : UD_FAIL(UD_ERROR_LIMIT, "its %zu frames pass the limit of %u", *count, limit);
}

ud_status ud_shape_parse(ud_budget *budget, const ud_file *record, uint32_t format,
                         ud_shape **shape)
{
    size_t count = 0;
    UD_TRY(count_frames(record, &format, &count));
    UD_TRY(ud_budget_spend(budget, count * COST_PER_SLOT));
    const size_t with_reflections = UD_FRAME_REFLECTED + UD_MIN(count, UD_FRAME_REFLECTED);
    const size_t slots = format == UD_SHAPE_U7 ? UD_MAX(count, with_reflections) : count;
    ud_shape *made = ud_handle_create(record->handle.context,
                                      sizeof *made + slots * sizeof(ud_lazy), destroy_shape);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    made->record = ud_retain(record);
    made->budget = ud_retain(budget);
    made->format = format;
    made->frame_count = (uint32_t)count;
    made->slot_count = (uint32_t)slots;
    *shape = made;
    return UD_OK;
}

void ud_shape_free(ud_shape *shape)
{
    ud_release(shape);
}

ud_status ud_shape_get_info(const ud_shape *shape, ud_shape_info *info)
{
    UD_REQUIRE(shape);
    const ud_shape_info own = {.format = shape->format, .frame_count = shape->frame_count};
    return UD_GIVE(info, &own);
}

static ud_status load_frame(const void *owner, uint32_t number, void **handle);

static ud_status peek_slot(const ud_shape *shape, uint32_t number, const ud_frame **frame)
{
    void *handle = NULL;
    const ud_status status = ud_lazy_get(shape->handle.context, &shape->frames[number], load_frame,
                                         shape, number, &handle);
    *frame = handle;
    return status;
}

static ud_status load_u7_frame(const ud_shape *shape, uint32_t number, ud_frame **frame)
{
    if (number >= shape->frame_count) {
        const ud_frame *upright = NULL;
        UD_TRY(peek_slot(shape, number - UD_FRAME_REFLECTED, &upright));
        return ud_frame_transposed(shape->budget, upright, frame);
    }
    const uint8_t *data = shape->record->data;
    const uint8_t *entry = data + 4 + 4 * (size_t)number;
    const size_t offset = ud_get_u32(entry);
    const size_t next = ud_get_u32(number + 1 < shape->frame_count ? entry + 4 : data);
    const bool is_bare = next > offset && next - offset == UD_U7_FRAME_HEADER;
    return ud_frame_from_record(shape->budget, shape->record, offset,
                                is_bare ? UD_CODING_U7_BARE : UD_CODING_U7, frame);
}

static ud_status load_compressed_frame(const ud_shape *shape, uint32_t number, ud_frame **frame)
{
    const ud_frame *previous = NULL;
    const ud_status status = number ? peek_slot(shape, number - 1, &previous) : UD_OK;
    if (status != UD_OK) {
        return ud_is_transient(status)
                   ? status
                   : UD_FAIL(status, "it is built on the frame before, which cannot be read");
    }
    const u8_table table = u8_table_of(shape, ESCAPES_SIZE);
    return ud_frame_from_delta(shape->budget, shape->record,
                               ESCAPES_SIZE + u8_frame_offset(&table, number), previous, frame);
}

static ud_status load_u8_frame(const ud_shape *shape, uint32_t number, ud_frame **frame)
{
    const u8_table table = u8_table_of(shape, 0);
    return ud_frame_from_record(shape->budget, shape->record, u8_frame_offset(&table, number),
                                u8_frame_size(&table, number) ? UD_CODING_U8 : UD_CODING_NONE,
                                frame);
}

static ud_status load_frame(const void *owner, uint32_t number, void **handle)
{
    const ud_shape *shape = owner;
    ud_frame *frame = NULL;
    ud_status status = UD_OK;
    if (shape->format == UD_SHAPE_U7) {
        status = load_u7_frame(shape, number, &frame);
    } else if (shape->format == UD_SHAPE_U7_TILES) {
        status = ud_frame_from_record(shape->budget, shape->record, (size_t)number * UD_TILE_BYTES,
                                      UD_CODING_TILE, &frame);
    } else if (shape->format == UD_SHAPE_U8_COMPRESSED) {
        status = load_compressed_frame(shape, number, &frame);
    } else {
        status = load_u8_frame(shape, number, &frame);
    }
    /* Threads that keep pace each load every frame, which must not use up the budget. */
    if (frame && ud_lazy_is_settled(&shape->frames[number])) {
        ud_budget_refund(shape->budget, frame->cost);
    }
    *handle = frame;
    return status;
}

/* Each compressed frame needs the one before. A loop loads those, not recursion. */
static ud_status load_earlier_frames(const ud_shape *shape, uint32_t number)
{
    uint32_t first = number;
    while (first > 0 && !ud_lazy_is_settled(&shape->frames[first - 1])) {
        first--;
    }
    for (; first < number; first++) {
        const ud_frame *earlier = NULL;
        const ud_status status = peek_slot(shape, first, &earlier);
        UD_TRY(ud_is_transient(status) ? status : UD_OK);
    }
    return UD_OK;
}

static uint32_t slot_of(const ud_shape *shape, uint32_t number)
{
    const bool wraps = shape->format == UD_SHAPE_U7_TILES && number >= shape->frame_count;
    return wraps ? number % UD_FRAME_REFLECTED : number;
}

bool ud_shape_stated_box(const ud_shape *shape, uint32_t number, ud_rect *box)
{
    const bool reflects = ud_shape_reflects(shape, number);
    const size_t stored = reflects ? number - UD_FRAME_REFLECTED : slot_of(shape, number);
    *box = UD_TILE_BOX;
    if (stored >= shape->frame_count || shape->format == UD_SHAPE_U7_TILES) {
        return stored < shape->frame_count;
    }
    if (shape->format == UD_SHAPE_U7) {
        ud_reader reader =
            ud_file_reader(shape->record, ud_get_u32(shape->record->data + 4 + 4 * stored));
        *box = ud_read_u7_box(&reader);
        *box = reflects ? ud_rect_transposed(*box) : *box;
        return !reader.failed;
    }
    const bool is_compressed = shape->format == UD_SHAPE_U8_COMPRESSED;
    const u8_table table = u8_table_of(shape, is_compressed ? ESCAPES_SIZE : 0);
    ud_reader reader =
        ud_file_reader(shape->record, u8_frame_offset(&table, stored) +
                                          (is_compressed ? ESCAPES_SIZE : UD_U8_FRAME_PREFIX));
    bool has_fills = false;
    return (is_compressed || u8_frame_size(&table, stored)) &&
           !ud_read_u8_fields(&reader, &has_fills, box).part;
}

ud_status ud_shape_peek(const ud_shape *shape, uint32_t number, const ud_frame **frame)
{
    const uint32_t slot = slot_of(shape, number);
    ud_status status = UD_OK;
    *frame = NULL;
    if (slot >= shape->frame_count && !ud_shape_reflects(shape, slot)) {
        status = UD_FAIL(UD_ERROR_NOT_FOUND, "the shape has %u frames", shape->frame_count);
    } else if (shape->format == UD_SHAPE_U8_COMPRESSED) {
        status = load_earlier_frames(shape, slot);
    }
    status = status == UD_OK ? peek_slot(shape, slot, frame) : status;
    if (status != UD_OK) {
        const char *joint = shape->record->depth ? "," : ":";
        ud_error_prepend("%s%s frame %u", shape->record->name, joint, number);
    }
    return status;
}

ud_status ud_frame_open(const ud_shape *shape, uint32_t number, ud_frame **frame)
{
    UD_REQUIRE_RESULT(frame);
    UD_REQUIRE(shape);
    const ud_frame *borrowed = NULL;
    UD_TRY(ud_shape_peek(shape, number, &borrowed));
    *frame = ud_retain(borrowed);
    return UD_OK;
}

typedef struct shape_extent {
    ud_handle handle;
    ud_rect rect;
} shape_extent;

static ud_status load_extent(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_shape *shape = owner;
    ud_rect rect = UD_NO_RECT;
    for (uint32_t i = 0; i < shape->frame_count; i++) {
        const ud_frame *frame = NULL;
        const ud_status status = ud_shape_peek(shape, i, &frame);
        UD_TRY(ud_is_transient(status) ? status : UD_OK);
        rect = frame ? ud_rect_join(rect, ud_frame_extent(frame)) : rect;
    }
    shape_extent *extent = *handle = ud_handle_create(shape->handle.context, sizeof *extent, NULL);
    if (!extent) {
        return UD_ERROR_MEMORY;
    }
    extent->rect = rect;
    return UD_OK;
}

ud_status ud_shape_extent(const ud_shape *shape, ud_rect *extent)
{
    const shape_extent *known = NULL;
    UD_TRY(UD_LAZY_GET(shape, &shape->extent, load_extent, 0, &known));
    *extent = known->rect;
    return UD_OK;
}
