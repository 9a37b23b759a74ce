/* A builder's drafts of files and members, its people, and what it gives out. */
#include "world/builder.h"

#include "core/output.h"
#include "core/sized.h"
#include "core/text.h"

ud_status ud_check_range(const char *what, int64_t value, int64_t least, int64_t most)
{
    return value >= least && value <= most
               ? UD_OK
               : UD_FAIL(UD_ERROR_RANGE, "%s is %lld, and the file holds %lld to %lld", what,
                         (long long)value, (long long)least, (long long)most);
}

ud_status ud_refuse_flags(const ud_object *object, uint32_t flags)
{
    static const char *const names[] = {"invisible", "flipped", "temporary", "takeable"};
    for (unsigned bit = 0; bit < UD_COUNT(names); bit++) {
        if (ud_bits(object->flags & flags, bit, 1)) {
            return UD_FAIL(UD_ERROR_RANGE, "the file cannot mark it as %s", names[bit]);
        }
    }
    return UD_OK;
}

static void clear_drafts(const ud_context *context, ud_draft_files *drafts)
{
    for (size_t i = 0; i < drafts->count; i++) {
        ud_writer_clear(&drafts->items[i]->bytes);
        ud_deallocate(context, drafts->items[i]);
    }
    ud_deallocate(context, drafts->items);
}

static void destroy_builder(void *handle)
{
    ud_game_builder *builder = handle;
    const ud_context *context = builder->handle.context;
    clear_drafts(context, &builder->files);
    clear_drafts(context, &builder->members);
    for (size_t i = 0; i < builder->nodes.count; i++) {
        const ud_draft_node *node = &builder->nodes.items[i];
        ud_deallocate(context, node->owns_attached ? node->object.attached : NULL);
    }
    ud_deallocate(context, builder->nodes.items);
    ud_deallocate(context, builder->groups.items);
    ud_deallocate(context, builder->persons.items);
    for (size_t i = 0; i < UD_MAX_MAPS; i++) {
        ud_release(builder->maps[i]);
    }
    ud_release(builder->save);
    ud_release(builder->game);
}

ud_game_builder *ud_builder_create(const ud_context *context, const ud_builder_ops *ops,
                                   const ud_map_ops *map_ops)
{
    ud_game_builder *builder = ud_handle_create(context, sizeof *builder, destroy_builder);
    if (!builder) {
        return NULL;
    }
    builder->ops = ops;
    builder->map_ops = map_ops;
    return ud_keep_if_ok(UD_PUSH(builder->handle.context, &builder->nodes, (ud_draft_node){0}),
                         builder);
}

void ud_game_builder_free(ud_game_builder *builder)
{
    ud_release(builder);
}

static ud_draft_file *find_draft(const ud_draft_files *drafts, const char *name)
{
    for (size_t i = 0; i < drafts->count; i++) {
        if (ud_name_compare(drafts->items[i]->name, name) == 0) {
            return drafts->items[i];
        }
    }
    return NULL;
}

const ud_draft_file *ud_changed_draft(const ud_draft_files *drafts, const char *name)
{
    const ud_draft_file *draft = find_draft(drafts, name);
    return draft && draft->changed ? draft : NULL;
}

/* Takes over `loaded`, which may be NULL. */
static ud_status add_draft(const ud_context *context, ud_draft_files *drafts, const char *name,
                           ud_file *loaded, ud_draft_file **file)
{
    ud_writer bytes = {.context = context};
    ud_write_bytes(&bytes, loaded ? loaded->data : NULL, ud_file_size(loaded));
    ud_release(loaded);
    *file = ud_allocate_zeroed(context, 1, sizeof **file + strlen(name) + 1);
    if (!*file || bytes.status != UD_OK || UD_PUSH(context, drafts, *file) != UD_OK) {
        ud_deallocate(context, *file);
        ud_writer_clear(&bytes);
        return UD_ERROR_MEMORY;
    }
    (*file)->bytes = bytes;
    memcpy((*file)->name, name, strlen(name) + 1);
    return UD_OK;
}

