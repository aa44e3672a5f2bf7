#include "tests/reference/bp.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"

/* Messages are likelihood ratios. Column 0 is u, and column n the codeword. */
static const double CERTAIN = 1e60;

typedef struct {
    const floe_design *design;
    double *left, *right; /* towards u, and towards the channel */
} graph;

static double check(double a, double b)
{
    return (1 + a * b) / (a + b);
}

static double both(double a, double b)
{
    const double product = a * b;
    return FLOE_CLAMP(product, 1 / CERTAIN, CERTAIN);
}

static void update(const graph *self, int stage, bool leftwards)
{
    const int length = self->design->length, step = 1 << stage;
    const double *l = self->left + (stage + 1) * length, *r = self->right + stage * length;
    double *out = leftwards ? self->left + stage * length : self->right + (stage + 1) * length;
    const double *from = leftwards ? l : r;
    for (int i = 0; i < length; i++) {
        if (i & step)
            continue;
        out[i] = check(from[i], both(l[i + step], r[i + step]));
        out[i + step] = both(check(l[i], r[i]), from[i + step]);
    }
}

static int decode(const graph *self, const float *llr, int iterations, uint64_t *u, uint64_t *x)
{
    const int length = self->design->length, levels = self->design->levels, end = levels * length;
    for (int j = 0; j < end; j++)
        self->left[j] = 1;
    for (int i = 0; i < length; i++) {
        self->left[end + i] = both(exp((double)llr[i]), 1);
        self->right[i] = self->design->set[i] ? 1 : CERTAIN;
    }
    for (int stage = 0; stage < levels; stage++)
        update(self, stage, false);
    for (int done = 1;; done++) {
        for (int back = 1; back <= levels; back++)
            update(self, levels - back, true);
        for (int stage = 0; stage < levels; stage++)
            update(self, stage, false);
        for (int i = 0; i < length; i++) {
            floe_bit_put(u, i, self->design->set[i] && self->left[i] < 1);
            floe_bit_put(x, i, self->left[end + i] * self->right[end + i] < 1);
        }
        floe_transform(x, length);
        if (done == iterations || memcmp(u, x, (size_t)floe_words(length) * sizeof *u) == 0)
            return done;
    }
}

floe_tally reference_bp_tally(const floe_design *design, int iterations, floe_channel_spec channel,
                              uint64_t seed, int frames)
{
    const int words = floe_words(design->length), nodes = (design->levels + 1) * design->length;
    const graph self = {design, FLOE_NEW(double, nodes), FLOE_NEW(double, nodes)};
    floe_link *link = floe_link_create(design, (floe_decoder_spec){FLOE_DECODER_SC}, channel);
    uint64_t *sent = FLOE_NEW(uint64_t, 3 * words), *u = sent + words;
    float *llr = FLOE_NEW(float, design->length);
    floe_tally tally = {0};
    for (; tally.frames < (uint64_t)frames; tally.frames++) {
        floe_link_frame(link, seed, tally.frames, sent, llr);
        tally.effort += (uint64_t)decode(&self, llr, iterations, u, u + words);
        tally.frame_errors += memcmp(sent, u, (size_t)words * sizeof *u) != 0;
    }
    free(llr);
    free(sent);
    floe_link_destroy(link);
    free(self.left);
    free(self.right);
    return tally;
}
