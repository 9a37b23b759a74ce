/* What the retail games' pictures show. Gumps and sprites are numbered as in The Black Gate. */
#include "u7/game.h"

#define COMPASS(arrow)                                                                             \
    arrow " north", arrow " north-east", arrow " east", arrow " south-east", arrow " south",       \
        arrow " south-west", arrow " west", arrow " north-west"

static const char *const fonts[] = {
    "yellow speech",  "runes on wood",     "small black",      "runes on stone",
    "black book",     "white book",        "runes on gold",    "red speech",
    "small Ophidian", "Ophidian on metal", "Ophidian on gold",
};

/* NOLINTBEGIN(bugprone-suspicious-missing-comma) */
static const char *const pointers[] = {
    "hand",
    "red cross",
    "target",
    "too heavy",
    "out of range",
    "out of ammunition",
    "will not fit",
    "hourglass",
    COMPASS("short arrow"),
    COMPASS("medium arrow"),
    COMPASS("long arrow"),
    COMPASS("short combat arrow"),
    COMPASS("long combat arrow"),
    NULL,
    "blocked",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static const char *const gumps[] = {
    "box",
    "crate",
    "tick button",
    "save window",
    "save slot",
    "load button",
    "save button",
    "halo",
    "barrel",
    "bag",
    "backpack",
    "basket",
    "combat modes",
    NULL,
    "slider window",
    "slider knob",
    "slider up",
    "slider down",
    "arrow down",
    "arrow up",
    "arrow right",
    "arrow left",
    "chest",
    "monkey",
    "disk button",
    "heart button",
    "ship's hold",
    "drawer",
    "conditions",
    "music switch",
    "speech switch",
    "sound switch",
    "book",
    "spells, place 1",
    "spells, place 2",
    "spells, place 3",
    "spells, place 4",
    "spells, place 5",
    "spells, place 6",
    "spells, place 7",
    "spells, place 8",
    "turning page",
    "bookmark",
    "spellbook",
    "previous page",
    "next page",
    "peace and combat",
    "statistics",
    "small marks",
    "wooden sign",
    "gravestone",
    "gold plaque",
    "questions",
    "body",
    NULL,
    "scroll",
    "quit button",
    "male Avatar",
    "female Avatar",
    "Iolo",
    "Spark",
    "Shamino",
    "Dupre",
    "Jaana",
    NULL,
    "Sentri",
    "Julia",
    "Katrina",
    "Tseramed",
    "question window",
    "yes button",
    "no button",
};

static const char *const sprites[] = {
    "sparkles",
    "large explosion",
    "cloud shadow",
    "smoke",
    "medium explosion",
    "small explosion",
    "blank",
    "rings",
    "death vortex",
    "green puff",
    "crystal ball",
    "blood",
    "fireworks",
    "green lights",
    "grey burst",
    "comets",
    "small fireworks",
    "lightning",
    "blue ring",
    "ring of bolts",
    NULL,
    "purple lights",
    "map",
    "whirling swords",
    "music notes",
};

static const char *pick(const char *const *names, size_t count, uint32_t number)
{
    return number < count && names[number] ? names[number] : "";
}

const char *ud_u7_art_name(uint32_t kind, uint32_t role, uint32_t number)
{
    const bool is_black_gate = kind == UD_GAME_BLACK_GATE;
    switch (role) {
    case UD_ART_FONTS:
        return pick(fonts, UD_COUNT(fonts), number);
    case UD_ART_POINTERS:
        return pick(pointers, UD_COUNT(pointers), number);
    case UD_ART_GUMPS:
        return pick(gumps, is_black_gate ? UD_COUNT(gumps) : 0, number);
    case UD_ART_SPRITES:
        return pick(sprites, is_black_gate ? UD_COUNT(sprites) : 0, number);
    default:
        return "";
    }
}
