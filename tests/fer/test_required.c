/* The search for the Eb/N0 of a target FER, on curves whose crossing is known. */
#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "fer/required.h"
#include "tests/support/check.h"

static floe_error error;

/* FER = Q(sqrt(2 gain Eb/N0)), or (1 + Eb/N0)^-diversity, with the noise that a precision allows.
 */
typedef struct {
    floe_fer_source source;
    double gain, diversity;
    double least; /* below this it sees no error */
    bool floor_unknown;
    floe_random random;
    int precise; /* how many were asked for to better than 50 % */
} known_curve;

static double true_rate(const known_curve *self, double ebn0)
{
    const double ratio = pow(10, ebn0 / 10);
    return self->diversity > 0 ? pow(1 + ratio, -self->diversity)
                               : erfc(sqrt(self->gain * ratio)) / 2;
}

static double true_ebn0(const known_curve *self, double target)
{
    const double x = gsl_cdf_ugaussian_Qinv(target);
    return 10 * log10(self->diversity > 0 ? pow(target, -1 / self->diversity) - 1
                                          : x * x / 2 / self->gain);
}

static bool look_up(floe_fer_source *source, const floe_fer_request *request,
                    floe_progress *progress, floe_fer_result *result, floe_error *failure)
{
    known_curve *self = (known_curve *)source;
    (void)progress;
    (void)failure;
    const double width = log1p(request->precision);
    const double normal =
        gsl_cdf_ugaussian_Pinv((floe_random_below(&self->random, 1 << 20) + 0.5) / (1 << 20));
    const double rate = true_rate(self, request->channel.ebn0) * exp(normal * width / 1.96);
    const bool seen = rate > self->least;
    *result =
        (floe_fer_result){.fer = seen ? (floe_estimate){rate, rate / exp(width), rate * exp(width)}
                                      : (floe_estimate){0, 0, 3 * self->least},
                          .converged = seen && !self->floor_unknown,
                          .floor_unknown = self->floor_unknown,
                          .decodings = 1};
    self->precise += request->precision < 0.5;
    return true;
}

/* On the (2,1) repetition code, whose FER is Q(sqrt(2 Eb/N0)). */
static bool search(floe_fer_source *source, double start, double precision, double target,
                   floe_required_fer *found)
{
    floe_design *design = floe_design_create(2, (const bool[]){false, true});
    floe_fer_request request =
        floe_fer_request_default(design, (floe_decoder_spec){.kind = FLOE_DECODER_SC},
                                 floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, start, 0.5));
    request.precision = precision;
    const bool ok = floe_fer_required_ebn0(&request, target, source, NULL, found, &error);
    floe_design_destroy(design);
    return ok;
}

enum {
    TRIALS = 200
};

TEST(the_interval_covers_the_crossing_and_few_estimates_are_precise)
{
    static const struct {
        double gain, diversity, target, offset, precision;
    } cases[] = {{8, 0, 1e-12, -1, 0.2}, {8, 0, 1e-12, 2, 0.2}, {8, 0, 1e-9, -15, 0.05},
                 {1, 0, 1e-3, 0, 0.01},  {0, 1, 1e-4, 0, 0.2},  {0, 4, 1e-8, -10, 0.4}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        known_curve curve = {
            {look_up}, cases[c].gain, cases[c].diversity, .random = floe_random_start(1, 0)};
        const double truth = true_ebn0(&curve, cases[c].target);
        int covered = 0, estimates = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            floe_required_fer found;
            assert_ok(search(&curve.source, truth + cases[c].offset, cases[c].precision,
                             cases[c].target, &found),
                      error);
            assert_true(found.converged);
            assert_true(true_rate(&curve, found.ebn0.low) / true_rate(&curve, found.ebn0.high) <
                        1 + 6 * cases[c].precision);
            covered += found.ebn0.low <= truth && truth <= found.ebn0.high;
            estimates += found.estimates;
        }
        assert_in_range(covered, TRIALS * 95 / 100, TRIALS);
        assert_in_range(curve.precise, 2 * TRIALS, 4 * TRIALS);
        assert_in_range(estimates, 3 * TRIALS, 12 * TRIALS);
    }
}

TEST(it_comes_back_from_where_no_error_is_seen)
{
    known_curve curve = {{look_up}, 8, .least = 1e-8, .random = floe_random_start(2, 0)};
    floe_required_fer found;
    assert_ok(search(&curve.source, 20, 0.1, 1e-6, &found), error);
    assert_near(found.ebn0.value, true_ebn0(&curve, 1e-6), 0.05);
}

TEST(what_cannot_be_found_is_not_made_up)
{
    floe_required_fer found;
    known_curve blind = {{look_up}, 8, .least = 1e-5, .random = floe_random_start(3, 0)};
    assert_false(search(&blind.source, 0, 0.2, 1e-9, &found));
    assert_contains(error.message, "more seconds");
    known_curve flat = {{look_up}, .diversity = 1, .random = floe_random_start(3, 0)};
    assert_false(search(&flat.source, 0, 0.2, 1e-9, &found));
    assert_contains(error.message, "does not cross");
    assert_false(search(&flat.source, 0, 0.2, 1e-13, &found));
    assert_int_equal(error.kind, FLOE_ERROR_USAGE);
    flat.floor_unknown = true;
    assert_ok(search(&flat.source, 0, 0.2, 1e-2, &found), error);
    assert_true(found.floor_unknown && !found.converged);
}

/* BPSK has a bit error rate of 1e-3 at 6.7895 dB. */
TEST(the_real_estimator_finds_the_crossing_of_a_repetition_code)
{
    floe_required_fer found;
    assert_ok(search(NULL, 3, 0.1, 1e-3, &found), error);
    assert_near(found.ebn0.value, 6.7895, 0.1);
    assert_true(found.converged && found.ebn0.high - found.ebn0.low < 0.25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interval_covers_the_crossing_and_few_estimates_are_precise),
        cmocka_unit_test(it_comes_back_from_where_no_error_is_seen),
        cmocka_unit_test(what_cannot_be_found_is_not_made_up),
        cmocka_unit_test(the_real_estimator_finds_the_crossing_of_a_repetition_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
