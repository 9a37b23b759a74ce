#include "kinds.h"

#define SOLIDS(...)                                                                                \
    .solids = (const solid[])                                                                      \
    {                                                                                              \
        __VA_ARGS__,                                                                               \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }
#define HOUSE(...)                                                                                 \
    .build = build_house, .house = &(const house_plan)                                             \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }

/* clang-format off */
const kind kinds[KIND_COUNT] = {
    /* Their materials are those of coat, legs and hair. */
    [AVATAR] = {"Avatar", 2, 2, 4, PERSON, FACINGS * POSES, TRANSLUCENT,
        .build = build_person, {RED_CLOTH, IRON, GOLD}},
    [KEEPER] = {"keeper", 2, 2, 4, PERSON, FACINGS * POSES, TRANSLUCENT,
        .build = build_person, {BLUE_CLOTH, IRON, LINEN}},
    [MILLER] = {"miller", 2, 2, 4, PERSON, FACINGS * POSES, TRANSLUCENT,
        .build = build_person, {LINEN, LEATHER, LEATHER}},
    [FISHER] = {"fisher", 2, 2, 4, PERSON, FACINGS * POSES, TRANSLUCENT,
        .build = build_person, {GOLD, BLUE_CLOTH, IRON}},
    [TRADER] = {"trader", 2, 2, 4, PERSON, FACINGS * POSES, TRANSLUCENT,
        .build = build_person, {PINK_CLOTH, GREEN_CLOTH, RED_CLOTH}},
    [SHEEP] = {"sheep", 3, 2, 2, MOVABLE, 1, TRANSLUCENT, SOLIDS(
        {DRUM, SHADOW, {3, 1, 0, 21, 12, 1}},  {BOX, IRON, {5, 9, 0, 2, 2, 6}},
        {BOX, IRON, {13, 9, 0, 2, 2, 6}},      {BOX, IRON, {13, 5, 0, 2, 2, 6}},
        {BALL, WOOL, {1, 3, 4, 18, 11, 11}},   {BALL, IRON, {16, 6, 8, 7, 5, 6}})},

    [CHEST] = {"chest", 2, 2, 2, CONTAINER, 1, SOLIDS(
        {LOG_X, PLANKS, {0, 3, 3, 16, 10, 9}}, {BOX, PLANKS, {0, 3, 0, 16, 10, 7}},
        {LOG_X, GOLD, {2, 2, 0, 2, 12, 13}},   {LOG_X, GOLD, {12, 2, 0, 2, 12, 13}},
        {BOX, GOLD, {7, 13, 4, 2, 1, 4}})},
    [BARREL] = {"barrel", 2, 2, 2, CONTAINER, 1, SOLIDS(
        {DRUM, BOARDS, {2, 2, 0, 11, 11, 14}}, {DRUM, IRON, {2, 2, 2, 11, 11, 1}},
        {DRUM, IRON, {2, 2, 10, 11, 11, 1}},   {DRUM, TIMBER, {4, 4, 13, 7, 7, 1}})},
    [BAG] = {"bag", 1, 1, 1, CONTAINER, 1, SOLIDS(
        {BALL, LEATHER, {0, 0, 0, 8, 8, 6}},   {DRUM, GOLD, {3, 3, 6, 3, 3, 2}})},
    [COIN] = {"coin", 1, 1, 1, STACK, 1, SOLIDS(
        {DRUM, GOLD, {0, 3, 0, 5, 5, 2}},      {DRUM, GOLD, {3, 0, 0, 5, 5, 4}})},
    [KEY] = {"key", 1, 1, 1, MOVABLE, 1, SOLIDS(
        {DRUM, GOLD, {0, 2, 0, 4, 4, 1}},      {BOX, GOLD, {3, 3, 0, 5, 1, 1}},
        {BOX, GOLD, {6, 4, 0, 2, 2, 1}})},
    [LOAF] = {"loaf", 1, 1, 1, MOVABLE, 1, SOLIDS({DOME, THATCH, {0, 1, 0, 8, 6, 5}})},
    [EGG] = {"egg", 1, 1, 1, TRIGGER, 1, SOLIDS({BALL, LINEN, {1, 1, 0, 6, 6, 8}})},

    [BED] = {"bed", 3, 4, 2, SCENERY, 1, SOLIDS(
        {BOX, TIMBER, {2, 0, 0, 20, 32, 5}},   {BOX, BOARDS, {2, 0, 0, 20, 2, 15}},
        {BOX, LINEN, {3, 2, 5, 18, 12, 3}},    {BOX, BLUE_CLOTH, {2, 13, 3, 20, 18, 6}},
        {BALL, LINEN, {5, 3, 6, 14, 7, 6}})},
    [TABLE] = {"table", 3, 3, 2, SCENERY, 1, SOLIDS(
        {CONE, TIMBER, {6, 6, 0, 12, 12, 8}},  {DRUM, TIMBER, {10, 10, 0, 4, 4, 14}},
        {DRUM, BOARDS, {0, 0, 14, 24, 24, 2}}, {DRUM, LINEN, {4, 4, 15, 16, 16, 1}})},
    [STOOL] = {"stool", 1, 1, 1, MOVABLE, 1, SOLIDS(
        {DRUM, TIMBER, {2, 2, 0, 4, 4, 6}},    {DRUM, RED_CLOTH, {0, 0, 6, 8, 8, 2}})},
    [SHELVES] = {"shelves", 3, 1, 4, SCENERY, 1, SOLIDS(
        {BOX, PLANKS, {0, 0, 0, 24, 7, 30}},   {BOX, AIR, {2, 2, 17, 20, 5, 10}},
        {BOX, AIR, {2, 2, 4, 20, 5, 10}},      {BOX, RED_BOARDS, {2, 2, 17, 13, 5, 8}},
        {BOX, BLUE_BOARDS, {8, 2, 4, 14, 5, 8}})},
    [HEARTH] = {"hearth", 3, 2, 5, SCENERY, 4, ANIMATED | GIVES_LIGHT, SOLIDS(
        {BOX, STONEWORK, {0, 0, 0, 24, 14, 22}}, {BOX, STONEWORK, {4, 0, 22, 16, 9, 18}},
        {LOG_Y, AIR, {3, 4, -16, 18, 12, 34}}), build_flames},

    [INN] = {"inn", 18, 12, 12, SCENERY, 1, HOUSE(PLASTER, TILES, BLUE_BOARDS, RIDGE_X, 8)},
    [STONE_HOUSE] = {"house", 12, 13, 12, SCENERY, 1,
        HOUSE(STONEWORK, SLATES, RED_BOARDS, RIDGE_Y, 5)},
    [COTTAGE] = {"cottage", 13, 10, 11, SCENERY, 1, HOUSE(PLASTER, THATCH, BOARDS, RIDGE_X, 5)},
    [BOATHOUSE] = {"boathouse", 10, 11, 11, SCENERY, 1,
        HOUSE(RED_BOARDS, THATCH, BLUE_BOARDS, RIDGE_Y, 5)},
    [LIGHTHOUSE] = {"lighthouse", 7, 7, 19, SCENERY, 1, GIVES_LIGHT, SOLIDS(
        {TOWER, BANDED, {5, 5, 0, 46, 46, 104}},    {DRUM, STONEWORK, {2, 2, 0, 52, 52, 10}},
        {BOX, AIR, {22, 50, 0, 12, 6, 10}},         {BOX, BLUE_BOARDS, {22, 44, 0, 12, 7, 26}},
        {BOX, GLASS, {26, 42, 46, 5, 6, 9}},        {BOX, GLASS, {40, 26, 84, 6, 5, 9}},
        {DRUM, IRON, {7, 7, 112, 42, 42, 1}},       {DRUM, AIR, {9, 9, 112, 38, 38, 1}},
        {DRUM, PLASTER, {7, 7, 102, 42, 42, 4}},    {DRUM, FIRE, {18, 18, 106, 20, 20, 22}},
        {BOX, IRON, {17, 27, 106, 22, 2, 22}},      {BOX, IRON, {27, 17, 106, 2, 22, 22}},
        {DRUM, IRON, {17, 17, 106, 22, 22, 4}},     {CONE, TILES, {13, 13, 128, 30, 30, 20}},
        {BALL, GOLD, {26, 26, 146, 4, 4, 5}})},
    [WINDMILL] = {"windmill", 8, 8, 14, SCENERY, 1, SOLIDS(
        {TOWER, PLASTER, {2, 2, 0, 60, 60, 80}},    {DRUM, STONEWORK, {1, 1, 0, 62, 62, 18}},
        {BOX, BOARDS, {56, 26, 0, 8, 13, 28}},      {BOX, GLASS, {50, 29, 50, 6, 6, 10}},
        {BOX, GLASS, {29, 52, 34, 6, 6, 10}},       {DOME, SLATES, {8, 8, 78, 48, 48, 30}},
        {LOG_Y, TIMBER, {29, 40, 77, 6, 24, 6}})},
    [MILL_SAILS] = {"sails", 14, 1, 14, SCENERY, 4, ANIMATED, .build = build_mill_sails},

    [BRIDGE] = {"bridge", 14, 5, 3, SCENERY, 1, SOLIDS(
        {LOG_Y, STONEWORK, {-4, 0, -24, 120, 40, 48}}, {BOX, AIR, {0, 4, 0, 112, 32, 24}},
        {LOG_Y, PLANKS, {0, 4, -18, 112, 32, 36}},     {LOG_Y, AIR, {30, 0, -16, 52, 40, 31}})},
    [PIER] = {"pier", 4, 4, 1, SCENERY, 1, SOLIDS(
        {BOX, PLANKS, {1, 0, 6, 30, 32, 2}},   {DRUM, TIMBER, {0, 27, 0, 4, 4, 8}},
        {DRUM, TIMBER, {28, 27, 0, 4, 4, 8}},  {DRUM, TIMBER, {28, 11, 0, 4, 4, 8}})},
    [SLOOP] = {"sloop", 5, 14, 14, SCENERY, 1, SOLIDS(
        {HULL, BLUE_BOARDS, {1, 2, 0, 38, 108, 13}}, {HULL, LINEN, {0, 0, 11, 40, 112, 3}},
        {HULL, AIR, {3, 6, 11, 34, 100, 3}},         {HULL, PLANKS, {4, 8, 8, 32, 96, 3}},
        {BOX, BOARDS, {12, 22, 11, 16, 16, 7}},      {BOX, TIMBER, {19, 44, 10, 3, 3, 100}},
        {BOX, TIMBER, {19, 44, 24, 2, 58, 2}},       {SAIL, LINEN, {19, 47, 26, 2, 53, 76}},
        {SAIL, RED_CLOTH, {19, 47, 103, 2, 16, 7}})},
    [DINGHY] = {"dinghy", 3, 6, 1, SCENERY, 1, SOLIDS(
        {HULL, PLANKS, {1, 0, 0, 22, 48, 8}},  {HULL, TIMBER, {3, 4, 1, 18, 40, 7}},
        {HULL, AIR, {3, 4, 3, 18, 40, 5}},     {BOX, LINEN, {3, 16, 5, 18, 4, 2}},
        {BOX, LINEN, {3, 29, 5, 18, 4, 2}})},
    [WELL] = {"well", 4, 4, 6, SCENERY, 1, SOLIDS(
        {DRUM, STONEWORK, {3, 3, 0, 26, 26, 11}}, {DRUM, AIR, {7, 7, 7, 18, 18, 4}},
        {DRUM, BLUE_CLOTH, {7, 7, 6, 18, 18, 1}}, {BOX, TIMBER, {4, 15, 11, 2, 3, 24}},
        {BOX, TIMBER, {26, 15, 11, 2, 3, 24}},    {LOG_X, BOARDS, {4, 14, 21, 24, 4, 4}},
        {RIDGE_X, TILES, {1, 5, 33, 30, 22, 11}})},
    [STALL] = {"stall", 5, 3, 6, SCENERY, 1, SOLIDS(
        {BOX, BOARDS, {2, 8, 0, 36, 15, 11}},        {BOX, TIMBER, {1, 20, 0, 2, 2, 34}},
        {BOX, TIMBER, {37, 20, 0, 2, 2, 34}},        {BOX, TIMBER, {37, 2, 0, 2, 2, 34}},
        {DOME, GREENS, {4, 12, 11, 10, 10, 6}},      {DOME, RED_CLOTH, {15, 12, 11, 10, 10, 6}},
        {DOME, GOLD, {26, 12, 11, 10, 10, 6}},       {RIDGE_X, AWNING, {0, 0, 34, 40, 24, 9}})},
    [LAMP] = {"lamp", 1, 1, 5, SCENERY, 1, GIVES_LIGHT, SOLIDS(
        {BOX, IRON, {3, 3, 0, 2, 2, 28}},      {CONE, IRON, {1, 1, 0, 6, 6, 7}},
        {BOX, FIRE, {2, 2, 28, 4, 4, 6}},      {CONE, IRON, {0, 0, 34, 8, 8, 5}})},
    [FENCE_X] = {"fence", 2, 1, 2, SCENERY, 1, SOLIDS(
        {BOX, PLANKS, {0, 3, 4, 16, 1, 2}},    {BOX, PLANKS, {0, 3, 9, 16, 1, 2}},
        {BOX, BOARDS, {1, 3, 0, 3, 2, 14}})},
    [FENCE_Y] = {"fence", 1, 2, 2, SCENERY, 1, SOLIDS(
        {BOX, PLANKS, {3, 0, 4, 1, 16, 2}},    {BOX, PLANKS, {3, 0, 9, 1, 16, 2}},
        {BOX, BOARDS, {3, 13, 0, 2, 3, 14}})},
    [HAYSTACK] = {"haystack", 3, 3, 4, SCENERY, 1, SOLIDS(
        {DOME, THATCH, {0, 0, 0, 24, 24, 25}}, {BOX, TIMBER, {11, 11, 24, 2, 2, 6}})},
    [CAMPFIRE] = {"campfire", 3, 3, 3, SCENERY, 4, ANIMATED | GIVES_LIGHT, SOLIDS(
        {DRUM, STONEWORK, {1, 1, 0, 22, 22, 3}}, {DRUM, AIR, {4, 4, 1, 16, 16, 2}},
        {LOG_X, TIMBER, {4, 10, 1, 16, 4, 4}},   {LOG_Y, TIMBER, {10, 4, 1, 4, 16, 4}}),
        build_flames},
    [PLUME] = {"smoke", 3, 3, 6, SCENERY, 6, ANIMATED | TRANSLUCENT, .build = build_plume},

    [OAK] = {"oak", 6, 6, 9, SCENERY, 4, .build = build_tree, {OAK_LEAVES}, 2},
    [MAPLE] = {"maple", 5, 5, 8, SCENERY, 3, .build = build_tree, {AUTUMN_LEAVES}, 2},
    [CHERRY] = {"cherry tree", 5, 5, 7, SCENERY, 3, .build = build_tree, {BLOSSOM}, 2},
    [FIR] = {"fir", 4, 4, 11, SCENERY, 4, .build = build_fir, {NEEDLES}, 1},
    [BUSH] = {"bush", 2, 2, 2, SCENERY, 6, .build = build_heap, {OAK_LEAVES}},
    [BOULDER] = {"boulder", 3, 3, 2, SCENERY, 6, .build = build_heap, {ROCK}},
    [FLOWERS] = {"flowers", 2, 2, 1, SCENERY, 6,
        .build = build_stalks, {LINEN, GOLD, PINK_CLOTH}},
    [CORN] = {"corn", 2, 2, 2, SCENERY, 6, .build = build_stalks, {WHEAT, WHEAT, WHEAT}},
    [CABBAGE] = {"cabbage", 1, 1, 1, MOVABLE, 1, SOLIDS(
        {DOME, OAK_LEAVES, {0, 0, 0, 8, 8, 4}}, {BALL, GREENS, {1, 1, 1, 6, 6, 6}})},
    [MENHIR] = {"standing stone", 2, 2, 4, SCENERY, 1, SOLIDS(
        {DOME, ROCK, {1, 3, 0, 13, 10, 31}},   {DOME, ROCK, {5, 5, 0, 10, 9, 20}})},
};
/* clang-format on */
