#include "outputs.h"

#include <stdlib.h>
#include <string.h>

bool finish_output(ud_output *output, ud_status status)
{
    const bool finished = ok(status) && ok(ud_output_commit(output));
    ud_output_free(output);
    return finished;
}

bool write_file(const request *asked, const char *path, uint32_t flags, const void *data,
                size_t size)
{
    ud_output *output = NULL;
    return ok(ud_output_create(asked->context, path, flags, &output)) &&
           finish_output(output, ud_output_write(output, data, size));
}

const char *output_path(const request *asked)
{
    return asked->values[has_option(asked, OPTION_OUTPUT) ? OPTION_OUTPUT : OPTION_INTO];
}

ud_output *begin_memory(const request *asked, const char *name)
{
    ud_output *output = NULL;
    if (!ok(ud_output_create_memory(asked->context, name, &output))) {
        exit(EXIT_BAD_DATA);
    }
    return output;
}

ud_status finish_memory(ud_output *output, ud_status status, bytes *content)
{
    const uint8_t *data = NULL;
    size_t size = 0;
    status = status == UD_OK ? ud_output_get_bytes(output, &data, &size) : status;
    if (status == UD_OK) {
        set_size(content, size);
        memcpy(content->data, data, size);
    }
    ud_output_free(output);
    return status;
}

ud_status append_png(ud_output *output, const ud_png_options *options, const void *pixels)
{
    ud_png_writer *writer = NULL;
    ud_status status = ud_png_writer_create(output, options, &writer);
    status = status == UD_OK ? ud_png_writer_add_rows(writer, pixels, 0, options->height) : status;
    ud_png_writer_free(writer);
    return status;
}

bool write_png(const request *asked, const char *path, const ud_png_options *options,
               const void *pixels)
{
    ud_output *output = NULL;
    return ok(ud_output_create(asked->context, path, UD_OUTPUT_NO_SYNC, &output)) &&
           finish_output(output, append_png(output, options, pixels));
}

uint32_t pixel_format(const request *asked)
{
    return has_option(asked, OPTION_RGBA) ? UD_PIXELS_RGBA : UD_PIXELS_INDEXED;
}
