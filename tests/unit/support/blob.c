#include "blob.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct block {
    struct block *earlier;
    uint8_t bytes[];
} block;

/* Keeps every block within reach, so that leak checkers report the library's leaks alone. */
static block *volatile latest;

/* A NUL always follows the bytes, so that a blob can hold text. */
static uint8_t *make_room(blob *to, size_t size)
{
    if (!to->data || to->size + size >= to->capacity) {
        to->capacity = 2 * to->size + size + 32;
        block *grown = malloc(sizeof *grown + to->capacity);
        REQUIRE(grown);
        grown->earlier = latest;
        latest = grown;
        to->data = to->data ? memcpy(grown->bytes, to->data, to->size) : grown->bytes;
    }
    to->size += size;
    to->data[to->size] = 0;
    return to->data + to->size - size;
}

void put_data(blob *to, const void *data, size_t size)
{
    uint8_t *room = make_room(to, size);
    if (size) {
        memcpy(room, data, size);
    }
}

void put_blob(blob *to, blob more)
{
    put_data(to, more.data, more.size);
}

static void put_number(blob *to, int64_t value, size_t size)
{
    uint8_t *room = make_room(to, size);
    for (size_t i = 0; i < size; i++) {
        room[i] = (uint8_t)((uint64_t)value >> 8 * i);
    }
}

void put_u8(blob *to, int64_t value)
{
    put_number(to, value, 1);
}

void put_u16(blob *to, int64_t value)
{
    put_number(to, value, 2);
}

void put_u32(blob *to, int64_t value)
{
    put_number(to, value, 4);
}

static int64_t take_number(const char **at, int base)
{
    char *end = NULL;
    const int64_t value = strtoll(*at, &end, base);
    REQUIRE(end != *at);
    *at = end;
    return value;
}

static void put_word(blob *to, const char **at)
{
    const char *word = *at;
    if (*word == '\'') {
        const char *end = strchr(word + 1, '\'');
        REQUIRE(end);
        put_data(to, word + 1, (size_t)(end - word - 1));
        *at = end + 1;
    } else if (*word == '@') {
        *at += 1;
        const size_t offset = (size_t)take_number(at, 16);
        REQUIRE(offset >= to->size);
        const size_t gap = offset - to->size;
        memset(make_room(to, gap), 0, gap);
    } else if (word[1] == ':') {
        *at += 2;
        put_number(to, take_number(at, 0), *word == 'w' ? 2 : 4);
    } else {
        const int64_t byte = take_number(at, 16);
        REQUIRE(byte >= 0 && byte <= 255);
        put_u8(to, byte);
    }
}

void put(blob *to, const char *notation)
{
    make_room(to, 0);
    for (const char *at = notation + strspn(notation, " "); *at; at += strspn(at, " ")) {
        const size_t start = to->size;
        put_word(to, &at);
        if (*at == '*') {
            at++;
            const size_t size = to->size - start;
            for (int64_t left = take_number(&at, 10); left > 1; left--) {
                put_data(to, to->data + start, size);
            }
        }
    }
}

blob blob_of(const char *notation)
{
    blob made = {0};
    put(&made, notation);
    return made;
}

blob cut(blob from, size_t size)
{
    REQUIRE(size <= from.size);
    blob copy = {0};
    put_data(&copy, from.data, size);
    return copy;
}

blob patched(blob from, size_t at, const char *notation)
{
    const blob patch = blob_of(notation);
    REQUIRE(at + patch.size <= from.size);
    const blob copy = cut(from, from.size);
    memcpy(copy.data + at, patch.data, patch.size);
    return copy;
}

blob random_blob(uint32_t *state, size_t size)
{
    blob made = {0};
    uint8_t *room = make_room(&made, size);
    for (size_t i = 0; i < size; i++) {
        room[i] = (uint8_t)(random_next(state) >> 8);
    }
    return made;
}

blob blob_from_file(const ud_file *file)
{
    blob made = {0};
    OK(ud_file_read(file, 0, make_room(&made, ud_file_size(file)), ud_file_size(file)));
    return made;
}

blob blob_from_output(ud_output *output)
{
    const uint8_t *data = NULL;
    size_t size = 0;
    OK(ud_output_get_bytes(output, &data, &size));
    blob made = {0};
    put_data(&made, data, size);
    ud_output_free(output);
    return made;
}

ud_file *file_from_blob(const char *name, blob bytes)
{
    return file_of(name, bytes.data, bytes.size);
}

ud_output *memory_output(void)
{
    ud_output *output = NULL;
    OK(ud_output_create_memory(NULL, "out", &output));
    return output;
}

const char *put_text(blob *to, const char *format, ...)
{
    char text[2048];
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(text, sizeof text, format, values);
    va_end(values);
    REQUIRE(length >= 0 && (size_t)length < sizeof text);
    put_data(to, text, (size_t)length);
    return (const char *)to->data;
}

static void show_bytes(blob *text, blob bytes, size_t from)
{
    put_text(text, " %lu bytes, with", (unsigned long)bytes.size);
    for (size_t at = from; at < bytes.size && at < from + 24; at++) {
        put_text(text, " %02X", bytes.data[at]);
    }
}

void expect_bytes(blob got, blob wanted, const char *file, int line)
{
    size_t at = 0;
    while (at < got.size && at < wanted.size && got.data[at] == wanted.data[at]) {
        at++;
    }
    if (at < got.size || at < wanted.size) {
        blob text = {0};
        put_text(&text, "from byte 0x%lx, wanted", (unsigned long)at);
        show_bytes(&text, wanted, at);
        put_text(&text, "; got");
        show_bytes(&text, got, at);
        fail_test(file, line, (const char *)text.data);
    }
}

void expect_text(const char *got, const char *wanted, const char *file, int line)
{
    if (!got || strcmp(got, wanted) != 0) {
        blob text = {0};
        fail_test(file, line,
                  put_text(&text, "wanted \"%.900s\", got \"%.900s\"", wanted, got ? got : "NULL"));
    }
}
