/*
 * The games' text: textmsg.txt, text.flx, identities, a mod's .cfg and the names in usecode.
 * The first byte is 0 for Ultima VII, 1 for its mod "m" and 2 for Ultima VIII; the next two are a
 * number to ask about, and then come the files.
 */
#include "stage.h"
#include "tour.h"

static bool read_text(const ud_game *game, uint32_t number)
{
    bool has_text = false;
    ud_type type = BLANK(ud_type);
    if (WORKS(ud_game_get_type(game, number, &type))) {
        expect_utf8(type.name);
        expect_utf8(type.plural);
        expect_utf8(type.article);
    }
    for (uint32_t section = UD_U7_TEXT_SHAPES; section <= UD_U7_TEXT_FRAMES; section++) {
        const char *text = NULL;
        if (WORKS(is_pagan(game) ? ud_u8_get_class_name(game, 1024 * section + number, &text)
                                 : ud_u7_get_text(game, section, number, &text))) {
            expect_utf8(text);
            has_text = true;
        }
    }
    return has_text;
}

bool fuzz_text(slice input)
{
    const int kind = take_byte(&input) % 3;
    uint32_t number = take_byte(&input);
    number |= (uint32_t)take_byte(&input) << 8;
    stage *own = stage_create(input);
    ud_game *game = stage_game(own, UD_KERNELS_BEST, kind == 2 ? "u8" : "u7",
                               kind == 1 ? "u7/mods/m.cfg" : NULL);
    bool parsed = false;
    if (game) {
        ud_game_info info = BLANK(ud_game_info);
        MUST(ud_game_get_info(game, &info));
        expect_utf8(info.title);
        expect_utf8(info.identity);
        for (uint32_t i = 0; i < 4; i++) {
            parsed |= read_text(game, i ? i - 1 : number);
        }
    }
    ud_game_free(game);
    stage_free(own);
    return parsed;
}
