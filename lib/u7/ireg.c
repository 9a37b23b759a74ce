#include "u7/ireg.h"

#include "world/save.h"

enum {
    UNNAMED_CLASS = 10,
    BODY_OF_NOBODY = 4,
    SERPENT_ISLE_BODY = 402
};

ud_ireg_layout ud_ireg_layout_of(size_t length, uint32_t family)
{
    const bool is_special = family == UD_U7_EGG || family == UD_U7_BARGE ||
                            family == UNNAMED_CLASS || family == UD_U7_VIRTUE_STONE;
    switch (length) {
    case UD_IREG_SIMPLE:
    case UD_IREG_SIMPLE_EXULT:
        /* One byte of value, whose meaning goes by class. */
        return (ud_ireg_layout){
            .placement = 4,
            .quality = family < UD_U7_QUANTITY || family > UD_U7_FLAGS ? 5 : 0,
            .quantity = family == UD_U7_QUANTITY ? 5 : 0,
            .hit_points = family == UD_U7_HIT_POINTS ? 5 : 0,
            .flags = family == UD_U7_FLAGS ? 5 : 0,
        };
    case UD_IREG_FULL:
        return is_special ? (ud_ireg_layout){.placement = 9}
                          : (ud_ireg_layout){9, 7, 0, 10, 11, true};
    case UD_IREG_BODY:
        return (ud_ireg_layout){10, 7, 0, 11, 12, !is_special};
    case UD_IREG_LONG_EGG:
    case UD_IREG_SPELLBOOK:
        return (ud_ireg_layout){.placement = 9};
    default:
        return (ud_ireg_layout){0};
    }
}

/* Gives the entry's length without the third byte of an extended shape. */
static size_t to_short_form(const uint8_t *entry, const ud_thing *thing, uint8_t *stored)
{
    if (thing->entry_form != UD_IREG_EXTENDED) {
        memcpy(stored, entry, thing->entry_size);
        return thing->entry_size;
    }
    memcpy(stored, entry, 2);
    ud_put_u16(stored + 2, ud_bits(ud_get_u16(entry + 2), 0, 10) | (uint32_t)entry[4] << 10);
    memcpy(stored + 4, entry + 5, thing->entry_size - 5U);
    return thing->entry_size - 1U;
}

static uint32_t flags_of(const uint8_t *stored, size_t length, ud_ireg_layout layout,
                         bool has_dos_bits)
{
    const uint8_t placement = has_dos_bits ? stored[layout.placement] : 0;
    const uint8_t flags = layout.flags ? stored[layout.flags] : 0;
    const bool is_takeable =
        (flags & UD_IREG_TAKEABLE) ||
        (layout.quantity && (stored[layout.quantity] & UD_IREG_STACK_TAKEABLE));
    const bool is_temporary =
        (placement & UD_IREG_TEMPORARY) || (length == UD_IREG_SIMPLE_EXULT && (stored[6] & 1));
    return (flags & UD_IREG_INVISIBLE ? UD_OBJECT_INVISIBLE : 0U) |
           (is_takeable ? UD_OBJECT_TAKEABLE : 0U) | (is_temporary ? UD_OBJECT_TEMPORARY : 0U) |
           (ud_bits(placement, 0, 3) == UD_IREG_EQUIPPED ? UD_OBJECT_EQUIPPED : 0U);
}

/* How far the stream has got. */
typedef struct position {
    size_t holder; /* As for ud_list_add(). */
    size_t last;   /* The object that a special entry would belong to, likewise. */
    uint8_t slot;
} position;

static ud_status parse_entry(ud_ireg_parser *parser, position *at, uint8_t first)
{
    ud_reader *reader = &parser->reader;
    const bool has_prefix = first == UD_IREG_HIGH || first == UD_IREG_EXTENDED;
    ud_thing thing = {.source = UD_SOURCE_DYNAMIC, .slot = at->slot};
    thing.entry_form = has_prefix ? first : 0;
    thing.entry_size = has_prefix ? ud_read_u8(reader) : first;
    thing.entry = (uint32_t)reader->at;
    const uint8_t *entry = ud_read_bytes(reader, thing.entry_size);
    const size_t length = thing.entry_size - (size_t)(first == UD_IREG_EXTENDED);
    *at = (position){at->holder, 0, UD_NO_SLOT};
    /* Exult passes over an entry whose length it does not know. */
    if (!entry || !ud_ireg_layout_of(length, 0).placement) {
        return UD_OK;
    }
    uint8_t stored[UD_OBJECT_STORED_MAX];
    to_short_form(entry, &thing, stored);
    ud_u7_set_picture(&thing, ud_get_u16(entry + 2));
    if (first == UD_IREG_EXTENDED) {
        thing.shape = ud_get_u16(entry + 2);
        thing.frame = entry[4];
    }
    const uint32_t family = ud_type_of(parser->types, thing.shape)->family;
    const ud_ireg_layout layout = ud_ireg_layout_of(length, family);
    const bool has_contents = layout.can_hold && ud_get_u16(stored + 4) != 0;
    if (parser->drops_buildings && family == UD_U7_BUILDING && !at->holder && !has_contents) {
        return UD_OK;
    }
    const uint8_t placement = stored[layout.placement];
    thing.x = (uint16_t)(entry[0] + (at->holder ? 0 : ud_u7_region_x(parser->region)));
    thing.y = (uint16_t)(entry[1] + (at->holder ? 0 : ud_u7_region_y(parser->region)));
    thing.z = (uint8_t)(placement >> 4 | (has_prefix ? placement << 4 : 0));
    thing.flags = (uint8_t)(flags_of(stored, length, layout, !has_prefix) |
                            (thing.slot != UD_NO_SLOT ? UD_OBJECT_EQUIPPED : 0U));
    UD_TRY(ud_list_add(parser->list, thing, at->holder));
    if (has_contents) {
        at->holder = parser->list->things.count;
    } else {
        at->last = parser->list->things.count;
    }
    return UD_OK;
}

