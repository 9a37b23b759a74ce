#include "world/save.h"

#include "core/sized.h"

static void destroy_save(void *handle)
{
    ud_save *save = handle;
    ud_lazy_clear(&save->people, 1);
    ud_lazy_clear(&save->facts, 1);
    ud_lazy_clear(&save->own, 1);
    ud_lazy_clear(&save->maps, 1);
    ud_deallocate(save->handle.context, save->title);
    ud_release(save->members);
    ud_release(save->container);
    ud_release(save->types);
    ud_release(save->game);
}

ud_status ud_save_create(const ud_save_ops *ops, const ud_archive *container, const ud_game *game,
                         ud_save **save)
{
    const ud_types *types = NULL;
    *save = NULL;
    UD_TRY(game ? ud_game_types(game, &types) : UD_OK);
    *save = ud_handle_create(container->handle.context, sizeof **save, destroy_save);
    if (!*save) {
        return UD_ERROR_MEMORY;
    }
    (*save)->ops = ops;
    (*save)->game = ud_retain(game);
    (*save)->types = ud_retain(types);
    (*save)->container = ud_retain(container);
    return UD_OK;
}

ud_status ud_open_start_container(const ud_game *game, const ud_file *loaded, uint32_t format,
                                  ud_archive **container)
{
    return loaded
               ? ud_archive_open(loaded, format, container)
               : ud_members_create(game->handle.context, game->install.root->path, NULL, container);
}

ud_status ud_list_over_writer(const ud_file *origin, ud_writer *writer, ud_status status,
                              ud_list **list)
{
    ud_write_space(writer, 0);
    status = status == UD_OK ? writer->status : status;
    ud_file *bytes = NULL;
    if (status == UD_OK) {
        status = ud_file_adopt(origin, writer->data, writer->size, NULL, &bytes);
        writer->data = NULL;
    }
    ud_writer_clear(writer);
    *list = status == UD_OK ? ud_list_create(writer->context, bytes) : NULL;
    ud_release(bytes);
    return status == UD_OK && !*list ? UD_ERROR_MEMORY : status;
}

ud_status ud_save_open_start(const ud_game *game, ud_save **save)
{
    UD_REQUIRE_RESULT(save);
    UD_REQUIRE(game);
    return game->ops->saves->open_start(game, save);
}

ud_status ud_save_or_start(const ud_game *game, const ud_save *save, ud_save **state)
{
    if (save && save->game != game) {
        return UD_FAIL(UD_ERROR_ARGUMENT, "%s: the save was not opened with this game",
                       ud_save_name(save));
    }
    *state = ud_retain(save);
    return save ? UD_OK : ud_save_open_start(game, state);
}

void ud_save_free(ud_save *save)
{
    ud_release(save);
}

static void destroy_facts(void *handle)
{
    ud_writer_clear(&((ud_facts *)handle)->global_flags);
}

static ud_status load_facts(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_save *save = owner;
    ud_facts *facts = ud_handle_create(save->handle.context, sizeof *facts, destroy_facts);
    if (!facts) {
        return UD_ERROR_MEMORY;
    }
    facts->global_flags.context = save->handle.context;
    ud_status status = save->ops->load_facts(save, facts);
    status = status == UD_OK ? facts->global_flags.status : status;
    *handle = ud_keep_if_ok(status, facts);
    return status;
}

ud_status ud_save_get_info(const ud_save *save, ud_save_info *info)
{
    UD_REQUIRE(save);
    const ud_facts *facts = NULL;
    const ud_people *people = NULL;
    UD_TRY(UD_LAZY_GET(save, &save->facts, load_facts, 0, &facts));
    UD_TRY(ud_save_people(save, &people));
    const ud_person *avatar = ud_people_find(people, save->ops->avatar);
    const char *title = save->title ? save->title : save->container->title;
    ud_save_info own = facts->info;
    own.format = save->format;
    own.kind = save->kind;
    own.path = ud_save_name(save);
    own.title = title ? title : "";
    own.avatar = avatar ? avatar->name : "";
    own.saved_at = facts->saved_at;
    own.party = people->party.items;
    own.party_count = (uint32_t)people->party.count;
    own.global_flags = facts->global_flags.data;
    own.global_flag_count = (uint32_t)facts->global_flags.size;
    if (avatar) {
        own.flags |= UD_SAVE_HAS_PLACE;
        own.map = avatar->npc.map;
        own.x = avatar->npc.x;
        own.y = avatar->npc.y;
        own.z = avatar->npc.z;
    }
    return UD_GIVE(info, &own);
}

ud_status ud_save_open_screenshot(const ud_save *save, ud_frame **frame)
{
    UD_REQUIRE_RESULT(frame);
    UD_REQUIRE(save);
    uint32_t index = 0;
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    const ud_shape *shape = NULL;
    UD_TRY(ud_archive_find(save->members, "scrnshot.shp", &index));
    ud_status status = ud_archive_open_entry(save->members, index, &file);
    status = status == UD_OK ? ud_shape_set_open(file, UD_SHAPE_U7, &set) : status;
    status = status == UD_OK ? ud_shape_set_peek(set, 0, &shape) : status;
    status = status == UD_OK ? ud_frame_open(shape, 0, frame) : status;
    ud_release(set);
    ud_release(file);
    return status;
}

ud_status ud_save_open_members(const ud_save *save, ud_archive **members)
{
    UD_REQUIRE_RESULT(members);
    UD_REQUIRE(save);
    *members = ud_retain(save->members);
    return UD_OK;
}
