/* Palettes and translucency of every format. The first byte is 0 to 3 for a palette's record. */
#include "fuzz.h"

/* Every format keeps at least the top 6 bits of each channel. */
static void expect_round_trip(const ud_palette *palette, uint32_t format)
{
    ud_output *output = new_output();
    MUST(ud_palette_write(palette, format, output));
    ud_file *file = reopen("b", output);
    ud_output_free(output);
    ud_palette *again = NULL;
    MUST(ud_palette_open(file, 0, &again));
    const uint8_t *before = ud_palette_colours(palette);
    const uint8_t *after = ud_palette_colours(again);
    for (size_t i = 0; i < UD_PALETTE_BYTES; i++) {
        EXPECT(before[i] >> 2 == after[i] >> 2);
    }
    ud_palette_free(again);
    ud_file_free(file);
}

static bool read_palette(const ud_file *file, uint8_t choice)
{
    ud_palette *palette = NULL;
    if (!WORKS(ud_palette_open(file, choice % 4U, &palette))) {
        return false;
    }
    ud_palette *cycled = NULL;
    MUST(ud_palette_create_cycled(palette, choice * UINT64_C(100), &cycled));
    expect_round_trip(choice & 16 ? cycled : palette, UD_PALETTE_RAW + choice / 4U % 4);
    ud_palette_free(cycled);
    ud_palette_free(palette);
    return true;
}

static bool read_translucency(const ud_file *file)
{
    const kit *kits = NULL;
    get_kits(&kits);
    ud_translucency *translucency = NULL;
    if (!WORKS(ud_translucency_open(file, kits->palette, &translucency))) {
        return false;
    }
    for (uint32_t index = 0; index <= 256; index++) {
        ud_blend blend = BLANK(ud_blend);
        if (ud_translucency_get_blend(translucency, index < 256 ? index : UD_NONE, &blend) ==
            UD_OK) {
            touch(blend.table, 256);
        }
    }
    ud_translucency_free(translucency);
    return true;
}

bool fuzz_palette(slice input)
{
    const uint8_t choice = take_byte(&input);
    ud_file *file = open_bytes(NULL, "a", input);
    const bool parsed = choice & 128 ? read_translucency(file) : read_palette(file, choice);
    ud_file_free(file);
    return parsed;
}
