#include "bounds/figures.h"

#include <math.h>
#include <stddef.h>

#include "base/parse.h"
#include "bounds/formulas.h"
#include "code/matching.h"
#include "weights/ensemble.h"

typedef struct {
    floe_tier tier;
    floe_formula *formula;
    floe_figure about;
    bool needs_equal_channels;
} row;

static const row figures[FLOE_FIGURE_COUNT] = {
    [FLOE_D_LOW] =
        {FLOE_TIER_QUICK,
         floe_formula_peak,
         {"d_low", "D_low", "lower bound", FLOE_UNIT_BITS, false,
          "A lower bound on the mean log2 L that list decoding needs to come near ML, at its "
          "peak over the index and at the entropy Eb/N0. It credits every frozen bit in full, "
          "so sets of equal D_low can need very different lists."}},
    [FLOE_D_TIGHT] =
        {FLOE_TIER_QUICK,
         floe_formula_peak,
         {"d_tight", "D_tight", "lower bound", FLOE_UNIT_BITS, false,
          "D_low tightened: a frozen bit is credited only with what the information bits before "
          "it leave uncertain. Like every D value it supposes a precoder whose frozen bits look "
          "random."},
         true},
    [FLOE_D_APX] =
        {FLOE_TIER_QUICK,
         floe_formula_peak,
         {"d_apx", "D_apx", "estimate", FLOE_UNIT_BITS, false,
          "D_tight with no credit for the frozen bits below lambda: the best guide here to the "
          "log2 L that near-ML decoding needs. It is no bound, and compares designs only under "
          "one lambda and one entropy Eb/N0."},
         true},
    [FLOE_D_UP] =
        {FLOE_TIER_QUICK,
         floe_formula_peak,
         {"d_up", "D_up", "upper bound", FLOE_UNIT_BITS, false,
          "The sum of the entropies of the message channels at the entropy Eb/N0. It gives "
          "frozen bits no credit, so it is a loose upper bound on the mean log2 L."}},
    [FLOE_ENTROPY_SUM] =
        {FLOE_TIER_QUICK,
         floe_formula_entropy_sum,
         {"entropy_sum", "H(A)", "estimate", FLOE_UNIT_BITS, false,
          "The sum of the entropies of the set's channels at the operating Eb/N0, by the "
          "Gaussian approximation. Piao's rule of thumb is that SCL comes near ML once log2 L "
          "reaches it."}},
    [FLOE_D_MIN] =
        {FLOE_TIER_WEIGHTS,
         floe_formula_lightest,
         {"d_min", "d_min", "exact", FLOE_UNIT_COUNT, true,
          "The least weight of a codeword of this very code, precoder included. A search that "
          "runs out of time gives a lower bound, shown with >=."}},
    [FLOE_A_DMIN] =
        {FLOE_TIER_WEIGHTS,
         floe_formula_lightest,
         {"a_dmin", "A_dmin", "exact", FLOE_UNIT_COUNT, false,
          "How many codewords have weight d_min; fewer is better at equal d_min. It is counted "
          "exactly for any set and precoder, and a count that runs out of time is shown with "
          ">=."}},
    [FLOE_ORDER_VIOLATIONS] =
        {FLOE_TIER_QUICK,
         floe_formula_violations,
         {"order_violations", "violations", "exact", FLOE_UNIT_COUNT, false,
          "How many channels of the set have a frozen channel above them in the partial order. "
          "Each could be swapped to the gain of SC on any channel, but a good set for a list "
          "decoder may well have some."},
         true},
    [FLOE_SC_UPPER] =
        {FLOE_TIER_QUICK,
         floe_formula_sc,
         {"sc_upper", "SC upper", "approx. upper", FLOE_UNIT_PROBABILITY, false,
          "The frame error rate of SC decoding as 1 - prod(1 - p_i) over the set. The p_i come "
          "from the Gaussian approximation, so at low error rates and high code rates the "
          "decoder can fail more often than this."}},
    [FLOE_SC_SUM] =
        {FLOE_TIER_QUICK,
         floe_formula_sc,
         {"sc_sum", "SC sum", "approx. upper", FLOE_UNIT_PROBABILITY, false,
          "The plain sum of the channels' error probabilities p_i. It meets SC upper at high "
          "SNR, and can exceed 1 at low SNR."}},
    [FLOE_PATH_LOSS] =
        {FLOE_TIER_QUICK,
         floe_formula_path_loss,
         {"path_loss", "path loss", "approx. lower", FLOE_UNIT_PROBABILITY, false,
          "The probability that a list of L paths drops the correct one, with L rounded up to a "
          "power of two. It is loose, and for L >= 4 it rests on a conjecture."}},
    [FLOE_AUB] =
        {FLOE_TIER_WEIGHTS,
         floe_formula_lightest,
         {"aub", "AUB", "estimate", FLOE_UNIT_PROBABILITY, false,
          "The approximate union bound A_dmin Q(sqrt(d_min) / sigma): the ML frame error rate "
          "of this very code at high SNR. At low SNR it is no guide, since it leaves out "
          "heavier words and can also overshoot, even past 1."}},
    [FLOE_SCL_LOWER] =
        {FLOE_TIER_WEIGHTS,
         floe_formula_scl_lower,
         {"scl_lower", "SCL lower", "approx. lower", FLOE_UNIT_PROBABILITY, false,
          "Path loss plus AUB, at most 1: despite its name only an approximate bound on SCL "
          "decoding, for high SNR. The path loss is loose and conjectured for L >= 4 and the "
          "AUB overshoots at low SNR, so above SC upper it is marked as out of its range."}},
    [FLOE_UNION] =
        {FLOE_TIER_ENSEMBLE,
         floe_formula_ml,
         {"union", "union", "ensemble bound", FLOE_UNIT_PROBABILITY, false,
          "The union bound on ML decoding of a randomly precoded code with this set, not of the "
          "plain code. Above the cutoff rate it is useless and far exceeds 1."},
         true},
    [FLOE_TSB] =
        {FLOE_TIER_ENSEMBLE,
         floe_formula_ml,
         {"tsb", "ML (TSB)", "ensemble bound", FLOE_UNIT_PROBABILITY, false,
          "Poltyrev's tangential-sphere bound on the ML frame error rate, at most 1. It "
          "describes a randomly precoded code with this set: the plain code can be much worse, "
          "and a short list may not reach it."},
         true},
};

