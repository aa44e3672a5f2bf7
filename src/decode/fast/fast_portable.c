#include "decode/fast/piece_portable.h"

#include "decode/fast/walk.h"

const floe_fast_kernel floe_fast_portable = {receive, decode_row, deliver};
