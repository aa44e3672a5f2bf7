/*
 * The design with the least frame error rate (FER) under one decoder. The search starts from the
 * points of Pareto fronts (Miloslavskaya, IV-B) and other sets, moves by a forecast of the FER, and
 * confirms by decoding. The winner is measured on noise that the search never saw.
 */
#ifndef FLOE_SEARCH_TUNE_H
#define FLOE_SEARCH_TUNE_H

#include "bounds/settings.h"
#include "fer/fer.h"

enum {
    FLOE_TUNE_LEAST_FRAMES = 4096
};

/* Everything that decides the result. The channel is AWGN at the settings' operating Eb/N0. */
typedef struct {
    int length;    /* the bits that are sent: N, or any E for a rate-matched code */
    int dimension; /* K */
    floe_settings settings;
    floe_precoder precoder; /* any but explicit */
    floe_decoder_kind
        decoder; /* with the list size of the settings; under a CRC, SCL means CA-SCL */
    uint64_t seed;
    uint64_t errors; /* the winner is measured as precisely as so many counted errors would */
    uint64_t frames; /* the most that are decoded in all */
    /* NULL, or a design that is measured beside the winner, by CA-SCL if it has a CRC. */
    const floe_design *reference;
    bool free_expressions; /* the search chooses the frozen bits' expressions too; not with a CRC */
    double target;  /* 0, or a FER to reach at the least Eb/N0; the settings' is a first guess */
    double seconds; /* 0, or the time for all of it. The result then depends on the machine */
    /* More sets to choose a start from, such as the methods'. One of another size or pattern is
     * passed over. */
    const floe_design *const *starts;
    int start_count;
    /* The pattern. FLOE_MATCH_NONE leaves it to the search, and means none at a power of two. */
    floe_match match;
} floe_tune_settings;

/* The precoder pi, SCL, 400 errors, and frames in inverse proportion to N L. */
floe_tune_settings floe_tune_settings_default(int length, int dimension,
                                              const floe_settings *settings);

/* Writes the patterns that the search tries, the likeliest first, and returns how many. */
int floe_tune_patterns(const floe_tune_settings *settings, floe_match matches[FLOE_MATCH_CUSTOM]);

/* Refuses a precoder, list size or limit that the search would refuse. It is cheap. */
bool floe_tune_check(const floe_tune_settings *settings, floe_error *error);

/* A design that was decoded. */
typedef struct {
    bool *set;         /* N flags, for the N of `design` */
    double d_apx, tsb; /* under the settings of the search; NaN where they are not available */
    /* Its front, which minimises TSB + sc_weight * SC sum. 0 is the Pareto front, -1 none. */
    int front;
    double entropy_ebn0, sc_weight, max_d;
    floe_tally tally;    /* always empty: candidates' rates are estimated */
    floe_design *design; /* with its precoder */
    floe_estimate fer;   /* as the search measured it, at the Eb/N0 that it was then at */
} floe_tune_candidate;

typedef enum {
    FLOE_TUNE_FRONTS,
    FLOE_TUNE_COARSE,
    FLOE_TUNE_FINE,
    FLOE_TUNE_WINNER,
    FLOE_TUNE_REFERENCE,
    FLOE_TUNE_DONE,
} floe_tune_stage;

/* The steps that a search has taken. The tallies serve as plain numbers, each below 2^63. */
typedef struct {
    floe_tally *tallies;
    int count;
} floe_tune_journal;

/* A search, so far. Start with a zeroed one, or one with just a journal. It owns its arrays. */
typedef struct {
    floe_tune_stage stage;
    floe_tune_candidate *candidates; /* in the order in which they were first decoded */
    int count;
    int leader;      /* the candidate in the lead; from FLOE_TUNE_WINNER on, the winner */
    uint64_t frames; /* decoded in all, replayed ones included */
    /* Where a final rate was counted: frames 0 and up of the seed. Otherwise they have no frames.
     */
    floe_outcome winner, reference;
    floe_tune_journal journal;
    double ebn0; /* that the search is at; with a target, in the end, where the winner reaches it */
    floe_fer_result winner_rate, reference_rate; /* at that Eb/N0, counted or estimated */
    floe_estimate required, reference_required;  /* with a target, the Eb/N0 for it; else NaN */
} floe_tuning;

void floe_tuning_release(floe_tuning *tuning);

/*
 * Hears of the search after each of its steps, which take up to a few seconds, on the caller's
 * thread. It is embedded as a first member. Returning false, with the error set, ends the search.
 */
typedef struct floe_tune_listener {
    bool (*hear)(struct floe_tune_listener *self, const floe_tuning *so_far, floe_error *error);
} floe_tune_listener;

/*
 * Runs the search into `tuning`. A journal in it, from an earlier search with the same settings,
 * stands in for the steps that it covers: so a search that was cut short ends as if it never had
 * been. Any other journal is ignored. `listener` may be NULL. The workers do not change the result.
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
