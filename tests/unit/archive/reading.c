/* Opening archives of every format, whole and damaged. */
#include "containers.h"
#include "heap.h"
#include "samples.h"

#define ZIP_TEXT "0 a.txt=abc; 1 map01/b=aaaaaaaaaa; "

static const struct {
    const char *name;
    const char *bytes;
    uint32_t format;
    uint32_t slot_count;
    const char *title;
    const char *entries;
} samples[] = {
    {"a", SAMPLE_FLEX, UD_ARCHIVE_FLEX, 3, "Title", "0 =one; 2 =three; "},
    {"a", SAMPLE_NAMED_FLEX, UD_ARCHIVE_NAMED_FLEX, 2, "", "0 identity=one; 1 empty=; "},
    {"a", SAMPLE_FLX, UD_ARCHIVE_FLX, 2, "", "1 =two; "},
    {"a", SAMPLE_IFF, UD_ARCHIVE_IFF, 2, "ENDG", "0 SHAP=odd; 1 font1.FONT=ab; "},
    {"XMIDI.AD", SAMPLE_TABLE, UD_ARCHIVE_TABLE, 2, "", "0 0.5=one; 1 127.35=; "},
    {"xmidi.mt", "FF FF", UD_ARCHIVE_TABLE, 0, "", ""},
    {"a", SAMPLE_U8_SAVE, UD_ARCHIVE_U8_SAVE, 2, "", "0 A.DAT=one; 1 B.DAT=; "},
    {"a", SAMPLE_ZIP, UD_ARCHIVE_ZIP, 2, "", ZIP_TEXT},
    {"a", SAMPLE_EXULT_SAVE, UD_ARCHIVE_ZIP, 2, "Title", ZIP_TEXT},

    /* No slots; Exult's version mark; a version that is not of the form 0xCCxx. */
    {"a", FLEX_MARK "d:0 CC @80", UD_ARCHIVE_FLEX, 0, "", ""},
    {"a", FLEX_MARK "d:0 01 CC @80", UD_ARCHIVE_FLEX_V2, 0, "", ""},
    {"a", FLEX_MARK "d:0 d:0x1CC01 @80", UD_ARCHIVE_FLEX, 0, "", ""},
    /* A title that fills its field, and one in code page 437. */
    {"a", "'0123456789'*8" FLEX_MARK "@80", UD_ARCHIVE_FLEX, 0,
     "01234567890123456789012345678901234567890123456789012345678901234567890123456789", ""},
    {"a", "'f' 81 'r'" FLEX_MARK "@80", UD_ARCHIVE_FLEX, 0, "f\xC3\xBCr", ""},
    /* Out of order, shared, with dead bytes, and an empty slot with a wild offset. */
    {"a", FLEX_MARK "d:4 @80 d:0xA5 d:2 d:0xA0 d:3 d:0xA1 d:2 d:-1 d:0 'abc..de'", UD_ARCHIVE_FLEX,
     4, "", "0 =de; 1 =abc; 2 =bc; "},
    /* A final dot, junk after the NUL, and an empty slot among names. */
    {"a",
     FLEX_MARK "d:3 @80 d:0x98 d:14 d:0 d:0 d:0xA6 d:13 'flaginit.' 00 'jnk' 'x' 'U7IREG4E' @B3",
     UD_ARCHIVE_NAMED_FLEX, 3, "", "0 flaginit=x; 2 U7IREG4E=; "},
    /* Names of which none is known, and a known one beside a record that has none. */
    {"a", FLEX_MARK "d:1 @80 d:0x88 d:13 'words' @95", UD_ARCHIVE_FLEX, 1, "", "0 =words; "},
    {"a", FLEX_MARK "d:2 @80 d:0x90 d:13 d:0x9D d:1 'npc.dat' @9D 'x'", UD_ARCHIVE_FLEX, 2, "",
     "0 =npc.dat; 1 =x; "},
    /* MUSIC.FLX's label, with a version, size and checksum that are all wrong. */
    {"a", "'ultima8.nim' 00 1A*70 00 00 d:1 d:205 d:7 d:9 @80 d:0x88 d:1 'x'", UD_ARCHIVE_FLX, 1,
     "ultima8.nim", "0 =x; "},
    /* A name that fills its field, a chunk too short for one, and bytes after the FORM. */
    {"a",
     "'FORM' 00 00 00 20 'ENDG' 'FLIC' 00 00 00 09 'fullname' 'x' 00 'VOCF' 00*3 02 'yz' 'end'",
     UD_ARCHIVE_IFF, 2, "ENDG", "0 fullname.FLIC=x; 1 VOCF=yz; "},
    /* No members; offsets that leave out the title; a title that begins as an IFF does. */
    {"a", ZIP_END "00*14", UD_ARCHIVE_ZIP, 0, "", ""},
    {"a", "'Front' @50" SAMPLE_ZIP, UD_ARCHIVE_ZIP, 2, "Front", ZIP_TEXT},
    {"a", "'FORMER LIFE' @50" ZIP_OF_TWO(80, 118, 160) " w:11 'FORMER LIFE'", UD_ARCHIVE_ZIP, 2,
     "FORMER LIFE", ZIP_TEXT},
};

