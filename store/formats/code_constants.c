#include "store/formats/code_constants.h"

#include "base/bits.h"
#include "base/memory.h"
#include "base/text.h"
#include "code/constraints.h"
#include "code/matching.h"
#include "code/roles.h"
#include "nr/stages.h"
#include "sim/frames.h"

static void add(code_constants *self, code_constant constant, const char *comment)
{
    constant.comment = floe_strdup(comment);
    self->items[self->count++] = constant;
}

static void add_number(code_constants *self, const char *name, int value, const char *comment)
{
    add(self, (code_constant){CONSTANT_NUMBER, name, .value = (uint64_t)value}, comment);
}

static void add_indices(code_constants *self, const char *name, const int *items, int count,
                        const char *comment)
{
    add(self,
        (code_constant){CONSTANT_INDICES, name, .count = count,
                        .items = FLOE_COPY(int, items, count)},
        comment);
}

static void add_message(code_constants *self, const floe_design *design,
                        const floe_constraints *form)
{
    add_number(self, "message_bits", form->dimension, "The length of the message m.");
    add_indices(self, "message_channels", form->payload_channel, form->dimension,
                design->precoder.kind == FLOE_PRECODER_PAC
                    ? "Entry k is the channel of v that holds m[k]. The rest of v is 0."
                    : "Entry k is the channel of u that holds m[k]. A channel that no list names "
                      "is 0.");
    if (!design->systematic)
        return;
    int *positions = floe_message_positions(design);
    add_indices(self, "message_positions", positions, form->dimension,
                "The encoder is systematic: it chooses m so that these positions of c hold the "
                "user's bits.");
    free(positions);
}

static char *polynomial_text(uint64_t polynomial, int degree)
{
    char *text = NULL;
    for (int power = degree; power >= 0; power--) {
        if (!(polynomial >> power & 1))
            continue;
        if (power > 1)
            floe_append(&text, " + ", "x^%d", power);
        else
            floe_append(&text, " + ", "%s", power ? "x" : "1");
    }
    return text;
}

static void add_crc(code_constants *self, const floe_design *design, const floe_constraints *form)
{
    const floe_role_counts counts = floe_design_role_counts(design);
    const int covered = counts.message + counts.padding;
    const uint64_t polynomial = design->precoder.polynomial;
    add_number(self, "crc_bits", counts.crc,
               "The CRC is the remainder of m(x) x^bits, where the first bit of m is the highest "
               "power. The register starts at 0, and nothing is reflected.");
    char *terms = polynomial_text(polynomial, counts.crc);
    floe_append(&terms, "", ", from the highest power down, with its leading 1.");
    add(self,
        (code_constant){CONSTANT_WORD, "crc_polynomial", .value = polynomial,
                        .width = counts.crc + 1},
        terms);
    free(terms);
    if (counts.padding)
        add_number(self, "crc_padding", counts.padding,
                   "So many zeros are appended to m before its CRC is computed.");
    if (form->offset)
        add(self,
            (code_constant){CONSTANT_WORD, "crc_xor", .width = counts.crc,
                            .value = floe_nr_crc_offset(design->chain, covered)},
            "This is added to the CRC, highest power first. It stands for 5G's leading ones and "
            "the RNTI.");
    add_indices(self, "crc_channels", form->payload_channel + covered, counts.crc,
                "The channels of u that hold the CRC, from its highest power down.");
}

static void add_convolution(code_constants *self, const floe_design *design)
{
    code_constant delays = {CONSTANT_NUMBERS, "pac_delays", .items = FLOE_NEW(int, 64)};
    for (uint64_t rest = design->precoder.polynomial; rest; rest &= rest - 1)
        delays.items[delays.count++] = __builtin_ctzll(rest);
    add_number(self, "pac_delay_count", delays.count, "The taps of the convolution that are 1.");
    add(self, delays, "u[i] is the XOR of v[i - d] over these d, where v is 0 before its start.");
    const floe_index_list barred = design->matching.barred;
    if (!barred.count)
        return;
    add_number(self, "barred_count", barred.count, "The channels that rate matching bars.");
    add_indices(self, "barred_channels", barred.at, barred.count,
                "These channels of u are set to 0 after the convolution.");
}

