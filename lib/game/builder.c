/* Begins a builder for the game that is asked for. */
#include "u7/builder.h"
#include "u8/builder.h"

static ud_status create(const ud_context *context, uint32_t kind, uint32_t flags,
                        ud_game_builder **builder)
{
    UD_REQUIRE(kind >= UD_GAME_BLACK_GATE && kind <= UD_GAME_PAGAN && flags <= UD_BUILD_EXTENDED);
    *builder = kind == UD_GAME_PAGAN
                   ? ud_builder_create(context, &ud_u8_builder_ops, &ud_u8_map_ops)
                   : ud_builder_create(context, &ud_u7_builder_ops, &ud_u7_map_ops);
    if (!*builder) {
        return UD_ERROR_MEMORY;
    }
    (*builder)->kind = kind;
    (*builder)->is_extended = flags & UD_BUILD_EXTENDED;
    return UD_OK;
}

ud_status ud_game_builder_create(const ud_context *context, uint32_t kind, uint32_t flags,
                                 ud_game_builder **builder)
{
    UD_REQUIRE_RESULT(builder);
    ud_game_builder *made = NULL;
    UD_TRY(create(context, kind, flags, &made));
    const ud_status status = made->ops->begin_empty(made);
    *builder = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_game_builder_create_from(const ud_game *game, const ud_save *save, uint32_t flags,
                                      ud_game_builder **builder)
{
    UD_REQUIRE_RESULT(builder);
    UD_REQUIRE(game);
    ud_game_builder *made = NULL;
    ud_save *state = NULL;
    UD_TRY(create(game->handle.context, game->kind, flags, &made));
    ud_status status = ud_save_or_start(game, save, &state);
    made->game = ud_retain(game);
    made->save = state;
    if (status == UD_OK && ud_is_u7(game) && !made->is_extended) {
        status = ud_u7_is_extended(game, state, &made->is_extended);
    }
    *builder = ud_keep_if_ok(status, made);
    return status;
}
