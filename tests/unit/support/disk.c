#include "disk.h"

#include <stdlib.h>

typedef struct disk_file {
    struct disk_file *next;
    const char *path;
    blob bytes;
} disk_file;

static void *lasting_zeros(size_t size)
{
    blob room = {0};
    while (room.size < size + sizeof(max_align_t)) {
        put_u8(&room, 0);
    }
    return room.data + -(uintptr_t)room.data % _Alignof(max_align_t);
}

disk *disk_create(void)
{
    disk *own = lasting_zeros(sizeof *own);
    atomic_flag_clear(&own->lock);
    return own;
}

static disk_file *make_file(const char *path, blob bytes)
{
    disk_file *file = lasting_zeros(sizeof *file);
    *file = (disk_file){NULL, put_text(&(blob){0}, "%s", path), cut(bytes, bytes.size)};
    return file;
}

static const char *without_dot(const char *path)
{
    return path[0] == '.' && (path[1] == '/' || !path[1]) ? path + 1 + (path[1] == '/') : path;
}

/* What follows `top` in `path`, if that is `top` itself or lies in it; or NULL. */
static const char *rest_of(const char *path, const char *top)
{
    const size_t length = strlen(top);
    const bool is_within =
        strncmp(path, top, length) == 0 && (!length || !path[length] || path[length] == '/');
    return is_within ? path + length : NULL;
}

static disk_file *find_file(const disk *own, const char *path)
{
    disk_file *file = own->files;
    while (file && strcmp(file->path, without_dot(path)) != 0) {
        file = file->next;
    }
    return file;
}

void disk_remove(disk *own, const char *path)
{
    for (disk_file **link = &own->files; *link;) {
        if (rest_of((*link)->path, without_dot(path))) {
            *link = (*link)->next;
        } else {
            link = &(*link)->next;
        }
    }
}

void disk_put(disk *own, const char *path, blob bytes)
{
    disk_file *file = make_file(without_dot(path), bytes);
    disk_remove(own, path);
    file->next = own->files;
    own->files = file;
}

bool disk_has(const disk *own, const char *path)
{
    return find_file(own, path) != NULL;
}

blob disk_get(const disk *own, const char *path)
{
    const disk_file *file = find_file(own, path);
    REQUIRE(file);
    return cut(file->bytes, file->bytes.size);
}

void disk_move(disk *own, const char *from, const char *to)
{
    size_t moved = 0;
    for (disk_file *file = own->files; file; file = file->next) {
        const char *rest = rest_of(file->path, from);
        if (rest) {
            file->path = without_dot(put_text(&(blob){0}, "%s%s", to, rest));
            moved++;
        }
    }
    REQUIRE(moved);
}

static void note(disk *own, blob *log, const char *text, const char *end)
{
    while (atomic_flag_test_and_set(&own->lock)) {
    }
    put_text(log, "%s%s", text, end);
    atomic_flag_clear(&own->lock);
}

static const char *take(blob *log)
{
    const char *text = put_text(log, "%s", "");
    *log = (blob){0};
    return text;
}

const char *disk_take_opened(disk *own)
{
    return take(&own->opened);
}

const char *disk_take_warnings(disk *own)
{
    return take(&own->warnings);
}

static bool fails(tally *calls)
{
    return ++calls->count == calls->failing;
}

static void *allocate(void *user, size_t size)
{
    disk *own = user;
    REQUIRE(size > 0);
    if (fails(&own->allocations)) {
        return NULL;
    }
    own->held++;
    return malloc(size);
}

static void deallocate(void *user, void *memory)
{
    REQUIRE(memory);
    ((disk *)user)->held--;
    free(memory);
}

static void warn(void *user, const char *message)
{
    note(user, &((disk *)user)->warnings, message, "\n");
}

static ud_status open_file(void *user, const char *path, void **file, uint64_t *size)
{
    disk *own = user;
    disk_file *found = find_file(own, path);
    if (!found) {
        return UD_ERROR_NOT_FOUND;
    }
    note(own, &own->opened, path, "; ");
    own->held++;
    *file = found;
    *size = found->bytes.size;
    return UD_OK;
}

