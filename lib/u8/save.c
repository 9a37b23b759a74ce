#include "u8/save.h"

#include "core/text.h"
#include "u8/cache.h"
#include "u8/map.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    AVATAR_NAME_AT = 6,
    AVATAR_NAME_SIZE = 32,
    STATUS_AT = 0x2F,
    TITLE_LINES = 4,
    TITLE_LINE_SIZE = 26
};

#define FIELD(member, byte, bits) UD_FIELD(ud_npc, member, byte, 0, bits)
const ud_field ud_u8_npc_fields[] = {
    FIELD(strength, 0, 8),     FIELD(dexterity, 1, 8), FIELD(intelligence, 2, 8),
    FIELD(hit_points, 3, 8),   FIELD(facing, 4, 8),    FIELD(activity, 5, 16),
    FIELD(alignment, 0x0B, 8), FIELD(mana, 0x2D, -16), UD_FIELDS_END,
};

static ud_status fill_save(ud_save *save)
{
    const ud_context *context = save->handle.context;
    save->format = UD_SAVE_U8;
    save->kind = UD_GAME_PAGAN;
    save->types = save->types ? save->types : ud_types_create(context, 0);
    ud_archive *members = NULL;
    UD_TRY(save->types ? ud_members_create(context, ud_save_name(save), save->container, &members)
                       : UD_ERROR_MEMORY);
    save->members = members;
    for (uint32_t i = 0; i < save->container->slots.count; i++) {
        /* Members follow one another, so after damage the rest are lost, not merely absent. */
        ud_entry entry = {.struct_size = sizeof entry};
        UD_TRY(ud_archive_get_entry(save->container, i, &entry));
        UD_TRY(ud_members_add_entry(members, i));
    }
    return UD_OK;
}

ud_status ud_u8_save_open(const ud_archive *container, const ud_game *game, ud_save **save)
{
    ud_save *made = NULL;
    UD_TRY(ud_save_create(&ud_u8_save_ops, container, game, &made));
    const ud_status status = fill_save(made);
    *save = ud_keep_if_ok(status, made);
    return status;
}

static ud_status open_start(const ud_game *game, ud_save **save)
{
    ud_file *loaded = NULL;
    ud_archive *container = NULL;
    UD_TRY(ud_game_load_optional(game, "savegame/u8save.000", &loaded));
    ud_status status = ud_open_start_container(game, loaded, UD_ARCHIVE_U8_SAVE, &container);
    status = status == UD_OK ? ud_u8_save_open(container, game, save) : status;
    ud_release(container);
    ud_release(loaded);
    return status;
}

static void write_field(ud_writer *out, const uint8_t *field, size_t size)
{
    for (size_t i = 0; i < ud_field_length(field, size); i++) {
        ud_write_utf8(out, ud_cp437_to_letter(field[i]));
    }
}

ud_status ud_u8_read_title(ud_save *save, const ud_folder *folder)
{
    const char *name = ud_path_name(ud_save_name(save));
    if (!ud_name_matches(name, "u8save.???") || strspn(name + 7, "0123456789") != 3) {
        return UD_OK;
    }
    ud_file *header = NULL;
    UD_TRY(ud_load_optional(folder, "sgheader.dat", &header));
    ud_writer title = {.context = save->handle.context};
    const size_t start = strtoul(name + 7, NULL, 10) * TITLE_LINES * TITLE_LINE_SIZE;
    for (size_t i = 0; header && i < TITLE_LINES; i++) {
        ud_reader reader = ud_file_reader(header, start + i * TITLE_LINE_SIZE);
        const uint8_t *line = ud_read_bytes(&reader, TITLE_LINE_SIZE);
        if (line && line[0]) {
            ud_write_fill(&title, ' ', title.size && title.data[title.size - 1] != ' ');
            write_field(&title, line, TITLE_LINE_SIZE);
        }
    }
    ud_write_u8(&title, 0);
    ud_release(header);
    save->title = (char *)title.data;
    return title.status;
}

ud_status ud_u8_open_member(const ud_save *save, const char *name, ud_archive **archive)
{
    ud_file *loaded = NULL;
    *archive = NULL;
    UD_TRY(ud_save_load(save, name, &loaded));
    const ud_status status = loaded ? ud_archive_open(loaded, UD_ARCHIVE_FLX, archive) : UD_OK;
    ud_release(loaded);
    return status;
}

static ud_status current_map(const ud_save *save, uint32_t *number)
{
    const ud_u8_item_cache *cache = NULL;
    UD_TRY(ud_u8_cache_of(save, &cache));
    if (cache && ud_get_s16(cache->lists->data) >= 0) {
        *number = ud_get_u16(cache->lists->data);
        return UD_OK;
    }
    for (*number = 0; *number < UD_MAX_MAPS; ++*number) {
        bool exists = false;
        UD_TRY(ud_u8_map_ops.exists(save->game, save, *number, &exists));
        if (exists) {
            return UD_OK;
        }
    }
    return UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no maps", save->game->install.root->path);
}

