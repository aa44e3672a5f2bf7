#include "sim/noise_kernel.h"

const floe_noise_kernel floe_noise_avx512 = FLOE_NOISE_KERNEL;
