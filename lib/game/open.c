/* Hands an install to the game that it is. */
#include "game/install.h"

#include "core/sized.h"
#include "u7/game.h"
#include "u8/game.h"

static ud_status open_game(const ud_context *context, const char *path,
                           const ud_game_options *options, ud_install *install, ud_game **game)
{
    ud_engine engine = UD_ENGINE_NONE;
    UD_TRY(ud_find_install(context, path, options->language, install, &engine));
    if (engine == UD_ENGINE_CRUSADER) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED, "%s: this is Crusader, which is not supported",
                       install->root->path);
    }
    if (!options->patch) {
        UD_TRY(ud_optional(ud_folder_open_child(install->root, "patch", &install->patch)));
    } else if (options->patch[0]) {
        UD_TRY(ud_find_patch(context, options->patch, &install->patch));
    }
    return engine == UD_ENGINE_U7 ? ud_u7_game_open(install, game)
                                  : ud_u8_game_open(install, options->language, game);
}

ud_status ud_game_open(const ud_context *context, const char *path, const ud_game_options *options,
                       ud_game **game)
{
    UD_REQUIRE_RESULT(game);
    UD_REQUIRE(path);
    ud_game_options own = {0};
    UD_TRY(options ? UD_TAKE(&own, options) : UD_OK);
    UD_REQUIRE(own.language == 0 || (own.language < 128 && strchr("EFGSJ", (int)own.language)));
    ud_install install = {NULL, NULL, NULL};
    const ud_status status = open_game(ud_context_or_default(context), path, &own, &install, game);
    ud_release(install.root);
    ud_release(install.data);
    ud_release(install.patch);
    return status;
}

const char *ud_art_name(uint32_t kind, uint32_t role, uint32_t number)
{
    return kind == UD_GAME_PAGAN ? ud_u8_art_name(role, number)
                                 : ud_u7_art_name(kind, role, number);
}
