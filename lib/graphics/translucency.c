/* xform.tbl, blends.dat and xformpal.dat, as index tables and as colours to blend. */
#include "graphics/palette.h"

#include "archive/archive.h"
#include "core/sized.h"

enum {
    INVISIBLE = 256,
    TABLE_SIZE = 256,

    U7_LAST_INDEX = 254,
    U7_COUNT = 17,

    U8_FIRST_INDEX = 8,
    U8_COUNT = 7,
    U8_SELECTORS_AT = 0x100,
    U8_OPAQUE = 0xFF
};

/* The colours that each game's tables come close to, for installs that do not state them. */
static const uint8_t u7_blends[U7_COUNT][4] = {
    {208, 216, 224, 192}, {136, 44, 148, 198}, {248, 252, 80, 211},  {144, 148, 252, 247},
    {64, 216, 64, 201},   {204, 60, 84, 140},  {144, 40, 192, 128},  {96, 40, 16, 128},
    {100, 108, 116, 192}, {68, 132, 28, 128},  {255, 208, 48, 64},   {28, 52, 255, 128},
    {8, 68, 0, 128},      {255, 8, 8, 118},    {255, 244, 248, 128}, {56, 40, 32, 128},
    {228, 224, 214, 82},
};
static const uint8_t u8_blends[U8_COUNT + 1][4] = {
    {27, 27, 27, 25}, {9, 9, 9, 35},    {47, 48, 26, 23}, {63, 63, 63, 20},
    {63, 20, 20, 36}, {15, 15, 63, 53}, {0, 0, 30, 33},   {59, 58, 63, 13},
};

/* `scale` is the alpha that hides the background: 255 in Ultima VII, 63 in Ultima VIII. */
static void set_ink(ud_blending *blending, size_t index, const uint8_t *table,
                    const uint8_t *colour, uint32_t alpha, uint32_t scale, size_t order)
{
    blending->tables[index] = table;
    for (size_t c = 0; c < 3; c++) {
        blending->tints[index][c] = (uint16_t)(colour[order ? 2 - c : c] * alpha);
    }
    blending->tints[index][3] = (uint16_t)(255 * alpha);
    blending->keep[index] = (uint8_t)(scale - alpha);
    /* Exact for every sum up to 255 × scale. */
    blending->reciprocal = scale == 255 ? 32897 : 33289;
    blending->shift = scale == 255 ? 23 : 21;
}

/* Makes an index blend, by the table that it has or is about to be given. */
static void set_blend(ud_translucency *made, size_t index, const uint8_t *blend, uint32_t scale)
{
    for (size_t c = 0; c < 4; c++) {
        made->blends[index][c] = scale == 255 ? blend[c] : ud_widen_channel(blend[c]);
    }
    const uint32_t alpha = UD_MIN(blend[3], scale);
    for (size_t order = 0; order < UD_BYTE_ORDERS; order++) {
        ud_blending *blending = index == INVISIBLE ? &made->invisible[order] : &made->plain[order];
        for (size_t i = index % 256; i <= UD_MIN(index, 255); i++) {
            set_ink(blending, i, made->tables[index], made->blends[index], alpha, scale, order);
        }
    }
}

static void find_span(ud_blending *blending)
{
    size_t first = 0;
    size_t last = 255;
    while (first < 255 && !blending->tables[first]) {
        first++;
    }
    while (last > first && !blending->tables[last]) {
        last--;
    }
    blending->first = (uint8_t)first;
    blending->span = (uint8_t)(last - first);
}

static ud_status finish(ud_status status, ud_translucency *made, ud_translucency **translucency)
{
    for (size_t order = 0; status == UD_OK && order < UD_BYTE_ORDERS; order++) {
        find_span(&made->plain[order]);
        find_span(&made->invisible[order]);
    }
    *translucency = ud_keep_if_ok(status, made);
    return status;
}

