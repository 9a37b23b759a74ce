/* Palettes in every form, and colour cycling. */
#include "containers.h"
#include "heap.h"

/* The last colour is retail's junk. */
#define SIX_BITS "00 01 15  20 3E 3F @2FD FA 40 01"
#define WIDENED "00 04 55  81 FA FF @2FD FF FF 04"
#define INTERLEAVED "00 09 01 00 15 00  20 00 3E 00 3F 07 @5FA FA 00 40 00 01 00"

static ud_status open_palette(blob bytes, uint32_t index, ud_palette **palette)
{
    ud_file *file = file_from_blob("a", bytes);
    const ud_status status = ud_palette_open(file, index, palette);
    ud_file_free(file);
    return status;
}

/* Frees the palette. */
static blob colours_of(ud_palette *palette)
{
    blob colours = {0};
    put_data(&colours, ud_palette_colours(palette), UD_PALETTE_BYTES);
    ud_palette_free(palette);
    return colours;
}

static blob converted(const char *stored, uint32_t format)
{
    ud_palette *palette = NULL;
    OK(open_palette(blob_of(stored), 0, &palette));
    ud_output *output = memory_output();
    OK(ud_palette_write(palette, format, output));
    ud_palette_free(palette);
    return blob_from_output(output);
}

START_TEST(reads_every_form)
{
    static const char *const cases[][2] = {
        {SIX_BITS, WIDENED},
        {INTERLEAVED, WIDENED},
        {INTERLEAVED " 'more'", WIDENED},
        {"00 00 00 01  00 01 15 20 3E 3F @301 FA 40 01", WIDENED},
        {"w:0 w:1 w:21 w:32 w:62 w:63 @5FA w:63 w:63 w:1", WIDENED},
        /* One value past 63 makes it 8-bit. */
        {"01 @2FC 40 00*3", "01 @2FC 40 00*3"},
        /* A grey that spells the label of a FLX. */
        {"1A*768", "69*768"},
        {"'GIMP Palette' 0A 'Name: x' 0A '# note' 0A 0A ' 1 2 3' 09 'a: b' 0A '255 0 17'",
         "01 02 03 FF 00 11 @300"},
        {"EF BB BF 'GIMP Palette' 0D 0A '1' C2 A0 '2 3' 0D 0A 1A", "01 02 03 @300"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_palette *palette = NULL;
        OK(open_palette(blob_of(cases[i][0]), 0, &palette));
        SAME_BYTES(colours_of(palette), blob_of(cases[i][1]));
    }
}
END_TEST

START_TEST(keeps_the_numbers_of_an_archive)
{
    const blob flex = FLEX(blob_of("00*768"), blob_of(""), blob_of(INTERLEAVED), blob_of("00*9"));
    ud_palette *palette = NULL;
    OK(open_palette(flex, 2, &palette));
    SAME_BYTES(colours_of(palette), blob_of(WIDENED));
    FAILS(open_palette(flex, 1, &palette), UD_ERROR_NOT_FOUND, "a: record 1: the slot is empty");
    FAILS(open_palette(flex, 3, &palette), UD_ERROR_FORMAT, "a: record 3: not a palette");
    FAILS(open_palette(blob_of(SIX_BITS), 1, &palette), UD_ERROR_NOT_FOUND, "has no palette 1");
}
END_TEST

START_TEST(refuses_what_is_no_palette)
{
    static const struct {
        const char *bytes;
        ud_status status;
        const char *words;
    } cases[] = {
        {"", UD_ERROR_FORMAT, "a: not a palette: it has 0 bytes"},
        {"00*767", UD_ERROR_FORMAT, "it has 767 bytes"},
        {"40*1536", UD_ERROR_FORMAT, "it has 1536 bytes"},
        {"'GIMP Palette' 0A", UD_ERROR_DAMAGED, "a: the GIMP palette has no colours"},
        {"'GIMP Palette' 0A '1 2'", UD_ERROR_DAMAGED, "line 2: \"1 2\" is not three numbers"},
        {"'GIMP Palette' 0A 0A '1 2 256'", UD_ERROR_DAMAGED, "line 3: \"1 2 256\""},
        {"'GIMP Palette' 0A '1 2 3.5'", UD_ERROR_DAMAGED, "line 2"},
        {"'GIMP Palette' '\n1 2 3'*257", UD_ERROR_UNSUPPORTED, "line 258: a palette has 256"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_palette *palette = NULL;
        FAILS(open_palette(blob_of(cases[i].bytes), 0, &palette), cases[i].status, cases[i].words);
    }
}
END_TEST

START_TEST(writes_every_form_and_keeps_the_junk)
{
    SAME_BYTES(converted(INTERLEAVED, UD_PALETTE_RAW), blob_of(SIX_BITS));
    SAME_BYTES(converted(INTERLEAVED, UD_PALETTE_INTERLEAVED), blob_of(INTERLEAVED));
    SAME_BYTES(converted(WIDENED, UD_PALETTE_U8),
               blob_of("00 00 00 01  00 01 15 20 3E 3F @301 3F 3F 01"));
    const char *text = (const char *)converted(SIX_BITS, UD_PALETTE_GIMP).data;
    REQUIRE(strstr(text, "GIMP Palette\n") == text);
    REQUIRE(strstr(text, "#\n  0   4  85\tIndex 0\n129 250 255\tIndex 1\n"));
    SAME_TEXT(strstr(text, "Index 254"), "Index 254\n255 255   4\tIndex 255\n");
}
END_TEST

START_TEST(cycles_six_ranges)
{
    /* Where indices 223 to 255 get their colours from. */
    static const struct {
        uint64_t time_ms;
        const char *sources;
    } cases[] = {
        {99,
         "DF E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 EA EB EC ED EE EF F0 F1 F2 F3 F4 F5 F6 F7 F8 F9 FA FB "
         "FC FD FE FF"},
        {100, "DF E7 E0 E1 E2 E3 E4 E5 E6 EF E8 E9 EA EB EC ED EE F3 F0 F1 F2 F7 F4 F5 F6 FB F8 F9 "
              "FA FE FC FD FF"},
        {2400 * 0x100000000 + 500, "DF E3 E4 E5 E6 E7 E0 E1 E2 EB EC ED EE EF E8 E9 EA F3 F0 F1 F2 "
                                   "F7 F4 F5 F6 FB F8 F9 FA FD FE FC FF"},
    };
    uint32_t seed = 3;
    const blob colours = random_blob(&seed, UD_PALETTE_BYTES);
    ud_palette *palette = NULL;
    OK(ud_palette_create(NULL, colours.data, &palette));
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob sources = blob_of(cases[i].sources);
        blob wanted = cut(colours, 3 * 223);
        for (size_t n = 0; n < sources.size; n++) {
            put_data(&wanted, colours.data + 3 * sources.data[n], 3);
        }
        ud_palette *cycled = NULL;
        OK(ud_palette_create_cycled(palette, cases[i].time_ms, &cycled));
        SAME_BYTES(colours_of(cycled), wanted);
    }
    ud_palette_free(palette);
}
END_TEST

static ud_status convert_to_text(const ud_context *context)
{
    const blob flex = FLEX(blob_of(SIX_BITS));
    ud_file *file = NULL;
    ud_palette *palette = NULL;
    ud_output *output = NULL;
    ud_status status = ud_file_open_memory(context, "a", flex.data, flex.size, NULL, NULL, &file);
    STEP(status, ud_palette_open(file, 0, &palette));
    STEP(status, ud_output_create_memory(context, "out", &output));
    STEP(status, ud_palette_write(palette, UD_PALETTE_GIMP, output));
    ud_file_free(file);
    ud_palette_free(palette);
    ud_output_free(output);
    return status;
}

START_TEST(survives_running_out_of_memory)
{
    refuse_each_allocation(convert_to_text);
}
END_TEST

RUN_TESTS(reads_every_form, keeps_the_numbers_of_an_archive, refuses_what_is_no_palette,
          writes_every_form_and_keeps_the_junk, cycles_six_ranges, survives_running_out_of_memory)
