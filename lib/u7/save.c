#include "u7/save.h"

#include "u7/ireg.h"

static ud_status fill_save(ud_save *save, const ud_archive *container)
{
    ud_archive *members = NULL;
    UD_TRY(ud_u7_gather_members(container, &members));
    save->members = members;
    save->format = UD_SAVE_INITGAME;
    save->kind = save->game->kind;
    const ud_types *types = NULL;
    UD_TRY(ud_game_types(save->game, &types));
    save->types = ud_retain(types);
    return UD_OK;
}

ud_status ud_u7_save_open(const ud_archive *container, const ud_game *game, ud_save **save)
{
    ud_save *made = ud_save_create(container->handle.context, &ud_u7_save_ops, game);
    const ud_status status = made ? fill_save(made, container) : UD_ERROR_MEMORY;
    *save = ud_keep_if_ok(status, made);
    return status;
}

static ud_status open_start(const ud_game *game, ud_save **save)
{
    ud_file *loaded = NULL;
    ud_archive *container = NULL;
    UD_TRY(ud_game_load_optional(game, "initgame.dat", &loaded));
    ud_status status = loaded ? ud_archive_open(loaded, UD_ARCHIVE_DETECT, &container)
                              : ud_members_create(game->handle.context, game->install.data->path,
                                                  NULL, &container);
    status = status == UD_OK ? ud_u7_save_open(container, game, save) : status;
    ud_release(container);
    ud_release(loaded);
    return status;
}

static ud_status current_map(const ud_save *save, uint32_t *number)
{
    (void)save;
    *number = 0;
    return UD_OK;
}

const ud_save_ops ud_u7_save_ops = {
    .open_start = open_start,
    .current_map = current_map,
    .describe = ud_u7_describe,
};
