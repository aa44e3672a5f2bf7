/* The genetic algorithms against the counts and results of Miloslavskaya's paper. */
#include "tests/support/check.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "search/pareto/genalg.h"
#include "search/pareto/trellis.h"
#include "tests/support/recipes.h"

typedef struct {
    floe_front_settings settings;
    floe_problem *problem;
    floe_structure structure;
} fixture;

static fixture fixture_of(int length, int dimension, floe_front_method method)
{
    fixture made = {.settings = floe_front_settings_default(length, dimension, method)};
    made.problem = floe_problem_create(&made.settings, NULL);
    made.structure = floe_structure_create(made.problem);
    return made;
}

static void fixture_release(fixture *self)
{
    floe_structure_release(&self->structure);
    floe_problem_destroy(self->problem);
}

static void check_s_constraint(int length, int least_weight, int never_frozen, int always_frozen)
{
    fixture at = fixture_of(length, length / 2, FLOE_FRONT_GENALG_TS);
    floe_set flexible = floe_s_flexible(&at.structure, at.settings.genalg.s);
    int fixed[2] = {0}, lightest = length;
    for (int i = 0; i < length; i++) {
        if (!floe_bit(flexible.word, i))
            fixed[floe_bit(at.structure.reliable.word, i)]++;
        else if (floe_index_weight(i) < lightest)
            lightest = floe_index_weight(i);
    }
    assert_int_equal(lightest, least_weight);
    assert_int_equal(fixed[true], never_frozen);
    assert_int_equal(fixed[false], always_frozen);
    fixture_release(&at);
}

/* Algorithm 3, line 6, for (512,256) at 2.75 dB: R_160, and the rows of index weight below 4. */
static int always_frozen_by_definition(void)
{
    double means[512];
    floe_ga_log_means(512, floe_noise_variance(2.75, 0.5), FLOE_PHI_TRUE, means);
    int count = 0;
    for (int i = 0; i < 512; i++) {
        int worse = 0;
        for (int j = 0; j < 512; j++)
            worse += means[j] < means[i];
        count += worse < 256 - 160 || floe_index_weight(i) < 4;
    }
    return count;
}

/*
 * Section III-E2. Its 138 is not reproduced: R_160 ends among channels so poor that their order
 * depends on the fit of phi, which the paper does not name. That count is held to its definition.
 */
TEST(the_s_constraint_fixes_as_many_channels_as_in_the_paper)
{
    check_s_constraint(512, 4, 129, always_frozen_by_definition());
    check_s_constraint(128, 3, 29, 29);
}

/* Sections III-E3 and IV-A: N_flex = n - l + 1 + B_l + B_{l+1} is 50 and 66. */
TEST(the_defaults_are_those_of_the_paper)
{
    floe_genalg_parameters small = floe_genalg_defaults(128, 64, FLOE_FRONT_GENALG_TB);
    floe_genalg_parameters large = floe_genalg_defaults(512, 256, FLOE_FRONT_GENALG_TB);
    assert_memory_equal(&small, (&(floe_genalg_parameters){5, 20, 5, 64, {37, 8}, {8, 6}}),
                        sizeof small);
    assert_memory_equal(&large, (&(floe_genalg_parameters){5, 30, 5, 160, {37, 23}, {8, 6}}),
                        sizeof large);
    assert_int_equal(floe_genalg_defaults(128, 64, FLOE_FRONT_GENALG_T).patience, 50);
    assert_int_equal(floe_genalg_defaults(512, 256, FLOE_FRONT_GENALG_TS).patience, 200);
    assert_int_equal(floe_genalg_defaults(256, 128, FLOE_FRONT_GENALG_TS).s, FLOE_GENALG_RAISE_S);
}

TEST(the_b_constraint_frees_the_channels_of_equation_15)
{
    fixture at = fixture_of(512, 256, FLOE_FRONT_GENALG_TB);
    const floe_genalg_parameters *parameters = &at.settings.genalg;
    floe_set set = at.structure.reliable;
    floe_set flexible = floe_b_flexible(&at.structure, parameters, &set);
    int free_of_weight[10] = {0}, info_of_weight[10] = {0};
    for (int i = 0; i < 512; i++) {
        free_of_weight[floe_index_weight(i)] += floe_bit(flexible.word, i);
        info_of_weight[floe_index_weight(i)] += floe_bit(flexible.word, i) && floe_bit(set.word, i);
    }
    /* B and chi for the two least weights, of which X and chi are information; then beta alone. */
    assert_memory_equal(free_of_weight, ((int[10]){[4] = 38, 24, 1}), sizeof free_of_weight);
    assert_memory_equal(info_of_weight, ((int[10]){[4] = 9, 7}), sizeof info_of_weight);
    assert_true(floe_bit(flexible.word, 480) && floe_bit(flexible.word, 496));
    assert_true(floe_b_allows(&at.structure, parameters, &set));
    floe_bit_put(set.word, 503, false);
    assert_false(floe_b_allows(&at.structure, parameters, &set));
    fixture_release(&at);
}

