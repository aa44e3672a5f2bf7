/* Methods that go by row weight first. */
#include "base/memory.h"
#include "code/design.h"
#include "plugins/builtin.h"
#include "weights/cosets.h"

/* ---- Reed-Muller codes, and the rates between them ---- */

static const floe_parameter rm_parameters[] = {FLOE_PARAMETER_EBN0};

static bool construct_rm(floe_request *request)
{
    const int length = request->length;
    int *order = floe_request_ga_order(request, request->value[0]);
    floe_coset *cosets = floe_cosets(length, request->looks);
    double *scores = FLOE_NEW(double, length);
    for (int place = 0; place < length; place++)
        scores[order[place]] = (double)cosets[order[place]].weight * length - place;
    free(cosets);
    free(order);
    return floe_request_take_scores(request, scores);
}

const floe_method floe_method_rm = {
    FLOE_METHOD_INIT,
    .name = "rm",
    .help = "Reed-Muller: takes the heaviest rows, and breaks ties by the Gaussian approximation",
    FLOE_METHOD_PARAMETERS(rm_parameters),
    .ranks_all = true,
    .construct = construct_rm,
};

/* ---- RM-polar codes (Li, Shen and Tse): GA among the rows that are heavy enough ---- */

enum {
    EBN0,
    DMIN
};

static const floe_parameter rm_polar_parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [DMIN] = {.name = "dmin",
              .help = "the least row weight allowed",
              .type = FLOE_PARAMETER_INTEGER,
              .least = 1,
              .most = FLOE_MAX_LENGTH,
              .automatic = "twice that of the GA set, if K allows"},
};

static int rows_of_at_least(const floe_request *request, const floe_coset *rows, int weight)
{
    int count = 0;
    for (int i = 0; i < request->length; i++)
        count += !request->barred[i] && rows[i].weight >= weight;
    return count;
}

static int greatest_distance(const floe_request *request, const floe_coset *rows)
{
    int low = 0;
    for (int high = request->sent_length; low < high;) {
        const int middle = (low + high + 1) / 2;
        if (rows_of_at_least(request, rows, middle) >= request->channels)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static bool choose(floe_request *request, const floe_coset *rows)
{
    double *value = request->value;
    const int greatest = greatest_distance(request, rows);
    if (request->given[DMIN] && value[DMIN] > greatest)
        return request->refuse(request,
                               "only %d rows weigh %d or more, and %d are needed; lower K, or give "
                               "a dmin up to %d",
                               rows_of_at_least(request, rows, (int)value[DMIN]), (int)value[DMIN],
                               request->channels, greatest);
    int *order = floe_request_ga_order(request, value[EBN0]);
    if (!request->given[DMIN]) {
        value[DMIN] = greatest;
        for (int place = 0; place < request->channels; place++)
            value[DMIN] = FLOE_MIN(value[DMIN], 2 * rows[order[place]].weight);
    }
    int kept = 0;
    for (int place = 0; kept < request->channels; place++)
        if (rows[order[place]].weight >= value[DMIN])
            order[kept++] = order[place];
    const bool ok = request->give_set(request, order, kept);
    free(order);
    return ok;
}

static bool construct_rm_polar(floe_request *request)
{
    floe_coset *rows = floe_cosets(request->length, request->looks);
    const bool ok = choose(request, rows);
    free(rows);
    return ok;
}

const floe_method floe_method_rm_polar = {
    FLOE_METHOD_INIT,
    .name = "rm-polar",
    .help = "takes the most reliable bit channels among those whose row weight is at least dmin",
    FLOE_METHOD_PARAMETERS(rm_polar_parameters),
    .construct = construct_rm_polar,
};
