/* The layout of the files with an entry per shape. */
#ifndef UD_U7_TYPES_H
#define UD_U7_TYPES_H

#include "core/fields.h"
#include "u7/game.h"

enum {
    UD_U7_DOS_SHAPES = 1024,
    UD_U7_FIRST_OBJECT = 150, /* To the DOS games, the shapes below are ground tiles. */
    UD_U7_TFA_ENTRY = 3,
    UD_U7_TFA_NIBBLES_AT = UD_U7_DOS_SHAPES * UD_U7_TFA_ENTRY,
    UD_U7_TFA_RETAIL_SIZE = UD_U7_TFA_NIBBLES_AT + UD_U7_DOS_SHAPES / 2,

    /* A type's `stored` bytes gather its entries of all the files. */
    UD_U7_STORED_REACH = 3,
    UD_U7_STORED_WEIGHT = 5,
    UD_U7_STORED_BITS = 7 /* The animation kind, and above that the bit of occlude.dat. */
};

extern const ud_field ud_u7_type_fields[];

#endif
