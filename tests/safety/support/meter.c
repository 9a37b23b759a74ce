#include "meter.h"

#include <stddef.h>

typedef union header {
    size_t size;
    max_align_t alignment;
} header;

meter metered;
static ud_context_options plain;

static void *allocate(void *user, size_t size)
{
    header *block = plain.allocate(user, sizeof *block + size);
    REQUIRE(block);
    block->size = size;
    metered.allocated += size;
    metered.held += size;
    metered.peak = metered.held > metered.peak ? metered.held : metered.peak;
    return block + 1;
}

static void deallocate(void *user, void *memory)
{
    header *block = (header *)memory - 1;
    metered.held -= block->size;
    memset(memory, 0xA5, metered.spoils ? block->size : 0);
    plain.deallocate(user, block);
}

static ud_status read_file(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    metered.read += size;
    return plain.read(user, file, offset, buffer, size);
}

ud_context *metered_context(disk *own)
{
    ud_context_options options = plain = disk_options(own);
    options.allocate = allocate;
    options.deallocate = deallocate;
    options.read = read_file;
    metered = (meter){0};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    return context;
}
