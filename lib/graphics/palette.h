/* Palettes and translucency, ready for the kernels. */
#ifndef UD_GRAPHICS_PALETTE_H
#define UD_GRAPHICS_PALETTE_H

#include "core/array.h"
#include "core/file.h"
#include "rle/kernels.h"

#include <ultimadata/surface.h>

enum {
    UD_FIRST_CYCLING_INDEX = 224,
    UD_CYCLE_STEP_MS = 100,
    UD_CYCLE_STEPS = 24,
    UD_BYTE_ORDERS = 2 /* RGBA and BGRA. */
};

struct ud_palette {
    ud_handle handle;
    uint8_t colours[UD_PALETTE_BYTES];
    uint8_t stored[UD_PALETTE_BYTES];    /* 6 bits each, with any junk that the file had. */
    uint8_t fade_from[UD_PALETTE_BYTES]; /* The odd bytes of an interleaved palette. */
    ud_colours packed[UD_BYTE_ORDERS];
};

struct ud_translucency {
    ud_handle handle;
    uint8_t tables[257][256]; /* By index, and last the invisible figure's. */
    uint8_t blends[257][4];   /* Red, green, blue and alpha, 0 to 255. */
    ud_blending plain[UD_BYTE_ORDERS];
    ud_blending invisible[UD_BYTE_ORDERS];
};

static inline size_t ud_byte_order(uint32_t pixel_format)
{
    return pixel_format == UD_PIXELS_BGRA;
}

static inline uint8_t ud_widen_channel(uint32_t six_bits)
{
    return (uint8_t)(UD_MIN(six_bits, 63) * 255 / 63);
}

/* A lone palette, which is in memory. */
ud_status ud_palette_parse(const ud_file *loaded, ud_palette **palette);

void ud_pack_colours(const uint8_t *colours, uint32_t pixel_format, ud_colours *packed);
void ud_cycle_colours(const uint8_t *colours, uint64_t time_ms, uint8_t *cycled);

/* UD_ERROR_FORMAT if the file does not begin as a GIMP palette does. */
ud_status ud_parse_gimp_palette(const ud_file *loaded, uint8_t *colours);
void ud_write_gimp_palette(ud_writer *out, const uint8_t *colours);

/*
 * Ultima VII's translucency from whichever of its files there are; any may be NULL. A table in
 * `patch` wins over one in `tables`. With neither, they are worked out from `palette`.
 */
ud_status ud_translucency_for_u7(const ud_context *context, const ud_file *tables,
                                 const ud_file *patch, const ud_file *blends,
                                 const ud_palette *palette, ud_translucency **translucency);

/* Ultima VIII's for an install without xformpal.dat, from the retail blends and `palette`. */
ud_status ud_translucency_for_u8(const ud_palette *palette, ud_translucency **translucency);

#endif
