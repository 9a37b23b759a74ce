#include "rle/cpu.h"

#include <ultimadata/context.h>

#include <stdatomic.h>

#if UD_CPU_X86
#include <cpuid.h>

static uint32_t detect_best(void)
{
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    const unsigned basics = bit_OSXSAVE | bit_AVX | bit_PCLMUL;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basics) != basics) {
        return UD_KERNELS_C;
    }
    /* The system must also save the wide registers between threads. */
    unsigned saved = 0;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    const unsigned avx2 = bit_AVX2 | bit_BMI | bit_BMI2;
    if ((saved & 0x06) != 0x06 || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || (b & avx2) != avx2) {
        return UD_KERNELS_C;
    }
    const unsigned avx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512VL;
    if ((saved & 0xE0) != 0xE0 || (b & avx512) != avx512 || !(c & bit_AVX512VBMI)) {
        return UD_KERNELS_AVX2;
    }
    return UD_KERNELS_AVX512;
}
#else
static uint32_t detect_best(void)
{
    return UD_CPU_NEON ? UD_KERNELS_NEON : UD_KERNELS_C;
}
#endif

uint32_t ud_kernels_resolve(uint32_t kernels)
{
    static atomic_uint detected;
    uint32_t best = atomic_load_explicit(&detected, memory_order_relaxed);
    if (best == UD_KERNELS_BEST) {
        best = detect_best();
        atomic_store_explicit(&detected, best, memory_order_relaxed);
    }
    if (kernels == UD_KERNELS_C || (kernels == UD_KERNELS_AVX2 && best == UD_KERNELS_AVX512)) {
        return kernels;
    }
    return best;
}

const char *ud_kernels_name(uint32_t kernels)
{
    static const char *const names[] = {"best", "c", "avx2", "avx512", "neon"};
    return kernels <= UD_KERNELS_NEON ? names[kernels] : NULL;
}
