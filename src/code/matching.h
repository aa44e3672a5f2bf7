/* Rate matching: which of a codeword's N bits are sent, and the patterns that Floe can make. */
#ifndef FLOE_CODE_MATCHING_H
#define FLOE_CODE_MATCHING_H

#include "code/design.h"

/* In the order of floe_match, and NULL for floe_parse_choice. */
extern const char *const floe_match_names[];

/* One of the four named patterns: shorten, puncture, repeat or nr. */
bool floe_match_parse(const char *text, floe_match *kind, floe_error *error);

/* Shortening, puncturing or repetition: the one that TS 38.212 would take, with no limit on n. */
floe_match floe_default_match(int sent_length, int size);

/* N for one of the four named patterns. E is from 2 to FLOE_MAX_LENGTH. */
int floe_mother_length(floe_match kind, int sent_length, int size);

/*
 * Gives a design one of the four named patterns, with its barred channels. The design's N must suit
 * it. `size` matters only to FLOE_MATCH_NR, which chooses its mode by it (TS 38.212, 5.4.1).
 */
void floe_design_match(floe_design *design, floe_match kind, int sent_length, int size);

/*
 * A design that sends E bits, with every channel that is not barred in its set; NULL if those are
 * fewer than `size`. FLOE_MATCH_NONE asks for the default. Where E is a power of two, only
 * FLOE_MATCH_NR gives a rate-matched design.
 */
floe_design *floe_pattern_create(floe_match kind, int sent_length, int size, floe_error *error);

/* Any other pattern. It copies the lists, which may be the design's own. Check the design after. */
void floe_design_set_matching(floe_design *design, floe_matching matching);

bool floe_design_is_barred(const floe_design *design, int channel);

/* Whether just one of two channels is in the set, and the other may take its place. */
bool floe_design_can_swap(const floe_design *design, int a, int b);

/* The codeword position of sent bit k. */
static inline int floe_design_sent_position(const floe_design *design, int k)
{
    return design->matching.sent.count ? design->matching.sent.at[k] : k;
}

/* How often each of the N codeword positions is sent. The caller frees it. */
int *floe_design_copies(const floe_design *design);

enum {
    FLOE_LOOKS_KNOWN = -1
};

/*
 * The looks that the receiver gets at each position: its copies, or FLOE_LOOKS_KNOWN where it is
 * shortened. NULL stands for one look at each. The caller frees them.
 */
int *floe_design_looks(const floe_design *design);

/* Whether each position is sent exactly once, in whatever order, so that all see one channel. */
bool floe_design_sends_each_once(const floe_design *design);

/* The ones in a channel's row of the transform, counted in sent bits. */
int floe_design_row_weight(const floe_design *design, int channel);

/* The E sent bits of a codeword; both are packed. */
void floe_match_bits(const floe_design *design, const uint64_t *codeword, uint64_t *sent);

typedef struct {
    char text[64];
} floe_size_label;

/* "(200,100)": the bits that are sent, and the message bits. */
floe_size_label floe_design_size_label(const floe_design *design);

/* With the pattern, where there is one: "(200,100) shortened from 256". */
floe_size_label floe_design_full_label(const floe_design *design);

/* The part of floe_design_check that is about the pattern. */
bool floe_matching_check(const floe_design *design, floe_error *error);

#endif
