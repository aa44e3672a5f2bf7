/* Advice, against making every swap and evaluating it. */
#include <math.h>

#include "base/memory.h"
#include "bounds/advice.h"
#include "bounds/evaluator.h"
#include "tests/support/canceller.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"

enum {
    MOST = 64
};

typedef struct {
    floe_design *design;
    floe_settings settings;
    floe_figures before;
    floe_figures after[MOST][MOST]; /* [freeze][unfreeze] */
} survey;

static survey *survey_of(const char *recipe, const char *precoder, int swaps)
{
    floe_random random = floe_random_start(17, (uint64_t)swaps);
    survey *s = FLOE_NEW(survey, 1);
    floe_design *design = s->design = design_by_recipe(recipe, precoder);
    swap_at_random(design, &random, swaps);
    s->settings = floe_settings_default(design->length, floe_design_dimension(design));
    s->settings.list = 4;
    floe_evaluate(design, &s->settings, NULL, &s->before);
    floe_evaluator *evaluator = floe_evaluator_create();
    for (int i = 0; i < design->length; i++)
        for (int j = 0; j < design->length; j++) {
            if (!design->set[i] || design->set[j])
                continue;
            floe_design *swapped = floe_design_copy(design);
            floe_suggestion_apply(&(floe_suggestion){.freeze = i, .unfreeze = j}, swapped);
            floe_evaluator_set(evaluator, swapped, &s->settings);
            floe_evaluator_all(evaluator, INFINITY, NULL, &s->after[i][j]);
            floe_design_destroy(swapped);
        }
    floe_evaluator_destroy(evaluator);
    return s;
}

static survey *surveys[4];

static int make_surveys(__attribute__((unused)) void **state)
{
    surveys[0] = survey_of("ga:32,16", "pac", 2);
    surveys[1] = survey_of("nr:16,5", "crc:0xB", 1);
    surveys[2] = survey_of("ga:2,1", NULL, 0);
    surveys[3] = survey_of("rm:64,30", NULL, 0);
    return 0;
}

static int free_surveys(__attribute__((unused)) void **state)
{
    for (int s = 0; s < FLOE_COUNT(surveys); s++) {
        floe_design_destroy(surveys[s]->design);
        free(surveys[s]);
    }
    return 0;
}

static void check_effects(const survey *s, int marked, floe_figure_id id)
{
    const bool *set = s->design->set;
    floe_swap_effect effects[MOST];
    assert_true(floe_swap_effects(s->design, &s->settings, marked, id, NULL, effects));
    for (int j = 0; j < s->design->length; j++) {
        if (set[j] == set[marked]) {
            assert_int_equal(effects[j].value.status, FLOE_VALUE_UNAVAILABLE);
            continue;
        }
        const floe_figures *after = set[j] ? &s->after[j][marked] : &s->after[marked][j];
        const long double expected = after->value[id].number;
        if (floe_swap_effect_is_estimate(id)) {
            assert_true(effects[j].value.number >= expected * (1 - 1e-6));
            assert_relative(effects[j].value.number, expected, 0.05);
        } else {
            assert_relative(effects[j].value.number, expected, 1e-11);
            assert_int_equal(effects[j].verdict, floe_figure_compare(id, after, &s->before));
        }
    }
}

TEST(the_effect_of_a_swap_is_what_evaluating_it_gives)
{
    for (int s = 0; s < 3; s++)
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
            for (int marked = surveys[s]->design->length - 1; marked >= 0; marked -= s ? 1 : 5)
                check_effects(surveys[s], marked, id);
}

static bool is_allowed(const survey *s, const floe_advice_request *request, int i, int j)
{
    if (!s->design->set[i] || s->design->set[j] ||
        (request->pinned && (request->pinned[i] || request->pinned[j])))
        return false;
    const long double value = s->after[i][j].value[request->limited].number;
    return !request->has_limit ||
           (request->limited == FLOE_D_MIN ? value >= request->limit : value <= request->limit);
}

/* Each swap listed must be allowed, exact, and beaten only by swaps listed before it. */
static void check_advice(const survey *s, floe_advice_request request)
{
    static floe_advice advice;
    floe_error error;
    assert_ok(floe_suggest(s->design, &s->settings, &request, NULL, &advice, &error), error);
    const int length = s->design->length;
    int allowed = 0;
    for (int pair = 0; pair < length * length; pair++)
        allowed += is_allowed(s, &request, pair / length, pair % length);
    assert_int_equal(advice.count, FLOE_MIN(allowed, request.count));
    for (int k = 0; k < advice.count; k++) {
        const floe_suggestion *swap = &advice.swaps[k];
        assert_true(is_allowed(s, &request, swap->freeze, swap->unfreeze));
        const floe_figures *expected = &s->after[swap->freeze][swap->unfreeze];
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
            if (id == request.figure || floe_figure_tier(id) != FLOE_TIER_WEIGHTS)
                assert_near(swap->figures.value[id].number, expected->value[id].number, 0);
        int better = 0;
        for (int i = 0; i < length; i++)
            for (int j = 0; j < length; j++)
                better +=
                    is_allowed(s, &request, i, j) &&
                    floe_figure_compare(request.figure, &s->after[i][j], expected) == FLOE_BETTER;
        if (better > k)
            fail_msg("N = %d, %s: %d swaps beat number %d", length,
                     floe_figure_about(request.figure)->key, better, k + 1);
    }
}

