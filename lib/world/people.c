/* A save's NPCs and what they carry. */
#include "world/save.h"

#include "core/sized.h"
#include "world/objects.h"

ud_status ud_people_add(ud_people *people, const ud_person *person, ud_thing thing)
{
    const ud_npc *npc = &person->npc;
    thing.x = (uint16_t)npc->x;
    thing.y = (uint16_t)npc->y;
    thing.z = (uint8_t)npc->z;
    thing.shape = (uint16_t)npc->shape;
    thing.frame = (uint16_t)npc->frame;
    thing.map = (uint8_t)npc->map;
    thing.source = UD_SOURCE_NPC;
    thing.slot = UD_NO_SLOT;
    thing.parent = npc->id;
    thing.flags |= (uint8_t)((npc->flags & UD_NPC_DEAD ? UD_OBJECT_DEAD : 0) |
                             (npc->flags & UD_NPC_INVISIBLE ? UD_OBJECT_INVISIBLE : 0));
    UD_TRY(ud_list_add(people->list, thing, 0));
    UD_TRY(UD_PUSH(people->handle.context, &people->persons, *person));
    people->persons.items[people->persons.count - 1].thing = people->list->things.count - 1;
    return UD_OK;
}

ud_person *ud_people_find(const ud_people *people, uint32_t id)
{
    size_t low = 0;
    for (size_t high = people->persons.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (people->persons.items[middle].npc.id < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < people->persons.count && people->persons.items[low].npc.id == id
               ? &people->persons.items[low]
               : NULL;
}

ud_status ud_people_join_party(ud_people *people, uint32_t id)
{
    ud_person *person = ud_people_find(people, id);
    if (!person || (person->npc.flags & UD_NPC_IN_PARTY)) {
        return UD_OK;
    }
    person->npc.flags |= UD_NPC_IN_PARTY;
    people->list->things.items[person->thing].flags |= UD_OBJECT_IN_PARTY;
    return UD_PUSH(people->handle.context, &people->party, id);
}

static void destroy_people(void *handle)
{
    ud_people *people = handle;
    ud_deallocate(people->handle.context, people->persons.items);
    ud_deallocate(people->handle.context, people->party.items);
    ud_release(people->list);
    ud_release(people->records);
}

static ud_status load_people(const void *owner, uint32_t unused, void **handle)
{
    (void)unused;
    const ud_save *save = owner;
    ud_people *people = ud_handle_create(save->handle.context, sizeof *people, destroy_people);
    const ud_status status = people ? save->ops->load_people(save, people) : UD_ERROR_MEMORY;
    *handle = ud_keep_if_ok(status, people);
    return status;
}

ud_status ud_save_people(const ud_save *save, const ud_people **people)
{
    return UD_LAZY_GET(save, &save->people, load_people, 0, people);
}

static ud_status find_person(const ud_save *save, uint32_t id, const ud_people **people,
                             const ud_person **person)
{
    UD_TRY(ud_save_people(save, people));
    *person = ud_people_find(*people, id);
    return *person ? UD_OK
                   : UD_FAIL(UD_ERROR_NOT_FOUND, "%s: has no NPC %u", ud_save_name(save), id);
}

static ud_status give_npc(const ud_person *person, ud_npc *npc)
{
    ud_npc own = person->npc;
    own.name = person->name;
    return UD_GIVE(npc, &own);
}

ud_status ud_save_get_npc(const ud_save *save, uint32_t id, ud_npc *npc)
{
    UD_REQUIRE(save);
    const ud_people *people = NULL;
    const ud_person *person = NULL;
    UD_TRY(find_person(save, id, &people, &person));
    return give_npc(person, npc);
}

ud_status ud_object_iter_create_carried(const ud_save *save, uint32_t id, ud_object_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(save);
    const ud_people *people = NULL;
    const ud_person *person = NULL;
    UD_TRY(find_person(save, id, &people, &person));
    if (people->lacks_belongings) {
        return UD_FAIL(UD_ERROR_UNSUPPORTED,
                       "%s: what people carry in a DOS save cannot be read without its game",
                       ud_save_name(save));
    }
    const ud_part carried = {.list = people->list,
                             .first = person->thing + 1,
                             .end = ud_list_skip_contents(people->list, person->thing)};
    return ud_object_iter_over(save, UD_NPC_PART, carried, iter);
}

struct ud_npc_iter {
    ud_handle handle;
    const ud_people *people;
    size_t next;
};

static void destroy_iter(void *handle)
{
    ud_release(((ud_npc_iter *)handle)->people);
}

ud_status ud_npc_iter_create(const ud_save *save, ud_npc_iter **iter)
{
    UD_REQUIRE_RESULT(iter);
    UD_REQUIRE(save);
    const ud_people *people = NULL;
    UD_TRY(ud_save_people(save, &people));
    *iter = ud_handle_create(save->handle.context, sizeof **iter, destroy_iter);
    if (!*iter) {
        return UD_ERROR_MEMORY;
    }
    (*iter)->people = ud_retain(people);
    return UD_OK;
}

ud_status ud_npc_iter_next(ud_npc_iter *iter, ud_npc *npc)
{
    UD_REQUIRE(iter);
    UD_REQUIRE_SIZED(npc);
    return iter->next < iter->people->persons.count
               ? give_npc(&iter->people->persons.items[iter->next++], npc)
               : UD_END;
}

void ud_npc_iter_free(ud_npc_iter *iter)
{
    ud_release(iter);
}
