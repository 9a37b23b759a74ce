#include "core/context.h"

#include "core/sized.h"
#include "core/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *allocate_with_malloc(void *user, size_t size)
{
    (void)user;
    return malloc(size);
}

static void deallocate_with_free(void *user, void *memory)
{
    (void)user;
    free(memory);
}

static const ud_context default_context = {
    .options =
        {
            .struct_size = sizeof(ud_context_options),
            .max_file_size = 1U << 30,
            .max_inflated_size = 64U << 20,
            .max_frame_area = 4096 * 4096,
            .max_objects = 4000000,
            .max_nesting = 64,
            .max_entries = 65536,
            .allocate = allocate_with_malloc,
            .deallocate = deallocate_with_free,
            .open = ud_system_open,
            .read = ud_system_read,
            .close = ud_system_close,
            .list = ud_system_list,
            .create = ud_system_create,
            .write = ud_system_write,
            .finish = ud_system_finish,
        },
};

static void fill_defaults(ud_context *context)
{
    ud_context_options *options = &context->options;
    const ud_context_options *defaults = &default_context.options;
#define DEFAULT(field) options->field = options->field ? options->field : defaults->field
    DEFAULT(max_file_size);
    DEFAULT(max_inflated_size);
    DEFAULT(max_frame_area);
    DEFAULT(max_objects);
    DEFAULT(max_nesting);
    DEFAULT(max_entries);
    DEFAULT(allocate);
    DEFAULT(deallocate);
    context->own_files = options->open || options->list || options->create;
    if (!context->own_files) {
        DEFAULT(open);
        DEFAULT(read);
        DEFAULT(close);
        DEFAULT(list);
        DEFAULT(create);
        DEFAULT(write);
        DEFAULT(finish);
    }
#undef DEFAULT
    /* Sums of sizes then fit in a size_t on any machine, and any offset in 32 bits. */
    const uint64_t most = SIZE_MAX > UINT32_MAX ? UINT32_MAX : 1U << 30;
    options->max_file_size = options->max_file_size < most ? options->max_file_size : most;
    options->max_inflated_size =
        options->max_inflated_size < most ? options->max_inflated_size : most;
}

static ud_status create(const ud_context_options *options, ud_context **context)
{
    if (!options->allocate != !options->deallocate || !options->open != !options->read ||
        !options->open != !options->close || !options->create != !options->write ||
        !options->create != !options->finish) {
        return UD_FAIL(UD_ERROR_ARGUMENT,
                       "ud_context_create: a callback is set without those that go with it");
    }
    ud_context draft = {.options = *options};
    fill_defaults(&draft);
    *context = ud_duplicate(&draft, &draft, sizeof draft);
    if (!*context) {
        return UD_ERROR_MEMORY;
    }
    atomic_init(&(*context)->references, 1);
    return UD_OK;
}

ud_status ud_context_create(const ud_context_options *options, ud_context **context)
{
    ud_context_options own = {0};
    ud_status status = options ? UD_TAKE(&own, options) : UD_OK;
    if (!context) {
        status = UD_FAIL(UD_ERROR_ARGUMENT, "ud_context_create: expected context");
    } else {
        *context = NULL;
        status = status == UD_OK ? create(&own, context) : status;
    }
    if (status != UD_OK && own.release) {
        own.release(own.user);
    }
    return status;
}

void ud_context_free(ud_context *context)
{
    if (context) {
        ud_context_release(context);
    }
}

const ud_context *ud_context_or_default(const ud_context *context)
{
    return context ? context : &default_context;
}

const ud_context *ud_context_retain(const ud_context *context)
{
    if (context != &default_context) {
        ud_context *counted = ud_mutable(context);
        atomic_fetch_add_explicit(&counted->references, 1, memory_order_relaxed);
    }
    return context;
}

void ud_context_release(const ud_context *context)
{
    ud_context *counted = ud_mutable(context);
    if (context == &default_context ||
        atomic_fetch_sub_explicit(&counted->references, 1, memory_order_acq_rel) != 1) {
        return;
    }
    const ud_context_options options = context->options;
    options.deallocate(options.user, counted);
    if (options.release) {
        options.release(options.user);
    }
}

void *ud_allocate(const ud_context *context, size_t count, size_t size)
{
    void *memory = NULL;
    if (size == 0 || count <= PTRDIFF_MAX / size) {
        const size_t total = count * size;
        memory = context->options.allocate(context->options.user, total ? total : 1);
    }
    if (!memory) {
        ud_error_set("out of memory");
    }
    return memory;
}

void *ud_allocate_zeroed(const ud_context *context, size_t count, size_t size)
{
    void *memory = ud_allocate(context, count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *ud_duplicate(const ud_context *context, const void *data, size_t size)
{
    void *memory = ud_allocate(context, 1, size);
    return memory && size ? memcpy(memory, data, size) : memory;
}

char *ud_format(const ud_context *context, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *text = ud_allocate(context, length < 0 ? SIZE_MAX : (size_t)length + 1, 1);
    if (text) {
        va_start(values, format);
        vsnprintf(text, (size_t)length + 1, format, values);
        va_end(values);
    }
    return text;
}

void ud_deallocate(const ud_context *context, const void *memory)
{
    if (memory) {
        context->options.deallocate(context->options.user, ud_mutable(memory));
    }
}

void ud_warn(const ud_context *context, const char *format, ...)
{
    if (!context->options.warn) {
        return;
    }
    char line[UD_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    ud_format_message(line, format, values);
    va_end(values);
    context->options.warn(context->options.user, line);
}

ud_status ud_context_file_status(const ud_context *context, ud_status status, const char *path,
                                 const char *action)
{
    if (status == UD_OK) {
        return UD_OK;
    }
    if (status != UD_ERROR_NOT_FOUND && status != UD_ERROR_MEMORY &&
        status != UD_ERROR_UNSUPPORTED) {
        status = UD_ERROR_IO;
    }
    if (context->own_files) {
        ud_error_set("%s", ud_status_name(status));
    }
    return UD_FAIL_AT(status, "%s: cannot %s", path, action);
}
