#include "stage.h"

#include "u7_install.h"
#include "u8_install.h"

#include "core/array.h"

#include <stdio.h>
#include <strings.h>

enum {
    MOST_BYTES = 1 << 19, /* In one file. */
    ROOM_FOR_RESULTS = 16
};

static staged_file *add_file(stage *own, const char *path, size_t length)
{
    EXPECT(own->count < STAGE_MOST_FILES);
    staged_file *file = &own->files[own->count++];
    memcpy(file->path, path, length < sizeof file->path ? length : sizeof file->path - 1);
    for (staged_file *old = own->files; old < file; old++) {
        if (strcmp(old->path, file->path + (file->path[0] == '-')) == 0) {
            old->path[0] = '\0';
        }
    }
    return file;
}

static void add_base_file(stage *base, const disk *from, const char *path)
{
    const blob content = disk_get(from, path);
    add_file(base, path, strlen(path))->content = (slice){content.data, content.size};
}

static const stage *get_base(void)
{
    static const char *const u7_paths[] = {U7_STATIC "shapes.vga", U7_STATIC "tfa.dat",
                                           U7_STATIC "text.flx",   U7_STATIC "u7map",
                                           U7_STATIC "u7chunks",   U7_STATIC "palettes.flx",
                                           U7_STATIC "xform.tbl",  U7_STATIC "initgame.dat"};
    static const char *const u8_paths[] = {U8_STATIC "u8shapes.flx", U8_STATIC "typeflag.dat",
                                           U8_STATIC "u8pal.pal", U8_STATIC "xformpal.dat",
                                           U8_USECODE};
    static stage base;
    if (base.count == 0) {
        const disk *seven = u7_disk();
        const disk *eight = u8_disk();
        for (size_t i = 0; i < LENGTH(u7_paths); i++) {
            add_base_file(&base, seven, u7_paths[i]);
        }
        for (size_t i = 0; i < LENGTH(u8_paths); i++) {
            add_base_file(&base, eight, u8_paths[i]);
        }
    }
    return &base;
}

static void take_file(stage *own, slice *input)
{
    const uint8_t *end = memchr(input->data, '\n', input->size);
    const size_t length = end ? (size_t)(end - input->data) : input->size - 1;
    staged_file *file = add_file(own, (const char *)input->data, length);
    *input = (slice){input->data + length + 1, input->size - length - 1};

    ud_writer out = {.context = ud_context_or_default(NULL)};
    while (input->size) {
        uint8_t byte = take_byte(input);
        size_t count = 1;
        if (byte == STAGE_ESCAPE) {
            count = take_byte(input);
            count |= (size_t)take_byte(input) << 8;
            if (count == STAGE_NEXT_FILE) {
                break;
            }
            byte = count == STAGE_LITERAL || out.size == 0 ? byte : out.data[out.size - 1];
            count += count == STAGE_LITERAL;
        }
        ud_write_fill(&out, byte, out.size < MOST_BYTES ? count : 0);
    }
    MUST(out.status);
    file->content = (slice){out.data, out.size};
    file->owned = out.data;
}

stage *stage_create(slice input)
{
    stage *own = memcpy(zeros(sizeof *own), get_base(), sizeof *own);
    while (input.size && own->count < STAGE_MOST_FILES - ROOM_FOR_RESULTS) {
        take_file(own, &input);
    }
    return own;
}

void stage_free(stage *own)
{
    EXPECT(own->open_count == 0);
    for (size_t i = 0; i < own->count; i++) {
        free(own->files[i].owned);
    }
    free(own);
}

void stage_put(stage *own, const char *path, const ud_file *file)
{
    for (size_t i = 0; i < own->count; i++) {
        if (strcasecmp(own->files[i].path, path) == 0) {
            own->files[i].path[0] = '\0';
        }
    }
    staged_file *added = add_file(own, path, strlen(path));
    added->owned = zeros(ud_file_size(file));
    added->content = (slice){added->owned, ud_file_size(file)};
    MUST(ud_file_read(file, 0, added->owned, added->content.size));
}

void stage_put_all(stage *own, const char *folder, const char *ending, const ud_archive *files)
{
    ud_entry entry = BLANK(ud_entry);
    for (uint32_t i = 0; ud_archive_get_entry(files, i, &entry) == UD_OK; i++) {
        char path[sizeof own->files->path];
        ud_file *file = NULL;
        EXPECT(snprintf(path, sizeof path, "%s%s/%s", folder, ending, entry.name) <
               (int)sizeof path);
        MUST(ud_archive_open_entry(files, i, &file));
        stage_put(own, path, file);
        ud_file_free(file);
    }
}

static const char *without_dot(const char *path)
{
    return path[0] == '.' && (path[1] == '/' || !path[1]) ? path + 1 + (path[1] == '/') : path;
}

static ud_status open_file(void *user, const char *path, void **file, uint64_t *size)
{
    stage *own = user;
    for (size_t i = 0; i < own->count; i++) {
        if (own->files[i].path[0] && strcmp(own->files[i].path, without_dot(path)) == 0) {
            *file = &own->files[i].content;
            *size = own->files[i].content.size;
            own->open_count++;
            return UD_OK;
        }
    }
    return UD_ERROR_NOT_FOUND;
}

static ud_status read_file(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    (void)user;
    const slice *content = file;
    EXPECT(offset <= content->size && size <= content->size - offset);
    if (size) {
        memcpy(buffer, content->data + offset, size);
    }
    return UD_OK;
}

static void close_file(void *user, void *file)
{
    EXPECT(file && ((stage *)user)->open_count-- > 0);
}

static bool is_listed_earlier(const stage *own, const staged_file *file, size_t length)
{
    const staged_file *other = own->files;
    while (strncmp(other->path, file->path, length + 1) != 0) {
        other++;
    }
    return other != file;
}

static ud_status list_folder(void *user, const char *path, ud_name_callback found, void *listing)
{
    const stage *own = user;
    const char *folder = without_dot(path);
    size_t length = strlen(folder);
    length -= length && folder[length - 1] == '/';
    const size_t start = length + (length > 0);
    ud_status status = UD_ERROR_NOT_FOUND;
    for (const staged_file *file = own->files; file < own->files + own->count; file++) {
        if (strncmp(file->path, folder, length) != 0 || (length && file->path[length] != '/')) {
            continue;
        }
        char name[sizeof file->path] = "";
        const size_t end = start + strcspn(file->path + start, "/");
        memcpy(name, file->path + start, end - start);
        if (name[0] && name[0] != '-' && !is_listed_earlier(own, file, end) &&
            (status = found(listing, name, file->path[end] == '/')) != UD_OK) {
            break;
        }
    }
    return status;
}

static void warn(void *user, const char *message)
{
    (void)user;
    expect_utf8(message);
}

ud_context *stage_context(stage *own, uint32_t kernels)
{
    const ud_context_options options = {.struct_size = sizeof options,
                                        .kernels = kernels,
                                        .user = own,
                                        .warn = warn,
                                        .open = open_file,
                                        .read = read_file,
                                        .close = close_file,
                                        .list = list_folder};
    ud_context *context = NULL;
    MUST(ud_context_create(&options, &context));
    return context;
}

ud_game *stage_game(stage *own, uint32_t kernels, const char *path, const char *patch)
{
    const ud_game_options options = {.struct_size = sizeof options, .patch = patch};
    ud_context *context = stage_context(own, kernels);
    ud_game *game = NULL;
    EXPECT(WORKS(ud_game_open(context, path, &options, &game)) == (game != NULL));
    ud_context_free(context);
    return game;
}
