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
          "A lower bound on the mean log2 L that list decoding needs to come close to maximum "
          "likelihood (ML). It assumes that every frozen bit removes as much uncertainty as it "
          "can, so designs with equal D_low can need very different lists."}},
    [FLOE_D_TIGHT] = {FLOE_TIER_QUICK,
                      floe_formula_peak,
                      {"d_tight", "D_tight", "lower bound", FLOE_UNIT_BITS, false,
                       "A tighter lower bound than D_low on the mean log2 L. A frozen bit can "
                       "remove only the uncertainty left by the information bits before it. Like "
                       "every D metric, it assumes a precoder whose frozen bits look random."},
                      true},
    [FLOE_D_APX] = {FLOE_TIER_QUICK,
                    floe_formula_peak,
                    {"d_apx", "D_apx", "estimate", FLOE_UNIT_BITS, false,
                     "The best estimate here of the log2 L needed to come close to ML decoding. It "
                     "is D_tight with the frozen bits below the index lambda ignored. It is not a "
                     "bound, and compares designs only at the same lambda and entropy Eb/N0."},
                    true},
    [FLOE_D_UP] = {FLOE_TIER_QUICK,
                   floe_formula_peak,
                   {"d_up", "D_up", "upper bound", FLOE_UNIT_BITS, false,
                    "A loose upper bound on the mean log2 L needed to come close to ML decoding. "
                    "It adds up the entropies of the message bit channels at the entropy Eb/N0, "
                    "and assumes that frozen bits remove no uncertainty."}},
    [FLOE_ENTROPY_SUM] = {FLOE_TIER_QUICK,
                          floe_formula_entropy_sum,
                          {"entropy_sum", "H(A)", "estimate", FLOE_UNIT_BITS, false,
                           "The total entropy of the bit channels in the information set A, at the "
                           "operating Eb/N0 and by the Gaussian approximation. As a rule of thumb, "
                           "list decoding comes close to ML once log2 L reaches it."}},
    [FLOE_D_MIN] = {FLOE_TIER_WEIGHTS,
                    floe_formula_lightest,
                    {"d_min", "d_min", "exact", FLOE_UNIT_COUNT, true,
                     "The minimum distance of the code itself, including its precoder. If the "
                     "search runs out of time, the value is a lower bound, shown with >=."}},
    [FLOE_A_DMIN] = {FLOE_TIER_WEIGHTS,
                     floe_formula_lightest,
                     {"a_dmin", "A_dmin", "exact", FLOE_UNIT_COUNT, false,
                      "The number of codewords of weight d_min. At equal d_min, fewer is better. "
                      "The count is exact for any information set and precoder. If it runs out of "
                      "time, it is a lower bound, shown with >=."}},
    [FLOE_ORDER_VIOLATIONS] =
        {FLOE_TIER_QUICK,
         floe_formula_violations,
         {"order_violations", "violations", "exact", FLOE_UNIT_COUNT, false,
          "The number of information bit channels that the universal partial order ranks below "
          "some frozen one. Swapping such a pair helps SC decoding on any channel, but a good "
          "design for a list decoder may well have some."},
         true},
    [FLOE_SC_UPPER] =
        {FLOE_TIER_QUICK,
         floe_formula_sc,
         {"sc_upper", "SC upper", "approx. upper", FLOE_UNIT_PROBABILITY, false,
          "The frame error rate of SC decoding, as 1 - prod(1 - p_i) over the information bit "
          "channels. Their error probabilities p_i come from the Gaussian approximation, so at low "
          "error rates and high code rates SC can fail more often."}},
    [FLOE_SC_SUM] = {FLOE_TIER_QUICK,
                     floe_formula_sc,
                     {"sc_sum", "SC sum", "approx. upper", FLOE_UNIT_PROBABILITY, false,
                      "The sum of the error probabilities of the information bit channels. It "
                      "equals SC upper at high SNR, and can exceed 1 at low SNR."}},
    [FLOE_PATH_LOSS] = {FLOE_TIER_QUICK,
                        floe_formula_path_loss,
                        {"path_loss", "path loss", "approx. lower", FLOE_UNIT_PROBABILITY, false,
                         "An approximate lower bound on the probability that a list decoder drops "
                         "the correct path, with L rounded up to a power of two. It is loose, and "
                         "for L >= 4 it rests on a conjecture."}},
    [FLOE_AUB] = {FLOE_TIER_WEIGHTS,
                  floe_formula_lightest,
                  {"aub", "AUB", "estimate", FLOE_UNIT_PROBABILITY, false,
                   "The approximate union bound, A_dmin Q(sqrt(d_min) / sigma), which estimates "
                   "the code's ML frame error rate at high SNR. At low SNR it is unreliable: it "
                   "leaves out heavier codewords, and can also be too high, even above 1."}},
    [FLOE_SCL_LOWER] = {FLOE_TIER_WEIGHTS,
                        floe_formula_scl_lower,
                        {"scl_lower", "SCL lower", "approx. lower", FLOE_UNIT_PROBABILITY, false,
                         "An approximate lower bound on the frame error rate of list decoding at "
                         "high SNR: path loss plus AUB, capped at 1. It shares the weaknesses of "
                         "both, so where it exceeds SC upper it is marked as out of its range."}},
    [FLOE_UNION] = {FLOE_TIER_ENSEMBLE,
                    floe_formula_ml,
                    {"union", "union", "ensemble bound", FLOE_UNIT_PROBABILITY, false,
                     "The union bound on the ML frame error rate, averaged over all precoders of "
                     "this information set. It does not hold for the code without a precoder. "
                     "Above the cutoff rate it is useless and far exceeds 1."},
                    true},
    [FLOE_TSB] = {FLOE_TIER_ENSEMBLE,
                  floe_formula_ml,
                  {"tsb", "ML (TSB)", "ensemble bound", FLOE_UNIT_PROBABILITY, false,
                   "Poltyrev's tangential-sphere bound (TSB) on the ML frame error rate, averaged "
                   "over all precoders of this information set and capped at 1. The code without a "
                   "precoder can be much worse, and a short list may not reach it."},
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
            "that are each sent once; take another metric",
            figures[id].about.key);
    if (needs_equal_blocks(id, design))
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "%s is not available where two blocks share an odd payload, since their "
                         "lightest words differ; take another metric",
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
