#include "text_file.h"

#include <stdlib.h>
#include <string.h>

struct text_file {
    ud_output *output;
    bool is_sound;
    size_t used;
    char waiting[1 << 16];
};

text_file *begin_text(const request *asked, const char *path)
{
    text_file *file = allocate(1, sizeof *file);
    file->is_sound = ok(ud_output_create(asked->context, path, UD_OUTPUT_NO_SYNC, &file->output));
    return file;
}

static void write_out(text_file *file, const char *text, size_t size)
{
    file->is_sound = file->is_sound && ok(ud_output_write(file->output, text, size));
}

void print_text(text_file *file, const char *format, ...)
{
    const size_t room = sizeof file->waiting - file->used;
    va_list values;
    va_start(values, format);
    const size_t length = (size_t)vsnprintf(file->waiting + file->used, room, format, values);
    va_end(values);
    if (length < room) {
        file->used += length;
        return;
    }
    va_start(values, format);
    char *text = format_values(format, values);
    va_end(values);
    write_out(file, file->waiting, file->used);
    write_out(file, text, strlen(text));
    file->used = 0;
    free(text);
}

void print_quoted(text_file *file, const char *text, text_style style)
{
    char *escaped = escape_text(text, style);
    print_text(file, "\"%s\"", escaped);
    free(escaped);
}

bool end_text(text_file *file, bool keep)
{
    if (keep) {
        write_out(file, file->waiting, file->used);
    }
    const bool is_kept = keep && file->is_sound && ok(ud_output_commit(file->output));
    ud_output_free(file->output);
    free(file);
    return is_kept;
}
