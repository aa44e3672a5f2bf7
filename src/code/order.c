#include "code/order.h"

#include "base/bits.h"
#include "base/memory.h"
#include "code/design.h"

int floe_order_steps_up(int i, int levels, int *above)
{
    int count = 0;
    if (!(i & 1))
        above[count++] = i + 1;
    for (int movable = i & ~(i >> 1) & ((1 << (levels - 1)) - 1); movable; movable &= movable - 1)
        above[count++] = i + (movable & -movable);
    return count;
}

int floe_order_violations(const bool *set, int length, bool *violates)
{
    bool *reaches_frozen = FLOE_NEW(bool, length);
    int violations = 0;
    for (int i = length - 1; i >= 0; i--) {
        int above[FLOE_MAX_LEVELS];
        bool reaches = !set[i];
        const int steps = reaches ? 0 : floe_order_steps_up(i, floe_log2(length), above);
        for (int s = 0; s < steps; s++)
            reaches |= reaches_frozen[above[s]];
        reaches_frozen[i] = reaches;
        violations += set[i] && reaches;
        if (violates)
            violates[i] = set[i] && reaches;
    }
    free(reaches_frozen);
    return violations;
}