TEST(the_swaps_suggested_are_the_best_of_all)
{
    for (int s = 0; s < FLOE_COUNT(surveys); s++)
        for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
            check_advice(surveys[s], (floe_advice_request){.figure = id, .count = 4});
}

TEST(limits_and_pins_are_kept)
{
    static const floe_figure_id pairs[][2] = {
        {FLOE_TSB, FLOE_D_APX},      {FLOE_D_APX, FLOE_TSB},       {FLOE_D_TIGHT, FLOE_SC_UPPER},
        {FLOE_SC_UPPER, FLOE_D_MIN}, {FLOE_UNION, FLOE_PATH_LOSS}, {FLOE_AUB, FLOE_D_LOW}};
    bool pinned[MOST];
    for (int i = 0; i < MOST; i++)
        pinned[i] = i % 7 == 0;
    for (int s = 0; s < FLOE_COUNT(surveys); s++)
        for (int p = 0; p < FLOE_COUNT(pairs); p++) {
            const double now = (double)surveys[s]->before.value[pairs[p][1]].number;
            const double limit = pairs[p][1] == FLOE_D_MIN ? now : now * 1.2;
            check_advice(surveys[s], (floe_advice_request){pairs[p][0], true, pairs[p][1], limit, 3,
                                                           p % 2 ? pinned : NULL});
        }
    check_advice(surveys[0], (floe_advice_request){FLOE_TSB, true, FLOE_D_APX, 0, 3, NULL});
}

TEST(advice_can_be_cancelled_at_any_stage)
{
    static floe_advice advice;
    const survey *s = surveys[0];
    const floe_advice_request request = {FLOE_TSB, true, FLOE_D_APX, 5, 3, NULL};
    floe_error error;
    for (int reports = 0;; reports += 1 + reports / 4) {
        canceller stop = canceller_after(reports);
        if (floe_suggest(s->design, &s->settings, &request, &stop.progress, &advice, &error)) {
            assert_true(reports > 50 && stop.allowed >= 0);
            break;
        }
        assert_int_equal(error.kind, FLOE_ERROR_CANCELLED);
        assert_int_equal(advice.count, 0);
    }
    floe_swap_effect effects[MOST];
    canceller stop = canceller_after(3);
    assert_false(
        floe_swap_effects(s->design, &s->settings, 31, FLOE_D_APX, &stop.progress, effects));
}

TEST(a_figure_that_is_not_available_is_refused)
{
    static floe_advice advice;
    floe_design *design = design_by_recipe("pw:16384,4", NULL);
    const floe_settings settings = {.list = 2};
    const floe_advice_request request = {.figure = FLOE_TSB, .count = 1};
    floe_error error;
    assert_false(floe_suggest(design, &settings, &request, NULL, &advice, &error));
    assert_int_equal(error.kind, FLOE_ERROR_UNAVAILABLE);
    floe_swap_effect *effects = FLOE_NEW(floe_swap_effect, 16384);
    assert_true(floe_swap_effects(design, &settings, 0, FLOE_TSB, NULL, effects));
    assert_int_equal(effects[16383].value.status, FLOE_VALUE_UNAVAILABLE);
    free(effects);
    floe_design_destroy(design);
}

TEST(the_longest_code_gets_advice)
{
    static floe_advice advice;
    floe_design *design = design_by_recipe("pw:65536,2", NULL);
    const floe_settings settings = {.list = 2};
    /* With all but two channels pinned there is one swap. */
    bool *pinned = FLOE_NEW(bool, 65536);
    for (int i = 1; i < 65535; i++)
        pinned[i] = true;
    const floe_advice_request held = {
        .figure = FLOE_ORDER_VIOLATIONS, .count = 1, .pinned = pinned};
    assert_true(floe_suggest(design, &settings, &held, NULL, &advice, NULL));
    assert_int_equal(advice.count, 1);
    assert_int_equal(advice.swaps[0].freeze, 65535);
    assert_true(advice.swaps[0].figures.value[FLOE_ORDER_VIOLATIONS].number == 2);
    free(pinned);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_effect_of_a_swap_is_what_evaluating_it_gives),
        cmocka_unit_test(the_swaps_suggested_are_the_best_of_all),
        cmocka_unit_test(limits_and_pins_are_kept),
        cmocka_unit_test(advice_can_be_cancelled_at_any_stage),
        cmocka_unit_test(a_figure_that_is_not_available_is_refused),
        cmocka_unit_test(the_longest_code_gets_advice),
    };
    return cmocka_run_group_tests(tests, make_surveys, free_surveys);
}
