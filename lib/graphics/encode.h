/* The encoders: pixels to a stored frame. They leave only the cause in a message. */
#ifndef UD_GRAPHICS_ENCODE_H
#define UD_GRAPHICS_ENCODE_H

#include "core/array.h"

#include <ultimadata/shape.h>

ud_status ud_encode_u7(ud_writer *out, const ud_bitmap *bitmap);
ud_status ud_encode_tile(ud_writer *out, const ud_bitmap *bitmap);
/* Writes nothing for a frame with no size and no hot spot. The prefix is left 0. */
ud_status ud_encode_u8(ud_writer *out, const ud_bitmap *bitmap);

#endif