/* The CRC's bits have rows too, but its polynomial says the same more briefly. */
static void add_equations(code_constants *self, const floe_constraints *form)
{
    int *channels = FLOE_NEW(int, form->length);
    int count = 0;
    for (int i = 0; i < form->length; i++)
        if (form->row[i] && !form->is_crc[i])
            channels[count++] = i;
    if ((int64_t)count * form->dimension > MOST_EQUATION_BITS) {
        floe_append(&self->missing, " and ",
                    "the equations of %d dynamic frozen bits, which are too large", count);
    } else if (count) {
        add_number(self, "dynamic_count", count, "The bits of u that are sums of earlier bits.");
        add_indices(self, "dynamic_channels", channels, count, "Their channels.");
        const int words = floe_words(form->dimension);
        uint64_t *rows = FLOE_NEW(uint64_t, count * words);
        for (int d = 0; d < count; d++)
            for (int k = 0; k < form->dimension; k++) {
                const int rank = form->rank[form->payload_channel[k]];
                if (rank < form->rank[channels[d]] && floe_bit(form->row[channels[d]], rank))
                    floe_bit_flip(rows + d * words, k);
            }
        add(self,
            (code_constant){CONSTANT_ROWS, "dynamic_rows", .count = count, .width = form->dimension,
                            .rows = rows},
            "Dynamic channel d of u is the XOR of the m[k] for which bit k of row d is 1.");
    }
    free(channels);
}

static void add_matching(code_constants *self, const floe_design *design,
                         const floe_constraints *form)
{
    add_number(self, "E", form->sent_length, "The number of bits that are sent.");
    add_indices(self, "sent_positions", design->matching.sent.at, form->sent_length,
                "The positions of c in the order sent. Add the LLRs of a repeated position. One "
                "that is neither sent nor shortened has an LLR of 0.");
    int *shortened = FLOE_NEW(int, form->length);
    int count = 0;
    for (int j = 0; j < form->length; j++)
        if (form->is_shortened[j])
            shortened[count++] = j;
    add_number(self, "shortened_count", count,
               "The positions of c that are not sent because they are always 0.");
    if (count)
        add_indices(self, "shortened_positions", shortened, count,
                    "Give these the largest LLR in favour of 0.");
    free(shortened);
}

static char *summary_of(const floe_design *design, const char *missing)
{
    char *text = floe_sprintf(
        "The codeword is c = u F, where F is the Kronecker power of [1 0; 1 1], and N is its "
        "length. This code is %s, with precoder %s. K counts all channels that are not frozen, "
        "including any CRC. N, K and the set are not enough to encode it: use the constants that "
        "follow them too.",
        floe_design_full_label(design).text, floe_precoder_label(design->precoder).text);
    if (missing)
        floe_append(&text, " ", "INCOMPLETE: this file lacks %s. Floe's json holds the design.",
                    missing);
    return text;
}

code_constants code_constants_of(const floe_design *design)
{
    code_constants made = {0};
    const bool is_matched = design->matching.kind != FLOE_MATCH_NONE;
    if (design->precoder.kind == FLOE_PRECODER_NONE && !is_matched && !design->systematic)
        return made;
    floe_constraints *form = floe_constraints_create(design);
    add_message(&made, design, form);
    if (design->precoder.kind == FLOE_PRECODER_CRC)
        add_crc(&made, design, form);
    if (design->precoder.kind == FLOE_PRECODER_PAC)
        add_convolution(&made, design);
    else
        add_equations(&made, form);
    if (is_matched)
        add_matching(&made, design, form);
    if (floe_design_blocks(design) > 1)
        floe_append(&made.missing, " and ",
                    "the 5G chain's segmentation, so it describes one of two blocks");
    made.summary = summary_of(design, made.missing);
    floe_constraints_destroy(form);
    return made;
}

void code_constants_release(code_constants *self)
{
    for (int c = 0; c < self->count; c++) {
        free(self->items[c].comment);
        free(self->items[c].items);
        free(self->items[c].rows);
    }
    free(self->summary);
    free(self->missing);
}

const uint64_t *code_constant_row(const code_constant *self, int row)
{
    return self->rows + row * floe_words(self->width);
}
