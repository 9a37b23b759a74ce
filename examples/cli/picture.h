/* Between a frame and its PNG file: what the PNG cannot show goes in the frame's manifest line. */
#ifndef CLI_PICTURE_H
#define CLI_PICTURE_H

#include "result.h"

/* Pixels as ud_frame_decode() gives them. Begin with zeros; its memory is kept between uses. */
typedef struct picture {
    int32_t width;
    int32_t height;
    int32_t hot_x;
    int32_t hot_y;
    bool has_hot_spot;
    bytes indices;
    bytes coverage;
} picture;

void free_picture(picture *pixels);
bool decode_frame(const ud_frame *frame, picture *pixels);
bool is_same_picture(const picture *a, const picture *b);
/* Whether it has indices that cycle or blend in the game of a shape format. */
bool has_effects(const picture *pixels, uint32_t shape_format);
bool is_opaque(const picture *pixels);

/* Notes in a frame's line where it is painted in index 255. */
void find_solid_runs(const picture *pixels, manifest_item *item);

typedef struct picture_reader {
    const request *asked;
    const source_folder *source;
    ud_palette *palette;  /* That of --palette, or one found near the output. May be NULL. */
    ud_palette *exported; /* The manifest's. May be NULL. */
    atomic_size_t repeated;
} picture_reader;

/* Reads the picture of a frame line. Any thread may call it. Complains. */
bool read_picture(picture_reader *reader, const manifest_item *item, uint32_t shape_format,
                  picture *pixels);

#endif
