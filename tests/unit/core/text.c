/* Text, names, and the checked reader and writer. */
#include "blob.h"

#include "core/bytes.h"
#include "core/text.h"

static blob taken_from(ud_writer *writer)
{
    OK(writer->status);
    blob bytes = {0};
    put_data(&bytes, writer->data, writer->size);
    ud_writer_clear(writer);
    return bytes;
}

START_TEST(reads_and_writes_utf8)
{
    static const struct {
        const char *bytes;
        uint32_t letter;
    } cases[] = {
        {"7F", 0x7F},
        {"C2 80", 0x80},
        {"DF BF", 0x7FF},
        {"E0 A0 80", 0x800},
        {"EF BF BF", 0xFFFF},
        {"F0 90 80 80", 0x10000},
        {"F4 8F BF BF", 0x10FFFF},
        {"80", UD_NONE},
        {"C1 BF", UD_NONE},
        {"E0 9F BF", UD_NONE},
        {"ED A0 80", UD_NONE},
        {"F4 90 80 80", UD_NONE},
        {"F8 88 80 80", UD_NONE},
        {"E2 82", UD_NONE},
        {"C3 41", UD_NONE},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob bytes = blob_of(cases[i].bytes);
        const char *start = (const char *)bytes.data;
        const char *at = start;
        const bool valid = cases[i].letter != UD_NONE;
        REQUIRE(ud_utf8_next(&at, start + bytes.size) == cases[i].letter);
        REQUIRE(at == start + (valid ? bytes.size : 1));
        REQUIRE(ud_utf8_is_valid(bytes.data, bytes.size) == valid);
        if (valid) {
            ud_writer writer = {.context = ud_context_or_default(NULL)};
            ud_write_utf8(&writer, cases[i].letter);
            SAME_BYTES(taken_from(&writer), bytes);
        }
    }
}
END_TEST

START_TEST(reads_fields_as_utf8_or_code_page_437)
{
    static const char *const cases[][2] = {
        {"'ab' 00 'junk'", "ab"},
        {"'full'", "full"},
        {"00 'junk'", ""},
        {"'f' C3 BC 'r'", "f\xC3\xBCr"},
        {"'f' 81 'r'", "f\xC3\xBCr"},
        {"9B E1 FE", "\xC2\xA2\xC3\x9F\xE2\x96\xA0"},
    };
    const ud_context *context = ud_context_or_default(NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob field = blob_of(cases[i][0]);
        char *text = ud_text_from_field(context, field.data, field.size);
        SAME_TEXT(text, cases[i][1]);
        ud_deallocate(context, text);
    }
    for (uint32_t byte = 0; byte < 256; byte++) {
        REQUIRE(ud_cp437_from_letter(ud_cp437_to_letter((uint8_t)byte)) == byte);
    }
    REQUIRE(ud_cp437_from_letter(0x20AC) == UD_NONE);
}
END_TEST

START_TEST(reads_text_files_from_any_editor)
{
    static const struct {
        const char *stored;
        const char *text;
        bool is_unicode;
    } cases[] = {
        {"", "", false},
        {"'a' 81", "'a' 81", false},
        {"EF BB BF 'a'", "'a'", true},
        {"FF FE 'a' 00 FC 00", "'a' C3 BC", true},
        {"FE FF 00 'a' D8 3D DE 00", "'a' F0 9F 98 80", true},
        {"'a' 00 'b' 00 'c'", "'ab'", true},
        {"00 'a' 00 'b'", "'ab'", true},
        {"FF FE 3D D8 'a' 00 00 DE", "'a'", true},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const blob stored = blob_of(cases[i].stored);
        ud_writer writer = {.context = ud_context_or_default(NULL)};
        REQUIRE(ud_write_text_file(&writer, stored.data, stored.size) == cases[i].is_unicode);
        SAME_BYTES(taken_from(&writer), blob_of(cases[i].text));
    }
}
END_TEST

START_TEST(splits_lines_at_any_ending)
{
    const char *text = "a\r\nb\n\nc\r\rd";
    const char *end = text + strlen(text);
    blob lines = {0};
    const char *line = NULL;
    for (size_t length = 0; ud_next_line(&text, end, &line, &length);) {
        put_text(&lines, "[%.*s]", (int)length, line);
    }
    SAME_TEXT((const char *)lines.data, "[a][b][][c][][d]");
}
END_TEST

START_TEST(compares_names_in_any_letter_case)
{
    REQUIRE(ud_name_compare("Npc.DAT", "nPC.dat") == 0);
    REQUIRE(ud_name_compare("a", "B") < 0 && ud_name_compare("ab", "A") > 0);
    REQUIRE(ud_name_compare("[", "{") != 0 && ud_name_compare("\xC3", "z") > 0);
    REQUIRE(ud_name_matches("U7IREG4E", "u7ireg??"));
    REQUIRE(!ud_name_matches("u7ireg4", "u7ireg??") && !ud_name_matches("u7ireg4e0", "u7ireg??"));
    REQUIRE(ud_name_ends_with("XMIDI.AD", ".ad") && !ud_name_ends_with("ad", ".ad"));
}
END_TEST

START_TEST(reads_and_writes_integers)
{
    const blob bytes = blob_of("81 02 80 FE FF 01 02 03 84 84 03 02 01");
    ud_reader reader = ud_reader_at(bytes.data, bytes.size, 0);
    REQUIRE(ud_get_s8(bytes.data) == -127 && ud_read_u8(&reader) == 0x81);
    REQUIRE(ud_read_u16(&reader) == 0x8002 && ud_read_s16(&reader) == -2);
    REQUIRE(ud_read_u32(&reader) == 0x84030201 && ud_read_u32_be(&reader) == 0x84030201);
    REQUIRE(!reader.failed && ud_reader_left(&reader) == 0);

    ud_writer writer = {.context = ud_context_or_default(NULL)};
    ud_write_u8(&writer, 0x81);
    ud_write_u16(&writer, 0x8002);
    ud_write_u16(&writer, (uint32_t)-2);
    ud_write_u32(&writer, 0x84030201);
    ud_write_u32_be(&writer, 0x84030201);
    SAME_BYTES(taken_from(&writer), bytes);
}
END_TEST

START_TEST(stays_failed_after_one_overrun)
{
    ud_reader reader = ud_reader_at((const uint8_t *)"abc", 3, 0);
    REQUIRE(ud_read_u32(&reader) == 0 && reader.failed);
    REQUIRE(ud_read_u8(&reader) == 0 && !ud_read_bytes(&reader, 0));
    REQUIRE(ud_reader_at((const uint8_t *)"abc", 3, 0x100000000).failed);
    REQUIRE(ud_fits(3, 0, 3) && !ud_fits(2, UINT64_MAX, 3));

    ud_writer writer = {.context = ud_context_or_default(NULL)};
    ud_write_u8(&writer, 1);
    REQUIRE(!ud_write_space(&writer, SIZE_MAX));
    ud_write_u8(&writer, 2);
    REQUIRE(writer.status == UD_ERROR_MEMORY && writer.size == 1);
    ud_writer_clear(&writer);
}
END_TEST

RUN_TESTS(reads_and_writes_utf8, reads_fields_as_utf8_or_code_page_437,
          reads_text_files_from_any_editor, splits_lines_at_any_ending,
          compares_names_in_any_letter_case, reads_and_writes_integers,
          stays_failed_after_one_overrun)
