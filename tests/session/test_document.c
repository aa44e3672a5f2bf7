#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "ui/session/session.h"

enum {
    LENGTH = 64,
    STEPS = 300
};

static record *record_of(floe_design *design)
{
    record *opened = record_create(design, "start");
    opened->settings = floe_settings_default(design->length, floe_design_dimension(design));
    opened->has_settings = true;
    return opened;
}

static void edit_at_random(document *edited, floe_random *random)
{
    bool flags[LENGTH] = {0};
    flags[floe_random_below(random, LENGTH)] = flags[floe_random_below(random, LENGTH)] = true;
    floe_settings settings = edited->now->settings;
    floe_design *other = floe_design_copy(edited->now->design);
    switch (floe_random_below(random, 5)) {
    case 0:
        document_toggle(edited, flags, NULL);
        break;
    case 1:
        document_swap(edited, floe_random_below(random, LENGTH), floe_random_below(random, LENGTH),
                      NULL);
        break;
    case 2:
        settings.list = 1 + floe_random_below(random, 64);
        document_set_settings(edited, &settings);
        break;
    case 3:
        document_pin(edited, flags, floe_random_below(random, 3) == 0);
        break;
    default:
        swap_at_random(other, random, 1);
        with_precoder(other, precoder_samples[floe_random_below(random, PRECODER_SAMPLES)]);
        document_apply(edited, other, NULL);
    }
    floe_design_destroy(other);
}

static void assert_same_state(const document *a, const document *b)
{
    assert_true(floe_design_equal(a->now->design, b->now->design));
    assert_int_equal(a->now->design->size, b->now->design->size);
    assert_true(floe_settings_equal(&a->now->settings, &b->now->settings));
    assert_memory_equal(a->pins, b->pins, LENGTH * sizeof *a->pins);
    assert_int_equal(a->target, b->target);
}

TEST(undo_and_redo_restore_every_state)
{
    floe_random random = floe_random_start(5, 0);
    document *edited = document_create(record_of(design_at_random(&random, LENGTH, 32, "none")));
    document *states[STEPS + 1] = {document_copy(edited)};
    for (int s = 1; s <= STEPS; s++) {
        while (edited->version == states[s - 1]->version)
            edit_at_random(edited, &random);
        states[s] = document_copy(edited);
    }
    for (int s = STEPS - 1; s >= 0; s--) {
        assert_true(document_undo(edited, NULL));
        assert_same_state(edited, states[s]);
    }
    assert_false(document_undo(edited, NULL));
    assert_false(document_is_modified(edited));
    for (int s = 1; s <= STEPS; s++) {
        assert_true(document_redo(edited, NULL));
        assert_same_state(edited, states[s]);
    }
    assert_false(document_redo(edited, NULL));
    for (int s = 0; s <= STEPS; s++)
        document_destroy(states[s]);
    document_destroy(edited);
}

TEST(a_refused_edit_changes_nothing)
{
    document *edited = document_create(record_of(design_from("info:4:3", "none")));
    const bool last[] = {0, 0, 0, 1};
    floe_error error;
    assert_false(document_toggle(edited, last, &error));
    assert_contains(error.message, "at least one information channel");
    assert_false(document_swap(edited, 0, 1, &error));
    assert_contains(error.message, "both frozen");
    document_pin(edited, last, true);
    assert_false(document_swap(edited, 2, 3, &error));
    assert_contains(error.message, "3 is pinned");
    assert_false(document_is_modified(edited));
    document_destroy(edited);
}

TEST(an_edited_design_does_not_pass_for_the_saved_one)
{
    document *edited = document_create(record_of(design_from("info:4:3", "none")));
    document_mark_saved(edited, "mine");
    edited->now->figures.value[FLOE_D_MIN] = (floe_value){FLOE_VALUE_KNOWN, 4};
    assert_true(document_swap(edited, 2, 3, NULL));
    assert_int_equal(edited->now->figures.value[FLOE_D_MIN].status, FLOE_VALUE_PENDING);
    record *snapshot = document_snapshot(edited);
    assert_string_equal(snapshot->name, "");
    assert_string_equal(record_label(snapshot), "mine (edited)");
    record_destroy(snapshot);
    document_destroy(edited);
}

TEST(a_job_s_edit_is_taken_back_unless_the_user_went_on)
{
    session *screen = session_create(SESSION_WORKBENCH, NULL);
    session_open(screen, record_of(design_from("info:8:7", "none")));
    session *first = session_fork(screen);
    session *second = session_fork(screen);
    assert_true(document_swap(first->document, 7, 6, NULL));
    assert_true(document_swap(first->document, 6, 5, NULL));
    assert_true(document_swap(second->document, 7, 3, NULL));
    assert_true(session_join(screen, first, NULL));
    assert_false(session_join(screen, second, NULL));
    assert_true(screen->document->now->design->set[5]);
    assert_true(document_undo(screen->document, NULL));
    assert_false(document_is_modified(screen->document));
    session_destroy(second);
    session_destroy(first);
    session_destroy(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(undo_and_redo_restore_every_state),
        cmocka_unit_test(a_refused_edit_changes_nothing),
        cmocka_unit_test(an_edited_design_does_not_pass_for_the_saved_one),
        cmocka_unit_test(a_job_s_edit_is_taken_back_unless_the_user_went_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