START_TEST(reads_every_format_detected_or_forced)
{
    for (size_t i = 0; i < 2 * COUNT(samples); i++) {
        const size_t n = i / 2;
        ud_archive *archive =
            archive_from_blob(i % 2 ? "other" : samples[n].name, blob_of(samples[n].bytes),
                              i % 2 ? samples[n].format : UD_ARCHIVE_DETECT);
        ud_archive_info info = {.struct_size = sizeof info};
        OK(ud_archive_get_info(archive, &info));
        SAME_TEXT(archive_text(archive), samples[n].entries);
        SAME_TEXT(info.title, samples[n].title);
        REQUIRE(info.format == samples[n].format && info.slot_count == samples[n].slot_count);
        uint32_t entry_count = 0;
        for (const char *at = samples[n].entries; *at; at++) {
            entry_count += *at == ';';
        }
        REQUIRE(info.entry_count == entry_count);
        ud_archive_free(archive);
    }
}
END_TEST

START_TEST(takes_or_leaves_names_when_told_to)
{
    ud_archive *archive = archive_from_blob("a", blob_of(SAMPLE_NAMED_FLEX), UD_ARCHIVE_FLEX);
    SAME_TEXT(archive_text(archive), "0 =identity; 1 =empty; ");
    ud_archive_free(archive);
    archive = archive_from_blob("a", FLEX(named("any", blob_of("'x'")), blob_of("'short'")),
                                UD_ARCHIVE_NAMED_FLEX);
    SAME_TEXT(archive_text(archive), "0 any=x; 1 !damaged data; ");
    ud_file *file = NULL;
    FAILS(ud_archive_open_entry(archive, 1, &file), UD_ERROR_DAMAGED,
          "a: record 1: does not begin with a name");
    ud_archive_free(archive);
}
END_TEST

