/* What goes to standard output: tables and lists of facts, as text or JSON. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "report.h"

#include <stdio.h>

typedef enum text_style {
    AS_MESSAGE, /* Control characters as \xNN. */
    AS_CELL,    /* The same, with \t, \n, \r and \\ too. */
    AS_JSON,    /* For between double quotes. */
    AS_XML      /* Likewise. */
} text_style;

/* A heap copy that is valid UTF-8 and mere text in its style, whatever bytes `text` holds. */
char *escape_text(const char *text, text_style style);
void put_text(FILE *stream, const char *text, text_style style);

/* `columns` are separated by spaces. A row ends by itself with its last cell. */
void table_begin(const char *columns, bool json);
void cell_number(int64_t number);
void cell_text(const char *text);
void cell_crc(uint32_t crc);
void table_end(void);

/* "key: value" lines, or one JSON object. */
void facts_begin(bool json);
PRINTF(2, 3) void fact_text(const char *key, const char *format, ...);
void fact_number(const char *key, int64_t number);
/* One element of a list. Those of one key must come together. */
PRINTF(2, 3) void fact_item(const char *key, const char *format, ...);
/* A table among the facts. Its cells go between these two. */
void fact_table_begin(const char *key, const char *columns);
void fact_table_end(void);
void facts_end(void);

#endif
