#include "search/free_precoder.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "fer/share_out.h"
#include "search/expressions.h"
#include "sim/ranks.h"

enum {
    TRIES = 2 /* for each design, with different seeds */
};

/* Nanoseconds of floe_effort for one of floe_expression_request. */
static const double SLOWNESS = 1.4;

typedef struct {
    floe_pieces pieces;
    floe_design *const *designs;
    floe_expression_request request;
    floe_design **results;
    double *bounds;
} choosing;

static void try_once(floe_pieces *pieces, int piece, int thread, floe_watch *watch)
{
    (void)thread;
    const choosing *self = (const choosing *)pieces;
    floe_expression_request request = self->request;
    request.seed += (uint64_t)piece;
    floe_watch_progress progress = floe_progress_of(watch);
    self->results[piece] = floe_choose_expressions(self->designs[piece / TRIES], &request,
                                                   &progress.progress, &self->bounds[piece]);
}

/* The same code, with its precoder written out. */
static void make_explicit(floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    int *terms = FLOE_NEW(int, form->dimension);
    for (int i = 0; i < design->length; i++) {
        int count = 0;
        for (int k = 0; form->row[i] && k < form->rank[i]; k++)
            if (floe_bit(form->row[i], k))
                terms[count++] = form->channel[k];
        floe_design_set_expression(design, i, terms, count, NULL);
    }
    free(terms);
    floe_constraints_destroy(form);
}

double floe_improve_expressions(floe_design **designs, int count, const floe_fer_request *rate,
                                double cost, floe_watch *watch)
{
    choosing self = {{try_once},
                     designs,
                     {rate->channel, rate->seed, cost / TRIES / SLOWNESS},
                     FLOE_NEW(floe_design *, count * TRIES),
                     FLOE_NEW(double, count *TRIES)};
    floe_share_out(&self.pieces, 0, count * TRIES, floe_threads_of_rank(rate->workers, 0), watch);
    for (int d = 0; d < count; d++) {
        double least = INFINITY;
        for (int piece = d * TRIES; piece < (d + 1) * TRIES; piece++) {
            const bool is_best = self.results[piece] && self.bounds[piece] < least;
            floe_design_destroy(is_best ? designs[d] : self.results[piece]);
            designs[d] = is_best ? self.results[piece] : designs[d];
            least = is_best ? self.bounds[piece] : least;
        }
        if (designs[d]->precoder.kind != FLOE_PRECODER_EXPLICIT)
            make_explicit(designs[d]);
    }
    free(self.results);
    free(self.bounds);
    return cost * count;
}

floe_design *floe_shorten_precoder(const floe_design *design, const floe_fer_request *rate,
                                   double cost, floe_watch *watch)
{
    floe_watch_progress progress = floe_progress_of(watch);
    return floe_shorten_expressions(
        design, &(floe_expression_request){rate->channel, rate->seed, cost / SLOWNESS},
        &progress.progress);
}
