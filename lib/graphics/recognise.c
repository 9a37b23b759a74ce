/*
 * Tools keep a palette's order but for the transparent entry. ipack and GIMP move that to the
 * front, which puts the entries that it passes one place too high. Where it is swapped with entry 0
 * instead, that colour turns up as foreign, and the search for the nearest leads it back to 0.
 */
#include "graphics/recognise.h"

#include "graphics/nearest.h"

enum {
    LAST_INDEX = 255,
    NO_ENTRY = UD_PNG_MOST_ENTRIES,
    /* With no transparent entry to hint at a rotation, so many more colours must speak for it. */
    CLEAR_EVIDENCE = 8
};

/* The entries after `gap`, up to `last`, are one place too high. `gap` stands for no pixel. */
typedef struct shift {
    uint32_t gap;
    uint32_t last;
} shift;

/* The last index never counts: it is the transparent one, and retail palettes have junk there. */
static bool holds(const ud_png_palette *own, size_t entry, const ud_palette *palette, size_t index)
{
    return index != LAST_INDEX && !ud_is_clear(own->alphas[entry]) &&
           ud_is_same_colour(own->colours + 3 * entry, palette->colours + 3 * index);
}

static uint32_t next_clear(const ud_png_palette *own, uint32_t first)
{
    for (uint32_t entry = first; entry < own->count; entry++) {
        if (ud_is_clear(own->alphas[entry])) {
            return entry;
        }
    }
    return NO_ENTRY;
}

/* ipack's rule, for when there are no colours to go by. */
static shift assume_shift(const ud_png_palette *own)
{
    const uint32_t gap = next_clear(own, 0);
    const bool is_alone = next_clear(own, gap + 1) == NO_ENTRY;
    return (shift){gap, is_alone ? LAST_INDEX : gap};
}

/* The shift that puts the most colours in their places. */
static shift find_shift(const ud_png_palette *own, const ud_palette *palette)
{
    const uint32_t clear = next_clear(own, 0);
    const uint32_t gap = clear == NO_ENTRY ? 0 : clear;
    shift best = {clear, clear};
    int best_gain = 0;
    int gain = 0;
    for (uint32_t entry = gap + 1; entry < own->count; entry++) {
        /* At the last entry there is nothing to compare with, so its colour is no evidence. */
        if (entry != LAST_INDEX) {
            gain += holds(own, entry, palette, entry - 1) - holds(own, entry, palette, entry);
        }
        if (gain > 0 && gain >= best_gain) {
            best_gain = gain;
            best.last = entry;
        }
    }
    const shift rotation = {0, LAST_INDEX};
    if (clear == NO_ENTRY) {
        return gain >= CLEAR_EVIDENCE ? rotation : (shift){NO_ENTRY, NO_ENTRY};
    }
    return clear == 0 && gain == best_gain ? rotation : best;
}

void ud_recognise_entries(const ud_png_palette *own, const ud_palette *palette, uint16_t *meanings)
{
    const shift moved = palette ? find_shift(own, palette) : assume_shift(own);
    uint32_t kept = 0;
    uint32_t foreign = 0;
    for (uint32_t entry = 0; entry < own->count; entry++) {
        const uint32_t index = entry - (entry > moved.gap && entry <= moved.last);
        const bool is_colour_255 = index == LAST_INDEX && moved.gap == NO_ENTRY;
        if (entry == moved.gap || ud_is_clear(own->alphas[entry])) {
            meanings[entry] = UD_ENTRY_CLEAR;
        } else if (!palette || is_colour_255 || holds(own, entry, palette, index)) {
            meanings[entry] = (uint16_t)index;
            kept++;
        } else {
            meanings[entry] = UD_ENTRY_FOREIGN;
            foreign++;
        }
    }
    /* In another palette altogether, the few colours that agree do so by chance. */
    for (uint32_t entry = 0; foreign > kept && entry < own->count; entry++) {
        meanings[entry] = ud_is_clear(own->alphas[entry]) ? UD_ENTRY_CLEAR : UD_ENTRY_FOREIGN;
    }
}
