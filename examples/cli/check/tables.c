/* Files that the library takes at any length, as the engines do, so that a cut goes unnoticed. */
#include "files.h"

#include <stdlib.h>
#include <string.h>

enum {
    RETAIL_TFA_SIZE = 3584,
    CHUNK_CELLS = 256,
    LISTS_IN_REGION = 256,
    WEAPON_PLACES_SIZE = 64,
    U8_ITEM_SIZE = 16,
    GLOB_ITEM_SIZE = 6
};

/* Sets of games. Bit 0 stands for one that is not known. */
enum {
    BLACK_GATE = 1 << UD_GAME_BLACK_GATE,
    SERPENT_ISLE = 1 << UD_GAME_SERPENT_ISLE,
    RETAIL_U7 = BLACK_GATE | SERPENT_ISLE,
    ALL_GAMES = 0xFF
};

typedef struct size_rule {
    const char *name;
    uint32_t entry_size;
    uint32_t usual; /* In retail games, or the least that the library reads. */
    uint32_t games; /* Those in which less is a fault. Others need only one entry. */
} size_rule;

static const size_rule rules[] = {
    {"u7map", 2, 73728, ALL_GAMES},        {"tfa.dat", 3, 3072, RETAIL_U7},
    {"shpdims.dat", 2, 1748, RETAIL_U7},   {"wgtvol.dat", 2, 2048, RETAIL_U7},
    {"occlude.dat", 1, 128, RETAIL_U7},    {"npc.dat", 1, 4, ALL_GAMES},
    {"u7nbuf.dat", 1, 45928, ALL_GAMES},   {"u7nbuf.dat", 1, 50200, SERPENT_ISLE},
    {"u7ibuf.dat", 8, 53344, BLACK_GATE},  {"party", 1, 191, BLACK_GATE},
    {"gametim?.dat", 1, 6, BLACK_GATE},    {"saveinfo.dat", 64, 64, ALL_GAMES},
    {"gamewin.dat", 1, 10, ALL_GAMES},     {"usecode.dat", 1, 18, ALL_GAMES},
    {"typeflag.dat", 8, 16384, ALL_GAMES}, {"gumpage.dat", 8, 416, 0},
    {"u8pal.pal", 1, 772, ALL_GAMES},      {"avatar.dat", 1, 55, ALL_GAMES},
    {"flag.dat", 1, 1024, ALL_GAMES},      {"sgheader.dat", 104, 0, ALL_GAMES},
};

static bool expect_whole(const subject *checked, size_t start, size_t entry_size)
{
    const size_t size = ud_file_size(checked->file);
    const bool is_whole = (size - start) % entry_size == 0;
    if (!is_whole) {
        find(FAULT, "%s: ends at byte %zu, inside entry %zu, which should have %zu bytes",
             label(checked), size, (size - start) / entry_size, entry_size);
    }
    return is_whole;
}

static bool expect_at_least(const subject *checked, size_t least)
{
    const size_t size = ud_file_size(checked->file);
    if (size < least) {
        find(FAULT, "%s: ends at byte %zu of %zu", label(checked), size, least);
    }
    return size >= least;
}

static bool obeys(const subject *checked, const size_rule *rule)
{
    const size_t size = ud_file_size(checked->file);
    const bool is_bound = rule->games >> checked->kind & 1;
    if (!expect_at_least(checked, is_bound ? rule->usual : rule->entry_size) ||
        !expect_whole(checked, 0, rule->entry_size)) {
        return false;
    }
    const bool may_be_retail = !checked->kind || checked->kind == UD_GAME_PAGAN;
    if (size < rule->usual && may_be_retail && rule->games != SERPENT_ISLE) {
        find(REMARK, "%s: has %zu bytes, where a retail game has %u", label(checked), size,
             rule->usual);
    }
    return true;
}

void check_size(const subject *checked)
{
    /* A retail game's own tfa.dat has kinds of animation after its entries. */
    const bool is_retail = checked->source == FROM_GAME && (RETAIL_U7 >> checked->kind & 1);
    if (matches(checked->name, "tfa.dat") &&
        (is_retail || ud_file_size(checked->file) == RETAIL_TFA_SIZE)) {
        expect_at_least(checked, RETAIL_TFA_SIZE);
        return;
    }
    bool is_sound = true;
    for (size_t i = 0; i < COUNT(rules) && is_sound; i++) {
        is_sound = !matches(checked->name, rules[i].name) || obeys(checked, &rules[i]);
    }
}

void check_chunks(const subject *checked)
{
    static const uint8_t v2_mark[] = {0xFF, 0xFF, 0xFF, 0xFF, 'e', 'x', 'l', 't', 0, 0};
    uint8_t head[sizeof v2_mark];
    peek(checked->file, head, sizeof head);
    const bool is_v2 = memcmp(head, v2_mark, sizeof head) == 0;
    const size_t start = is_v2 ? sizeof head : 0;
    const size_t chunk_size = CHUNK_CELLS * (is_v2 ? 3U : 2U);
    if (expect_at_least(checked, start + chunk_size)) {
        expect_whole(checked, start, chunk_size);
    }
}

