/* What both games have, and the operations in which they differ. */
#ifndef UD_WORLD_GAME_H
#define UD_WORLD_GAME_H

#include "core/folder.h"
#include "graphics/palette.h"
#include "graphics/shape.h"

#include <ultimadata/map.h>

enum {
    UD_ART_ROLES = UD_ART_MENU + 1,
    UD_MAX_SHAPES = 65536,
    UD_MAX_MAPS = 256,
    UD_WARNING_SLOTS = 1024,

    /* Beside the public UD_TYPE_ flags. */
    UD_TYPE_PUBLIC_FLAGS = (1 << 16) - 1,
    UD_TYPE_ABOVE_CUT = 1 << 16, /* Drawn even above the roof cut. */
    UD_TYPE_WINS_TIES = 1 << 17
};

typedef struct ud_type_entry {
    uint32_t flags;
    int16_t size[3];
    uint8_t family;
    uint8_t animation;
    uint8_t weight;
    uint8_t volume;
    uint8_t stored[8]; /* The game's own record. */
} ud_type_entry;

typedef struct ud_types {
    ud_handle handle;
    uint32_t count;
    ud_type_entry entries[]; /* One more than `count`: the last is for every other shape. */
} ud_types;

ud_types *ud_types_create(const ud_context *context, uint32_t count);

static inline const ud_type_entry *ud_type_of(const ud_types *types, uint32_t shape)
{
    return &types->entries[UD_MIN(shape, types->count)];
}

/* Lines of text by section and number. Each game uses the first three for its shapes. */
enum {
    UD_TEXT_NAME,
    UD_TEXT_PLURAL,
    UD_TEXT_ARTICLE,
    UD_TEXT_OWN,
    UD_TEXT_SECTIONS = UD_TEXT_OWN + 3
};

typedef struct ud_texts {
    ud_handle handle;
    ud_writer letters;
    UD_ARRAY(size_t) starts[UD_TEXT_SECTIONS]; /* Into `letters`; 0 for none. */
} ud_texts;

ud_texts *ud_texts_create(const ud_context *context);
/* The line is what has been written to `letters` from `start` on. */
ud_status ud_texts_end_line(ud_texts *texts, uint32_t section, uint32_t number, size_t start);
/* NULL if there is none. */
const char *ud_texts_get(const ud_texts *texts, uint32_t section, uint32_t number);

typedef struct ud_map_ops ud_map_ops;
typedef struct ud_save_ops ud_save_ops;

typedef struct ud_game_ops {
    const char *art_files[UD_ART_ROLES];
    const ud_map_ops *maps;
    const ud_save_ops *saves;

    ud_status (*open_art)(const ud_game *game, uint32_t role, ud_shape_set **set);
    ud_status (*open_palette)(const ud_game *game, uint32_t slot, ud_palette **palette);
    ud_status (*open_translucency)(const ud_game *game, ud_translucency **translucency);
    ud_status (*open_font)(const ud_shape *shape, uint32_t number, uint32_t flags, ud_font **font);
    ud_status (*load_types)(const ud_game *game, ud_types **types);
    ud_status (*load_texts)(const ud_game *game, ud_texts *texts);

    /* `count` is the shape's stored frames, at least 1. */
    uint32_t (*animate)(const ud_game *game, const ud_type_entry *type, uint32_t frame,
                        uint32_t count, uint64_t time_ms, uint32_t seed);
    void (*to_screen)(int32_t x, int32_t y, int32_t z, int32_t *screen_x, int32_t *screen_y);
    void (*to_world)(int32_t screen_x, int32_t screen_y, int32_t z, int32_t *x, int32_t *y);
} ud_game_ops;

/* Where an install's files are. */
typedef struct ud_install {
    ud_folder *root;
    ud_folder *data;  /* "static". */
    ud_folder *patch; /* May be NULL. */
} ud_install;

/* Each game's struct begins with this. */
struct ud_game {
    ud_handle handle;
    const ud_game_ops *ops;
    ud_install install;
    uint32_t kind;
    uint32_t language;
    const char *title;
    char identity[64];

    ud_lazy art[UD_ART_ROLES];
    ud_lazy palette;
    ud_lazy translucency;
    ud_lazy types;
    ud_lazy texts;
    atomic_uint_least32_t warned[UD_WARNING_SLOTS];
};

/* `destroy` must end by calling ud_game_destroy(). NULL if memory runs out. */
void *ud_game_create(const ud_game_ops *ops, const ud_install *install, size_t size,
                     void (*destroy)(void *handle));
void ud_game_destroy(void *handle);

/* `name` may have one folder in front. `folder` may be NULL. */
ud_status ud_open_below(const ud_folder *folder, const char *name, ud_file **file);

/* As ud_game_open_file(), in memory. Gives NULL and UD_OK if there is no such file. */
ud_status ud_game_load_optional(const ud_game *game, const char *name, ud_file **loaded);
ud_status ud_load_optional(const ud_folder *folder, const char *name, ud_file **loaded);

/* What these give is borrowed from the game. */
ud_status ud_game_art(const ud_game *game, uint32_t role, const ud_shape_set **set);
ud_status ud_game_palette(const ud_game *game, const ud_palette **palette);
ud_status ud_game_translucency(const ud_game *game, const ud_translucency **translucency);
ud_status ud_game_types(const ud_game *game, const ud_types **types);
ud_status ud_game_texts(const ud_game *game, const ud_texts **texts);

/*
 * A picture of the world. If it cannot be had for a fault in the data, this warns once and gives
 * NULL with UD_OK. `shape` may be NULL.
 */
ud_status ud_game_picture(const ud_game *game, uint32_t shape_number, uint32_t frame_number,
                          const ud_shape **shape, const ud_frame **frame);

/* Passes the latest message on as a warning, unless the game has done so before. */
void ud_game_warn_once(const ud_game *game);

#endif
