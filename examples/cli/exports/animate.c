/* Chooses what an animation shows: a shape's frames, an actor's action, or a view of a map. */
#include "../frame_walk.h"
#include "../inputs.h"
#include "../platform.h"
#include "../verbs.h"
#include "figure.h"

enum {
    MS_PER_SECOND = 1000,
    U8_TICKS_PER_SECOND = 30,
    USUAL_DELAY_MS = 100, /* Also the tick of Ultima VII. */
    COLOUR_CYCLE_MS = 2400,
    LONGEST_MS = 3600 * MS_PER_SECOND,
    LAST_ACTION = 63,
    DIRECTIONS = 8
};

#define MAP_OPTIONS                                                                                \
    ((VIEW_OPTIONS & ~(GAME_OPTIONS | WITH(PALETTE) | WITH(PALETTE_SLOT))) | WITH(TIME) |          \
     WITH(DURATION))

/* The options, read before anything is opened. UD_NONE or 0 where one was not given. */
typedef struct choice {
    uint32_t shape;
    uint32_t action;
    uint32_t direction;
    uint32_t first_frame;
    uint32_t last_frame;
    uint16_t delay_ms;
    uint64_t duration_ms;
} choice;

typedef struct camera {
    const world *opened;
    delay frame_time;
    ud_palette *numbered; /* Each colour's red is its index. NULL if no indices are to cycle. */
    ud_view *views[MOST_FILM_THREADS];
} camera;

static delay chosen_delay(const choice *chosen, delay otherwise)
{
    return chosen->delay_ms ? (delay){chosen->delay_ms, MS_PER_SECOND} : otherwise;
}

static bool add_frames(figure *moving, const choice *chosen, const ud_shape *shape)
{
    ud_shape_info info = SIZED(ud_shape_info);
    bool is_added = ok(ud_shape_get_info(shape, &info));
    const uint32_t end = chosen->last_frame == UD_NONE ? info.frame_count : chosen->last_frame + 1;
    for (uint32_t frame = chosen->first_frame; frame < end && is_added; frame++) {
        is_added = add_pose(moving, shape, frame, false);
    }
    return is_added;
}

static bool add_steps(figure *moving, const choice *chosen, const ud_shape *shape,
                      const ud_game *game, delay *step_time)
{
    ud_u8_action action = SIZED(ud_u8_action);
    bool is_added = ok(ud_u8_get_action(game, chosen->shape, chosen->action, &action));
    *step_time = (delay){(uint16_t)(action.repeats + 1), U8_TICKS_PER_SECOND};
    for (uint32_t direction = 0; direction < DIRECTIONS; direction++) {
        const bool is_wanted = chosen->direction == UD_NONE || chosen->direction == direction;
        for (uint32_t i = 0; i < action.step_count && is_wanted && is_added; i++) {
            ud_u8_step step = SIZED(ud_u8_step);
            is_added =
                ok(ud_u8_get_step(game, chosen->shape, chosen->action, direction, i, &step)) &&
                add_pose(moving, shape, (uint32_t)step.frame, step.flipped != 0);
        }
    }
    return is_added;
}

/* `game` is needed only for an action. */
static void animate_shape(const request *asked, const choice *chosen, const ud_shape_set *set,
                          const ud_palette *palette, const ud_game *game)
{
    ud_shape *shape = NULL;
    figure moving = {0};
    delay frame_time = {USUAL_DELAY_MS, MS_PER_SECOND};
    if (ok(ud_shape_open(set, chosen->shape == UD_NONE ? 0 : chosen->shape, &shape)) &&
        (chosen->action == UD_NONE ? add_frames(&moving, chosen, shape)
                                   : add_steps(&moving, chosen, shape, game, &frame_time))) {
        write_figure(asked, &moving, palette, chosen_delay(chosen, frame_time));
    }
    free_figure(&moving);
    ud_shape_free(shape);
}

static void animate_from_file(const request *asked, const choice *chosen)
{
    ud_shape_set *set = open_shapes(asked);
    if (set && chosen->shape == UD_NONE && !set_info(set).is_lone) {
        complain("%s: is an archive of shapes, so say which with --shape N", asked->path);
    } else if (set) {
        ud_palette *palette = open_palette_for(asked, asked->path, set_info(set).format);
        if (palette) {
            animate_shape(asked, chosen, set, palette, NULL);
        }
        ud_palette_free(palette);
    }
    ud_shape_set_free(set);
}

static void animate_from_game(const request *asked, const choice *chosen)
{
    world opened = {0};
    ud_shape_set *set = NULL;
    if (open_game(asked, &opened) &&
        (chosen->action == UD_NONE || require_pagan(asked, &opened, "--action")) &&
        open_world_palette(asked, &opened) &&
        ok(ud_game_open_shapes(opened.game, UD_ART_WORLD, &set))) {
        animate_shape(asked, chosen, set, opened.palette, opened.game);
    }
    ud_shape_set_free(set);
    close_world(&opened);
}

/* A file has one palette for all its frames, so the indices move round and not the colours. */
static bool cycle_indices(const camera *lens, uint64_t time_ms, const ud_surface *surface)
{
    ud_palette *cycled = NULL;
    if (!ok(ud_palette_create_cycled(lens->numbered, time_ms, &cycled))) {
        return false;
    }
    const uint8_t *colours = ud_palette_colours(cycled);
    uint8_t *pixels = surface->pixels;
    const size_t area = (size_t)surface->width * (size_t)surface->height;
    for (size_t i = 0; i < area; i++) {
        pixels[i] = colours[3 * pixels[i]];
    }
    ud_palette_free(cycled);
    return true;
}

