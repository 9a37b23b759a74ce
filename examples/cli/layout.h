/*
 * The bytes of an archive that are no entry's content. The library's builder makes the plain
 * layout; these note in a manifest how an original differs from that, and put it back.
 */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "inputs.h"
#include "manifest.h"

/* What is to go in a slot. It owns nothing. */
typedef struct record {
    uint32_t slot;
    const char *name;   /* NULL if it has none. */
    const char *source; /* For messages. */
    bytes content;
} record;

typedef struct record_list {
    record *records; /* Ascending by slot. */
    size_t count;
} record_list;

/* NULL if there is none. */
const record *find_record(const record_list *list, uint32_t slot);

/* Notes how a Flex or FLX differs in its header and empty slots from a `fresh` one. */
void describe_header(manifest *plan, const bytes *original, const bytes *fresh);
/* Puts that into a plain archive. */
void apply_header(const manifest *plan, bytes *plain);

/* Notes where every entry of `original` lies, and all its other bytes. */
void describe_layout(manifest *plan, const ud_archive *archive, const bytes *original);
/* The original again, but with zeros for the content that has been edited since. */
void rebuild_original(const manifest *plan, const record_list *list, bytes *original);
/* Whether `now`, which may be NULL, has the content that the original had in this place. */
bool is_unedited(const placement *place, const record *now);

#endif
