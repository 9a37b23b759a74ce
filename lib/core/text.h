/* UTF-8, code page 437, and names compared in any letter case. */
#ifndef UD_CORE_TEXT_H
#define UD_CORE_TEXT_H

#include "core/array.h"

/* Takes one character. A byte that begins none is taken alone and gives UD_NONE. */
uint32_t ud_utf8_next(const char **text, const char *end);
bool ud_utf8_is_valid(const uint8_t *text, size_t size);
void ud_write_utf8(ud_writer *writer, uint32_t letter);

uint32_t ud_cp437_to_letter(uint8_t byte);
/* UD_NONE if the code page lacks the letter. */
uint32_t ud_cp437_from_letter(uint32_t letter);

/* The length of a field that ends at a NUL or is full. */
size_t ud_field_length(const uint8_t *field, size_t size);

/* A copy of such a field as UTF-8. Bytes that are not UTF-8 already are taken as code page 437. */
char *ud_text_from_field(const ud_context *context, const uint8_t *field, size_t size);

/*
 * Appends a text file that someone edited, as UTF-8 without a byte-order mark. UTF-16 is told by
 * its mark or its zeros; anything else is copied. Returns whether it was marked as Unicode.
 */
bool ud_write_text_file(ud_writer *writer, const uint8_t *data, size_t size);

/* Takes the next line, without its CR, LF or both. False at the end. */
bool ud_next_line(const char **text, const char *end, const char **line, size_t *length);

/* These ignore the case of ASCII letters. In a pattern, ? is any ASCII character. */
int ud_name_compare(const char *a, const char *b);
bool ud_name_matches(const char *name, const char *pattern);
bool ud_name_ends_with(const char *name, const char *ending);

#endif
