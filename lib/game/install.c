#include "game/install.h"

#include "core/text.h"

typedef struct search {
    uint32_t language;
    ud_install *install;
    ud_engine engine;
} search;

static bool has_any(const ud_folder *folder, const char *const *names)
{
    while (*names && !ud_folder_find(folder, *names, false)) {
        names++;
    }
    return *names != NULL;
}

#define HAS_ANY(folder, ...) has_any(folder, (const char *const[]){__VA_ARGS__, NULL})

static ud_engine engine_of(const ud_folder *data)
{
    if (HAS_ANY(data, "shapes.vga", "u7chunks", "u7map", "initgame.dat")) {
        return UD_ENGINE_U7;
    }
    if (HAS_ANY(data, "u8shapes.flx", "u8shapes.cmp", "u8pal.pal")) {
        return UD_ENGINE_U8;
    }
    return HAS_ANY(data, "shapes.flx", "gamepal.pal") ? UD_ENGINE_CRUSADER : UD_ENGINE_NONE;
}

/* Gives NULL for a folder that is missing or closed to us: it may have nothing to do with games. */
static ud_status peek_into(const ud_folder *folder, const char *name, ud_folder **child)
{
    const ud_status status = ud_folder_open_child(folder, name, child);
    return status == UD_ERROR_MEMORY ? status : UD_OK;
}

static ud_status accept(search *state, const ud_folder *root, const ud_folder *data)
{
    const ud_engine engine = engine_of(data);
    if (engine == UD_ENGINE_NONE) {
        return UD_OK;
    }
    if (state->engine != UD_ENGINE_NONE) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "holds more than one game; name one, such as %s or %s",
                       state->install->root->path, root->path);
    }
    state->engine = engine;
    state->install->root = ud_retain(root);
    state->install->data = ud_retain(data);
    return UD_OK;
}

static ud_status try_root(search *state, const ud_folder *root)
{
    ud_folder *data = NULL;
    ud_status status = ud_optional(ud_folder_open_child(root, "static", &data));
    status = data ? accept(state, root, data) : status;
    ud_release(data);
    return status;
}

/* GOG's Ultima VIII has a whole tree for each language. */
static ud_status try_languages(search *state, const ud_folder *folder)
{
    static const char *const trees[] = {"ENGLISH", "FRENCH", "GERMAN", "SPANISH", "JAPANESE"};
    const char *chosen = NULL;
    for (size_t i = 0; i < UD_COUNT(trees); i++) {
        if ((!chosen || (uint32_t)trees[i][0] == state->language) &&
            ud_folder_find(folder, trees[i], true)) {
            chosen = trees[i];
        }
    }
    ud_folder *tree = NULL;
    UD_TRY(chosen ? ud_folder_open_child(folder, chosen, &tree) : UD_OK);
    const ud_status status = try_root(state, tree);
    ud_release(tree);
    return status;
}

/* A folder that is an install, or wraps one as GOG's releases do. */
static ud_status try_folder(search *state, const ud_folder *folder)
{
    static const char *const bundle_path[] = {"Contents", "Resources", "game"};
    ud_folder *inner = ud_retain(folder);
    ud_status status = UD_OK;
    const bool is_bundle =
        ud_folder_find(folder, bundle_path[0], true) && !ud_folder_find(folder, "static", true);
    for (size_t i = 0; is_bundle && i < UD_COUNT(bundle_path) && status == UD_OK; i++) {
        ud_folder *outer = inner;
        status = peek_into(outer, bundle_path[i], &inner);
        ud_release(outer);
    }
    if (status == UD_OK) {
        status = ud_folder_find(inner, "static", true) ? try_root(state, inner)
                                                       : try_languages(state, inner);
    }
    ud_release(inner);
    return status;
}

static ud_status try_children(search *state, const ud_folder *folder)
{
    for (size_t i = 0; i < folder->entries.count; i++) {
        ud_folder *child = NULL;
        if (folder->entries.items[i].is_folder) {
            UD_TRY(peek_into(folder, folder->entries.items[i].name, &child));
        }
        const ud_status status = try_folder(state, child);
        ud_release(child);
        UD_TRY(status);
    }
    return UD_OK;
}

static ud_status try_parent(search *state, const ud_folder *folder)
{
    ud_folder *parent = NULL;
    ud_status status = ud_folder_open_parent(folder, &parent);
    status = parent ? try_folder(state, parent) : status == UD_ERROR_MEMORY ? status : UD_OK;
    ud_release(parent);
    return status;
}

static bool has_same_names(const ud_folder *a, const ud_folder *b)
{
    bool is_same = a->entries.count == b->entries.count;
    for (size_t i = 0; i < a->entries.count && is_same; i++) {
        is_same = strcmp(a->entries.items[i].name, b->entries.items[i].name) == 0;
    }
    return is_same;
}

/* A path that ends in "." or ".." does not tell the folder's name, so the listings must. */
static ud_status is_called_static(const ud_folder *folder, bool *is_static)
{
    const char *name = ud_path_name(folder->path);
    *is_static = ud_name_matches(name, "static");
    if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) {
        return UD_OK;
    }
    ud_folder *parent = NULL;
    ud_folder *data = NULL;
    ud_status status = ud_folder_open_parent(folder, &parent);
    status = parent ? peek_into(parent, "static", &data) : status;
    *is_static = data && has_same_names(data, folder);
    ud_release(data);
    ud_release(parent);
    return status == UD_ERROR_MEMORY ? status : UD_OK;
}

static ud_status search_around(search *state, const ud_folder *folder)
{
    UD_TRY(try_folder(state, folder));
    UD_TRY(state->engine ? UD_OK : try_children(state, folder));
    /* A whole static folder under another name, or reached through a link, stands for itself. */
    const bool is_whole = HAS_ANY(folder, "u7chunks", "fixed.dat") &&
                          HAS_ANY(folder, "palettes.flx", "u8pal.pal", "gamepal.pal");
    bool is_static = false;
    UD_TRY(is_whole ? is_called_static(folder, &is_static) : UD_OK);
    UD_TRY(state->engine || !is_whole || is_static ? UD_OK : accept(state, folder, folder));
    UD_TRY(state->engine ? UD_OK : try_parent(state, folder));
    UD_TRY(state->engine || !is_whole ? UD_OK : accept(state, folder, folder));
    return state->engine
               ? UD_OK
               : UD_FAIL(UD_ERROR_NOT_FOUND,
                         "no game here: looked for STATIC/SHAPES.VGA (Ultima VII) and "
                         "STATIC/U8SHAPES.FLX (Ultima VIII) in it, and one level above and below");
}

ud_status ud_find_install(const ud_context *context, const char *path, uint32_t language,
                          ud_install *install, ud_engine *engine)
{
    ud_folder *folder = NULL;
    UD_TRY(ud_folder_open(context, path, &folder));
    search state = {language, install, UD_ENGINE_NONE};
    const ud_status status = ud_error_within(search_around(&state, folder), path);
    ud_release(folder);
    *engine = state.engine;
    return status;
}
