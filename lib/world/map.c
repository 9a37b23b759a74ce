/* Opening maps, and walking their objects. */
#include "world/map.h"

#include "core/sized.h"
#include "world/save.h"

ud_status ud_map_create(const ud_game *game, const ud_save *save, uint32_t number, size_t size,
                        void (*destroy)(void *handle), ud_map **map)
{
    const ud_types *types = NULL;
    UD_TRY(ud_game_types(game, &types));
    *map = ud_handle_create(game->handle.context, size, destroy);
    if (!*map) {
        return UD_ERROR_MEMORY;
    }
    (*map)->ops = game->ops->maps;
    (*map)->game = ud_retain(game);
    (*map)->save = ud_retain(save);
    (*map)->types = types;
    (*map)->number = number;
    return UD_OK;
}

void ud_map_destroy(void *handle)
{
    ud_map *map = handle;
    ud_release(map->save);
    ud_release(map->game);
}

ud_status ud_map_check_room(const ud_map *map)
{
    /* The other half is for terrain, which repeats and so takes no memory. */
    const uint32_t limit = map->handle.context->options.max_objects;
    return atomic_load(&((ud_map *)ud_mutable(map))->loaded_things) <= limit / 2
               ? UD_OK
               : UD_FAIL(UD_ERROR_LIMIT, "map %u stores more than half the limit of %u objects",
                         map->number, limit);
}

ud_status ud_map_admit(const ud_map *map, uint32_t key, const ud_list *list, ud_status status)
{
    ud_map *shared = ud_mutable(map);
    /* Threads may each make the same list. One that failed counts too, since the work was done. */
    if (list && !ud_is_transient(status) && !atomic_exchange(&shared->is_counted[key], true)) {
        atomic_fetch_add(&shared->loaded_things, list->things.count);
    }
    return status == UD_OK ? ud_map_check_room(map) : status;
}

static ud_status open_map(const ud_game *game, const ud_save *save, uint32_t number, ud_map **map)
{
    if (number == UD_NONE) {
        UD_TRY(ud_save_current_map(save, &number));
    }
    bool exists = false;
    UD_TRY(number < UD_MAX_MAPS ? game->ops->maps->exists(game, save, number, &exists) : UD_OK);
    if (!exists) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no map %u", game->install.root->path, number);
    }
    ud_map *made = NULL;
    const ud_status status = game->ops->maps->open(game, save, number, &made);
    *map = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_map_open(const ud_game *game, const ud_save *save, uint32_t number, ud_map **map)
{
    UD_REQUIRE_RESULT(map);
    UD_REQUIRE(game);
    ud_save *state = NULL;
    UD_TRY(ud_save_or_start(game, save, &state));
    const ud_status status = open_map(game, state, number, map);
    ud_release(state);
    return status;
}

void ud_map_free(ud_map *map)
{
    ud_release(map);
}

ud_status ud_map_get_info(const ud_map *map, ud_map_info *info)
{
    UD_REQUIRE(map);
    const ud_map_info own = {0, map->number, map->ops->size, map->ops->period != 0};
    return UD_GIVE(info, &own);
}

struct ud_map_iter {
    ud_handle handle;
    const ud_save *save;
    uint32_t next;
};

static void destroy_map_iter(void *handle)
{
    ud_release(((ud_map_iter *)handle)->save);
}

ud_status ud_map_iter_create(const ud_game *game, const ud_save *save, ud_map_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(game);
    ud_save *state = NULL;
    UD_TRY(ud_save_or_start(game, save, &state));
    *iter = ud_handle_create(game->handle.context, sizeof **iter, destroy_map_iter);
    if (!*iter) {
        ud_release(state);
        return UD_ERROR_MEMORY;
    }
    (*iter)->save = state;
    return UD_OK;
}

ud_status ud_map_iter_next(ud_map_iter *iter, uint32_t *number)
{
    UD_REQUIRE(iter && number);
    const ud_game *game = iter->save->game;
    bool exists = false;
    while (!exists && iter->next < UD_MAX_MAPS) {
        *number = iter->next++;
        const ud_status status = game->ops->maps->exists(game, iter->save, *number, &exists);
        if (status != UD_OK) {
            /* What failed is a file that all maps share. */
            iter->next = UD_MAX_MAPS;
            return status;
        }
    }
    return exists ? UD_OK : UD_END;
}

void ud_map_iter_free(ud_map_iter *iter)
{
    ud_release(iter);
}
