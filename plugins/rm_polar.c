/* RM-polar codes (Li, Shen and Tse): GA among the rows that are heavy enough. */
#include "base/bits.h"
#include "base/memory.h"
#include "code/design.h"
#include "plugins/builtin.h"

enum {
    EBN0,
    DMIN
};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [DMIN] = {.name = "dmin",
              .help = "the least row weight allowed",
              .type = FLOE_PARAMETER_INTEGER,
              .least = 1,
              .most = FLOE_MAX_LENGTH,
              .automatic = "twice that of the GA set, if K allows"},
};

static int rows_of_at_least(int length, int weight)
{
    int rows = 0;
    for (int i = 0; i < length; i++)
        rows += 1 << floe_index_weight(i) >= weight;
    return rows;
}

static int greatest_distance(const floe_request *request)
{
    int distance = request->length;
    while (rows_of_at_least(request->length, distance) < request->channels)
        distance /= 2;
    return distance;
}

static bool construct(floe_request *request)
{
    double *value = request->value;
    const int greatest = greatest_distance(request);
    if (request->given[DMIN] && value[DMIN] > greatest)
        return request->refuse(request,
                               "only %d rows weigh %d or more, and %d are needed; lower K, or give "
                               "a dmin up to %d",
                               rows_of_at_least(request->length, (int)value[DMIN]),
                               (int)value[DMIN], request->channels, greatest);
    int *order = floe_request_ga_order(request, value[EBN0]);
    if (!request->given[DMIN])
        value[DMIN] = FLOE_MIN(2 * floe_least_row_weight(order, request->channels), greatest);
    int kept = 0;
    for (int place = 0; kept < request->channels; place++)
        if (1 << floe_index_weight(order[place]) >= value[DMIN])
            order[kept++] = order[place];
    const bool ok = request->give_set(request, order, kept);
    free(order);
    return ok;
}

const floe_method floe_method_rm_polar = {
    FLOE_METHOD_INIT,
    .name = "rm-polar",
    .help = "GA among the rows of weight dmin or more",
    FLOE_METHOD_PARAMETERS(parameters),
    .construct = construct,
};
