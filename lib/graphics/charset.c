#include "graphics/charset.h"

#include "core/bytes.h"
#include "core/text.h"

enum {
    FIRST_LOW_ACCENT = 0x01,
    FIRST_HIGH_ACCENT = 0x81
};

static const uint_least16_t low_accents[] = u"ÇüéâäàçêÊÂëèÈïîìÄÉôöûùÖÜáÁÀßíóú";
static const uint_least16_t high_accents[] = u"ÑñÓÚ¿¡";

static const uint_least16_t runes[] = u"ᚫᚨᚪᛒᚳᚲᛞᛖᚠᚷᚻᚺᛁᛄᛃᛣᛚᛗᚾᚩᛈᛩᚱᛋᛊᛏᚢᚡᚹᛉᚣᛎᚦᛟᛝᛜᛠᛥ᛫";
static const char rune_frames[] = "aaabccdefghhijjklmnopqrsstuvwxyz()**+,|";
_Static_assert(UD_COUNT(runes) == UD_COUNT(rune_frames), "each rune has a frame");

uint32_t ud_u7_accented_letter(uint8_t byte)
{
    if (byte >= FIRST_HIGH_ACCENT) {
        return high_accents[UD_MIN((size_t)byte - FIRST_HIGH_ACCENT, UD_COUNT(high_accents) - 1)];
    }
    return byte >= FIRST_LOW_ACCENT && byte < ' ' ? low_accents[byte - FIRST_LOW_ACCENT] : 0;
}

uint32_t ud_charset_frame(uint32_t charset, uint32_t letter)
{
    if (charset >= UD_CHARSET_U8 || letter < 0x80) {
        return ud_cp437_from_letter(letter);
    }
    for (size_t i = 0; charset == UD_CHARSET_U7_RUNES && runes[i]; i++) {
        if (runes[i] == letter) {
            return (uint32_t)rune_frames[i];
        }
    }
    for (uint32_t byte = 0; byte < FIRST_HIGH_ACCENT + UD_COUNT(high_accents); byte++) {
        if (ud_u7_accented_letter((uint8_t)byte) == letter) {
            return byte;
        }
    }
    return UD_NONE;
}
