#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "decode/lanes.h"
#include "decode/type.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

typedef struct {
    floe_training_source training;
    int length;
} clean_training;

static void send_clean(floe_training_source *self, uint64_t number, float *llr)
{
    (void)number;
    for (int j = 0; j < ((clean_training *)self)->length * FLOE_LANES; j++)
        llr[j] = 1;
}

/* The bit errors in u of SQ with no bias, on the frames of tally_of. */
static uint64_t unbiased_bit_errors(const floe_design *design, int list, int frames)
{
    const int length = design->length;
    floe_constraints *constraints = floe_constraints_create(design);
    floe_checks *checks = floe_checks_create(constraints);
    clean_training training = {{send_clean}, length};
    const floe_decoder_setup setup = {
        {FLOE_DECODER_SQ, .list = list}, design, constraints, checks, &training.training};
    floe_decoder *sq = floe_sq_type.create(&setup);
    float *block = FLOE_NEW_ALIGNED(float, length *FLOE_LANES);
    floe_link *link =
        floe_link_create(design, decoder_named("sc", FLOE_KERNEL_BEST), awgn_at(design, 1));
    uint64_t errors = 0;
    for (uint64_t frame = 0; frame < (uint64_t)frames; frame++) {
        uint64_t sent[8] = {0}, u[8] = {0}, message[8] = {0};
        float llr[512];
        floe_link_frame(link, 1, frame, sent, llr);
        for (int i = 0; i < length; i++)
            block[i * FLOE_LANES] = llr[i];
        floe_lanes decided[512];
        floe_decoding result;
        sq->decode(sq, &(floe_block){.llr = block, .wanted = 1}, decided, &result);
        assert_in_range(result.effort, length, length * list);
        floe_lanes_extract(decided, length, 0, u);
        floe_bits_xor(u, sent, floe_words(length));
        floe_message_of(design, constraints, u, message);
        for (int w = 0; w < FLOE_COUNT(message); w++)
            errors += (uint64_t)__builtin_popcountll(message[w]);
    }
    floe_link_destroy(link);
    free(block);
    sq->destroy(sq);
    floe_checks_destroy(checks);
    floe_constraints_destroy(constraints);
    return errors;
}

/* It then visits each phase's paths from the best on, and the first L of those are SCL's list. */
TEST(with_no_bias_it_decides_as_list_decoding_does)
{
    static const struct {
        const char *recipe;
        int list, frames;
    } cases[] = {
        {"pw:8,4", 16, 300}, {"rm:64,32", 1, 200}, {"rm:128,64", 7, 100}, {"pw:512,256", 16, 24}};
    floe_random random = floe_random_start(3, 0);
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        for (int p = 0; p < PRECODER_SAMPLES; p++) {
            floe_design *design = design_by_recipe(cases[c].recipe, NULL);
            swap_at_random(design, &random, 1);
            with_precoder(design, precoder_samples[p]);
            const floe_decoder_spec scl = {FLOE_DECODER_SCL, cases[c].list, 0, FLOE_KERNEL_PLAIN};
            const floe_tally expected = tally_of(design, scl, awgn_at(design, 1), cases[c].frames);
            assert_true(expected.bit_errors > 0);
            assert_int_equal(unbiased_bit_errors(design, cases[c].list, cases[c].frames),
                             expected.bit_errors);
            floe_design_destroy(design);
        }
}

TEST(the_bias_keeps_the_error_rate_and_saves_most_visits)
{
    floe_design *design = design_by_recipe("rm:128,64", "pac");
    const floe_channel_spec channels[] = {awgn_at(design, 2),
                                          floe_channel_at_ebn0(FLOE_CHANNEL_RAYLEIGH, 4, 0.5)};
    for (int c = 0; c < FLOE_COUNT(channels); c++) {
        const floe_tally sq =
            tally_of(design, decoder_named("sq-32", FLOE_KERNEL_BEST), channels[c], 5000);
        const floe_tally scl =
            tally_of(design, decoder_named("scl-32", FLOE_KERNEL_BEST), channels[c], 5000);
        assert_relative(tally_fer(sq), tally_fer(scl), 0.15);
        assert_true(sq.effort < 4 * 128 * sq.frames);
    }
    floe_design_destroy(design);
}

TEST(the_largest_list_makes_almost_only_the_errors_of_ml)
{
    floe_design *design = design_by_recipe("rm:128,64", "pac");
    const floe_tally tally =
        tally_of(design, decoder_named("sq-16384", FLOE_KERNEL_BEST), awgn_at(design, 1), 400);
    assert_true(tally.frame_errors > 20);
    assert_relative(tally.ml_errors, tally.frame_errors, 0.2);
    floe_design_destroy(design);
}

TEST(a_clean_frame_visits_each_phase_once)
{
    static const char *const codes[] = {"info:2:1", "info:4:0-3", "info:64:63",
                                        "info:65536:99-4095"};
    for (int c = 0; c < FLOE_COUNT(codes); c++) {
        floe_design *design = design_from(codes[c], "none");
        const floe_tally tally =
            tally_of(design, decoder_named("sq-4", FLOE_KERNEL_BEST), awgn_at(design, 45), 3);
        assert_int_equal(tally.frame_errors, 0);
        assert_int_equal(tally.effort, 3 * design->length);
        floe_design_destroy(design);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_no_bias_it_decides_as_list_decoding_does),
        cmocka_unit_test(the_bias_keeps_the_error_rate_and_saves_most_visits),
        cmocka_unit_test(the_largest_list_makes_almost_only_the_errors_of_ml),
        cmocka_unit_test(a_clean_frame_visits_each_phase_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
