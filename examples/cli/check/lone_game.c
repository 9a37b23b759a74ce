/*
 * The library reads some files only as parts of a game, where a patch can hide them. To have each
 * read whatever lies around it, this serves the library a game that consists of that file alone.
 */
#include "files.h"

#include <stdlib.h>
#include <string.h>

#define ROOT "game"
#define DATA ROOT "/static"

enum {
    MOST_NPCS = 1 << 16,
    U8_SHAPES = 2048,
    U8_ACTIONS = 64
};

typedef struct lone_game {
    const subject *checked;
    const char *token; /* An empty file whose name tells the library which game this is. */
    ud_context *context;
    ud_game *game;
} lone_game;

static ud_status list_served(void *user, const char *path, ud_name_callback add, void *listing)
{
    const lone_game *lone = user;
    if (strcmp(path, DATA) != 0) {
        return strcmp(path, ROOT) == 0 ? add(listing, "static", 1) : UD_ERROR_NOT_FOUND;
    }
    const ud_status status = add(listing, lone->token, 0);
    return status == UD_OK ? add(listing, lone->checked->name, 0) : status;
}

/* Gives what follows the served file's path, or NULL if the text does not begin with that. */
static const char *after_path(const lone_game *lone, const char *text)
{
    const char *name = lone->checked->name;
    return strncmp(text, DATA "/", sizeof DATA) == 0 &&
                   strncmp(text + sizeof DATA, name, strlen(name)) == 0
               ? text + sizeof DATA + strlen(name)
               : NULL;
}

static ud_status open_served(void *user, const char *path, void **file, uint64_t *size)
{
    const lone_game *lone = user;
    *file = user;
    *size = ud_file_size(lone->checked->file);
    return after_path(lone, path) ? UD_OK : UD_ERROR_NOT_FOUND;
}

static ud_status read_served(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    (void)file;
    const lone_game *lone = user;
    return ud_file_read(lone->checked->file, (size_t)offset, buffer, size);
}

static void close_served(void *user, void *file)
{
    (void)user;
    (void)file;
}

static void pass_on_warning(void *user, const char *message)
{
    const lone_game *lone = user;
    if (after_path(lone, message)) {
        find(REMARK, "%s%s", label(lone->checked), after_path(lone, message));
    }
}

/* As is_present(), with the file under its true name. */
static bool holds(const lone_game *lone, ud_status status)
{
    if (status < 0 && status != UD_ERROR_NOT_FOUND) {
        char *message = format_text("%s", ud_error_message());
        const char *rest = after_path(lone, message);
        find(FAULT, "%s%s%s", label(lone->checked), rest ? "" : ": ", rest ? rest : message);
        free(message);
    }
    return status == UD_OK;
}

static void read_alone(const subject *checked, bool is_u8, void (*read)(const lone_game *lone))
{
    lone_game lone = {checked, is_u8 ? "u8pal.pal" : "u7map", NULL, NULL};
    const ud_context_options options = {.struct_size = sizeof options,
                                        .user = &lone,
                                        .warn = pass_on_warning,
                                        .open = open_served,
                                        .read = read_served,
                                        .close = close_served,
                                        .list = list_served};
    if (ud_file_size(checked->file) == 0) {
        /* Exult leaves empty members in its saves. */
        if (checked->source != FROM_ARCHIVE) {
            find(FAULT, "%s: ends at byte 0", label(checked));
        }
    } else if (passes(ud_context_create(&options, &lone.context)) &&
               passes(ud_game_open(lone.context, ROOT, NULL, &lone.game))) {
        read(&lone);
    }
    ud_game_free(lone.game);
    ud_context_free(lone.context);
}

/* Asking for any record has the whole table read. The other tables are not there. */
static void read_records(const lone_game *lone)
{
    holds(lone, ud_u7_get_weapon(lone->game, 0, &SIZED(ud_u7_weapon)));
    holds(lone, ud_u7_get_armour(lone->game, 0, &SIZED(ud_u7_armour)));
    holds(lone, ud_u7_get_ammunition(lone->game, 0, &SIZED(ud_u7_ammunition)));
    holds(lone, ud_u7_get_monster(lone->game, 0, &SIZED(ud_u7_monster)));
    holds(lone, ud_u7_get_ready(lone->game, 0, &SIZED(ud_u7_ready)));
    holds(lone, ud_u7_get_equipment(lone->game, 1, &SIZED(ud_u7_equipment)));
    holds(lone, ud_u7_get_type(lone->game, 0, &SIZED(ud_u7_type)));
}

