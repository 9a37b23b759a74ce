/* The names of formats, for --format, manifests and help. */
#ifndef CLI_FORMATS_H
#define CLI_FORMATS_H

#include "report.h"

#define ARCHIVE_FORMATS "flex, flex-v2, named-flex, iff, table, zip, flx, u8-save"
#define CONTAINER_FORMATS ARCHIVE_FORMATS ", shp"
#define WRITTEN_SHAPE_FORMATS "u7, u7-tiles, u8, u8-gump, u8-font"
#define SHAPE_FORMATS WRITTEN_SHAPE_FORMATS ", u8-cmp"

enum {
    LONE_SHAPE = UD_ARCHIVE_U8_SAVE + 1 /* "shp" among CONTAINER_FORMATS. */
};

/* The place of a name in one of those lists, from 1, which is its UD_ value. 0 if absent. */
uint32_t format_number(const char *formats, const char *name);
/* On the heap. */
char *format_name(const char *formats, uint32_t number);

static inline bool is_flex(uint32_t format)
{
    return format == UD_ARCHIVE_FLEX || format == UD_ARCHIVE_FLEX_V2 ||
           format == UD_ARCHIVE_NAMED_FLEX;
}

/* Whether a header is followed by a table in which slots can be empty. */
static inline bool has_slot_table(uint32_t format)
{
    return is_flex(format) || format == UD_ARCHIVE_FLX;
}

static inline bool has_names(uint32_t format)
{
    return format == UD_ARCHIVE_NAMED_FLEX || !(has_slot_table(format) || format == LONE_SHAPE);
}

static inline bool is_u8_shape(uint32_t shape_format)
{
    return shape_format >= UD_SHAPE_U8;
}

#endif
