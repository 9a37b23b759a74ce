/* An archive with no file of its own: the members of a save, wherever each is kept. */
#include "archive/archive.h"

static const ud_archive_kind members_kind = {.name = "a set of members", .has_names = true};

ud_status ud_members_create(const ud_context *context, const char *name, const ud_archive *inner,
                            ud_archive **members)
{
    ud_file *label = NULL;
    *members = NULL;
    UD_TRY(ud_file_open_memory(context, name, NULL, 0, NULL, NULL, &label));
    *members = ud_archive_create(label, UD_ARCHIVE_MEMBERS);
    ud_release(label);
    if (!*members) {
        return UD_ERROR_MEMORY;
    }
    (*members)->kind = &members_kind;
    (*members)->inner = ud_retain(inner);
    return UD_OK;
}

static ud_status add(ud_archive *members, const char *name, ud_slot slot)
{
    slot.used = true;
    slot.name = ud_duplicate(members->handle.context, name, strlen(name) + 1);
    return slot.name ? ud_archive_add(members, slot) : UD_ERROR_MEMORY;
}

ud_status ud_members_add_file(ud_archive *members, const char *name, const ud_file *content)
{
    UD_TRY(add(members, name, (ud_slot){.content = content, .size = content->size}));
    ud_retain(content);
    return UD_OK;
}

ud_status ud_members_add_entry(ud_archive *members, uint32_t index)
{
    const ud_slot *stored = &members->inner->slots.items[index];
    return add(members, stored->name ? stored->name : "",
               (ud_slot){.record = index, .size = stored->size});
}
