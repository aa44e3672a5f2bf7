#include "bounds/path_loss.h"

#include <float.h>
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/numerics.h"
#include "channel/snr.h"

/* ---- SC ---- */

/* A mean this far above the least errs e^-45 times as often. */
static const double NEGLIGIBLE_MEAN = 180;

floe_sc_bounds floe_sc_bound(const double *means, const bool *set, int length)
{
    double least = INFINITY;
    for (int i = 0; i < length; i++)
        if (set[i] && means[i] < least)
            least = means[i];
    /* Summed as first errors, p_k prod_{j<k} (1 - p_j), so that nothing cancels. */
    floe_sc_bounds bounds = {0, 0};
    for (int i = 0; i < length; i++)
        if (set[i] && means[i] < least + NEGLIGIBLE_MEAN) {
            const long double p = floe_q_long(sqrt(means[i] / 2));
            bounds.sum += p;
            bounds.upper += p * (1 - bounds.upper);
        }
    return bounds;
}

/* ---- One term of SCL ---- */

/*
 * One term of the path loss: P(L_f .. L_{j-1} >= 0, L_j < -ln(e^U - 1)), where
 * U = ln L + L_f - S and S sums ln(1 + e^-L_q) over the channels between f and j. Each of those is
 * taken as a gain ln 2 - ln(1 + e^-L_q), so that U is a constant plus parts that are all >= 0.
 * The loss_ functions give the logarithm of the term, given that the LLRs between are >= 0.
 */

/* The first three cumulants of a gain or of a sum of gains, given that those LLRs are >= 0. */
typedef struct {
    double mean, variance, skew;
} cumulants;

typedef struct {
    const double *means; /* the mean LLRs of f .. j */
    int span;            /* j - f */
    int depth;           /* log2 L, which is at least the span */
} loss_term;

/* ln 2 - ln(1 + e^-llr), precise near 0. */
static double gain_of(double llr)
{
    return -log1p(expm1(-llr) / 2);
}

/* Where the density of an LLR has fallen to e^-18 of its peak. */
static double llr_reach(double mean)
{
    return mean + 6 * sqrt(2 * mean);
}

static cumulants gain_cumulants(double mean_llr)
{
    if (mean_llr > 60)
        return (cumulants){M_LN2, 0, 0};
    /* Powers are taken about the gain of the mean LLR, so that a narrow spread survives. */
    const double centre = gain_of(mean_llr);
    const double reach = fmin(llr_reach(mean_llr), 20);
    const double deviation = sqrt(2 * mean_llr);
    const double scale = reach / (deviation * sqrt(2 * M_PI) * floe_q(-deviation / 2));
    const floe_rule *rule = floe_legendre_rule();
    double moment[3] = {0, 0, 0};
    for (int k = 0; k < FLOE_RULE_SIZE; k++) {
        const double llr = reach * rule->node[k];
        const double mass = scale * rule->weight[k] * exp(-pow(llr - mean_llr, 2) / (4 * mean_llr));
        const double offset = gain_of(llr) - centre;
        moment[0] += mass * offset;
        moment[1] += mass * offset * offset;
        moment[2] += mass * offset * offset * offset;
    }
    return (cumulants){centre + moment[0], moment[1] - moment[0] * moment[0],
                       moment[2] - moment[0] * (3 * moment[1] - 2 * moment[0] * moment[0])};
}

/* The least value that U - ln 2 can take. */
static double least_excess(loss_term term)
{
    return (term.depth - term.span) * M_LN2;
}

/* ln(e^U - 1), precise near U = ln 2, from U - ln 2. */
static double threshold(double excess)
{
    return excess + log1p(-expm1(-excess));
}

/* ln P(L_j < -ln(e^U - 1)). */
static double log_tail(double mean, double excess)
{
    return floe_log_q((mean + threshold(excess)) / sqrt(2 * mean));
}

