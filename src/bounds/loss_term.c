#include "bounds/loss_term.h"

#include <float.h>
#include <math.h>

#include "bounds/quadrature.h"
#include "channel/snr.h"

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

floe_cumulants floe_gain_cumulants(double mean_llr)
{
    if (mean_llr > 60)
        return (floe_cumulants){M_LN2, 0, 0};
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
    return (floe_cumulants){centre + moment[0], moment[1] - moment[0] * moment[0],
                            moment[2] - moment[0] * (3 * moment[1] - 2 * moment[0] * moment[0])};
}

/* The least value that U - ln 2 can take. */
static double least_excess(floe_loss_term term)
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

double floe_loss_ceiling(floe_loss_term term)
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

double floe_loss_estimate(floe_loss_term term, floe_cumulants gain, double *doubt)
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

double floe_loss_convolved(floe_loss_term term, double log_floor)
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
