/* Shapes put together without the library's builder, and frames shown as text. */
#ifndef UD_TEST_PICTURES_H
#define UD_TEST_PICTURES_H

#include "blob.h"

/* These put a table in front of stored frames. An Ultima VIII one is as in u8shapes.flx. */
#define U7_SHAPE(...) u7_shape_of((const blob[]){__VA_ARGS__}, COUNT(((const blob[]){__VA_ARGS__})))
#define U8_SHAPE(...) u8_shape_of((const blob[]){__VA_ARGS__}, COUNT(((const blob[]){__VA_ARGS__})))
blob u7_shape_of(const blob *frames, size_t count);
blob u8_shape_of(const blob *frames, size_t count);

/* These open what must open. The shape is record 0. */
ud_shape_set *set_from_blob(const char *name, blob bytes, uint32_t format);
ud_shape *shape_from_blob(blob bytes, uint32_t format);

/*
 * A frame's size, hot spot and rows, as in "3x2 at 1,0: .. 0A 0A / 0B .. ..", or the message if it
 * does not open. It also checks that the hit test, the spans and the counts agree with those rows.
 */
const char *frame_text(const ud_shape *shape, uint32_t number);

#endif
