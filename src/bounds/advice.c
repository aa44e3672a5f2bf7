#include "bounds/advice.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parse.h"
#include "bounds/swap_scores.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/matching.h"

/* ---- The limit on a swap ---- */

bool floe_advice_parse_limit(const char *text, floe_advice_request *request, floe_error *error)
{
    const size_t key_length = strcspn(text, "<>=");
    const char *equals = strchr(text, '=');
    if (!equals || equals > text + key_length + 1)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the limit '%.100s' is not FIGURE=VALUE; write it as d_apx=3", text);
    char key[64];
    snprintf(key, sizeof key, "%.*s", (int)FLOE_MIN(key_length, sizeof key - 1), text);
    if (!floe_figure_parse(key, &request->limited, error))
        return false;
    const bool at_least = floe_figure_about(request->limited)->higher_is_better;
    if (text[key_length] == (at_least ? '<' : '>'))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "a limit on %s is a %s value; write %s=VALUE",
                         key, at_least ? "least" : "greatest", key);
    request->has_limit = true;
    return floe_parse_real(equals + 1, "the limit", 0, DBL_MAX, &request->limit, error);
}

bool floe_advice_within_limit(const floe_advice_request *request, floe_value value)
{
    if (floe_figure_about(request->limited)->higher_is_better)
        return floe_value_has_number(value) && value.number >= request->limit;
    return floe_value_has_number(value) && value.status != FLOE_VALUE_AT_LEAST &&
           value.number <= request->limit;
}

/* ---- The effect of each swap with one channel ---- */

bool floe_swap_effect_is_estimate(floe_figure_id figure)
{
    return floe_swap_score_kind(figure, &(floe_design){0}) == FLOE_SCORE_CEILING;
}

typedef struct {
    floe_swap_evaluator swapped;
    int marked;
    floe_figure_id figure;
    floe_figures before;
    floe_swap_effect *effects;
} survey;

static bool is_open(const survey *s, int j)
{
    return s->effects[j].value.status == FLOE_VALUE_PENDING;
}

static void record(survey *s, int j, const floe_figures *after)
{
    s->effects[j] = (floe_swap_effect){after->value[s->figure],
                                       floe_figure_compare(s->figure, after, &s->before)};
}

static void take_scores(survey *s, const long double *scores)
{
    floe_figures after = s->before;
    for (int j = 0; j < s->swapped.design->length; j++)
        if (is_open(s, j)) {
            after.value[s->figure] = (floe_value){FLOE_VALUE_KNOWN, scores[j]};
            record(s, j, &after);
        }
}

static bool evaluate_each(survey *s, const long double *scores)
{
    const floe_design *design = s->swapped.design;
    double *promise = FLOE_NEW(double, design->length);
    int *order = FLOE_NEW(int, design->length);
    int partners = 0;
    for (int j = 0; j < design->length; j++) {
        promise[j] = is_open(s, j) ? -(double)logl(scores[j]) : -INFINITY;
        partners += is_open(s, j);
    }
    floe_rank(promise, design->length, order);
    bool going = true;
    for (int k = 0; going && k < partners; k++) {
        floe_figures after = {0};
        floe_swap_evaluator_swap(&s->swapped, s->marked, order[k]);
        s->swapped.fraction = (double)k / partners;
        going = floe_swap_evaluator_figure(&s->swapped, s->figure, &after);
        if (going)
            record(s, order[k], &after);
    }
    free(promise);
    free(order);
    return going;
}

static bool fill_effects(survey *s)
{
    const floe_design *design = s->swapped.design;
    if (!floe_swap_evaluator_figure(&s->swapped, s->figure, &s->before))
        return false;
    if (floe_figure_obstacle(s->figure, design)) {
        for (int j = 0; j < design->length; j++)
            record(s, j, &s->before);
        return true;
    }
    floe_swap_scorer *scorer =
        floe_swap_scorer_create(design, &s->swapped.settings, s->figure, s->swapped.progress);
    if (!scorer)
        return false;
    const long double *scores = floe_swap_scores(scorer, s->marked);
    const floe_score_kind kind = floe_swap_score_kind(s->figure, design);
    bool finished = true;
    if (kind == FLOE_SCORE_EXACT || kind == FLOE_SCORE_CEILING)
        take_scores(s, scores);
    else
        finished = evaluate_each(s, scores);
    floe_swap_scorer_destroy(scorer);
    return finished;
}

