#include "core/file.h"

#include <string.h>

static void destroy_file(void *handle)
{
    ud_file *file = handle;
    const ud_context *context = file->handle.context;
    if (file->is_open) {
        context->options.close(ud_file_user(context), file->system_file);
    }
    if (file->owns_data) {
        ud_deallocate(context, file->data);
    }
    if (file->release) {
        file->release(file->user);
    }
    ud_release(file->parent);
    ud_deallocate(context, file->name);
}

static ud_status create_file(const ud_context *context, const char *name, const char *label,
                             ud_file **file)
{
    ud_file *made = ud_handle_create(context, sizeof *made, destroy_file);
    if (made) {
        made->name = label ? ud_format(context, "%s: %s", name, label)
                           : ud_duplicate(context, name, strlen(name) + 1);
    }
    const ud_status status = made && made->name ? UD_OK : UD_FAIL_AT(UD_ERROR_MEMORY, "%s", name);
    *file = ud_keep_if_ok(status, made);
    return status;
}

static ud_status set_size(ud_file *file, uint64_t size)
{
    const uint64_t limit = file->handle.context->options.max_file_size;
    if (size > limit) {
        return UD_FAIL(UD_ERROR_LIMIT, "%s: its %llu bytes pass the file size limit of %llu",
                       file->name, (unsigned long long)size, (unsigned long long)limit);
    }
    file->size = (size_t)size;
    return UD_OK;
}

ud_status ud_file_open(const ud_context *context, const char *path, ud_file **file)
{
    UD_REQUIRE_RESULT(file);
    UD_REQUIRE(path);
    context = ud_context_or_default(context);
    const ud_context_options *options = &context->options;
    ud_file *made = NULL;
    UD_TRY(create_file(context, path, NULL, &made));
    uint64_t size = 0;
    ud_status status = options->open
                           ? options->open(ud_file_user(context), path, &made->system_file, &size)
                           : UD_ERROR_UNSUPPORTED;
    made->is_open = status == UD_OK;
    status = made->is_open ? set_size(made, size)
                           : ud_context_file_status(context, status, path, "open");
    *file = ud_keep_if_ok(status, made);
    return status;
}

static ud_status wrap_memory(const ud_context *context, const char *name, const void *data,
                             size_t size, ud_file **file)
{
    ud_file *made = NULL;
    UD_TRY(create_file(context, name ? name : "(memory)", NULL, &made));
    made->data = data ? data : (const void *)"";
    const ud_status status = set_size(made, size);
    *file = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_file_open_memory(const ud_context *context, const char *name, const void *data,
                              size_t size, ud_release_callback release, void *user, ud_file **file)
{
    ud_file *made = NULL;
    const ud_status status =
        file && (data || size == 0)
            ? wrap_memory(ud_context_or_default(context), name, data, size, &made)
            : UD_FAIL(UD_ERROR_ARGUMENT, "ud_file_open_memory: expected data and file");
    if (made) {
        made->release = release;
        made->user = user;
    } else if (release) {
        release(user);
    }
    if (file) {
        *file = made;
    }
    return status;
}

void ud_file_free(ud_file *file)
{
    ud_release(file);
}

const char *ud_file_name(const ud_file *file)
{
    return file ? file->name : NULL;
}

size_t ud_file_size(const ud_file *file)
{
    return file ? file->size : 0;
}

ud_status ud_file_read(const ud_file *file, size_t offset, void *buffer, size_t size)
{
    UD_REQUIRE(file && (buffer || size == 0));
    UD_REQUIRE(ud_fits(offset, size, file->size));
    if (size == 0) {
        return UD_OK;
    }
    if (file->data) {
        memcpy(buffer, file->data + offset, size);
        return UD_OK;
    }
    const ud_context *context = file->handle.context;
    const ud_file *on_disk = file->parent ? file->parent : file;
    const ud_status status = context->options.read(ud_file_user(context), on_disk->system_file,
                                                   file->offset + offset, buffer, size);
    /* To callers, "not found" would pass for an empty record. */
    return ud_context_file_status(context, status == UD_OK ? UD_OK : UD_ERROR_IO, file->name,
                                  "read");
}

static ud_status create_child(const ud_file *parent, size_t size, const char *label, ud_file **file)
{
    const ud_context *context = parent->handle.context;
    *file = NULL;
    if (label && parent->depth >= context->options.max_nesting) {
        return UD_FAIL(UD_ERROR_LIMIT, "%s: archives nest deeper than the limit of %u",
                       parent->name, context->options.max_nesting);
    }
    UD_TRY(create_file(context, parent->name, label, file));
    (*file)->size = size;
    (*file)->depth = parent->depth + (label != NULL);
    return UD_OK;
}

ud_status ud_file_part(const ud_file *parent, size_t offset, size_t size, const char *label,
                       ud_file **file)
{
    UD_TRY(create_child(parent, size, label, file));
    (*file)->parent = ud_retain(parent->parent ? parent->parent : parent);
    (*file)->offset = parent->offset + offset;
    (*file)->data = parent->data ? parent->data + offset : NULL;
    return UD_OK;
}

ud_status ud_file_adopt(const ud_file *parent, uint8_t *data, size_t size, const char *label,
                        ud_file **file)
{
    const ud_status status = create_child(parent, size, label, file);
    if (status != UD_OK) {
        ud_deallocate(parent->handle.context, data);
        return status;
    }
    (*file)->data = data;
    (*file)->owns_data = true;
    return UD_OK;
}

ud_status ud_file_load_part(const ud_file *file, size_t offset, size_t size, ud_file **loaded)
{
    *loaded = NULL;
    if (!ud_fits(offset, size, file->size)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: %zu bytes at 0x%zx pass the end of the file",
                       file->name, size, offset);
    }
    if (file->data) {
        return ud_file_part(file, offset, size, NULL, loaded);
    }
    uint8_t *data = ud_allocate(file->handle.context, 1, size);
    const ud_status status = data ? ud_file_read(file, offset, data, size)
                                  : UD_FAIL_AT(UD_ERROR_MEMORY, "%s", file->name);
    if (status != UD_OK) {
        ud_deallocate(file->handle.context, data);
        return status;
    }
    return ud_file_adopt(file, data, size, NULL, loaded);
}

ud_status ud_file_load(const ud_file *file, ud_file **loaded)
{
    if (file->data) {
        *loaded = ud_retain(file);
        return UD_OK;
    }
    return ud_file_load_part(file, 0, file->size, loaded);
}

ud_status ud_file_peek(const ud_file *file, uint8_t *buffer, size_t size)
{
    memset(buffer, 0, size);
    return ud_file_read(file, 0, buffer, UD_MIN(size, file->size));
}
