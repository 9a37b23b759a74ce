/* Tells which game's shapes a file holds, and hands out its records. */
#include "graphics/shape.h"

#include "core/sized.h"
#include "core/text.h"

enum {
    RECORDS_TO_SAMPLE = 8
};

static void destroy_set(void *handle)
{
    ud_shape_set *set = handle;
    ud_lazy_clear(set->shapes, set->record_count);
    ud_deallocate(set->handle.context, set->shapes);
    ud_release(set->budget);
    ud_release(set->patch);
    ud_release(set->archive);
    ud_release(set->file);
}

static ud_status refuse_crusader(const ud_file *file)
{
    return UD_FAIL(UD_ERROR_UNSUPPORTED, "%s: these are Crusader's shapes, which are not supported",
                   file->name);
}

static bool is_tiles(const ud_file *record)
{
    return record->size && record->size % UD_TILE_BYTES == 0 &&
           !(record->size >= UD_ARCHIVE_HEAD && ud_is_flex(record->data));
}

static ud_status fail_not_u7(const ud_file *record)
{
    ud_reader reader = ud_file_reader(record, 0);
    return UD_FAIL(UD_ERROR_FORMAT,
                   "not a shape: it has %zu bytes, and its header would make that %u", record->size,
                   ud_read_u32(&reader));
}

static ud_status parse_record(const ud_shape_set *set, const ud_file *record, bool may_be_tiles,
                              ud_shape **shape)
{
    uint32_t format = set->format;
    if (format == UD_SHAPE_U7 && !ud_looks_like_u7_shape(record->data, record->size)) {
        if (!may_be_tiles || !is_tiles(record)) {
            return fail_not_u7(record);
        }
        format = UD_SHAPE_U7_TILES;
    } else if (format == UD_SHAPE_U8 && !set->only_shapes && !ud_looks_like_u8_shape(record)) {
        return UD_FAIL(UD_ERROR_FORMAT, "not a shape: it has no table of frames");
    }
    return ud_shape_parse(set->budget, record, format, shape);
}

static ud_status load_shape(const void *owner, uint32_t index, void **handle)
{
    const ud_shape_set *set = owner;
    const ud_archive *archive =
        set->patch && ud_archive_has(set->patch, index) ? set->patch : set->archive;
    ud_file *record = NULL;
    UD_TRY(archive ? ud_archive_load_entry(archive, index, &record)
                   : ud_file_load(set->file, &record));
    /* Among named members, a multiple of 64 bytes is chance and not ground tiles. */
    const bool may_be_tiles = !archive || !archive->kind->has_names;
    ud_shape *shape = NULL;
    const ud_status status =
        ud_error_within(parse_record(set, record, may_be_tiles, &shape), record->name);
    ud_release(record);
    *handle = shape;
    return status;
}

static ud_status detect_in_flx(ud_shape_set *set)
{
    int plain = 0;
    int compressed = 0;
    int crusader = 0;
    for (uint32_t i = 0, seen = 0; i < set->archive->slots.count && seen < RECORDS_TO_SAMPLE; i++) {
        ud_file *record = NULL;
        const ud_status status = ud_archive_has(set->archive, i)
                                     ? ud_archive_load_entry(set->archive, i, &record)
                                     : UD_END;
        UD_TRY(ud_is_transient(status) ? status : UD_OK);
        if (record) {
            const bool is_plain = ud_looks_like_u8_shape(record);
            plain += is_plain;
            compressed += !is_plain && ud_looks_like_compressed_shape(record);
            crusader += !is_plain && ud_looks_like_crusader_shape(record);
            seen++;
        }
        ud_release(record);
        if (plain + compressed + crusader == 0 && seen == RECORDS_TO_SAMPLE / 2) {
            break;
        }
    }
    set->format = compressed > plain ? UD_SHAPE_U8_COMPRESSED : UD_SHAPE_U8;
    set->only_shapes = ud_name_ends_with(set->file->name, "u8shapes.flx") ||
                       ud_name_ends_with(set->file->name, "u8gumps.flx") ||
                       ud_name_ends_with(set->file->name, "u8fonts.flx");
    return crusader > plain && crusader > compressed ? refuse_crusader(set->file) : UD_OK;
}

