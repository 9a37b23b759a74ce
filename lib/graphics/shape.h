/* Shapes and shape sets. Each keeps what it has loaded, so asking again is cheap. */
#ifndef UD_GRAPHICS_SHAPE_H
#define UD_GRAPHICS_SHAPE_H

#include "archive/archive.h"
#include "graphics/frame.h"
#include "rle/decode.h"

#include <ultimadata/shape.h>

enum {
    UD_U8_SHAPE_HEADER = 6,
    UD_U8_FRAME_ENTRY = 6,
    /* Written for a frame of no bytes. The remakes read a header even where the size is 0. */
    UD_U8_BLANK_HEADER = UD_U8_FRAME_PREFIX + UD_U8_FRAME_FIELDS,
    UD_U8_WORLD_MARK = 0x80 /* The top byte of a frame's offset in u8shapes.flx. */
};

struct ud_shape {
    ud_handle handle;
    const ud_file *record; /* In memory. */
    ud_budget *budget;
    uint32_t format;
    uint32_t frame_count;
    uint32_t slot_count; /* With room for the reflected frames. */
    ud_lazy extent;
    ud_lazy frames[];
};

struct ud_shape_set {
    ud_handle handle;
    const ud_file *file;
    const ud_archive *archive; /* NULL for a lone shape. */
    const ud_archive *patch;   /* May be NULL. Its records win. */
    ud_budget *budget;
    uint32_t format;
    bool only_shapes; /* In Ultima VIII, a record that is no shape is then damaged. */
    uint32_t record_count;
    ud_lazy *shapes;
};

/* How a record's bytes look. They leave no message. */
bool ud_looks_like_u7_shape(const uint8_t *head, size_t size);
bool ud_looks_like_u8_shape(const ud_file *record);
bool ud_looks_like_compressed_shape(const ud_file *record);
bool ud_looks_like_crusader_shape(const ud_file *record);

/* `format` is UD_SHAPE_U7, UD_SHAPE_U7_TILES, UD_SHAPE_U8 or UD_SHAPE_U8_COMPRESSED. */
ud_status ud_shape_parse(ud_budget *budget, const ud_file *record, uint32_t format,
                         ud_shape **shape);

/* An Ultima VII set with a patch laid over it. Either file may be NULL. */
ud_status ud_shape_set_open_patched(const ud_file *file, const ud_file *patch, ud_shape_set **set);

/* As the public functions, but what they give is borrowed. */
ud_status ud_shape_set_peek(const ud_shape_set *set, uint32_t record, const ud_shape **shape);
ud_status ud_shape_peek(const ud_shape *shape, uint32_t number, const ud_frame **frame);

/* The box that a frame's header states, without checking the frame. False if there is none. */
bool ud_shape_stated_box(const ud_shape *shape, uint32_t number, ud_rect *box);

/* All that the stored frames cover, from the hot spot. Damaged ones are left out. */
ud_status ud_shape_extent(const ud_shape *shape, ud_rect *extent);

/* Whether frame `number` is another one transposed. */
static inline bool ud_shape_reflects(const ud_shape *shape, uint32_t number)
{
    return number >= shape->frame_count && number >= UD_FRAME_REFLECTED &&
           number < shape->slot_count;
}

#endif
