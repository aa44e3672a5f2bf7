/* Fronts at real sizes: their figures, their refusals, and how a search starts and stops. */
#include "tests/support/check.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/evaluator.h"
#include "search/pareto/trellis.h"
#include "tests/reference/bounds.h"
#include "tests/support/recipes.h"

static floe_front_settings trellis(int length, int dimension, double ebn0)
{
    floe_front_settings settings =
        floe_front_settings_default(length, dimension, FLOE_FRONT_TRELLIS);
    settings.settings.ebn0 = ebn0;
    return settings;
}

/* NULL for `limits` leaves them to the search. */
static floe_front *try_front(const floe_front_settings *settings, const char *limits,
                             floe_error *error)
{
    floe_front_request request = {0};
    if (limits)
        assert_ok(floe_parse_range(limits, "limits", 0, 1e4, &request.limits, error), *error);
    floe_front *front = floe_front_search(settings, &request, NULL, error);
    free(request.limits.values);
    return front;
}

static floe_front *front_of(const floe_front_settings *settings, const char *limits)
{
    floe_error error;
    floe_front *front = try_front(settings, limits, &error);
    assert_ok(front, error);
    return front;
}

static void check_afresh(const floe_front_settings *settings, const floe_front_point *point)
{
    floe_design *design = floe_design_create(settings->length, point->set);
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_figures figures = {0};
    floe_evaluator_set(evaluator, design, &settings->settings);
    floe_evaluator_quick(evaluator, &figures);
    floe_evaluator_ensemble(evaluator, NULL, &figures);
    assert_int_equal(design->size, settings->dimension);
    assert_true(figures.value[FLOE_D_APX].number <= point->max_d);
    assert_relative(point->d_apx, figures.value[FLOE_D_APX].number, 0);
    assert_relative(point->tsb, (double)figures.value[FLOE_TSB].number, 0);
    assert_relative(point->sc_upper, figures.value[FLOE_SC_UPPER].number, 1e-12);
    assert_true(point->floor > 0 && point->floor <= point->tsb);
    assert_near(point->gap, point->tsb / point->floor - 1, 1e-12);
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
}

static void check_front(floe_front *front)
{
    assert_true(front->count > 0);
    for (int p = 0; p < front->count; p++) {
        check_afresh(&front->settings, &front->points[p]);
        if (p > 0 && front->settings.objective == FLOE_OBJECTIVE_TSB)
            assert_true(front->points[p].tsb <= front->points[p - 1].tsb);
    }
    floe_front_destroy(front);
}

/* The bounds that a separate implementation of the trellis reached, to three digits. */
TEST(it_reaches_the_known_bounds)
{
    floe_front_settings settings = trellis(128, 64, 3.5);
    floe_front *front = front_of(&settings, "2,4");
    assert_relative(front->points[0].tsb, 1.61e-4, 5e-3);
    assert_relative(front->points[1].tsb, 1.05e-5, 5e-3);
    assert_true(front->points[0].d_apx < 1.84); /* GenAlgTB finds that bound at 1.836 */
    check_front(front);
    settings = trellis(512, 256, 2);
    front = front_of(&settings, "6,2,4,4");
    assert_int_equal(front->count, 3);
    assert_true(front->points[0].tsb <= 9.34e-5);
    assert_relative(front->points[0].floor, 9.10e-5, 5e-3);
    assert_relative(front->points[1].tsb, 3.38e-5, 5e-3);
    assert_relative(front->points[2].tsb, 1.59e-5, 5e-3);
    check_front(front);
}

TEST(every_point_meets_its_limit_by_the_plain_formula)
{
    floe_front_settings settings = trellis(256, 100, 2.5);
    for (int exact_q = 0; exact_q < 2; exact_q++) {
        settings.settings.exact_q = exact_q;
        floe_front *front = front_of(&settings, "0.9:0.7:6");
        for (int p = 0; p < front->count; p++) {
            double profiles[FLOE_PROFILE_COUNT][256];
            plain_profiles(front->points[p].set, 256, &settings.settings, profiles[0]);
            for (int m = 0; m < 256; m++)
                assert_true(profiles[FLOE_D_APX][m] <= front->points[p].max_d + 1e-6);
        }
        check_front(front);
    }
}

