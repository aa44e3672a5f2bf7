/*
 * Trifonov's specification: "N K dmin layers shortened punctured", a kernel for each layer, the
 * shortened and punctured indices, then N - K lines "w j_1 .. j_w", each of u's that sum to 0.
 * In the header N counts the bits that are sent, and after it those of the mother code.
 * The short form has only "N K" above those lines.
 */
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/constraints.h"
#include "store/formats/format.h"
#include "weights/cosets.h"

enum {
    AT_LENGTH,
    AT_DIMENSION,
    AT_DISTANCE,
    AT_LAYERS,
    AT_SHORTENED,
    AT_PUNCTURED,
    AT_KERNELS,
};

/* Most lines must start with their count, and the first freezes one bit: "1 0". */
static bool is_short_form(const token_list *tokens)
{
    const token *at = tokens->items;
    if (tokens->count < 4 || !token_is_count(at) || !token_is_count(at + 1) || at[1].starts_line ||
        !at[2].starts_line || at[2].value != 1 || at[1].value >= at->value || at[1].value < 1 ||
        at->value < 4 || !floe_check_length((int)at->value, NULL))
        return false;
    int lines = 0;
    int counted = 0;
    for (const token *line = at + 2, *end = line; line->kind != TOKEN_END; line = end, lines++) {
        while (!(++end)->starts_line)
            continue;
        counted += line->value == (double)(end - line - 1);
    }
    return 4 * counted > 3 * lines && (lines > 1 || at->value - at[1].value == 1);
}

static bool recognises(const read_input *input)
{
    const token *at = input->tokens.items;
    if (is_short_form(&input->tokens))
        return true;
    for (int t = 0; t < AT_KERNELS; t++)
        if (!token_is_count(&at[t]) || (t && at[t].starts_line))
            return false;
    return at[AT_KERNELS].kind == TOKEN_WORD && at[AT_DIMENSION].value <= at[AT_LENGTH].value &&
           at[AT_LAYERS].value >= 1 && at[AT_LAYERS].value <= at[AT_LENGTH].value;
}

static int unsent_count(const token *header)
{
    return (int)fmin(header[AT_SHORTENED].value + header[AT_PUNCTURED].value, 2 * FLOE_MAX_LENGTH);
}

/* A header that gives the mother length in place of the sent one is taken too. */
static int mother_length(const token *header)
{
    const int length = (int)header[AT_LENGTH].value;
    const bool is_mother = length == exp2(header[AT_LAYERS].value) || length > FLOE_MAX_LENGTH;
    return is_mother ? length : length + unsent_count(header);
}

static bool check_header(const token *header, floe_error *error)
{
    const int layers = (int)header[AT_LAYERS].value;
    for (const token *kernel = header + AT_KERNELS; kernel - header < AT_KERNELS + layers;
         kernel++) {
        if (kernel->kind != TOKEN_WORD)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "line %d: it names fewer kernels than its %d layers",
                             header[AT_KERNELS].line, layers);
        if (!token_is(kernel, "A Arikan Ar\xC4\xB1kan F2"))
            return FLOE_FAIL(
                error, FLOE_ERROR_UNAVAILABLE,
                "line %d: its kernel is %.*s, and Floe has only Arikan's 2 x 2 kernel, A",
                kernel->line, TOKEN_SHOWN(kernel));
    }
    const int length = mother_length(header);
    if (!floe_check_length(length, error)) {
        error->kind = FLOE_ERROR_DATA;
        return false;
    }
    return layers == floe_log2(length) ||
           FLOE_FAIL(error, FLOE_ERROR_DATA, "line %d: N = %d takes %d layers, not %d",
                     header->line, length, floe_log2(length), layers);
}

