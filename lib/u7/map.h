/* An Ultima VII map: 12 × 12 regions ("superchunks") of 16 × 16 chunks of 16 × 16 tiles. */
#ifndef UD_U7_MAP_H
#define UD_U7_MAP_H

#include "u7/game.h"
#include "world/map.h"

enum {
    UD_U7_CHUNK_SIDE = 16,
    UD_U7_CHUNK_CELLS = UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE,
    UD_U7_REGION_SIDE = UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE, /* In tiles. */
    UD_U7_REGIONS_ACROSS = 12,
    UD_U7_REGIONS = UD_U7_REGIONS_ACROSS * UD_U7_REGIONS_ACROSS,
    UD_U7_CHUNKS_ACROSS = UD_U7_REGIONS_ACROSS * UD_U7_CHUNK_SIDE,
    UD_U7_MAP_SIDE = UD_U7_REGIONS_ACROSS * UD_U7_REGION_SIDE,
    UD_U7_MAP_FILE_SIZE = 2 * UD_U7_CHUNKS_ACROSS * UD_U7_CHUNKS_ACROSS
};

/* After the NPCs, each region has a part for each chunk of terrain, and one for each file. */
enum {
    UD_U7_FIXED_PART = UD_U7_CHUNK_CELLS,
    UD_U7_DYNAMIC_PART,
    UD_U7_PARTS_PER_REGION
};

static inline uint32_t ud_u7_part(uint32_t region, uint32_t within)
{
    return UD_NPC_PART + 1 + region * UD_U7_PARTS_PER_REGION + within;
}

static inline uint32_t ud_u7_part_region(uint32_t part)
{
    return (part - ud_u7_part(0, 0)) / UD_U7_PARTS_PER_REGION;
}

static inline uint32_t ud_u7_part_within(uint32_t part)
{
    return (part - ud_u7_part(0, 0)) % UD_U7_PARTS_PER_REGION;
}

typedef struct ud_u7_map {
    ud_map map;
    char prefix[8];        /* Of its files: "" or "map01/". */
    ud_folder *folders[2]; /* Its own, in the patch and in static. Either may be NULL. */
    ud_file *layout;       /* u7map. NULL reads as zeros. */
    ud_lazy fixed[UD_U7_REGIONS];
    ud_lazy dynamic[UD_U7_REGIONS];
} ud_u7_map;

extern const ud_map_ops ud_u7_map_ops;

static inline const ud_u7_map *ud_as_u7_map(const ud_map *map)
{
    return (const ud_u7_map *)map;
}

/* Of the chunk at a column and row of chunks, which lie on the map. */
static inline uint32_t ud_u7_region_of(uint32_t column, uint32_t row)
{
    return row / UD_U7_CHUNK_SIDE * UD_U7_REGIONS_ACROSS + column / UD_U7_CHUNK_SIDE;
}

static inline uint32_t ud_u7_place_in_square(uint32_t column, uint32_t row)
{
    return row % UD_U7_CHUNK_SIDE * UD_U7_CHUNK_SIDE + column % UD_U7_CHUNK_SIDE;
}

static inline uint32_t ud_u7_region_x(uint32_t region)
{
    return region % UD_U7_REGIONS_ACROSS * UD_U7_REGION_SIDE;
}

static inline uint32_t ud_u7_region_y(uint32_t region)
{
    return region / UD_U7_REGIONS_ACROSS * UD_U7_REGION_SIDE;
}

/* A shape word is 10 bits of shape, 5 of frame, and the reflection bit. */
static inline void ud_u7_set_picture(ud_thing *thing, uint32_t shape_word)
{
    thing->shape = (uint16_t)ud_bits(shape_word, 0, 10);
    thing->frame = (uint16_t)ud_bits(shape_word, 10, 6);
}

/* A region's objects of UD_SOURCE_FIXED or UD_SOURCE_DYNAMIC, indexed by chunk. Borrowed. */
ud_status ud_u7_region_list(const ud_map *map, uint32_t region, uint32_t source,
                            const ud_list **list);

/* The ordering rule. */
void ud_u7_shape_item(const ud_placing *placing, const ud_shape *shape, ud_item *item);
int ud_u7_compare(const ud_item *a, const ud_item *b);

#endif
