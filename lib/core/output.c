#include "core/output.h"

#include "core/file.h"

enum {
    SEND_THRESHOLD = 1 << 16
};

static void destroy_output(void *handle)
{
    ud_output *output = handle;
    const ud_context *context = output->handle.context;
    if (output->is_open) {
        context->options.finish(ud_file_user(context), output->system_file, 0);
    }
    ud_writer_clear(&output->buffer);
    ud_deallocate(context, output->name);
}

ud_status ud_output_create_memory(const ud_context *context, const char *name, ud_output **output)
{
    UD_REQUIRE_RESULT(output);
    name = name ? name : "(memory)";
    ud_output *made = ud_handle_create(context, sizeof *made, destroy_output);
    if (made) {
        made->buffer.context = made->handle.context;
        made->name = ud_format(made->handle.context, "%s", name);
    }
    const ud_status status = made && made->name ? UD_OK : UD_FAIL_AT(UD_ERROR_MEMORY, "%s", name);
    *output = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_output_create(const ud_context *context, const char *path, uint32_t flags,
                           ud_output **output)
{
    UD_REQUIRE_RESULT(output);
    UD_REQUIRE(path && flags <= UD_OUTPUT_NO_SYNC);
    ud_output *made = NULL;
    UD_TRY(ud_output_create_memory(context, path, &made));
    const ud_context_options *options = &made->handle.context->options;
    ud_status status = options->create ? options->create(ud_file_user(made->handle.context), path,
                                                         flags, &made->system_file)
                                       : UD_ERROR_UNSUPPORTED;
    made->is_file = true;
    made->is_open = status == UD_OK;
    status = ud_context_file_status(made->handle.context, status, path, "create");
    *output = ud_keep_if_ok(status, made);
    return status;
}

void ud_output_free(ud_output *output)
{
    ud_release(output);
}

static ud_status check_usable(const ud_output *output)
{
    if (output->failure != UD_OK) {
        return UD_FAIL(output->failure, "%s: an earlier write failed", output->name);
    }
    if (output->committed) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: already committed", output->name);
    }
    return UD_OK;
}

static ud_status send(ud_output *output, const void *data, size_t size)
{
    const ud_context *context = output->handle.context;
    const ud_status status =
        size ? context->options.write(ud_file_user(context), output->system_file, data, size)
             : UD_OK;
    output->failure = ud_context_file_status(context, status, output->name, "write");
    return output->failure;
}

static ud_status send_buffer(ud_output *output)
{
    const size_t size = output->buffer.size;
    output->buffer.size = 0;
    return send(output, output->buffer.data, size);
}

ud_status ud_output_write(ud_output *output, const void *data, size_t size)
{
    UD_REQUIRE(output && (data || size == 0));
    UD_TRY(check_usable(output));
    if (output->is_file && size >= SEND_THRESHOLD - output->buffer.size) {
        UD_TRY(send_buffer(output));
        return send(output, data, size);
    }
    ud_write_bytes(&output->buffer, data, size);
    if (output->buffer.status != UD_OK) {
        output->failure = UD_FAIL_AT(output->buffer.status, "%s", output->name);
    }
    return output->failure;
}

ud_status ud_output_commit(ud_output *output)
{
    UD_REQUIRE(output);
    UD_TRY(check_usable(output));
    if (output->unfinished) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: the picture lacks its last rows", output->name);
    }
    if (output->is_file) {
        const ud_context *context = output->handle.context;
        UD_TRY(send_buffer(output));
        output->is_open = false;
        output->failure = ud_context_file_status(
            context, context->options.finish(ud_file_user(context), output->system_file, 1),
            output->name, "write");
    }
    output->committed = true;
    return output->failure;
}

ud_status ud_output_get_bytes(const ud_output *output, const uint8_t **data, size_t *size)
{
    UD_REQUIRE(output && !output->is_file && data && size);
    if (output->failure != UD_OK) {
        return check_usable(output);
    }
    *data = output->buffer.data ? output->buffer.data : (const uint8_t *)"";
    *size = output->buffer.size;
    return UD_OK;
}

ud_status ud_output_flush_writer(ud_output *output, ud_writer *writer, ud_status status)
{
    status = status == UD_OK ? writer->status : status;
    if (status == UD_OK) {
        status = ud_output_write(output, writer->data, writer->size);
    } else {
        /* A caller that commits all the same must not replace a good file with a partial one. */
        output->failure = UD_FAIL_AT(status, "%s", output->name);
    }
    ud_writer_clear(writer);
    return status;
}

ud_status ud_file_save(const ud_file *file, const char *path)
{
    UD_REQUIRE(file && path);
    ud_file *loaded = NULL;
    ud_output *output = NULL;
    UD_TRY(ud_file_load(file, &loaded));
    ud_status status = ud_output_create(file->handle.context, path, 0, &output);
    status = status == UD_OK ? ud_output_write(output, loaded->data, loaded->size) : status;
    status = status == UD_OK ? ud_output_commit(output) : status;
    ud_release(output);
    ud_release(loaded);
    return status;
}
