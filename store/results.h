/*
 * Simulation results, kept under the fingerprint of the code and never under a name: an edited
 * design inherits nothing, and an unsaved one can have results.
 *
 * A point is a code, a decoder and a channel at one level. A run is a stretch of one seed's frames
 * at a point, and grows in place. Runs of one seed that overlap hold the same frames, so a point's
 * totals are those of the runs that cover the most frames with no overlap. Estimates of a point's
 * rate (estimates.h) are kept beside its runs, and never added to them.
 */
#ifndef FLOE_STORE_RESULTS_H
#define FLOE_STORE_RESULTS_H

#include "fer/fer.h"
#include "store/catalogue.h"
#include "store/record.h"

/* The counts at a point, or an estimate of its rate; never both. */
typedef struct {
    floe_decoder_spec decoder; /* told apart by floe_decoder_describe */
    floe_channel_spec
        channel; /* by floe_channel_describe, and 1e-6 dB or 9 digits of a probability */
    floe_tally tally;
    double seconds;
    bool estimated;
    floe_fer_result estimate; /* without its lost_at, so that a point owns nothing */
} result_point;

result_point result_point_estimated(floe_decoder_spec decoder, floe_channel_spec channel,
                                    const floe_fer_result *estimate);

/* Orders points by decoder, channel and rising Eb/N0. It is 0 for two at the same place. */
int result_point_order(const result_point *a, const result_point *b);

/* False while no frame has been decoded. */
bool result_point_has_rate(const result_point *point);
floe_estimate result_point_fer(const result_point *point);

/* What to sort by: the FER, its upper end while no error has been seen, or else INFINITY. */
double result_point_rank(const result_point *point);

/*
 * Whether `a` tells more of a point's rate than `b`: its interval is narrower on a logarithmic
 * axis. But an estimate that may miss a floor yields to a rate that lies clearly above it.
 */
bool result_point_is_surer(const result_point *a, const result_point *b);

typedef enum {
    /* With frames that the point has not seen, even while another process runs it too. */
    RUN_CONTINUE,
    /* From frame 0. The point's finished runs are set aside: they stay in the file, uncounted. */
    RUN_FRESH,
    /* From frame 0, leaving what the point has: for a recipe or a file, which starts afresh. */
    RUN_BESIDE,
} run_mode;

typedef struct {
    const floe_design *design;
    const char *label; /* what lists call the code: its name or recipe */
    floe_decoder_spec decoder;
    floe_channel_spec channel;
    uint64_t seed;
    run_mode mode;
} run_request;

/* Simulate from `first_frame` on, and report `earlier` plus what that gives. */
typedef struct {
    uint64_t first_frame;
    result_point earlier; /* no frames, unless the mode is RUN_CONTINUE */
} run_start;

typedef struct result_run result_run;

/* NULL on failure. The run must be closed before its catalogue. */
result_run *results_open_run(catalogue *into, const run_request *request, run_start *start,
                             floe_error *error);

/*
 * Stores the run so far: `tally` and `seconds` cover all its frames, which are those from
 * `first_frame` on with no gap. Call it every second or two; a kill loses only what came after.
 */
bool results_update_run(result_run *run, const floe_tally *tally, double seconds,
                        floe_error *error);
void results_close_run(result_run *run);

/* The caller frees `points`. */
typedef struct {
    result_point *points;
    int count;
} result_points;

typedef enum {
    POINTS_COUNTED, /* the counts alone */
    POINTS_ALL,     /* also each point's surest estimate, after its counts */
    POINTS_SUREST,  /* of a point that has both, only the surer */
} point_choice;

/* Every point of a code that has a rate, by decoder, channel and rising Eb/N0. */
bool results_points(catalogue *self, const code_fingerprint *code, point_choice which,
                    result_points *list, floe_error *error);

/* Turns POINTS_ALL into POINTS_SUREST. */
void result_points_keep_surest(result_points *list);

typedef struct {
    code_fingerprint fingerprint;
    floe_design *design;
    char *label; /* the latest given; a name that has since been saved over reads NAME~1 */
    catalogue_time updated;
} result_code;

typedef struct {
    result_code *codes;
    int count;
} result_codes;

/*
 * Up to `most` codes that have frames, or estimates and a label, the latest worked on first. So an
 * estimate that nobody asked for is stored with the label "", and adds nothing to this list.
 */
bool results_recent(catalogue *self, int most, result_codes *list, floe_error *error);
void result_codes_free(result_codes *list);

#endif
