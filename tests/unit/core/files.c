/* Files, outputs and folders, on disk and in memory. */
#include "heap.h"
#include "scratch.h"

#include "core/folder.h"

#ifndef _WIN32
#include <sys/stat.h>
#include <unistd.h>
#endif

static void count_call(void *user)
{
    ++*(int *)user;
}

START_TEST(reads_a_file_and_parts_of_it)
{
    scratch_begin();
    ud_file *file = NULL;
    OK(ud_file_open(NULL, scratch_write("a", blob_of("'0123456789'")), &file));
    SAME_TEXT(ud_file_name(file), scratch_path("a"));
    SAME_BYTES(blob_from_file(file), blob_of("'0123456789'"));
    char byte = 0;
    OK(ud_file_read(file, 10, NULL, 0));
    FAILS(ud_file_read(file, 10, &byte, 1), UD_ERROR_ARGUMENT, "ud_file_read");
    FAILS(ud_file_read(file, SIZE_MAX, &byte, 2), UD_ERROR_ARGUMENT, "ud_file_read");

    ud_file *outer = NULL;
    ud_file *inner = NULL;
    FAILS(ud_file_load_part(file, 8, 3, &inner), UD_ERROR_DAMAGED, "3 bytes at 0x8 pass the end");
    OK(ud_file_part(file, 2, 7, "outer", &outer));
    OK(ud_file_part(outer, 3, 2, "inner", &inner));
    ud_file_free(file);
    ud_file_free(outer);
    SAME_TEXT(ud_file_name(inner), scratch_path("a: outer: inner"));
    SAME_BYTES(blob_from_file(inner), blob_of("'56'"));
    ud_file_free(inner);
    REQUIRE(!ud_file_name(NULL) && ud_file_size(NULL) == 0);
}
END_TEST

START_TEST(refuses_what_is_missing_too_large_or_changed)
{
    const char *root = scratch_begin();
    ud_file *file = NULL;
    FAILS(ud_file_open(NULL, scratch_path("none"), &file), UD_ERROR_NOT_FOUND, "none: cannot open");
    FAILS(ud_file_open(NULL, root, &file), UD_ERROR_NOT_FOUND, "it is a folder");
    FAILS(ud_file_open(NULL, NULL, &file), UD_ERROR_ARGUMENT, "expected path");

    const ud_context_options options = {.struct_size = sizeof options, .max_file_size = 4};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    FAILS(ud_file_open(context, scratch_write("a", blob_of("00*5")), &file), UD_ERROR_LIMIT,
          "a: its 5 bytes pass the file size limit of 4");
    OK(ud_file_open(context, scratch_write("a", blob_of("00*4")), &file));
    scratch_write("a", blob_of("00*2"));
    char byte = 0;
    FAILS(ud_file_read(file, 0, &byte, 1), UD_ERROR_IO, "cannot read: the file has changed");
    ud_file_free(file);
    ud_context_free(context);
}
END_TEST

START_TEST(releases_lent_memory_exactly_once)
{
    int releases = 0;
    ud_file *file = NULL;
    ud_file *part = NULL;
    OK(ud_file_open_memory(NULL, NULL, "abc", 3, count_call, &releases, &file));
    SAME_TEXT(ud_file_name(file), "(memory)");
    OK(ud_file_part(file, 1, 2, "part", &part));
    ud_file_free(file);
    REQUIRE(releases == 0);
    ud_file_free(part);
    REQUIRE(releases == 1);
    FAILS(ud_file_open_memory(NULL, "a", NULL, 3, count_call, &releases, &file), UD_ERROR_ARGUMENT,
          "expected data");
    FAILS(ud_file_open_memory(NULL, "a", "abc", 3, count_call, &releases, NULL), UD_ERROR_ARGUMENT,
          "and file");
    REQUIRE(releases == 3 && !file);
    OK(ud_file_open_memory(NULL, "a", NULL, 0, NULL, NULL, &file));
    SAME_BYTES(blob_from_file(file), blob_of(""));
    ud_file_free(file);
}
END_TEST

