/* What eggs keep in their quality, and in the two bytes that an NPC has its number and map in. */
#include "u8/items.h"

#include "core/fields.h"
#include "core/sized.h"

#define EGG(member, byte, shift, bits) UD_FIELD(ud_u8_egg, member, byte, shift, bits)
#define EGG_FIELDS(...) ((const ud_field[]){__VA_ARGS__, UD_FIELDS_END})
#define RANGES EGG(range_x, FIRST, 4, 4), EGG(range_y, FIRST, 0, 4)

/* Those four bytes, side by side. */
enum {
    QUALITY = 0,
    FIRST = 2,
    SECOND = 3,
    PARAMETER_BYTES = 4,
    FIRST_EGG_CLASS = 0x47F,
    RECEIVING_FRAME = 1
};

/* `chance` is a place in `chances` here, and `usecode_class` counts from the first. */
static const ud_field *const fields_by_family[] = {
    [UD_U8_GLOB_EGG] = EGG_FIELDS(EGG(glob, QUALITY, 0, 16)),
    [UD_U8_USECODE_EGG] =
        EGG_FIELDS(EGG(usecode_class, QUALITY, 0, 16), RANGES, EGG(id, SECOND, 0, 8)),
    [UD_U8_TELEPORT_EGG] = EGG_FIELDS(EGG(id, QUALITY, 0, 8), RANGES, EGG(map, SECOND, 0, 8)),
    [UD_U8_MONSTER_EGG] =
        EGG_FIELDS(EGG(shape, QUALITY, 0, 11), EGG(chance, QUALITY, 11, 3), EGG(count, FIRST, 0, 3),
                   EGG(activity, SECOND, 0, 3), EGG(id, SECOND, 3, 5)),
};

static const int32_t chances[] = {5, 10, 20, 35, 50, 65, 80, 100};

static ud_status take_parameters(const ud_object *item, uint8_t *parameters)
{
    if (item->stored_size != UD_U8_ITEM_SIZE || item->family >= UD_COUNT(fields_by_family) ||
        !fields_by_family[item->family]) {
        return UD_FAIL(UD_ERROR_FORMAT, "an object of shape %u is no Ultima VIII egg", item->shape);
    }
    ud_put_u16(parameters + QUALITY, item->quality);
    parameters[FIRST] = item->stored[UD_U8_NPC];
    parameters[SECOND] = item->stored[UD_U8_MAP];
    return UD_OK;
}

ud_status ud_u8_get_egg(const ud_object *object, ud_u8_egg *egg)
{
    ud_object item;
    uint8_t parameters[PARAMETER_BYTES];
    ud_u8_egg own = {0};
    UD_TRY(UD_TAKE(&item, object));
    UD_TRY(take_parameters(&item, parameters));
    ud_fields_unpack(fields_by_family[item.family], parameters, &own);
    if (item.family == UD_U8_USECODE_EGG) {
        own.usecode_class += FIRST_EGG_CLASS;
    } else if (item.family == UD_U8_MONSTER_EGG) {
        own.chance = chances[own.chance];
    } else if (item.family == UD_U8_TELEPORT_EGG) {
        own.fades = parameters[QUALITY + 1] != 0;
        own.receives = item.frame == RECEIVING_FRAME;
    }
    return UD_GIVE(egg, &own);
}

static ud_status find_chance(int32_t *chance)
{
    for (size_t i = 0; i < UD_COUNT(chances); i++) {
        if (chances[i] == *chance) {
            *chance = (int32_t)i;
            return UD_OK;
        }
    }
    return UD_FAIL(UD_ERROR_RANGE, "no monster egg has a chance of %d", *chance);
}

static ud_status pack_egg(ud_u8_egg egg, ud_object *item, uint8_t *parameters)
{
    if (item->family == UD_U8_USECODE_EGG) {
        if (egg.usecode_class < FIRST_EGG_CLASS) {
            return UD_FAIL(UD_ERROR_RANGE, "the classes of eggs begin at %d", FIRST_EGG_CLASS);
        }
        egg.usecode_class -= FIRST_EGG_CLASS;
    } else if (item->family == UD_U8_MONSTER_EGG) {
        UD_TRY(find_chance(&egg.chance));
    } else if (item->family == UD_U8_TELEPORT_EGG) {
        /* Many values mean the same, and one that already does is kept. */
        if (!egg.fades != !parameters[QUALITY + 1]) {
            parameters[QUALITY + 1] = egg.fades != 0;
        }
        if (!egg.receives != (item->frame != RECEIVING_FRAME)) {
            item->frame = egg.receives ? RECEIVING_FRAME : 0;
        }
    }
    return ud_fields_pack(fields_by_family[item->family], &egg, parameters);
}

ud_status ud_u8_make_egg(const ud_object *object, const ud_u8_egg *egg, ud_object *made)
{
    ud_object item;
    ud_u8_egg settings;
    uint8_t parameters[PARAMETER_BYTES];
    UD_TRY(UD_TAKE(&item, object));
    UD_TRY(UD_TAKE(&settings, egg));
    if (item.stored_size == 0) {
        memset(item.stored, 0, sizeof item.stored);
        item.stored_size = UD_U8_ITEM_SIZE;
    }
    UD_TRY(take_parameters(&item, parameters));
    UD_TRY(ud_error_within(pack_egg(settings, &item, parameters), "an egg"));
    item.quality = ud_get_u16(parameters + QUALITY);
    item.stored[UD_U8_NPC] = parameters[FIRST];
    item.stored[UD_U8_MAP] = parameters[SECOND];
    return UD_GIVE(made, &item);
}
