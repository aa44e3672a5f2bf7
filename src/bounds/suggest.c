/*
 * Every pair is scored, a frozen channel at a time and the most promising channel first, into a
 * shortlist. A score that is only a floor is made exact before it may enter, so that the D values
 * are searched by branch and bound. The shortlist is then evaluated in full and sorted again.
 */
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "bounds/advice.h"
#include "bounds/swap_scores.h"
#include "bounds/trial.h"
#include "channel/snr.h"
#include "code/matching.h"

/* How many swaps are evaluated beyond those asked for. */
enum {
    CEILING_MARGIN = 30,
    LEAST_PROXY_MARGIN = 200,
    PROXY_WORK = 1 << 18,  /* over N: short codes afford more, and up to N = 64 every swap */
    UNSCORED_LIMIT = 4096, /* swaps tried against a limit that has no score */
};

/* Where counts of words are slow, the shortlist is cut short after this long. */
static const double SHORTLIST_SECONDS = 20;

typedef struct {
    int freeze, unfreeze;
    long double score;
    long double sc_change; /* breaks ties: a D value is blind to most of the set */
} pair;

typedef struct {
    const floe_advice_request *request;
    floe_trial trial;
    floe_swap_scorer *goal, *limit; /* `limit` is NULL without a limit that can be scored */
    long double *error;             /* p_i */
    int wanted;                     /* how many swaps that meet the limit to evaluate */
    pair *shortlist;
    int listed, room;
    bool cancelled;
} search;

/* D values that differ only by the order of a sum must tie. */
static long double rounded(floe_figure_id figure, long double score)
{
    return figure <= FLOE_D_UP ? (double)(long long)((double)score * 1e10 + 0.5) : score;
}

static bool precedes(const pair *a, const pair *b)
{
    return a->score != b->score ? a->score < b->score : a->sc_change < b->sc_change;
}

static bool has_place(const search *s, const pair *candidate)
{
    return s->listed < s->room || precedes(candidate, &s->shortlist[s->listed - 1]);
}

static void enter(search *s, pair candidate)
{
    int at = s->listed < s->room ? s->listed++ : s->listed - 1;
    for (; at > 0 && precedes(&candidate, &s->shortlist[at - 1]); at--)
        s->shortlist[at] = s->shortlist[at - 1];
    s->shortlist[at] = candidate;
}

static bool is_floor(const search *s, floe_figure_id figure)
{
    return floe_swap_score_kind(figure, s->trial.design) == FLOE_SCORE_FLOOR;
}

/* Evaluates the pair where a score is a floor. False if it then breaks the limit. */
static bool settle(search *s, pair *candidate)
{
    const floe_advice_request *request = s->request;
    const bool unsure_of_limit = s->limit && is_floor(s, request->limited);
    if (!unsure_of_limit && !is_floor(s, request->figure))
        return true;
    floe_figures after = {0};
    floe_trial_swap(&s->trial, candidate->freeze, candidate->unfreeze);
    s->cancelled = !floe_trial_figure(&s->trial, FLOE_D_APX, &after);
    if (is_floor(s, request->figure))
        candidate->score = rounded(request->figure, after.value[request->figure].number);
    return !s->cancelled &&
           (!unsure_of_limit || floe_advice_within_limit(request, after.value[request->limited]));
}

static bool is_free(const search *s, int i)
{
    return !(s->request->pinned && s->request->pinned[i]) &&
           !floe_design_is_barred(s->trial.design, i);
}

static bool may_unfreeze(const search *s, int j)
{
    const floe_design *design = s->trial.design;
    /* With no precoder, row j is itself a codeword, and only repetition makes it heavier. */
    if (s->request->has_limit && s->request->limited == FLOE_D_MIN &&
        design->precoder.kind == FLOE_PRECODER_NONE &&
        floe_design_sent_length(design) <= design->length &&
        design->matching.kind != FLOE_MATCH_CUSTOM &&
        (1 << floe_index_weight(j)) < s->request->limit)
        return false;
    return !design->set[j] && is_free(s, j);
}

