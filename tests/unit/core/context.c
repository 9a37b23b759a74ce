/* Contexts, statuses and messages, and the rules for structs that can grow. */
#include "pictures.h"

#include "core/handle.h"

#include <stdlib.h>

static void count_call(void *user)
{
    ++*(int *)user;
}

static void *allocate(void *user, size_t size)
{
    (void)user;
    return malloc(size);
}

static void deallocate(void *user, void *memory)
{
    (void)user;
    free(memory);
}

static void close_file(void *user, void *file)
{
    (void)user;
    (void)file;
}

static ud_status finish_file(void *user, void *file, uint32_t keep)
{
    (void)user;
    (void)file;
    return keep ? UD_OK : UD_ERROR_IO;
}

static void keep_warning(void *user, const char *message)
{
    put_text(user, "[%s]", message);
}

START_TEST(fills_in_the_stated_defaults)
{
    ud_context *context = NULL;
    OK(ud_context_create(NULL, &context));
    const ud_context_options *options = &context->options;
    REQUIRE(options->max_file_size == 1U << 30 && options->max_inflated_size == 64U << 20);
    REQUIRE(options->max_frame_area == 4096 * 4096 && options->max_objects == 4000000);
    REQUIRE(options->max_nesting == 64 && options->max_entries == 65536);
    ud_context_free(context);
    ud_context_free(NULL);
}
END_TEST

START_TEST(refuses_half_a_set_of_callbacks_and_still_releases)
{
    const ud_context_options halves[] = {
        {.allocate = allocate},
        {.deallocate = deallocate},
        {.close = close_file},
        {.finish = finish_file},
    };
    for (size_t i = 0; i < COUNT(halves); i++) {
        int releases = 0;
        ud_context_options options = halves[i];
        options.struct_size = sizeof options;
        options.user = &releases;
        options.release = count_call;
        ud_context *context = (void *)&options;
        FAILS(ud_context_create(&options, &context), UD_ERROR_ARGUMENT, "those that go with it");
        REQUIRE(!context && releases == 1);
    }
    int releases = 0;
    const ud_context_options options = {
        .struct_size = sizeof options, .user = &releases, .release = count_call};
    FAILS(ud_context_create(&options, NULL), UD_ERROR_ARGUMENT, "expected context");
    REQUIRE(releases == 1);
}
END_TEST

START_TEST(lives_until_its_last_handle_is_freed)
{
    int releases = 0;
    const ud_context_options options = {
        .struct_size = sizeof options, .user = &releases, .release = count_call};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    ud_file *file = file_in(context, "a", "abc", 3);
    ud_context_free(context);
    REQUIRE(releases == 0);
    ud_file_free(file);
    REQUIRE(releases == 1);
}
END_TEST

START_TEST(reads_structs_of_older_and_newer_callers)
{
    struct {
        ud_context_options known;
        uint64_t later;
    } options = {.known = {.max_file_size = 7, .max_entries = 9}};
    ud_context *context = NULL;

    options.known.struct_size = offsetof(ud_context_options, max_inflated_size);
    OK(ud_context_create(&options.known, &context));
    REQUIRE(context->options.max_file_size == 7 && context->options.max_entries == 65536);
    ud_context_free(context);

    options.known.struct_size = sizeof options;
    OK(ud_context_create(&options.known, &context));
    REQUIRE(context->options.max_entries == 9);
    ud_context_free(context);

    options.later = 1;
    FAILS(ud_context_create(&options.known, &context), UD_ERROR_ARGUMENT, "sets fields that");

    const uint32_t absurd[] = {0, 4, 10, 4100, UINT32_MAX};
    for (size_t i = 0; i < COUNT(absurd); i++) {
        options.known.struct_size = absurd[i];
        FAILS(ud_context_create(&options.known, &context), UD_ERROR_ARGUMENT, "struct_size is");
    }
}
END_TEST

START_TEST(fills_structs_of_older_and_newer_callers)
{
    ud_shape *shape = shape_from_blob(blob_of("00*128"), UD_SHAPE_U7_TILES);
    struct {
        ud_shape_info known;
        uint32_t later[2];
    } info = {{offsetof(ud_shape_info, frame_count), 77, 77}, {77, 77}};
    OK(ud_shape_get_info(shape, &info.known));
    REQUIRE(info.known.struct_size == 8 && info.known.format == UD_SHAPE_U7_TILES);
    REQUIRE(info.known.frame_count == 77);

    info.known.struct_size = sizeof info - 4;
    OK(ud_shape_get_info(shape, &info.known));
    REQUIRE(info.known.struct_size == sizeof info - 4 && info.known.frame_count == 2);
    REQUIRE(info.later[0] == 0 && info.later[1] == 77);

    FAILS(ud_shape_get_info(shape, NULL), UD_ERROR_ARGUMENT, "ud_shape_get_info: a struct is NULL");
    ud_shape_free(shape);
}
END_TEST