START_TEST(replaces_a_file_only_on_commit)
{
    scratch_begin();
    uint32_t seed = 1;
    const blob bytes = random_blob(&seed, 200000);
    for (uint32_t flags = 0; flags <= UD_OUTPUT_NO_SYNC; flags++) {
        ud_output *output = NULL;
        OK(ud_output_create(NULL, scratch_write("a", blob_of("'old'")), flags, &output));
        /* Pieces on both sides of the output's buffer size. */
        const size_t ends[] = {0, 1, 1, 65535, 65536, 66000, 199990, 200000};
        for (size_t i = 1; i < COUNT(ends); i++) {
            OK(ud_output_write(output, bytes.data + ends[i - 1], ends[i] - ends[i - 1]));
        }
        SAME_BYTES(scratch_read("a"), blob_of("'old'"));
        OK(ud_output_commit(output));
        SAME_BYTES(scratch_read("a"), bytes);
        FAILS(ud_output_write(output, "x", 1), UD_ERROR_ARGUMENT, "a: already committed");
        FAILS(ud_output_commit(output), UD_ERROR_ARGUMENT, "a: already committed");
        ud_output_free(output);
        REQUIRE(scratch_count() == 1);
    }
}
END_TEST

START_TEST(replaces_a_file_that_appears_meanwhile)
{
    scratch_begin();
    ud_output *output = NULL;
    OK(ud_output_create(NULL, scratch_path("a"), 0, &output));
    OK(ud_output_write(output, "ours", 4));
    scratch_write("a", blob_of("'another'"));
    OK(ud_output_commit(output));
    ud_output_free(output);
    SAME_BYTES(scratch_read("a"), blob_of("'ours'"));
    REQUIRE(scratch_count() == 1);
}
END_TEST

START_TEST(leaves_nothing_of_an_output_that_is_dropped_or_fails)
{
    scratch_begin();
    ud_output *output = NULL;
    OK(ud_output_create(NULL, scratch_write("a", blob_of("'old'")), 0, &output));
    OK(ud_output_write(output, blob_of("00*70000").data, 70000));
    ud_output_free(output);

    ud_shape_builder *empty = NULL;
    OK(ud_shape_builder_create(NULL, UD_SHAPE_U7, &empty));
    OK(ud_output_create(NULL, scratch_path("a"), 0, &output));
    FAILS(ud_shape_builder_write(empty, output), UD_ERROR_RANGE, "a: an Ultima VII shape needs");
    FAILS(ud_output_commit(output), UD_ERROR_RANGE, "an earlier write failed");
    ud_output_free(output);
    ud_shape_builder_free(empty);
    SAME_BYTES(scratch_read("a"), blob_of("'old'"));
    REQUIRE(scratch_count() == 1);

    FAILS(ud_output_create(NULL, scratch_path("no/a"), 0, &output), UD_ERROR_NOT_FOUND,
          "no/a: cannot create");
    FAILS(ud_output_create(NULL, scratch_folder("b"), 0, &output), UD_ERROR_IO, "b: cannot create");
    FAILS(ud_output_create(NULL, scratch_path("a"), 2, &output), UD_ERROR_ARGUMENT, "flags");

    OK(ud_output_create(NULL, scratch_path("c"), 0, &output));
    scratch_folder("c");
    FAILS(ud_output_commit(output), UD_ERROR_IO, "c: cannot write");
    ud_output_free(output);
    REQUIRE(scratch_count() == 3);
}
END_TEST

START_TEST(collects_bytes_in_memory)
{
    SAME_BYTES(blob_from_output(memory_output()), blob_of(""));
    ud_output *output = memory_output();
    OK(ud_output_write(output, "ab", 2));
    OK(ud_output_write(output, NULL, 0));
    OK(ud_output_write(output, "c", 1));
    FAILS(ud_output_write(output, NULL, 1), UD_ERROR_ARGUMENT, "ud_output_write");
    OK(ud_output_commit(output));
    SAME_BYTES(blob_from_output(output), blob_of("'abc'"));
}
END_TEST

#ifdef _WIN32
#define POSIX_TESTS
#else
#define POSIX_TESTS keeps_links_and_permissions, does_not_wait_on_a_pipe,