bool floe_swap_effects(const floe_design *design, const floe_settings *settings, int marked,
                       floe_figure_id figure, floe_progress *progress, floe_swap_effect *effects)
{
    for (int j = 0; j < design->length; j++) {
        const bool partner = floe_design_can_swap(design, marked, j);
        effects[j] = (floe_swap_effect){{partner ? FLOE_VALUE_PENDING : FLOE_VALUE_UNAVAILABLE, 0},
                                        FLOE_NOT_COMPARABLE};
    }
    survey s = {.swapped = floe_swap_evaluator_start(design, settings, progress),
                .marked = marked,
                .figure = figure,
                .effects = effects};
    const bool finished = fill_effects(&s);
    floe_swap_evaluator_end(&s.swapped);
    return finished;
}

/* ---- The best swaps ---- */

/*
 * Every pair is scored, a frozen channel at a time and the most promising channel first, into a
 * shortlist. A score that is only a floor is made exact before it may enter, so that the D values
 * are searched by branch and bound. The shortlist is then evaluated in full and sorted again.
 */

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
    floe_swap_evaluator swapped;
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
    return floe_swap_score_kind(figure, s->swapped.design) == FLOE_SCORE_FLOOR;
}

/* Evaluates the pair where a score is a floor. False if it then breaks the limit. */
static bool settle(search *s, pair *candidate)
{
    const floe_advice_request *request = s->request;
    const bool unsure_of_limit = s->limit && is_floor(s, request->limited);
    if (!unsure_of_limit && !is_floor(s, request->figure))
        return true;
    floe_figures after = {0};
    floe_swap_evaluator_swap(&s->swapped, candidate->freeze, candidate->unfreeze);
    s->cancelled = !floe_swap_evaluator_figure(&s->swapped, FLOE_D_APX, &after);
    if (is_floor(s, request->figure))
        candidate->score = rounded(request->figure, after.value[request->figure].number);
    return !s->cancelled &&
           (!unsure_of_limit || floe_advice_within_limit(request, after.value[request->limited]));
}

static bool is_free(const search *s, int i)
{
    return !(s->request->pinned && s->request->pinned[i]) &&
           !floe_design_is_barred(s->swapped.design, i);
}

static bool may_unfreeze(const search *s, int j)
{
    const floe_design *design = s->swapped.design;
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
    for (int i = 0; i < s->swapped.design->length; i++)
        if (s->swapped.design->set[i] && is_free(s, i) && !(limited && limited[i] > most)) {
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
    const int length = s->swapped.design->length;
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
        s->cancelled = !floe_swap_evaluator_report(&s->swapped, 0.1 + 0.5 * j / length);
    }
    qsort(best, (size_t)count, sizeof *best, compare_pairs);
    return count;
}

static void draw_up_shortlist(search *s)
{
    pair *best = FLOE_NEW(pair, s->swapped.design->length);
    pair *row = FLOE_NEW(pair, s->swapped.design->length);
    const int rows = best_pairs(s, best, row);
    for (int r = 0; r < rows && !s->cancelled && has_place(s, &best[r]); r++) {
        const int pairs = pairs_of(s, best[r].unfreeze, row);
        qsort(row, (size_t)pairs, sizeof *row, compare_pairs);
        for (int p = 0; p < pairs && !s->cancelled && has_place(s, &row[p]); p++)
            if (settle(s, &row[p]) && has_place(s, &row[p]))
                enter(s, row[p]);
        s->cancelled |= !floe_swap_evaluator_report(&s->swapped, 0.6 + 0.1 * r / rows);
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
        floe_swap_evaluator_swap(&s->swapped, swap.freeze, swap.unfreeze);
        s->swapped.fraction = 0.7 + 0.25 * fmax((double)k / s->listed, (double)kept / s->wanted);
        if (request->has_limit) {
            s->cancelled =
                !floe_swap_evaluator_figure(&s->swapped, request->limited, &swap.figures);
            if (!floe_advice_within_limit(request, swap.figures.value[request->limited]))
                continue;
        }
        s->cancelled = !floe_swap_evaluator_figure(&s->swapped, request->figure, &swap.figures);
        offer(request, &swap, advice);
        kept++;
    }
}