void check_blends(const subject *checked)
{
    uint8_t count = 0;
    peek(checked->file, &count, 1);
    expect_at_least(checked, 1 + 4 * (size_t)count);
}

static void check_fixed_record(const subject *record, const ud_archive_info *archive,
                               uint32_t index)
{
    (void)index;
    expect_whole(record, 0, archive->format == UD_ARCHIVE_FLEX_V2 ? 5 : 4);
}

void check_fixed_objects(const subject *checked)
{
    walk_archive(checked, UD_ARCHIVE_FLEX, FAULT, check_fixed_record);
}

static void check_u8_map(const subject *record, const ud_archive_info *archive, uint32_t index)
{
    (void)archive;
    (void)index;
    expect_whole(record, 0, U8_ITEM_SIZE);
}

void check_u8_items(const subject *checked)
{
    walk_archive(checked, UD_ARCHIVE_FLX, FAULT, check_u8_map);
}

static void check_glob(const subject *record, const ud_archive_info *archive, uint32_t index)
{
    (void)archive;
    (void)index;
    uint8_t count[2];
    peek(record->file, count, sizeof count);
    expect_at_least(record, sizeof count + (size_t)u16_at(count) * GLOB_ITEM_SIZE);
}

void check_globs(const subject *checked)
{
    walk_archive(checked, UD_ARCHIVE_FLX, FAULT, check_glob);
}

/* The bytes that one item of a u7ireg file takes, told without the classes of shapes. */
static size_t item_size(const uint8_t *item, size_t left)
{
    enum {
        END_OF_CONTENTS = 1,
        END_OF_SCRIPTS = 2,
        HIGH = 253,
        SPECIAL = 255
    };
    uint8_t head[4] = {0};
    memcpy(head, item, MIN(left, sizeof head));
    if (head[0] == SPECIAL) {
        return head[1] == END_OF_SCRIPTS ? 2 : 4 + (size_t)u16_at(head + 2);
    }
    return head[0] >= HIGH ? 2U + head[1] : head[0] == END_OF_CONTENTS ? 1U : 1U + head[0];
}

/* A zero ends each chunk's list. Exult writes two. */
static void count_lists(const subject *checked, const bytes *content)
{
    size_t zeros = 0;
    bool is_paired = true;
    for (size_t at = 0, size = 0; at < content->size; at += size) {
        size = item_size(content->data + at, content->size - at);
        if (size > content->size - at) {
            find(FAULT, "%s: entry at byte 0x%zx passes the end", label(checked), at);
            return;
        }
        is_paired = is_paired && (content->data[at] == 0 || zeros % 2 == 0);
        zeros += content->data[at] == 0;
    }
    const bool ends_in_entry = content->size && content->data[content->size - 1] != 0;
    const bool is_doubled = is_paired && (zeros > LISTS_IN_REGION || ends_in_entry);
    const size_t lists = is_doubled ? zeros / 2 : zeros;
    if (lists < LISTS_IN_REGION) {
        find(FAULT, "%s: ends at byte %zu, before the last of its %d lists", label(checked),
             content->size, LISTS_IN_REGION);
    }
}

void check_movable_objects(const subject *checked)
{
    bytes content = {NULL, 0};
    if (passes(read_all(checked->file, &content))) {
        count_lists(checked, &content);
    }
    free(content.data);
}

/* The table ends where the first places begin. Serpent Isle's has offsets that lead nowhere. */
static void check_place_offsets(const subject *checked, const bytes *content)
{
    const bool may_stray = !checked->kind || checked->kind == UD_GAME_SERPENT_ISLE;
    const size_t sure = RETAIL_U7 >> checked->kind & 1 ? 2 * 1024 : 2;
    size_t table_end = content->size;
    for (size_t at = 0; at + 2 <= table_end; at += 2) {
        const size_t offset = u16_at(content->data + at);
        if (offset > at && offset >= sure && offset + WEAPON_PLACES_SIZE <= content->size) {
            table_end = MIN(table_end, offset);
        } else if (offset) {
            find(may_stray ? REMARK : FAULT,
                 "%s: shape %zu: its places at 0x%zx lie outside the data, which ends at 0x%zx",
                 label(checked), at / 2, offset, content->size);
        }
    }
    if (expect_at_least(checked, sure) && !may_stray) {
        expect_whole(checked, table_end, table_end < content->size ? WEAPON_PLACES_SIZE : 2);
    }
}

void check_weapon_places(const subject *checked)
{
    bytes content = {NULL, 0};
    if (passes(read_all(checked->file, &content))) {
        check_place_offsets(checked, &content);
    }
    free(content.data);
}
