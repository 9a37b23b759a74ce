/* The builder, against the exact bytes that each format should have. */
#include "containers.h"
#include "heap.h"
#include "samples.h"

/* One call to a builder. A list of them ends with one that is zero. */
typedef struct edit {
    enum {
        END,
        SET,
        CLEAR,
        SLOTS,
        TITLE
    } action;
    uint32_t number;
    const char *text; /* The name or title. */
    const char *content;
} edit;

static ud_status apply(ud_archive_builder *builder, const edit *change)
{
    const blob content = blob_of(change->content ? change->content : "");
    switch (change->action) {
    case SET:
        return ud_archive_builder_set_entry(builder, change->number, change->text, content.data,
                                            content.size);
    case CLEAR:
        return ud_archive_builder_clear_entry(builder, change->number);
    case SLOTS:
        return ud_archive_builder_set_slot_count(builder, change->number);
    default:
        return ud_archive_builder_set_title(builder, change->text);
    }
}

typedef struct job {
    uint32_t format;
    const char *source; /* NULL for a new archive. */
    edit edits[5];
    const char *wanted;
} job;

static ud_status build(const ud_context *context, const job *task, blob *result)
{
    const blob source = blob_of(task->source ? task->source : "");
    ud_file *file = NULL;
    ud_archive *archive = NULL;
    ud_archive_builder *builder = NULL;
    ud_output *output = NULL;
    ud_status status = ud_output_create_memory(context, "out", &output);
    if (task->source) {
        STEP(status,
             ud_file_open_memory(context, "a", source.data, source.size, NULL, NULL, &file));
        STEP(status, ud_archive_open(file, task->format, &archive));
        STEP(status, ud_archive_builder_create_from(archive, &builder));
    } else {
        STEP(status, ud_archive_builder_create(context, task->format, &builder));
    }
    ud_file_free(file);
    ud_archive_free(archive);
    for (const edit *change = task->edits; change->action != END; change++) {
        STEP(status, apply(builder, change));
    }
    STEP(status, ud_archive_builder_write(builder, output));
    ud_archive_builder_free(builder);
    if (status == UD_OK) {
        *result = blob_from_output(output);
    } else {
        ud_output_free(output);
    }
    return status;
}

#define ADD(name, content)                                                                         \
    {                                                                                              \
        SET, UD_NONE, name, content                                                                \
    }
#define PUT(index, content)                                                                        \
    {                                                                                              \
        SET, index, NULL, content                                                                  \
    }
#define DROP(index)                                                                                \
    {                                                                                              \
        CLEAR, index, NULL, NULL                                                                   \
    }
#define RESIZE(count)                                                                              \
    {                                                                                              \
        SLOTS, count, NULL, NULL                                                                   \
    }
#define CALL(title)                                                                                \
    {                                                                                              \
        TITLE, 0, title, NULL                                                                      \
    }

/* Bookkeeping in the header, records out of order, dead bytes, and a stale offset. */
#define UNTIDY_HEADER "'T' 00 'junk'" FLEX_MARK "d:3 CC @68 'sum' @80 "
#define UNTIDY UNTIDY_HEADER "d:0x9D d:2  d:0x99 d:3  d:77 d:0 '.' 'abc' '.' 'de' '.'"
#define SHARED FLEX_MARK "d:2 @80 d:0x90 d:4  d:0x91 d:2 'abcd'"
#define STORED_ZIP(at, directory)                                                                  \
    ZIP_LOCAL ZIP_STORED "'a.txt' 'abc'" ZIP_CENTRAL ZIP_STORED "00*10 d:" #at " 'a.txt'" ZIP_END  \
                         "w:1 w:1 d:51 d:" #directory

