/* Public structs cross the interface by their `struct_size`, so that they can grow. */
#ifndef UD_CORE_SIZED_H
#define UD_CORE_SIZED_H

#include "core/error.h"

ud_status ud_sized_take(void *own, size_t own_size, const void *theirs, const char *function);
ud_status ud_sized_give(void *theirs, const void *own, size_t own_size, const char *function);

/* Fills an element of a caller's array, `struct_size` included. */
void ud_sized_store(void *theirs, size_t their_size, const void *own, size_t own_size);

/* Whether a size is one that a struct could have. */
static inline bool ud_sized_is_sane(size_t size)
{
    return size >= 8 && size <= 4096 && size % 4 == 0;
}

/* Copies a caller's struct into ours. What an older caller lacks is 0. */
#define UD_TAKE(own, theirs) ud_sized_take(own, sizeof *(own), theirs, __func__)

/* Copies our struct into a caller's. What only a newer caller has is 0. */
#define UD_GIVE(theirs, own) ud_sized_give(theirs, own, sizeof *(own), __func__)

/* Checks a struct that is yet to be filled, before work that cannot be taken back. */
#define UD_REQUIRE_SIZED(theirs) UD_REQUIRE((theirs) && ud_sized_is_sane((theirs)->struct_size))

#endif
