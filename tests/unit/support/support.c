#include "support.h"

#include <stdio.h>
#include <stdlib.h>

int run_tests(const char *name, const TTest *const *tests)
{
    Suite *suite = suite_create(name);
    TCase *all = tcase_create("all");
    /* Only a guard against hangs: emulators and sanitizers are slow. */
    tcase_set_timeout(all, 600);
    for (; *tests; tests++) {
        tcase_add_test(all, *tests);
    }
    suite_add_tcase(suite, all);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

void fail_test(const char *file, int line, const char *what)
{
    ck_abort_msg("%s:%d: %s", file, line, what);
    abort();
}

void fail_status(ud_status got, ud_status wanted, const char *words, const char *file, int line)
{
    char what[2048];
    snprintf(what, sizeof what, "wanted %s with \"%s\", got %s with \"%s\"", ud_status_name(wanted),
             words, ud_status_name(got), ud_error_message());
    fail_test(file, line, what);
}

ud_file *file_in(const ud_context *context, const char *name, const void *data, size_t size)
{
    void *copy = malloc(size ? size : 1);
    REQUIRE(copy);
    if (size) {
        memcpy(copy, data, size);
    }
    ud_file *file = NULL;
    OK(ud_file_open_memory(context, name, copy, size, free, copy, &file));
    return file;
}

ud_file *file_of(const char *name, const void *data, size_t size)
{
    return file_in(NULL, name, data, size);
}

ud_file *file_from_output(const char *name, ud_output *output)
{
    const uint8_t *data = NULL;
    size_t size = 0;
    OK(ud_output_get_bytes(output, &data, &size));
    ud_file *file = file_of(name, data, size);
    ud_output_free(output);
    return file;
}

bool is_emulated(void)
{
    return getenv("UD_EMULATED") != NULL;
}

uint32_t random_next(uint32_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return *state;
}

int32_t random_between(uint32_t *state, int32_t low, int32_t high)
{
    return low + (int32_t)(random_next(state) % (uint32_t)(high - low + 1));
}
