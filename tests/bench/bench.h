/* What the benchmarks share. */
#ifndef UD_BENCH_H
#define UD_BENCH_H

#include <ultimadata/ultimadata.h>

/* Ends the program unless the status is UD_OK. */
void must(ud_status status);

/* Zeroed. Ends the program if memory runs out. */
void *must_allocate(size_t count, size_t size);

/* Seconds that the fastest of several calls took. The others had more of the machine's noise. */
double fastest_time(void (*work)(void *state), void *state);

/* NULL if this machine does not run that kernel set. */
ud_context *context_with_kernels(uint32_t kernels);

#endif
