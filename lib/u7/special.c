/* What eggs, barges, spellbooks and virtue stones keep in their entries. */
#include "u7/ireg.h"

#include "core/fields.h"
#include "core/sized.h"

#define EGG(member, byte, shift, bits) UD_FIELD(ud_u7_egg, member, byte, shift, bits)
#define EGG_FIELDS(...) ((const ud_field[]){__VA_ARGS__, UD_FIELDS_END})

enum {
    DATA1 = 7,
    DATA2 = 10,
    DATA3 = 12
};

static const ud_field egg_fields[] = {
    EGG(kind, 4, 0, 4),       EGG(criterion, 4, 4, 3),  EGG(night_only, 4, 7, 1),
    EGG(once, 5, 0, 1),       EGG(hatched, 5, 1, 1),    EGG(distance, 5, 2, 5),
    EGG(resets, 5, 7, 1),     EGG(chance, 6, 0, 8),     EGG(data1, DATA1, 0, 16),
    EGG(data2, DATA2, 0, 16), EGG(data3, DATA3, 0, 16), UD_FIELDS_END,
};

static const ud_field *const fields_by_kind[16] = {
    [UD_U7_EGG_MONSTER] = EGG_FIELDS(EGG(alignment, DATA1, 0, 2), EGG(count, DATA1, 2, 6),
                                     EGG(activity, DATA1 + 1, 0, 8), EGG(shape, DATA2, 0, 10),
                                     EGG(frame, DATA2, 10, 6)),
    [UD_U7_EGG_MUSIC] = EGG_FIELDS(EGG(number, DATA1, 0, 8), EGG(repeats, DATA1, 8, 1)),
    [UD_U7_EGG_SOUND] = EGG_FIELDS(EGG(number, DATA1, 0, 8), EGG(repeats, DATA1, 8, 1)),
    [UD_U7_EGG_SPEECH] = EGG_FIELDS(EGG(number, DATA1, 0, 8)),
    [UD_U7_EGG_USECODE] = EGG_FIELDS(EGG(quality, DATA1, 0, 8), EGG(number, DATA2, 0, 16)),
    [UD_U7_EGG_MISSILE] = EGG_FIELDS(EGG(shape, DATA1, 0, 16), EGG(direction, DATA2, 0, 8),
                                     EGG(duration, DATA2, 8, 8)),
    [UD_U7_EGG_TELEPORT] = EGG_FIELDS(EGG(quality, DATA1, 0, 8), EGG(z, DATA3, 0, 8)),
    [UD_U7_EGG_WEATHER] = EGG_FIELDS(EGG(number, DATA1, 0, 8), EGG(duration, DATA1, 8, 8)),
    [UD_U7_EGG_PATH] = EGG_FIELDS(EGG(quality, DATA1, 0, 8)),
    [UD_U7_EGG_BUTTON] = EGG_FIELDS(EGG(number, DATA1, 0, 8)),
    [UD_U7_EGG_INTERMAP] = EGG_FIELDS(EGG(number, DATA1, 0, 8), EGG(z, DATA3, 0, 8)),
};

/* Gives the entry, with zeros after it. */
static ud_status take_entry(const ud_object *object, uint32_t family, const char *kind,
                            uint8_t *stored)
{
    ud_object own;
    UD_TRY(UD_TAKE(&own, object));
    const bool fits = family == UD_U7_SPELLBOOK
                          ? own.stored_size == UD_IREG_SPELLBOOK
                          : own.stored_size == UD_IREG_FULL ||
                                (family == UD_U7_EGG && own.stored_size == UD_IREG_LONG_EGG);
    if (own.family != family || !fits) {
        return UD_FAIL(UD_ERROR_FORMAT, "an object of shape %u is no Ultima VII %s", own.shape,
                       kind);
    }
    memset(stored, 0, UD_OBJECT_STORED_MAX);
    memcpy(stored, own.stored, own.stored_size);
    return UD_OK;
}

static bool leads_somewhere(const ud_u7_egg *egg)
{
    return egg->kind == UD_U7_EGG_TELEPORT || egg->kind == UD_U7_EGG_INTERMAP;
}

ud_status ud_u7_get_egg(const ud_object *object, ud_u7_egg *egg)
{
    uint8_t stored[UD_OBJECT_STORED_MAX];
    UD_TRY(take_entry(object, UD_U7_EGG, "egg", stored));
    ud_u7_egg own = {0};
    ud_fields_unpack(egg_fields, stored, &own);
    if (fields_by_kind[own.kind]) {
        ud_fields_unpack(fields_by_kind[own.kind], stored, &own);
    }
    if (own.kind == UD_U7_EGG_MONSTER && own.data3) {
        own.shape = own.data3;
        own.frame = stored[DATA2];
    } else if (leads_somewhere(&own)) {
        own.x = (int32_t)ud_u7_region_x(stored[DATA1 + 1]) + stored[DATA2];
        own.y = (int32_t)ud_u7_region_y(stored[DATA1 + 1]) + stored[DATA2 + 1];
    }
    return UD_GIVE(egg, &own);
}

