#include "u7/save.h"

#include "core/text.h"
#include "u7/ireg.h"
#include "u7/people.h"

#include <stdio.h>

enum {
    TICKS_PER_MINUTE = 25,
    TICKS_PER_DAY = 24 * 60 * TICKS_PER_MINUTE,
    FIRST_HOUR = 6,
    SAVE_INFO_SIZE = 64,
    SERPENT_ISLE_NPC_BUFFER_SIZE = 50200
};

static const ud_slot *find_member(const ud_save *save, const char *name)
{
    uint32_t index = 0;
    return ud_archive_find(save->members, name, &index) == UD_OK
               ? &save->members->slots.items[index]
               : NULL;
}

static ud_status find_format(ud_save *save)
{
    if (find_member(save, "u7nbuf.dat")) {
        save->format = UD_SAVE_DOS;
        return UD_OK;
    }
    /* If npc.dat cannot be read, the maps are still of use, and the people will say why not. */
    ud_file *npcs = NULL;
    const ud_status status = ud_save_load(save, "npc.dat", &npcs);
    const bool is_exult = npcs ? ud_u7_is_exult_npc_file(npcs)
                               : save->container->format == UD_ARCHIVE_ZIP ||
                                     find_member(save, "saveinfo.dat") ||
                                     find_member(save, "gamewin.dat");
    save->format = is_exult ? UD_SAVE_EXULT : UD_SAVE_INITGAME;
    ud_release(npcs);
    return ud_is_transient(status) ? status : UD_OK;
}

static ud_status find_kind(ud_save *save, bool must_match)
{
    ud_u7_identity identity;
    const ud_status status = ud_u7_read_identity(save->members, &identity);
    UD_TRY(ud_is_transient(status) ? status : UD_OK);
    const ud_game *game = save->game;
    const ud_slot *buffer = find_member(save, "u7nbuf.dat");
    save->kind = identity.kind;
    if (!identity.text[0] && buffer) {
        save->kind = buffer->size == SERPENT_ISLE_NPC_BUFFER_SIZE ? UD_GAME_SERPENT_ISLE
                                                                  : UD_GAME_BLACK_GATE;
    } else if (!identity.text[0] && game) {
        save->kind = game->kind;
    }
    if (must_match && game && game->identity[0] && identity.text[0] &&
        (game->kind != identity.kind ||
         (game->kind == UD_GAME_EXULT && strcmp(game->identity, identity.text) != 0))) {
        return UD_FAIL(UD_ERROR_FORMAT, "%s: a save of another game: %s (%s), not %s (%s)",
                       ud_save_name(save), identity.title, identity.text, game->title,
                       game->identity);
    }
    return UD_OK;
}

static ud_status fill_save(ud_save *save, bool must_match)
{
    ud_archive *members = NULL;
    UD_TRY(ud_u7_gather_members(save->container, &members));
    save->members = members;
    UD_TRY(find_format(save));
    UD_TRY(find_kind(save, must_match));
    ud_types *guessed = NULL;
    UD_TRY(save->types ? UD_OK : ud_u7_guess_types(save->handle.context, save->kind, &guessed));
    save->types = save->types ? save->types : guessed;
    return UD_OK;
}

