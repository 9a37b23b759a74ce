#include "core/sized.h"

#include "core/bytes.h"

#include <string.h>

static ud_status read_size(const void *theirs, const char *function, uint32_t *size)
{
    if (!theirs) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: a struct is NULL", function);
    }
    memcpy(size, theirs, sizeof *size);
    if (!ud_sized_is_sane(*size)) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: struct_size is %u; set it to the struct's sizeof",
                       function, *size);
    }
    return UD_OK;
}

void ud_sized_store(void *theirs, size_t their_size, const void *own, size_t own_size)
{
    const uint32_t size = (uint32_t)their_size;
    memcpy(theirs, own, UD_MIN(their_size, own_size));
    if (their_size > own_size) {
        memset((uint8_t *)theirs + own_size, 0, their_size - own_size);
    }
    memcpy(theirs, &size, sizeof size);
}

ud_status ud_sized_take(void *own, size_t own_size, const void *theirs, const char *function)
{
    uint32_t size = 0;
    UD_TRY(read_size(theirs, function, &size));
    ud_sized_store(own, own_size, theirs, size);
    /* Ignoring a setting from a later version would be a silent wrong result. */
    for (size_t i = own_size; i < size; i++) {
        if (((const uint8_t *)theirs)[i]) {
            return UD_FAIL(UD_ERROR_ARGUMENT, "%s: a struct sets fields that version %s lacks",
                           function, ud_version());
        }
    }
    return UD_OK;
}

ud_status ud_sized_give(void *theirs, const void *own, size_t own_size, const char *function)
{
    uint32_t size = 0;
    UD_TRY(read_size(theirs, function, &size));
    ud_sized_store(theirs, size, own, own_size);
    return UD_OK;
}
