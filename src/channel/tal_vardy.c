#include "channel/tal_vardy.h"

#include <math.h>

#include "base/memory.h"
#include "channel/bhattacharyya.h"
#include "channel/polarise.h"
#include "channel/snr.h"
#include "code/matching.h"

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
    floe_polariser polariser;
    int length;
    double variance;
    int most_pairs;
    channel wide; /* before its merges */
    merge_link *links;
    int *winners;   /* a tournament over the links, for the least loss */
    bool is_poor;   /* whether the channel being merged is closer to useless than to perfect */
    channel *slots; /* each gets its pairs when it is first used */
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
static double worse_log_z(const channel *a, const channel *b, const channel *child)
{
    const double high = fmax(a->log_z, b->log_z), low = fmin(a->log_z, b->log_z);
    const double recursed = isinf(low) ? high : high + log(1 + exp(low - high) - exp(low));
    if (total_of(child).wrong < LEAST_TRUSTED)
        return recursed;
    double z = 0;
    for (int k = 0; k < child->count; k++)
        z += z_of(child->pairs[k].wrong, child->pairs[k].margin);
    return fmin(recursed, log(z));
}

/* Arikan's two transforms. Of one channel, outputs (j, k) and (k, j) have one LLR and go together.
 */
static void transform(const channel *a, const channel *b, bool is_better, channel *child)
{
    child->count = 0;
    for (int j = 0; j < a->count; j++) {
        for (int k = a == b ? j : 0; k < b->count; k++) {
            const pair x = a->pairs[j];
            const pair y = b->pairs[k];
            const double times = a == b && j != k ? 2 : 1;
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
    child->log_z = is_better ? a->log_z + b->log_z : worse_log_z(a, b, child);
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

static void keep_wide(evolution *self, int slot)
{
    channel *kept = &self->slots[slot];
    if (!kept->pairs)
        kept->pairs = FLOE_NEW(pair, self->most_pairs);
    degrade(self, kept);
}

static void start(floe_polariser *polariser, int looks, int slot)
{
    evolution *self = (evolution *)polariser;
    self->wide.count = 0;
    if (looks > 0) {
        quantise_awgn(self->variance / looks, &self->wide);
    } else {
        const bool is_known = looks == FLOE_LOOKS_KNOWN;
        add_pair(&self->wide, is_known ? 0 : 0.5, is_known);
        self->wide.log_z = is_known ? -INFINITY : 0;
    }
    keep_wide(self, slot);
}

/* Merges keep the error probability, so a bit channel needs none and stays in `wide`. */
static void combine(floe_polariser *polariser, int a, int b, bool is_better, int slot)
{
    evolution *self = (evolution *)polariser;
    transform(&self->slots[a], &self->slots[b], is_better, &self->wide);
    if (slot != FLOE_LEAF_SLOT)
        keep_wide(self, slot);
}

static bool finish(floe_polariser *polariser, int slot, int index)
{
    (void)slot;
    const evolution *self = (evolution *)polariser;
    self->scores[index] = score_of(&self->wide);
    return floe_report(self->progress, (double)index / self->length, NULL);
}

bool floe_tal_vardy_scores(int length, const int *looks, double variance, int outputs,
                           floe_progress *progress, double *scores)
{
    const int most_pairs = outputs / 2;
    const int room = FLOE_MAX(2 * most_pairs * most_pairs, FIRST_BINS);
    evolution self = {.polariser = {start, combine, finish},
                      .length = length,
                      .variance = variance,
                      .most_pairs = most_pairs,
                      .wide.pairs = FLOE_NEW(pair, room),
                      .links = FLOE_NEW(merge_link, room),
                      .winners = FLOE_NEW(int, 2 * room),
                      .slots = FLOE_NEW(channel, 2 * length),
                      .progress = progress};
    self.scores = scores;
    const bool ok = floe_polarise(length, looks, &self.polariser);
    for (int slot = 0; slot < 2 * length; slot++)
        free(self.slots[slot].pairs);
    free(self.slots);
    free(self.winners);
    free(self.links);
    free(self.wide.pairs);
    return ok;
}
