/* The estimator against counts and exact rates, and that nothing but the request decides it. */
#include <math.h>

#include "base/memory.h"
#include "fer/bank.h"
#include "tests/reference/exact_fer.h"
#include "tests/support/canceller.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/fer_cases.h"
#include "tests/support/links.h"

static void assert_agrees(floe_estimate estimate, floe_estimate truth)
{
    assert_near(fer_discrepancy(estimate, truth), 0, 3);
}

static floe_estimate exactly(double rate)
{
    return (floe_estimate){rate, rate, rate};
}

TEST(it_agrees_with_counting_by_each_method)
{
    static const struct {
        fer_case which;
        bool counts;
    } cases[] = {
        {{"nr:32,16", "pac", "scl-2", FLOE_CHANNEL_AWGN, 1}, true},
        {{"nr:32,16", "none", "bp-10", FLOE_CHANNEL_AWGN, 4}, true},
        {{"nr:32,12", "crc:crc6", "ca-scl-4", FLOE_CHANNEL_AWGN, 5.25}},
        {{"nr:32,16", "pi", "scl-16", FLOE_CHANNEL_RAYLEIGH, 7.5, 1}},
        {{"nr:32,12", "crc:crc6", "ca-scl-4", FLOE_CHANNEL_BEC, 0.24}},
        {{"ga:25,12,match=shorten", "pi", "scl-4", FLOE_CHANNEL_AWGN, 6.5}},
        {{"ga:25,9,match=puncture", "none", "scl-4", FLOE_CHANNEL_AWGN, 6}},
        {{"ga:43,12,match=repeat", "pi", "scl-4", FLOE_CHANNEL_RAYLEIGH, 7.25}},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_design *design;
        const floe_fer_request request = fer_case_request(cases[c].which, &design);
        floe_fer_result result = fer_estimated(&request);
        const floe_tally tally = fer_counted(&request, 150);
        assert_true(result.converged && floe_estimate_precision(result.fer) <= request.precision);
        assert_int_equal(result.method == FLOE_FER_COUNTING, cases[c].counts);
        assert_agrees(result.fer, floe_tally_fer(&tally));
        if (cases[c].which.channel != FLOE_CHANNEL_BEC)
            assert_agrees(result.ml, floe_tally_fer(&(floe_tally){tally.frames, tally.ml_errors}));
        floe_fer_result_release(&result);
        floe_design_destroy(design);
    }
}

TEST(it_finds_the_exact_rate_of_sc_on_the_bec)
{
    floe_design *design;
    const floe_fer_request request =
        fer_case_request((fer_case){"nr:64,32", "none", "sc", FLOE_CHANNEL_BEC, 0.01}, &design);
    floe_fer_result result = fer_estimated(&request);
    const fer_bounds exact = reference_sc_on_bec(design, 0.01);
    assert_true(exact.high < 1e-7);
    assert_int_equal(result.method, FLOE_FER_SPLITTING);
    assert_agrees(result.fer, (floe_estimate){exact.high, exact.low, exact.high});
    floe_fer_result_release(&result);
    floe_design_destroy(design);
}

/* Splitting alone gives a small part of this rate. */
TEST(it_finds_the_floor_of_the_light_words)
{
    floe_design *design;
    const floe_fer_request request =
        fer_case_request((fer_case){"rm:64,22", "pac", "scl-32", FLOE_CHANNEL_AWGN, 7}, &design);
    floe_fer_result result = fer_estimated(&request);
    const double bound = reference_union(design, 7, 22);
    assert_true(bound < 1e-10 && result.converged);
    assert_agrees(result.fer, exactly(bound));
    assert_agrees(result.ml, exactly(bound));
    floe_fer_result_release(&result);
    floe_design_destroy(design);
}

/* Channel 3 is far weaker than the rest of the set. */
TEST(it_says_where_the_sent_path_is_lost)
{
    floe_design *design = design_from("info:32:3,30,31", "none");
    const floe_fer_request request = floe_fer_request_default(
        design, decoder_named("sc", FLOE_KERNEL_BEST), awgn_at(design, 12));
    floe_fer_result result = fer_estimated(&request);
    assert_near(result.lost_at[3], 1, 0.01);
    assert_true(isnan(result.undetected.value));
    floe_fer_result_release(&result);
    floe_design_destroy(design);
}

