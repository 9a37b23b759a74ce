/* An edition is the island in one game's files. This is the part of making one that both share. */
#ifndef SAMPLE_EDITION_H
#define SAMPLE_EDITION_H

#include "camera.h"
#include "files.h"
#include "island.h"

typedef struct edition edition;

/* What a game supplies. */
typedef struct rules {
    camera camera;
    uint32_t shape_format;
    uint32_t map;
    uint32_t avatar; /* The first NPC's number. */
    int origin;      /* Tiles from the world's corner to the island's, both ways. */
    int tile, lift;  /* In world units. */
    int person_frames;
    int (*model_frame)(int person_frame);
    int (*person_frame)(int facing); /* Standing. */
    void (*set_type)(edition *made, int shape, const piece *part, int flags);
    void (*name_person)(edition *made, const ud_npc *npc); /* Or NULL. */
    void (*lay_egg)(ud_object *egg, int hatchling);
} rules;

struct edition {
    const rules *rules;
    const island *island;
    ud_game_builder *game;
    ud_archive_builder *shapes;
    void *names;          /* In whatever form the game's own functions keep them. */
    int reach_x, reach_y; /* Of the shape last drawn, left of and above its hot spot. */
};

/* An object whose box ends just before a column and row of the island. */
ud_object object_at(const edition *made, int shape, int column, int row, int lift);

/* Draws and describes every shape but the ground's, and places the objects and people. */
void add_island(edition *made);

void write_ultima7(const island *place, const path *folder);
void write_ultima8(const island *place, const path *folder);

#endif
