#include "world/save.h"

static void destroy_save(void *handle)
{
    ud_save *save = handle;
    ud_lazy_clear(&save->people, 1);
    ud_release(save->members);
    ud_release(save->types);
    ud_release(save->game);
}

ud_save *ud_save_create(const ud_context *context, const ud_save_ops *ops, const ud_game *game)
{
    ud_save *save = ud_handle_create(context, sizeof *save, destroy_save);
    if (save) {
        save->ops = ops;
        save->game = ud_retain(game);
    }
    return save;
}

ud_status ud_save_or_start(const ud_game *game, const ud_save *save, ud_save **state)
{
    UD_REQUIRE(!save || save->game == game);
    *state = ud_retain(save);
    return save ? UD_OK : game->ops->saves->open_start(game, state);
}

static void destroy_people(void *handle)
{
    ud_release(((ud_people *)handle)->list);
}

static ud_status load_people(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_save *save = owner;
    ud_people *people = ud_handle_create(save->handle.context, sizeof *people, destroy_people);
    ud_status status = people ? UD_OK : UD_ERROR_MEMORY;
    if (people && save->ops->load_people) {
        status = save->ops->load_people(save, people);
    }
    *handle = ud_keep_if_ok(status, people);
    return status;
}

ud_status ud_save_people(const ud_save *save, const ud_people **people)
{
    return UD_LAZY_GET(save, &save->people, load_people, 0, people);
}
