/* From a manifest's text to its meaning. After the first fault, every step does nothing. */
#include "manifest.h"

#include "paths.h"
#include "words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_COORDINATE = 65536
};

typedef struct parser {
    word_reader words;
    manifest *plan;
    manifest_fault *fault;
    bool failed;
    uint32_t seen; /* A bit for each row of `directives`. */
} parser;

PRINTF(2, 3) static void fail(parser *p, const char *format, ...)
{
    if (p->failed) {
        return;
    }
    va_list values;
    va_start(values, format);
    vsnprintf(p->fault->cause, sizeof p->fault->cause, format, values);
    va_end(values);
    if (p->words.fault) {
        snprintf(p->fault->cause, sizeof p->fault->cause, "%s", p->words.fault);
    }
    p->fault->line = p->words.line;
    p->failed = true;
}

/* Gives `array` with room for one more. It doubles at each power of two, as with APPEND(). */
static void *grow(parser *p, void *array, size_t count, size_t size)
{
    if (p->failed || (count & (count - 1)) != 0) {
        return array;
    }
    void *grown = count < SIZE_MAX / 2 / size ? realloc(array, MAX(2 * count, 1) * size) : NULL;
    if (!grown) {
        fail(p, "out of memory");
    }
    return grown ? grown : array;
}

static bool has_more(parser *p)
{
    return !p->failed && has_word(&p->words);
}

static const char *take_word(parser *p, const char *what)
{
    if (!p->failed && !next_word(&p->words)) {
        fail(p, "%s is missing", what);
    }
    return p->failed ? "" : p->words.word;
}

static bool word_is(const parser *p, const char *keyword)
{
    return !p->failed && compare_names(p->words.word, keyword) == 0;
}

static void expect(parser *p, const char *keyword)
{
    const char *word = take_word(p, keyword);
    if (!word_is(p, keyword)) {
        fail(p, "\"%.40s\" stands where \"%s\" should", word, keyword);
    }
}

static int64_t number_in(parser *p, const char *word, const char *what, int64_t least, int64_t most)
{
    const bool is_hex = word[0] == '0' && (word[1] | 0x20) == 'x';
    char *end = NULL;
    const int64_t number = strtoll(word, &end, is_hex ? 16 : 10);
    if (end == word || *end || number < least || number > most) {
        fail(p, "%s is a whole number from %lld to %lld, not \"%.40s\"", what, (long long)least,
             (long long)most, word);
        return least;
    }
    return number;
}

static uint32_t take_count(parser *p, const char *what, uint32_t least, uint32_t most)
{
    return (uint32_t)number_in(p, take_word(p, what), what, least, most);
}

static int32_t take_coordinate(parser *p, const char *what, int32_t least, int32_t most)
{
    return (int32_t)number_in(p, take_word(p, what), what, least, most);
}

static uint32_t take_hex(parser *p, const char *what, size_t digits)
{
    const char *word = take_word(p, what);
    uint32_t value = 0;
    size_t length = 0;
    for (; hex_digit(word[length]) >= 0; length++) {
        value = value << 4 | (uint32_t)hex_digit(word[length]);
    }
    if (length != digits || word[length]) {
        fail(p, "%s has %zu hex digits, and \"%.40s\" has not", what, digits, word);
    }
    return value;
}

static uint32_t take_choice(parser *p, const char *what, const char *choices)
{
    const char *word = take_word(p, what);
    const uint32_t number = format_number(choices, word);
    if (!number) {
        fail(p, "%s is one of %s, not \"%.40s\"", what, choices, word);
    }
    return number;
}

static void *copy_word(parser *p)
{
    void *copy = p->failed ? NULL : malloc(p->words.word_size + 1);
    if (!copy) {
        fail(p, "out of memory");
        return NULL;
    }
    return memcpy(copy, p->words.word, p->words.word_size + 1);
}

static char *take_text(parser *p, const char *what)
{
    const char *word = take_word(p, what);
    if (strlen(word) != p->words.word_size || !is_utf8(word)) {
        fail(p, "%s is not UTF-8 text; save the manifest as UTF-8", what);
    }
    return copy_word(p);
}

static char *take_file(parser *p)
{
    char *file = take_text(p, "the file's name");
    if (file && !is_safe_path(file)) {
        fail(p, "\"%.80s\" is not the plain name of a file inside the folder", file);
    }
    return file;
}

