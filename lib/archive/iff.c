/* IFF, as in endgame.dat: big-endian chunks, three kinds of which begin with a name. */
#include "archive/archive.h"

#include "core/text.h"

#include <string.h>

enum {
    TYPE_SIZE = 4,
    CHUNK_HEADER_SIZE = 8,
    FORM_HEADER_SIZE = 12,
    NAME_SIZE = 8
};

bool ud_is_iff(const uint8_t *head)
{
    return memcmp(head, "FORM", TYPE_SIZE) == 0;
}

static bool type_has_name(const void *type)
{
    return memcmp(type, "FLIC", TYPE_SIZE) == 0 || memcmp(type, "FONT", TYPE_SIZE) == 0 ||
           memcmp(type, "VOCF", TYPE_SIZE) == 0;
}

static char *make_name(const ud_context *context, const uint8_t *header, bool has_name)
{
    uint8_t name[NAME_SIZE + 1 + TYPE_SIZE];
    size_t length = 0;
    if (has_name) {
        length = ud_field_length(header + CHUNK_HEADER_SIZE, NAME_SIZE);
        memcpy(name, header + CHUNK_HEADER_SIZE, length);
        name[length++] = '.';
    }
    memcpy(name + length, header, TYPE_SIZE);
    return ud_text_from_field(context, name, length + TYPE_SIZE);
}

static ud_status parse(ud_archive *archive)
{
    const ud_file *file = archive->file;
    if (!ud_is_iff(archive->head) || file->size < FORM_HEADER_SIZE) {
        return UD_FAIL(UD_ERROR_FORMAT, "not an IFF file: it has no whole FORM header");
    }
    UD_TRY(ud_archive_set_title(archive, archive->head + CHUNK_HEADER_SIZE, TYPE_SIZE));
    const uint64_t end = CHUNK_HEADER_SIZE + (uint64_t)ud_get_u32_be(archive->head + TYPE_SIZE);
    size_t at = FORM_HEADER_SIZE;
    while (ud_fits(at, CHUNK_HEADER_SIZE, end)) {
        uint8_t header[CHUNK_HEADER_SIZE + NAME_SIZE] = {0};
        if (!ud_fits(at, CHUNK_HEADER_SIZE, file->size)) {
            return ud_archive_add_fault(archive, at, "the file ends before its FORM does");
        }
        UD_TRY(ud_file_read(file, at, header, UD_MIN(sizeof header, file->size - at)));
        const size_t size = ud_get_u32_be(header + TYPE_SIZE);
        const size_t prefix = type_has_name(header) && size >= NAME_SIZE ? NAME_SIZE : 0;
        const ud_slot slot = {.used = true,
                              .name = make_name(archive->handle.context, header, prefix != 0),
                              .record = at,
                              .offset = at + CHUNK_HEADER_SIZE + prefix,
                              .stored_size = size - prefix,
                              .size = size - prefix};
        UD_TRY(slot.name ? ud_archive_add(archive, slot) : UD_ERROR_MEMORY);
        if (!ud_fits(at + CHUNK_HEADER_SIZE, size, file->size)) {
            at = file->size;
            break;
        }
        at += CHUNK_HEADER_SIZE + size + size % 2;
    }
    archive->body = UD_MIN(at, file->size);
    return UD_OK;
}

static ud_status encode(ud_draft *draft, const uint8_t *data, ud_writer *record)
{
    const size_t length = strlen(draft->name);
    const char *type = draft->name + (length >= TYPE_SIZE ? length - TYPE_SIZE : 0);
    const bool has_name = length >= TYPE_SIZE && type_has_name(type);
    const size_t name_length = length > TYPE_SIZE ? length - TYPE_SIZE - 1 : 0;
    if (length != TYPE_SIZE && !(has_name && type[-1] == '.' && name_length <= NAME_SIZE)) {
        return UD_FAIL(UD_ERROR_RANGE, "an IFF chunk is called by its 4-letter type, or by up to 8 "
                                       "letters and .FLIC, .FONT or .VOCF");
    }
    ud_write_bytes(record, type, TYPE_SIZE);
    ud_write_u32_be(record, (uint32_t)(draft->size + (has_name ? NAME_SIZE : 0)));
    ud_write_bytes(record, draft->name, name_length);
    ud_write_fill(record, 0, has_name ? NAME_SIZE - name_length : 0);
    ud_write_bytes(record, data, draft->size);
    return UD_OK;
}

static ud_status write(const ud_archive_builder *builder, const uint8_t *source, ud_writer *out)
{
    uint8_t header[FORM_HEADER_SIZE] = {'F', 'O', 'R', 'M', 0, 0, 0, 0, 'E', 'N', 'D', 'G'};
    if (builder->title) {
        memset(header + CHUNK_HEADER_SIZE, ' ', TYPE_SIZE);
        memcpy(header + CHUNK_HEADER_SIZE, builder->title, strlen(builder->title));
    } else if (source) {
        memcpy(header, source, sizeof header);
    }
    ud_write_bytes(out, header, sizeof header);
    for (size_t i = 0; i < builder->drafts.count; i++) {
        ud_write_record(out, builder, source, i);
        ud_write_fill(out, 0, out->size % 2);
    }
    UD_TRY(out->status);
    ud_put_u32_be(out->data + TYPE_SIZE, (uint32_t)(out->size - CHUNK_HEADER_SIZE));
    if (source) {
        const size_t body = builder->source->body;
        ud_write_bytes(out, source + body, builder->source->file->size - body);
    }
    return UD_OK;
}

const ud_archive_kind ud_iff_kind = {"an IFF file", true, TYPE_SIZE, parse, encode, write};
