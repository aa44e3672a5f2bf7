#include <math.h>

#include "base/memory.h"
#include "tests/reference/bounds.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "weights/ensemble.h"

/* The paper's Table I, but for its W_16 at K = 64, which is a misprint. */
TEST(the_weights_are_those_of_miloslavskaya)
{
    static const struct {
        const char *recipe;
        int weight;
        double count;
    } rows[] = {
        {"ga:128,48,ebn0=4", 16, 1864},    {"ga:128,48,ebn0=4", 20, 17050},
        {"ga:128,48,ebn0=4", 22, 405},     {"ga:128,48,ebn0=4", 24, 306960},
        {"ga:128,48,ebn0=4", 30, 1725681}, {"ga:128,64,ebn0=4", 8, 272},
        {"ga:128,64,ebn0=4", 12, 896},     {"ga:128,64,ebn0=4", 16, 77110.5},
        {"ga:128,64,ebn0=4", 18, 6104},    {"ga:128,80,ebn0=4", 8, 4308},
        {"ga:128,80,ebn0=4", 10, 2016},    {"ga:128,80,ebn0=4", 12, 363408},
    };
    long double weights[129];
    for (int r = 0; r < FLOE_COUNT(rows); r++) {
        floe_design *design = design_by_recipe(rows[r].recipe, NULL);
        assert_true(floe_ensemble_weights(design->set, 128, NULL, weights));
        assert_near(weights[rows[r].weight], rows[r].count, 0.5);
        floe_design_destroy(design);
    }
}

static void check_against_rows(const floe_design *design, const double *spectra,
                               floe_random *random)
{
    const int length = design->length;
    long double weights[65];
    long double costs[65];
    long double row_costs[64];
    floe_ensemble_weights(design->set, length, NULL, weights);
    const int last_cost = 1 + floe_random_below(random, length);
    for (int t = 0; t <= length; t++) {
        double expected = 0;
        for (int i = 0; i < length; i++)
            expected += design->set[i] ? expected + spectra[i * (length + 1) + t] : 0;
        assert_relative(weights[t], expected, 1e-12);
        costs[t] = t <= last_cost ? floe_random_uniform(random) : 0;
    }
    floe_ensemble_row_costs(costs, length, row_costs);
    for (int i = 0; i < length; i++) {
        long double expected = 0;
        for (int t = 0; t <= length; t++)
            expected += spectra[i * (length + 1) + t] * costs[t];
        assert_relative(row_costs[i], expected, 1e-12);
    }
}

TEST(weights_and_row_costs_follow_the_recursion_for_any_set)
{
    floe_random random = floe_random_start(11, 0);
    for (int length = 2; length <= 64; length *= 2) {
        double *spectra = plain_row_spectra(length);
        for (int round = 0; round < 12; round++) {
            const int size = 1 + floe_random_below(&random, length);
            floe_design *design = design_at_random(&random, length, size, "none");
            check_against_rows(design, spectra, &random);
            floe_design_destroy(design);
        }
        free(spectra);
    }
}

TEST(the_words_add_up_past_the_range_of_a_double)
{
    floe_design *design = design_by_recipe("ga:2048,1800", NULL);
    long double *weights = FLOE_NEW(long double, 2049);
    floe_ensemble_weights(design->set, 2048, NULL, weights);
    long double total = 0;
    for (int t = 0; t <= 2048; t++)
        total += weights[t];
    assert_relative(total, ldexpl(1, 1800), 1e-14);
    free(weights);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weights_are_those_of_miloslavskaya),
        cmocka_unit_test(weights_and_row_costs_follow_the_recursion_for_any_set),
        cmocka_unit_test(the_words_add_up_past_the_range_of_a_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