static void read_version(parser *p)
{
    const uint32_t version = take_count(p, "the version", 1, UINT32_MAX);
    if (version > MANIFEST_VERSION) {
        fail(p, "version %u needs a later ultimadata; this one reads version %d", version,
             MANIFEST_VERSION);
    }
}

static void read_kind(parser *p)
{
    p->plan->kind = (manifest_kind)take_choice(p, "what the folder holds", "entries, pictures");
}

static void read_format(parser *p)
{
    p->plan->format = take_choice(p, "the format", CONTAINER_FORMATS);
}

static void read_title(parser *p)
{
    p->plan->title = take_text(p, "the title");
}

static void read_slots(parser *p)
{
    p->plan->slot_count = take_count(p, "the count of slots", 0, MAX_SLOTS);
}

static void read_empty_slots(parser *p)
{
    p->plan->empty_slots_point_ahead = take_choice(p, "an empty slot's offset", "zero, ahead") == 2;
}

static void read_list_mark(parser *p)
{
    p->plan->has_list_mark = true;
    p->plan->list_mark = take_hex(p, "the list's mark", 8);
}

static void read_rgba(parser *p)
{
    p->plan->is_rgba = true;
}

static void read_reflected(parser *p)
{
    p->plan->has_reflections = true;
}

static void read_ignore(parser *p)
{
    manifest *plan = p->plan;
    plan->ignored = grow(p, plan->ignored, plan->ignored_count, sizeof *plan->ignored);
    char *file = take_text(p, "the file's name");
    if (file) {
        plan->ignored[plan->ignored_count++] = file;
    }
}

static void read_palette(parser *p)
{
    manifest *plan = p->plan;
    if (take_count(p, "the first colour's index", 0, 255) != plan->colour_count) {
        fail(p, "the palette goes on at index %u", plan->colour_count);
    }
    for (; has_more(p) && plan->colour_count < 256; plan->colour_count++) {
        const uint32_t colour = take_hex(p, "a colour", 6);
        for (uint32_t c = 0; c < 3; c++) {
            plan->colours[3 * plan->colour_count + c] = (uint8_t)(colour >> (16 - 8 * c));
        }
    }
}

static void read_solid_runs(parser *p, manifest_item *item)
{
    pixel_run last = {0, 0, 0};
    if (item->solid || item->width == 0 || item->height == 0) {
        fail(p, "\"solid\" comes once, after the picture's \"size\"");
    }
    while (has_more(p)) {
        pixel_run run;
        run.y = take_coordinate(p, "a run's row", last.y, item->height - 1);
        run.x = take_coordinate(p, "a run's column", run.y == last.y ? last.x + last.length : 0,
                                item->width - 1);
        run.length = take_coordinate(p, "a run's length", 1, item->width - run.x);
        item->solid = grow(p, item->solid, item->solid_count, sizeof run);
        if (!p->failed) {
            item->solid[item->solid_count++] = last = run;
        }
    }
}

static void read_property(parser *p, manifest_item *item)
{
    const char *word = take_word(p, "a word");
    const bool is_frame = item->kind == ITEM_FRAME;
    if (!is_frame && word_is(p, "name") && !item->name) {
        item->name = take_text(p, "the name");
    } else if (is_frame && word_is(p, "hot")) {
        item->has_hot_spot = true;
        item->hot_x = take_coordinate(p, "the hot spot's x", -MAX_COORDINATE, MAX_COORDINATE);
        item->hot_y = take_coordinate(p, "the hot spot's y", -MAX_COORDINATE, MAX_COORDINATE);
    } else if (is_frame && word_is(p, "size")) {
        item->width = take_coordinate(p, "the width", 0, MAX_COORDINATE);
        item->height = take_coordinate(p, "the height", 0, MAX_COORDINATE);
    } else if (is_frame && word_is(p, "effects")) {
        item->has_effects = true;
    } else if (is_frame && word_is(p, "crc32")) {
        item->crc = take_hex(p, "a CRC", 8);
    } else if (is_frame && word_is(p, "solid")) {
        read_solid_runs(p, item);
    } else {
        fail(p, "\"%.40s\" means nothing here; a name with spaces needs quotes", word);
    }
}

