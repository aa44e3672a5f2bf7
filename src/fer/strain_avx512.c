#include "decode/fast/piece_avx512.h"

#include "fer/strain_kernel.h"

const floe_strain_kernel floe_strain_avx512 = FLOE_STRAIN_KERNEL;
