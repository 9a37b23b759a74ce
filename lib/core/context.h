/* Allocation and warnings through the caller's context. */
#ifndef UD_CORE_CONTEXT_H
#define UD_CORE_CONTEXT_H

#include "core/error.h"

#include <ultimadata/context.h>

#include <stdatomic.h>

struct ud_context {
    ud_context_options options; /* With the defaults filled in. */
    bool own_files;             /* The caller gave file callbacks, which set no message. */
    atomic_size_t references;
};

/* `context`, or the default one for NULL. The functions below do not take NULL. */
const ud_context *ud_context_or_default(const ud_context *context);
const ud_context *ud_context_retain(const ud_context *context);
void ud_context_release(const ud_context *context);

/* These return NULL with the message set, also if count × size overflows. */
void *ud_allocate(const ud_context *context, size_t count, size_t size);
void *ud_allocate_zeroed(const ud_context *context, size_t count, size_t size);
void *ud_duplicate(const ud_context *context, const void *data, size_t size);
UD_PRINTF(2, 3) char *ud_format(const ud_context *context, const char *format, ...);

void ud_deallocate(const ud_context *context, const void *memory);

UD_PRINTF(2, 3) void ud_warn(const ud_context *context, const char *format, ...);

/* Passes on the status of a file callback, making sure that a failure has a message. */
ud_status ud_context_file_status(const ud_context *context, ud_status status, const char *path,
                                 const char *action);

/* Handles are const to their users, yet count references and fill caches inside. */
static inline void *ud_mutable(const void *pointer)
{
    const union {
        const void *in;
        void *out;
    } both = {pointer};
    return both.out;
}

/* What file callbacks get as `user`. The default ones allocate through the context. */
static inline void *ud_file_user(const ud_context *context)
{
    return context->own_files ? context->options.user : ud_mutable(context);
}

#endif
