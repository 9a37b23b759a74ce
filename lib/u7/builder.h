/* Writing Ultima VII's files. */
#ifndef UD_U7_BUILDER_H
#define UD_U7_BUILDER_H

#include "u7/ireg.h"
#include "world/builder.h"

extern const ud_builder_ops ud_u7_builder_ops;

static inline bool ud_builds_u7(const ud_game_builder *builder)
{
    return builder && builder->ops == &ud_u7_builder_ops;
}

/* Only the DOS games load a DOS save, so its members stay in their forms whatever is allowed. */
static inline bool ud_u7_saves_for_exult(const ud_game_builder *builder)
{
    return builder->is_extended && !(builder->save && builder->save->format == UD_SAVE_DOS);
}

/* Whether a game or its save is in Exult's forms already. */
ud_status ud_u7_is_extended(const ud_game *game, const ud_save *save, bool *is_extended);

/* The tables, empty. */
ud_status ud_u7_begin_tables(ud_game_builder *builder);
/* A shape's class, as the builder's tfa.dat has it. */
ud_status ud_u7_draft_family(ud_game_builder *builder, uint32_t shape, uint32_t *family);

typedef struct ud_u7_file_name {
    char text[24];
} ud_u7_file_name;

/* Such as "u7map" or "map01/u7ifix4e". `region` is UD_NONE for none. */
ud_u7_file_name ud_u7_map_file(uint32_t map, const char *stem, uint32_t region);
ud_status ud_u7_check_map(const ud_game_builder *builder, uint32_t map);

/* Packs a shape and frame into a word, if they fit. */
ud_status ud_u7_shape_word(uint32_t shape, uint32_t frame, uint32_t *word);

/* One entry of u7ireg, with all that introduces it. With a NULL `out`, only checks it. */
ud_status ud_u7_write_entry(ud_writer *out, const ud_object *object, bool has_contents,
                            bool is_exult);
/* A node and its contents; with `is_worn`, as the outermost of an inventory. */
ud_status ud_u7_write_tree(ud_writer *out, const ud_game_builder *builder, uint32_t top,
                           bool is_worn);
bool ud_u7_can_hold(const ud_object *object, bool is_exult);

ud_status ud_u7_check_npc(ud_game_builder *builder, const ud_person *old, const ud_person *person);
/* Brings the members up to date with the people. */
ud_status ud_u7_finish_people(ud_game_builder *builder);
/* Which of a DOS save's four slots of memory holds a region, or UD_NONE. */
ud_status ud_u7_loaded_slot(ud_game_builder *builder, uint32_t region, uint32_t *slot);

/* Packs the members, which are up to date. */
ud_status ud_u7_pack_save(const ud_game_builder *builder, ud_writer *out);

#endif
