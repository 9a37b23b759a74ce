/* tfa.dat, shpdims.dat, wgtvol.dat, occlude.dat and wihh.dat. Mods make each any length. */
#include "u7/types.h"

#include "core/sized.h"

enum {
    EGG_SHAPE = 200,
    OTHER_EGG_SHAPE = 275,
    VIRTUE_STONE_SHAPE = 330,
    PATH_MARKER_SHAPE = 607,
    BARGE_SHAPE = 961,

    FRAMES_PER_PLACES = 32,
    FURTHEST_PLACE = 63
};

#define FIELD(member, byte, shift, bits) UD_FIELD(ud_u7_type, member, byte, shift, bits)
const ud_field ud_u7_type_fields[] = {
    FIELD(has_sound, 0, 0, 1),
    FIELD(special_movement, 0, 1, 1),
    FIELD(animated, 0, 2, 1),
    FIELD(solid, 0, 3, 1),
    FIELD(water, 0, 4, 1),
    FIELD(height, 0, 5, 3),
    FIELD(family, 1, 0, 4),
    FIELD(acts_on_contact, 1, 4, 1),
    FIELD(door, 1, 5, 1),
    FIELD(barge_part, 1, 6, 1),
    FIELD(unpickable, 1, 7, 1),
    UD_BIASED_FIELD(ud_u7_type, size_x, 2, 0, 3, 1),
    UD_BIASED_FIELD(ud_u7_type, size_y, 2, 3, 3, 1),
    FIELD(light, 2, 6, 1),
    FIELD(translucent, 2, 7, 1),
    FIELD(reach_x, UD_U7_STORED_REACH, 0, 8),
    FIELD(reach_y, UD_U7_STORED_REACH + 1, 0, 8),
    FIELD(weight, UD_U7_STORED_WEIGHT, 0, 8),
    FIELD(volume, UD_U7_STORED_WEIGHT + 1, 0, 8),
    FIELD(animation, UD_U7_STORED_BITS, 0, 4),
    FIELD(occludes, UD_U7_STORED_BITS, 4, 1),
    UD_FIELDS_END,
};

static bool is_hidden(uint32_t kind, uint32_t shape, const ud_u7_type *type)
{
    const bool is_retail_marker =
        shape == EGG_SHAPE || shape == OTHER_EGG_SHAPE || shape == BARGE_SHAPE;
    return shape == PATH_MARKER_SHAPE || type->family == UD_U7_BARGE ||
           (type->family == UD_U7_EGG && !type->animated) ||
           (is_retail_marker && kind != UD_GAME_EXULT);
}

static void interpret(ud_type_entry *entry, uint32_t kind, uint32_t shape)
{
    ud_u7_type type;
    ud_fields_unpack(ud_u7_type_fields, entry->stored, &type);
    const int32_t family = type.family;
    const bool holds =
        family == UD_U7_CONTAINER || family == UD_U7_MONSTER || family == UD_U7_HUMAN;
    entry->flags =
        (type.solid ? UD_TYPE_SOLID : 0U) | (type.water ? UD_TYPE_WATER : 0U) |
        (type.animated ? UD_TYPE_ANIMATED : 0U) | (type.translucent ? UD_TYPE_TRANSLUCENT : 0U) |
        (type.occludes ? UD_TYPE_OCCLUDES : 0U) | (type.unpickable ? UD_TYPE_UNPICKABLE : 0U) |
        (type.door ? UD_TYPE_DOOR : 0U) | (type.light ? UD_TYPE_LIGHT : 0U) |
        (is_hidden(kind, shape, &type) ? UD_TYPE_HIDDEN : 0U) | (holds ? UD_TYPE_CONTAINER : 0U) |
        (family == UD_U7_EGG ? UD_TYPE_EGG : 0U) |
        (family == UD_U7_QUANTITY ? UD_TYPE_QUANTITY : 0U) |
        (family == UD_U7_SCENERY || family == UD_U7_BUILDING ? UD_TYPE_FIXED : 0U);
    entry->size[0] = (int16_t)type.size_x;
    entry->size[1] = (int16_t)type.size_y;
    entry->size[2] = (int16_t)type.height;
    entry->family = (uint8_t)family;
    entry->animation = (uint8_t)type.animation;
    entry->weight = (uint8_t)type.weight;
    entry->volume = (uint8_t)type.volume;
}

