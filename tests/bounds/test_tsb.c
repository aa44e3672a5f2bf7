#include <gsl/gsl_cdf.h>
#include <math.h>

#include "base/memory.h"
#include "bounds/tsb.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "tests/reference/bounds.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "weights/ensemble.h"

typedef struct {
    floe_design *design;
    floe_tsb *tsb;
    long double *weights;
    double radius;
} code;

static code code_of(floe_design *design)
{
    code c = {design, floe_tsb_create(design->length), FLOE_NEW(long double, design->length + 1),
              0};
    floe_ensemble_weights(design->set, design->length, NULL, c.weights);
    c.radius = floe_tsb_radius(c.tsb, c.weights);
    return c;
}

static void release(code *c)
{
    floe_design_destroy(c->design);
    floe_tsb_destroy(c->tsb);
    free(c->weights);
}

static long double bound_at(const code *c, double radius, double ebn0)
{
    return floe_tsb_at(c->tsb, c->weights, radius,
                       floe_noise_variance(ebn0, floe_design_rate(c->design)));
}

TEST(the_bounds_are_the_known_ones)
{
    static const struct {
        const char *recipe;
        double ebn0, union_bound, tsb;
    } rows[] = {{"ga:128,64,ebn0=3.5", 3.5, 3.3922e-3, 3.3675e-3},
                {"rm:128,64", 3.5, 1.6901e-5, 9.311e-6},
                {"ga:512,256,ebn0=2", 2, 2.4671e4, 2.2596e-2}};
    for (int r = 0; r < FLOE_COUNT(rows); r++) {
        code c = code_of(design_by_recipe(rows[r].recipe, NULL));
        assert_relative(bound_at(&c, INFINITY, rows[r].ebn0), rows[r].union_bound, 3e-5);
        assert_relative(bound_at(&c, c.radius, rows[r].ebn0), rows[r].tsb, 6e-5);
        release(&c);
    }
}

TEST(the_single_integrals_equal_poltyrevs_double_ones)
{
    static const char *const recipes[] = {"ga:4,3", "ga:8,4", "ga:16,16", "rm:32,16", "ga:64,20"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        code c = code_of(design_by_recipe(recipes[r], NULL));
        for (int ebn0 = -4; ebn0 <= 4; ebn0 += 4) {
            const double variance = floe_noise_variance(ebn0, floe_design_rate(c.design));
            assert_relative(bound_at(&c, c.radius, ebn0),
                            plain_tsb(c.weights, c.design->length, c.radius, variance), 2e-4);
        }
        release(&c);
    }
}

TEST(the_radius_solves_its_equation_and_is_the_best)
{
    for (int length = 8; length <= 512; length *= 2) {
        bool set[512];
        floe_ga_set(length, length / 2, 1, set);
        code c = code_of(floe_design_create(length, set));
        long double cover = 0;
        for (int t = 1; t < length; t++) {
            const double x = 1 - (double)length * t / (length - t) / (c.radius * c.radius);
            cover += x > 0 ? c.weights[t] * gsl_cdf_beta_P(x, (length - 2) / 2.0, 0.5) : 0;
        }
        assert_relative(cover, 2, 1e-5);
        assert_true(bound_at(&c, c.radius, 1) < bound_at(&c, c.radius * 1.02, 1));
        assert_true(bound_at(&c, c.radius, 1) < bound_at(&c, c.radius / 1.02, 1));
        release(&c);
    }
}

TEST(without_a_radius_it_is_the_union_bound)
{
    static const char *const sets[] = {"info:2:0,1", "info:64:63", "info:64:62,63"};
    static const double words_and_weights[][4] = {{2, 1, 1, 2}, {0, 1, 1, 64}, {2, 32, 1, 64}};
    for (int s = 0; s < FLOE_COUNT(sets); s++) {
        code c = code_of(design_from(sets[s], "none"));
        const double *w = words_and_weights[s];
        double radius = 0;
        assert_relative(floe_tsb_of_set(c.tsb, c.design->set, 4, &radius),
                        w[0] * gsl_cdf_ugaussian_Q(sqrt(w[1] / 4)) +
                            w[2] * gsl_cdf_ugaussian_Q(sqrt(w[3] / 4)),
                        1e-12);
        assert_true(isinf(radius));
        release(&c);
    }
}

TEST(at_high_snr_it_meets_the_union_bound)
{
    static const char *const recipes[] = {"ga:4,4", "ga:64,32", "ga:1024,900"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        code c = code_of(design_by_recipe(recipes[r], NULL));
        for (int ebn0 = 20; ebn0 <= 30; ebn0 += 5) {
            assert_true(bound_at(&c, INFINITY, ebn0) > 0);
            assert_relative(bound_at(&c, c.radius, ebn0), bound_at(&c, INFINITY, ebn0), 1e-5);
        }
        release(&c);
    }
}

TEST(the_linear_form_gives_the_bound_of_any_set)
{
    floe_random random = floe_random_start(4, 0);
    static const char *const recipes[] = {"ga:4,3", "rm:128,64", "ga:2048,1400"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        code c = code_of(design_by_recipe(recipes[r], NULL));
        const double variance = floe_noise_variance(2.5, floe_design_rate(c.design));
        floe_tsb_form *forms[] = {floe_tsb_form_create(c.tsb, c.radius, variance),
                                  floe_tsb_form_create(c.tsb, INFINITY, variance)};
        for (int round = 0; round < 4; round++) {
            const floe_tsb_form *form = forms[round % 2];
            assert_relative(floe_tsb_form_value(form, c.design->set),
                            bound_at(&c, form->radius, 2.5), 1e-12);
            swap_at_random(c.design, &random, 1);
            floe_ensemble_weights(c.design->set, c.design->length, NULL, c.weights);
        }
        floe_tsb_form_destroy(forms[0]);
        floe_tsb_form_destroy(forms[1]);
        release(&c);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bounds_are_the_known_ones),
        cmocka_unit_test(the_single_integrals_equal_poltyrevs_double_ones),
        cmocka_unit_test(the_radius_solves_its_equation_and_is_the_best),
        cmocka_unit_test(without_a_radius_it_is_the_union_bound),
        cmocka_unit_test(at_high_snr_it_meets_the_union_bound),
        cmocka_unit_test(the_linear_form_gives_the_bound_of_any_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
