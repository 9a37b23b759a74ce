/*
 * The maps of a new game, walked and drawn. Two bytes for the tour come first, then one that
 * chooses a set of kernels to compare with plain C, and then the files.
 */
#include "stage.h"
#include "tour.h"

static tour take_tour(stage *own, const char *path, uint32_t kernels, tour trip)
{
    ud_game *game = stage_game(own, kernels, path, NULL);
    trip.game = game;
    if (game) {
        tour_maps(&trip, NULL);
    }
    ud_map *glob = NULL;
    if (game && is_pagan(game) && WORKS(ud_u8_open_glob(game, trip.choice % 4U, &glob))) {
        tour_map(&trip, glob);
    }
    ud_map_free(glob);
    ud_game_free(game);
    return trip;
}

static bool fuzz_map(slice input, const char *path)
{
    tour start = {.flags = take_byte(&input)};
    start.choice = take_byte(&input);
    const uint32_t kernels = take_byte(&input);
    stage *own = stage_create(input);
    const tour reference = take_tour(own, path, UD_KERNELS_C, start);
    if (kernels > UD_KERNELS_C && kernels <= UD_KERNELS_NEON) {
        EXPECT(take_tour(own, path, kernels, start).sum == reference.sum);
    }
    stage_free(own);
    return reference.objects > 0;
}

bool fuzz_u7_map(slice input)
{
    return fuzz_map(input, "u7");
}

bool fuzz_u8_map(slice input)
{
    return fuzz_map(input, "u8");
}
