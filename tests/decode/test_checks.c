/* The short checks hold on every codeword, and keep a path's syndrome small. */
#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "decode/fast/schedule.h"
#include "decode/lanes.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"

enum {
    LENGTH = 512,
    WORDS = LENGTH / 64
};

static void assert_lanes_encode(const floe_design *design, floe_random *random)
{
    floe_constraints *constraints = floe_constraints_create(design);
    floe_checks *checks = floe_checks_create(constraints);
    floe_lanes drawn[LENGTH], bits[LENGTH] = {0};
    for (int k = 0; k < constraints->dimension; k++)
        drawn[k] = bits[constraints->channel[k]] = (floe_lanes)floe_random_bits(random);
    floe_lanes_complete(checks, bits);
    floe_lanes_transform(bits, design->length);
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        uint64_t values[WORDS], expected[WORDS] = {0}, actual[WORDS] = {0};
        floe_lanes_extract(drawn, constraints->dimension, lane, values);
        floe_expand(constraints, values, expected);
        floe_transform(expected, design->length);
        floe_lanes_extract(bits, design->length, lane, actual);
        assert_memory_equal(actual, expected, sizeof actual);
    }
    floe_checks_destroy(checks);
    floe_constraints_destroy(constraints);
}

TEST(a_block_is_encoded_as_each_of_its_frames_is)
{
    floe_random random = floe_random_start(3, 0);
    for (int length = 2; length <= LENGTH; length *= 2) {
        for (int p = 0; p < (length < 8 ? FLOE_PRECODER_CRC : PRECODER_SAMPLES); p++) {
            floe_design *design =
                design_at_random(&random, length, length / 2, precoder_samples[p]);
            assert_lanes_encode(design, &random);
            floe_design_destroy(design);
        }
    }
}

static int syndrome_words(const char *precoder)
{
    floe_design *design = design_by_recipe("pw:4096,2048", precoder);
    floe_constraints *constraints = floe_constraints_create(design);
    floe_checks *checks = floe_checks_create(constraints);
    floe_schedule schedule = floe_schedule_create(constraints, checks, design->length);
    const int words = schedule.syndrome_words;
    floe_schedule_release(&schedule);
    floe_checks_destroy(checks);
    floe_constraints_destroy(constraints);
    floe_design_destroy(design);
    return words;
}

TEST(a_precoder_with_little_memory_has_a_short_syndrome)
{
    assert_int_equal(syndrome_words("none"), 0);
    assert_int_equal(syndrome_words("pac"), 1);
    assert_int_equal(syndrome_words("crc:crc11"), 1);
    assert_in_range(syndrome_words("pi"), 1, 3); /* 38 phases */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_block_is_encoded_as_each_of_its_frames_is),
        cmocka_unit_test(a_precoder_with_little_memory_has_a_short_syndrome),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
