/* The transmitter and the receiver, against the encoder of single frames and brute force. */
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/random.h"
#include "code/encoder.h"
#include "code/matching.h"
#include "sim/frames.h"
#include "tests/support/check.h"
#include "tests/support/links.h"

enum {
    MOST = 256,
    FRAMES = 37,
};

static const char *const precoders[] = {"none", "pi", "pac", "random:3", "crc:crc6", "crc:0x7"};

/* Any set at all, of `size` channels that are not barred. */
static floe_design *random_design(floe_random *random, int length, int size, const char *name,
                                  floe_match match)
{
    floe_design *design = floe_design_create(length, NULL);
    if (match != FLOE_MATCH_NONE)
        floe_design_match(design, match, match == FLOE_MATCH_REPEAT ? length + 5 : length - 5,
                          size);
    while (design->size < size) {
        const int i = floe_random_below(random, length);
        if (!floe_design_is_barred(design, i))
            floe_design_put(design, i, true);
    }
    floe_precoder precoder;
    assert_true(floe_precoder_parse(name, &precoder, NULL));
    floe_design_set_precoder(design, precoder);
    return design;
}

typedef struct {
    floe_frame_size size;
    uint8_t messages[FRAMES * MOST], sent[FRAMES * 2 * MOST];
} batch;

static const batch *send_random(const floe_design *design, floe_random *random)
{
    static batch frames;
    frames.size = floe_frame_size_of(design);
    for (int i = 0; i < FRAMES * frames.size.message; i++)
        frames.messages[i] = (uint8_t)floe_random_below(random, 2);
    floe_transmitter *transmitter = floe_transmitter_create(design, NULL);
    floe_transmit(transmitter, FRAMES, frames.messages, frames.sent);
    floe_transmitter_destroy(transmitter);
    return &frames;
}

static void assert_decoded(const floe_design *design, const char *decoder, const batch *frames,
                           const float *llr)
{
    static uint8_t decoded[FRAMES * MOST];
    floe_receiver *receiver = floe_receiver_create(design, decoder_named(decoder, FLOE_KERNEL_BEST),
                                                   awgn_at(design, 3), NULL);
    assert_true(floe_receive(receiver, FRAMES, llr, decoded, NULL, NULL));
    assert_memory_equal(decoded, frames->messages, (size_t)(FRAMES * frames->size.message));
    floe_receiver_destroy(receiver);
}

static float *llrs_of(const batch *frames, float size)
{
    static float llr[FRAMES * 2 * MOST];
    for (int i = 0; i < FRAMES * frames->size.sent; i++)
        llr[i] = frames->sent[i] ? -size : size;
    return llr;
}

TEST(blocks_are_encoded_as_single_frames_are_and_come_back)
{
    floe_random random = floe_random_start(1, 0);
    for (int p = 0; p < FLOE_COUNT(precoders); p++)
        for (floe_match match = FLOE_MATCH_NONE; match <= FLOE_MATCH_NR; match++) {
            floe_design *design = random_design(&random, 128, 70, precoders[p], match);
            floe_constraints *form = floe_constraints_create(design);
            const batch *frames = send_random(design, &random);
            for (int f = 0; f < FRAMES; f++) {
                uint64_t message[2] = {0}, codeword[2];
                for (int k = 0; k < frames->size.message; k++)
                    floe_bit_put(message, k, frames->messages[f * frames->size.message + k]);
                floe_encode(design, form, message, codeword);
                for (int k = 0; k < frames->size.sent; k++)
                    assert_int_equal(frames->sent[f * frames->size.sent + k],
                                     floe_bit(codeword, floe_design_sent_position(design, k)));
            }
            assert_decoded(design, "scl-2", frames, llrs_of(frames, 3));
            design->systematic = true;
            frames = send_random(design, &random);
            assert_decoded(design, "sc", frames, llrs_of(frames, 3));
            floe_constraints_destroy(form);
            floe_design_destroy(design);
        }
}

/* Every codeword of a code of length 32 or less. */
static uint32_t *all_codewords(const floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    uint32_t *words = FLOE_NEW(uint32_t, 1 << form->dimension);
    for (uint64_t message = 0, word = 0; message < 1U << form->dimension; message++) {
        floe_encode(design, form, &message, &word);
        words[message] = (uint32_t)word;
    }
    floe_constraints_destroy(form);
    return words;
}

/* A position is independent of those before it if a word that is 0 on them has a 1 there. */
static uint32_t first_independent(const floe_design *design, const uint32_t *words, int count)
{
    int *copies = floe_design_copies(design);
    uint32_t chosen = 0;
    for (int turn = 0; turn < 2 * design->length; turn++) {
        const int j = turn % design->length;
        for (int w = 0; w < count && copies[j] && design->set[j] == (turn < design->length); w++)
            if (!(words[w] & chosen) && words[w] >> j & 1)
                chosen |= 1U << j;
    }
    free(copies);
    return chosen;
}

