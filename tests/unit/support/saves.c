#include "saves.h"

enum {
    TITLE_SIZE = 80,
    MOST_MEMBERS = 32
};

static void put_padded(blob *to, const char *text, size_t size)
{
    const size_t end = to->size + size;
    REQUIRE(strlen(text) <= size);
    put_data(to, text, strlen(text));
    put(to, put_text(&(blob){0}, "@%lx", (unsigned long)end));
}

blob flex_save(const char *title, const member *members)
{
    blob records[MOST_MEMBERS];
    size_t count = 0;
    for (; members[count].name; count++) {
        REQUIRE(count < MOST_MEMBERS);
        records[count] = named(members[count].name, members[count].content);
    }
    const blob made = flex_of(records, count);
    memcpy(made.data, title, strlen(title));
    return made;
}

/* What a local header and a directory entry share. The member is one stored block of deflate. */
static blob describe_member(const member *own)
{
    blob fields = blob_of("w:20 w:0 w:8 d:0");
    put_u32(&fields, ud_crc32(0, own->content.data, own->content.size));
    put_u32(&fields, (int64_t)own->content.size + 5);
    put_u32(&fields, (int64_t)own->content.size);
    put_u32(&fields, (int64_t)strlen(own->name));
    return fields;
}

blob zip_save(const char *title, const member *members)
{
    blob zip = {0};
    blob directory = {0};
    int64_t count = 0;
    put_padded(&zip, title, title[0] ? TITLE_SIZE : 0);
    for (const member *own = members; own->name; own++, count++) {
        REQUIRE(own->content.size <= UINT16_MAX);
        put_blob(&directory,
                 JOINED(blob_of("'PK' 01 02 w:20"), describe_member(own), blob_of("@0A")));
        put_u32(&directory, (int64_t)zip.size);
        put_text(&directory, "%s", own->name);
        put_blob(&zip, JOINED(blob_of("'PK' 03 04"), describe_member(own)));
        put_text(&zip, "%s\x01", own->name);
        put_u16(&zip, (int64_t)own->content.size);
        put_u16(&zip, UINT16_MAX - (int64_t)own->content.size);
        put_blob(&zip, own->content);
    }
    blob end = blob_of("'PK' 05 06 d:0");
    put_u16(&end, count);
    put_u16(&end, count);
    put_u32(&end, (int64_t)directory.size);
    put_u32(&end, (int64_t)zip.size);
    put_u16(&end, (int64_t)strlen(title));
    put_text(&end, "%s", title);
    return JOINED(zip, directory, end);
}

blob bundle_of(const member *members)
{
    blob made = {0};
    for (; members->name; members++) {
        put_padded(&made, members->name, 12);
        put_u32(&made, (int64_t)members->content.size);
        put_blob(&made, members->content);
    }
    put(&made, "00*12");
    return made;
}

void put_folder(disk *own, const char *path, const member *members)
{
    for (; members->name; members++) {
        disk_put(own, put_text(&(blob){0}, "%s/%s", path, members->name), members->content);
    }
}

blob joined(const blob *parts, size_t count)
{
    blob made = {0};
    for (size_t i = 0; i < count; i++) {
        put_blob(&made, parts[i]);
    }
    return made;
}

blob npc_record(const char *start, const char *name)
{
    return blob_of(put_text(&(blob){0}, "%s @65 %s @75", start, name));
}

ud_status try_save(disk *own, const ud_game *game, const char *path, ud_save **save)
{
    ud_context *context = game ? NULL : disk_context(own);
    const ud_status status = ud_save_open(context, game, path, save);
    ud_context_free(context);
    return status;
}

ud_save *save_from_blob(disk *own, const ud_game *game, blob bytes)
{
    ud_save *save = NULL;
    disk_put(own, "save", bytes);
    OK(try_save(own, game, "save", &save));
    return save;
}

static void put_string(blob *text, const char *name, const char *value)
{
    if (value[0]) {
        put_text(text, "%s %s; ", name, value);
    }
}

