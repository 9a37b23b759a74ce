/* Packs a save's members as the save had them, bundles and all. */
#include "u7/builder.h"

#include "core/text.h"
#include "u7/save.h"

enum {
    DOS_SLOTS = 300,
    MAP_PREFIX_LENGTH = 5
};

typedef struct packer {
    const ud_game_builder *builder;
    ud_archive *members;
    ud_archive_builder *archive;
    const ud_archive *old; /* The file that is being changed, or NULL. */
    bool is_level_2;
    bool is_dos_save; /* Those alone have their names in upper case. */
} packer;

typedef struct bundle_name {
    char text[8]; /* "" for a member that is in none. */
} bundle_name;

static bool container_has(const packer *state, const char *name)
{
    uint32_t index = 0;
    return state->old && ud_archive_find(state->old, name, &index) == UD_OK;
}

static bundle_name bundle_of(const packer *state, const char *name)
{
    bundle_name bundle = {""};
    if (container_has(state, name)) {
        return bundle;
    }
    if (strlen(name) > MAP_PREFIX_LENGTH && name[MAP_PREFIX_LENGTH] == '/') {
        memcpy(bundle.text, name, MAP_PREFIX_LENGTH);
        const bool has_folders = state->archive->format == UD_ARCHIVE_ZIP && !state->is_level_2 &&
                                 !container_has(state, bundle.text);
        return has_folders || !ud_u7_is_bundle(bundle.text) ? (bundle_name){""} : bundle;
    }
    /* Exult reads these for its menu, without unpacking the rest. */
    const bool stays_out = ud_name_matches(name, "identity") ||
                           ud_name_matches(name, "saveinfo.dat") ||
                           ud_name_matches(name, "scrnshot.shp");
    return state->is_level_2 && !stays_out ? (bundle_name){"GAMEDAT"} : bundle;
}

static ud_status add_to_run(const packer *state, uint32_t index, const char *name, ud_writer *out)
{
    ud_file *loaded = NULL;
    UD_TRY(
        ud_check_range("the length of a name", (int64_t)strlen(name), 1, UD_U7_BUNDLE_NAME_SIZE));
    UD_TRY(ud_archive_load_entry(state->members, index, &loaded));
    ud_write_bytes(out, name, strlen(name));
    ud_write_fill(out, 0, UD_U7_BUNDLE_NAME_SIZE - strlen(name));
    ud_write_u32(out, (uint32_t)loaded->size);
    ud_write_bytes(out, loaded->data, loaded->size);
    ud_release(loaded);
    return UD_OK;
}

static ud_status pack_bundle(const packer *state, const char *bundle)
{
    const ud_context *context = state->builder->handle.context;
    const bool is_run = state->archive->format == UD_ARCHIVE_ZIP;
    ud_archive_builder *flex = NULL;
    ud_writer out = {.context = context};
    ud_status status =
        is_run ? UD_OK : ud_archive_builder_create(context, UD_ARCHIVE_NAMED_FLEX, &flex);
    for (uint32_t i = 0; i < state->members->slots.count && status == UD_OK; i++) {
        const char *name = state->members->slots.items[i].name;
        if (ud_name_compare(bundle_of(state, name).text, bundle) == 0) {
            status = is_run ? add_to_run(state, i, ud_path_name(name), &out)
                            : ud_copy_member(state->members, i, ud_path_name(name), false, flex);
        }
    }
    if (is_run) {
        ud_write_fill(&out, 0, UD_U7_BUNDLE_NAME_SIZE);
        status = status == UD_OK ? out.status : status;
    } else {
        status = ud_write_archive(&out, flex, status);
    }
    if (status == UD_OK) {
        status = ud_archive_builder_set_entry(state->archive, UD_NONE, bundle, out.data, out.size);
    }
    ud_writer_clear(&out);
    return ud_error_within(status, bundle);
}

static ud_status pack_members(const packer *state)
{
    bundle_name last_packed = {""};
    for (uint32_t i = 0; i < state->members->slots.count; i++) {
        const char *name = state->members->slots.items[i].name;
        if (state->old && !ud_changed_draft(&state->builder->members, name)) {
            continue;
        }
        const bundle_name bundle = bundle_of(state, name);
        if (!bundle.text[0]) {
            UD_TRY(ud_copy_member(state->members, i, name, state->is_dos_save, state->archive));
        } else if (strcmp(bundle.text, last_packed.text) != 0) {
            UD_TRY(pack_bundle(state, bundle.text));
            last_packed = bundle;
        }
    }
    const bool needs_slots = !state->old && state->archive->format != UD_ARCHIVE_ZIP &&
                             state->archive->drafts.count < DOS_SLOTS;
    return needs_slots ? ud_archive_builder_set_slot_count(state->archive, DOS_SLOTS) : UD_OK;
}

ud_status ud_u7_pack_save(const ud_game_builder *builder, ud_writer *out)
{
    const uint32_t format = ud_u7_saves_for_exult(builder) ? UD_ARCHIVE_ZIP : UD_ARCHIVE_NAMED_FLEX;
    packer state = {.builder = builder, .old = ud_builder_container(builder)};
    state.is_dos_save = builder->save && builder->save->format == UD_SAVE_DOS;
    state.is_level_2 = container_has(&state, "GAMEDAT");
    ud_status status = ud_builder_final_members(builder, &state.members);
    status = status == UD_OK ? ud_builder_begin_container(builder, format, &state.archive) : status;
    status = status == UD_OK ? pack_members(&state) : status;
    ud_release(state.members);
    return ud_write_archive(out, state.archive, status);
}
