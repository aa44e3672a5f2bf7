#include <math.h>

#include <gsl/gsl_cdf.h>

#include "base/memory.h"
#include "sim/blocks.h"
#include "sim/ranks.h"
#include "sim/required_snr.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static floe_simulation simulation_of(const floe_design *design, const char *decoder, double ebn0,
                                     floe_limits limits)
{
    return (floe_simulation){
        .design = design,
        .decoder = decoder_named(decoder, FLOE_KERNEL_BEST),
        .channel = awgn_at(design, ebn0),
        .seed = 7,
        .limits = limits,
        .workers = {2},
    };
}

static floe_tally simulate(floe_simulation simulation)
{
    floe_outcome outcome;
    floe_error error;
    assert_ok(floe_simulate(&simulation, NULL, NULL, &outcome, &error), error);
    return outcome.tally;
}

/* The tally must be that of one link on the same frames. */
static void assert_unbroken(const floe_simulation *simulation, floe_tally tally)
{
    floe_link *link =
        floe_link_create(simulation->design, simulation->decoder, simulation->channel);
    floe_tally expected = {0};
    floe_link_run(link, simulation->seed, simulation->first_frame, tally.frames, &expected);
    floe_link_destroy(link);
    assert_memory_equal(&tally, &expected, sizeof tally);
}

TEST(any_number_of_threads_gives_the_same_counts)
{
    static const char *const decoders[] = {"sc",    "scl-8", "ca-scl-4",
                                           "sq-16", "bp-20", "adaptive-8"};
    floe_design *design = design_by_recipe("nr:128,64", "crc:crc6");
    for (int d = 0; d < FLOE_COUNT(decoders); d++) {
        floe_simulation simulation =
            simulation_of(design, decoders[d], d ? 1.5 : 3, (floe_limits){.errors = d ? 120 : 500});
        simulation.workers.threads = 1;
        const floe_tally alone = simulate(simulation);
        assert_in_range(alone.frame_errors, simulation.limits.errors, 2 * simulation.limits.errors);
        assert_unbroken(&simulation, alone);
        for (simulation.workers.threads = 2; simulation.workers.threads < 8;
             simulation.workers.threads += 5) {
            const floe_tally shared = simulate(simulation);
            assert_memory_equal(&shared, &alone, sizeof alone);
        }
    }
    floe_design_destroy(design);
}

TEST(a_limit_on_errors_is_met_exactly_on_request)
{
    static const char *const decoders[] = {"sc",    "scl-3", "ca-scl-64",
                                           "sq-16", "bp-20", "adaptive-8"};
    floe_design *design = design_by_recipe("nr:64,32", "crc:crc6");
    for (int d = 0; d < FLOE_COUNT(decoders); d++) {
        for (uint64_t errors = 1; errors < 20; errors += 9) {
            floe_simulation simulation =
                simulation_of(design, decoders[d], -1, (floe_limits){.errors = errors});
            simulation.first_frame = 5;
            simulation.exact_errors = true;
            const floe_tally tally = simulate(simulation);
            assert_int_equal(tally.frame_errors, errors);
            assert_unbroken(&simulation, tally);
            simulation.limits = (floe_limits){.frames = tally.frames + 1};
            assert_int_equal(simulate(simulation).frame_errors, errors + 1);
        }
    }
    floe_design_destroy(design);
}

TEST(a_frame_limit_is_met_exactly_from_any_first_frame)
{
    static const uint64_t stretches[][2] = {{0, 1}, {5, 1000}, {255, 2}, {(uint64_t)1 << 50, 777}};
    floe_design *design = design_by_recipe("nr:128,64", NULL);
    for (int s = 0; s < FLOE_COUNT(stretches); s++) {
        floe_simulation simulation =
            simulation_of(design, "scl-8", 1, (floe_limits){.frames = stretches[s][1]});
        simulation.first_frame = stretches[s][0];
        const floe_tally tally = simulate(simulation);
        assert_int_equal(tally.frames, stretches[s][1]);
        assert_unbroken(&simulation, tally);
    }
    floe_design_destroy(design);
}

TEST(a_continued_run_stops_where_an_unbroken_one_does)
{
    floe_design *design = design_by_recipe("nr:128,64", NULL);
    floe_simulation simulation = simulation_of(design, "scl-8", 2, (floe_limits){.errors = 200});
    const floe_tally whole = simulate(simulation);
    floe_tally parts = simulate(simulation_of(design, "scl-8", 2, (floe_limits){.frames = 1001}));
    simulation.first_frame = parts.frames;
    simulation.limits.errors -= parts.frame_errors;
    const floe_tally rest = simulate(simulation);
    floe_tally_add(&parts, &rest);
    assert_memory_equal(&parts, &whole, sizeof whole);
    floe_design_destroy(design);
}

static bool cancel_after_five_errors(floe_progress *self, double fraction, const char *what)
{
    (void)self;
    (void)what;
    return fraction < 5e-9;
}

static bool hear_until_frames_come(floe_listener *self, const floe_outcome *so_far)
{
    (void)self;
    return so_far->tally.frames == 0;
}

TEST(every_way_of_ending_keeps_an_unbroken_stretch)
{
    floe_design *design = design_by_recipe("nr:64,32", NULL);
    floe_simulation simulation =
        simulation_of(design, "sc", 3, (floe_limits){.errors = 1000000000});
    floe_outcome outcome;
    floe_error error;
    assert_false(floe_simulate(&simulation, NULL, &(floe_progress){cancel_after_five_errors},
                               &outcome, &error));
    assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
    assert_true(outcome.tally.frame_errors >= 5);
    assert_unbroken(&simulation, outcome.tally);

    simulation.workers.threads = 1;
    assert_true(floe_simulate(&simulation, &(floe_listener){hear_until_frames_come}, NULL, &outcome,
                              &error));
    assert_true(outcome.tally.frames > 0);
    simulation.limits = (floe_limits){.seconds = 0.02};
    assert_unbroken(&simulation, simulate(simulation));
    floe_design_destroy(design);
}

