#include "plugins/call.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/text.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "code/matching.h"
#include "plugins/builtin.h"
#include "plugins/parameter.h"

typedef struct {
    floe_request request; /* first, so that the method's pointer leads back here */
    const floe_call *call;
    floe_progress *progress;
    floe_construction *made;
    floe_error fault; /* the first stands, whatever the method does afterwards */
} exchange;

static exchange *exchange_of(floe_request *request)
{
    return (exchange *)request;
}

/* Where the next fault goes: nowhere, once there has been one. */
static floe_error *next_fault(exchange *self)
{
    return self->fault.kind == FLOE_OK ? &self->fault : NULL;
}

#define UNSOUND(self, ...) FLOE_FAIL(next_fault(self), FLOE_ERROR_DATA, __VA_ARGS__)

static bool check_answer_size(exchange *self, const char *what, int count, int wanted)
{
    if (self->made->design)
        return UNSOUND(self, "the method answered twice; mend its plugin");
    if (count != wanted)
        return UNSOUND(self, "the method gave %d %s where %d were asked for; mend its plugin",
                       count, what, wanted);
    return true;
}

static bool check_distinct(exchange *self, const int *indices, int count)
{
    const int length = self->call->pattern->length;
    bool *seen = FLOE_NEW(bool, length);
    bool ok = true;
    for (int k = 0; ok && k < count; k++) {
        const int i = indices[k];
        if (i < 0 || i >= length)
            ok = UNSOUND(self, "the method gave channel %d, outside 0 to %d; mend its plugin", i,
                         length - 1);
        else if (seen[i])
            ok = UNSOUND(self, "the method gave channel %d twice; mend its plugin", i);
        else
            seen[i] = true;
    }
    free(seen);
    return ok;
}

static bool check_indices(exchange *self, const int *indices, int count, int wanted)
{
    return check_answer_size(self, "channels", indices ? count : 0, wanted) &&
           check_distinct(self, indices, wanted);
}

static bool check_unbarred(exchange *self, int i)
{
    return !floe_design_is_barred(self->call->pattern, i) ||
           FLOE_FAIL(next_fault(self), FLOE_ERROR_UNAVAILABLE,
                     "this method uses channel %d, which is barred when %d of %d bits are sent; "
                     "take one that ranks all channels, such as ga",
                     i, self->call->sent_length, self->call->pattern->length);
}

/* The set is the first of these channels. */
static bool accept_indices(exchange *self, const int *indices)
{
    for (int k = 0; k < self->call->channels; k++)
        if (!check_unbarred(self, indices[k]))
            return false;
    self->made->design = floe_design_create(self->call->pattern->length, NULL);
    floe_design_set_matching(self->made->design, self->call->pattern->matching);
    for (int k = 0; k < self->call->channels; k++)
        floe_design_put(self->made->design, indices[k], true);
    return true;
}

static bool give_set(floe_request *request, const int *indices, int count)
{
    exchange *self = exchange_of(request);
    return check_indices(self, indices, count, self->call->channels) &&
           accept_indices(self, indices);
}

static bool give_sequence(floe_request *request, const int *indices, int count)
{
    exchange *self = exchange_of(request);
    if (!check_indices(self, indices, count, self->call->pattern->length))
        return false;
    self->made->sequence = FLOE_COPY(int, indices, count);
    floe_put_barred_last(request, self->made->sequence);
    return accept_indices(self, self->made->sequence);
}

static bool give_scores(floe_request *request, const double *scores, int count)
{
    exchange *self = exchange_of(request);
    const int length = self->call->pattern->length;
    if (!check_answer_size(self, "scores", scores ? count : 0, length))
        return false;
    for (int i = 0; i < length; i++)
        if (isnan(scores[i]))
            return UNSOUND(self, "the method scored channel %d as NaN; mend its plugin", i);
    int *order = FLOE_NEW(int, length);
    floe_rank(scores, length, order);
    const bool ok = give_sequence(request, order, length);
    free(order);
    return ok;
}