static ud_status read_file(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    const blob *bytes = &((disk_file *)file)->bytes;
    REQUIRE(offset <= bytes->size && size <= bytes->size - offset);
    if (fails(&((disk *)user)->reads)) {
        return UD_ERROR_IO;
    }
    memcpy(buffer, bytes->data + offset, size);
    return UD_OK;
}

static void close_file(void *user, void *file)
{
    REQUIRE(file);
    ((disk *)user)->held--;
}

/* Copies the name of what holds `file` directly in `folder`. False if it lies elsewhere. */
static bool name_within(const disk_file *file, const char *folder, char name[256], bool *is_folder)
{
    const char *rest = rest_of(file->path, folder);
    if (!rest || !*rest) {
        return false;
    }
    rest += *rest == '/';
    const size_t length = strcspn(rest, "/");
    REQUIRE(length < 256);
    memcpy(name, rest, length);
    name[length] = '\0';
    *is_folder = rest[length] == '/';
    return true;
}

static bool comes_again(const disk_file *file, const char *folder, const char *name)
{
    char other[256];
    bool is_folder = false;
    do {
        file = file->next;
    } while (file && !(name_within(file, folder, other, &is_folder) && strcmp(name, other) == 0));
    return file != NULL;
}

static ud_status list_folder(void *user, const char *path, ud_name_callback found, void *listing)
{
    disk *own = user;
    if (fails(&own->listings)) {
        return UD_ERROR_IO;
    }
    char folder[1024];
    size_t length = strlen(without_dot(path));
    REQUIRE(length < sizeof folder);
    memcpy(folder, without_dot(path), length);
    folder[length - (length && folder[length - 1] == '/')] = '\0';

    ud_status status = UD_ERROR_NOT_FOUND;
    for (const disk_file *file = own->files; file; file = file->next) {
        char name[256];
        bool is_folder = false;
        if (name_within(file, folder, name, &is_folder) && !comes_again(file, folder, name) &&
            (status = found(listing, name, is_folder)) != UD_OK) {
            break;
        }
    }
    return status;
}

static ud_status create_file(void *user, const char *path, uint32_t flags, void **file)
{
    (void)flags;
    ((disk *)user)->held++;
    *file = make_file(path, (blob){0});
    return UD_OK;
}

static ud_status write_file(void *user, void *file, const void *data, size_t size)
{
    if (fails(&((disk *)user)->writes)) {
        return UD_ERROR_IO;
    }
    put_data(&((disk_file *)file)->bytes, data, size);
    return UD_OK;
}

static ud_status finish_file(void *user, void *file, uint32_t keep)
{
    const disk_file *written = file;
    if (keep) {
        disk_put(user, written->path, written->bytes);
    }
    ((disk *)user)->held--;
    return UD_OK;
}

ud_context_options disk_options(disk *own)
{
    return (ud_context_options){.struct_size = sizeof(ud_context_options),
                                .user = own,
                                .allocate = allocate,
                                .deallocate = deallocate,
                                .warn = warn,
                                .open = open_file,
                                .read = read_file,
                                .close = close_file,
                                .list = list_folder,
                                .create = create_file,
                                .write = write_file,
                                .finish = finish_file};
}

ud_context *disk_context(disk *own)
{
    const ud_context_options options = disk_options(own);
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    return context;
}

void disk_fail_each(disk *own, tally *calls, ud_status wanted,
                    ud_status (*work)(const ud_context *context))
{
    const size_t held = own->held;
    for (size_t failing = 1;; failing++) {
        ud_context *context = disk_context(own);
        calls->count = 0;
        calls->failing = failing;
        const ud_status status = work(context);
        calls->failing = 0;
        ud_context_free(context);
        REQUIRE(own->held == held);
        if (calls->count < failing) {
            OK(status);
            REQUIRE(failing > 1);
            return;
        }
        FAILS(status, wanted, "");
    }
}
