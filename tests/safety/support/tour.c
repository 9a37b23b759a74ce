#include "tour.h"

#include <stdio.h>

void see(tour *trip, uint64_t value)
{
    trip->digest = (trip->digest ^ value ^ trip->digest >> 32) * UINT64_C(0x9E3779B97F4A7C15) + 1;
}

void see_bytes(tour *trip, const void *data, size_t size)
{
    see(trip, ud_crc32(0, data, size));
}

void see_text(tour *trip, const char *text)
{
    see_bytes(trip, text, strlen(text));
}

bool went(tour *trip, ud_status status)
{
    see(trip, (uint32_t)status);
    trip->sights += status == UD_OK;
    if (status < 0 && status != UD_ERROR_NOT_FOUND) {
        REQUIRE(ud_error_message()[0]);
        trip->statuses |= STATUS_BIT(status);
        if (trip->failure == UD_OK) {
            trip->failure = status;
            snprintf(trip->message, sizeof trip->message, "%s", ud_error_message());
        }
    }
    return status == UD_OK;
}

bool goes_on(tour *trip, ud_status status)
{
    went(trip, status);
    return status != UD_END;
}

void finish_output(tour *trip, ud_status written, ud_output *output)
{
    went(trip, written);
    went(trip, ud_output_commit(output));
    ud_output_free(output);
}

static void open_file(tour *trip, route way, sites *open)
{
    if (!went(trip, ud_file_open(trip->context, way.path, &open->file))) {
        return;
    }
    if (way.legs & (ENTRIES | WRITE_ARCHIVE)) {
        went(trip, ud_archive_open(open->file, UD_ARCHIVE_DETECT, &open->archive));
    }
    if (way.legs & (FRAMES | WRITE_SHAPE)) {
        went(trip, ud_shape_set_open(open->file, UD_SHAPE_DETECT, &open->shapes));
    }
}

static void open_game(tour *trip, route way, sites *open)
{
    const ud_game_options options = {.struct_size = sizeof options, .patch = way.patch};
    if (!went(trip, ud_game_open(trip->context, way.path, &options, &open->game)) ||
        !(way.legs & (PEOPLE | MAPS | OBJECTS | VIEW | WRITE_SAVE))) {
        return;
    }
    went(trip, way.save ? ud_save_open(NULL, open->game, way.save, &open->save)
                        : ud_save_open_start(open->game, &open->save));
    if (open->save && (way.legs & (OBJECTS | VIEW | WRITE_SAVE))) {
        went(trip, ud_map_open(open->game, open->save, UD_NONE, &open->map));
    }
}

sites tour_open(tour *trip, route way)
{
    sites open = {0};
    (way.legs & FILE_LEGS ? open_file : open_game)(trip, way, &open);
    return open;
}

void tour_walk(tour *trip, route way, const sites *open)
{
    if (open->file) {
        tour_file(trip, way.legs, open);
    } else if (open->game) {
        tour_game(trip, way.legs, open);
    }
}

void tour_close(const sites *open)
{
    ud_file_free(open->file);
    ud_archive_free(open->archive);
    ud_shape_set_free(open->shapes);
    ud_game_free(open->game);
    ud_save_free(open->save);
    ud_map_free(open->map);
}

tour tour_of(const ud_context *context, route way)
{
    tour trip = {.context = context};
    const sites open = tour_open(&trip, way);
    tour_walk(&trip, way, &open);
    tour_close(&open);
    return trip;
}

void expect_outcome(const tour *trip, ud_status status, const char *words, const char *about)
{
    if (trip->failure != status || !strstr(trip->message, words)) {
        ck_abort_msg("%s: wanted %s with \"%s\", got %s with \"%s\"", about, ud_status_name(status),
                     words, ud_status_name(trip->failure), trip->message);
    }
}