/* On pure noise the best of four paths passes a CRC of six bits about four times in 64. */
TEST(a_crc_leaves_its_share_of_errors_undetected)
{
    floe_design *design;
    floe_fer_request request = fer_case_request(
        (fer_case){"nr:64,32", "crc:crc6", "ca-scl-4", FLOE_CHANNEL_AWGN, -20}, &design);
    request.precision = FLOE_LEAST_PRECISION;
    floe_fer_result result = fer_estimated(&request);
    assert_agrees(result.undetected, exactly(1 - pow(63.0 / 64, 4)));
    assert_true(floe_estimate_precision(result.undetected) < 0.2);
    floe_fer_result_release(&result);
    floe_design_destroy(design);
}

TEST(threads_and_kernels_do_not_change_it_but_the_seed_does)
{
    floe_design *design;
    floe_fer_request request = fer_case_request(
        (fer_case){"nr:32,16", "pac", "scl-2", FLOE_CHANNEL_RAYLEIGH, 14}, &design);
    request.workers.threads = 1;
    floe_fer_result first = fer_estimated(&request);
    for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel <= FLOE_KERNEL_PORTABLE; kernel++) {
        request.decoder.kernel = floe_kernel_available(kernel) ? kernel : FLOE_KERNEL_BEST;
        request.workers.threads++;
        floe_fer_result again = fer_estimated(&request);
        assert_memory_equal(&again.fer, &first.fer, sizeof first.fer);
        floe_fer_result_release(&again);
    }
    request.seed++;
    floe_fer_result other = fer_estimated(&request);
    assert_true(other.fer.value != first.fer.value);
    floe_fer_result_release(&first);
    floe_fer_result_release(&other);
    floe_design_destroy(design);
}

TEST(a_cancelled_estimate_has_not_converged_and_bad_requests_are_refused)
{
    floe_design *design;
    floe_fer_request request =
        fer_case_request((fer_case){"nr:64,32", "none", "bp-10", FLOE_CHANNEL_AWGN, 12}, &design);
    canceller early = canceller_after(2);
    floe_fer_result result;
    floe_error error;
    assert_false(floe_fer(&request, NULL, &early.progress, &result, &error));
    assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    assert_false(result.converged);
    floe_fer_result_release(&result);
    request.precision = 0;
    assert_false(floe_fer(&request, NULL, NULL, &result, &error));
    assert_contains(error.message, "precision");
    floe_design_destroy(design);
}

/* The exact rates are those of SC on the BEC, before and after a swap that harms. */
TEST(banks_compare_and_forecast_an_edit)
{
    floe_design *before, *after;
    const fer_case which = {"nr:64,32", "none", "sc", FLOE_CHANNEL_BEC, 0.08};
    const floe_fer_request first = fer_case_request(which, &before),
                           second = fer_case_request(which, &after);
    assert_true(after->set[60] && !after->set[25]);
    floe_design_put(after, 60, false);
    floe_design_put(after, 25, true);
    const double ratio =
        reference_sc_on_bec(after, 0.08).high / reference_sc_on_bec(before, 0.08).high;
    floe_bank *old = floe_bank_create(&first, NULL, NULL, NULL),
              *new = floe_bank_create(&second, NULL, NULL, NULL);
    floe_fer_comparison comparison;
    assert_true(floe_bank_compare(new, old, NULL, &comparison));
    assert_agrees(comparison.ratio, exactly(ratio));
    assert_true(floe_bank_compare(old, old, NULL, &comparison));
    assert_int_equal(comparison.verdict, FLOE_SAME);
    const double rate = floe_bank_result(old)->fer.value;
    assert_relative(floe_bank_forecast(old, before), rate, 1e-6);
    double swaps[64];
    assert_true(floe_bank_forecast_swaps(old, 60, NULL, swaps));
    assert_true(isnan(swaps[63]) && swaps[0] > 100 * rate && swaps[25] > 0.9 * rate &&
                swaps[25] < swaps[1]);
    floe_bank_destroy(old);
    floe_bank_destroy(new);
    floe_design_destroy(before);
    floe_design_destroy(after);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_counting_by_each_method),
        cmocka_unit_test(it_finds_the_exact_rate_of_sc_on_the_bec),
        cmocka_unit_test(it_finds_the_floor_of_the_light_words),
        cmocka_unit_test(it_says_where_the_sent_path_is_lost),
        cmocka_unit_test(a_crc_leaves_its_share_of_errors_undetected),
        cmocka_unit_test(threads_and_kernels_do_not_change_it_but_the_seed_does),
        cmocka_unit_test(a_cancelled_estimate_has_not_converged_and_bad_requests_are_refused),
        cmocka_unit_test(banks_compare_and_forecast_an_edit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
