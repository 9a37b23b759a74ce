/* text.flx and textmsg.txt. */
#include "heap.h"
#include "u7_install.h"

/* "article|singular|plural". */
static const char *name_on(disk *own, uint32_t shape)
{
    ud_game *game = u7_open_game(own);
    ud_type type = {.struct_size = sizeof type};
    OK(ud_game_get_type(game, shape, &type));
    const char *text = put_text(&(blob){0}, "%s|%s|%s", type.article, type.name, type.plural);
    ud_game_free(game);
    return text;
}

/* Every line, as "s5=text; " for shapes, with "m" for messages and "f" for frames. */
static const char *lines_on(disk *own)
{
    ud_game *game = u7_open_game(own);
    blob text = blob_of("");
    for (uint32_t section = 0; section < 3; section++) {
        for (uint32_t number = 0; number < 1300; number++) {
            const char *line = NULL;
            const ud_status status = ud_u7_get_text(game, section, number, &line);
            if (status != UD_ERROR_NOT_FOUND) {
                OK(status);
                put_text(&text, "%c%u=%s; ", "smf"[section], number, line);
            }
        }
    }
    ud_game_free(game);
    return (const char *)text.data;
}

static disk *disk_with_typed(blob text)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "textmsg.txt", text);
    return own;
}

static void expect_name(const char *stored, const char *wanted)
{
    blob typed = blob_of("'0:'");
    put(&typed, stored);
    disk *own = disk_with_typed(typed);
    SAME_TEXT(name_on(own, 0), wanted);
    disk_remove(own, U7_STATIC "textmsg.txt");
    disk_put(own, U7_STATIC "text.flx", FLEX(blob_of(stored)));
    SAME_TEXT(name_on(own, 0), wanted);
    SAME_TEXT(disk_take_warnings(own), "");
}

START_TEST(splits_a_name_with_exactly_three_slashes)
{
    expect_name("'a/glass bead//s' 00", "a|glass bead|glass beads");
    expect_name("'/rivet//s'", "|rivet|rivets");
    expect_name("'a/kni/fe/ves' 00 'junk/'", "a|knife|knives");
    expect_name("'on/off'", "|on/off|on/off");
    expect_name("'a/b/c/d/e'", "|a/b/c/d/e|a/b/c/d/e");
    expect_name("'///'", "||");
    expect_name("00", "||");
}
END_TEST

START_TEST(turns_french_and_german_names_into_utf8)
{
    expect_name("'une/' 03 'p' 03 'e//s'", "une|épée|épées");
    expect_name("'ein/F/a' 1C '/' 05 'sser'", "ein|Faß|Fässer");
    expect_name("01 02 04 06 07 08 0B 0C 0E 0F 10 11 12 13 14 15 16 17 18 19 1A 1B 1D 1E 1F '///'",
                "ÇüâàçêëèïîìÄÉôöûùÖÜáÁÀíóú||");
    expect_name("81 82 83 84 85 86 09 'x///'", "ÑñÓÚ¿¡\tx||");
    expect_name("'œuf Ñ'", "|œuf Ñ|œuf Ñ");
}
END_TEST

START_TEST(divides_text_flx_into_sections)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "text.flx", FLEX(blob_of("'a/b//s' 00"), {0}, blob_of("00")));
    u7_put_record(own, U7_STATIC "text.flx", 0x3FF, blob_of("'last' 00"));
    u7_put_record(own, U7_STATIC "text.flx", 0x400, blob_of("'hello' 00"));
    u7_put_record(own, U7_STATIC "text.flx", 0x501, blob_of("'pearl' 00"));
    u7_put_record(own, U7_STATIC "text.flx", 0x600, blob_of("'loiter' 00"));
    SAME_TEXT(lines_on(own), "s0=a/b//s; s1023=last; m0=hello; f1=pearl; f256=loiter; ");
    SAME_TEXT(name_on(own, 1024), "||");
}
END_TEST

START_TEST(keeps_the_names_before_a_cut)
{
    disk *own = u7_disk();
    const blob whole = FLEX(blob_of("'one' 00"), blob_of("'two' 00"));
    disk_put(own, U7_STATIC "text.flx", cut(whole, whole.size - 2));
    SAME_TEXT(lines_on(own), "s0=one; ");
    REQUIRE(strstr(disk_take_warnings(own), "u7/static/text.flx: record 1"));

    disk_put(own, U7_STATIC "text.flx", cut(whole, 100));
    ud_game *game = u7_open_game(own);
    ud_type type = {.struct_size = sizeof type};
    FAILS(ud_game_get_type(game, 0, &type), UD_ERROR_DAMAGED, "u7/static/text.flx");
    ud_game_free(game);
}
END_TEST