ud_status ud_builder_draft(ud_game_builder *builder, ud_draft_files *drafts, const char *name,
                           ud_draft_file **file)
{
    *file = find_draft(drafts, name);
    return *file ? UD_OK : add_draft(builder->handle.context, drafts, name, NULL, file);
}

ud_status ud_builder_file(ud_game_builder *builder, const char *name, ud_draft_file **file)
{
    ud_file *loaded = NULL;
    *file = find_draft(&builder->files, name);
    UD_TRY(!*file && builder->game ? ud_game_load_optional(builder->game, name, &loaded) : UD_OK);
    return *file ? UD_OK : add_draft(builder->handle.context, &builder->files, name, loaded, file);
}

ud_status ud_builder_member(ud_game_builder *builder, const char *name, ud_draft_file **file)
{
    ud_file *loaded = NULL;
    *file = find_draft(&builder->members, name);
    UD_TRY(!*file && builder->save ? ud_save_load(builder->save, name, &loaded) : UD_OK);
    return *file ? UD_OK
                 : add_draft(builder->handle.context, &builder->members, name, loaded, file);
}

ud_status ud_builder_fresh_member(ud_game_builder *builder, const char *name, ud_draft_file **file)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_builder_member(builder, name, file));
    if (!(*file)->changed) {
        return UD_OK;
    }
    UD_TRY(ud_save_load(builder->save, name, &loaded));
    ud_writer bytes = {.context = builder->handle.context};
    ud_write_bytes(&bytes, loaded ? loaded->data : NULL, ud_file_size(loaded));
    ud_release(loaded);
    return ud_draft_replace(*file, &bytes, UD_OK);
}

ud_status ud_draft_put(ud_draft_file *file, size_t offset, const void *data, size_t size)
{
    ud_writer *bytes = &file->bytes;
    if (offset + size > bytes->size) {
        ud_write_fill(bytes, 0, offset + size - bytes->size);
        /* The old bytes are whole, so a later call may yet succeed. */
        const ud_status status = bytes->status;
        bytes->status = UD_OK;
        UD_TRY(status);
        file->changed = true;
    }
    for (size_t i = 0; i < size; i++) {
        const uint8_t value = data ? ((const uint8_t *)data)[i] : 0;
        file->changed |= bytes->data[offset + i] != value;
        bytes->data[offset + i] = value;
    }
    return UD_OK;
}

void ud_draft_get(const ud_draft_file *file, size_t offset, void *data, size_t size)
{
    memset(data, 0, size);
    if (offset < file->bytes.size) {
        memcpy(data, file->bytes.data + offset, UD_MIN(size, file->bytes.size - offset));
    }
}

ud_status ud_draft_put_u16(ud_draft_file *file, size_t offset, uint32_t value)
{
    uint8_t word[2];
    ud_put_u16(word, value);
    return ud_draft_put(file, offset, word, sizeof word);
}

uint32_t ud_draft_get_u16(const ud_draft_file *file, size_t offset)
{
    uint8_t word[2];
    ud_draft_get(file, offset, word, sizeof word);
    return ud_get_u16(word);
}

ud_status ud_draft_replace(ud_draft_file *file, ud_writer *bytes, ud_status status)
{
    ud_write_space(bytes, 0);
    status = status == UD_OK ? bytes->status : status;
    if (status != UD_OK) {
        ud_writer_clear(bytes);
        return ud_error_within(status, file->name);
    }
    file->changed |= bytes->size != file->bytes.size || bytes->size == 0 ||
                     memcmp(bytes->data, file->bytes.data, bytes->size) != 0;
    ud_writer_clear(&file->bytes);
    file->bytes = *bytes;
    return UD_OK;
}

static void release_copy(void *copy)
{
    ud_release(copy);
}

