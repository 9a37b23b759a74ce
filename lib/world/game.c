#include "world/game.h"

#include "core/sized.h"

enum {
    WORLD_LIMIT = 1 << 24,
    WARNING_PROBES = 16
};

void *ud_game_create(const ud_game_ops *ops, const ud_install *install, size_t size,
                     void (*destroy)(void *handle))
{
    ud_game *game = ud_handle_create(install->root->handle.context, size, destroy);
    if (game) {
        game->ops = ops;
        game->install = (ud_install){ud_retain(install->root), ud_retain(install->data),
                                     ud_retain(install->patch)};
    }
    return game;
}

void ud_game_destroy(void *handle)
{
    ud_game *game = handle;
    ud_lazy_clear(game->art, UD_ART_ROLES);
    ud_lazy_clear(&game->palette, 1);
    ud_lazy_clear(&game->translucency, 1);
    ud_lazy_clear(&game->types, 1);
    ud_lazy_clear(&game->texts, 1);
    ud_release(game->install.root);
    ud_release(game->install.data);
    ud_release(game->install.patch);
}

void ud_game_free(ud_game *game)
{
    ud_release(game);
}

ud_status ud_game_get_info(const ud_game *game, ud_game_info *info)
{
    UD_REQUIRE(game);
    const ud_game_info own = {
        .kind = game->kind,
        .title = game->title,
        .path = game->install.root->path,
        .patch = game->install.patch ? game->install.patch->path : "",
        .identity = game->identity,
        .language = game->language,
    };
    return UD_GIVE(info, &own);
}

ud_status ud_open_below(const ud_folder *folder, const char *name, ud_file **file)
{
    const char *slash = strchr(name, '/');
    if (!slash || !folder) {
        return ud_folder_open_file(folder, name, file);
    }
    *file = NULL;
    char *inner_name = ud_format(folder->handle.context, "%.*s", (int)(slash - name), name);
    ud_folder *inner = NULL;
    ud_status status =
        inner_name ? ud_folder_open_child(folder, inner_name, &inner) : UD_ERROR_MEMORY;
    status = status == UD_OK ? ud_folder_open_file(inner, slash + 1, file) : status;
    ud_release(inner);
    ud_deallocate(folder->handle.context, inner_name);
    return status;
}

ud_status ud_game_open_file(const ud_game *game, const char *name, ud_file **file)
{
    UD_REQUIRE_RESULT(file);
    UD_REQUIRE(game && name);
    const ud_install *install = &game->install;
    ud_status status =
        install->patch ? ud_open_below(install->patch, name, file) : UD_ERROR_NOT_FOUND;
    /* Ultima VIII keeps usecode/, sound/ and savegame/ beside static/. */
    if (status == UD_ERROR_NOT_FOUND && game->kind == UD_GAME_PAGAN && strchr(name, '/')) {
        return ud_open_below(install->root, name, file);
    }
    return status == UD_ERROR_NOT_FOUND ? ud_open_below(install->data, name, file) : status;
}

static ud_status load_if_opened(ud_status opened, ud_file *file, ud_file **loaded)
{
    *loaded = NULL;
    const ud_status status = opened == UD_OK ? ud_file_load(file, loaded) : ud_optional(opened);
    ud_release(file);
    return status;
}

ud_status ud_game_load_optional(const ud_game *game, const char *name, ud_file **loaded)
{
    ud_file *file = NULL;
    const ud_status opened = ud_game_open_file(game, name, &file);
    return load_if_opened(opened, file, loaded);
}

ud_status ud_load_optional(const ud_folder *folder, const char *name, ud_file **loaded)
{
    ud_file *file = NULL;
    const ud_status opened = ud_open_below(folder, name, &file);
    return load_if_opened(opened, file, loaded);
}

static ud_status load_art(const void *owner, uint32_t role, void **handle)
{
    const ud_game *game = owner;
    if (!game->ops->art_files[role]) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: %s has no such art", game->install.root->path,
                       game->title);
    }
    ud_shape_set *set = NULL;
    const ud_status status = game->ops->open_art(game, role, &set);
    *handle = set;
    return status;
}

