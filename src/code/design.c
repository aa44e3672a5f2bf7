#include "code/design.h"

#include <gsl/gsl_sort_int.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/extras.h"
#include "code/matching.h"
#include "code/nr_chain.h"
#include "code/roles.h"

bool floe_check_length(int length, floe_error *error)
{
    if (length < 2 || length > FLOE_MAX_LENGTH)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "N = %d is out of range; give a power of two from 2 to %d", length,
                         FLOE_MAX_LENGTH);
    const int below = 1 << floe_log2(length);
    if (length != below)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "N = %d is not a power of two; the nearest are %d and %d", length, below,
                         2 * below);
    return true;
}

floe_design *floe_design_create(int length, const bool *set)
{
    floe_design *design = FLOE_NEW(floe_design, 1);
    design->length = length;
    design->levels = floe_log2(length);
    design->set = set ? FLOE_COPY(bool, set, length) : FLOE_NEW(bool, length);
    for (int i = 0; i < length; i++)
        design->size += design->set[i];
    return design;
}

floe_design *floe_design_copy(const floe_design *design)
{
    floe_design *copy = floe_design_create(design->length, design->set);
    copy->precoder = design->precoder;
    floe_design_copy_extras(copy, design);
    if (!design->expressions)
        return copy;
    copy->expressions = FLOE_NEW(floe_expression, design->length);
    for (int i = 0; i < design->length; i++) {
        const floe_expression from = design->expressions[i];
        if (from.count)
            copy->expressions[i] =
                (floe_expression){from.count, FLOE_COPY(int, from.terms, from.count)};
    }
    return copy;
}

void floe_design_destroy(floe_design *design)
{
    if (!design)
        return;
    for (int i = 0; design->expressions && i < design->length; i++)
        free(design->expressions[i].terms);
    free(design->expressions);
    floe_design_clear_extras(design);
    free(design->set);
    free(design);
}

void floe_design_put(floe_design *design, int i, bool in_set)
{
    design->size += (int)in_set - (int)design->set[i];
    design->set[i] = in_set;
}

void floe_design_set_precoder(floe_design *design, floe_precoder precoder)
{
    design->precoder = precoder;
}

bool floe_design_change_precoder(floe_design *design, floe_precoder precoder, floe_error *error)
{
    if (precoder.kind == FLOE_PRECODER_EXPLICIT && !design->expressions)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "this design has no explicit constraints; they come from a file or from "
                         "the method ebch");
    floe_design trial = *design;
    trial.precoder = precoder;
    if (!floe_design_check(&trial, error))
        return false;
    design->precoder = precoder;
    return true;
}

static bool check_terms(int i, const int *sorted, int count, floe_error *error)
{
    for (int t = 0; t < count; t++) {
        if (sorted[t] < 0 || sorted[t] >= i)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "frozen bit %d depends on bit %d; only earlier bits can be summed", i,
                             sorted[t]);
        if (t && sorted[t] == sorted[t - 1])
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "frozen bit %d names bit %d twice", i,
                             sorted[t]);
    }
    return true;
}

bool floe_design_set_expression(floe_design *design, int i, const int *terms, int count,
                                floe_error *error)
{
    if (i < 0 || i >= design->length)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "frozen bit %d is out of range; N is %d", i,
                         design->length);
    int *sorted = FLOE_COPY(int, terms, count);
    gsl_sort_int(sorted, 1, (size_t)count);
    if (!check_terms(i, sorted, count, error)) {
        free(sorted);
        return false;
    }
    if (!design->expressions)
        design->expressions = FLOE_NEW(floe_expression, design->length);
    free(design->expressions[i].terms);
    design->expressions[i] = (floe_expression){count, sorted};
    design->precoder = (floe_precoder){.kind = FLOE_PRECODER_EXPLICIT};
    return true;
}

bool floe_design_check(const floe_design *design, floe_error *error)
{
    if (!floe_nr_design_check(design, error))
        return false;
    const int check_bits = floe_precoder_check_bits(design->precoder);
    if (design->size > check_bits)
        return floe_matching_check(design, error);
    if (check_bits)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a CRC of %d bits leaves no message bit in a set of %d channels; take a "
                         "shorter CRC or a larger set",
                         check_bits, design->size);
    return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "every channel would be frozen; keep at least one information channel");
}

int floe_design_dimension(const floe_design *design)
{
    const int blocks = floe_design_blocks(design);
    return blocks * floe_design_block_dimension(design) - design->chain.payload % blocks;
}

int floe_design_blocks(const floe_design *design)
{
    return FLOE_MAX(design->chain.blocks, 1);
}

int floe_design_block_dimension(const floe_design *design)
{
    return floe_design_role_counts(design).message;
}

int floe_design_frame_length(const floe_design *design)
{
    return design->chain.link == FLOE_NR_NONE ? floe_design_sent_length(design)
                                              : design->chain.sent_length;
}

int floe_design_sent_length(const floe_design *design)
{
    return design->matching.sent.count ? design->matching.sent.count : design->length;
}

double floe_design_rate(const floe_design *design)
{
    return floe_rate_of_size(floe_design_frame_length(design), floe_design_dimension(design));
}

double floe_rate_of_size(int sent_length, int dimension)
{
    return (double)dimension / sent_length;
}

int floe_design_check_start(const floe_design *design)
{
    int start = design->length;
    for (int left = floe_precoder_check_bits(design->precoder); left > 0 && start > 0;)
        left -= design->set[--start];
    return start;
}

void floe_design_message_flags(const floe_design *design, bool *flags)
{
    if (design->chain.link != FLOE_NR_NONE) {
        floe_role *roles = floe_design_roles(design);
        for (int i = 0; i < design->length; i++)
            flags[i] = roles[i] == FLOE_ROLE_MESSAGE;
        free(roles);
        return;
    }
    const int check_start = floe_design_check_start(design);
    for (int i = 0; i < design->length; i++)
        flags[i] = design->set[i] && i < check_start;
}

void floe_design_indices(const floe_design *design, int *indices)
{
    for (int i = 0; i < design->length; i++)
        if (design->set[i])
            *indices++ = i;
}

bool floe_expression_equal(floe_expression a, floe_expression b)
{
    return a.count == b.count &&
           (!a.count || memcmp(a.terms, b.terms, (size_t)a.count * sizeof *a.terms) == 0);
}

floe_index_list floe_index_list_copy(floe_index_list list)
{
    return (floe_index_list){list.count, list.count ? FLOE_COPY(int, list.at, list.count) : NULL};
}

static floe_expression expression_in_force(const floe_design *design, int i)
{
    return design->expressions && !design->set[i] ? design->expressions[i] : (floe_expression){0};
}

bool floe_design_equal(const floe_design *a, const floe_design *b)
{
    if (a->length != b->length || !floe_precoder_equal(a->precoder, b->precoder) ||
        !floe_design_same_extras(a, b) ||
        memcmp(a->set, b->set, (size_t)a->length * sizeof *a->set) != 0)
        return false;
    for (int i = 0; a->precoder.kind == FLOE_PRECODER_EXPLICIT && i < a->length; i++)
        if (!floe_expression_equal(expression_in_force(a, i), expression_in_force(b, i)))
            return false;
    return true;
}

int floe_design_distance(const floe_design *a, const floe_design *b)
{
    int differing = 0;
    for (int i = 0; i < a->length; i++)
        differing += a->set[i] != b->set[i];
    return differing;
}
