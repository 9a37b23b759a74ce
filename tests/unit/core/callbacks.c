/* A caller's own file system. */
#include "containers.h"
#include "scratch.h"

#include "core/folder.h"

/* It has one file, "a", and notes what it is asked to do. */
typedef struct disk {
    blob content;
    blob log;
    ud_status answer;
} disk;

static ud_status open_file(void *user, const char *path, void **file, uint64_t *size)
{
    disk *own = user;
    put_text(&own->log, "open %s; ", path);
    *file = &own->content;
    *size = own->content.size;
    return strcmp(path, "a") == 0 ? own->answer : UD_ERROR_NOT_FOUND;
}

static ud_status read_file(void *user, void *file, uint64_t offset, void *buffer, size_t size)
{
    disk *own = user;
    REQUIRE(file == &own->content && offset + size <= own->content.size);
    put_text(&own->log, "read %u at %u; ", (unsigned)size, (unsigned)offset);
    memcpy(buffer, own->content.data + offset, size);
    return own->answer;
}

static void close_file(void *user, void *file)
{
    disk *own = user;
    REQUIRE(file == &own->content);
    put_text(&own->log, "close; ");
}

static ud_status list_folder(void *user, const char *path, ud_name_callback found, void *listing)
{
    static const char *const names[] = {"NPC.DAT", "b", "npc.dat", "..", "Npc.dat", "B", ""};
    disk *own = user;
    put_text(&own->log, "list %s; ", path);
    for (size_t i = 0; i < COUNT(names); i++) {
        OK(found(listing, names[i], names[i][0] == 'B'));
    }
    return own->answer;
}

static ud_status create_file(void *user, const char *path, uint32_t flags, void **file)
{
    disk *own = user;
    put_text(&own->log, "create %s %u; ", path, flags);
    *file = &own->content;
    return own->answer;
}

static ud_status write_file(void *user, void *file, const void *data, size_t size)
{
    disk *own = user;
    put_data(file, data, size);
    put_text(&own->log, "write %u; ", (unsigned)size);
    return own->answer;
}

static ud_status finish_file(void *user, void *file, uint32_t keep)
{
    disk *own = user;
    REQUIRE(file == &own->content);
    put_text(&own->log, "finish %u; ", keep);
    return own->answer;
}

static ud_context *context_over(disk *own)
{
    const ud_context_options options = {.struct_size = sizeof options,
                                        .user = own,
                                        .open = open_file,
                                        .read = read_file,
                                        .close = close_file,
                                        .list = list_folder,
                                        .create = create_file,
                                        .write = write_file,
                                        .finish = finish_file};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    return context;
}

START_TEST(reads_only_what_is_asked_for)
{
    disk own = {.content = FLEX(blob_of("'one'"), blob_of("'three'"))};
    ud_context *context = context_over(&own);
    ud_file *file = NULL;
    ud_file *entry = NULL;
    ud_archive *archive = NULL;
    OK(ud_file_open(context, "a", &file));
    OK(ud_archive_open(file, UD_ARCHIVE_FLEX, &archive));
    OK(ud_archive_open_entry(archive, 1, &entry));
    ud_context_free(context);
    ud_file_free(file);
    ud_archive_free(archive);
    SAME_BYTES(blob_from_file(entry), blob_of("'three'"));
    ud_file_free(entry);
    SAME_TEXT((char *)own.log.data,
              "open a; read 128 at 0; read 16 at 128; read 5 at 147; close; ");
}
END_TEST

