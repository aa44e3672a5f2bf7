#include "code/constraints.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/random.h"
#include "code/encoder.h"
#include "code/matching.h"
#include "code/roles.h"
#include "nr/stages.h"

/*
 * The rows that a precoder gives are part of what users have stored: a change here would turn
 * their designs into other codes.
 */

enum {
    PI_NUMERATOR = 104348,
    PI_DENOMINATOR = 33215,
    PI_INTEGER_BITS = 2,
    PI_PERIOD = 36, /* the order of 2 modulo the denominator */
    PI_PHASES = PI_INTEGER_BITS + PI_PERIOD,
    MOST_TAPS = 64,
};

static int row_words(const floe_constraints *form, int i)
{
    return floe_words(form->rank[i]);
}

/* Keeps the first rank[i] bits of `bits` as row i, unless they are all 0. */
static void keep_row(floe_constraints *form, int i, uint64_t *bits)
{
    const int words = row_words(form, i);
    if (form->rank[i] % 64)
        bits[words - 1] &= ((uint64_t)1 << form->rank[i] % 64) - 1;
    for (int w = 0; w < words; w++) {
        if (bits[w]) {
            form->row[i] = FLOE_COPY(uint64_t, bits, words);
            form->dynamic_count++;
            return;
        }
    }
}

static int pi_advance(int phase, int bits)
{
    phase += bits;
    return phase < PI_PHASES ? phase : PI_INTEGER_BITS + (phase - PI_INTEGER_BITS) % PI_PERIOD;
}

/* Miloslavskaya, II-D: the rows take the bits of omega in turn. */
static void fill_pi(floe_constraints *form, uint64_t *bits)
{
    uint64_t window[PI_PHASES] = {0}; /* the 64 bits from each phase on */
    int remainder = PI_NUMERATOR;
    for (int b = 0; b < PI_PHASES + 64; b++) {
        const int unit = PI_DENOMINATOR << (PI_INTEGER_BITS - 1);
        const bool digit = remainder >= unit;
        remainder = 2 * (remainder - digit * unit);
        for (int phase = FLOE_MAX(b - 63, 0); phase <= b && phase < PI_PHASES; phase++)
            window[phase] |= (uint64_t)digit << (b - phase);
    }
    for (int i = 0, phase = 0; i < form->length; i++) {
        if (form->is_message[i])
            continue;
        for (int w = 0; w < row_words(form, i); w++)
            bits[w] = window[pi_advance(phase, 64 * w)];
        keep_row(form, i, bits);
        phase = pi_advance(phase, form->rank[i]);
    }
}

static void fill_random(floe_constraints *form, uint64_t seed, uint64_t *bits)
{
    for (int i = 0; i < form->length; i++) {
        if (form->is_message[i])
            continue;
        floe_random random = floe_random_start(seed, (uint64_t)i);
        for (int w = 0; w < row_words(form, i); w++)
            bits[w] = floe_random_bits(&random);
        keep_row(form, i, bits);
    }
}

/* u_i = v_i + sum of c_j v_(i-j), and v is 0 at frozen channels. Each v is tracked as a row. */
static void fill_pac(floe_constraints *form, uint64_t taps)
{
    const int stride = floe_words(form->dimension);
    uint64_t *recent = FLOE_NEW(uint64_t, MOST_TAPS * stride);
    for (int i = 0; i < form->length; i++) {
        const int words = row_words(form, i + 1);
        uint64_t *v = recent + i % MOST_TAPS * stride;
        memset(v, 0, (size_t)words * sizeof *v);
        for (uint64_t rest = taps & ~(uint64_t)1; rest; rest &= rest - 1) {
            const int earlier = i - __builtin_ctzll(rest);
            if (earlier >= 0 && form->is_message[earlier])
                floe_bits_xor(v, recent + earlier % MOST_TAPS * stride, words);
        }
        if (form->is_message[i])
            floe_bit_flip(v, form->rank[i]);
        else
            keep_row(form, i, v);
    }
    free(recent);
}

/*
 * Message bit k adds x^(c + P + K - 1 - k) mod g to the check, where P zeros pad the message. The
 * check is sent highest power first.
 */
static void fill_crc(floe_constraints *form, const floe_design *design, uint64_t *bits)
{
    const floe_role_counts counts = floe_design_role_counts(design);
    const int degree = counts.crc, covered = counts.message + counts.padding;
    for (int t = 0; t < degree; t++) {
        uint64_t remainder = (uint64_t)1 << degree;
        for (int k = covered - 1; k >= 0; k--, remainder <<= 1) {
            if (remainder >> degree & 1)
                remainder ^= design->precoder.polynomial;
            if (k < counts.message)
                floe_bit_put(bits, form->rank[form->payload_channel[k]],
                             remainder >> (degree - 1 - t) & 1);
        }
        form->is_crc[form->payload_channel[covered + t]] = true;
        keep_row(form, form->payload_channel[covered + t], bits);
    }
}

/* Adds u_j, as a sum of message channels, to `bits`. */
static void add_term(const floe_constraints *form, int j, uint64_t *bits)
{
    if (form->is_message[j])
        floe_bit_flip(bits, form->rank[j]);
    else if (form->row[j])
        floe_bits_xor(bits, form->row[j], row_words(form, j));
}

static void fill_parity_checks(floe_constraints *form, const floe_design *design, uint64_t *bits)
{
    for (int p = design->size - floe_design_role_counts(design).parity; p < design->size; p++) {
        const int i = form->payload_channel[p];
        memset(bits, 0, (size_t)row_words(form, i) * sizeof *bits);
        for (int j = i % FLOE_NR_PARITY_PERIOD; j < i; j += FLOE_NR_PARITY_PERIOD)
            if (form->is_message[j] || form->is_crc[j])
                add_term(form, j, bits);
        keep_row(form, i, bits);
    }
}

