/* The Eb/N0 that each method needs for an error rate, across code rates (Piao's MWD paper, Fig. 3).
 */
#ifndef FLOE_UI_REQUIRED_SNR_H
#define FLOE_UI_REQUIRED_SNR_H

#include "base/parse.h"
#include "bounds/figures.h"
#include "plugins/registry.h"
#include "search/requirement.h"
#include "ui/plot/plot.h"
#include "ui/session/stored_rates.h"

/* What it points to must outlast the study. */
typedef struct {
    const floe_registry *registry;
    int length;
    const char *const *methods; /* each METHOD or METHOD:key=value,...; NULL for every method */
    int method_count;
    floe_range rates; /* each is rounded to a K; with none, 1/16 to 15/16 */
    floe_figure_id figure;
    double target;
    int list;
    double alpha;
    const floe_precoder *precoder; /* NULL for each method's own */
    /* NULL, or the decoder, seed, errors and workers with which each point is simulated too. */
    const floe_simulation *simulation;
    /* NULL, or the decoder, seed, precision, time and workers with which each is estimated too. */
    const floe_fer_request *estimation;
    catalogue *store; /* NULL, or where those estimates are looked up and kept */
} required_request;

/* Every method, by SCL lower, for a frame error rate of 1e-3. */
required_request required_request_usual(const floe_registry *registry, int length, int list);

typedef struct {
    const char *method;
    floe_required_snr *points; /* one for each K */
    int refusals;              /* the points that lack a result */
    floe_error refusal;        /* why the first of them does */
} required_curve;

typedef struct {
    required_request request;
    int *dimensions;              /* rising */
    double *normal_approximation; /* for each; NaN where there is none */
    int dimension_count;
    required_curve *curves;
    int curve_count;
    stored_source estimates;
} required_study;

/* With every point pending. NULL for an unknown method, or a figure that cannot serve at this N. */
required_study *required_study_create(const required_request *request, floe_error *error);
void required_study_destroy(required_study *self);

/* Works out one curve, so that the caller can show each as it comes. It fails only if cancelled. */
bool required_study_run(required_study *self, int curve, floe_progress *progress,
                        floe_error *error);

/* Of the points so far. Curve i has colour i. */
plot *required_study_plot(const required_study *self);

#endif