/* A cheap upper bound. */
static double loss_ceiling(loss_term term)
{
    /* Chernoff's bound on each tail. The threshold is at least U - ln 2. */
    const double first = term.means[0];
    const double last = term.means[term.span];
    const double least = least_excess(term);
    return -(first + last) / 4 - least / 2 - least * least / (4 * last) - 2 * M_LN2;
}

/* The integral over L_f >= 0 at a fixed S, where `excess` is ln L - S - ln 2. */
static double log_over_first(double first, double last, double excess)
{
    /* The integrand falls from L_f = 0 at least as fast as this parabola. */
    const double slope = threshold(excess) / (2 * last);
    const double bend = 1 / (4 * first) + 1 / (4 * last);
    const double drop = 10;
    const double reach = 2 * drop / (slope + sqrt(slope * slope + 4 * bend * drop));
    const double top = log_tail(last, excess);
    const floe_rule *rule = floe_legendre_rule();
    double sum = 0;
    for (int k = 0; k < FLOE_RULE_SIZE; k++) {
        /* Squaring crowds the nodes towards 0, where the threshold bends. */
        const double root = rule->node[k];
        const double llr = reach * root * root;
        sum += 2 * root * rule->weight[k] *
               exp(llr / 2 - llr * llr / (4 * first) + log_tail(last, excess + llr) - top);
    }
    return top - first / 4 + log(sum * reach / sqrt(4 * M_PI * first));
}

/*
 * With S reduced to two points. `doubt` is the logarithm of how far the result may be off; it is
 * large only where j is so poor a channel that the term hangs on the tail of S.
 */
static double loss_estimate(loss_term term, cumulants gain, double *doubt)
{
    const double first = term.means[0];
    const double last = term.means[term.span];
    const double least = least_excess(term);
    const double excess = least + gain.mean;
    *doubt = -INFINITY;
    if (!(gain.variance > 0))
        return log_over_first(first, last, fmax(excess, least));
    /* The two-point Gauss rule, which matches all three cumulants. */
    const double lean = gain.skew / (2 * gain.variance);
    const double half_gap = sqrt(lean * lean + gain.variance);
    const double high_share = (1 + lean / half_gap) / 2;
    const double high = log_over_first(first, last, fmax(excess + lean - half_gap, least));
    const double low = log_over_first(first, last, fmax(excess + lean + half_gap, least));
    const double estimate = high + log(high_share + (1 - high_share) * exp(low - high));
    /* The first term that the rule misses is of the fourth order, while the series holds at all. */
    const double steepness = fabs(high - low);
    *doubt = steepness < 3 ? estimate + 4 * log(steepness) - log(100)
                           : log_over_first(first, last, least);
    return estimate;
}

/* ---- The distribution of U less its least value, on a grid. ---- */

enum {
    CELLS = 160,
    SAMPLES = 96,
};

typedef struct {
    double mass[CELLS + 2];
    double blur; /* the variance, in cells squared, that the grid has added */
} histogram;

/* The first channel adds its LLR to U, and one between adds its gain. */
static histogram share_of(double mean, int position, double cell)
{
    const double widest = CELLS * cell;
    double reach = fmin(llr_reach(mean), position == 0 ? widest : 12);
    if (position > 0 && widest < M_LN2)
        reach = fmin(reach, -log1p(2 * expm1(-widest)));
    const double deviation = sqrt(2 * mean);
    const double given = position == 0 ? 1 : floe_q(-deviation / 2);
    histogram share = {{0}, 0};
    double total = DBL_MIN;
    double above = floe_q(deviation / 2);
    for (int k = 0; k <= SAMPLES; k++) {
        const double llr = reach * (k + 0.5) / SAMPLES;
        const double below = above;
        above = k < SAMPLES ? floe_q((mean - reach * (k + 1) / SAMPLES) / deviation) : 1;
        const double place = (position == 0 ? llr : gain_of(llr)) / cell;
        if (place >= CELLS)
            break;
        /* Split between two cells so that the mean is kept. */
        const int at = (int)place;
        const double mass = (above - below) / given;
        share.mass[at] += mass * (at + 1 - place);
        share.mass[at + 1] += mass * (place - at);
        share.blur += mass * (at + 1 - place) * (place - at);
        total += mass;
    }
    share.blur /= total;
    return share;
}