TEST(the_starting_sets_run_from_the_ga_set_to_reed_muller)
{
    fixture at = fixture_of(128, 64, FLOE_FRONT_GENALG_T);
    floe_population starts = floe_starting_sets(at.problem);
    floe_design *rm = design_by_recipe("rm:128,64", NULL);
    floe_set reed_muller = {0};
    floe_pack_flags(rm->set, 128, reed_muller.word);
    int found = 0;
    for (int s = 0; s < starts.count; s++) {
        assert_true(floe_problem_allows(at.problem, &starts.members[s].set));
        found += memcmp(&starts.members[s].set, &reed_muller, sizeof reed_muller) == 0;
    }
    assert_int_equal(found, 1);
    assert_near(starts.members[0].d_apx, 0.8407, 1e-4);
    floe_design_destroy(rm);
    free(starts.members);
    fixture_release(&at);
}

static void search(const fixture *at, const double *limits, int count, int threads, floe_set *best)
{
    floe_genalg *genalg = floe_genalg_create(at->problem, &at->settings, NULL);
    assert_true(floe_genalg_search(genalg, limits, count, threads, NULL, best));
    floe_genalg_destroy(genalg);
}

/* A separate implementation of GenAlgT reached 1.61e-4 here, from 3.4e-3 for the GA set. */
TEST(each_algorithm_reaches_the_known_bound)
{
    for (floe_front_method method = FLOE_FRONT_GENALG_T; method <= FLOE_FRONT_GENALG_TB; method++) {
        fixture at = fixture_of(128, 64, method);
        floe_set best;
        search(&at, &(double){2}, 1, 2, &best);
        floe_fit fit = {0};
        floe_fit_to(&fit, at.problem, FLOE_OBJECTIVE_TSB, &best);
        assert_true(floe_problem_allows(at.problem, &best));
        assert_true(floe_problem_d_apx(at.problem, &best) <= 2);
        assert_relative(fit.bound, 1.61e-4, 0.01);
        floe_fit_release(&fit);
        fixture_release(&at);
    }
}

TEST(raising_s_leaves_the_reliable_set_behind)
{
    fixture at = fixture_of(128, 64, FLOE_FRONT_GENALG_TS);
    floe_set stuck, raised;
    at.settings.genalg.s = 0;
    search(&at, &(double){2}, 1, 1, &stuck);
    assert_memory_equal(&stuck, &at.structure.reliable, sizeof stuck);
    at.settings.genalg.s = FLOE_GENALG_RAISE_S;
    search(&at, &(double){2}, 1, 1, &raised);
    floe_fit fit = {0};
    floe_fit_to(&fit, at.problem, FLOE_OBJECTIVE_TSB, &raised);
    assert_true(fit.bound < 5e-4);
    floe_fit_release(&fit);
    fixture_release(&at);
}

TEST(a_seed_gives_the_same_sets_on_any_number_of_threads)
{
    static const double limits[] = {2, 4, 6};
    for (floe_front_method method = FLOE_FRONT_GENALG_T; method <= FLOE_FRONT_GENALG_TB; method++) {
        fixture at = fixture_of(256, 128, method);
        at.settings.genalg.runs = 2;
        at.settings.genalg.patience = 2;
        floe_set alone[3], shared[3], last, reseeded[3];
        search(&at, limits, 3, 1, alone);
        search(&at, limits, 3, 4, shared);
        search(&at, limits + 2, 1, 2, &last);
        at.settings.seed++;
        search(&at, limits, 3, 1, reseeded);
        assert_memory_equal(alone, shared, sizeof alone);
        assert_memory_equal(&alone[2], &last, sizeof last);
        assert_memory_not_equal(alone, reseeded, sizeof alone);
        fixture_release(&at);
    }
}

/* Far beyond exhaustive search, the sets of an unrelated method still test the floor. */
TEST(no_evolved_set_is_below_the_floor)
{
    static const double limits[] = {1.5, 2.3, 3, 4.4, 6};
    fixture at = fixture_of(256, 128, FLOE_FRONT_GENALG_TB);
    at.settings.genalg.runs = 2;
    floe_set evolved[5];
    search(&at, limits, 5, 2, evolved);
    for (int l = 0; l < 5; l++) {
        floe_fit fit = {0};
        double floor;
        floe_fit_to(&fit, at.problem, FLOE_OBJECTIVE_TSB, &at.structure.reliable);
        assert_true(floe_trellis_improve(at.problem, limits[l], NULL, &fit, &floor));
        double rival =
            floe_problem_cost(at.problem, fit.form, &evolved[l]) + (double)fit.form->outside;
        assert_true(rival >= floor * (1 - 1e-9));
        assert_true(fit.bound <= rival * 1.01);
        floe_fit_release(&fit);
    }
    fixture_release(&at);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_s_constraint_fixes_as_many_channels_as_in_the_paper),
        cmocka_unit_test(the_defaults_are_those_of_the_paper),
        cmocka_unit_test(the_b_constraint_frees_the_channels_of_equation_15),
        cmocka_unit_test(the_starting_sets_run_from_the_ga_set_to_reed_muller),
        cmocka_unit_test(each_algorithm_reaches_the_known_bound),
        cmocka_unit_test(raising_s_leaves_the_reliable_set_behind),
        cmocka_unit_test(a_seed_gives_the_same_sets_on_any_number_of_threads),
        cmocka_unit_test(no_evolved_set_is_below_the_floor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
