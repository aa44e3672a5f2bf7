#include <math.h>

#include "base/bits.h"
#include "code/encoder.h"
#include "sim/link.h"
#include "sim/true_profile.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"

enum {
    LENGTH = 8,
    FRAMES = 40
};

/* Eq. 1 for one frame: every u whose bits up to m obey the constraints, the later ones being free.
 */
static double entropy_by_enumeration(const floe_constraints *constraints, const float *llr, int m)
{
    double prefix_weight[1 << LENGTH] = {0}, sum = 0, entropy = 0;
    const uint64_t known = ((uint64_t)2 << m) - 1;
    for (uint64_t u = 0; u < 1 << LENGTH; u++) {
        uint64_t message = 0, valid, codeword = u;
        for (int k = 0; k < constraints->dimension; k++)
            floe_bit_put(&message, k, floe_bit(&u, constraints->channel[k]));
        floe_expand(constraints, &message, &valid);
        floe_transform(&codeword, LENGTH);
        double weight = (valid & known) == (u & known);
        for (int i = 0; i < LENGTH; i++)
            weight *= floe_bit(&codeword, i) ? exp(-(double)llr[i]) : 1;
        prefix_weight[u & known] += weight;
        sum += weight;
    }
    for (int prefix = 0; prefix < 1 << LENGTH; prefix++)
        if (prefix_weight[prefix] > 0)
            entropy -= prefix_weight[prefix] / sum * log2(prefix_weight[prefix] / sum);
    return entropy;
}

static void assert_equals_enumeration(const floe_design *design, const floe_true_profile *profile)
{
    floe_constraints *constraints = floe_constraints_create(design);
    floe_link *link =
        floe_link_create(design, (floe_decoder_spec){FLOE_DECODER_SC},
                         floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, 0, floe_design_rate(design)));
    for (int m = 0; m < LENGTH; m++) {
        double sum = 0;
        for (uint64_t frame = 0; frame < FRAMES; frame++) {
            uint64_t sent;
            float llr[LENGTH];
            floe_link_frame(link, 5, frame, &sent, llr);
            sum += entropy_by_enumeration(constraints, llr, m);
        }
        assert_near(profile->d[m], sum / FRAMES, 1e-4);
    }
    floe_link_destroy(link);
    floe_constraints_destroy(constraints);
}

TEST(a_list_that_holds_all_gives_the_conditional_entropy)
{
    for (int p = 0; p < PRECODER_SAMPLES; p++) {
        floe_design *design = design_from("info:8:1-3,5,7", precoder_samples[p]);
        const floe_true_profile_request request = {.list = 32, .frames = FRAMES, .seed = 5};
        floe_true_profile *profile = floe_true_profile_estimate(design, &request, NULL, NULL);
        assert_equals_enumeration(design, profile);
        assert_true(profile->overflow == 0);
        floe_true_profile_destroy(profile);
        floe_design_destroy(design);
    }
}

TEST(a_short_list_reads_low_and_says_so_on_any_number_of_threads)
{
    floe_design *design = design_by_recipe("rm:64,42", "pi");
    floe_true_profile *found[3];
    const floe_true_profile_request requests[] = {
        {1.5, 2, 100, 1, 1}, {1.5, 2, 100, 1, 3}, {1.5, 256, 100, 1, 2}};
    for (int r = 0; r < 3; r++)
        found[r] = floe_true_profile_estimate(design, &requests[r], NULL, NULL);
    assert_memory_equal(found[0]->d, found[1]->d, 64 * sizeof(double));
    assert_true(found[0]->d[found[0]->peak] < found[2]->d[found[2]->peak] - 0.5);
    assert_true(found[0]->overflow > found[2]->overflow + 0.1);
    for (int r = 0; r < 3; r++)
        floe_true_profile_destroy(found[r]);

    floe_error error;
    assert_null(
        floe_true_profile_estimate(design, &(floe_true_profile_request){.list = -1}, NULL, &error));
    assert_int_equal(error.kind, FLOE_ERROR_USAGE);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_that_holds_all_gives_the_conditional_entropy),
        cmocka_unit_test(a_short_list_reads_low_and_says_so_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
