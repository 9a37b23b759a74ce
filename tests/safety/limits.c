/* Small files that ask for a great deal, under the default limits and on a small stack. */
#include "support/hostile.h"
#include "support/meter.h"

#include <pthread.h>

enum {
    MOST_HELD = 256 * 1000 * 1000,
    /* Work is counted, since time would depend on the machine. */
    MOST_ALLOCATED = 1000 * 1000 * 1000,
    MOST_READ = 256 * 1000 * 1000,
    MOST_CALLS = 2 * 1000 * 1000,
    MOST_LISTINGS = 1000,
    /* Too small for any recursion that follows the data. */
    STACK_SIZE = 256 * 1024
};

typedef struct attempt {
    ud_context *context;
    route way;
    tour trip;
} attempt;

static void *make_attempt(void *argument)
{
    attempt *own = argument;
    own->trip = tour_of(own->context, own->way);
    return NULL;
}

static void expect_at_most(const hostile *input, const char *what, uint64_t got, uint64_t most)
{
    ck_assert_msg(got <= most, "%s: %llu %s", input->name, (unsigned long long)got, what);
}

static void withstand(const hostile *input)
{
    disk *own = input->make();
    attempt run = {.context = metered_context(own), .way = input->way};
    pthread_attr_t small_stack;
    pthread_t thread;
    REQUIRE(pthread_attr_init(&small_stack) == 0);
    REQUIRE(pthread_attr_setstacksize(&small_stack, STACK_SIZE) == 0);
    REQUIRE(pthread_create(&thread, &small_stack, make_attempt, &run) == 0);
    REQUIRE(pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&small_stack);
    ud_context_free(run.context);

    expect_outcome(&run.trip, input->status, input->words, input->name);
    expect_at_most(input, "bytes held at once", metered.peak, MOST_HELD);
    expect_at_most(input, "bytes allocated", metered.allocated, MOST_ALLOCATED);
    expect_at_most(input, "bytes read", metered.read, MOST_READ);
    expect_at_most(input, "calls", own->allocations.count + own->reads.count, MOST_CALLS);
    expect_at_most(input, "listings", own->listings.count, MOST_LISTINGS);
    expect_at_most(input, "blocks left", own->held, 0);
}

START_TEST(withstands_files)
{
    for (const hostile *input = hostile_files; input->name; input++) {
        withstand(input);
    }
}
END_TEST

START_TEST(withstands_games_and_saves)
{
    for (const hostile *input = hostile_games; input->name; input++) {
        withstand(input);
    }
}
END_TEST

RUN_TESTS(withstands_files, withstands_games_and_saves)