static const job jobs[] = {
    /* New archives. */
    {UD_ARCHIVE_FLEX, NULL, {CALL("Title"), PUT(2, "'three'"), PUT(0, "'one'")}, SAMPLE_FLEX},
    {UD_ARCHIVE_FLEX_V2, NULL, {RESIZE(1)}, FLEX_MARK "d:1 01 CC @88"},
    {UD_ARCHIVE_NAMED_FLEX,
     NULL,
     {ADD("identity", "'old'"), ADD("empty", ""), ADD("IDENTITY", "'one'")},
     SAMPLE_NAMED_FLEX},
    {UD_ARCHIVE_NAMED_FLEX,
     NULL,
     {ADD("U7NBUF.DAT", "")},
     FLEX_MARK "d:1 d:0xCC d:300 @64 0D @6C 01 @80 d:0x88 d:13 'U7NBUF.DAT' @95"},
    {UD_ARCHIVE_FLX, NULL, {PUT(1, "'two'")}, SAMPLE_FLX},
    /* Signed bytes from 0x80 to 0x8B: −120 − 124 in the table, then −1 − 128 + 127 + 2. */
    {UD_ARCHIVE_FLX,
     NULL,
     {CALL("nim"), PUT(0, "FF 80 7F 02 55*128")},
     "'nim' 00 1A*78 00 00 d:1 d:1 d:268 d:-244 @80 d:0x88 d:0x84 FF 80 7F 02 55*128"},
    {UD_ARCHIVE_IFF, NULL, {ADD("SHAP", "'odd'"), ADD("font1.FONT", "'ab'")}, SAMPLE_IFF},
    {UD_ARCHIVE_IFF, NULL, {CALL("PAL")}, "'FORM' 00 00 00 04 'PAL '"},
    {UD_ARCHIVE_TABLE, NULL, {ADD("0.5", "'one'"), {SET, 3, "127.35", ""}}, SAMPLE_TABLE},
    {UD_ARCHIVE_U8_SAVE, NULL, {ADD("A.DAT", "'one'"), ADD("B.DAT", "")}, SAMPLE_U8_SAVE},
    {UD_ARCHIVE_ZIP, NULL, {ADD("a.txt", "'abc'")}, STORED_ZIP(0, 38) " w:0"},
    {UD_ARCHIVE_ZIP,
     NULL,
     {ADD("a.txt", "'abc'"), CALL("Hi")},
     "'Hi' @50" STORED_ZIP(80, 118) " w:2 'Hi'"},

    /* Putting back what is there changes nothing, not even a wrong size or checksum. */
    {0, UNTIDY, {CALL("T"), PUT(1, "'abc'"), PUT(2, ""), RESIZE(3)}, UNTIDY},
    {0,
     FLX_LABEL "d:1 d:9 d:7 d:7 @80 d:0x88 d:1 'x'",
     {PUT(0, "'x'"), DROP(9)},
     FLX_LABEL "d:1 d:9 d:7 d:7 @80 d:0x88 d:1 'x'"},
    {0, "'F' @50" SAMPLE_ZIP, {ADD("MAP01/B", "'a'*10")}, "'F' @50" SAMPLE_ZIP},

    /* A changed record keeps its place, and all else moves up. */
    {0, UNTIDY, {PUT(1, "'x'")}, UNTIDY_HEADER "d:0x9B d:2 d:0x99 d:1 d:77 d:0 '.x.de.'"},
    {0, UNTIDY, {DROP(1)}, UNTIDY_HEADER "d:0x9A d:2 d:0 d:0 d:77 d:0 '..de.'"},
    {0, UNTIDY, {PUT(2, "'z'")}, UNTIDY_HEADER "d:0x9D d:2 d:0x99 d:3 d:0xA0 d:1 '.abc.de.z'"},
    {0,
     UNTIDY,
     {RESIZE(1), CALL("New")},
     "'New'" FLEX_MARK "d:1 CC @68 'sum' @80 d:0x8A d:2 '..de.'"},
    {0,
     SAMPLE_FLX,
     {ADD(NULL, "'z'")},
     FLX_LABEL "d:3 d:1 d:0x9C @80 d:0 d:0 d:0x98 d:3 d:0x9B d:1 'twoz'"},
    /* One that shares its bytes goes to the end, and so does one that lies in the header. */
    {0, SHARED, {PUT(0, "'x'")}, FLEX_MARK "d:2 @80 d:0x94 d:1 d:0x91 d:2 'abcdx'"},
    {0, SHARED, {PUT(1, "'x'")}, FLEX_MARK "d:2 @80 d:0x90 d:4 d:0x94 d:1 'abcdx'"},
    {0, "'ab'" FLEX_MARK "d:1 @80 d:0 d:2", {CALL("c")}, "'c'" FLEX_MARK "d:1 @80 d:0x88 d:2 'ab'"},

    {0,
     SAMPLE_NAMED_FLEX,
     {{SET, 0, "npc.dat", "'one'"}, PUT(1, "'x'")},
     FLEX_MARK "d:2 CC @80 d:0x90 d:16 d:0xA0 d:14 'npc.dat' 00*6 'one' 'empty' 00*8 'x'"},
    {0,
     SAMPLE_IFF " 'end'",
     {PUT(1, "'z'")},
     "'FORM' 00*3 22 'ENDG' 'SHAP' 00*3 03 'odd' 00 'FONT' 00*3 09 'font1' 00*3 'z' 00 'end'"},
    {UD_ARCHIVE_TABLE,
     SAMPLE_TABLE,
     {DROP(0), ADD("1.2", "'z'")},
     "23 7F d:14 02 01 d:16 FF FF w:2 w:3 'z'"},
    {0,
     SAMPLE_U8_SAVE " 'end'",
     {DROP(0), ADD("b.dat", "'z'")},
     "'Ultima 8 SaveGame File.' 00 w:1 d:6 'B.DAT' 00 d:1 'z' 'end'"},
    {0, SAMPLE_ZIP, {CALL("Title")}, SAMPLE_EXULT_SAVE},
    {0, SAMPLE_EXULT_SAVE, {CALL("")}, SAMPLE_ZIP},
    {0, SAMPLE_EXULT_SAVE, {DROP(1)}, "'Title' @50" STORED_ZIP(80, 118) " w:5 'Title'"},

    /* Dropping a damaged entry mends the archive. */
    {0, FLEX_MARK "d:1 @80 d:0x88 d:9", {DROP(0)}, FLEX_MARK "d:1 @88"},
    {0,
     "'FORM' 00*3 40 'ENDG' 'SHAP' 00*3 02 'ab' 'FO'",
     {DROP(1)},
     "'FORM' 00*3 0E 'ENDG' 'SHAP' 00*3 02 'ab'"},
    {0,
     "'Ultima 8 SaveGame File.' 00 w:1 d:6 'A.D'",
     {DROP(0)},
     "'Ultima 8 SaveGame File.' 00 w:0"},
};

