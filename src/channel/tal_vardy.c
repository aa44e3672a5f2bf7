#include "channel/tal_vardy.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/bhattacharyya.h"
#include "channel/snr.h"

enum {
    FIRST_BINS = 2048 /* into which y >= 0 is cut before the first merges */
};

#define REACH_IN_SIGMAS 10
/* Below this an error probability has lost parts to underflow, and only ln Z can be trusted. */
#define LEAST_TRUSTED 1e-280

/*
 * An output y and its mirror image. The input that y favours gives it with probability
 * wrong + margin, the other with `wrong`. Kept so, neither cancels in very good or bad channels.
 */
typedef struct {
    double wrong, margin;
    double odds; /* margin / wrong, which rises with the LLR */
} pair;

typedef struct {
    pair *pairs;
    int count;
    double log_z; /* an upper bound on the true channel's Bhattacharyya value */
} channel;

typedef struct {
    double impurity;
    double loss; /* of merging with the next; infinite where there is none */
    int previous, next;
} merge_link;

typedef struct {
    int length;
    int most_pairs;
    channel wide; /* before its merges */
    merge_link *links;
    int *winners; /* a tournament over the links, for the least loss */
    bool is_poor; /* whether the channel being merged is closer to useless than to perfect */
    channel *by_depth;
    floe_progress *progress;
    double *scores;
} evolution;

static void add_pair(channel *to, double wrong, double margin)
{
    if (wrong > 0 || margin > 0)
        to->pairs[to->count++] = (pair){wrong, margin, wrong > 0 ? margin / wrong : INFINITY};
}

static pair total_of(const channel *of)
{
    pair total = {0};
    for (int k = 0; k < of->count; k++) {
        total.wrong += of->pairs[k].wrong;
        total.margin += of->pairs[k].margin;
    }
    return total;
}

static double z_of(double wrong, double margin)
{
    return 2 * sqrt(wrong) * sqrt(wrong + margin);
}

/*
 * A pair's share of Z, or in a poor channel of Z - 1. A merge changes both alike, but only the
 * smaller keeps the digits of that change. The paper weighs merges by capacity, which is blind to
 * the high LLRs that later decide a good channel: at p = 1e-14 its bounds are several times looser.
 */
static double impurity(const evolution *self, double wrong, double margin)
{
    const double z = z_of(wrong, margin);
    return self->is_poor ? -margin * (margin / (2 * wrong + margin + z)) : z;
}

static void find_loss(evolution *self, int k)
{
    merge_link *at = &self->links[k];
    at->loss = INFINITY;
    if (at->next < 0)
        return;
    const pair *pairs = self->wide.pairs;
    at->loss = impurity(self, pairs[k].wrong + pairs[at->next].wrong,
                        pairs[k].margin + pairs[at->next].margin) -
               at->impurity - self->links[at->next].impurity;
}

static void play(evolution *self, int match)
{
    const int a = self->winners[2 * match];
    const int b = self->winners[2 * match + 1];
    self->winners[match] = self->links[a].loss <= self->links[b].loss ? a : b;
}

static void update_loss(evolution *self, int k)
{
    find_loss(self, k);
    for (int match = (self->wide.count + k) / 2; match; match /= 2)
        play(self, match);
}

static int by_odds(const void *a, const void *b)
{
    const double x = ((const pair *)a)->odds;
    const double y = ((const pair *)b)->odds;
    return (x > y) - (x < y);
}

static void start_merging(evolution *self)
{
    const int count = self->wide.count;
    pair *pairs = self->wide.pairs;
    qsort(pairs, (size_t)count, sizeof *pairs, by_odds);
    self->is_poor = total_of(&self->wide).margin < 0.5;
    for (int k = count - 1; k >= 0; k--) {
        self->links[k] = (merge_link){.impurity = impurity(self, pairs[k].wrong, pairs[k].margin),
                                      .previous = k - 1,
                                      .next = k + 1 < count ? k + 1 : -1};
        find_loss(self, k);
        self->winners[count + k] = k;
    }
    for (int match = count - 1; match > 0; match--)
        play(self, match);
}

static void merge_with_next(evolution *self, int k)
{
    merge_link *at = &self->links[k];
    pair *kept = &self->wide.pairs[k];
    const int gone = at->next;
    kept->wrong += self->wide.pairs[gone].wrong;
    kept->margin += self->wide.pairs[gone].margin;
    at->impurity = impurity(self, kept->wrong, kept->margin);
    at->next = self->links[gone].next;
    if (at->next >= 0)
        self->links[at->next].previous = k;
    self->links[gone].next = -1;
    update_loss(self, gone);
    update_loss(self, k);
    if (at->previous >= 0)
        update_loss(self, at->previous);
}