static ud_status detect_lone(ud_shape_set *set, const ud_file *loaded)
{
    const bool is_coded = ud_looks_like_u7_shape(loaded->data, loaded->size);
    if (!is_coded && ud_looks_like_u8_shape(loaded)) {
        set->format = UD_SHAPE_U8;
        return UD_OK;
    }
    if (!is_coded && ud_looks_like_crusader_shape(loaded)) {
        return refuse_crusader(loaded);
    }
    if (is_coded || (is_tiles(loaded) && ud_name_ends_with(loaded->name, ".shp"))) {
        set->format = UD_SHAPE_U7;
        return UD_OK;
    }
    return UD_FAIL(UD_ERROR_FORMAT,
                   "%s: neither an archive nor a whole shape of either game (%zu bytes)",
                   loaded->name, loaded->size);
}

static ud_status open_lone(ud_shape_set *set)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_file_load(set->file, &loaded));
    ud_release(set->file);
    set->file = loaded;
    set->record_count = 1;
    return set->format == UD_SHAPE_DETECT ? detect_lone(set, loaded) : UD_OK;
}

static ud_status open_content(ud_shape_set *set)
{
    uint8_t head[UD_ARCHIVE_HEAD];
    UD_TRY(ud_file_peek(set->file, head, sizeof head));
    /* Pixels can mimic the label of a FLX, and a shape's own size is the better evidence. */
    if (!ud_is_flex(head) && ud_looks_like_u7_shape(head, set->file->size)) {
        return open_lone(set);
    }
    ud_archive *archive = NULL;
    const ud_status status = ud_archive_open(set->file, UD_ARCHIVE_DETECT, &archive);
    if (status == UD_ERROR_FORMAT ||
        (status == UD_ERROR_DAMAGED && ud_name_ends_with(set->file->name, ".shp"))) {
        return open_lone(set);
    }
    UD_TRY(status);
    set->archive = archive;
    set->record_count = (uint32_t)archive->slots.count;
    if (set->format == UD_SHAPE_DETECT && archive->format == UD_ARCHIVE_FLX) {
        return detect_in_flx(set);
    }
    set->format = set->format == UD_SHAPE_DETECT ? UD_SHAPE_U7 : set->format;
    return UD_OK;
}

static ud_status fill_set(ud_shape_set *set, const ud_file *patch)
{
    const ud_context *context = set->handle.context;
    UD_TRY(open_content(set));
    if (patch) {
        ud_archive *archive = NULL;
        UD_TRY(ud_archive_open(patch, UD_ARCHIVE_DETECT, &archive));
        set->patch = archive;
        set->record_count = UD_MAX(set->record_count, (uint32_t)archive->slots.count);
    }
    set->budget = ud_budget_create(context, set->file->size + ud_file_size(patch));
    set->shapes = ud_allocate_zeroed(context, set->record_count, sizeof *set->shapes);
    return set->budget && set->shapes ? UD_OK : UD_FAIL_AT(UD_ERROR_MEMORY, "%s", set->file->name);
}