/* Adds the figures that every suggestion shows. */
static bool complete(search *s, floe_figures *figures)
{
    floe_evaluator_quick(s->swapped.evaluator, figures);
    return floe_value_has_number(figures->value[FLOE_TSB]) ||
           floe_swap_evaluator_figure(&s->swapped, FLOE_TSB, figures);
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
    const floe_design *design = s->swapped.design;
    if (!floe_swap_evaluator_figure(&s->swapped, request->figure, before) ||
        (request->has_limit &&
         !floe_swap_evaluator_figure(&s->swapped, request->limited, before)) ||
        !complete(s, before))
        return false;
    const double *means = floe_evaluator_means(s->swapped.evaluator);
    s->error = FLOE_NEW(long double, design->length);
    for (int i = 0; i < design->length; i++)
        s->error[i] = floe_q_long(sqrt(means[i] / 2));

    const bool scored_limit =
        request->has_limit && floe_swap_score_kind(request->limited, design) != FLOE_SCORE_PROXY;
    s->wanted = request->count + margin_for(request->figure, design);
    s->room = s->wanted + (request->has_limit && !scored_limit ? UNSCORED_LIMIT : 0);
    s->shortlist = FLOE_NEW(pair, s->room);

    floe_progress_part first = floe_progress_between(s->swapped.progress, 0, 0.05);
    floe_progress_part second = floe_progress_between(s->swapped.progress, 0.05, 0.1);
    const floe_settings *settings = &s->swapped.settings;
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
    search s = {.request = request,
                .swapped = floe_swap_evaluator_start(design, settings, progress)};
    s.cancelled = !floe_report(progress, 0, "trying swaps") || !prepare(&s, &advice->before);
    draw_up_shortlist(&s);
    evaluate_shortlist(&s, advice);
    for (int k = 0; k < advice->count && !s.cancelled; k++) {
        floe_swap_evaluator_swap(&s.swapped, advice->swaps[k].freeze, advice->swaps[k].unfreeze);
        s.swapped.fraction = 0.95 + 0.05 * k / advice->count;
        s.cancelled = !complete(&s, &advice->swaps[k].figures);
    }
    floe_swap_scorer_destroy(s.goal);
    floe_swap_scorer_destroy(s.limit);
    free(s.error);
    free(s.shortlist);
    floe_swap_evaluator_end(&s.swapped);
    if (s.cancelled)
        advice->count = 0;
    return !s.cancelled || floe_cancelled(error);
}

void floe_suggestion_apply(const floe_suggestion *suggestion, floe_design *design)
{
    floe_design_put(design, suggestion->freeze, false);
    floe_design_put(design, suggestion->unfreeze, true);
}

/* ---- Making them one after another ---- */

bool floe_improve_figure(floe_design *design, const floe_settings *settings,
                         const floe_advice_request *request, double seconds,
                         floe_progress *progress, floe_value *before, floe_value *after,
                         floe_error *error)
{
    const double started = floe_now();
    floe_advice_request best = *request;
    best.count = 1;
    floe_advice *advice = FLOE_NEW(floe_advice, 1);
    bool ok = true;
    /* A count that runs out of time may differ between rounds, so their number is limited too. */
    for (int round = 0; round < design->length; round++) {
        floe_progress_part part =
            floe_progress_between(progress, round / (round + 8.0), (round + 1) / (round + 9.0));
        ok = floe_suggest(design, settings, &best, &part.progress, advice, error);
        if (ok && round == 0)
            *before = *after = advice->before.value[best.figure];
        if (!ok || advice->count == 0 ||
            floe_figure_compare(best.figure, &advice->swaps[0].figures, &advice->before) !=
                FLOE_BETTER)
            break;
        floe_suggestion_apply(&advice->swaps[0], design);
        *after = advice->swaps[0].figures.value[best.figure];
        if (seconds > 0 && floe_now() - started >= seconds)
            break;
    }
    free(advice);
    return ok;
}
