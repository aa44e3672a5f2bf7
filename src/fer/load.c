#include "fer/load.h"

#include "base/memory.h"
#include "decode/type.h"
#include "fer/job.h"
#include "sim/ranks.h"

/* As bank.h says. */
enum {
    BANK_BYTES_PER_BIT = 45000,
    MOST_BANK_BYTES = 50 << 20,
};

floe_memory_use floe_fer_load(const floe_simulation *setup, int banks)
{
    const int length = setup->design->length;
    floe_memory_use load = floe_memory_use_of(setup->workers);
    load.each = floe_population_memory(length, floe_noise_count(setup) / length,
                                       floe_population_blocks(setup, FLOE_MOST_POPULATION_BLOCKS));
    load.shared = (size_t)banks * FLOE_MIN((size_t)length * BANK_BYTES_PER_BIT, MOST_BANK_BYTES);
    return load;
}

bool floe_fer_admit(const floe_simulation *setup, int banks, floe_error *error)
{
    return floe_simulation_check(setup, error) &&
           floe_decoder_check_beside(setup->decoder, setup->design, floe_fer_load(setup, banks),
                                     error);
}
