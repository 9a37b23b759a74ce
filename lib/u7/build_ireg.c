/* Writes objects as entries of u7ireg, in the DOS form or Exult's. */
#include "u7/builder.h"

#include "u7/types.h"

enum {
    CONTENTS_AT = 4,
    REGION_AT = 6,
    TEMPORARY_AT = 6,
    BODY_QUALITY_AT = 7,
    BODY_NPC_AT = 8,
    DATA3_AT = 12,
    DOS_LIFTS = 16,
    PLACES_ON_MAP = 4, /* In the placement byte. */
    BODY_OF_NOBODY = 4,
    UNNAMED_CLASS = 10
};

ud_status ud_u7_shape_word(uint32_t shape, uint32_t frame, uint32_t *word)
{
    *word = ud_bits(shape, 0, 10) | ud_bits(frame, 0, 6) << 10;
    UD_TRY(ud_check_range("the shape", shape, 0, 1023));
    return ud_check_range("the frame", frame, 0, 63);
}

/* The one that the DOS games require of a class. */
static size_t dos_length(uint32_t family)
{
    if (family == UD_U7_SPELLBOOK) {
        return UD_IREG_SPELLBOOK;
    }
    return family >= UD_U7_CONTAINER && family <= UD_U7_HUMAN ? UD_IREG_FULL : UD_IREG_SIMPLE;
}

static bool has_entry(const ud_object *object)
{
    return ud_ireg_layout_of(object->stored_size, object->family).placement != 0;
}

static bool needs_prefix(const ud_object *object)
{
    return object->shape >= UD_U7_DOS_SHAPES || object->frame >= 64 || object->z >= DOS_LIFTS;
}

/* Whether a short entry is marked as temporary in the DOS way, and can stay so. */
static bool keeps_dos_mark(const ud_object *object)
{
    return has_entry(object) && object->stored_size <= UD_IREG_SIMPLE_EXULT &&
           (object->stored[4] & UD_IREG_TEMPORARY) && !needs_prefix(object);
}

static size_t length_for(const ud_object *object, bool is_exult)
{
    const size_t length = dos_length(object->family);
    if (!is_exult) {
        return length;
    }
    /* Exult goes by the length and not the class, so an entry can stay as it was. */
    if (has_entry(object)) {
        const bool needs_flag = (object->flags & UD_OBJECT_TEMPORARY) &&
                                object->stored_size == UD_IREG_SIMPLE && !keeps_dos_mark(object);
        return needs_flag ? UD_IREG_SIMPLE_EXULT : object->stored_size;
    }
    return length == UD_IREG_SIMPLE ? UD_IREG_SIMPLE_EXULT : length;
}

bool ud_u7_can_hold(const ud_object *object, bool is_exult)
{
    return ud_ireg_layout_of(length_for(object, is_exult), object->family).can_hold;
}

/* Starts an entry of `length` bytes from the stored one, as far as the two agree. */
static ud_status begin_entry(const ud_object *object, size_t length, uint8_t *entry)
{
    const size_t stored = has_entry(object) ? object->stored_size : 0;
    memset(entry, 0, UD_OBJECT_STORED_MAX);
    if (stored == UD_IREG_BODY && length == UD_IREG_FULL && object->npc != UD_NONE) {
        return UD_FAIL(UD_ERROR_RANGE, "the DOS games have no such entry for an NPC's body");
    }
    if (stored == UD_IREG_LONG_EGG && length == UD_IREG_FULL &&
        ud_get_u16(object->stored + DATA3_AT)) {
        return UD_FAIL(UD_ERROR_RANGE, "the DOS games have no room for an egg's data3");
    }
    const bool is_simple = stored <= UD_IREG_SIMPLE_EXULT && length <= UD_IREG_SIMPLE_EXULT;
    if (stored == length || is_simple || (stored == UD_IREG_LONG_EGG && length == UD_IREG_FULL)) {
        memcpy(entry, object->stored, UD_MIN(stored, length));
    } else if (length == UD_IREG_SPELLBOOK) {
        entry[UD_IREG_SPELLBOOK - 1] = UINT8_MAX;
    }
    return UD_OK;
}

static void set_bit(uint8_t *byte, uint32_t bit, bool is_set)
{
    *byte = (uint8_t)(is_set ? *byte | bit : *byte & ~bit);
}

/* A value with no place in the entry must be 0, or it would be lost. */
static ud_status put_value(const char *what, int64_t value, int64_t most, uint8_t *entry, size_t at)
{
    UD_TRY(ud_check_range(what, value, 0, at ? most : 0));
    if (at) {
        entry[at] = (uint8_t)((entry[at] & ~most) | value);
    }
    return UD_OK;
}

