/* What is said of an estimate whose parts are known. */
#include <math.h>

#include "tests/support/check.h"
#include "ui/reports/diagnosis.h"
#include "ui/reports/estimate_table.h"

static const floe_decoder_spec list_of_8 = {.kind = FLOE_DECODER_SCL, .list = 8};
static const floe_decoder_spec no_list = {.kind = FLOE_DECODER_SC};

static double shares[8] = {[3] = 0.2, [5] = 0.6, [6] = 0.15, [7] = 0.05};

static floe_design *small_code(void)
{
    return floe_design_create(8, (const bool[8]){[3] = true, [5] = true, [6] = true, [7] = true});
}

static floe_fer_result with_ml_share(double share)
{
    return (floe_fer_result){.fer = {1e-8, 9e-9, 1.1e-8},
                             .ml = {share * 1e-8, share * 9e-9, share * 1.1e-8},
                             .undetected = {0, 0, 3e-11},
                             .lost_at = shares,
                             .method = FLOE_FER_SPLITTING,
                             .converged = true,
                             .decodings = 1000};
}

TEST(the_advice_follows_the_larger_part)
{
    floe_design *design = small_code();
    floe_fer_result estimate = with_ml_share(0.07);
    diagnosis found = diagnosis_of(design, list_of_8, &estimate);
    assert_string_equal(found.cause.text, "limited by the list (93 % of errors)");
    assert_string_equal(found.losses.text, "5 (60%) 3 (20%) 6 (15%)");
    assert_contains(found.remedy.text, "larger list would help,");
    assert_contains(diagnosis_of(design, no_list, &estimate).remedy.text, "A list decoder");

    estimate = with_ml_share(0.95);
    found = diagnosis_of(design, list_of_8, &estimate);
    assert_int_equal(found.limit, FLOE_LIMIT_CODE);
    assert_contains(found.remedy.text, "a precoder or a CRC to raise the distance.");
    assert_lacks(diagnosis_of(design, no_list, &estimate).remedy.text, "CRC");
    estimate = with_ml_share(0.5);
    assert_int_equal(diagnosis_of(design, list_of_8, &estimate).limit, FLOE_LIMIT_BOTH);
    floe_design_destroy(design);
}

TEST(nothing_is_advised_from_an_estimate_that_cannot_tell)
{
    floe_design *design = small_code();
    floe_fer_result estimates[] = {with_ml_share(NAN), with_ml_share(1), with_ml_share(0),
                                   with_ml_share(0)};
    estimates[1].fer.high = 5e-8;
    estimates[2].fer.value = 0;
    /* The errors that it may miss are ML errors. */
    estimates[3].floor_unknown = true;
    for (int e = 0; e < 4; e++)
        assert_string_equal(diagnosis_of(design, list_of_8, &estimates[e]).remedy.text, "");
    floe_design_destroy(design);
}

/* It takes over `rows`. The text lasts until the next call. */
static const char *text_of(table *rows)
{
    static char text[4096];
    FILE *out = fmemopen(text, sizeof text, "w");
    table_print_text(rows, out);
    fclose(out);
    table_destroy(rows);
    return text;
}

TEST(the_tables_give_the_parts_and_every_doubt)
{
    floe_design *design = small_code();
    floe_fer_result results[] = {with_ml_share(0.25), with_ml_share(0), with_ml_share(0)};
    results[1].converged = results[2].converged = false;
    results[2].floor_unknown = true;
    result_point points[3];
    for (int p = 0; p < 3; p++)
        points[p] = result_point_estimated(
            list_of_8, floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, p, 0.5), &results[p]);
    const error_curve curve = {"small", design, {points, 3}};
    const estimated_curve estimates = {&curve, results, 3, 0.2};

    const char *text = text_of(estimate_table_of_rates(&estimates));
    assert_contains(text, "splitting  0.0 s  cut short\n");
    assert_contains(text, "splitting  0.0 s  floor unknown\n");
    assert_contains(text, "may lie above the interval");
    assert_contains(text_of(estimate_table_of_causes(&estimates)),
                    "2.5e-09    25   7.5e-09   < 3.0e-11  5 (60%) 3 (20%) 6 (15%)\n");

    table *rows = estimate_table_for_programs(&estimates, 1);
    json_t *json = table_json(rows);
    json_t *expected = json_pack("[[if][if][if][if]]", 5, 0.6, 3, 0.2, 6, 0.15, 7, 0.05);
    assert_true(json_equal(json_object_get(json_array_get(json, 0), "lost_at"), expected));
    json_decref(expected);
    json_decref(json);
    table_destroy(rows);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_advice_follows_the_larger_part),
        cmocka_unit_test(nothing_is_advised_from_an_estimate_that_cannot_tell),
        cmocka_unit_test(the_tables_give_the_parts_and_every_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
