/**
 * @file
 * Shapes: numbered frames. Shape sets: files of numbered shapes. A builder for shapes.
 */
#ifndef ULTIMADATA_SHAPE_H
#define ULTIMADATA_SHAPE_H

#include "frame.h"

UD_BEGIN_DECLS

/** The shapes of a file such as shapes.vga or u8gumps.flx. A lone shape is record 0 of a set. */
typedef struct ud_shape_set ud_shape_set;

/** The frames of one record. */
typedef struct ud_shape ud_shape;

/** Walks every stored frame of a set. One thread at a time. */
typedef struct ud_frame_iter ud_frame_iter;

/** A shape being made or changed. One thread at a time. */
typedef struct ud_shape_builder ud_shape_builder;

/** Ways to store a shape. */
enum {
    UD_SHAPE_DETECT = 0,       /**< When opening: tell from the content. */
    UD_SHAPE_U7 = 1,           /**< Ultima VII, run-length coded. */
    UD_SHAPE_U7_TILES = 2,     /**< Ultima VII ground tiles, 8 × 8 and fully painted. */
    UD_SHAPE_U8 = 3,           /**< Ultima VIII, as in u8shapes.flx. */
    UD_SHAPE_U8_GUMP = 4,      /**< Ultima VIII, as in u8gumps.flx and u8mouse.shp. */
    UD_SHAPE_U8_FONT = 5,      /**< Ultima VIII, as in u8fonts.flx. */
    UD_SHAPE_U8_COMPRESSED = 6 /**< Ultima VIII, as in u8shapes.cmp. Read only. */
};

/** Frame numbers. */
enum {
    /** In Ultima VII, frame n + 32 is frame n with x and y exchanged, unless it is stored. */
    UD_FRAME_REFLECTED = 32
};

/** What a set is. */
typedef struct ud_shape_set_info {
    uint32_t struct_size;  /**< `sizeof` this struct. */
    uint32_t format;       /**< ::UD_SHAPE_U7, ::UD_SHAPE_U8 or ::UD_SHAPE_U8_COMPRESSED. */
    uint32_t record_count; /**< Records, those that are empty or no shape included. */
    uint32_t is_lone;      /**< 1 if the file is one shape and not an archive. */
} ud_shape_set_info;

/** What a shape is. */
typedef struct ud_shape_info {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t format;      /**< A `UD_SHAPE_` value. */
    uint32_t frame_count; /**< Stored frames. */
} ud_shape_info;

/** A stored frame's place in its set. */
typedef struct ud_frame_entry {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t record;      /**< The shape. */
    uint32_t frame;       /**< The frame in it, or ::UD_NONE if the whole record failed. */
} ud_frame_entry;

/**
 * Opens an archive of shapes or a lone shape. Records are read and checked when first asked for.
 * Any Ultima VII `format` stands for both, and so do the three plain ones of Ultima VIII.
 * @return The failures of ud_archive_open(); ::UD_ERROR_UNSUPPORTED for Crusader's shapes.
 */
UD_API ud_status ud_shape_set_open(const ud_file *file, uint32_t format, ud_shape_set **set);

/** Frees a set. */
UD_API void ud_shape_set_free(ud_shape_set *set);

/** Tells what a set is. */
UD_API ud_status ud_shape_set_get_info(const ud_shape_set *set, ud_shape_set_info *info);

/**
 * Opens the shape in a record.
 * @return ::UD_ERROR_NOT_FOUND if the record is empty; ::UD_ERROR_FORMAT if it holds something
 * else, as some records of retail files do; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_shape_open(const ud_shape_set *set, uint32_t record, ud_shape **shape);

/** Frees a shape. */
UD_API void ud_shape_free(ud_shape *shape);

/** Tells what a shape is. */
UD_API ud_status ud_shape_get_info(const ud_shape *shape, ud_shape_info *info);

/**
 * Opens a frame of a shape. Ground tiles do not reflect: they take `number` modulo 32.
 * @return ::UD_ERROR_NOT_FOUND if there is no such frame; ::UD_ERROR_DAMAGED.
 */
UD_API ud_status ud_frame_open(const ud_shape *shape, uint32_t number, ud_frame **frame);

/** Begins a walk over a set's stored frames. It passes over records that are no shapes. */
UD_API ud_status ud_frame_iter_create(const ud_shape_set *set, ud_frame_iter **iter);

/** Opens the next frame, or returns ::UD_END. `entry` is filled in on failure too. */
UD_API ud_status ud_frame_iter_next(ud_frame_iter *iter, ud_frame_entry *entry, ud_frame **frame);

/** Frees an iterator. */
UD_API void ud_frame_iter_free(ud_frame_iter *iter);

/** Pixels to make a frame from, row by row with no gaps. */
typedef struct ud_bitmap {
    uint32_t struct_size; /**< `sizeof` this struct. */
    int32_t width;        /**< May be 0. */
    int32_t height;       /**< May be 0. */
    int32_t hot_x;        /**< The hot spot, from the top-left pixel. Ground tiles ignore it. */
    int32_t hot_y;        /**< See `hot_x`. */
    /** If not 0, Ultima VIII will blend this frame, so store it only in ways that it can blend. */
    uint32_t translucent;
    const uint8_t *indices; /**< width × height indices. */
    /** Not 0 where a pixel is painted. If NULL, all but index 255 are; in a ground tile, all. */
    const uint8_t *coverage;
} ud_bitmap;

/** Begins a shape of a `UD_SHAPE_` format with no frames. */
UD_API ud_status ud_shape_builder_create(const ud_context *context, uint32_t format,
                                         ud_shape_builder **builder);

/**
 * Begins a changed copy of a shape. Frames that are not changed keep their bytes. A shape from
 * u8shapes.cmp becomes a ::UD_SHAPE_U8.
 * @return ::UD_ERROR_DAMAGED if one of its frames is.
 */
UD_API ud_status ud_shape_builder_create_from(const ud_shape *shape, ud_shape_builder **builder);

/** Frees a builder. */
UD_API void ud_shape_builder_free(ud_shape_builder *builder);

/** Adds empty frames, or drops the last ones. */
UD_API ud_status ud_shape_builder_set_frame_count(ud_shape_builder *builder, uint32_t count);

/**
 * Encodes a frame, adding empty ones before it as needed.
 * @return ::UD_ERROR_RANGE if the format cannot hold it.
 */
UD_API ud_status ud_shape_builder_set_frame(ud_shape_builder *builder, uint32_t number,
                                            const ud_bitmap *bitmap);

/**
 * Appends the shape to an output: a whole .shp file, or the content of a record.
 * @return ::UD_ERROR_RANGE if the format cannot hold it.
 */
UD_API ud_status ud_shape_builder_write(const ud_shape_builder *builder, ud_output *output);

UD_END_DECLS

#endif
