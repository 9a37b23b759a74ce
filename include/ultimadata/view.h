/**
 * @file
 * Views: drawing any rectangle of a map, listing what that takes, and picking.
 *
 * A pixel never depends on the rectangle that it is drawn in, so tiles and threads give the same
 * picture as one piece. For that, a picture is trimmed to the reach in which views look for it:
 * 384 pixels left of and above the hot spot and 128 the other ways in Ultima VII, and at least 256
 * every way in Ultima VIII. Display lists leave such trimming to the caller.
 *
 * A shape or frame that does not exist draws nothing and gives one warning. So does a damaged
 * region, which is also a failure of each call that has it in sight.
 */
#ifndef ULTIMADATA_VIEW_H
#define ULTIMADATA_VIEW_H

#include "map.h"

UD_BEGIN_DECLS

/**
 * Draws one map. Keep it from frame to frame: it holds the sprite cache and the drawing order, and
 * stops allocating once warm. One thread at a time; make one per thread.
 */
typedef struct ud_view ud_view;

/** Walks a display list from back to front. One thread at a time. */
typedef struct ud_display_iter ud_display_iter;

/** Flags of ::ud_view_options. */
enum {
    UD_VIEW_CUT = 1 << 0,         /**< Leave out what stands at `cut_z` or above: roofs off. */
    UD_VIEW_SHOW_HIDDEN = 1 << 1, /**< Show eggs, editor items and what is invisible. */
    UD_VIEW_NO_GROUND = 1 << 2,   /**< Ultima VII: leave out the ground tiles. */
    UD_VIEW_NO_CLEAR = 1 << 3,    /**< Draw over the surface, and not over index 0. */
    /** Show frames, and on 32-bit surfaces cycling colours, as they are at `time_ms`. */
    UD_VIEW_ANIMATE = 1 << 4,
    /** On 32-bit surfaces, blend colours. By default the game's index tables are used. */
    UD_VIEW_TRUE_BLEND = 1 << 5
};

/** What a view shows. */
typedef struct ud_view_options {
    uint32_t struct_size;      /**< `sizeof` this struct. */
    uint32_t flags;            /**< `UD_VIEW_` values. */
    uint64_t time_ms;          /**< For ::UD_VIEW_ANIMATE. */
    const ud_palette *palette; /**< For 32-bit surfaces. NULL: the game's palette 0. */
    size_t cache_size;         /**< The most bytes of prepared sprites to keep. Default 8 MiB. */
    uint32_t hidden_sources;   /**< `UD_SOURCE_` values: the layers to leave out. */
    int32_t cut_z;             /**< For ::UD_VIEW_CUT. */
    uint32_t seed;             /**< For animations that roll dice. */
    uint32_t reserved;         /**< 0. */
} ud_view_options;

/**
 * Makes a view of a map. `options` may be NULL.
 * @return The failures of ud_game_open_shapes().
 */
UD_API ud_status ud_view_create(const ud_map *map, const ud_view_options *options, ud_view **view);

/** Frees a view. */
UD_API void ud_view_free(ud_view *view);

/** Replaces a view's options. Changing the time or the palette is cheap. */
UD_API ud_status ud_view_set_options(ud_view *view, const ud_view_options *options);

/**
 * Adds an object of the caller's, to be ordered and drawn with the map's. Its `x`, `y`, `z`,
 * `shape`, `frame`, `flags` and `source` count; picking and display lists give back its `id`.
 * @return ::UD_ERROR_RANGE if no object of the game can have such values.
 */
UD_API ud_status ud_view_add_object(ud_view *view, const ud_object *object);

/** Removes all that ud_view_add_object() added. */
UD_API void ud_view_clear_objects(ud_view *view);

/**
 * Draws the map into the surface's clip, with screen pixel (x, y) at the surface's top-left corner.
 * @return ::UD_ERROR_DAMAGED if a region in sight cannot be read, after drawing all the rest.
 */
UD_API ud_status ud_view_draw(ud_view *view, const ud_surface *surface, int32_t x, int32_t y);

/**
 * Finds the frontmost object that paints a screen pixel, passing over ::UD_TYPE_UNPICKABLE.
 * @return ::UD_ERROR_NOT_FOUND if there is none.
 */
UD_API ud_status ud_view_pick(ud_view *view, int32_t x, int32_t y, ud_object *object);

/** One picture to draw. */
typedef struct ud_display_item {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t flags;       /**< `UD_DRAW_` values. */
    uint64_t id;          /**< The object's; 0 for a ground tile. */
    /** Lent: it lasts as long as the game or any of its handles, and is not to be freed. */
    const ud_frame *picture;
    /** What to blend it with, or NULL. Lent likewise. */
    const ud_translucency *translucency;
    int32_t x;      /**< Where its hot spot goes, from the rectangle's top-left corner. */
    int32_t y;      /**< See `x`. */
    uint32_t shape; /**< Which picture it is, for engines that keep their own textures. */
    uint32_t frame; /**< See `shape`. */
} ud_display_item;

/**
 * Lists what ud_view_draw() would draw in a screen rectangle, for an engine to draw by itself.
 * Later use of the view does not change the list. `width` and `height` are at most 32,768.
 */
UD_API ud_status ud_display_iter_create(ud_view *view, int32_t x, int32_t y, int32_t width,
                                        int32_t height, ud_display_iter **iter);

/**
 * Gives the next picture, or returns ::UD_END.
 * @return ::UD_ERROR_DAMAGED once, first of all, if a region in sight cannot be read.
 */
UD_API ud_status ud_display_iter_next(ud_display_iter *iter, ud_display_item *item);

/** Fills an array with pictures, as ud_object_iter_read() does with objects. */
UD_API ud_status ud_display_iter_read(ud_display_iter *iter, ud_display_item *items,
                                      size_t element_size, size_t capacity, size_t *count);

/** Frees an iterator. */
UD_API void ud_display_iter_free(ud_display_iter *iter);

UD_END_DECLS

#endif
