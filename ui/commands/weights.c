#include <limits.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/matching.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"
#include "weights/ensemble.h"
#include "weights/mwd.h"
#include "weights/partial.h"

enum {
    /* Up to this K the whole distribution takes no longer than a user waits for one line. */
    WHOLE_DIMENSION = 20
};

typedef struct {
    bool ensemble;
    int up_to; /* 0 where the user left it open */
    double seconds;
} question;

static bool count_ensemble(const call *self, const floe_design *design, int up_to,
                           floe_partial_weights *weights, floe_error *error)
{
    const int length = design->length;
    if (!floe_design_sends_each_once(design))
        return FLOE_FAIL(
            error, FLOE_ERROR_UNAVAILABLE,
            "the ensemble is not available for a rate-matched code, since it is derived "
            "for bits that are each sent once; leave out --ensemble");
    if (!floe_ensemble_check_length(length, error))
        return false;
    up_to = FLOE_MIN(up_to, length);
    *weights = (floe_partial_weights){up_to, up_to, FLOE_NEW(long double, length + 1)};
    bool *message = FLOE_NEW(bool, length);
    floe_design_message_flags(design, message);
    const bool ok = floe_ensemble_weights(message, length, self->progress, weights->count);
    free(message);
    return ok || floe_cancelled(error);
}

static bool count_lightest(const call *self, const floe_design *design, double seconds,
                           floe_partial_weights *weights, floe_error *error)
{
    floe_mwd mwd;
    if (!floe_mwd_count(design, seconds, self->progress, &mwd, error))
        return false;
    *weights = (floe_partial_weights){mwd.distance, mwd.distance - !mwd.count_exact,
                                      FLOE_NEW(long double, mwd.distance + 1)};
    weights->count[0] = 1;
    weights->count[mwd.distance] += mwd.count;
    return true;
}

static bool count(const call *self, const floe_design *design, question asked,
                  floe_partial_weights *weights, floe_error *error)
{
    const int up_to = asked.up_to ? asked.up_to : floe_design_sent_length(design);
    if (floe_design_blocks(design) > 1)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "the weights of a segmented 5G chain are not available, since a frame is "
                         "two codewords; eval gives its d_min");
    if (asked.ensemble)
        return count_ensemble(self, design, up_to, weights, error);
    if (!asked.up_to && floe_design_dimension(design) > WHOLE_DIMENSION)
        return count_lightest(self, design, asked.seconds, weights, error);
    return floe_partial_weights_count(design, up_to, asked.seconds, self->progress, weights, error);
}

/* The zero word is left out. Others weigh 0 only where they lie wholly on punctured bits. */
static long double words_of(const floe_partial_weights *weights, int weight)
{
    return weight ? weights->count[weight] : FLOE_MAX(weights->count[0] - 1, 0);
}

static table *table_of(const floe_partial_weights *weights, bool ensemble)
{
    table *rows = table_create();
    table_column(rows, "weight", "weight");
    table_column(rows, "count", ensemble ? "mean count" : "count");
    table_column(rows, "status", NULL);
    for (int weight = 0; weight <= weights->up_to; weight++) {
        if (words_of(weights, weight) == 0)
            continue;
        const bool whole = weight <= weights->exact_up_to;
        table_integer(rows, weight);
        table_value(
            rows,
            (floe_value){whole ? FLOE_VALUE_KNOWN : FLOE_VALUE_AT_LEAST, words_of(weights, weight)},
            FLOE_UNIT_COUNT);
        table_text(rows, ensemble ? "mean" : whole ? "exact" : "at_least");
    }
    return rows;
}

static json_t *json_of(const floe_design *design, const floe_partial_weights *weights,
                       bool ensemble)
{
    json_t *pairs = json_array();
    for (int weight = 0; weight <= weights->up_to; weight++)
        if (words_of(weights, weight) != 0)
            json_array_append_new(
                pairs, json_pack("[io]", weight, json_of_count(words_of(weights, weight))));
    return json_pack("{si si ss sb si sb si so}", "N", design->length, "K",
                     floe_design_dimension(design), "precoder",
                     floe_precoder_describe(design->precoder).text, "ensemble", ensemble, "up_to",
                     weights->up_to, "complete", weights->exact_up_to == weights->up_to,
                     "complete_up_to", weights->exact_up_to, "weights", pairs);
}

static bool has_words(const floe_partial_weights *weights)
{
    for (int weight = 0; weight <= weights->up_to; weight++)
        if (words_of(weights, weight) != 0)
            return true;
    return false;
}

static void present(const call *self, const record *named, question asked,
                    const floe_partial_weights *weights)
{
    const floe_design *design = named->design;
    table *rows = table_of(weights, asked.ensemble);
    table_heading(rows, "%s  %s  precoder %s", record_label(named),
                  floe_design_full_label(design).text, floe_precoder_label(design->precoder).text);
    if (asked.ensemble)
        table_footnote(
            rows, "These are means over all precoders of this set, not this code's own counts.");
    if (!has_words(weights))
        table_footnote(rows, "No word has a weight from 1 to %d.", weights->exact_up_to);
    else if (!asked.up_to && weights->up_to < floe_design_sent_length(design))
        table_footnote(rows, "Only d_min is counted; --up-to W goes further.");
    present_table(self, rows, json_with_matching(json_of(design, weights, asked.ensemble), design));
    if (weights->exact_up_to < weights->up_to)
        call_remark(self,
                    "the count ran out of time: above weight %d these are lower bounds, and "
                    "weights may be missing; give more than --seconds %g",
                    weights->exact_up_to, asked.seconds);
}

static bool run_weights(call *self, floe_error *error)
{
    question asked = {.ensemble = call_flag(self, "ensemble"),
                      .seconds = FLOE_DEFAULT_COUNT_SECONDS};
    if (!call_int(self, "up-to", 1, FLOE_MAX_LENGTH, &asked.up_to, error) ||
        !call_real(self, "seconds", 0, INT_MAX, &asked.seconds, error))
        return false;
    record *named = resolve_design(self, call_operand(self, 0), error);
    if (!named)
        return false;
    floe_partial_weights weights = {0};
    const bool ok = count(self, named->design, asked, &weights, error);
    if (ok)
        present(self, named, asked, &weights);
    free(weights.count);
    record_destroy(named);
    return ok;
}

static const option options[] = {
    {.name = "up-to",
     .value = "W",
     .help = "count every weight up to W (default: all weights if K is at most 20, otherwise only "
             "the minimum)"},
    {.name = "ensemble",
     .help = "give the mean count over all precoders of this information set instead"},
    {.name = "seconds", .value = "S", .help = "the time limit (default 10)"},
    {0},
};

const command weights_command = {
    .name = "weights",
    .operands = "DESIGN",
    .summary = "count the codewords of each weight",
    .details = "The counts are exact for any information set and precoder, and leave out the "
               "all-zero word. The time grows quickly with the weight. A count that runs out of "
               "time is a lower bound, marked with >=.",
    .example = "weights rm:128,64 --precoder pac --up-to 18",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = options,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_weights,
};
