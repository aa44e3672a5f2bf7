/* What the sources that are compiled once for each instruction set have in common. */
#ifndef FLOE_DECODE_KERNEL_H
#define FLOE_DECODE_KERNEL_H

#include "decode/decoder.h"

/*
 * For functions that must melt into their callers, whose constants then prune them. Under a
 * sanitizer the huge functions that result would take minutes to compile.
 */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define FLOE_INLINE static inline
#else
#define FLOE_INLINE static inline __attribute__((always_inline))
#endif

/* The instruction set that serves `kernel` here: AVX512, AVX2 or PORTABLE. */
floe_kernel floe_kernel_resolve(floe_kernel kernel);

/* The address of STEM_avx512, STEM_avx2 or STEM_portable: the one that serves `kernel`. */
#ifdef __x86_64__
#define FLOE_KERNEL_CHOICE(kernel, stem)                                                           \
    (floe_kernel_resolve(kernel) == FLOE_KERNEL_AVX512 ? &stem##_avx512                            \
     : floe_kernel_resolve(kernel) == FLOE_KERNEL_AVX2 ? &stem##_avx2                              \
                                                       : &stem##_portable)
#else
#define FLOE_KERNEL_CHOICE(kernel, stem) ((void)(kernel), &stem##_portable)
#endif

#endif