START_TEST(keeps_links_and_permissions)
{
    scratch_begin();
    REQUIRE(chmod(scratch_write("real", blob_of("'old'")), 0640) == 0);
    REQUIRE(symlink("real", scratch_path("link")) == 0);
    ud_output *output = NULL;
    OK(ud_output_create(NULL, scratch_path("link"), UD_OUTPUT_NO_SYNC, &output));
    OK(ud_output_write(output, "new", 3));
    OK(ud_output_commit(output));
    ud_output_free(output);
    struct stat about;
    REQUIRE(lstat(scratch_path("link"), &about) == 0 && S_ISLNK(about.st_mode));
    REQUIRE(stat(scratch_path("real"), &about) == 0 && (about.st_mode & 0777) == 0640);
    SAME_BYTES(scratch_read("real"), blob_of("'new'"));
}
END_TEST

START_TEST(does_not_wait_on_a_pipe)
{
    scratch_begin();
    REQUIRE(mkfifo(scratch_path("pipe"), 0600) == 0);
    ud_file *file = NULL;
    FAILS(ud_file_open(NULL, scratch_path("pipe"), &file), UD_ERROR_IO, "not a regular file");
}
END_TEST
#endif

START_TEST(finds_names_in_any_letter_case)
{
    const char *root = scratch_begin();
    scratch_folder("Static");
    scratch_write("Static/SHAPES.vga", blob_of("'shapes'"));
    scratch_write("Static/._shapes.vga", blob_of("'junk'"));
    ud_folder *top = NULL;
    ud_folder *child = NULL;
    ud_folder *parent = NULL;
    ud_file *file = NULL;
    OK(ud_folder_open(NULL, scratch_path("/"), &top));
    SAME_TEXT(top->path, root);
    FAILS(ud_folder_open_file(top, "static", &file), UD_ERROR_NOT_FOUND, "has no static");
    FAILS(ud_folder_open_child(NULL, "x", &child), UD_ERROR_NOT_FOUND, "there is no x");
    OK(ud_folder_open_child(top, "STATIC", &child));
    REQUIRE(child->entries.count == 1);
    OK(ud_folder_open_file(child, "shapes.VGA", &file));
    SAME_TEXT(ud_file_name(file), scratch_path("Static/SHAPES.vga"));
    FAILS(ud_folder_open(NULL, ud_file_name(file), &parent), UD_ERROR_NOT_FOUND, "cannot list");
    OK(ud_folder_open_parent(child, &parent));
    SAME_TEXT(parent->path, root);
    ud_file_free(file);
    ud_release(parent);
    ud_release(child);
    ud_release(top);
}
END_TEST

static ud_status copy_a_file(const ud_context *context)
{
    ud_folder *folder = NULL;
    ud_file *file = NULL;
    ud_file *loaded = NULL;
    ud_output *output = NULL;
    ud_status status = ud_folder_open(context, scratch_path(""), &folder);
    STEP(status, ud_folder_open_file(folder, "A", &file));
    STEP(status, ud_file_load(file, &loaded));
    STEP(status, ud_output_create(context, scratch_path("b"), UD_OUTPUT_NO_SYNC, &output));
    STEP(status, ud_output_write(output, loaded->data, loaded->size));
    STEP(status, ud_output_commit(output));
    ud_output_free(output);
    ud_file_free(loaded);
    ud_file_free(file);
    ud_release(folder);
    REQUIRE(scratch_count() == (status == UD_OK ? 2 : 1));
    return status;
}

START_TEST(survives_running_out_of_memory)
{
    scratch_begin();
    scratch_write("a", blob_of("'abc'"));
    refuse_each_allocation(copy_a_file);
    SAME_BYTES(scratch_read("b"), blob_of("'abc'"));
}
END_TEST

RUN_TESTS(reads_a_file_and_parts_of_it, refuses_what_is_missing_too_large_or_changed,
          releases_lent_memory_exactly_once, replaces_a_file_only_on_commit,
          replaces_a_file_that_appears_meanwhile,
          leaves_nothing_of_an_output_that_is_dropped_or_fails, collects_bytes_in_memory,
          POSIX_TESTS finds_names_in_any_letter_case, survives_running_out_of_memory)
