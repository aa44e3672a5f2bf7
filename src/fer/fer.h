/*
 * The frame error rate (FER) of a real decoder on random messages, at any depth, with a 95 %
 * interval. The manual's page error-rates.md describes the method.
 *
 * A seed gives the same estimate with any number of threads or ranks, unless time runs out.
 */
#ifndef FLOE_FER_FER_H
#define FLOE_FER_FER_H

#include "sim/simulation.h"

#define FLOE_DEFAULT_PRECISION 0.2
#define FLOE_DEFAULT_FER_SECONDS 60.0
#define FLOE_DEFAULT_UNDETECTED_PRECISION 0.5
#define FLOE_LEAST_PRECISION 0.001

typedef enum {
    FLOE_FER_COUNTING,  /* every frame is decoded */
    FLOE_FER_SCREENING, /* the dangerous frames are decoded, and a known share of the others */
    FLOE_FER_SPLITTING, /* dangerous frames are also bred from less dangerous ones */
} floe_fer_method;

/* In the order of the enum, and NULL-terminated for floe_parse_choice. */
extern const char *const floe_fer_method_names[];

typedef struct {
    const floe_design *design;
    floe_decoder_spec decoder;
    floe_channel_spec channel;
    uint64_t seed;
    /* It stops once both ends of the interval are within this share of the FER: 0.001 to 1. */
    double precision;
    double seconds; /* or after this long; 0 for no limit */
    floe_workers workers;
    /* With a CRC, a few times more work goes to reach this for the undetected rate; 0 for none. */
    double undetected_precision;
} floe_fer_request;

/* Seed 1, a precision of 20 %, 60 seconds, 50 % for undetected errors and every core. */
floe_fer_request floe_fer_request_default(const floe_design *design, floe_decoder_spec decoder,
                                          floe_channel_spec channel);

/* Refuses what floe_fer would refuse, and does no work. */
bool floe_fer_check(const floe_fer_request *request, floe_error *error);

/* An estimate that does not apply is NaN throughout. Release it with the function below. */
typedef struct {
    /* Until an error is seen, the value is 0 and only the upper end says anything. */
    floe_estimate fer;
    /*
     * The part of `fer` whose output is at least as likely as the sent word. It bounds the FER of
     * maximum-likelihood (ML) decoding from below, where ties count as errors.
     */
    floe_estimate ml;
    floe_estimate undetected; /* with a CRC: the part of `fer` whose output passes it */
    /*
     * NULL, or N shares that add up to 1: of the errors that are not ML errors, those in which the
     * sent path was lost at each bit channel. Only SC and the list decoders have paths to lose.
     */
    double *lost_at;
    floe_fer_method method;
    bool converged; /* the precision was reached, and no floor can have been missed */
    /* The code's light words could not be found, so the true rate may lie above the interval. */
    bool floor_unknown;
    uint64_t decodings; /* 0 where it ended before it had anything to say */
    double seconds;     /* on the clock */
} floe_fer_result;

void floe_fer_result_release(floe_fer_result *result);

/*
 * Is handed the estimate so far a few times a second, on the caller's thread; it lasts for the
 * call. It returns false to end the work there, which is no failure. Embed it as a first member.
 */
typedef struct floe_fer_listener {
    bool (*hear)(struct floe_fer_listener *self, const floe_fer_result *so_far);
} floe_fer_listener;

/*
 * `result` is always written: on FLOE_ERROR_CANCELLED it holds what was done. `listener` may be
 * NULL. Memory does not grow with the time or the depth.
 */
bool floe_fer(const floe_fer_request *request, floe_fer_listener *listener, floe_progress *progress,
              floe_fer_result *result, floe_error *error);

/*
 * Whether errors can be sought out with this decoder and channel. Otherwise floe_fer can only count
 * them, and there is no advice by the FER.
 */
bool floe_fer_can_steer(floe_decoder_spec decoder, floe_channel_spec channel);

/* The larger distance from the value to an end of the interval, over the value. 0 gives INFINITY.
 */
double floe_estimate_precision(floe_estimate estimate);

#endif
