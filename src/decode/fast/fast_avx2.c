#include "decode/fast/piece_avx2.h"

#include "decode/fast/walk.h"

floe_lanes floe_fast_avx2(floe_fast *self, const floe_block *block, float scale, floe_lanes *u)
{
    return decode_block(self, block, scale, u);
}