/* In 6 bits, with the rounding that Exult uses, so that its games look the same. */
static void work_out_table(ud_translucency *made, size_t index, const ud_palette *palette,
                           int32_t choices)
{
    const uint8_t *blend = made->blends[index];
    for (size_t under = 0; under < 256; under++) {
        int32_t wanted[3];
        for (size_t c = 0; c < 3; c++) {
            wanted[c] = blend[c] / 4 * blend[3] / 255 +
                        palette->colours[3 * under + c] / 4 * (255 - blend[3]) / 255;
        }
        int32_t least = INT32_MAX;
        for (int32_t choice = 0; choice < choices; choice++) {
            int32_t distance = 0;
            for (int32_t c = 0; c < 3; c++) {
                const int32_t apart = palette->colours[3 * choice + c] / 4 - wanted[c];
                distance += apart * apart;
            }
            if (distance < least) {
                least = distance;
                made->tables[index][under] = (uint8_t)choice;
            }
        }
    }
}

/* Leaves `table` alone if the slot is empty. */
static ud_status read_u7_table(const ud_archive *archive, uint32_t record, uint8_t *table)
{
    if (!ud_archive_has(archive, record)) {
        return UD_OK;
    }
    ud_file *entry = NULL;
    UD_TRY(ud_archive_open_entry(archive, record, &entry));
    const ud_status status =
        entry->size == TABLE_SIZE
            ? ud_file_read(entry, 0, table, TABLE_SIZE)
            : UD_FAIL(UD_ERROR_FORMAT, "%s: has %zu bytes, and a translucency table has 256",
                      entry->name, entry->size);
    ud_release(entry);
    return status;
}

static ud_status read_u7_tables(ud_translucency *made, const ud_file *file, uint32_t count)
{
    ud_archive *archive = NULL;
    ud_status status = file ? ud_archive_open(file, UD_ARCHIVE_FLEX, &archive) : UD_OK;
    for (uint32_t record = 0; archive && record < count && status == UD_OK; record++) {
        status = read_u7_table(archive, record, made->tables[U7_LAST_INDEX - record]);
    }
    ud_release(archive);
    return status;
}

static bool is_blends_dat(const uint8_t *head, size_t size)
{
    return size == 1 + 4 * (size_t)head[0];
}

static ud_status fill_u7(ud_translucency *made, const ud_file *tables, const ud_file *patch,
                         const ud_file *blends, const ud_palette *palette)
{
    uint8_t stated[1 + 255 * 4] = {U7_COUNT};
    memcpy(stated + 1, u7_blends, sizeof u7_blends);
    if (blends) {
        UD_TRY(ud_file_peek(blends, stated, sizeof stated));
        if (blends->size < 1 + 4 * (size_t)stated[0]) {
            return UD_FAIL(UD_ERROR_DAMAGED, "%s: its %u blends pass the end of the file",
                           blends->name, stated[0]);
        }
    }
    const uint32_t count = stated[0];
    for (size_t j = 0; j < count; j++) {
        const size_t index = U7_LAST_INDEX + 1 - count + j;
        set_blend(made, index, stated + 1 + 4 * j, 255);
        for (size_t under = 0; under < 256; under++) {
            made->tables[index][under] = (uint8_t)under;
        }
        if (!tables && !patch) {
            work_out_table(made, index, palette, UD_FIRST_CYCLING_INDEX);
        }
    }
    UD_TRY(read_u7_tables(made, tables, count));
    UD_TRY(read_u7_tables(made, patch, count));
    if (count) {
        set_blend(made, INVISIBLE, made->blends[U7_LAST_INDEX], 255);
        memcpy(made->tables[INVISIBLE], made->tables[U7_LAST_INDEX], TABLE_SIZE);
    }
    return UD_OK;
}

ud_status ud_translucency_for_u7(const ud_context *context, const ud_file *tables,
                                 const ud_file *patch, const ud_file *blends,
                                 const ud_palette *palette, ud_translucency **translucency)
{
    ud_translucency *made = ud_handle_create(context, sizeof *made, NULL);
    return finish(made ? fill_u7(made, tables, patch, blends, palette) : UD_ERROR_MEMORY, made,
                  translucency);
}

ud_status ud_translucency_for_u8(const ud_palette *palette, ud_translucency **translucency)
{
    ud_translucency *made = ud_handle_create(palette->handle.context, sizeof *made, NULL);
    for (size_t k = 0; made && k <= U8_COUNT; k++) {
        const size_t index = k < U8_COUNT ? U8_FIRST_INDEX + k : INVISIBLE;
        set_blend(made, index, u8_blends[k], 63);
        work_out_table(made, index, palette, 256);
    }
    return finish(made ? UD_OK : UD_ERROR_MEMORY, made, translucency);
}

