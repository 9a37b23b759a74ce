/*
 * Shows a map of either game in a window, as an engine would: with its own allocator and file
 * callbacks, its own pixels, and one view that is kept from frame to frame.
 *
 *     cc viewer.c $(pkg-config --cflags --libs ultimadata sdl2) -o viewer
 */
#include <ultimadata/ultimadata.h>

#include <SDL.h>

#include <dirent.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static const char usage[] = "usage: viewer GAME [MAP]\n"
                            "  arrows, right drag  scroll\n"
                            "  click               say what an object is\n"
                            "  R                   lift the roofs, or put them back\n"
                            "  Page Up, Page Down  raise or lower the cut\n"
                            "  Space               stop or start the animation\n"
                            "  M                   print the allocator's counts\n"
                            "  Escape              quit\n";

enum {
    WIDTH = 640,
    HEIGHT = 400,
    ZOOM = 2,
    SCROLL_STEP = 32,
    FRAME_MS = 16,
    LIFTS_PER_STOREY = 5
};

/* The engine's memory. Only one thread uses the library here, so the callbacks need no locks. */

typedef struct heap {
    unsigned long allocations;
    unsigned long blocks;
} heap;

static void *allocate(void *user, size_t size)
{
    heap *counts = user;
    void *memory = malloc(size);
    if (memory) {
        counts->allocations++;
        counts->blocks++;
    }
    return memory;
}

static void deallocate(void *user, void *memory)
{
    heap *counts = user;
    counts->blocks--;
    free(memory);
}

/* The engine's files. */

static ud_status open_file(void *user, const char *path, void **file, uint64_t *size)
{
    (void)user;
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return UD_ERROR_NOT_FOUND;
    }
    *size = (uint64_t)facts.st_size;
    *file = SDL_RWFromFile(path, "rb");
    return *file ? UD_OK : UD_ERROR_IO;
}

static ud_status read_file(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    (void)user;
    const bool whole = SDL_RWseek(file, (Sint64)offset, RW_SEEK_SET) >= 0 &&
                       SDL_RWread(file, buffer, 1, size) == size;
    return whole ? UD_OK : UD_ERROR_IO;
}

static void close_file(void *user, void *file)
{
    (void)user;
    SDL_RWclose(file);
}

