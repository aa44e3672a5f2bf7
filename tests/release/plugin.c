/* A user's plugin, built against the released header in include/. It uses each part of that ABI. */
#include <floe/plugins/method.h>

enum {
    EBN0,
    ANSWER,
    LENGTH = 8
};

static const char *const answers[] = {"set", "sequence", "scores", "refusal", NULL};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [ANSWER] = {"answer", "what to give", FLOE_PARAMETER_CHOICE, .choices = answers},
};

static bool construct(floe_request *request)
{
    static const int set[] = {1, 2, 6, 7}, sequence[LENGTH] = {0, 1, 2, 3, 4, 5, 6, 7};
    double means[LENGTH];
    if (request->length != LENGTH || request->levels != 3 || !request->report(request, 0.5))
        return false;
    request->remark(request, "%d of %d", request->dimension, request->length);
    switch ((int)request->value[ANSWER]) {
    case 0:
        return request->give_set(request, set, request->channels) &&
               request->give_expression(request, 4, set, 2);
    case 1:
        return request->give_sequence(request, sequence, LENGTH);
    case 2:
        request->ga_means(request, request->value[EBN0], means);
        return request->give_scores(request, means, LENGTH);
    default:
        return request->refuse(request, "not %s", request->given[ANSWER] ? "as asked" : "so");
    }
}

const floe_method floe_plugin = {
    FLOE_METHOD_INIT,
    .name = "released",
    .help = "a method from the first release",
    FLOE_METHOD_PARAMETERS(parameters),
    .construct = construct,
};