static void find_offset(floe_constraints *form, const floe_design *design)
{
    const floe_role_counts counts = floe_design_role_counts(design);
    const int covered = counts.message + counts.padding;
    const uint64_t crc = floe_nr_crc_offset(design->chain, covered);
    if (!crc)
        return;
    form->offset = FLOE_NEW(uint64_t, floe_words(form->length));
    for (int t = 0; t < counts.crc; t++)
        floe_bit_put(form->offset, form->payload_channel[covered + t],
                     crc >> (counts.crc - 1 - t) & 1);
    floe_transform(form->offset, form->length);
}

static void fill_explicit(floe_constraints *form, const floe_expression *sums, uint64_t *bits)
{
    for (int i = 0; sums && i < form->length; i++) {
        if (form->is_message[i] || !sums[i].count)
            continue;
        memset(bits, 0, (size_t)row_words(form, i) * sizeof *bits);
        for (int t = 0; t < sums[i].count; t++)
            add_term(form, sums[i].terms[t], bits);
        keep_row(form, i, bits);
    }
}

static void fill_rows(floe_constraints *form, const floe_design *design)
{
    uint64_t *bits = FLOE_NEW(uint64_t, floe_words(form->dimension));
    switch (design->precoder.kind) {
    case FLOE_PRECODER_NONE:
        break;
    case FLOE_PRECODER_PI:
        fill_pi(form, bits);
        break;
    case FLOE_PRECODER_RANDOM:
        fill_random(form, design->precoder.seed, bits);
        break;
    case FLOE_PRECODER_PAC:
        fill_pac(form, design->precoder.polynomial);
        break;
    case FLOE_PRECODER_CRC:
        fill_crc(form, design, bits);
        fill_parity_checks(form, design, bits);
        find_offset(form, design);
        break;
    case FLOE_PRECODER_EXPLICIT:
        fill_explicit(form, design->expressions, bits);
        break;
    }
    free(bits);
}

static void zero_barred_rows(floe_constraints *form, floe_index_list barred)
{
    for (int b = 0; b < barred.count; b++) {
        form->dynamic_count -= form->row[barred.at[b]] != NULL;
        free(form->row[barred.at[b]]);
        form->row[barred.at[b]] = NULL;
    }
}

/* Bit b of word i: whether u_i takes in message bit 64 w + b. */
static uint64_t generator_word(const floe_constraints *form, int i, int w)
{
    if (form->is_message[i])
        return form->rank[i] / 64 == w ? (uint64_t)1 << form->rank[i] % 64 : 0;
    return form->row[i] && w < row_words(form, i) ? form->row[i][w] : 0;
}

/* Encodes the message bits 64 at a time. An unsent position is shortened if none reaches it. */
static void find_shortened(floe_constraints *form, const floe_design *design)
{
    const int length = form->length;
    int *copies = floe_design_copies(design);
    uint64_t *column = FLOE_NEW(uint64_t, length);
    bool any = false;
    for (int j = 0; j < length; j++)
        any |= form->is_shortened[j] = !copies[j];
    for (int w = floe_words(form->dimension) - 1; any && w >= 0; w--) {
        for (int i = 0; i < length; i++)
            column[i] = generator_word(form, i, w);
        for (int half = 1; half < length; half *= 2)
            for (int block = 0; block < length; block += 2 * half)
                floe_bits_xor(column + block, column + block + half, half);
        any = false;
        for (int j = 0; j < length; j++)
            any |= form->is_shortened[j] &= !column[j];
    }
    free(column);
    for (int j = 0; j < length; j++)
        copies[j] = form->is_shortened[j] ? FLOE_LOOKS_KNOWN : copies[j];
    form->looks = copies;
}

floe_constraints *floe_constraints_create(const floe_design *design)
{
    floe_constraints *form = FLOE_NEW(floe_constraints, 1);
    form->length = design->length;
    form->is_message = FLOE_NEW(bool, design->length);
    form->channel = FLOE_NEW(int, design->size);
    form->rank = FLOE_NEW(int, design->length + 1);
    form->row = FLOE_NEW(uint64_t *, design->length);
    form->is_crc = FLOE_NEW(bool, design->length);
    /* It goes on past the message, with the channels of the padding and the checks. */
    form->payload_channel = FLOE_NEW(int, design->size);
    floe_design_bit_channels(design, form->payload_channel);
    floe_design_message_flags(design, form->is_message);
    for (int i = 0; i < design->length; i++) {
        if (form->is_message[i])
            form->channel[form->dimension++] = i;
        form->rank[i + 1] = form->dimension;
    }
    fill_rows(form, design);
    if (design->precoder.kind != FLOE_PRECODER_EXPLICIT)
        zero_barred_rows(form, design->matching.barred);
    form->is_shortened = FLOE_NEW(bool, design->length);
    form->sent_length = floe_design_sent_length(design);
    if (!floe_design_sends_each_once(design))
        find_shortened(form, design);
    return form;
}

void floe_constraints_destroy(floe_constraints *constraints)
{
    if (!constraints)
        return;
    for (int i = 0; i < constraints->length; i++)
        free(constraints->row[i]);
    free(constraints->row);
    free(constraints->is_shortened);
    free(constraints->looks);
    free(constraints->is_crc);
    free(constraints->payload_channel);
    free(constraints->offset);
    free(constraints->rank);
    free(constraints->channel);
    free(constraints->is_message);
    free(constraints);
}

void floe_constraints_send_like(floe_constraints *form, const floe_constraints *other)
{
    form->sent_length = other->sent_length;
    form->looks = other->looks ? FLOE_COPY(int, other->looks, other->length) : NULL;
}