/* The last bit of a sum is the frozen one. `terms` has room for N. */
static bool take_constraint(const token *count, floe_design *design, int *terms, floe_error *error)
{
    if (!token_is_count(count) || count->value < 1 || count->value > design->length)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "'%.*s' cannot be the number of bits in a constraint", TOKEN_SHOWN(count));
    const int width = (int)count->value;
    int last = 0;
    for (int t = 0; t < width; t++) {
        const token *term = count + 1 + t;
        if (term->kind == TOKEN_END || (term->starts_line && count->starts_line && width <= 2))
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "the constraint has fewer than its %d bits",
                             width);
        if (!token_is_count(term) || term->value >= design->length)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "index %.*s is out of range; they run from 0 to %d", TOKEN_SHOWN(term),
                             design->length - 1);
        terms[t] = (int)term->value;
        last = terms[t] > terms[last] ? t : last;
    }
    if (count->starts_line && !count[1 + width].starts_line)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "the constraint has more than its %d bits", width);
    const int frozen = terms[last];
    if (!design->set[frozen])
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "index %d is repeated as the last bit of a constraint", frozen);
    floe_design_put(design, frozen, false);
    terms[last] = terms[width - 1];
    return width == 1 || floe_design_set_expression(design, frozen, terms, width - 1, error);
}

static bool take_constraints(const token *at, floe_design *design, int dimension, floe_error *error)
{
    int *terms = FLOE_NEW(int, design->length);
    while (at->kind != TOKEN_END && take_constraint(at, design, terms, error))
        at += 1 + (int)at->value;
    free(terms);
    if (at->kind != TOKEN_END) {
        floe_error_prefix(error, "line %d", at->line);
        return false;
    }
    return design->size == dimension ||
           FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it has %d constraints where N - K is %d; is it cut short?",
                     design->length - design->size, design->length - dimension);
}

static bool take_unsent(const token *at, int count, int length, bool *unsent, floe_error *error)
{
    for (const token *end = at + FLOE_MIN(count, length); at < end; at++) {
        if (!token_is_count(at) || at->value >= length || unsent[(int)at->value])
            return FLOE_FAIL(
                error, FLOE_ERROR_DATA,
                "line %d: it needs %d different shortened and punctured indices from 0 "
                "to %d",
                at->line, count, length - 1);
        unsent[(int)at->value] = true;
    }
    return count < length || FLOE_FAIL(error, FLOE_ERROR_DATA, "it leaves no bit to be sent");
}

static bool check_shortened(const token *at, int count, const int *looks, floe_error *error)
{
    for (; count > 0; count--, at++)
        if (looks[(int)at->value] != FLOE_LOOKS_KNOWN)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "line %d: bit %g is shortened, but the constraints do not make it 0",
                             at->line, at->value);
    return true;
}

/* The frozen channels that the pattern makes useless or certain are barred. */
static bool take_pattern(const token *shortened, int count, const bool *unsent, floe_design *design,
                         floe_error *error)
{
    const int length = design->length;
    floe_matching pattern = {
        FLOE_MATCH_CUSTOM, {0, FLOE_NEW(int, length)}, {0, FLOE_NEW(int, length)}};
    for (int j = 0; j < length; j++)
        if (!unsent[j])
            pattern.sent.at[pattern.sent.count++] = j;
    floe_design_set_matching(design, pattern);
    int *looks = floe_design_looks(design);
    floe_coset *cosets = floe_cosets(length, looks);
    for (int i = 0; i < length; i++)
        if (!design->set[i] && (cosets[i].weight == 0 || cosets[i].weight == FLOE_NO_WORD))
            pattern.barred.at[pattern.barred.count++] = i;
    const int sent = pattern.sent.count;
    if (count == length - sent && pattern.sent.at[sent - 1] == sent - 1)
        pattern.kind = FLOE_MATCH_SHORTEN;
    else if (count == 0 && pattern.sent.at[0] == length - sent)
        pattern.kind = FLOE_MATCH_PUNCTURE;
    floe_design_set_matching(design, pattern);
    const bool ok = check_shortened(shortened, count, looks, error);
    free(cosets);
    free(looks);
    free(pattern.sent.at);
    free(pattern.barred.at);
    return ok;
}

static bool take_code(const token *header, floe_design *design, floe_error *error)
{
    const token *indices = header + AT_KERNELS + design->levels;
    const int count = unsent_count(header);
    bool *unsent = FLOE_NEW(bool, design->length);
    const bool ok =
        take_unsent(indices, count, design->length, unsent, error) &&
        take_constraints(indices + count, design, (int)header[AT_DIMENSION].value, error) &&
        (!count || take_pattern(indices, (int)header[AT_SHORTENED].value, unsent, design, error));
    free(unsent);
    return ok;
}

