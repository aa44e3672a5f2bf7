#include "decode/fast/piece_portable.h"

#include "decode/fast/walk.h"

floe_lanes floe_fast_portable(floe_fast *self, const floe_block *block, float scale, floe_lanes *u)
{
    return decode_block(self, block, scale, u);
}
