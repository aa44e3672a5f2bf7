/* Internal: a link's block of frames on noise of the caller's choice, and how each one failed. */
#ifndef FLOE_SIM_LINK_ERRORS_H
#define FLOE_SIM_LINK_ERRORS_H

#include "code/constraints.h"
#include "decode/decoder.h"
#include "sim/link.h"

/* The output is the decoded message, encoded again. All but `wrong` is about the wrong frames. */
typedef struct {
    floe_lanes wrong;
    floe_lanes ml;           /* the output is at least as likely as the sent word */
    floe_lanes rejected;     /* the decoder knows that the CRC failed */
    const floe_lanes *flips; /* N words: where the output differs; it lasts until the next call */
    int lost_at[FLOE_LANES]; /* as in floe_decoding; -1 for an ML error */
} floe_link_errors;

const floe_constraints *floe_link_constraints(const floe_link *link);

/* Sends that block of the seed's frames, as floe_link_run does. */
void floe_link_send(floe_link *link, uint64_t seed, uint64_t block);

/*
 * Sends its messages with these LLRs instead: N rows, as after rate recovery, taken in the
 * direction of the sent symbols.
 */
void floe_link_send_with(floe_link *link, uint64_t seed, uint64_t block, const float *llr);

/* Decodes the wanted frames of the block last sent. `trace` fills in lost_at, at some cost. */
floe_link_errors floe_link_find_errors(floe_link *link, floe_lanes wanted, bool trace);

/*
 * Decodes LLRs that come from outside: a row for each sent bit, with this root mean square. Returns
 * the N words of the estimate of u, which last until the next call.
 */
const floe_lanes *floe_link_decode(floe_link *link, const float *received, float rms,
                                   floe_lanes wanted, floe_decoding *decoding);

/* The weight of a frame's `flips`, in sent bits. */
int floe_link_distance(const floe_link *link, int lane);

#endif
