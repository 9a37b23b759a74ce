/* xform.tbl, blends.dat and xformpal.dat. */
#include "containers.h"
#include "pictures.h"

#include "graphics/palette.h"

static ud_status open_tables(blob bytes, const ud_palette *palette, ud_translucency **tables)
{
    ud_file *file = file_from_blob("a", bytes);
    const ud_status status = ud_translucency_open(file, palette, tables);
    ud_file_free(file);
    return status;
}

/* The colour and alpha, and then what backgrounds 0, 40 and 255 become. */
static const char *blend_text(const ud_translucency *tables, uint32_t index)
{
    ud_blend blend = {.struct_size = sizeof blend};
    const ud_status status = ud_translucency_get_blend(tables, index, &blend);
    if (status != UD_OK) {
        FAILS(status, UD_ERROR_NOT_FOUND, "is opaque");
        return "opaque";
    }
    return put_text(&(blob){0}, "%d,%d,%d,%d: %d %d %d", blend.red, blend.green, blend.blue,
                    blend.alpha, blend.table[0], blend.table[40], blend.table[255]);
}

/* Index i is grey i modulo 64 in 6 bits, so that every nearest colour is a tie. */
static ud_palette *make_greys(void)
{
    uint8_t colours[UD_PALETTE_BYTES];
    for (size_t i = 0; i < sizeof colours; i++) {
        colours[i] = (uint8_t)(i / 3 % 64 * 255 / 63);
    }
    ud_palette *palette = NULL;
    OK(ud_palette_create(NULL, colours, &palette));
    return palette;
}

/* Draws one pixel over another: an index, or four bytes of RGBA. */
static blob blended(const ud_translucency *tables, uint32_t flags, uint8_t index, const char *under)
{
    ud_shape *shape = shape_from_blob(blob_of(put_text(&(blob){0}, "%02X*64", index)), UD_SHAPE_U7);
    ud_frame *frame = NULL;
    OK(ud_frame_open(shape, 0, &frame));
    ud_palette *palette = make_greys();
    const blob pixel = blob_of(under);
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = pixel.size == 4 ? UD_PIXELS_RGBA : UD_PIXELS_INDEXED,
                                .pixels = pixel.data,
                                .width = 1,
                                .height = 1};
    const ud_draw_options options = {sizeof options, flags, palette, tables, NULL};
    OK(ud_frame_draw(frame, &surface, 0, 0, &options));
    ud_palette_free(palette);
    ud_frame_free(frame);
    ud_shape_free(shape);
    return pixel;
}

START_TEST(reads_xform_tbl_backwards_from_254)
{
    blob records[20] = {[0] = blob_of("01*40 02*216"), [16] = blob_of("03*256")};
    ud_translucency *tables = NULL;
    OK(open_tables(flex_of(records, COUNT(records)), NULL, &tables));
    SAME_TEXT(blend_text(tables, 254), "228,224,214,82: 1 2 2");
    SAME_TEXT(blend_text(tables, UD_NONE), "228,224,214,82: 1 2 2");
    SAME_TEXT(blend_text(tables, 253), "56,40,32,128: 0 40 255");
    SAME_TEXT(blend_text(tables, 238), "208,216,224,192: 3 3 3");
    SAME_TEXT(blend_text(tables, 237), "opaque");
    SAME_TEXT(blend_text(tables, 255), "opaque");
    SAME_BYTES(blended(tables, 0, 254, "28"), blob_of("02"));
    SAME_BYTES(blended(tables, 0, 237, "28"), blob_of("ED"));
    SAME_BYTES(blended(tables, UD_DRAW_INVISIBLE, 255, "00"), blob_of("01"));
    /* (208 × 192 + 0 × 63) / 255, (216 × 192 + 100 × 63) / 255, (224 × 192 + 255 × 63) / 255. */
    SAME_BYTES(blended(tables, 0, 238, "00 64 FF FF"), blob_of("9C BB E7 FF"));
    ud_translucency_free(tables);
}
END_TEST

START_TEST(lays_a_patch_over_xform_tbl)
{
    ud_file *base = file_from_blob("a", FLEX(blob_of("01*256"), blob_of("02*256")));
    ud_file *patch = file_from_blob("b", FLEX(blob_of(""), blob_of("09*256")));
    ud_translucency *tables = NULL;
    OK(ud_translucency_for_u7(NULL, base, patch, NULL, NULL, &tables));
    SAME_TEXT(blend_text(tables, 254), "228,224,214,82: 1 1 1");
    SAME_TEXT(blend_text(tables, 253), "56,40,32,128: 9 9 9");
    ud_translucency_free(tables);
    ud_file_free(patch);
    ud_file_free(base);
}
END_TEST