const char *summary_text(const ud_save *save)
{
    static const char *const formats[] = {"", "new game", "DOS save", "Exult save", "U8 save"};
    ud_save_info info = {.struct_size = sizeof info};
    blob text = {0};
    OK(ud_save_get_info(save, &info));
    put_text(&text, "%s, kind %u; ", formats[info.format], info.kind);
    put_string(&text, "title", info.title);
    put_string(&text, "avatar", info.avatar);
    put_string(&text, "saved", info.saved_at);
    if (info.flags & UD_SAVE_HAS_CLOCK) {
        put_text(&text, "day %u, %u:%02u; ", info.day, info.hour, info.minute);
    }
    if (info.flags & UD_SAVE_HAS_PLACE) {
        put_text(&text, "at %u:%d,%d,%d; ", info.map, info.x, info.y, info.z);
    }
    for (uint32_t i = 0; i < info.party_count; i++) {
        put_text(&text, "%s %u%s", i ? "" : "party", info.party[i],
                 i + 1 == info.party_count ? "; " : "");
    }
    if (info.global_flag_count) {
        put_text(&text, "flags");
        for (uint32_t i = 0; i < info.global_flag_count; i++) {
            if (info.global_flags[i]) {
                put_text(&text, " %u", i);
            }
        }
        put_text(&text, " of %u; ", info.global_flag_count);
    }
    return (const char *)text.data;
}

static void put_field(blob *text, const char *name, int64_t value, int64_t unset)
{
    if (value != unset) {
        put_text(text, " %s %d", name, (int)value);
    }
}

const char *npc_text(const ud_save *save, uint32_t id)
{
    static const char *const flags[] = {
        "in party", "dead",      "invisible", "poisoned", "paralysed", "asleep",  "charmed",
        "cursed",   "protected", "female",    "spawned",  "in combat", "immortal"};
    ud_npc npc = {.struct_size = sizeof npc};
    blob text = {0};
    OK(ud_save_get_npc(save, id, &npc));
    put_text(&text, "%u %s: %u.%u at %u:%d,%d,%d", npc.id, npc.name, npc.shape, npc.frame, npc.map,
             npc.x, npc.y, npc.z);
#define PUT(field) put_field(&text, #field, npc.field, 0)
    PUT(facing);
    PUT(strength);
    PUT(dexterity);
    PUT(intelligence);
    PUT(hit_points);
    PUT(mana);
    PUT(magic);
    PUT(combat);
    PUT(experience);
    PUT(training);
    PUT(food);
    PUT(alignment);
    PUT(activity);
    for (size_t bit = 0; bit < COUNT(flags); bit++) {
        if (npc.flags >> bit & 1) {
            put_text(&text, ", %s", flags[bit]);
        }
    }
    return (const char *)text.data;
}

static bool goes_on(ud_status status)
{
    OK(status == UD_END ? UD_OK : status);
    return status == UD_OK;
}

const char *npcs_text(const ud_save *save)
{
    blob text = blob_of("");
    ud_npc_iter *iter = NULL;
    OK(ud_npc_iter_create(save, &iter));
    for (ud_npc npc = {.struct_size = sizeof npc}; goes_on(ud_npc_iter_next(iter, &npc));) {
        put_text(&text, "%u %s; ", npc.id, npc.name);
    }
    ud_npc_iter_free(iter);
    return (const char *)text.data;
}

const char *carried_text(const ud_save *save, uint32_t id)
{
    blob text = blob_of("");
    ud_object_iter *iter = NULL;
    ud_object object = {.struct_size = sizeof object};
    OK(ud_object_iter_create_carried(save, id, &iter));
    while (goes_on(ud_object_iter_next(iter, &object))) {
        REQUIRE(object.source == UD_SOURCE_NPC && object.depth > 0);
        put_text(&text, "%.*s%u", (int)object.depth - 1, ">>>>>>>>", object.shape);
        put_field(&text, "quality", object.quality, 0);
        put_field(&text, "quantity", object.quantity, 0);
        put_field(&text, "slot", object.slot, UD_NONE);
        put_text(&text, object.flags & UD_OBJECT_EQUIPPED ? " worn; " : "; ");
    }
    ud_object_iter_free(iter);
    return (const char *)text.data;
}

const char *maps_text(const ud_game *game, const ud_save *save)
{
    blob text = blob_of("");
    ud_map_iter *iter = NULL;
    OK(ud_map_iter_create(game, save, &iter));
    for (uint32_t number = 0; goes_on(ud_map_iter_next(iter, &number));) {
        put_text(&text, "%u ", number);
    }
    ud_map_iter_free(iter);
    return (const char *)text.data;
}
