/* The order of the estimates that find the best of several designs, and when they stop. */
#include <math.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "ui/reports/fer_selection.h"

static result_point rate_of(double fer, double precision)
{
    return (result_point){
        .estimated = true,
        .estimate = {.fer = {fer, fer * (1 - precision), fer * (1 + precision)}, .decodings = 1}};
}

/* Each estimate is right, and all but as wide as was allowed. Returns how many were made. */
static int run_to_the_end(fer_contender *all, const double *truth, int count, int watched,
                          int *order)
{
    int made = 0;
    for (floe_selection_step turn; fer_selection_next(all, count, watched, &turn); made++) {
        assert_true(made < 3 * count);
        all[turn.design].rate = rate_of(truth[turn.design], 0.99 * turn.precision);
        all[turn.design].rounds = turn.rounds;
        order[made] = turn.design;
    }
    return made;
}

TEST(only_close_rivals_and_the_watched_design_are_refined)
{
    const double truth[] = {1e-1, 1e-3, 5e-2, 1e-3, 2e-2};
    fer_contender all[FLOE_COUNT(truth)] = {0};
    int order[3 * FLOE_COUNT(truth)];
    run_to_the_end(all, truth, FLOE_COUNT(truth), 4, order);
    assert_true(fer_selection_are_settled(all, FLOE_COUNT(truth)));
    assert_int_equal(fer_selection_leader(all, FLOE_COUNT(truth)), 1);
    const int rounds[] = {1, 3, 1, 3, 2};
    for (int i = 0; i < FLOE_COUNT(truth); i++)
        assert_int_equal(all[i].rounds, rounds[i]);
}

TEST(a_spread_comes_first_and_then_the_neighbours_of_the_best)
{
    enum {
        POINTS = 61
    };
    double truth[POINTS];
    for (int p = 0; p < POINTS; p++)
        truth[p] = 1e-4 * exp(0.5 * abs(p - 43));
    fer_contender all[POINTS] = {0};
    int order[3 * POINTS];
    run_to_the_end(all, truth, POINTS, -1, order);
    int found_at = 0;
    while (order[found_at] != 43)
        found_at++;
    assert_true(found_at < 14);
    for (int p = 0; p < POINTS; p++)
        assert_true(result_point_has_rate(&all[p].rate));
}

TEST(wide_intervals_and_a_possible_floor_settle_nothing_and_a_bystander_never_leads)
{
    fer_contender all[] = {
        {rate_of(1e-3, 0.4)}, {rate_of(1.1e-3, 0.4)}, {rate_of(1e-6, 0.1), .bystander = true}};
    assert_int_equal(fer_selection_leader(all, 3), 0);
    assert_false(fer_selection_are_settled(all, 3));
    all[1].rate = rate_of(1e-2, 0.4);
    assert_true(fer_selection_are_settled(all, 3));
    all[0].rate.estimate.floor_unknown = true;
    assert_false(fer_selection_are_settled(all, 3));
    fer_contender doubtful = {rate_of(1e-3, 0.05), .rounds = 1};
    floe_selection_step turn;
    assert_false(fer_selection_next(&doubtful, 1, -1, &turn));
    doubtful.rate.estimate.floor_unknown = true;
    assert_true(fer_selection_next(&doubtful, 1, -1, &turn));
}

TEST(estimates_that_run_out_of_time_are_not_repeated_for_ever)
{
    fer_contender all[2] = {0};
    int made = 0;
    for (floe_selection_step turn; fer_selection_next(all, 2, 0, &turn); made++) {
        assert_true(made < 6);
        all[turn.design].rate =
            (result_point){.estimated = true, .estimate = {.fer = {0, 0, 1e-9}, .decodings = 1}};
        all[turn.design].rounds = turn.rounds;
    }
    assert_false(fer_selection_are_settled(all, 2));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_close_rivals_and_the_watched_design_are_refined),
        cmocka_unit_test(a_spread_comes_first_and_then_the_neighbours_of_the_best),
        cmocka_unit_test(
            wide_intervals_and_a_possible_floor_settle_nothing_and_a_bystander_never_leads),
        cmocka_unit_test(estimates_that_run_out_of_time_are_not_repeated_for_ever),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