uint8_t ud_ireg_skip_special(ud_reader *reader)
{
    const uint8_t kind = ud_read_u8(reader);
    if (kind != UD_IREG_END_OF_SPECIALS) {
        ud_read_bytes(reader, ud_read_u16(reader));
    }
    return kind;
}

static void parse_special(ud_ireg_parser *parser, const position *at)
{
    const size_t start = parser->reader.at - 1;
    if (ud_ireg_skip_special(&parser->reader) == UD_IREG_END_OF_SPECIALS || !at->last) {
        return;
    }
    ud_thing *owner = &parser->list->things.items[at->last - 1];
    owner->attached = owner->attached_size ? owner->attached : (uint32_t)start;
    owner->attached_size = (uint32_t)parser->reader.at - owner->attached;
}

ud_status ud_ireg_parse(ud_ireg_parser *parser, size_t holder)
{
    ud_reader *reader = &parser->reader;
    position at = {holder, 0, UD_NO_SLOT};
    while (at.holder || ud_reader_left(reader)) {
        const size_t start = reader->at;
        const uint8_t first = ud_read_u8(reader);
        if (reader->failed) {
            return UD_FAIL(UD_ERROR_DAMAGED, "ends at byte 0x%zx, inside a container", start);
        }
        if (first == UD_IREG_SLOT) {
            const uint32_t slot = ud_read_u16(reader);
            at.slot = (uint8_t)UD_MIN(slot, UD_NO_SLOT);
        } else if (first == UD_IREG_SPECIAL) {
            parse_special(parser, &at);
        } else if (first > UD_IREG_END_OF_CONTENTS) {
            UD_TRY(parse_entry(parser, &at, first));
        } else if (holder && at.holder == holder) {
            return UD_OK;
        } else if (at.holder) {
            const ud_thing *closed = &parser->list->things.items[at.holder - 1];
            at = (position){closed->depth ? closed->parent : 0, at.holder, UD_NO_SLOT};
        } else if (first == UD_IREG_END_OF_CHUNK) {
            at.last = 0;
        }
        if (reader->failed) {
            return UD_FAIL(UD_ERROR_DAMAGED, "entry at byte 0x%zx passes the end", start);
        }
    }
    return UD_OK;
}

static bool is_body(const ud_save *save, uint32_t shape)
{
    return shape == 400 || shape == 414 || shape == 762 || shape == 778 || shape == 892 ||
           (shape == SERPENT_ISLE_BODY && save->kind == UD_GAME_SERPENT_ISLE);
}

static uint32_t dead_npc(const ud_save *save, const ud_object *object)
{
    const uint8_t *stored = object->stored;
    if (object->stored_size == UD_IREG_BODY) {
        return object->quality == 1 && ud_get_s16(stored + 8) >= 0 ? ud_get_u16(stored + 8)
                                                                   : UD_NONE;
    }
    if (object->stored_size == UD_IREG_FULL && is_body(save, object->shape) &&
        !(object->quality & BODY_OF_NOBODY)) {
        return ud_bits(object->quality, 0, 2) * 128 + ud_bits(stored[8], 0, 7);
    }
    return UD_NONE;
}

void ud_u7_describe(const ud_save *save, const uint8_t *entry, const ud_thing *thing,
                    ud_object *object)
{
    object->stored_size = (uint32_t)to_short_form(entry, thing, object->stored);
    if (thing->entry_form == UD_IREG_FIXED_FORM) {
        return;
    }
    const uint8_t *stored = object->stored;
    const ud_ireg_layout layout = ud_ireg_layout_of(object->stored_size, object->family);
    object->quality = layout.quality ? stored[layout.quality] : 0;
    object->quantity = layout.quantity ? ud_bits(stored[layout.quantity], 0, 7) : 0;
    object->hit_points = layout.hit_points ? stored[layout.hit_points] : 0;
    object->npc = dead_npc(save, object);
}
