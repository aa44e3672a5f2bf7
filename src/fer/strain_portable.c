#include "decode/fast/piece_portable.h"

#include "fer/strain_kernel.h"

const floe_strain_kernel floe_strain_portable = FLOE_STRAIN_KERNEL;