static ud_status load_palette(const void *owner, uint32_t slot, void **handle)
{
    ud_palette *palette = NULL;
    const ud_status status = ((const ud_game *)owner)->ops->open_palette(owner, slot, &palette);
    *handle = palette;
    return status;
}

static ud_status load_translucency(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    ud_translucency *tables = NULL;
    const ud_status status = ((const ud_game *)owner)->ops->open_translucency(owner, &tables);
    *handle = tables;
    return status;
}

static ud_status load_types(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    ud_types *types = NULL;
    const ud_status status = ((const ud_game *)owner)->ops->load_types(owner, &types);
    *handle = ud_keep_if_ok(status, types);
    return status;
}

static ud_status load_texts(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_game *game = owner;
    ud_texts *texts = ud_texts_create(game->handle.context);
    const ud_status status = texts ? game->ops->load_texts(game, texts) : UD_ERROR_MEMORY;
    *handle = ud_keep_if_ok(status, texts);
    return status;
}

ud_status ud_game_art(const ud_game *game, uint32_t role, const ud_shape_set **set)
{
    return UD_LAZY_GET(game, &game->art[role], load_art, role, set);
}

ud_status ud_game_palette(const ud_game *game, const ud_palette **palette)
{
    return UD_LAZY_GET(game, &game->palette, load_palette, 0, palette);
}

ud_status ud_game_translucency(const ud_game *game, const ud_translucency **translucency)
{
    return UD_LAZY_GET(game, &game->translucency, load_translucency, 0, translucency);
}

ud_status ud_game_types(const ud_game *game, const ud_types **types)
{
    return UD_LAZY_GET(game, &game->types, load_types, 0, types);
}

ud_status ud_game_texts(const ud_game *game, const ud_texts **texts)
{
    return UD_LAZY_GET(game, &game->texts, load_texts, 0, texts);
}

ud_status ud_game_open_shapes(const ud_game *game, uint32_t role, ud_shape_set **set)
{
    UD_REQUIRE_RESULT(set);
    UD_REQUIRE(game && role <= UD_ART_MENU);
    const ud_shape_set *borrowed = NULL;
    UD_TRY(ud_game_art(game, role, &borrowed));
    *set = ud_retain(borrowed);
    return UD_OK;
}

ud_status ud_game_open_palette(const ud_game *game, uint32_t slot, ud_palette **palette)
{
    UD_REQUIRE_RESULT(palette);
    UD_REQUIRE(game);
    return game->ops->open_palette(game, slot, palette);
}

ud_status ud_game_open_translucency(const ud_game *game, ud_translucency **translucency)
{
    UD_REQUIRE_RESULT(translucency);
    UD_REQUIRE(game);
    const ud_translucency *borrowed = NULL;
    UD_TRY(ud_game_translucency(game, &borrowed));
    *translucency = ud_retain(borrowed);
    return UD_OK;
}

ud_status ud_game_open_font(const ud_game *game, uint32_t number, uint32_t flags, ud_font **font)
{
    UD_REQUIRE_RESULT(font);
    UD_REQUIRE(game && flags <= (UD_FONT_DOS_SPACING | UD_FONT_MARKUP));
    const ud_shape_set *fonts = NULL;
    const ud_shape *shape = NULL;
    UD_TRY(ud_game_art(game, UD_ART_FONTS, &fonts));
    UD_TRY(ud_shape_set_peek(fonts, number, &shape));
    return game->ops->open_font(shape, number, flags, font);
}

ud_status ud_game_count_types(const ud_game *game, uint32_t *count)
{
    UD_REQUIRE(game && count);
    const ud_types *types = NULL;
    const ud_shape_set *shapes = NULL;
    UD_TRY(ud_game_types(game, &types));
    UD_TRY(ud_optional(ud_game_art(game, UD_ART_WORLD, &shapes)));
    *count = UD_MAX(types->count, shapes ? shapes->record_count : 0);
    return UD_OK;
}

