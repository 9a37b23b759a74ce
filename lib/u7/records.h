/* The files that are a count and then records: weapons.dat and its kin. */
#ifndef UD_U7_RECORDS_H
#define UD_U7_RECORDS_H

#include "core/fields.h"
#include "u7/game.h"

enum {
    UD_U7_LONG_COUNT = 255, /* Exult: a 16-bit count follows. */
    UD_U7_DELETED = 0xFF,   /* Exult: as a record's last byte, it deletes the shape's entry. */
    UD_U7_EQUIPMENT_ITEMS = 10,
    UD_U7_EQUIPMENT_ITEM_SIZE = 6,
    UD_U7_LARGEST_RECORD = 60
};

typedef struct ud_u7_table_layout {
    const char *file;
    size_t record_size;
    bool can_delete;
    const ud_field *fields;
    size_t stored_at; /* Of the public struct. */
} ud_u7_table_layout;

extern const ud_u7_table_layout ud_u7_table_layouts[UD_U7_TABLE_COUNT];

typedef struct ud_u7_records {
    const uint8_t *data;
    size_t count;
    size_t size; /* Of each. */
} ud_u7_records;

/* No records if `loaded` is NULL or empty. */
ud_status ud_u7_parse_records(const ud_file *loaded, ud_u7_table table, ud_u7_records *records);

#endif
