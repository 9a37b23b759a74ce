/* Bytes on their way to a file or to memory. */
#ifndef UD_CORE_OUTPUT_H
#define UD_CORE_OUTPUT_H

#include "core/array.h"
#include "core/handle.h"

#include <ultimadata/file.h>

struct ud_output {
    ud_handle handle;
    char *name;
    ud_writer buffer; /* All of a memory output; what a file has yet to be sent. */
    bool is_file;
    bool is_open;
    void *system_file;
    bool committed;
    ud_status failure;   /* Once set, nothing more is taken and nothing is committed. */
    uint32_t unfinished; /* Writers that have begun a file here and not yet ended it. */
};

/*
 * Ends an encoder that built its bytes in `writer` and came to `status`: appends them if all went
 * well, clears the writer, and names the output in a failure.
 */
ud_status ud_output_flush_writer(ud_output *output, ud_writer *writer, ud_status status);

#endif
