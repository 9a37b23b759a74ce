/* u7ireg: the stream in which movable objects and inventories are stored. */
#ifndef UD_U7_IREG_H
#define UD_U7_IREG_H

#include "u7/map.h"

/* The bytes that introduce what is not an ordinary entry. */
enum {
    UD_IREG_END_OF_CHUNK = 0,
    UD_IREG_END_OF_CONTENTS = 1,
    UD_IREG_SLOT = 2,
    UD_IREG_HIGH = 253,     /* The entry's lift has 8 bits. */
    UD_IREG_EXTENDED = 254, /* The same, and its shape word is 3 bytes. */
    UD_IREG_SPECIAL = 255,
    UD_IREG_END_OF_SPECIALS = 2, /* After UD_IREG_SPECIAL. */

    /* A thing's `entry_form` is 0, one of the two prefixes above, or this. */
    UD_IREG_FIXED_FORM = 1
};

/* Lengths of entries, in their short form. */
enum {
    UD_IREG_SIMPLE = 6,
    UD_IREG_SIMPLE_EXULT = 10,
    UD_IREG_FULL = 12,
    UD_IREG_BODY = 13,
    UD_IREG_LONG_EGG = 14,
    UD_IREG_SPELLBOOK = 18
};

/* The low bits of the placement byte, and the flags byte. */
enum {
    UD_IREG_CONTAINED = 6,
    UD_IREG_EQUIPPED = 7,
    UD_IREG_TEMPORARY = 8,
    UD_IREG_INVISIBLE = 1,
    UD_IREG_TAKEABLE = 8,
    UD_IREG_STACK_TAKEABLE = 0x80
};

/* Where an entry keeps what. 0 for what it does not have. */
typedef struct ud_ireg_layout {
    uint8_t placement;
    uint8_t quality;
    uint8_t quantity;
    uint8_t hit_points;
    uint8_t flags;
    bool can_hold;
} ud_ireg_layout;

/* `placement` is 0 if no entry has that length. The length decides first, and then the class. */
ud_ireg_layout ud_ireg_layout_of(size_t length, uint32_t family);

typedef struct ud_ireg_parser {
    ud_list *list;
    const ud_types *types;
    ud_reader reader; /* Over the list's bytes. */
    uint32_t region;
    bool drops_buildings;
} ud_ireg_parser;

/*
 * Adds a whole file's objects; or with a `holder` as for ud_list_add(), what is inside that, up to
 * the end of its contents. Leaves only the cause in a message.
 */
ud_status ud_ireg_parse(ud_ireg_parser *parser, size_t holder);

/* Takes the rest of a special entry, after its first byte. Gives its kind. */
uint8_t ud_ireg_skip_special(ud_reader *reader);

void ud_u7_describe(const ud_save *save, const uint8_t *entry, const ud_thing *thing,
                    ud_object *object);

#endif
