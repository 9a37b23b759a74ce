/* Bit fields of a stored record, described once for reading and writing. */
#ifndef UD_CORE_FIELDS_H
#define UD_CORE_FIELDS_H

#include "core/error.h"

/* `bits` bits from bit `shift` of the little-endian number at `byte`, for an int32_t member. */
typedef struct ud_field {
    const char *name;
    uint16_t member;
    uint8_t byte;
    uint8_t shift;
    int8_t bits; /* Negative if the field is signed. */
    int8_t bias; /* Added on reading. */
} ud_field;

#define UD_BIASED_FIELD(type, member, byte, shift, bits, bias)                                     \
    {                                                                                              \
#member, offsetof(type, member), byte, shift, bits, bias                                   \
    }
#define UD_FIELD(type, member, byte, shift, bits)                                                  \
    UD_BIASED_FIELD(type, member, byte, shift, bits, 0)

/* A list of fields ends with this. */
#define UD_FIELDS_END                                                                              \
    {                                                                                              \
        NULL, 0, 0, 0, 0, 0                                                                        \
    }

void ud_fields_unpack(const ud_field *fields, const uint8_t *record, void *values);

/* Leaves other bits as they are. UD_ERROR_RANGE names a field that does not fit. */
ud_status ud_fields_pack(const ud_field *fields, const void *values, uint8_t *record);

#endif
