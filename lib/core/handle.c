#include "core/handle.h"

#include <string.h>

typedef struct failure {
    ud_handle handle;
    ud_status status;
    char message[];
} failure;

void *ud_handle_create(const ud_context *context, size_t size, void (*destroy)(void *handle))
{
    context = ud_context_or_default(context);
    ud_handle *handle = ud_allocate_zeroed(context, 1, size);
    if (handle) {
        atomic_init(&handle->references, 1);
        handle->context = ud_context_retain(context);
        handle->destroy = destroy;
    }
    return handle;
}

void *ud_retain(const void *handle)
{
    ud_handle *counted = ud_mutable(handle);
    if (counted) {
        atomic_fetch_add_explicit(&counted->references, 1, memory_order_relaxed);
    }
    return counted;
}

void ud_release(const void *handle)
{
    ud_handle *counted = ud_mutable(handle);
    if (!counted || atomic_fetch_sub_explicit(&counted->references, 1, memory_order_acq_rel) != 1) {
        return;
    }
    const ud_context *context = counted->context;
    if (counted->destroy) {
        counted->destroy(counted);
    }
    ud_deallocate(context, counted);
    ud_context_release(context);
}

void *ud_keep_if_ok(ud_status status, void *handle)
{
    if (status == UD_OK) {
        return handle;
    }
    ud_release(handle);
    return NULL;
}

void ud_destroy_failure(void *handle)
{
    ((failure *)handle)->status = UD_OK;
}

static void *keep_failure(const ud_context *context, ud_status status)
{
    const size_t size = strlen(ud_error_message()) + 1;
    failure *kept = ud_handle_create(context, sizeof *kept + size, ud_destroy_failure);
    if (kept) {
        kept->status = status;
        memcpy(kept->message, ud_error_message(), size);
    }
    return kept;
}

ud_status ud_lazy_load(const ud_context *context, const ud_lazy *slot, ud_lazy_loader load,
                       const void *owner, uint32_t key, void **handle)
{
    ud_lazy *shared = ud_mutable(slot);
    void *held = atomic_load_explicit(&shared->handle, memory_order_acquire);
    *handle = NULL;
    if (!held) {
        void *made = NULL;
        const ud_status status = load(owner, key, &made);
        if (ud_is_transient(status)) {
            return status;
        }
        made = status == UD_OK ? made : keep_failure(context, status);
        if (!made) {
            return UD_ERROR_MEMORY;
        }
        if (atomic_compare_exchange_strong(&shared->handle, &held, made)) {
            held = made;
        } else {
            ud_release(made);
        }
    }
    if (((const ud_handle *)held)->destroy == ud_destroy_failure) {
        const failure *kept = held;
        return UD_FAIL(kept->status, "%s", kept->message);
    }
    *handle = held;
    return UD_OK;
}

void ud_lazy_clear(ud_lazy *slots, size_t count)
{
    for (size_t i = 0; slots && i < count; i++) {
        const void *held = atomic_load_explicit(&slots[i].handle, memory_order_relaxed);
        if (held) {
            ud_release(held);
        }
    }
}
