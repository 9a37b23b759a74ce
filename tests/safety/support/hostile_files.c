/* Archives, shapes and pictures. Each is the file "a". */
#include "hostile.h"

#include "pictures.h"
#include "swell.h"

static disk *holding(blob bytes)
{
    disk *own = disk_create();
    disk_put(own, "a", bytes);
    return own;
}

static disk *flex_claims_many_slots(void)
{
    return holding(blob_of("@50 00 1A FF FF d:0xFFFFFFFF CC @100"));
}

static disk *iff_claims_a_huge_chunk(void)
{
    return holding(blob_of("'FORM' FF*4 'ENDG' 'SHAP' FF FF FF F0 @100"));
}

static disk *save_claims_a_huge_member(void)
{
    return holding(blob_of("'Ultima 8 SaveGame File.' 00 w:65535 d:2 'A' 00 d:0xFFFFFFFF @100"));
}

static disk *slots_share_a_record(void)
{
    return holding(shared_flex(65536, blob_of("@40000")));
}

static disk *zip_inflates_to_the_limit(void)
{
    return holding(SWOLLEN_ZIP({"a", {0}, blob_of("@100"), 64 * MIB / 256}));
}

/* A zip whose directory lists one member so many times. */
static blob listed_often(blob stream, uint32_t size, size_t count)
{
    blob fields = blob_of("w:20 w:0 w:8 d:0 d:0");
    put_u32(&fields, (int64_t)stream.size);
    put_u32(&fields, size);
    put(&fields, "d:1");
    const blob local = JOINED(blob_of("'PK' 03 04"), fields, blob_of("'a'"), stream);
    const blob directory =
        repeated(JOINED(blob_of("'PK' 01 02 w:20"), fields, blob_of("@0E 'a'")), count);
    const char *end = put_text(&(blob){0}, "'PK' 05 06 d:0 w:%zu*2 d:%zu d:%zu w:0", count,
                               directory.size, local.size);
    return JOINED(local, directory, blob_of(end));
}

static disk *zip_claims_a_huge_member(void)
{
    return holding(listed_often(blob_of("03 00"), UINT32_MAX, 1));
}

static disk *members_share_empty_blocks(void)
{
    /* A dynamic block and a stored one, both of no bytes. Each of the first needs new tables. */
    const blob blocks = blob_of("04 C0 81 00 00 00 00 00 10 FF D5 04 00 00 FF FF");
    return holding(listed_often(JOINED(repeated(blocks, 16384), blob_of("03 00")), 0, 1000));
}

static disk *frame_claims_a_huge_box(void)
{
    return holding(U7_SHAPE(blob_of("w:32767*4 w:0")));
}

static disk *frames_claim_the_largest_box(void)
{
    return holding(shared_u7_shape(65536, blob_of("w:4095 w:0 w:0 w:4095 w:0")));
}

/* Two pixels, far apart and out of order, which must be painted to be put in order. */
static disk *frames_are_tangled(void)
{
    return holding(shared_u7_shape(65536, blob_of("w:0*4  w:2 w:4095*2 01  w:2 w:0*2 01  w:0")));
}

static disk *records_share_many_frames(void)
{
    return holding(shared_flex(16384, shared_u7_shape(65536, blob_of("w:0*4 w:2 w:0*2 01 w:0"))));
}

static disk *rows_share_many_runs(void)
{
    blob frame = blob_of("@08 w:0 w:4096 w:4096 d:0");
    for (int row = 0; row < 4096; row++) {
        put_u16(&frame, 2 * (4096 - row));
    }
    put_blob(&frame, repeated(blob_of("01 01 07"), 2048));
    return holding(shared_u8_shape(60000, frame));
}

/* Its one row lies far behind its header, and a copy of the frame takes in all between. */
static disk *frames_span_much_and_paint_little(void)
{
    return holding(shared_u8_shape(65535, blob_of("@08 w:0 w:1 w:1 d:0 w:0xFFEE @10000 00 01 07")));
}

static disk *each_frame_needs_the_one_before(void)
{
    const blob first = blob_of("E0 E1 E2 E3 E4 w:1 w:1 w:65535 d:393216 w:0");
    const blob frames = blob_of("w:0 w:2 w:1 d:0 00 02 0A 0B  w:0 w:2 w:1 d:0 00 01 E0");
    return holding(FLX(JOINED(first, repeated(blob_of("d:393230 w:0"), 65534), frames)));
}

static blob png_chunk(const char *type, blob content)
{
    const blob body = JOINED(blob_of(type), content);
    const uint32_t crc = ud_crc32(0, body.data, body.size);
    blob size = {0};
    blob sum = {0};
    for (int shift = 24; shift >= 0; shift -= 8) {
        put_u8(&size, (int64_t)(content.size >> shift));
        put_u8(&sum, crc >> shift);
    }
    return JOINED(size, body, sum);
}

static disk *holding_png(const char *header, blob stream)
{
    return holding(JOINED(blob_of("89 'PNG' 0D 0A 1A 0A"), png_chunk("'IHDR'", blob_of(header)),
                          png_chunk("'IDAT'", stream), png_chunk("'IEND'", (blob){0})));
}

static disk *png_claims_a_huge_size(void)
{
    return holding_png("7F FF FF FF 7F FF FF FF 10 06 00 00 00", blob_of("78 01 03 00"));
}

/* 4096 × 4096 in 16-bit RGBA, all zeros. */
static disk *png_inflates_to_the_limit(void)
{
    const size_t row_size = 1 + 4096 * 8;
    const size_t sum = row_size * 4096 % 65521;
    blob stream = blob_of("78 01");
    put_deflated(&stream, (swollen){"", {0}, blob_of("@1000"), row_size});
    put(&stream, put_text(&(blob){0}, "%zx %zx 00 01", sum >> 8, sum & 0xFF));
    return holding_png("00 00 10 00 00 00 10 00 10 06 00 00 00", stream);
}

#define READ(wanted)                                                                               \
    {                                                                                              \
        .legs = (wanted), .path = "a"                                                              \
    }

const hostile hostile_files[] = {
    {NAMED(flex_claims_many_slots), READ(ENTRIES), UD_ERROR_DAMAGED, "4294967295 slots"},
    {NAMED(iff_claims_a_huge_chunk), READ(ENTRIES), UD_ERROR_DAMAGED, "passes the end"},
    {NAMED(save_claims_a_huge_member), READ(ENTRIES), UD_ERROR_DAMAGED, "passes the end"},
    {NAMED(slots_share_a_record), READ(ENTRIES), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(zip_inflates_to_the_limit), READ(ENTRIES), UD_OK, ""},
    {NAMED(zip_claims_a_huge_member), READ(ENTRIES), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(members_share_empty_blocks), READ(ENTRIES), UD_ERROR_DAMAGED, "shares its bytes"},
    {NAMED(frame_claims_a_huge_box), READ(FRAMES), UD_ERROR_LIMIT, "frame area limit"},
    {NAMED(frames_claim_the_largest_box), READ(FRAMES), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(frames_are_tangled), READ(FRAMES), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(records_share_many_frames), READ(FRAMES), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(rows_share_many_runs), READ(FRAMES), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(frames_span_much_and_paint_little), READ(WRITE_SHAPE), UD_ERROR_LIMIT, "inflated size"},
    {NAMED(each_frame_needs_the_one_before), READ(FRAMES), UD_OK, ""},
    {NAMED(png_claims_a_huge_size), READ(PICTURE), UD_ERROR_LIMIT, "passes the limit"},
    {NAMED(png_inflates_to_the_limit), READ(PICTURE), UD_OK, ""},
    {0},
};
