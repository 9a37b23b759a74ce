/* What this processor can do. */
#ifndef UD_RLE_CPU_H
#define UD_RLE_CPU_H

#if (defined(__x86_64__) || defined(__i386__)) && defined(__GNUC__)
#define UD_CPU_X86 1
#else
#define UD_CPU_X86 0
#endif

#if defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define UD_CPU_NEON 1
#else
#define UD_CPU_NEON 0
#endif

/* Vector code is marked function by function, so no file needs special compiler flags. */
#define UD_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,pclmul")))
#define UD_TARGET_AVX512                                                                           \
    __attribute__((target("avx2,bmi,bmi2,pclmul,avx512f,avx512bw,avx512vl,avx512vbmi")))

#define UD_ALWAYS_INLINE static inline __attribute__((always_inline))

#endif
