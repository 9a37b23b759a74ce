#include "containers.h"

enum {
    HEADER_SIZE = 0x80,
    NAME_SIZE = 13
};

static blob with_table(const char *label, uint32_t version, const blob *records, size_t count)
{
    blob made = blob_of(label);
    put_u32(&made, (int64_t)count);
    put_u32(&made, version);
    put(&made, "@80");
    size_t offset = HEADER_SIZE + 8 * count;
    for (size_t i = 0; i < count; i++) {
        put_u32(&made, records[i].size ? (int64_t)offset : 0);
        put_u32(&made, (int64_t)records[i].size);
        offset += records[i].size;
    }
    for (size_t i = 0; i < count; i++) {
        put_blob(&made, records[i]);
    }
    return made;
}

blob flex_of(const blob *records, size_t count)
{
    return with_table("@50 00 1A FF FF", 0xCC, records, count);
}

blob flx_of(const blob *records, size_t count)
{
    return with_table("1A*82 00 00", 1, records, count);
}

blob named(const char *name, blob content)
{
    blob made = {0};
    put_data(&made, name, strlen(name));
    put(&made, "@0D");
    put_blob(&made, content);
    return made;
}

blob u8_save_of(const blob *members, size_t count)
{
    blob made = blob_of("'Ultima 8 SaveGame File.' 00");
    put_u16(&made, (int64_t)count);
    for (size_t i = 0; i < count; i++) {
        const size_t name_size = strlen((const char *)members[i].data) + 1;
        put_u32(&made, (int64_t)name_size);
        put_data(&made, members[i].data, name_size);
        put_u32(&made, (int64_t)(members[i].size - NAME_SIZE));
        put_data(&made, members[i].data + NAME_SIZE, members[i].size - NAME_SIZE);
    }
    return made;
}

ud_archive *archive_from_blob(const char *name, blob bytes, uint32_t format)
{
    ud_file *file = file_from_blob(name, bytes);
    ud_archive *archive = NULL;
    OK(ud_archive_open(file, format, &archive));
    ud_file_free(file);
    return archive;
}

const char *archive_text(const ud_archive *archive)
{
    blob text = blob_of("");
    ud_entry_iter *iter = NULL;
    OK(ud_entry_iter_create(archive, &iter));
    ud_entry entry = {.struct_size = sizeof entry};
    while (ud_entry_iter_next(iter, &entry) != UD_END) {
        ud_file *file = NULL;
        const ud_status status = ud_archive_open_entry(archive, entry.index, &file);
        REQUIRE(status != UD_OK || ud_file_size(file) == entry.size);
        put_text(&text, "%u %s%c%s; ", entry.index, entry.name, status == UD_OK ? '=' : '!',
                 status == UD_OK ? (const char *)blob_from_file(file).data
                                 : ud_status_name(status));
        ud_file_free(file);
    }
    ud_entry_iter_free(iter);
    return (const char *)text.data;
}