void check_records(const subject *checked)
{
    read_alone(checked, false, read_records);
}

static void read_schedules(const lone_game *lone)
{
    uint8_t head[8];
    peek(lone->checked->file, head, sizeof head);
    const bool is_dos = u32_at(head) <= INT32_MAX;
    const uint32_t npcs = MIN(u32_at(head + (is_dos ? 0 : 4)), MOST_NPCS);
    ud_save *start = NULL;
    size_t count = 0;
    if (holds(lone, ud_save_open_start(lone->game, &start)) &&
        holds(lone, ud_u7_read_schedule(start, 0, NULL, 0, 0, &count))) {
        for (uint32_t npc = 1; npc < npcs; npc++) {
            holds(lone, ud_u7_read_schedule(start, npc, NULL, 0, 0, &count));
        }
        /* The last NPC has whatever is left, so only this shows a cut in those entries. */
        const size_t size = ud_file_size(lone->checked->file);
        if (is_dos && (size - 2 * (size_t)npcs) % 4 != 0) {
            find(FAULT, "%s: ends at byte %zu, inside an entry", label(lone->checked), size);
        }
    }
    ud_save_free(start);
}

void check_schedules(const subject *checked)
{
    read_alone(checked, false, read_schedules);
}

static bool begins_with(const bytes *text, size_t at, const char *word)
{
    return text->size - at >= strlen(word) && memcmp(text->data + at, word, strlen(word)) == 0;
}

static void find_open_section(const subject *checked, const bytes *text)
{
    size_t opened = 0;
    for (size_t at = 0, line = 1; at < text->size; line += text->data[at++] == '\n') {
        if (at == 0 || text->data[at - 1] == '\n') {
            opened = begins_with(text, at, "%%section") ? line : opened;
        }
        opened = begins_with(text, at, "%%endsection") ? 0 : opened;
    }
    if (opened) {
        find(FAULT, "%s: line %zu: the file ends before this section does", label(checked), opened);
    }
}

static void read_typed_text(const lone_game *lone)
{
    const char *line = NULL;
    holds(lone, ud_u7_get_text(lone->game, UD_U7_TEXT_SHAPES, 0, &line));
    bytes text = {NULL, 0};
    if (passes(read_all(lone->checked->file, &text))) {
        find_open_section(lone->checked, &text);
    }
    free(text.data);
}

void check_typed_text(const subject *checked)
{
    read_alone(checked, false, read_typed_text);
}

/* One fault for each shape is enough: a bad offset of its own spoils all its actions. */
static void read_actions(const lone_game *lone)
{
    uint8_t offsets[U8_SHAPES * 4];
    peek(lone->checked->file, offsets, sizeof offsets);
    for (uint32_t shape = 0; shape < U8_SHAPES; shape++) {
        if (u32_at(offsets + 4 * shape) == 0 &&
            ud_file_size(lone->checked->file) >= sizeof offsets) {
            continue;
        }
        ud_status status = UD_OK;
        for (uint32_t action = 0;
             action < U8_ACTIONS && (status == UD_OK || status == UD_ERROR_NOT_FOUND); action++) {
            status = ud_u8_get_action(lone->game, shape, action, &SIZED(ud_u8_action));
        }
        holds(lone, status);
    }
}

void check_actions(const subject *checked)
{
    read_alone(checked, true, read_actions);
}

static void read_people(const lone_game *lone)
{
    ud_save *save = NULL;
    if (holds(lone, ud_save_open(lone->context, NULL, DATA, &save))) {
        holds(lone, ud_save_get_info(save, &SIZED(ud_save_info)));
    }
    ud_save_free(save);
}

/* In a save, they are read with the save, where the game's tables are at hand. */
void check_people(const subject *checked)
{
    const bool is_u8 = matches(checked->name, "itemcach.dat");
    (is_u8 ? check_plain_flx : check_size)(checked);
    if (checked->source == FROM_USER) {
        read_alone(checked, is_u8, read_people);
    }
}