START_TEST(writes_the_exact_bytes)
{
    for (size_t i = 0; i < COUNT(jobs); i++) {
        blob result = {0};
        OK(build(NULL, &jobs[i], &result));
        SAME_BYTES(result, blob_of(jobs[i].wanted));
    }
}
END_TEST

START_TEST(copies_an_unchanged_archive_byte_for_byte)
{
    for (size_t i = 0; i < COUNT(jobs); i++) {
        blob result = {0};
        if (jobs[i].source) {
            OK(build(NULL, &(job){.format = jobs[i].format, .source = jobs[i].source}, &result));
            SAME_BYTES(result, blob_of(jobs[i].source));
        }
    }
}
END_TEST

START_TEST(deflates_a_member_when_that_is_shorter)
{
    blob result = {0};
    OK(build(NULL, &(job){UD_ARCHIVE_ZIP, NULL, {ADD("\xC3\xBC", "'ab'*50")}, NULL}, &result));
    /* The flag for a UTF-8 name, and the method. */
    SAME_BYTES(cut(result, 10), blob_of(ZIP_LOCAL "w:20 w:0x800 w:8"));
    ud_archive *archive = archive_from_blob("a", result, UD_ARCHIVE_DETECT);
    SAME_TEXT(archive_text(archive), (char *)blob_of("'0 ' C3 BC '=' 'ab'*50 '; '").data);
    ud_archive_free(archive);
}
END_TEST