static ud_status read_name(const ud_save *save, uint32_t id, char *name)
{
    const char *known = NULL;
    if (id != UD_U8_AVATAR) {
        const ud_status status =
            save->game ? ud_u8_get_class_name(save->game, UD_U8_FIRST_NPC_CLASS + id, &known)
                       : UD_OK;
        snprintf(name, UD_NAME_SIZE, "%s", known ? known : "");
        return ud_is_transient(status) ? status : UD_OK;
    }
    ud_file *avatar = NULL;
    UD_TRY(ud_save_load(save, "avatar.dat", &avatar));
    ud_writer text = {.context = save->handle.context};
    if (avatar && avatar->size >= AVATAR_NAME_AT + AVATAR_NAME_SIZE) {
        write_field(&text, avatar->data + AVATAR_NAME_AT, AVATAR_NAME_SIZE);
    }
    snprintf(name, UD_NAME_SIZE, "%.*s", (int)text.size, text.data ? (char *)text.data : "");
    const ud_status status = text.status;
    ud_writer_clear(&text);
    ud_release(avatar);
    return status;
}

static void read_statistics(const uint8_t *record, ud_npc *npc)
{
    static const struct {
        uint8_t bit;
        uint32_t flag;
    } flags[] = {{3, UD_NPC_IN_COMBAT},
                 {4, UD_NPC_DEAD},
                 {10, UD_NPC_IMMORTAL},
                 {13, UD_NPC_PARALYSED},
                 {14, UD_NPC_POISONED}};
    ud_fields_unpack(ud_u8_npc_fields, record, npc);
    npc->stored = record;
    npc->stored_size = UD_U8_NPC_SIZE;
    npc->frame += 256U * record[UD_U8_FRAME_HIGH_AT];
    for (size_t i = 0; i < UD_COUNT(flags); i++) {
        npc->flags |= ud_bits(ud_get_u16(record + STATUS_AT), flags[i].bit, 1) ? flags[i].flag : 0;
    }
}

static ud_status add_person(const ud_save *save, ud_people *people, uint32_t id, size_t *offset)
{
    const ud_thing thing = ud_u8_thing_at(people->list, *offset);
    ud_person person = {.npc = {.id = id,
                                .flags = thing.flags & UD_OBJECT_INVISIBLE ? UD_NPC_INVISIBLE : 0,
                                .shape = thing.shape,
                                .frame = thing.frame,
                                .map = people->list->bytes->data[*offset + UD_U8_MAP],
                                .x = thing.x,
                                .y = thing.y,
                                .z = thing.z}};
    if (people->records) {
        read_statistics(people->records->data + (size_t)id * UD_U8_NPC_SIZE, &person.npc);
    }
    UD_TRY(read_name(save, id, person.name));
    UD_TRY(ud_people_add(people, &person, thing));
    return ud_error_within(ud_u8_parse_contents(people->list, offset), people->list->bytes->name);
}

static ud_status load_records(const ud_save *save, ud_people *people)
{
    ud_archive *archive = NULL;
    ud_file *records = NULL;
    UD_TRY(ud_u8_open_member(save, "npcdata.dat", &archive));
    ud_status status = archive ? ud_optional(ud_archive_load_entry(archive, 0, &records)) : UD_OK;
    if (status == UD_OK && archive &&
        ud_file_size(records) < UD_U8_FIRST_ITEM_SLOT * UD_U8_NPC_SIZE) {
        status = UD_FAIL(UD_ERROR_DAMAGED, "%s: its %zu bytes are too few for 256 NPCs",
                         archive->file->name, ud_file_size(records));
    }
    people->records = records;
    ud_release(archive);
    return status;
}

static ud_status load_people(const ud_save *save, ud_people *people)
{
    ud_u8_walk walk = {.save = save, .items = {.context = save->handle.context}};
    UD_TRY(ud_u8_cache_of(save, &walk.cache));
    if (!walk.cache) {
        return UD_OK;
    }
    UD_TRY(load_records(save, people));
    uint8_t ids[UD_U8_FIRST_ITEM_SLOT];
    size_t count = 0;
    ud_status status = UD_OK;
    for (uint32_t slot = 1; slot < UD_U8_FIRST_ITEM_SLOT && status == UD_OK; slot++) {
        uint8_t item[UD_U8_ITEM_SIZE];
        ud_u8_load_slot(walk.cache->slots->data, slot, item);
        if (item[UD_U8_Z] != UD_U8_FREE_Z && !(ud_get_u16(item + UD_U8_FLAGS) & UD_U8_CONTAINED)) {
            ids[count++] = (uint8_t)slot;
            status = ud_u8_walk_slot(&walk, slot);
        }
    }
    UD_TRY(ud_u8_end_walk(&walk, status, &people->list));
    for (size_t i = 0, offset = 0; i < count; i++) {
        UD_TRY(add_person(save, people, ids[i], &offset));
    }
    UD_TRY(ud_people_join_party(people, UD_U8_AVATAR));
    return ud_u8_index_list(people->list);
}

static ud_status load_facts(const ud_save *save, ud_facts *facts)
{
    enum {
        FLAG_BYTES = 1024
    };
    ud_file *flags = NULL;
    UD_TRY(ud_save_load(save, "flag.dat", &flags));
    for (size_t bit = 0; flags && bit < 8 * UD_MIN(flags->size, FLAG_BYTES); bit++) {
        ud_write_u8(&facts->global_flags, ud_bits(flags->data[bit / 8], bit % 8, 1));
    }
    ud_release(flags);
    return UD_OK;
}

const ud_save_ops ud_u8_save_ops = {
    .avatar = UD_U8_AVATAR,
    .open_start = open_start,
    .current_map = current_map,
    .load_people = load_people,
    .load_facts = load_facts,
    .describe = ud_u8_describe,
};