static bool read_trifonov(const read_input *input, floe_error *error)
{
    const token *header = input->tokens.items;
    const bool is_short = is_short_form(&input->tokens);
    if ((!is_short && !check_header(header, error)) || !check_row(input->options, 1, error))
        return false;
    floe_design *design =
        floe_design_create(is_short ? (int)header[AT_LENGTH].value : mother_length(header), NULL);
    for (int i = 0; i < design->length; i++)
        floe_design_put(design, i, true);
    if (is_short
            ? take_constraints(header + AT_DISTANCE, design, (int)header[AT_DIMENSION].value, error)
            : take_code(header, design, error))
        return result_add_exact(input, record_create(design, ""), "Trifonov's specification",
                                error);
    floe_design_destroy(design);
    return false;
}

const format_reader trifonov_reader = {FROM_TOKENS, recognises, read_trifonov};

static int term_count(const floe_constraints *form, int i)
{
    int count = 0;
    for (int w = 0; form->row[i] && w < floe_words(form->rank[i]); w++)
        count += __builtin_popcountll(form->row[i][w]);
    return count;
}

static bool check_trifonov(const record *source, floe_error *error)
{
    floe_constraints *form = floe_constraints_create(source->design);
    long count = AT_KERNELS + source->design->levels + (form->looks ? form->length : 0);
    for (int i = 0; i < form->length; i++)
        count += form->is_message[i] ? 0 : 2 + term_count(form, i);
    floe_constraints_destroy(form);
    return count <= READ_MAX_NUMBERS ||
           FLOE_FAIL(
               error, FLOE_ERROR_UNAVAILABLE,
               "the constraints would take %ld numbers, and the limit is %d; take the format json",
               count, READ_MAX_NUMBERS);
}

static bool repeats(const floe_constraints *form)
{
    for (int j = 0; form->looks && j < form->length; j++)
        if (form->looks[j] > 1)
            return true;
    return false;
}

/* The positions with so many looks: how many there are, and unless `out` is NULL, a line of them.
 */
static int write_positions(FILE *out, const floe_constraints *form, int looks)
{
    int count = 0;
    for (int j = 0; form->looks && j < form->length; j++)
        if (form->looks[j] == looks) {
            if (out)
                fprintf(out, count ? " %d" : "%d", j);
            count++;
        }
    if (count && out)
        fputc('\n', out);
    return count;
}

/* 0 stands for a distance that is not known. Without dynamic bits it is the least row weight. */
static int minimum_distance(const record *source, const floe_constraints *form)
{
    const floe_value known = source->figures.value[FLOE_D_MIN];
    if (form->dynamic_count || form->looks)
        return !repeats(form) && known.status == FLOE_VALUE_KNOWN && known.number >= 1 &&
                       known.number <= form->length
                   ? (int)known.number
                   : 0;
    int least = form->length;
    for (int k = 0; k < form->dimension; k++)
        least = FLOE_MIN(least, 1 << floe_index_weight(form->channel[k]));
    return least;
}

static void write_trifonov(FILE *out, const record *source)
{
    const int levels = source->design->levels;
    floe_constraints *form = floe_constraints_create(source->design);
    const int shortened = write_positions(NULL, form, FLOE_LOOKS_KNOWN),
              punctured = write_positions(NULL, form, 0);
    fprintf(out, "%d %d %d %d %d %d\n", form->length - shortened - punctured, form->dimension,
            minimum_distance(source, form), levels, shortened, punctured);
    for (int layer = 1; layer <= levels; layer++)
        fputs(layer < levels ? "A " : "A\n", out);
    write_positions(out, form, FLOE_LOOKS_KNOWN);
    write_positions(out, form, 0);
    fputc('\n', out);
    for (int i = 0; i < form->length; i++) {
        if (form->is_message[i])
            continue;
        fprintf(out, "%d", 1 + term_count(form, i));
        for (int k = 0; form->row[i] && k < form->rank[i]; k++)
            if (floe_bit(form->row[i], k))
                fprintf(out, " %d", form->channel[k]);
        fprintf(out, " %d\n", i);
    }
    floe_constraints_destroy(form);
}

const file_format trifonov_format = {
    .name = "trifonov",
    .extension = "mpec",
    .help = "Trifonov's specification, with dynamic frozen bits",
    .holds = HOLDS_CODE,
    .holds_unsent = true,
    .is_readable = true,
    .check = check_trifonov,
    .write = write_trifonov,
};
