/* The manifest that extract and export leave in a folder. doc/manifests.md describes its text. */
#ifndef CLI_MANIFEST_H
#define CLI_MANIFEST_H

#include "formats.h"

#define MANIFEST_NAME "ultimadata.txt"

enum {
    MANIFEST_VERSION = 1,
    MAX_SLOTS = 65536,
    MAX_FRAMES = 65535,
    MAX_FILE_SIZE = 1 << 30,
    /* Bytes or pixels that a manifest may call for beyond what its folder holds. */
    MAX_GROWTH = 64 << 20,
    HEADER_SIZE = 128
};

typedef enum manifest_kind {
    HOLDS_ENTRIES = 1,
    HOLDS_PICTURES
} manifest_kind;

typedef enum item_kind {
    ITEM_ENTRY,
    ITEM_SHAPE,
    ITEM_FRAME
} item_kind;

typedef struct pixel_run {
    int32_t x;
    int32_t y;
    int32_t length;
} pixel_run;

/* An entry, shape or frame line. It owns what it points to. */
typedef struct manifest_item {
    item_kind kind;
    uint32_t line; /* 0 if it comes from no text. */
    uint32_t slot;
    uint32_t frame;
    uint32_t format; /* Of a shape. */
    char *file;      /* NULL for a shape, and for a frame of no size. */
    char *name;      /* In the archive, where that is not `file`. */
    bool has_hot_spot;
    bool has_effects;
    int32_t hot_x;
    int32_t hot_y;
    int32_t width; /* Given for a frame of no size, and for one with solid runs. */
    int32_t height;
    uint32_t crc;     /* Of the PNG file that the solid runs belong to. */
    pixel_run *solid; /* Pixels painted in index 255. */
    size_t solid_count;

    /* Set once the file has been looked for. */
    char *path;
    bool is_repeat; /* An earlier item has the same file. */
} manifest_item;

/* Bytes of the original file. */
typedef struct byte_piece {
    uint32_t offset;
    uint32_t size;
    uint8_t *data; /* If NULL, all are `fill`. */
    uint8_t fill;
} byte_piece;

typedef struct piece_list {
    byte_piece *pieces; /* Ascending, and none overlaps another. */
    size_t count;
} piece_list;

/* Where the original had an entry's content, or what a stretch of empty slots pointed at. */
typedef struct placement {
    uint32_t slot;
    uint32_t last_slot;
    bool is_empty;
    uint32_t offset;
    uint32_t size;
    uint32_t crc;
} placement;

/* What it takes to give back a file that is not laid out plainly. */
typedef struct original_layout {
    uint32_t size;     /* 0 if the file is plain. */
    placement *places; /* Ascending by slot. */
    size_t place_count;
    piece_list rest;
} original_layout;

/* Begin with zeros. It owns what it points to. */
typedef struct manifest {
    manifest_kind kind;
    uint32_t format; /* A UD_ARCHIVE_ value, or LONE_SHAPE. */
    char *title;     /* May be NULL. */
    uint32_t slot_count;
    piece_list header;
    bool empty_slots_point_ahead;
    bool is_rgba;
    bool has_reflections;
    bool has_list_mark;
    uint32_t list_mark; /* What mark_of_list() gave when the text was written. */
    uint32_t colour_count;
    uint8_t colours[UD_PALETTE_BYTES];
    manifest_item *items; /* In the order of sort_items(). */
    size_t item_count;
    char **ignored;
    size_t ignored_count;
    original_layout original;
} manifest;

typedef struct manifest_fault {
    uint32_t line; /* 0 if it lies in no one line. */
    char cause[240];
} manifest_fault;

/* Neither prints nor exits, and takes memory in proportion to `size`. Free `parsed` either way. */
bool parse_manifest(const uint8_t *data, size_t size, manifest *parsed, manifest_fault *fault);

ud_status write_manifest(const manifest *plan, ud_output *output);

void free_item(manifest_item *item);
void free_pieces(piece_list *list);
void free_layout(original_layout *layout);
void free_manifest(manifest *plan);

/* What the entry is called in an archive that has names. NULL for a shape that was given none. */
static inline const char *entry_name(const manifest_item *item)
{
    return item->name ? item->name : item->file;
}

/* Drops what belongs to the old format alone. A `format` of 0 changes nothing. */
void change_format(manifest *plan, uint32_t format);

/* By slot, and in each a shape before its frames. */
void sort_items(manifest *plan);
/* Whether two items cannot both be in one file. */
bool items_clash(const manifest_item *a, const manifest_item *b);
/* Changes when a line names another file, or one that names a file is added or deleted. */
uint32_t mark_of_list(const manifest *plan);

#endif
