#include "sim/noise.h"

#include <Random123/philox.h>

floe_streams floe_streams_start(uint64_t seed, uint64_t block, floe_draw purpose)
{
    /* The top bit keeps these counters apart from those that floe_random reaches. */
    const uint32_t domain = 0x80000000 | (uint32_t)purpose;
    const philox4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32)}};
    floe_streams streams;
    for (uint32_t s = 0; s < FLOE_STREAMS; s++) {
        const philox4x32_ctr_t counter = {{s, domain, (uint32_t)block, (uint32_t)(block >> 32)}};
        const philox4x32_ctr_t state = philox4x32(counter, key);
        for (int word = 0; word < 4; word++)
            streams.state[word][s] = state.v[word];
    }
    return streams;
}