static manifest_item begin_item(parser *p, item_kind kind)
{
    manifest_item item = {.kind = kind, .line = p->words.line};
    item.slot = take_count(p, "the slot", 0, MAX_SLOTS - 1);
    if (kind == ITEM_FRAME) {
        item.frame = take_count(p, "the frame", 0, MAX_FRAMES - 1);
    }
    return item;
}

static void finish_item(parser *p, manifest_item item)
{
    manifest *plan = p->plan;
    while (has_more(p)) {
        read_property(p, &item);
    }
    if (item.kind == ITEM_FRAME && !item.file && item.width && item.height) {
        fail(p, "a frame with no picture has a width or a height of 0");
    }
    plan->items = grow(p, plan->items, plan->item_count, sizeof item);
    if (p->failed) {
        free_item(&item);
    } else {
        plan->items[plan->item_count++] = item;
    }
}

static void read_entry_line(parser *p)
{
    manifest_item item = begin_item(p, ITEM_ENTRY);
    item.file = take_file(p);
    finish_item(p, item);
}

static void read_shape(parser *p)
{
    manifest_item item = begin_item(p, ITEM_SHAPE);
    item.format = take_choice(p, "a shape's format", WRITTEN_SHAPE_FORMATS);
    finish_item(p, item);
}

static void read_frame(parser *p)
{
    manifest_item item = begin_item(p, ITEM_FRAME);
    item.file = take_file(p);
    finish_item(p, item);
}

static void read_blank(parser *p)
{
    finish_item(p, begin_item(p, ITEM_FRAME));
}

/* "text", 0a1b2c or ff*20. */
static byte_piece take_piece(parser *p, uint32_t room)
{
    const char *word = take_word(p, "a byte");
    byte_piece piece = {0};
    size_t digits = 0;
    while (hex_digit(word[digits]) >= 0) {
        digits++;
    }
    const size_t size = p->words.is_quoted ? p->words.word_size : digits / 2;
    if (!p->words.is_quoted && digits == 2 && word[2] == '*') {
        piece.fill = (uint8_t)(hex_digit(word[0]) * 16 + hex_digit(word[1]));
        piece.size = (uint32_t)number_in(p, word + 3, "a count of bytes", 1, room);
    } else if (!p->words.is_quoted && (digits % 2 || word[digits])) {
        fail(p, "\"%.40s\" is neither pairs of hex digits nor text in quotes", word);
    } else if (size > room) {
        fail(p, "these bytes pass the end");
    } else {
        piece.size = (uint32_t)size;
        piece.data = copy_word(p);
    }
    for (size_t i = 0; piece.data && !p->words.is_quoted && i < size; i++) {
        piece.data[i] = (uint8_t)(hex_digit(word[2 * i]) * 16 + hex_digit(word[2 * i + 1]));
    }
    return piece;
}

static void read_pieces(parser *p, piece_list *list, uint32_t end)
{
    const byte_piece *last = list->count ? &list->pieces[list->count - 1] : NULL;
    uint32_t offset = take_count(p, "the offset", last ? last->offset + last->size : 0, end);
    do {
        list->pieces = grow(p, list->pieces, list->count, sizeof *list->pieces);
        byte_piece piece = take_piece(p, end - offset);
        piece.offset = offset;
        offset += piece.size;
        if (p->failed) {
            free(piece.data);
        } else {
            list->pieces[list->count++] = piece;
        }
    } while (has_more(p));
}

static void read_header(parser *p)
{
    read_pieces(p, &p->plan->header, HEADER_SIZE);
}

static void read_original(parser *p)
{
    p->plan->original.size = take_count(p, "the original's size", 1, MAX_FILE_SIZE);
}

static original_layout *layout_of(parser *p)
{
    if (!p->plan->original.size) {
        fail(p, "this line needs an \"original\" line before it");
    }
    return &p->plan->original;
}

static void read_bytes(parser *p)
{
    original_layout *layout = layout_of(p);
    read_pieces(p, &layout->rest, layout->size);
}