TEST(the_ledger_adds_in_order_and_holds_back_a_thread_that_runs_ahead)
{
    floe_block_queue *queue = floe_block_queue_create(1000000, 5, 1);
    uint64_t first;
    const uint64_t room = floe_block_queue_claim(queue, UINT64_MAX, &first);
    assert_in_range(room, 4, 10000);
    assert_int_equal(floe_block_queue_claim(queue, 1, &first), 0);
    floe_block_queue_post(queue, 3, &(floe_tally){10, 9});
    floe_block_queue_post(queue, 2, &(floe_tally){10, 4});
    floe_block_queue_post(queue, 0, &(floe_tally){10, 1});
    assert_int_equal(floe_block_queue_total(queue).frames, 10);
    assert_int_equal(floe_block_queue_claim(queue, 9, &first), 1);
    assert_int_equal(first, room);
    floe_block_queue_post(queue, 1, &(floe_tally){10, 0});
    assert_true(floe_block_queue_is_closed(queue));
    assert_int_equal(floe_block_queue_total(queue).frame_errors, 5);
    floe_block_queue_destroy(queue);
}

TEST(a_work_order_carries_every_precoder)
{
    floe_random random = floe_random_start(1, 0);
    for (int p = 0; p < PRECODER_SAMPLES; p++) {
        floe_design *design = design_at_random(&random, 64, 30, precoder_samples[p]);
        const floe_simulation sent = simulation_of(design, "sq-9", 2, (floe_limits){0});
        size_t size;
        void *bytes = floe_run_request_pack(&sent, 3, &size);
        const floe_run_request order = floe_run_request_unpack(bytes);
        assert_true(floe_design_equal(order.simulation.design, design));
        assert_int_equal(order.simulation.decoder.list, 9);
        floe_design_destroy(order.design);
        floe_design_destroy(design);
        free(bytes);
    }
}

/* The chance of at most `errors` errors, by the sum that defines it. */
static double binomial_tail(uint64_t errors, uint64_t frames, long double p)
{
    long double log_term = (long double)frames * log1pl(-p), sum = expl(log_term);
    for (uint64_t k = 1; k <= errors; k++) {
        log_term += logl((long double)(frames - k + 1) / (long double)k * p / (1 - p));
        sum += expl(log_term);
    }
    return (double)sum;
}

TEST(the_interval_leaves_two_and_a_half_percent_on_each_side)
{
    static const uint64_t counts[][2] = {
        {10, 1},          {100, 10},          {100, 93},         {1000000, 100}, {9900000, 1000},
        {11000000, 9999}, {1000000000000, 3}, {20000000, 20000}, {40000, 25000},
    };
    for (int c = 0; c < FLOE_COUNT(counts); c++) {
        const floe_tally tally = {counts[c][0], counts[c][1]};
        const floe_estimate fer = floe_tally_fer(&tally);
        assert_near(binomial_tail(tally.frame_errors, tally.frames, fer.high), 0.025, 2e-5);
        assert_near(binomial_tail(tally.frame_errors - 1, tally.frames, fer.low), 0.975, 2e-5);
    }
    const floe_estimate none = floe_tally_fer(&(floe_tally){1000, 0});
    assert_true(none.low == 0 && floe_tally_fer(&(floe_tally){8, 8}).high == 1);
    assert_relative(none.high, 1 - pow(0.025, 1e-3), 1e-9);
}

/* A repetition code is uncoded BPSK: FER = Q(sqrt(2 Eb/N0)). */
TEST(the_required_snr_of_a_repetition_code_is_that_of_bpsk)
{
    floe_design *design = design_from("info:8:7", "none");
    const double expected = 10 * log10(pow(gsl_cdf_ugaussian_Qinv(2e-3), 2) / 2);
    floe_estimate ebn0;
    floe_error error;
    for (int start = -10; start <= 20; start += 30) {
        const floe_simulation simulation =
            simulation_of(design, "sc", start, (floe_limits){.errors = 400});
        assert_ok(floe_simulate_required_snr(&simulation, 2e-3, NULL, &ebn0, &error), error);
        assert_near(ebn0.value, expected, 0.15);
        assert_near(ebn0.high - ebn0.low, 0.2, 0.1);
        assert_false(floe_simulate_required_snr(&simulation, 0.8, NULL, &ebn0, &error));
        assert_int_equal(error.kind, FLOE_ERROR_UNAVAILABLE);
    }
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads_gives_the_same_counts),
        cmocka_unit_test(a_limit_on_errors_is_met_exactly_on_request),
        cmocka_unit_test(a_frame_limit_is_met_exactly_from_any_first_frame),
        cmocka_unit_test(a_continued_run_stops_where_an_unbroken_one_does),
        cmocka_unit_test(every_way_of_ending_keeps_an_unbroken_stretch),
        cmocka_unit_test(the_ledger_adds_in_order_and_holds_back_a_thread_that_runs_ahead),
        cmocka_unit_test(a_work_order_carries_every_precoder),
        cmocka_unit_test(the_interval_leaves_two_and_a_half_percent_on_each_side),
        cmocka_unit_test(the_required_snr_of_a_repetition_code_is_that_of_bpsk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
