/* npc.dat in its two forms. A DOS save's NPCs are turned into the DOS form, and read as that. */
#ifndef UD_U7_PEOPLE_H
#define UD_U7_PEOPLE_H

#include "core/fields.h"
#include "u7/save.h"

/* Offsets in a record. */
enum {
    UD_NPC_SHAPE_AT = 2,
    UD_NPC_CONTENTS_AT = 4, /* DOS: a handle. Exult: bits that say what follows. */
    UD_NPC_REGION_AT = 6,
    UD_NPC_MAP_AT = 7,
    UD_NPC_PLACEMENT_AT = 9,
    UD_NPC_BODY_SIZE = 12, /* Up to here it is an entry of u7ireg. */
    UD_NPC_HANDLE_AT = 14,
    UD_NPC_STATUS_AT = 16,
    UD_NPC_EXULT_SHAPE_AT = 64,
    UD_NPC_EXULT_FLAGS_AT = 68,
    UD_NPC_SCRIPT_NAME_AT = 78, /* Exult can insert a name here. */
    UD_NPC_NAME_AT = 101,
    UD_NPC_RECORD_SIZE = 117
};

/* Exult's bits at UD_NPC_CONTENTS_AT. */
enum {
    UD_NPC_HAS_INVENTORY = 1,
    UD_NPC_HAS_SPECIALS = 2,
    UD_NPC_HAS_SCRIPT_NAME = 8
};

/* U7NBUF.DAT has the records without their first 12 bytes. U7IBUF.DAT is cells of 8. */
enum {
    UD_DOS_NPCS = 356,
    UD_DOS_NPC_SIZE = UD_NPC_RECORD_SIZE - UD_NPC_BODY_SIZE,
    UD_DOS_CELL_SIZE = 8
};

bool ud_u7_is_exult_npc_file(const ud_file *loaded);

/* Copies a record to UD_NPC_RECORD_SIZE bytes, without any name that Exult has inserted. */
void ud_u7_plain_record(const uint8_t *stored, size_t stored_size, uint8_t *record);

/* Where a record keeps its statistics, which depends on the engine, the game and the NPC. */
typedef struct ud_u7_statistics {
    const ud_field *lists[3];
} ud_u7_statistics;

ud_u7_statistics ud_u7_statistics_of(const ud_save *save, const uint8_t *record, uint32_t id);

ud_status ud_u7_load_people(const ud_save *save, ud_people *people);

/* Makes `people->list`, over bytes that are a DOS npc.dat with the slots of what is worn. */
ud_status ud_u7_convert_dos_people(const ud_save *save, ud_people *people);
ud_status ud_u7_read_dos_party(const ud_save *save, ud_people *people, bool *has_list);

#endif
