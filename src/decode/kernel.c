#include "decode/kernel.h"

bool floe_kernel_available(floe_kernel kernel)
{
    if (kernel != FLOE_KERNEL_AVX2 && kernel != FLOE_KERNEL_AVX512)
        return true;
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                      __builtin_cpu_supports("popcnt");
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return avx2 && (avx512 || kernel == FLOE_KERNEL_AVX2);
#else
    return false;
#endif
}

floe_kernel floe_kernel_resolve(floe_kernel kernel)
{
    if (kernel != FLOE_KERNEL_BEST && kernel != FLOE_KERNEL_PLAIN)
        return kernel;
    if (floe_kernel_available(FLOE_KERNEL_AVX512))
        return FLOE_KERNEL_AVX512;
    return floe_kernel_available(FLOE_KERNEL_AVX2) ? FLOE_KERNEL_AVX2 : FLOE_KERNEL_PORTABLE;
}
