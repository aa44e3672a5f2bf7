/* With room for every codeword, the plain decoder and the link's counting against brute force. */
#include "base/bits.h"
#include "code/encoder.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"

enum {
    MOST_LENGTH = 64,
    FRAMES = 100
};

static double correlation(uint64_t codeword, const float *llr, int length)
{
    double sum = 0;
    for (int i = 0; i < length; i++)
        sum += codeword >> i & 1 ? -llr[i] : llr[i];
    return sum;
}

static uint64_t likeliest_message(const floe_design *design, const floe_constraints *constraints,
                                  const float *llr)
{
    uint64_t best = 0;
    double best_correlation = correlation(0, llr, design->length);
    for (uint64_t message = 1; message >> constraints->dimension == 0; message++) {
        uint64_t codeword;
        floe_encode(design, constraints, &message, &codeword);
        if (correlation(codeword, llr, design->length) > best_correlation) {
            best_correlation = correlation(codeword, llr, design->length);
            best = message;
        }
    }
    return best;
}

/* Returns how many frames were wrong. */
static int assert_decodes_as_ml(const floe_design *design, floe_decoder_kind kind)
{
    const floe_decoder_spec spec = {kind, .list = 1 << design->size, .kernel = FLOE_KERNEL_PLAIN};
    floe_constraints *constraints = floe_constraints_create(design);
    floe_link *link = floe_link_create(design, spec, awgn_at(design, -1));
    int errors = 0;
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        uint64_t u, sent;
        float llr[MOST_LENGTH];
        floe_link_frame(link, 5, frame, &u, llr);
        floe_message_of(design, constraints, &u, &sent);
        const uint64_t wrong = sent ^ likeliest_message(design, constraints, llr);
        floe_tally tally = {0};
        floe_link_run(link, 5, frame, 1, &tally);
        assert_int_equal(tally.bit_errors, __builtin_popcountll(wrong));
        assert_int_equal(tally.frame_errors, wrong != 0);
        assert_int_equal(tally.ml_errors, wrong != 0);
        errors += wrong != 0;
    }
    floe_link_destroy(link);
    floe_constraints_destroy(constraints);
    return errors;
}

TEST(a_full_list_is_maximum_likelihood)
{
    floe_random random = floe_random_start(2, 0);
    for (int length = 8; length <= MOST_LENGTH; length *= 2) {
        for (int p = 0; p < PRECODER_SAMPLES; p++) {
            floe_design *design = design_at_random(&random, length, 6, precoder_samples[p]);
            assert_true(assert_decodes_as_ml(design, FLOE_DECODER_SCL) > 0);
            if (p == FLOE_PRECODER_CRC)
                assert_true(assert_decodes_as_ml(design, FLOE_DECODER_CA_SCL) > 0);
            floe_design_destroy(design);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_full_list_is_maximum_likelihood)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
