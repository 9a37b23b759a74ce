/* Reference counts, and parts of a handle that are loaded on first use. */
#ifndef UD_CORE_HANDLE_H
#define UD_CORE_HANDLE_H

#include "core/context.h"

#include <string.h>

/* The first member of every handle. */
typedef struct ud_handle {
    atomic_size_t references;
    const ud_context *context;
    void (*destroy)(void *handle); /* Lets go of what it holds; may be NULL. */
} ud_handle;

/* A zeroed handle of `size` bytes with one reference, or NULL with the message set. */
void *ud_handle_create(const ud_context *context, size_t size, void (*destroy)(void *handle));

/* Both take NULL. */
void *ud_retain(const void *handle);
void ud_release(const void *handle);

/* Ends a constructor: gives `handle` on success and releases it otherwise. */
void *ud_keep_if_ok(ud_status status, void *handle);

/*
 * A handle that is made when first needed. Threads that race each make one and the first to
 * publish wins, so the library needs no lock and callbacks are never called under one.
 * A failure that lies with the data is kept too: asking again costs nothing.
 */
typedef struct ud_lazy {
    _Atomic(void *) handle;
} ud_lazy;

typedef ud_status (*ud_lazy_loader)(const void *owner, uint32_t key, void **handle);

/* Its address is what tells a kept failure from a loaded handle. */
void ud_destroy_failure(void *handle);
ud_status ud_lazy_load(const ud_context *context, const ud_lazy *slot, ud_lazy_loader load,
                       const void *owner, uint32_t key, void **handle);

/* Gives the slot's handle, which lasts as long as the slot, or its failure. */
static inline ud_status ud_lazy_get(const ud_context *context, const ud_lazy *slot,
                                    ud_lazy_loader load, const void *owner, uint32_t key,
                                    void **handle)
{
    *handle = atomic_load_explicit(&((ud_lazy *)ud_mutable(slot))->handle, memory_order_acquire);
    return *handle && ((const ud_handle *)*handle)->destroy != ud_destroy_failure
               ? UD_OK
               : ud_lazy_load(context, slot, load, owner, key, handle);
}

/* The same for an owner that is a handle. `typed` is the address of a pointer of any type. */
static inline ud_status ud_lazy_get_typed(const ud_handle *owner, const ud_lazy *slot,
                                          ud_lazy_loader load, uint32_t key, void *typed)
{
    void *handle = NULL;
    const ud_status status = ud_lazy_get(owner->context, slot, load, owner, key, &handle);
    memcpy(typed, &handle, sizeof handle);
    return status;
}

#define UD_LAZY_GET(owner, slot, load, key, typed)                                                 \
    ud_lazy_get_typed((const ud_handle *)(owner), slot, load, key, typed)

/* Whether the slot holds a handle or a failure yet. */
static inline bool ud_lazy_is_settled(const ud_lazy *slot)
{
    return atomic_load_explicit(&((ud_lazy *)ud_mutable(slot))->handle, memory_order_acquire);
}

/* Releases what `count` slots hold. `slots` may be NULL. */
void ud_lazy_clear(ud_lazy *slots, size_t count);

#endif