START_TEST(refuses_what_the_format_cannot_hold)
{
    static const job cases[] = {
        {UD_ARCHIVE_NAMED_FLEX, NULL, {ADD("thirteen.long", "")}, "has 1 to 12 bytes"},
        {UD_ARCHIVE_NAMED_FLEX, NULL, {ADD("dot.", "")}, "dot.: a name in a Flex"},
        {UD_ARCHIVE_NAMED_FLEX, NULL, {PUT(4, "00")}, "record 4: a name in a Flex"},
        {UD_ARCHIVE_IFF, NULL, {ADD("ABC", "")}, "called by its 4-letter type"},
        {UD_ARCHIVE_IFF, NULL, {ADD("a.SHAP", "")}, "called by its 4-letter type"},
        {UD_ARCHIVE_IFF, NULL, {ADD("ninechars.FLIC", "")}, "up to 8 letters"},
        {UD_ARCHIVE_IFF, NULL, {CALL("FIVE!")}, "an IFF file has room for a title of 4 bytes"},
        {UD_ARCHIVE_TABLE, NULL, {ADD("1", "")}, "called bank.patch"},
        {UD_ARCHIVE_TABLE, NULL, {ADD("1.256", "")}, "called bank.patch"},
        {UD_ARCHIVE_TABLE, NULL, {ADD("255.255", "")}, "called bank.patch"},
        {UD_ARCHIVE_TABLE, NULL, {ADD("1.1", "00*65534")}, "at most 65,533 bytes"},
        {UD_ARCHIVE_U8_SAVE, NULL, {ADD("../A.DAT", "")}, "and no folder"},
        {UD_ARCHIVE_U8_SAVE, NULL, {CALL("x")}, "room for a title of 0 bytes"},
        {UD_ARCHIVE_ZIP, NULL, {ADD("", "")}, "a name in a zip has 1 to 65,535 bytes"},
        {UD_ARCHIVE_FLX, NULL, {CALL("a\x1Az")}, "out: the title of a FLX cannot hold"},
    };
    blob result = {0};
    for (size_t i = 0; i < COUNT(cases); i++) {
        FAILS(build(NULL, &cases[i], &result), UD_ERROR_RANGE, cases[i].wanted);
    }
    const char *long_title = (const char *)blob_of("'x'*81").data;
    FAILS(build(NULL, &(job){UD_ARCHIVE_FLEX, NULL, {CALL(long_title)}, NULL}, &result),
          UD_ERROR_RANGE, "a Flex has room for a title of 80 bytes");
    FAILS(build(NULL, &(job){UD_ARCHIVE_FLEX, NULL, {PUT(65536, "00")}, NULL}, &result),
          UD_ERROR_LIMIT, "65537 slots pass the limit of 65536");
    FAILS(build(NULL, &(job){0, FLEX_MARK "d:1 @80 d:0x88 d:9", {PUT(1, "00")}, NULL}, &result),
          UD_ERROR_DAMAGED, "out: a: record 0: passes the end of the file");
    FAILS(build(NULL, &(job){.format = UD_ARCHIVE_DETECT}, &result), UD_ERROR_ARGUMENT, "format");
}
END_TEST

static const job *current;

static ud_status build_current(const ud_context *context)
{
    blob result = {0};
    return build(context, current, &result);
}

START_TEST(survives_running_out_of_memory)
{
    for (current = jobs; current < jobs + COUNT(jobs); current++) {
        refuse_each_allocation(build_current);
    }
}
END_TEST

RUN_TESTS(writes_the_exact_bytes, copies_an_unchanged_archive_byte_for_byte,
          deflates_a_member_when_that_is_shorter, refuses_what_the_format_cannot_hold,
          survives_running_out_of_memory)
