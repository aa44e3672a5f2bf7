#include <string.h>

#include "base/memory.h"
#include "search/breeding.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "ui/commands/common/checkpoint.h"

static int count_differences(const bool *a, const bool *b, int from, int to)
{
    int count = 0;
    for (int i = from; i < to; i++)
        count += a[i] != b[i];
    return count;
}

TEST(children_keep_the_rate_and_take_after_their_parents)
{
    static const bool empty[32];
    floe_breeder breeder = {32, NULL, floe_random_start(1, 0)};
    for (int round = 0; round < 200; round++) {
        floe_design *a = design_at_random(&breeder.random, 32, 1 + round % 31, "none");
        floe_design *b = design_at_random(&breeder.random, 32, a->size, "none");
        bool child[32];
        floe_cross(&breeder, a->set, b->set, child);
        assert_int_equal(count_differences(child, empty, 0, 32), a->size);
        assert_int_equal(
            count_differences(child, a->set, 0, 16) + count_differences(child, b->set, 16, 32),
            abs(count_differences(a->set, empty, 0, 16) - count_differences(b->set, empty, 0, 16)));
        memcpy(child, a->set, sizeof child);
        floe_mutate(&breeder, child);
        assert_int_equal(count_differences(child, a->set, 0, 32), 2);
        assert_int_equal(count_differences(child, empty, 0, 32), a->size);
        floe_design_destroy(a);
        floe_design_destroy(b);
    }
}

TEST(a_generation_has_twenty_members_unless_the_code_has_fewer)
{
    static const struct {
        const char *literal;
        int members;
    } cases[] = {{"info:32:16-31", 20}, {"info:4:3", 4}, {"info:2:0,1", 1}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_design *parent = design_from(cases[c].literal, "none");
        floe_breeder breeder = {parent->length, NULL, floe_random_start(1, 0)};
        bool *members[20];
        const int count = floe_breed(&breeder, &parent->set, 1, 5, members);
        assert_int_equal(count, cases[c].members);
        assert_memory_equal(members[0], parent->set, (size_t)parent->length);
        for (int m = count - 1; m >= 0; m--) {
            assert_false(floe_sets_contain(members, m, members[m], parent->length));
            free(members[m]);
        }
        floe_design_destroy(parent);
    }
}

static floe_evolution *begin(const char *start, const char *decoder, double target, int threads)
{
    floe_design *design = design_from(start, "none");
    floe_evolve_settings settings = {
        .simulation = {.channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 3, 0.5),
                       .seed = 1,
                       .limits = {60, 100000},
                       .workers = {threads}},
        .mutation = FLOE_MUTATION_BORDER,
        .parents = 3,
        .target = target,
    };
    assert_true(floe_decoder_parse(decoder, &settings.simulation.decoder, NULL));
    floe_evolution *evolution =
        floe_evolution_create(&settings, &(const floe_design *){design}, 1, NULL);
    floe_design_destroy(design);
    return evolution;
}

static void run_to(floe_evolution *evolution, int generations)
{
    floe_error error;
    while (evolution->generations < generations && !floe_evolution_is_over(evolution))
        assert_ok(floe_evolution_step(evolution, NULL, &error), error);
}

static const char POOR_SET[] = "info:32:3,5,12-15,22-31";
static const char REED_MULLER[] = "info:32:7,11,13-15,19,21-23,25-31";

TEST(from_a_poor_set_it_finds_the_reed_muller_code)
{
    floe_evolution *evolution = begin(POOR_SET, "scl-4", 0, 1);
    run_to(evolution, 14);
    floe_evolve_result result;
    assert_true(floe_evolution_conclude(evolution, NULL, &result, NULL));
    floe_design *best = design_from(REED_MULLER, "none");
    assert_true(floe_design_equal(result.winner, best));
    assert_true(floe_tally_fer(&result.winner_tally).high <
                floe_tally_fer(&result.start_tally).low);
    floe_design_destroy(best);
    floe_design_destroy(result.winner);
    floe_design_destroy(result.best_start);
    floe_evolution_destroy(evolution);
}

static bool refuse(floe_progress *self, double fraction, const char *what)
{
    (void)self;
    (void)what;
    return fraction < 0.5;
}

TEST(a_restored_state_takes_the_same_course_on_other_threads)
{
    floe_evolution *unbroken = begin(POOR_SET, "bp-10", 0.15, 1);
    floe_evolution *first = begin(POOR_SET, "bp-10", 0.15, 2);
    floe_evolution *second = begin(POOR_SET, "bp-10", 0.15, 3);
    run_to(unbroken, 8);
    run_to(first, 2);
    assert_false(floe_evolution_step(first, &(floe_progress){refuse}, NULL));
    json_t *saved = evolve_state(first), *damaged = json_deep_copy(saved);
    json_object_set_new(damaged, "parents", json_pack("[s]", "1,2"));
    assert_false(evolve_restore(second, damaged));
    assert_true(evolve_restore(second, saved));
    run_to(second, 8);
    json_t *expected = evolve_state(unbroken), *found = evolve_state(second);
    assert_true(json_equal(found, expected) && !json_equal(found, saved));
    json_t *states[] = {saved, damaged, expected, found};
    for (int s = 0; s < FLOE_COUNT(states); s++)
        json_decref(states[s]);
    floe_evolution_destroy(unbroken);
    floe_evolution_destroy(first);
    floe_evolution_destroy(second);
}

/* This code fails about 4 times in 100 under SC, and about 1.4 times under ML. */
TEST(a_target_gives_the_least_list_that_meets_it)
{
    static const struct {
        double target;
        int least, most;
    } cases[] = {{0.2, 1, 1}, {0.025, 2, 3}, {1e-3, 0, 0}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_evolution *evolution = begin(REED_MULLER, "scl-16", cases[c].target, 1);
        run_to(evolution, 1);
        assert_in_range(evolution->history[evolution->generations - 1].least_effort, cases[c].least,
                        cases[c].most);
        assert_int_equal(evolution->champion != NULL, cases[c].least > 0);
        floe_evolution_destroy(evolution);
    }
    assert_null(begin(REED_MULLER, "sc", 0.1, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(children_keep_the_rate_and_take_after_their_parents),
        cmocka_unit_test(a_generation_has_twenty_members_unless_the_code_has_fewer),
        cmocka_unit_test(from_a_poor_set_it_finds_the_reed_muller_code),
        cmocka_unit_test(a_restored_state_takes_the_same_course_on_other_threads),
        cmocka_unit_test(a_target_gives_the_least_list_that_meets_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
