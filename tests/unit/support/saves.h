/* Saves packed without the library, and saves and their people shown as text. */
#ifndef UD_TEST_SAVES_H
#define UD_TEST_SAVES_H

#include "containers.h"
#include "disk.h"

typedef struct member {
    const char *name;
    blob content;
} member;

/* A list that ends with a member that has no name. */
#define MEMBERS(...) ((const member[]){__VA_ARGS__, {NULL, {0}}})

/* Ultima VII's ways of packing. A bundle is what Exult's compression level 2 puts in its zip. */
blob flex_save(const char *title, const member *members);
blob zip_save(const char *title, const member *members);
blob bundle_of(const member *members);
void put_folder(disk *own, const char *path, const member *members);

#define JOINED(...) joined((const blob[]){__VA_ARGS__}, COUNT(((const blob[]){__VA_ARGS__})))
blob joined(const blob *parts, size_t count);

/* A record of npc.dat, from its leading bytes and its name, both in the notation of blobs. */
blob npc_record(const char *start, const char *name);

/* `game` may be NULL. The second puts the bytes in the file "save", which must open. */
ud_status try_save(disk *own, const ud_game *game, const char *path, ud_save **save);
ud_save *save_from_blob(disk *own, const ud_game *game, blob bytes);

/* What ud_save_info has, such as "DOS save, kind 1; title x; day 2, 9:05; party 0 3; ". */
const char *summary_text(const ud_save *save);

/* As "id name: shape.frame at map:x,y,z", and then the fields and flags that are set. */
const char *npc_text(const ud_save *save, uint32_t id);

/* What a walk gives, as "id name; ". */
const char *npcs_text(const ud_save *save);

/* As "shape; ", with a ">" for each level of depth below 1, and quality, quantity and slot. */
const char *carried_text(const ud_save *save, uint32_t id);

/* The numbers that a walk over the maps gives, as "0 3 ". `save` may be NULL. */
const char *maps_text(const ud_game *game, const ud_save *save);

#endif
