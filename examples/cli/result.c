#include "result.h"

#include "assemble.h"
#include "outputs.h"
#include "paths.h"

#include <stdlib.h>

enum {
    DOS_SHAPES = 1024,
    DOS_FRAMES = 32
};

bool charge_repeat(const source_folder *source, const manifest_item *item, size_t size,
                   atomic_size_t *repeated)
{
    if (item->is_repeat &&
        (size > MAX_GROWTH || atomic_fetch_add(repeated, size) + size > MAX_GROWTH)) {
        complain("%s: line %u: the files named more than once come to over 64 MiB",
                 source->plan_name, item->line);
        return false;
    }
    return true;
}

bool load_entry(const request *asked, const source_folder *source, const manifest_item *item,
                atomic_size_t *repeated, record *loaded)
{
    *loaded = (record){item->slot, entry_name(item), item->path, {NULL, 0}};
    return read_path(asked, item->path, &loaded->content) &&
           charge_repeat(source, item, loaded->content.size, repeated);
}

static void warn_of_dos_limits(const ud_shape_set *set, const char *path)
{
    ud_shape_set_info info = SIZED(ud_shape_set_info);
    ok(ud_shape_set_get_info(set, &info));
    bool has_too_many_frames = false;
    for (uint32_t slot = 0; slot < info.record_count; slot++) {
        ud_shape *shape = NULL;
        ud_shape_info about = SIZED(ud_shape_info);
        const bool is_shape =
            ud_shape_open(set, slot, &shape) == UD_OK && ok(ud_shape_get_info(shape, &about));
        ud_shape_free(shape);
        if (is_shape && about.frame_count > DOS_FRAMES && !has_too_many_frames) {
            warn("%s: shape %u has %u frames, and the DOS game loads %d; Exult loads more", path,
                 slot, about.frame_count, DOS_FRAMES);
            has_too_many_frames = true;
        }
        if (is_shape && slot >= DOS_SHAPES) {
            warn("%s: has a shape %u, and the DOS game loads %d shapes; Exult loads more", path,
                 slot, DOS_SHAPES);
            return;
        }
    }
}

static void check_for_dos(const request *asked, const bytes *result)
{
    const char *path = output_path(asked);
    const char *into = asked->values[OPTION_INTO];
    ud_file *file = NULL;
    ud_shape_set *set = NULL;
    if ((has_ending(path, "shapes.vga") || (into && has_ending(into, "shapes.vga"))) &&
        ud_file_open_memory(asked->context, path, result->data, result->size, NULL, NULL, &file) ==
            UD_OK &&
        ud_shape_set_open(file, UD_SHAPE_U7, &set) == UD_OK) {
        warn_of_dos_limits(set, path);
    }
    ud_shape_set_free(set);
    ud_file_free(file);
}

static void save(const request *asked, const bytes *result)
{
    const char *path = output_path(asked);
    if (make_folder_for(path) && write_file(asked, path, 0, result->data, result->size)) {
        check_for_dos(asked, result);
    }
}

void write_result(const request *asked, const source_folder *source, const ud_archive *target,
                  const record_list *list)
{
    bytes result = {NULL, 0};
    if (source->plan.format != LONE_SHAPE) {
        if (target ? insert_records(asked, target, list, &result)
                   : assemble(asked, &source->plan, source->plan_name, list, &result)) {
            save(asked, &result);
        }
    } else if (list->count == 1) {
        save(asked, &list->records[0].content);
    } else {
        complain("%s: has %zu shapes, and a lone shape file holds one", source->plan_name,
                 list->count);
    }
    free(result.data);
}

void free_records(record_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->records[i].content.data);
    }
    free(list->records);
}
