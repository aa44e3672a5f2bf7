/*
 * The 5G chains, bit for bit. The vectors agree with two independent encoders, polar-3gpp-matlab
 * and srsRAN. $NR_VECTORS may name a longer file of the same form, which is then taken instead.
 */
#include <jansson.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "code/roles.h"
#include "nr/stages.h"
#include "sim/frames.h"
#include "tests/support/check.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

static json_t *vectors;

static int number_at(const json_t *vector, const char *key)
{
    return (int)json_integer_value(json_object_get(vector, key));
}

static const char *text_at(const json_t *vector, const char *key)
{
    return json_string_value(json_object_get(vector, key));
}

/* The caller frees them. */
static uint8_t *bits_at(const json_t *vector, const char *key)
{
    const char *text = text_at(vector, key);
    uint8_t *bits = FLOE_NEW(uint8_t, strlen(text));
    for (size_t k = 0; text[k]; k++)
        bits[k] = text[k] == '1';
    return bits;
}

static floe_design *design_of(const json_t *vector)
{
    char *recipe =
        floe_sprintf("nr-%s:%d,%d,rnti=%d", text_at(vector, "link"), number_at(vector, "E"),
                     number_at(vector, "A"), number_at(vector, "rnti"));
    floe_design *design = design_by_recipe(recipe, NULL);
    free(recipe);
    return design;
}

static int index_at(const json_t *list, size_t k)
{
    return (int)json_integer_value(json_array_get(list, k));
}

TEST(each_chain_has_the_standards_length_set_and_parity_checks)
{
    for (size_t v = 0; v < json_array_size(vectors); v++) {
        const json_t *vector = json_array_get(vectors, v);
        const json_t *info = json_object_get(vector, "info"), *pc = json_object_get(vector, "pc");
        floe_design *design = design_of(vector);
        assert_true(floe_design_check(design, NULL));
        assert_int_equal(design->length, number_at(vector, "N"));
        assert_int_equal(floe_design_dimension(design), number_at(vector, "A"));
        assert_int_equal(floe_design_frame_length(design), number_at(vector, "E"));
        assert_int_equal(design->size, json_array_size(info));
        for (size_t k = 0; k < json_array_size(info); k++)
            assert_true(design->set[index_at(info, k)]);
        floe_role *roles = floe_design_roles(design);
        assert_int_equal(floe_design_role_counts(design).parity, json_array_size(pc));
        for (size_t k = 0; k < json_array_size(pc); k++)
            assert_int_equal(roles[index_at(pc, k)], FLOE_ROLE_PARITY);
        free(roles);
        floe_design_destroy(design);
    }
}

TEST(each_payload_gives_the_standards_bits)
{
    for (size_t v = 0; v < json_array_size(vectors); v++) {
        const json_t *vector = json_array_get(vectors, v);
        floe_design *design = design_of(vector);
        floe_transmitter *transmitter = floe_transmitter_create(design, NULL);
        uint8_t *payload = bits_at(vector, "payload"), *expected = bits_at(vector, "bits");
        const size_t length = (size_t)number_at(vector, "E");
        uint8_t *sent = memset(FLOE_NEW(uint8_t, length), 1, length);
        floe_transmit(transmitter, 1, payload, sent);
        assert_memory_equal(sent, expected, length);
        free(sent);
        free(expected);
        free(payload);
        floe_transmitter_destroy(transmitter);
        floe_design_destroy(design);
    }
}

/* Decodes the vector's bits, with the signs of the first `spoilt` drawn at random. */
static floe_crc_verdict receive(const json_t *vector, const floe_design *design, int spoilt,
                                uint8_t *payload)
{
    floe_receiver *receiver = floe_receiver_create(
        design, decoder_named("ca-scl-2", FLOE_KERNEL_BEST), awgn_at(design, 3), NULL);
    floe_random random = floe_random_start(1, 0);
    float *llr = FLOE_NEW(float, number_at(vector, "E"));
    for (int k = 0; k < number_at(vector, "E"); k++) {
        const bool bit =
            k < spoilt ? floe_random_bits(&random) & 1 : text_at(vector, "bits")[k] == '1';
        llr[k] = bit ? -4 : 4;
    }
    floe_reception reception;
    assert_true(floe_receive(receiver, 1, llr, payload, &reception, NULL));
    assert_true(reception.crc == FLOE_CRC_FAILED || reception.disagreement == 0);
    free(llr);
    floe_receiver_destroy(receiver);
    return reception.crc;
}

TEST(the_standards_bits_decode_to_their_payload_and_no_others_pass)
{
    for (size_t v = 0; v < json_array_size(vectors); v++) {
        const json_t *vector = json_array_get(vectors, v);
        floe_design *design = design_of(vector);
        uint8_t *expected = bits_at(vector, "payload"),
                *payload = FLOE_NEW(uint8_t, number_at(vector, "A"));
        assert_int_equal(receive(vector, design, 0, payload), FLOE_CRC_PASSED);
        assert_memory_equal(payload, expected, (size_t)number_at(vector, "A"));
        if (floe_design_blocks(design) == 2)
            assert_int_equal(receive(vector, design, floe_design_sent_length(design), payload),
                             FLOE_CRC_FAILED);
        if (design->chain.link == FLOE_NR_DOWNLINK) {
            design->chain.rnti ^= 0x5A5A;
            assert_int_equal(receive(vector, design, 0, payload), FLOE_CRC_FAILED);
        }
        free(payload);
        free(expected);
        floe_design_destroy(design);
    }
}

/* A register that is preset to all ones would give another value. */
TEST(the_downlinks_ones_precede_the_message)
{
    assert_int_equal(floe_nr_crc_offset((floe_nr_chain){FLOE_NR_DOWNLINK, 12, 108}, 12), 0x7AB5A3);
}

int main(void)
{
    const char *given = getenv("NR_VECTORS");
    char *path = given ? floe_strdup(given)
                       : floe_sprintf("%s/tests/nr/fixtures/vectors.json", getenv("FLOE_ROOT"));
    vectors = json_load_file(path, 0, NULL);
    print_message("%zu vectors in %s\n", json_array_size(vectors), path);
    free(path);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_chain_has_the_standards_length_set_and_parity_checks),
        cmocka_unit_test(each_payload_gives_the_standards_bits),
        cmocka_unit_test(the_standards_bits_decode_to_their_payload_and_no_others_pass),
        cmocka_unit_test(the_downlinks_ones_precede_the_message),
    };
    const int failed = json_array_size(vectors) ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    json_decref(vectors);
    return failed;
}