static ud_status put_values(const ud_object *object, ud_ireg_layout layout, uint8_t *entry)
{
    UD_TRY(put_value("the quality", object->quality, UINT8_MAX, entry, layout.quality));
    UD_TRY(put_value("the quantity", object->quantity, INT8_MAX, entry, layout.quantity));
    UD_TRY(put_value("hit_points", object->hit_points, UINT8_MAX, entry, layout.hit_points));
    const bool is_takeable = object->flags & UD_OBJECT_TAKEABLE;
    if (layout.flags) {
        set_bit(&entry[layout.flags], UD_IREG_INVISIBLE, object->flags & UD_OBJECT_INVISIBLE);
        set_bit(&entry[layout.flags], UD_IREG_TAKEABLE, is_takeable);
    }
    if (layout.quantity) {
        set_bit(&entry[layout.quantity], UD_IREG_STACK_TAKEABLE, is_takeable);
    }
    return ud_refuse_flags(object, layout.flags ? 0U
                                                : UD_OBJECT_INVISIBLE |
                                                      (layout.quantity ? 0U : UD_OBJECT_TAKEABLE));
}

/* In what is given to an NPC, `npc` is that one; and elsewhere 0 is the field's default. */
static ud_status put_dead_npc(const ud_object *object, size_t length, uint8_t *entry)
{
    if (object->source == UD_SOURCE_NPC) {
        return UD_OK;
    }
    if (length == UD_IREG_BODY && object->quality == 1) {
        UD_TRY(object->npc == UD_NONE ? UD_OK
                                      : ud_check_range("the NPC", object->npc, 0, INT16_MAX));
        ud_put_u16(entry + BODY_NPC_AT, object->npc);
        return UD_OK;
    }
    const bool names_it = length == UD_IREG_FULL && !(entry[BODY_QUALITY_AT] & BODY_OF_NOBODY) &&
                          object->npc == ud_bits(entry[BODY_QUALITY_AT], 0, 2) * 128 +
                                             ud_bits(entry[BODY_NPC_AT], 0, 7);
    return names_it || object->npc == 0 || object->npc == UD_NONE
               ? UD_OK
               : UD_FAIL(UD_ERROR_RANGE,
                         "its quality and stored bytes are not those of the body of NPC %u",
                         object->npc);
}

/* The lift, and what else the placement byte has room for. */
static ud_status put_placement(const ud_object *object, size_t length, bool is_exult,
                               uint8_t *entry)
{
    uint8_t *placement = &entry[ud_ireg_layout_of(length, object->family).placement];
    const uint32_t lift = (uint32_t)object->z;
    const bool has_flag = length == UD_IREG_SIMPLE_EXULT;
    const bool is_temporary = object->flags & UD_OBJECT_TEMPORARY;
    if (has_flag) {
        set_bit(&entry[TEMPORARY_AT], 1, is_temporary);
    }
    if (needs_prefix(object)) {
        *placement = (uint8_t)(lift << 4 | lift >> 4);
        return ud_refuse_flags(object, has_flag ? 0U : UD_OBJECT_TEMPORARY);
    }
    const uint32_t old_place = ud_bits(*placement, 0, 3);
    uint32_t place = old_place < PLACES_ON_MAP ? old_place : 0;
    if (object->depth && (!is_exult || old_place >= UD_IREG_CONTAINED)) {
        place = UD_IREG_CONTAINED;
    }
    *placement = (uint8_t)(lift << 4 | place);
    set_bit(placement, UD_IREG_TEMPORARY, is_temporary && (!has_flag || keeps_dos_mark(object)));
    return UD_OK;
}

static ud_status put_place(const ud_object *object, size_t length, bool is_exult, uint8_t *entry)
{
    const int64_t most = object->depth ? UINT8_MAX : UD_U7_MAP_SIDE - 1;
    UD_TRY(ud_check_range("x", object->x, 0, most));
    UD_TRY(ud_check_range("y", object->y, 0, most));
    UD_TRY(ud_check_range("z", object->z, 0, is_exult ? UINT8_MAX : DOS_LIFTS - 1));
    entry[0] = (uint8_t)object->x;
    entry[1] = (uint8_t)object->y;
    const bool names_region = length == UD_IREG_FULL && object->family != UD_U7_EGG &&
                              object->family != UD_U7_VIRTUE_STONE &&
                              object->family != UNNAMED_CLASS;
    if (names_region && !is_exult && !object->depth) {
        entry[REGION_AT] = (uint8_t)ud_u7_region_of((uint32_t)object->x / UD_U7_CHUNK_SIDE,
                                                    (uint32_t)object->y / UD_U7_CHUNK_SIDE);
    }
    return UD_OK;
}

