#include "core/fields.h"

#include <stdlib.h>
#include <string.h>

static uint64_t mask_of(const ud_field *field)
{
    return (UINT64_C(1) << abs(field->bits)) - 1;
}

static int64_t least_of(const ud_field *field)
{
    return field->bits < 0 ? -(int64_t)(mask_of(field) / 2) - 1 : 0;
}

static int byte_count(const ud_field *field)
{
    return (field->shift + abs(field->bits) + 7) / 8;
}

static uint64_t load(const ud_field *field, const uint8_t *record)
{
    uint64_t word = 0;
    for (int i = 0; i < byte_count(field); i++) {
        word |= (uint64_t)record[field->byte + i] << (8 * i);
    }
    return word;
}

void ud_fields_unpack(const ud_field *fields, const uint8_t *record, void *values)
{
    for (const ud_field *field = fields; field->name; field++) {
        const int64_t least = least_of(field);
        const uint64_t above_least =
            ((load(field, record) >> field->shift) - (uint64_t)least) & mask_of(field);
        const int32_t value = (int32_t)(least + (int64_t)above_least + field->bias);
        memcpy((uint8_t *)values + field->member, &value, sizeof value);
    }
}

ud_status ud_fields_pack(const ud_field *fields, const void *values, uint8_t *record)
{
    for (const ud_field *field = fields; field->name; field++) {
        int32_t value = 0;
        memcpy(&value, (const uint8_t *)values + field->member, sizeof value);
        const long long least = least_of(field) + field->bias;
        const long long most = least + (long long)mask_of(field);
        if (value < least || value > most) {
            return UD_FAIL(UD_ERROR_RANGE, "%s is %d, and the file holds %lld to %lld", field->name,
                           value, least, most);
        }
        const uint64_t bits = (uint64_t)((int64_t)value - field->bias) & mask_of(field);
        const uint64_t word =
            (load(field, record) & ~(mask_of(field) << field->shift)) | bits << field->shift;
        for (int i = 0; i < byte_count(field); i++) {
            record[field->byte + i] = (uint8_t)(word >> (8 * i));
        }
    }
    return UD_OK;
}
