#include "colours.h"

const uint8_t smoke_blend[4] = {232, 232, 236, 112};
const uint8_t shadow_blend[4] = {8, 24, 56, 84};

/* The darkest, middle and lightest colour of each ramp. */
static const uint32_t keys[RAMP_COUNT][3] = {
    [GRASS] = {0x14342C, 0x5C9440, 0xC8DC70}, [LEAF] = {0x0C2024, 0x387838, 0xB0D458},
    [PINE] = {0x08181C, 0x24604C, 0x84B870},  [AMBER] = {0x381418, 0xC46424, 0xFCD860},
    [PINK] = {0x401C40, 0xD078A0, 0xFCECEC},  [SAND] = {0x484044, 0xBCA478, 0xFCF0C4},
    [EARTH] = {0x241C20, 0x84603C, 0xDCBC80}, [WOOD] = {0x1C1014, 0x7C4C2C, 0xDCA864},
    [GREY] = {0x181C2C, 0x787C88, 0xE4E0D4},  [WHITE] = {0x484C68, 0xC0BCB8, 0xFCFCF0},
    [RED] = {0x2C1020, 0xA83C30, 0xF8A070},   [BLUE] = {0x141830, 0x44608C, 0xACC8E0},
    [SEA] = {0x0C2448, 0x1C5C90, 0x38A0B8},   [LAGOON] = {0x144060, 0x44B0BC, 0xD8F8E8},
    [SKIN] = {0x40242C, 0xC48460, 0xFCDCB8},  [STRAW] = {0x34241C, 0xB48C3C, 0xFCE890},
    [FLAME] = {0xA01C10, 0xFC9820, 0xFCFCD0},
};

uint8_t colour_of(ramp hue, int tone)
{
    return (uint8_t)(RAMPS_INDEX + (int)hue * SHADES + CLAMP(tone / SHADE, 0, SHADES - 1));
}

static int channel(uint32_t colour, int number)
{
    return (int)(colour >> (16 - 8 * number) & 0xFF);
}

static int mix(int from, int to, int part, int whole)
{
    return (from * (whole - part) + to * part) / whole;
}

static int ramp_channel(ramp hue, int shade, int number)
{
    const uint32_t *key = keys[hue] + shade / 6;
    return mix(channel(key[0], number), channel(key[1], number), shade % 6, shade < 6 ? 6 : 5);
}

static int daylight(int index, int number)
{
    /* A crest passes through each cycling range. */
    static const int glint[CYCLE] = {6, 6, 7, 9, 11, 9, 7, 6};
    static const int surf[CYCLE] = {7, 7, 7, 8, 8, 9, 11, 10};
    if (index >= RAMPS_INDEX && index < RAMPS_INDEX + RAMP_COUNT * SHADES) {
        const int place = index - RAMPS_INDEX;
        return ramp_channel((ramp)(place / SHADES), place % SHADES, number);
    }
    if (index >= GLINT_INDEX && index < SURF_INDEX + CYCLE) {
        return index < SURF_INDEX ? ramp_channel(SEA, glint[index % CYCLE], number)
                                  : ramp_channel(LAGOON, surf[index % CYCLE], number);
    }
    return index ? ramp_channel(BLUE, 3, number) : 0;
}

ud_palette *make_palette(hour time)
{
    static const uint32_t tints[HOUR_COUNT] = {0xFFFFFF, 0xE8A898, 0x405490};
    uint8_t colours[UD_PALETTE_BYTES];
    for (int i = 0; i < UD_PALETTE_BYTES; i++) {
        const bool is_lit_window = i / 3 == WINDOW_INDEX && time != DAY;
        const int index = is_lit_window ? colour_of(FLAME, 8 * SHADE) : i / 3;
        const bool glows = (index - RAMPS_INDEX) / SHADES == FLAME;
        colours[i] =
            (uint8_t)(daylight(index, i % 3) * channel(tints[glows ? DAY : time], i % 3) / 255);
    }
    ud_palette *palette = NULL;
    must(ud_palette_create(NULL, colours, &palette));
    return palette;
}

void make_blend_table(const uint8_t *blend, uint8_t *table)
{
    for (int under = 0; under < 256; under++) {
        int least = INT32_MAX;
        for (int choice = RAMPS_INDEX; choice < colour_of(FLAME, 0); choice++) {
            int distance = 0;
            for (int c = 0; c < 3; c++) {
                const int apart =
                    mix(daylight(under, c), blend[c], blend[3], 255) - daylight(choice, c);
                distance += apart * apart;
            }
            if (distance < least) {
                least = distance;
                table[under] = (uint8_t)choice;
            }
        }
    }
}