static void read_place(parser *p)
{
    placement place = {.is_empty = word_is(p, "unused")};
    original_layout *layout = layout_of(p);
    const size_t count = layout->place_count;
    const uint32_t first = count ? layout->places[count - 1].last_slot + 1 : 0;
    place.slot = place.last_slot = take_count(p, "the slot", first, MAX_SLOTS - 1);
    if (place.is_empty) {
        expect(p, "to");
        place.last_slot = take_count(p, "the last slot", place.slot, MAX_SLOTS - 1);
    }
    expect(p, "at");
    place.offset = take_count(p, "the offset", 0, place.is_empty ? UINT32_MAX : layout->size);
    if (!place.is_empty) {
        expect(p, "size");
        place.size = take_count(p, "the size", 0, layout->size - place.offset);
        expect(p, "crc32");
        place.crc = take_hex(p, "a CRC", 8);
    }
    layout->places = grow(p, layout->places, count, sizeof place);
    if (!p->failed) {
        layout->places[layout->place_count++] = place;
    }
}

static const struct {
    const char *keyword;
    void (*read)(parser *p);
    enum {
        REQUIRED,
        OPTIONAL,
        REPEATED
    } use;
} directives[] = {
    {"version", read_version, REQUIRED},     {"holds", read_kind, REQUIRED},
    {"format", read_format, REQUIRED},       {"title", read_title, OPTIONAL},
    {"slots", read_slots, OPTIONAL},         {"empty-slots", read_empty_slots, OPTIONAL},
    {"header", read_header, REPEATED},       {"list", read_list_mark, OPTIONAL},
    {"ignore", read_ignore, REPEATED},       {"entry", read_entry_line, REPEATED},
    {"shape", read_shape, REPEATED},         {"frame", read_frame, REPEATED},
    {"blank", read_blank, REPEATED},         {"rgba", read_rgba, OPTIONAL},
    {"reflected", read_reflected, OPTIONAL}, {"palette", read_palette, REPEATED},
    {"original", read_original, OPTIONAL},   {"stored", read_place, REPEATED},
    {"unused", read_place, REPEATED},        {"bytes", read_bytes, REPEATED},
};

static void read_line(parser *p)
{
    const char *word = take_word(p, "a word");
    size_t which = 0;
    while (which < COUNT(directives) && !word_is(p, directives[which].keyword)) {
        which++;
    }
    if (!p->seen && which != 0) {
        fail(p, "a manifest begins with \"version %d\", not with \"%.40s\"", MANIFEST_VERSION,
             word);
    } else if (which == COUNT(directives)) {
        fail(p, "no line begins with \"%.40s\"", word);
    } else if (directives[which].use != REPEATED && (p->seen >> which & 1)) {
        fail(p, "there is a \"%s\" line already", directives[which].keyword);
    } else {
        p->seen |= UINT32_C(1) << which;
        directives[which].read(p);
    }
    if (has_more(p)) {
        fail(p, "\"%.40s\" is one word too many; text with spaces needs quotes",
             take_word(p, "a word"));
    }
}

static void check_whole(parser *p)
{
    manifest *plan = p->plan;
    p->words.line = 0;
    for (size_t i = 0; i < COUNT(directives); i++) {
        if (directives[i].use == REQUIRED && !(p->seen >> i & 1)) {
            fail(p, "it has no \"%s\" line", directives[i].keyword);
        }
    }
    if (plan->colour_count % 256) {
        fail(p, "the palette has %u colours, and needs 256", plan->colour_count);
    }
    if (plan->header.count && !has_slot_table(plan->format)) {
        fail(p, "only a Flex or a FLX takes \"header\" lines");
    }
    if (plan->kind == HOLDS_ENTRIES && plan->format == LONE_SHAPE) {
        fail(p, "a lone shape holds no entries");
    }
    sort_items(plan);
    for (size_t i = 0; i < plan->item_count && !p->failed; i++) {
        const manifest_item *item = &plan->items[i];
        p->words.line = item->line;
        if (plan->kind == HOLDS_ENTRIES && item->kind != ITEM_ENTRY) {
            fail(p, "shapes and frames belong in a manifest that holds pictures");
        } else if (i && items_clash(item - 1, item)) {
            fail(p, "line %u fills the same place in slot %u", item[-1].line, item->slot);
        }
    }
}

bool parse_manifest(const uint8_t *data, size_t size, manifest *parsed, manifest_fault *fault)
{
    parser p = {.plan = parsed, .fault = fault};
    *parsed = (manifest){0};
    if (!begin_words(&p.words, data, size)) {
        fail(&p, "out of memory");
    }
    while (!p.failed && next_line(&p.words)) {
        if (has_more(&p)) {
            read_line(&p);
        }
    }
    check_whole(&p);
    end_words(&p.words);
    return !p.failed;
}