START_TEST(refuses_what_is_no_archive)
{
    static const struct {
        const char *bytes;
        uint32_t format;
        ud_status status;
        const char *words;
    } cases[] = {
        {"", 0, UD_ERROR_FORMAT, "a: not an archive: its 0 bytes"},
        {"@50 00 00 FF FF @80", 0, UD_ERROR_FORMAT, "a: not an archive"}, /* LINKDEP1 */
        {"'x'*81 1A 'x'*46", 0, UD_ERROR_FORMAT, "a: not an archive"},
        {SAMPLE_TABLE, 0, UD_ERROR_FORMAT, "a: not an archive"},
        {"1F 8B 08 00*20", 0, UD_ERROR_UNSUPPORTED, "a: a ScummVM save"},
        {"'8UMV' d:5", 0, UD_ERROR_UNSUPPORTED, "a: a ScummVM save"},
        {"'PentagramSavegame' 00", 0, UD_ERROR_UNSUPPORTED, "a: a Pentagram save"},

        {FLEX_MARK, 0, UD_ERROR_DAMAGED, "a: the table of 0 slots passes the end"},
        {FLEX_MARK "d:2 @8F", 0, UD_ERROR_DAMAGED, "table of 2 slots passes the end"},
        {FLX_LABEL "d:0x20000000 @90", 0, UD_ERROR_DAMAGED, "table of 536870912 slots"},
        {"'FORM' 00 00 00 04 'END'", 0, UD_ERROR_FORMAT, "no whole FORM header"},
        {"'Ultima 8 SaveGame File.' 00 01", 0, UD_ERROR_DAMAGED, "before its count of members"},
        {ZIP_LOCAL ZIP_STORED, 0, UD_ERROR_DAMAGED, "no end record; it may be cut short"},
        {ZIP_OF_TWO(0, 38, 81) " w:0", 0, UD_ERROR_DAMAGED, "directory lies outside the file"},

        {SAMPLE_FLX, UD_ARCHIVE_FLEX, UD_ERROR_FORMAT, "a: not a Flex"},
        {SAMPLE_FLX, UD_ARCHIVE_NAMED_FLEX, UD_ERROR_FORMAT, "a: not a Flex"},
        {SAMPLE_FLEX, UD_ARCHIVE_FLX, UD_ERROR_FORMAT, "a: not a FLX"},
        {SAMPLE_U8_SAVE " @100", UD_ARCHIVE_FLX, UD_ERROR_FORMAT, "a: not a FLX"},
        {SAMPLE_FLEX, UD_ARCHIVE_IFF, UD_ERROR_FORMAT, "a: not an IFF file"},
        {SAMPLE_FLEX, UD_ARCHIVE_ZIP, UD_ERROR_FORMAT, "a: not a zip"},
        {SAMPLE_FLEX, UD_ARCHIVE_U8_SAVE, UD_ERROR_FORMAT, "a: not an Ultima VIII save"},
        {"05 00 d:6 w:2", UD_ARCHIVE_TABLE, UD_ERROR_FORMAT, "its table has no end mark"},
        {SAMPLE_FLEX, UD_ARCHIVE_U8_SAVE + 1, UD_ERROR_ARGUMENT, "ud_archive_open"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_file *file = file_from_blob("a", blob_of(cases[i].bytes));
        ud_archive *archive = (void *)file;
        FAILS(ud_archive_open(file, cases[i].format, &archive), cases[i].status, cases[i].words);
        REQUIRE(!archive);
        ud_file_free(file);
    }
}
END_TEST

START_TEST(opens_a_flx_with_any_label_when_told_to)
{
    ud_archive *archive =
        archive_from_blob("a", patched(blob_of(SAMPLE_FLX), 0, "00*82"), UD_ARCHIVE_FLX);
    SAME_TEXT(archive_text(archive), "1 =two; ");
    ud_archive_free(archive);
}
END_TEST

START_TEST(keeps_damage_to_its_own_entry)
{
    static const struct {
        const char *bytes;
        size_t at;
        const char *patch;
        uint32_t index;
        const char *words;
        const char *entries;
    } cases[] = {
        {SAMPLE_FLEX, 0x84, "d:9", 0, "record 0: passes the end of the file (9 bytes at 0x98",
         "0 !damaged data; 2 =three; "},
        {SAMPLE_FLEX, 0x80, "d:-1", 0, "record 0: passes the end", "0 !damaged data; 2 =three; "},
        {SAMPLE_NAMED_FLEX, 0x8C, "d:14", 1, "empty: passes the end",
         "0 identity=one; 1 empty!damaged data; "},
        {SAMPLE_NAMED_FLEX, 0x88, "d:999", 1, "record 1: passes the end",
         "0 identity=one; 1 !damaged data; "},
        {SAMPLE_IFF, 28, "FF*4", 1, "font1.FONT: passes the end",
         "0 SHAP=odd; 1 font1.FONT!damaged data; "},
        {SAMPLE_IFF, 7, "40", 2, "record 2: the file ends before its FORM does",
         "0 SHAP=odd; 1 font1.FONT=ab; 2 !damaged data; "},
        {SAMPLE_TABLE, 14, "w:1", 0, "0.5: has a length below 2",
         "0 0.5!damaged data; 1 127.35=; "},
        {SAMPLE_TABLE, 2, "d:20", 0, "0.5: passes the end", "0 0.5!damaged data; 1 127.35=; "},
        {SAMPLE_U8_SAVE, 43, "d:-1", 1, "record 1: its name is cut short",
         "0 A.DAT=one; 1 !damaged data; "},
        {SAMPLE_U8_SAVE, 53, "d:1", 1, "B.DAT: passes the end",
         "0 A.DAT=one; 1 B.DAT!damaged data; "},
        {SAMPLE_ZIP, 35, "'x'", 0, "and the zip says 352441c2",
         "0 a.txt!damaged data; 1 map01/b=aaaaaaaaaa; "},
        {SAMPLE_ZIP, 104, "d:4", 0, "a.txt: is stored as it is, yet has two sizes",
         "0 a.txt!damaged data; 1 map01/b=aaaaaaaaaa; "},
        {SAMPLE_ZIP, 88, "01", 0, "a.txt: is encrypted",
         "0 a.txt!not supported; 1 map01/b=aaaaaaaaaa; "},
        {SAMPLE_ZIP, 141, "0C", 1, "a method other than deflate",
         "0 a.txt=abc; 1 map01/b!not supported; "},
        {SAMPLE_ZIP, 38, "'XX'", 1, "map01/b: its local header is missing",
         "0 a.txt=abc; 1 map01/b!damaged data; "},
        {SAMPLE_ZIP, 75, "07", 1, "a.ad: map01/b: ", "0 a.txt=abc; 1 map01/b!damaged data; "},
        {SAMPLE_ZIP, 155, "d:9", 1, "a.ad: map01/b: ", "0 a.txt=abc; 1 map01/b!damaged data; "},
        {SAMPLE_ZIP, 155, "d:-1", 1, "map01/b: takes the archive past the limit",
         "0 a.txt=abc; 1 map01/b!over a limit; "},
        {SAMPLE_ZIP, 131, "'XX'", 1, "directory breaks off", "0 a.txt=abc; 1 !damaged data; "},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ud_archive *archive = archive_from_blob(
            "a.ad", patched(blob_of(cases[i].bytes), cases[i].at, cases[i].patch), 0);
        SAME_TEXT(archive_text(archive), cases[i].entries);
        ud_file *file = NULL;
        const ud_status status = ud_archive_open_entry(archive, cases[i].index, &file);
        REQUIRE(status < 0 && !file);
        FAILS(status, status, cases[i].words);
        ud_archive_free(archive);
    }
}
END_TEST

START_TEST(numbers_an_entry_whose_name_would_fill_a_message)
{
    ud_archive *archive = archive_from_blob(
        "a",
        blob_of(ZIP_LOCAL "00*26" ZIP_CENTRAL "00*22 w:9000 00*12 d:1 'x'*9000" ZIP_END
                          "w:1 w:1 d:9046 d:30 w:0"),
        UD_ARCHIVE_DETECT);
    ud_file *file = NULL;
    FAILS(ud_archive_open_entry(archive, 0, &file), UD_ERROR_DAMAGED,
          "a: record 0: its local header is missing");
    ud_archive_free(archive);
}
END_TEST

START_TEST(looks_up_by_index_and_name)
{
    ud_archive *archive = archive_from_blob(
        "a", FLEX(blob_of(""), named("npc.dat", blob_of("'one'")), named("NPC.DAT", blob_of(""))),
        0);
    uint32_t index = 0;
    OK(ud_archive_find(archive, "NPC.DAT", &index));
    REQUIRE(index == 1);
    FAILS(ud_archive_find(archive, "npc", &index), UD_ERROR_NOT_FOUND, "a: has no npc");
    ud_entry entry = {.struct_size = sizeof entry};
    OK(ud_archive_get_entry(archive, 1, &entry));
    REQUIRE(entry.index == 1 && entry.offset == 0x98 + 13 && entry.stored_size == 3);
    FAILS(ud_archive_get_entry(archive, 0, &entry), UD_ERROR_NOT_FOUND, "0: the slot is empty");
    FAILS(ud_archive_get_entry(archive, 3, &entry), UD_ERROR_NOT_FOUND, "3: past the last slot");
    ud_archive_free(archive);

    archive = archive_from_blob("a", blob_of(SAMPLE_EXULT_SAVE), 0);
    OK(ud_archive_get_entry(archive, 1, &entry));
    REQUIRE(entry.offset == 155 && entry.stored_size == 5 && entry.size == 10);
    ud_archive_free(archive);
}
END_TEST

/* Goes down through record 0 until something fails, and gives the file at the bottom. */
static ud_status descend(ud_context_options options, blob bytes, int depth, ud_file **file)
{
    options.struct_size = sizeof options;
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    *file = file_in(context, "a", bytes.data, bytes.size);
    ud_context_free(context);
    ud_status status = UD_OK;
    for (; depth > 0 && status == UD_OK; depth--) {
        ud_archive *archive = NULL;
        status = ud_archive_open(*file, UD_ARCHIVE_DETECT, &archive);
        ud_file_free(*file);
        *file = NULL;
        STEP(status, ud_archive_open_entry(archive, 0, file));
        ud_archive_free(archive);
    }
    return status;
}

START_TEST(opens_archives_within_archives_up_to_the_limit)
{
    const blob nest = U8_SAVE(named("N.DAT", FLX(FLEX(blob_of(SAMPLE_EXULT_SAVE)))));
    ud_file *file = NULL;
    OK(descend((ud_context_options){.max_nesting = 4}, nest, 4, &file));
    SAME_TEXT(ud_file_name(file), "a: N.DAT: record 0: record 0: a.txt");
    SAME_BYTES(blob_from_file(file), blob_of("'abc'"));
    ud_file_free(file);
    FAILS(descend((ud_context_options){.max_nesting = 3}, nest, 4, &file), UD_ERROR_LIMIT,
          "record 0: archives nest deeper than the limit of 3");
    const blob holds_itself = blob_of(FLEX_MARK "d:1 @80 d:0 d:0x88");
    FAILS(descend((ud_context_options){0}, holds_itself, 100, &file), UD_ERROR_LIMIT,
          "nest deeper than the limit of 64");
}
END_TEST

START_TEST(keeps_to_the_limits_on_slots_and_growth)
{
    const char *const of_two[] = {SAMPLE_NAMED_FLEX, SAMPLE_IFF, SAMPLE_U8_SAVE, SAMPLE_ZIP};
    ud_file *file = NULL;
    for (size_t i = 0; i < COUNT(of_two); i++) {
        OK(descend((ud_context_options){.max_entries = 2}, blob_of(of_two[i]), 1, &file));
        ud_file_free(file);
        FAILS(descend((ud_context_options){.max_entries = 1}, blob_of(of_two[i]), 1, &file),
              UD_ERROR_LIMIT, "a: has more slots than the limit of 1");
    }
    /* Three slots that each hold the whole file of 152 bytes. */
    const blob shared = blob_of(FLEX_MARK "d:3 @80 d:0 d:152 d:0 d:152 d:0 d:152");
    const ud_context_options options = {.struct_size = sizeof options, .max_inflated_size = 152};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    file = file_in(context, "a", shared.data, shared.size);
    ud_archive *archive = NULL;
    OK(ud_archive_open(file, UD_ARCHIVE_DETECT, &archive));
    SAME_TEXT(archive_text(archive), "0 =; 1 =; 2 !over a limit; ");
    ud_archive_free(archive);
    ud_file_free(file);
    ud_context_free(context);
}
END_TEST

START_TEST(names_the_file_wherever_it_is_cut)
{
    for (size_t i = 0; i < COUNT(samples); i++) {
        const blob whole = blob_of(samples[i].bytes);
        for (size_t size = 0; size < whole.size; size++) {
            ud_file *file = file_of("cut", whole.data, size);
            ud_archive *archive = NULL;
            const ud_status status = ud_archive_open(file, samples[i].format, &archive);
            if (status == UD_OK) {
                archive_text(archive);
            } else {
                REQUIRE(status == UD_ERROR_FORMAT || status == UD_ERROR_DAMAGED);
                FAILS(status, status, "cut: ");
            }
            ud_archive_free(archive);
            ud_file_free(file);
        }
    }
}
END_TEST

RUN_TESTS(reads_every_format_detected_or_forced, takes_or_leaves_names_when_told_to,
          refuses_what_is_no_archive, opens_a_flx_with_any_label_when_told_to,
          keeps_damage_to_its_own_entry, numbers_an_entry_whose_name_would_fill_a_message,
          looks_up_by_index_and_name, opens_archives_within_archives_up_to_the_limit,
          keeps_to_the_limits_on_slots_and_growth, names_the_file_wherever_it_is_cut)
