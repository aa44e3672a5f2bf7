/* `tune` with its defaults at (512,256), L = 32 and 2 dB, beside the 5G code with CRC-11. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/parallel.h"
#include "search/tune.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

static void print_rate(const char *who, const floe_tally *tally)
{
    floe_estimate fer = floe_tally_fer(tally);
    printf("  %-16s FER %.2e (%.2e to %.2e), %" PRIu64 " errors in %" PRIu64 " frames\n", who,
           fer.value, fer.low, fer.high, tally->frame_errors, tally->frames);
}

int main(void)
{
    bench_heading("tune 512 256 --list 32 --ebn0 2, on at most two cores");
    floe_settings bounds = floe_settings_default(512, 256);
    bounds.ebn0 = 2;
    floe_tune_settings settings = floe_tune_settings_default(512, 256, &bounds);
    floe_design *nr = design_by_recipe("nr:512,256", "crc:crc11");
    settings.reference = nr;
    floe_workers workers = {.threads = floe_core_count() > 1 ? 2 : 1};
    floe_tuning tuning = {0};
    floe_error error;
    double began = floe_now();
    if (!floe_tune(&settings, workers, NULL, NULL, &tuning, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    double seconds = floe_now() - began;
    print_rate("winner", &tuning.winner.tally);
    print_rate("5G with CRC-11", &tuning.reference.tally);
    printf("  %d candidates, %" PRIu64 " frames in all\n", tuning.count, tuning.frames);
    bench_at_most("the winner's FER on fresh frames", floe_tally_fer(&tuning.winner.tally).value,
                  1.4e-3, "");
    bench_at_most("time", seconds, 180, "s");
    floe_tuning_release(&tuning);
    floe_design_destroy(nr);
    return 0;
}
