/*
 * Randomized polar subcodes (Trifonov and Trofimiuk). Freezing t of the lightest rows of a larger
 * set to random sums removes most of its lightest words. The next q channels are random sums too,
 * so that a wrong path soon meets a frozen bit that it disagrees with.
 */
#include "base/memory.h"
#include "base/random.h"
#include "code/design.h"
#include "plugins/builtin.h"
#include "weights/cosets.h"

enum {
    EBN0,
    T,
    Q,
    SEED
};

enum {
    USUAL_SUMS = 64,
    MOST_SUMS = 1024, /* of each kind. A sum has K / 2 terms, and a design holds each as an int. */
};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [T] = {.name = "t",
           .help = "how many low-weight rows are frozen to random sums of earlier bits",
           .type = FLOE_PARAMETER_INTEGER,
           .most = MOST_SUMS,
           .automatic = "log2 N, if K allows"},
    [Q] = {.name = "q",
           .help = "how many of the most reliable other frozen bits are random sums too",
           .type = FLOE_PARAMETER_INTEGER,
           .most = MOST_SUMS,
           .automatic = "64 - t, if K allows"},
    [SEED] = {.name = "seed",
              .help = "the random seed for those sums",
              .type = FLOE_PARAMETER_INTEGER,
              .default_value = 1,
              .most = INT32_MAX},
};

static bool settle_counts(floe_request *request)
{
    double *value = request->value;
    int frozen = -request->channels;
    for (int i = 0; i < request->length; i++)
        frozen += !request->barred[i];
    if (!request->given[T])
        value[T] = FLOE_CLAMP(frozen - (request->given[Q] ? value[Q] : 0), 0, request->levels);
    if (!request->given[Q])
        value[Q] = FLOE_MAX(FLOE_MIN(USUAL_SUMS, frozen) - value[T], 0);
    return value[T] + value[Q] <= frozen ||
           request->refuse(request, "t + q = %g, but only %d bits are frozen; lower t, q or K",
                           value[T] + value[Q], frozen);
}

/* The least row weight first, and then the largest index. */
static void freeze_lightest(const floe_request *request, bool *set, int count)
{
    floe_coset *rows = floe_cosets(request->length, request->looks);
    for (; count > 0; count--) {
        int lightest = -1;
        for (int i = 0; i < request->length; i++)
            if (set[i] && (lightest < 0 || rows[i].weight <= rows[lightest].weight))
                lightest = i;
        set[lightest] = false;
    }
    free(rows);
}

static bool give_random_sum(floe_request *request, const bool *set, int channel, int *terms)
{
    floe_random random = floe_random_start((uint64_t)request->value[SEED], (uint64_t)channel);
    int count = 0;
    for (int i = 0; i < channel; i++)
        if (set[i] && floe_random_bits(&random) & 1)
            terms[count++] = i;
    return !count || request->give_expression(request, channel, terms, count);
}

static bool construct(floe_request *request)
{
    if (!settle_counts(request))
        return false;
    const int t = (int)request->value[T];
    const int reliable = request->channels + t + (int)request->value[Q];
    int *order = floe_request_ga_order(request, request->value[EBN0]);
    bool *set = FLOE_NEW(bool, request->length);
    for (int place = 0; place < request->channels + t; place++)
        set[order[place]] = true;
    freeze_lightest(request, set, t);
    int *terms = FLOE_NEW(int, request->length);
    bool ok = floe_request_give_flags(request, set);
    for (int place = 0; ok && place < reliable; place++)
        ok = set[order[place]] || (give_random_sum(request, set, order[place], terms) &&
                                   request->report(request, (double)place / reliable));
    free(terms);
    free(set);
    free(order);
    return ok;
}

const floe_method floe_method_subcode = {
    FLOE_METHOD_INIT,
    .name = "subcode",
    .help = "Trifonov and Trofimiuk's randomized polar subcode, with dynamic frozen bits",
    FLOE_METHOD_PARAMETERS(parameters),
    .construct = construct,
};
