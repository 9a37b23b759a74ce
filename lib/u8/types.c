/* typeflag.dat, and the animations that it asks for. */
#include "u8/game.h"

#include "core/sized.h"
#include "world/dice.h"

enum {
    UNITS_PER_FOOTPAD = 32,
    UNITS_PER_HEIGHT = 8,
    TICKS_PER_SECOND = 30
};

#define FIELD(member, byte, shift, bits) UD_FIELD(ud_u8_type, member, byte, shift, bits)
const ud_field ud_u8_type_fields[] = {
    FIELD(fixed, 0, 0, 1),
    FIELD(solid, 0, 1, 1),
    FIELD(sea, 0, 2, 1),
    FIELD(land, 0, 3, 1),
    FIELD(occludes, 0, 4, 1),
    FIELD(bag, 0, 5, 1),
    FIELD(damaging, 0, 6, 1),
    FIELD(noisy, 0, 7, 1),
    FIELD(draw, 1, 0, 1),
    FIELD(unpickable, 1, 1, 1),
    FIELD(roof, 1, 2, 1),
    FIELD(translucent, 1, 3, 1),
    FIELD(family, 1, 4, 4),
    FIELD(equipment, 2, 0, 4),
    FIELD(size_x, 2, 4, 4),
    FIELD(size_y, 3, 0, 4),
    FIELD(height, 3, 4, 4),
    FIELD(animation, 4, 0, 4),
    FIELD(animation_data, 4, 4, 4),
    FIELD(animation_speed, 5, 0, 4),
    FIELD(editor_only, 5, 4, 1),
    FIELD(explodes, 5, 5, 1),
    FIELD(wins_ties, 5, 6, 1),
    FIELD(blocks_saving, 5, 7, 1),
    FIELD(weight, 6, 0, 8),
    FIELD(volume, 7, 0, 8),
    UD_FIELDS_END,
};

enum animation {
    LOOP_WITH_THE_CLOCK = 1,
    RANDOM,
    LOOP,
    LOOP_AND_REST,
    BY_USECODE,
    LOOP_UNLESS_OFF
};

static void interpret(ud_type_entry *entry)
{
    ud_u8_type type;
    ud_fields_unpack(ud_u8_type_fields, entry->stored, &type);
    const int32_t family = type.family;
    const bool moves =
        type.animation && type.animation <= LOOP_UNLESS_OFF && type.animation != BY_USECODE;
    const bool is_egg = family == UD_U8_GLOB_EGG || family == UD_U8_USECODE_EGG ||
                        family == UD_U8_MONSTER_EGG || family == UD_U8_TELEPORT_EGG;
    entry->flags = (type.solid ? UD_TYPE_SOLID : 0U) | (type.sea ? UD_TYPE_WATER : 0U) |
                   (moves ? UD_TYPE_ANIMATED : 0U) | (type.translucent ? UD_TYPE_TRANSLUCENT : 0U) |
                   (type.occludes ? UD_TYPE_OCCLUDES : 0U) |
                   (type.editor_only ? UD_TYPE_HIDDEN : 0U) |
                   (type.unpickable ? UD_TYPE_UNPICKABLE : 0U) | (type.roof ? UD_TYPE_ROOF : 0U) |
                   (type.fixed ? UD_TYPE_FIXED : 0U) | (type.draw ? UD_TYPE_ABOVE_CUT : 0U) |
                   (type.wins_ties ? UD_TYPE_WINS_TIES : 0U) | (is_egg ? UD_TYPE_EGG : 0U) |
                   (family == UD_U8_CONTAINER ? UD_TYPE_CONTAINER : 0U) |
                   (family == UD_U8_QUANTITY || family == UD_U8_REAGENT ? UD_TYPE_QUANTITY : 0U);
    entry->size[0] = (int16_t)(type.size_x * UNITS_PER_FOOTPAD);
    entry->size[1] = (int16_t)(type.size_y * UNITS_PER_FOOTPAD);
    entry->size[2] = (int16_t)(type.height * UNITS_PER_HEIGHT);
    entry->family = (uint8_t)family;
    entry->animation = (uint8_t)type.animation;
    entry->weight = (uint8_t)type.weight;
    entry->volume = (uint8_t)type.volume;
}

ud_status ud_u8_load_types(const ud_game *game, ud_types **types)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_game_load_optional(game, "typeflag.dat", &loaded));
    if (!loaded) {
        ud_warn(game->handle.context, "%s: has no typeflag.dat, so globs stay unexpanded",
                game->install.data->path);
    }
    const size_t count = UD_MIN(ud_file_size(loaded) / UD_U8_TYPE_SIZE, UD_MAX_SHAPES);
    *types = ud_types_create(game->handle.context, (uint32_t)count);
    for (size_t shape = 0; *types && loaded && shape < count; shape++) {
        ud_type_entry *entry = &(*types)->entries[shape];
        memcpy(entry->stored, loaded->data + shape * UD_U8_TYPE_SIZE, UD_U8_TYPE_SIZE);
        interpret(entry);
    }
    ud_release(loaded);
    return *types ? UD_OK : UD_ERROR_MEMORY;
}

ud_status ud_u8_get_type(const ud_game *game, uint32_t shape, ud_u8_type *type)
{
    UD_REQUIRE(ud_is_u8(game));
    const ud_types *types = NULL;
    UD_TRY(ud_game_types(game, &types));
    ud_u8_type own = {0};
    ud_fields_unpack(ud_u8_type_fields, ud_type_of(types, shape)->stored, &own);
    return UD_GIVE(type, &own);
}

/* The latest jump decides, and there is one in every two steps. */
static uint32_t jump_about(uint32_t frame, uint32_t count, uint64_t steps, uint32_t seed)
{
    const uint64_t jumps = ud_lucky_ticks(seed, steps, 2);
    return jumps ? ud_roll(~seed, jumps) % count : frame;
}

uint32_t ud_u8_animate(const ud_game *game, const ud_type_entry *type, uint32_t frame,
                       uint32_t count, uint64_t time_ms, uint32_t seed)
{
    (void)game;
    if (frame >= count) {
        return frame;
    }
    const uint32_t data = ud_bits(type->stored[4], 4, 4);
    const uint32_t speed = UD_MAX(ud_bits(type->stored[5], 0, 4), 1);
    const uint64_t ticks =
        time_ms / 1000 * TICKS_PER_SECOND + time_ms % 1000 * TICKS_PER_SECOND / 1000;
    const uint64_t steps = ticks / speed;
    const uint64_t taken = data == 1 ? ud_lucky_ticks(seed, steps, 2) : steps;
    const uint32_t first = data >= 2 ? frame - frame % data : 0;
    const uint32_t end = data >= 2 ? UD_MIN(first + data, count) : count;
    switch (type->animation) {
    case LOOP_WITH_THE_CLOCK:
        return ud_loop(frame, first, end, data == 1 ? taken : taken + steps);
    case RANDOM:
        return jump_about(frame, count, steps, seed);
    case LOOP:
        return ud_loop(frame, first, end, taken);
    case LOOP_AND_REST:
        return ud_resting_loop(seed, frame, count, steps, data + 2);
    case LOOP_UNLESS_OFF:
        /* A group that the shape cuts short switches itself off at its end. */
        if (frame == first || (data >= 2 && end < first + data && frame + taken >= end)) {
            return first;
        }
        return ud_loop(frame, first + 1, end, taken);
    default:
        return frame;
    }
}
