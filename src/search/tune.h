/*
 * The best design for one decoder, chosen by simulation among the points of several fronts: first
 * a few points coarsely, then the neighbours of the best finely (Miloslavskaya, IV-B).
 */
#ifndef FLOE_SEARCH_TUNE_H
#define FLOE_SEARCH_TUNE_H

#include "bounds/settings.h"
#include "sim/simulation.h"

enum {
    FLOE_TUNE_LEAST_FRAMES = 4096
};

/* Everything that decides the result. The channel is AWGN at the settings' operating Eb/N0. */
typedef struct {
    int length;    /* N */
    int dimension; /* K */
    floe_settings settings;
    floe_precoder precoder;    /* neither a CRC nor explicit */
    floe_decoder_kind decoder; /* its list size is that of the settings */
    uint64_t seed;
    uint64_t errors; /* frame errors of the leader that end the fine race, and of a measurement */
    uint64_t frames; /* the most that are simulated in all */
    /* NULL, or a design that is measured on the winner's frames, by CA-SCL if it has a CRC. */
    const floe_design *reference;
} floe_tune_settings;

/* The precoder pi, SCL, 400 errors, and frames in inverse proportion to N L. */
floe_tune_settings floe_tune_settings_default(int length, int dimension,
                                              const floe_settings *settings);

/* Refuses a precoder, list size or limit that the search would refuse. It is cheap. */
bool floe_tune_check(const floe_tune_settings *settings, floe_error *error);

typedef struct {
    bool *set;         /* N flags */
    double d_apx, tsb; /* under the settings of the search, whichever front it is from */
    /* Its front, which minimises TSB + sc_weight * SC sum. 0 is the Pareto front, -1 the GA set. */
    int front;
    double entropy_ebn0, sc_weight, max_d;
    floe_tally tally; /* of the last race that it ran; no frames if it ran none */
} floe_tune_candidate;

typedef enum {
    FLOE_TUNE_FRONTS,
    FLOE_TUNE_COARSE,
    FLOE_TUNE_FINE,
    FLOE_TUNE_WINNER,
    FLOE_TUNE_REFERENCE,
    FLOE_TUNE_DONE,
} floe_tune_stage;

/* The counts of each simulation in turn. They and the settings decide all that a search does. */
typedef struct {
    floe_tally *tallies;
    int count;
} floe_tune_journal;

/* A search, so far. Start with a zeroed one, or one with just a journal. It owns its arrays. */
typedef struct {
    floe_tune_stage stage;
    floe_tune_candidate *candidates; /* front by front, each by rising limit */
    int count;
    int leader;      /* the candidate in the lead; from FLOE_TUNE_WINNER on, the winner */
    uint64_t frames; /* simulated in all, replayed ones included */
    /* On frames 0 and up of the seed, which no race uses. */
    floe_outcome winner, reference;
    floe_tune_journal journal;
} floe_tuning;

void floe_tuning_release(floe_tuning *tuning);

/*
 * Hears of the search after each simulation, and four times a second within one, on the caller's
 * thread. It is embedded as a first member. Returning false, with the error set, ends the search.
 */
typedef struct floe_tune_listener {
    bool (*hear)(struct floe_tune_listener *self, const floe_tuning *so_far, floe_error *error);
} floe_tune_listener;

/*
 * Runs the search into `tuning`. A journal in it, from an earlier search with the same settings,
 * stands in for the frames that it covers: so a search that was cut short ends as if it never had
 * been. `listener` may be NULL. The workers do not change the result.
 */
bool floe_tune(const floe_tune_settings *settings, floe_workers workers,
               floe_tune_listener *listener, floe_progress *progress, floe_tuning *tuning,
               floe_error *error);

/* A candidate with the precoder. The caller destroys it. */
floe_design *floe_tune_design(const floe_tune_settings *settings,
                              const floe_tune_candidate *candidate);

/* The decoder that the search gives a design with this precoder. */
floe_decoder_spec floe_tune_decoder(const floe_tune_settings *settings, floe_precoder precoder);

#endif