static ud_status open_save(const ud_archive *container, const ud_game *game, bool must_match,
                           ud_save **save)
{
    ud_save *made = NULL;
    UD_TRY(ud_save_create(&ud_u7_save_ops, container, game, &made));
    const ud_status status = fill_save(made, must_match);
    *save = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_u7_save_open(const ud_archive *container, const ud_game *game, ud_save **save)
{
    return open_save(container, game, true, save);
}

static ud_status open_start(const ud_game *game, ud_save **save)
{
    ud_file *loaded = NULL;
    ud_archive *container = NULL;
    UD_TRY(ud_game_load_optional(game, "initgame.dat", &loaded));
    /* Forced, so that one damaged name does not make all the others unknown. */
    const bool is_flex = ud_file_size(loaded) >= UD_ARCHIVE_HEAD && ud_is_flex(loaded->data);
    ud_status status = ud_open_start_container(
        game, loaded, is_flex ? UD_ARCHIVE_NAMED_FLEX : UD_ARCHIVE_DETECT, &container);
    status = status == UD_OK ? open_save(container, game, false, save) : status;
    ud_release(container);
    ud_release(loaded);
    return status;
}

static ud_status current_map(const ud_save *save, uint32_t *number)
{
    const ud_people *people = NULL;
    const ud_status status = save->format == UD_SAVE_EXULT ? ud_save_people(save, &people) : UD_OK;
    const ud_person *avatar = people ? ud_people_find(people, 0) : NULL;
    *number = avatar ? avatar->npc.map : 0;
    return ud_is_transient(status) ? status : UD_OK;
}

static void set_clock(ud_facts *facts, uint32_t day, uint32_t hour, uint32_t minute)
{
    facts->info.flags |= UD_SAVE_HAS_CLOCK;
    facts->info.day = day;
    facts->info.hour = hour;
    facts->info.minute = minute;
}

/* Of a dozen such files, the clock is the one that holds a time of day; as a rule, the last. */
static ud_status read_dos_clock(const ud_save *save, ud_facts *facts)
{
    for (char letter = 'Z'; letter >= 'A'; letter--) {
        char name[16];
        ud_file *loaded = NULL;
        snprintf(name, sizeof name, "GAMETIM%c.DAT", letter);
        UD_TRY(ud_save_load(save, name, &loaded));
        const uint32_t ticks =
            loaded && loaded->size >= 4 ? ud_get_u16(loaded->data) : TICKS_PER_DAY;
        if (ticks < TICKS_PER_DAY && (letter == 'M' || !(facts->info.flags & UD_SAVE_HAS_CLOCK))) {
            const uint32_t minutes = ticks / TICKS_PER_MINUTE;
            set_clock(facts, ud_get_u16(loaded->data + 2), minutes / 60, minutes % 60);
        }
        ud_release(loaded);
    }
    return UD_OK;
}

static ud_status read_exult_clock(const ud_save *save, ud_facts *facts)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_save_load(save, "saveinfo.dat", &loaded));
    if (loaded && loaded->size >= SAVE_INFO_SIZE) {
        const uint8_t *info = loaded->data;
        set_clock(facts, ud_get_u16(info + 8), info[7], info[6]);
        if (info[2] && info[3]) {
            snprintf(facts->saved_at, sizeof facts->saved_at, "%04u-%02u-%02u %02u:%02u:%02u",
                     ud_get_u16(info + 4), info[3], info[2], info[1], info[0], info[14]);
        }
    }
    ud_release(loaded);
    UD_TRY(ud_save_load(save, "gamewin.dat", &loaded));
    if (loaded && loaded->size >= 10) {
        set_clock(facts, ud_get_u16(loaded->data + 4), ud_get_u16(loaded->data + 6),
                  ud_get_u16(loaded->data + 8));
    }
    ud_release(loaded);
    return UD_OK;
}

static ud_status load_facts(const ud_save *save, ud_facts *facts)
{
    ud_file *flags = NULL;
    UD_TRY(ud_save_load(save, "flaginit", &flags));
    ud_write_bytes(&facts->global_flags, flags ? flags->data : NULL, ud_file_size(flags));
    ud_release(flags);
    if (save->format == UD_SAVE_INITGAME) {
        set_clock(facts, 0, FIRST_HOUR, 0);
        return UD_OK;
    }
    return save->format == UD_SAVE_DOS ? read_dos_clock(save, facts)
                                       : read_exult_clock(save, facts);
}

const ud_save_ops ud_u7_save_ops = {
    .avatar = 0,
    .open_start = open_start,
    .current_map = current_map,
    .load_people = ud_u7_load_people,
    .load_facts = load_facts,
    .describe = ud_u7_describe,
};
