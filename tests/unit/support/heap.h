/* Memory that shows misuse: an allocator that refuses, and blocks between guard pages. */
#ifndef UD_TEST_HEAP_H
#define UD_TEST_HEAP_H

#include "support.h"

/*
 * Runs `work` again and again, refusing its first allocation, then its second, and so on until it
 * gets through. Each refusal must come back as UD_ERROR_MEMORY, with nothing left allocated.
 * Under an emulator it takes ever longer strides.
 */
void refuse_each_allocation(ud_status (*work)(const ud_context *context));

/* For such work: makes the call unless an earlier one has failed. */
#define STEP(status, call) ((status) = (status) == UD_OK ? (call) : (status))

/* Bytes with a page that cannot be touched right after them, or else right before them. */
uint8_t *guarded_allocate(size_t size, bool at_end);
void guarded_free(void *memory);

#endif
