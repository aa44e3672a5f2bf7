/* The forecast of single bit channels, once it has been calibrated, against plain counting. */
#include <math.h>

#include "base/memory.h"
#include "fer/calibration.h"
#include "fer/share_out.h"
#include "tests/support/check.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static const double EBN0 = 2.5;

/* The errors that are not ML errors, at the noise of a code of this rate. */
static double counted_list_errors(const floe_simulation *setup, const floe_design *design)
{
    const double shift = 10 * log10(floe_design_rate(setup->design) / floe_design_rate(design));
    const floe_tally tally =
        tally_of(design, setup->decoder, awgn_at(design, EBN0 + shift), 1 << 17);
    return (double)(tally.frame_errors - tally.ml_errors) / (double)tally.frames;
}

/* The forecast starts with an exponent that doubles every effect. */
static void check_precoder(const char *precoder)
{
    static const int channels[] = {15, 23, 27, 43, 26, 38, 41, 49};
    floe_design *design = design_by_recipe("rm:64,22", precoder);
    const floe_simulation setup = {design, decoder_named("scl-2", FLOE_KERNEL_BEST),
                                   awgn_at(design, EBN0), 7};
    const double before = counted_list_errors(&setup, design);
    floe_progress_watch watch = floe_watch_of(NULL);
    floe_forecast *forecast = floe_forecast_create(&setup, 0, FLOE_SEARCH_FRAMES, before,
                                                   (floe_estimate){0, 0, 1e-3}, &watch.watch);
    forecast->exponent *= 2;
    double miss[2] = {0, 0}, truth[FLOE_COUNT(channels)];
    for (int calibrated = 0; calibrated < 2; calibrated++) {
        for (int round = 0; round < 3 * calibrated; round++)
            assert_true(
                floe_calibrate(forecast, design, channels, FLOE_COUNT(channels), &watch.watch));
        for (int c = 0; c < FLOE_COUNT(channels); c++) {
            floe_design *edited = floe_design_copy(design);
            floe_design_put(edited, channels[c], !design->set[channels[c]]);
            truth[c] = calibrated ? truth[c] : counted_list_errors(&setup, edited) / before;
            const double sampled = floe_forecast_sampled(forecast, &forecast->sample, edited);
            const double factor = floe_forecast_list_rate(forecast, sampled) / forecast->list_rate;
            miss[calibrated] += fabs(log(factor / truth[c])) / FLOE_COUNT(channels);
            floe_design_destroy(edited);
        }
    }
    assert_true(miss[0] > 0.15);
    assert_near(miss[1], 0, 0.06);
    floe_forecast_destroy(forecast);
    floe_design_destroy(design);
}

TEST(a_pac_code_is_measured_by_its_own_subcodes)
{
    check_precoder("pac");
}

TEST(a_precoder_that_follows_the_set_is_measured_by_nested_ones)
{
    check_precoder("pi");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pac_code_is_measured_by_its_own_subcodes),
        cmocka_unit_test(a_precoder_that_follows_the_set_is_measured_by_nested_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