static ud_status pack_destination(const ud_u7_egg *egg, uint8_t *stored)
{
    if (egg->x < 0 || egg->x >= UD_U7_MAP_SIDE || egg->y < 0 || egg->y >= UD_U7_MAP_SIDE) {
        return UD_FAIL(UD_ERROR_RANGE, "%d, %d is off the map", egg->x, egg->y);
    }
    stored[DATA1 + 1] = (uint8_t)ud_u7_region_of((uint32_t)egg->x / UD_U7_CHUNK_SIDE,
                                                 (uint32_t)egg->y / UD_U7_CHUNK_SIDE);
    stored[DATA2] = (uint8_t)(egg->x % UD_U7_REGION_SIDE);
    stored[DATA2 + 1] = (uint8_t)(egg->y % UD_U7_REGION_SIDE);
    return UD_OK;
}

static ud_status pack_egg(const ud_u7_egg *egg, uint8_t *stored)
{
    /* Exult's form for a monster that a shape word cannot name. */
    const ud_field *wide_monster = EGG_FIELDS(EGG(alignment, DATA1, 0, 2), EGG(count, DATA1, 2, 6),
                                              EGG(activity, DATA1 + 1, 0, 8),
                                              EGG(shape, DATA3, 0, 16), EGG(frame, DATA2, 0, 8));
    UD_TRY(ud_fields_pack(egg_fields, egg, stored));
    const bool is_wide =
        egg->kind == UD_U7_EGG_MONSTER && (egg->shape > 1023 || (egg->data3 && egg->shape));
    const ud_field *fields = is_wide ? wide_monster : fields_by_kind[egg->kind];
    if (egg->kind == UD_U7_EGG_MONSTER) {
        ud_put_u16(stored + DATA3, 0);
    }
    UD_TRY(fields ? ud_fields_pack(fields, egg, stored) : UD_OK);
    return leads_somewhere(egg) ? pack_destination(egg, stored) : UD_OK;
}

ud_status ud_u7_make_egg(const ud_object *object, const ud_u7_egg *egg, ud_object *made)
{
    ud_object own;
    ud_u7_egg settings;
    UD_TRY(UD_TAKE(&own, object));
    UD_TRY(UD_TAKE(&settings, egg));
    if (own.stored_size != UD_IREG_FULL && own.stored_size != UD_IREG_LONG_EGG) {
        memset(own.stored, 0, sizeof own.stored);
    }
    UD_TRY(ud_error_within(pack_egg(&settings, own.stored), "an egg"));
    const bool is_long = own.stored_size == UD_IREG_LONG_EGG || ud_get_u16(own.stored + DATA3);
    own.stored_size = is_long ? UD_IREG_LONG_EGG : UD_IREG_FULL;
    own.family = UD_U7_EGG;
    return UD_GIVE(made, &own);
}

ud_status ud_u7_get_barge(const ud_object *object, ud_u7_barge *barge)
{
    uint8_t stored[UD_OBJECT_STORED_MAX];
    UD_TRY(take_entry(object, UD_U7_BARGE, "barge", stored));
    const ud_u7_barge own = {0, stored[4], stored[5], stored[7] & 7, stored[7] >> 3 & 1};
    return UD_GIVE(barge, &own);
}

ud_status ud_u7_get_spellbook(const ud_object *object, ud_u7_spellbook *spellbook)
{
    uint8_t stored[UD_OBJECT_STORED_MAX];
    UD_TRY(take_entry(object, UD_U7_SPELLBOOK, "spellbook", stored));
    ud_u7_spellbook own = {.bookmark = stored[17]};
    memcpy(own.circles, stored + 4, 5);
    memcpy(own.circles + 5, stored + 10, 4);
    return UD_GIVE(spellbook, &own);
}

ud_status ud_u7_get_virtue_stone(const ud_object *object, ud_u7_virtue_stone *stone)
{
    uint8_t stored[UD_OBJECT_STORED_MAX];
    UD_TRY(take_entry(object, UD_U7_VIRTUE_STONE, "virtue stone", stored));
    const ud_u7_virtue_stone own = {0, (int32_t)ud_u7_region_x(stored[6]) + stored[4],
                                    (int32_t)ud_u7_region_y(stored[6]) + stored[5], stored[7],
                                    stored[10]};
    return UD_GIVE(stone, &own);
}
