/* What the archive formats have in common, and what each must supply. */
#ifndef UD_ARCHIVE_ARCHIVE_H
#define UD_ARCHIVE_ARCHIVE_H

#include "core/array.h"
#include "core/file.h"

#include <ultimadata/archive.h>

enum {
    UD_ARCHIVE_HEAD = 128 /* So many bytes are enough to tell the formats apart. */
};

/* A stored record is a prefix, such as a name, and then the content. */
typedef struct ud_slot {
    bool used;
    bool deflated;
    ud_status fault;        /* Why it cannot be read, if it cannot. */
    const char *fault_text; /* Static. */
    char *name;             /* NULL where the format has none. */
    size_t record;          /* Where the prefix starts. An empty slot keeps its stale offset. */
    size_t offset;          /* Where the content starts. */
    size_t stored_size;
    size_t size;
    const ud_file *content; /* Of a gathered member. If NULL, it is slot `record` of `inner`. */
    uint32_t crc;           /* Zip only. */
    uint32_t modified;      /* Zip only: DOS time and date. */
} ud_slot;

typedef struct ud_archive_kind ud_archive_kind;

struct ud_archive {
    ud_handle handle;
    const ud_file *file;
    const ud_archive *inner;
    const ud_archive_kind *kind;
    uint32_t format;
    char *title;
    UD_ARRAY(ud_slot) slots;
    size_t body; /* Where the directory ends; or, where there is none, the last record. */
    uint8_t head[UD_ARCHIVE_HEAD];
};

/* A slot of a builder: the source archive's, until it is changed. */
typedef struct ud_draft {
    bool used;
    bool changed;
    char *name;      /* Set for every slot that has one. */
    uint8_t *record; /* If changed: prefix and content as they will be stored. */
    size_t record_size;
    size_t size;
    uint32_t crc;
    bool deflated;
} ud_draft;

struct ud_archive_builder {
    ud_handle handle;
    const ud_archive *source; /* May be NULL. */
    const ud_archive_kind *kind;
    uint32_t format;
    char *title; /* NULL until set. */
    UD_ARRAY(ud_draft) drafts;
};

struct ud_archive_kind {
    const char *name; /* With its article, for messages. */
    bool has_names;
    size_t title_room;

    /* Fills in the slots from `file` and `head`. Leaves the file's name out of messages. */
    ud_status (*parse)(ud_archive *archive);

    /* Makes the stored record for some content. `draft` has its name and size. NULL: no prefix. */
    ud_status (*encode)(ud_draft *draft, const uint8_t *data, ud_writer *record);

    /* `source` is the whole of the builder's source archive, if it has one. */
    ud_status (*write)(const ud_archive_builder *builder, const uint8_t *source, ud_writer *out);
};

extern const ud_archive_kind ud_flex_kind;
extern const ud_archive_kind ud_named_flex_kind;
extern const ud_archive_kind ud_flx_kind;
extern const ud_archive_kind ud_iff_kind;
extern const ud_archive_kind ud_table_kind;
extern const ud_archive_kind ud_zip_kind;
extern const ud_archive_kind ud_u8_save_kind;

/* NULL if `format` is none. */
const ud_archive_kind *ud_archive_kind_of(uint32_t format);

/* Tests of a file's first UD_ARCHIVE_HEAD bytes. */
bool ud_is_flex(const uint8_t *head);
bool ud_is_flx(const uint8_t *head);
bool ud_is_iff(const uint8_t *head);
bool ud_is_zip(const uint8_t *head);
bool ud_is_u8_save(const uint8_t *head);

/* Turns a parsed Flex into a named one if its records say so, or if `forced`. */
ud_status ud_flex_read_names(ud_archive *archive, bool forced);

/* Adds a slot, marking it damaged if it passes the end of the file. Takes over its name. */
ud_status ud_archive_add(ud_archive *archive, ud_slot slot);
/* Adds a slot that stands for the rest of the file, where no record can be found. */
ud_status ud_archive_add_fault(ud_archive *archive, size_t at, const char *fault_text);
ud_status ud_archive_set_title(ud_archive *archive, const uint8_t *field, size_t size);

/*
 * An archive of UD_ARCHIVE_MEMBERS, gathered from files and from the entries of `inner`, which may
 * be NULL. `name` is for messages.
 */
ud_status ud_members_create(const ud_context *context, const char *name, const ud_archive *inner,
                            ud_archive **members);
ud_status ud_members_add_file(ud_archive *members, const char *name, const ud_file *content);
ud_status ud_members_add_entry(ud_archive *members, uint32_t index);

/* A handle with no slots, for a parser to fill. NULL if memory runs out. */
ud_archive *ud_archive_create(const ud_file *file, uint32_t format);

/* The content of the entry of a name, in memory. NULL and UD_OK if there is none. */
ud_status ud_archive_load_optional(const ud_archive *archive, const char *name, ud_file **loaded);

/* An entry's content, in memory. */
ud_status ud_archive_load_entry(const ud_archive *archive, uint32_t index, ud_file **loaded);
/* Whether a slot is in range and not empty. */
bool ud_archive_has(const ud_archive *archive, uint32_t index);

/* Appends the stored record of a builder's slot, whether changed or not. */
void ud_write_record(ud_writer *out, const ud_archive_builder *builder, const uint8_t *source,
                     size_t index);

typedef struct ud_extent {
    size_t offset;
    size_t size;
} ud_extent;

/*
 * For formats with a table of offsets: appends the records to `out`, which holds the header and
 * room for the table, and gives each slot's place. The caller frees `extents`.
 */
ud_status ud_write_body(ud_writer *out, const ud_archive_builder *builder, const uint8_t *source,
                        ud_extent **extents);

#endif
