/* Every kind of archive. The first byte is the UD_ARCHIVE_ format to ask for. */
#include "fuzz.h"

enum {
    MOST_ENTRIES = 64,
    MOST_DEPTH = 2
};

static bool read_archive(const ud_file *file, uint32_t format, int depth);

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_entry(const ud_archive *archive, const ud_entry *entry, int depth)
{
    uint32_t first = UD_NONE;
    if (entry->name[0]) {
        MUST(ud_archive_find(archive, entry->name, &first));
        EXPECT(first <= entry->index);
    }
    ud_file *content = NULL;
    if (!WORKS(ud_archive_open_entry(archive, entry->index, &content))) {
        return false;
    }
    EXPECT(ud_file_size(content) == entry->size);
    crc_of_file(content);
    if (depth < MOST_DEPTH) {
        read_archive(content, UD_ARCHIVE_DETECT, depth + 1);
    }
    ud_file_free(content);
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_archive(const ud_file *file, uint32_t format, int depth)
{
    ud_archive *archive = NULL;
    if (!WORKS(ud_archive_open(file, format, &archive))) {
        return false;
    }
    ud_archive_info info = BLANK(ud_archive_info);
    MUST(ud_archive_get_info(archive, &info));
    expect_utf8(info.title);

    ud_entry_iter *iter = NULL;
    MUST(ud_entry_iter_create(archive, &iter));
    const size_t size = ud_file_size(file);
    ud_entry entry = BLANK(ud_entry);
    uint32_t count = 0;
    bool parsed = false;
    for (ud_status status; (status = ud_entry_iter_next(iter, &entry)) != UD_END; count++) {
        EXPECT(entry.index < info.slot_count);
        expect_utf8(entry.name);
        if (WORKS(status)) {
            EXPECT(entry.offset <= size && entry.stored_size <= size - entry.offset);
            parsed |= count < (depth ? 4 : MOST_ENTRIES) && read_entry(archive, &entry, depth);
        }
    }
    EXPECT(count == info.entry_count);
    ud_entry_iter_free(iter);
    ud_archive_free(archive);
    return parsed;
}

bool fuzz_archive(slice input)
{
    const uint32_t format = take_byte(&input) % UD_ARCHIVE_MEMBERS;
    ud_file *file = open_bytes(NULL, "archive", input);
    const bool parsed = read_archive(file, format, 0);
    ud_file_free(file);
    return parsed;
}
