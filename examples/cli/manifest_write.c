/* A manifest's text, with the comments that explain it. */
#include "manifest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    COLOURS_PER_LINE = 8,
    PIECES_WIDTH = 64,
    HEX_PER_WORD = 16,
    LEAST_REPEAT = 6,
    LEAST_TEXT = 4,
    MOST_TEXT = 80
};

/* Keeps the first failure. */
typedef struct text_output {
    ud_output *output;
    ud_status status;
} text_output;

static void put_raw(text_output *out, const void *data, size_t size)
{
    out->status = out->status == UD_OK ? ud_output_write(out->output, data, size) : out->status;
}

static void put_string(text_output *out, const char *text)
{
    put_raw(out, text, strlen(text));
}

/* For numbers and keywords, which are short. */
PRINTF(2, 3) static void put(text_output *out, const char *format, ...)
{
    char text[100];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    put_string(out, text);
}

static void put_quoted(text_output *out, const void *text, size_t size)
{
    put_string(out, " \"");
    for (const uint8_t *at = text; size--; at++) {
        if (*at < ' ' || *at == 0x7F) {
            put(out, "\\x%02x", *at);
        } else {
            put(out, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
        }
    }
    put_string(out, "\"");
}

static void put_word(text_output *out, const char *word)
{
    const uint8_t *at = (const uint8_t *)word;
    while (*at > ' ' && *at < 0x7F && *at != '"' && *at != '#') {
        at++;
    }
    if (*at || !*word) {
        put_quoted(out, word, strlen(word));
    } else {
        put_string(out, " ");
        put_string(out, word);
    }
}

static void put_format(text_output *out, const char *formats, uint32_t number)
{
    char *name = format_name(formats, number);
    put_word(out, name);
    free(name);
}

static size_t repeat_length(const uint8_t *data, size_t size)
{
    size_t length = 1;
    while (length < size && data[length] == data[0]) {
        length++;
    }
    return length >= LEAST_REPEAT ? length : 0;
}

static size_t text_length(const uint8_t *data, size_t size)
{
    size_t length = 0;
    while (length < MIN(size, MOST_TEXT) && data[length] >= ' ' && data[length] < 0x7F) {
        length++;
    }
    return length >= LEAST_TEXT ? length : 0;
}

/* Writes one word for the first bytes, and gives their number. Adds its letters to `width`. */
static size_t put_bytes(text_output *out, const uint8_t *data, size_t size, size_t *width)
{
    size_t length = repeat_length(data, size);
    if (length) {
        put(out, " %02x*%zu", data[0], length);
        *width += 8;
    } else if ((length = text_length(data, size)) != 0) {
        put_quoted(out, data, length);
        *width += 3 + length;
    } else {
        put_string(out, " ");
        do {
            put(out, "%02x", data[length++]);
        } while (length < MIN(size, HEX_PER_WORD) && !repeat_length(data + length, size - length) &&
                 !text_length(data + length, size - length));
        *width += 1 + 2 * length;
    }
    return length;
}

static void put_pieces(text_output *out, const char *keyword, const piece_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const byte_piece *piece = &list->pieces[i];
        if (!piece->data) {
            put(out, "%s 0x%x %02x*%u\n", keyword, piece->offset, piece->fill, piece->size);
        }
        for (size_t done = 0; piece->data && done < piece->size;) {
            put(out, "%s 0x%zx", keyword, piece->offset + done);
            for (size_t width = 0; width < PIECES_WIDTH && done < piece->size;) {
                done += put_bytes(out, piece->data + done, piece->size - done, &width);
            }
            put_string(out, "\n");
        }
    }
}

static void put_container(text_output *out, const manifest *plan)
{
    const bool has_pictures = plan->kind == HOLDS_PICTURES;
    put(out, "# \"ultimadata %s FOLDER -o FILE\" makes a file from this folder.\n",
        has_pictures ? "import" : "pack");
    put(out, "version %d\nholds %s\nformat", MANIFEST_VERSION,
        has_pictures ? "pictures" : "entries");
    put_format(out, CONTAINER_FORMATS, plan->format);
    if (plan->title) {
        put_string(out, "\ntitle");
        put_quoted(out, plan->title, strlen(plan->title));
    }
    put_string(out, "\n");
    if (has_slot_table(plan->format)) {
        put(out, "slots %u  # At least so many. Those with no line are empty.\n", plan->slot_count);
    }
    if (plan->empty_slots_point_ahead) {
        put_string(out, "empty-slots ahead  # They point at the next record, as in Exult.\n");
    }
    if (plan->header.count) {
        put_string(out, "# Other fields of the header: offset, bytes.\n");
        put_pieces(out, "header", &plan->header);
    }
    if (plan->is_rgba) {
        put_string(out, "rgba  # The pictures were written in true colour.\n");
    }
    if (plan->has_reflections) {
        put_string(out,
                   "reflected  # Pictures 32 to 63 with no line are reflections, not frames.\n");
    }
}