static ud_status fill_u8(ud_translucency *made, const ud_file *tables, const ud_file *stated)
{
    if (tables->size < U8_SELECTORS_AT + 256 || tables->size % TABLE_SIZE != 0) {
        return UD_FAIL(UD_ERROR_FORMAT, "%s: its %zu bytes are no translucency tables",
                       tables->name, tables->size);
    }
    const uint8_t *blends =
        stated && stated->size >= sizeof u8_blends ? stated->data : u8_blends[0];
    for (size_t index = 0; index < 256; index++) {
        const size_t k = tables->data[U8_SELECTORS_AT + index];
        if (k == U8_OPAQUE) {
            continue;
        }
        ud_reader reader = ud_file_reader(tables, U8_SELECTORS_AT + k * TABLE_SIZE);
        const uint8_t *table = ud_read_bytes(&reader, TABLE_SIZE);
        if (!table) {
            return UD_FAIL(UD_ERROR_DAMAGED, "%s: index %zu uses table %zu, which is missing",
                           tables->name, index, k);
        }
        memcpy(made->tables[index], table, TABLE_SIZE);
        set_blend(made, index, blends + 4 * (k >= 1 && k <= U8_COUNT ? k - 1 : 0), 63);
    }
    memcpy(made->tables[INVISIBLE], tables->data, TABLE_SIZE);
    set_blend(made, INVISIBLE, blends + 4 * U8_COUNT, 63);
    return UD_OK;
}

static ud_status open_u8(const ud_file *file, ud_translucency **translucency)
{
    ud_archive *archive = NULL;
    UD_TRY(ud_archive_open(file, UD_ARCHIVE_FLX, &archive));
    ud_file *tables = NULL;
    ud_file *stated = NULL;
    ud_translucency *made = NULL;
    ud_status status = ud_archive_has(archive, 0)
                           ? ud_archive_load_entry(archive, 0, &tables)
                           : UD_FAIL(UD_ERROR_FORMAT, "%s: has no tables in record 0", file->name);
    if (status == UD_OK) {
        status = ud_optional(ud_archive_load_entry(archive, 1, &stated));
    }
    if (status == UD_OK) {
        made = ud_handle_create(file->handle.context, sizeof *made, NULL);
        status = made ? fill_u8(made, tables, stated) : UD_ERROR_MEMORY;
    }
    ud_release(stated);
    ud_release(tables);
    ud_release(archive);
    return finish(status, made, translucency);
}

ud_status ud_translucency_open(const ud_file *file, const ud_palette *palette,
                               ud_translucency **translucency)
{
    UD_REQUIRE_RESULT(translucency);
    UD_REQUIRE(file);
    uint8_t head[UD_ARCHIVE_HEAD];
    UD_TRY(ud_file_peek(file, head, sizeof head));
    if (ud_is_flex(head)) {
        return ud_translucency_for_u7(file->handle.context, file, NULL, NULL, NULL, translucency);
    }
    if (is_blends_dat(head, file->size)) {
        UD_REQUIRE(palette);
        return ud_translucency_for_u7(file->handle.context, NULL, NULL, file, palette,
                                      translucency);
    }
    return ud_is_flx(head)
               ? open_u8(file, translucency)
               : UD_FAIL(UD_ERROR_FORMAT, "%s: not an xform.tbl, blends.dat or xformpal.dat",
                         file->name);
}

void ud_translucency_free(ud_translucency *translucency)
{
    ud_release(translucency);
}

ud_status ud_translucency_get_blend(const ud_translucency *translucency, uint32_t index,
                                    ud_blend *blend)
{
    UD_REQUIRE(translucency && (index < 256 || index == UD_NONE));
    const uint8_t *table = index == UD_NONE ? translucency->invisible[0].tables[0]
                                            : translucency->plain[0].tables[index];
    if (!table) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "index %u is opaque", index);
    }
    const uint8_t *rgba = translucency->blends[UD_MIN(index, INVISIBLE)];
    const ud_blend own = {0, rgba[0], rgba[1], rgba[2], rgba[3], table};
    return UD_GIVE(blend, &own);
}
