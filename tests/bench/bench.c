#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void must(ud_status status)
{
    if (status != UD_OK) {
        fprintf(stderr, "%s\n", ud_error_message());
        exit(1);
    }
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory) {
        fputs("out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double fastest_time(void (*work)(void *state), void *state)
{
    const double began = now();
    double fastest = 1e9;
    for (int round = 0; round < 3 || now() - began < 0.15; round++) {
        const double start = now();
        work(state);
        const double took = now() - start;
        fastest = took < fastest ? took : fastest;
    }
    return fastest;
}

ud_context *context_with_kernels(uint32_t kernels)
{
    const ud_context_options options = {.struct_size = sizeof options, .kernels = kernels};
    ud_context *context = NULL;
    if (ud_kernels_resolve(kernels) == kernels) {
        must(ud_context_create(&options, &context));
    }
    return context;
}