/* A file of its own with a draft's bytes, since the draft can change or go. */
static ud_status snapshot(const ud_draft_file *draft, ud_file **file)
{
    const ud_context *context = draft->bytes.context;
    ud_handle *copy = ud_handle_create(context, sizeof *copy + draft->bytes.size, NULL);
    if (!copy) {
        return UD_ERROR_MEMORY;
    }
    return ud_file_open_memory(context, draft->name,
                               memcpy(copy + 1, draft->bytes.data, draft->bytes.size),
                               draft->bytes.size, release_copy, copy, file);
}

ud_status ud_draft_open_archive(const ud_draft_file *file, uint32_t format, uint32_t slot_count,
                                ud_archive_builder **archive)
{
    if (file->bytes.size == 0) {
        UD_TRY(ud_archive_builder_create(file->bytes.context, format, archive));
        return ud_archive_builder_set_slot_count(*archive, slot_count);
    }
    ud_file *bytes = NULL;
    ud_archive *source = NULL;
    ud_status status = snapshot(file, &bytes);
    status = status == UD_OK ? ud_archive_open(bytes, format, &source) : status;
    status = status == UD_OK ? ud_archive_builder_create_from(source, archive) : status;
    ud_release(source);
    ud_release(bytes);
    return status;
}

ud_status ud_write_archive(ud_writer *out, ud_archive_builder *archive, ud_status status)
{
    ud_output *memory = NULL;
    status = status == UD_OK ? ud_output_create_memory(out->context, "archive", &memory) : status;
    status = status == UD_OK ? ud_archive_builder_write(archive, memory) : status;
    if (status == UD_OK) {
        ud_write_bytes(out, memory->buffer.data, memory->buffer.size);
        status = out->status;
    }
    ud_release(memory);
    ud_release(archive);
    return status;
}

ud_status ud_draft_store_archive(ud_draft_file *file, ud_archive_builder *archive, ud_status status)
{
    ud_writer bytes = {.context = file->bytes.context};
    return ud_draft_replace(file, &bytes, ud_write_archive(&bytes, archive, status));
}

ud_status ud_game_builder_set_member(ud_game_builder *builder, const char *name, const void *data,
                                     size_t size)
{
    UD_REQUIRE(builder && name && name[0] && (data || size == 0));
    ud_draft_file *member = NULL;
    UD_TRY(ud_builder_draft(builder, &builder->members, name, &member));
    ud_writer bytes = {.context = builder->handle.context};
    ud_write_bytes(&bytes, data, size);
    return ud_draft_replace(member, &bytes, UD_OK);
}

static ud_status add_snapshot(ud_archive *archive, const char *name, const ud_draft_file *draft)
{
    ud_file *file = NULL;
    UD_TRY(snapshot(draft, &file));
    const ud_status status = ud_members_add_file(archive, name, file);
    ud_release(file);
    return status;
}

/* `source` may be NULL. Its members keep their order and spelling. */
static ud_status gather(const ud_context *context, const ud_archive *source,
                        const ud_draft_files *drafts, ud_archive **gathered)
{
    ud_archive *made = NULL;
    ud_status status = ud_members_create(context, "(builder)", source, &made);
    for (uint32_t i = 0; source && i < source->slots.count && status == UD_OK; i++) {
        const char *name = source->slots.items[i].name;
        const ud_draft_file *draft = ud_changed_draft(drafts, name);
        status = draft ? add_snapshot(made, name, draft) : ud_members_add_entry(made, i);
    }
    for (size_t i = 0; i < drafts->count && status == UD_OK; i++) {
        const ud_draft_file *draft = drafts->items[i];
        uint32_t index = 0;
        if (draft->changed && (!source || ud_archive_find(source, draft->name, &index) != UD_OK)) {
            status = add_snapshot(made, draft->name, draft);
        }
    }
    *gathered = ud_keep_if_ok(status, made);
    return status;
}

ud_status ud_builder_final_members(const ud_game_builder *builder, ud_archive **members)
{
    return gather(builder->handle.context, builder->save ? builder->save->members : NULL,
                  &builder->members, members);
}

