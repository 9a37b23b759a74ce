/* Spreads numbered jobs over threads. The library starts none itself. */
#ifndef CLI_PARALLEL_H
#define CLI_PARALLEL_H

#include "report.h"

typedef struct parallel_work {
    const char *activity; /* For the progress line. */
    size_t count;
    unsigned threads;
    void *state;
    /* Runs on any thread; `worker` is below `threads`. False stops the jobs not yet begun. */
    bool (*run)(void *state, unsigned worker, size_t job);
    /* If set, follows each `run` on its thread, one at a time and in the order of the jobs. */
    bool (*finish)(void *state, unsigned worker, size_t job);
} parallel_work;

/* Whether every job succeeded. */
bool run_in_parallel(const parallel_work *work);

#endif