START_TEST(names_statuses_and_kernels)
{
    SAME_TEXT(ud_status_name(UD_END), "end of the sequence");
    SAME_TEXT(ud_status_name(UD_OK), "success");
    SAME_TEXT(ud_status_name(UD_ERROR_DAMAGED), "damaged data");
    SAME_TEXT(ud_status_name(UD_ERROR_RANGE), "does not fit the format");
    SAME_TEXT(ud_status_name(2), "unknown status");
    SAME_TEXT(ud_status_name(INT32_MIN), "unknown status");
    SAME_TEXT(ud_kernels_name(UD_KERNELS_AVX512), "avx512");
    REQUIRE(!ud_kernels_name(UD_KERNELS_NEON + 1));
    const uint32_t best = ud_kernels_resolve(UD_KERNELS_BEST);
    REQUIRE(best != UD_KERNELS_BEST && ud_kernels_resolve(best) == best);
    REQUIRE(ud_kernels_resolve(99) == best && ud_kernels_resolve(UD_KERNELS_C) == UD_KERNELS_C);
}
END_TEST

START_TEST(keeps_messages_and_warnings_printable)
{
    ud_error_set("%s", "a\n\x1B[2J \xFF \xC2\x9B \xC3\xA9");
    SAME_TEXT(ud_error_message(), "a??[2J ? ?? \xC3\xA9");
    ud_error_set("cause");
    ud_error_name_file("file");
    ud_error_name_file("file");
    ud_error_name_file("fil");
    SAME_TEXT(ud_error_message(), "fil: file: cause");

    blob heard = {0};
    const ud_context_options options = {
        .struct_size = sizeof options, .user = &heard, .warn = keep_warning};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    ud_warn(context, "shape %d\n", 7);
    SAME_TEXT((const char *)heard.data, "[shape 7?]");
    ud_context_free(context);
}
END_TEST

START_TEST(keeps_the_cause_behind_a_very_long_name)
{
    ud_error_set("the cause");
    ud_error_name_file((const char *)blob_of("'folder/'*400 'name'").data);
    REQUIRE(strstr(ud_error_message(), "folder/name: the cause"));
    ud_file *file = NULL;
    const ud_context_options options = {.struct_size = sizeof options, .max_file_size = 1};
    ud_context *context = NULL;
    OK(ud_context_create(&options, &context));
    FAILS(ud_file_open_memory(context, (const char *)blob_of("'x'*3000").data, "ab", 2, NULL, NULL,
                              &file),
          UD_ERROR_LIMIT, "pass the file size limit of 1");
    ud_context_free(context);
}
END_TEST

START_TEST(refuses_sizes_that_overflow)
{
    REQUIRE(!ud_allocate(ud_context_or_default(NULL), SIZE_MAX / 2 + 2, 2));
    SAME_TEXT(ud_error_message(), "out of memory");
}
END_TEST

static int loads;

static ud_status load_or_fail(const void *owner, uint32_t key, void **handle)
{
    (void)owner;
    loads++;
    *handle = key ? NULL : ud_handle_create(NULL, sizeof(ud_handle), NULL);
    return key ? UD_FAIL(-(ud_status)key, "load %d", loads) : UD_OK;
}

START_TEST(loads_once_but_retries_what_may_pass)
{
    const ud_context *context = ud_context_or_default(NULL);
    ud_lazy slots[2] = {{NULL}, {NULL}};
    void *first = NULL;
    void *second = NULL;
    FAILS(ud_lazy_get(context, slots, load_or_fail, NULL, -UD_ERROR_IO, &first), UD_ERROR_IO,
          "load 1");
    OK(ud_lazy_get(context, slots, load_or_fail, NULL, 0, &first));
    OK(ud_lazy_get(context, slots, load_or_fail, NULL, 0, &second));
    REQUIRE(first && first == second);
    for (int i = 0; i < 2; i++) {
        FAILS(ud_lazy_get(context, slots + 1, load_or_fail, NULL, -UD_ERROR_DAMAGED, &first),
              UD_ERROR_DAMAGED, "load 3");
        ud_error_set("something else");
    }
    ud_lazy_clear(slots, COUNT(slots));
}
END_TEST

RUN_TESTS(fills_in_the_stated_defaults, refuses_half_a_set_of_callbacks_and_still_releases,
          lives_until_its_last_handle_is_freed, reads_structs_of_older_and_newer_callers,
          fills_structs_of_older_and_newer_callers, names_statuses_and_kernels,
          keeps_messages_and_warnings_printable, keeps_the_cause_behind_a_very_long_name,
          refuses_sizes_that_overflow, loads_once_but_retries_what_may_pass)
