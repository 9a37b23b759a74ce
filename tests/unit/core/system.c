/* What systems do in different ways, and the default file callbacks must do in one. */
#include "heap.h"
#include "scratch.h"

#include "core/folder.h"

#include <stdio.h>
#include <utime.h>

#ifdef _WIN32
#include <windows.h>
#define NULL_DEVICE "NUL"
#else
#define NULL_DEVICE "/dev/null"
#endif

static ud_status save(const ud_context *context, const char *path, blob bytes)
{
    ud_output *output = NULL;
    ud_status status = ud_output_create(context, path, UD_OUTPUT_NO_SYNC, &output);
    STEP(status, ud_output_write(output, bytes.data, bytes.size));
    STEP(status, ud_output_commit(output));
    ud_output_free(output);
    return status;
}

static blob load_from_listing(const char *folder_path, const char *name)
{
    ud_folder *folder = NULL;
    ud_file *file = NULL;
    OK(ud_folder_open(NULL, folder_path, &folder));
    OK(ud_folder_open_file(folder, name, &file));
    const blob bytes = blob_from_file(file);
    ud_file_free(file);
    ud_release(folder);
    return bytes;
}

START_TEST(takes_names_in_any_script)
{
    scratch_begin();
    /* Letters of two, three and four bytes, which no one code page has. */
    const char *folder = scratch_folder("Føl Ж");
    OK(save(NULL, scratch_path("Føl Ж/地図 𐍈"), blob_of("'a' 0D 0A 1A 0A")));
    SAME_BYTES(scratch_read("Føl Ж/地図 𐍈"), blob_of("'a' 0D 0A 1A 0A"));
    SAME_BYTES(load_from_listing(folder, "地図 𐍈"), blob_of("'a' 0D 0A 1A 0A"));

    ud_file *file = NULL;
    FAILS(ud_file_open(NULL, scratch_path("\xFF"), &file), UD_ERROR_NOT_FOUND, "?: cannot open");
    FAILS(ud_file_open(NULL, "", &file), UD_ERROR_NOT_FOUND, "cannot open");
}
END_TEST

START_TEST(takes_paths_of_more_than_260_characters)
{
    scratch_begin();
    const char *name = (const char *)blob_of("'n'*250").data;
    const char *path = put_text(&(blob){0}, "%s/../long/%s", scratch_folder("long"), name);
    OK(save(NULL, path, blob_of("'far'")));
    SAME_BYTES(load_from_listing(scratch_path("long"), name), blob_of("'far'"));
}
END_TEST

static ud_status replace_while_open(const ud_context *context)
{
    ud_file *old = NULL;
    OK(ud_file_open(NULL, scratch_write("a", blob_of("'old'")), &old));
    const ud_status status = save(context, scratch_path("a"), blob_of("'newer'"));
    SAME_BYTES(blob_from_file(old), blob_of("'old'"));
    ud_file_free(old);
    SAME_BYTES(scratch_read("a"), blob_of(status == UD_OK ? "'newer'" : "'old'"));
    REQUIRE(scratch_count() == 1);
    return status;
}

START_TEST(replaces_a_file_that_is_open)
{
    scratch_begin();
    refuse_each_allocation(replace_while_open);
}
END_TEST

START_TEST(notices_a_change_that_keeps_the_size)
{
    scratch_begin();
    const char *path = scratch_write("a", blob_of("'old'"));
    struct utimbuf long_ago = {.actime = 1000000000, .modtime = 1000000000};
    REQUIRE(utime(path, &long_ago) == 0);
    ud_file *file = NULL;
    char byte = 0;
    OK(ud_file_open(NULL, path, &file));
    OK(ud_file_read(file, 2, &byte, 1));
    REQUIRE(byte == 'd');
    scratch_write("a", blob_of("'new'"));
    FAILS(ud_file_read(file, 2, &byte, 1), UD_ERROR_IO, "the file has changed");
    ud_file_free(file);
}
END_TEST

START_TEST(writes_to_a_device_and_does_not_read_one)
{
    OK(save(NULL, NULL_DEVICE, blob_of("'gone'")));
    ud_file *file = NULL;
    FAILS(ud_file_open(NULL, NULL_DEVICE, &file), UD_ERROR_IO, "not a regular file");
}
END_TEST

#ifdef _WIN32
#define WINDOWS_TESTS takes_drives_backslashes_and_prefixes, keeps_a_file_that_cannot_be_replaced,

START_TEST(takes_drives_backslashes_and_prefixes)
{
    char root[MAX_PATH];
    REQUIRE(GetFullPathNameA(scratch_begin(), sizeof root, root, NULL) && root[1] == ':');
    static const char *const prefixes[] = {"", "\\\\?\\", "\\\\.\\"};
    for (size_t i = 0; i < COUNT(prefixes); i++) {
        const blob bytes = blob_of(put_text(&(blob){0}, "%zx", i));
        const char *folder = put_text(&(blob){0}, "%s%s\\", prefixes[i], root);
        OK(save(NULL, put_text(&(blob){0}, "%sa", folder), bytes));
        SAME_BYTES(scratch_read("a"), bytes);
        SAME_BYTES(load_from_listing(folder, "a"), bytes);
    }
}
END_TEST

START_TEST(keeps_a_file_that_cannot_be_replaced)
{
    scratch_begin();
    /* The C library lets no one delete or rename what it has open. */
    FILE *holder = fopen(scratch_write("a", blob_of("'old'")), "rb");
    REQUIRE(holder);
    FAILS(save(NULL, scratch_path("a"), blob_of("'new'")), UD_ERROR_IO, "a: cannot write");
    fclose(holder);
    SAME_BYTES(scratch_read("a"), blob_of("'old'"));
    REQUIRE(scratch_count() == 1);
}
END_TEST
#else
#define WINDOWS_TESTS
#endif

RUN_TESTS(takes_names_in_any_script, takes_paths_of_more_than_260_characters,
          replaces_a_file_that_is_open, notices_a_change_that_keeps_the_size,
          WINDOWS_TESTS writes_to_a_device_and_does_not_read_one)