ud_status ud_game_builder_open_files(ud_game_builder *builder, ud_archive **files)
{
    UD_REQUIRE_RESULT(files);
    UD_REQUIRE(builder);
    UD_TRY(builder->ops->finish_files(builder));
    return gather(builder->handle.context, NULL, &builder->files, files);
}

const ud_archive *ud_builder_container(const ud_game_builder *builder)
{
    return builder->save && builder->save->container->format != UD_ARCHIVE_MEMBERS
               ? builder->save->container
               : NULL;
}

ud_status ud_builder_begin_container(const ud_game_builder *builder, uint32_t format,
                                     ud_archive_builder **archive)
{
    const ud_archive *old = ud_builder_container(builder);
    return old ? ud_archive_builder_create_from(old, archive)
               : ud_archive_builder_create(builder->handle.context, format, archive);
}

ud_status ud_copy_member(const ud_archive *members, uint32_t index, const char *name, bool is_upper,
                         ud_archive_builder *archive)
{
    ud_file *loaded = NULL;
    UD_TRY(ud_archive_load_entry(members, index, &loaded));
    char *spelt = ud_format(members->handle.context, "%s", name);
    const char from = is_upper ? 'a' : 'A';
    for (char *at = spelt; at && *at; at++) {
        *at = (char)(*at >= from && *at < from + 26 ? *at ^ ('a' - 'A') : *at);
    }
    const ud_status status =
        spelt ? ud_archive_builder_set_entry(archive, UD_NONE, spelt, loaded->data, loaded->size)
              : UD_ERROR_MEMORY;
    ud_deallocate(members->handle.context, spelt);
    ud_release(loaded);
    return status;
}

ud_status ud_game_builder_write_save(ud_game_builder *builder, ud_output *output)
{
    UD_REQUIRE(builder && output);
    ud_writer out = {.context = builder->handle.context};
    return ud_output_flush_writer(output, &out, builder->ops->write_save(builder, &out));
}

ud_person *ud_builder_person(const ud_game_builder *builder, uint32_t id)
{
    for (size_t i = 0; i < builder->persons.count; i++) {
        if (builder->persons.items[i].npc.id == id) {
            return &builder->persons.items[i];
        }
    }
    return NULL;
}

bool ud_builder_makes_people(const ud_game_builder *builder)
{
    const ud_people *people = NULL;
    return !builder->save || (ud_save_people(builder->save, &people) == UD_OK && !people->list);
}

static ud_status set_person(ud_game_builder *builder, ud_person *person)
{
    const ud_people *people = NULL;
    UD_TRY(builder->save ? ud_save_people(builder->save, &people) : UD_OK);
    const ud_person *old = people ? ud_people_find(people, person->npc.id) : NULL;
    if (!old && people && people->list) {
        return UD_FAIL(UD_ERROR_NOT_FOUND, "%s has no such NPC", ud_save_name(builder->save));
    }
    ud_person *earlier = ud_builder_person(builder, person->npc.id);
    const ud_person *latest = earlier ? earlier : old;
    const char *name = person->npc.name ? person->npc.name : latest ? latest->name : "";
    UD_TRY(ud_check_range("the length of its name", (int64_t)strlen(name), 0, UD_NAME_SIZE - 1));
    memcpy(person->name, name, strlen(name) + 1);
    person->npc.name = NULL;
    person->npc.stored = NULL;
    UD_TRY(builder->ops->check_npc(builder, old, person));
    if (!earlier) {
        return UD_PUSH(builder->handle.context, &builder->persons, *person);
    }
    *earlier = *person;
    return UD_OK;
}

ud_status ud_game_builder_set_npc(ud_game_builder *builder, const ud_npc *npc)
{
    UD_REQUIRE(builder);
    ud_person person = {0};
    UD_TRY(UD_TAKE(&person.npc, npc));
    const ud_status status = set_person(builder, &person);
    return status == UD_OK ? UD_OK : UD_FAIL_AT(status, "NPC %u", person.npc.id);
}