static bool give_expression(floe_request *request, int index, const int *terms, int count)
{
    exchange *self = exchange_of(request);
    floe_design *design = self->made->design;
    if (!design)
        return UNSOUND(self, "the method gave an expression before its set; mend its plugin");
    if (count < 0 || count > design->length || (count && !terms))
        return UNSOUND(self, "the method gave bit %d an unsound list of terms; mend its plugin",
                       index);
    if (index >= 0 && index < design->length && design->set[index])
        return UNSOUND(self, "the method gave information bit %d an expression; mend its plugin",
                       index);
    return (!count || check_unbarred(self, index)) &&
           floe_design_set_expression(design, index, terms, count, next_fault(self));
}

typedef struct {
    char text[FLOE_MESSAGE_SIZE];
} line;

FLOE_PRINTF(1, 0) static line first_line(const char *format, va_list arguments)
{
    line result;
    floe_vsnprintf(result.text, sizeof result.text, format, arguments);
    result.text[strcspn(result.text, "\r\n")] = '\0';
    return result;
}

FLOE_PRINTF(2, 3) static void remark(floe_request *request, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const line said = first_line(format, arguments);
    va_end(arguments);
    floe_append(&exchange_of(request)->made->remark, "; ", "%s", said.text);
}

FLOE_PRINTF(2, 3) static bool refuse(floe_request *request, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const line said = first_line(format, arguments);
    va_end(arguments);
    return FLOE_FAIL(next_fault(exchange_of(request)), FLOE_ERROR_UNAVAILABLE, "%s", said.text);
}

static bool report(floe_request *request, double fraction)
{
    exchange *self = exchange_of(request);
    const double done = fraction >= 0 ? FLOE_MIN(fraction, 1) : -1;
    return floe_report(self->progress, done, self->call->method->name) ||
           floe_cancelled(next_fault(self));
}

static void ga_means(const floe_request *request, double ebn0, double *means)
{
    floe_ga_matched_means(request->length, request->looks, floe_request_variance(request, ebn0),
                          means);
}

static bool check_outcome(exchange *self, bool succeeded)
{
    const floe_method *method = self->call->method;
    if (self->fault.kind != FLOE_OK)
        return false;
    if (!succeeded)
        return UNSOUND(self, "the method failed without saying why; mend its plugin");
    if (!self->made->design)
        return UNSOUND(self, "the method gave no answer; mend its plugin");
    if (method->ranks_all && !self->made->sequence)
        return UNSOUND(self, "the method declares ranks_all but gave only a set; mend its plugin");
    for (int p = 0; p < method->parameter_count; p++) {
        const double used = self->call->value[p];
        if (!isnan(used) && !floe_parameter_allows(&method->parameters[p], used))
            return UNSOUND(self, "the method set %s to %g, outside its range; mend its plugin",
                           method->parameters[p].name, used);
    }
    return true;
}

bool floe_call_run(floe_call *call, floe_progress *progress, floe_construction *made,
                   floe_error *error)
{
    bool *barred = FLOE_NEW(bool, call->pattern->length);
    for (int i = 0; i < call->pattern->length; i++)
        barred[i] = floe_design_is_barred(call->pattern, i);
    int *looks = floe_design_looks(call->pattern);
    exchange self = {
        .request = {.size = sizeof(floe_request),
                    .length = call->pattern->length,
                    .levels = floe_log2(call->pattern->length),
                    .channels = call->channels,
                    .dimension = call->dimension,
                    .value = call->value,
                    .given = call->given,
                    .give_set = give_set,
                    .give_sequence = give_sequence,
                    .give_scores = give_scores,
                    .give_expression = give_expression,
                    .remark = remark,
                    .refuse = refuse,
                    .report = report,
                    .ga_means = ga_means,
                    .sent_length = call->sent_length,
                    .barred = barred,
                    .looks = looks},
        .call = call,
        .progress = progress,
        .made = made,
    };
    made->remark = floe_strdup("");
    const bool ok = check_outcome(&self, call->method->construct(&self.request));
    free(barred);
    free(looks);
    return ok || FLOE_FAIL(error, self.fault.kind, "%s", self.fault.message);
}