const floe_figure *floe_figure_about(floe_figure_id id)
{
    return &figures[id].about;
}

floe_tier floe_figure_tier(floe_figure_id id)
{
    return figures[id].tier;
}

floe_formula *floe_figure_formula(floe_figure_id id)
{
    return figures[id].formula;
}

/* Of an odd payload's two blocks, the first holds a zero, and so only some of the lightest words.
 */
static bool needs_equal_blocks(floe_figure_id id, const floe_design *design)
{
    return figures[id].tier == FLOE_TIER_WEIGHTS && id != FLOE_D_MIN &&
           floe_design_dimension(design) % floe_design_blocks(design);
}

const char *floe_figure_obstacle(floe_figure_id id, const floe_design *design)
{
    if (figures[id].needs_equal_channels && !floe_design_sends_each_once(design))
        return "needs each bit sent once";
    if (needs_equal_blocks(id, design))
        return "needs an even payload";
    if (figures[id].tier == FLOE_TIER_ENSEMBLE && !floe_ensemble_check_length(design->length, NULL))
        return "needs a shorter code";
    return NULL;
}

bool floe_figure_check(floe_figure_id id, const floe_design *design, floe_error *error)
{
    if (figures[id].needs_equal_channels && !floe_design_sends_each_once(design))
        return FLOE_FAIL(
            error, FLOE_ERROR_UNAVAILABLE,
            "%s is not available for a rate-matched code, since it is derived for bits "
            "that are each sent once; take another figure",
            figures[id].about.key);
    if (needs_equal_blocks(id, design))
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "%s is not available where two blocks share an odd payload, since their "
                         "lightest words differ; take another figure",
                         figures[id].about.key);
    return figures[id].tier != FLOE_TIER_ENSEMBLE ||
           floe_ensemble_check_length(design->length, error);
}

bool floe_figure_parse(const char *key, floe_figure_id *id, floe_error *error)
{
    const char *keys[FLOE_FIGURE_COUNT + 1] = {NULL};
    for (int f = 0; f < FLOE_FIGURE_COUNT; f++)
        keys[f] = figures[f].about.key;
    int choice = 0;
    if (!floe_parse_choice(key, "figure", keys, &choice, error))
        return false;
    *id = (floe_figure_id)choice;
    return true;
}

static bool is_definite(floe_value value)
{
    return value.status == FLOE_VALUE_KNOWN || value.status == FLOE_VALUE_OUT_OF_RANGE;
}

static floe_verdict compare_values(const floe_figure *figure, floe_value a, floe_value b)
{
    if (!is_definite(a) || !is_definite(b))
        return FLOE_NOT_COMPARABLE;
    /* Sums taken in another order differ in their last bits. */
    const long double slack = figure->unit == FLOE_UNIT_COUNT ? 0 : 1e-12L * fabsl(b.number);
    if (fabsl(a.number - b.number) <= slack)
        return FLOE_SAME;
    return (a.number > b.number) == figure->higher_is_better ? FLOE_BETTER : FLOE_WORSE;
}

floe_verdict floe_figure_compare(floe_figure_id id, const floe_figures *a, const floe_figures *b)
{
    const floe_verdict first =
        id == FLOE_A_DMIN ? floe_figure_compare(FLOE_D_MIN, a, b) : FLOE_SAME;
    return first != FLOE_SAME ? first
                              : compare_values(&figures[id].about, a->value[id], b->value[id]);
}
