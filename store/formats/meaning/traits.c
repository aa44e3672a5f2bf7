/* Summing up a run of numbers. */
#include <math.h>
#include <stdio.h>

#include "base/bits.h"
#include "base/memory.h"
#include "store/formats/meaning/layout.h"

bool is_index(double value)
{
    return value >= 0 && value <= FLOE_MAX_LENGTH && value == floor(value);
}

bool is_power_of_two(int count)
{
    return count >= 2 && !(count & (count - 1));
}

traits traits_of(const entry *entries, int count, int stride)
{
    traits run = {
        .count = count, .least = INFINITY, .most = -INFINITY, .rises = true, .falls = true};
    uint64_t seen[FLOE_MAX_LENGTH / 64 + 1] = {0};
    for (int i = 0; i < count; i++) {
        const double value = entries[i * stride].value;
        run.least = fmin(run.least, value);
        run.most = fmax(run.most, value);
        run.whole_count += value == floor(value);
        run.zero_count += value == 0;
        run.one_count += value == 1;
        run.rises &= !i || value >= entries[(i - 1) * stride].value;
        run.falls &= !i || value <= entries[(i - 1) * stride].value;
        if (!is_index(value))
            continue;
        run.index_count++;
        if (!floe_bit(seen, (int)value)) {
            floe_bit_flip(seen, (int)value);
            run.distinct_count++;
            run.low_count += value <= count;
        }
    }
    return run;
}

bool are_distinct_indices(const traits *run)
{
    return run->distinct_count == run->count;
}

bool is_permutation(const traits *run)
{
    return are_distinct_indices(run) && run->least <= 1 && run->most == run->least + run->count - 1;
}

bool are_flags(const traits *run)
{
    return run->whole_count == run->count && run->least >= -1 && run->most <= 1 &&
           (run->least >= 0 || !run->zero_count || !run->one_count);
}

place place_of(const entry *entries, int position)
{
    place where;
    const int line = entries[position].line;
    snprintf(where.text, sizeof where.text, "%s %d", line ? "line" : "entry",
             line ? line : position + 1);
    return where;
}
