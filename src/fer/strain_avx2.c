#include "decode/fast/piece_avx2.h"

#include "fer/strain_kernel.h"

const floe_strain_kernel floe_strain_avx2 = FLOE_STRAIN_KERNEL;
