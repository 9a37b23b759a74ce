/* Prints to a file that appears whole or not at all. */
#ifndef CLI_TEXT_FILE_H
#define CLI_TEXT_FILE_H

#include "../options.h"
#include "../table.h"

typedef struct text_file text_file;

/* Complains of the first failure, after which the others do nothing. */
text_file *begin_text(const request *asked, const char *path);
PRINTF(2, 3) void print_text(text_file *file, const char *format, ...);
/* Prints `text` between double quotes. */
void print_quoted(text_file *file, const char *text, text_style style);
/* Puts the file in place if `keep` is set, and tells whether it did. Frees it either way. */
bool end_text(text_file *file, bool keep);

#endif