static void put_frame(text_output *out, const manifest_item *item)
{
    if (item->has_hot_spot) {
        put(out, " hot %d %d", item->hot_x, item->hot_y);
    }
    if (item->has_effects) {
        put_string(out, " effects");
    }
    if (!item->file || item->solid_count) {
        put(out, " size %d %d", item->width, item->height);
    }
    if (item->solid_count) {
        put(out, " crc32 %08x solid", item->crc);
    }
    for (size_t i = 0; i < item->solid_count; i++) {
        put(out, "  %d %d %d", item->solid[i].y, item->solid[i].x, item->solid[i].length);
    }
}

static void put_item(text_output *out, const manifest_item *item)
{
    if (item->kind == ITEM_FRAME) {
        put(out, "%s %u %u", item->file ? "frame" : "blank", item->slot, item->frame);
    } else {
        put(out, "%s %u", item->kind == ITEM_SHAPE ? "shape" : "entry", item->slot);
    }
    if (item->file) {
        put_word(out, item->file);
    }
    if (item->kind == ITEM_SHAPE) {
        put_format(out, WRITTEN_SHAPE_FORMATS, item->format);
    } else if (item->kind == ITEM_FRAME) {
        put_frame(out, item);
    }
    if (item->name) {
        put_string(out, " name");
        put_word(out, item->name);
    }
    put_string(out, "\n");
}

static void put_items(text_output *out, const manifest *plan)
{
    put_string(out, "\n# Files may be added, renamed and deleted. Once the lines below name other\n"
                    "# files than this mark says, the lines alone decide what goes in.\n");
    put(out, "list %08x\n", mark_of_list(plan));
    for (size_t i = 0; i < plan->ignored_count; i++) {
        put_string(out, "ignore");
        put_word(out, plan->ignored[i]);
        put_string(out, "\n");
    }
    if (plan->kind == HOLDS_PICTURES) {
        put_string(out, "\n# shape SLOT FORMAT\n"
                        "# frame SLOT FRAME FILE hot X Y   From the top left. A PNG's oFFs wins.\n"
                        "#   solid ROW COLUMN LENGTH ...   Pixels painted in index 255.\n"
                        "# blank SLOT FRAME                A frame of no size.\n"
                        "# entry SLOT FILE                 Bytes that are no shape.\n");
    } else {
        put(out, "\n# entry SLOT FILE%s\n", has_names(plan->format) ? " [name NAME]" : "");
    }
    for (size_t i = 0; i < plan->item_count; i++) {
        put_item(out, &plan->items[i]);
    }
}

static void put_palette(text_output *out, const manifest *plan)
{
    put_string(out, "\n# The colours that the pictures are matched to: first index, RRGGBB ...");
    for (size_t i = 0; i < plan->colour_count; i++) {
        const uint8_t *colour = plan->colours + 3 * i;
        if (i % COLOURS_PER_LINE == 0) {
            put(out, "\npalette %3zu", i);
        }
        put(out, " %02x%02x%02x", colour[0], colour[1], colour[2]);
    }
    put_string(out, "\n");
}

static void put_layout(text_output *out, const original_layout *layout)
{
    put_string(out,
               "\n# Where the original had its entries, and its other bytes. Leave these lines\n"
               "# as they are when you edit, or delete them all to get a tidy file.\n");
    put(out, "original %u\n", layout->size);
    for (size_t i = 0; i < layout->place_count; i++) {
        const placement *place = &layout->places[i];
        if (place->is_empty) {
            put(out, "unused %u to %u at %u\n", place->slot, place->last_slot, place->offset);
        } else {
            put(out, "stored %u at %u size %u crc32 %08x\n", place->slot, place->offset,
                place->size, place->crc);
        }
    }
    put_pieces(out, "bytes", &layout->rest);
}

ud_status write_manifest(const manifest *plan, ud_output *output)
{
    text_output out = {output, UD_OK};
    put_container(&out, plan);
    put_items(&out, plan);
    if (plan->colour_count) {
        put_palette(&out, plan);
    }
    if (plan->original.size) {
        put_layout(&out, &plan->original);
    }
    return out.status;
}