ud_status ud_game_get_type(const ud_game *game, uint32_t shape, ud_type *type)
{
    UD_REQUIRE(game);
    const ud_types *types = NULL;
    const ud_texts *texts = NULL;
    UD_TRY(ud_game_types(game, &types));
    UD_TRY(ud_game_texts(game, &texts));
    const ud_type_entry *entry = ud_type_of(types, shape);
    const char *name = ud_texts_get(texts, UD_TEXT_NAME, shape);
    const char *plural = ud_texts_get(texts, UD_TEXT_PLURAL, shape);
    const char *article = ud_texts_get(texts, UD_TEXT_ARTICLE, shape);
    name = name ? name : "";
    const ud_type own = {
        .flags = entry->flags & UD_TYPE_PUBLIC_FLAGS,
        .name = name,
        .plural = plural ? plural : name,
        .article = article ? article : "",
        .family = entry->family,
        .size_x = entry->size[0],
        .size_y = entry->size[1],
        .size_z = entry->size[2],
        .weight = entry->weight,
        .volume = entry->volume,
    };
    return UD_GIVE(type, &own);
}

ud_status ud_game_animate(const ud_game *game, uint32_t shape, uint32_t frame, uint64_t time_ms,
                          uint32_t seed, uint32_t *shown)
{
    UD_REQUIRE(game && shown);
    const ud_types *types = NULL;
    const ud_shape_set *shapes = NULL;
    const ud_shape *frames = NULL;
    *shown = frame;
    UD_TRY(ud_game_types(game, &types));
    if (ud_type_of(types, shape)->flags & UD_TYPE_ANIMATED) {
        UD_TRY(ud_game_art(game, UD_ART_WORLD, &shapes));
        UD_TRY(ud_optional(ud_shape_set_peek(shapes, shape, &frames)));
    }
    if (frames && frames->frame_count) {
        *shown = game->ops->animate(game, ud_type_of(types, shape), frame, frames->frame_count,
                                    time_ms, seed);
    }
    return UD_OK;
}

static bool is_in_world(int32_t x, int32_t y, int32_t z)
{
    return UD_MIN(x, UD_MIN(y, z)) >= -WORLD_LIMIT && UD_MAX(x, UD_MAX(y, z)) <= WORLD_LIMIT;
}

ud_status ud_game_world_to_screen(const ud_game *game, int32_t x, int32_t y, int32_t z,
                                  int32_t *screen_x, int32_t *screen_y)
{
    UD_REQUIRE(game && screen_x && screen_y && is_in_world(x, y, z));
    game->ops->to_screen(x, y, z, screen_x, screen_y);
    return UD_OK;
}

ud_status ud_game_screen_to_world(const ud_game *game, int32_t screen_x, int32_t screen_y,
                                  int32_t z, int32_t *x, int32_t *y)
{
    UD_REQUIRE(game && x && y && is_in_world(screen_x, screen_y, z));
    game->ops->to_world(screen_x, screen_y, z, x, y);
    return UD_OK;
}

void ud_game_warn_once(const ud_game *game)
{
    if (!game->handle.context->options.warn) {
        return;
    }
    const char *message = ud_error_message();
    const uint32_t mark = ud_crc32(0, message, strlen(message)) | 1;
    ud_game *shared = ud_mutable(game);
    /* Once the table is crowded, there have been warnings enough. */
    for (uint32_t probe = 0; probe < WARNING_PROBES; probe++) {
        uint_least32_t seen = 0;
        if (atomic_compare_exchange_strong(&shared->warned[(mark / 2 + probe) % UD_WARNING_SLOTS],
                                           &seen, mark)) {
            ud_warn(game->handle.context, "%s", message);
            return;
        }
        if (seen == mark) {
            return;
        }
    }
}

ud_status ud_game_picture(const ud_game *game, uint32_t shape_number, uint32_t frame_number,
                          const ud_shape **shape, const ud_frame **frame)
{
    const ud_shape_set *shapes = NULL;
    const ud_shape *found = NULL;
    *frame = NULL;
    UD_TRY(ud_game_art(game, UD_ART_WORLD, &shapes));
    ud_status status = ud_shape_set_peek(shapes, shape_number, &found);
    status = status == UD_OK ? ud_shape_peek(found, frame_number, frame) : status;
    if (shape) {
        *shape = found;
    }
    if (status == UD_OK || ud_is_transient(status)) {
        return status;
    }
    ud_game_warn_once(game);
    return UD_OK;
}