static void interpret_all(ud_types *types, uint32_t kind)
{
    for (uint32_t shape = 0; shape < types->count; shape++) {
        interpret(&types->entries[shape], kind, shape);
    }
    interpret(&types->entries[types->count], kind, UD_NONE);
}

static void guess_families(ud_types *types, uint32_t kind)
{
    static const uint16_t black_gate_eggs[] = {305, 776, 777};
    types->entries[EGG_SHAPE].stored[1] = UD_U7_EGG;
    types->entries[OTHER_EGG_SHAPE].stored[1] = UD_U7_EGG;
    types->entries[VIRTUE_STONE_SHAPE].stored[1] = UD_U7_VIRTUE_STONE;
    types->entries[BARGE_SHAPE].stored[1] = UD_U7_BARGE;
    for (size_t i = 0; i < UD_COUNT(black_gate_eggs) && kind == UD_GAME_BLACK_GATE; i++) {
        types->entries[black_gate_eggs[i]].stored[1] = UD_U7_EGG;
    }
}

ud_status ud_u7_guess_types(const ud_context *context, uint32_t kind, ud_types **types)
{
    *types = ud_types_create(context, UD_U7_DOS_SHAPES);
    if (!*types) {
        return UD_ERROR_MEMORY;
    }
    guess_families(*types, kind);
    interpret_all(*types, kind);
    return UD_OK;
}

/* Leaves `to` as it is if the file is missing or does not reach so far. */
static void copy_entry(const ud_file *file, size_t offset, size_t size, uint8_t *to)
{
    if (file && ud_fits(offset, size, file->size)) {
        memcpy(to, file->data + offset, size);
    }
}

enum {
    STATIC_TFA,
    PATCH_TFA,
    SHPDIMS,
    WGTVOL,
    OCCLUDE,
    FILE_COUNT
};

/* How many shapes the files beside tfa.dat describe. Exult pads occlude.dat with zeros. */
static size_t count_in_others(ud_file *const *files)
{
    const size_t reaches = ud_file_size(files[SHPDIMS]) / 2;
    size_t occluders = 8 * UD_MIN(ud_file_size(files[OCCLUDE]), UD_MAX_SHAPES / 8);
    while (occluders &&
           !ud_bits(files[OCCLUDE]->data[(occluders - 1) / 8], (occluders - 1) % 8, 1)) {
        occluders--;
    }
    const size_t count =
        UD_MAX(reaches ? UD_U7_FIRST_OBJECT + reaches : 0, ud_file_size(files[WGTVOL]) / 2);
    return UD_MIN(UD_MAX(count, occluders), UD_MAX_SHAPES);
}

static ud_status fill_types(const ud_game *game, ud_file *const *files, ud_types **made)
{
    const ud_file *base = files[STATIC_TFA];
    const ud_file *tfa = files[PATCH_TFA] ? files[PATCH_TFA] : base;
    /* Only a retail file has animation kinds after its entries. Exult keeps those under a patch. */
    const bool base_is_retail =
        base && (base->size == UD_U7_TFA_RETAIL_SIZE || game->kind != UD_GAME_EXULT);
    const bool tfa_is_retail =
        tfa && (tfa->size == UD_U7_TFA_RETAIL_SIZE || (tfa == base && base_is_retail));
    const ud_file *nibbles = base_is_retail ? base : tfa_is_retail ? tfa : NULL;
    const size_t entries = tfa ? tfa->size / UD_U7_TFA_ENTRY : UD_U7_DOS_SHAPES;
    const size_t tfa_count = UD_MIN(entries, tfa_is_retail ? UD_U7_DOS_SHAPES : UD_MAX_SHAPES);
    const size_t other_count = count_in_others(files);
    ud_types *types = *made =
        ud_types_create(game->handle.context, (uint32_t)UD_MAX(tfa_count, other_count));
    if (!types) {
        return UD_ERROR_MEMORY;
    }
    for (size_t shape = 0; shape < types->count; shape++) {
        uint8_t *stored = types->entries[shape].stored;
        uint8_t kinds = 0;
        uint8_t occluders = 0;
        copy_entry(shape < tfa_count ? tfa : NULL, shape * UD_U7_TFA_ENTRY, UD_U7_TFA_ENTRY,
                   stored);
        if (shape >= UD_U7_FIRST_OBJECT) {
            copy_entry(files[SHPDIMS], 2 * (shape - UD_U7_FIRST_OBJECT), 2,
                       stored + UD_U7_STORED_REACH);
        }
        copy_entry(files[WGTVOL], 2 * shape, 2, stored + UD_U7_STORED_WEIGHT);
        copy_entry(shape < UD_U7_DOS_SHAPES ? nibbles : NULL, UD_U7_TFA_NIBBLES_AT + shape / 2, 1,
                   &kinds);
        copy_entry(files[OCCLUDE], shape / 8, 1, &occluders);
        stored[UD_U7_STORED_BITS] =
            (uint8_t)(ud_bits(kinds, shape % 2 * 4, 4) | ud_bits(occluders, shape % 8, 1) << 4);
    }
    if (!tfa) {
        guess_families(types, game->kind);
    }
    interpret_all(types, game->kind);
    return UD_OK;
}

