#include <math.h>

#include "base/memory.h"
#include "search/expressions.h"
#include "tests/reference/spectrum.h"
#include "tests/support/canceller.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

static const char *const SET_32_12 = "info:32:14,15,21-23,25-31";

static floe_expression_request request_for(const floe_design *design, double ebn0, double work)
{
    return (floe_expression_request){
        floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, ebn0, floe_design_rate(design)), 1, work};
}

/* Over every word of the code. */
static double union_bound(const floe_design *design, double ebn0)
{
    long double *spectrum = reference_spectrum(design);
    const double esn0 = floe_design_rate(design) * pow(10, ebn0 / 10);
    double sum = 0;
    for (int w = 1; w <= design->length; w++)
        sum += (double)spectrum[w] * erfc(sqrt(w * esn0)) / 2;
    free(spectrum);
    return sum;
}

TEST(the_bound_is_the_codes_own_and_never_above_the_starts)
{
    static const char *const precoders[] = {"none", "pi", "pac", "explicit"};
    floe_random random = floe_random_start(3, 0);
    for (int trial = 0; trial < 16; trial++) {
        floe_design *start =
            design_at_random(&random, 8 << trial % 3, 3 + trial % 5, precoders[trial % 4]);
        const floe_expression_request request = request_for(start, 4, 4e6);
        double bound;
        floe_design *chosen = floe_choose_expressions(start, &request, NULL, &bound);
        assert_int_equal(chosen->precoder.kind, FLOE_PRECODER_EXPLICIT);
        assert_int_equal(floe_design_distance(start, chosen), 0);
        assert_relative(bound, union_bound(chosen, 4), 1e-5);
        assert_true(union_bound(chosen, 4) <= union_bound(start, 4) * (1 + 1e-9));
        floe_design_destroy(start);
        floe_design_destroy(chosen);
    }
}

/* Frozen bits 8, 9, 10 and 12 follow message bits, and have 2 + 2 + 2 + 3 coefficients. */
TEST(it_finds_the_best_of_all_precoders)
{
    floe_design *design = design_from("info:16:6,7,11,13-15", "none");
    const floe_expression_request request = request_for(design, 3, 4e6);
    floe_design *chosen = floe_choose_expressions(design, &request, NULL, NULL);
    const double plain = union_bound(design, 3);
    double least = plain;
    for (int choice = 0; choice < 1 << 9; choice++) {
        int rest = choice;
        for (int i = 8; i <= 12; i++) {
            int terms[3], count = 0;
            for (int j = 0; !design->set[i] && j < i; j++) {
                if (design->set[j] && rest & 1)
                    terms[count++] = j;
                rest >>= design->set[j];
            }
            floe_design_set_expression(design, i, terms, count, NULL);
        }
        least = fmin(least, union_bound(design, 3));
    }
    assert_true(least < 0.95 * plain);
    assert_relative(union_bound(chosen, 3), least, 1e-9);
    floe_design_destroy(design);
    floe_design_destroy(chosen);
}

TEST(it_raises_the_distance_above_the_least_row_weight)
{
    floe_design *design = design_from("info:32:7,11,13,14,15,19,23,27,29,30,31", "pi");
    const floe_expression_request request = request_for(design, 10, 3e7);
    floe_design *chosen = floe_choose_expressions(design, &request, NULL, NULL);
    long double *before = reference_spectrum(design), *after = reference_spectrum(chosen);
    assert_int_equal(reference_distance(before), 8);
    assert_true(reference_distance(after) > 8);
    free(before);
    free(after);
    floe_design_destroy(design);
    floe_design_destroy(chosen);
}

TEST(a_request_gives_one_design_and_a_warm_start_keeps_its_gain)
{
    floe_design *start = design_from(SET_32_12, "pi");
    floe_expression_request request = request_for(start, 5, 2e7);
    floe_design *first = floe_choose_expressions(start, &request, NULL, NULL);
    floe_design *second = floe_choose_expressions(start, &request, NULL, NULL);
    assert_true(floe_design_equal(first, second));
    request.work = 1;
    floe_design *idle = floe_choose_expressions(first, &request, NULL, NULL);
    assert_true(floe_design_equal(first, idle));
    floe_design_destroy(start);
    floe_design_destroy(first);
    floe_design_destroy(second);
    floe_design_destroy(idle);
}

static int terms_of(const floe_design *design)
{
    int terms = 0;
    for (int i = 0; i < design->length; i++)
        terms += design->expressions[i].count;
    return terms;
}

TEST(shorter_expressions_keep_the_bound)
{
    int before = 0, after = 0;
    floe_random random = floe_random_start(4, 0);
    for (int trial = 0; trial < 8; trial++) {
        floe_design *start = trial < 2 ? design_from(SET_32_12, trial ? "pi" : "pac")
                                       : design_at_random(&random, 8 << trial % 3, trial, "pi");
        floe_expression_request request = request_for(start, 4, trial % 2 ? 4e6 : 1);
        floe_design *dense = floe_choose_expressions(start, &request, NULL, NULL);
        request.work = 2e7;
        floe_design *sparse = floe_shorten_expressions(dense, &request, NULL);
        assert_int_equal(floe_design_distance(start, sparse), 0);
        assert_true(union_bound(sparse, 4) <= 1.01 * union_bound(dense, 4));
        assert_true(terms_of(sparse) <= terms_of(dense));
        before += terms_of(dense);
        after += terms_of(sparse);
        floe_design_destroy(start);
        floe_design_destroy(dense);
        floe_design_destroy(sparse);
    }
    assert_true(after < before / 2);
}

TEST(it_can_be_cancelled)
{
    floe_design *start = design_from(SET_32_12, "pi");
    const floe_expression_request request = request_for(start, 5, 1e15);
    canceller listener = canceller_after(3);
    assert_null(floe_choose_expressions(start, &request, &listener.progress, NULL));
    assert_null(floe_shorten_expressions(start, &request, &listener.progress));
    floe_design_destroy(start);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bound_is_the_codes_own_and_never_above_the_starts),
        cmocka_unit_test(it_finds_the_best_of_all_precoders),
        cmocka_unit_test(it_raises_the_distance_above_the_least_row_weight),
        cmocka_unit_test(a_request_gives_one_design_and_a_warm_start_keeps_its_gain),
        cmocka_unit_test(shorter_expressions_keep_the_bound),
        cmocka_unit_test(it_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