TEST(default_limits_span_the_front)
{
    floe_front_settings settings = trellis(128, 64, 3.5);
    floe_front *front = front_of(&settings, NULL);
    assert_in_range(front->count, 20, 60);
    assert_true(front->points[0].max_d < 0.84);                  /* the GA set has 0.8407 */
    assert_true(front->points[front->count - 1].tsb < 9.311e-6); /* the Reed-Muller set's */
    check_front(front);
}

TEST(tiny_and_lopsided_sizes_work_with_every_method)
{
    static const int sizes[][2] = {{2, 1}, {2, 2}, {4, 1},  {4, 2},   {4, 3},
                                   {4, 4}, {8, 4}, {64, 1}, {64, 63}, {64, 64}};
    for (int s = 0; s < FLOE_COUNT(sizes); s++) {
        for (floe_front_method method = 0; method <= FLOE_FRONT_GENALG_TB; method++) {
            floe_front_settings settings =
                floe_front_settings_default(sizes[s][0], sizes[s][1], method);
            settings.genalg.runs = 1;
            settings.genalg.patience = 3;
            check_front(front_of(&settings, NULL));
        }
    }
}

TEST(it_copes_with_any_snr_and_with_the_union_bound)
{
    for (int ebn0 = -20; ebn0 <= 15; ebn0 += 5) {
        floe_front_settings settings = trellis(128, 64, ebn0);
        check_front(front_of(&settings, "1,3"));
        settings.objective = FLOE_OBJECTIVE_UNION;
        check_front(front_of(&settings, "1,3"));
    }
}

TEST(a_limit_out_of_reach_is_refused_with_one_that_is_met)
{
    for (floe_front_method method = 0; method <= FLOE_FRONT_GENALG_TB; method++) {
        floe_front_settings settings = floe_front_settings_default(128, 64, method);
        settings.genalg.runs = 1;
        floe_error error;
        assert_null(try_front(&settings, "0.1,2", &error));
        assert_int_equal(error.kind, FLOE_ERROR_UNAVAILABLE);
        const char *named = strrchr(error.message, ' ') + 1;
        double least = strtod(named, NULL);
        assert_true(least < (method == FLOE_FRONT_TRELLIS ? 0.8 : 0.841));
        check_front(front_of(&settings, named));
        char *lower = floe_sprintf("%.4f", least - 1e-4);
        assert_null(try_front(&settings, lower, &error));
        free(lower);
    }
}

static void check_refused(const floe_front_settings *settings, const char *why)
{
    floe_error error;
    assert_null(try_front(settings, "4", &error));
    assert_contains(error.message, why);
}

TEST(impossible_settings_are_refused)
{
    floe_front_settings settings = trellis(16, 8, 3);
    settings.min_weight = 8;
    check_refused(&settings, "leave 5 channels");
    floe_pin pins[16] = {[3] = FLOE_PIN_INFO, [5] = FLOE_PIN_INFO};
    settings = trellis(16, 1, 3);
    settings.pins = pins;
    check_refused(&settings, "2 channels are pinned");
    settings = trellis(128, 64, 30);
    check_refused(&settings, "lower the Eb/N0");
    settings.length = 65536;
    check_refused(&settings, "N up to 8192");
}

TEST(pins_and_the_least_weight_hold_with_every_method)
{
    floe_pin pins[128] = {[127] = FLOE_PIN_FROZEN, [63] = FLOE_PIN_FROZEN, [96] = FLOE_PIN_INFO};
    for (floe_front_method method = 0; method <= FLOE_FRONT_GENALG_TB; method++) {
        floe_front_settings settings = floe_front_settings_default(128, 40, method);
        settings.pins = pins;
        settings.min_weight = 16;
        settings.genalg.runs = 1;
        floe_front *front = front_of(&settings, "3,5");
        for (int p = 0; p < front->count; p++) {
            const bool *set = front->points[p].set;
            assert_true(set[96] && !set[127] && !set[63]);
            for (int i = 0; i < 128; i++)
                assert_true(!set[i] || i == 96 || floe_index_weight(i) >= 4);
        }
        check_front(front);
    }
}

TEST(no_point_is_worse_than_the_starting_set)
{
    floe_design *rm = design_by_recipe("rm:128,64", NULL);
    floe_front_settings settings = floe_front_settings_default(128, 64, FLOE_FRONT_GENALG_T);
    settings.genalg = (floe_genalg_parameters){.population = 1, .patience = 1, .runs = 1};
    double limits[] = {2, 4.35};
    floe_front_request request = {.limits = {limits, 2}, .start = rm->set};
    floe_error error;
    floe_front *front = floe_front_search(&settings, &request, NULL, &error);
    assert_non_null(front);
    assert_true(front->points[1].tsb < 9.3115e-6);
    check_front(front);
    settings.min_weight = 32;
    settings.dimension = 20;
    assert_null(floe_front_search(&settings, &request, NULL, &error));
    assert_contains(error.message, "starting set");
    floe_design_destroy(rm);
}