static ud_status check_attached(const ud_object *object, bool is_exult)
{
    ud_reader reader = ud_reader_at(object->attached, object->attached_size, 0);
    if (object->attached_size && !is_exult) {
        return UD_FAIL(UD_ERROR_RANGE, "the DOS games have no room for scripts and attributes");
    }
    while (ud_reader_left(&reader) && !reader.failed) {
        reader.failed = ud_read_u8(&reader) != UD_IREG_SPECIAL;
        ud_ireg_skip_special(&reader);
    }
    return reader.failed ? UD_FAIL(UD_ERROR_RANGE, "its attached bytes are not whole entries")
                         : UD_OK;
}

ud_status ud_u7_write_entry(ud_writer *out, const ud_object *object, bool has_contents,
                            bool is_exult)
{
    const size_t length = length_for(object, is_exult);
    const ud_ireg_layout layout = ud_ireg_layout_of(length, object->family);
    uint8_t entry[UD_OBJECT_STORED_MAX];
    uint32_t word = 0;
    const ud_status fits_word = ud_u7_shape_word(object->shape, object->frame, &word);
    UD_TRY(is_exult ? ud_check_range("the shape", object->shape, 0, UINT16_MAX) : fits_word);
    UD_TRY(ud_check_range("the frame", object->frame, 0, UINT8_MAX));
    UD_TRY(check_attached(object, is_exult));
    UD_TRY(begin_entry(object, length, entry));
    UD_TRY(put_values(object, layout, entry));
    UD_TRY(put_dead_npc(object, length, entry));
    UD_TRY(put_place(object, length, is_exult, entry));
    UD_TRY(put_placement(object, length, is_exult, entry));
    if (has_contents && !layout.can_hold) {
        return UD_FAIL(UD_ERROR_RANGE, "an object of class %u cannot hold others", object->family);
    }
    if (layout.can_hold) {
        ud_put_u16(entry + CONTENTS_AT,
                   has_contents ? UD_MAX(ud_get_u16(entry + CONTENTS_AT), 1) : 0);
    }
    const bool is_extended = fits_word != UD_OK;
    if (out) {
        ud_write_fill(out, is_extended ? UD_IREG_EXTENDED : UD_IREG_HIGH, needs_prefix(object));
        ud_write_u8(out, (uint32_t)length + is_extended);
        ud_write_bytes(out, entry, 2);
        ud_write_u16(out, is_extended ? object->shape : word);
        ud_write_fill(out, (uint8_t)object->frame, is_extended);
        ud_write_bytes(out, entry + 4, length - 4);
    }
    return UD_OK;
}

/* What follows an object's contents. Exult reads a barge as a container, so it needs its end. */
static void write_ending(ud_writer *out, const ud_draft_node *node, bool is_exult)
{
    const bool is_barge = is_exult && node->object.family == UD_U7_BARGE && !node->object.depth;
    ud_write_fill(out, UD_IREG_END_OF_CONTENTS, node->first || is_barge);
    ud_write_bytes(out, node->object.attached, node->object.attached_size);
}

ud_status ud_u7_write_tree(ud_writer *out, const ud_game_builder *builder, uint32_t top,
                           bool is_worn)
{
    const ud_draft_node *nodes = builder->nodes.items;
    const bool is_exult = ud_u7_saves_for_exult(builder);
    if (is_worn && is_exult && (nodes[top].object.flags & UD_OBJECT_EQUIPPED) &&
        nodes[top].object.slot <= UD_U7_SLOT_USECODE) {
        ud_write_u8(out, UD_IREG_SLOT);
        ud_write_u16(out, nodes[top].object.slot);
    }
    for (uint32_t node = top;;) {
        const ud_status status =
            ud_u7_write_entry(out, &nodes[node].object, nodes[node].first, is_exult);
        if (status != UD_OK) {
            return UD_FAIL_AT(status, "shape %u", nodes[node].object.shape);
        }
        if (nodes[node].first) {
            node = nodes[node].first;
            continue;
        }
        write_ending(out, &nodes[node], is_exult);
        while (node != top && !nodes[node].next) {
            node = nodes[node].holder;
            write_ending(out, &nodes[node], is_exult);
        }
        if (node == top) {
            return out->status;
        }
        node = nodes[node].next;
    }
}
