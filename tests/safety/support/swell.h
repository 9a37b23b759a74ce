/* Ways to make a few bytes stand for many. */
#ifndef UD_SAFETY_SWELL_H
#define UD_SAFETY_SWELL_H

#include "saves.h"

enum {
    MIB = 1 << 20
};

blob repeated(blob unit, size_t count);

/* Archives in which every slot leads to the one record. */
blob shared_flex(size_t slots, blob record);
blob shared_flx(size_t slots, blob record);

/* Shapes in which every entry of the table leads to the one frame. */
blob shared_u7_shape(size_t count, blob frame);
blob shared_u8_shape(size_t count, blob frame);

/* Content that is `head`, and then `unit` so many times. */
typedef struct swollen {
    const char *name;
    blob head;
    blob unit;
    size_t count;
} swollen;

/* Appends the content as a raw deflate stream, and gives its CRC-32. */
uint32_t put_deflated(blob *to, swollen content);

#define SWOLLEN_ZIP(...)                                                                           \
    swollen_zip((const swollen[]){__VA_ARGS__}, COUNT(((const swollen[]){__VA_ARGS__})))
blob swollen_zip(const swollen *members, size_t count);

#endif
