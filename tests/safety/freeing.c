/* Handles are freed in every order, and those that are left must work as before. */
#include "support/meter.h"
#include "support/samples.h"

enum {
    FAMILY = 5
};

typedef struct handle {
    void *pointer;
    void (*use)(tour *trip, void *pointer); /* The same every time; or for an iterator, once. */
    void (*release)(void *pointer);
} handle;

/* Defines NAME_handle(), from a statement that uses `self`. */
#define KIND(name, statement)                                                                      \
    static void use_##name(tour *trip, void *pointer)                                              \
    {                                                                                              \
        ud_##name *self = pointer;                                                                 \
        statement;                                                                                 \
    }                                                                                              \
    static void free_##name(void *pointer)                                                         \
    {                                                                                              \
        ud_##name##_free(pointer);                                                                 \
    }                                                                                              \
    static handle name##_handle(ud_##name *pointer)                                                \
    {                                                                                              \
        return (handle){pointer, use_##name, free_##name};                                         \
    }

static const ud_surface *canvas(void)
{
    static uint32_t pixels[64 * 64];
    static const ud_surface surface = {.struct_size = sizeof surface,
                                       .format = UD_PIXELS_RGBA,
                                       .pixels = pixels,
                                       .width = 64,
                                       .height = 64};
    return &surface;
}

static void see_written(tour *trip, ud_status status, ud_output *output)
{
    went(trip, status);
    const blob bytes = blob_from_output(output);
    see_bytes(trip, bytes.data, bytes.size);
}

#define WALK(type, next, value)                                                                    \
    for (type item = EMPTY(type); went(trip, next(self, &item));)                                  \
    see(trip, value)
#define WRITE(write)                                                                               \
    ud_output *output = memory_output();                                                           \
    see_written(trip, write(self, output), output)

static void use_fresh(tour *trip, const ud_context *context)
{
    see(trip, tour_of(context, (route){.legs = ENTRIES, .path = "a.flx"}).digest);
}

static void use_shape_frame(tour *trip, const ud_shape *shape)
{
    ud_frame *frame = NULL;
    OK(ud_frame_open(shape, 1, &frame));
    tour_frame(trip, frame);
    ud_frame_free(frame);
}

KIND(context, use_fresh(trip, self))
KIND(file, const blob bytes = blob_from_file(self); see_bytes(trip, bytes.data, bytes.size))
KIND(archive, tour_entries(trip, self))
KIND(entry_iter, WALK(ud_entry, ud_entry_iter_next, strlen(item.name)))
KIND(archive_builder, WRITE(ud_archive_builder_write))
KIND(shape_set, tour_frames(trip, self))
KIND(shape, use_shape_frame(trip, self))
KIND(shape_builder, WRITE(ud_shape_builder_write))
KIND(frame, tour_frame(trip, self))
KIND(span_iter, WALK(ud_span, ud_span_iter_next, item.pixels[0]))
KIND(font, int32_t size[2]; SEE_RESULT(trip, ud_font_measure(self, "\1", size, size + 1), size))
KIND(palette, see_bytes(trip, ud_palette_colours(self), UD_PALETTE_BYTES))
KIND(game, tour_game(trip, TABLES, &(sites){.game = self}))
KIND(save, see_text(trip, summary_text(self)))
KIND(npc_iter, WALK(ud_npc, ud_npc_iter_next, strlen(item.name) + item.stored[0]))
KIND(object_iter, WALK(ud_object, ud_object_iter_next, item.shape + item.stored[0]))
KIND(map, ud_object first = EMPTY(ud_object);
     see(trip, went(trip, ud_map_get_object(self, UINT64_C(1) << 32, &first)) + first.shape))
KIND(view, went(trip, ud_view_draw(self, canvas(), 0, 0));
     see_bytes(trip, canvas()->pixels, 4 * 64 * 64))
KIND(display_iter,
     WALK(ud_display_item, ud_display_iter_next, (uint32_t)ud_frame_pixel(item.picture, 0, -1)))
KIND(game_builder, WRITE(ud_game_builder_write_save))

typedef void (*family_maker)(ud_context *context, handle *family);

static uint64_t use_and_free(const handle *own)
{
    tour trip = {0};
    own->use(&trip, own->pointer);
    own->release(own->pointer);
    expect_outcome(&trip, UD_OK, "", "a handle");
    return trip.digest;
}

/* Each handle is first used just before it is freed, so it has loaded nothing while others lived.
 */
static void free_in_every_order(family_maker make)
{
    disk *own = sample_disk();
    uint64_t wanted[FAMILY] = {0};
    for (size_t order = 0; order < 5 * 4 * 3 * 2; order++) {
        handle family[FAMILY];
        size_t left[FAMILY] = {0, 1, 2, 3, 4};
        make(metered_context(own), family);
        metered.spoils = true;
        for (size_t count = FAMILY, choices = order; count; choices /= count--) {
            const size_t next = left[choices % count];
            left[choices % count] = left[count - 1];
            const uint64_t digest = use_and_free(&family[next]);
            wanted[next] = order == 0 ? digest : wanted[next];
            REQUIRE(digest == wanted[next] && digest != 0);
        }
        REQUIRE(own->held == 0);
    }
}

#define FAMILY_OF(...) memcpy(family, (const handle[FAMILY]){__VA_ARGS__}, FAMILY * sizeof *family)

static void make_archives(ud_context *context, handle *family)
{
    ud_file *file = NULL;
    ud_archive *archive = NULL;
    ud_file *entry = NULL;
    ud_entry_iter *iter = NULL;
    ud_archive_builder *builder = NULL;
    OK(ud_file_open(context, "named.dat", &file));
    OK(ud_archive_open(file, UD_ARCHIVE_DETECT, &archive));
    OK(ud_archive_open_entry(archive, 0, &entry));
    OK(ud_entry_iter_create(archive, &iter));
    OK(ud_archive_builder_create_from(archive, &builder));
    ud_file_free(file);
    FAMILY_OF(context_handle(context), archive_handle(archive), file_handle(entry),
              entry_iter_handle(iter), archive_builder_handle(builder));
}

static void make_shapes(ud_context *context, handle *family)
{
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    OK(ud_file_open(context, "u7.vga", &file));
    OK(ud_shape_set_open(file, UD_SHAPE_DETECT, &set));
    OK(ud_shape_open(set, 1, &shape));
    OK(ud_frame_open(shape, 0, &frame));
    FAMILY_OF(context_handle(context), file_handle(file), shape_set_handle(set),
              shape_handle(shape), frame_handle(frame));
}

static void make_things_from_a_shape(ud_context *context, handle *family)
{
    tour trip = {.context = context};
    const sites open = tour_open(&trip, (route){.legs = FRAMES, .path = "u8gumps.flx"});
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    ud_span_iter *spans = NULL;
    ud_font *font = NULL;
    ud_shape_builder *builder = NULL;
    OK(ud_shape_open(open.shapes, 0, &shape));
    OK(ud_frame_open(shape, 0, &frame));
    OK(ud_span_iter_create(frame, &spans));
    OK(ud_font_create(shape, UD_CHARSET_U7, 0, 0, &font));
    OK(ud_shape_builder_create_from(shape, &builder));
    tour_close(&open);
    ud_context_free(context);
    FAMILY_OF(shape_handle(shape), frame_handle(frame), span_iter_handle(spans), font_handle(font),
              shape_builder_handle(builder));
}

static route played;

static sites open_played(ud_context *context)
{
    tour trip = {.context = context};
    const sites open = tour_open(&trip, played);
    expect_outcome(&trip, UD_OK, "", played.path);
    ud_context_free(context);
    return open;
}

static void make_views(ud_context *context, handle *family)
{
    const sites open = open_played(context);
    ud_palette *palette = NULL;
    ud_view *view = NULL;
    ud_display_iter *list = NULL;
    OK(ud_game_open_palette(open.game, 0, &palette));
    const ud_view_options options = {.struct_size = sizeof options, .palette = palette};
    OK(ud_view_create(open.map, &options, &view));
    OK(ud_display_iter_create(view, 0, 0, 64, 64, &list));
    ud_save_free(open.save);
    FAMILY_OF(game_handle(open.game), map_handle(open.map), palette_handle(palette),
              view_handle(view), display_iter_handle(list));
}

static void make_people(ud_context *context, handle *family)
{
    const sites open = open_played(context);
    ud_archive *members = NULL;
    ud_npc_iter *npcs = NULL;
    ud_object_iter *carried = NULL;
    ud_game_builder *builder = NULL;
    OK(ud_save_open_members(open.save, &members));
    OK(ud_npc_iter_create(open.save, &npcs));
    OK(ud_object_iter_create_carried(open.save, 1, &carried));
    OK(ud_game_builder_create_from(open.game, open.save, 0, &builder));
    ud_game_free(open.game);
    ud_map_free(open.map);
    FAMILY_OF(save_handle(open.save), archive_handle(members), npc_iter_handle(npcs),
              object_iter_handle(carried), game_builder_handle(builder));
}

START_TEST(of_lone_files)
{
    free_in_every_order(make_archives);
    free_in_every_order(make_shapes);
    free_in_every_order(make_things_from_a_shape);
}
END_TEST

START_TEST(of_games)
{
    static const route ways[] = {{VIEW, "u7", U7_ZIP_SAVE, NULL},
                                 {VIEW, "u8", U8_PLAYER_SAVE, NULL}};
    for (size_t i = 0; i < COUNT(ways); i++) {
        played = ways[i];
        free_in_every_order(make_views);
        free_in_every_order(make_people);
    }
}
END_TEST

RUN_TESTS(of_lone_files, of_games)
