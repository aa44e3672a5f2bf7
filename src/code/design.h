/*
 * A design: an information set, a precoder, and which bits of the codeword are sent. Indices are
 * from 0, with no bit reversal.
 */
#ifndef FLOE_CODE_DESIGN_H
#define FLOE_CODE_DESIGN_H

#include "code/precoder.h"
#include "nr/chain.h"

enum {
    FLOE_MAX_LEVELS = 16,
    FLOE_MAX_LENGTH = 1 << FLOE_MAX_LEVELS,
};

/* u_i is the sum of the u at `terms`, which rise and lie below i. They may be frozen themselves. */
typedef struct {
    int count;
    int *terms;
} floe_expression;

typedef struct {
    int count;
    int *at; /* NULL where there are none */
} floe_index_list;

typedef enum {
    FLOE_MATCH_NONE,     /* all N bits are sent, in order */
    FLOE_MATCH_SHORTEN,  /* positions 0 to E - 1 */
    FLOE_MATCH_PUNCTURE, /* positions N - E to N - 1 */
    FLOE_MATCH_REPEAT,   /* position k mod N, for k from 0 to E - 1 */
    FLOE_MATCH_NR,       /* the circular buffer of TS 38.212, 5.4.1 */
    FLOE_MATCH_CUSTOM,   /* any other list */
} floe_match;

/*
 * Rate matching; see code/matching.h. A position that is not sent is shortened if the constraints
 * force it to 0, and punctured otherwise. Both lists are empty under FLOE_MATCH_NONE.
 */
typedef struct {
    floe_match kind;
    floe_index_list sent; /* the E codeword positions in the order sent; they may repeat */
    /* Rising: channels that must stay frozen. They are 0 under every precoder but the explicit. */
    floe_index_list barred;
} floe_matching;

/* Read the fields freely; change them only through the functions below. */
typedef struct {
    int length; /* N */
    int levels; /* n = log2 N */
    int size;   /* channels in the set: K, plus c with a CRC */
    bool *set;  /* N flags; true for a channel of the set */
    floe_precoder precoder;
    /*
     * NULL, or one for each channel. An expression counts only while the precoder is explicit and
     * its channel is frozen. It is kept otherwise, so that an edit can be undone.
     */
    floe_expression *expressions;
    /* The extras. Each has a row in code/extras.c, and is zero in a design that does not use it. */
    floe_matching matching;
    bool systematic;
    floe_nr_chain chain; /* of which the design is each block; see code/nr_chain.h */
} floe_design;

/* N must be a power of two from 2 to 65536; the message names the nearest. */
bool floe_check_length(int length, floe_error *error);

/* With no precoder. `set` holds N flags, or is NULL for all frozen. N must have been checked. */
floe_design *floe_design_create(int length, const bool *set);
floe_design *floe_design_copy(const floe_design *design);
void floe_design_destroy(floe_design *design);

/* Puts channel i in the set, or freezes it. */
void floe_design_put(floe_design *design, int i, bool in_set);
void floe_design_set_precoder(floe_design *design, floe_precoder precoder);

/* Likewise for a user's choice: it fails, changing nothing, where the design cannot take it. */
bool floe_design_change_precoder(floe_design *design, floe_precoder precoder, floe_error *error);

/* Gives channel i an expression (terms in any order) and makes the precoder explicit. */
bool floe_design_set_expression(floe_design *design, int i, const int *terms, int count,
                                floe_error *error);

/*
 * Fails when K < 1, K > E or the set has a barred channel. Everything that evaluates, encodes or
 * stores a design needs this to hold.
 */
bool floe_design_check(const floe_design *design, floe_error *error);

/* K: the message bits of a frame. */
int floe_design_dimension(const floe_design *design);

/* The codewords in a frame: 1, or 2 for a segmented 5G chain. */
int floe_design_blocks(const floe_design *design);

/* The message channels. That is K, unless the frame is cut into blocks. */
int floe_design_block_dimension(const floe_design *design);

/* The bits that are sent of a frame: E, of all its blocks together. */
int floe_design_frame_length(const floe_design *design);

/* E: the bits that are sent of each codeword. */
int floe_design_sent_length(const floe_design *design);

/* R: K over the frame length. Eb/N0 is taken at this rate. */
double floe_design_rate(const floe_design *design);

/* The same for a code of which only the size is known. Where there is a design, ask that. */
double floe_rate_of_size(int sent_length, int dimension);

/*
 * Channels of the set from this index on carry the CRC. It is N where there is none. A 5G chain
 * places its bits otherwise; code/roles.h serves every design.
 */
int floe_design_check_start(const floe_design *design);

/* Writes N flags, true for the channels that carry the message: the set less its checks. */
void floe_design_message_flags(const floe_design *design, bool *flags);

/* Writes the set's `size` indices in rising order. */
void floe_design_indices(const floe_design *design, int *indices);

bool floe_expression_equal(floe_expression a, floe_expression b);

/* The caller frees `at`. */
floe_index_list floe_index_list_copy(floe_index_list list);

/* The same set, precoder, expressions in force and extras. */
bool floe_design_equal(const floe_design *a, const floe_design *b);

/* In how many channels two sets of one length differ. */
int floe_design_distance(const floe_design *a, const floe_design *b);

#endif