static bool is_folder(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

static ud_status list_folder(void *user, const char *path, ud_name_callback found, void *listing)
{
    (void)user;
    DIR *folder = opendir(path);
    if (!folder) {
        return is_folder(path) ? UD_ERROR_IO : UD_ERROR_NOT_FOUND;
    }
    ud_status status = UD_OK;
    for (const struct dirent *entry; status == UD_OK && (entry = readdir(folder));) {
        char child[4096];
        const int length = snprintf(child, sizeof child, "%s/%s", path, entry->d_name);
        const bool fits = length < (int)sizeof child;
        status = fits ? found(listing, entry->d_name, is_folder(child)) : UD_ERROR_IO;
    }
    closedir(folder);
    return status;
}

static void print_warning(void *user, const char *message)
{
    (void)user;
    fprintf(stderr, "viewer: warning: %s\n", message);
}

/* The world, and how it is being looked at. */

typedef struct viewer {
    heap memory;
    ud_game *game;
    ud_view *view;
    ud_palette *palette;
    ud_font *font; /* NULL if the game has none. */
    const char *title;

    ud_view_options options;
    SDL_Rect bounds;
    SDL_Point centre; /* The screen pixel in the middle of the window. */
    int32_t lift;     /* World units in one step of height. */
    char caption[200];
    unsigned long frames;
} viewer;

/* Begins at the Avatar, or in the middle of a map that the Avatar is not on. */
static ud_status place_camera(viewer *self, const ud_save *save, const ud_map *map)
{
    ud_game_info game = {.struct_size = sizeof game};
    ud_save_info avatar = {.struct_size = sizeof avatar};
    ud_map_info shown = {.struct_size = sizeof shown};
    SDL_Rect *bounds = &self->bounds;
    ud_status status;
    if ((status = ud_game_get_info(self->game, &game)) ||
        (status = ud_save_get_info(save, &avatar)) || (status = ud_map_get_info(map, &shown)) ||
        (status = ud_map_get_bounds(map, &bounds->x, &bounds->y, &bounds->w, &bounds->h))) {
        return status;
    }
    self->title = game.title;
    self->lift = game.kind == UD_GAME_PAGAN ? 8 : 1;
    self->options.cut_z = LIFTS_PER_STOREY * self->lift;
    if (!(avatar.flags & UD_SAVE_HAS_PLACE) || avatar.map != shown.number) {
        self->centre = (SDL_Point){bounds->x + bounds->w / 2, bounds->y + bounds->h / 2};
        return UD_OK;
    }
    self->options.cut_z += avatar.z;
    return ud_game_world_to_screen(self->game, avatar.x, avatar.y, avatar.z, &self->centre.x,
                                   &self->centre.y);
}

static bool open_world(viewer *self, const char *folder, uint32_t number)
{
    const ud_context_options callbacks = {.struct_size = sizeof callbacks,
                                          .user = &self->memory,
                                          .allocate = allocate,
                                          .deallocate = deallocate,
                                          .warn = print_warning,
                                          .open = open_file,
                                          .read = read_file,
                                          .close = close_file,
                                          .list = list_folder};
    ud_context *context = NULL;
    ud_save *save = NULL;
    ud_map *map = NULL;
    const bool failed =
        ud_context_create(&callbacks, &context) ||
        ud_game_open(context, folder, NULL, &self->game) ||
        ud_game_open_palette(self->game, 0, &self->palette) ||
        ud_save_open_start(self->game, &save) || ud_map_open(self->game, save, number, &map) ||
        place_camera(self, save, map) || ud_view_create(map, &self->options, &self->view);
    if (failed) {
        fprintf(stderr, "viewer: %s\n", ud_error_message());
    } else if (ud_game_open_font(self->game, 0, 0, &self->font)) {
        print_warning(NULL, ud_error_message());
    }
    /* The view keeps these alive for as long as it needs them. */
    ud_map_free(map);
    ud_save_free(save);
    ud_context_free(context);
    return !failed;
}

static void close_world(viewer *self)
{
    ud_font_free(self->font);
    ud_palette_free(self->palette);
    ud_view_free(self->view);
    ud_game_free(self->game);
}

static void draw_caption(const viewer *self, const ud_surface *surface)
{
    const ud_draw_options colours = {.struct_size = sizeof colours, .palette = self->palette};
    int32_t width = 0;
    int32_t height = 0;
    if (self->font && ud_font_measure(self->font, self->caption, &width, &height) == UD_OK) {
        ud_font_draw(self->font, self->caption, surface, (WIDTH - width) / 2, HEIGHT - height - 4,
                     &colours);
    }
}

/* Once the view has seen a place, drawing it again allocates nothing. */
static bool draw(viewer *self, const ud_surface *surface, uint64_t time_ms)
{
    self->options.time_ms = time_ms;
    ud_status status = ud_view_set_options(self->view, &self->options);
    if (status == UD_OK) {
        status = ud_view_draw(self->view, surface, self->centre.x - WIDTH / 2,
                              self->centre.y - HEIGHT / 2);
    }
    /* A damaged region has had its warning and all the rest is drawn, so play can go on. */
    if (status != UD_OK && status != UD_ERROR_DAMAGED) {
        fprintf(stderr, "viewer: %s\n", ud_error_message());
        return false;
    }
    draw_caption(self, surface);
    self->frames++;
    return true;
}

/* Input. */

static void scroll(viewer *self, int x, int y)
{
    const SDL_Rect *bounds = &self->bounds;
    self->centre.x = SDL_clamp(self->centre.x + x, bounds->x, bounds->x + bounds->w);
    self->centre.y = SDL_clamp(self->centre.y + y, bounds->y, bounds->y + bounds->h);
}

static void move_cut(viewer *self, int32_t lifts)
{
    self->options.flags |= UD_VIEW_CUT;
    self->options.cut_z = SDL_max(0, self->options.cut_z + lifts * self->lift);
}

static void identify(viewer *self, int x, int y)
{
    ud_object object = {.struct_size = sizeof object};
    ud_type type = {.struct_size = sizeof type};
    const ud_status status = ud_view_pick(self->view, self->centre.x - WIDTH / 2 + x,
                                          self->centre.y - HEIGHT / 2 + y, &object);
    if (status == UD_ERROR_NOT_FOUND) {
        snprintf(self->caption, sizeof self->caption, "no object");
    } else if (status != UD_OK || ud_game_get_type(self->game, object.shape, &type)) {
        snprintf(self->caption, sizeof self->caption, "%s", ud_error_message());
    } else {
        snprintf(self->caption, sizeof self->caption, "%s: shape %u, frame %u, at %d, %d, %d",
                 type.name[0] ? type.name : "unnamed", object.shape, object.frame, object.x,
                 object.y, object.z);
    }
    puts(self->caption);
}

static void print_counts(const viewer *self)
{
    printf("%lu frames, %lu allocations, %lu blocks in use\n", self->frames,
           self->memory.allocations, self->memory.blocks);
}

static void press(viewer *self, SDL_Keycode key)
{
    switch (key) {
    case SDLK_LEFT:
    case SDLK_RIGHT:
        scroll(self, key == SDLK_LEFT ? -SCROLL_STEP : SCROLL_STEP, 0);
        break;
    case SDLK_UP:
    case SDLK_DOWN:
        scroll(self, 0, key == SDLK_UP ? -SCROLL_STEP : SCROLL_STEP);
        break;
    case SDLK_PAGEUP:
    case SDLK_PAGEDOWN:
        move_cut(self, key == SDLK_PAGEUP ? 1 : -1);
        break;
    case SDLK_r:
        self->options.flags ^= UD_VIEW_CUT;
        break;
    case SDLK_SPACE:
        self->options.flags ^= UD_VIEW_ANIMATE;
        break;
    case SDLK_m:
        print_counts(self);
        break;
    default:
        break;
    }
}

/* Returns false when it is time to quit. */
static bool take_input(viewer *self)
{
    for (SDL_Event event; SDL_PollEvent(&event);) {
        if (event.type == SDL_QUIT ||
            (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE)) {
            return false;
        }
        if (event.type == SDL_KEYDOWN) {
            press(self, event.key.keysym.sym);
        } else if (event.type == SDL_MOUSEBUTTONDOWN && event.button.button == SDL_BUTTON_LEFT) {
            identify(self, event.button.x, event.button.y);
        } else if (event.type == SDL_MOUSEMOTION && (event.motion.state & SDL_BUTTON_RMASK)) {
            scroll(self, -event.motion.xrel, -event.motion.yrel);
        }
    }
    fflush(stdout);
    return true;
}

/* The window. */

static bool sdl_failed(void)
{
    fprintf(stderr, "viewer: %s\n", SDL_GetError());
    return false;
}

static bool play(viewer *self, SDL_Renderer *renderer, SDL_Texture *texture)
{
    static uint8_t pixels[HEIGHT][WIDTH][4];
    const ud_surface surface = {.struct_size = sizeof surface,
                                .format = UD_PIXELS_BGRA,
                                .pixels = pixels,
                                .width = WIDTH,
                                .height = HEIGHT};
    while (take_input(self)) {
        if (!draw(self, &surface, SDL_GetTicks64())) {
            return false;
        }
        if (SDL_UpdateTexture(texture, NULL, pixels, sizeof pixels[0]) ||
            SDL_RenderClear(renderer) || SDL_RenderCopy(renderer, texture, NULL, NULL)) {
            return sdl_failed();
        }
        SDL_RenderPresent(renderer);
        SDL_Delay(FRAME_MS - (Uint32)(SDL_GetTicks64() % FRAME_MS));
    }
    return true;
}

static bool show(viewer *self)
{
    SDL_Window *window = NULL;
    SDL_Renderer *renderer = NULL;
    SDL_Texture *texture = NULL;
    if (SDL_Init(SDL_INIT_VIDEO) == 0 &&
        SDL_CreateWindowAndRenderer(WIDTH * ZOOM, HEIGHT * ZOOM, SDL_WINDOW_RESIZABLE, &window,
                                    &renderer) == 0 &&
        SDL_RenderSetLogicalSize(renderer, WIDTH, HEIGHT) == 0) {
        SDL_SetWindowTitle(window, self->title);
        texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_BGRA32, SDL_TEXTUREACCESS_STREAMING,
                                    WIDTH, HEIGHT);
    }
    const bool done = texture ? play(self, renderer, texture) : sdl_failed();
    SDL_DestroyRenderer(renderer); /* And its texture with it. */
    SDL_DestroyWindow(window);
    SDL_Quit();
    return done;
}

static bool parse_number(const char *text, uint32_t *number)
{
    char *end = NULL;
    const unsigned long value = strtoul(text, &end, 10);
    *number = (uint32_t)value;
    return SDL_isdigit((unsigned char)text[0]) && !*end && value < UD_NONE;
}

int main(int argc, char **argv)
{
    uint32_t map = UD_NONE;
    if (argc < 2 || argc > 3 || argv[1][0] == '-' || (argc == 3 && !parse_number(argv[2], &map))) {
        fputs(usage, stderr);
        return 2;
    }
    viewer self = {.options = {.struct_size = sizeof self.options, .flags = UD_VIEW_ANIMATE},
                   .caption = "Arrows scroll. R lifts the roofs. Click an object."};
    const bool done = open_world(&self, argv[1], map) && show(&self);
    close_world(&self);
    if (done) {
        print_counts(&self);
    }
    return done ? 0 : 1;
}
