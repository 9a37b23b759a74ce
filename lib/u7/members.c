/*
 * Exult bundles members in three ways: an uncompressed save has a Flex for each further map, and at
 * compression level 2 both GAMEDAT and each map are a run of names, sizes and contents.
 */
#include "u7/save.h"

#include "core/text.h"

bool ud_u7_is_bundle(const char *name)
{
    return ud_name_matches(name, "gamedat") ||
           (ud_name_matches(name, "map??") && strspn(name + 3, "0123456789abcdefABCDEF") == 2);
}

/* Takes over `content`. */
static ud_status add_member(ud_archive *members, const char *bundle, const char *name,
                            ud_file *content)
{
    const ud_context *context = members->handle.context;
    const bool is_map = !ud_name_matches(bundle, "gamedat");
    char *path = ud_format(context, "%s%s%s", is_map ? bundle : "", is_map ? "/" : "",
                           is_map ? ud_path_name(name) : name);
    const ud_status status = path ? ud_members_add_file(members, path, content) : UD_ERROR_MEMORY;
    ud_deallocate(context, path);
    ud_release(content);
    return status;
}

static ud_status add_run(ud_archive *members, const char *bundle, const ud_file *loaded)
{
    for (ud_reader reader = ud_file_reader(loaded, 0); ud_reader_left(&reader);) {
        const size_t at = reader.at;
        const uint8_t *field = ud_read_bytes(&reader, UD_U7_BUNDLE_NAME_SIZE);
        if (field && field[0] == '\0') {
            break;
        }
        const size_t size = ud_read_u32(&reader);
        if (!ud_read_bytes(&reader, size)) {
            return UD_FAIL(UD_ERROR_DAMAGED, "%s: the member at byte 0x%zx passes the end",
                           loaded->name, at);
        }
        char *name = ud_text_from_field(members->handle.context, field, UD_U7_BUNDLE_NAME_SIZE);
        ud_file *content = NULL;
        ud_status status =
            name ? ud_file_part(loaded, reader.at - size, size, name, &content) : UD_ERROR_MEMORY;
        status = status == UD_OK ? add_member(members, bundle, name, content) : status;
        ud_deallocate(members->handle.context, name);
        UD_TRY(status);
    }
    return UD_OK;
}

static ud_status add_flex(ud_archive *members, const char *bundle, const ud_file *loaded)
{
    ud_archive *inner = NULL;
    ud_status status = ud_archive_open(loaded, UD_ARCHIVE_NAMED_FLEX, &inner);
    for (uint32_t i = 0; status == UD_OK && i < inner->slots.count; i++) {
        ud_file *content = NULL;
        status = ud_archive_has(inner, i) ? ud_archive_open_entry(inner, i, &content) : UD_OK;
        status =
            content ? add_member(members, bundle, inner->slots.items[i].name, content) : status;
    }
    ud_release(inner);
    return status;
}

static ud_status add_bundle(ud_archive *members, uint32_t index)
{
    const char *bundle = members->inner->slots.items[index].name;
    ud_file *loaded = NULL;
    UD_TRY(ud_archive_load_entry(members->inner, index, &loaded));
    const bool is_flex = loaded->size >= UD_ARCHIVE_HEAD && ud_is_flex(loaded->data);
    const ud_status status =
        is_flex ? add_flex(members, bundle, loaded) : add_run(members, bundle, loaded);
    ud_release(loaded);
    return status;
}

/* Each bundle keeps to the limit by itself, which would let many of them multiply it. */
static ud_status check_bundled_size(const ud_archive *members)
{
    uint64_t total = 0;
    for (size_t i = 0; i < members->slots.count; i++) {
        total += ud_file_size(members->slots.items[i].content);
    }
    return total <= members->inner->file->size + members->handle.context->options.max_inflated_size
               ? UD_OK
               : UD_FAIL(UD_ERROR_LIMIT, "its bundled members pass the limit on inflated size");
}

ud_status ud_u7_gather_members(const ud_archive *container, ud_archive **members)
{
    ud_archive *made = NULL;
    ud_status status =
        ud_members_create(container->handle.context, container->file->name, container, &made);
    for (uint32_t i = 0; status == UD_OK && i < container->slots.count; i++) {
        const char *name = container->slots.items[i].name;
        if (ud_archive_has(container, i)) {
            status =
                name && ud_u7_is_bundle(name) ? add_bundle(made, i) : ud_members_add_entry(made, i);
        }
    }
    status = status == UD_OK ? check_bundled_size(made) : status;
    *members = ud_keep_if_ok(status, made);
    return ud_error_within(status, container->file->name);
}
