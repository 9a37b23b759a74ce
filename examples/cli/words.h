/* Splits text, as any editor saves it, into lines of words. Nothing here prints or exits. */
#ifndef CLI_WORDS_H
#define CLI_WORDS_H

#include "report.h"

typedef struct word_reader {
    char *text; /* UTF-8, on the heap. */
    char *end;
    char *at;
    uint32_t line;
    /* The latest word, with a NUL after it. It lasts until the next. */
    char *word;
    size_t word_size;
    bool is_quoted;
    const char *fault; /* Static. Once set, no more words come. */
} word_reader;

/* Takes UTF-8 and UTF-16, with or without a byte-order mark. False if memory runs out. */
bool begin_words(word_reader *reader, const uint8_t *data, size_t size);
void end_words(word_reader *reader);

/* Moves to the first line, or past the rest of this one. False at the end of the text. */
bool next_line(word_reader *reader);
/* Whether this line has another word. A # begins a comment. */
bool has_word(word_reader *reader);
bool next_word(word_reader *reader);

/* -1 if it is none. */
int hex_digit(char letter);
bool is_utf8(const char *text);

#endif
