/* Visits the frames of a shape set, as the verbs that list or draw them all do. */
#ifndef CLI_FRAME_WALK_H
#define CLI_FRAME_WALK_H

#include "options.h"

typedef struct visited_frame {
    uint32_t record;
    uint32_t number;
    bool is_stored; /* And not a reflection. */
    ud_frame *frame;
    ud_frame_info info;
} visited_frame;

/* Returning false ends the walk. */
typedef bool (*frame_visitor)(void *state, const visited_frame *visited);

/*
 * The frames of one record, with the reflected ones if --reflected was given. Complains of damage
 * and goes on, and passes over what is no shape. False if the visitor ended the walk.
 */
bool walk_record(const request *asked, const ud_shape_set *set, uint32_t record,
                 frame_visitor visit, void *state);
bool walk_frames(const request *asked, const ud_shape_set *set, frame_visitor visit, void *state);

ud_shape_set_info set_info(const ud_shape_set *set);

static inline size_t frame_area(const ud_frame_info *info)
{
    return (size_t)info->width * (size_t)info->height;
}

#endif
