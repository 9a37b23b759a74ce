/*
 * The file or folder "save", with and without its game. Two bytes for the tour come first, then one
 * of the choices below, and then the files.
 */
#include "stage.h"
#include "tour.h"

enum {
    WITHOUT_GAME = 1,
    WITH_MAPS = 2,
    WITH_SEARCH = 4,
    MOST_NPCS = 12,
    MOST_CARRIED = 200,
    MOST_MEMBERS = 16
};

static void read_summary(const ud_save *save)
{
    ud_save_info info = BLANK(ud_save_info);
    if (WORKS(ud_save_get_info(save, &info))) {
        expect_utf8(info.title);
        expect_utf8(info.avatar);
        expect_utf8(info.saved_at);
        touch(info.party, info.party_count * sizeof *info.party);
        touch(info.global_flags, info.global_flag_count);
    }
    ud_frame *screenshot = NULL;
    if (WORKS(ud_save_open_screenshot(save, &screenshot))) {
        EXPECT(ud_frame_pixel(screenshot, 0, 0) <= 255);
    }
    ud_frame_free(screenshot);
}

static void read_carried(const ud_save *save, uint32_t id, bool is_u8)
{
    ud_object_iter *iter = NULL;
    if (WORKS(ud_object_iter_create_carried(save, id, &iter))) {
        ud_object object = BLANK(ud_object);
        uint32_t depth = 0;
        for (int i = 0; i < MOST_CARRIED && WORKS(ud_object_iter_next(iter, &object)); i++) {
            EXPECT(object.depth >= 1 && object.depth <= depth + 1);
            depth = object.depth;
            inspect_object(&object, is_u8);
        }
    }
    ud_object_iter_free(iter);
}

static bool read_people(const ud_save *save, bool is_u8)
{
    ud_npc_iter *iter = NULL;
    ud_npc npc = BLANK(ud_npc);
    int count = 0;
    WORKS(ud_npc_iter_create(save, &iter));
    for (; iter && count < MOST_NPCS && WORKS(ud_npc_iter_next(iter, &npc)); count++) {
        expect_utf8(npc.name);
        touch(npc.stored, npc.stored_size);
        MUST(ud_save_get_npc(save, npc.id, &BLANK(ud_npc)));
        read_carried(save, npc.id, is_u8);
    }
    ud_npc_iter_free(iter);
    return count > 0;
}

static void read_schedules(const ud_save *save)
{
    for (uint32_t npc = 0; npc < 6; npc++) {
        ud_u7_appointment day[3];
        size_t count = 0;
        WORKS(ud_u7_read_schedule(save, npc, day, sizeof *day, LENGTH(day), &count));
    }
}

static void read_cache(const ud_save *save, uint32_t choice)
{
    ud_u8_slot slots[2];
    uint32_t first = 0;
    uint32_t count = 0;
    if (WORKS(ud_u8_get_cache(save, &BLANK(ud_u8_cache)))) {
        MUST(ud_u8_read_slots(save, choice * 36, LENGTH(slots), slots, sizeof *slots));
        MUST(ud_u8_get_region(save, choice % UD_U8_CACHE_REGIONS, choice / 4, &first, &count));
    }
}

static void read_members(const ud_save *save)
{
    ud_archive *members = NULL;
    MUST(ud_save_open_members(save, &members));
    for (uint32_t i = 0; i < MOST_MEMBERS; i++) {
        ud_file *file = NULL;
        if (WORKS(ud_archive_open_entry(members, i, &file))) {
            crc_of_file(file);
        }
        ud_file_free(file);
    }
    ud_archive_free(members);
}

static void search(const ud_game *game)
{
    ud_save_iter *iter = NULL;
    ud_status status = WORKS(ud_save_iter_create(NULL, game, NULL, &iter)) ? UD_OK : UD_END;
    while (status != UD_END) {
        ud_save *save = NULL;
        status = ud_save_iter_next(iter, &save);
        if (WORKS(status)) {
            read_summary(save);
        }
        ud_save_free(save);
    }
    ud_save_iter_free(iter);
}

static bool fuzz_save(slice input, const char *path)
{
    tour trip = {.flags = take_byte(&input)};
    trip.choice = take_byte(&input);
    const uint8_t choices = take_byte(&input);
    stage *own = stage_create(input);
    ud_context *context = stage_context(own, UD_KERNELS_BEST);
    ud_game *game = choices & WITHOUT_GAME ? NULL : stage_game(own, UD_KERNELS_BEST, path, NULL);
    ud_save *save = NULL;
    bool parsed = false;
    if (WORKS(ud_save_open(context, game, "save", &save))) {
        /* Without a game it may be a save of either, and only Ultima VIII's knows of a cache. */
        const bool is_u8 = ud_u8_get_cache(save, &BLANK(ud_u8_cache)) != UD_ERROR_ARGUMENT;
        read_summary(save);
        read_members(save);
        parsed = read_people(save, is_u8);
        is_u8 ? read_cache(save, trip.choice) : read_schedules(save);
    }
    trip.game = game;
    if (game && save && (choices & WITH_MAPS)) {
        tour_maps(&trip, save);
    }
    if (game && (choices & WITH_SEARCH)) {
        search(game);
    }
    ud_save_free(save);
    ud_game_free(game);
    ud_context_free(context);
    stage_free(own);
    return parsed;
}

bool fuzz_u7_save(slice input)
{
    return fuzz_save(input, "u7");
}

bool fuzz_u8_save(slice input)
{
    return fuzz_save(input, "u8");
}
