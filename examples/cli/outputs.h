/* Writes whole files. Each complains of a failure, and leaves any old file as it was. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "inputs.h"

/* `flags` are those of ud_output_create(). */
bool write_file(const request *asked, const char *path, uint32_t flags, const void *data,
                size_t size);
bool write_png(const request *asked, const char *path, const ud_png_options *options,
               const void *pixels);

/* Commits an output if `status`, that of writing to it, is UD_OK. Frees it either way. */
bool finish_output(ud_output *output, ud_status status);

/* That of -o, or else of --into. */
const char *output_path(const request *asked);

/* Ends the program if memory runs out. */
ud_output *begin_memory(const request *asked, const char *name);
/* Copies out what was written, if `status` is UD_OK. Frees the output, and does not complain. */
ud_status finish_memory(ud_output *output, ud_status status, bytes *content);

/* Appends a whole picture, whose rows have no gaps. */
ud_status append_png(ud_output *output, const ud_png_options *options, const void *pixels);

/* UD_PIXELS_RGBA with --rgba, and otherwise UD_PIXELS_INDEXED. */
uint32_t pixel_format(const request *asked);

static inline size_t pixel_size(uint32_t format)
{
    return format == UD_PIXELS_INDEXED ? 1 : 4;
}

/* The byte that fills pixels where nothing is painted. */
static inline int transparent_byte(uint32_t format)
{
    return format == UD_PIXELS_INDEXED ? 255 : 0;
}

#endif
