#include "decode/fast/piece_avx512.h"

#include "decode/fast/walk.h"

const floe_fast_kernel floe_fast_avx512 = {receive, decode_row, deliver};