START_TEST(works_out_tables_for_blends_dat)
{
    ud_palette *palette = make_greys();
    ud_translucency *tables = NULL;
    OK(open_tables(blob_of("02  FF FF FF 80  FC 00 00 FF"), palette, &tables));
    /* 63 × 128 / 255 is 31, and 40 and 63 × 127 / 255 are 19 and 31. */
    SAME_TEXT(blend_text(tables, 253), "255,255,255,128: 31 50 62");
    /* The grey nearest to (63, 0, 0). */
    SAME_TEXT(blend_text(tables, 254), "252,0,0,255: 21 21 21");
    SAME_TEXT(blend_text(tables, 252), "opaque");
    ud_translucency_free(tables);
    ud_palette_free(palette);

    /* The only white is a cycling colour, which is never chosen. */
    OK(ud_palette_create(NULL, blob_of("@29D 80*3 FF*3 @300").data, &palette));
    OK(open_tables(blob_of("01 FF*4"), palette, &tables));
    SAME_TEXT(blend_text(tables, 254), "255,255,255,255: 223 223 223");
    ud_translucency_free(tables);
    ud_palette_free(palette);
}
END_TEST

#define U8_TABLES "50*256  FF*8 01 02 03 04 05 06 07 FF*241  51*256 52*1280 57*40 58*216"

START_TEST(reads_xformpal_dat)
{
    ud_translucency *tables = NULL;
    OK(open_tables(FLX(blob_of(U8_TABLES), blob_of("3F 00 15 15 00*20 01 02 03 3F 3F*3 00")), NULL,
                   &tables));
    SAME_TEXT(blend_text(tables, 8), "255,0,85,85: 81 81 81");
    SAME_TEXT(blend_text(tables, 14), "4,8,12,255: 87 88 88");
    SAME_TEXT(blend_text(tables, UD_NONE), "255,255,255,0: 80 80 80");
    SAME_TEXT(blend_text(tables, 7), "opaque");
    SAME_TEXT(blend_text(tables, 15), "opaque");
    SAME_BYTES(blended(tables, 0, 14, "27"), blob_of("57"));
    SAME_BYTES(blended(tables, UD_DRAW_INVISIBLE, 1, "27"), blob_of("50"));
    /* An alpha of 21 in 63: a third of the colour and two thirds of the background. */
    SAME_BYTES(blended(tables, 0, 8, "00 63 55 FF"), blob_of("55 42 55 FF"));
    ud_translucency_free(tables);

    /* Without record 1, retail's colours stand in. */
    OK(open_tables(FLX(blob_of(U8_TABLES)), NULL, &tables));
    SAME_TEXT(blend_text(tables, 14), "0,0,121,133: 87 88 88");
    SAME_TEXT(blend_text(tables, UD_NONE), "238,234,255,52: 80 80 80");
    ud_translucency_free(tables);
}
END_TEST

START_TEST(works_out_tables_in_place_of_xformpal_dat)
{
    ud_palette *palette = make_greys();
    ud_translucency *tables = NULL;
    OK(ud_translucency_for_u8(palette, &tables));
    /* 63 × 80 / 255 is 19, and 40 and 63 × 175 / 255 are 27 and 43. */
    SAME_TEXT(blend_text(tables, 11), "255,255,255,80: 19 46 62");
    SAME_TEXT(blend_text(tables, 15), "opaque");
    ud_translucency_free(tables);
    ud_palette_free(palette);
}
END_TEST

START_TEST(refuses_other_files)
{
    ud_translucency *tables = NULL;
    FAILS(open_tables(blob_of(""), NULL, &tables), UD_ERROR_FORMAT, "a: not an xform.tbl");
    FAILS(open_tables(blob_of("02 00*7"), NULL, &tables), UD_ERROR_FORMAT, "a: not an xform.tbl");
    FAILS(open_tables(blob_of("01 00*4"), NULL, &tables), UD_ERROR_ARGUMENT, "expected palette");
    FAILS(open_tables(FLEX(blob_of("00*768")), NULL, &tables), UD_ERROR_FORMAT,
          "a: record 0: has 768 bytes, and a translucency table has 256");
    FAILS(open_tables(FLX(blob_of("")), NULL, &tables), UD_ERROR_FORMAT, "no tables in record 0");
    FAILS(open_tables(FLX(blob_of("FF*513")), NULL, &tables), UD_ERROR_FORMAT,
          "its 513 bytes are no translucency tables");
    FAILS(open_tables(FLX(cut(blob_of(U8_TABLES), 2048)), NULL, &tables), UD_ERROR_DAMAGED,
          "a: record 0: index 14 uses table 7, which is missing");
    REQUIRE(!tables);
}
END_TEST

RUN_TESTS(reads_xform_tbl_backwards_from_254, lays_a_patch_over_xform_tbl,
          works_out_tables_for_blends_dat, reads_xformpal_dat,
          works_out_tables_in_place_of_xformpal_dat, refuses_other_files)
