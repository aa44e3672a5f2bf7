#include "ui/output/rates.h"

#include "base/memory.h"
#include "sim/simulation.h"
#include "ui/output/json.h"

void json_put_rates(json_t *into, const char *prefix, const floe_tally *tally, int dimension)
{
    const floe_estimate fer = floe_tally_fer(tally);
    const struct {
        const char *key;
        json_t *value;
    } entries[] = {
        {"frames", json_of_count(tally->frames)},
        {"errors", json_of_count(tally->frame_errors)},
        {"fer", json_of_real(fer.value)},
        {"fer_low", json_of_real(fer.low)},
        {"fer_high", json_of_real(fer.high)},
        {"ber", json_of_real(floe_tally_ber(tally, dimension))},
    };
    for (int e = 0; e < FLOE_COUNT(entries); e++) {
        char *key = floe_sprintf("%s%s", prefix, entries[e].key);
        json_object_set_new(into, key, entries[e].value);
        free(key);
    }
}