/* The pairs that unfreeze j, may meet the limit, and have a place. Returns how many. */
static int pairs_of(search *s, int j, pair *pairs)
{
    const long double *scores = floe_swap_scores(s->goal, j);
    const long double *limited = s->limit ? floe_swap_scores(s->limit, j) : NULL;
    const long double most = s->request->limit + 1e-12L * fabsl(s->request->limit);
    int count = 0;
    for (int i = 0; i < s->trial.design->length; i++)
        if (s->trial.design->set[i] && is_free(s, i) && !(limited && limited[i] > most)) {
            pairs[count] =
                (pair){i, j, rounded(s->request->figure, scores[i]), s->error[j] - s->error[i]};
            count += has_place(s, &pairs[count]);
        }
    return count;
}

static int compare_pairs(const void *a, const void *b)
{
    if (precedes(a, b) || precedes(b, a))
        return precedes(a, b) ? -1 : 1;
    const pair *x = a;
    const pair *y = b;
    return x->unfreeze != y->unfreeze ? y->unfreeze - x->unfreeze : x->freeze - y->freeze;
}

/* The best pair of each frozen channel, in order. Returns how many. */
static int best_pairs(search *s, pair *best, pair *row)
{
    const int length = s->trial.design->length;
    int count = 0;
    for (int j = 0; j < length && !s->cancelled; j++) {
        const int pairs = may_unfreeze(s, j) ? pairs_of(s, j, row) : 0;
        if (!pairs)
            continue;
        best[count] = row[0];
        for (int p = 1; p < pairs; p++)
            if (precedes(&row[p], &best[count]))
                best[count] = row[p];
        count++;
        s->cancelled = !floe_trial_report(&s->trial, 0.1 + 0.5 * j / length);
    }
    qsort(best, (size_t)count, sizeof *best, compare_pairs);
    return count;
}

static void draw_up_shortlist(search *s)
{
    pair *best = FLOE_NEW(pair, s->trial.design->length);
    pair *row = FLOE_NEW(pair, s->trial.design->length);
    const int rows = best_pairs(s, best, row);
    for (int r = 0; r < rows && !s->cancelled && has_place(s, &best[r]); r++) {
        const int pairs = pairs_of(s, best[r].unfreeze, row);
        qsort(row, (size_t)pairs, sizeof *row, compare_pairs);
        for (int p = 0; p < pairs && !s->cancelled && has_place(s, &row[p]); p++)
            if (settle(s, &row[p]) && has_place(s, &row[p]))
                enter(s, row[p]);
        s->cancelled |= !floe_trial_report(&s->trial, 0.6 + 0.1 * r / rows);
    }
    free(best);
    free(row);
}

/* A figure that is only bounded ranks below all that are known. Equals keep their order. */
static void offer(const floe_advice_request *request, const floe_suggestion *swap,
                  floe_advice *advice)
{
    const floe_figure_id id = request->figure;
    const bool definite = floe_figure_compare(id, &swap->figures, &swap->figures) == FLOE_SAME;
    int at = advice->count;
    while (definite && at > 0) {
        const floe_verdict verdict =
            floe_figure_compare(id, &swap->figures, &advice->swaps[at - 1].figures);
        if (verdict == FLOE_WORSE || verdict == FLOE_SAME)
            break;
        at--;
    }
    if (at == request->count)
        return;
    advice->count = FLOE_MIN(advice->count + 1, request->count);
    memmove(&advice->swaps[at + 1], &advice->swaps[at],
            (size_t)(advice->count - 1 - at) * sizeof *swap);
    advice->swaps[at] = *swap;
}

static void evaluate_shortlist(search *s, floe_advice *advice)
{
    const floe_advice_request *request = s->request;
    const double deadline = floe_now() + SHORTLIST_SECONDS;
    for (int k = 0, kept = 0; k < s->listed && kept < s->wanted && !s->cancelled; k++) {
        if (kept >= request->count && floe_now() > deadline)
            break;
        floe_suggestion swap = {.freeze = s->shortlist[k].freeze,
                                .unfreeze = s->shortlist[k].unfreeze};
        floe_trial_swap(&s->trial, swap.freeze, swap.unfreeze);
        s->trial.fraction = 0.7 + 0.25 * fmax((double)k / s->listed, (double)kept / s->wanted);
        if (request->has_limit) {
            s->cancelled = !floe_trial_figure(&s->trial, request->limited, &swap.figures);
            if (!floe_advice_within_limit(request, swap.figures.value[request->limited]))
                continue;
        }
        s->cancelled = !floe_trial_figure(&s->trial, request->figure, &swap.figures);
        offer(request, &swap, advice);
        kept++;
    }
}

