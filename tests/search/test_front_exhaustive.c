/* The trellis and its floor against every set of a small code. */
#include "tests/support/check.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "bounds/profile.h"
#include "bounds/tsb.h"
#include "channel/snr.h"
#include "search/front.h"

enum {
    LIMITS = 9
};

/* All the sets that keep the pins, as masks. */
typedef struct {
    uint64_t *masks;
    double *d_apx;
    int count;
    double least_d, most_d;
} census;

static bool keeps_pins(const floe_front_settings *settings, uint64_t mask)
{
    for (int i = 0; i < settings->length; i++) {
        bool info = mask >> i & 1;
        floe_pin pin = settings->pins ? settings->pins[i] : FLOE_PIN_FREE;
        if (pin == FLOE_PIN_FREE && 1 << __builtin_popcount((unsigned)i) < settings->min_weight)
            pin = FLOE_PIN_FROZEN;
        if (pin == (info ? FLOE_PIN_FROZEN : FLOE_PIN_INFO))
            return false;
    }
    return true;
}

/* Gosper's hack: the next larger number with as many 1-bits. */
static uint64_t next_mask(uint64_t mask)
{
    uint64_t lowest = mask & -mask, carried = mask + lowest;
    return carried | (mask ^ carried) / lowest >> 2;
}

static census take_census(const floe_front_settings *settings)
{
    enum {
        MOST_SETS = 36000 /* above C(32, 4) */
    };
    census all = {FLOE_NEW(uint64_t, MOST_SETS), FLOE_NEW(double, MOST_SETS), 0, INFINITY, 0};
    floe_profiler *profiler =
        floe_profiler_create(settings->length, settings->dimension, &settings->settings);
    uint64_t first = ((uint64_t)1 << settings->dimension) - 1;
    for (uint64_t mask = first; mask >> settings->length == 0; mask = next_mask(mask)) {
        if (!keeps_pins(settings, mask))
            continue;
        double d = floe_profile_peak(profiler, &mask, FLOE_D_APX);
        all.least_d = fmin(all.least_d, d);
        all.most_d = fmax(all.most_d, d);
        all.masks[all.count] = mask;
        all.d_apx[all.count++] = d;
    }
    floe_profiler_destroy(profiler);
    return all;
}

static double true_optimum(const floe_front_settings *settings, const census *all,
                           const floe_front_point *point)
{
    double rate = (double)settings->dimension / settings->length;
    floe_tsb *tsb = floe_tsb_create(settings->length);
    floe_tsb_form *form = floe_tsb_form_create(tsb, point->radius,
                                               floe_noise_variance(settings->settings.ebn0, rate));
    double optimum = 1;
    for (int s = 0; s < all->count; s++) {
        if (all->d_apx[s] > point->max_d)
            continue;
        bool flags[32];
        for (int i = 0; i < settings->length; i++)
            flags[i] = all->masks[s] >> i & 1;
        optimum = fmin(optimum, (double)floe_tsb_form_value(form, flags));
    }
    floe_tsb_form_destroy(form);
    floe_tsb_destroy(tsb);
    return optimum;
}

/* The limits start at `from`, or the least that any set meets. Counts the optimal points. */
static int check_against_every_set(const floe_front_settings *settings, double from)
{
    census all = take_census(settings);
    double limits[LIMITS];
    for (int l = 0; l < LIMITS; l++)
        limits[l] =
            fmax(all.least_d, from) + 2e-4 * (l + 1) + (all.most_d - all.least_d) * l * l / 160;
    floe_error error;
    floe_front_request request = {.limits = {limits, LIMITS}};
    floe_front *front = floe_front_search(settings, &request, NULL, &error);
    assert_ok(front, error);
    assert_int_equal(front->count, LIMITS);
    int optimal = 0;
    for (const floe_front_point *point = front->points; point < front->points + LIMITS; point++) {
        double optimum = true_optimum(settings, &all, point);
        uint64_t mask;
        floe_pack_flags(point->set, settings->length, &mask);
        assert_true(keeps_pins(settings, mask));
        assert_true(point->floor <= optimum * (1 + 1e-9));
        assert_true(point->tsb >= optimum * (1 - 1e-9));
        assert_true(point->tsb <= optimum * (1 + point->gap) * (1 + 1e-9));
        optimal += point->tsb <= optimum * 1.001;
    }
    floe_front_destroy(front);
    free(all.masks);
    free(all.d_apx);
    return optimal;
}

static floe_front_settings trellis(int length, int dimension)
{
    return floe_front_settings_default(length, dimension, FLOE_FRONT_TRELLIS);
}

TEST(every_dimension_at_length_16)
{
    for (int dimension = 1; dimension <= 16; dimension++) {
        floe_front_settings settings = trellis(16, dimension);
        assert_int_equal(check_against_every_set(&settings, 0), LIMITS);
    }
}

TEST(small_dimensions_at_length_32)
{
    for (int dimension = 1; dimension <= 4; dimension++) {
        floe_front_settings settings = trellis(32, dimension);
        assert_int_equal(check_against_every_set(&settings, 0), LIMITS);
    }
}

TEST(the_floor_holds_under_pins_and_other_settings)
{
    floe_random random = floe_random_start(4, 0);
    for (int trial = 0; trial < 40; trial++) {
        floe_front_settings settings = trellis(16, 3 + floe_random_below(&random, 6));
        floe_pin pins[16] = {0};
        for (int p = 0; p < 4; p++)
            pins[floe_random_below(&random, 16)] = p % 2 ? FLOE_PIN_INFO : FLOE_PIN_FROZEN;
        settings.pins = pins;
        settings.min_weight = 1 << floe_random_below(&random, 3);
        settings.settings.lambda = floe_random_below(&random, 8);
        settings.settings.exact_q = trial % 2;
        settings.settings.ebn0 = 8 * floe_random_uniform(&random);
        settings.settings.entropy_ebn0 = 4 * floe_random_uniform(&random) - 2;
        check_against_every_set(&settings, 0);
    }
}

TEST(the_floor_holds_whatever_found_the_set)
{
    for (int method = FLOE_FRONT_TRELLIS; method <= FLOE_FRONT_GENALG_TB; method++) {
        floe_front_settings settings =
            floe_front_settings_default(16, 8, (floe_front_method)method);
        settings.objective = method % 2 ? FLOE_OBJECTIVE_TSB : FLOE_OBJECTIVE_UNION;
        check_against_every_set(&settings, 1.1); /* above the D_apx of a starting set */
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dimension_at_length_16),
        cmocka_unit_test(small_dimensions_at_length_32),
        cmocka_unit_test(the_floor_holds_under_pins_and_other_settings),
        cmocka_unit_test(the_floor_holds_whatever_found_the_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
