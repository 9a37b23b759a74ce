/* What the unit tests share. */
#ifndef UD_TEST_SUPPORT_H
#define UD_TEST_SUPPORT_H

#include <ultimadata/ultimadata.h>

#include <check.h>
#include <stdbool.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Each test file ends by listing its tests. */
#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const TTest *const tests[] = {__VA_ARGS__, NULL};                                          \
        return run_tests(__FILE__, tests);                                                         \
    }
int run_tests(const char *name, const TTest *const *tests);

/* Unlike ck_assert, these cost nothing when they pass, so they suit loops. */
#define REQUIRE(condition) ((condition) ? (void)0 : fail_test(__FILE__, __LINE__, #condition))
#define OK(call) expect_status(call, UD_OK, "", __FILE__, __LINE__)
/* The call fails with this status, and its message contains these words. */
#define FAILS(call, status, words) expect_status(call, status, words, __FILE__, __LINE__)

_Noreturn void fail_test(const char *file, int line, const char *what);
_Noreturn void fail_status(ud_status got, ud_status wanted, const char *words, const char *file,
                           int line);

static inline void expect_status(ud_status got, ud_status wanted, const char *words,
                                 const char *file, int line)
{
    if (got != wanted || !strstr(ud_error_message(), words)) {
        fail_status(got, wanted, words, file, line);
    }
}

/* A file over an exact-size copy of the bytes, so that ASan sees any read past them. */
ud_file *file_of(const char *name, const void *data, size_t size);
ud_file *file_in(const ud_context *context, const char *name, const void *data, size_t size);

/* A file over what a memory output holds. Frees the output. */
ud_file *file_from_output(const char *name, ud_output *output);

/* Whether UD_EMULATED is set. Emulators are slow, so the longest loops then take fewer rounds. */
bool is_emulated(void);

/* The same numbers on every machine, from a seed that is not 0. */
uint32_t random_next(uint32_t *state);
/* From `low` to `high`, both included. */
int32_t random_between(uint32_t *state, int32_t low, int32_t high);

#endif