/* Adds the figures that every suggestion shows. */
static bool complete(search *s, floe_figures *figures)
{
    floe_evaluator_quick(s->trial.evaluator, figures);
    return floe_value_has_number(figures->value[FLOE_TSB]) ||
           floe_trial_figure(&s->trial, FLOE_TSB, figures);
}

static int margin_for(floe_figure_id figure, const floe_design *design)
{
    const int length = design->length;
    const floe_score_kind kind = floe_swap_score_kind(figure, design);
    if (kind == FLOE_SCORE_PROXY)
        return FLOE_CLAMP(PROXY_WORK / length, LEAST_PROXY_MARGIN, (length / 2) * (length / 2));
    return kind == FLOE_SCORE_CEILING ? CEILING_MARGIN : 0;
}

static bool prepare(search *s, floe_figures *before)
{
    const floe_advice_request *request = s->request;
    const floe_design *design = s->trial.design;
    if (!floe_trial_figure(&s->trial, request->figure, before) ||
        (request->has_limit && !floe_trial_figure(&s->trial, request->limited, before)) ||
        !complete(s, before))
        return false;
    const double *means = floe_evaluator_means(s->trial.evaluator);
    s->error = FLOE_NEW(long double, design->length);
    for (int i = 0; i < design->length; i++)
        s->error[i] = floe_q_long(sqrt(means[i] / 2));

    const bool scored_limit =
        request->has_limit && floe_swap_score_kind(request->limited, design) != FLOE_SCORE_PROXY;
    s->wanted = request->count + margin_for(request->figure, design);
    s->room = s->wanted + (request->has_limit && !scored_limit ? UNSCORED_LIMIT : 0);
    s->shortlist = FLOE_NEW(pair, s->room);

    floe_progress_part first = floe_progress_between(s->trial.progress, 0, 0.05);
    floe_progress_part second = floe_progress_between(s->trial.progress, 0.05, 0.1);
    const floe_settings *settings = &s->trial.settings;
    s->goal = floe_swap_scorer_create(design, settings, request->figure, &first.progress);
    if (scored_limit)
        s->limit = floe_swap_scorer_create(design, settings, request->limited, &second.progress);
    return s->goal && (s->limit || !scored_limit);
}

static bool check_request(const floe_design *design, const floe_advice_request *request,
                          floe_error *error)
{
    if (request->count < 1 || request->count > FLOE_MAX_SUGGESTIONS)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "cannot list %d swaps; ask for 1 to %d",
                         request->count, FLOE_MAX_SUGGESTIONS);
    return floe_figure_check(request->figure, design, error) &&
           (!request->has_limit || floe_figure_check(request->limited, design, error));
}

bool floe_suggest(const floe_design *design, const floe_settings *settings,
                  const floe_advice_request *request, floe_progress *progress, floe_advice *advice,
                  floe_error *error)
{
    memset(advice, 0, sizeof *advice);
    if (!check_request(design, request, error))
        return false;
    search s = {.request = request, .trial = floe_trial_start(design, settings, progress)};
    s.cancelled = !floe_report(progress, 0, "trying swaps") || !prepare(&s, &advice->before);
    draw_up_shortlist(&s);
    evaluate_shortlist(&s, advice);
    for (int k = 0; k < advice->count && !s.cancelled; k++) {
        floe_trial_swap(&s.trial, advice->swaps[k].freeze, advice->swaps[k].unfreeze);
        s.trial.fraction = 0.95 + 0.05 * k / advice->count;
        s.cancelled = !complete(&s, &advice->swaps[k].figures);
    }
    floe_swap_scorer_destroy(s.goal);
    floe_swap_scorer_destroy(s.limit);
    free(s.error);
    free(s.shortlist);
    floe_trial_end(&s.trial);
    if (s.cancelled)
        advice->count = 0;
    return !s.cancelled || floe_cancelled(error);
}

void floe_suggestion_apply(const floe_suggestion *suggestion, floe_design *design)
{
    floe_design_put(design, suggestion->freeze, false);
    floe_design_put(design, suggestion->unfreeze, true);
}
