#include "world.h"

#include "inputs.h"
#include "paths.h"

#include <stdatomic.h>

static uint32_t language_option(const request *asked)
{
    static const char *const names[][2] = {{"English", "en"},
                                           {"French", "fr"},
                                           {"German", "de"},
                                           {"Spanish", "es"},
                                           {"Japanese", "ja"}};
    const char *name = asked->values[OPTION_LANGUAGE];
    for (size_t i = 0; name && i < COUNT(names); i++) {
        if (compare_names(name, names[i][0]) == 0 || compare_names(name, names[i][1]) == 0) {
            return (uint32_t)names[i][0][0];
        }
    }
    if (name) {
        refuse_usage("--language takes english, french, german, spanish or japanese");
    }
    return 0;
}

bool open_game(const request *asked, world *opened)
{
    const ud_game_options options = {.struct_size = sizeof options,
                                     .language = language_option(asked),
                                     .patch = asked->values[OPTION_PATCH]};
    opened->info = SIZED(ud_game_info);
    const char *save = asked->values[OPTION_SAVE];
    return ok(ud_game_open(asked->context, asked->path, &options, &opened->game)) &&
           ok(ud_game_get_info(opened->game, &opened->info)) &&
           (!save || ok(ud_save_open(asked->context, opened->game, save, &opened->save)));
}

bool open_state(const request *asked, world *opened)
{
    return open_game(asked, opened) &&
           (opened->save || ok(ud_save_open_start(opened->game, &opened->save)));
}

bool require_pagan(const request *asked, const world *opened, const char *option_name)
{
    if (opened->info.kind != UD_GAME_PAGAN) {
        complain("%s: %s is for Ultima VIII, and this is %s", asked->path, option_name,
                 opened->info.title);
    }
    return opened->info.kind == UD_GAME_PAGAN;
}

bool open_map(const request *asked, world *opened)
{
    const uint32_t number = (uint32_t)number_option(asked, OPTION_MAP, 0, INT32_MAX, UD_NONE);
    const uint32_t glob = (uint32_t)number_option(asked, OPTION_GLOB, 0, INT32_MAX, UD_NONE);
    if (glob != UD_NONE && (number != UD_NONE || has_option(asked, OPTION_AROUND_AVATAR))) {
        refuse_usage("--glob goes with neither --map nor --around-avatar");
    }
    if (!open_state(asked, opened) ||
        (glob != UD_NONE && !require_pagan(asked, opened, "--glob"))) {
        return false;
    }
    return ok(glob == UD_NONE ? ud_map_open(opened->game, opened->save, number, &opened->map)
                              : ud_u8_open_glob(opened->game, glob, &opened->map));
}

static bool move_to_avatar(world *opened)
{
    ud_save_info state = SIZED(ud_save_info);
    ud_map_info map = SIZED(ud_map_info);
    int32_t x = 0;
    int32_t y = 0;
    if (!ok(ud_save_get_info(opened->save, &state)) || !ok(ud_map_get_info(opened->map, &map)) ||
        !ok(ud_game_world_to_screen(opened->game, state.x, state.y, state.z, &x, &y))) {
        return false;
    }
    if (!(state.flags & UD_SAVE_HAS_PLACE) || state.map != map.number) {
        complain("%s: the Avatar is not on map %u", state.path, map.number);
        return false;
    }
    opened->rect.x += x;
    opened->rect.y += y;
    return true;
}

static ud_view_options view_options(const request *asked)
{
    return (ud_view_options){
        .struct_size = sizeof(ud_view_options),
        .flags = (has_option(asked, OPTION_BELOW) ? UD_VIEW_CUT : 0U) |
                 (has_option(asked, OPTION_HIDDEN) ? UD_VIEW_SHOW_HIDDEN : 0U) |
                 (has_option(asked, OPTION_TIME) ? UD_VIEW_ANIMATE : 0U),
        .time_ms = (uint64_t)number_option(asked, OPTION_TIME, 0, INT64_MAX, 0),
        .hidden_sources = has_option(asked, OPTION_NO_NPCS) ? UD_SOURCE_NPC : 0,
        .cut_z = (int32_t)number_option(asked, OPTION_BELOW, 0, INT32_MAX, 0),
    };
}

bool open_world_palette(const request *asked, world *opened)
{
    if (has_option(asked, OPTION_PALETTE)) {
        opened->palette = open_palette_for(asked, asked->path, 0);
    } else {
        ok(ud_game_open_palette(opened->game, palette_slot(asked), &opened->palette));
    }
    opened->view.palette = opened->palette;
    return opened->palette != NULL;
}

bool open_for_drawing(const request *asked, world *opened)
{
    int32_t numbers[4] = {-320, -200, 640, 400};
    const bool is_around = has_option(asked, OPTION_AROUND_AVATAR);
    const bool has_rect = numbers_option(asked, OPTION_RECT, numbers, COUNT(numbers));
    if (has_rect && (numbers[2] <= 0 || numbers[3] <= 0)) {
        refuse_usage("--rect needs a width and a height of at least 1");
    }
    screen_rect *rect = &opened->rect;
    *rect = (screen_rect){numbers[0], numbers[1], numbers[2], numbers[3]};
    opened->view = view_options(asked);
    palette_slot(asked); /* Bad usage comes before bad data. */
    /* A view warns of a damaged region when it reads it, and then fails in the same words. */
    hold_warnings();
    if (!open_map(asked, opened) || (is_around && !move_to_avatar(opened)) ||
        !(has_rect || is_around ||
          ok(ud_map_get_bounds(opened->map, &rect->x, &rect->y, &rect->width, &rect->height)))) {
        return false;
    }
    if (rect->width == 0) {
        complain("%s: the map has nothing to show", asked->path);
        return false;
    }
    return open_world_palette(asked, opened);
}

void close_world(world *opened)
{
    ud_palette_free(opened->palette);
    ud_map_free(opened->map);
    ud_save_free(opened->save);
    ud_game_free(opened->game);
}

static void complain_once(atomic_flag *done)
{
    if (!atomic_flag_test_and_set(done)) {
        complain("%s", ud_error_message());
    }
}

bool is_usable(ud_status drawn)
{
    static atomic_flag told_of_gap = ATOMIC_FLAG_INIT;
    static atomic_flag told_of_failure = ATOMIC_FLAG_INIT;
    if (drawn != UD_OK) {
        complain_once(drawn == UD_ERROR_DAMAGED ? &told_of_gap : &told_of_failure);
    }
    return drawn == UD_OK || drawn == UD_ERROR_DAMAGED;
}

bool draw_view(ud_view *view, const ud_surface *surface, int32_t x, int32_t y)
{
    return is_usable(ud_view_draw(view, surface, x, y));
}

const char *source_name(uint32_t source)
{
    switch (source) {
    case UD_SOURCE_CHUNK:
        return "chunk";
    case UD_SOURCE_FIXED:
        return "fixed";
    case UD_SOURCE_GLOB:
        return "glob";
    case UD_SOURCE_NPC:
        return "npc";
    default:
        return "dynamic";
    }
}

const char *shape_name(const ud_game *game, uint32_t shape)
{
    static atomic_flag told = ATOMIC_FLAG_INIT;
    ud_type type = SIZED(ud_type);
    if (ud_game_get_type(game, shape, &type) != UD_OK) {
        complain_once(&told);
        return "";
    }
    return type.name;
}
