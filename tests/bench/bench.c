#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

typedef struct copy_job {
    uint8_t *from;
    uint8_t *to;
    size_t total;
    size_t block;
} copy_job;

static void copy_blocks(void *state)
{
    const copy_job *job = state;
    for (size_t done = 0; done < job->total; done += job->block) {
        memcpy(job->to, job->from + done,
               job->total - done < job->block ? job->total - done : job->block);
        /* Or the compiler could drop all but the last copy. */
        __asm__ volatile("" : : "r"(job->to) : "memory");
    }
}

double copying_time(size_t total, size_t block)
{
    const size_t most = block > 64U << 20 ? block : 64U << 20;
    const size_t copied = total < most ? total : most;
    copy_job job = {memset(must_allocate(copied, 1), 1, copied), must_allocate(block, 1), copied,
                    block};
    const double seconds = fastest_time(copy_blocks, &job);
    free(job.from);
    free(job.to);
    return seconds * (double)total / (double)copied;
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

int main(int argc, char **argv)
{
    const uint32_t map = argc > 3 ? (uint32_t)strtoul(argv[3], NULL, 10) : UD_NONE;
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc >= 3 && strcmp(argv[1], "frames") == 0) {
        bench_frames(argv[2]);
    } else if (argc >= 3 && strcmp(argv[1], "world") == 0) {
        bench_world(argv[2], map);
    } else if (argc >= 3 && strcmp(argv[1], "growth") == 0) {
        bench_growth(argv[2], map);
    } else if (argc >= 3 && strcmp(argv[1], "ordering") == 0) {
        bench_ordering(argv[2], map);
    } else {
        fputs("usage: bench frames|world|growth|ordering GAME [MAP]\n", stderr);
        return 2;
    }
    return 0;
}
