/* Rectangles of pixels. The right and bottom edges lie just outside. */
#ifndef UD_RLE_RECT_H
#define UD_RLE_RECT_H

#include "core/bytes.h"

typedef struct ud_rect {
    int32_t left;
    int32_t top;
    int32_t right;
    int32_t bottom;
} ud_rect;

/* Coordinates within this distance of 0 can be added to a frame's without overflow. */
enum {
    UD_MAX_COORDINATE = 1 << 29
};

/* Joined with any rectangle, this gives that rectangle. */
#define UD_NO_RECT ((ud_rect){INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN})

static inline bool ud_is_coordinate(int64_t value)
{
    return value >= -UD_MAX_COORDINATE && value <= UD_MAX_COORDINATE;
}

static inline int32_t ud_rect_width(ud_rect rect)
{
    return rect.right - rect.left;
}

static inline int32_t ud_rect_height(ud_rect rect)
{
    return rect.bottom - rect.top;
}

static inline bool ud_rect_is_empty(ud_rect rect)
{
    return rect.left >= rect.right || rect.top >= rect.bottom;
}

static inline size_t ud_rect_area(ud_rect rect)
{
    return ud_rect_is_empty(rect) ? 0 : (size_t)ud_rect_width(rect) * (size_t)ud_rect_height(rect);
}

static inline ud_rect ud_rect_meet(ud_rect a, ud_rect b)
{
    return (ud_rect){UD_MAX(a.left, b.left), UD_MAX(a.top, b.top), UD_MIN(a.right, b.right),
                     UD_MIN(a.bottom, b.bottom)};
}

static inline ud_rect ud_rect_join(ud_rect a, ud_rect b)
{
    return (ud_rect){UD_MIN(a.left, b.left), UD_MIN(a.top, b.top), UD_MAX(a.right, b.right),
                     UD_MAX(a.bottom, b.bottom)};
}

/* For rectangles that are not empty. One branch, not four: the outcome is hard to predict. */
static inline bool ud_rects_touch(ud_rect a, ud_rect b)
{
    return (int)(a.left < b.right) & (int)(b.left < a.right) & (int)(a.top < b.bottom) &
           (int)(b.top < a.bottom);
}

static inline bool ud_rect_holds(ud_rect outer, ud_rect inner)
{
    return outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right &&
           outer.bottom >= inner.bottom;
}

static inline ud_rect ud_rect_moved(ud_rect rect, int32_t x, int32_t y)
{
    return (ud_rect){rect.left + x, rect.top + y, rect.right + x, rect.bottom + y};
}

static inline ud_rect ud_rect_grown(ud_rect rect, int32_t margin)
{
    return (ud_rect){rect.left - margin, rect.top - margin, rect.right + margin,
                     rect.bottom + margin};
}

/* Column x becomes column −x. */
static inline ud_rect ud_rect_mirrored(ud_rect rect)
{
    return (ud_rect){1 - rect.right, rect.top, 1 - rect.left, rect.bottom};
}

static inline ud_rect ud_rect_transposed(ud_rect rect)
{
    return (ud_rect){rect.top, rect.left, rect.bottom, rect.right};
}

#endif
