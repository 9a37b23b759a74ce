/* A game being made or changed: drafts of its files, of its save's members, and of its objects. */
#ifndef UD_WORLD_BUILDER_H
#define UD_WORLD_BUILDER_H

#include "world/map.h"
#include "world/save.h"

#include <ultimadata/builder.h>

/* A file as it will be written. It begins as the source's, or empty. */
typedef struct ud_draft_file {
    ud_writer bytes;
    bool changed;
    char name[];
} ud_draft_file;

typedef UD_ARRAY(ud_draft_file *) ud_draft_files;

/* Objects are linked by their places among the builder's nodes. Place 0 is unused, so 0 is none. */
typedef struct ud_draft_node {
    ud_object object;
    uint32_t holder; /* 0 for the root of a group, and for what has been removed. */
    uint32_t first;
    uint32_t last;
    uint32_t previous;
    uint32_t next;
    uint32_t group; /* For a root: its group, plus 1. */
    bool is_original;
    bool owns_attached;
} ud_draft_node;

/* The objects of one part of a map; or with UD_NONE as the map, what NPC `part` carries. */
typedef struct ud_draft_group {
    uint32_t map;
    uint32_t part;
    uint32_t root;
    uint32_t original_count; /* The source's objects follow the root, in their own order. */
    bool changed;
} ud_draft_group;

typedef struct ud_builder_ops {
    /* Drafts the files that every install has. */
    ud_status (*begin_empty)(ud_game_builder *builder);
    bool (*is_editable)(uint32_t part);
    /* Refuses a map or part that cannot be changed. */
    ud_status (*check_part)(ud_game_builder *builder, uint32_t map, uint32_t part);
    /*
     * Sets an object's family, and its source if that is 0, and refuses what the files cannot hold.
     * For one that is on the map, gives its part.
     */
    ud_status (*check_object)(ud_game_builder *builder, ud_object *object, uint32_t *part);
    bool (*can_hold)(const ud_game_builder *builder, const ud_object *object);
    /* `old` is NULL for a new NPC. */
    ud_status (*check_npc)(ud_game_builder *builder, const ud_person *old, const ud_person *person);
    /* Brings `files` up to date with the objects. */
    ud_status (*finish_files)(ud_game_builder *builder);
    ud_status (*write_save)(ud_game_builder *builder, ud_writer *out);
} ud_builder_ops;

struct ud_game_builder {
    ud_handle handle;
    const ud_builder_ops *ops;
    const ud_map_ops *map_ops;
    const ud_game *game; /* Both NULL for an empty game. */
    const ud_save *save;
    uint32_t kind;
    bool is_extended;

    ud_draft_files files;
    ud_draft_files members;
    UD_ARRAY(ud_draft_node) nodes;
    UD_ARRAY(ud_draft_group) groups;
    UD_ARRAY(ud_person) persons; /* Those that were set. */
    ud_map *maps[UD_MAX_MAPS];
    uint8_t changed_sources[UD_MAX_MAPS];
};

/* NULL if memory runs out. */
ud_game_builder *ud_builder_create(const ud_context *context, const ud_builder_ops *ops,
                                   const ud_map_ops *map_ops);

/* The draft of a file of the game, or of a member of the save. It lasts as the builder does. */
ud_status ud_builder_file(ud_game_builder *builder, const char *name, ud_draft_file **file);
ud_status ud_builder_member(ud_game_builder *builder, const char *name, ud_draft_file **file);
/* The same for one that is about to be replaced whole, so that the source's is not read. */
ud_status ud_builder_draft(ud_game_builder *builder, ud_draft_files *drafts, const char *name,
                           ud_draft_file **file);
/* The draft of a member, put back as the source has it. */
ud_status ud_builder_fresh_member(ud_game_builder *builder, const char *name, ud_draft_file **file);
/* NULL unless there is a draft of that name which has been changed. */
const ud_draft_file *ud_changed_draft(const ud_draft_files *drafts, const char *name);

/* Overwrites bytes, growing the file with zeros as needed. `data` may be NULL for zeros. */
ud_status ud_draft_put(ud_draft_file *file, size_t offset, const void *data, size_t size);
/* Copies bytes out, with zeros for those that the file lacks. */
void ud_draft_get(const ud_draft_file *file, size_t offset, void *data, size_t size);
/* The same two, for 16 bits. */
ud_status ud_draft_put_u16(ud_draft_file *file, size_t offset, uint32_t value);
uint32_t ud_draft_get_u16(const ud_draft_file *file, size_t offset);
/* Takes over `bytes` as the whole file if `status` is UD_OK, and otherwise clears them. */
ud_status ud_draft_replace(ud_draft_file *file, ud_writer *bytes, ud_status status);

/* Begins changes to the archive that a draft holds, or if it is empty to a new one. */
ud_status ud_draft_open_archive(const ud_draft_file *file, uint32_t format, uint32_t slot_count,
                                ud_archive_builder **archive);
/* Writes an archive into `out` if `status` is UD_OK. Releases it either way. */
ud_status ud_write_archive(ud_writer *out, ud_archive_builder *archive, ud_status status);
/* The same, into a draft. */
ud_status ud_draft_store_archive(ud_draft_file *file, ud_archive_builder *archive,
                                 ud_status status);

/* The save's members as they will be. */
ud_status ud_builder_final_members(const ud_game_builder *builder, ud_archive **members);
/* The one file that the save came from, into which changed members are put back; or NULL. */
const ud_archive *ud_builder_container(const ud_game_builder *builder);
/* Begins the save's archive: a copy of that file, or else a new one. */
ud_status ud_builder_begin_container(const ud_game_builder *builder, uint32_t format,
                                     ud_archive_builder **archive);
/* Copies one of `members` into an archive. A `name` that is new there gets the case asked for. */
ud_status ud_copy_member(const ud_archive *members, uint32_t index, const char *name, bool is_upper,
                         ud_archive_builder *archive);

/* A group, with the source's objects read into it. Its place lasts as the builder does. */
ud_status ud_builder_group(ud_game_builder *builder, uint32_t map, uint32_t part, uint32_t *group);
/* The root of a group that exists, or 0. */
uint32_t ud_builder_root(const ud_game_builder *builder, uint32_t map, uint32_t part);

/* The node after `node` in a walk, depth first, over what is inside `top`; or 0. */
uint32_t ud_draft_next(const ud_game_builder *builder, uint32_t top, uint32_t node,
                       uint32_t *depth);

/* Whether the source has no NPCs, so that those which are set are new. */
bool ud_builder_makes_people(const ud_game_builder *builder);
/* NULL unless it has been set. */
ud_person *ud_builder_person(const ud_game_builder *builder, uint32_t id);

/* UD_ERROR_RANGE, naming the value, unless it is from `least` to `most`. */
ud_status ud_check_range(const char *what, int64_t value, int64_t least, int64_t most);
/* UD_ERROR_RANGE, naming the flag, if an object has one of these `UD_OBJECT_` flags. */
ud_status ud_refuse_flags(const ud_object *object, uint32_t flags);

#endif
