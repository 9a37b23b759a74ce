/* A checked frame: its run index, and the bytes that the index points into. */
#ifndef UD_GRAPHICS_FRAME_H
#define UD_GRAPHICS_FRAME_H

#include "core/file.h"
#include "rle/draw.h"

#include <ultimadata/frame.h>

/*
 * What a file may still cost to decode, in bytes walked, indexed and covered. Frames can share
 * their bytes or claim empty boxes, so limits on each alone would not bound the whole.
 */
typedef struct ud_budget {
    ud_handle handle;
    atomic_size_t spent;
    size_t total;
} ud_budget;

ud_budget *ud_budget_create(const ud_context *context, size_t file_size);
ud_status ud_budget_spend(ud_budget *budget, size_t cost);
void ud_budget_refund(ud_budget *budget, size_t cost);

struct ud_frame {
    ud_handle handle;
    const ud_kernels *kernels;
    ud_runs runs;
    const ud_file *record; /* Holds the stored bytes; or else `bitmap` does. */
    uint8_t *bitmap;
    size_t overhang;
    size_t cost;      /* What it took from the budget. */
    size_t stored_at; /* The frame's bytes within its record. */
    size_t stored_size;
    ud_run items[];
};

/* The box, and any pixels outside it. */
static inline ud_rect ud_frame_extent(const ud_frame *frame)
{
    return frame->runs.count ? ud_rect_join(frame->runs.box, frame->runs.bounds) : frame->runs.box;
}

/* The hot spot of a ground tile is its bottom-right pixel. */
#define UD_TILE_BOX ((ud_rect){1 - UD_TILE_SIDE, 1 - UD_TILE_SIDE, 1, 1})

typedef enum ud_frame_coding {
    UD_CODING_NONE,
    UD_CODING_U7,
    UD_CODING_U7_BARE,
    UD_CODING_TILE,
    UD_CODING_U8
} ud_frame_coding;

/* These leave only the cause in a message. */
ud_status ud_frame_from_record(ud_budget *budget, const ud_file *record, size_t offset,
                               ud_frame_coding coding, ud_frame **frame);
ud_status ud_frame_transposed(ud_budget *budget, const ud_frame *source, ud_frame **frame);
/* `previous` is NULL or came from here too. */
ud_status ud_frame_from_delta(ud_budget *budget, const ud_file *record, size_t offset,
                              const ud_frame *previous, ud_frame **frame);

#endif
