#include "tests/support/published_fer.h"

#include "tests/support/links.h"
#include "tests/support/recipes.h"

const published_fer published_fers[PUBLISHED_FERS] = {
    /* AFF3CT's reference curve. */
    {"nr:1024,512", "none", "sc", 2, 0.102},
    {"nr:1024,512", "none", "sc", 3, 1.54e-3},
    {"nr:1024,512", "none", "sc", 4, 1.94e-5},
    /* AFF3CT 3.0.2's fast float decoders. */
    {"nr:128,64", "none", "scl-8", 3, 9.1e-3},
    {"nr:128,64", "none", "scl-32", 3, 8.9e-3},
    {"nr:512,256", "none", "scl-32", 2, 2.85e-2},
    {"nr:1024,512", "none", "scl-8", 2, 8.6e-3},
    {"nr:1024,512", "none", "scl-32", 2, 8.0e-3},
    /* barryu9/PAC-codes. */
    {"rm:128,64", "pac", "scl-32", 1.5, 0.064},
    {"rm:128,64", "pac", "scl-32", 2, 0.0184},
    {"rm:128,64", "pac", "scl-32", 2.5, 0.0042},
    {"rm:128,64", "pac", "scl-256", 2, 0.0084},
    {"rm:128,64", "pac", "scl-256", 2.5, 0.00134},
};

double simulated_fer(const published_fer *point)
{
    floe_design *design = design_by_recipe(point->recipe, point->precoder);
    floe_link *link = floe_link_create(design, decoder_named(point->decoder, FLOE_KERNEL_BEST),
                                       awgn_at(design, point->ebn0));
    floe_tally tally = {0};
    while (tally.frame_errors < (point->fer < 1e-4 ? 200 : 1000))
        floe_link_run(link, 1, tally.frames, FLOE_LANES, &tally);
    floe_link_destroy(link);
    floe_design_destroy(design);
    return tally_fer(tally);
}