/* Returns whether a message position lies off the set. */
static bool assert_systematic(floe_design *design, floe_random *random)
{
    design->systematic = true;
    const int dimension = floe_design_dimension(design);
    uint32_t *words = all_codewords(design), chosen = 0;
    int *positions = floe_message_positions(design);
    bool off_set = false;
    for (int k = 0; k < dimension; k++) {
        assert_true(k == 0 || positions[k] > positions[k - 1]);
        chosen |= 1U << positions[k];
        off_set |= !design->set[positions[k]];
    }
    assert_int_equal(chosen, first_independent(design, words, 1 << dimension));
    const batch *frames = send_random(design, random);
    for (int f = 0; f < FRAMES; f++) {
        uint32_t wanted = 0;
        for (int k = 0; k < dimension; k++)
            wanted |= (uint32_t)frames->messages[f * dimension + k] << positions[k];
        int w = 0;
        while ((words[w] & chosen) != wanted)
            w++;
        for (int k = 0; k < frames->size.sent; k++)
            assert_int_equal(frames->sent[f * frames->size.sent + k],
                             words[w] >> floe_design_sent_position(design, k) & 1);
    }
    free(words);
    free(positions);
    floe_design_destroy(design);
    return off_set;
}

TEST(a_systematic_word_is_the_codeword_with_the_message_at_the_first_independent_positions)
{
    floe_random random = floe_random_start(2, 0);
    int off_set = 0;
    for (int trial = 0; trial < 8; trial++)
        for (int p = 0; p < FLOE_COUNT(precoders); p++)
            for (floe_match match = FLOE_MATCH_NONE; match <= FLOE_MATCH_REPEAT; match++)
                off_set += assert_systematic(
                    random_design(&random, 16 << trial % 2, 7 + trial / 2, precoders[p], match),
                    &random);
    assert_true(off_set > 10);
    assert_systematic(random_design(&random, 2, 1, "none", FLOE_MATCH_NONE), &random);
}

static floe_design *reed_muller(const char *name)
{
    floe_design *design = floe_design_create(128, NULL);
    for (int i = 0; i < 128; i++)
        floe_design_put(design, i, floe_index_weight(i) >= 4);
    floe_precoder precoder;
    assert_true(floe_precoder_parse(name, &precoder, NULL));
    floe_design_set_precoder(design, precoder);
    return design;
}

/* A third of the bits lean slightly the wrong way, so that hard decisions would fail. */
TEST(llrs_of_any_scale_keep_their_soft_information)
{
    floe_random random = floe_random_start(3, 0);
    floe_design *design = reed_muller("none");
    const batch *frames = send_random(design, &random);
    const float sizes[] = {1e-30F, 1e-3F, 4, 5000, 1e37F};
    for (int s = 0; s < FLOE_COUNT(sizes); s++) {
        float *llr = llrs_of(frames, sizes[s]);
        for (int i = 0; i < FRAMES * 128; i++)
            llr[i] *= i % 9 == 0 ? -0.05F : i % 7 == 0 ? INFINITY : 1;
        assert_decoded(design, "scl-32", frames, llr);
        if (sizes[s] > 1)
            assert_decoded(design, "sq-64", frames, llr);
    }
    const char *const decoders[] = {"sc", "scl-4", "sq-8", "bp-20", "scl-2-plain"};
    for (int d = 0; d < FLOE_COUNT(decoders); d++)
        assert_decoded(design, decoders[d], frames, llrs_of(frames, INFINITY));
    floe_design_destroy(design);
}

TEST(the_crc_is_passed_only_by_a_decoder_that_checked_it)
{
    floe_random random = floe_random_start(4, 0);
    floe_design *design = reed_muller("crc:crc24c");
    const batch *frames = send_random(design, &random);
    float *llr = llrs_of(frames, 3);
    for (int k = 128; k < 256; k++)
        llr[k] = (float)floe_random_normal(&random);
    const char *const decoders[] = {"sc", "ca-scl-4", "adaptive-4", "bp-20", "scl-4", "sq-4"};
    for (int d = 0; d < FLOE_COUNT(decoders); d++) {
        floe_receiver *receiver = floe_receiver_create(
            design, decoder_named(decoders[d], FLOE_KERNEL_BEST), awgn_at(design, 3), NULL);
        uint8_t decoded[2 * MOST];
        floe_reception each[2];
        assert_true(floe_receive(receiver, 2, llr, decoded, each, NULL));
        assert_int_equal(each[0].crc, d < 4 ? FLOE_CRC_PASSED : FLOE_CRC_UNCHECKED);
        assert_int_equal(each[1].crc, d < 4 ? FLOE_CRC_FAILED : FLOE_CRC_UNCHECKED);
        assert_true(each[0].disagreement == 0 && each[1].disagreement > 0.05);
        llr[300] = NAN;
        assert_false(floe_receive(receiver, 3, llr, decoded, NULL, NULL));
        floe_receiver_destroy(receiver);
    }
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_encoded_as_single_frames_are_and_come_back),
        cmocka_unit_test(
            a_systematic_word_is_the_codeword_with_the_message_at_the_first_independent_positions),
        cmocka_unit_test(llrs_of_any_scale_keep_their_soft_information),
        cmocka_unit_test(the_crc_is_passed_only_by_a_decoder_that_checked_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
