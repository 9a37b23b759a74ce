/* Things as callers see them. */
#ifndef UD_WORLD_OBJECTS_H
#define UD_WORLD_OBJECTS_H

#include "world/map.h"

/* A walk over some things of one list, which `owner` keeps alive. */
ud_status ud_object_iter_over(const ud_save *owner, uint32_t part_index, ud_part part,
                              ud_object_iter **iter);

/* The public form of one thing of a part. */
ud_object ud_object_of(const ud_save *save, uint32_t part_index, const ud_part *part, size_t index);

/*
 * Fills a caller's array from any iterator. `next` fills `own`, which has `own_size` bytes.
 */
ud_status ud_read_many(ud_status (*next)(void *iter, void *own), void *iter, void *own,
                       size_t own_size, void *elements, size_t element_size, size_t capacity,
                       size_t *count);

#endif
