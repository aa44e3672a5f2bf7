#include "base/random.h"

#include <Random123/philox.h>
#include <math.h>

floe_random floe_random_start(uint64_t seed, uint64_t stream)
{
    return (floe_random){.seed = seed, .stream = stream};
}

uint64_t floe_random_bits(floe_random *random)
{
    const uint64_t position = random->position++;
    const philox4x32_key_t key = {{(uint32_t)random->seed, (uint32_t)(random->seed >> 32)}};
    const philox4x32_ctr_t counter = {{(uint32_t)position, (uint32_t)(position >> 32),
                                       (uint32_t)random->stream, (uint32_t)(random->stream >> 32)}};
    const philox4x32_ctr_t block = philox4x32(counter, key);
    return (uint64_t)block.v[1] << 32 | block.v[0];
}

int floe_random_below(floe_random *random, int count)
{
    return (int)(floe_random_bits(random) % (uint64_t)count);
}

double floe_random_uniform(floe_random *random)
{
    return ((double)(floe_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double floe_random_normal(floe_random *random)
{
    const double radius = sqrt(-2 * log(floe_random_uniform(random)));
    return radius * cos(2 * M_PI * floe_random_uniform(random));
}

/* In the tail, Robert's rejection from a shifted exponential, which accepts three draws in four. */
double floe_random_normal_tail(floe_random *random, double least)
{
    while (least < 0) {
        const double x = floe_random_normal(random);
        if (x >= least)
            return x;
    }
    const double rate = (least + sqrt(least * least + 4)) / 2;
    for (;;) {
        const double x = least - log(floe_random_uniform(random)) / rate;
        if (floe_random_uniform(random) <= exp(-(x - rate) * (x - rate) / 2))
            return x;
    }
}