START_TEST(gives_a_message_to_each_failure)
{
    disk own = {.content = blob_of("'abc'")};
    ud_context *context = context_over(&own);
    ud_file *file = NULL;
    ud_folder *folder = NULL;
    ud_output *output = NULL;
    char byte = 0;
    FAILS(ud_file_open(context, "b", &file), UD_ERROR_NOT_FOUND, "b: cannot open: not found");
    OK(ud_file_open(context, "a", &file));
    own.answer = UD_ERROR_NOT_FOUND;
    FAILS(ud_file_read(file, 0, &byte, 1), UD_ERROR_IO, "a: cannot read: input/output error");
    ud_file_free(file);
    own.answer = 42;
    FAILS(ud_file_open(context, "a", &file), UD_ERROR_IO, "a: cannot open");
    FAILS(ud_folder_open(context, "f", &folder), UD_ERROR_IO, "f: cannot list");
    FAILS(ud_output_create(context, "c", 0, &output), UD_ERROR_IO, "c: cannot create");
    SAME_TEXT((char *)own.log.data,
              "open b; open a; read 1 at 0; close; open a; list f; create c 0; ");
    ud_context_free(context);
}
END_TEST

START_TEST(finishes_each_output_once)
{
    static const struct {
        size_t size;
        ud_status answer;
        const char *log;
    } cases[] = {
        {3, UD_OK, "create a 1; write 3; finish 1; "},
        {3, UD_ERROR_IO, "create a 1; write 3; finish 0; "},
        {0, UD_ERROR_IO, "create a 1; finish 1; "},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disk own = {.answer = UD_OK};
        ud_context *context = context_over(&own);
        ud_output *output = NULL;
        OK(ud_output_create(context, "a", UD_OUTPUT_NO_SYNC, &output));
        OK(ud_output_write(output, "abc", cases[i].size));
        own.answer = cases[i].answer;
        FAILS(ud_output_commit(output), own.answer, own.answer ? "a: cannot write" : "");
        REQUIRE(ud_output_write(output, "d", 1) < 0 && ud_output_commit(output) < 0);
        ud_output_free(output);
        ud_context_free(context);
        SAME_TEXT((char *)own.log.data, cases[i].log);
        SAME_BYTES(own.content, cut(blob_of("'abc'"), cases[i].size));
    }
}
END_TEST

START_TEST(prefers_lower_case_and_climbs_by_spelling)
{
    static const char *const parents[][2] = {
        {"a/b/", "a"}, {"a", "."}, {".", "./.."}, {"../..", "../../.."}, {"/a", "/"}, {"/", "/"},
    };
    disk own = {.answer = UD_OK};
    ud_context *context = context_over(&own);
    for (size_t i = 0; i < COUNT(parents); i++) {
        ud_folder *folder = NULL;
        ud_folder *parent = NULL;
        OK(ud_folder_open(context, parents[i][0], &folder));
        REQUIRE(folder->entries.count == 5);
        SAME_TEXT(ud_folder_find(folder, "NPC.DAT", false), "npc.dat");
        SAME_TEXT(ud_folder_find(folder, "b", true), "B");
        OK(ud_folder_open_parent(folder, &parent));
        SAME_TEXT(parent->path, parents[i][1]);
        ud_release(parent);
        ud_release(folder);
    }
    ud_context_free(context);
}
END_TEST

START_TEST(leaves_the_real_file_system_alone)
{
    scratch_begin();
    disk own = {.answer = UD_OK};
    const ud_context_options options = {
        .struct_size = sizeof options, .user = &own, .list = list_folder};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    ud_file *file = NULL;
    ud_output *output = NULL;
    FAILS(ud_file_open(context, scratch_write("a", blob_of("00")), &file), UD_ERROR_UNSUPPORTED,
          "a: cannot open: not supported");
    FAILS(ud_output_create(context, scratch_path("b"), 0, &output), UD_ERROR_UNSUPPORTED,
          "b: cannot create: not supported");
    REQUIRE(scratch_count() == 1);
    ud_context_free(context);
}
END_TEST

RUN_TESTS(reads_only_what_is_asked_for, gives_a_message_to_each_failure, finishes_each_output_once,
          prefers_lower_case_and_climbs_by_spelling, leaves_the_real_file_system_alone)
