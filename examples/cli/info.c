#include "art_names.h"
#include "describe.h"
#include "frame_walk.h"
#include "inputs.h"
#include "platform.h"
#include "table.h"
#include "verbs.h"

#include <stdlib.h>

static void describe_archive(const ud_archive *archive)
{
    static const char *const kinds[] = {
        [UD_ARCHIVE_FLEX] = "Ultima VII Flex archive",
        [UD_ARCHIVE_FLEX_V2] = "Ultima VII Flex archive, Exult's version 2",
        [UD_ARCHIVE_NAMED_FLEX] = "Ultima VII Flex archive with named entries",
        [UD_ARCHIVE_IFF] = "IFF archive",
        [UD_ARCHIVE_TABLE] = "Ultima VII table of instruments",
        [UD_ARCHIVE_ZIP] = "zip archive",
        [UD_ARCHIVE_FLX] = "Ultima VIII FLX archive",
        [UD_ARCHIVE_U8_SAVE] = "Ultima VIII save container",
    };
    ud_archive_info info = SIZED(ud_archive_info);
    ok(ud_archive_get_info(archive, &info));
    fact_text("kind", "%s", kinds[info.format]);
    if (info.title[0]) {
        fact_text("title", "%s", info.title);
    }
    fact_number("slots", info.slot_count);
    fact_number("entries", info.entry_count);
}

/* How many palettes the file holds, if it holds nothing else. */
static uint32_t count_palettes(const ud_file *file, const ud_archive *archive)
{
    ud_archive_info info = {.struct_size = sizeof info, .slot_count = 1, .entry_count = 1};
    if (archive) {
        ok(ud_archive_get_info(archive, &info));
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < MIN(info.slot_count, 64); i++) {
        ud_palette *palette = NULL;
        count += ud_palette_open(file, i, &palette) == UD_OK;
        ud_palette_free(palette);
    }
    return count == info.entry_count ? count : 0;
}

typedef struct shape_tally {
    uint32_t last_record;
    int64_t shapes;
    int64_t frames;
    int32_t widest;
    int32_t tallest;
} shape_tally;

static bool tally_frame(void *state, const visited_frame *visited)
{
    shape_tally *tally = state;
    tally->shapes += visited->record != tally->last_record;
    tally->last_record = visited->record;
    tally->frames++;
    tally->widest = MAX(tally->widest, visited->info.width);
    tally->tallest = MAX(tally->tallest, visited->info.height);
    return true;
}

static void describe_shapes(const request *asked, const ud_shape_set *set)
{
    const ud_shape_set_info info = set_info(set);
    if (info.is_lone) {
        fact_text("kind", "Ultima %s shape", info.format == UD_SHAPE_U7 ? "VII" : "VIII");
    }
    shape_tally tally = {.last_record = UD_NONE};
    walk_frames(asked, set, tally_frame, &tally);
    if (tally.frames) {
        char *format = format_name(SHAPE_FORMATS, info.format);
        fact_text("shape_format", "%s", format);
        free(format);
        fact_number("shapes", tally.shapes);
        fact_number("frames", tally.frames);
        fact_text("largest", "%d x %d", tally.widest, tally.tallest);
    }
    const known_art art = identify_art(asked);
    for (uint32_t i = 0; i < (info.is_lone ? tally.frames : info.record_count); i++) {
        ud_shape *shape = NULL;
        if (art_name(art, i, i)[0] && ud_shape_open(set, info.is_lone ? 0 : i, &shape) == UD_OK) {
            fact_item("names", "%u: %s", i, art_name(art, i, i));
        }
        ud_shape_free(shape);
    }
}

static void describe_file(const request *asked, const ud_file *file)
{
    ud_archive *archive = NULL;
    ud_shape_set *set = NULL;
    ud_archive_open(file, UD_ARCHIVE_DETECT, &archive);
    const uint32_t palettes = count_palettes(file, archive);
    const ud_status as_shapes = ud_shape_set_open(file, UD_SHAPE_DETECT, &set);
    if (palettes || ok(as_shapes)) {
        facts_begin(has_option(asked, OPTION_JSON));
        fact_text("path", "%s", asked->path);
        fact_number("bytes", (int64_t)ud_file_size(file));
        const bool is_lone_shape = set && set_info(set).is_lone;
        if (archive && !is_lone_shape) {
            describe_archive(archive);
        }
        if (!palettes || is_lone_shape) {
            describe_shapes(asked, set);
        } else if (archive) {
            fact_number("palettes", palettes);
        } else {
            fact_text("kind", "palette");
        }
        facts_end();
    }
    ud_shape_set_free(set);
    ud_archive_free(archive);
}

static void info(const request *asked)
{
    ud_game *game = NULL;
    ud_save *save = NULL;
    ud_file *file = NULL;
    const ud_status as_save = open_lone_save(asked, &game, &save);
    if (as_save == UD_ERROR_FORMAT && is_folder(asked->path)) {
        describe_game(asked);
    } else if (as_save == UD_ERROR_FORMAT && (file = open_file(asked, asked->path))) {
        describe_file(asked, file);
    } else if (ok(as_save)) {
        facts_begin(has_option(asked, OPTION_JSON));
        fact_text("path", "%s", asked->path);
        describe_save(game, save);
        facts_end();
    }
    ud_file_free(file);
    ud_save_free(save);
    ud_game_free(game);
}

const verb info_verb = {
    "info",
    "PATH",
    "Say what a file, save or game is and holds",
    "The format is told from the content.",
    WITH(JSON) | GAME_OPTIONS,
    info,
};