/* Merges the neighbours that raise Z the least, until few enough are left. */
static void degrade(evolution *self, channel *narrow)
{
    start_merging(self);
    for (int left = self->wide.count; left > self->most_pairs; left--)
        merge_with_next(self, self->winners[1]);
    narrow->count = 0;
    for (int k = 0; k >= 0; k = self->links[k].next)
        add_pair(narrow, self->wide.pairs[k].wrong, self->wide.pairs[k].margin);
    narrow->log_z = self->wide.log_z;
}

/* P(from < z < to) for a standard normal z, from whichever tail is nearer. */
static double normal_mass(double from, double to)
{
    return to < 0 ? floe_q(-to) - floe_q(-from) : floe_q(from) - floe_q(to);
}

static void quantise_awgn(double variance, channel *wide)
{
    const double sigma = sqrt(variance);
    const double width = (1 + REACH_IN_SIGMAS * sigma) / FIRST_BINS;
    for (int bin = 0; bin < FIRST_BINS; bin++) {
        const double from = bin * width;
        const double to = bin + 1 < FIRST_BINS ? from + width : INFINITY;
        const double right = normal_mass((from - 1) / sigma, (to - 1) / sigma);
        const double wrong = normal_mass((from + 1) / sigma, (to + 1) / sigma);
        add_pair(wide, wrong, fmax(right - wrong, 0));
    }
    wide->log_z = floe_bhattacharyya_awgn(variance);
}

/* Algorithm D: the degraded channel's own Z, where that is below the recursion's 2 Z - Z^2. */
static double worse_log_z(const channel *parent, const channel *child)
{
    const double recursed = parent->log_z + log(2 - exp(parent->log_z));
    if (total_of(child).wrong < LEAST_TRUSTED)
        return recursed;
    double z = 0;
    for (int k = 0; k < child->count; k++)
        z += z_of(child->pairs[k].wrong, child->pairs[k].margin);
    return fmin(recursed, log(z));
}

/* Arikan's two transforms. Outputs (j, k) and (k, j) have one LLR, so they go together. */
static void transform(const channel *parent, bool is_better, channel *child)
{
    child->count = 0;
    for (int j = 0; j < parent->count; j++) {
        for (int k = j; k < parent->count; k++) {
            const pair x = parent->pairs[j];
            const pair y = parent->pairs[k];
            const double times = j == k ? 1 : 2;
            const double x_wrong = times * x.wrong * (y.wrong + y.margin);
            const double y_wrong = times * y.wrong * (x.wrong + x.margin);
            if (is_better) {
                add_pair(child, times * x.wrong * y.wrong,
                         times * ((x.wrong + x.margin) * y.margin + x.margin * y.wrong));
                add_pair(child, fmin(x_wrong, y_wrong),
                         times * fabs(x.margin * y.wrong - y.margin * x.wrong));
            } else {
                add_pair(child, x_wrong + y_wrong, times * x.margin * y.margin);
            }
        }
    }
    child->log_z = is_better ? 2 * parent->log_z : worse_log_z(parent, child);
}

/* The error probability is at most that of the degraded channel, and at most Z / 2. */
static double score_of(const channel *leaf)
{
    const pair total = total_of(leaf);
    const double by_z = leaf->log_z - M_LN2;
    if (total.wrong < LEAST_TRUSTED || (total.margin > 0.5 && by_z < log(total.wrong)))
        return log1p(-exp(leaf->log_z)) - by_z;
    return log(total.margin) - log(total.wrong);
}

/* `wide` holds channel `index` of the 2^depth. Merges keep the error probability: a leaf needs
 * none. */
static bool descend(evolution *self, int depth, int index)
{
    if (1 << depth == self->length) {
        self->scores[index] = score_of(&self->wide);
        return floe_report(self->progress, (double)index / self->length, NULL);
    }
    degrade(self, &self->by_depth[depth]);
    for (int child = 0; child < 2; child++) {
        transform(&self->by_depth[depth], child, &self->wide);
        if (!descend(self, depth + 1, 2 * index + child))
            return false;
    }
    return true;
}

bool floe_tal_vardy_scores(int length, double variance, int outputs, floe_progress *progress,
                           double *scores)
{
    const int levels = floe_log2(length);
    const int most_pairs = outputs / 2;
    const int room = FLOE_MAX(most_pairs * (most_pairs + 1), FIRST_BINS);
    pair *narrow_pairs = FLOE_NEW(pair, levels * most_pairs);
    evolution self = {.length = length,
                      .most_pairs = most_pairs,
                      .wide.pairs = FLOE_NEW(pair, room),
                      .links = FLOE_NEW(merge_link, room),
                      .winners = FLOE_NEW(int, 2 * room),
                      .by_depth = FLOE_NEW(channel, levels),
                      .progress = progress};
    self.scores = scores;
    for (int depth = 0; depth < levels; depth++)
        self.by_depth[depth].pairs = narrow_pairs + depth * most_pairs;
    quantise_awgn(variance, &self.wide);
    const bool ok = descend(&self, 0, 0);
    free(narrow_pairs);
    free(self.by_depth);
    free(self.winners);
    free(self.links);
    free(self.wide.pairs);
    return ok;
}