static ud_status open_set(const ud_file *file, const ud_file *patch, uint32_t format,
                          ud_shape_set **set)
{
    ud_shape_set *made = ud_handle_create(file->handle.context, sizeof *made, destroy_set);
    if (!made) {
        return UD_FAIL_AT(UD_ERROR_MEMORY, "%s", file->name);
    }
    made->file = ud_retain(file);
    made->format = format;
    made->only_shapes = format != UD_SHAPE_DETECT;
    const ud_status status = fill_set(made, patch);
    *set = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_shape_set_open(const ud_file *file, uint32_t format, ud_shape_set **set)
{
    static const uint32_t families[] = {UD_SHAPE_DETECT,       UD_SHAPE_U7, UD_SHAPE_U7,
                                        UD_SHAPE_U8,           UD_SHAPE_U8, UD_SHAPE_U8,
                                        UD_SHAPE_U8_COMPRESSED};
    UD_REQUIRE_RESULT(set);
    UD_REQUIRE(file && format <= UD_SHAPE_U8_COMPRESSED);
    return open_set(file, NULL, families[format], set);
}

ud_status ud_shape_set_open_patched(const ud_file *file, const ud_file *patch, ud_shape_set **set)
{
    *set = NULL;
    return open_set(file ? file : patch, file ? patch : NULL, UD_SHAPE_U7, set);
}

void ud_shape_set_free(ud_shape_set *set)
{
    ud_release(set);
}

ud_status ud_shape_set_get_info(const ud_shape_set *set, ud_shape_set_info *info)
{
    UD_REQUIRE(set);
    const ud_shape_set_info own = {
        .format = set->format, .record_count = set->record_count, .is_lone = !set->archive};
    return UD_GIVE(info, &own);
}

ud_status ud_shape_set_peek(const ud_shape_set *set, uint32_t record, const ud_shape **shape)
{
    void *handle = NULL;
    const bool is_filled = set->archive ? ud_archive_has(set->archive, record) : record == 0;
    const ud_status status =
        is_filled || (set->patch && ud_archive_has(set->patch, record))
            ? ud_lazy_get(set->handle.context, &set->shapes[record], load_shape, set, record,
                          &handle)
            : UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no shape %u", set->file->name, record);
    *shape = handle;
    return status;
}

ud_status ud_shape_open(const ud_shape_set *set, uint32_t record, ud_shape **shape)
{
    UD_REQUIRE_RESULT(shape);
    UD_REQUIRE(set);
    const ud_shape *borrowed = NULL;
    UD_TRY(ud_shape_set_peek(set, record, &borrowed));
    *shape = ud_retain(borrowed);
    return UD_OK;
}

struct ud_frame_iter {
    ud_handle handle;
    const ud_shape_set *set;
    uint32_t record;
    uint32_t frame;
};

static void destroy_iter(void *handle)
{
    ud_release(((ud_frame_iter *)handle)->set);
}

ud_status ud_frame_iter_create(const ud_shape_set *set, ud_frame_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(set);
    *iter = ud_handle_create(set->handle.context, sizeof **iter, destroy_iter);
    if (!*iter) {
        return UD_ERROR_MEMORY;
    }
    (*iter)->set = ud_retain(set);
    return UD_OK;
}

ud_status ud_frame_iter_next(ud_frame_iter *iter, ud_frame_entry *entry, ud_frame **frame)
{
    UD_REQUIRE_RESULT(frame);
    UD_REQUIRE(iter);
    UD_REQUIRE_SIZED(entry);
    for (; iter->record < iter->set->record_count; iter->record++, iter->frame = 0) {
        const ud_shape *shape = NULL;
        const ud_status status = ud_shape_set_peek(iter->set, iter->record, &shape);
        ud_frame_entry own = {.record = iter->record, .frame = UD_NONE};
        if (status == UD_OK && iter->frame < shape->frame_count) {
            own.frame = iter->frame++;
            UD_TRY(UD_GIVE(entry, &own));
            return ud_frame_open(shape, own.frame, frame);
        }
        const bool is_other_data = status == UD_ERROR_FORMAT && iter->set->archive;
        if (status != UD_OK && status != UD_ERROR_NOT_FOUND && !is_other_data) {
            iter->record++;
            UD_TRY(UD_GIVE(entry, &own));
            return status;
        }
    }
    return UD_END;
}

void ud_frame_iter_free(ud_frame_iter *iter)
{
    ud_release(iter);
}
