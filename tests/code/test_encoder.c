/* The encoder and the constraint form, against each precoder's definition written out plainly. */
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

enum {
    MOST = 512
};

static void plain_pi(const floe_design *design, bool *u)
{
    int rest = 104348 % 33215;
    for (int i = 0, used = 0; i < design->length; i++) {
        for (int j = 0; j < i && !design->set[i]; j++) {
            if (!design->set[j])
                continue;
            bool omega = true; /* the integer part is 11 */
            if (used++ >= 2) {
                omega = 2 * rest >= 33215;
                rest = 2 * rest % 33215;
            }
            u[i] ^= omega && u[j];
        }
    }
}

static void plain_pac(const floe_design *design, bool *u)
{
    for (int i = design->length - 1; i >= 0; i--)
        for (int j = 1; j < 7 && j <= i; j++)
            u[i] ^= "1011011"[j] == '1' && u[i - j];
}

/* Long division by x^3 + x + 1. */
static void plain_crc(const floe_design *design, bool *u)
{
    int indices[MOST];
    bool rest[MOST] = {0};
    floe_design_indices(design, indices);
    const int dimension = design->size - 3;
    for (int k = 0; k < dimension; k++)
        rest[k] = u[indices[k]];
    for (int k = 0; k < dimension; k++) {
        rest[k + 2] ^= rest[k];
        rest[k + 3] ^= rest[k];
    }
    for (int k = dimension; k < design->size; k++)
        u[indices[k]] = rest[k];
}

static void plain_explicit(const floe_design *design, bool *u)
{
    for (int i = 0; i < design->length; i++)
        for (int t = 0; !design->set[i] && t < design->expressions[i].count; t++)
            u[i] ^= u[design->expressions[i].terms[t]];
}

static void check_encoding(const floe_design *design, void (*plain)(const floe_design *, bool *),
                           floe_random *random)
{
    floe_constraints *form = floe_constraints_create(design);
    uint64_t message[MOST / 64] = {0};
    uint64_t values[MOST / 64] = {0};
    uint64_t word[MOST / 64] = {0};
    uint64_t again[MOST / 64] = {0};
    bool u[MOST] = {0};
    for (int k = 0; k < form->dimension; k++) {
        u[form->channel[k]] = floe_random_bits(random) & 1;
        floe_bit_put(message, k, u[form->channel[k]]);
    }
    plain(design, u);
    floe_encode(design, form, message, word);
    for (int column = 0; column < design->length; column++) {
        bool sum = false;
        for (int row = 0; row < design->length; row++)
            sum ^= u[row] && (row & column) == column;
        assert_int_equal(floe_bit(word, column), sum);
    }
    floe_transform(word, design->length);
    for (int k = 0; k < form->dimension; k++)
        floe_bit_put(values, k, u[form->channel[k]]);
    floe_expand(form, values, again);
    assert_memory_equal(again, word, sizeof word);
    floe_message_of(design, form, word, values);
    assert_memory_equal(values, message, sizeof message);
    floe_constraints_destroy(form);
}

TEST(every_precoder_encodes_as_defined)
{
    static const struct {
        const char *name;
        void (*plain)(const floe_design *, bool *);
    } cases[] = {
        {"pi", plain_pi}, {"pac", plain_pac}, {"crc:0xB", plain_crc}, {"explicit", plain_explicit}};
    floe_random random = floe_random_start(1, 0);
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        for (int round = 0; round < 80; round++) {
            const int length = 4 << round % 8;
            const int size = 4 + floe_random_below(&random, length - 3);
            floe_design *design = design_at_random(&random, length, size, cases[c].name);
            check_encoding(design, cases[c].plain, &random);
            floe_design_destroy(design);
        }
    }
}

/* Random123's published answer for Philox4x32-10 at counter 0 and key 0 starts with these bits. */
TEST(the_random_stream_is_philox)
{
    floe_random random = floe_random_start(0, 0);
    assert_int_equal(floe_random_bits(&random), 0xe169c58d6627e8d5);
}

TEST(a_random_row_is_the_stream_of_its_channel)
{
    floe_design *design = design_from("info:128:0-99", "random:5");
    floe_constraints *form = floe_constraints_create(design);
    floe_random random = floe_random_start(5, 120);
    assert_int_equal(form->row[120][0], floe_random_bits(&random));
    assert_int_equal(form->row[120][1], floe_random_bits(&random) & 0xFFFFFFFFF);
    floe_constraints_destroy(form);
    floe_design_destroy(design);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_precoder_encodes_as_defined),
        cmocka_unit_test(the_random_stream_is_philox),
        cmocka_unit_test(a_random_row_is_the_stream_of_its_channel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