/* Every swap is tried the slow way. */
TEST(polishing_leaves_no_better_swap)
{
    floe_front_settings settings = trellis(128, 64, 3.5);
    floe_problem *problem = floe_problem_create(&settings, NULL);
    floe_set set = floe_problem_reliable_set(problem, 3.5);
    floe_fit start = {0};
    floe_fit_to(&start, problem, FLOE_OBJECTIVE_TSB, &set);
    floe_polish(&(floe_pass){.problem = problem, .form = start.form, .limit = 2.5}, 0, &set);
    double cost = floe_problem_cost(problem, start.form, &set);
    assert_true(cost < start.cost / 2 && floe_problem_d_apx(problem, &set) <= 2.5);
    for (int pair = 0; pair < 128 * 128; pair++) {
        floe_set swapped = set;
        floe_bit_put(swapped.word, pair / 128, true);
        floe_bit_put(swapped.word, pair % 128, false);
        if (floe_problem_allows(problem, &swapped) && floe_problem_d_apx(problem, &swapped) <= 2.5)
            assert_true(floe_problem_cost(problem, start.form, &swapped) >= cost * (1 - 1e-9));
    }
    floe_fit_release(&start);
    floe_problem_destroy(problem);
}

typedef struct {
    floe_progress progress;
    int allowed; /* reports before it cancels */
} fuse;

static bool burn(floe_progress *progress, double fraction, const char *what)
{
    (void)what;
    return fraction <= 1 && ((fuse *)progress)->allowed-- > 0;
}

TEST(it_can_be_cancelled_at_any_stage)
{
    double limits[] = {0.7, 2, 3};
    for (floe_front_method method = 0; method <= FLOE_FRONT_GENALG_TB; method++) {
        floe_front_settings settings = floe_front_settings_default(128, 64, method);
        for (int allowed = 0; allowed < (method ? 200 : 300); allowed += 1 + allowed / 2) {
            fuse short_fuse = {{burn}, allowed};
            floe_front_request request = {.limits = {limits + (method > 0), 2 * (allowed % 2)}};
            floe_error error;
            assert_null(floe_front_search(&settings, &request, &short_fuse.progress, &error));
            assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
        }
    }
}

typedef struct {
    floe_front_listener listener;
    double heard[3];
    int count;
} notebook;

static bool note_three(floe_front_listener *listener, const floe_front_point *point,
                       floe_error *error)
{
    notebook *self = (notebook *)listener;
    self->heard[self->count++] = point->max_d;
    return self->count < 3 || FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "the disk is full");
}

TEST(a_listener_hears_points_in_order_and_can_end_the_search)
{
    floe_front_settings settings = trellis(128, 64, 3.5);
    double limits[] = {5, 1, 4, 2};
    notebook notes = {.listener = {note_three}};
    floe_front_request request = {.limits = {limits, 4}, .listener = &notes.listener};
    floe_error error;
    assert_null(floe_front_search(&settings, &request, NULL, &error));
    assert_string_equal(error.message, "the disk is full");
    assert_memory_equal(notes.heard, ((double[]){1, 2, 4}), sizeof notes.heard);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_reaches_the_known_bounds),
        cmocka_unit_test(every_point_meets_its_limit_by_the_plain_formula),
        cmocka_unit_test(default_limits_span_the_front),
        cmocka_unit_test(tiny_and_lopsided_sizes_work_with_every_method),
        cmocka_unit_test(it_copes_with_any_snr_and_with_the_union_bound),
        cmocka_unit_test(a_limit_out_of_reach_is_refused_with_one_that_is_met),
        cmocka_unit_test(impossible_settings_are_refused),
        cmocka_unit_test(pins_and_the_least_weight_hold_with_every_method),
        cmocka_unit_test(no_point_is_worse_than_the_starting_set),
        cmocka_unit_test(polishing_leaves_no_better_swap),
        cmocka_unit_test(it_can_be_cancelled_at_any_stage),
        cmocka_unit_test(a_listener_hears_points_in_order_and_can_end_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
