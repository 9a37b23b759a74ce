/* Writing Ultima VIII's files. */
#ifndef UD_U8_BUILDER_H
#define UD_U8_BUILDER_H

#include "u8/map.h"
#include "world/builder.h"

extern const ud_builder_ops ud_u8_builder_ops;

/* A shape's type, as the builder's typeflag.dat has it. */
ud_status ud_u8_draft_type(ud_game_builder *builder, uint32_t shape, ud_u8_type *type);

/* An object as an item of a map file, `depth` deep. It has been checked. */
void ud_u8_pack_item(const ud_object *object, uint32_t depth, uint8_t *item);

/* Brings ITEMCACH.DAT and NPCDATA.DAT up to date with the people and the current map. */
ud_status ud_u8_finish_cache(ud_game_builder *builder);
ud_status ud_u8_check_npc(ud_game_builder *builder, const ud_person *old, const ud_person *person);

#endif
