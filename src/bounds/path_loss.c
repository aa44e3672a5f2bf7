/*
 * With f = k - log2 L counting the channels of the set, the path loss sums over k
 *
 *     prod_{q<f} (1 - p_q) (P(L_f < ln alpha) + sum_{j=f+1..k} term(f, j))
 *
 * in which everything is positive, so nothing cancels. Few terms matter. They are taken in falling
 * order of a cheap ceiling, until the ceilings of the rest add up to too little to count.
 */
#include "bounds/path_loss.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/loss_term.h"
#include "bounds/sc.h"
#include "channel/snr.h"

/* The share of the sum that the terms left out may have, and that one term may be in doubt by. */
static const double LEFT_OUT = 5e-4;
static const double IN_DOUBT = 2e-4;

/* Channels worse than this are coins, and their spread would underflow. */
static const double LEAST_MEAN = 1e-190;

typedef struct {
    int count; /* channels in the set */
    int depth; /* log2 L */
    double *means;
    double *log_survival; /* ln prod_{q<k} (1 - p_q) */
    floe_cumulants *gain; /* of each channel, found when first needed */
    bool *has_gain;
} chain;

typedef struct {
    int first, span;
    double log_ceiling;
} candidate;

static chain chain_start(const double *means, const bool *set, int length, int depth)
{
    chain c = {0,
               depth,
               FLOE_NEW(double, length),
               FLOE_NEW(double, length + 1),
               FLOE_NEW(floe_cumulants, length),
               FLOE_NEW(bool, length)};
    for (int i = 0; i < length; i++)
        if (set[i]) {
            const double step = means[i] < 60 ? log1p(-floe_q(sqrt(means[i] / 2))) : 0;
            c.means[c.count] = FLOE_MAX(means[i], LEAST_MEAN);
            c.log_survival[c.count + 1] = c.log_survival[c.count] + step;
            c.count++;
        }
    return c;
}

static void chain_end(chain *c)
{
    free(c->means);
    free(c->log_survival);
    free(c->gain);
    free(c->has_gain);
}

static floe_loss_term term_of(const chain *c, int first, int span)
{
    return (floe_loss_term){c->means + first, span, c->depth};
}

/* That the channels before f, and those between f and j, are all decided rightly. */
static double log_condition(const chain *c, int first, int span)
{
    return c->log_survival[first] + c->log_survival[first + span] - c->log_survival[first + 1];
}

static floe_cumulants gain_between(chain *c, int first, int span)
{
    floe_cumulants sum = {0, 0, 0};
    for (int q = first + 1; q < first + span; q++) {
        if (!c->has_gain[q])
            c->gain[q] = floe_gain_cumulants(c->means[q]);
        c->has_gain[q] = true;
        sum.mean += c->gain[q].mean;
        sum.variance += c->gain[q].variance;
        sum.skew += c->gain[q].skew;
    }
    return sum;
}

static long double alpha_terms(const chain *c, double alpha)
{
    long double sum = 0;
    for (int f = 0; alpha > 0 && f < c->count - c->depth; f++) {
        const double x = (c->means[f] - log(alpha)) / sqrt(2 * c->means[f]);
        if (sum < 1e-200L || x < 32)
            sum += expl(c->log_survival[f] + floe_log_q(x));
    }
    return sum;
}

/* Terms this far below the highest ceiling wait for a later round. */
static const double ROUND_DEPTH = 14;

/* The terms whose ceilings lie in [low, high). Also gives the highest ceiling below those. */
static int gather(const chain *c, double low, double high, candidate *found, double *next)
{
    int count = 0;
    *next = -INFINITY;
    for (int first = 0; first < c->count - c->depth; first++)
        for (int span = 1; span <= c->depth; span++) {
            const double ceiling =
                floe_loss_ceiling(term_of(c, first, span)) + log_condition(c, first, span);
            if (ceiling < low)
                *next = FLOE_MAX(*next, ceiling);
            else if (ceiling < high)
                found[count++] = (candidate){first, span, ceiling};
        }
    return count;
}

static int higher_ceiling_first(const void *a, const void *b)
{
    const double x = ((const candidate *)a)->log_ceiling;
    const double y = ((const candidate *)b)->log_ceiling;
    return (x < y) - (x > y);
}

static double log_add(double a, double b)
{
    const double high = fmax(a, b);
    return high == -INFINITY ? high : high + log1p(exp(fmin(a, b) - high));
}

static double log_term(chain *c, candidate which, double log_sum)
{
    const floe_loss_term term = term_of(c, which.first, which.span);
    const double condition = log_condition(c, which.first, which.span);
    double doubt = 0;
    const double estimate =
        floe_loss_estimate(term, gain_between(c, which.first, which.span), &doubt);
    const double scale = fmax(log_add(log_sum - condition, estimate), doubt - 20);
    /* The grid works in doubles, so far down the estimate has to do. */
    if (doubt < scale + log(IN_DOUBT) || scale < -600)
        return condition + estimate;
    return condition + floe_loss_convolved(term, scale + log(IN_DOUBT));
}

static double add_round(chain *c, candidate *terms, int count, double log_sum)
{
    qsort(terms, (size_t)count, sizeof *terms, higher_ceiling_first);
    const double top = terms[0].log_ceiling;
    double rest = 0;
    for (int t = 0; t < count; t++)
        rest += exp(terms[t].log_ceiling - top);
    for (int t = 0; t < count && rest > LEFT_OUT * exp(log_sum - top); t++) {
        log_sum = log_add(log_sum, log_term(c, terms[t], log_sum));
        rest -= exp(terms[t].log_ceiling - top);
    }
    return log_sum;
}

static long double add_terms(chain *c, long double sum)
{
    const int term_count = (c->count - c->depth) * c->depth;
    candidate *terms = FLOE_NEW(candidate, term_count);
    double log_sum = (double)logl(sum);
    double high = INFINITY;
    double top = 0;
    gather(c, high, high, terms, &top);
    /* A long double ends near e^-11400. */
    while (top > fmax(log_sum + log(LEFT_OUT / term_count), -11400)) {
        const double low = top - ROUND_DEPTH;
        log_sum = add_round(c, terms, gather(c, low, high, terms, &top), log_sum);
        high = low;
    }
    free(terms);
    return expl(log_sum);
}

long double floe_path_loss(const double *means, const bool *set, int length, int list, double alpha)
{
    if (list <= 1)
        return floe_sc_bound(means, set, length).upper;
    chain c = chain_start(means, set, length, floe_log2(list - 1) + 1);
    const long double loss = c.count > c.depth ? add_terms(&c, alpha_terms(&c, alpha)) : 0;
    chain_end(&c);
    return fminl(loss, 1);
}