START_TEST(reads_the_lines_of_textmsg_txt)
{
    static const char *const cases[][2] = {
        {"10:ten\n0x1f:hex\n0X2A:HEX\n010:octal\n0:zero",
         "s0=zero; s8=octal; s10=ten; s31=hex; s42=HEX; "},
        {":a\n7:b\n:c\n", "s0=a; s1=c; s7=b; "},
        {"# 1:no\n\n \t\n 2 : a: #b \n", "s2= a: #b ; "},
        {"1:a\r2:b\r\n3:c\n\x1A", "s1=a; s2=b; s3=c; "},
        {"1:old\n1:new\n2:gone\n2:\n", "s1=new; "},
        {"0x3ff:a\n0x400:b\n0x502:c\n", "s1023=a; m0=b; f2=c; "},
        {"%%section miscnames\n1:c\n%%endsection\n%%section shapes \n1030:a\n"
         "%%endsection shapes\n%%section\tmsgs\n0x100:b\n%%endsection\n",
         "s1030=a; m256=b; f1=c; "},
        {"%%section shapes_old\n1:a\n%%endsection\n2:b", "s2=b; "},
        {"%%section shapes\n4294967297:a\n0x100000002:b\n", ""},
        {"", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        blob text = {0};
        put_text(&text, "%s", cases[i][0]);
        disk *own = disk_with_typed(text);
        SAME_TEXT(lines_on(own), cases[i][1]);
        SAME_TEXT(disk_take_warnings(own), "");
    }
}
END_TEST

START_TEST(warns_once_of_lines_that_it_cannot_read)
{
    disk *own = disk_with_typed(blob_of("'1:a' 0D 0A 0D 0A '09:b' 0D 0A '-1:c' 0A 'd' 0A '2:e'"));
    SAME_TEXT(lines_on(own), "s1=a; s2=e; ");
    SAME_TEXT(disk_take_warnings(own),
              "u7/static/textmsg.txt: line 3 is not \"number:text\"; such lines are left out\n");
}
END_TEST

START_TEST(reads_textmsg_txt_as_editors_save_it)
{
    static const char *const forms[] = {
        "'1:é€' 0A '2:b'",
        "EF BB BF '1:é€' 0D 0A '2:b' 0D 0A",
        "FF FE w:0x31 w:0x3A w:0xE9 w:0x20AC w:13 w:10 w:0x32 w:0x3A w:0x62",
        "FE FF 00 31 00 3A 00 E9 20 AC 00 0A 00 32 00 3A 00 62",
    };
    for (size_t i = 0; i < COUNT(forms); i++) {
        disk *own = disk_with_typed(blob_of(forms[i]));
        SAME_TEXT(lines_on(own), "s1=é€; s2=b; ");
        SAME_TEXT(disk_take_warnings(own), "");
    }
    disk *own = disk_with_typed(blob_of("'1:' E9 'p' E9 'e' 0A '2:' 9C 'uf d' 92 'or'"));
    SAME_TEXT(lines_on(own), "s1=épée; s2=œuf d’or; ");
    REQUIRE(strstr(disk_take_warnings(own), "u7/static/textmsg.txt: not UTF-8"));
}
END_TEST

START_TEST(takes_the_first_file_that_exists_whole)
{
    disk *own = u7_disk();
    disk_put(own, U7_STATIC "text.flx", FLEX(blob_of("'a'")));
    SAME_TEXT(lines_on(own), "s0=a; ");
    disk_put(own, U7_PATCH "text.flx", FLEX({0}, blob_of("'b'")));
    SAME_TEXT(lines_on(own), "s1=b; ");
    disk_put(own, U7_STATIC "textmsg.txt", blob_of("'2:c'"));
    SAME_TEXT(lines_on(own), "s2=c; ");
    disk_put(own, U7_PATCH "textmsg.txt", blob_of("'3:d'"));
    SAME_TEXT(lines_on(own), "s3=d; ");
}
END_TEST

static ud_status read_a_name(const ud_context *context)
{
    ud_game *game = NULL;
    const char *name = NULL;
    ud_status status = ud_game_open(context, "u7", NULL, &game);
    STEP(status, ud_u7_get_text(game, UD_U7_TEXT_SHAPES, U7_KEY, &name));
    REQUIRE(status != UD_OK || strcmp(name, "key") == 0);
    ud_game_free(game);
    return status;
}

START_TEST(survives_running_out_of_memory)
{
    disk *own = u7_disk();
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, read_a_name);
    own = disk_with_typed(blob_of("'163:key' 0A '900:a/b//s'"));
    disk_fail_each(own, &own->allocations, UD_ERROR_MEMORY, read_a_name);
}
END_TEST

RUN_TESTS(splits_a_name_with_exactly_three_slashes, turns_french_and_german_names_into_utf8,
          divides_text_flx_into_sections, keeps_the_names_before_a_cut,
          reads_the_lines_of_textmsg_txt, warns_once_of_lines_that_it_cannot_read,
          reads_textmsg_txt_as_editors_save_it, takes_the_first_file_that_exists_whole,
          survives_running_out_of_memory)
