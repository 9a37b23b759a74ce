/* anim.dat and gumpage.dat. */
#include "u8/game.h"

#include "core/sized.h"

enum {
    ACTIONS = 64,
    DIRECTIONS = 8,
    ACTION_HEADER_SIZE = 4,
    STEP_SIZE = 6,
    AREA_SIZE = 8
};

#define STEP(member, byte, shift, bits) UD_FIELD(ud_u8_step, member, byte, shift, bits)
static const ud_field step_fields[] = {
    STEP(frame, 0, 0, 11),   STEP(frame_flags, 0, 11, 5),
    STEP(rise, 2, 0, -8),    STEP(sound, 3, 0, 8),
    STEP(advance, 4, 0, -8), STEP(flags, 5, 0, 8),
    STEP(flipped, 5, 5, 1),  UD_FIELDS_END,
};

/* Gives the action's header, which all its steps are known to follow. */
static ud_status find_action(const ud_game *game, uint32_t shape, uint32_t number,
                             const uint8_t **header)
{
    UD_REQUIRE(ud_is_u8(game));
    const ud_file *file = NULL;
    UD_TRY(ud_u8_plain_file(game, UD_U8_ANIM, &file));
    if (!file) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no anim.dat", game->install.data->path);
    }
    ud_reader reader = ud_file_reader(file, 0);
    uint64_t offset = 0;
    if (shape < UD_U8_SHAPES && number < ACTIONS) {
        reader = ud_file_reader(file, 4 * (uint64_t)shape);
        offset = ud_read_u32(&reader);
    }
    if (offset) {
        reader = ud_file_reader(file, offset + 4 * (uint64_t)number);
        offset = ud_read_u32(&reader);
    }
    if (!offset && !reader.failed) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: shape %u has no action %u", file->name, shape,
                       number);
    }
    reader = ud_file_reader(file, offset);
    *header = offset ? ud_read_bytes(&reader, ACTION_HEADER_SIZE) : NULL;
    if (!*header || !ud_read_bytes(&reader, (size_t) * *header * DIRECTIONS * STEP_SIZE)) {
        return UD_FAIL(UD_ERROR_DAMAGED, "%s: shape %u, action %u: passes the end of the file",
                       file->name, shape, number);
    }
    return UD_OK;
}

ud_status ud_u8_get_action(const ud_game *game, uint32_t shape, uint32_t number,
                           ud_u8_action *action)
{
    const uint8_t *header = NULL;
    UD_TRY(find_action(game, shape, number, &header));
    const ud_u8_action own = {0, header[0], ud_bits(header[2], 0, 4), ud_get_u32(header) >> 8};
    return UD_GIVE(action, &own);
}

ud_status ud_u8_get_step(const ud_game *game, uint32_t shape, uint32_t action, uint32_t direction,
                         uint32_t number, ud_u8_step *step)
{
    UD_REQUIRE(direction < DIRECTIONS);
    const uint8_t *header = NULL;
    UD_TRY(find_action(game, shape, action, &header));
    if (number >= header[0]) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "action %u of shape %u has %u steps", action, shape,
                       header[0]);
    }
    ud_u8_step own = {0};
    ud_fields_unpack(
        step_fields,
        header + ACTION_HEADER_SIZE + (size_t)(direction * header[0] + number) * STEP_SIZE, &own);
    return UD_GIVE(step, &own);
}

ud_status ud_u8_get_item_area(const ud_game *game, uint32_t gump, int32_t *left, int32_t *top,
                              int32_t *right, int32_t *bottom)
{
    UD_REQUIRE(ud_is_u8(game) && left && top && right && bottom);
    const ud_file *file = NULL;
    UD_TRY(ud_u8_plain_file(game, UD_U8_GUMPAGE, &file));
    if (!file || gump == 0 || gump > file->size / AREA_SIZE) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "gumpage.dat has no area for gump %u", gump);
    }
    ud_reader reader = ud_file_reader(file, (uint64_t)(gump - 1) * AREA_SIZE);
    *left = ud_read_s16(&reader);
    *top = ud_read_s16(&reader);
    *right = ud_read_s16(&reader);
    *bottom = ud_read_s16(&reader);
    return UD_OK;
}
