/* The decoders: stored frames to runs. They trust nothing. */
#ifndef UD_RLE_DECODE_H
#define UD_RLE_DECODE_H

#include "rle/runs.h"

/* What is wrong with a frame: "`part` at byte `at` `problem`". Nothing, if `part` is NULL. */
typedef struct ud_fault {
    const char *part;
    const char *problem;
    size_t at;
} ud_fault;

#define UD_NO_FAULT ((ud_fault){NULL, NULL, 0})

static inline ud_fault ud_fault_past_end(const char *part, size_t at)
{
    return (ud_fault){part, "passes the end of the record", at};
}

enum {
    UD_U7_FRAME_HEADER = 8,
    UD_U8_FRAME_PREFIX = 8,
    UD_U8_FRAME_FIELDS = 10,
    UD_U8_FRAME_HEADER = UD_U8_FRAME_PREFIX + UD_U8_FRAME_FIELDS,
    UD_TILE_SIDE = 8,
    UD_TILE_BYTES = UD_TILE_SIDE * UD_TILE_SIDE
};

/*
 * Each reads the frame at `offset` of the sink's data, and gives in `end` where its last byte ends.
 * `bare`: the frame is its header alone. `work_limit`: rows can share their bytes, so a small frame
 * can take long; the decoder stops early once the sink's `work` passes this.
 */
ud_fault ud_decode_u7(ud_run_sink *sink, size_t offset, bool bare, size_t *end);
ud_fault ud_decode_u8(ud_run_sink *sink, size_t offset, size_t work_limit, size_t *end);

/* The sink's data is a bitmap that fills `box`. With no `mask`, all but UD_UNPAINTED is painted. */
void ud_decode_bitmap(ud_run_sink *sink, ud_rect box, const uint8_t *mask);

/* The four extents that begin an Ultima VII frame. */
ud_rect ud_read_u7_box(ud_reader *reader);

/* The five fields that begin an Ultima VIII frame, plain or compressed. */
ud_fault ud_read_u8_fields(ud_reader *reader, bool *has_fills, ud_rect *box);

/* A frame of u8shapes.cmp, whose runs can copy from the frame before. */
typedef struct ud_delta_frame {
    const uint8_t *escapes; /* The shape's five. */
    bool has_fills;
    ud_rect box;
    const uint8_t *previous; /* NULL for frame 0. */
    ud_rect previous_box;
} ud_delta_frame;

/* Reads the rows into `pixels`, which fills the box and holds UD_UNPAINTED to begin with. */
ud_fault ud_decode_delta(ud_reader *reader, const ud_delta_frame *frame, uint8_t *pixels);

#endif
