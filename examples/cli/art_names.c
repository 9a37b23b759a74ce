#include "art_names.h"

#include "paths.h"

#include <stdlib.h>

known_art identify_art(const request *asked)
{
    static const struct {
        const char *file;
        known_art art;
    } files[] = {
        {"fonts.vga", {UD_GAME_BLACK_GATE, UD_ART_FONTS}},
        {"gumps.vga", {UD_GAME_BLACK_GATE, UD_ART_GUMPS}},
        {"pointers.shp", {UD_GAME_BLACK_GATE, UD_ART_POINTERS}},
        {"sprites.vga", {UD_GAME_BLACK_GATE, UD_ART_SPRITES}},
        {"u8fonts.flx", {UD_GAME_PAGAN, UD_ART_FONTS}},
        {"u8mouse.shp", {UD_GAME_PAGAN, UD_ART_POINTERS}},
    };
    known_art art = {0, 0};
    for (size_t i = 0; i < COUNT(files); i++) {
        art = compare_names(base_name(asked->path), files[i].file) == 0 ? files[i].art : art;
    }
    if (art.kind != UD_GAME_BLACK_GATE) {
        return art;
    }
    /* Other games number their gumps and sprites in their own ways. */
    char *folder = folder_of(asked->path);
    ud_game *game = NULL;
    ud_game_info info = SIZED(ud_game_info);
    if (ud_game_open(NULL, folder, NULL, &game) == UD_OK && ok(ud_game_get_info(game, &info))) {
        art.kind = info.kind;
    }
    ud_game_free(game);
    free(folder);
    return art;
}

const char *art_name(known_art art, uint32_t record, uint32_t frame)
{
    return art.kind ? ud_art_name(art.kind, art.role, art.role == UD_ART_POINTERS ? frame : record)
                    : "";
}
