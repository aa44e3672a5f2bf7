#include "decode/fast/piece_avx2.h"

#include "decode/fast/walk.h"

const floe_fast_kernel floe_fast_avx2 = {receive, decode_row, deliver};