ud_status ud_u7_load_types(const ud_game *game, ud_types **types)
{
    static const char *const names[FILE_COUNT] = {"tfa.dat", "tfa.dat", "shpdims.dat", "wgtvol.dat",
                                                  "occlude.dat"};
    const ud_folder *const folders[] = {game->install.data, game->install.patch};
    ud_file *files[FILE_COUNT] = {NULL};
    ud_status status = UD_OK;
    for (size_t i = 0; i < FILE_COUNT && status == UD_OK; i++) {
        status = i <= PATCH_TFA ? ud_load_optional(folders[i], names[i], &files[i])
                                : ud_game_load_optional(game, names[i], &files[i]);
    }
    status = status == UD_OK ? fill_types(game, files, types) : status;
    for (size_t i = 0; i < FILE_COUNT; i++) {
        ud_release(files[i]);
    }
    return status;
}

ud_status ud_u7_get_type(const ud_game *game, uint32_t shape, ud_u7_type *type)
{
    UD_REQUIRE(ud_is_u7(game));
    const ud_types *types = NULL;
    const uint8_t *gump = NULL;
    UD_TRY(ud_game_types(game, &types));
    UD_TRY(ud_u7_find_record(game, UD_U7_GUMPS, shape, &gump));
    ud_u7_type own = {.gump = gump ? ud_get_s16(gump + 2) : -1};
    ud_fields_unpack(ud_u7_type_fields, ud_type_of(types, shape)->stored, &own);
    return UD_GIVE(type, &own);
}

static ud_status load_weapon_places(const void *game, uint32_t unused, void **handle)
{
    (void)unused;
    ud_file *loaded = NULL;
    UD_TRY(ud_game_load_optional(game, "wihh.dat", &loaded));
    *handle = loaded;
    return loaded ? UD_OK : UD_FAIL(UD_ERROR_NOT_FOUND, "the game has no wihh.dat");
}

/*
 * The offset of a shape's places, or 0. The table has at least `sure` entries, and ends where the
 * first places begin. Serpent Isle has offsets that lead into it, which mean "none".
 */
static size_t places_offset(const ud_file *file, size_t sure, uint32_t shape)
{
    size_t table_end = file->size;
    for (size_t at = shape < sure ? 2 * (size_t)shape : 0; at + 2 <= table_end; at += 2) {
        const size_t stated = ud_get_u16(file->data + at);
        const size_t offset = stated > at && stated >= 2 * sure ? stated : 0;
        if (at / 2 == shape) {
            return offset;
        }
        table_end = offset ? UD_MIN(offset, table_end) : table_end;
    }
    return 0;
}

ud_status ud_u7_get_weapon_place(const ud_game *game, uint32_t shape, uint32_t frame, int32_t *x,
                                 int32_t *y)
{
    UD_REQUIRE(ud_is_u7(game) && x && y);
    const ud_types *types = NULL;
    const ud_file *file = NULL;
    UD_TRY(ud_game_types(game, &types));
    UD_TRY(UD_LAZY_GET(game, &ud_as_u7(game)->weapon_places, load_weapon_places, 0, &file));
    const size_t offset = places_offset(file, UD_MIN(types->count, UD_U7_DOS_SHAPES), shape);
    ud_reader places = ud_file_reader(file, offset);
    const uint8_t *place = ud_read_bytes(&places, 2 * FRAMES_PER_PLACES);
    place = place && offset ? place + 2 * (frame % FRAMES_PER_PLACES) : NULL;
    if (!place || place[0] > FURTHEST_PLACE || place[1] > FURTHEST_PLACE) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: shape %u holds no weapon in frame %u", file->name,
                       shape, frame);
    }
    const bool is_reflected = frame & UD_FRAME_REFLECTED;
    *x = place[is_reflected];
    *y = place[!is_reflected];
    return UD_OK;
}