static histogram convolved(const histogram *a, const histogram *b)
{
    histogram sum = {{0}, a->blur + b->blur};
    for (int i = 0; i < CELLS; i++)
        for (int k = 0; b->mass[i] != 0 && i + k < CELLS; k++)
            sum.mass[i + k] += b->mass[i] * a->mass[k];
    return sum;
}

/* The blur is taken out again to first order, which matters for the longest lists. */
static double expected_tail(const histogram *margin, double last, double least, double cell)
{
    double tail[CELLS + 1];
    for (int i = 0; i <= CELLS; i++)
        tail[i] = log_tail(last, least + i * cell);
    double sum = 0;
    for (int i = 0; i < CELLS; i++) {
        const double *around = tail + (i ? i : 1);
        const double slope = (around[1] - around[-1]) / 2;
        const double bend = around[1] - 2 * around[0] + around[-1];
        sum += margin->mass[i] * exp(tail[i] - margin->blur * (slope * slope + bend) / 2);
    }
    return sum;
}

/* With the whole distribution of U, for such a term. Parts below e^`log_floor` are left out. */
static double loss_convolved(loss_term term, double log_floor)
{
    const double last = term.means[term.span];
    const double least = least_excess(term);
    /* The grid ends where the tail of L_j is below the floor, or where U itself ends. */
    const double far = fmax(sqrt(-4 * last * log_floor) - last, 0);
    double widest = log1p(expm1(far) / 2) - least;
    double support = llr_reach(term.means[0]);
    for (int q = 1; q < term.span; q++)
        support += fmin(M_LN2, llr_reach(term.means[q]) / 2);
    widest = fmin(widest, 1.25 * support); /* each splitting of mass can spill one cell further */
    if (!(widest > 0))
        return -INFINITY;
    const double cell = widest / CELLS;
    histogram margin = share_of(term.means[0], 0, cell);
    for (int q = 1; q < term.span; q++) {
        const histogram share = share_of(term.means[q], q, cell);
        margin = convolved(&margin, &share);
    }
    return log(expected_tail(&margin, last, least, cell));
}

/* ---- The sum of the terms ---- */

/*
 * With f = k - log2 L counting the channels of the set, the path loss sums over k
 *
 *     prod_{q<f} (1 - p_q) (P(L_f < ln alpha) + sum_{j=f+1..k} term(f, j))
 *
 * in which everything is positive, so nothing cancels. Few terms matter. They are taken in falling
 * order of a cheap ceiling, until the ceilings of the rest add up to too little to count.
 */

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
    cumulants *gain;      /* of each channel, found when first needed */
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
               FLOE_NEW(cumulants, length),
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

static loss_term term_of(const chain *c, int first, int span)
{
    return (loss_term){c->means + first, span, c->depth};
}

/* That the channels before f, and those between f and j, are all decided rightly. */
static double log_condition(const chain *c, int first, int span)
{
    return c->log_survival[first] + c->log_survival[first + span] - c->log_survival[first + 1];
}

static cumulants gain_between(chain *c, int first, int span)
{
    cumulants sum = {0, 0, 0};
    for (int q = first + 1; q < first + span; q++) {
        if (!c->has_gain[q])
            c->gain[q] = gain_cumulants(c->means[q]);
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
                loss_ceiling(term_of(c, first, span)) + log_condition(c, first, span);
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
    const loss_term term = term_of(c, which.first, which.span);
    const double condition = log_condition(c, which.first, which.span);
    double doubt = 0;
    const double estimate = loss_estimate(term, gain_between(c, which.first, which.span), &doubt);
    const double scale = fmax(log_add(log_sum - condition, estimate), doubt - 20);
    /* The grid works in doubles, so far down the estimate has to do. */
    if (doubt < scale + log(IN_DOUBT) || scale < -600)
        return condition + estimate;
    return condition + loss_convolved(term, scale + log(IN_DOUBT));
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