static bool paint_view(void *state, unsigned worker, size_t frame, const ud_surface *surface)
{
    camera *lens = state;
    const world *opened = lens->opened;
    const delay step = lens->frame_time;
    ud_view **view = &lens->views[worker];
    ud_view_options options = opened->view;
    options.flags |= UD_VIEW_ANIMATE;
    /* Rounded up, or a thirtieth of a second would fall just short of its tick. */
    options.time_ms +=
        ((uint64_t)frame * step.count * MS_PER_SECOND + step.per_second - 1) / step.per_second;
    return ok(*view ? ud_view_set_options(*view, &options)
                    : ud_view_create(opened->map, &options, view)) &&
           draw_view(*view, surface, opened->rect.x, opened->rect.y) &&
           (!lens->numbered || cycle_indices(lens, options.time_ms, surface));
}

static void film_map(const request *asked, const choice *chosen, const world *opened)
{
    const bool is_pagan = opened->info.kind == UD_GAME_PAGAN;
    const delay tick =
        is_pagan ? (delay){1, U8_TICKS_PER_SECOND} : (delay){USUAL_DELAY_MS, MS_PER_SECOND};
    camera lens = {.opened = opened, .frame_time = chosen_delay(chosen, tick)};
    const uint64_t step = (uint64_t)lens.frame_time.count * MS_PER_SECOND;
    const film shown = {
        .width = opened->rect.width,
        .height = opened->rect.height,
        .palette = opened->palette,
        .frame_count =
            (size_t)((chosen->duration_ms * lens.frame_time.per_second + step - 1) / step),
        .frame_time = lens.frame_time,
        .state = &lens,
        .paint = paint_view};
    uint8_t numbers[UD_PALETTE_BYTES];
    for (size_t i = 0; i < sizeof numbers; i++) {
        numbers[i] = (uint8_t)(i / 3);
    }
    if (is_pagan || has_option(asked, OPTION_RGBA) ||
        ok(ud_palette_create(asked->context, numbers, &lens.numbered))) {
        write_film(asked, &shown);
    }
    for (size_t i = 0; i < COUNT(lens.views); i++) {
        ud_view_free(lens.views[i]);
    }
    ud_palette_free(lens.numbered);
}

static void animate_map(const request *asked, const choice *chosen)
{
    world opened = {0};
    if (open_for_drawing(asked, &opened)) {
        film_map(asked, chosen, &opened);
    }
    close_world(&opened);
}

static choice read_choice(const request *asked)
{
    int32_t range[2] = {0, 0};
    const bool has_range = numbers_option(asked, OPTION_FRAMES, range, COUNT(range));
    if (range[0] < 0 || range[1] < range[0] || range[1] > UINT16_MAX) {
        refuse_usage("--frames needs numbers from 0 to %d, the lower one first", UINT16_MAX);
    }
    return (choice){
        .shape = (uint32_t)number_option(asked, OPTION_SHAPE, 0, INT32_MAX, UD_NONE),
        .action = (uint32_t)number_option(asked, OPTION_ACTION, 0, LAST_ACTION, UD_NONE),
        .direction = (uint32_t)number_option(asked, OPTION_DIRECTION, 0, DIRECTIONS - 1, UD_NONE),
        .first_frame = (uint32_t)range[0],
        .last_frame = has_range ? (uint32_t)range[1] : UD_NONE,
        .delay_ms = (uint16_t)number_option(asked, OPTION_DELAY, 1, UINT16_MAX, 0),
        .duration_ms =
            (uint64_t)number_option(asked, OPTION_DURATION, 1, LONGEST_MS, COLOUR_CYCLE_MS)};
}

static void animate(const request *asked)
{
    const choice chosen = read_choice(asked);
    if (chosen.action == UD_NONE) {
        refuse_options(asked, WITH(DIRECTION), "needs --action");
    } else {
        refuse_options(asked, WITH(FRAMES), "does not go with --action");
    }
    /* A game's options show that a game was meant, and opening it tells what is wrong. */
    if (!is_folder(asked->path) &&
        !has_any_option(asked, GAME_OPTIONS | MAP_OPTIONS | WITH(ACTION))) {
        animate_from_file(asked, &chosen);
        return;
    }
    refuse_options(asked, WITH(FORMAT), "is for a file of shapes, not a game");
    if (chosen.shape == UD_NONE) {
        refuse_options(asked, WITH(ACTION) | WITH(FRAMES), "needs --shape");
        animate_map(asked, &chosen);
    } else {
        refuse_options(asked, MAP_OPTIONS, "is for a map, and does not go with --shape");
        animate_from_game(asked, &chosen);
    }
}

const verb animate_verb = {
    "animate",
    "PATH -o OUT.png",
    "Make an animated PNG of a shape, an action or a map",
    "  FILE or GAME --shape N      the shape's frames, aligned on the hot spot\n"
    "  GAME --shape N --action N   an Ultima VIII actor's action, from anim.dat\n"
    "  GAME                        a map as render shows it, with moving frames and colours\n"
    "A lone shape needs no --shape. Formats: " SHAPE_FORMATS ".",
    VIEW_OPTIONS | WITH(OUTPUT) | WITH(FORMAT) | WITH(RGBA) | WITH(TIME) | WITH(SHAPE) |
        WITH(FRAMES) | WITH(ACTION) | WITH(DIRECTION) | WITH(DELAY) | WITH(DURATION),
    animate,
};
